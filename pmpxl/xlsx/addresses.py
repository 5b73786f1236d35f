"""A1 addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_CELL = r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})"
_AREA = re.compile(rf"{_CELL}(?::{_CELL})?")

Position = tuple[int, int]


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, remainder = divmod(column - 1, 26)
        letters = chr(ord("A") + remainder) + letters
    return letters


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quoted(sheet: str) -> str:
    """A sheet's name as a formula needs it."""
    return sheet if re.fullmatch(r"[A-Za-z]{3,}", sheet) else "'" + sheet.replace("'", "''") + "'"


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
        match = _AREA.fullmatch(cells)
        if not match:
            return None
        if named.startswith("'"):
            named = named[1:-1].replace("''", "'")
        bottom, right = int(match[4] or match[2]), column_number(match[3] or match[1])
        return cls(named or sheet, int(match[2]), column_number(match[1]), bottom, right)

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
        return f"{quoted(self.sheet)}!" + re.sub(r"([A-Z]+)([0-9]+)", r"$\1$\2", self.cells)
