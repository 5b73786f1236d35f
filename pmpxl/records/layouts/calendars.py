"""Tables laid out as calendars: day by month, year by month, a row of 31 days, or a row of 24 hours."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates, depth_units, labels, values
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Coded, Grid, Integers, Table, Texts, coded
from pmpxl.records.units import hours_in

_FIGURES_IN_A_ROW = 6
_MOST_ROWS = 20_000  # in a sheet of years stacked one above the other


def month_columns(cells: list[str]) -> dict[int, int]:
    """Map each column to its month, if twelve headings run through the months."""
    months = [words.month_number(cell) if len(cell) < 16 else None for cell in cells]
    for start in range(len(cells) - 11):
        first, after = months[start], cells[start + 12 : start + 13]
        if (
            first
            and months[start : start + 12] == [(first + step - 1) % 12 + 1 for step in range(12)]
            and after != ["13"]
        ):
            return {start + step: (first + step - 1) % 12 + 1 for step in range(12)}
    return {}


def day_columns(headings: list[str]) -> list[int]:
    """Find the columns headed 1 to 31, with or without a word before the number."""
    parts = [re.fullmatch(r"(\D*?) ?0?(\d\d?)", words.plain(heading)) for heading in headings]
    numbers = [int(part[2]) if part else 0 for part in parts]
    starts = [start for start in range(len(numbers)) if numbers[start : start + 31] == list(range(1, 32))]
    return list(range(starts[0], starts[0] + 31)) if starts else []


def hour_columns(headings: list[str]) -> list[int]:
    """Find the columns headed 0 to 23 or 1 to 24, perhaps as times or with a word."""
    parts = [re.fullmatch(r"\D*?(\d\d?)(?: ?00){0,2}\D*", words.plain(heading)) for heading in headings]
    numbers = [int(part[1]) if part else -1 for part in parts]
    for start in range(len(numbers)):
        first = numbers[start]
        if first in (0, 1) and numbers[start : start + 24] == list(range(first, first + 24)):
            return [] if numbers[start + 24 : start + 25] == [first + 24] else list(range(start, start + 24))
    return []


def _readings(
    grid: Grid,
    times: Times,
    cells: Texts,
    rows: Integers,
    period: str,
    title: str,
    options: Options,
    notes: list[Note],
    unit_cells: Coded | None,
) -> Readings:
    """Read a calendar's cells in the unit that they, their rows, the title or a footnote state."""
    unit = depth_units.stated(
        grid.place, "", title, depth_units.footnotes(grid, int(rows.max(initial=0))), options, notes
    )
    depths, unit = depth_units.read(
        coded(cells),
        unit,
        lambda index: grid.at(int(rows[index])),
        options,
        notes,
        is_series=period == "D",
        unit_cells=unit_cells,
    )
    found = Readings(grid.place, times, depths, period, unit.name, rows + 1, title=title, per_hours=unit.per_hours)
    found.name = words.station_in(title)
    return found


def _units_by_cell(table: Table, clock: Clock, options: Options, width: int) -> Coded | None:
    """Spread a column of units over the `width` cells of each row."""
    found = labels.unit_cells(table, clock.times, options)
    return None if found is None else (np.repeat(found[0], width), found[1])


def _daily(
    grid: Grid,
    times: Times,
    cells: Texts,
    rows: Integers,
    title: str,
    options: Options,
    notes: list[Note],
    unit_cells: Coded | None = None,
) -> Readings:
    """Make readings from a block of cells and their dates. NaT is a day that does not exist."""
    times, cells, rows = times.ravel(), cells.ravel(), np.broadcast_to(rows, cells.shape).ravel()
    if grid.by_spaces and (cells == "").any():
        raise PmpxlError(
            f"{grid.at(int(rows[np.argmax(cells == '')]))} has gaps, and with spaces between the values its columns "
            "cannot be told. Write NA in each gap, or save it as CSV."
        )
    real = ~np.isnat(times)
    for cell, row in zip(cells[~real], rows[~real], strict=True):
        if 0 < (values.number(cell) or 0) < 888:
            raise PmpxlError(
                f"{grid.at(int(row))} has {cell} on a day that does not exist. Check the year, or clear it."
            )
    unit_cells = unit_cells and (unit_cells[0][real], unit_cells[1])
    return _readings(grid, times[real], cells[real], rows[real], "D", title, options, notes, unit_cells)


