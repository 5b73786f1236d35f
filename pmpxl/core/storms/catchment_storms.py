"""The largest storms over a catchment, in its gauges' records."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.series.annual_maxima import Series, independent_ends

# From rows that say which gauges reported, to a row of weights for each.
Redrawing = Callable[[NDArray[np.bool_]], Floats]


class Burst(NamedTuple):
    """A storm's wettest `hours` over the catchment. Each gauge has its total over those same hours.

    A gauge with a gap in them has NaN, and in `partial` what it did record. `step_h` is the coarsest step read.
    """

    hours: float
    step_h: float
    ends: np.datetime64
    totals: Floats
    partial: Floats


def in_proportion(weights: Floats) -> Redrawing:
    """Return the rule for a catchment with no outline: gauges that reported share the weight of those that did not."""

    def redrawn(reported: NDArray[np.bool_]) -> Floats:
        held = reported * weights
        return floats(held / np.maximum(held.sum(axis=1, keepdims=True), 1e-300))

    return redrawn


def on_one_clock(series: Sequence[Series], step_minutes: int) -> list[Series]:
    """Total the gauges' series in the same steps, over the same span.

    A gauge that is read too seldom for those steps has only gaps.
    """
    starts = [int(each.start.astype("datetime64[m]").astype(np.int64)) for each in series]
    ends = [start + (each.depths.size - 1) * each.step_minutes for start, each in zip(starts, series, strict=True)]
    first = min(starts) // step_minutes
    size, aligned = max(ends) // step_minutes - first + 1, []
    for start, each in zip(starts, series, strict=True):
        readings, rest = divmod(step_minutes, each.step_minutes)
        known = np.flatnonzero(~np.isnan(each.depths))
        steps = (start + known * each.step_minutes) // step_minutes - first
        is_whole = (np.bincount(steps, minlength=size) == readings) & (rest == 0)
        depths = np.where(is_whole, np.bincount(steps, each.depths[known], size), np.nan)
        aligned.append(Series(np.datetime64(first * step_minutes, "m"), step_minutes, depths))
    return aligned


class _Means:
    """The catchment's mean depth over the `hours` that end at each step."""

    def __init__(self, gauges: Sequence[Series], hours: float, redraw: Redrawing) -> None:
        self.gauges, self.clock, self.hours = gauges, gauges[0], hours
        self.window = self.clock.steps_in(hours)
        totals, whole = map(np.column_stack, zip(*(each.totals(self.window) for each in gauges), strict=True))
        wet = np.flatnonzero((totals * whole).any(axis=1))
        patterns, which = np.unique(np.packbits(whole[wet], axis=1), axis=0, return_inverse=True)
        weights = redraw(np.unpackbits(patterns, axis=1, count=len(gauges)).astype(bool))
        self.depths = np.zeros(len(totals))
        self.depths[wet] = (weights[which.ravel()] * totals[wet]).sum(axis=1)

    def largest(self, count: int, apart_h: float) -> list[np.datetime64]:
        apart = int(np.ceil(apart_h * 60 / self.clock.step_minutes))
        return [self.clock.time(end) for end in independent_ends(self.depths, apart, 0, count)]

    def wettest(self, earliest: np.datetime64, latest: np.datetime64) -> Burst | None:
        """Return the wettest burst that ends from `earliest` and before `latest`, or None if all are dry."""
        start, stop = np.clip(self.clock.first_steps(np.array([earliest, latest])), 0, self.depths.size)
        if not self.depths[start:stop].any():
            return None
        end = int(start + self.depths[start:stop].argmax())
        readings = floats([each.depths[end + 1 - self.window : end + 1] for each in self.gauges])
        totals, step_h = readings.sum(axis=1), self.clock.step_minutes / 60
        return Burst(self.hours, step_h, self.clock.time(end), totals, np.nansum(readings, axis=1) * np.isnan(totals))


def largest_storms(clocks: dict[float, list[Series]], redraw: Redrawing, count: int) -> list[list[Burst]]:
    """Find the catchment's largest storms, and return each one's bursts.

    `clocks` has the gauges' series on one clock for each duration in hours.

    The largest storm of each duration is taken, then the second of each, and so on up to `count`. Two storms end at
    least a day more than the longest duration apart.
    """
    means = [_Means(gauges, hours, redraw) for hours, gauges in sorted(clocks.items())]
    apart_h = max(clocks) + 24
    apart = np.timedelta64(round(apart_h * 60), "m")
    chosen: list[np.datetime64] = []
    for rank, ends in enumerate(zip_longest(*(each.largest(count, apart_h) for each in reversed(means)))):
        for end in ends:
            if end is not None and (not rank or len(chosen) < count) and all(abs(end - at) >= apart for at in chosen):
                chosen.append(end)
    storms = []
    for end in chosen:
        earliest = max([end - apart, *(end - (end - other) // 2 for other in chosen if other < end)])
        latest = min([end + apart, *(other - (other - end) // 2 for other in chosen if other > end)])
        storms.append([burst for each in means if (burst := each.wettest(earliest, latest))])
    return storms
