"""The parts of a small table: its title, headings, row of units, entries and footnotes, and any later table."""

import re
from dataclasses import dataclass, field

import numpy as np

from pmpxl.records import units, words
from pmpxl.records.companions import roles
from pmpxl.records.layouts import dates, values
from pmpxl.records.sources.grid import Grid, Table
from pmpxl.records.sources.opening import tidy

_SUMMARY = re.compile(
    r"(grand )?totals?|sum|mean|average|max|maximum|min|minimum|suma|soma|somme|summe|jumlah|promedio|moyenne"
)
_REMARK = re.compile(r"#\s|\*+\s|(notes?|sources?|units?|remarks?)\s*:", re.I)
_SAMPLE = 60
FEWEST_OF_A_RECORD = 5


@dataclass
class Block:
    """A table and what stands around it.

    Attributes:
        table: The headings, each with its unit, and the rows of entries.
        lowest: The last line of each heading, which is "24 h" for a column under "Depth" and "24 h".
        passed: The rows of totals and notes.
        later: The row at which a table with other headings starts.
        retitled: The row of a new title, under which the same headings are repeated.
    """

    table: Table
    lowest: list[str]
    passed: list[int] = field(default_factory=list)
    later: int | None = None
    retitled: int | None = None

    def sample(self, index: int) -> list[str]:
        """Take a spread of the cells of a column."""
        rows = self.table.rows[:: max(1, self.table.rows.size // _SAMPLE)]
        return [tidy(cell) for cell in self.table.grid.cells[rows, index]]

    @property
    def clauses(self) -> list[str]:
        """The title and the footnotes, cut at their lines and punctuation."""
        notes = (" ".join(_filled(self.table.grid.row(row))) for row in self.passed)
        said = "\n".join([self.table.preamble.replace("\t", " "), *notes])
        return [each.strip() for each in re.split(r"\n|;|[,.] (?!in\b|mi|km|ft)| and ", said) if each.strip()]


def _filled(cells: list[str]) -> list[str]:
    """List the different texts of a row, so that a merged cell counts once."""
    return list(dict.fromkeys(filter(None, cells)))


def _is_unit(cell: str) -> bool:
    is_known = units.quantity(cell) or words.plain(cell) in ("years", "yr", "yrs", "sec")
    return bool(re.fullmatch(r"[(\[].*[)\]]", cell) or (is_known and cell != "M"))


def _continues(upper: list[str], lower: list[str]) -> bool:
    """Whether a row is a second line of headings, such as units, or the durations under one heading "Depth"."""
    first = next(index for index, cell in enumerate(upper) if cell)
    is_open = lower[first] in ("", upper[first]) or _is_unit(lower[first])
    if not any(re.match(r"[-+]?\.?\d", cell) and not _is_unit(cell) for cell in lower):
        return lower != upper and (is_open or any(map(_is_unit, lower)))
    spanned = (not upper[at] or upper[at] == upper[at - 1] for at in range(first + 1, len(upper)) if lower[at])
    return is_open and any(spanned)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Join two lines of headings. An upper one also stands over the blanks to its right, unless they have a unit."""
    headings, carried = [], ""
    for above, below in zip(upper, lower, strict=True):
        carried = above or carried
        above, inner = above or (carried if below else ""), below.strip("()[]")
        is_new = inner.strip("-") and below != above and f"({inner})" not in above
        headings.append(f"{above} ({inner})".strip() if is_new else above)
    return headings


def _heads_another(cells: list[str], is_set_apart: bool) -> bool:
    """Whether a row among the entries is the headings of another table."""
    filled = [cell for cell in _filled(cells) if not roles.is_blank(cell)]
    if len(filled) < 2 or any(values.number(cell) is not None for cell in filled):
        return False
    named = sum(not cell[0].isdigit() and any(roles.proposes(cell, role) for role in roles.ROLES) for cell in filled)
    has_figures = any(roles.is_figure(cell) or units.degrees(cell) is not None for cell in filled)
    return (named >= 2 or is_set_apart) if not has_figures else (named >= 2 and is_set_apart and _is_heading(filled[0]))


def _is_heading(cell: str) -> bool:
    return any(words.means(role, cell) and len(cell.split()) == 1 for role in ("station", "storm", "duration", "date"))


def _is_remark(cells: list[str]) -> bool:
    """Whether a row is a total, or a note that stands alone or that commas have cut up."""
    filled = _filled(cells)
    if len(filled) == 1:
        return values.number(filled[0]) is None
    is_prose = all(" " in cell and not re.search(r"\d", cell) for cell in filled) and len(" ".join(filled)) > 30
    return bool(_SUMMARY.fullmatch(words.plain(filled[0])) or _REMARK.match(filled[0]) or is_prose)


def headed_at(grid: Grid, heading_row: int | None, top: int = 0) -> Block:
    """Read the headings in that row and any line under it. With none, the entries start at the row `top`."""
    if heading_row is None:
        blank = [""] * grid.cells.shape[1]
        return Block(Table(grid, blank, top, grid.text(0, top), np.arange(top, len(grid.cells))), blank)
    headings = lowest = [tidy(cell).lstrip("# ") for cell in grid.row(heading_row)]
    top = heading_row + 1
    for row in range(top, min(top + 3, len(grid.cells))):
        below = [tidy(cell) for cell in grid.row(row)]
        if re.fullmatch(r"[-=_ +]*", "".join(below)):
            top = row + 1
        elif any(headings) and _continues(headings, below):
            lowest = [old if not new or _is_unit(new) else new for old, new in zip(lowest, below, strict=True)]
            headings, top = _joined(headings, below), row + 1
        else:
            break
    rows = np.arange(top, len(grid.cells))
    return Block(Table(grid, headings, top, grid.text(0, heading_row), rows, heading_row=heading_row), lowest)


def keep_entries(block: Block) -> None:
    """Narrow a block's rows to its entries, and record the totals, notes and later table that are left."""
    table, grid = block.table, block.table.grid
    own = [grid.row(row) for row in range(table.top if table.heading_row is None else table.heading_row, table.top)]
    kept: list[int] = []
    for row in table.rows.tolist():
        cells = grid.row(row)
        if not any(cells):
            continue
        if cells in own:
            since = (each for each in block.passed if kept and each > kept[-1])
            titles = (each for each in since if _filled(grid.row(each))[0] not in table.preamble)
            block.retitled = block.retitled or next(titles, None)
        elif _is_remark(cells):
            block.passed.append(row)
        elif _heads_another(cells, is_set_apart=bool(kept) and kept[-1] < row - 1):
            block.later = row
            block.passed = [each for each in block.passed if not kept or each <= kept[-1] + 1]
            break
        else:
            kept.append(row)
    table.rows = np.array(kept, dtype=np.int64)


def by_structure(grid: Grid) -> Block | None:
    """Find a table whose headings say nothing: it starts at the first row that has a figure and the usual width."""
    rows = {row: cells for row in range(min(200, len(grid.cells))) if len(_filled(cells := grid.row(row))) > 1}
    widths = {row: sum(map(bool, cells)) for row, cells in rows.items()}
    figures = [
        row for row, cells in rows.items() if any(roles.is_figure(each) or units.degrees(each) for each in cells)
    ]
    if not figures:
        return None
    usual = np.median([widths[row] for row in figures])
    top = next(row for row in figures if (widths[row] >= usual - 1 and not _is_remark(rows[row])) or row == figures[-1])
    above = [row for row in rows if top - 4 < row < top and widths[row] >= usual - 1]
    reaching = (block for row in above if (block := headed_at(grid, row)).table.top == top)
    block = next(reaching, None) or headed_at(grid, None, top)
    keep_entries(block)
    return block if block.table.rows.size else None


def is_dated(grid: Grid, top: int = 0, of_figures: tuple[int, ...] = ()) -> bool:
    """Whether dates or years run down a column from the row `top`. In `of_figures`, 2000 is no year."""
    columns = enumerate(grid.cells[top : top + _SAMPLE, :12].T)
    return any(
        sum(dates.is_date(cell) or (index not in of_figures and bool(dates.year_of(cell))) for cell in column)
        >= FEWEST_OF_A_RECORD
        for index, column in columns
    )
