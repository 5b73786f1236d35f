"""The workbook file that the pages share: its formats and its names."""

import io
from datetime import datetime
from typing import Any

import xlsxwriter

from pmpxl import __version__
from pmpxl.studies.kit.styles import BASE, STYLES
from pmpxl.xlsx.addresses import Area


class File:
    """A new workbook that XlsxWriter builds in memory, with its cell formats and defined names."""

    def __init__(self, title: str) -> None:
        self._content = io.BytesIO()
        self.writer = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self.writer.set_properties(
            {"title": title, "comments": f"Made with pmpxl {__version__}", "created": datetime(2026, 1, 1)}
        )
        self.names: dict[str, Area] = {}
        self._formats: dict[str, Any] = {}

    def format(self, style: str, **more: object) -> Any:
        """Return the format of a style's words, with any `more` of XlsxWriter's properties."""
        if (key := f"{style} {more}" if more else style) not in self._formats:
            properties: dict[str, object] = dict(BASE)
            for word in style.split():
                properties |= STYLES[word]
            self._formats[key] = self.writer.add_format(properties | more)
        return self._formats[key]

    def define(self, name: str, area: Area) -> None:
        self.names[name] = area
        self.writer.define_name(name, f"={area}")

    def to_bytes(self) -> bytes:
        """Close the workbook, and return the content of its .xlsx file."""
        self.writer.close()
        return self._content.getvalue()
