"""Finding the table in a grid, and the time of each of its rows."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import dates, values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid, Integers, NoTable, Table, Texts

_SEARCHED = 400


def _is_key(text: str) -> bool:
    return bool(dates.year_of(text)) or dates.is_date(text)


def _under_a_heading(rows: dict[int, list[str]]) -> tuple[int, int] | None:
    """The row of a heading such as "Year" or "Fecha", and the first row of data under it."""
    numbers = list(rows)
    for position, number in enumerate(numbers):
        heading, below = rows[number], numbers[position + 1 : position + 5]
        if sum(map(bool, heading)) < 2 or any(map(_is_key, heading)):
            continue
        for column, cell in enumerate(heading):
            if len(cell) > 40 or not (words.means("year", cell) or words.means("date", cell)):
                continue
            if not any(_is_key(rows[each][column]) or dates.is_serial(rows[each][column]) for each in below):
                continue
            top = next(each for each in below if re.search(r"\d", rows[each][column]))
            between = (rows[each] for each in below if each < top)
            if not any(sum(map(bool, row)) > sum(map(bool, heading)) and row[column] for row in between):
                return number, top
    return None


def _by_structure(rows: dict[int, list[str]]) -> tuple[int | None, int] | None:
    """Three dates or years in a row start a table, and the row above is its heading unless it has one too."""
    numbers = list(rows)
    for position in range(len(numbers)):
        run = [rows[number] for number in numbers[position : position + 3]]
        for column in range(len(run[0]) if len(run) > 1 else 0):
            if all(_is_key(row[column]) for row in run):
                while position and re.match(r"\d+\W\d|\d{4}", rows[numbers[position - 1]][column]):
                    if not any(values.number(cell) is not None for cell in rows[numbers[position - 1]]):
                        break
                    position -= 1
                return numbers[position - 1] if position else None, numbers[position]
    return None


def _table(grid: Grid, rows: dict[int, list[str]], heading: int | None, top: int) -> Table:
    width = len(rows[top])
    lines = [rows[number] for number in rows if heading is not None and heading <= number < top]
    filled = max(sum(map(bool, rows[number])) for number in list(rows)[list(rows).index(top) :][:3])
    if grid.by_spaces:  # a heading can be placed only if it has a word for each column
        lines = [line for line in lines if sum(map(bool, line)) == filled]
    elif lines and sum(map(bool, lines[0])) == 1 < filled and lines[0][0]:
        lines = []  # a title
    lines = [line for line in lines if not re.fullmatch(r"[-=_ +]*", "".join(line))]
    headings = [" ".join(filter(None, cells)).lstrip("# ") for cells in zip(*lines, strict=True)] or [""] * width
    for index, cell in enumerate(lines[0] if lines else ()):
        if any(words.means(role, cell) for role in ("year", "month", "day")):
            headings[index] = cell.lstrip("# ")
    preamble = grid.text(0, heading if lines and heading is not None else top)
    return Table(grid, headings, top, preamble, np.arange(top, len(grid.cells)))


def first_rows(grid: Grid, count: int = _SEARCHED) -> dict[int, list[str]]:
    return {number: row for number in range(min(count, len(grid.cells))) if any(row := grid.row(number))}


def find(grid: Grid) -> Table:
    for search, count in ((_under_a_heading, 40), (_under_a_heading, _SEARCHED), (_by_structure, _SEARCHED)):
        rows = first_rows(grid, count)
        if found := search(rows):
            return _table(grid, rows, *found)
    raise NoTable(f"{grid.place} has no column of dates or years. Give it one, with the depths beside it.")


class Clock(NamedTuple):
    """Each row's time. `unit` says how much of it the table gives: "Y", "M" or "D" (a day or finer)."""

    times: Times
    unit: str
    days_of_maxima: Times | None = None


def _whole(text: str) -> int:
    number = values.number(text)
    return int(number) if number is not None and number.is_integer() and abs(number) < 1e6 else -1


def _first_with(table: Table, test: Callable[[str], object], role: str = "") -> int | None:
    """The free column whose first cells mostly pass the test, by preference one with a heading of that role."""
    sample = table.grid.cells[table.rows[:60]]
    passing = []
    for index in range(sample.shape[1]):
        cells = [cell for cell in sample[:, index] if cell.strip()][:9]
        if index not in table.taken and cells and sum(bool(test(cell)) for cell in cells) >= len(cells) / 2:
            passing.append(index)
    headed = [index for index in passing if role and words.means(role, table.headings[index])]
    return next(iter(headed or passing), None)


def _filled_down(texts: Texts) -> Texts:
    """A merged cell, or a year written once, holds for the rows under it."""
    return texts[np.maximum.accumulate(np.where(texts != "", np.arange(texts.size), 0))]


