"""A study's figures, at print quality."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from pmpxl.reports.study import Study
from pmpxl.studies.kit.charts import Axis, Figure, Series
from pmpxl.studies.kit.styles import GREY, RULE

SIZE_CM = 16.0, 9.5
_LOOKS: dict[str, dict[str, Any]] = {
    "points": {"marker": "o", "markersize": 3, "linestyle": "", "zorder": 5},
    "marks": {"marker": "D", "markersize": 6, "linestyle": "", "zorder": 4},
    "line": {"linewidth": 1.6},
    "dashes": {"linewidth": 1, "linestyle": "--"},
}


def literal(text: str) -> str:
    """Matplotlib takes what lies between dollar signs for mathematics."""
    return text.replace("$", r"\$")


def png(canvas: Canvas) -> bytes:
    buffer = io.BytesIO()
    canvas.savefig(buffer, format="png", dpi=250, metadata={"Software": None})
    return buffer.getvalue()


def _points(study: Study, figure: Figure, series: Series) -> list[tuple[float, float]]:
    """Without those that the workbook parks off the chart, or on its axis."""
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


def _set_axis(axes: Axes, name: str, axis: Axis, unit: str) -> None:
    title = f"{axis.title} ({axis.unit.format(unit)})" if axis.unit else axis.title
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


def draw(study: Study, figure: Figure) -> bytes:
    canvas = Canvas(figsize=(SIZE_CM[0] / 2.54, SIZE_CM[1] / 2.54), layout="constrained")
    axes = canvas.add_subplot()
    for series in figure.series:
        label = study.text(series.label) if series.label.startswith("plot_") else series.label
        if points := _points(study, figure, series):
            legend = literal(label.removesuffix(f" ({study.unit})")).strip() or None
            axes.plot(*zip(*points, strict=True), color=series.shade, label=legend, **_LOOKS[series.look])
    _set_axis(axes, "x", figure.x, study.unit)
    _set_axis(axes, "y", figure.y, study.unit)
    axes.grid(color=RULE, linewidth=0.6)
    axes.tick_params(which="both", labelsize=8, color=GREY)
    axes.spines[["top", "right"]].set_visible(False)
    if len(labels := axes.get_legend_handles_labels()[1]) > 1:
        canvas.legend(
            loc="outside lower center",
            ncols=3 if sum(map(len, labels)) > 62 else 6,
            fontsize=8,
            frameon=False,
        )
    return png(canvas)