def _years_in(text: str) -> set[int]:
    return {int(year) for year in re.findall(r"(?<![\d.,/-])(?:1[789]|20)\d\d(?![\d/-]|[.,]\d)", text)}


def _year(grid: Grid, title: str, file: Path, options: Options, notes: list[Note]) -> int:
    lines = [line for line in title.split("\n") if not words.means("founding", line)]
    labelled = [line for line in lines if any(words.means("year", word) for word in words.plain(line).split())]
    for years in (_years_in("\n".join(labelled)), _years_in(grid.sheet.replace("-", " ")), _years_in("\n".join(lines))):
        if len(years) == 1:
            return years.pop()
    if options.year:
        return options.year
    if len(years := _years_in(file.stem.replace("-", " "))) == 1:
        notes.append(Note(f"The year, {min(years)}, was taken from the file's name."))
        return years.pop()
    raise PmpxlError(
        f"{grid.place} is a table of day by month that does not say its year. Give --year, or name the sheet after it."
    )


def _day_rows(grid: Grid, heading: int, left: int) -> list[int]:
    """Find the rows under a heading that are numbered from 1, in the column before the months."""
    rows: list[int] = []
    for row in range(heading + 1, min(heading + 45, len(grid.cells))):
        if len(rows) < 31 and left >= 0 and values.number(grid.cells[row, left]) == len(rows) + 1:
            rows.append(row)
    return rows if len(rows) >= 28 else []


def day_by_month(grid: Grid, file: Path, options: Options, notes: list[Note]) -> list[Readings]:
    """Read tables of day by month: one year's, or several one under another. The list is empty if the grid has none."""
    found: list[Readings] = []
    titles: list[str] = []
    headings: list[int] = []
    start = 0
    for heading in range(len(grid.cells) if len(grid.cells) < _MOST_ROWS and grid.cells.shape[1] > 12 else 0):
        if heading < start or (heading > 400 and not found):
            continue
        columns = month_columns(grid.row(heading))
        rows = _day_rows(grid, heading, min(columns) - 1) if columns else []
        if not rows:
            continue
        if columns[min(columns)] != 1:
            raise PmpxlError(
                f"{grid.at(heading)}: the months do not start in January. Give each calendar year a table."
            )
        title = grid.text(start, heading) + "\n" + " ".join(grid.row(heading)[: min(columns)])
        own = [dates.year_of(cell) for cell in grid.row(rows[0])[: min(columns) - 1]]
        title = "\n".join(line for line in title.split("\n") if not (found and words.means("footing", line[:12])))
        if any(own) and _day_rows(grid, rows[-1], min(columns) - 1):
            return [_stacked(grid, columns, rows[0], own.index(max(own)), options, notes)]
        year = max(own, default=0) or _year(grid, title, file, options, notes)
        times = dates.compose(np.array(year), np.arange(1, 13), np.arange(1, len(rows) + 1)[:, None])
        cells = grid.block(np.array(rows), columns)
        sheet_title = found[0].title if found else grid.text(0, min(heading + 1, 60))
        found.append(_daily(grid, times, cells, np.array(rows)[:, None], sheet_title, options, notes))
        titles.append(grid.text(start, heading))
        if len(found) > 1:  # its own title outranks that of the sheet
            unit = depth_units.stated(grid.place, "", title, "", options, notes).name
            found[-1].name, found[-1].units = words.station_in(title) or found[-2].name, unit or found[-2].units
        headings.append(heading)
        start = rows[-1] + 1
    return _by_title(grid, found, titles, headings, options, notes)


def _place_words(title: str) -> list[str]:
    """List the words in a title that could name a place: not those of a row of figures, of the rain or of the year."""
    lines = (line for line in title.split("\n") if len(re.findall(r"(?:^|\s)\d", line)) < _FIGURES_IN_A_ROW)
    return [
        word
        for line in lines
        for word in words.plain(line).split()
        if not (words.names_rain_alone(word) or words.means("year", word) or words.means("footing", line[:12]))
    ]


