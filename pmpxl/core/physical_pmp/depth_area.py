"""A storm's mean depth over its wettest area."""

import numpy as np

from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, floats
from pmpxl.core.regions.interpolation import Surface
from pmpxl.errors import OutOfRange, WrongKind


def _require_within(area_km2: float, largest_km2: float) -> None:
    if area_km2 > largest_km2:
        raise OutOfRange(f"The storm is mapped over {largest_km2:,.0f} km2, not {area_km2:,.0f}. Map more of it.")


def from_isohyets(depths: Floats, areas: Floats, area_km2: float) -> float:
    """Return a storm's mean depth over its wettest area, from the area inside each isohyet.

    The depth between two isohyets is their mean. An isohyet of area 0 is the storm's peak; without one, the depth
    inside the innermost is taken as its own.
    """
    order = np.argsort(areas)
    depths, areas = depths[order], areas[order]
    if (np.diff(areas) <= 0).any() or (np.diff(depths) >= 0).any():
        raise OutOfRange(
            "Each lower isohyet must enclose a larger area. Give the whole area inside each, not the band."
        )
    _require_within(area_km2, areas[-1])
    edges = np.unique([0, *areas[areas < area_km2], area_km2])
    along = np.interp(edges, areas, depths)
    return float(np.trapezoid(along, edges) / area_km2 if area_km2 else along[0])


@memoised
def _gauge_curve(gauges: Floats) -> tuple[Floats, Floats]:
    surface = Surface(*gauges.reshape(3, -1))
    points = surface.grid(150)
    ordered = np.sort(surface.at(points[surface.covers(points)]))[::-1]
    counts = np.arange(1.0, ordered.size + 1)
    cell_km2 = (points[0, 1, 0] - points[0, 0, 0]) ** 2
    return np.append(0, counts * cell_km2), np.append(surface.values.max(), ordered.cumsum() / counts)


def from_gauges(gauges: Floats, area_km2: float) -> float:
    """Return the mean depth over the wettest cells, touching or not, of the surface through the gauges.

    `gauges` has their latitudes, longitudes and depths.
    """
    areas, means = _gauge_curve(gauges.ravel())
    _require_within(area_km2, areas[-1])
    return float(np.interp(area_km2, areas, means))


def from_cells(depths: Floats, cell_areas_km2: Floats, steps: int, areas_km2: Floats) -> Floats:
    """Return each area's largest mean depth over the wettest cells, touching or not, in any run of `steps` steps.

    `depths` has a row for each cell and a column for each step. Every cell is totalled over the same run: if each chose
    its own, a moving storm would seem far deeper. Part of the last cell is taken, and area 0 is the wettest cell.
    """
    depths, cell_areas_km2, areas_km2 = floats(depths), floats(cell_areas_km2), floats(areas_km2)
    if depths.ndim != 2 or not depths.size or cell_areas_km2.shape != depths.shape[:1]:
        raise WrongKind("A gridded storm needs a row of depths, and an area, for each cell.")
    if not (np.isfinite(depths).all() and depths.min() >= 0 and (cell_areas_km2 > 0).all()):
        raise OutOfRange("Each cell needs an area above 0, and a depth of 0 or more at every step.")
    if not 1 <= steps <= depths.shape[1]:
        raise OutOfRange(f"The storm has {depths.shape[1]:,} steps, so it has no run of {steps:,}. Ask for fewer.")
    if not (areas_km2 >= 0).all():
        raise OutOfRange("An area must be 0 or more.")
    _require_within(areas_km2.max(initial=0), cell_areas_km2.sum() * (1 + 1e-9))

    # Only so many of the wettest cells can be needed, and the rest are left unsorted.
    needed = min(len(depths), int(areas_km2.max(initial=0) / cell_areas_km2.min()) + 1)
    by_step = np.ascontiguousarray(depths.T)
    volumes, peak = np.zeros(areas_km2.shape), 0.0
    for start in range(len(by_step) - steps + 1):
        totals = by_step[start : start + steps].sum(axis=0)
        wettest = np.argpartition(totals, -needed)[-needed:]
        totals, areas = totals[wettest], cell_areas_km2[wettest]
        order = np.argsort(totals)[::-1]
        totals, areas = totals[order], areas[order]
        held = np.interp(areas_km2, np.append(0, areas.cumsum()), np.append(0, (totals * areas).cumsum()))
        volumes, peak = np.maximum(volumes, held), max(peak, totals[0])
    return floats(np.divide(volumes, areas_km2, out=np.full(areas_km2.shape, peak), where=areas_km2 > 0))
