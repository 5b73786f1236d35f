"""A new workbook: its formats, its names and its pages."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from pmpxl import __version__
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.styles import BASE, STYLES
from pmpxl.xlsx.addresses import Area


class _Workbook(xlsxwriter.Workbook):  # type: ignore[misc]
    def _add_chart_data(self) -> None:
        """Keep no copy of the cells inside a chart, where it would go stale on recalculation."""
        for chart in self.charts:
            chart.formula_data = [[] for _ in chart.formula_data]


class Book:
    def __init__(self, title: str) -> None:
        self._buffer = io.BytesIO()
        self.writer = _Workbook(self._buffer, {"in_memory": True})
        self.writer.set_properties(
            {"title": title, "comments": f"Made with pmpxl {__version__}", "created": datetime(2026, 1, 1)}
        )
        self.names: dict[str, Area] = {}
        self._formats: dict[str, Any] = {}
        self._pages: list[Page] = []
        self._arrays: list[tuple[Area, str]] = []

    def format(self, style: str) -> Any:
        if style not in self._formats:
            properties: dict[str, object] = dict(BASE)
            for word in style.split():
                properties |= STYLES[word]
            self._formats[style] = self.writer.add_format(properties)
        return self._formats[style]

    def define(self, name: str, area: Area) -> None:
        self.names[name] = area
        self.writer.define_name(name, f"={area}")

    def page(self, name: str, widths: Sequence[float], *, landscape: bool = False) -> Page:
        self._pages.append(Page(self, name, widths, landscape))
        return self._pages[-1]

    def array(self, formula: str, height: int, width: int) -> Area:
        """Keep an array formula on a hidden sheet, for plain cells to show.

        Where the add-in is absent, LibreOffice blanks an array formula on loading but keeps a plain cell's value.
        """
        left = self._arrays[-1][0].right + 1 if self._arrays else 1
        self._arrays.append((Area("Arrays", 1, left, height, left + width - 1), formula))
        return self._arrays[-1][0]

    def to_bytes(self) -> bytes:
        if self._arrays:
            sheet = self.writer.add_worksheet("Arrays")
            sheet.hide()
            for area, formula in self._arrays:
                sheet.write_array_formula(area.cells, f"{{={formula}}}", None, "")
        for page in self._pages:
            page.finish()
        self.writer.close()
        return self._buffer.getvalue()
