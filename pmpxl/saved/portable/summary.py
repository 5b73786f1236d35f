"""What the summary of a study says in its portable copy.

The count of warnings is out of date as soon as one check is. The summary still lists the warnings of the checks that
are live, and says how many others are not.
"""

from pmpxl.hosts.recalc import STATUS_CELL
from pmpxl.saved.portable.rows import ANY_STALE
from pmpxl.saved.portable.sheets import OUT_OF_DATE, Computed
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.sheet import Formula
from pmpxl.xlsx.workbook import Workbook

_COUNT, _SO_FAR, _NONE, _RESULTS = "out_warning_count", "calc_warning_numbers", "calc_no_warning", "calc_results"
_STATE = "calc_state"
_STALE_CHECKS = f"COUNTIF({_RESULTS},{ANY_STALE})"
_HOW_MANY = f'"{OUT_OF_DATE}: "&{_STALE_CHECKS}&" of the checks, since an edit. Make it in the live workbook too."'
_STATUS = (
    "Portable copy: it recalculates with no add-in. Purple italic values need Python, so they are stored, and say "
    f'"{OUT_OF_DATE}" once an input behind them changes; a chart then draws them at 0. A choice that needs Python, '
    'such as maximum likelihood, says "no plain form".'
)


class Summary:
    """The edits to a study's summary in its portable copy. It changes nothing in a workbook that is not a study."""

    def __init__(self, book: Workbook) -> None:
        self._names = names = book.names()
        self._lines: list[Area] = []
        self._sentences: dict[Area, str] = {}
        self.tally: set[Area] = set()  # cells that count the live warnings, whatever else is out of date
        if not names.keys() >= {STATUS_CELL, _COUNT, _SO_FAR, _NONE, _RESULTS}:
            return
        self.tally = {names[_SO_FAR].row(row) for row in range(names[_SO_FAR].shape[0])}
        self._sentences[names[_NONE]] = f'{_HOW_MANY}&" The others raised no warning."'
        if _STATE in names:
            self._sentences[names[_STATE]] = f'"Warnings of the checks that are live: "&MAX({_SO_FAR})&"."'
        for formula in book.sheets[names[STATUS_CELL].sheet].formulas():
            if _SO_FAR in formula.text:
                self._lines.append(formula.area)
            elif self._lines and formula.area == self._lines[-1]._replace(top=self._below, bottom=self._below):
                self._sentences[formula.area] = f'IF(MAX({_SO_FAR})=0,"",{_HOW_MANY}&" See the Checks sheet.")'

    @property
    def _below(self) -> int:
        """The row under the warnings, which says how many more there are."""
        return self._lines[-1].top + 1

    def source(self, formula: Formula) -> str:
        """Return the text from which a cell's portable formula is made."""
        return formula.text.replace(_COUNT, f"MAX({_SO_FAR})") if formula.area in self._lines else formula.text

    def worded(self, cell: Area, portable: Computed) -> Computed:
        if cell not in self._sentences:
            return portable
        return portable._replace(formula=f"IF({_STALE_CHECKS},{self._sentences[cell]},{portable.formula})")

    def write_status(self, copy: Workbook) -> None:
        if STATUS_CELL in self._names:
            copy.set_input(STATUS_CELL, [_STATUS])
            new_sheets.set_height(copy, self._names[STATUS_CELL], 40)