def _time_of_day(table: Table) -> Integers | int:
    clock = _first_with(table, lambda text: dates.minutes_of(text) >= 0, "hour")
    if clock is not None:
        table.taken.add(clock)
        return dates.each(table.column(clock), dates.minutes_of)
    if (hour := table.take("hour")) is None:
        return 0
    hours, minute = dates.each(table.column(hour), _whole), table.take("minute")
    if hours.max() > 24:  # such as 0930
        return np.where(hours < 0, -1, hours // 100 * 60 + hours % 100)
    if minute is not None:
        return np.where(hours < 0, -1, 60 * hours + dates.each(table.column(minute), _whole))
    return 60 * (hours - (hours.max() == 24 and not (hours == 0).any()))  # hours 1 to 24 stay in their day


def _unheaded_part(table: Table, after: int, most: int) -> int | None:
    """In a table with strange headings or none, the month or the day in the column after `after`."""
    index = after + 1
    if index + 1 >= len(table.headings) or index in table.taken or words.means("rain", table.headings[index]):
        return None
    numbers = dates.each(table.column(index)[:400], words.month_number if most == 12 else _whole)
    counting = np.isin(np.diff(numbers), (0, 1, -1)).mean() > 0.8 if numbers.size > 2 else False
    if counting and np.median(numbers) >= 1 and numbers.max() <= most:
        table.taken.add(index)
        return index
    return None


def _from_parts(table: Table, year: int) -> Clock:
    month = table.take("month") if table.find("month") is not None else _unheaded_part(table, year, 12)
    ones = np.ones(table.rows.size, dtype=np.int64)
    if month is None:
        return Clock(dates.compose(dates.each(table.column(year), dates.year_of), ones, ones), "Y")
    day = table.take("day") if table.find("day") is not None else _unheaded_part(table, month, 31)
    years = dates.each(_filled_down(table.column(year)), dates.year_of)
    if day is None:
        return Clock(dates.compose(years, dates.each(table.column(month), words.month_number), ones), "M")
    months = dates.each(_filled_down(table.column(month)), words.month_number)
    return Clock(dates.compose(years, months, dates.each(table.column(day), _whole), _time_of_day(table)), "D")


def _dates(table: Table, column: int, order: str | None, notes: list[Note]) -> Times:
    known = table.grid.times.get(column)
    if known is None:
        return dates.parse(table.column(column), table.grid.place, order, notes)
    start = len(table.grid.cells) - known.size
    head = table.grid.cells[table.top : start, column]
    return np.asarray(
        np.concatenate([dates.parse(head, table.grid.place, order, notes), known])[table.rows - table.top]
    )


def _clock(table: Table, order: str | None, notes: list[Note]) -> Clock:
    date = _first_with(table, dates.is_date, "date")
    if date is None and (serial := table.find("date")) is not None and dates.is_serial(table.column(serial)[0]):
        date = serial
    year = table.find("year")
    if date is None:
        year = _first_with(table, dates.year_of, "year") if year is None else year
        if year is None:
            raise PmpxlError(
                f"{table.grid.at(table.top)} has no date or year that can be read. Write it like 1999-12-31."
            )
        table.taken.add(year)
        return _from_parts(table, year)
    table.taken |= {date, *(index for role in ("year", "month", "day") if (index := table.find(role)) is not None)}
    times = _dates(table, date, order, notes)
    if year is not None and np.unique(times[:400].astype("datetime64[M]")).size > 0.5 * min(400, times.size):
        ones = np.ones(times.size, dtype=np.int64)  # the dates of annual maxima, beside their years
        return Clock(dates.compose(dates.each(table.column(year), dates.year_of), ones, ones), "Y", times)
    if isinstance(minutes := _time_of_day(table), int):
        return Clock(times, "D")
    return Clock(np.where(minutes < 0, np.datetime64("NaT", "m"), times + minutes.astype("timedelta64[m]")), "D")


def _is_stray_reading(table: Table, row: int, last: int) -> bool:
    """Whether a row with no valid time may hold a depth, and is not a note, a total or a heading again."""
    cells = table.grid.row(row)
    when = " ".join(cells[index] for index in sorted(table.taken)).strip()
    first = next(filter(None, cells))
    if (
        first.startswith("#")
        or words.means("footing", first)
        or any(words.means(role, when) for role in ("footing", "year"))
    ):
        return False
    figures = [values.number(cell) for index, cell in enumerate(cells) if index not in table.taken]
    if all(re.fullmatch(r"[\w.]+", cells[index]) for index in table.taken) and re.search(r" (29|30|31)$", when):
        return any(figure and figure > 0 and figure < 999 for figure in figures[-1:])  # 30 February, as a filler
    if re.fullmatch(r"\d[\d\W]*\w{0,3}[\d\W]*", when):
        return True
    return row < last and any(figure is not None for figure in figures) and not words.means("date", when)


def read_times(table: Table, order: str | None, notes: list[Note], depths: set[int]) -> Clock:
    """Also narrows the table to the rows that have a time, and says which others were passed over.

    `depths` are columns known not to be part of the time.
    """
    table.taken |= depths
    clock = _clock(table, order, notes)
    table.taken -= depths
    timed = ~np.isnat(clock.times)
    last = int(table.rows[timed].max(initial=0))
    others = [row for row in table.rows[~timed].tolist() if any(table.grid.row(row))]
    for row in others:
        if _is_stray_reading(table, row, last):
            when = " ".join(table.grid.row(row)[index] for index in sorted(table.taken))
            raise PmpxlError(
                f'{table.grid.at(row)}: "{when[:40]}" is not a date or a year. Mend it, or delete the row.'
            )
    if not timed.any():
        raise NoTable(f"{table.grid.place} has no row with a date or a year. Write them like 1999-12-31.")
    if others:
        notes.append(Note(f"Passed over, as notes, totals or headings: rows {listed(row + 1 for row in others)}."))
    table.rows = table.rows[timed]
    if table.grid.by_spaces:
        counts = (table.grid.cells[table.rows] != "").sum(axis=1)
        if counts.max() > len(table.taken) + 1 and counts.min() < counts.max():
            raise PmpxlError(
                f"{table.grid.at(int(table.rows[counts.argmin()]))} has fewer values than others, and with spaces "
                "between them its columns cannot be told. Write NA in each gap, or save it as CSV."
            )
    return Clock(clock.times[timed], clock.unit, None if clock.days_of_maxima is None else clock.days_of_maxima[timed])
