"""References that the engine cannot follow, written as ones that it can."""

import re
from functools import cached_property

from openpyxl.formula.tokenizer import Token

from pmpxl.hosts import formulas
from pmpxl.xlsx.addresses import Area, quoted
from pmpxl.xlsx.links import read_links
from pmpxl.xlsx.tables import resolve
from pmpxl.xlsx.workbook import Workbook

_LINKED = re.compile(r"'?\[(\d+)\](.*?)'?!(.+)")
_SEVERAL_SHEETS = re.compile(r"'?([^:!\[]+):([^:!]+?)'?!([^!]+)")
_MAY_SPAN_SHEETS = re.compile(r":[^!:(),]+!|:(?:[^!:']|'')+'!")
_ON_LOST_SHEET = re.compile(r'("[^"]*")|(?:#REF!)+[$:\w]*')  # text is matched too, to be kept
_WHOLE_COLUMNS = re.compile(r"(.*!)?(\$?[A-Z]{1,3}):(\$?[A-Z]{1,3})")
_FIXED_RANGE = re.compile(r"('([^']|'')*'|[^'!(,]+)!(:?\$([A-Z]+|\d+))+")
_RELATIVE = re.compile(r"(?<![\w$.])([A-Z]{1,3}\$?\d+|\$[A-Z]{1,3}\d+)(?![\w.(!])")


def is_fixed(meaning: str) -> bool:
    """Return whether a name stands for plain cells of this workbook.

    Any other is replaced by its meaning where it is used.
    """
    return "[" not in meaning and bool(_FIXED_RANGE.fullmatch(meaning))


def down_to(last_row: object, reference: str) -> str:
    """Cut whole columns off at a row, and leave any other reference as it is."""
    found = _WHOLE_COLUMNS.fullmatch(reference)
    return f"{found[1] or ''}{found[2]}1:{found[3]}{last_row}" if found else reference


class References:
    """Rewrites the references of a workbook's formulas so that the engine can follow them.

    `linked` are the files whose stored values have been used, and `doubts` what could not be written.
    """

    def __init__(self, book: Workbook) -> None:
        self._book, self._tables, self._links = book, book.tables(), read_links(book.package, book.part)
        self.linked: set[str] = set()
        self.doubts: dict[str, str] = {}
        entries = book.package.xml(book.part).iterfind("{*}sheets/{*}sheet")
        self._order = [entry.get("name") for entry in entries]
        self._names: dict[tuple[str, str], str] = {}
        for element in book.name_elements():
            scope = self._order[int(local)] if (local := element.get("localSheetId")) else ""
            self._names[scope, element.get("name").casefold()] = element.text or ""
        meanings = [(name, meaning) for (_, name), meaning in self._names.items()]
        self.range_names = frozenset(name for name, meaning in meanings if is_fixed(meaning) and ":" in meaning)
        words = sorted({*self._tables, *(name for name, meaning in meanings if not is_fixed(meaning))})
        self._words = re.compile("|".join(map(re.escape, words)), re.IGNORECASE) if words else None

    @cached_property
    def last_row(self) -> int:
        return max((sheet.last_row for sheet in self._book.sheets.values()), default=1)

    def plain(self, formula: str, cell: Area, open_names: tuple[str, ...] = ()) -> str:
        """Rewrite a formula's references as ones that the engine can follow.

        Most formulas need nothing, and are not tokenised.
        """
        if "#REF!" in formula:
            formula = _ON_LOST_SHEET.sub(lambda found: found[1] or "#REF!", formula)
        may_be_odd = "[" in formula or (":" in formula and _MAY_SPAN_SHEETS.search(formula))
        if not (may_be_odd or (self._words and self._words.search(formula))):
            return formula
        return "".join(
            self._plain(token.value, cell, open_names) if token.subtype == Token.RANGE else token.value
            for token in formulas.tokens(formula)
        )

    def _plain(self, reference: str, cell: Area, open_names: tuple[str, ...]) -> str:
        if found := _LINKED.fullmatch(reference):
            return self._in_link(reference, *found.groups())
        if (found := _SEVERAL_SHEETS.fullmatch(reference)) and {found[1], found[2]} <= set(self._order):
            first, last = sorted(map(self._order.index, found.groups()[:2]))
            sheets = [sheet for sheet in self._order[first : last + 1] if sheet in self._book.sheets]
            return ",".join(f"{quoted(sheet)}!{found[3]}" for sheet in sheets)
        sheet, _, name = reference.rpartition("!")
        scope, name = sheet.strip("'").replace("''", "'") or cell.sheet, name.casefold()
        meaning = self._names.get((scope, name)) or self._names.get(("", name))
        if not meaning or is_fixed(meaning) or name in open_names:
            return resolve(reference, self._tables, cell.top)
        if any(each.subtype == Token.RANGE and _RELATIVE.search(each.value) for each in formulas.tokens(meaning)):
            self.doubts[reference] = "pmpxl's engine cannot follow a name whose address lacks a $."
        meaning = self.plain(meaning, cell, (*open_names, name))
        return meaning if len(formulas.parse(meaning)) == 1 else f"({meaning})"

    def _in_link(self, reference: str, number: str, sheet: str, cells: str) -> str:
        """Rewrite a reference into a linked workbook. Link [0] is this workbook."""
        if not (link := self._links.get(number)):
            return cells if number == "0" and not sheet else reference
        if not sheet and "!" in (meaning := link.names.get(cells.casefold(), "")):
            sheet, _, cells = meaning.rpartition("!")
            sheet = sheet.removeprefix("'").removesuffix("'")
        if sheet.replace("''", "'").casefold() not in link.stored_sheets:
            self.doubts[link.file] = f"No values of it are stored for {reference}. Update the link, and save."
            return "#REF!"
        self.linked.add(link.file)
        return down_to(link.last_row, f"'[{number}]{sheet}'!{cells}")
