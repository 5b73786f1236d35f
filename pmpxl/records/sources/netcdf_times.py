"""The times of a NetCDF file, in any of the usual CF calendars, and the span that its bounds give each value."""

from datetime import timedelta
from typing import Any

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note

# From 1901 to 2099 the Julian calendar has the same leap years, so its dates are taken as they are written.
_ORDINARY = ("standard", "gregorian", "proleptic_gregorian", "julian")
_DAYS_IN_YEAR = {"noleap": 365, "365_day": 365, "360_day": 360}


def variable(data: Any, rain: Any, across: set[str], place: str) -> Any:
    """Find the variable that holds the time of each of the rain's steps."""
    clocks = [
        each
        for each in (*rain.coords.values(), *data.data_vars.values())
        if " since " in str(each.attrs.get("units")) and each.ndim <= 1 and set(each.dims) <= set(rain.dims) - across
    ]
    time = max(clocks, key=lambda each: (each.size, each.ndim, "reference" not in str(each.attrs)), default=None)
    if time is None or not time.size or not np.isfinite(time.values).all():
        raise PmpxlError(
            f'{place} has no dates for the steps of "{rain.name}". Give its time a unit such as "hours since '
            '2018-09-13 00:00".'
        )
    return time


def _span_h(data: Any, time: Any, minutes_per_unit: float, place: str) -> float | None:
    """Find the hours between each time's bounds, if it has any."""
    name = time.attrs.get("bounds") or time.encoding.get("bounds")
    if name not in data.variables or data[name].size != 2 * time.size or data[name].shape[-1] != 2:
        return None
    own_unit = str(data[name].attrs.get("units", ""))
    if " since " in own_unit:
        minutes_per_unit = _minutes_per_unit(own_unit, "standard")
    minutes: Floats = np.round(np.abs(np.diff(data[name].values.astype(float))).ravel() * minutes_per_unit)
    if not np.isfinite(minutes).all():
        return None
    if minutes.min() >= 28 * DAY_MINUTES:
        return float(minutes[0] / 60)
    if np.ptp(minutes) > 1:
        raise PmpxlError(
            f"{place} has values that cover from {minutes.min() / 60:g} to {minutes.max() / 60:g} hours, as running "
            "totals do. Give the depth that fell in each step, with steps of one length."
        )
    return float(minutes.max() / 60) or None


def _minutes_per_unit(unit: str, calendar: str) -> float:
    import netCDF4

    start, later = np.asarray(netCDF4.num2date([0, 10**6 if "second" in unit else 1], unit, calendar))
    return float((later - start) / timedelta(minutes=1)) / (10**6 if "second" in unit else 1)


def _in_short_years(first: Any, minutes: Floats, days_in_year: int) -> Times:
    """Date the steps of a calendar whose years are all of one length. Day n of its year is day n of the true year."""
    from_new_year = np.round(minutes + (first.dayofyr - 1) * DAY_MINUTES).astype(np.int64)
    years, within = np.divmod(from_new_year, days_in_year * DAY_MINUTES)
    new_years = (years + first.year - 1970).astype("datetime64[Y]")
    return np.asarray(new_years.astype("datetime64[m]") + within.astype("timedelta64[m]"))


def read(data: Any, time: Any, place: str, notes: list[Note]) -> tuple[Times, float | None]:
    """Give the times to the nearest minute, and the hours that the file says each value covers."""
    import netCDF4

    unit, calendar = str(time.attrs["units"]), str(time.attrs.get("calendar", "standard")).casefold()
    if calendar not in (*_ORDINARY, *_DAYS_IN_YEAR):
        raise PmpxlError(f'{place} is on the calendar "{calendar}". Convert it to the standard, noleap or 360_day one.')
    counts = np.atleast_1d(time.values)
    try:
        per_unit = _minutes_per_unit(unit, calendar)
        first: Any = netCDF4.num2date(counts[0].item(), unit, calendar)
    except (ValueError, OverflowError):
        raise PmpxlError(
            f'{place} counts its times in "{unit}", which cannot be read. Give hourly or daily values, with a unit '
            'such as "hours since 2018-09-13 00:00".'
        ) from None
    minutes = (counts.astype(float) - float(counts[0])) * per_unit + 60 * first.hour + first.minute + first.second / 60
    minutes += 1e-6  # so that times on the half minute all round one way
    if days_in_year := _DAYS_IN_YEAR.get(calendar):
        times = _in_short_years(first, minutes, days_in_year)
        notes.append(
            Note(
                f"The calendar has years of {days_in_year} days. They were counted from 1 January, so a date may be "
                f"{'a day' if days_in_year == 365 else 'some days'} early, and the days left over count as missing."
            )
        )
    else:
        month = np.datetime64((first.year - 1970) * 12 + first.month - 1, "M").astype("datetime64[m]")
        times = month + np.round(minutes + (first.day - 1) * DAY_MINUTES).astype("timedelta64[m]")
    return times, _span_h(data, time, per_unit, place)
