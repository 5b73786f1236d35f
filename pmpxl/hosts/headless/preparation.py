"""The engine's copy of a workbook.

The engine spills every array whatever range was entered, and may read an array's cells before it has filled them.
So an array formula's first cell keeps the whole result (PMPXL_KEEP), and each other cell gets a formula that depends
on the first and picks from what it kept (PMPXL_KEPT).
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import islice

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import constants
from pmpxl.hosts.headless.references import References, is_fixed
from pmpxl.hosts.headless.runs import LONG_RUN, Run
from pmpxl.hosts.headless.translation import Translation, pattern, translate
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.sheet import Formula
from pmpxl.xlsx.workbook import Workbook

SINGLE_CELL = -1  # in place of the number of an array's cell, where nothing need be kept
_MAY_GIVE_ARRAYS = frozenset((*FUNCTIONS, "FREQUENCY", "GROWTH", "LINEST", "LOGEST", "SUMPRODUCT", "TREND"))


def _as_one_cell(text: str, formula: Formula, translation: Translation) -> str:
    may_be_many = formula.is_array or not translation.called.isdisjoint(_MAY_GIVE_ARRAYS)
    return f"PMPXL_KEEP({text},{SINGLE_CELL})" if may_be_many else text


class Preparation:
    """A workbook rewritten for the engine: the copy's `content`, and what was found on the way."""

    def __init__(self, book: Workbook, instead: Mapping[str, Iterable[Formula]], watches_text: bool) -> None:
        self._book, self._watches_text = book, watches_text
        self.references = References(book)
        self.constants = constants.large_ranges(book)
        self._keys = frozenset(self.constants)
        self.called: set[str] = set()
        self.cuts_columns = False
        self.may_spill: set[Area] = set()
        self.arrays: list[Area] = []
        self.dynamic: list[Formula] = []
        self.doubtful: list[tuple[Formula, str]] = []
        self._runs: dict[tuple[str, int], Run] = {}
        self._runs_by_likeness: dict[object, Run] = {}
        self._repeats: Counter[object] = Counter()
        parts = {
            sheet.part: sheet.bare_xml(self._formulas(instead[name] if name in instead else sheet.formulas()))
            for name, sheet in book.sheets.items()
        }
        copy = book.package.copy(parts)
        for element in copy.edit(book.part).iterfind("{*}definedNames/{*}definedName"):
            if not is_fixed(meaning := element.text or "") and ("(" in meaning or "[" in meaning):
                element.text = "#NAME?"
        self.content = copy.to_bytes(compress=False)

    def _translate(self, formula: Formula) -> tuple[str, Translation]:
        area, references = formula.area, self.references
        try:
            plain = references.plain(formula.text, area)
            marked, addresses, numbers = pattern(plain)
            translation = translate(marked, formula.is_array, references.range_names, self._keys, self._watches_text)
        except formulas.UnreadableFormula as refusal:
            where = f"{quoted(area.sheet)}!{area.cells}"
            raise PmpxlError(f"{self._book.label} cannot be computed. {refusal} Mend {where}.") from None
        sheet = quoted(area.sheet) if "{sheet}" in translation.text else ""
        fill = partial(translation.text.format, sheet=sheet, last_row=references.last_row)
        # In a cell, B$7 is B7. The engine prepares a column far faster when it looks filled down.
        relative = [each if each[0] == "$" else each.replace("$", "") for each in addresses]
        if relative != addresses and not formulas.marks_only_cells(marked):
            return fill(*addresses, *numbers), translation
        if plain == formula.text and not (formula.is_array or translation.doubts):
            self._repeats[likeness := (area.sheet, marked)] += 1
            if self._repeats[likeness] == LONG_RUN:
                self._runs_by_likeness[likeness] = Run.like(
                    marked, addresses, lambda marks: _as_one_cell(fill(*marks), formula, translation)
                )._replace(may_spill=translation.may_spill)
            if run := self._runs_by_likeness.get(likeness):
                self._runs[area.sheet, area.left] = run
        return fill(*relative, *numbers), translation

    def _formulas(self, given: Iterable[Formula]) -> dict[Position, str]:
        """Return the formula of each cell that has one in the copy; an empty one for each cell that must be clear."""
        written: dict[Position, str] = {}
        for formula in given:
            area = formula.area
            if not formula.text:
                self.doubtful.append((formula, "compute a data table, which keeps its old values"))
                continue
            run = None if formula.is_array else self._runs.get((area.sheet, area.left))
            if run and (found := run.matcher.fullmatch(formula.text)):
                written[area.top, area.left] = run.text.format(*found.groups())
                if run.may_spill:
                    self.may_spill.add(area)
                continue
            text, translation = self._translate(formula)
            self.called |= translation.called
            self.doubtful += [(formula, task) for task in sorted(translation.doubts)]
            self.cuts_columns |= "{last_row}" in translation.text
            if translation.may_spill:
                self.may_spill.add(area)
            if formula.is_dynamic:
                self.dynamic.append(formula)
                written |= dict.fromkeys(area.positions(), "")
            elif formula.is_array and area.shape != (1, 1):
                key, first = len(self.arrays), address(area.top, area.left)
                self.arrays.append(area)
                for index, position in islice(enumerate(area.positions()), 1, None):
                    written[position] = f"PMPXL_KEPT({first},{key},{index})"
                text = f"PMPXL_KEEP({text},{key})"
            else:
                text = _as_one_cell(text, formula, translation)
            written[area.top, area.left] = text
        return written
