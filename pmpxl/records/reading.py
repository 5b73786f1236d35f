"""Reading station files, whatever their format and layout."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pmpxl import files
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import plan, words
from pmpxl.records.agencies import ana, ghcn, recognition
from pmpxl.records.layouts import calendars, clocks, columns, dates, labels, rain_columns, reshaping, tables, values
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.options import Options
from pmpxl.records.record import Maximum, Mistyped, Note, Readings, Record, listed
from pmpxl.records.series import plausibility
from pmpxl.records.series.assembly import assemble
from pmpxl.records.sources import sheets, text
from pmpxl.records.sources.grid import Grid, NoTable, Table
from pmpxl.records.units import depth_unit, hours_in

_MOST_UNDATED, _MOST_MISTYPED = 500, 50
_SHARED = 0.25  # of their times, beyond which files are not parts of one record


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
            decoded = decoded or self.text(options)
            table = recognition.as_one_table(decoded)
            is_recoded = options.encoding or b"\r" in self.content or len(table) != len(self.content)
            is_verbatim = table is decoded and table.isascii() and not is_recoded
            return [text.split(table, self.path.name, self.content if is_verbatim else b"")]
        found = sheets.read(self.content, self.path.name)
        chosen = [grid for grid in found if grid.sheet.casefold() == (options.sheet or grid.sheet).casefold()]
        if not chosen:
            cure = f"Choose one of: {listed(grid.sheet for grid in found)}." if found else "Check that it was saved."
            raise PmpxlError(f"{self.path.name} has no such sheet with anything in it. {cure}")
        return chosen


def _calendar(table: Table, options: Options) -> tuple[str, list[int]]:
    """Tell by their headings whether the columns run through months, days or hours, and list those columns.

    Both are empty for any other table.
    """
    if options.across == "stations" or options.durations:
        return "", []
    months = calendars.month_columns(table.headings)
    days, hours = calendars.day_columns(table.headings), calendars.hour_columns(table.headings)
    return ("months", list(months)) if months else ("days", days) if days else ("hours", hours) if hours else ("", [])


def _read_calendar(
    table: Table, clock: Clock, across: str, found: list[int], options: Options, notes: list[Note]
) -> list[Readings]:
    if not found:
        count = dict(rain_columns.CALENDARS.values())[across]
        if len(found := rain_columns.numeric(table)[:count]) < count:
            raise PmpxlError(f"{table.grid.place} has {len(found)} columns of values, not {count}. Leave out --across.")
    table.roles |= dict.fromkeys(found, across)
    labels.require_explained(table, clock.times, is_series=False)
    if across == "months":
        first = options.rule.first_month - 1
        months = calendars.month_columns(table.headings) or {
            index: (first + step) % 12 + 1 for step, index in enumerate(found)
        }
        whole = calendars.year_by_month(table, clock, months, options, notes)
    else:
        whole = (calendars.month_by_day if across == "days" else calendars.day_by_hour)(
            table, clock, found, options, notes
        )
    whole.units = depth_unit(labels.unit(table) or "") or whole.units
    return labels.split(table, whole)


def _timed_table(grid: Grid, options: Options) -> tuple[Table, tuple[str, str] | None]:
    """Find the table and, if it is of bare values, their start and step."""
    try:
        if not (options.start or options.step):
            return tables.find(grid, options), None
    except NoTable:
        if not clocks.start_and_step(grid.text(0, min(40, len(grid.cells))), options):
            raise
    table = tables.bare(grid) if options.heading_row is None else tables.find(grid, options)
    table.preamble = grid.text(0, table.top)
    return table, clocks.start_and_step(table.preamble, options)


def _read_table(table: Table, counting: tuple[str, str] | None, options: Options, notes: list[Note]) -> list[Readings]:
    agency, is_ana = recognition.recognise(table), ana.recognises(table)
    tables.apply_flags(table, options, notes)
    if agency and agency.only[0]:
        wanted = columns.matches(table, agency.only)
        notes.append(Note(f"Only the routine hourly reports were read; {(~wanted).sum():,} other rows were not."))
        table.rows, table.roles[table.named(agency.only[0]) or 0] = table.rows[wanted], "filter"
    if not table.rows.size:
        raise NoTable(f"{table.grid.place} has no routine readings. Order the hourly data.")
    across, spread = _calendar(table, options)
    held = {index: across for index in spread if index not in table.roles}  # so that none is taken for a time
    table.roles |= held
    if counting:
        clock = clocks.counted(table, *counting, options, notes)
    else:
        clock = clocks.read(table, options.dates or ("day-first" if is_ana else None), notes)
    if is_ana:
        return [ana.read(table, clock, options, notes)]
    table.roles = {index: role for index, role in table.roles.items() if index not in held}
    labels.take(table, options, of_maxima=clock.unit == "Y")
    if agency and (index := table.named("STAID")) is not None:
        table.roles.setdefault(index, "station")
    across = across or (options.across if options.across != "stations" else "") or ""
    if across and (across == "months") == (clock.unit == "Y"):
        return _read_calendar(table, clock, across, spread, options, notes)
    return columns.read(table, columns.period_of(table, clock), agency, options, notes)


def _read_grid(grid: Grid, path: Path, options: Options, notes: list[Note]) -> list[Readings]:
    if found := calendars.day_by_month(grid, path, options, notes):
        notes.insert(
            0, Note("Plan: a row for each day of the month, and a column for each month. Nothing else was read.")
        )
    else:
        grid = grid if options.heading_row is not None else reshaping.upright(grid, notes)
        table, counting = _timed_table(grid, options)
        found = _read_table(table, counting, options, notes)
        notes.insert(0, plan.describe(table))
    for part in found if grid.lines is not None else ():
        part.lines = grid.line(part.lines - 1)
    if options.mistyped or not any(isinstance(note, Mistyped) for note in notes):
        plausibility.require_rain(found, options)
    return found


def _settle_mistyped(notes: list[Note], options: Options) -> None:
    """Put all the mistyped cells in one question or, once that is answered, in one warning."""
    if not (cells := [note.text for note in notes if isinstance(note, Mistyped)]):
        return
    if not options.mistyped:
        listing = "\n".join(f"{cell}." for cell in cells[:_MOST_MISTYPED])
        if len(cells) > _MOST_MISTYPED:
            listing += f"\nAnd {len(cells) - _MOST_MISTYPED:,} more."
        raise Question(f"{listing}\nMend them, or:", [Answer.of("Take them as missing", mistyped="skip")])
    skipped = Note(f"Skipped as mistyped, {len(cells):,} in all: {'; '.join(cells[:10])}.", is_warning=True)
    notes[:] = [*(note for note in notes if not isinstance(note, Mistyped)), skipped]


def _read_sheets(source: Source, grids: list[Grid], options: Options) -> dict[str, list[Readings]]:
    """Read each sheet of a file.

    Among several, a sheet that is hidden, has no record or is of another variable is passed over.
    """
    found: dict[str, list[Readings]] = {}
    passed: dict[str, PmpxlError] = {}
    visible = [grid for grid in grids if not grid.is_hidden] or grids
    for grid in visible:
        notes: list[Note] = []
        try:
            found[grid.sheet] = _read_grid(grid, source.path, options, notes)
            source.notes += notes
        except (NoTable, values.NotRain, plausibility.NotLikeRain) as refusal:
            passed[grid.sheet] = refusal
    if not found:
        raise max(
            passed.values(),
            key=lambda refusal: (not isinstance(refusal, NoTable), "no column of depths" in str(refusal)),
        )
    if len(grids) > 1:
        source.notes.append(Note(f"Plan: the sheets read were {listed(found, 30)}."))
    if hidden := [grid.sheet for grid in grids if grid.is_hidden and grid.sheet not in found | passed]:
        source.notes.append(Note(f"Hidden sheets, passed over: {listed(hidden)}. To read one, give --sheet."))
    if empty := [sheet for sheet, refusal in passed.items() if isinstance(refusal, NoTable)]:
        source.notes.append(
            Note(f"Sheets with no record, passed over: {listed(empty)}.", any(map(dates.year_of, empty)))
        )
    if others := [sheet for sheet in passed if sheet not in empty]:
        source.notes.append(Note(f"Sheets whose values do not look like rain, passed over: {listed(others)}.", True))
    return found


def _overlap(groups: list[list[Readings]]) -> float:
    """Measure the share of the first readings of several sheets or files whose times are in an earlier one too."""
    times = np.concatenate([np.unique(parts[0].times) for parts in groups]) if len(groups) > 1 else np.zeros(1)
    return 1 - np.unique(times).size / times.size


def _read_source(source: Source, options: Options) -> list[Readings]:
    """Read all the readings in one file.

    Sheets named after years are one station's; otherwise each sheet is a station.
    """
    decoded = None if sheets.is_workbook(source.content) else source.text(options)
    if decoded and ghcn.recognises(decoded):
        source.notes.append(Note("Plan: NOAA's GHCN-Daily format. Only its lines of precipitation were read."))
        return ghcn.read(decoded, source.path.name, source.notes)
    found = _read_sheets(source, source.grids(options, decoded), options)
    _settle_mistyped(source.notes, options)
    by_year = all(any(map(dates.year_of, words.plain(sheet).split())) for sheet in found)
    if not by_year and _overlap(list(found.values())):
        for sheet, parts in found.items():
            for part in parts:
                part.station = part.station or sheet
    return [part for parts in found.values() for part in parts]


def _undated(source: Source, options: Options) -> Record | None:
    """Read a lone column of depths, none of them zero, as annual maxima. Return None for anything else."""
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
    found = Readings(grid.place, times, np.array(depths), "Y", depth_unit(title), np.arange(len(depths)) + start + 1)
    plausibility.require_rain([found], options)
    record = assemble([found], options, [Note("The file has no years. Its depths were taken as annual maxima.", True)])
    return replace(record, maxima=[Maximum(None, each.depth) for each in record.maxima])


def provenance(sources: Collection[Source]) -> tuple[str, str]:
    """The files' names, and their checksums."""
    return ", ".join(source.path.name for source in sources), " ".join(source.checksum for source in sources)


