"""A catchment study's map: its outline, its gauges and their Thiessen cells."""

import json
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib import colormaps

from pmpxl.core.numerics import floats
from pmpxl.core.regions.catchment import outlined
from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.reports.figures import map_parts
from pmpxl.reports.figures.lettering import Size, png
from pmpxl.reports.study import Study
from pmpxl.studies.kit.styles import GREY, NAVY

_MOST_NAMED = 25


class Gauge(NamedTuple):
    name: str
    latitude: float
    longitude: float
    weight: float


class CatchmentMap:
    """The map of a catchment study, which can be drawn or written as GeoJSON.

    Its shapes are on the catchment's equal-area plane, in km. There is a cell for each gauge in use.
    """

    def __init__(self, study: Study) -> None:
        corners = [
            floats([cell if isinstance(cell, float) else np.nan for cell in study.column(f"in_outline_{name}")])
            for name in ("latitudes", "longitudes")
        ]
        if np.isnan(corners).all():
            raise PmpxlError(
                f"{study.book.label} has no outline to map. Paste its corners into the Outline sheet, or make the "
                "study again with --basin."
            )
        self.catchment, self.gauges, unplaced = outlined(*corners), list[Gauge](), []
        names = "out_gauges", "calc_latitudes", "calc_longitudes", "out_gauge_weights"
        for name, latitude, longitude, weight in zip(*map(study.column, names), strict=True):
            if isinstance(latitude, float) and isinstance(longitude, float):
                self.gauges.append(Gauge(str(name), latitude, longitude, weight if isinstance(weight, float) else 0))
            elif isinstance(weight, float) and weight:
                unplaced.append(str(name))
        if not self.gauges:
            raise PmpxlError(f"{study.book.label} has no gauge with a position. Enter them on its Catchment sheet.")
        places = floats([gauge[1:3] for gauge in self.gauges]).T
        self.points, self.cells = self.catchment.plane.points(*places), self.catchment.cells(*places)
        self.title = f"{study.text('place') or 'The catchment'}: its gauges, their Thiessen cells and their weights"
        self.notes = [f"The outline encloses {self.catchment.area_km2:,.1f} km²."]
        if any(isinstance(cell, float) for cell in study.column("calc_own_weights")):
            self.notes.append("The user set some weights, so the cells do not show them.")
        self.notes += [f"Not drawn, having no position: {listed(unplaced)}."] if unplaced else []

    @property
    def description(self) -> str:
        """Describe the map for a reader who cannot see it."""
        heaviest = max(self.gauges, key=lambda gauge: gauge.weight)
        return (
            f"A map of the catchment, with a scale and a north arrow. Thiessen cells divide it among "
            f"{sum(cell.area > 0 for cell in self.cells)} gauges. {heaviest.name} has the greatest weight, "
            f"{heaviest.weight:.0%}."
        )

    def cell_km2(self, latitude: float, longitude: float) -> float:
        """Measure the cell of the gauge at that position. Gauges at one place each have an equal part of it."""
        points, point = self.points.round(6), self.catchment.plane.points(floats([latitude]), floats([longitude]))
        sharing = np.flatnonzero((points == point.round(6)).all(axis=1))
        return float(self.cells[sharing[0]].area / sharing.size / self.catchment.shape.area * self.catchment.area_km2)

    def draw(self, undrawn: list[str], size_cm: Size | None = None) -> bytes:
        canvas, axes = map_parts.blank(size_cm)
        heaviest, label = max(gauge.weight for gauge in self.gauges) or 1, "Thiessen cells"
        for gauge, point, cell in zip(self.gauges, self.points, self.cells, strict=True):
            if not cell.area:
                continue
            shade = colormaps["Blues"](0.05 + 0.4 * gauge.weight / heaviest)
            axes.add_patch(map_parts.patch(cell, facecolor=shade, edgecolor=NAVY, linewidth=0.4, label=label))
            label = ""
            if not shapely.contains_xy(cell, *point):  # a line leads to its cell
                axes.plot(
                    *zip(point, cell.representative_point().coords[0], strict=True), ":", color=GREY, linewidth=0.8
                )
        look: dict[str, Any] = {"fill": False, "edgecolor": map_parts.BASIN, "linewidth": 1.4, "zorder": 3}
        axes.add_patch(map_parts.patch(self.catchment.shape, label="Catchment", **look))
        has_weight = np.array([gauge.weight > 0 for gauge in self.gauges])
        axes.plot(*self.points[has_weight].T, "o", color="black", markersize=4, label="Gauges with a weight", zorder=5)
        map_parts.frame(axes, self.catchment.plane, [self.catchment.shape, *shapely.points(self.points[has_weight])])
        (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
        in_view = shapely.contains_xy(shapely.box(west, south, east, north), *self.points.T)
        if (others := self.points[in_view & ~has_weight]).size:
            axes.plot(*others.T, "o", color=GREY, markerfacecolor="white", markersize=4, label="Other gauges nearby")
        if has_weight.sum() <= _MOST_NAMED:
            names = [
                f"{each.name} {each.weight:.{int(each.weight < 0.01)}%}" for each in self.gauges if each.weight > 0
            ]
            map_parts.name_places(axes, names, self.points[has_weight])
        map_parts.legend(axes)
        if not size_cm:
            return map_parts.entitled(canvas, axes, self.title, self.notes, undrawn)
        return png(canvas, undrawn)

    def geojson(self) -> bytes:
        plane, whole = self.catchment.plane, self.catchment.shape
        to_km2 = self.catchment.area_km2 / whole.area
        features = [map_parts.feature(plane, "basin", whole, area_km2=round(self.catchment.area_km2, 2))]
        for (name, *_, weight), point, cell in zip(self.gauges, self.points, self.cells, strict=True):
            features.append(map_parts.feature(plane, "station", shapely.Point(point), name=name, weight=weight))
            if cell.area:
                area = round(cell.area * to_km2, 2)
                features.append(map_parts.feature(plane, "cell", cell, name=name, weight=weight, area_km2=area))
        return json.dumps({"type": "FeatureCollection", "name": self.title, "features": features}).encode("ascii")
