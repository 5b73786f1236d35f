"""Reading station files, whatever their format and layout."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.agencies import ana, ghcn, recognition
from pmpxl.records.layouts import calendars, columns, dates, tables, values
from pmpxl.records.options import Options
from pmpxl.records.record import Maximum, Note, Readings, Record, listed
from pmpxl.records.series.assembly import assemble
from pmpxl.records.sources import sheets, text
from pmpxl.records.sources.grid import Grid, NoTable

_MOST_UNDATED = 500


@dataclass
class Source:
    """A file's bytes, and what was noted in opening it."""

    path: Path
    content: bytes
    notes: list[Note]

    @classmethod
    def open(cls, path: Path) -> "Source":
        return cls(path, files.read_bytes(path), [])

    @cached_property
    def checksum(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def text(self, options: Options) -> str:
        return text.decode(self.content, self.path.name, options.encoding, self.notes)

    def grids(self, options: Options, decoded: str | None = None) -> list[Grid]:
        if not sheets.is_workbook(self.content):
            return [text.split(recognition.as_one_table(decoded or self.text(options)), self.path.name)]
        found = sheets.read(self.content, self.path.name)
        chosen = [grid for grid in found if grid.sheet.casefold() == (options.sheet or grid.sheet).casefold()]
        if not chosen:
            cure = f"Choose one of: {listed(grid.sheet for grid in found)}." if found else "Check that it was saved."
            raise PmpxlError(f"{self.path.name} has no such sheet with anything in it. {cure}")
        return chosen


def _read_grid(grid: Grid, path: Path, options: Options, notes: list[Note]) -> list[Readings]:
    if found := calendars.day_by_month(grid, path, options, notes):
        return found
    table = tables.find(grid)
    agency, is_ana = recognition.recognise(table), ana.recognises(table)
    if agency and agency.only[0]:
        wanted = columns.matches(table, agency.only)
        notes.append(Note(f"Only the routine hourly reports were read; {(~wanted).sum():,} other rows were not."))
        table.rows = table.rows[wanted]
    if not table.rows.size:
        raise NoTable(f"{grid.place} has no routine readings. Order the hourly data.")
    months, days = calendars.month_columns(table.headings), calendars.day_columns(table.headings)
    clock = tables.read_times(table, options.dates or ("day-first" if is_ana else None), notes, {*months, *days})
    if is_ana:
        return [ana.read(table, clock, options, notes)]
    if days and clock.unit != "Y":
        return [calendars.month_by_day(table, clock, days, options, notes)]
    if months and clock.unit == "Y":
        return [calendars.year_by_month(table, clock, months, options, notes)]
    return columns.read(table, clock, agency, options, notes)


def _read_source(source: Source, options: Options) -> list[Readings]:
    """Sheets named after years are one station's; otherwise each sheet is a station."""
    decoded = None if sheets.is_workbook(source.content) else source.text(options)
    if decoded and ghcn.recognises(decoded):
        return ghcn.read(decoded, source.path.name, source.notes)
    found: dict[str, list[Readings]] = {}
    passed: dict[str, NoTable] = {}
    for grid in source.grids(options, decoded):
        try:
            found[grid.sheet] = _read_grid(grid, source.path, options, source.notes)
        except NoTable as refusal:
            passed[grid.sheet] = refusal
    if not found:
        raise max(passed.values(), key=lambda refusal: "no column of depths" in str(refusal))
    if passed:
        could_be_data = any(dates.year_of(sheet) for sheet in passed)
        source.notes.append(Note(f"Sheets with no record, passed over: {listed(passed)}.", could_be_data))
    by_year = all(any(map(dates.year_of, words.plain(sheet).split())) for sheet in found)
    times = np.concatenate([parts[0].times for parts in found.values()]) if len(found) > 1 else np.zeros(0)
    if not by_year and np.unique(times).size < times.size:
        for sheet, parts in found.items():
            for part in parts:
                part.station = part.station or sheet
    return [part for parts in found.values() for part in parts]


def _undated(source: Source, options: Options) -> Record | None:
    """A lone column of depths, none of them zero, is taken as annual maxima."""
    grid = source.grids(options)[0]
    rows = [
        cells for row in range(len(grid.cells[: 2 * _MOST_UNDATED])) if (cells := list(filter(None, grid.row(row))))
    ]
    numbers = [values.number(cells[0]) if len(cells) == 1 else None for cells in rows]
    start = next((index for index, number in enumerate(numbers) if number is not None), 0)
    depths = [number for number in numbers[start:] if number and number > 0]
    title = " ".join(cell for cells in rows[:start] for cell in cells)
    if len(depths) < max(3, len(numbers) - start) or len(depths) > _MOST_UNDATED or start > 3:
        return None
    times = (np.arange(len(depths)).astype("datetime64[Y]")).astype("datetime64[m]")
    found = Readings(
        grid.place, times, np.array(depths), "Y", words.units_in(title), np.arange(len(depths)) + start + 1
    )
    record = assemble([found], options, [Note("The file has no years. Its depths were taken as annual maxima.", True)])
    return replace(record, maxima=[Maximum(None, each.depth) for each in record.maxima])


def provenance(sources: Collection[Source]) -> tuple[str, str]:
    """The files' names, and their checksums."""
    return ", ".join(source.path.name for source in sources), " ".join(source.checksum for source in sources)


def read(paths: Sequence[Path], options: Options | None = None) -> list[Record]:
    return read_sources([Source.open(path) for path in paths], options or Options())


def read_sources(sources: list[Source], options: Options) -> list[Record]:
    """A record for each station and duration, all in the first one's unit.

    Files that name no station are one station's, or with `many_stations` one each.
    """
    groups: dict[tuple[str, float | None], list[tuple[Source, Readings]]] = {}
    for source in sources:
        try:
            parts = _read_source(source, options)
        except NoTable:
            if len(sources) > 1 or not (record := _undated(source, options)):
                raise
            return [replace(record, station=source.path.stem, source=source.path.name, checksum=source.checksum)]
        named_hours = words.hours_in(source.path.stem, bare_m=False)
        for part in parts:
            if named_hours and part.period != "D" and not (part.duration_h or options.duration_h):
                part.duration_h = named_hours
                source.notes.append(Note(f"The duration, {named_hours:.3g} h, was taken from the file's name."))
            part.station = part.station or part.name or (source if options.many_stations else sources[0]).path.stem
            groups.setdefault((part.station, part.duration_h), []).append((source, part))
    records: list[Record] = []
    for group in groups.values():
        own = {source.path: source for source, _ in group}.values()
        notes = [note for source in own for note in source.notes]
        record = assemble([part for _, part in group], options, notes, records[0].units if records else None)
        record.notes = list(dict.fromkeys(record.notes))
        record.source, record.checksum = provenance(own)
        records.append(record)
    return records
