"""The times of a NetCDF file, in any of the usual CF calendars, and the span that its bounds give each value."""

from datetime import timedelta
from typing import Any

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import dates, model_calendars

# From 1901 to 2099 the Julian calendar has the same leap years, so its dates are taken as they are written.
_ORDINARY = ("standard", "gregorian", "proleptic_gregorian", "julian")
_OF_MODELS = {"noleap": "no-leap", "365_day": "no-leap", "360_day": "360-day"}
_NEW_YEAR = np.datetime64("2001-01-01")  # of any year with no leap day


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


def _in_model_years(first: Any, minutes: Floats, calendar: str) -> Times:
    """Date the steps of a calendar whose years are all of one length, from the minutes since the first day began."""
    days, clock = np.divmod(np.round(minutes).astype(np.int64), DAY_MINUTES)
    years, days = np.divmod(days + first.dayofyr - 1, 360 if calendar == "360-day" else 365)
    if calendar == "360-day":
        return model_calendars.compose_360(first.year + years, days // 30 + 1, days % 30 + 1, clock)
    plain = _NEW_YEAR + days.astype("timedelta64[D]")
    months = plain.astype("datetime64[M]")
    month, day = months.astype(np.int64) % 12 + 1, (plain - months).astype(np.int64) + 1
    return dates.compose(first.year + years, month, day, clock)


def model_calendar(time: Any) -> str:
    """Name a time's calendar as --calendar does."""
    return _OF_MODELS.get(str(time.attrs.get("calendar")).casefold(), "standard")


def read(data: Any, time: Any, place: str, *, is_storm: bool) -> tuple[Times, float | None]:
    """Give the times to the nearest minute, and the hours that the file says each value covers.

    A storm's times run on from its first. A model's series leaves out the days that its calendar lacks.
    """
    import netCDF4

    unit, calendar = str(time.attrs["units"]), str(time.attrs.get("calendar", "standard")).casefold()
    if calendar not in (*_ORDINARY, *_OF_MODELS):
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
    if calendar in _OF_MODELS and not is_storm:
        times = _in_model_years(first, minutes, model_calendar(time))
    else:
        month = np.datetime64((first.year - 1970) * 12 + first.month - 1, "M").astype("datetime64[m]")
        times = month + np.round(minutes + (first.day - 1) * DAY_MINUTES).astype("timedelta64[m]")
    return times, _span_h(data, time, per_unit, place)
