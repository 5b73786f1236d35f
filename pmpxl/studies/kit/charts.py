"""Native scatter charts, live on their cells.

Units go in the series' names, which are cells: LibreOffice does not follow an axis title linked to a cell.
Spare rows of a series repeat its last point, since "" would be drawn as zero and #N/A is an error value.
"""

from typing import Any

from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.styles import GREY, NAVY, RULE, SERIES_COLOURS
from pmpxl.xlsx.addresses import Area

_FONT = {"name": "Calibri", "size": 9, "color": GREY}


def axis(title: str, *, log: bool = False, **options: object) -> dict[str, object]:
    return {
        "name": title,
        "name_font": {**_FONT, "bold": False, "color": NAVY},
        "num_font": _FONT,
        "num_format": "General",
        "line": {"color": GREY},
        "label_position": "low",
        "crossing": "min",
        "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
        **({"log_base": 10} if log else {}),
        **options,
    }


RETURN_PERIOD_AXIS = axis("Return period (years)", log=True, min=1, num_format="#,##0")
DEPTH_AXIS = axis("Rainfall depth", min=0)


class Scatter:
    def __init__(self, book: Book, x_axis: dict[str, object], y_axis: dict[str, object]) -> None:
        self.chart: Any = book.writer.add_chart({"type": "scatter"})
        self.chart.set_title({"none": True})
        self.chart.set_x_axis(dict(x_axis))
        self.chart.set_y_axis(dict(y_axis))
        self.chart.set_legend({"position": "bottom", "font": _FONT})
        self.chart.set_chartarea({"border": {"none": True}})
        self.chart.show_hidden_data()
        self._unlisted: list[int] = []

    def _add(self, name: Area | str, x: Area, y: Area, **look: object) -> None:
        label = f"={name}" if isinstance(name, Area) else name
        self.chart.add_series({"name": label, "categories": f"={x}", "values": f"={y}", **look})

    def points(self, name: Area | str, x: Area, y: Area, colour: int | None = None, size: int = 4) -> None:
        shade = NAVY if colour is None else SERIES_COLOURS[colour]
        shape = "circle" if colour is None else "diamond"
        marker = {"type": shape, "size": size, "fill": {"color": shade}, "border": {"color": shade}}
        self._add(name, x, y, marker=marker, line={"none": True})

    def line(
        self, name: Area | str, x: Area, y: Area, colour: int = 0, *, dashed: bool = False, in_legend: bool = True
    ) -> None:
        if not in_legend:
            self._unlisted.append(len(self.chart.series))
            self.chart.set_legend({"position": "bottom", "font": _FONT, "delete_series": self._unlisted})
        line = {
            "color": SERIES_COLOURS[colour % len(SERIES_COLOURS)],
            "width": 1.0 if dashed else 1.75,
            "dash_type": "dash" if dashed else "solid",
        }
        self._add(name, x, y, marker={"type": "none"}, line=line)
