"""Filling a firm's own workbook. Its placeholders are names alone, so it can run nothing."""

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import Problem
from pmpxl.reports.fields import Fields
from pmpxl.reports.firm import limits, own_formulas
from pmpxl.reports.firm.placeholders import half_typed, half_typed_at, quote
from pmpxl.reports.standard import sections
from pmpxl.reports.word.word_pieces import printable
from pmpxl.xlsx import outside_cells
from pmpxl.xlsx.addresses import Area, Position, address
from pmpxl.xlsx.package import Package
from pmpxl.xlsx.pictures import add_picture
from pmpxl.xlsx.runs import Edit
from pmpxl.xlsx.sheet import Sheet, Stored
from pmpxl.xlsx.workbook import Workbook

_PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")
_FIELD_NAME = re.compile(r"(out|table|figure)_\w+")
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384


class _Target(NamedTuple):
    """Where a field goes: a cell that holds its placeholder alone, or a range that has its name."""

    name: str
    area: Area
    is_named: bool


def _size(area: Area) -> int:
    return area.shape[0] * area.shape[1]


def _rows(fields: Fields, name: str, headed: bool) -> list[list[Stored]]:
    kind = fields.kinds[name]
    if kind == "value":
        fields.text(name)
        return [[fields.study.value(name)]]
    if kind == "list":
        return [[cell] for cell in fields.stored_items(name)] or [[None]]
    table = fields.study.table(name)
    headings: list[Stored] = [*table.headings]
    if headed and headings:
        return [headings, *table.values]
    return table.values or [[None]]


class _Merged:
    """A sheet's merged ranges. Each shows its first cell alone."""

    def __init__(self, package: Package, sheet: Sheet) -> None:
        listed = package.xml(sheet.part).iterfind("{*}mergeCells/{*}mergeCell")
        self._areas = [area for each in listed if (area := Area.parse(each.get("ref", "")))]
        self._edges = np.array([area[1:] for area in self._areas], int).reshape(-1, 4).T

    def hiding(self, wanted: Area) -> tuple[Area, Position] | None:
        """Find a merged range that would hide one of the wanted cells, and return it with that cell."""
        top, left, bottom, right = self._edges
        meets = (top <= wanted.bottom) & (bottom >= wanted.top) & (left <= wanted.right) & (right >= wanted.left)
        for merged in (self._areas[index] for index in np.flatnonzero(meets)):
            starts = max(merged.top, wanted.top), max(merged.left, wanted.left)
            both = Area("", *starts, min(merged.bottom, wanted.bottom), min(merged.right, wanted.right))
            if hidden := next((at for at in both.positions() if at != (merged.top, merged.left)), None):
                return merged, hidden
        return None


