"""Isohyets of the values at some stations: their geometry on an equal-area plane, and as GeoJSON."""

import json
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
import shapely
from matplotlib.ticker import MaxNLocator

from pmpxl.core.regions.interpolation import Surface
from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.reports.figures import map_parts
from pmpxl.reports.figures.mapped import Mapped
from pmpxl.studies.templates import depth_text

_CELLS = 300


class Isohyets:
    def __init__(self, mapped: Mapped, basin: Any = None) -> None:
        self.title, self.unit, self.stations, unplaced = mapped
        self.surface = Surface(*np.array([station[1:] for station in self.stations]).T)
        self.errors = self.surface.left_out_summary()
        self.basin = (
            shapely.transform(basin, lambda at: self.surface.plane.points(at[:, 1], at[:, 0])) if basin else None
        )
        if self.basin and not self.basin.intersects(self.covered):
            raise PmpxlError(
                "The basin lies outside the network. Check that it is in longitude and latitude, in that order."
            )
        self.notes = [self.error_text, *self._basin_notes()]
        self.notes += [f"Not drawn, having no position: {listed(unplaced)}."] if unplaced else []

    def _depth(self, depth: float) -> str:
        return depth_text(depth, self.unit) if self.unit else f"{depth:.2f}"

    @property
    def error_text(self) -> str:
        own, plain = self.errors["RMSE"], self.errors["RMSE of the plain mean"]
        verdict = "; so the pattern has no skill" if own >= plain else ""
        return (
            f"Leave-one-out error (RMSE): {self._depth(own)}, against {self._depth(plain)} for the plain mean{verdict}."
        )

    def _basin_notes(self) -> Iterator[str]:
        if self.basin:
            inside = self.basin.intersection(self.covered)
            west, south, east, north = inside.bounds
            x, y = np.meshgrid(np.linspace(west, east, 200), np.linspace(south, north, 200))
            mean = self.surface.at(np.stack([x, y], axis=-1)[shapely.contains_xy(inside, x, y)]).mean()
            share = inside.area / self.basin.area
            part = "" if share > 0.995 else f" over the {share:.0%} of it that the network covers"
            what, caution = ("depths", ", with no areal factor") if self.unit else ("values", "")
            size = f"Basin: {self.basin.area:,.0f} km2."
            yield f"{size} The mean of its point {what} is {self._depth(mean)}{part}{caution}."

    @cached_property
    def covered(self) -> Any:
        """Build the shape of the area that the stations cover, which is the same area as `Surface.covers`."""
        points = shapely.points(self.surface.stations)
        near, within_reach = (
            shapely.union_all(shapely.buffer(points, km)) for km in (self.surface.margin_km, self.surface.reach_km)
        )
        return near.union(within_reach.intersection(shapely.multipoints(points).convex_hull))

    @cached_property
    def levels(self) -> list[float]:
        values = self.surface.values
        ticks = MaxNLocator(9, steps=[1, 2, 2.5, 5, 10]).tick_values(
            values.min() * (1 - 1e-6), values.max() * (1 + 1e-6)
        )
        return [float(f"{tick:.10g}") for tick in ticks]

    @cached_property
    def _contours(self) -> Any:
        points = self.surface.grid(_CELLS)
        return contourpy.contour_generator(
            points[..., 0], points[..., 1], self.surface.at(points), line_type="Separate", fill_type="OuterOffset"
        )

    def lines(self) -> Iterator[tuple[float, Any]]:
        for level in self.levels:
            line = shapely.MultiLineString(self._contours.lines(level)).intersection(self.covered)
            if line.length:
                yield level, shapely.line_merge(line)

    def bands(self) -> Iterator[tuple[float, float, Any]]:
        for low, high in pairwise(self.levels):
            rings = [
                np.split(points, offsets[1:-1])
                for points, offsets in zip(*self._contours.filled(low, high), strict=True)
            ]
            whole = shapely.union_all([shapely.Polygon(each[0], each[1:]).buffer(0) for each in rings])
            if parts := [
                shapely.geometry.polygon.orient(part)
                for part in shapely.get_parts(whole.intersection(self.covered))
                if part.area
            ]:
                yield low, high, shapely.MultiPolygon(parts)

    def geojson(self) -> bytes:
        def feature(kind: str, shape: Any, **properties: object) -> dict[str, object]:
            return map_parts.feature(self.surface.plane, kind, shape, **properties, unit=self.unit)

        features = [
            feature("band", band, low=low, high=high, area_km2=round(band.area, 2)) for low, high, band in self.bands()
        ]
        features += [feature("isohyet", line, depth=level) for level, line in self.lines()]
        for (name, *_, depth), point in zip(self.stations, self.surface.stations, strict=True):
            features.append(feature("station", shapely.Point(point), name=name, depth=depth))
        if self.basin:
            features.append(feature("basin", self.basin, area_km2=round(self.basin.area, 2)))
        collection = {
            "type": "FeatureCollection",
            "name": self.title,
            "leave_one_out": self.errors,
            "features": features,
        }
        return json.dumps(collection).encode("ascii")
