"""The time of each of a table's rows."""

import re
from typing import NamedTuple

import numpy as np

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import dates, model_calendars, time_columns, values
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


def _filled_down(texts: Texts) -> Texts:
    """Fill each blank with the text above it. A merged cell, or a year written once, holds for the rows under it."""
    return texts[np.maximum.accumulate(np.where(texts != "", np.arange(texts.size), 0))]


def _clock_figure(text: str) -> int:
    """Read an hour, or an hour and minutes as one figure: "9", "9 PM", "0930" or "0930 UTC"."""
    text = text.strip().casefold()
    if found := re.fullmatch(r"(\d\d?) ?([ap])m", text):
        return int(found[1]) % 12 + 12 * (found[2] == "p")
    return _whole(re.sub(r" ?(utc|gmt|z|h)$", "", text))


def _minutes(table: Table, texts: Texts, notes: list[Note]) -> Integers:
    """Read a column of times of day as minutes since midnight, with -1 where there is none."""
    if any(dates.trailing_minutes(text) >= 0 for text in texts[texts != ""][:20]):
        minutes = dates.each(texts, dates.trailing_minutes)
        # A time that a change of clock brings back to the day before must not pass for a mistyped one.
        changes = np.asarray(dates.clock_changes(texts, table.grid.place, notes)).astype(np.int64)
        return np.where(minutes < 0, -1, minutes - changes + changes.max())
    whole = dates.each(texts, _clock_figure)
    if whole.max() > 24:  # such as 0930 or, if they cannot be that, minutes since midnight
        is_hhmm = (whole[whole >= 0] % 100 < 60).all()
        return np.where(whole < 0, -1, whole // 100 * 60 + whole % 100 if is_hhmm else whole)
    if whole.max() >= 0 and (minute := table.take("minute")) is not None:
        return np.where(whole < 0, -1, 60 * whole + dates.each(table.column(minute), _whole))
    return np.where(whole < 0, -1, 60 * (whole - (whole.max() == 24 and not (whole == 0).any())))  # 1 to 24 are one day


def _builder(table: Table) -> dates.Build:
    return model_calendars.compose_360 if table.calendar == "360-day" else dates.compose


def _from_day_numbers(table: Table, years: Integers, days: Integers) -> Times:
    """Date the days of the year. Several years that all end on day 360 are of 30-day months."""
    if table.calendar is None and days.max() == 360 and np.unique(years[days == 360]).size > 1:
        table.calendar = "360-day"
    if table.calendar == "360-day":
        return model_calendars.compose_360(years, (days - 1) // 30 + 1, (days - 1) % 30 + 1)
    ones = np.ones_like(years)
    if table.calendar == "no-leap":
        days = days + ((days >= 60) & ~np.isnat(dates.compose(years, 2 * ones, 29 * ones)))
    starts = dates.compose(years, ones, ones) + ((days - 1) * DAY_MINUTES).astype("timedelta64[m]")
    return np.where(dates.years_of(starts) == years, starts, _NAT)


def _part(table: Table, role: str, after: int) -> int | None:
    """Find the column of the month, the day or the day number.

    It is known by its heading or, failing that, as a count in the column that follows `after`.
    """
    if (headed := table.take(role)) is not None:
        return headed
    index, (least, most) = after + 1, {"month": (1, 12), "day": (1, 31), "day_number": (32, 366)}[role]
    if index + 1 >= len(table.headings) or index in table.roles or words.means("rain", table.headings[index]):
        return None
    sample = slice(400 if role == "month" else 50_000)  # enough for a month's days at a step of a minute
    numbers = dates.each(
        table.column(index)[sample],
        _whole if role != "month" else lambda text: words.month_number(text) or _whole(text),
    )
    counting = np.isin(np.diff(numbers), (0, 1, -1)).mean() > 0.8 if numbers.size > 2 else False
    years_repeat = role != "day_number" or len(set(table.column(after)[sample])) < numbers.size / 10
    if counting and years_repeat and np.median(numbers) >= 1 and least <= numbers.max() <= most:
        table.roles[index] = role
        return index
    return None


def _from_parts(table: Table, year: int, notes: list[Note]) -> Clock:
    month = None if table.having("day_number") is not None else _part(table, "month", year)
    number = _part(table, "day_number", year) if month is None else None
    if month is None and number is None:
        table.roles |= time_columns.month_and_day(table)
        month = table.having("month")
    if month is None and number is None:
        return Clock(dates.year_starts(dates.years(table.column(year), notes)), "Y")
    years, ones = dates.years(_filled_down(table.column(year)), notes), np.ones(table.rows.size, dtype=np.int64)
    if month is None:
        days = dates.each(table.column(number or 0), _whole)
        return _at_its_time(table, _from_day_numbers(table, years, days), notes)
    if (day := _part(table, "day", month)) is None:
        return Clock(dates.compose(years, dates.each(table.column(month), words.month_number), ones), "M")
    months = dates.each(_filled_down(table.column(month)), words.month_number)
    return _at_its_time(table, _builder(table)(years, months, dates.each(table.column(day), _whole), 0), notes)


def _at_its_time(table: Table, days: Times, notes: list[Note]) -> Clock:
    if (hour := time_columns.hour(table, days, lambda texts: _minutes(table, texts, []))) is None:
        return Clock(days, "D")
    table.roles[hour] = "hour"
    minutes = _minutes(table, table.column(hour), notes)
    return Clock(np.where(minutes < 0, _NAT, days + minutes.astype("timedelta64[m]")), "D")


def _dates(table: Table, column: int, order: str | None, notes: list[Note]) -> Times:
    known, build = table.grid.times.get(column), _builder(table)
    if known is None:
        return dates.parse(table.column(column), table.grid.place, order, notes, build=build)
    start = len(table.grid.cells) - known.size
    in_head = int(np.searchsorted(table.rows, start))
    rest = known if table.rows.size - in_head == known.size else known[table.rows[in_head:] - start]
    if table.calendar == "360-day":
        rest = dates.parse(rest.astype(str).astype(object), table.grid.place, order, notes, build=build)
    if not in_head:
        return rest
    head = table.grid.cells[table.rows[:in_head], column]
    return np.concatenate([dates.parse(head, table.grid.place, order, notes, build=build), rest])


def _date_column(table: Table) -> int | None:
    """Find the column of dates, if there is one. One that proves to hold years is given that role instead."""
    date = time_columns.date(table)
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
        if (year := time_columns.year(table)) is None:
            raise time_columns.none_found(table)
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
    used = (
        TIME_ROLES
        if table.having("date") is None or not cells[table.having("date") or 0]
        else ("date", "hour", "minute")
    )
    return [cells[index] for index, role in sorted(table.roles.items()) if role in used]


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


def _in_its_calendar(table: Table, order: str | None, notes: list[Note]) -> Clock:
    """Read the times in the ordinary calendar, and again in a climate model's if the dates show that it is one."""
    roles, said = dict(table.roles), len(notes)
    clock = _clock(table, order, notes)
    if table.calendar is None:
        table.calendar = model_calendars.recognise(clock.times) if clock.unit == "D" else "standard"
        if table.calendar == "360-day":
            table.roles, notes[said:] = roles, []
            return _clock(table, order, notes)
    return clock


def _in_standard_time(table: Table, clock: Clock, notes: list[Note]) -> Clock:
    """Undo the changes of clock that a column of zones shows. Daily readings keep their days."""
    if clock.unit != "D" or (zone := time_columns.zone(table)) is None:
        return clock
    table.roles[zone] = "zone"
    if not np.ptp(clock.times.astype(np.int64) % DAY_MINUTES):
        return clock
    return clock._replace(times=clock.times - dates.zone_changes(table.column(zone), table.grid.place, notes))


def read(table: Table, order: str | None, notes: list[Note]) -> Clock:
    """Read the time of each row, and narrow the table to the rows that have one.

    The notes say which other rows were passed over or mistyped.
    """
    clock = _in_its_calendar(table, order, notes)
    timed = ~np.isnat(clock.times)
    if not timed.any():
        tried = listed(table.label(index) for index, role in sorted(table.roles.items()) if role in TIME_ROLES)
        raise NoTable(
            f"{table.grid.place} has no row with a date or a year in {tried}. Write them like 1999-12-31, or name "
            "another column with --date-column or --year-column."
        )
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
    days_of_maxima = None if clock.days_of_maxima is None else clock.days_of_maxima[kept]
    return _in_standard_time(table, Clock(clock.times[kept], clock.unit, days_of_maxima), notes)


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
