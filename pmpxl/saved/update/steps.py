"""An update from start to finish: reading the files, merging them, and laying out the result."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pmpxl.records.options import Options
from pmpxl.records.record import Note
from pmpxl.saved import upgrade
from pmpxl.saved.update import agreement, provenance, reading, telling
from pmpxl.saved.update.revising import Revision
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import Entered, SavedStudy


class Updated(NamedTuple):
    """A study with newer data, not yet computed. `changes` are the lines on what changed in its data."""

    carried: upgrade.Carried
    headlines_before: list[tuple[str, str]]
    changes: list[str]


def _step_notes(saved: SavedStudy, newer: SavedStudy, name: str) -> list[Note]:
    """Warn if the newer maxima need another interval factor than the study's."""
    if not name or not newer.text(name) or saved.text(name) == newer.text(name):
        return []
    ours, theirs = (each.text(name).removesuffix(".0") or "empty" for each in (saved, newer))
    text = (
        f"The study keeps its {name}, {ours}, where the newer files alone would give {theirs}. One interval factor "
        "serves all the years, so check that the gauge is read as often as before."
    )
    return [Note(text, is_warning=True)]


def _revised(saved: SavedStudy, newer: reading.Newer, paths: Sequence[Path], options: Options) -> Revision:
    template = templates.of(saved.book)
    agreement.require_duration(saved, newer.study, template)
    if template.update.is_of_one_gauge:
        agreement.require_station(saved, newer.study, paths, newer.options)
    rounding = agreement.convert(newer.study, agreement.unit_of(saved), template)
    template.update.prepare(saved, newer.study)
    revision = Revision(saved, newer.study, options.keep, rounding, notes=list(newer.notes))
    revision.run(template.update)
    if rounding:
        units = agreement.unit_of(newer.study), agreement.unit_of(saved)
        revision.notes.append(Note("The newer files' depths were converted from {} to {}.".format(*units)))
    revision.notes += _step_notes(saved, newer.study, template.update.step)
    return revision


def with_files(taken: upgrade.Taken, paths: Sequence[Path], options: Options) -> Updated:
    """Merge the files into the entries that were taken from a study, and lay them out in today's template."""
    saved, old = taken.saved, taken.saved.book
    newer = reading.read(saved, paths, options)
    revision = _revised(saved, newer, paths, options)
    # The merged entries come last, since some cells have two names and the later is the one that is written.
    others = {name: rows for name, rows in saved.entered.entries.items() if name not in revision.entries}
    texts = provenance.texts(revision, newer.options)
    merged = SavedStudy(old, Entered(others | revision.entries), texts, provenance.notes(revision))
    carried = upgrade.lay_out(taken._replace(saved=merged))
    provenance.say_whether_as_read(carried.book, revision)
    lines = list(telling.data_lines(revision.account)) or ["The files hold nothing that the study lacks."]
    remarks = [note.text for note in revision.notes if not note.is_warning]
    return Updated(carried, templates.headlines(old), [*remarks, *lines])
