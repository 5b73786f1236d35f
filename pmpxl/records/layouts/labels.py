"""The columns that say whose reading a row is: its station, its duration and its unit. And those that might."""

import re

import numpy as np

from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import plan, units, words
from pmpxl.records.layouts import contents, dates, values
from pmpxl.records.options import Options
from pmpxl.records.record import Readings, listed
from pmpxl.records.sources.grid import Coded, Integers, Table, coded
from pmpxl.records.units import depth_unit, hours_in

_MANY_REPEATS, _FEW_VALUES, _SAMPLE, _MANY_ROWS = 0.2, 6, 200, 3000


def _spread(table: Table, index: int) -> list[str]:
    """List the filled cells among the first of a column, and a spread of the rest."""
    cells = table.column(index)
    return [cell.strip() for cell in (*cells[:_SAMPLE], *cells[_SAMPLE :: cells.size // _SAMPLE + 1]) if cell.strip()]


def _is_measured(table: Table, index: int, times: Times) -> bool:
    """Whether a column changes from row to row as a measurement does, and not only from one station to the next."""
    cells, when = table.column(index)[:_MANY_ROWS], times[:_MANY_ROWS]
    kinds, runs = len(set(cells) - {""}), 1 + np.count_nonzero(cells[1:] != cells[:-1])
    if cells.size <= _FEW_VALUES or kinds < 3:
        return False
    are_times_distinct = np.unique(when).size > 0.9 * when.size
    if are_times_distinct and kinds > cells.size / 2:
        return True
    numbers = values.sample(cells)
    has_zeros, has_decimals = (numbers == 0).mean() > 0.2, (numbers % 1 > 0).any()
    if has_zeros and has_decimals and kinds > _FEW_VALUES:
        return True
    return bool(are_times_distinct and runs > 2 * kinds + 1 and (has_zeros or has_decimals) and "" not in cells[:9])


def _holds(table: Table, index: int, role: str, times: Times) -> bool:
    """Whether a column's cells bear out its heading: they are no measurements, and a position's are degrees."""
    if role in ("latitude", "longitude"):
        cells = set(_spread(table, index))
        if sum(units.degrees(cell, role) is not None for cell in cells) < len(cells) / 2:
            return False
    return not _is_measured(table, index, times)


def _take_unit(table: Table) -> None:
    """Give its role to the column that holds the rain's unit, whatever its heading, or else to one headed as units."""
    if table.having("unit") is not None:
        return
    rain = next((index for index, heading in enumerate(table.headings) if words.means("rain", heading)), 0)
    for index in sorted(table.free, key=lambda index: (index < rain, abs(index - rain))):
        heading, cells = table.headings[index], set(table.column(index)[:_SAMPLE]) - {""}
        if not 0 < len(cells) <= 3 * _FEW_VALUES or words.means("variable", heading):
            continue
        are_units = [cell.casefold() not in ("m", '"') and bool(units.rain_unit(cell)) for cell in cells]
        if any(are_units) if words.means("unit", heading) else all(are_units):
            table.roles[index] = "unit"
            return
    if len(contents.numeric(table)) == 1 or table.find("rain") is None:
        table.take("unit")


def take(table: Table, times: Times, options: Options, *, of_maxima: bool) -> None:
    """Give their roles to the columns of station, position, unit and duration.

    One that holds the name of the station asked for is a column of stations.
    """
    for role in ("station", "name", "latitude", "longitude"):
        headed = (index for index in table.free if words.means(role, table.headings[index]))
        if (
            table.having(role) is None
            and (fitting := next((i for i in headed if _holds(table, i, role, times)), None)) is not None
        ):
            table.roles[fitting] = role
    _take_unit(table)
    if options.station and table.having("station") is None and table.having("name") is None:
        wanted = words.plain(options.station)
        for index in table.free:
            if not values.is_numeric(table.column(index)) and wanted in map(words.plain, table.coded(index)[1]):
                table.roles[index] = "station"
                break
    if not of_maxima or (durations := table.find("duration")) is None or hours_in(table.headings[durations]):
        return
    if 1 < table.coded(durations)[1].size <= table.rows.size / 3:
        table.roles[durations] = "duration"


def has_stations(table: Table) -> bool:
    return table.having("station") is not None or table.having("name") is not None


def _filled_down(table: Table, index: int) -> tuple[Integers, list[str]]:
    """Return each row's code, and the text of each code. A name that is written once holds for the rows under it."""
    codes, distinct = table.coded(index)
    same, texts = coded(np.array([" ".join(name.split()) for name in distinct], dtype=object))
    codes = same[codes]
    if "" in texts:
        codes = codes[np.maximum.accumulate(np.where(texts[codes] != "", np.arange(codes.size), 0))]
    return codes, list(texts)


def key_columns(table: Table) -> list[int]:
    station = table.having("name") if table.having("station") is None else table.having("station")
    return [index for index in (station, table.having("duration")) if index is not None]


def _joined(groups: Integers, codes: Integers) -> Integers:
    return coded(groups * (codes.max() + 1) + codes)[0]


def _groups(table: Table, times: Times) -> Integers:
    """Give one code to the rows that share a time, a station and a duration."""
    groups = coded(times.astype(np.int64))[0]
    for index in key_columns(table):
        groups = _joined(groups, _filled_down(table, index)[0])
    return groups


def _answers(table: Table, index: int, is_series: bool) -> list[Answer]:
    column, texts = table.reference(index), [text.strip() for text in table.coded(index)[1] if text.strip()]
    answers = []
    if is_series and all(dates.trailing_minutes(text) >= 0 or re.fullmatch(r"\d{1,4}", text) for text in texts):
        answers.append(Answer.of("The time of day", time_column=column))
    if all(map(dates.is_date, texts[:_SAMPLE])):
        answers.append(Answer.of("The date", date_column=column))
    answers.append(Answer.of("The station", station_column=column))
    if not is_series and all(hours_in(text) or values.number(text) for text in texts):
        answers.append(Answer.of("The duration", duration_column=column))
    for text in texts if len(texts) <= 3 * _FEW_VALUES else ():
        answers.append(Answer.of(f'The kind of value, and "{text}" is the rain', where=f"{column}={text}"))
    return [*answers, Answer.of("Nothing: the rows are true repeats", ignore=column)]


def _as_stations(table: Table, columns: list[int]) -> list[Answer]:
    """Offer the other columns that tell rows apart, and hold no measurements, as the station."""
    return [
        Answer.of(f"The station is in {plan.with_values(table, index)}", station_column=table.reference(index))
        for index in columns
        if not (values.sample(table.column(index)) % 1 > 0).any()
    ]


def require_explained(table: Table, times: Times, *, is_series: bool) -> None:
    """Ask what a column holds, if it has no role and tells apart the rows that share a time.

    Such rows are not repeats.
    """
    minutes = times.astype(np.int64)
    if not (others := table.free) or (np.diff(minutes) > 0).all():
        return
    groups = _groups(table, times)
    count = int(groups.max()) + 1
    if count == groups.size:
        return
    telling = []
    for index in others:
        codes, _ = _filled_down(table, index)
        parted, kinds = int(_joined(groups, codes).max()) + 1 - count, np.unique(codes).size
        if parted > _MANY_REPEATS * count or (parted > (groups.size - count) / 2 and kinds <= _FEW_VALUES):
            telling.append((kinds, index))
    if telling:
        index = min(telling)[1]
        raise Question(
            f"{table.grid.place} has several rows for one time, and {table.label(index)} tells them apart, with "
            f"{listed(filter(None, table.coded(index)[1]), 4)}. What does that column hold?",
            [*_answers(table, index, is_series), *_as_stations(table, [each for _, each in telling if each != index])],
        )


def unit_cells(table: Table, times: Times, options: Options) -> Coded | None:
    """Give the cells of the column of units, if there is one.

    Rows in different units of depth are one record if their times differ. Otherwise the user must say which are rain.
    """
    if (index := table.having("unit")) is None:
        return None
    codes, texts = _filled_down(table, index)
    present = [texts[code] for code in np.unique(codes) if texts[code]]
    named = {units.rain_unit(text) or (depth_unit(text), units.hours_of_rate(text)) for text in present}
    if len(named) > 1:
        groups = _groups(table, times)
        are_depths = all(name and not hours for name, hours in named)
        if not are_depths or _joined(groups, codes).max() > groups.max():
            raise Question(
                f"{table.grid.place} has several units in {table.label(index)}: {listed(present)}. Which rows are the "
                "rain?",
                [Answer.of(f'Those in "{text}"', where=f"{table.reference(index)}={text}") for text in present],
            )
    elif named == {(None, None)} and not options.units:
        is_other = units.quantity(present[0]) is not None
        raise (values.NotRain if is_other else Question)(
            f'{table.grid.place}: "{present[0]}" in {table.label(index)} is not a known unit of rain.',
            [Answer.of(f"The depths are in {name}", units=name) for name in units.DEPTHS],
        )
    return codes, np.array([text if text in present else "" for text in texts], dtype=object)


def _hours(table: Table, index: int, text: str, texts: list[str]) -> float:
    """Read a cell of the column of durations as hours.

    A bare number is in the unit of the heading or, failing that, in minutes if all could be.
    """
    per_unit = units.hours_per_unit(table.headings[index])
    per_unit = per_unit or (1 / 60 if all((values.number(each) or 0) % 5 == 0 for each in texts) else 1)
    if not (found := hours_in(text) or (values.number(text) or 0) * per_unit) > 0:
        raise PmpxlError(f'{table.grid.place}: "{text}" in {table.label(index)} is no duration. Write it like 30 min.')
    return found


def split(table: Table, whole: Readings) -> list[Readings]:
    """Split a long table into one set of readings for each station and duration."""
    if not (keys := key_columns(table)):
        return [whole]
    places = np.searchsorted(table.rows, whole.lines - 1)
    labels = {index: _filled_down(table, index) for index in keys}
    groups = np.zeros(places.size, dtype=np.int64)
    for codes, _ in labels.values():
        groups = _joined(groups, codes[places])
    order, found = np.argsort(groups, kind="stable"), []
    for rows in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        place, part = places[rows[0]], whole.subset(rows)
        cells = table.grid.row(int(table.rows[place]))
        said = {role: cells[index] for index, role in table.roles.items()}
        latitude, longitude = (
            None if (at := table.having(axis)) is None else units.degrees(cells[at], axis, table.headings[at])
            for axis in ("latitude", "longitude")
        )
        part.name = said.get("name") or whole.name
        part.position = None if latitude is None or longitude is None else (latitude, longitude)
        for index, (codes, texts) in labels.items():
            if table.roles[index] == "duration":
                part.duration_h = _hours(table, index, texts[codes[place]], texts)
            else:
                part.station = texts[codes[place]]
        found.append(part)
    return found
