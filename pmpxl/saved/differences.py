"""The cells in which a study differs from its template's outline."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from pmpxl.records.record import listed
from pmpxl.saved import entries
from pmpxl.saved.outline import (
    ANY_FORMULA,
    ARRAYS,
    NUMBER,
    Cell,
    Outline,
    Row,
    SheetOutline,
    formula_marks,
    marked_rows,
)
from pmpxl.saved.portable import is_portable
from pmpxl.studies import templates
from pmpxl.studies.kit.study import FORMAT_VERSION
from pmpxl.xlsx.addresses import Area, Position, quoted
from pmpxl.xlsx.sheet import Sheet
from pmpxl.xlsx.workbook import Workbook


@dataclass
class Differences:
    """The cells in which a study differs from its template.

    `overtyped` cells have lost the template's formula. `stray` ones are numbers just outside a range of inputs, by that
    range's name. `own` are all the other cells that the user added or reworded.
    """

    overtyped: list[Area] = field(default_factory=list)
    stray: dict[str, list[Area]] = field(default_factory=dict)
    own: list[Area] = field(default_factory=list)


def _marks(row: Row) -> tuple[str, ...]:
    return tuple(cell.mark for cell in row)


def _likeness(row: Row, pattern: Row) -> tuple[float, int]:
    """Score how well a row matches one of the template's.

    The score is the share of the template's row that is there, less a little for anything else. A tie goes to the row
    with more cells in place.
    """
    common = (Counter(_marks(row)) & Counter(_marks(pattern))).total()
    if not set(_marks(row)) & set(_marks(pattern)) - {NUMBER} or 3 * common < len(pattern):
        return 0, 0
    return 2 * common / (len(row) + len(pattern)), len(set(row) & set(pattern))


def _compare(row: Row, pattern: Row) -> tuple[set[int], set[int]]:
    """Return the columns of a row that have lost their formula, and those that hold something of the user's."""
    wanted, extra = list(_marks(pattern)), set()
    for cell in sorted(row):
        if wanted and cell.mark == wanted[0]:
            wanted.pop(0)
        else:
            extra.add(cell.column)
    if not wanted:  # all of the template's row is there, even if a column has been inserted in it
        return set(), extra
    lost = {cell.column for cell in pattern if cell.is_formula and cell not in row}
    return lost, {cell.column for cell in row if cell not in pattern} - lost


def _unlike(rows: dict[int, Row], outline: SheetOutline) -> Iterator[tuple[int, set[int], set[int]]]:
    """Give the number of each row that is not the template's, with the columns that `_compare` finds in it.

    A template's row that is on the sheet just once is accounted for, so a user's row cannot be an edit of it.
    """
    known, seen = set(map(_marks, outline.rows)), Counter(map(_marks, rows.values()))
    patterns = sorted(pattern for pattern in outline.rows if seen[_marks(pattern)] != 1)
    compared: dict[Row, tuple[set[int], set[int]]] = {}
    for number, row in rows.items():
        if _marks(row) not in known:
            if row not in compared:
                nearest = max(patterns, key=lambda pattern: _likeness(row, pattern), default=())
                compared[row] = _compare(row, nearest if _likeness(row, nearest)[0] else ())
            yield number, *compared[row]


def _holds(area: Area, position: Position) -> bool:
    return area.top <= position[0] <= area.bottom and area.left <= position[1] <= area.right


def _surroundings(table: Area, template_rows: set[int]) -> Area:
    """Widen a range of inputs up and down to the template's next rows and, for a block, by a column each side."""
    top, bottom, side = table.top, table.bottom, int(table.shape[1] > 1)
    if table.shape[0] > 1:
        top = 1 + max((row for row in template_rows if row < table.top), default=0)
        bottom = min((row - 1 for row in template_rows if row > table.bottom), default=2**20)
    return table._replace(top=top, bottom=bottom, left=table.left - side, right=table.right + side)


def _add_sheet(found: Differences, book: Workbook, sheet: Sheet, outline: SheetOutline) -> None:
    formulas = formula_marks(sheet)
    if is_portable(book):
        formulas = dict.fromkeys(formulas, ANY_FORMULA)
    rows = marked_rows(book, sheet, formulas)
    lost: set[Position] = set()
    added: set[Position] = set()
    template_rows = set(rows)
    for number, lost_columns, own_columns in _unlike(rows, outline):
        lost |= {(number, column) for column in lost_columns}
        added |= {(number, column) for column in own_columns}
        if len(own_columns) == len(rows[number]):
            template_rows.discard(number)

    named = {name: area for name, area in book.names().items() if name in outline.names and area.sheet == sheet.name}
    for name in outline.computed & named.keys():
        lost |= {at for at in named[name].positions() if at not in formulas or at in added}
    tables = {
        name: _surroundings(area, template_rows)
        for name, area in entries.areas(book).items()
        if name in named and area.shape != (1, 1)
    }
    found.overtyped += [Area(sheet.name, *at, *at) for at in sorted(lost)]
    for position in sorted(added - lost):
        cell = Area(sheet.name, *position, *position)
        beside = (name for name, around in tables.items() if _holds(around, position))
        if Cell(position[1], NUMBER) in rows[position[0]] and (name := next(beside, "")):
            found.stray.setdefault(name, []).append(cell)
        else:
            found.own.append(cell)


def _between(book: Workbook, outline: Outline) -> Differences:
    found = Differences()
    for sheet, own in (outline.of_portable_copy() if is_portable(book) else outline).sheets_in(book):
        if sheet.name != ARRAYS:
            _add_sheet(found, book, sheet, own)
    return found


def find(book: Workbook, outline: Outline) -> Differences:
    """Find the cells in which a study differs from its template.

    Some rows come only with some data. So before any cell is blamed, the outline gains the study's own template.
    """
    found = _between(book, outline)
    if templates.format_of(book) == FORMAT_VERSION and (found != Differences() or not outline.sheets):
        outline.add(entries.template_for(book, entries.read(book)))
        return _between(book, outline)
    return found


def places(cells: Iterable[Area], most: int = 12) -> str:
    """List cells for a message. Cells that follow each other down a column are given as one range."""
    runs: list[Area] = []
    for cell in sorted(cells, key=lambda area: (area.sheet, area.left, area.top)):
        if runs and runs[-1]._replace(top=runs[-1].bottom + 1, bottom=cell.bottom) == cell:
            runs[-1] = runs[-1]._replace(bottom=cell.bottom)
        else:
            runs.append(cell)
    return listed((f"{quoted(run.sheet)}!{run.cells}" for run in runs), most)
