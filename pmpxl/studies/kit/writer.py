"""XlsxWriter, with four of its habits changed."""

from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import Worksheet

_NO_DIGITS = b"0123456789"


class _Worksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._unchanged: dict[bytes, Any] = {}

    def _write_formula(self, row: int, col: int, formula: str, cell_format: Any = None, value: Any = 0) -> Any:
        """Each formula is searched for functions that need a prefix. Once is enough for a column of like ones."""
        likeness = formula.encode(errors="replace").translate(None, _NO_DIGITS)
        if likeness in self._unchanged and not self._check_dimensions(row, col):
            self.table[row][col] = self._unchanged[likeness](formula[1:], cell_format, value)
            return 0
        status = super()._write_formula(row, col, formula, cell_format, value)
        if status == 0 and type(cell := self.table[row][col]).__name__ == "Formula" and formula == f"={cell.formula}":
            self._unchanged[likeness] = type(cell)
        return status

    def _calculate_spans(self) -> None:
        """A row's span is an optional hint, and slow to find on a wide sheet."""

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """Formatted numbers and formulas with no stored value are nearly all of a large study."""
        kind = type(cell).__name__
        if cell.format and kind == "Number":
            content = f"<v>{cell.number:.16G}</v>"
        elif cell.format and kind == "Formula" and cell.value == "":
            content = f"<f>{self._escape_data(cell.formula)}</f><v></v>"
        else:
            super()._write_cell(row, col, cell)
            return
        self.fh.write(f'<c r="{xl_rowcol_to_cell_fast(row, col)}" s="{cell.format._get_xf_index()}">{content}</c>')


class Writer(xlsxwriter.Workbook):  # type: ignore[misc]
    worksheet_class = _Worksheet

    def _add_chart_data(self) -> None:
        """Keep no copy of the cells inside a chart, where it would go stale on recalculation."""
        for chart in self.charts:
            chart.formula_data = [[] for _ in chart.formula_data]
