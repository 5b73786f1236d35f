"""The engine's copy of a workbook.

The engine spills every array whatever range was entered, and may read an array's cells before it has filled them.
So an array formula's first cell keeps the whole result (PMPXL_KEEP), and each other cell gets a formula that depends
on the first and picks from what it kept (PMPXL_KEPT).
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import constants
from pmpxl.hosts.headless.references import References, is_fixed
from pmpxl.hosts.headless.runs import LONG_RUN, Run
from pmpxl.hosts.headless.translation import Translation, pattern, translate
from pmpxl.xlsx.addresses import Area, Position, column_letters, quoted
from pmpxl.xlsx.sheet import Formula
from pmpxl.xlsx.workbook import Workbook

SINGLE_CELL = -1  # in place of the number of an array's cell, where nothing need be kept
_MAY_GIVE_ARRAYS = frozenset((*FUNCTIONS, "FREQUENCY", "GROWTH", "LINEST", "LOGEST", "SUMPRODUCT", "TREND"))


def _is_one_cell(formula: Formula) -> bool:
    return not formula.is_array or (formula.area.shape == (1, 1) and not formula.is_dynamic)


def _has_room(cell: Area, written: Mapping[Position, str]) -> bool:
    """Return whether a formula has room to spill. Against other formulas, the engine gives it an error instead."""
    return not (written.get((cell.top + 1, cell.left)) and written.get((cell.top, cell.left + 1)))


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
        self._runs: dict[tuple[str, int, bool], Run] = {}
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
        if plain == formula.text and _is_one_cell(formula) and not translation.doubts:
            self._repeats[likeness := (area.sheet, marked, formula.is_array)] += 1
            if self._repeats[likeness] == LONG_RUN:
                self._runs_by_likeness[likeness] = Run.like(
                    marked, addresses, lambda marks: _as_one_cell(fill(*marks), formula, translation)
                )._replace(may_spill=translation.may_spill)
            if run := self._runs_by_likeness.get(likeness):
                self._runs[area.sheet, area.left, formula.is_array] = run
        return fill(*relative, *numbers), translation

    def _formulas(self, given: Iterable[Formula]) -> dict[Position, str]:
        """Return the formula of each cell that has one in the copy; an empty one for each cell that must be clear."""
        written: dict[Position, str] = {}
        may_spill = []
        for formula in given:
            area = formula.area
            if not formula.text:
                self.doubtful.append((formula, "compute a data table, which keeps its old values"))
                continue
            run = self._runs.get((area.sheet, area.left, formula.is_array)) if _is_one_cell(formula) else None
            if run and (found := run.matcher.fullmatch(formula.text)):
                written[area.top, area.left] = run.text.format(*found.groups())
                if run.may_spill:
                    may_spill.append(area)
                continue
            text, translation = self._translate(formula)
            self.called |= translation.called
            self.doubtful += [(formula, task) for task in sorted(translation.doubts)]
            self.cuts_columns |= "{last_row}" in translation.text
            if translation.may_spill:
                may_spill.append(area)
            if formula.is_dynamic:
                self.dynamic.append(formula)
                written |= dict.fromkeys(area.positions(), "")
            elif formula.is_array and area.shape != (1, 1):
                key, first = len(self.arrays), f"${column_letters(area.left)}${area.top}"
                self.arrays.append(area)
                for column in range(area.left, area.right + 1):  # one text for a column is far faster to prepare
                    kept = f"PMPXL_KEPT({first},{key},ROW(),{column})"
                    written |= {(row, column): kept for row in range(area.top, area.bottom + 1)}
                text = f"PMPXL_KEEP({text},{key})"
            else:
                text = _as_one_cell(text, formula, translation)
            written[area.top, area.left] = text
        self.may_spill.update(area for area in may_spill if _has_room(area, written))
        return written
