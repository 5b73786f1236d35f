"""Reading newer files in the way that a study's own were read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pmpxl.errors import PmpxlError, Question
from pmpxl.records import kept_flags
from pmpxl.records.options import Options
from pmpxl.records.record import Note
from pmpxl.saved import entries
from pmpxl.saved.update import agreement
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.xlsx.workbook import Workbook

# What a study that keeps no flags says of them in its notes.
_SAID = {
    r"Each year is (\d+) months from month (\d+)": "--months {} --first-month {}",
    r"Dropped as incomplete \(([2-9]|1\d) or more months": "--gappy-months {}",
    r"months each lack more than ([\d.]+) days": "--gap-days {}",
    r"The (\d+) largest (?:independent )?storms": "--storms {}",
    r"persist for ([\d.]+) h": "--persisting {}",
    r"with wind from (\d+) to (\d+) degrees": "--sector {}-{}",
}


class Newer(NamedTuple):
    """The files, laid out as a study of their own, with the options that read them and the notes on those."""

    study: SavedStudy
    options: Options
    notes: list[Note]


def _kept(saved: SavedStudy) -> tuple[Options, bool]:
    """Return the options that made a study, and whether they say which months make its years."""
    if text := saved.text("doc_reading"):
        return kept_flags.from_text(text), True
    said = " ".join([saved.text("doc_extraction"), *(note.text for note in saved.provenance().notes)])
    found = (flags.format(*match.groups()) for words, flags in _SAID.items() if (match := re.search(words, said)))
    text = " ".join(found)
    is_known = "--first-month" in text or "--gap-days" in text or saved.text("doc_time_step")[:1].isdigit()
    return kept_flags.from_text(text), is_known


def _year_notes(kept: Options, used: Options, is_known: bool) -> list[Note]:
    """Refuse other years than a study is known to have, and warn where that is not known."""
    ours, theirs = ((each.rule.months, each.rule.first_month) for each in (kept, used))
    if ours not in (theirs, (12, 1)):
        raise PmpxlError(
            "The study's years are {} months from month {}, and cannot be mixed with others. Leave out --first-month "
            "and --months, or make a new study.".format(*ours)
        )
    if ours != theirs:
        text = (
            "The newer years are {} months from month {}, and the study does not say that its own are. Check it."
        ).format(*theirs)
        return [Note(text, is_warning=True)]
    if is_known:
        return []
    text = (
        "The study does not say which months make its years, so any series in the newer files was cut into calendar "
        "years. If the study has water years or seasons, update it again with --first-month and --months."
    )
    return [Note(text, is_warning=True)]


def _laid_out(saved: SavedStudy, paths: Sequence[Path], options: Options) -> SavedStudy:
    template = templates.of(saved.book)
    if own := template.update.from_files:
        template = replace(template, from_files=lambda paths, options: own(saved, paths, options))
    try:
        book = Workbook(templates.from_files(template, paths, options), "The files")
    except Question as question:
        hours = agreement.duration_of(saved, template)
        if hours and all(answer.flags[:1] == ("--duration",) for answer in question.answers):
            raise agreement.other_duration(saved, hours, question.doubt.partition(". ")[0]) from None
        raise
    return SavedStudy(book, Entered(entries.read(book)))


def read(saved: SavedStudy, paths: Sequence[Path], given: Options) -> Newer:
    """Read the files with the study's flags, under those that are `given`.

    Files that cannot be read so may be laid out in another way. They are read again without the study's choice of a
    station, and then without any flag about the layout.
    """
    kept, is_known = _kept(saved)
    if hours := agreement.duration_of(saved, templates.of(saved.book)):
        kept.duration_h = hours if kept.duration_h or hours != 24 else None
    notes = _year_notes(kept, kept_flags.overridden(kept, given), is_known)
    tried: list[Options] = []
    refusals: list[PmpxlError] = []
    for defaults in (kept, replace(kept, station=None), kept_flags.without_layout(kept)):
        if (options := kept_flags.overridden(defaults, given)) in tried:
            continue
        tried.append(options)
        try:
            study = _laid_out(saved, paths, options)
        except PmpxlError as refusal:
            refusals.append(refusal)
            continue
        if refusals:
            text = f"The study's reading options, {kept_flags.flags(kept)}, do not all fit the newer files."
            notes.append(Note(f"{text} They were read with {kept_flags.flags(options) or 'none'}.", is_warning=True))
        elif kept_flags.flags(defaults):
            notes.append(Note(f"The newer files were read with {kept_flags.flags(options)}."))
        return Newer(study, options, notes)
    raise next((each for each in refusals if isinstance(each, Question)), refusals[-1])
