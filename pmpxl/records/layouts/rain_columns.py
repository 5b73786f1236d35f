"""Which of a table's columns are rain: one column, a column for each duration, or a column for each station."""

import re
from functools import cache
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import plan, words
from pmpxl.records.layouts import contents, labels, values
from pmpxl.records.options import Options, hours
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import NoTable, Table
from pmpxl.records.units import depth_unit, hours_in, quantity_of

# How many columns of values a calendar has, by what the table's rows are.
CALENDARS = {"Y": ("months", 12), "M": ("days", 31), "D": ("hours", 24)}
_FEWEST_UNASKED_STATIONS, _MOST_CODES = 3, 12


class NoDepths(NoTable):
    """The refusal of a table that has its times, and no column that could be the rain."""


class Rain(NamedTuple):
    """The columns that hold the rain, each with its duration in hours if that is known."""

    columns: dict[int, float | None]
    are_stations: bool = False


def _growing(table: Table, columns: list[int]) -> bool:
    """Whether each row's values rise from column to column, or fall, as those of durations do."""
    steps = np.diff([values.sample(table.column(index)[:100]) for index in columns], axis=0)
    return bool(min((steps < 0).sum(), (steps > 0).sum()) <= 0.05 * np.count_nonzero(~np.isnan(steps)))


def _duration_answers(table: Table, columns: list[int]) -> list[Answer]:
    """Offer each way of giving the headings' numbers units that makes them grow, with one unit for one word."""
    parts = [re.fullmatch(r"\D*(\d+(?:[.,]\d+)?)(\D*)", words.plain(table.headings[index])) for index in columns]
    numbers = [(values.number(part[1]) or 0, part[2].strip()[:2]) for part in parts if part]
    answers = []
    for units in combinations_with_replacement(("min", "h", "d"), len(columns)) if len(numbers) == len(columns) else ():
        typed = [f"{number:g}{unit}" for (number, _), unit in zip(numbers, units, strict=True)]
        found = [hours_in(each) or 0 for each in typed]
        agrees = all(
            hours_in(table.headings[index]) in (None, each) for index, each in zip(columns, found, strict=True)
        )
        is_alike = len({(word, unit) for (_, word), unit in zip(numbers, units, strict=True)}) == len(
            {word for _, word in numbers}
        )
        if agrees and is_alike and all(0 < a < b for a, b in pairwise(found)) and found[-1] <= 24 * 60:
            answers.append(Answer.of(f"Durations of {', '.join(typed)}", durations=",".join(typed)))
    return answers


def _given_durations(table: Table, columns: list[int], typed: str) -> dict[int, float]:
    """Give each column its hours from --durations."""
    given = [hours(each) for each in typed.split(",")]
    if len(given) != len(columns):
        raise PmpxlError(
            f"--durations has {len(given)} entries, and {table.grid.place} has {len(columns)} columns of values: "
            f"{listed(map(table.label, columns))}. Give one for each, or leave some out with --ignore."
        )
    return dict(zip(columns, given, strict=True))


def _bare_durations(table: Table, numbered: list[int], notes: list[Note]) -> dict[int, float]:
    """Read headings that are rising numbers as minutes if all are multiples of 5, or as hours if one is 24."""
    numbers = [values.number(table.headings[index]) or 0 for index in numbered]
    in_minutes = all(number % 5 == 0 for number in numbers)
    if min(numbers) > 0 and numbers == sorted(numbers) and (in_minutes or 24 in numbers):
        unit = "minutes" if in_minutes else "hours"
        notes.append(Note(f"The headings {listed(map(table.label, numbered))} were read as durations in {unit}."))
        return {index: number / 60 if in_minutes else number for index, number in zip(numbered, numbers, strict=True)}
    return {}


def _hours_of(heading: str) -> float | None:
    """Find the duration in a heading. "Hourly" is one only where the other words just name the rain."""
    return hours_in(heading, in_words=words.names_rain_alone(heading))


def _durations(table: Table, columns: list[int], options: Options, notes: list[Note]) -> dict[int, float]:
    """Find each column's hours, if the columns are durations.

    Headings that are bare numbers are durations if the depths grow with them.
    """
    if options.durations:
        return _given_durations(table, columns, options.durations)
    numbered = [index for index in columns if re.search(r"\d", table.headings[index])]
    stated = {index: found for index in columns if (found := _hours_of(table.headings[index]))}
    numbered = sorted({*numbered, *stated}) if len(set(stated.values())) == len(stated) else numbered
    if len(numbered) < 2 or len(numbered) > 40:
        return {}
    if len(set(stated.values())) == len(numbered):
        return stated
    if not _growing(table, numbered) or table.rows.size < 4:
        return stated if len(set(stated.values())) == len(stated) > len(numbered) / 2 else {}
    if bare := _bare_durations(table, numbered, notes):
        return bare
    rest = tuple(each for index in columns if index not in numbered for each in ("--ignore", table.reference(index)))
    answers = [answer._replace(flags=answer.flags + rest) for answer in _duration_answers(table, numbered)]
    raise _which(table, numbered, "Y", "look like durations, and not all of their headings are known", answers)


