"""Computing a workbook with no spreadsheet program. All use of formualizer is here.

The engine gets a prepared copy, because it differs from a spreadsheet in ways that would give wrong numbers:
it passes a skipped argument as 0, spills every array whatever range was entered, may read an array's cells
before it has filled them, and applies the IS functions and LEN to the first cell of a range only. It also
turns any exception inside one of our functions, even Ctrl-C, into an error value that IFERROR would hide.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count, islice
from types import FrameType
from typing import Any

import formualizer as fz

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS, call
from pmpxl.functions.machinery.calling import first_error
from pmpxl.functions.machinery.cells import CellError
from pmpxl.hosts import formulas
from pmpxl.xlsx.addresses import Area, address
from pmpxl.xlsx.package import Package
from pmpxl.xlsx.sheet import ErrorValue, Formula, Sheet, Stored
from pmpxl.xlsx.workbook import Workbook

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
_CAUSES = {
    "Circ": "The formula depends on its own result. Break the circle.",
    "Div": "It divides by zero, or takes a statistic of too few numbers. Check its inputs.",
    "Name": "It uses a name or a function that pmpxl's engine does not know. Check the spelling.",
    "Spill": "Its result needs cells that are in use. Clear them.",
}
_CELL_BY_CELL: dict[str, Callable[[Any], object]] = {
    "ISBLANK": lambda cell: cell is None,
    "ISERR": lambda cell: isinstance(cell, dict) and cell["kind"] != "Na",
    "ISERROR": lambda cell: isinstance(cell, dict),
    "ISLOGICAL": lambda cell: isinstance(cell, bool),
    "ISNA": lambda cell: isinstance(cell, dict) and cell["kind"] == "Na",
    "ISNONTEXT": lambda cell: not isinstance(cell, str),
    "ISNUMBER": lambda cell: isinstance(cell, int | float) and not isinstance(cell, bool),
    "ISTEXT": lambda cell: isinstance(cell, str),
    "LEN": lambda cell: (
        cell
        if isinstance(cell, dict)
        else len(f"{cell:.15g}" if isinstance(cell, float) else "" if cell is None else str(cell))
    ),
}
_FIRST_CELL_ONLY = frozenset(
    "COLUMN COUNTIF COUNTIFS EXACT LEFT LOWER MID N RIGHT ROW SUMIF SUMIFS TEXT TRIM UPPER VALUE".split()  # noqa: SIM905
)
_RENAMED = {name: f"PMPXL_{name}" for name in _CELL_BY_CELL}


def _error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(code, "Value")}


def _map(convert: Callable[[Any], Any], value: Any) -> Any:
    return [[convert(cell) for cell in row] for row in value] if isinstance(value, list) else convert(value)


def _from_engine(cell: Any) -> Any:
    return CellError(_CODES.get(cell["kind"], "#VALUE!")) if isinstance(cell, dict) else cell


def _stored(cell: Any) -> Stored:
    if isinstance(cell, dict):
        return ErrorValue(_CODES.get(cell.get("kind", ""), "#VALUE!"))
    if isinstance(cell, str | bool):
        return cell
    number = float(cell or 0)
    return number if abs(number) < float("inf") else ErrorValue("#NUM!")


def _pick(value: Any, row: float, column: float) -> Any:
    """An array formula's rule: a single row or column repeats, and cells beyond the result are #N/A."""
    rows = value if isinstance(value, list) else [[value]]
    row, column = int(row) if len(rows) > 1 else 0, int(column) if len(rows[0]) > 1 else 0
    cell = rows[row][column] if row < len(rows) and column < len(rows[0]) else _error("#N/A")
    return 0.0 if cell is None else cell


def _on_arrays(formula: Formula) -> bool:
    return formula.is_array or "SUMPRODUCT(" in formula.text.upper()


def doubtful_functions(formula: Formula) -> list[str]:
    """Those in an array formula that the engine would apply to the first cell of a range only."""
    return sorted(formulas.called(formula.text) & _FIRST_CELL_ONLY) if _on_arrays(formula) else []


def _prepared_text(formula: Formula, key: int) -> str:
    on_arrays = _on_arrays(formula)
    if not (on_arrays or formulas.uses_pmpxl(formula.text)):
        return formula.text
    text = formulas.plain(formula.text, _RENAMED if on_arrays else {})
    return text if formula.is_dynamic else f"PMPXL_KEEP({text},{key if formula.area.shape != (1, 1) else -1})"


def _prepare(book: Workbook) -> tuple[bytes, list[Formula]]:
    """The engine's copy, and its dynamic arrays. A sheet at a time: parsed XML takes twenty times the memory."""
    copy = Package(book.package.to_bytes(compress=False), book.label)
    keys, dynamic = count(), []
    for original in book.sheets.values():
        sheet = Sheet(copy, original.part, original.name, ())
        for formula in sheet.formulas():
            key, area = next(keys), formula.area
            if formula.text:
                sheet.rewrite(formula, _prepared_text(formula, key))
            if formula.is_dynamic:
                dynamic.append(formula)
                for position in area.positions():
                    sheet.put(position, None, computed=True)
            elif formula.is_array:
                formula.element.attrib.clear()
                anchor = address(area.top, area.left)
                for row, column in islice(area.positions(), 1, None):
                    sheet.put_formula(
                        (row, column), f"PMPXL_KEPT({anchor},{key},{row - area.top},{column - area.left})"
                    )
        copy.close(sheet.part)
    for element in copy.edit(book.part).iterfind("{*}definedNames/{*}definedName"):
        element.text = formulas.plain(element.text or "", {})
    return copy.to_bytes(compress=False), dynamic


