"""Reading station files, whatever their format and layout."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pmpxl import files
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import by_hand, plan, sheet_choice
from pmpxl.records.agencies import ana, ghcn, positions, recognition
from pmpxl.records.by_hand import Attempt
from pmpxl.records.layouts import (
    blocks,
    calendars,
    clocks,
    columns,
    contents,
    depth_units,
    labels,
    rain_columns,
    reshaping,
    tables,
    values,
)
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.options import Options
from pmpxl.records.record import Maximum, Mistyped, Note, Readings, Record, listed
from pmpxl.records.series import plausibility, sheet_roles
from pmpxl.records.series.assembly import assemble
from pmpxl.records.sources import nearest_cell, netcdf, selected, sheets, text
from pmpxl.records.sources.grid import Grid, NoTable, Table, coded
from pmpxl.records.units import depth_unit, hours_in, rain_unit

_MOST_UNDATED, _MOST_MISTYPED = 500, 50
_MOST_SET_BY_HAND = 100  # stations, beyond which nobody would answer a question about each


@dataclass
class Source:
    """A file's bytes, and what was noted in opening it."""

    path: Path
    content: bytes
    notes: list[Note]
    attempt: Attempt | None = None  # at the table that was read last, which a question may be about

    @classmethod
    def open(cls, path: Path) -> "Source":
        """Load a file, unless it is NetCDF, which may be many GB."""
        return cls(path, b"" if netcdf.is_netcdf(path) else files.read_bytes(path), [])

    @cached_property
    def is_netcdf(self) -> bool:
        return not self.content and netcdf.is_netcdf(self.path)

    @cached_property
    def title(self) -> str:
        return selected.title(self.content, self.path.name)

    @cached_property
    def checksum(self) -> str:
        return netcdf.checksum(self.path) if self.is_netcdf else hashlib.sha256(self.content).hexdigest()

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
        if chosen:
            return chosen
        if not found:
            raise PmpxlError(f"{self.path.name} has no sheet with anything in it. Check that it was saved.")
        raise Question(
            f'{self.path.name} has no sheet "{options.sheet}" with anything in it. Which is meant?',
            [Answer.of(by_hand.sheet_with_values(grid), sheet=grid.sheet) for grid in found],
        )


def _calendar(table: Table, options: Options) -> tuple[str, list[int]]:
    """Tell by their headings whether the columns run through months, days or hours, and list those columns.

    Both are empty for any other table.
    """
    if options.across == "stations" or options.durations or (options.column and not options.across):
        return "", []
    months = calendars.month_columns(table.headings)
    days, hours = calendars.day_columns(table.headings), calendars.hour_columns(table.headings)
    return ("months", list(months)) if months else ("days", days) if days else ("hours", hours) if hours else ("", [])


def _read_calendar(
    table: Table, clock: Clock, across: str, found: list[int], options: Options, notes: list[Note]
) -> list[Readings]:
    if not found:
        count = dict(rain_columns.CALENDARS.values())[across]
        if len(found := contents.numeric(table)[:count]) < count:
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


def _measure(found: Readings, options: Options) -> str:
    return depth_units.Unit(found.units, found.per_hours).in_words(options)


def _read_table(
    table: Table, counting: tuple[str, str] | None, options: Options, notes: list[Note], measures: dict[int, str]
) -> list[Readings]:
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
    labels.take(table, clock.times, options, of_maxima=clock.unit == "Y")
    if agency and (index := table.named("STAID")) is not None:
        table.roles.setdefault(index, "station")
    across = across or (options.across if options.across != "stations" else "") or ""
    if across and (across == "months") == (clock.unit == "Y"):
        found = _read_calendar(table, clock, across, spread, options, notes)
        measures |= {index: _measure(found[0], options) for index, role in table.roles.items() if role == across}
        return found
    return columns.read(table, columns.period_of(table, clock), agency, options, notes, measures)


