"""A storm's mean depth over its wettest area."""

import numpy as np

from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats
from pmpxl.core.regions.interpolation import Surface
from pmpxl.errors import OutOfRange


def _require_within(area_km2: float, largest_km2: float) -> None:
    if area_km2 > largest_km2:
        raise OutOfRange(f"The storm is mapped over {largest_km2:,.0f} km2, not {area_km2:,.0f}. Map more of it.")


def from_isohyets(depths: Floats, areas: Floats, area_km2: float) -> float:
    """The depth between two isohyets is their mean. An isohyet of area 0 is the storm's peak; without one,
    the depth inside the innermost is taken as its own."""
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
    """The wettest cells of the surface through the gauges, touching or not. `gauges`: latitudes, longitudes, depths."""
    areas, means = _gauge_curve(gauges.ravel())
    _require_within(area_km2, areas[-1])
    return float(np.interp(area_km2, areas, means))
