"""A file's cells as text, and the tables found in them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.record import listed

Texts = NDArray[np.object_]
Integers = NDArray[np.int64]

Coded = tuple[Integers, Texts]

MOST_ROWS = 20_000_000
MOST_CELLS = 150_000_000
_MANY_CELLS = 200_000  # beyond this, pandas is worth the time that it takes to import


class NoTable(PmpxlError):
    """The refusal of a grid in which nothing is laid out as a record.

    Among several sheets, such a one is passed over.
    """


@dataclass
class Grid:
    """The cells of one text file or sheet, as text.

    `place` names the file, and the sheet if there is one. If `by_spaces` is set, a blank cell cannot be seen.

    A long, regular file comes partly read: `coded` columns as codes and their distinct texts, and the last
    rows of one column as `times`, whose cells then all repeat one date.
    """

    place: str
    cells: Texts
    sheet: str = ""
    by_spaces: bool = False
    coded: dict[int, Coded] = field(default_factory=dict)
    times: dict[int, Times] = field(default_factory=dict)
    separator: str = ""
    is_hidden: bool = False
    lines: Integers | None = None  # each row's place in the file, where rows were rearranged or span several lines
    widths: list[int] = field(default_factory=list)  # how many cells each of a text's first lines has
    totals: list[tuple[int, float]] = field(default_factory=list)  # the line and amount of cells merged over times

    def line(self, rows: Integers) -> Integers:
        return rows + 1 if self.lines is None else self.lines[rows]

    @property
    def row_word(self) -> str:
        return "row" if self.sheet else "line"

    def at(self, row: int) -> str:
        return f"{self.place}, {self.row_word} {self.line(np.array(row))}"

    def row(self, row: int) -> list[str]:
        return [cell.strip() for cell in self.cells[row]]

    def block(self, rows: Integers, columns: Iterable[int]) -> Texts:
        return np.asarray(self.cells[rows[:, None], np.array(list(columns))])

    def text(self, start: int, stop: int) -> str:
        return "\n".join(("\t", " ")[self.by_spaces].join(filter(None, self.row(row))) for row in range(start, stop))


@dataclass
class Table:
    """The rows of a grid from `top` down, under their headings. `roles` is the plan: what each column is."""

    grid: Grid
    headings: list[str]
    top: int
    preamble: str
    rows: Integers
    roles: dict[int, str] = field(default_factory=dict)
    heading_row: int | None = None
    calendar: str | None = None  # as a flag gives it, or else as the dates show once they are read

    def column(self, index: int) -> Texts:
        return np.asarray(self.grid.cells[self._selection, index])

    @property
    def _selection(self) -> slice | Integers:
        is_unbroken = self.rows.size and self.rows[-1] - self.rows[0] + 1 == self.rows.size
        return slice(self.rows[0], self.rows[-1] + 1) if is_unbroken else self.rows

    def coded(self, index: int) -> Coded:
        if index not in self.grid.coded:
            return coded(self.column(index))
        codes, distinct = self.grid.coded[index]
        codes = codes[self._selection]
        return codes, np.where(np.bincount(codes, minlength=distinct.size) > 0, distinct, "")

    def block(self, columns: Iterable[int]) -> Texts:
        return self.grid.block(self.rows, columns)

    def label(self, index: int) -> str:
        return f'"{self.headings[index]}"' if self.headings[index] else f"column {index + 1}"

    def named(self, heading: str) -> int | None:
        """Find the first column with that heading, with or without what it has in brackets."""
        return self._places.get(words.plain(heading))

    @cached_property
    def _places(self) -> dict[str, int]:
        places: dict[str, int] = {}
        for index, heading in enumerate(self.headings):
            for name in filter(None, map(words.plain, (heading, heading.partition(" (")[0]))):
                places.setdefault(name, index)
        return places

    def reference(self, index: int) -> str:
        """Name a column as a flag would: by its heading if that is plain, or else by its number."""
        heading = self.headings[index]
        is_plain = heading.isascii() and "=" not in heading and "\n" not in heading
        if is_plain and self.named(heading) == index:
            return heading
        return str(index + 1) if self.named(str(index + 1)) in (None, index) else f"#{index + 1}"

    def asked_for(self, column: str) -> int:
        """Find the column that a flag names, by its heading or its number. #2 is always the second."""
        index, number = self.named(column), column.removeprefix("#")
        is_by_number = index is None or (number != column and column not in self.headings)
        if is_by_number and number.isdecimal() and 1 <= int(number) <= len(self.headings):
            index = int(number) - 1
        if index is None:
            raise PmpxlError(
                f'{self.grid.place} has no column "{column}". Give its number, from 1 to {len(self.headings)}, or one '
                f"of: {listed(filter(None, self.headings), 30)}."
            )
        return index

    @property
    def free(self) -> list[int]:
        return [index for index in range(len(self.headings)) if index not in self.roles]

    def having(self, role: str) -> int | None:
        return next((index for index, each in self.roles.items() if each == role), None)

    def find(self, role: str) -> int | None:
        """Find the first free column whose heading has that meaning."""
        return next((index for index in self.free if words.means(role, self.headings[index])), None)

    def take(self, role: str) -> int | None:
        """Return the column that has that role, first giving the role to one whose heading means it if none has."""
        if self.having(role) is None and (index := self.find(role)) is not None:
            self.roles[index] = role
        return self.having(role)


def coded(cells: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    """Return each cell's place among the distinct values, and those values in the order first met.

    The cells are texts or whole numbers.
    """
    if cells.size > _MANY_CELLS:
        import pandas as pd

        codes, distinct = pd.factorize(cells, size_hint=1024)
        return codes, distinct
    if cells.dtype == object:
        texts = cells.tolist()
        places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
        return np.fromiter(map(places.__getitem__, texts), np.int64, len(texts)), np.array(list(places), dtype=object)
    ordered = np.sort(cells)
    distinct = np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])
    ranks, first_met = distinct.searchsorted(cells), np.full(distinct.size, cells.size)
    np.minimum.at(first_met, ranks, np.arange(cells.size))
    order = first_met.argsort()
    return order.argsort()[ranks], distinct[order]


def require_size(place: str, rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    if rows > MOST_ROWS or rows * columns > most_cells:
        raise PmpxlError(
            f"{place} has {rows:,} rows of {columns:,} columns; the limits are {MOST_ROWS:,} rows and "
            f"{most_cells:,} cells. Keep only the rows and columns needed."
        )
