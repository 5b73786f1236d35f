"""Computing a workbook with no spreadsheet program. All use of formualizer is in this package.

The engine gets a prepared copy, because it differs from a spreadsheet in ways that would give wrong numbers.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import formualizer as fz

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS, call
from pmpxl.functions.machinery.calling import first_error
from pmpxl.functions.machinery.cells import Block, CellError, Result, as_grid
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import builtins, values
from pmpxl.hosts.headless.corrections import Corrections
from pmpxl.hosts.headless.guard import Guard
from pmpxl.hosts.headless.preparation import SINGLE_CELL, Preparation
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.sheet import Formula, Stored
from pmpxl.xlsx.workbook import Workbook

_CAUSES = {
    "Circ": "The formula depends on its own result. Break the circle.",
    "Div": "It divides by zero, or takes a statistic of too few numbers. Check its inputs.",
    "Name": "It uses a name or a function that pmpxl's engine does not know. Check the spelling.",
    "Spill": "Its result needs cells that are in use. Clear them.",
}


class _Calls:
    """Answers the engine's calls of pmpxl's functions. `refusal` is the first that one of them has given.

    Nothing here may lead back to the engine. Python cannot see that the engine holds its callbacks, so such a circle
    would never be freed, nor the workbook with it.
    """

    def __init__(self, arrays: list[Area], constants: dict[str, Block]) -> None:
        self._arrays, self._constants = arrays, constants
        self.refusal: CellError | None = None
        self._last_call: tuple[object, Result] | None = None
        self._kept_results: dict[float, Any] = {}

    def functions(self) -> dict[str, Callable[..., Any]]:
        ours = {name: partial(self._call, name) for name in FUNCTIONS}
        return {**ours, "PMPXL_KEEP": self._keep, "PMPXL_KEPT": self._kept}

    def forget(self) -> None:
        """Forget the last call, so that the next is computed and its refusal heard."""
        self.refusal = self._last_call = None

    def _keep(self, value: Any, key: float) -> Any:
        """Keep an array formula's whole result for its other cells to pick from, and return the first cell's value."""
        if key != SINGLE_CELL:
            self._kept_results[key] = value
        first = value[0][0] if isinstance(value, list) else value
        return 0.0 if first is None else first

    def _kept(self, first: Any, key: float, row: float, column: float) -> Any:
        """Return the part of an array formula's kept result that belongs in a cell of its sheet.

        Where the first cell failed before it could keep a result, the others share its error.
        """
        if key not in self._kept_results:
            return first if isinstance(first, dict) else values.error("#VALUE!")
        area = self._arrays[int(key)]
        cell = values.cell_at(self._kept_results[key], int(row) - area.top, int(column) - area.left)
        return 0.0 if cell is None else cell

    def _argument(self, cell: Any) -> Any:
        if type(cell) is str:
            return self._constants.get(cell, cell)
        return cell if type(cell) is float else values.as_argument(cell)

    def _call(self, name: str, *cells: Any) -> Any:
        """Answer one call of a pmpxl function.

        The engine computes IFERROR's first argument twice, so the last call of single values is remembered.
        """
        kinds = tuple(map(type, cells))
        if list in kinds or self._last_call is None or self._last_call[0] != (name, kinds, cells):
            self._last_call = (name, kinds, cells), call(name, *map(self._argument, cells))
        result = self._last_call[1]
        rows: list[list[Any]] = result
        if refusal := first_error(result):
            self.refusal = self.refusal or refusal
            rows = values.each_cell(lambda cell: values.error(cell.code) if type(cell) is CellError else cell, result)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


class Calculation:
    """Every formula of a workbook, computed. Its formulas may call the `extra` functions too.

    A sheet may be given other formulas `instead` of its own. Its other cells then hold their stored values.
    Unless it `watches_text` it is faster, and gives the same values, but its `doubts` lack arithmetic on text.
    """

    def __init__(
        self,
        book: Workbook,
        extra: Mapping[str, Callable[..., Any]] | None = None,
        instead: Mapping[str, Iterable[Formula]] | None = None,
        watches_text: bool = True,
    ) -> None:
        self._guard = Guard(book.label)
        self._corrections = Corrections()
        self._copy = Preparation(book, instead or {}, watches_text)
        self._has_hidden_rows = any(sheet.has_hidden_rows for sheet in book.sheets.values())
        settings = fz.EvaluationConfig()
        settings.enable_parallel = False
        try:
            self._engine = fz.Workbook.from_bytes(self._copy.content, config=fz.WorkbookConfig(eval_config=settings))
            del self._copy.content  # it is large, and the engine has its own
            self._engine.set_temporal_egress("serial")
            constants = {key: self._block(area) for key, area in self._copy.constants.items()}
            self._calls = _Calls(self._copy.arrays, constants)
            for name, function in {**self._calls.functions(), **self._corrections.functions(), **(extra or {})}.items():
                self._register(name, function)
            self._evaluate()
            self._settle(self._copy.dynamic)
        except PmpxlError:
            raise
        except Exception as error:  # the engine's errors share no base class
            raise PmpxlError(
                f"{book.label} cannot be computed: {str(error).splitlines()[0]}. Mend that formula, or "
                "recalculate in Excel or LibreOffice."
            ) from None

    def _block(self, area: Area) -> Block:
        return Block(as_grid(values.as_argument(self._engine.sheet(area.sheet).get_values(fz.RangeAddress(*area)))))

    def _register(self, name: str, function: Callable[..., Any]) -> None:
        self._engine.register_function(name, partial(self._guard.call, name, function))

    def _evaluate(self) -> None:
        with self._guard.watching():
            self._engine.evaluate_all()

    def _settle(self, dynamic: list[Formula]) -> None:
        """Compute again until no dynamic array changes, since a formula may have read its cells before they were
        filled.
        """
        before = None
        for _ in range(len(dynamic) + 1):
            now = [[self.value(each.area.sheet, *at) for at in self.extent(each).positions()] for each in dynamic]
            if now == before or not dynamic:
                return
            before = now
            self._evaluate()

    def suppose(self, sheet: str, cells: Mapping[Position, bool]) -> None:
        """Change some switches, and compute again only what depends on them. The workbook is left as it is."""
        for position, value in cells.items():
            self._engine.set_value(sheet, *position, value)
        self._evaluate()
        self._settle(self._copy.dynamic)

    def value(self, sheet: str, row: int, column: int) -> Stored:
        return values.as_stored(self._engine.get_value(sheet, row, column))

    def _spill(self, anchor: Area) -> Area:
        spill = self._engine.inspect_cell(f"{quoted(anchor.sheet)}!{address(anchor.top, anchor.left)}").cell.spill
        extent = Area.parse(spill.extent or "") if spill else None
        return extent._replace(sheet=anchor.sheet) if extent else anchor

    def extent(self, formula: Formula) -> Area:
        """Return the cells that a formula now fills; only a dynamic array's can change."""
        return self._spill(formula.area.row(0).column(0)) if formula.is_dynamic else formula.area

    def spills(self, formula: Formula) -> bool:
        return formula.area in self._copy.may_spill and self._spill(formula.area).shape != (1, 1)

    def linked_files(self) -> list[str]:
        """Return the other workbooks whose stored values were used."""
        return sorted(self._copy.references.linked)

    def doubts(self) -> list[tuple[str, str]]:
        """List where the engine may have gone wrong without giving an error: a cell or a function, and the reason."""
        found = [
            (
                f"{quoted(formula.area.sheet)}!{formula.area.cells}",
                f"pmpxl's engine cannot {task}. Check this cell in a spreadsheet.",
            )
            for formula, task in self._copy.doubtful
        ]
        reasons = self._copy.references.doubts | self._corrections.doubts
        bottom = max((self.extent(formula).bottom for formula in self._copy.dynamic), default=0)
        if self._copy.cuts_columns and bottom > self._copy.references.last_row:
            reasons["A whole column in an array"] = "It stops short of a spill that has grown. Recalculate the result."
        if self._has_hidden_rows:
            totals = sorted(self._copy.called & {"AGGREGATE", "SUBTOTAL"})
            reasons = dict.fromkeys(totals, "pmpxl's engine cannot leave out hidden rows.") | reasons
        found += [(name, f"{reason} Check the cells that use it in a spreadsheet.") for name, reason in reasons.items()]
        if others := sorted(self._copy.called - builtins.COMPARED - FUNCTIONS.keys()):
            reason = "pmpxl's engine has no such function, or is not known to compute it as a spreadsheet does."
            found.append(
                (", ".join(others), f"{reason} Check the spelling, and the cells that use it in a spreadsheet.")
            )
        return found

    def refusal(self, formula: Formula) -> str:
        """Say why the first of a formula's pmpxl calls refuses, if one does.

        The formula is computed again, alone, to hear that.
        """
        where = formula.area.sheet, formula.area.top, formula.area.left
        self._calls.forget()
        if formulas.uses_pmpxl(text := self._engine.get_formula(*where) or ""):
            with self._guard.watching():
                self._engine.set_formula(*where, text)
                self._engine.evaluate_cell(*where)
        return self._calls.refusal.reason if self._calls.refusal else ""

    def reason(self, formula: Formula) -> str:
        """Say why a formula ended in an error."""
        value = self._engine.get_value(formula.area.sheet, formula.area.top, formula.area.left)
        kind = value.get("kind", "") if isinstance(value, dict) else ""
        refusal = "" if kind == "Circ" else self.refusal(formula)
        return refusal or _CAUSES.get(kind, "A cell that it uses holds an error, or the wrong kind of value.")
