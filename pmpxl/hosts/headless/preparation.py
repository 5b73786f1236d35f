"""The engine's copy of a workbook.

The engine spills every array whatever range was entered, and may read an array's cells before it has filled them.
So an array formula's first cell keeps the whole result (PMPXL_KEEP), and each other cell gets a formula that depends
on the first and picks from what it kept (PMPXL_KEPT).
"""

from itertools import islice

from pmpxl.errors import PmpxlError
from pmpxl.hosts import formulas
from pmpxl.hosts.headless.translation import Translation, translate, without_tables
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.sheet import Formula, Sheet
from pmpxl.xlsx.workbook import Workbook

SINGLE_CELL = -1  # in place of the number of an array's cell, where nothing need be kept


class Preparation:
    """The copy's `content`, and what was found on the way."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._tables = book.tables()
        self._translations: dict[str, Translation] = {}
        self.arrays: list[Area] = []
        self.dynamic: list[Formula] = []
        self.doubtful: list[tuple[Formula, str]] = []
        parts = {sheet.part: sheet.bare_xml(self._formulas(sheet)) for sheet in book.sheets.values()}
        copy = book.package.copy(parts)
        for element in copy.edit(book.part).iterfind("{*}definedNames/{*}definedName"):
            element.text = self._translate(element.text or "", False, 0, element.get("name"))[0]
        self.content = copy.to_bytes(compress=False)

    def _translate(self, text: str, is_array: bool, row: int, place: str | Area) -> tuple[str, Translation]:
        try:
            pattern, addresses = formulas.pattern(without_tables(text, self._tables, row) if self._tables else text)
            translation = self._translations[pattern] = translate(pattern, is_array)
        except formulas.UnreadableFormula as refusal:
            where = place if isinstance(place, str) else f"{quoted(place.sheet)}!{place.cells}"
            raise PmpxlError(f"{self._book.label} cannot be computed. {refusal} Mend {where}.") from None
        if isinstance(place, Area) and formulas.marks_only_cells(pattern):
            # In a cell, B$7 is B7. The engine prepares a column far sooner when it looks filled down.
            addresses = [each if each[0] == "$" else each.replace("$", "") for each in addresses]
        return translation.text % tuple(addresses), translation

    def _formulas(self, sheet: Sheet) -> dict[Position, str]:
        """The formula of each cell that has one in the copy; an empty one for each cell that must be clear."""
        written: dict[Position, str] = {}
        for formula in sheet.formulas():
            area = formula.area
            if not formula.text:
                continue
            text, translation = self._translate(formula.text, formula.is_array, area.top, area)
            if translation.doubtful:
                self.doubtful.append((formula, min(translation.doubtful)))
            if formula.is_dynamic:
                self.dynamic.append(formula)
                written |= dict.fromkeys(area.positions(), "")
            elif formula.is_array and area.shape != (1, 1):
                key, first = len(self.arrays), address(area.top, area.left)
                self.arrays.append(area)
                for index, position in islice(enumerate(area.positions()), 1, None):
                    written[position] = f"PMPXL_KEPT({first},{key},{index})"
                text = f"PMPXL_KEEP({text},{key})"
            elif formula.is_array or translation.uses_pmpxl or "SUMPRODUCT" in translation.mentioned:
                text = f"PMPXL_KEEP({text},{SINGLE_CELL})"
            written[area.top, area.left] = text
        return written

    def mentioned(self) -> set[str]:
        return set().union(*(translation.mentioned for translation in self._translations.values()))

    def is_called(self, name: str) -> bool:
        """Whether a name that is mentioned is more than a word in some text."""
        patterns = (pattern for pattern, translation in self._translations.items() if name in translation.mentioned)
        return any(name in formulas.called(pattern) for pattern in patterns)
