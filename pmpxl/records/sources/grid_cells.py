"""The cells of a gridded storm as a file gives them, and their geometry: rows and columns, areas and edges."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.regions.interpolation import EARTH_KM, Plane
from pmpxl.core.series.annual_maxima import Times
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Integers
from pmpxl.records.units import DEPTHS

Lattice = tuple[Integers, Integers]  # each cell's row and column, from 0

_CODES = (999, 999.9, 999.99, 8888, 9999, 9999.9, 32767, 65535, 99999, 99999.9)
_FILL = 1e19  # NetCDF's own marks of no value lie above
_NOISE = 0.005  # what packing and regridding leave below zero
_OFF_STEP = 0.15  # of a step, for coordinates that were rounded
_SPARSEST = 25  # places in the enclosing rectangle, for each cell that is given


@dataclass
class Cells:
    """The cells of a gridded storm, as its file gives them.

    `values` has a row for each cell and a column for each time, unchecked, with NaN where there is none.

    `unit` is a key of `units.DEPTHS`, if the file states one. For a rate, `per_hours` is the time in its unit.
    `stated_step_h` is the time that the file says each value covers, and `usual_span_h` the time that such values
    cover as they are published. `is_accumulated` is set where the file calls its values accumulations.
    """

    latitudes: Floats
    longitudes: Floats
    times: Times
    values: Floats
    unit: str | None = None
    per_hours: float | None = None
    stated_step_h: float | None = None
    usual_span_h: float | None = None
    is_accumulated: bool = False
    calendar: str = "standard"
    areas_km2: Floats | None = None
    lattice: Lattice | None = None


def clear_codes(cells: Cells, place: str, notes: list[Note], marks: Iterable[float] = ()) -> None:
    """Turn the codes for no data, and any further `marks`, into NaN. Values a hair below 0 become 0."""
    values = cells.values
    noise = _NOISE * min(cells.per_hours or 1, 1) / DEPTHS[cells.unit or "mm"][1]
    if (is_noise := (values < 0) & (values > -noise)).any():
        notes.append(Note(f"In {place}, {is_noise.sum():,} values a hair below 0 were read as 0."))
    values[is_noise | (values == 0)] = 0
    is_code = (values < 0) | (values > _FILL)
    if (is_large := values >= min(_CODES)).any():
        is_code[is_large] |= np.isin(values[is_large].round(2), _CODES)
    for mark in marks:
        is_code |= np.isclose(values, mark, rtol=1e-6, atol=0)
    if is_code.any():
        codes = listed((f"{code:g}" for code in np.unique(values[is_code])), 4)
        notes.append(Note(f"In {place}, {is_code.sum():,} values were taken as codes for no data: {codes}.", True))
    values[is_code] = np.nan


def _steps_along(positions: Floats) -> Integers | None:
    """Count each value's steps from the least, or return None if they do not lie at whole steps."""
    distinct, which = np.unique(positions.round(5), return_inverse=True)
    if distinct.size < 2:
        return None
    gaps = np.diff(distinct)
    counts = np.append(0, np.round(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).cumsum())
    step = (distinct[-1] - distinct[0]) / counts[-1]
    is_regular = np.abs(distinct - distinct[0] - counts * step).max() <= _OFF_STEP * step
    return counts.astype(np.int64)[which] if is_regular else None


def lattice_of(down: Floats, across: Floats) -> Lattice | None:
    """Find each cell's row and column, if the cells lie side by side at equal steps of two coordinates.

    Scattered points also lie at equal steps, as fine as their last digit, but have few neighbours.
    """
    rows, columns = _steps_along(down), _steps_along(across)
    if rows is None or columns is None or (int(rows.max()) + 1) * (int(columns.max()) + 1) > _SPARSEST * rows.size:
        return None
    is_own = np.unique(rows * (columns.max() + 1) + columns).size == rows.size
    neighbours = np.isfinite(_neighbours(down, (rows, columns))).sum(axis=0)
    return (rows, columns) if is_own and neighbours.mean() >= 2 else None


def regular(latitudes: Floats, longitudes: Floats) -> tuple[Lattice, Floats] | None:
    """Find the lattice and the areas on a sphere, if the cells lie at equal steps of latitude and of longitude."""
    eastings = (longitudes - longitudes[0] + 180) % 360
    if not (lattice := lattice_of(latitudes, eastings)):
        return None
    height, width = np.radians([np.ptp(latitudes) / lattice[0].max(), np.ptp(eastings) / lattice[1].max()])
    return lattice, EARTH_KM**2 * width * 2 * np.cos(np.radians(latitudes)) * np.sin(height / 2)


def _neighbours(values: Floats, lattice: Lattice) -> list[Floats]:
    """Give the values above, below, left and right of each cell, with NaN where there is no cell."""
    rows, columns = lattice[0] + 1, lattice[1] + 1
    laid_out = np.full((rows.max() + 2, columns.max() + 2, *values.shape[1:]), np.nan)
    laid_out[rows, columns] = values
    return [laid_out[rows + down, columns + across] for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1))]


def areas_km2(latitudes: Floats, longitudes: Floats, lattice: Lattice) -> Floats:
    """Compute each cell's area, in any projection.

    It is the parallelogram on the steps from one row, and one column, to the next.

    NaN for a cell with no neighbour in its row, or none in its column.
    """
    north, east = np.radians(latitudes), np.radians(longitudes)
    centres = EARTH_KM * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    def step(before: Floats, after: Floats) -> Floats:
        one_sided = np.where(np.isnan(before), after - centres, centres - before)
        return np.where(np.isnan(before + after), one_sided, (after - before) / 2)

    above, below, left, right = _neighbours(centres, lattice)
    return np.asarray(np.linalg.norm(np.cross(step(above, below), step(left, right)), axis=1))


def at_edge(latitudes: Floats, longitudes: Floats, areas: Floats, lattice: Lattice | None) -> NDArray[np.bool_]:
    """Mark the cells that lack a neighbour or, with no lattice, those on the convex hull."""
    if lattice:
        return np.asarray(np.isnan(_neighbours(areas, lattice)).any(axis=0))
    import shapely

    points = Plane(latitudes, longitudes).points(latitudes, longitudes)
    hull = shapely.multipoints(points).convex_hull
    return ~np.asarray(shapely.contains_xy(hull.buffer(-np.sqrt(np.median(areas)) / 2), *points.T))
