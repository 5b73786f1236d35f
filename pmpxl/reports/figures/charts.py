"""A study's figures, at print quality."""

import re
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from pmpxl.reports.figures.lettering import Size, fitted, literal, png, wrapped
from pmpxl.reports.study import Study
from pmpxl.studies.kit.charts import Axis, Figure, Series
from pmpxl.studies.kit.styles import GREY, RULE

SIZE_CM = 16.0, 7.8
_MOST_NAMED = 12
_CURVE_NAMES = {"plot_chart_day_wmo": "24 h", "plot_chart_hour_wmo": "1 h"}
_BANDS = "#7FB2DC40", "#1F3A5F38"  # with their opacities. A second band lies within the first
_LOOKS: dict[str, dict[str, Any]] = {
    "points": {"marker": "o", "markersize": 3, "linestyle": "", "zorder": 5},
    "marks": {"marker": "D", "markersize": 6, "linestyle": "", "zorder": 4},
    "line": {"linewidth": 1.6},
    "dashes": {"linewidth": 1, "linestyle": "--"},
}


def _points(study: Study, figure: Figure, series: Series) -> list[tuple[float, float]]:
    """Read the points of a series, without those that the workbook parks off the chart or on its axis."""
    pairs = zip(study.column(series.x), study.column(series.y), strict=True)
    known = [(x, y) for x, y in pairs if isinstance(x, float) and isinstance(y, float)]
    return [
        (x, y)
        for x, y in known
        if (figure.x.low is None or x >= figure.x.low)
        and (figure.y.low is None or y > figure.y.low or (y == 0 and series.look == "line"))
    ]


def has_points(study: Study, figure: Figure) -> bool:
    return any(y for series in figure.series for _, y in _points(study, figure, series))


def _title(study: Study, axis: Axis) -> str:
    if axis.title.startswith("Year, or"):
        years = [cell for cell in study.column("plot_time_x") if isinstance(cell, float)]
        return "Year" if min(years, default=1) > 1 else "Position in the record"
    title = f"{axis.title} ({axis.unit.format(study.unit)})" if axis.unit else axis.title
    return title.replace("km2", "km²")


def _label(study: Study, series: Series) -> str:
    label = study.text(series.label) if series.label.startswith("plot_") else series.label
    return re.sub(rf" \({study.unit}(/h)?\)$", "", label).strip()


def _set_axis(axes: Axes, name: str, axis: Axis, title: str) -> None:
    axes.set(**{f"{name}scale": "log" if axis.log else "linear", f"{name}label": literal(title)})
    axes.set(**{f"{name}lim": (axis.low, axis.high)})
    ticks = getattr(axes, f"{name}axis")
    ticks.label.set_fontsize(9)
    if axis.log:
        ticks.set_major_locator(LogLocator(subs=(1, 2, 5) if name == "y" else (1,)))
        ticks.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        ticks.set_minor_formatter(NullFormatter())
    elif axis.number_format == "0":
        ticks.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def _edges(study: Study, figure: Figure) -> dict[int, Series]:
    """Find the bands: map the place of each band's first edge to the series of its second.

    The second edge is the one unlabelled dashed series that follows the first.

    Two that end at different places enclose nothing, and stay as lines.
    """
    looks = "".join("s" if each.look != "dashes" else "L" if each.label else "u" for each in figure.series)
    ends = [
        [x for x, _ in points[:1] + points[-1:]] for points in (_points(study, figure, each) for each in figure.series)
    ]
    starts = (band.start() for band in re.finditer("Lu(?!u)", looks))
    return {at: figure.series[at + 1] for at in starts if ends[at] and ends[at] == ends[at + 1]}


def _plot(axes: Axes, study: Study, figure: Figure) -> None:
    edges = _edges(study, figure)
    for place, series in enumerate(figure.series):
        if series in edges.values() or not (points := _points(study, figure, series)):
            continue
        look: dict[str, Any] = {"color": series.shade, "label": literal(fitted(_label(study, series), 48)) or None}
        if place in edges:
            other = _points(study, figure, edges[place])
            outline, shade = zip(*points, *other[::-1], strict=True), _BANDS[[*edges].index(place) % len(_BANDS)]
            axes.fill(*outline, facecolor=shade, linewidth=0, label=look["label"], zorder=1.6)
            for edge in (points, other):
                axes.plot(*zip(*edge, strict=True), color=shade[:7], linewidth=0.4)
            continue
        look |= _LOOKS[series.look] | ({"markersize": 5} if series.look == "points" and len(set(points)) < 15 else {})
        axes.plot(*zip(*points, strict=True), **look)
        if series.y in _CURVE_NAMES:
            axes.annotate(
                _CURVE_NAMES[series.y], points[-1], (4, 0), textcoords="offset points", va="center", fontsize=8
            )
        if series.y == "plot_hyetograph_y":
            axes.fill_between(
                [x for x, _ in points], [y for _, y in points], color=series.shade, alpha=0.25, linewidth=0
            )


def _name_storms(axes: Axes, study: Study) -> None:
    names = {row: str(name) for row, name in enumerate(study.column("out_storms"), start=1) if name}
    if len(names) <= _MOST_NAMED:
        width = min(24, 92 // len(names))
        axes.set_xticks([*names], [literal(wrapped(name, width, 3)) for name in names.values()], fontsize=7)
        axes.set(xlabel="Storm", xlim=(min(names) - 0.5, max(names) + 0.5))


def described(study: Study, figure: Figure) -> str:
    """Describe the chart for a reader who cannot see it."""
    drawn = {series: points for series in figure.series if (points := _points(study, figure, series))}
    chart = f"A chart of {_title(study, figure.y)} against {_title(study, figure.x)}."
    ranges = [
        f"{label}, from {min(y for _, y in points):,.4g} to {max(y for _, y in points):,.4g}"
        for series, points in drawn.items()
        if (label := _label(study, series)) and series.look != "dashes"
    ]
    shows = f" It shows: {'; '.join(ranges)}." if ranges else ""
    return f"{figure.caption}. {chart}{shows}"


def draw(study: Study, figure: Figure, size_cm: Size = SIZE_CM) -> bytes:
    canvas = Canvas(figsize=(size_cm[0] / 2.54, size_cm[1] / 2.54), layout="constrained")
    axes = canvas.add_subplot()
    _plot(axes, study, figure)
    _set_axis(axes, "x", figure.x, _title(study, figure.x))
    _set_axis(axes, "y", figure.y, _title(study, figure.y))
    axes.grid(color=RULE, linewidth=0.6)
    axes.tick_params(which="both", labelsize=8, color=GREY)
    axes.spines[["top", "right"]].set_visible(False)
    if figure.series[0].x == "plot_storm_x":
        _name_storms(axes, study)
    if len(labels := axes.get_legend_handles_labels()[1]) > 1:
        columns = 3 if sum(map(len, labels)) > 75 else 4 if len(labels) > 6 else 6
        canvas.legend(loc="outside lower center", ncols=columns, fontsize=7.5, frameon=False)
    return png(canvas, study.undrawn)
