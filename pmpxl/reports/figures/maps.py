"""The isohyets as a picture."""

import textwrap
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from pmpxl.reports.figures.charts import literal, png
from pmpxl.reports.figures.isohyets import Isohyets
from pmpxl.studies.kit.styles import GREY, NAVY, RULE

SIZE_CM = 16.0, 16.0
_MOST_NAMED = 15


def _patch(shape: Any, **look: Any) -> PathPatch:
    rings = shapely.get_rings([part for part in shapely.get_parts(shape) if part.area])
    return PathPatch(Path.make_compound_path(*(Path(np.asarray(ring.coords), closed=True) for ring in rings)), **look)


def _graticule(axes: Axes, found: Isohyets) -> None:
    plane, (west, east), (south, north) = found.surface.plane, axes.get_xlim(), axes.get_ylim()
    corners = plane.degrees(np.array([(x, y) for x in (west, (west + east) / 2, east) for y in (south, north)]))
    middle = corners[2, 0]
    corners[:, 0] = (corners[:, 0] - middle + 180) % 360 + middle - 180  # across the 180th meridian
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    for side, (low, high), across in (
        (0, (left, right), np.linspace(bottom, top)),
        (1, (bottom, top), np.linspace(left, right)),
    ):
        places, labels = [], []
        for degrees in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high):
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
    length = float(np.diff(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, east - west))[0])
    x, y = west + 0.04 * (east - west), south + 0.025 * (north - south)
    axes.plot([x, x + length], [y, y], color="black", linewidth=2, solid_capstyle="butt")
    axes.annotate(f"{length:g} km", (x + length / 2, y), (0, 3), textcoords="offset points", ha="center", fontsize=8)


def draw(found: Isohyets, *, titled: bool = True) -> bytes:
    canvas = Canvas(figsize=(SIZE_CM[0] / 2.54, SIZE_CM[1] / 2.54), layout="compressed")
    axes = canvas.add_subplot(aspect="equal")
    shades = ListedColormap(colormaps["YlGnBu"](np.linspace(0.05, 0.75, len(found.levels) - 1)))
    colours = ScalarMappable(BoundaryNorm(found.levels, shades.N), shades)
    for low, _, band in found.bands():
        axes.add_patch(_patch(band, facecolor=shades(found.levels.index(low)), linewidth=0))
    taken = [(x, y) for x, y in found.surface.stations]
    for level, line in found.lines():
        parts = sorted(shapely.get_parts(line), key=lambda part: part.length)
        for part in parts:
            axes.plot(*np.asarray(part.coords).T, color=NAVY, linewidth=0.45)
        if parts[-1].length > 8 * found.surface.margin_km:
            places = parts[-1].interpolate(np.linspace(0.1, 0.9, 17), normalized=True)
            at = places[shapely.distance(places, shapely.MultiPoint(taken)).argmax()]  # clear of stations and labels
            taken.append((at.x, at.y))
            axes.text(
                at.x,
                at.y,
                f"{level:g}",
                fontsize=6.5,
                color=NAVY,
                ha="center",
                va="center",
                bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.8},
            )
    axes.plot(
        *found.surface.stations.T,
        "o",
        color="black",
        markersize=2.5 if len(found.stations) < 500 else 0.7,
        label="Stations",
    )
    for (name, *_), (x, y) in (
        zip(found.stations, found.surface.stations, strict=True) if len(found.stations) <= _MOST_NAMED else ()
    ):
        axes.annotate(literal(name), (x, y), (3, 3), textcoords="offset points", fontsize=7)
    if found.basin:
        axes.add_patch(_patch(found.basin, fill=False, edgecolor="#B8403A", linewidth=1.5, label="Basin", zorder=3))
    west, south, east, north = shapely.total_bounds([found.covered, found.basin])
    edge = 0.07 * max(east - west, north - south)
    axes.set(xlim=(west - edge, east + edge), ylim=(south - edge, north + edge))
    _graticule(axes, found)
    _scale_bar(axes)
    axes.legend(loc="upper right", fontsize=8, frameon=False)
    bar = canvas.colorbar(colours, ax=axes, shrink=0.6, ticks=found.levels)
    bar.set_label(literal(found.title), fontsize=9)
    bar.ax.tick_params(labelsize=8)
    if titled:
        axes.set_title(literal(found.title), color=NAVY, fontsize=12)
        notes = "\n".join(line for note in found.notes for line in textwrap.wrap(note, 110))
        canvas.supxlabel(literal(notes), fontsize=7, color=GREY)
    return png(canvas)
