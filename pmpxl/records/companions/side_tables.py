"""Small tables that go with a record, known by their headings: coordinates, weights, statistics and storms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.agencies import ghcn
from pmpxl.records.layouts import dates, tables, values, weather
from pmpxl.records.options import Options
from pmpxl.records.reading import Source
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import sheets
from pmpxl.records.sources.grid import Grid, Table
from pmpxl.records.units import DEPTHS, depth_unit

# Kind: the roles of the headings that it must have, and of those that it must not.
_KINDS = {
    "isohyets": (("isohyet", "area"), ()),
    "gauges": (("storm", "latitude", "longitude"), ()),
    "storms": (("dew_point",), ("year",)),
    "monthly": (("year", "month", "dew_point"), ("day", "rain")),
    "statistics": (("count", "mean", "sd", "maximum"), ()),
    "coordinates": (("latitude", "longitude"), ("year", "date")),
    "totals": (("storm", "station", "duration"), ()),
    "weights": (("station", "weight"), ("year", "date")),
}
_SUMMARY = re.compile(r"totals?|sum|mean|average|max|maximum|min|minimum|suma|soma|somme|summe|jumlah|promedio|moyenne")
_MOST_STORMS = 60
_LARGEST_BYTES, _LARGEST_STATION_LIST_BYTES = 3_000_000, 500_000


@dataclass
class Listing:
    kind: str
    source: Source
    table: Table

    def _index(self, *roles: str) -> int | None:
        return next((index for role in roles if (index := self.table.find(role)) is not None), None)

    def where(self, index: int) -> str:
        return self.table.grid.at(int(self.table.rows[index]))

    def heading(self, *roles: str) -> str:
        index = self._index(*roles)
        return "" if index is None else self.table.headings[index]

    def texts(self, *roles: str) -> list[str]:
        """Read the column of the first role that has one, or else return blanks."""
        index = self._index(*roles)
        return (
            [""] * self.table.rows.size
            if index is None
            else [" ".join(each.split()) for each in self.table.column(index)]
        )

    def names(self) -> list[str]:
        """Read the names of the stations that the table lists.

        With no heading for them, they are in its first column.
        """
        named = self.heading("station", "name")
        return self.texts("station", "name") if named else [each.strip() for each in self.table.column(0)]

    def rows_of(self, stations: Sequence[Sequence[str]]) -> list[int | None]:
        """Find for each station the row that has the first of its names, however that is spelt."""
        return matched(stations, (self.texts("name"), self.names()))

    def require_each_once(self, *roles: str) -> None:
        """Refuse a station that is listed again with other numbers under those headings."""
        seen: dict[str, tuple[float | None, ...]] = {}
        for index, (name, *numbers) in enumerate(zip(self.names(), *map(self.numbers, roles), strict=True)):
            if name and seen.setdefault(name, tuple(numbers)) != tuple(numbers):
                raise PmpxlError(f"{self.where(index)} lists {name} again, with other values. Keep one row for it.")

    def numbers(self, *roles: str) -> list[float | None]:
        texts = self.texts(*roles)
        if roles[0] not in ("latitude", "longitude"):
            values.require_one_decimal_mark(texts, self.where)
        found = values.read_numbers(np.array(texts, dtype=object), self.where)
        column = weather.celsius(self.heading(*roles)) if roles == ("dew_point",) else None
        found = np.round(found * column.factor + column.offset, 2) if column else found
        return [None if np.isnan(each) else each for each in found.tolist()]

    def unit(self, options: Options, *roles: str) -> str | None:
        return depth_unit(self.heading(*roles)) or depth_unit(self.table.preamble, is_heading=False) or options.units

    def depths(self, options: Options, wanted: str, *roles: str) -> list[float | None]:
        """Read a column of depths in the unit `wanted`.

        A table that states no unit is taken to be in that one, with a warning.
        """
        if not self.heading(*roles):
            raise PmpxlError(f'{self.source.path.name} has no column of depths. Head one "Depth (mm)".')
        if not (stated := self.unit(options, *roles)):
            self.source.notes.append(
                Note(f"{self.source.path.name} does not state its unit, and was read as {wanted}.", True)
            )
        own, factor = DEPTHS[stated or wanted]
        return [
            None if each is None else round(each * factor * MM_PER_UNIT[own] / MM_PER_UNIT[wanted], 8)
            for each in self.numbers(*roles)
        ]

    def months(self, options: Options) -> list[int | None]:
        """Read each row's month, from a column of months or else of dates."""
        if self.heading("month"):
            return [words.month_number(text) for text in self.texts("month")]
        texts = np.array(self.texts("date", "storm"), dtype=object)
        times = dates.parse(texts, self.source.path.name, options.dates, self.source.notes, months_matter=True)
        return [None if np.isnat(time) else int(time.astype("datetime64[M]").astype(int)) % 12 + 1 for time in times]


