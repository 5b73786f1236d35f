"""Filling a firm's own workbook. Its placeholders are names alone, so it can run nothing."""

import re

from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import Problem, recalculate
from pmpxl.reports.documents import sections
from pmpxl.reports.documents.fields import Fields
from pmpxl.xlsx.addresses import Area, Position, address
from pmpxl.xlsx.pictures import add_picture
from pmpxl.xlsx.sheet import Sheet, Stored
from pmpxl.xlsx.workbook import Workbook

_PLACEHOLDER = re.compile(r"\{\{\s*(.*?)\s*\}\}", re.DOTALL)
_FIELD_NAME = re.compile(r"(out|table|figure)_\w+")


def _rows(fields: Fields, name: str, kind: str, *, headed: bool) -> list[list[Stored]]:
    if kind == "value":
        fields.text(name)
        return [[fields.study.value(name)]]
    if name == "warnings":
        return [[warning] for warning in fields.study.warnings] or [[None]]
    table = fields.study.table(name)
    if kind == "list":
        return [[cell] for row in table.values for cell in row] or [[None]]
    headings: list[Stored] = [*table.headings]
    return [headings] * headed + table.values


def _place(book: Workbook, fields: Fields, name: str, area: Area, *, is_named: bool) -> None:
    """A placeholder's table spreads over empty cells; a named range must have room for it."""
    sheet, place = book.sheets[area.sheet], f"{book.label}, {area.sheet}!{area.cells}"
    kind = fields.require(name, place)
    if kind == "figure":
        piece = sections.named(fields, name)
        assert isinstance(piece.content, bytes)
        sheet.put((area.top, area.left), None)
        return add_picture(book.package, sheet.part, (area.top, area.left), piece.content, piece.size_cm, piece.caption)
    rows = _rows(fields, name, kind, headed=not is_named)
    if is_named and kind == "list" and area.shape[0] == 1:
        rows = [[row[0] for row in rows]]
    cells = {(area.top + r, area.left + c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}
    own = set(area.positions())
    if is_named and not own.issuperset(cells):
        raise PmpxlError(f"{place}: {name} needs {len(rows)} rows of {len(rows[0])} columns. Enlarge the named range.")
    computed = {position for formula in sheet.formulas() for position in formula.area.positions()}
    for position in sorted(own | cells.keys()):
        if position in computed or (position not in own and sheet.value(position) not in (None, "")):
            raise PmpxlError(f"{place}: {name} would overwrite {address(*position)}. Clear that cell, or move it.")
        sheet.put(position, None if cells.get(position) == "" else cells.get(position))
    return None


def _fill_cell(book: Workbook, fields: Fields, sheet: Sheet, position: Position, text: str) -> None:
    area = Area(sheet.name, *position, *position)
    if (whole := _PLACEHOLDER.match(text.strip())) and whole[0] == text.strip():
        return _place(book, fields, whole[1], area, is_named=False)
    place = f"{book.label}, {sheet.name}!{area.cells}"

    def shown(found: re.Match[str]) -> str:
        if fields.require(found[1], place) != "value":
            raise PmpxlError(f"{place}: {found[1]} shares its cell with text. Give it a cell of its own.")
        return fields.text(found[1])

    return sheet.put(position, _PLACEHOLDER.sub(shown, text))


def fill(template: bytes, label: str, fields: Fields) -> tuple[bytes, list[Problem]]:
    """The filled workbook, with its own formulas recalculated, and any of them that failed."""
    book = Workbook(template, label)
    computed = {
        (name, *at) for name, sheet in book.sheets.items() for each in sheet.formulas() for at in each.area.positions()
    }
    marked = [
        (sheet, position, text)
        for sheet in book.sheets.values()
        for position in sheet.positions()
        if isinstance(text := sheet.value(position), str)
        and _PLACEHOLDER.search(text)
        and (sheet.name, *position) not in computed
    ]
    named = {
        name: area
        for name, area in book.names().items()
        if (name in fields.kinds and "_" in name) or _FIELD_NAME.fullmatch(name)
        if area[:3] not in computed
    }
    if not (marked or named):
        raise PmpxlError(f"{label} has nothing to fill. Type a placeholder such as {{{{ in_project }}}} in a cell.")
    for sheet, position, text in marked:
        _fill_cell(book, fields, sheet, position, text)
    for name, area in named.items():
        _place(book, fields, name, area, is_named=True)
    problems = recalculate(book) if computed else []
    return book.to_bytes(), problems