class _Filler:
    def __init__(self, book: Workbook, fields: Fields) -> None:
        self._book, self._fields = book, fields
        self._rows, self._figure = cache(partial(_rows, fields)), cache(partial(sections.named, fields))
        self._text = cache(fields.text)
        self._merged = {name: _Merged(book.package, sheet) for name, sheet in book.sheets.items()}
        self._spread: dict[tuple[str, int, int], str] = {}
        self._characters = 0
        areas = [formula.area for sheet in book.sheets.values() for formula in sheet.formulas()]
        self._check_ranges(areas, "formulas")
        self.computed = {(area.sheet, *position) for area in areas for position in area.positions()}

    def _place(self, area: Area) -> str:
        return f"{self._book.label}, {area.sheet}!{area.cells}"

    def _check_ranges(self, areas: list[Area], what: str) -> None:
        if sum(map(_size, areas)) > limits.RANGE_CELLS:
            raise PmpxlError(
                f"{self._place(max(areas, key=_size))}: the {what} cover more than {limits.RANGE_CELLS:,} cells, and "
                "this range is the largest. Make it smaller."
            )

    def _placeholders(self, text: str, place: str) -> list[re.Match[str]]:
        """Find the placeholders in a text. Whatever is left of one that was half typed is refused."""
        if "{" not in text and "}" not in text:
            return []
        rest = _PLACEHOLDER.sub(lambda found: " " * len(found[0]) if found[1].strip() else found[0], text)
        if tag := re.search(r"\{%", rest):
            raise PmpxlError(
                f"{place} ({quote(text, tag.start())}): tags such as if and for work only in Word. Use a formula."
            )
        if (at := half_typed_at(rest, self._fields.kinds)) is not None:
            raise half_typed(f"{place} ({quote(text, at)})")
        return list(_PLACEHOLDER.finditer(text))

    def _edits(self, placeholders: list[re.Match[str]], place: str) -> Iterator[Edit]:
        """Give the edits that fill placeholders which are among other text, or in no cell."""
        for found in placeholders:
            name = found[1].strip()
            if (kind := self._fields.require(name, place)) != "value":
                raise PmpxlError(f"{place}: {name} is a {kind}, which cannot go among text. Give it a cell of its own.")
            self._count_text(len(self._text(name)), place)
            yield Edit(*found.span(), self._text(name))

    def _count_text(self, characters: int, place: str) -> None:
        self._characters += characters
        if self._characters > limits.XML_BYTES:
            raise PmpxlError(f"{place}: the text placed so far passes {limits.XML_BYTES // 10**6} MB. Place less.")

    def _fill_sentence(self, area: Area, text: str, placeholders: list[re.Match[str]]) -> None:
        pieces, done = [], 0
        for edit in self._edits(placeholders, self._place(area)):
            pieces += [text[done : edit.start], edit.text]
            done = edit.end
        if len(filled := "".join(pieces) + text[done:]) > limits.CELL_CHARACTERS:
            raise PmpxlError(
                f"{self._place(area)}: when filled it has {len(filled):,} characters, and Excel allows "
                f"{limits.CELL_CHARACTERS:,}. Share it among several cells."
            )
        self._book.sheets[area.sheet].put((area.top, area.left), filled)

    def fill_text(self) -> tuple[int, list[_Target]]:
        """Fill the placeholders that are among other text.

        Return how many texts had any, and the placeholders that stand alone in a cell.
        """
        count, alone = 0, []
        for sheet in self._book.sheets.values():
            for position in sheet.positions():
                if isinstance(text := sheet.value(position), str) and (sheet.name, *position) not in self.computed:
                    area = Area(sheet.name, *position, *position)
                    found = self._placeholders(text, self._place(area))
                    if found and found[0][0] == text.strip():
                        alone.append(_Target(found[0][1].strip(), area, is_named=False))
                    elif found:
                        self._fill_sentence(area, text, found)
                        count += 1
        for passage in outside_cells.passages(self._book):
            place = f"{self._book.label}, {passage.place}"
            if found := self._placeholders(passage.text, place):
                edits = [edit._replace(text=printable(edit.text)) for edit in self._edits(found, place)]
                outside_cells.rewrite(self._book, passage, edits)
                count += 1
        return count, alone

    def named(self) -> list[_Target]:
        targets = [
            _Target(name, area, is_named=True)
            for name, area in self._book.names().items()
            if (name in self._fields.kinds and "_" in name) or _FIELD_NAME.fullmatch(name)
            if area[:3] not in self.computed
        ]
        self._check_ranges([target.area for target in targets], "ranges with a field's name")
        return targets

    def fill(self, targets: list[_Target]) -> None:
        tally = limits.Tally()
        for name, area, is_named in targets:
            is_figure = self._fields.require(name, self._place(area)) == "figure"
            rows = [] if is_figure else self._rows(name, not is_named)
            self._count_text(sum(len(cell) for row in rows for cell in row if isinstance(cell, str)), self._place(area))
            try:
                tally.add(name, 0 if self._fields.kinds[name] == "value" else sum(map(len, rows)), is_figure)
            except limits.TooMuch as limit:
                raise PmpxlError(f"{self._place(area)}: {limit}. Place fewer.") from None
        for target in targets:
            self._draw(target) if self._fields.kinds[target.name] == "figure" else self._write(target)

    def _draw(self, target: _Target) -> None:
        sheet, at, piece = self._book.sheets[target.area.sheet], target.area[1:3], self._figure(target.name)
        assert isinstance(piece.content, bytes)
        sheet.put(at, None)
        add_picture(self._book.package, sheet.part, at, piece.content, piece.size_cm, piece.caption)

    def _check_room(self, target: _Target, height: int, width: int) -> None:
        name, area, place = target.name, target.area, self._place(target.area)
        wanted = area._replace(bottom=area.top + height - 1, right=area.left + width - 1)
        if target.is_named and (wanted.bottom > area.bottom or wanted.right > area.right):
            raise PmpxlError(f"{place}: {name} needs {height} rows of {width} columns. Enlarge the named range.")
        if wanted.bottom > _LAST_ROW or wanted.right > _LAST_COLUMN:
            raise PmpxlError(f"{place}: {name} would run off the edge of the sheet. Move it.")
        if found := self._merged[area.sheet].hiding(wanted):
            raise PmpxlError(
                f"{place}: {name} needs {address(*found[1])}, which is hidden under the merged cells {found[0].cells}. "
                "Unmerge them, or move it."
            )

    def _write(self, target: _Target) -> None:
        """Write a value, list or table into its cells.

        A placeholder's table spreads over empty cells; a named range must have room for it.
        """
        name, area, is_named = target
        sheet, rows = self._book.sheets[area.sheet], self._rows(name, not is_named)
        if is_named and self._fields.kinds[name] == "list" and area.shape[0] == 1:
            rows = [[row[0] for row in rows]]
        self._check_room(target, len(rows), len(rows[0]))
        cells = {(area.top + r, area.left + c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}
        own = set(area.positions())
        for position in sorted(own | cells.keys()):
            where = (sheet.name, *position)
            is_taken = position not in own and sheet.value(position) not in (None, "")
            if is_taken or where in self.computed or self._spread.get(where, name) != name:
                raise PmpxlError(
                    f"{self._place(area)}: {name} would overwrite {address(*position)}. Clear that cell, or move it."
                )
            if position not in own:
                self._spread[where] = name
            sheet.put(position, None if cells.get(position) == "" else cells.get(position))


def fill(template: bytes, label: str, fields: Fields) -> tuple[bytes, list[Problem]]:
    """Fill a firm's workbook and recalculate its own formulas. Return it with any of them that failed."""
    limits.check_size(template, label)
    limits.check_elements(Package(template, label).parts, label)
    book = Workbook(template, label)
    filler = _Filler(book, fields)
    texts, alone = filler.fill_text()
    targets = alone + filler.named()
    if not (texts or targets):
        raise PmpxlError(f"{label} has nothing to fill. Type a placeholder such as {{{{ in_project }}}} in a cell.")
    filler.fill(targets)
    return own_formulas.recalculated(book.to_bytes(), label) if filler.computed else (book.to_bytes(), [])
