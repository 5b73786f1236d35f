"""What a cell can hold, as every host hands it over and takes it back."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from math import isfinite
from numbers import Real

import numpy as np

from pmpxl.errors import PmpxlError, WrongKind


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value, with the reason in words where it is known."""

    code: str
    reason: str = ""

    @classmethod
    def of(cls, refusal: PmpxlError) -> "CellError":
        return cls("#VALUE!" if isinstance(refusal, WrongKind) else "#NUM!", str(refusal))

    def __str__(self) -> str:
        return f"{self.code} {self.reason}".strip()


Cell = float | str | bool | date | time | timedelta | CellError | None
Grid = list[list[Cell]]
Value = float | str | bool | CellError
Result = list[list[Value]]

# xlwings delivers an error cell as its name, and its stock wrapper leaves our own errors in cells as text.
_ERROR_TEXT = re.compile(
    r"(#(?:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!|FIELD!|BLOCKED!|CONNECT!|BUSY!|UNKNOWN!"
    r"|GETTING_DATA))(?: .*)?",
    re.DOTALL,
)
_EMPTY = ""  # Python has only one
_NUMBER_TEXT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, bool | date | time | timedelta | CellError):
        return value
    if isinstance(value, str):
        text = value.strip()
        error = _ERROR_TEXT.fullmatch(text)
        return CellError(error[1]) if error else text or None
    if isinstance(value, float | Real | Decimal):
        number = float(value)
        return number if abs(number) < np.inf else CellError("#NUM!")
    if isinstance(value, np.bool_):
        return bool(value)
    raise WrongKind(f"A {type(value).__name__} is not something that a cell holds. Pass numbers or text.")


def _tidy(row: Sequence[object]) -> list[Cell]:
    """Tidy a row of a host's cells. The usual ones, which are blanks and numbers, are settled here for speed."""
    return [
        cell if cell is None or (type(cell) is float and isfinite(cell)) else None if cell is _EMPTY else _cell(cell)
        for cell in row
    ]


class Block(list[list[Cell]]):
    """Tidy cells that a host gives to one call after another, and never changes. What is read from them is kept."""

    def __init__(self, rows: Grid) -> None:
        super().__init__(rows)
        self.readings: dict[object, object] = {}


def as_grid(value: object) -> Grid:
    """Make rows of tidy cells from a single value, a flat list (a row) or a list of rows."""
    if value is None or type(value) in (float, str):
        return [_tidy([value])]
    if isinstance(value, Block):
        return value
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, str) or not isinstance(value, Sequence):
        return [[_cell(value)]]
    rows = value if value and isinstance(value[0], list | tuple) else [value]
    if not all(issubclass(kind, Sequence) for kind in set(map(type, rows))) or len(set(map(len, rows))) > 1:
        raise WrongKind("The rows of a range differ in length. Pass a rectangular range.")
    if len(rows[0]) == 1:  # a column, in one pass
        return [[cell] for cell in _tidy([row[0] for row in rows])]
    return [_tidy(row) for row in rows] if rows[0] else [[None]]


def as_number(cell: Cell) -> float | None:
    """Return a cell's number, even one stored as text, or None for anything else."""
    if isinstance(cell, float):
        return cell
    return float(cell) if isinstance(cell, str) and _NUMBER_TEXT.fullmatch(cell) else None


def describe(cell: Cell) -> str:
    """Describe a cell's content, for a message."""
    if isinstance(cell, CellError):
        return f"the error {cell.code}"
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, str):
        return f'the text "{cell[:40]}"'
    if isinstance(cell, float):
        return f"{cell:.10g}"
    return "empty" if cell is None else "a date or time"