def matched(sought: Sequence[Sequence[str]], columns: Sequence[Sequence[str]]) -> list[int | None]:
    """Find for each set of names the row of `columns` that has one of them.

    An exact spelling is preferred to any other.
    """
    exact = {name: row for names in columns for row, name in enumerate(names) if name}
    loose = {key: row for name, row in exact.items() if (key := words.plain(name))}
    rows = ([*map(exact.get, names), *(loose.get(words.plain(name)) for name in names)] for names in sought)
    return [next((row for row in found if row is not None), None) for found in rows]


def _entries(source: Source, grid: Grid, rows: list[int]) -> list[int]:
    """Keep the rows that are entries, and pass over totals and the notes that stand alone on a row."""
    filled = {row: list(filter(None, grid.row(row))) for row in rows}
    kept = [row for row, cells in filled.items() if len(cells) > 1 and not _SUMMARY.fullmatch(words.plain(cells[0]))]
    if passed := [filled[row][0][:30] for row in sorted(filled.keys() - kept)]:
        source.notes.append(Note(f"Passed over in {source.path.name}, as totals or notes: {listed(passed)}.", True))
    return kept


def _kinds_headed(roles: set[str], heading_count: int, *, is_dated: bool) -> list[str]:
    """List the kinds of table that a row of headings with those roles could start."""
    kinds = []
    for kind, (needed, barred) in _KINDS.items():
        if kind == "coordinates" and is_dated and not {"station", "name"} & roles:
            continue  # a record, under a title that gives its position
        fewest = 2 if kind in ("isohyets", "weights") else 3
        if roles.issuperset(needed) and roles.isdisjoint(barred) and heading_count >= fewest:
            kinds.append(kind)
    return kinds


def recognise(source: Source, options: Options) -> Listing | None:
    """Recognise a side table by its headings, or return None for anything else, such as a rainfall record."""
    if len(source.content) > _LARGEST_BYTES or (
        not sheets.is_workbook(source.content) and ghcn.recognises(source.text(options))
    ):
        return None
    grid = source.grids(options)[0]
    first_rows = tables.first_rows(grid, 20)
    is_dated = sum(dates.is_date(row[0]) or bool(dates.year_of(row[0])) for row in first_rows.values()) > 2
    for number, headings in first_rows.items():
        has = {role for role in words.ROLES for heading in headings if len(heading) < 40 and words.means(role, heading)}
        for kind in _kinds_headed(has, sum(map(bool, headings)), is_dated=is_dated):
            rows = [row for row in range(number + 1, len(grid.cells)) if any(grid.row(row))]
            if (kind != "storms" or len(rows) <= _MOST_STORMS) and (rows := _entries(source, grid, rows)):
                return Listing(kind, source, Table(grid, headings, number + 1, grid.text(0, number), np.array(rows)))
        if {"year", "date"} & has and sum(map(bool, headings)) > 1:
            break
    return None


def sort_out(
    sources: list[Source], options: Options, kinds: tuple[str, ...]
) -> tuple[dict[str, Listing], list[Source]]:
    """Separate the side tables of the kinds wanted from the other files."""
    found: dict[str, Listing] = {}
    others = []
    for source in sources:
        listing = recognise(source, options)
        if listing is None or listing.kind not in kinds:
            others.append(source)
        elif listing.kind in found:
            raise PmpxlError(f"{source.path.name} is a second table of {listing.kind}. Join the two in one file.")
        else:
            found[listing.kind] = listing
    return found, others


def are_of_a_region(paths: Sequence[Path], options: Options) -> bool:
    """Whether the files include a table of stations' positions or statistics."""
    for path in paths:
        if path.is_file() and path.stat().st_size < _LARGEST_STATION_LIST_BYTES:
            listing = recognise(Source.open(path), options)
            if listing and (listing.kind == "statistics" or (listing.kind == "coordinates" and len(paths) > 1)):
                return True
    return False
