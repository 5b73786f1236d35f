"""Annual maxima and independent peaks of a rainfall series."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.errors import OutOfRange

Times = NDArray[np.datetime64]

MOST_STEPS = 60_000_000
DAY_MINUTES = 1440
SERIAL_OF_1970 = 25569  # a spreadsheet's number for 1 January 1970


def commonest_step(spacings: NDArray[Any]) -> int:
    if not spacings.size:
        raise OutOfRange("There are fewer than two dates, so the time step is unknown. Give a longer record.")
    if spacings.min() == spacings.max():
        return int(spacings[0])
    lengths, counts = np.unique(spacings, return_counts=True)
    return int(lengths[counts.argmax()])


@dataclass(frozen=True)
class Series:
    """Depths at a regular step from `start`. NaN is missing."""

    start: np.datetime64
    step_minutes: int
    depths: Floats

    @classmethod
    def of(cls, times: Times, depths: Floats, step_minutes: int | None = None) -> "Series":
        """Make a series from times in any order.

        The step is their commonest spacing unless it is given. Absent steps are missing.
        """
        minutes = times.astype("datetime64[m]", copy=False).view(np.int64)
        if step_minutes and (np.diff(minutes) == step_minutes).all():
            return cls(np.datetime64(int(minutes[0]), "m"), step_minutes, depths.copy())
        spacings = np.diff(np.sort(minutes, kind="stable"))
        if not spacings.all():
            twice = np.datetime64(int(np.sort(minutes)[spacings.argmin()]), "m")
            raise OutOfRange(f"The time {twice} occurs twice. Keep one value for it.")
        step_minutes = step_minutes or commonest_step(spacings)
        steps, offsets = np.divmod(minutes - minutes.min(), step_minutes)
        if offsets.any():
            odd = np.flatnonzero(offsets != np.bincount(offsets).argmax())[0]
            raise OutOfRange(
                f"The readings are {step_minutes:,} minutes apart, and {np.datetime64(int(minutes[odd]), 'm')} "
                "falls between two. Mend that time, or total the readings at a regular step."
            )
        if steps.max() >= MOST_STEPS:
            raise OutOfRange(
                f"The dates run from {times.min()} to {times.max()}, more than {MOST_STEPS:,} steps of "
                f"{step_minutes} minutes. Look for a mistyped date."
            )
        filled = np.full(steps.max() + 1, np.nan)
        filled[steps] = depths
        return cls(np.datetime64(int(minutes.min()), "m"), step_minutes, filled)

    @property
    def usual_hours(self) -> float:
        """The duration that is meant when none is given."""
        return max(24, self.step_minutes / 60)

    @property
    def years(self) -> float:
        """The length of the record in years, without its gaps."""
        return float(np.count_nonzero(~np.isnan(self.depths))) * self.step_minutes / DAY_MINUTES / 365.25

    def first_steps(self, times: Times) -> NDArray[np.int64]:
        """Return the first step at or after each time. It may lie outside the series."""
        minutes: NDArray[np.int64] = (times.astype("datetime64[m]") - self.start).astype(np.int64)
        return -(-minutes // self.step_minutes)

    def time(self, index: int) -> np.datetime64:
        return self.start + np.timedelta64(int(index) * self.step_minutes, "m")

    def stamp(self, time: np.datetime64) -> str:
        """Write a time as text, because a spreadsheet has no dates before 1900."""
        return str(time).replace("T", " ")[: 10 if self.step_minutes % DAY_MINUTES == 0 else 16]

    def steps_in(self, hours: float) -> int:
        steps = hours * 60 / self.step_minutes
        if round(steps) < 1 or abs(steps - round(steps)) > 0.01:
            raise OutOfRange(
                f"A duration of {hours:g} h is not a whole number of the record's {self.step_minutes / 60:g} h "
                "steps. Choose one that is."
            )
        return round(steps)

    def totals(self, window: int) -> tuple[Floats, NDArray[np.bool_]]:
        """Return the rain recorded in the `window` steps that end at each step, and whether all were recorded."""
        known = ~np.isnan(self.depths)
        rain = np.where(known, self.depths, 0)
        if window == 1:
            return rain, known
        if window > rain.size:
            raise OutOfRange("The duration is longer than the record. Give it in hours.")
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

    def year_of(self, time: np.datetime64) -> int:
        """Return the year that a time belongs to, or 0 if it is outside the season."""
        year, month = divmod(int(time.astype("datetime64[M]").astype(int)) - self.first_month + 1, 12)
        return 1970 + year + (self.first_month + self.months > 13) if month < self.months else 0


class Year(NamedTuple):
    """One year's maximum, and how complete its record is.

    `depth` is NaN if no window was whole. `at_least` counts windows with gaps too.
    """

    year: int
    depth: float
    ends: np.datetime64
    completeness: float
    kept: bool
    at_least: float


def annual_maxima(series: Series, window: int, rule: YearRule) -> list[Year]:
    """Find the maximum of each year that has any data.

    A window belongs to the year in which it ends, and never spans a gap.
    """
    totals, whole = series.totals(window)
    recorded = np.concatenate([[0], np.cumsum(~np.isnan(series.depths))])
    first, last = (int(series.time(i).astype("datetime64[Y]").astype(int)) for i in (0, totals.size - 1))
    starts = np.arange(first - 1, last + 1)[:, None] * 12 + rule.first_month - 1
    months = (starts + np.arange(rule.months + 1)).astype("datetime64[M]")
    edges = series.first_steps(months)
    inside = np.clip(edges, 0, totals.size)
    present, expected = np.diff(recorded[inside]), np.diff(edges)
    gappy = ((expected - present) * series.step_minutes / DAY_MINUTES > rule.gap_days).sum(axis=1)
    used = present.any(axis=1)
    candidates, spans = np.where(whole, totals, -1), inside[used][:, [0, -1]].tolist()
    best = np.array([start + candidates[start:stop].argmax() for start, stop in spans], dtype=np.int64)
    columns = (
        (months[used, -2].astype(np.int64) // 12 + 1970).tolist(),
        np.where(whole[best], totals[best], np.nan).tolist(),
        series.start + best * np.timedelta64(series.step_minutes, "m"),
        (present.sum(axis=1) / expected.sum(axis=1))[used].tolist(),
        (whole[best] & (gappy[used] < min(rule.gappy_months, rule.months))).tolist(),
        [float(totals[start:stop].max()) for start, stop in spans],
    )
    return [Year(*row) for row in zip(*columns, strict=True)]


class Peaks(NamedTuple):
    ends: list[np.datetime64]
    depths: Floats
    threshold: float
    events_per_year: float


def independent_ends(totals: Floats, apart: int, above: float, most: float) -> list[int]:
    """Find the steps whose totals exceed `above` and lie at least `apart` from each larger one, largest first."""
    candidates = np.flatnonzero(totals > above)
    blocked = np.zeros(totals.size, dtype=bool)
    chosen: list[int] = []
    for index in candidates[np.argsort(-totals[candidates], kind="stable")].tolist():
        if not blocked[index]:
            chosen.append(index)
            blocked[max(0, index - apart + 1) : index + apart] = True
            if len(chosen) >= most:
                break
    return chosen


def _largest(totals: Floats, apart: int, count: int) -> tuple[list[int], float]:
    """Find the `count` largest independent peaks, and the next one as their threshold."""
    chosen = independent_ends(totals, apart, 0, count + 1)
    return chosen[:count], float(totals[chosen[count]]) if len(chosen) > count else 0.0


def _steps_apart(series: Series, window: int, separation_h: float) -> int:
    return window + int(np.ceil(min(separation_h * 60 / series.step_minutes, series.depths.size)))


def peaks(series: Series, window: int, separation_h: float, threshold: float | None) -> Peaks:
    """Find the independent peaks over a threshold.

    With no threshold, there are as many peaks as years (Koutsoyiannis 2004), and the threshold is the next peak.
    """
    totals, whole = series.totals(window)
    totals, apart = np.where(whole, totals, 0), _steps_apart(series, window, separation_h)
    if threshold is None:
        chosen, threshold = _largest(totals, apart, max(1, round(series.years)))
    else:
        chosen = independent_ends(totals, apart, threshold, np.inf)
    if not chosen:
        raise OutOfRange(f"No total exceeds {threshold:g}. Lower the threshold, or check its unit.")
    chosen.sort()
    return Peaks([series.time(index) for index in chosen], totals[chosen], threshold, len(chosen) / series.years)


def peaks_of_years(series: Series, window: int, years: list[int], rule: YearRule) -> Peaks:
    """Find as many peaks as `years`, a day apart, in those years or seasons alone, to match their annual maxima."""
    totals, whole = series.totals(window)
    starts = (np.array(years) - 1970 - (rule.first_month + rule.months > 13)) * 12 + rule.first_month - 1
    edges = series.first_steps((starts[:, None] + [0, rule.months]).astype("datetime64[M]"))
    is_used = np.zeros(totals.size, dtype=bool)
    for start, stop in np.clip(edges, 0, totals.size).tolist():
        is_used[start:stop] = True
    chosen, threshold = _largest(np.where(whole & is_used, totals, 0), _steps_apart(series, window, 24), len(years))
    chosen.sort()
    return Peaks([series.time(index) for index in chosen], totals[chosen], threshold, len(chosen) / len(years))
