"""The time of each of a table's rows."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import dates, values
from pmpxl.records.options import Options, hours
from pmpxl.records.record import Mistyped, Note, listed
from pmpxl.records.sources.grid import Integers, NoTable, Table, Texts

TIME_ROLES = ("date", "year", "month", "day", "day_number", "hour", "minute")
_NAT = np.datetime64("NaT", "m")


class Clock(NamedTuple):
    """Each row's time. `unit` says how much of it the table gives: "Y", "M" or "D" (a day or finer)."""

    times: Times
    unit: str
    days_of_maxima: Times | None = None


def _whole(text: str) -> int:
    number = values.number(text)
    return int(number) if number is not None and number.is_integer() and abs(number) < 1e6 else -1


def _first_with(table: Table, test: Callable[[str], object], role: str = "") -> int | None:
    """Find the free column whose first cells mostly pass the test, by preference one with a heading of that role."""
    if (named := table.having(role)) is not None:
        return named
    sample = table.grid.cells[table.rows[:60]]
    passing = []
    for index in range(sample.shape[1]):
        cells = [cell for cell in sample[:, index] if cell.strip()][:9]
        if index not in table.roles and cells and sum(bool(test(cell)) for cell in cells) >= len(cells) / 2:
            passing.append(index)
    headed = [index for index in passing if role and words.means(role, table.headings[index])]
    return next(iter(headed or passing), None)


def _filled_down(texts: Texts) -> Texts:
    """Fill each blank with the text above it. A merged cell, or a year written once, holds for the rows under it."""
    return texts[np.maximum.accumulate(np.where(texts != "", np.arange(texts.size), 0))]


