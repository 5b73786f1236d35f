"""Whether newer files belong to a study: the same gauge, duration and unit, and how much of its record they hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isclose
from pathlib import Path
from statistics import median

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.options import Options
from pmpxl.records.record import INCOMPLETE, listed
from pmpxl.saved.update.merging import incomplete_depth, is_incomplete
from pmpxl.saved.update.tables import Key, Table
from pmpxl.studies.kit.saved_values import SavedStudy
from pmpxl.studies.kit.template import Template
from pmpxl.xlsx.sheet import Stored

_FEWEST_SHARED, _APART = 3, 0.05  # records are unlike if most of this many years or more are this far apart
_OTHER_UNIT = 8  # times the study's usual maximum, or that many times less. Centimetres are 10


def unit_of(study: SavedStudy) -> str:
    unit = study.text("in_units").strip().lower() or "mm"
    if unit not in ("mm", "in"):
        raise PmpxlError(f'The unit of {study.book.label} is "{unit}". Choose mm or in there, and save it.')
    return unit


def _scaled(cell: Stored, factor: float) -> Stored:
    if (depth := incomplete_depth(cell)) is not None:
        return f"{INCOMPLETE} {depth * factor:g}"
    return round(cell * factor, 8) if isinstance(cell, float) else cell


def convert(newer: SavedStudy, unit: str, template: Template) -> float:
    """Put the files' depths in the study's unit. Return how far rounding in two units may put one depth apart."""
    if (factor := MM_PER_UNIT[unit_of(newer)] / MM_PER_UNIT[unit]) == 1:
        return 0
    for name in {name for table in template.update.tables for name in table.depths}:
        for row in newer.entered.entries.get(name, ()):
            row[:] = [_scaled(cell, factor) for cell in row]
    return (0.05 + 0.005 * MM_PER_UNIT["in"]) / MM_PER_UNIT[unit]


def duration_of(study: SavedStudy, template: Template) -> float | None:
    """Return the one duration of a study's maxima, if its template has only one."""
    if not (template.reads_one_duration and "in_duration_h" in study.book.names()):
        return None
    hours = study.book.value("in_duration_h")
    return hours if isinstance(hours, float) else 24


def other_duration(saved: SavedStudy, hours: float, found: str) -> PmpxlError:
    return PmpxlError(
        f"{saved.book.label} is a study of {hours:g} h, and {found}. Give files of {hours:g} h, or make a new study."
    )


def require_duration(saved: SavedStudy, newer: SavedStudy, template: Template) -> None:
    ours, theirs = duration_of(saved, template), duration_of(newer, template)
    if ours and theirs and not isclose(ours, theirs, rel_tol=0.02):
        raise other_duration(saved, ours, f"the files were read as maxima of {theirs:g} h")


def _identifier(title: str) -> str:
    """Return the part of "Central Park (USW00094728)" that is in brackets, or else the whole, in plain words."""
    return words.plain(title.rpartition("(")[2])


def require_station(saved: SavedStudy, newer: SavedStudy, paths: Sequence[Path], options: Options) -> None:
    """Ask, if the study and the files each name their gauge and the names differ. A file's own name says nothing."""
    ours, theirs = saved.text("in_station"), newer.text("in_station")
    if options.station or not ours or theirs in (path.stem for path in paths) or f"{ours}." in saved.text("doc_source"):
        return
    pairs = (ours, theirs), (theirs, ours)
    if not any(f" {_identifier(one)} " in f" {words.plain(other)} " for one, other in pairs):
        name = theirs.rpartition("(")[2].removesuffix(")")
        raise Question(
            f'The study is of "{ours}", and the files are of "{theirs}". Another gauge needs a study of its own.',
            [Answer.of("It is the same gauge, by another name", station=name)],
        )


