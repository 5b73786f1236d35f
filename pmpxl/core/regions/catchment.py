"""A catchment's area, and its gauges' Thiessen weights."""

from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, floats
from pmpxl.core.regions.interpolation import EARTH_KM, Plane
from pmpxl.errors import OutOfRange

LEAST_REACH_KM = 50
_WGS84_POLAR_KM, _WGS84_ECCENTRICITY_SQUARED = 6356.752314, 0.00669437999
_SAMPLE_POINTS = 4000


def _require_degrees(latitudes: Floats, longitudes: Floats, whose: str) -> None:
    if (np.abs(latitudes) > 90).any():
        raise OutOfRange(f"A latitude of {whose} is beyond 90. Latitude and longitude may be swapped: check them.")
    if (np.abs(longitudes) > 360).any():
        raise OutOfRange(f"A longitude of {whose} is beyond 360. Give decimal degrees.")


def _rings(points: Floats) -> list[Floats]:
    """Return the runs of points between gaps."""
    is_gap = np.isnan(points).any(axis=1)
    runs = (run[~np.isnan(run).any(axis=1)] for run in np.split(points, np.flatnonzero(is_gap)))
    return [run for run in runs if run.size]


class Catchment:
    """An outline on an equal-area plane, in km. A gap among its corners starts a new ring, and a ring inside
    another is a hole."""

    def __init__(self, latitudes: Floats, longitudes: Floats) -> None:
        import shapely

        if (half := np.flatnonzero(np.isnan(latitudes) != np.isnan(longitudes))).size:
            raise OutOfRange(f"Corner {half[0] + 1} of the outline lacks its latitude or longitude. Give both.")
        known = ~np.isnan(latitudes)
        _require_degrees(latitudes, longitudes, "the outline")
        rings = _rings(np.column_stack([latitudes, longitudes]))
        if not rings or min(len(np.unique(ring, axis=0)) for ring in rings) < 3:
            raise OutOfRange("The outline has a part with fewer than three corners. Add them, or close the empty row.")
        self.plane, self._latitude = Plane(latitudes[known], longitudes[known]), float(latitudes[known].mean())
        parts = [shapely.Polygon(self.plane.points(*ring.T)) for ring in rings]
        if not all(part.is_valid and part.area > 0 for part in parts):
            raise OutOfRange("The outline crosses itself. Put its corners in order around the catchment.")
        self.shape: Any = reduce(shapely.symmetric_difference, parts)
        if self.shape.is_empty:
            raise OutOfRange("The outline is given twice, so it encloses nothing. Keep one.")

    @property
    def area_km2(self) -> float:
        """The area on the WGS84 ellipsoid: the sphere's, times the ratio of their curvatures at the catchment."""
        flattening = 1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(np.radians(self._latitude)) ** 2
        return float(self.shape.area * (_WGS84_POLAR_KM / flattening / EARTH_KM) ** 2)

    @property
    def reach_km(self) -> float:
        """The distance from the outline beyond which a gauge says nothing of the catchment."""
        return max(LEAST_REACH_KM, float(np.sqrt(self.shape.area)))

    def distances_km(self, latitudes: Floats, longitudes: Floats) -> Floats:
        """Return each place's distance from the outline, which is 0 inside it."""
        import shapely

        return floats(shapely.distance(self.shape, shapely.points(self.plane.points(latitudes, longitudes))))

    def slip(self, latitudes: Floats, longitudes: Floats) -> str:
        """Name the mistake in the coordinates whose correction would bring a gauge within reach, if there is one."""
        slips = {
            "latitude and longitude are swapped": (longitudes, latitudes),
            "the longitudes have the wrong sign (west is negative)": (latitudes, -longitudes),
            "the latitudes have the wrong sign (south is negative)": (-latitudes, longitudes),
        }
        return next((words for words, mended in slips.items() if self.distances_km(*mended).min() < self.reach_km), "")

    def require_near(self, latitudes: Floats, longitudes: Floats) -> None:
        _require_degrees(latitudes, longitudes, "the gauges")
        if (nearest := self.distances_km(latitudes, longitudes).min()) > self.reach_km:
            slip = self.slip(latitudes, longitudes)
            cure = f"It seems that {slip}, in one or the other. Mend that" if slip else "Check both, or add a gauge"
            raise OutOfRange(
                f"The nearest gauge is {nearest:,.0f} km from the outline, and one within {self.reach_km:,.0f} km is "
                f"needed. {cure}."
            )

    def cells(self, latitudes: Floats, longitudes: Floats) -> list[Any]:
        """Return the part of the catchment that is nearest to each gauge. Gauges at one place have the same."""
        import shapely

        self.require_near(latitudes, longitudes)
        points = self.plane.points(latitudes, longitudes).round(6)
        places, which = np.unique(points, axis=0, return_inverse=True)
        if len(places) == 1:
            return [self.shape] * len(points)
        regions = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(places), extend_to=self.shape))
        found, holders = shapely.STRtree(regions).query(shapely.points(places), predicate="within")
        parts = shapely.intersection(regions[holders[np.argsort(found)]], self.shape)
        return list(parts[which.ravel()])

    def weights(self, latitudes: Floats, longitudes: Floats) -> Floats:
        """Return Thiessen's weights: the share of the catchment that is nearest to each gauge.

        Gauges at one place split theirs.
        """
        areas = floats([cell.area for cell in self.cells(latitudes, longitudes)])
        points = self.plane.points(latitudes, longitudes).round(6)
        _, which, counts = np.unique(points, axis=0, return_inverse=True, return_counts=True)
        shares = areas / counts[which.ravel()]
        return floats(shares / shares.sum())

    @cached_property
    def _sample(self) -> Floats:
        """Points spread evenly over the catchment."""
        import shapely

        west, south, east, north = self.shape.bounds
        step = max(np.sqrt(self.shape.area / _SAMPLE_POINTS), np.sqrt((east - west) * (north - south)) / 1000)
        x, y = np.meshgrid(np.arange(west + step / 2, east, step), np.arange(south + step / 2, north, step))
        inside = shapely.contains_xy(self.shape, x, y)
        return floats([*zip(x[inside], y[inside], strict=True), *self.shape.representative_point().coords])

    def redrawn(self, latitudes: Floats, longitudes: Floats, reported: NDArray[np.bool_]) -> Floats:
        """Return the weights among the gauges that reported, for each row of `reported`.

        They come from a sample of points, and are good to about 0.003, which serves to search a long record.
        """
        offsets = self._sample[:, None] - self.plane.points(latitudes, longitudes)
        orders = np.argsort((offsets**2).sum(axis=-1), axis=1)
        weights = np.zeros(reported.shape)
        for row, has in zip(weights, reported, strict=True):
            nearest = orders[:, 0].copy()
            lacking = np.flatnonzero(~has[nearest])
            nearest[lacking] = orders[lacking, has[orders[lacking]].argmax(axis=1)]
            row[:] = np.bincount(nearest, minlength=has.size) / nearest.size * has
        return weights


@memoised
def _of_corners(corners: Floats) -> Catchment:
    return Catchment(*corners.reshape(2, -1))


def outlined(latitudes: Floats, longitudes: Floats) -> Catchment:
    """Return the catchment that has these corners. It is remembered, since a sheet gives one outline to many cells."""
    return _of_corners(np.append(latitudes, longitudes))
