"""The kinds of argument, each of which knows how to read itself from cells."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from math import inf

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series.series_signs import series_doubt
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.cells import Cell, CellError, Grid, as_number, describe

MISSING_MARKS = frozenset({"na", "n/a", "m", "-"})
INCOMPLETE_MARK = "incomplete"  # a text that starts so, as "incomplete 64.2" does, is a depth that is not to be used

# "12,5", ">100" and "45 mm" are mistyped depths even at the top of a column, where other text is a heading.
_MISTYPED_DEPTH = re.compile(r"""[<>~=(\-−+ ]*[.,]?\d[\d.,' ]*(mm|cm|in|inch|inches|"|[e*?)]+)?""", re.I)


@dataclass(frozen=True)
class Single:
    """An argument that takes one cell. Given a range, the function runs once for each of its cells."""

    help: str

    def read(self, cell: Cell, name: str) -> object:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Single):
    """A number from `low` to `high`; `exclusive` leaves out both ends."""

    low: float = -1e15
    high: float = 1e15
    exclusive: bool = False
    whole: bool = False
    cure: str = ""

    def read(self, cell: Cell, name: str) -> float | int:
        number = as_number(cell)
        if number is None:
            raise WrongKind(f"{name} is {describe(cell)}. Give a number.")
        if not self.admits(number):
            raise OutOfRange(f"{name} is {number:.10g}, and must be {self._limit(number)}. {self.cure}".strip())
        if self.whole and not number.is_integer():
            raise OutOfRange(f"{name} is {number:.10g}, and must be a whole number. {self.cure}".strip())
        return int(number) if self.whole else number

    def admits(self, number: float) -> bool:
        return self.low < number < self.high if self.exclusive else self.low <= number <= self.high

    def _limit(self, number: float) -> str:
        if number <= self.low:
            return f"{'above' if self.exclusive else 'at least'} {self.low:g}"
        return f"{'below' if self.exclusive else 'at most'} {self.high:g}"


@dataclass(frozen=True)
class Word(Single):
    """One of a few words, whatever its case. `synonyms` maps other spellings to them."""

    choices: Collection[str] = field(hash=False)
    synonyms: Mapping[str, str] = field(default_factory=dict, hash=False)

    def read(self, cell: Cell, name: str) -> str:
        word = cell.casefold() if isinstance(cell, str) else ""
        word = self.synonyms.get(word, word)
        if word not in self.choices:
            choices = ", ".join(f'"{choice}"' for choice in (*self.choices, *self.synonyms))
            raise WrongKind(f"{name} is {describe(cell)}. Use one of: {choices}.")
        return word


@dataclass(frozen=True)
class Text(Single):
    def read(self, cell: Cell, name: str) -> str:
        if not isinstance(cell, str):
            raise WrongKind(f"{name} is {describe(cell)}. Give text, in quotation marks.")
        return cell


@dataclass(frozen=True)
class Whole:
    """An argument that takes a range as one thing."""

    help: str
    read: Callable[[Grid, str], object]


def read_line(grid: Grid, name: str) -> list[Cell]:
    """Read the cells of one row or one column."""
    if len(grid) > 1 and len(grid[0]) > 1:
        raise WrongKind(
            f"{name} is a block of {len(grid)} rows and {len(grid[0])} columns. Select one row or one "
            "column, without the years."
        )
    return [cell for row in grid for cell in row]


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell.casefold() in MISSING_MARKS or cell.casefold().startswith(INCOMPLETE_MARK)
    return cell is None


def is_heading(cell: Cell) -> bool:
    return isinstance(cell, str) and as_number(cell) is None and not _MISTYPED_DEPTH.fullmatch(cell)


def read_numbers(cells: list[Cell], name: str, low: float = -inf) -> Floats:
    """Read a number for each cell, and NaN where it is blank, a missing mark or a heading above the numbers."""
    if set(map(type, cells)) <= {float, type(None)}:  # the usual case, all at once
        numbers = np.array(cells, dtype=np.float64)
        if not ((numbers < low) | (np.abs(numbers) > 1e15)).any():
            return numbers
    numbers = np.full(len(cells), np.nan)
    started = False
    for index, cell in enumerate(cells):
        if is_missing(cell):
            continue
        number = as_number(cell)
        if number is None:
            if not started and is_heading(cell):
                continue
            cure = "Mend that cell" if isinstance(cell, CellError) else "Type a plain number there"
            raise WrongKind(f"Cell {index + 1} of {name} is {describe(cell)}. {cure}, or clear it.")
        if number < low or abs(number) > 1e15:
            raise OutOfRange(
                f"Cell {index + 1} of {name} is {number:g}, which cannot be a measurement. If it marks a "
                "missing value, clear it."
            )
        numbers[index], started = number, True
    return numbers


def read_depths(grid: Grid, name: str) -> Floats:
    """Read a row or column of depths, with NaN in the gaps."""
    return read_numbers(read_line(grid, name), name, low=0)


def read_record(grid: Grid, name: str) -> Floats:
    """Read a row or column of depths, with the gaps closed."""
    depths = read_depths(grid, name)
    if np.isnan(depths).all():
        raise WrongKind(f"{name} holds no numbers. Select a row or column of depths.")
    return depths[~np.isnan(depths)]


def require_maxima(depths: Floats, name: str) -> Floats:
    if doubt := series_doubt(depths):
        raise WrongKind(f"{name} has {doubt}")
    return depths


def read_maxima(grid: Grid, name: str) -> Floats:
    """Read a record of annual maxima. What is plainly a daily or hourly series is refused."""
    return require_maxima(read_record(grid, name), name)


def read_signed(grid: Grid, name: str) -> Floats:
    """Read a row or column of numbers of either sign, with NaN in the gaps."""
    return read_numbers(read_line(grid, name), name)


def read_years(grid: Grid, name: str) -> Floats:
    """Read a row or column of years, with NaN for whatever is no number."""
    return np.array([as_number(cell) for cell in read_line(grid, name)], dtype=np.float64)


def in_order_of_years(depths: Floats, years: Floats | None) -> Floats:
    """Close the gaps in a record, and sort it by its years if every depth has one."""
    has_depth = ~np.isnan(depths)
    if years is None or years.size < depths.size or np.isnan(own := years[: depths.size][has_depth]).any():
        return depths[has_depth]
    return depths[has_depth][np.argsort(own, kind="stable")]


def read_kept(grid: Grid, name: str) -> list[bool]:
    """Read a row or column of "Leave out?" marks, and return whether each is empty or says no."""
    return [cell is None or str(cell).casefold() == "no" for cell in read_line(grid, name)]


def aligned(least: int, **ranges: Floats) -> list[Floats]:
    """Pair ranges off cell by cell, and drop the places that are empty in the last of them."""
    names, columns = list(ranges), list(ranges.values())
    if len({column.size for column in columns}) > 1:
        raise WrongKind(f"{' and '.join(names)} differ in length. Select the same rows of each.")
    used = ~np.isnan(columns[-1])
    for name, column in ranges.items():
        if (lacking := np.flatnonzero(used & np.isnan(column))).size:
            raise WrongKind(
                f"Cell {lacking[0] + 1} of {name} is empty, and that of {names[-1]} is not. Fill or clear both."
            )
    if used.sum() < least:
        raise OutOfRange(f"{names[-1]} holds {used.sum()} values, and at least {least} are needed. Select more.")
    return [column[used] for column in columns]
