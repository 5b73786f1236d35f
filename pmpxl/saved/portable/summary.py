"""What the summary of a study says in its portable copy.

The count of warnings is out of date as soon as one check is. The summary still lists the warnings of the checks that
are live, and says how many others are not.
"""

from pmpxl.hosts.recalc import STATUS_CELL
from pmpxl.saved.portable.rows import ANY_STALE
from pmpxl.saved.portable.sheets import OUT_OF_DATE
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.sheet import Formula
from pmpxl.xlsx.workbook import Workbook

_COUNT, _SO_FAR, _NONE, _RESULTS = "out_warning_count", "calc_warning_numbers", "calc_no_warning", "calc_results"
_STATE, _PROBE = "calc_state", "calc_addin_works"
_STALE_CHECKS, _LIVE_WARNINGS = f"COUNTIF({_RESULTS},{ANY_STALE})", f"MAX({_SO_FAR})"
_ACCEPTED = f'COUNTIF({_RESULTS},"Accepted")'
_HOW_MANY = f'"{OUT_OF_DATE}: "&{_STALE_CHECKS}&" of the checks, since an edit. Make it in the live workbook too."'
_STALE_STATE = (
    f'"{OUT_OF_DATE}: "&{_STALE_CHECKS}&" of the checks. Warnings from the others: "&{_LIVE_WARNINGS}&"."'
    f'&IF({_ACCEPTED}," Accepted: "&{_ACCEPTED}&".","")'
)
_STATUS = (
    "Portable copy: it recalculates with no add-in. Purple italic values need Python, so they are stored, and say "
    f'"{OUT_OF_DATE}" once an input behind them changes; a chart then draws them at 0. A choice that needs Python, '
    'such as maximum likelihood, says "no plain form".'
)


class Summary:
    """The edits to a study's summary in its portable copy. It changes nothing in a workbook that is not a study."""

    def __init__(self, book: Workbook) -> None:
        self._names = names = book.names()
        self._probe = names.get(_PROBE)
        self._lines: list[Area] = []  # where the warnings are listed, the gravest first
        self._sentences: dict[Area, str] = {}
        self.tally: set[Area] = set()  # cells that count the live warnings, whatever else is out of date
        if not names.keys() >= {STATUS_CELL, _COUNT, _SO_FAR, _NONE, _RESULTS}:
            return
        self.tally = {names[_SO_FAR].row(row) for row in range(names[_SO_FAR].shape[0])}
        self._sentences[names[_NONE]] = f'{_HOW_MANY}&" The others have no open warning."'
        if _STATE in names:
            self._sentences[names[_STATE]] = _STALE_STATE
        on_summary = book.sheets[names[STATUS_CELL].sheet].formulas()
        self._lines = [formula.area for formula in on_summary if _SO_FAR in formula.text]
        if self._lines:
            how_many_more = self._lines[-1].row(1)
            self._sentences[how_many_more] = f'{_HOW_MANY}&" See the Checks sheet."'

    def changes(self, cell: Area) -> bool:
        """Return whether a cell's formula is another in the copy."""
        return cell == self._probe or cell in self._lines

    def source(self, formula: Formula) -> str:
        """Return the text from which a cell's portable formula is made.

        A study asks at every calculation whether the add-in answers, which makes each check volatile. A copy need not.
        """
        if formula.area == self._probe:
            return "TRUE"
        return formula.text.replace(_COUNT, _LIVE_WARNINGS) if formula.area in self._lines else formula.text

    def worded(self, cell: Area, portable: str) -> str:
        """Return a cell's portable formula, with what it says instead while some checks are out of date."""
        if cell in self._lines[1:]:  # it may not say that there are no more warnings
            return f'IF(AND({_STALE_CHECKS}>0,{_LIVE_WARNINGS}<={self._lines.index(cell)}),"",{portable})'
        return f"IF({_STALE_CHECKS},{self._sentences[cell]},{portable})" if cell in self._sentences else portable

    def write_status(self, copy: Workbook) -> None:
        if STATUS_CELL in self._names:
            copy.set_input(STATUS_CELL, [_STATUS])
            new_sheets.set_height(copy, self._names[STATUS_CELL], 40)