def _by_title(
    grid: Grid, found: list[Readings], titles: list[str], headings: list[int], options: Options, notes: list[Note]
) -> list[Readings]:
    """Settle whose the years' tables are, if a later title has other words in place of the first one's."""
    places = [_place_words(title) for title in titles]
    if len(found) < 2:
        return found
    first = set(places[0])
    others = [number for number, own in enumerate(map(set, places)) if own - first and first - own]
    if options.blocks == "join":
        return [replace(part, name=found[0].name) for part in found]
    if not others:
        return found
    if options.blocks == "first":
        notes.append(Note(f"By --blocks first, nothing was read from {grid.at(headings[others[0]])} on."))
        return found[: others[0]]
    if all(words.station_in(titles[number]) for number in others):
        return found
    if not options.blocks:
        raise Question(
            f'{grid.at(headings[others[0]])} starts a table with another title ("{" ".join(places[others[0]])[:60]}"). '
            "Whose are the tables?",
            [Answer.of("One station's", blocks="join"), Answer.of("Each title names a station", blocks="stations")],
        )
    name = ""
    for part, title, own in zip(found, titles, places, strict=True):
        part.name = name = words.station_in(title) or " ".join(own).title() or name
    return found


def _stacked(grid: Grid, columns: dict[int, int], top: int, year: int, options: Options, notes: list[Note]) -> Readings:
    """Read a table that has columns of year and day, and then the twelve months, under one heading."""
    days = dates.each(
        grid.cells[top:, min(columns) - 1], lambda text: int(text) if text.strip().isdecimal() and len(text) < 5 else 0
    )
    years = dates.each(grid.cells[top:, year], dates.year_of)
    years = years[np.maximum.accumulate(np.where(years > 0, np.arange(years.size), 0))]
    rows = top + np.flatnonzero(days > 0)
    times = dates.compose(years[days > 0, None], np.arange(1, 13), days[days > 0, None])
    return _daily(grid, times, grid.block(rows, columns), rows[:, None], grid.text(0, top), options, notes)


def _title(table: Table, columns: list[int]) -> str:
    return f"{table.preamble}\n{table.headings[columns[0]]}"


def month_by_day(table: Table, clock: Clock, columns: list[int], options: Options, notes: list[Note]) -> Readings:
    months = clock.times.astype("datetime64[M]").astype(np.int64)[:, None]
    times = dates.compose(months // 12 + 1970, months % 12 + 1, np.arange(1, 32))
    cells, units = table.block(columns), _units_by_cell(table, clock, options, len(columns))
    return _daily(table.grid, times, cells, table.rows[:, None], _title(table, columns), options, notes, units)


def day_by_hour(table: Table, clock: Clock, columns: list[int], options: Options, notes: list[Note]) -> Readings:
    times = clock.times.astype("datetime64[D]")[:, None] + (60 * np.arange(24)).astype("timedelta64[m]")
    cells, units = table.block(columns), _units_by_cell(table, clock, options, len(columns))
    return _daily(table.grid, times, cells, table.rows[:, None], _title(table, columns), options, notes, units)


def year_by_month(table: Table, clock: Clock, columns: dict[int, int], options: Options, notes: list[Note]) -> Readings:
    """Read a table with a row for each year and a column for each month.

    A row that starts after January is a water year, named after the year in which it ends.
    """
    months, cells = np.array(list(columns.values())), table.block(columns)
    years = dates.years_of(clock.times)[:, None] - (months >= months[0]) * (months[0] > 1)
    rows, units = np.repeat(table.rows, 12), _units_by_cell(table, clock, options, 12)
    title = "\n".join([table.preamble, table.grid.sheet, table.headings[min(columns)]])
    times = dates.compose(years, months, np.array(1)).ravel()
    found = _readings(table.grid, times, cells.ravel(), rows, "M", title, options, notes, units)
    found.duration_h, found.first_month = hours_in(title, bare_m=False), int(months[0])
    # An annual column says what the months are, if the title does not: it is their sum, or their largest.
    block = np.nan_to_num(found.depths.reshape(-1, 12))
    for index in range(max(columns) + 1, len(table.headings)):
        annual = np.array([values.number(text) or np.nan for text in table.column(index)])
        if np.isnan(annual).all():
            continue
        if np.isclose(annual, block.sum(axis=1), rtol=0.01).mean() > 0.7:
            found.title += "\ntotals"
        elif np.isclose(annual, block.max(axis=1), rtol=0.01).mean() > 0.7:
            found.title += "\nmaxima"
    return found
