"""Maxima and peaks from columns of dates and depths."""

from datetime import date, datetime, timedelta
from typing import Annotated

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series import annual_maxima as maxima
from pmpxl.core.series.annual_maxima import Series, Times, YearRule
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import Hours
from pmpxl.functions.machinery.cells import Cell, Grid, Value, describe
from pmpxl.functions.machinery.example_data import DAILY_DATES, DAILY_DEPTHS
from pmpxl.functions.machinery.kinds import Number, Whole, read_depths, read_line
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Records")

_NO_TIME = np.datetime64("NaT", "m")


def _time(cell: Cell) -> np.datetime64 | None:
    if isinstance(cell, float) and -1e5 < cell < 3e5:
        return np.datetime64(round((cell - maxima.SERIAL_OF_1970) * maxima.DAY_MINUTES), "m")
    if isinstance(cell, str) and cell[4:5] == "-":
        try:
            cell = datetime.fromisoformat(cell)
        except ValueError:
            return None
    if isinstance(cell, datetime):
        return np.datetime64(cell.replace(tzinfo=None) + timedelta(seconds=30), "m")
    return np.datetime64(cell, "m") if isinstance(cell, date) else None


def read_times(grid: Grid, name: str) -> Times:
    """Read dates, serial numbers or ISO text as times. Blanks, and headings above the first date, give NaT."""
    cells = read_line(grid, name)
    times, started = np.full(len(cells), _NO_TIME), False
    for index, cell in enumerate(cells):
        if cell is None:
            continue
        if (time := _time(cell)) is not None:
            times[index], started = time, True
        elif started or not isinstance(cell, str) or cell[0].isdigit():
            raise WrongKind(
                f"Cell {index + 1} of {name} is {describe(cell)}. Give a date, or text such as 1899-12-31 09:00."
            )
    return times


def as_series(times: Times, values: Floats, name: str) -> Series:
    """Pair two ranges off, at the step that the times show."""
    if times.size != values.size:
        raise WrongKind(f"There are {times.size} cells of dates and {values.size} of {name}. Select the same rows.")
    if (orphans := np.flatnonzero(np.isnat(times) & ~np.isnan(values))).size:
        raise WrongKind(f"Cell {orphans[0] + 1} of {name} has no date. Give it one, or clear it.")
    dated = ~np.isnat(times)
    return Series.of(times[dated], values[dated])


Dates = Annotated[Times, Whole("A column of dates or times: true dates, or text such as 1899-12-31.", read_times)]
Depths = Annotated[Floats, Whole("The depth at each date. A blank or an absent date is missing, not dry.", read_depths)]


def _rain(dates: Times, depths: Floats, hours: float | None) -> tuple[Series, int]:
    series = as_series(dates, depths, "depths")
    return series, series.steps_in(hours or series.usual_hours)


@declare(Example((DAILY_DATES, DAILY_DEPTHS, 48, 1, 1, 31), 55, "adding 30 and 25", cell=(2, 2)))
def annual_maxima(
    dates: Dates,
    depths: Depths,
    duration_h: Hours | None = None,
    first_month: Annotated[int, Number("The month in which a year starts: 10 for October.", 1, 12, whole=True)] = 1,
    months: Annotated[int, Number("Months in the year or season.", 1, 12, whole=True)] = 12,
    gap_days: Annotated[float, Number("Days that a month may lack.", 0, 31)] = YearRule.gap_days,
    gappy_months: Annotated[
        int, Number("A year is dropped when this many months lack more.", 1, 13, whole=True)
    ] = YearRule.gappy_months,
) -> list[tuple[Value, ...]]:
    """Each year's largest total over a sliding window, of 24 h unless given. Returns a heading, then year,
    maximum, date, share recorded and a note. A dropped year has no maximum.

    A year is named after the calendar year in which it ends. The default rule for dropping one is that of
    Koutsoyiannis (2004). A window never spans a gap.
    """
    series, window = _rain(dates, depths, duration_h)
    years = maxima.annual_maxima(series, window, YearRule(first_month, months, gap_days, gappy_months))
    if not any(year.kept for year in years):
        raise OutOfRange("No year is complete enough. Enter dry days as 0, or allow more gap_days.")
    rows: list[tuple[Value, ...]] = [("Year", "Maximum", "Ends", "Recorded", "Note")]
    for year in years:
        if year.kept:
            rows.append((year.year, year.depth, series.stamp(year.ends), year.completeness, ""))
        else:
            rows.append((year.year, "", "", year.completeness, f"Dropped as incomplete; it had {year.at_least:g}."))
    return rows


@declare(Example((DAILY_DATES, DAILY_DEPTHS, 20), 30, "reading the sample", cell=(2, 2)))
def peaks_over_threshold(
    dates: Dates,
    depths: Depths,
    threshold: Annotated[float, Number("Peaks must exceed this. Empty keeps as many as there are years.", low=0)]
    | None = None,
    separation_h: Annotated[float, Number("The least time between two events' windows, in hours.", low=0)] = 24,
    duration_h: Hours | None = None,
) -> list[tuple[Value, ...]]:
    """Independent peaks, in date order, of totals over 24 h unless given. Returns a heading, then date and
    peak, with the threshold and the events a year beside the first.

    The largest total is taken first, and any within the separation of one already taken is passed over.
    Years are those of data, without the gaps.
    """
    series, window = _rain(dates, depths, duration_h)
    found = maxima.peaks(series, window, separation_h, threshold)
    rows: list[tuple[Value, ...]] = [("Ends", "Peak", "Threshold", "Events a year")]
    for time, depth in zip(found.ends, found.depths, strict=True):
        beside: tuple[Value, ...] = (found.threshold, found.events_per_year) if len(rows) == 1 else ("", "")
        rows.append((series.stamp(time), depth, *beside))
    return rows
