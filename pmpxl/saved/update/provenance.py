"""The provenance of an updated study: its flags, its sources and notes, and fingerprints of its tables."""

import re

from pmpxl.records import kept_flags
from pmpxl.records.options import Options
from pmpxl.records.record import INCOMPLETE, Note
from pmpxl.saved.outline import SAMENESS
from pmpxl.saved.update.revising import STALE, Revision
from pmpxl.studies import templates
from pmpxl.studies.kit.notes import kind
from pmpxl.studies.kit.saved_values import SavedStudy
from pmpxl.xlsx.workbook import Workbook

_PAST = "Before the update: "


def _is_same_record(saved: SavedStudy) -> bool:
    """Whether a study's sources and notes are still those of its record, which the user may have replaced."""
    return "calc_same_record" not in saved.book.names() or saved.book.value("calc_same_record") is not False


def _sources(saved: SavedStudy, newer: SavedStudy) -> tuple[str, str]:
    """List the old files and then the new, and their checksums in the same order."""
    names, checksums = newer.text("doc_source"), newer.text("doc_checksum")
    if saved.book.value("calc_has_data") is False:
        return names, checksums
    if not (saved.text("doc_checksum") and _is_same_record(saved)):
        return f"Typed or pasted in, then {names}", checksums
    if checksums in saved.text("doc_checksum"):
        return saved.text("doc_source"), saved.text("doc_checksum")
    return f"{saved.text('doc_source')}, {names}", f"{saved.text('doc_checksum')} {checksums}"


def texts(revision: Revision, options: Options) -> dict[str, str]:
    """Return the updated study's cells of provenance, by name."""
    saved, newer = revision.saved, revision.newer
    found = dict(zip(("doc_source", "doc_checksum"), _sources(saved, newer), strict=True))
    found["doc_reading"] = kept_flags.as_text(options)
    found["doc_fingerprints"] = " ".join(revision.fingerprints)
    if revision.has_new_storms:
        found["doc_extraction"] = newer.text("doc_extraction")
    if revision.is_whole:
        found["doc_time_step"] = newer.text("doc_time_step")
    return found


def _is_superseded(note: Note, revision: Revision, said_again: set[str]) -> bool:
    """Whether files that hold the whole record have said the same again, or have renewed what was out of date."""
    if note.text.startswith(f"{STALE}: the storms"):
        return revision.has_new_storms
    if note.text.startswith(STALE):
        return revision.has_whole_peaks
    return revision.is_whole and kind(note.text) in said_again


def notes(revision: Revision) -> list[Note]:
    """Return the notes of the update and of the newer files, and those of the earlier ones that still hold.

    A warning about years that have since been completed, at every gauge, stays as a plain note.
    """
    saved, newer = revision.saved, [*revision.notes, *revision.newer.provenance().notes]
    said_again = {kind(note.text) for note in newer}
    is_everywhere = revision.is_whole or templates.of(saved.book).update.is_of_one_gauge
    completed, kept = set(revision.account.completed if is_everywhere else ()), []
    for note in saved.provenance().notes if _is_same_record(saved) else ():
        years = set(re.findall(r"\b[12]\d{3}\b", note.text))
        is_past = INCOMPLETE in note.text and years and years <= completed and not note.text.startswith(_PAST)
        if not _is_superseded(note, revision, said_again):
            kept.append(Note(_PAST + note.text) if is_past else note)
    return [*newer, *kept]


def say_whether_as_read(book: Workbook, revision: Revision) -> None:
    """Keep a record that was edited from passing for one that is as it was read."""
    if not revision.is_as_read and (area := book.names().get(SAMENESS[0])):
        book.sheets[area.sheet].put_formula((area.top, area.left), "FALSE")
