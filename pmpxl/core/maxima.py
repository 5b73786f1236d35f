"""Annual maxima of a rainfall series."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.errors import OutOfRange

Times = NDArray[np.datetime64]

MOST_STEPS = 60_000_000
DAY_MINUTES = 1440


@dataclass(frozen=True)
class Series:
    """Depths at a regular step from `start`. NaN is missing."""

    start: np.datetime64
    step_minutes: int
    depths: Floats

    @classmethod
    def of(cls, times: Times, depths: Floats, step_minutes: int) -> "Series":
        """From distinct times that lie a whole number of steps apart. Absent steps are missing."""
        minutes = times.astype("datetime64[m]").astype(np.int64)
        steps = (minutes - minutes.min()) // step_minutes
        if steps.max() >= MOST_STEPS:
            raise OutOfRange(
                f"The dates run from {times.min()} to {times.max()}, more than {MOST_STEPS:,} steps of "
                f"{step_minutes} minutes. Look for a mistyped date."
            )
        filled = np.full(steps.max() + 1, np.nan)
        filled[steps] = depths
        return cls(np.datetime64(int(minutes.min()), "m"), step_minutes, filled)

    def time(self, index: int) -> np.datetime64:
        return self.start + np.timedelta64(int(index) * self.step_minutes, "m")

    def steps_in(self, hours: float) -> int:
        steps = hours * 60 / self.step_minutes
        if round(steps) < 1 or abs(steps - round(steps)) > 0.01:
            raise OutOfRange(
                f"A duration of {hours:g} h is not a whole number of the record's {self.step_minutes / 60:g} h "
                "steps. Choose one that is."
            )
        return round(steps)

    def totals(self, window: int) -> tuple[Floats, NDArray[np.bool_]]:
        """The rain recorded in the `window` steps that end at each step, and whether all were recorded."""
        known = ~np.isnan(self.depths)
        rain = np.where(known, self.depths, 0)
        if window == 1:
            return rain, known
        sums, counts = np.cumsum(rain), np.cumsum(known)
        sums[window:] -= sums[:-window].copy()
        counts[window:] -= counts[:-window].copy()
        return np.round(sums, 7), counts == window


@dataclass(frozen=True)
class YearRule:
    """Which months make a year, and when too much of one is missing.

    A year starts in `first_month` and lasts `months`; it is named after the calendar year in which it ends.
    It is dropped when `gappy_months` or more of its months each lack more than `gap_days` days. The
    defaults are those of Koutsoyiannis (2004).
    """

    first_month: int = 1
    months: int = 12
    gap_days: float = 5
    gappy_months: int = 2


class Year(NamedTuple):
    """`depth` is NaN if no window was whole. `at_least` counts windows with gaps too."""

    year: int
    depth: float
    ends: np.datetime64
    completeness: float
    kept: bool
    at_least: float


def annual_maxima(series: Series, window: int, rule: YearRule) -> list[Year]:
    """Each year with any data. A window belongs to the year in which it ends, and never spans a gap."""
    totals, whole = series.totals(window)
    recorded = np.concatenate([[0], np.cumsum(~np.isnan(series.depths))])
    first, last = (int(series.time(i).astype("datetime64[Y]").astype(int)) for i in (0, totals.size - 1))
    years = []
    for year in range(first - 1, last + 1):
        months = (year * 12 + rule.first_month - 1 + np.arange(rule.months + 1)).astype("datetime64[M]")
        offsets = (months.astype("datetime64[m]") - series.start).astype(np.int64)
        edges = -(-offsets // series.step_minutes)
        inside = np.clip(edges, 0, totals.size)
        present, expected = np.diff(recorded[inside]), np.diff(edges)
        if not present.any():
            continue
        span = slice(inside[0], inside[-1])
        candidates = np.where(whole[span], totals[span], -1)
        best = int(candidates.argmax())
        gappy = (expected - present) * series.step_minutes / DAY_MINUTES > rule.gap_days
        years.append(
            Year(
                int(months[-2].astype("datetime64[Y]").astype(int)) + 1970,
                float(candidates[best]) if candidates[best] >= 0 else np.nan,
                series.time(inside[0] + best),
                float(present.sum() / expected.sum()),
                bool(candidates[best] >= 0 and gappy.sum() < min(rule.gappy_months, rule.months)),
                float(totals[span].max()),
            )
        )
    return years
