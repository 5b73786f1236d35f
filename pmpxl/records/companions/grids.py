"""A gridded storm, from a table or from NetCDF: the depth in each cell at each of some equal steps."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pmpxl import files
from pmpxl.core.numerics import Floats
from pmpxl.core.series import running_totals
from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records.companions import gridded
from pmpxl.records.record import Note, listed
from pmpxl.records.series import spans
from pmpxl.records.sources import grid_cells, netcdf, opening
from pmpxl.records.sources.grid_cells import Cells
from pmpxl.records.units import DEPTHS

_LONGEST_STEP_H = 360  # of the world records
_WET_EDGE = 0.2  # of the wettest cell's total
_AREAS_DIFFER = 1.1
_FEWEST_RISES = 4  # steps at which no cell falls, for totals that start again


@dataclass(frozen=True)
class GriddedStorm:
    """A storm on a grid, checked and in equal time steps.

    `depths` has a row for each cell and a column for each step, with none missing or negative.

    `start` is the time that the file gives its first step. Most products mean the end of the step by it.
    """

    name: str
    source: str
    checksum: str
    start: datetime
    step_h: float
    units: str
    latitudes: Floats
    longitudes: Floats
    areas_km2: Floats
    depths: Floats
    notes: list[Note]


def looks_like(path: Path) -> bool:
    if netcdf.is_netcdf(path):
        return True
    has_positions = any(map(gridded.layout, opening.glance(path)))
    return has_positions and any(map(gridded.is_gridded, opening.glance(path, 400_000)))


def _when(time: np.datetime64) -> str:
    return str(time).replace("T", " ")


def _at(cells: Cells, index: int) -> str:
    return f"latitude {cells.latitudes[index]:g}, longitude {cells.longitudes[index]:g}"


def _put_in_order(cells: Cells, place: str) -> float:
    """Sort the steps by time, and return their length in hours."""
    order = np.argsort(cells.times, kind="stable")
    cells.times, cells.values = cells.times[order], cells.values[:, order]
    gaps = np.diff(cells.times) / np.timedelta64(1, "h")
    step_h = float(np.sort(gaps)[(gaps.size - 1) // 2]) if gaps.size else cells.stated_step_h
    if (gaps == 0).any():
        raise PmpxlError(f"{place} has the time {_when(cells.times[gaps.argmin()])} twice. Keep one.")
    if not step_h:
        raise PmpxlError(f"{place} has only one time, so its duration is unknown. Give the storm in two steps or more.")
    if (odd := np.flatnonzero(gaps != step_h)).size:
        raise PmpxlError(
            f"{place} has uneven times: {_when(cells.times[odd[0] + 1])} comes {gaps[odd[0]]:g} h after the one "
            f"before, and the step is {step_h:g} h. Give every step, dry ones too, by a clock with no summer time."
        )
    if cells.stated_step_h and abs(cells.stated_step_h - step_h) > 1.5 / 60:
        raise PmpxlError(
            f"{place} has a value every {step_h:g} h, but says that each covers {cells.stated_step_h:g} h. Give the "
            "depth that fell in each step."
        )
    if step_h > _LONGEST_STEP_H:
        raise PmpxlError(f"{place} has steps of {step_h / 24:g} days, which are no storm's. Give hours or days.")
    return step_h


def _require_on_earth(cells: Cells, place: str) -> None:
    if not (is_sound := (np.abs(cells.latitudes) <= 90) & (np.abs(cells.longitudes) <= 360)).all():
        raise PmpxlError(
            f"{place} has a cell at {_at(cells, int(is_sound.argmin()))}, which is not on earth. Give degrees, and "
            "check that latitude and longitude are not swapped."
        )
    cells.longitudes = np.where(cells.longitudes > 180, cells.longitudes - 360, cells.longitudes)


def _areas(cells: Cells, place: str, notes: list[Note]) -> Floats:
    """Find the area of each cell.

    It is the file's own, checked against the spacing of the cells, or else comes from that spacing.
    """
    spaced = None
    if cells.lattice:
        spaced = grid_cells.areas_km2(cells.latitudes, cells.longitudes, cells.lattice)
    if (spaced is None or not (spaced > 0).all()) and (found := grid_cells.regular(cells.latitudes, cells.longitudes)):
        cells.lattice, spaced = found
    if spaced is None or not (spaced > 0).all():
        if cells.areas_km2 is None:
            raise PmpxlError(
                f"{place} gives no areas, and its cells do not form a grid from which to find them. Give a table with "
                'a column "area_km2", or with the "row" and "col" of each cell in a whole grid.'
            )
    elif cells.areas_km2 is None:
        notes.append(Note(f"The cells of {place} are about {np.median(spaced):.3g} km2 each, by their spacing."))
        return spaced
    elif not 1 / _AREAS_DIFFER < np.median(cells.areas_km2 / spaced) < _AREAS_DIFFER:
        said = f"{place} gives its cells about {np.median(cells.areas_km2):.3g} km2 each, which was used"
        notes.append(Note(f"{said}, but their spacing gives {np.median(spaced):.3g} km2. Check the unit.", True))
    return cells.areas_km2


def _fill_gaps(cells: Cells, place: str, notes: list[Note]) -> NDArray[np.bool_]:
    """Mark the missing values, with a warning, and tell which cells have any value."""
    grid_cells.clear_codes(cells, place, notes)
    is_missing = np.isnan(cells.values)
    if (is_blank := is_missing.all(axis=0)).any():
        raise PmpxlError(
            f"{place} has no value in any cell at {listed(map(_when, cells.times[is_blank]), 3)}. Fill in what fell, "
            "or cut the storm short of that."
        )
    has_data = np.asarray(~is_missing.all(axis=1))
    if not has_data.all():
        said = f"{(~has_data).sum():,} of the {has_data.size:,} cells in {place} have no data, and were left out."
        notes.append(Note(said, True))
    if (gaps := is_missing[has_data]).any():
        said = f"{place} lacks {gaps.sum():,} values, in {gaps.any(axis=1).sum():,} cells that have others."
        notes.append(Note(f"{said} They count as dry, so the storm's depths may be too low.", True))
    return has_data


def _undo_restarting_totals(cells: Cells, place: str, notes: list[Note]) -> bool:
    """Turn totals that start again at a fixed time into depths, and tell whether they were such totals.

    One fall is enough where the file calls its values accumulations. Otherwise the fall must come again.
    """
    minutes = cells.times.astype(np.int64)
    restart = running_totals.fixed_restart(minutes, cells.values, fewest=1 if cells.is_accumulated else 2)
    if cells.per_hours or not restart or running_totals.changes(cells.values)[0].sum() < _FEWEST_RISES:
        return False
    cells.values = running_totals.depths(minutes, np.nan_to_num(cells.values), restart)[0]
    said = f"{place} holds totals that start again {restart}. They were turned into the depth of each step."
    if (minutes[0] - restart.minute) % restart.period and cells.values[:, 0].any():
        cells.times, cells.values = cells.times[1:], cells.values[:, 1:]
        said += " The first was left out, since it covers more than a step."
    notes.append(Note(said, True))
    return True


def _require_no_running_totals(values: Floats, place: str, notes: list[Note]) -> None:
    """Refuse values that look like running totals. In a real storm, the rain eases somewhere at nearly every step."""
    grows, eases = running_totals.changes(values)
    only_grows = int(grows.sum())
    if only_grows >= max(3, 10 * eases.sum()):
        raise PmpxlError(
            f"{place} seems to hold running totals, since its values hardly ever fall. Give the depth that fell in "
            "each step. If these are such depths, add the later steps, in which the rain eases."
        )
    if only_grows and (not eases.any() or only_grows >= max(6, 3 * eases.sum())):
        said = f"In {place}, no cell's value falls at {only_grows} of the {eases.size} changes of step."
        notes.append(Note(f"{said} If these are running totals, the storm's depths are far too high.", True))


def _require_spans_to_meet(cells: Cells, step_h: float, span: str | None, place: str) -> None:
    """Refuse values that cover more or less than their step, and ask about those that usually do."""
    step, covered = round(60 * step_h), spans.given(span)
    if covered and covered != step:
        raise PmpxlError(
            f"{place} has a value every {step_h:g} h, and each covers {covered / 60:g} h, so they do not add up to the "
            "storm. Get the grid with a value for every step, end to end."
        )
    if not covered and cells.usual_span_h and (usual := round(60 * cells.usual_span_h)) < step:
        raise spans.doubt(place, step, usual, spans.as_published(usual))


def _to_depths(cells: Cells, step_h: float, units: str | None, place: str, notes: list[Note]) -> str:
    """Turn the values into depths in mm or inches, and return that unit."""
    if units is not None and units not in DEPTHS:
        raise PmpxlError(f'The unit "{units}" is unknown. Use one of: {listed(DEPTHS)}.')
    if not cells.unit:
        notes.append(Note(f"{place} does not state its unit, and was read as {units or 'mm'}.", True))
    unit, factor = DEPTHS[cells.unit or units or "mm"]
    if cells.per_hours and cells.per_hours != step_h:
        factor *= step_h / cells.per_hours
        notes.append(Note(f"{place} holds rates. Each was taken as the mean over its step of {step_h:g} h.", True))
    cells.values *= factor
    cell, step = np.unravel_index(cells.values.argmax(), cells.values.shape)
    most = cells.values[cell, step]
    if not most:
        raise PmpxlError(f"{place} has no rain in any cell. Check that it covers the storm's place and days.")
    if most * MM_PER_UNIT[unit] > world_record_mm(step_h):
        raise PmpxlError(
            f"{place} has {most:,.6g} {unit} in the {step_h:g} h of {_when(cells.times[step])}, at "
            f"{_at(cells, int(cell))}, which is above the world record. Check the unit, and any code for no data."
        )
    return unit


def _edge_notes(storm: GriddedStorm, lattice: grid_cells.Lattice | None) -> list[Note]:
    """Warn if the storm runs off the edge of the grid.

    An isohyet is closed within the grid only if it is deeper than every cell on the edge.
    """
    totals = storm.depths.sum(axis=1)
    edge = totals[grid_cells.at_edge(storm.latitudes, storm.longitudes, storm.areas_km2, lattice)].max(initial=0)
    if edge < _WET_EDGE * totals.max():
        return []
    closed_km2 = storm.areas_km2[totals > edge].sum()
    reach = f"over more than about {float(f'{closed_km2:.2g}'):,.0f} km2" if closed_km2 >= 1 else "over any area"
    said = (
        f"The storm runs off the edge of {storm.source}, where a cell has {edge / totals.max():.0%} of the greatest "
        f"total. Its depths {reach} may be too low."
    )
    return [Note(said, True)]


def _cells(path: Path, content: bytes, notes: list[Note]) -> Cells:
    place = path.name
    if content.startswith(netcdf.SIGNATURES):
        return netcdf.read(path, notes)
    if content.startswith(b"GRIB"):
        raise PmpxlError(f"{place} is a GRIB file. Convert it to NetCDF or CSV.")
    grid = opening.the_one(opening.grids(content, place), gridded.layout, "cells", notes)
    if not grid or not (layout := gridded.layout(grid)):
        raise PmpxlError(
            f'{place} is not a gridded storm. Give NetCDF, or a table with columns "lat" and "lon" and a column of '
            "depths for each time."
        )
    return gridded.read(grid, layout, notes)


def read_grid(path: Path, units: str | None = None, span: str | None = None) -> GriddedStorm:
    """Read a gridded storm from a file.

    `units` is for a file that states none, which is otherwise read as mm. A file that states its own keeps it. `span`
    is the time that each value covers, as --span gives it.
    """
    content, place = files.read_bytes(path), path.name
    notes: list[Note] = []
    cells = _cells(path, content, notes)
    _require_on_earth(cells, place)
    step_h = _put_in_order(cells, place)
    areas = _areas(cells, place, notes)
    kept = _fill_gaps(cells, place, notes)
    if not _undo_restarting_totals(cells, place, notes):
        _require_no_running_totals(cells.values, place, notes)
        _require_spans_to_meet(cells, step_h, span, place)
    cells.values[np.isnan(cells.values)] = 0
    unit = _to_depths(cells, step_h, units, place, notes)
    storm = GriddedStorm(
        name=path.stem,
        source=place,
        checksum=opening.checksum(content),
        start=cells.times[0].item(),
        step_h=step_h,
        units=unit,
        latitudes=cells.latitudes[kept],
        longitudes=cells.longitudes[kept],
        areas_km2=areas[kept],
        depths=cells.values[kept],
        notes=notes,
    )
    notes += _edge_notes(storm, cells.lattice and (cells.lattice[0][kept], cells.lattice[1][kept]))
    return storm
