"""A1 addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils import absolute_coordinate, quote_sheetname, range_boundaries
from openpyxl.utils import get_column_letter as column_letters

__all__ = ["Area", "Position", "address", "column_letters", "quoted"]

Position = tuple[int, int]


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quoted(sheet: str) -> str:
    """A sheet's name as a formula needs it."""
    return sheet if re.fullmatch(r"[A-Za-z]{3,}", sheet) else quote_sheetname(sheet)


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str, sheet: str = "") -> "Area | None":
        """From "Data!$B$2:$B$9" or, given the sheet, "B2". None if the text is anything else."""
        named, _, cells = text.strip().rpartition("!")
        try:
            left, top, right, bottom = range_boundaries(cells)
        except ValueError:
            return None
        if not (left and top and right and bottom):
            return None
        if named.startswith("'"):
            named = named[1:-1].replace("''", "'")
        return cls(named or sheet, top, left, bottom, right)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def cells(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def positions(self) -> Iterator[Position]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def column(self, index: int) -> "Area":
        """One of the area's columns, counted from 0."""
        return self._replace(left=self.left + index, right=self.left + index)

    def row(self, index: int) -> "Area":
        return self._replace(top=self.top + index, bottom=self.top + index)

    def __str__(self) -> str:
        """An absolute reference, for a formula."""
        return f"{quoted(self.sheet)}!{absolute_coordinate(self.cells)}"
