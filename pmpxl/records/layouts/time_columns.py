"""Which columns hold the time: those under which the rows are distinct and in step, whatever their headings say."""

from collections.abc import Callable

import numpy as np

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import Answer, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates, values, zones
from pmpxl.records.record import listed
from pmpxl.records.sources.grid import Integers, NoTable, Table, Texts

_SPREAD, _RUN, _STEPS = 40, 200, 5000
_NEARLY_ALL, _CLEAR_LEAD = 0.9, 0.2
NO_TIMES = (
    "column of dates or years that can be found. Name it with --date-column or --year-column, and its headings with "
    "--heading-row. For bare values, give --start and --step."
)


class NoTime(NoTable, Question):
    """The question asked of a table in which no column is plainly the time, though some could be."""


def _spread(table: Table) -> Integers:
    """Choose a few rows: the first ones, and others from all through the table."""
    return np.union1d(table.rows[:9], table.rows[:: table.rows.size // _SPREAD + 1])


def passing(table: Table, test: Callable[[str], object], role: str) -> list[int]:
    """List the free columns whose cells mostly pass a test, those whose heading has that role first."""
    sample, found = table.grid.cells[_spread(table)], []
    for index in table.free:
        cells = [cell for cell in sample[:, index] if cell.strip()]
        cells = cells[:5] + cells[5 :: len(cells) // 5 + 1]
        if cells and sum(bool(test(cell)) for cell in cells) >= len(cells) / 2:
            found.append(index)
    return sorted(found, key=lambda index: not words.means(role, table.headings[index]))


def in_step(counts: Integers) -> float:
    """Measure the share of the steps between distinct times that are the commonest one."""
    steps = np.diff(np.unique(counts))
    return float(np.unique(steps, return_counts=True)[1].max() / steps.size) if steps.size else 0.0


def offer(table: Table, index: int, flag: str) -> Answer:
    shown = listed(list(dict.fromkeys(filter(None, table.column(index)[:_RUN])))[:3])
    return Answer.of(f"{table.label(index)}, with {shown}", **{flag: table.reference(index)})


def _which(table: Table, columns: list[int], what: str, flag: str) -> Question:
    return Question(
        f"{table.grid.place} has several columns that could hold the {what} of each reading. Which is it?",
        [offer(table, index, flag) for index in columns],
    )


def none_found(table: Table) -> NoTable:
    """Make the refusal of a table with no times, offering each column that counts on as years or day numbers do."""
    answers = []
    for flag, test in (("year_column", dates.could_be_year), ("date_column", dates.is_count)):
        for index in passing(table, test, "date"):
            counts = np.array([round(DAY_MINUTES * (values.number(text) or 0)) for text in table.column(index)[:_RUN]])
            if in_step(counts) > 0.5:
                answers.append(offer(table, index, flag))
    refusal = f"{table.grid.place} has no {NO_TIMES}"
    return NoTime(f"{refusal} Is it one of these?", answers) if answers else NoTable(refusal)


def _times_of(table: Table, index: int, rows: Integers) -> Times:
    """Read some of a column's dates, only to judge the column. Day and month are in the order that suits them."""
    texts = table.grid.cells[rows, index]
    readings = [dates.parse(texts, "", order, []) for order in ("day-first", "month-first")]
    times = max(readings, key=lambda each: (np.count_nonzero(~np.isnat(each)), in_step(each.astype(np.int64))))
    if (known := table.grid.times.get(index)) is not None:
        places = rows - (len(table.grid.cells) - known.size)
        times[places >= 0] = known[places[places >= 0]]
    return times


def _agree(one: Times, other: Times) -> bool:
    """Tell whether two columns date the same readings, as a start and an end do, or a year's several maxima."""
    both = ~np.isnat(one) & ~np.isnat(other)
    if both.sum() < 2:
        return True
    apart, steps = (np.abs(each.astype(np.int64)) for each in (one[both] - other[both], np.diff(one[both])))
    return bool(np.quantile(apart, _NEARLY_ALL) <= 1.5 * max(DAY_MINUTES, np.median(steps)))


def _best_dates(table: Table, columns: list[int]) -> int:
    run = table.rows[:_RUN]
    times = {index: _times_of(table, index, np.union1d(run, _spread(table))) for index in columns}
    distinct = {index: np.unique(each[~np.isnat(each)]).size for index, each in times.items()}
    varied = [index for index in columns if 2 * distinct[index] > max(distinct.values())] or columns
    days = [index for index in varied if not (times[index][~np.isnat(times[index])].view(np.int64) % DAY_MINUTES).any()]
    if days and distinct[days[0]] >= distinct[varied[0]] and _agree(times[days[0]], times[varied[0]]):
        varied = list(dict.fromkeys([days[0], *varied]))  # the day that a reading is of, rather than when it was made
    steady = {index: in_step(times[index][: run.size].astype(np.int64)) for index in varied}
    if all(_agree(times[varied[0]], times[index]) for index in varied[1:]) and (
        steady[varied[0]] > max(steady.values()) - _CLEAR_LEAD or max(steady.values()) < _NEARLY_ALL
    ):
        return varied[0]
    best, *rivals = [index for index in varied if steady[index] > max(steady.values()) - _CLEAR_LEAD]
    if steady[best] < 0.5 or not all(_agree(times[best], times[index]) for index in rivals):
        raise _which(table, columns, "date", "date_column")
    return best


def year(table: Table) -> int | None:
    """Find the column of years. One whose years run on beats a constant or a jumble, such as a height or a depth."""
    if (named := table.having("year")) is not None:
        return named
    headed = [index for index in table.free if words.means("year", table.headings[index])]
    columns = list(dict.fromkeys(headed + passing(table, dates.year_of, "year")))
    if len(columns) < 2:
        return next(iter(columns), None)
    years = {index: dates.years(table.column(index)[:: table.rows.size // _STEPS + 1], []) for index in columns}
    running = [index for index, each in years.items() if np.ptp(each) and np.median(np.diff(np.unique(each))) == 1]
    return headed[0] if headed and np.ptp(years[headed[0]]) else (running or columns)[0]


def _is_not_of_the_rows(table: Table, index: int) -> bool:
    """Tell whether a column of years belies a column of dates, as it does the day on which the station opened."""
    if (other := year(table)) is None:
        return False
    rows = _spread(table)
    times, years = _times_of(table, index, rows), dates.each(table.grid.cells[rows, other], dates.year_of)
    is_dated = ~np.isnat(times)
    if not words.means("year", table.headings[other]):
        return np.unique(times[is_dated]).size == 1 < np.unique(years[years > 0]).size
    if table.find("month") is not None and table.find("day") is not None and is_dated.mean() < 0.5:
        return True
    apart = np.abs(dates.years_of(times) - years)[is_dated & (years > 0)]
    is_constant = np.unique(times[is_dated]).size == 1 and table.find("month") is not None and rows.size > _SPREAD / 2
    return bool(apart.size and np.unique(years).size > 1 and (apart > 1).mean() > 0.5) or is_constant


def date(table: Table) -> int | None:
    """Find the column of dates, or return None if the time is in years and their parts."""
    if (named := table.having("date")) is not None or table.having("year") is not None:
        return named
    columns = passing(table, dates.is_date, "date")
    counts = [index for index in passing(table, dates.is_count, "date") if index not in columns]
    columns += [index for index in counts if words.means("date", table.headings[index])]
    if not columns:
        return None
    best = columns[0] if len(columns) == 1 else _best_dates(table, columns)
    return None if _is_not_of_the_rows(table, best) else best


def _parts_the_days(days: Integers, minutes: Integers) -> float:
    """Measure how well times of day tell apart the rows of one day: 0 if they do not, and more if they are in step.

    Uneven times, as of a bucket's tips, must at least be in order. The times of each day's extremes are neither.
    """
    is_timed = minutes >= 0
    times = (days * DAY_MINUTES + minutes)[is_timed]
    steps = np.diff(times)[np.diff(days[is_timed]) == 0]
    steps = steps[steps != 0]
    is_ordered = steps.size > 0.02 * times.size and max((steps > 0).mean(), (steps < 0).mean()) > _NEARLY_ALL
    first = np.unique(times[:_STEPS])
    per_day, clock = first.size / max(1, np.unique(first // DAY_MINUTES).size), np.unique(first % DAY_MINUTES)
    if not is_ordered and per_day < 1.5:
        return 0
    steady = max(in_step(first), in_step(clock) if 2 < clock.size < 2 * per_day else 0)
    return float(is_timed.mean()) * (1 + steady) if is_ordered or steady > 0.5 else 0


def _counts_through_the_day(table: Table, index: int) -> bool:
    """Tell whether a column runs through a day's hours, as 0 to 23 or as figures such as 0, 30, 100 and 130."""
    if not all(cell.strip().isdecimal() and len(cell) < 7 for cell in table.grid.cells[table.rows[:3], index]):
        return False
    texts = set(table.column(index)[: 2 * DAY_MINUTES])
    figures = np.unique([int(text) for text in texts if text.strip().isdecimal() and len(text) < 7])
    if words.means("station", table.headings[index]) or figures.size < 8 or len(texts) > figures.size + 1:
        return False
    minutes = 60 * figures if figures[0] == 0 and figures[-1] < 24 else figures // 100 * 60 + figures % 100
    step = DAY_MINUTES / figures.size
    return bool((np.diff(minutes) == step).all() and minutes[0] <= step and (figures % 100 < 60).all())


def hour(table: Table, times: Times, read: Callable[[Texts], Integers]) -> int | None:
    """Find the column of the time of day, if the rows need one. `read` turns a column into minutes since midnight.

    With a row for each day, only a time that never changes is taken: any other is of something else, such as a gust.
    """
    if (named := table.having("hour")) is not None:
        return named
    headed = [index for index in table.free if words.means("hour", table.headings[index])]
    columns = list(dict.fromkeys(passing(table, lambda text: dates.minutes_of(text) >= 0, "hour") + headed))
    if not columns and np.unique(times[:_RUN]).size < times[:_RUN].size / 4:
        columns = [index for index in table.free if _counts_through_the_day(table, index)]
    if not columns or not (is_dated := ~np.isnat(times)).any():
        return None
    days = times[is_dated].astype("datetime64[D]").astype(np.int64)
    minutes = {index: read(table.column(index))[is_dated] for index in columns}
    scores = {index: _parts_the_days(days, each) for index, each in minutes.items()}
    if best := [index for index in columns if scores[index] > max(0, max(scores.values()) - _CLEAR_LEAD)]:
        apart = [np.unique((minutes[index] - minutes[best[0]])[:_STEPS] % DAY_MINUTES).size for index in best[1:]]
        if max(apart, default=0) > 3:  # a start and an end, or two zones, keep their distance
            raise _which(table, columns, "time of day", "time_column")
        return best[0]
    is_daily = in_step(days[:_STEPS]) > 0.5 and np.median(np.diff(np.unique(days[:_STEPS]))) == 1
    whole = [index for index, each in minutes.items() if each.min() >= 0 and not (is_daily and np.ptp(each))]
    if np.unique(days[:_STEPS]).size > _NEARLY_ALL * days[:_STEPS].size:
        table.roles |= dict.fromkeys(headed, "ignored")
    return next(iter(whole), None)


def month_and_day(table: Table) -> dict[int, str]:
    """Find the columns that count through the months and their days, whatever their place. Both or neither."""
    found = {}
    for index in table.free if table.rows.size > 360 else ():
        numbers = dates.each(table.column(index)[:800], lambda text: int(text[:9]) if text.isdecimal() else 0)
        role = {12: "month", 31: "day"}.get(np.unique(numbers[numbers > 0]).size)
        if role and numbers.max() <= 31 and np.isin(np.diff(numbers), (0, 1, -1)).mean() > _NEARLY_ALL:
            found[index] = role
    return found if sorted(found.values()) == ["day", "month"] else {}


def zone(table: Table) -> int | None:
    """Find the column of time zones, by its cells or, where they are bare offsets, by its heading too."""
    if (named := table.having("zone")) is not None:
        return named
    headed = [index for index in table.free if {"tz", "timezone", "offset"} & set(_words(table, index))]
    columns = passing(table, zones.is_zone, "hour")
    columns += [index for index in passing(table, zones.offsets, "hour") if index in headed] if headed else []
    return next((index for index in columns if not words.means("station", table.headings[index])), None)


def _words(table: Table, index: int) -> list[str]:
    return words.plain(table.headings[index]).replace("time zone", "timezone").split()
