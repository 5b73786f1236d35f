"""Functions that stand in for the engine's own, where those differ from a spreadsheet's."""

from collections.abc import Callable
from functools import cache, partial
from math import log, prod
from typing import Any, NamedTuple

import formualizer as fz

from pmpxl.hosts.headless.lookups import Lookups
from pmpxl.hosts.headless.single_values import STAND_INS, Unable, as_compared, as_text, is_regional, without_noise
from pmpxl.hosts.headless.values import cell_at, each_cell, error, is_number, rows_of
from pmpxl.xlsx.addresses import Area, address

TESTS: dict[str, Callable[[Any], bool]] = {
    "ISBLANK": lambda cell: cell is None,
    "ISERR": lambda cell: isinstance(cell, dict) and cell["kind"] != "Na",
    "ISERROR": lambda cell: isinstance(cell, dict),
    "ISLOGICAL": lambda cell: isinstance(cell, bool),
    "ISNA": lambda cell: isinstance(cell, dict) and cell["kind"] == "Na",
    "ISNONTEXT": lambda cell: not isinstance(cell, str),
    "ISNUMBER": is_number,
    "ISTEXT": lambda cell: isinstance(cell, str),
}


def _sum_of_products(*values: Any) -> Any:
    """Compute SUMPRODUCT. The engine's own would read text as numbers, and stretch a single value."""
    grids = list(map(rows_of, values))
    columns = [[cell for row in grid for cell in row] for grid in grids]
    if failed := next((cell for column in columns for cell in column if isinstance(cell, dict)), None):
        return failed
    if len({(len(grid), len(grid[0])) for grid in grids}) != 1:
        return error("#VALUE!")
    return float(sum(prod(cells) for cells in zip(*columns, strict=True) if all(map(is_number, cells))))


def _place(offset: Any, size: Any) -> Any:
    """Return the place, from 1, of the formula's own row or column in a range that starts `offset` before it."""
    if not (is_number(offset) and is_number(size) and (size == 1 or 0 <= offset < size)):
        return error("#VALUE!")
    return 1.0 if size == 1 else offset + 1.0


def _over_one_range(function: Callable[..., Any], given: list[Any]) -> Any:
    """Apply a function to each cell of the one argument that is a range. A text that repeats is computed once."""
    place = [isinstance(value, list) for value in given].index(True)
    before, grid, after = given[:place], given[place], given[place + 1 :]
    of_text = cache(lambda text: function(*before, text, *after))
    return each_cell(lambda cell: of_text(cell) if type(cell) is str else function(*before, cell, *after), grid)


class _Placed(NamedTuple):
    """A range that has been written on a scratch sheet."""

    reference: str


class Corrections:
    """The stand-ins, and what they met that they cannot put right: a reason for each function's name."""

    def __init__(self) -> None:
        self.doubts: dict[str, str] = {}
        self._scratch = fz.Workbook()
        self._scratch.add_sheet("scratch")
        self._scratch.set_temporal_egress("serial")
        self._known: dict[object, Any] = {}

    def functions(self) -> dict[str, Callable[..., Any]]:
        return {f"PMPXL_{name}": partial(each_cell, test) for name, test in TESTS.items()} | {
            "PMPXL_AS_COMPARED": partial(each_cell, as_compared),
            "PMPXL_AS_TEXT": partial(each_cell, as_text),
            "PMPXL_DOUBT": self._doubt,
            "PMPXL_EACH": self._each,
            "PMPXL_HLOOKUP": Lookups("HLOOKUP", self.doubts).in_table,
            "PMPXL_LOOKUP": Lookups("LOOKUP", self.doubts).in_line,
            "PMPXL_MATCH": Lookups("MATCH", self.doubts).place,
            "PMPXL_ONE": self._one,
            "PMPXL_OPERAND": self._operand,
            "PMPXL_PLACE": _place,
            "PMPXL_SUMPRODUCT": _sum_of_products,
            "PMPXL_TEST_EACH": lambda test, *arguments: each_cell(TESTS[test], self._each(*arguments)),
            "PMPXL_VLOOKUP": Lookups("VLOOKUP", self.doubts).in_table,
            "PMPXL_WITHOUT_NOISE": without_noise,
        }

    def _doubt(self, value: Any, applies: Any, name: str, task: str) -> Any:
        if applies is True:
            self.doubts[name] = f"pmpxl's engine cannot {task}."
        return value

    def _operand(self, value: Any) -> Any:
        if not isinstance(value, float):
            for text in (cell for row in rows_of(value) for cell in row if is_regional(cell)):
                self.doubts.setdefault("Arithmetic on text", f'Only regional settings can make a number of "{text}".')
        return value

    def _placed(self, index: int, value: Any) -> _Placed:
        sheet, rows = f"range {index}", rows_of(value)
        if sheet not in self._scratch.sheet_names:
            self._scratch.add_sheet(sheet)
        self._scratch.set_values_batch(sheet, 1, 1, rows)
        return _Placed(str(Area(sheet, 1, 1, len(rows), len(rows[0]))))

    def _by_engine(self, name: str, cells: tuple[Any, ...]) -> Any:
        arguments = []
        for row, cell in enumerate(cells, start=2):
            if not isinstance(cell, _Placed):
                self._scratch.set_value("scratch", row, 1, cell)
            arguments.append(cell.reference if isinstance(cell, _Placed) else address(row, 1))
        self._scratch.set_formula("scratch", 1, 1, f"={name}({','.join(arguments)})")
        return self._scratch.evaluate_cell("scratch", 1, 1)

    def _of_single_values(self, name: str, known: dict[object, Any], *cells: Any) -> Any:
        kinds = tuple(map(type, cells))
        if dict in kinds:
            return cells[kinds.index(dict)]
        if name == "LN" and kinds == (float,) and cells[0] > 0:  # a network has a long column of these
            return log(cells[0])
        if (key := (name, kinds, cells)) not in known:
            try:
                result = STAND_INS[name](*cells) if name in STAND_INS else None
            except OverflowError:
                result = error("#NUM!")
            except Unable as task:
                result = self._doubt(None, True, name, str(task))
            known[key] = self._by_engine(name, cells) if result is None else result
        return known[key]

    def _each(self, name: str, kinds: str, *values: Any) -> Any:
        """Apply a function cell by cell. `kinds` has a v for an argument that is one value, and an r for a range."""
        function = partial(self._of_single_values, name, {} if "r" in kinds else self._known)
        given = [
            self._placed(index, value) if kind == "r" and isinstance(value, list) else value
            for index, (kind, value) in enumerate(zip(kinds, values, strict=True))
        ]
        if not (grids := [value for value in given if isinstance(value, list)]):
            return function(*given)
        if len(grids) == 1:
            return _over_one_range(function, given)
        rows, columns = range(max(map(len, grids))), range(max(len(grid[0]) for grid in grids))
        return [[function(*(cell_at(value, row, column) for value in given)) for column in columns] for row in rows]

    def _one(self, name: str, value: Any) -> Any:
        """Note a doubt if an argument is a range. The engine takes one value of it, where a spreadsheet takes each."""
        return self._doubt(value, isinstance(value, list), name, f"apply {name} to each cell of a range")