def _read_grid(attempt: Attempt, path: Path, options: Options, notes: list[Note]) -> list[Readings]:
    """Read one grid, and keep in the `attempt` the table that was found."""
    grid, is_set_by_hand = attempt.grid, options.column and options.heading_row is not None
    if not is_set_by_hand and (found := calendars.day_by_month(grid, path, options, notes)):
        laid_out = "a row for each day of the month, and a column for each month"
        notes.insert(0, Note(f"Plan: {laid_out}, as {_measure(found[0], options)}. Nothing else was read."))
    else:
        grid = grid if options.heading_row is not None else reshaping.upright(grid, notes)
        table, counting = _timed_table(grid, options)
        found, plans = [], dict[tuple[str, ...], Note]()
        for block in blocks.cut(table, options, notes):
            attempt.table, measures = block, dict[int, str]()
            parts = _read_table(block, counting, options, notes, measures)
            positions.add(block, parts, notes)
            found += blocks.completed(block, parts, options, notes)
            plans.setdefault(tuple(block.headings), plan.describe(block, measures))
        notes[:0] = plans.values()
    for part in found if grid.lines is not None else ():
        part.lines = grid.line(part.lines - 1)
    if options.mistyped or not any(isinstance(note, Mistyped) for note in notes):
        plausibility.require_rain(found, options, grid.sheet)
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

    Among several, a sheet that is hidden, has no record, is of another variable or sums up another is passed over.
    """
    found: dict[str, list[Readings]] = {}
    notes: dict[str, list[Note]] = {}
    passed: dict[str, PmpxlError] = {}
    wanted, options = sheet_choice.without_ignored(grids, options)
    visible = [grid for grid in wanted if not grid.is_hidden] or wanted
    attempts = {grid.sheet: Attempt(grid, wanted) for grid in visible}
    for sheet, attempt in attempts.items():
        source.attempt = attempt
        try:
            own = sheet_choice.for_sheet(attempt.grid, visible, options)
            found[sheet] = _read_grid(attempt, source.path, own, notes.setdefault(sheet, []))
        except (NoTable, values.NotRain) as refusal:
            passed[sheet] = refusal
    if not found:
        kinds = values.NotRain, rain_columns.NoDepths
        nearest = max(passed, key=lambda s: (*(isinstance(passed[s], k) for k in kinds), attempts[s].grid.cells.size))
        source.attempt = attempts[nearest]
        raise passed[nearest]
    summaries: list[Note] = []
    found = sheet_roles.without_summaries(found, summaries)
    mistyped = (sheet for sheet in found if any(isinstance(note, Mistyped) for note in notes[sheet]))
    source.attempt = attempts[next(mistyped, next(iter(found)))]
    source.notes += [note for sheet in found for note in notes[sheet]]
    if len(grids) > 1:
        ignored = listed((grid.sheet for grid in grids if grid.sheet not in {each.sheet for each in wanted}), 30)
        said = f"Plan: the sheets read were {listed(found, 30)}."
        source.notes.append(Note(f"{said} Ignored: {ignored}." if ignored else said))
    if hidden := [grid.sheet for grid in wanted if grid.sheet not in attempts]:
        source.notes.append(Note(f"Hidden sheets, passed over: {listed(hidden)}. To read one, give --sheet."))
    sheet_choice.note_passed(passed, source.notes)
    source.notes += summaries
    return found


def _read_source(source: Source, options: Options) -> list[Readings]:
    """Read all the readings in one file."""
    if source.is_netcdf:
        return nearest_cell.read(source.path, options, source.notes)
    decoded = None if sheets.is_workbook(source.content) else source.text(options)
    if decoded and ghcn.recognises(decoded):
        source.notes.append(Note("Plan: NOAA's GHCN-Daily format. Only its lines of precipitation were read."))
        return ghcn.read(decoded, source.path.name, source.notes)
    found = _read_sheets(source, source.grids(options, decoded), options)
    _settle_mistyped(source.notes, options)
    sheet_roles.name_stations(found, options, source.notes)
    return [part for parts in found.values() for part in parts]


def _undated(source: Source, options: Options) -> Record | None:
    """Read a lone column of depths, none of them zero, as annual maxima. Return None for anything else."""
    grid = sheet_choice.without_ignored(source.grids(options), options)[0][0]
    rows = {row: list(filter(None, cells)) for row, cells in tables.first_rows(grid, 2 * _MOST_UNDATED).items()}
    texts = np.array(
        [" ".join(cells) if len(cells) == 1 or rain_unit("".join(cells[1:])) else "" for cells in rows.values()],
        dtype=object,
    )
    numbers = np.array([values.number(text) for text in values.without_units(texts)[0]], dtype=float)
    places = np.flatnonzero(numbers > 0)
    if not 3 <= places.size <= _MOST_UNDATED or places[0] > 3 or np.ptp(places) >= places.size:
        return None
    lines = np.array(list(rows))[places]
    title, below = grid.text(0, lines[0]), grid.text(lines[-1] + 1, max(rows) + 1)
    if (numbers <= 0).any() or (below and not depth_unit(below, is_heading=False)):
        return None
    notes = [Note("The file has no years. Its depths were taken as annual maxima.", is_warning=True)]
    heading = title.strip().rpartition("\n")[2]
    unit = depth_units.stated(grid.place, heading, title, below, options, notes)
    depths, unit = depth_units.read(
        coded(texts[places]), unit, lambda index: grid.at(lines[index]), options, notes, is_series=False
    )
    depth_units.require_known(grid.place, heading, unit, options)
    times = (np.arange(len(depths)).astype("datetime64[Y]")).astype("datetime64[m]")
    found = Readings(grid.place, times, depths, "Y", unit.name, lines + 1, per_hours=unit.per_hours)
    found.duration_h = None if options.duration_h else hours_in(title, bare_m=False)
    plausibility.require_rain([found], options)
    record = assemble([found], options, notes)
    return replace(record, maxima=[Maximum(None, each.depth) for each in record.maxima])


def provenance(sources: Collection[Source]) -> tuple[str, str]:
    """The files' names, and their checksums."""
    return ", ".join(source.title for source in sources), " ".join(source.checksum for source in sources)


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
        or (are_alike and sheet_roles.overlap([parts for _, parts in read]) > sheet_roles.SHARED)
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
    nearest_cell.require_grid([source.path for source in sources], options)
    try:
        return _records(sources, options)
    except PmpxlError as refusal:
        if isinstance(refusal, NoTable) and len(sources) == 1 and (record := _undated(sources[0], options)):
            only = sources[0]
            return [replace(record, station=only.path.stem, source=only.title, checksum=only.checksum)]
        attempts = [source.attempt for source in sources if source.attempt]
        named = (each for each in attempts if str(refusal).startswith(each.grid.place))
        if attempt := next(named, attempts[-1] if attempts else None):
            raise by_hand.completed(refusal, attempt) from None
        raise
    finally:
        for source in sources:
            source.attempt = None


def _records(sources: list[Source], options: Options) -> list[Record]:
    read = [(source, _read_source(source, options)) for source in sources]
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
    if 1 < len(files) <= _MOST_SET_BY_HAND and not options.many_stations and (attempt := sources[0].attempt):
        records[0].by_hand = by_hand.of_stations(attempt) if len(sources) == 1 else None
    return records
