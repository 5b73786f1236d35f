"""Climate models' calendars, of twelve 30-day months or of no leap years, laid on the ordinary one.

Every reading keeps its order and its year. The ordinary days that are left over are no gaps, so they are made dry, each
at the driest time of its month, where it parts no storm.
"""

from dataclasses import replace

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.records.layouts import dates
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Integers

_DAY, _MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
_REACH = 10  # days on either side of an added day, whose rain it should keep clear of


def compose_360(year: Integers, month: Integers, day: Integers, minutes: Integers | int = 0) -> Times:
    """Build times from dates of 30-day months. January to March have 90 days in both calendars, so they run on."""
    is_early = (month >= 1) & (month <= 3)
    starts = dates.compose(year, np.where(is_early, 1, month), np.ones_like(day), minutes)
    days = np.where(is_early, 30 * (month - 1), 0) + day - 1
    return np.where((day >= 1) & (day <= 30), starts + days * _DAY, np.datetime64("NaT", "m"))


def _spare_days(first: np.datetime64, last: np.datetime64, calendar: str) -> Times:
    """List the ordinary days that a calendar leaves over, in the months from one time to another."""
    months = np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + _MONTH)
    ends, numbers = (months + _MONTH).astype("datetime64[D]") - _DAY, months.astype(np.int64) % 12 + 1
    day_numbers = (ends - months.astype("datetime64[Y]")).astype(np.int64) + 1
    if calendar == "no-leap":
        return np.asarray(ends[(numbers == 2) & (day_numbers == 60)])
    return np.asarray(ends[np.isin(numbers, (5, 7, 8, 10, 12)) | (day_numbers == 91)])


def recognise(times: Times) -> str:
    """Tell the calendar from the days that a record lacks. `times` were read as ordinary ones, with NaT for no date.

    A 360-day record has no 31st, and has rows after February's end. A no-leap one lacks every 29 February and no other
    day.
    """
    is_timed = ~np.isnat(times)
    minutes = (times if is_timed.all() else times[is_timed]).view(np.int64)
    jumps = np.flatnonzero(np.diff(minutes) > DAY_MINUTES)
    if jumps.size < 2:
        return "standard"
    days = np.unique(times[is_timed].astype("datetime64[D]"))
    lacking = days[:-1][np.diff(days) == 2 * _DAY] + _DAY
    is_31st = [(each - each.astype("datetime64[M]")).astype(np.int64) == 30 for each in (days, lacking)]
    if not is_31st[0].any() and is_31st[1].sum() >= 3 and not is_timed.all():
        before = times[np.maximum(np.flatnonzero(~is_timed) - 1, 0)]
        if (before[~np.isnat(before)].astype("datetime64[M]").astype(np.int64) % 12 == 1).any():
            return "360-day"
    is_whole = days.size + lacking.size == (days[-1] - days[0]) // _DAY + 1
    leap_days = _spare_days(days[0], days[-1], "no-leap")
    leap_days = leap_days[leap_days < days[-1]]
    return "no-leap" if is_whole and lacking.size > 1 and np.array_equal(lacking, leap_days) else "standard"


def _driest_day(daily: Floats, count: int) -> int:
    """Choose after how many of a month's `count` days to add one. `daily` has `_REACH` more days on either side."""
    nearness = 1 / np.arange(1, _REACH + 1) ** 2
    harm = np.convolve(daily, np.concatenate([nearness[::-1], nearness]), "valid")[1 : count + 1]
    return count - int(harm[::-1].argmin())


def fill(found: Readings, calendar: str, options: Options, notes: list[Note]) -> Readings:
    """Add the dry days that make a model's series whole in the ordinary calendar."""
    if calendar == "standard" or found.period != "D":
        return found
    found = found.subset(np.argsort(found.times, kind="stable"))
    days, times, is_total = found.times.astype("datetime64[D]"), found.times.copy(), options.values == "running-total"
    rain = np.nan_to_num(np.diff(found.depths, prepend=0).clip(0) if is_total else found.depths)
    rows, added = [np.arange(times.size)], []
    for spare in _spare_days(days[0], days[-1], calendar):
        first = spare.astype("datetime64[M]").astype("datetime64[D]")
        count = int((spare - first) // _DAY)
        edges = np.searchsorted(days, first + np.arange(-_REACH, count + _REACH + 2) * _DAY)
        in_month = np.diff(edges)[_REACH : _REACH + count + 1]
        if not in_month[:-1].all() or in_month[-1]:
            continue
        daily = np.diff(np.append(0, rain[edges[0] : edges[-1]].cumsum())[edges - edges[0]])
        after = _REACH + _driest_day(np.delete(daily, _REACH + count), count)
        times[edges[after] : edges[_REACH + count]] += _DAY
        added.append(found.times[edges[after - 1] : edges[after]] + _DAY)
        rows.append(np.full(added[-1].size, edges[after] - 1))
    whole = replace(found.subset(np.concatenate(rows)), times=np.concatenate([times, *added]))
    if not is_total:
        whole.depths[times.size :] = 0
    text = (
        f"The dates were read in a {calendar} calendar. Every depth is kept in its order and year, and {len(added):,} "
        "dry days were added, each at the driest time of its month. So a date may be a day or two off, and a total "
        "over weeks a little low. If the calendar is the ordinary one, give --calendar standard."
    )
    notes.append(Note(text, is_warning=True))
    order = np.argsort(whole.times, kind="stable")
    return whole.subset(order)