def _may_be_a_calendar(columns: list[int], period: str) -> bool:
    """Tell whether there are as many columns as a calendar has, with up to two more for totals."""
    return 0 <= len(columns) - CALENDARS[period][1] <= 2


def only(table: Table, index: int) -> Answer:
    """Make the answer that one column is the rain."""
    return Answer.of(f"The rain is {plan.with_values(table, index)}", column=table.reference(index))


def _which(table: Table, columns: list[int], period: str, doubt: str, first: list[Answer] | None = None) -> Question:
    across, count = CALENDARS[period]
    answers = list(first or ())
    if _may_be_a_calendar(columns, period):
        answers.append(Answer.of(f"They are the {count} {across}", across=across))
    if not labels.has_stations(table):
        answers.append(Answer.of("Each is a station", across="stations"))
    answers += [only(table, index) for index in columns]
    return values.WhichRain(f"{table.grid.place}: {listed(map(table.label, columns))} {doubt}. What are they?", answers)


def _is_total(heading: str) -> bool:
    is_summed = words.means("total", heading) or words.means("annual", heading)
    return is_summed and not words.means("maximum", heading) and not hours_in(heading)


def _by_heading(table: Table, columns: list[int], period: str) -> list[int]:
    """Keep the columns whose headings say most plainly that they are the rain. "Max" says so only of maxima."""
    if period == "Y":
        columns = [index for index in columns if not _is_total(table.headings[index])] or columns
    for role in ("rain", "maximum", "depth") if period != "D" else ("rain", "amount"):
        columns = [index for index in columns if words.means(role, table.headings[index])] or columns
    return columns


def _rivals(table: Table, chosen: int, others: list[int], samples: dict[int, Floats], period: str) -> list[int]:
    """Find the unexplained columns that could as well be the rain as the one that its heading chose."""

    is_borne_out = contents.could_be_rain(samples[chosen], period)

    def is_rival(index: int) -> bool:
        heading = table.headings[index]
        if period == "D":
            is_as_dry = (samples[index] == 0).any() >= (samples[chosen] == 0).any()
            return contents.could_be_rain(samples[index], period) and (is_as_dry or not is_borne_out)
        if _is_total(heading) or any(words.means(role, heading) for role in ("date", "month", "duration", "hour")):
            return False
        if contents.cannot_be_rain(samples[index]):
            return False
        if words.means("maximum", heading) and not words.means("maximum", table.headings[chosen]):
            return True
        size, own = (np.nanmedian(np.append(samples[each], 0)) for each in (index, chosen))
        return contents.could_be_rain(samples[index], period) and (own / 3 < size < 3 * own or not is_borne_out)

    return [index for index in others if index != chosen and is_rival(index)]


def _is_flag_of_another(table: Table, index: int) -> bool:
    """Whether a column is headed as flags and holds a few whole numbers, as codes of quality are."""
    if not words.means("flag", table.headings[index]):
        return False
    codes = np.unique(np.nan_to_num(values.sample(table.column(index))))
    return codes.size <= _MOST_CODES and not (codes % 1).any()


def _possible_stations(table: Table, columns: list[int]) -> list[int]:
    """Keep the columns that could each be a station's: not another variable, nor a data frame's unheaded index."""
    stations = [index for index in columns if not words.means("not_a_station", table.headings[index])]
    stations = [index for index in stations if not _is_flag_of_another(table, index)]
    if any(table.headings) and len(stations) > 1 and table.roles:
        return [index for index in stations if table.headings[index] or index > min(table.roles)]
    return stations


def _are_asked_as_stations(table: Table, columns: list[int], options: Options) -> bool:
    """Tell whether the user or the study asks for stations. A study does not if just one column is headed as rain."""
    named = [index for index in columns if words.means("rain", table.headings[index])]
    return options.across == "stations" or (options.many_stations and len(named) != 1)


def _candidates(table: Table, columns: list[int], passed: list[int], period: str) -> list[int]:
    """Narrow the columns to those that could be the rain. A heading proposes one, and its values must bear that out.

    The headings of the `passed` columns name something else. They are rivals only if one names rain too and the
    chosen one's does not, or if the chosen one's values are not like rain.
    """
    if not columns or len(columns) + len(passed) < 2:
        return columns
    sample = cache(lambda index: values.sample(table.column(index)))
    headed = [index for index in columns if words.means("rain", table.headings[index])]
    possible = [index for index in columns if index in headed or not contents.cannot_be_rain(sample(index))]
    chosen = _by_heading(table, possible or columns, period)
    if len(chosen) > 1:
        chosen = [index for index in chosen if contents.could_be_rain(sample(index), period)] or chosen
    is_like_rain = contents.could_be_rain(sample(chosen[0]), period)
    others = [
        index
        for index in passed
        if (not headed and words.means("rain", table.headings[index])) or (period == "D" and not is_like_rain)
    ]
    samples = {index: sample(index) for index in (*columns, *others)}
    rivals = _rivals(table, chosen[0], [*columns, *others], samples, period)
    if period == "D" and not headed and not is_like_rain and len(rivals) == 1 and rivals[0] in columns:
        return rivals
    return sorted({*chosen, *rivals})


