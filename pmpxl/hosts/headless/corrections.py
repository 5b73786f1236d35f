"""Functions that stand in for the engine's own, where those differ from a spreadsheet's."""

import re
from bisect import bisect
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import partial
from typing import Any

import formualizer as fz

from pmpxl.hosts.headless.values import cell_at, each_cell, error, rows_of
from pmpxl.xlsx.addresses import address

_LONGEST_PLAIN_NUMBER = 21  # characters; a longer one is written with an exponent
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?([Ee])\+(0+)")
_UNSUPPORTED_FORMAT = re.compile(r"[0#][Ee][-+]|[?#]/")

TESTS: dict[str, Callable[[Any], bool]] = {
    "ISBLANK": lambda cell: cell is None,
    "ISERR": lambda cell: isinstance(cell, dict) and cell["kind"] != "Na",
    "ISERROR": lambda cell: isinstance(cell, dict),
    "ISLOGICAL": lambda cell: isinstance(cell, bool),
    "ISNA": lambda cell: isinstance(cell, dict) and cell["kind"] == "Na",
    "ISNONTEXT": lambda cell: not isinstance(cell, str),
    "ISNUMBER": lambda cell: type(cell) in (int, float),
    "ISTEXT": lambda cell: isinstance(cell, str),
}


def _as_text(cell: Any) -> Any:
    """A number that becomes text keeps 15 digits, where the engine would keep 17."""
    if not isinstance(cell, float):
        return "" if cell is None else cell
    rounded = f"{cell or 0:.15G}"
    plain = f"{Decimal(rounded):f}"
    return plain if len(plain.lstrip("-")) <= _LONGEST_PLAIN_NUMBER else rounded


def _scientific(number: float, decimals: int, letter: str, exponent_digits: int) -> str:
    rounded = Context(decimals + 1, ROUND_HALF_UP).create_decimal(f"{number or 0:.15g}")
    exponent = rounded.adjusted()
    return f"{rounded.scaleb(-exponent):.{decimals}f}{letter}{exponent:+0{exponent_digits + 1}}"


def _sort_key(cell: Any) -> tuple[type, Any]:
    return (str, cell.casefold()) if isinstance(cell, str) else (float if type(cell) is int else type(cell), cell)


def _search(wanted: Any, cells: list[Any]) -> int | None:
    """A binary search for the last cell not above `wanted`, passing over errors, blanks and other kinds of value."""
    kind, key = _sort_key(0.0 if wanted is None else wanted)
    alike = [(each[1], index) for index, each in enumerate(map(_sort_key, cells)) if each[0] is kind]
    after = bisect(alike, (key, len(cells)))
    return alike[after - 1][1] if after else None


def _look_up(wanted: Any, keys: list[Any], results: list[Any]) -> Any:
    if isinstance(wanted, dict):
        return wanted
    index = _search(wanted, keys)
    return error("#N/A") if index is None or index >= len(results) else results[index]


def _lines(value: Any) -> list[list[Any]]:
    """A range's rows if it is wide, and otherwise its columns."""
    rows = rows_of(value)
    return rows if len(rows[0]) > len(rows) else [list(column) for column in zip(*rows, strict=True)]


def _lookup(wanted: Any, keys: Any, *results: Any) -> Any:
    found_in = _lines(results[0] if results else keys)[-1]
    return each_cell(partial(_look_up, keys=_lines(keys)[0], results=found_in), wanted)


def _match(wanted: Any, keys: Any) -> Any:
    if isinstance(keys, dict):
        return keys
    lines = _lines(keys)
    places = [float(place) for place in range(1, len(lines[0]) + 1)] if len(lines) == 1 else []
    return each_cell(partial(_look_up, keys=lines[0], results=places), wanted)


class Corrections:
    """The stand-ins, and what they met that they cannot put right: a reason for each function's name."""

    def __init__(self) -> None:
        self.doubts: dict[str, str] = {}
        self._scratch = fz.Workbook()
        self._scratch.add_sheet("scratch")
        self._scratch.set_temporal_egress("serial")

    def functions(self) -> dict[str, Callable[..., Any]]:
        return {f"PMPXL_{name}": partial(each_cell, test) for name, test in TESTS.items()} | {
            "PMPXL_AS_TEXT": partial(each_cell, _as_text),
            "PMPXL_EACH": self._each,
            "PMPXL_LOOKUP": _lookup,
            "PMPXL_MATCH": _match,
            "PMPXL_ONE": self._one,
        }

    def _by_engine(self, name: str, *cells: Any) -> Any:
        """One of the engine's functions, of single values."""
        if failed := [cell for cell in cells if isinstance(cell, dict)]:
            return failed[0]
        for row, cell in enumerate(cells, start=2):
            self._scratch.set_value("scratch", row, 1, cell)
        arguments = ",".join(address(row + 2, 1) for row in range(len(cells)))
        self._scratch.set_formula("scratch", 1, 1, f"={name}({arguments})")
        return self._scratch.evaluate_cell("scratch", 1, 1)

    def _text(self, *cells: Any) -> Any:
        if len(cells) == 2 and type(cells[0]) in (int, float) and isinstance(cells[1], str):
            number, code = float(cells[0]), cells[1]
            if code.casefold() in ("general", "@"):
                return _as_text(number)
            if found := _SCIENTIFIC.fullmatch(code):
                return _scientific(number, len(found[1] or ""), found[2], len(found[3]))
            if _UNSUPPORTED_FORMAT.search(code):
                self.doubts["TEXT"] = f'pmpxl\'s engine cannot apply the format "{code}".'
        return self._by_engine("TEXT", *cells)

    def _each(self, name: str, *values: Any) -> Any:
        """A function of single values, applied to ranges cell by cell."""
        function = self._text if name == "TEXT" else partial(self._by_engine, name)
        if not any(isinstance(value, list) for value in values):
            return function(*values)
        rows = range(max(len(rows_of(value)) for value in values))
        columns = range(max(len(rows_of(value)[0]) for value in values))
        return [[function(*(cell_at(value, row, column) for value in values)) for column in columns] for row in rows]

    def _one(self, name: str, value: Any) -> Any:
        """An argument of which the engine takes one value, where a spreadsheet would take each of a range."""
        if isinstance(value, list):
            self.doubts[name] = f"pmpxl's engine cannot apply {name} to each cell of a range."
        return value
