"""A template's outline, which tells its cells from those that a user typed.

An outline holds each kind of row on each sheet, as a mark for each cell. A mark keeps a label's words, or a formula's
functions, names and operators. It has no address and no number, so it outlasts inserted rows, tables of other sizes,
and the way in which each spreadsheet program spells a formula.

Each format's outlines are kept in a file beside this one. `python -m workbooks.build` adds to today's, and removes
nothing, so a study from any release of that format is still known.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from pmpxl.saved import entries
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import is_blank
from pmpxl.xlsx.addresses import Area, Position
from pmpxl.xlsx.sheet import Sheet, Stored
from pmpxl.xlsx.workbook import Workbook

NUMBER, BARE_FORMULA = "#", "="  # a bare formula is only a constant, such as =250
ANY_FORMULA = "=?"  # in a portable copy, whose formulas are no longer the template's
ARRAYS = "Arrays"  # the hidden sheet of format 1, which has no name on it and whose rows depend on the study's size
# Each says whether the record is still the one that was read, by figures of that record in its formula.
SAMENESS = "calc_as_read", "calc_same_record"
# These differ from one study to the next.
_PROVENANCE = ("doc_source", "doc_checksum", "doc_time_step", "doc_notes", "doc_extraction", "doc_made_with")
READING = "doc_reading", "doc_fingerprints"
_VARYING = (*_PROVENANCE, *READING, "doc_status", *SAMENESS)
_PIECE = re.compile(
    r"""
      "(?:[^"]|"")*"                                         # text
    | (?:'(?:[^']|'')*'|\[\d+\]|[\w.]+)!  | '[^']*'\#\$?     # a sheet, or the add-in's file
    | _xl\w+\. | (?:true|false)\b(?:\(\))?                   # what programs spell each in their own way
    | (?P<cell>\#ref!+(?:\$?[a-z]{1,3}\$?\d+)? | \$?[a-z]{1,3}\$?\d+(?![\w(.]))
    | \#[\w/]+[!?]? | [\d.]+(?:e[-+]?\d+)?                   # an error or a number
    | (?P<word>[^\W\d][\w.]* | [-+*/^&<>=])
    """,
    re.VERBOSE,
)


class Cell(NamedTuple):
    column: int
    mark: str

    @property
    def is_formula(self) -> bool:
        return self.mark.startswith("=")


Row = tuple[Cell, ...]


def _digest(text: str) -> str:
    return f"{crc32(text.encode(errors='replace')):08x}"[:6]


@lru_cache(maxsize=4096)
def _formula_mark(formula: str) -> str:
    words = ("@" if piece["cell"] else piece["word"] for piece in _PIECE.finditer(formula.casefold()))
    joined = re.sub(r"@( @)+", "@", " ".join(filter(None, words)))
    return f"={_digest(joined)}" if joined else BARE_FORMULA


def _constant_mark(value: Stored) -> str:
    """Return the mark of a label or a number. A unit in brackets is left out, since it is the study's own."""
    return _digest(re.sub(r"[\W\d]", "", value.partition("(")[0])) if isinstance(value, str) else NUMBER


def formula_marks(sheet: Sheet) -> dict[Position, str]:
    """Return the mark of each cell that a formula fills."""
    marks: dict[Position, str] = {}
    for formula in sheet.formulas():
        mark = _formula_mark(re.sub(r"\d+", "0", formula.text))  # one for a whole column, which the cache then holds
        marks |= dict.fromkeys(formula.area.positions(), mark)
    return marks


def marked_rows(book: Workbook, sheet: Sheet, formulas: Mapping[Position, str]) -> dict[int, Row]:
    """Return a sheet's rows of marks by row number, without the inputs and the provenance."""
    skipped: dict[int, list[range]] = defaultdict(list)
    for area in (*entries.areas(book).values(), *filter(None, map(book.names().get, _VARYING))):
        for column in range(area.left, area.right + 1) if area.sheet == sheet.name else ():
            skipped[column].append(range(area.top, area.bottom + 1))
    rows: dict[int, list[Cell]] = defaultdict(list)
    for position in sorted({*sheet.positions(), *formulas}):
        row, column = position
        if any(row in span for span in skipped[column]):
            continue
        if position in formulas:
            rows[row].append(Cell(column, formulas[position]))
        elif not is_blank(value := sheet.value(position)):
            rows[row].append(Cell(column, _constant_mark(value)))
    return {number: tuple(cells) for number, cells in rows.items()}


def chart_count(book: Workbook) -> int:
    return sum(bool(re.search(r"/charts/chart(Ex)?\d*\.xml$", part)) for part in book.package.parts)


@dataclass
class SheetOutline:
    """One sheet's names and kinds of row. `computed` are those of its `names` whose every cell is a formula."""

    names: set[str] = field(default_factory=set)
    computed: set[str] = field(default_factory=set)
    rows: set[Row] = field(default_factory=set)


@dataclass
class Outline:
    sheets: dict[str, SheetOutline] = field(default_factory=lambda: defaultdict(SheetOutline))
    charts: int = 0

    def add(self, unedited: Workbook) -> None:
        self.charts = max(self.charts, chart_count(unedited))
        for title, sheet in unedited.sheets.items():
            named = {name: area for name, area in unedited.names().items() if area.sheet == title and name[0] != "_"}
            formulas, own = formula_marks(sheet), self.sheets[title]
            typed = {name for name, area in named.items() if any(at not in formulas for at in area.positions())}
            own.computed = (own.computed | (named.keys() - own.names)) - typed - set(_VARYING)
            own.names |= named.keys()
            own.rows |= set(marked_rows(unedited, sheet, formulas).values() if title != ARRAYS else ())

    def of_portable_copy(self) -> "Outline":
        """Return an outline that knows where there are formulas, but not what they are."""

        def loosened(row: Row) -> Row:
            return tuple(cell._replace(mark=ANY_FORMULA) if cell.is_formula else cell for cell in row)

        sheets = {title: replace(own, rows=set(map(loosened, own.rows))) for title, own in self.sheets.items()}
        return Outline(sheets, self.charts)

    @property
    def names(self) -> set[str]:
        return {name for own in self.sheets.values() for name in own.names}

    def sheets_in(self, book: Workbook) -> Iterator[tuple[Sheet, SheetOutline]]:
        """Pair a study's sheets with their outlines. Each is known by the names on it, since it may be renamed."""
        for title, own in self.sheets.items():
            areas: list[Area] = [area for name, area in book.names().items() if name in own.names]
            homes = [area.sheet for area in areas] or [title]
            if (home := max(homes, key=homes.count)) in book.sheets:
                yield book.sheets[home], own


def _path(template: str, version: int) -> Path:
    return Path(__file__).with_name("outlines") / f"{template}_{version}.json"


def kept(template: str, version: int) -> Outline:
    """Read the outline that is kept of a template and format. It is empty if none has been recorded."""
    if not (path := _path(template, version)).exists():
        return Outline()
    data = json.loads(path.read_text(encoding="utf-8"))
    outline = Outline(charts=data["charts"])
    for title, own in data["sheets"].items():
        cells = ((cell.split(":") for cell in row.split()) for row in own["rows"].split(", ") if row)
        rows = {tuple(Cell(int(column), mark) for column, mark in row) for row in cells}
        outline.sheets[title] = SheetOutline(set(own["names"].split()), set(own["computed"].split()), rows)
    return outline


def record(unedited: Iterable[Workbook]) -> None:
    """Add each study to the outline that is kept of its template and format."""
    for book in unedited:
        outline = kept(*templates.identify(book))
        outline.add(book)
        sheets = {
            title: {
                "names": " ".join(sorted(own.names)),
                "computed": " ".join(sorted(own.computed)),
                "rows": ", ".join(" ".join(f"{column}:{mark}" for column, mark in row) for row in sorted(own.rows)),
            }
            for title, own in outline.sheets.items()
        }
        text = json.dumps({"charts": outline.charts, "sheets": sheets}, indent=1)
        _path(*templates.identify(book)).write_text(text + "\n", encoding="utf-8", newline="\n")