def _look_like_stations(
    table: Table, candidates: list[int], stations: list[int], period: str, options: Options
) -> bool:
    """Tell whether the candidates are plainly stations: nearly all the columns, each headed like a place."""
    headings = [table.headings[index] for index in candidates]
    if len(candidates) < 0.8 * len(stations) or not all(headings) or any(map(words.names_rain_alone, headings)):
        return False
    if options.many_stations:
        return True
    if len(candidates) < _FEWEST_UNASKED_STATIONS:
        return False
    return not _may_be_a_calendar(candidates, period) and not _growing(table, candidates)


def _as_stations(table: Table, stations: list[int], options: Options) -> Rain:
    """Take the columns for stations. Unless the user said so, one that goes below zero or counts the rows is none."""
    if options.across != "stations":
        stations = [
            each for each in stations if not contents.cannot_be_rain(values.sample(table.column(each)))
        ] or stations
    return Rain(dict.fromkeys(stations), are_stations=True)


def _one_or_stations(table: Table, columns: list[int], period: str, options: Options) -> Rain:
    """Decide whether one column is the rain or each is a station, and ask if that cannot be told."""
    stations = _possible_stations(table, columns)
    unexplained = [index for index in stations if not words.means("other", table.headings[index])]
    may_be_stations = len(stations) > 1 and not labels.has_stations(table)
    if may_be_stations and _are_asked_as_stations(table, unexplained, options):
        return _as_stations(table, stations, options)
    candidates = _candidates(table, unexplained, [index for index in columns if index not in unexplained], period)
    if len(candidates) < 2:
        return Rain(dict.fromkeys(candidates))
    if may_be_stations and _look_like_stations(table, candidates, stations, period, options):
        return _as_stations(table, stations, options)
    raise _which(table, candidates, period, "could each be the rain")


def _why_not(table: Table, index: int) -> str:
    if quantity := contents.other_quantity(table.headings[index]):
        return f"the unit of {table.label(index)} is one of {quantity}"
    cause = "counts up by one" if contents.counts_up(table.column(index)) else "is headed as something else"
    return f"{table.label(index)} {cause}"


def _no_rain(table: Table) -> NoTable:
    """Make the refusal of a table in which no column could be the rain, and say why for each."""
    causes = [_why_not(table, index) for index in contents.numeric(table)]
    because = (
        f": {listed(causes, 6)}." if causes else ". If each row is one tip of a bucket, give its depth with --tip."
    )
    return NoDepths(f"{table.grid.place} has no column of depths beside its dates{because}")


def _in_units_of_rain(table: Table, columns: list[int], period: str) -> list[int]:
    """Leave out the columns whose unit is not one of rain. In a series, that includes hours, as of sunshine."""

    def is_of_rain(index: int) -> bool:
        heading = table.headings[index]
        if re.search(r"\([A-Z]{1,2}\)$", heading) and not any(
            words.means(each, heading) for each in ("other", "maximum")
        ):
            # "Alto (C)" may be a gauge, which only its values can tell.
            return not contents.other_quantity(heading) or contents.could_be_rain(
                values.sample(table.column(index)), period
            )
        is_a_time = period == "D" and quantity_of(heading) == "duration" and not depth_unit(heading)
        return not contents.other_quantity(heading) and not (is_a_time and len(columns) > 1)

    return [index for index in columns if is_of_rain(index)]


def choose(table: Table, period: str, options: Options, notes: list[Note]) -> Rain:
    """Choose the columns of rain, or ask which they are."""
    if (asked := table.having("rain")) is not None:
        return Rain({asked: None})
    columns = contents.numeric(table)
    if not options.durations:
        columns = _in_units_of_rain(table, columns, period)
    if options.station and not labels.has_stations(table) and (own := table.named(options.station)) is not None:
        return Rain({own: None}, are_stations=True)
    if period == "Y" and options.across != "stations" and (found := _durations(table, columns, options, notes)):
        return Rain({**found})
    rain = _one_or_stations(table, columns, period, options)
    if not rain.columns:
        raise _no_rain(table)
    first = next(iter(rain.columns))
    if (
        period == "Y"
        and not rain.are_stations
        and _is_total(table.headings[first])
        and not words.means("maximum", table.preamble)
        and not options.values
    ):
        raise values.NotRain(
            f"{table.grid.place}: {table.label(first)} looks like annual totals, from which no maximum can be had.",
            [Answer.of("They are annual maxima after all", column=table.reference(first))],
        )
    return rain
