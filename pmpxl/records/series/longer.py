"""A station's annual maxima of longer durations, for the years of those that it is studied for."""

from collections.abc import Sequence
from math import isclose
from typing import NamedTuple

from pmpxl.core.series.annual_maxima import Series, YearRule, annual_maxima
from pmpxl.records.record import Note, Record, listed


class Longer(NamedTuple):
    """The maxima of longer durations, by their hours, in the order of the shorter maxima's years."""

    depths: dict[int, list[float]]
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
    return {year: found[year].at_least for year in years}


def _of_table(durations: Sequence[Record], hours: int, units: str) -> dict[int, float]:
    alike = (each for each in durations if isclose(each.duration_h or 24, hours, rel_tol=0.02) and each.units == units)
    return next((each.depths_by_year for each in alike), {})


def beside(maxima: Record, durations: Sequence[Record], wanted_hours: Sequence[int], rule: YearRule) -> Longer:
    """Find the longer maxima in the series behind `maxima`, or else among the station's other `durations`."""
    longer, years = Longer({}, []), list(maxima.depths_by_year)
    for hours in (each for each in wanted_hours if each > 1.02 * (maxima.duration_h or 24)):
        if maxima.series:
            by_year = _of_series(maxima.series, hours, years, rule, longer.notes)
        else:
            by_year = _of_table(durations, hours, maxima.units)
        if not by_year:
            continue
        if lacking := [year for year in years if year not in by_year]:
            longer.notes.append(Note(f"The {hours} h maxima were not used, since they lack {listed(lacking)}."))
        else:
            longer.depths[hours] = [by_year[year] for year in years]
    return longer