def read(paths: Sequence[Path], options: Options | None = None) -> list[Record]:
    return read_sources([Source.open(path) for path in paths], options or Options())


def _take_duration_from_name(source: Source, parts: list[Readings], options: Options) -> None:
    """Give maxima that state no duration the one in their file's name, if it has one."""
    named_hours = hours_in(source.path.stem, bare_m=False)
    for part in parts:
        if named_hours and part.period != "D" and not (part.duration_h or options.duration_h):
            part.duration_h = named_hours
            source.notes.append(Note(f"The duration, {named_hours:.3g} h, was taken from the file's name."))


def _grouped(
    read: list[tuple[Source, list[Readings]]], options: Options
) -> dict[tuple[str, float | None], list[tuple[Source, Readings]]]:
    """Give every set of readings a station, and group them by station and duration."""
    are_alike = len({parts[0].duration_h for _, parts in read}) == 1 and not options.duplicates
    one_each = (
        options.many_stations
        or options.across == "stations"
        or (are_alike and _overlap([parts for _, parts in read]) > _SHARED)
    )
    groups: dict[tuple[str, float | None], list[tuple[Source, Readings]]] = {}
    for source, parts in read:
        for part in parts:
            part.station = part.station or part.name or (source if one_each else read[0][0]).path.stem
            groups.setdefault((part.station, part.duration_h), []).append((source, part))
    return groups


def read_sources(sources: list[Source], options: Options) -> list[Record]:
    """Read the files into a record for each station and duration, all in the first one's unit.

    Files that name no station are one station's, unless they cover the same times or `many_stations` is set.
    """
    try:
        read = [(source, _read_source(source, options)) for source in sources]
    except NoTable:
        if len(sources) > 1 or not (record := _undated(sources[0], options)):
            raise
        return [
            replace(record, station=sources[0].path.stem, source=sources[0].path.name, checksum=sources[0].checksum)
        ]
    for source, parts in read:
        _take_duration_from_name(source, parts, options)
    groups = _grouped(read, options)
    files: dict[str, dict[Path, Source]] = {}  # of each station, whose durations a study may use together
    for (station, _), group in groups.items():
        files.setdefault(station, {}).update({source.path: source for source, _ in group})
    records: list[Record] = []
    for (station, _), group in groups.items():
        own = {source.path: source for source, _ in group}.values()
        notes = [note for source in own for note in source.notes]
        record = assemble([part for _, part in group], options, notes, records[0].units if records else None)
        record.notes = list(dict.fromkeys(record.notes))
        record.source, record.checksum = provenance(files[station].values())
        records.append(record)
    return records
