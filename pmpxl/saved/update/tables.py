"""A study's keyed tables as rows by their keys, and back again as ranges of inputs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from zlib import crc32

from pmpxl.studies.kit.keyed import Keyed
from pmpxl.studies.kit.saved_values import Rows, SavedStudy, is_blank
from pmpxl.xlsx.sheet import Stored

Key = tuple[float | str, ...]
Field = tuple[str, Key]  # an input's name, and its column: a key in a block, and otherwise a place
Row = dict[Field, Stored]  # of the cells that are not empty

FIRST: Key = (0,)


@dataclass
class Table:
    """The rows of a keyed table. `faults` say why some of its entries have no key of their own."""

    layout: Keyed
    rows: dict[Key, Row] = field(default_factory=dict)
    columns: "Table | None" = None
    faults: list[str] = field(default_factory=list)

    def data(self, key: Key) -> Row:
        return {place: value for place, value in self.rows[key].items() if place[0] in self.layout.data}

    def cell(self, key: Key, name: str) -> Stored:
        return self.rows[key].get((name, FIRST))

    def title(self, key: Key) -> str:
        """Name a row for a message, as the workbook spells it."""
        parts = (
            f"{part:g} h" if name.endswith(("hours", "_h")) and part and not isinstance(part, str) else shown(typed)
            for name, part in zip(self.layout.keys, key, strict=True)
            if (typed := self.cell(key, name)) is not None
        )
        return " ".join(parts)

    @property
    def has_data(self) -> bool:
        """Whether files filled it. A layout may have headings of its own, over a block that is empty."""
        layout = self.layout
        if layout.columns or not layout.keys:
            return any(name == layout.main for row in self.rows.values() for name, _ in row)
        return bool(self.rows)

    def fingerprint(self) -> str:
        """Return a digest of the data, which no order of rows or columns changes and no entry of the user's own."""
        cells = sorted(
            f"{key}{place}{value:.9g}" if isinstance(value, float) else f"{key}{place}{value}"
            for key in self.rows
            for place, value in self.data(key).items()
        )
        return f"{crc32(' '.join(cells).encode(errors='replace')):08x}"


def shown(value: Stored) -> str:
    return f"{value:.8g}" if isinstance(value, float) else str(value)


def _key_part(value: Stored) -> float | str:
    """Reduce a name to what a spreadsheet compares, and a number to what a file would give of it."""
    text = "" if is_blank(value) else " ".join(str(value).split()).casefold()
    is_number = isinstance(value, float) or (text.isdecimal() and not text.startswith("0"))
    return round(float(text), 3) if is_number else text


def _lines(study: SavedStudy, layout: Keyed, name: str) -> Rows:
    rows = study.entered.entries.get(name, [])
    return [list(line) for line in zip_longest(*rows)] if layout.across else rows


def _keys(study: SavedStudy, layout: Keyed) -> list[Key]:
    """Return the key of each row in turn, with durations in the hours that the study takes them for."""
    columns = []
    for name in layout.keys:
        typed = [line[0] for line in _lines(study, layout, name)]
        if (computed := layout.hours.get(name, "")) in study.book.names():
            hours = [cell for row in study.book.read(computed) for cell in row]
            typed = [read if isinstance(read, float) else cell for cell, read in zip_longest(typed, hours)]
        columns.append(map(_key_part, typed))
    return list(zip_longest(*columns, fillvalue=""))


def _cells(study: SavedStudy, layout: Keyed) -> Iterator[tuple[int, str, int, Stored]]:
    """Give the row, the input, the column and the value of each cell that is not empty."""
    for name in layout.names:
        for row, line in enumerate(_lines(study, layout, name)):
            yield from ((row, name, column, value) for column, value in enumerate(line) if not is_blank(value))


def _sheet_of(study: SavedStudy, layout: Keyed) -> str:
    areas = filter(None, map(study.book.names().get, layout.names))
    return next((f"the {area.sheet} sheet" for area in areas), "the study")


def read(study: SavedStudy, layout: Keyed) -> Table:
    """Read one of a study's tables from its entries."""
    table = Table(layout, columns=read(study, layout.columns) if layout.columns else None)
    if not layout.keys:
        whole: Row = {(name, (row, column)): value for row, name, column, value in _cells(study, layout)}
        table.rows = {(): whole} if whole else {}
        return table
    keys, sheet = _keys(study, layout), _sheet_of(study, layout)
    headings = _keys(study, layout.columns) if layout.columns else []
    by_place: dict[int, Row] = {}
    for row, name, column, value in _cells(study, layout):
        is_headed = layout.columns and name == layout.main
        heading = (headings[column] if column < len(headings) else ()) if is_headed else (column,)
        if not any(part != "" for part in heading):
            table.faults.append(f"column {column + 1} of the table on {sheet} has no heading")
        by_place.setdefault(row, {})[name, heading] = value
    for place, cells in sorted(by_place.items()):
        key = keys[place] if place < len(keys) else ("",) * len(layout.keys)
        where = f"{'column' if layout.across else 'row'} {place + 1} of the table on {sheet}"
        if all(part == "" for part in key) or (layout.by_year and isinstance(key[0], str)):
            table.faults.append(f"{where} has no {'year, as a number' if layout.by_year else 'name'}")
        elif key in table.rows:
            table.faults.append(f"{where} repeats {table.title(key)}")
        else:
            table.rows[key] = cells
    table.faults += table.columns.faults if table.columns else []
    return table


def _order(table: Table) -> list[Key]:
    if table.layout.by_year or table.layout.is_sorted:
        return sorted(table.rows, key=lambda key: [(isinstance(part, str), part) for part in key])
    return list(table.rows)


def _as_a_whole(row: Row, name: str) -> Rows:
    places = [place for each, place in row if each == name]
    height, width = (max((int(place[axis]) + 1 for place in places), default=1) for axis in (0, 1))
    return [[row.get((name, (down, across))) for across in range(width)] for down in range(height)]


def entries_of(table: Table) -> dict[str, Rows]:
    """Return a table as its ranges of inputs, with no empty row among the others."""
    layout, rows = table.layout, [table.rows[key] for key in _order(table)]
    if not layout.keys:
        return {name: _as_a_whole(rows[0], name) for name in layout.names}
    found = entries_of(table.columns) if table.columns else {}
    for name in layout.names:
        if table.columns and name == layout.main:
            columns = _order(table.columns)
        else:
            width = max((int(place[0]) + 1 for row in rows for each, place in row if each == name), default=1)
            columns = [(column,) for column in range(width)]
        lines = [[row.get((name, column)) for column in columns] for row in rows]
        found[name] = [list(line) for line in zip(*lines, strict=True)] if layout.across else lines
    return found
