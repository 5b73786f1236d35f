"""The isohyets as a picture."""

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap

from pmpxl.reports.figures import map_parts
from pmpxl.reports.figures.isohyets import Isohyets
from pmpxl.reports.figures.lettering import Size, literal, png, wrapped
from pmpxl.studies.kit.styles import NAVY

_MOST_NAMED = 15


def described(found: Isohyets) -> str:
    """Describe the map for a reader who cannot see it."""
    values = found.surface.values
    return (
        f"A map of isohyets, with a scale and a north arrow. {found.title}, at {values.size} stations, runs from "
        f"{values.min():,.4g} to {values.max():,.4g}."
    )


def draw(found: Isohyets, undrawn: list[str], size_cm: Size | None = None) -> bytes:
    canvas, axes = map_parts.blank(size_cm)
    shades = ListedColormap(colormaps["YlGnBu"](np.linspace(0.05, 0.75, len(found.levels) - 1)))
    colours = ScalarMappable(BoundaryNorm(found.levels, shades.N), shades)
    for low, _, band in found.bands():
        axes.add_patch(map_parts.patch(band, facecolor=shades(found.levels.index(low)), linewidth=0))
    taken = [(x, y) for x, y in found.surface.stations]
    labelled: list[tuple[float, float]] = []
    for level, line in found.lines():
        parts = sorted(shapely.get_parts(line), key=lambda part: part.length)
        for part in parts:
            axes.plot(*np.asarray(part.coords).T, color=NAVY, linewidth=0.45)
        if parts[-1].length > 8 * found.surface.margin_km:
            places = parts[-1].interpolate(np.linspace(0.1, 0.9, 17), normalized=True)
            at = places[shapely.distance(places, shapely.MultiPoint(taken)).argmax()]  # clear of stations and labels
            if shapely.MultiPoint(labelled).dwithin(at, 0.07 * np.ptp(found.surface.stations, axis=0).max()):
                continue
            taken.append((at.x, at.y))
            labelled.append((at.x, at.y))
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
    if found.basin:
        look = {"edgecolor": map_parts.BASIN, "linewidth": 1.5, "label": "Catchment", "zorder": 3}
        axes.add_patch(map_parts.patch(found.basin, fill=False, **look))
    map_parts.frame(axes, found.surface.plane, [found.covered, found.basin])
    if len(found.stations) <= _MOST_NAMED:
        map_parts.name_places(axes, [name for name, *_ in found.stations], found.surface.stations)
    map_parts.legend(axes)
    bar = canvas.colorbar(colours, ax=axes, shrink=0.75, ticks=found.levels)
    bar.set_label(literal(wrapped(found.title, 48, 2)), fontsize=9)
    bar.ax.tick_params(labelsize=8)
    if not size_cm:
        return map_parts.entitled(canvas, axes, found.title, found.notes, undrawn)
    return png(canvas, undrawn)