def require_keys(saved: SavedStudy, table: Table, newer: Table) -> None:
    """Refuse a table whose rows cannot be told apart. Maxima that have no years are numbered from 1 by some studies."""
    is_numbered = table.layout.by_year and list(newer.rows) == [(year + 1,) for year in range(len(newer.rows))]
    if table.layout.by_year and (newer.faults or is_numbered):
        raise PmpxlError("The files have no years, so they cannot be matched with the study's. Add a column of years.")
    if newer.faults:
        raise PmpxlError(f"The files' {table.layout.what.lower()} cannot be told apart: {newer.faults[0]}. Keep one.")
    if table.layout.by_year and (1,) in table.rows and (1,) not in newer.rows:
        table.faults.append("its maxima are numbered from 1, and have no years")
    if table.faults:
        raise PmpxlError(
            f"{saved.book.label} cannot be matched with the files by year and name: "
            f"{listed(dict.fromkeys(table.faults), 3)}. Correct that in the study, and save it."
        )


def _series(record: Table, *, with_incomplete: bool = False) -> dict[Key, dict[Key, float]]:
    """Return the main depths of a table of annual maxima, by column and then by year."""
    found: dict[Key, dict[Key, float]] = defaultdict(dict)
    for year, row in record.rows.items():
        for (name, column), cell in row.items() if with_incomplete or not is_incomplete(record, year) else ():
            depth = incomplete_depth(cell) if with_incomplete and isinstance(cell, str) else cell
            if name == record.layout.main and isinstance(depth, float):
                found[column][year] = depth
    return found


def lacking(record: Table, newer: Table) -> set[Key]:
    """Return the columns of the study's record that have a year which the files lack."""
    theirs = _series(newer, with_incomplete=True)
    return {column for column, years in _series(record).items() if years.keys() - theirs[column].keys()}


def changed(before: Table, after: Table) -> set[Key]:
    """Return the columns of a record whose maxima an update has changed."""
    old = _series(before)
    return {column for column, years in _series(after).items() if years != old[column]}


def inner_gaps(record: Table, newer: Table) -> list[str]:
    """List what the files have in years that the study lacks, although it has years before and after them."""
    theirs, found = _series(newer), []
    for column, years in _series(record, with_incomplete=True).items():
        name, first, last = f", {record.columns.title(column)}" if record.columns else "", min(years), max(years)
        found += [newer.title(year) + name for year in theirs[column] if first < year < last and year not in years]
    return found


def unlike(record: Table, newer: Table) -> Iterator[str]:
    """Say where the files look like another gauge's, or like depths in another unit or of other years."""
    everything = _series(newer)
    for column, ours in _series(record).items():
        theirs, name = everything[column], f" of {record.columns.title(column)}" if record.columns else ""
        shared = ours.keys() & theirs.keys()
        apart = sum(not isclose(ours[year], theirs[year], rel_tol=_APART) for year in shared)
        if len(shared) >= _FEWEST_SHARED and apart > len(shared) / 2:
            yield f"The maxima{name} differ in {apart} of the {len(shared)} years that the study and the files share."
        elif theirs:
            usual, new = median(ours.values()), median(theirs.values())
            if not usual / _OTHER_UNIT <= new <= usual * _OTHER_UNIT:
                yield f"The maxima{name} are about {usual:.3g} in the study, and {new:.3g} in the files."


def like_names(record: Table, newer: Table) -> list[str]:
    """List the files' new stations whose names hold that of one of the study's which the files lack, or the reverse."""
    if not (record.columns and newer.columns):
        return []
    ours, theirs = (
        {key[0]: str(each.cell(key, each.layout.keys[0])) for key in each.rows if isinstance(key[0], str)}
        for each in (record.columns, newer.columns)
    )
    old, new = (
        [(f" {words.plain(name)} ", name) for key, name in one.items() if key not in other]
        for one, other in ((ours, theirs), (theirs, ours))
    )
    return [f"{name} and {known}" for one, name in new for other, known in old if one in other or other in one]
