"""The sheets that a portable copy gains. Their sections grow together, so a cell has a mark until all are full."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from pmpxl.functions.plain.declaring import NO_VALUE
from pmpxl.xlsx.addresses import column_letters, quoted
from pmpxl.xlsx.new_sheets import NewCell, NewSheet
from pmpxl.xlsx.sheet import Stored

ADDED = FORMS, RANGES, INPUTS = "Plain forms", "Plain ranges", "Stored inputs"
OUT_OF_DATE = "out of date"
NO_FORM = f"{OUT_OF_DATE}: no plain form"

# XML cannot hold these characters, so no formula does.
MARK, _AT_MARKS = re.compile(r"\x02[-\d,:]+\x03"), re.compile(r"[\x02\x03]")
THIS_ROW, ROW_ABOVE, POSITION = "\x04", "\x05", "\x06"

_FIRST_SECTION_ROW, _FIRST_LIST_ROW = 5, 7
_AN_EMPTY_CELL = "J1"  # as a print area, so that the sheet does not print
_INTRODUCTIONS = {
    FORMS: (
        "Each pmpxl function is worked here in ordinary formulas: a call to a row, and a step to a column.",
        f'"{NO_VALUE}" marks a call that is unused, or that the function would refuse. Nothing is an input.',
    ),
    RANGES: (
        f"The ranges that the {FORMS} sheet reads, and its steps that have a value for each of their cells.",
        "Nothing is an input.",
    ),
    INPUTS: (
        "What each stored value, in purple italics, was computed from. It is shown only while that is unchanged.",
        "Nothing is an input.",
    ),
}


class Computed(NamedTuple):
    """A formula, and its value where that is known."""

    formula: str
    is_array: bool = False
    value: Stored = None


Content = Computed | Stored


@dataclass
class Section:
    """A titled table on an added sheet.

    Sections stand on their sheet in the order of their `rank`. Columns count from 0.
    """

    number: int
    sheet: str
    rank: tuple[int, int]
    title: str
    headings: list[Stored]
    rows: list[list[Content]] = field(default_factory=list)
    top: int = 0
    is_table: bool = False  # so every row that reads it names the same cells, with dollar signs

    def add_row(self, *cells: Content) -> int:
        self.rows.append(list(cells))
        return len(self.rows) - 1

    def cell(self, row: int, column: int) -> str:
        return f"\x02{self.number},{row},{column}\x03"

    def cells(self, row: int, column: int, last_row: int, last_column: int) -> str:
        return f"\x02{self.number},{row},{column}:{last_row},{last_column}\x03"


@dataclass(eq=False)
class Column:
    """A list on the sheet of ranges. All of them start in the same row."""

    letters: str
    length: int
    owner: str
    label: str
    cells: list[Computed] = field(default_factory=list)

    def down_to(self, last: "Column") -> str:
        """Return the block from this list across to another."""
        return f"{quoted(RANGES)}!${self.letters}${_FIRST_LIST_ROW}:${last.letters}${_FIRST_LIST_ROW + self.length - 1}"

    @property
    def whole(self) -> str:
        return self.down_to(self)

    @property
    def above(self) -> str:
        return f"${self.letters}${_FIRST_LIST_ROW - 1}:{self.letters}{ROW_ABOVE}"

    def cell(self, index: int) -> str:
        return f"{quoted(RANGES)}!${self.letters}${_FIRST_LIST_ROW + index}"

    def fill(self, formula: str) -> None:
        """Fill the column with one formula all the way down."""
        for index in range(self.length):
            row = _FIRST_LIST_ROW + index
            text = formula.replace(THIS_ROW, str(row)).replace(ROW_ABOVE, str(row - 1))
            self.cells.append(Computed(text.replace(POSITION, str(index + 1))))


class AddedSheets:
    def __init__(self) -> None:
        self._sections: list[Section] = []
        self._columns: list[Column] = []
        self._places: dict[str, dict[str, str]] = defaultdict(dict)  # for each sheet, the marks' addresses

    def section(self, sheet: str, rank: tuple[int, int], title: str, headings: list[Stored]) -> Section:
        self._sections.append(Section(len(self._sections), sheet, rank, title, headings))
        return self._sections[-1]

    def column(self, length: int, owner: str, label: str) -> Column:
        self._columns.append(Column(column_letters(len(self._columns) + 1), length, owner, label))
        return self._columns[-1]

    def _on(self, sheet: str) -> list[Section]:
        return sorted(
            (each for each in self._sections if each.sheet == sheet and each.rows), key=lambda each: each.rank
        )

    def settle(self) -> None:
        """Give each section its place."""
        self._places.clear()
        for sheet in (FORMS, INPUTS):
            row = _FIRST_SECTION_ROW
            for section in self._on(sheet):
                section.top = row + 2
                row = section.top + len(section.rows) + 1

    def written(self, formula: str, sheet: str) -> str:
        """Return the formula for a cell of that sheet, with addresses in place of its marks."""

        if sheet == RANGES:
            formula = formula.replace(f"{quoted(RANGES)}!", "")
        pieces, places = _AT_MARKS.split(formula), self._places[sheet]
        pieces[1::2] = [places.get(mark) or places.setdefault(mark, self._place(mark, sheet)) for mark in pieces[1::2]]
        return "".join(pieces)

    def _place(self, mark: str, sheet: str) -> str:
        """Return the address that a mark has for a cell of that sheet."""
        number, row, column, *last = map(int, mark.replace(":", ",").split(","))
        section = self._sections[number]
        fixed = "" if section.sheet == sheet and not section.is_table else "$"
        cells = f"{fixed}{column_letters(column + 1)}{fixed}{section.top + row}"
        if last:
            cells += f":{fixed}{column_letters(last[1] + 1)}{fixed}{section.top + last[0]}"
        return cells if section.sheet == sheet else f"{quoted(section.sheet)}!{cells}"

    def _cell(self, content: Content, sheet: str, style: str) -> NewCell:
        if isinstance(content, Computed):
            return NewCell(content.value, style, self.written(content.formula, sheet), content.is_array)
        return NewCell(content, style)

    def _begin(self, name: str, widths: list[float]) -> NewSheet:
        sheet = NewSheet(name, widths, printed=_AN_EMPTY_CELL)
        sheet.cells[1, 1] = NewCell(name, "title")
        for row, line in enumerate(_INTRODUCTIONS[name], start=2):
            sheet.cells[row, 1] = NewCell(line, "note")
        return sheet

    def sectioned(self, name: str, keep: bool = True) -> NewSheet:
        sheet = self._begin(name, [26, 14])
        for section in self._on(name):
            sheet.cells[section.top - 2, 1] = NewCell(section.title, "section")
            longest = max((len(str(heading)) for heading in section.headings[1:]), default=0)
            sheet.heights[section.top - 1] = 14 * (1 + longest // 13)
            for column, heading in enumerate(section.headings, start=1):
                sheet.cells[section.top - 1, column] = NewCell(heading, "heading" if column > 1 else "first heading")
            for row, cells in enumerate(section.rows, start=section.top):
                for column, content in enumerate(cells, start=1):
                    sheet.cells[row, column] = self._cell(content, name, "value" if column > 1 else "label")
                if not keep:
                    cells.clear()
        return sheet

    def _lists(self) -> NewSheet:
        sheet = self._begin(RANGES, [16])
        sheet.heights |= {_FIRST_LIST_ROW - 2: 42, _FIRST_LIST_ROW - 1: 42}
        for number, column in enumerate(self._columns, start=1):
            sheet.cells[_FIRST_LIST_ROW - 2, number] = NewCell(column.owner, "heading")
            sheet.cells[_FIRST_LIST_ROW - 1, number] = NewCell(column.label, "heading")
            for row, content in enumerate(column.cells, start=_FIRST_LIST_ROW):
                sheet.cells[row, number] = self._cell(content, RANGES, "value")
            column.cells.clear()
        return sheet

    def hand_over(self) -> list[NewSheet]:
        """Return the sheet of forms, and the others if they are needed.

        Only the stored inputs can still be changed. The other cells are many, so they are not kept here too.
        """
        sheets = [self.sectioned(FORMS, keep=False)]
        if self._columns:
            sheets.append(self._lists())
        if self._on(INPUTS):
            sheets.append(self.sectioned(INPUTS))
        self._places.clear()
        return sheets
