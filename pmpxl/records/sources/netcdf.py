"""The rain in a NetCDF file, by the CF conventions and the usual names. It needs the extra "netcdf"."""

import re
import warnings
from typing import Any

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.records import extras, words
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid_cells import Cells

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")

_MOST_VALUES = 50_000_000
_USUAL_NAMES = ("precipitation", "precip", "rainfall", "rain", "pr", "tp", "prcp", "apcp", "rr")
# Spelt without spaces, stars, carets or points: the unit that it is read in, and the factor to that.
_AMOUNTS = {
    r"mm|mil+imet(?:er|re)s?|kgm-2|kg/m2|l/m2|lm-2": ("mm", 1.0),
    r"cm|centimet(?:er|re)s?": ("mm", 10.0),
    r"m|met(?:er|re)s?": ("mm", 1000.0),
    r"in|inch|inches": ("in", 1.0),
}
_HOURS = {r"s|sec|second": 1 / 3600, r"min|minute": 1 / 60, r"h|hr|hour": 1.0, r"d|day": 24.0}


def _unit(text: str) -> tuple[str, float, float | None] | None:
    """Read a unit such as "kg m-2 s-1" or "mm/3hr".

    Return the unit of depth, the factor to it and, for a rate, the hours in its unit of time.
    """
    bare = re.sub(r"[\s*^()]|(?<=[a-z2])\.", "", text.casefold().replace("per ", "/").replace("²", "2"))
    for amount, (unit, factor) in _AMOUNTS.items():
        if re.fullmatch(amount, bare):
            return unit, factor, None
        for time, hours in _HOURS.items():
            if found := re.fullmatch(rf"(?:{amount})(?:/([1-9]\d*)?(?:{time})s?|(?:{time})-1)", bare):
                return unit, factor, hours * int(found[1] or 1)
    return None


def _coordinate(data: Any, role: str, place: str) -> Any:
    """Find the variable of the true latitude or longitude, and not that of a rotated pole."""
    direction, names = {"latitude": ("n", "x?lat|nav_lat|latitude"), "longitude": ("e", "x?long?|nav_lon|longitude")}[
        role
    ]
    for name, variable in data.variables.items():
        is_named = variable.attrs.get("standard_name", role) == role and re.fullmatch(names, str(name), re.I)
        is_stated = re.fullmatch(rf"degrees?_?{direction}(orth|ast)?", str(variable.attrs.get("units")), re.I)
        is_bounds = re.search("bnds|bounds|vertices", str(name))
        if (is_named or is_stated or variable.attrs.get("standard_name") == role) and variable.ndim and not is_bounds:
            return variable.squeeze() if variable.ndim > 2 else variable
    raise PmpxlError(
        f"{place} has no {role} for a grid of cells. Add latitudes and longitudes to it, or regrid it to them."
    )


def _rain(data: Any, across: set[str], place: str, notes: list[Note]) -> Any:
    gridded = {str(name): each for name, each in data.data_vars.items() if across < set(each.dims)}

    def is_rain(name: str) -> bool:
        said = " ".join([name, *(str(gridded[name].attrs.get(key, "")) for key in ("standard_name", "long_name"))])
        return name.lower() in _USUAL_NAMES or words.means("rain", said)

    def is_depth(name: str) -> bool:
        return bool(_unit(str(gridded[name].attrs.get("units", "mm"))))

    named = list(filter(is_rain, gridded))
    found = list(filter(is_depth, named)) or named
    if not found and len(gridded) == 1 and is_depth(only := next(iter(gridded))):
        notes.append(Note(f'"{only}" in {place} does not say that it is rain, but was read as such.', True))
        return gridded[only]
    usual = [name for name in found if name.lower() in _USUAL_NAMES]
    if len(found) > 1 and len(usual) == 1:
        others = listed(name for name in found if name != usual[0])
        notes.append(Note(f'Of {place}, "{usual[0]}" was read as the rain, and not: {others}.', True))
        return gridded[usual[0]]
    if len(found) > 1:
        raise PmpxlError(f"{place} has several variables that could be the rain: {listed(found)}. Save one alone.")
    if not found:
        raise PmpxlError(
            f"{place} has no rain by time and cell among its variables: {listed(data.data_vars)}. Give a file with "
            "the storm's precipitation at each time."
        )
    return gridded[found[0]]


