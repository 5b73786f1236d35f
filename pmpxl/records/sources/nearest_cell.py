"""A record for a site with no gauge: the series in one cell of a NetCDF file."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.regions.interpolation import EARTH_KM, distance_km
from pmpxl.errors import PmpxlError
from pmpxl.records.agencies.positions import Position, in_words
from pmpxl.records.layouts import model_calendars
from pmpxl.records.options import Options
from pmpxl.records.record import Foremost, Note, Readings, listed
from pmpxl.records.sources import grid_cells, netcdf
from pmpxl.records.units import degrees

_FAR_KM, _FARTHEST_KM = 25, 200  # from a cell whose size the file does not show
_UNDERSTATES = Foremost(
    "The record is from a grid, not a gauge. A cell is a mean over its area, and grids miss much of a storm's peak, so "
    "they understate extremes, most of all over short durations. Design depths and PMP from it are likely too low.",
    is_warning=True,
)


def site(options: Options) -> Position | None:
    """Read the place that --at gives."""
    if options.at is None:
        return None
    halves = re.split(r";" if ";" in options.at else r"," if "," in options.at else r"(?<=[NSns])\s+", options.at)
    if len(halves) == 1:
        halves = options.at.split()
    if len(halves) == 2:
        north, east = degrees(halves[0], "latitude"), degrees(halves[1], "longitude")
        if north is not None and east is not None:
            return north, east
    raise PmpxlError(
        f'--at is "{options.at}". Give the latitude and then the longitude in degrees, such as --at 40.02,-105.27.'
    )


def require_grid(paths: Sequence[Path], options: Options) -> None:
    """Refuse --at where none of the records is a grid."""
    if options.at is not None and not any(map(netcdf.is_netcdf, paths)):
        raise PmpxlError(
            "--at chooses the cell of a NetCDF file that stands in for a gauge, and there is no such file among the "
            f"records: {listed(path.name for path in paths)}. Leave out --at."
        )


def _wrapped(longitudes: Any) -> Any:
    return (longitudes + 180) % 360 - 180


class _Centres:
    """The centres of a file's cells, whether they are given along two axes, cell by cell, or for one point."""

    def __init__(self, latitude: Any, longitude: Any) -> None:
        self.sizes: dict[str, int] = dict(latitude.sizes) | dict(longitude.sizes)
        self.are_axes = latitude.ndim == longitude.ndim == 1 and len(self.sizes) == 2
        self.north, self.east = (each.load().set_dims(self.sizes).values for each in (latitude, longitude))

    def at(self, cell: tuple[int, ...]) -> Position:
        return round(float(self.north[cell]), 5), round(_wrapped(float(self.east[cell])), 5)

    def nearest(self, place: Position) -> tuple[int, ...]:
        if self.are_axes:
            offsets = self.north[:, 0] - place[0], _wrapped(self.east[0] - place[1])
            return tuple(int(np.abs(each).argmin()) for each in offsets)
        squares = (self.north - place[0]) ** 2 + (_wrapped(self.east - place[1]) * np.cos(np.radians(place[0]))) ** 2
        return tuple(map(int, np.unravel_index(np.nanargmin(squares), self.north.shape)))

    def _offset_km(self, cell: tuple[int, ...], place: Position) -> Floats:
        north, east = self.at(cell)
        return EARTH_KM * np.radians([place[0] - north, _wrapped(place[1] - east) * np.cos(np.radians(north))])

    def steps_km(self, cell: tuple[int, ...]) -> list[Floats]:
        """Give the step to a neighbouring cell along each dimension of a grid that has more than one."""
        steps = []
        for axis, size in enumerate(self.north.shape if self.north.ndim == 2 else ()):
            if size > 1:
                beside = (*cell[:axis], cell[axis] + (1 if cell[axis] < size - 1 else -1), *cell[axis + 1 :])
                steps.append(self._offset_km(cell, self.at(beside)))
        return [step for step in steps if np.hypot(*step) > 0]

    def holds(self, cell: tuple[int, ...], place: Position) -> bool:
        """Whether a place lies within a cell, or near enough to one whose size is unknown."""
        steps, km = self.steps_km(cell), distance_km(place, self.at(cell))
        if not steps:
            return km <= _FARTHEST_KM
        is_beside = all(abs(self._offset_km(cell, place) @ step) <= 0.55 * (step @ step) for step in steps)
        return is_beside and km <= max(np.hypot(*step) for step in steps)

    def extent(self) -> str:
        north, east = (self.north[:, 0], self.east[0]) if self.are_axes else (self.north, self.east)
        return (
            f"latitudes {np.nanmin(north):g} to {np.nanmax(north):g} and longitudes {np.nanmin(east):g} to "
            f"{np.nanmax(east):g}"
        )


