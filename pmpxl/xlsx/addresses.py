"""A1 addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache
from string import ascii_uppercase
from typing import NamedTuple

Position = tuple[int, int]

_LAST_COLUMN = 18_278  # ZZZ
_CELL = r"\$?([A-Za-z]{1,3})\$?(\d+)"
_CELLS = re.compile(f"{_CELL}(?::{_CELL})?")


@cache
def column_letters(column: int) -> str:
    if not 1 <= column <= _LAST_COLUMN:
        raise ValueError(f"there is no column {column}")
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + ascii_uppercase[last]


@cache
def column_number(letters: str) -> int:
    if not 1 <= len(letters) <= 3:
        raise ValueError(f"there is no column {letters}")
    return sum((ascii_uppercase.index(each) + 1) * 26**place for place, each in enumerate(reversed(letters.upper())))


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


@cache
def quoted(sheet: str) -> str:
    """Return a sheet's name as a formula needs it."""
    return sheet if re.fullmatch(r"[A-Za-z]{3,}", sheet) else "'" + sheet.replace("'", "''") + "'"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str, sheet: str = "") -> "Area | None":
        """Read an area from "Data!$B$2:$B$9" or, given the sheet, from "B2". Any other text gives None."""
        named, _, cells = text.strip().rpartition("!")
        if not (found := _CELLS.fullmatch(cells)):
            return None
        top, bottom = int(found[2]), int(found[4] or found[2])
        if not (top and bottom):
            return None
        if named.startswith("'"):
            named = named[1:-1].replace("''", "'")
        return cls(named or sheet, top, column_number(found[1]), bottom, column_number(found[3] or found[1]))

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

    def overlaps(self, other: "Area") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and shares_rows and self.left <= other.right and other.left <= self.right

    def column(self, index: int) -> "Area":
        """Return one of the area's columns, counted from 0."""
        return self._replace(left=self.left + index, right=self.left + index)

    def row(self, index: int) -> "Area":
        return self._replace(top=self.top + index, bottom=self.top + index)

    def __str__(self) -> str:
        """Write the area as an absolute reference, for a formula."""
        first, last = f"${column_letters(self.left)}${self.top}", f"${column_letters(self.right)}${self.bottom}"
        cells = first if last == first else f"{first}:{last}"
        return f"{quoted(self.sheet)}!{cells}"