def _time_of_day(table: Table, notes: list[Note]) -> Integers | int:
    hour = _first_with(table, lambda text: dates.minutes_of(text) >= 0, "hour")
    if (hour := table.take("hour") if hour is None else hour) is None:
        return 0
    table.roles[hour], texts = "hour", table.column(hour)
    if any(dates.trailing_minutes(text) >= 0 for text in texts[:20]):
        minutes = dates.each(texts, dates.trailing_minutes)
        # A time that a change of clock brings back to the day before must not pass for a mistyped one.
        changes = np.asarray(dates.clock_changes(texts, notes)).astype(np.int64)
        return np.where(minutes < 0, -1, minutes - changes + changes.max())
    whole, minute = dates.each(texts, _whole), table.take("minute")
    if whole.max() > 24:  # such as 0930 or, if they cannot be that, minutes since midnight
        is_hhmm = (whole[whole >= 0] % 100 < 60).all()
        return np.where(whole < 0, -1, whole // 100 * 60 + whole % 100 if is_hhmm else whole)
    if minute is not None:
        return np.where(whole < 0, -1, 60 * whole + dates.each(table.column(minute), _whole))
    return np.where(whole < 0, -1, 60 * (whole - (whole.max() == 24 and not (whole == 0).any())))  # 1 to 24 are one day


def _part(table: Table, role: str, after: int) -> int | None:
    """Find the column of the month, the day or the day number.

    It is known by its heading or, failing that, as a count in the column that follows `after`.
    """
    if (headed := table.take(role)) is not None:
        return headed
    index, (least, most) = after + 1, {"month": (1, 12), "day": (1, 31), "day_number": (32, 366)}[role]
    if index + 1 >= len(table.headings) or index in table.roles or words.means("rain", table.headings[index]):
        return None
    numbers = dates.each(
        table.column(index)[:400], _whole if role != "month" else lambda text: words.month_number(text) or _whole(text)
    )
    counting = np.isin(np.diff(numbers), (0, 1, -1)).mean() > 0.8 if numbers.size > 2 else False
    years_repeat = role != "day_number" or len(set(table.column(after)[:400])) < numbers.size / 10
    if counting and years_repeat and np.median(numbers) >= 1 and least <= numbers.max() <= most:
        table.roles[index] = role
        return index
    return None


def _from_parts(table: Table, year: int, notes: list[Note]) -> Clock:
    month = None if table.having("day_number") is not None else _part(table, "month", year)
    number = _part(table, "day_number", year) if month is None else None
    if month is None and number is None:
        return Clock(dates.year_starts(dates.years(table.column(year), notes)), "Y")
    years, ones = dates.years(_filled_down(table.column(year)), notes), np.ones(table.rows.size, dtype=np.int64)
    if month is None:
        days = dates.each(table.column(number or 0), _whole)
        starts = dates.compose(years, ones, ones) + ((days - 1) * DAY_MINUTES).astype("timedelta64[m]")
        return _at_its_time(table, np.where(dates.years_of(starts) == years, starts, _NAT), notes)
    if (day := _part(table, "day", month)) is None:
        return Clock(dates.compose(years, dates.each(table.column(month), words.month_number), ones), "M")
    months = dates.each(_filled_down(table.column(month)), words.month_number)
    return _at_its_time(table, dates.compose(years, months, dates.each(table.column(day), _whole)), notes)


def _at_its_time(table: Table, days: Times, notes: list[Note]) -> Clock:
    if isinstance(minutes := _time_of_day(table, notes), int):
        return Clock(days, "D")
    return Clock(np.where(minutes < 0, _NAT, days + minutes.astype("timedelta64[m]")), "D")


def _dates(table: Table, column: int, order: str | None, notes: list[Note]) -> Times:
    known = table.grid.times.get(column)
    if known is None:
        return dates.parse(table.column(column), table.grid.place, order, notes)
    start = len(table.grid.cells) - known.size
    head = table.grid.cells[table.top : start, column]
    times: Times = np.concatenate([dates.parse(head, table.grid.place, order, notes), known])
    return times if table.rows.size == times.size else times[table.rows - table.top]


def _date_column(table: Table) -> int | None:
    """Find the column of dates, if there is one. One that proves to hold years is given that role instead."""
    by_parts = table.having("year") is not None and table.having("date") is None
    date = None if by_parts else _first_with(table, dates.is_date, "date")
    if (
        date is None
        and not by_parts
        and (serial := table.find("date")) is not None
        and dates.is_serial(table.column(serial)[0])
    ):
        date = serial
    if (
        date is not None
        and not any(map(dates.is_date, table.column(date)[:9]))
        and dates.year_of(table.column(date)[0])
    ):
        table.roles[date], date = "year", None
    return date


def _clock(table: Table, order: str | None, notes: list[Note]) -> Clock:
    date = _date_column(table)
    if date is None:
        year = _first_with(table, dates.year_of, "year") if table.take("year") is None else table.having("year")
        if year is None:
            raise PmpxlError(
                f"{table.grid.at(table.top)} has no date or year that can be read. Write it like 1999-12-31, or name "
                "its column with --date-column."
            )
        table.roles[year] = "year"
        return _from_parts(table, year, notes)
    table.roles[date] = "date"
    year, *_ = map(table.take, ("year", "month", "day", "day_number"))
    times = _dates(table, date, order, notes)
    if (
        year is not None
        and np.unique(times[:400].astype("datetime64[M]")).size > 0.5 * min(400, times.size)
        and _one_a_year(table, year)
    ):
        return Clock(dates.year_starts(dates.years(table.column(year), notes)), "Y", times)  # maxima, with their dates
    first = times[:400][~np.isnat(times[:400])]
    if np.unique(first.astype(np.int64) % DAY_MINUTES).size > 1 and table.having("hour") is None:
        for role in ("hour", "minute", "second"):  # they repeat what the date's own column says
            while (repeated := table.find(role)) is not None:
                table.roles[repeated] = "ignored"
        return Clock(times, "D")
    clock = _at_its_time(table, times, notes)
    if table.having("hour") is None:
        return clock
    return Clock(clock.times - (times - times.astype("datetime64[D]")), "D")  # the column's time replaces the date's


def _one_a_year(table: Table, year: int) -> bool:
    texts = table.column(year)[:400]
    return bool((texts[1:] != texts[:-1]).mean() > 0.5) if texts.size > 1 else True


def _when(table: Table, row: int) -> list[str]:
    cells = table.grid.row(row)
    return [cells[index] for index, role in sorted(table.roles.items()) if role in TIME_ROLES]


def _is_stray_reading(table: Table, row: int, last: int) -> bool:
    """Whether a row with no valid time may hold a depth, and is not a note, a total or a heading again."""
    cells, parts = table.grid.row(row), _when(table, row)
    when, first = " ".join(parts).strip(), next(filter(None, cells))
    if (
        first.startswith("#")
        or words.means("footing", first)
        or any(words.means(role, when) for role in ("footing", "year"))
    ):
        return False
    figures = [values.number(cell) for index, cell in enumerate(cells) if table.roles.get(index) not in TIME_ROLES]
    if all(re.fullmatch(r"[\w.]+", part) for part in parts) and re.search(r" (29|30|31|366)$", when):
        return any(figure and figure > 0 and figure < 888 for figure in figures[-1:])  # 30 February, as a filler
    if re.fullmatch(r"\d[\d\W]*\w{0,3}[\d\W]*", when):
        return True
    return row < last and any(figure is not None for figure in figures) and not words.means("date", when)


def _require_whole_rows(table: Table) -> None:
    counts = (table.grid.cells[table.rows] != "").sum(axis=1)
    if counts.max() > sum(role in TIME_ROLES for role in table.roles.values()) + 1 and counts.min() < counts.max():
        raise PmpxlError(
            f"{table.grid.at(int(table.rows[counts.argmin()]))} has fewer values than others, and with spaces "
            "between them its columns cannot be told. Write NA in each gap, or save it as CSV."
        )


def read(table: Table, order: str | None, notes: list[Note]) -> Clock:
    """Read the time of each row, and narrow the table to the rows that have one.

    The notes say which other rows were passed over or mistyped.
    """
    clock = _clock(table, order, notes)
    timed = ~np.isnat(clock.times)
    if not timed.any():
        raise NoTable(f"{table.grid.place} has no row with a date or a year. Write them like 1999-12-31.")
    kept = slice(None) if timed.all() else timed
    first, last, passed = int(table.rows[kept].min()), int(table.rows[kept].max()), []
    for row in table.rows[~timed].tolist():
        if not any(table.grid.row(row)):
            continue
        is_of_title = row < first and any(re.fullmatch(r"-?\d{1,3}\.\d+", part) for part in _when(table, row)[:1])
        if not is_of_title and _is_stray_reading(table, row, last):
            notes.append(
                Mistyped(f'{table.grid.at(row)}: "{" ".join(_when(table, row))[:40]}" is not a date or a year')
            )
        else:
            passed.append(row)
    if passed:
        notes.append(
            Note(f"Passed over, as notes, totals or headings: rows {listed(table.grid.line(np.array(passed)))}.")
        )
    table.rows = table.rows[kept]
    if table.grid.by_spaces:
        _require_whole_rows(table)
    return Clock(clock.times[kept], clock.unit, None if clock.days_of_maxima is None else clock.days_of_maxima[kept])


def _stated(title: str, labels: str) -> str | None:
    """Find what follows a label such as "Start:" in the lines above the values."""
    found = re.search(rf"(?im)^[#\w ]*?\b(?:{labels})[\w ]*?\s*[:=\t,;]\s*(\S.*?)\s*$", title)
    return found[1].replace("\t", " ") if found else None


def start_and_step(title: str, options: Options) -> tuple[str, str] | None:
    """Find the start and the time step of bare values, from the flags or else from the lines above them."""
    start = options.start or _stated(title, "start|begin|first|inicio|debut|beginn")
    step = options.step or _stated(title, "new time ?step") or _stated(title, "time ?step|step|interval|resolution")
    if (options.start and not step) or (options.step and not start):
        raise PmpxlError("Bare values need both their start and their step. Give --start and --step.")
    return (start, step) if start and step and (options.start or dates.is_date(start)) else None


def counted(table: Table, start: str, step: str, options: Options, notes: list[Note]) -> Clock:
    """Count out a time for each row of bare values. An empty row among them is a missing value."""

    def time_of(text: str) -> np.datetime64:
        texts = np.array([f"{text}-01-01" if dates.year_of(text) else text], dtype=object)
        return np.datetime64(dates.parse(texts, table.grid.place, options.dates, notes, months_matter=True)[0])

    table.rows = table.rows[: np.flatnonzero((table.grid.cells[table.rows] != "").any(axis=1))[-1] + 1]
    first, minutes = time_of(start), round(60 * hours(step))
    if np.isnat(first) or not minutes:
        raise PmpxlError(f'The start "{start}" or the step "{step}" cannot be read. Write them like 1990-01-01 and 1h.')
    times = first + (np.arange(table.rows.size) * minutes).astype("timedelta64[m]")
    end = None if options.start else _stated(table.preamble, "end|last|fin|ende")
    if end and dates.is_date(end) and time_of(end) not in (times[-1], times[-1] + np.timedelta64(minutes, "m")):
        raise PmpxlError(
            f"{table.grid.place} says that it ends at {end}, but its {times.size:,} values end at {times[-1]}. It may "
            "be cut short. To read it as it is, give --start and --step."
        )
    notes.append(Note(f"The values have no times, and were counted from {start}, one every {step}."))
    return Clock(times, "D")