def _choose(centres: _Centres, place: Position | None, name: str, notes: list[Note]) -> tuple[int, ...]:
    """Choose the cell that holds the place, or the file's only one."""
    if place is None:
        if centres.north.size > 1:
            north, east = centres.at(tuple(size // 2 for size in centres.north.shape))
            raise PmpxlError(
                f"{name} is a grid of {centres.north.size:,} cells, over {centres.extent()}. Say where the site is "
                f"with --at LAT,LON, such as --at={north:g},{east:g}."
            )
        return (0,) * len(centres.sizes)
    cell = centres.nearest(place)
    km, steps = distance_km(place, centres.at(cell)), centres.steps_km(cell)
    if not centres.holds(cell, place):
        raise PmpxlError(
            f"{in_words(place)} is outside {name}, {km:,.0f} km from its nearest cell. It covers {centres.extent()}. "
            "Check --at: the latitude comes first, and south and west are negative."
        )
    size = f" It is about {' by '.join(f'{np.hypot(*step):.3g}' for step in steps)} km." if len(steps) == 2 else ""
    said = f"Plan: the nearest cell to {in_words(place)} has its centre {km:.1f} km away.{size}"
    notes.append(Note(said, is_warning=not steps and km > _FAR_KM))
    return cell


def _variable(data: Any, across: set[str], name: str, options: Options, notes: list[Note]) -> Any:
    if not options.column:
        return netcdf.rain_variable(data, across, name, notes, can_ask=True)
    if options.column not in (found := netcdf.variables(data, across)):
        raise PmpxlError(f'{name} has no variable "{options.column}". Give --column with one of: {listed(found)}.')
    return found[options.column]


def read(path: Path, options: Options, notes: list[Note]) -> list[Readings]:
    """Read the series of the cell that holds the place of --at, or of a file's only cell. No other cell is loaded.

    The station is named after the cell, so that several files of one grid make one record.
    """
    name, place, position = path.name, site(options), None
    with netcdf.opened(path) as data:
        latitude, longitude = netcdf.coordinate(data, "latitude"), netcdf.coordinate(data, "longitude")
        chosen: dict[str, int] = {}
        if latitude is not None and longitude is not None:
            centres = _Centres(latitude, longitude)
            index = _choose(centres, place, name, notes)
            chosen, position = dict(zip(centres.sizes, index, strict=True)), centres.at(index)
        elif place:
            raise PmpxlError(
                f"{name} has no latitudes and longitudes to find a place by. Add them or, if it is of one point, leave "
                "out --at."
            )
        rain = _variable(data, set(chosen), name, options, notes)
        cell = netcdf.cells(data, rain.isel(chosen), (), name)
    station = f"Cell at {in_words(position)}" if position else ""
    marks = (float(each) for each in options.missing if re.fullmatch(r"-?\d+\.?\d*(e\+?\d+)?", each))
    grid_cells.clear_codes(cell, name, notes, marks)
    depths = cell.values[0]
    found = Readings(name, cell.times, depths, "D", cell.unit, np.arange(depths.size) + 1, station, is_gridded=True)
    found.position, found.column, found.per_hours = position, f'"{rain.name}"', cell.per_hours
    found.span_h, found.usual_span_h = cell.stated_step_h, cell.usual_span_h
    unit = rain.attrs.get("units") or "no stated unit"
    notes[:0] = [Note(f"Plan: NetCDF. Rain: {found.column}, in {unit}. {station or 'No position is given'}.")]
    notes.append(_UNDERSTATES)
    if cell.calendar != "standard" and not np.isnan(depths).all():
        found = model_calendars.fill(found, cell.calendar, options, [])
        said = f"The calendar is a model's {cell.calendar} one. Every depth is kept in its order and year, and dry days"
        notes.append(Note(f"{said} were added at the driest times. So a date may be a day or two off."))
    return [found]
