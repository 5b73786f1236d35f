"""What every map has: a frame with a graticule, a scale and a north arrow, and named places."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from shapely.geometry.polygon import orient

from pmpxl.core.numerics import Floats
from pmpxl.core.regions.interpolation import Plane
from pmpxl.reports.figures.lettering import Size, columns, fitted, literal, png, wrapped
from pmpxl.studies.kit.styles import GREY, NAVY, RULE

SIZE_CM = 16.0, 11.0
_TITLED_CM = 16.0, 16.0
BASIN = "#B8403A"
_NAME_SIZE, _LONGEST_NAME = 7, 26
_SIDES = [(1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]


def blank(size_cm: Size | None) -> tuple[Canvas, Axes]:
    """Start an empty map. A map with no size is one that stands alone, with a title and notes."""
    width, height = size_cm or _TITLED_CM
    canvas = Canvas(figsize=(width / 2.54, height / 2.54), layout="compressed")
    return canvas, canvas.add_subplot(aspect="equal")


def patch(shape: Any, **look: Any) -> PathPatch:
    rings = shapely.get_rings([orient(part) for part in shapely.get_parts(shape) if part.area])  # so holes stay empty
    return PathPatch(Path.make_compound_path(*(Path(np.asarray(ring.coords), closed=True) for ring in rings)), **look)


def feature(plane: Plane, kind: str, shape: Any, **properties: object) -> dict[str, object]:
    """Make a GeoJSON feature, in degrees, from a shape on the plane."""
    in_degrees = shapely.transform(shape, lambda points: plane.degrees(points).round(6))
    return {"type": "Feature", "properties": {"kind": kind, **properties}, "geometry": in_degrees.__geo_interface__}


def _graticule(axes: Axes, plane: Plane) -> None:
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    corners = plane.degrees(np.array([(x, y) for x in (west, (west + east) / 2, east) for y in (south, north)]))
    middle = corners[2, 0]
    corners[:, 0] = (corners[:, 0] - middle + 180) % 360 + middle - 180  # across the 180th meridian
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    for side, (low, high), across in (
        (0, (left, right), np.linspace(bottom, top)),
        (1, (bottom, top), np.linspace(left, right)),
    ):
        places, labels = [], []
        for degrees in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high):
            along = np.full(across.size, degrees)
            line = plane.points(along, across) if side else plane.points(across, along)
            axes.plot(*line.T, color=RULE, linewidth=0.5, zorder=0, scalex=False, scaley=False)
            place = float(np.interp(west if side else south, line[:, 1 - side], line[:, side]))
            if (south < place < north) if side else (west < place < east):
                degrees = (degrees + 180) % 360 - 180
                places.append(place)
                labels.append(f"{abs(degrees):g}°{('EW', 'NS')[side][int(degrees < 0)]}")
        (axes.set_yticks if side else axes.set_xticks)(places, labels, fontsize=8)


def _scale_bar(axes: Axes) -> None:
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    length = float(np.diff(MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(0, east - west))[0])
    x, y = west + 0.04 * (east - west), south + 0.025 * (north - south)
    axes.plot([x, x + length], [y, y], color="black", linewidth=2, solid_capstyle="butt")
    axes.annotate(f"{length:g} km", (x + length / 2, y), (0, 3), textcoords="offset points", ha="center", fontsize=8)


def _north_arrow(axes: Axes, plane: Plane) -> None:
    """Draw the north arrow along the meridian where it stands."""
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    tip = np.array([west + 0.07 * (east - west), north - 0.035 * (north - south)])
    longitude, latitude = plane.degrees(tip)
    southward = plane.points(np.array(latitude - 0.01), np.array(longitude)) - tip
    arrow = {"arrowstyle": "-|>", "color": "black", "shrinkA": 1, "shrinkB": 0}
    tail = 30 * southward / np.linalg.norm(southward)
    axes.annotate(
        "N", tuple(tip), tuple(tail), textcoords="offset points", arrowprops=arrow, ha="center", va="center", fontsize=9
    )


def frame(axes: Axes, plane: Plane, shapes: Sequence[Any]) -> None:
    """Frame the shapes with a margin, and add the graticule, the scale and the north arrow.

    The frame is never so narrow that its arrow or scale would cover the shapes.
    """
    west, south, east, north = shapely.total_bounds(shapes)
    height = 1.2 * max(north - south, (east - west) / 1.5)
    width = max(1.2 * (east - west), height)
    x, y = (west + east) / 2, (south + north) / 2
    axes.set(xlim=(x - width / 2, x + width / 2), ylim=(y - height / 2, y + height / 2))
    _graticule(axes, plane)
    _scale_bar(axes)
    _north_arrow(axes, plane)


def name_places(axes: Axes, names: Sequence[str], points: Floats) -> None:
    """Label each place on the side where its name covers least of the others, and stays within the frame."""
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    em = _NAME_SIZE * max((east - west) / 340, (north - south) / 280)  # the frame has about so many points
    taken, within = (
        [shapely.box(*point - em / 2, *point + em / 2) for point in points],
        shapely.box(west, south, east, north),
    )
    for name, point in zip(names, points, strict=True):
        text = fitted(name, _LONGEST_NAME)
        half = em * np.array([0.32 * columns(text), 0.6])
        middles = [point + np.multiply(side, half + em / 2) for side in _SIDES]
        boxes = [shapely.box(*middle - half, *middle + half) for middle in middles]
        costs = [
            shapely.area(shapely.intersection(box, taken)).sum() + 3 * box.difference(within).area for box in boxes
        ]
        best = int(np.argmin(np.round(np.array(costs) / em**2, 2)))
        taken.append(boxes[best])
        across, up = _SIDES[best]
        axes.annotate(
            literal(text),
            tuple(point),
            (3 * across, (2 if across else 4) * up),
            textcoords="offset points",
            ha=("center", "left", "right")[across],
            va=("center", "bottom", "top")[up],
            fontsize=_NAME_SIZE,
            path_effects=[withStroke(linewidth=1.6, foreground="white")],
            in_layout=False,
            zorder=6,
        )


def entitled(canvas: Canvas, axes: Axes, title: str, notes: Sequence[str], undrawn: list[str]) -> bytes:
    """Render a map that stands alone, with its title, cropped to what is drawn. The notes go under its legend."""
    axes.set_title(literal(wrapped(title, 56, 3)), color=NAVY, fontsize=11)
    text = literal("\n".join(wrapped(note, 100, 4) for note in notes))
    axes.set_xlabel(text, fontsize=7, color=GREY, labelpad=26)
    return png(canvas, undrawn, is_cropped=True)


def legend(axes: Axes) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=2.4, ncols=4, fontsize=7.5, frameon=False)
