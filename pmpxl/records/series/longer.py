"""A station's annual maxima of longer durations, for the years of those that it is studied for."""

from collections.abc import Sequence
from math import isclose, isnan
from typing import NamedTuple

from pmpxl.core.series.annual_maxima import Series, YearRule, annual_maxima
from pmpxl.records.record import Note, Record, listed


class Longer(NamedTuple):
    """The maxima of longer durations, by their hours, with a place for each of the shorter record's `every_year`."""

    depths: dict[int, list[float | None]]
    notes: list[Note]


def _of_series(series: Series, hours: int, years: Sequence[int], rule: YearRule, notes: list[Note]) -> dict[int, float]:
    """Take each year's maximum of that duration from a series.

    A storm beside a gap counts with the rain that was recorded. Left out, it could be in the shorter maximum and not in
    the longer.
    """
    window, remainder = divmod(60 * hours, series.step_minutes)
    if remainder or window > series.depths.size:
        return {}
    found = {each.year: each for each in annual_maxima(series, window, rule)}
    if beside_gaps := [year for year in years if found[year].at_least != found[year].depth]:
        notes.append(Note(f"The {hours} h maximum spans a gap, and is the rain recorded, in {listed(beside_gaps)}."))
    return {year: each.at_least for year, each in found.items() if not isnan(each.at_least)}


def _of_table(durations: Sequence[Record], hours: int, units: str) -> dict[int, float]:
    alike = (each for each in durations if isclose(each.duration_h or 24, hours, rel_tol=0.02) and each.units == units)
    return next((each.depths_by_year for each in alike), {})


def beside(maxima: Record, durations: Sequence[Record], wanted_hours: Sequence[int], rule: YearRule) -> Longer:
    """Find the longer maxima in the series behind `maxima`, or else among the station's other `durations`."""
    longer, years = Longer({}, []), list(maxima.depths_by_year)
    rows = [each.year or number for number, each in enumerate(maxima.every_year, start=1)]
    has_years = all(each.year for each in maxima.maxima)
    for hours in (each for each in wanted_hours if each > 1.02 * (maxima.duration_h or 24)):
        if maxima.series:
            by_year = _of_series(maxima.series, hours, years, rule, longer.notes)
        else:
            by_year = _of_table(durations, hours, maxima.units)
        if not by_year:
            continue
        if not has_years and len(by_year) != len(years):
            said = f"The {hours} h maxima were not used: with gaps and no years, they cannot be matched to the others."
            longer.notes.append(Note(said, is_warning=True))
            continue
        longer.depths[hours] = [by_year.get(year) for year in rows]
        if lacking := [year for year in years if year not in by_year]:
            longer.notes.append(Note(f"There is no {hours} h maximum for {listed(lacking)}."))
        if not maxima.series and (alone := [year for year in by_year if year not in rows]):
            longer.notes.append(
                Note(f"The {hours} h maxima of years with no shorter one were not read: {listed(alone)}.")
            )
    return longer
