"""Figures, declared once over named cells. A workbook draws them as native charts, and a report from the values.

An axis of depths takes its title from a cell. LibreOffice shows that title as it was last saved, so the unit is in a
series' label too.
Spare rows of a series repeat another point, since "" would be drawn as zero and #N/A is an error value.
"""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.styles import GREY, NAVY, RULE, SERIES_COLOURS
from pmpxl.xlsx.addresses import Area

OFF_THE_CHART = 0.5  # left of a logarithmic axis that starts at 1, for points that have no value
BELOW_THE_CHART = -1  # the same, under an axis that starts at 0
_FONT = {"name": "Calibri", "size": 9, "color": GREY}
# A chart keeps no copy of its cells, which would go stale on recalculation.
_NO_STORED_VALUES: dict[str, list[float]] = {"name_data": [], "categories_data": [], "values_data": []}


class Axis(NamedTuple):
    """An axis of a figure. `unit` is added to the title, with the workbook's unit of depth for {}."""

    title: str
    low: float | None = None
    high: float | None = None
    log: bool = False
    number_format: str = "General"
    unit: str = ""


class Series(NamedTuple):
    """A set of points on a figure, read from the named cells `x` and `y`.

    `label` is text, a name that starts with plot_, or empty for none in the legend. `look` is "points", "marks" (large
    points), "line" or "dashes". Without a `colour` it is navy. A figure is drawn without an `optional` series, for a
    study whose format lacks it, and with `earlier_x` where it lacks `x`.
    """

    label: str
    x: str
    y: str
    look: str = "points"
    colour: int | None = None
    optional: bool = False
    earlier_x: str = ""

    @property
    def shade(self) -> str:
        return NAVY if self.colour is None else SERIES_COLOURS[self.colour % len(SERIES_COLOURS)]


class Figure(NamedTuple):
    caption: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]


RETURN_PERIOD = Axis("Return period (years)", 1, log=True, number_format="#,##0")
DEPTH = Axis("Rainfall depth", 0, unit="{}")


def band(label: str, lower: str, upper: str, colour: int) -> tuple[Series, Series]:
    """Return the two dashed lines of a pair of confidence limits, with one entry in the legend."""
    return (
        Series(label, f"plot_{lower}_x", f"plot_{lower}_y", "dashes", colour, optional=True),
        Series("", f"plot_{upper}_x", f"plot_{upper}_y", "dashes", colour, optional=True),
    )


def drawable(figures: Mapping[str, Figure], names: Collection[str]) -> dict[str, Figure]:
    """Return the figures that a workbook with these names can draw, with the series that it has."""
    found = {}
    for name, figure in figures.items():
        series = [
            each if each.x in names else each._replace(x=each.earlier_x)
            for each in figure.series
            if each.x in names or not each.optional
        ]
        if all(each.x in names and each.y in names for each in series):
            found[name] = figure._replace(series=tuple(series))
    return found


def curve_columns(
    key: str, x: str, y: str, parked: tuple[float, float], name: str = "plot_{key}_{axis}"
) -> list[Column]:
    """Return the x and y columns of a curve that stays at its last point once the column `key` has no more values.

    With no value at all, it is `parked` off the chart.
    """
    row = f"MIN(@#,COUNT(@@{key}))"
    return [
        Column(axis, F(f"IF({row}=0,{spare},INDEX({cells},{row}))"), name=name.format(key=key, axis=axis))
        for axis, cells, spare in zip("xy", (x, y), parked, strict=True)
    ]


def _axis(axis: Axis) -> dict[str, object]:
    return {
        "name": axis.title,
        "data": [],  # no stored copy of a title that comes from a cell
        "name_font": {**_FONT, "bold": False, "color": NAVY},
        "num_font": _FONT,
        "num_format": axis.number_format,
        "line": {"color": GREY},
        "label_position": "low",
        "crossing": "min",
        "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
        "min": axis.low,
        "max": axis.high,
        "log_base": 10 if axis.log else None,
    }


def _look(series: Series) -> dict[str, object]:
    colour = {"color": series.shade}
    if series.look in ("points", "marks"):
        shape, size = ("circle", 4) if series.look == "points" else ("diamond", 8)
        return {"marker": {"type": shape, "size": size, "fill": colour, "border": colour}, "line": {"none": True}}
    stroke = {"width": 1.75} if series.look == "line" else {"width": 1.0, "dash_type": "dash"}
    return {"marker": {"type": "none"}, "line": {**colour, **stroke}}


def native(figure: Figure, writer: Any, names: Mapping[str, Area]) -> Any:
    chart = writer.add_chart({"type": "scatter"})
    chart.set_title({"none": True})
    chart.set_x_axis(_axis(figure.x))
    chart.set_y_axis(_axis(figure.y))
    unlisted = [index for index, series in enumerate(figure.series) if not series.label]
    chart.set_legend({"position": "bottom", "font": _FONT, "delete_series": unlisted})
    chart.set_chartarea({"border": {"none": True}})
    chart.show_hidden_data()
    for series in figure.series:
        label = f"={names[series.label]}" if series.label in names else series.label
        cells = {"name": label, "categories": f"={names[series.x]}", "values": f"={names[series.y]}"}
        chart.add_series({**cells, **_NO_STORED_VALUES, **_look(series)})
    return chart
