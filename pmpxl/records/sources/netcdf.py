"""The rain in a NetCDF file, by the CF conventions and the usual names. It needs the extra "netcdf"."""

import hashlib
import mmap
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import extras, words
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import netcdf_times
from pmpxl.records.sources.grid_cells import Cells
from pmpxl.records.units import rain_unit

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")

_MOST_VALUES = 50_000_000
_USUAL_NAMES = ("precipitation", "precip", "rainfall", "rain", "pr", "tp", "prcp", "apcp", "rr", "prate", "ppt")


def is_netcdf(path: Path) -> bool:
    """Whether a file can be read, and starts as NetCDF does."""
    try:
        with path.open("rb") as file:
            return file.read(8).startswith(SIGNATURES)
    except (OSError, ValueError):
        return False


def checksum(path: Path) -> str:
    """Compute a file's SHA-256 without holding it in memory."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """Open a NetCDF file as an xarray dataset, whose values are read only when they are used.

    The file is mapped into memory, because the library cannot open every path on Windows, and pads a file that is cut
    short with zeros.
    """
    extras.require("netcdf", f"{path.name} is a NetCDF file", "save its rain as CSV")
    import netCDF4
    import xarray

    try:
        with path.open("rb") as raw:
            mapped = mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_READ)
        try:
            with warnings.catch_warnings(), netCDF4.Dataset("rain.nc", memory=memoryview(mapped)) as file:
                warnings.simplefilter("ignore")  # of odd attributes, which are refused if they matter
                store = xarray.backends.NetCDF4DataStore(file)  # type: ignore[no-untyped-call,unused-ignore]
                yield xarray.open_dataset(store, decode_times=False, decode_timedelta=False)
        finally:
            with suppress(BufferError):  # the library keeps hold of a file that it failed to open
                mapped.close()
    except (OSError, RuntimeError) as error:
        if "filter" in str(error).casefold():
            raise PmpxlError(
                f"{path.name} is compressed in a way that this NetCDF library lacks. Save it with zlib, or as CSV."
            ) from None
        raise PmpxlError(f"{path.name} is damaged or cut short. Download or save it again.") from None
    except (ValueError, OverflowError, LookupError, TypeError, AttributeError) as error:
        raise PmpxlError(
            f"{path.name} is not laid out as the CF conventions ask ({error}). Save its rain as CSV."
        ) from None


def coordinate(data: Any, role: str) -> Any:
    """Find the variable of the true latitude or longitude, and not that of a rotated pole. It may be None."""
    direction, names = {"latitude": ("n", "x?lat|nav_lat|latitude"), "longitude": ("e", "x?long?|nav_lon|longitude")}[
        role
    ]
    for name, variable in data.variables.items():
        is_named = variable.attrs.get("standard_name", role) == role and re.fullmatch(names, str(name), re.I)
        is_stated = re.fullmatch(rf"degrees?_?{direction}(orth|ast)?", str(variable.attrs.get("units")), re.I)
        is_bounds = re.search("bnds|bounds|vertices", str(name))
        if (is_named or is_stated or variable.attrs.get("standard_name") == role) and not is_bounds:
            return variable.squeeze() if variable.ndim > 2 else variable
    return None


def variables(data: Any, across: set[str]) -> dict[str, Any]:
    """Give by name the variables of numbers that run along the dimensions `across`, and some other."""
    return {
        str(name): each
        for name, each in data.data_vars.items()
        if across < set(each.dims) and each.dtype.kind in "fiu" and not re.search("bnds|bounds", str(name))
    }


def rain_variable(data: Any, across: set[str], place: str, notes: list[Note], *, can_ask: bool = False) -> Any:
    """Find the rain among the variables that run along time as well as the dimensions `across`.

    Set `can_ask` where --column can choose between several.
    """
    gridded = variables(data, across)

    def is_rain(name: str) -> bool:
        said = " ".join([name, *(str(gridded[name].attrs.get(key, "")) for key in ("standard_name", "long_name"))])
        return name.lower() in _USUAL_NAMES or words.means("rain", said)

    def is_depth(name: str) -> bool:
        return bool(rain_unit(str(gridded[name].attrs.get("units", "mm"))))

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
    if len(found) != 1 and can_ask and (depths := list(filter(is_depth, gridded))):
        raise Question(
            f"{place} does not say which one of its variables is the rain. Which is it?",
            (
                Answer.of(f"{name} ({gridded[name].attrs.get('long_name', 'no description')})", column=name)
                for name in depths
            ),
        )
    if len(found) > 1:
        raise PmpxlError(f"{place} has several variables that could be the rain: {listed(found)}. Save one alone.")
    if not found:
        raise PmpxlError(
            f"{place} has no rain by time and cell among its variables: {listed(data.data_vars)}. Give a file with "
            "the precipitation at each time."
        )
    return gridded[found[0]]


def _usual_span_h(rain: Any, stated_span_h: float | None) -> float | None:
    """Give the hour that a value of ERA5 covers, whatever the spacing of the times that were downloaded."""
    is_hourly = rain.attrs.get("GRIB_stepType") == "accum" or (rain.name == "tp" and rain.attrs.get("units") == "m")
    return 1 if is_hourly and not stated_span_h else None


def cells(data: Any, rain: Any, across: tuple[str, ...], place: str) -> Cells:
    """Read a variable's values by cell and time. The cells' positions are left for the caller to fill in."""
    time = netcdf_times.variable(data, rain, set(across), place)
    for name, size in rain.sizes.items():
        if size != 1 and name not in {*across, *time.dims}:
            raise PmpxlError(f'{place}: "{rain.name}" also runs along "{name}", with {size} values. Save one alone.')
    stated = str(rain.attrs.get("units", "")).strip()
    unit = rain_unit(stated) if stated else (None, None)
    if not unit:
        raise PmpxlError(
            f'{place}: "{rain.name}" is in "{stated}", which is no depth or rate of rain. Convert it to mm or mm/h.'
        )
    times, span_h = netcdf_times.read(data, time, place, is_storm=bool(across))
    values = rain.transpose(*across, *time.dims, ...).values.astype(float).reshape(-1, times.size)
    return Cells(
        np.empty(0),
        np.empty(0),
        times,
        values,
        unit=unit[0],
        per_hours=unit[1],
        stated_step_h=span_h,
        calendar=netcdf_times.model_calendar(time),
        usual_span_h=None if unit[1] else _usual_span_h(rain, span_h),
        is_accumulated=bool(_usual_span_h(rain, None)) and not unit[1],
    )


def read(path: Path, notes: list[Note]) -> Cells:
    """Read the rain in every cell of a NetCDF file."""
    place = path.name
    with opened(path) as data:
        latitude, longitude = coordinate(data, "latitude"), coordinate(data, "longitude")
        for role, found in (("latitude", latitude), ("longitude", longitude)):
            if found is None or not found.ndim:
                raise PmpxlError(
                    f"{place} has no {role} for a grid of cells. Add latitudes and longitudes to it, or regrid it to "
                    "them."
                )
        sizes = dict(latitude.sizes) | dict(longitude.sizes)
        rain = rain_variable(data, set(sizes), place, notes)
        if not 0 < rain.size <= _MOST_VALUES:
            raise PmpxlError(
                f"{place} has {rain.size:,} values, and the limit is {_MOST_VALUES:,}. Cut it to the storm's area and "
                "days."
            )
        storm = cells(data, rain, tuple(sizes), place)
        storm.latitudes, storm.longitudes = (
            each.set_dims(sizes).values.astype(float).ravel() for each in (latitude, longitude)
        )
    if len(sizes) == 2:
        rows, columns = np.indices(tuple(sizes.values())).reshape(2, -1)
        storm.lattice = rows, columns
    return storm
