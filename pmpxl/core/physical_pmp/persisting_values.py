"""Dew points and winds that persist, in storms and in each month."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.numerics import Floats
from pmpxl.core.series import annual_maxima
from pmpxl.core.series.annual_maxima import Series, YearRule
from pmpxl.errors import OutOfRange

HOURS = 12


def levels(series: Series, hours: float) -> Floats:
    """Return the level held through the `hours` that end at each reading; NaN where any reading of them is missing.

    Each reading stands for one step, so twelve hours are twelve hourly readings, or four 3-hourly ones.
    """
    window, held = series.steps_in(hours), np.full(series.depths.size, np.nan)
    if window <= held.size:
        held[window - 1 :] = sliding_window_view(series.depths, window).min(axis=-1)
    return held


def highest(held: Floats) -> float:
    """Return the highest of the persisting levels, or NaN if no level was held."""
    return float(np.fmax.reduce(held, initial=np.nan))


def within_sector(speeds: Series, directions: Floats, start: float, end: float) -> Series:
    """Set to 0 the winds from outside a sector, which runs clockwise from `start` to `end`.

    A wind with no direction is a gap.
    """
    inside = (directions - start) % 360 <= ((end - start) % 360 or 360)
    unknown = np.isnan(speeds.depths) | (np.isnan(directions) & (speeds.depths > 0))
    return replace(speeds, depths=np.where(unknown, np.nan, np.where(inside, speeds.depths, 0)))


def monthly_highest(series: Series, hours: float) -> dict[int, list[float]]:
    """Return each year's twelve highest persisting values, by month.

    A month that lacks more than five days has none.
    """
    held, recorded = levels(series, hours), ~np.isnan(series.depths)
    first, last = (time.astype("datetime64[M]") for time in (series.start, series.time(held.size - 1)))
    months = np.arange(first, last + np.timedelta64(2, "M"))
    edges = series.first_steps(months)
    found: dict[int, list[float]] = {}
    for month, start, stop in zip(months.astype(np.int64).tolist(), edges, edges[1:], strict=False):
        lacking = stop - start - recorded[max(0, start) : stop].sum()
        if lacking * series.step_minutes <= YearRule.gap_days * annual_maxima.DAY_MINUTES:
            found.setdefault(1970 + month // 12, [np.nan] * 12)[month % 12] = highest(held[max(0, start) : stop])
    return found


class Storm(NamedTuple):
    """One of a record's largest storms.

    `start` and `stop` bound the steps of the series in which its persisting values are sought.
    """

    ends: np.datetime64
    depth: float
    start: int
    stop: int

    def persisting(self, series: Series, hours: float) -> float:
        return highest(levels(replace(series, depths=series.depths[self.start : self.stop]), hours))


def storms(rain: Series, duration_h: float, persisting_h: float, count: int) -> list[Storm]:
    """Find the largest totals, a day or more apart. One shorter than the persisting time is widened equally to it."""
    window = rain.steps_in(duration_h)
    totals, whole = rain.totals(window)
    apart = window + -(-annual_maxima.DAY_MINUTES // rain.step_minutes)
    widening = max(0, -(-(rain.steps_in(persisting_h) - window) // 2))
    return [
        Storm(rain.time(end), float(totals[end]), max(0, end + 1 - window - widening), end + 1 + widening)
        for end in annual_maxima.independent_ends(np.where(whole, totals, 0), apart, 0, count)
    ]


def extreme(monthly: Floats, return_period: float, month: int | None, either_side: int, distribution: str) -> float:
    """Return the persisting value for a return period, from rows of twelve monthly values.

    A year may lack one month of twelve, but none of a season.
    """
    season = (
        monthly if month is None else monthly[:, np.unique((month - 1 + np.arange(-either_side, either_side + 1)) % 12)]
    )
    yearly = np.fmax.reduce(season[np.isnan(season).sum(axis=1) <= (season.shape[1] == 12)], axis=1)
    if yearly.size < 3:
        raise OutOfRange(
            f"Only {yearly.size} years have those months, and 3 are needed. Add years, or widen the season."
        )
    fitted = fit(yearly, Model(distribution))
    return float(fitted.family.quantile(1 / return_period, fitted.parameters))