def _time(rain: Any, across: set[str], place: str) -> Any:
    clocks = [each for each in rain.coords.values() if each.ndim == 1 and each.dtype.kind == "M"]
    clocks = [each for each in clocks if each.dims[0] not in across]
    if not clocks or np.isnat(clocks[0].values).any():
        raise PmpxlError(
            f'{place} has no dates for the steps of "{rain.name}", or they are not in the ordinary calendar. Give its '
            'time a unit such as "hours since 2018-09-13 00:00".'
        )
    time = max(clocks, key=lambda each: each.size)
    for name, size in rain.sizes.items():
        if size != 1 and name not in {*across, *time.dims}:
            raise PmpxlError(f'{place}: "{rain.name}" also runs along "{name}", with {size} values. Save one alone.')
    return time


def _stated_step_h(data: Any, time: Any, place: str) -> float | None:
    name = time.attrs.get("bounds") or time.encoding.get("bounds")
    if name not in data.variables or data[name].dtype.kind != "M" or data[name].shape != (time.size, 2):
        return None
    minutes = np.round(np.abs(np.diff(data[name].values)) / np.timedelta64(1, "m"))
    if np.ptp(minutes):
        raise PmpxlError(
            f"{place} has values that cover from {minutes.min() / 60:g} to {minutes.max() / 60:g} hours, as running "
            "totals do. Give the depth that fell in each step, with steps of one length."
        )
    return float(minutes[0, 0] / 60) or None


def _cells(data: Any, place: str, notes: list[Note]) -> Cells:
    latitude, longitude = (_coordinate(data, role, place) for role in ("latitude", "longitude"))
    sizes = dict(latitude.sizes) | dict(longitude.sizes)
    rain = _rain(data, set(sizes), place, notes)
    time = _time(rain, set(sizes), place)
    if not 0 < rain.size <= _MOST_VALUES:
        raise PmpxlError(
            f"{place} has {rain.size:,} values, and the limit is {_MOST_VALUES:,}. Cut it to the storm's area and days."
        )
    stated = str(rain.attrs.get("units", "")).strip()
    unit = _unit(stated) if stated else (None, 1.0, None)
    if not unit:
        raise PmpxlError(
            f'{place}: "{rain.name}" is in "{stated}", which is no depth or rate of rain. Convert it to mm or mm/h.'
        )
    latitudes, longitudes = (each.set_dims(sizes).values.astype(float).ravel() for each in (latitude, longitude))
    values = rain.transpose(*sizes, *time.dims, ...).values.astype(float).reshape(latitudes.size, time.size)
    rows, columns = np.indices(tuple(sizes.values())).reshape(2, -1) if len(sizes) == 2 else (None, None)
    return Cells(
        latitudes,
        longitudes,
        (time.values + np.timedelta64(30, "s")).astype("datetime64[m]"),
        values * unit[1],
        unit=unit[0],
        per_hours=unit[2],
        stated_step_h=_stated_step_h(data, time, place),
        lattice=None if rows is None or columns is None else (rows, columns),
    )


def read(content: bytes, place: str, notes: list[Note]) -> Cells:
    """Read the rain in a NetCDF file.

    It is read from memory, because the library cannot open every path on Windows, and pads a file that is cut short
    with zeros.
    """
    extras.require("netcdf", f"{place} is a NetCDF file", "save the storm as CSV")
    import netCDF4
    import xarray

    try:
        with warnings.catch_warnings(), netCDF4.Dataset("storm.nc", memory=content) as file:
            warnings.simplefilter("ignore")  # of odd attributes, which are refused if they matter
            store = xarray.backends.NetCDF4DataStore(file)  # type: ignore[no-untyped-call,unused-ignore]
            return _cells(xarray.open_dataset(store, decode_timedelta=False), place, notes)
    except (OSError, RuntimeError, ValueError, OverflowError, LookupError, TypeError, AttributeError) as error:
        cause = "has times that cannot be read" if "decode time" in str(error) else "is damaged or cut short"
        raise PmpxlError(f"{place} {cause}. Download or save it again.") from None
