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

_OF_A_SERIES = re.compile(r"Plan: depths in \w+, at a step of|Dropped as incomplete")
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


def _said(study: SavedStudy) -> str:
    return " ".join([study.text("doc_extraction"), *(note.text for note in study.provenance().notes)])


def _is_of_a_series(study: SavedStudy) -> bool:
    """Whether pmpxl cut a series into the study's years. A table of maxima does not say which months make its own."""
    return bool(_OF_A_SERIES.search(_said(study))) or study.text("doc_time_step")[:1].isdigit()


def _kept(saved: SavedStudy) -> Options:
    """Return the options that made a study. One that keeps none tells some of them in its notes."""
    if text := saved.text("doc_reading"):
        return kept_flags.from_text(text)
    said = _said(saved)
    found = (flags.format(*match.groups()) for words, flags in _SAID.items() if (match := re.search(words, said)))
    return kept_flags.from_text(" ".join(found))


def _months(options: Options) -> str:
    return f"{options.rule.months} months from month {options.rule.first_month}"


def _year_notes(saved: SavedStudy, newer: SavedStudy, kept: Options, used: Options) -> list[Note]:
    """Refuse other years than a study is known to have, and warn where a series is cut without knowing them."""
    is_known = _months(kept) != _months(Options()) or _is_of_a_series(saved)
    if is_known and _months(kept) != _months(used):
        raise PmpxlError(
            f"The study's years are {_months(kept)}, and cannot be mixed with others. Leave out --first-month and "
            "--months, or make a new study."
        )
    if is_known or not _is_of_a_series(newer):
        return []
    text = (
        f"The study does not say which months make its years. The newer series was cut into years of {_months(used)}. "
        "If the study's are others, update it again with --first-month and --months."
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
    station, then without its unit, and then without any flag about the layout.
    """
    kept = _kept(saved)
    if hours := agreement.duration_of(saved, templates.of(saved.book)):
        kept.duration_h = hours if kept.duration_h or hours != 24 else None
    tried: list[Options] = []
    refusals: list[PmpxlError] = []
    any_station = replace(kept, station=None)
    for defaults in (kept, any_station, replace(any_station, units=None), kept_flags.without_layout(kept)):
        if (options := kept_flags.overridden(defaults, given)) in tried:
            continue
        tried.append(options)
        try:
            study = _laid_out(saved, paths, options)
        except PmpxlError as refusal:
            refusals.append(refusal)
            continue
        notes = _year_notes(saved, study, kept, options)
        if refusals:
            text = f"The study's reading options, {kept_flags.flags(kept)}, do not all fit the newer files."
            notes.append(Note(f"{text} They were read with {kept_flags.flags(options) or 'none'}.", is_warning=True))
        elif kept_flags.flags(defaults):
            notes.append(Note(f"The newer files were read with {kept_flags.flags(options)}."))
        return Newer(study, options, notes)
    raise next((each for each in refusals if isinstance(each, Question)), refusals[-1])
