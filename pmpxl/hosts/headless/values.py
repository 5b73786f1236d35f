"""Values as the engine hands them over and takes them back. An error is a dict, and a range is a list of rows."""

from collections.abc import Callable
from itertools import chain
from math import isfinite
from typing import Any

from pmpxl.functions.machinery.cells import CellError
from pmpxl.xlsx.sheet import ErrorValue, Stored

_CODES = {
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}


def error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(code, "Value")}


def is_number(cell: Any) -> bool:
    return type(cell) in (int, float)


def rows_of(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def each_cell(convert: Callable[[Any], Any], value: Any) -> Any:
    if not isinstance(value, list):
        return convert(value)
    if len(value[0]) == 1:  # a column, in one pass
        return [[convert(cell)] for (cell,) in value]
    return [list(map(convert, row)) for row in value]


def _argument_cell(cell: Any) -> Any:
    return CellError(_CODES.get(cell["kind"], "#VALUE!")) if isinstance(cell, dict) else cell


def as_argument(value: Any) -> Any:
    """Convert an engine's value into an argument for one of pmpxl's functions. Only errors need converting."""
    if isinstance(value, list) and dict not in map(type, chain.from_iterable(value)):
        return value
    return each_cell(_argument_cell, value)


def as_stored(cell: Any) -> Stored:
    if type(cell) is float and isfinite(cell):
        return cell
    if isinstance(cell, (str, bool)):
        return cell
    if isinstance(cell, dict):
        return ErrorValue(_CODES.get(cell.get("kind", ""), "#VALUE!"))
    number = float(cell or 0)
    return number if abs(number) < float("inf") else ErrorValue("#NUM!")


def cell_at(value: Any, row: int, column: int) -> Any:
    """Pick a cell of a value as an array formula does.

    A single row or column repeats, and cells beyond the value are #N/A.
    """
    rows = rows_of(value)
    row, column = row if len(rows) > 1 else 0, column if len(rows[0]) > 1 else 0
    return rows[row][column] if row < len(rows) and column < len(rows[0]) else error("#N/A")
