"""Running totals: telling them from depths, and turning them into depths.

Depths fall about as often as they rise, at any time of day. A running total falls only when it starts again: at a
fixed time, such as midnight or each hour, or whenever its counter is reset.

`minutes` are the times in order. `values` are one gauge's, or have a row for each cell of a grid.
"""

from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES, commonest_step

Minutes = NDArray[np.int64]

_PERIODS = (DAY_MINUTES, 720, 360, 180, 60)
_NOISE = 1e-4  # of the largest value: what packing and rounding leave
_NEARLY_ALL = 0.9
_SPELLS = 200  # enough to judge by
_ODDS = 2000  # against the falls of true depths coming at one time by chance


class Restart(NamedTuple):
    """Totals that start again every `period` minutes. Each period's first reading is at or just after `minute`."""

    period: int
    minute: int

    def __str__(self) -> str:
        if self.period == DAY_MINUTES:
            return f"each day, by the reading of {self.minute // 60:02}:{self.minute % 60:02}"
        return "each hour" if self.period == 60 else f"every {self.period // 60} hours"

    def number(self, minutes: Minutes) -> Minutes:
        """Number the period that each time is in."""
        return (minutes - self.minute) // self.period


def changes(values: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Mark the changes of step at which the values only rise, and those at which any falls."""
    steps = np.diff(np.atleast_2d(values), axis=1)
    noise = _NOISE * np.nanmax(values, initial=0)
    falls = np.asarray((steps < -noise).any(axis=0))
    return np.asarray((steps > noise).any(axis=0) & ~falls), falls


def _likeliest(before: Minutes, after: Minutes, period: int) -> Restart:
    """Find the time within a period that lies between the most pairs of readings."""
    times, counts = np.unique(after % period, return_counts=True)
    restarts = (Restart(period, int(minute)) for minute in times[np.argsort(-counts, kind="stable")[:10]])
    return max(restarts, key=lambda each: np.count_nonzero(each.number(before) < each.number(after)))


def fixed_restart(minutes: Minutes, values: Floats, fewest: int = 1) -> Restart | None:
    """Find the fixed time at which nearly all the falls come, if there is one and it has the `fewest` falls.

    A total above zero must usually fall then. One that starts again each month also falls only at midnight.
    """
    step = commonest_step(np.diff(minutes)) if minutes.size > 2 else 0
    if not 0 < 2 * step <= DAY_MINUTES:
        return None
    rises, falls = changes(values)
    if not rises.any() or falls.sum() < fewest:
        return None
    before, after = minutes[:-1], minutes[1:]
    is_wet = (np.atleast_2d(values)[:, :-1] > _NOISE * np.nanmax(values)).any(axis=0)
    for period in (each for each in _PERIODS if each >= 2 * step):
        restart, is_pair = _likeliest(before[falls], after[falls], period), period < 3 * step
        is_due = restart.number(before) < restart.number(after)
        # Depths that are entered at one time, with zeros between, fall at one time too. But they also rise at one.
        most_rises = (0.95 if is_pair else 0.7) * rises.sum()
        if (
            (falls & is_due).sum() >= max(fewest, (0.98 if is_pair else _NEARLY_ALL) * falls.sum())
            and (falls & is_due).sum() >= 0.55 * (is_wet & is_due).sum()
            and max((rises & is_due).sum(), np.bincount(after[rises] % period).max()) < most_rises
        ):
            return restart
    return None


def follows_summer_time(minutes: Minutes, values: Floats) -> bool:
    """Whether the falls come at two neighbouring hours and the rises at any, as for local midnight on a UTC clock."""
    if commonest_step(np.diff(minutes)) > 60:
        return False
    rises, falls = (np.bincount(minutes[1:][each] // 60 % 24, minlength=24) for each in changes(values))
    rising, falling = ((each + np.roll(each, 1)).max() / max(1, each.sum()) for each in (rises, falls))
    return bool(falls.sum() >= 10 and falls.max() < falls.sum() and falling > 0.95 and 0 < rising < 0.5)


def sign(minutes: Minutes, values: Floats) -> str:
    """Say what one gauge's values do that a running total does, or return "" if they look like depths."""
    rises, falls = map(np.count_nonzero, changes(values))
    if restart := fixed_restart(minutes, values):
        readings = restart.period / commonest_step(np.diff(minutes))
        if _NEARLY_ALL * falls * log(readings) > log(_ODDS):
            return f"fall only {restart}"
    if follows_summer_time(minutes, values):
        return "fall only at one hour of the day in summer, and the next in winter"
    return f"rise {rises:,} times and fall {falls:,} times" if rises > max(20, 2.5 * falls) else ""


def moving_window(values: Floats) -> int | None:
    """Find the number of steps in a moving total, such as the last hour's rain given every 10 minutes.

    Each fall of rain then stays in that many readings. So no wet spell is shorter, and every reading of a spell starts
    a chain, at that spacing, with the same sum.
    """
    edges = np.flatnonzero(np.diff(values != 0, prepend=False, append=False)).reshape(-1, 2)[1:-1][:_SPELLS]
    if (values[edges[np.diff(edges)[:, 0] == 1, 0]] > 0).any():
        return None
    spells = [(start, values[start:stop]) for start, stop in edges.tolist() if not np.isnan(values[start:stop]).any()]
    if len(spells) < 10 or (window := min(spell.size for _, spell in spells)) < 2:
        return None
    sums = [np.bincount(np.arange(spell.size) % window, spell) for _, spell in spells]
    are_alike = np.mean([np.ptp(each) <= 0.02 * each.max() for each in sums]) >= _NEARLY_ALL
    is_varied = any(np.ptp(spell) for _, spell in spells)
    # Totals that were spread evenly over their steps have the same sums, but always start at one time.
    is_spread = np.bincount([start % window for start, _ in spells]).max() >= _NEARLY_ALL * len(spells)
    return int(window) if are_alike and is_varied and not is_spread else None


def depths(minutes: Minutes, totals: Floats, restart: Restart | None) -> tuple[Floats, int, int]:
    """Turn totals, with none missing, into the rain since the reading before. The first is returned as it is.

    A total starts again at its fixed time, and after any fall to under half. A smaller fall is the gauge's own
    wavering, so only a rise past the highest total so far counts. The numbers of restarts and wavers are given too.
    """
    grid = np.atleast_2d(totals)
    overall = grid.sum(axis=0)
    is_start = overall[1:] < overall[:-1] / 2
    if restart:
        is_start |= np.diff(restart.number(minutes)) > 0
    elif minutes.size > 1 and follows_summer_time(minutes, totals):
        is_start |= changes(totals)[1]
    starts = np.flatnonzero(is_start) + 1
    peaks = np.hstack([np.maximum.accumulate(run, axis=1) for run in np.split(grid, starts, axis=1)])
    rain = np.diff(peaks, axis=1, prepend=0)
    rain[:, starts] = grid[:, starts]
    wavers = (peaks > grid + _NOISE * min(grid.max(), 10 * rain[:, 1:].max(initial=0))).any(axis=0)
    return np.asarray(rain.round(8).reshape(totals.shape), dtype=float), starts.size, int(wavers.sum())
