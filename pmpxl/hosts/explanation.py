"""Why a cell shows an error or "n/a": the way back through its formulas to the cell where that begins."""

from collections.abc import Iterator

from openpyxl.formula.tokenizer import Token
from openpyxl.utils import range_boundaries

from pmpxl.hosts import formulas
from pmpxl.hosts.headless import Calculation
from pmpxl.xlsx.addresses import Area, quoted
from pmpxl.xlsx.sheet import ErrorValue, Formula, Stored
from pmpxl.xlsx.tables import resolve
from pmpxl.xlsx.workbook import Workbook

_REFUSED = "n/a"  # what a study shows for a call that may rightly refuse


def _place(cell: Area) -> str:
    return f"{quoted(cell.sheet)}!{cell.cells}"


class _Trail:
    def __init__(self, book: Workbook) -> None:
        self._book, self._tables, self.calculation = book, book.tables(), Calculation(book)
        every = (formula for sheet in book.sheets.values() for formula in sheet.formulas() if formula.text)
        self._formulas = {(each.area.sheet, *at): each for each in every for at in each.area.positions()}

    def formula(self, cell: Area) -> Formula | None:
        return self._formulas.get(cell[:3])

    def value(self, cell: Area) -> Stored:
        return self.calculation.value(*cell[:3]) if self.formula(cell) else self._book.read(cell)[0][0]

    def _cells(self, reference: str, formula: Formula) -> Iterator[Area]:
        """Yield the cells in use that a name or an address covers. A whole row or column is open at its ends."""
        named = self._book.names().get(reference.casefold())
        prefix, _, cells = str(named or resolve(reference, self._tables, formula.area.top)).rpartition("!")
        corner = Area.parse(f"{prefix}!A1", formula.area.sheet)
        try:
            left, top, right, bottom = range_boundaries(cells)
        except ValueError:
            return
        if corner and (sheet := self._book.sheets.get(corner.sheet)) and (left or top):
            for row, column in sheet.positions():
                if (top or row) <= row <= (bottom or row) and (left or column) <= column <= (right or column):
                    yield Area(sheet.name, row, column, row, column)

    def _used(self, formula: Formula) -> Iterator[Area]:
        for token in formulas.tokens(formula.text):
            if token.subtype == Token.RANGE:
                yield from self._cells(token.value, formula)

    def back_from(self, cell: Area) -> list[Area]:
        """Follow an error back to the cell where it begins, and list the cells on the way.

        Each cell uses the next. A pmpxl function makes its own error of any error that it is given.
        """
        trail = [cell]
        while formula := self.formula(trail[-1]):
            shown = self.value(trail[-1])
            takes_any = shown == _REFUSED or formulas.uses_pmpxl(formula.text)
            failed = (
                used
                for used in self._used(formula)
                if used not in trail
                and ((value := self.value(used)) == shown or (takes_any and isinstance(value, ErrorValue)))
            )
            if not (earlier := next(failed, None)):
                break
            trail.append(earlier)
        return trail

    def cause(self, cell: Area) -> str:
        formula, value = self.formula(cell), self.value(cell)
        if not formula:
            return "That is typed or pasted into the cell. Replace it with a value, or clear it."
        if isinstance(value, ErrorValue):
            return self.calculation.reason(formula)
        return self.calculation.refusal(formula) or "It does not apply to these inputs. See the study's Checks sheet."


def explain(book: Workbook, cell: Area) -> list[str]:
    """Explain, in paragraphs, why a cell shows an error or "n/a"."""
    trail, stored = _Trail(book), book.read(cell)[0][0]
    value, formula = trail.value(cell), trail.formula(cell)
    if isinstance(value, ErrorValue) or value == _REFUSED:
        *between, first = trail.back_from(cell)
        through = f", through {', '.join(map(_place, between[1:]))}" if between[1:] else ""
        origin = f" That comes from {trail.value(first)} in {_place(first)}{through}." if between else ""
        return [f"{_place(cell)} is {value}.{origin}", trail.cause(first)]
    if isinstance(stored, ErrorValue):
        shown = f"{value:.6g}" if isinstance(value, float) else f'"{value}"'
        return [
            f"{_place(cell)} shows {stored}, but pmpxl computes it as {shown}.",
            "Recalculate the workbook. If the error stays, the add-in is probably not working: check the installation.",
        ]
    if formula and (refusal := trail.calculation.refusal(formula)):
        return [f"{_place(cell)} shows no error, because its formula catches this one:", refusal]
    return [f"{_place(cell)} holds no error."]