def unknown_functions(names: set[str]) -> list[str]:
    """Those that neither pmpxl nor the engine has."""
    probe = fz.Workbook()
    probe.add_sheet("probe")
    unknown = []
    for name in sorted(names - FUNCTIONS.keys()):
        try:
            probe.set_formula("probe", 1, 1, f"={name}()")
            result = probe.evaluate_cell("probe", 1, 1)
        except fz.FormualizerHostError:
            continue
        if isinstance(result, dict) and result.get("kind") == "Name":
            unknown.append(name)
    return unknown


class _Guard:
    """Keeps what the engine would swallow, and raises it when the engine returns."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._failure: BaseException | None = None

    def call(self, name: str, function: Callable[..., Any], *cells: Any) -> Any:
        """After a failure nothing more is computed, so that the engine returns soon."""
        if self._failure is None:
            try:
                return function(*cells)
            except Exception as error:
                self._failure = self._failure or PmpxlError(
                    f"{self._label} cannot be computed: {name} failed unexpectedly ({error!r}). This is a fault in "
                    "pmpxl. Report it, with the workbook."
                )
            except BaseException as stop:
                self._failure = stop
        return _error("#VALUE!")

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Ctrl-C is noted in its handler too: Python may raise it on entering `call`, before the `try`."""
        handler = signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None

        def note(number: int, frame: FrameType | None) -> None:
            assert callable(handler)
            try:
                handler(number, frame)
            except BaseException as stop:
                self._failure = stop
                raise

        try:
            if callable(handler):
                signal.signal(signal.SIGINT, note)
            yield
        finally:
            if callable(handler):
                signal.signal(signal.SIGINT, handler)
            if self._failure is not None:
                raise self._failure


class Calculation:
    """Every formula of a workbook, computed."""

    def __init__(self, book: Workbook) -> None:
        self._refusal: CellError | None = None
        self._arrays: dict[float, Any] = {}
        self._guard = _Guard(book.label)
        settings = fz.EvaluationConfig()
        settings.enable_parallel = False
        content, dynamic = _prepare(book)
        try:
            self._engine = fz.Workbook.from_bytes(content, config=fz.WorkbookConfig(eval_config=settings))
            self._engine.set_temporal_egress("serial")
            for name in FUNCTIONS:
                self._register(name, partial(self._call, name))
            for name, test in _CELL_BY_CELL.items():
                self._register(_RENAMED[name], partial(_map, test))
            self._register("PMPXL_KEEP", self._keep)
            self._register("PMPXL_KEPT", self._kept)
            self._evaluate()
            self._settle(dynamic)
        except PmpxlError:
            raise
        except Exception as error:  # the engine's errors share no base class
            raise PmpxlError(
                f"{book.label} cannot be computed: {str(error).splitlines()[0]}. Mend that formula, or "
                "recalculate in Excel or LibreOffice."
            ) from None

    def _register(self, name: str, function: Callable[..., Any]) -> None:
        self._engine.register_function(name, partial(self._guard.call, name, function))

    def _evaluate(self) -> None:
        with self._guard.watching():
            self._engine.evaluate_all()

    def _keep(self, value: Any, key: float) -> Any:
        """An array formula's first cell keeps the whole result, for its other cells to pick from."""
        self._arrays[key] = value
        return _pick(value, 0, 0)

    def _kept(self, first: Any, key: float, row: float, column: float) -> Any:
        """Where the first cell failed before it could keep a result, the others share its error."""
        if key in self._arrays:
            return _pick(self._arrays[key], row, column)
        return first if isinstance(first, dict) else _error("#VALUE!")

    def _settle(self, dynamic: list[Formula]) -> None:
        """A formula may have read a dynamic array's cells before they were filled: go on until none changes."""
        before = None
        for _ in range(len(dynamic) + 1):
            now = [[self.value(each.area.sheet, *at) for at in self.extent(each).positions()] for each in dynamic]
            if now == before or not dynamic:
                return
            before = now
            self._evaluate()

    def _call(self, name: str, *cells: Any) -> Any:
        result = call(name, *(_map(_from_engine, value) for value in cells))
        self._refusal = self._refusal or first_error(result)
        rows = _map(lambda cell: _error(cell.code) if isinstance(cell, CellError) else cell, result)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def value(self, sheet: str, row: int, column: int) -> Stored:
        return _stored(self._engine.get_value(sheet, row, column))

    def _spill(self, anchor: Area) -> Area:
        spill = self._engine.inspect_cell(str(anchor)).cell.spill
        extent = Area.parse(spill.extent or "") if spill else None
        return extent._replace(sheet=anchor.sheet) if extent else anchor

    def extent(self, formula: Formula) -> Area:
        """The cells that a formula now fills; only a dynamic array's can change."""
        return self._spill(formula.area.row(0).column(0)) if formula.is_dynamic else formula.area

    def spills(self, formula: Formula) -> bool:
        return self._spill(formula.area).shape != (1, 1)

    def reason(self, formula: Formula) -> str:
        """Why a formula ended in an error. It is computed again, alone, to hear which call refuses."""
        where = formula.area.sheet, formula.area.top, formula.area.left
        value, text = self._engine.get_value(*where), self._engine.get_formula(*where) or ""
        kind = value.get("kind", "") if isinstance(value, dict) else ""
        if kind != "Circ" and formulas.uses_pmpxl(text):
            self._refusal = None
            with self._guard.watching():
                self._engine.set_formula(*where, text)
                self._engine.evaluate_cell(*where)
            if self._refusal:
                return self._refusal.reason
        return _CAUSES.get(kind, "A cell that it uses holds an error, or the wrong kind of value.")
