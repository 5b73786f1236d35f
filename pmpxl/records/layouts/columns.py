"""Tables with a row for each time: which columns are rain, and what else is known of each reading."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.agencies.agency import Agency
from pmpxl.records.layouts import dates, values, weather
from pmpxl.records.layouts.tables import Clock
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.sources.grid import NoTable, Table


def matches(table: Table, rule: tuple[str, str]) -> NDArray[np.bool_]:
    heading, pattern = rule
    if (index := table.named(heading)) is None:
        return np.zeros(table.rows.size, dtype=bool)
    return dates.each(table.column(index), lambda text: bool(re.fullmatch(pattern, text.strip().casefold()))) > 0


def _durations(table: Table, candidates: list[int], notes: list[Note]) -> dict[int, float]:
    """Each column's hours, if the columns are durations. Bare numbers are, if the depths grow with them."""
    stated = {index: hours for index in candidates if (hours := words.hours_in(table.headings[index]))}
    if len(stated) > 1 and len(set(stated.values())) == len(stated):
        return stated
    numbers = [values.number(table.headings[index]) or 0 for index in candidates]
    if len(numbers) < 2 or min(numbers) <= 0 or numbers != sorted(numbers):
        return {}
    depths = np.array([[values.number(text) or np.nan for text in table.column(index)[:100]] for index in candidates])
    in_minutes = all(number % 5 == 0 for number in numbers)
    if (np.diff(depths, axis=0) < 0).mean() > 0.05 or not (in_minutes or 24 in numbers):
        return {}
    notes.append(
        Note(
            f"The headings {listed(table.headings[index] for index in candidates)} were read as durations in "
            f"{'minutes' if in_minutes else 'hours'}."
        )
    )
    return {index: number / 60 if in_minutes else number for index, number in zip(candidates, numbers, strict=True)}


def _asked_for(table: Table, column: str) -> int:
    index = table.named(column)
    if index is None and column.isdecimal() and 1 <= int(column) <= len(table.headings):
        index = int(column) - 1
    if index is None:
        raise PmpxlError(
            f'{table.grid.place} has no column "{column}". Give its number, or one of: '
            f"{listed(filter(None, table.headings), 30)}."
        )
    return index


def _rain_columns(
    table: Table, clock: Clock, options: Options, has_stations: bool, notes: list[Note]
) -> dict[int, float | None]:
    """Each with its duration, if the heading gives one."""
    heading = table.headings.__getitem__
    if options.column:
        index = _asked_for(table, options.column)
        return {index: words.hours_in(heading(index))}
    numeric = [i for i in range(len(table.headings)) if i not in table.taken and values.is_numeric(table.column(i))]
    if clock.unit == "Y" and (durations := _durations(table, numeric, notes)):
        return {**durations}
    are_stations = (
        options.many_stations and not has_stations and sum(words.means("rain", heading(i)) for i in numeric) != 1
    )
    chosen = [i for i in numeric if not words.means("not_a_station" if are_stations else "other", heading(i))]
    if any(table.headings) and len(chosen) > 1:
        chosen = [i for i in chosen if heading(i) or i > min(table.taken)]  # a data frame's index
    if options.station and not has_stations and (own := table.named(options.station)) is not None:
        return {own: None}
    if not are_stations:
        for role in ("rain", *(["maximum"] if clock.unit != "D" else []), "depth"):
            chosen = [i for i in chosen if words.means(role, heading(i))] or chosen
        if len(chosen) > 1:
            raise PmpxlError(
                f"{table.grid.place}: any of {listed(map(table.label, chosen))} could be the rain. Name one with "
                "--column or, if each is a station, use --template regional."
            )
    if not chosen:
        raise NoTable(f"{table.grid.place} has no column of depths beside its dates. If it has, name it with --column.")
    if (
        clock.unit == "Y"
        and words.means("total", heading(chosen[0]))
        and not words.means("maximum", heading(chosen[0]))
    ):
        raise PmpxlError(
            f"{table.grid.place}: {table.label(chosen[0])} looks like annual totals, not maxima. If it is maxima, "
            "name it with --column."
        )
    if ignored := [table.label(i) for i in numeric if i not in chosen]:
        text = f"Rain was read from {listed(map(table.label, chosen))}, and not from {listed(ignored)}."
        notes.append(Note(text, options.many_stations and not has_stations))  # one of them may be a station
    return {index: words.hours_in(heading(index)) for index in chosen}


def _without_accumulations(table: Table, found: Readings, rule: tuple[str, str], where: values.Where) -> None:
    """A total over several days, and the days that it covers, become missing."""
    total, length = (table.named(heading) for heading in rule)
    if total is None or length is None:
        return
    totals, days = (values.read_numbers(table.column(index), where) for index in (total, length))
    for row in np.flatnonzero((days > 1) & ~np.isnan(totals)):
        span = np.timedelta64(int(min(days[row], 1000)) * DAY_MINUTES, "m")
        found.depths[(found.times <= found.times[row]) & (found.times > found.times[row] - span)] = np.nan
        found.accumulations.append((found.times[row], float(totals[row])))


def _apply_flags(table: Table, found: Readings, agency: Agency | None, where: values.Where, notes: list[Note]) -> None:
    """An agency's own flags, or a column of flags beside the rain in anyone's table."""
    if agency is None:
        flag = next(
            (h for h in table.headings if re.search(r"\b(flags?|quality|status|remarks?)\b", words.plain(h))), ""
        )
        agency = Agency((), "", None, rejected=(flag, "s|suspect|bad|invalid|missing|m|a|acc\\w*"))
    if (rejected := matches(table, agency.rejected) & ~np.isnan(found.depths)).any():
        largest = found.depths[rejected].max()
        is_large = bool(largest >= np.nanquantile(found.depths[found.depths > 0], 0.995)) if largest else False
        text = (
            f'Flagged in "{agency.rejected[0]}", and taken as missing: {rejected.sum():,} values, up to {largest:g} '
            "as written."
        )
        notes.append(Note(text, is_large))
        found.depths[rejected] = np.nan
    if unchecked := int((matches(table, agency.unchecked) & ~np.isnan(found.depths)).sum()):
        notes.append(Note(f"Not yet checked by the agency, and used: {unchecked:,} values."))
    _without_accumulations(table, found, agency.accumulated, where)


def _by_station(table: Table, whole: Readings, labels: dict[str, int | None]) -> list[Readings]:
    """One set of readings for each station of a long table."""
    key = labels["station"] if labels["station"] is not None else labels["name"]
    if key is None:
        return [whole]
    codes, distinct = table.coded(key)
    names = np.array([" ".join(name.split()) for name in distinct], dtype=object)[codes]
    codes, _ = pd.factorize(names[np.maximum.accumulate(np.where(names != "", np.arange(names.size), 0))])
    order = np.argsort(codes, kind="stable")
    found = []
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        cells = table.grid.row(int(table.rows[rows[0]]))
        name, north, east = (
            None if labels[role] is None else cells[labels[role] or 0] for role in ("name", "latitude", "longitude")
        )
        latitude, longitude = values.number(north or ""), values.number(east or "")
        position = None if latitude is None or longitude is None else (latitude, longitude)
        found.append(replace(whole.subset(rows), station=names[rows[0]], name=name or whole.name, position=position))
    return found


def _are_yearly(clock: Clock, stations: int) -> bool:
    """Whether dated rows are annual maxima: hardly any two are in one year."""
    if clock.unit != "D" or clock.times.size > 600 * stations:
        return False
    return (
        bool(np.median(np.abs(np.diff(clock.times[:400]).astype(np.int64))) > 200 * DAY_MINUTES)
        if clock.times.size > 2
        else False
    )


def _are_monthly(clock: Clock) -> bool:
    gaps = np.abs(np.diff(np.unique(clock.times[:400])).astype(np.int64)) / DAY_MINUTES
    return clock.unit == "M" or (clock.unit == "D" and gaps.size > 5 and np.isin(gaps, (28, 29, 30, 31)).mean() > 0.5)


def _units(table: Table, index: int, agency: Agency | None) -> str | None:
    if agency:
        return agency.units
    stated = table.headings[index] if words.units_in(table.headings[index]) else table.preamble
    if words.is_intensity(table.headings[index]) or (words.units_in(stated) and words.is_intensity(stated)):
        raise PmpxlError(f"{table.grid.place} holds intensities, not depths. Multiply each by its duration.")
    return words.units_in(stated, is_heading=stated != table.preamble)


def read(table: Table, clock: Clock, agency: Agency | None, options: Options, notes: list[Note]) -> list[Readings]:
    labels = {role: table.take(role) for role in ("station", "name", "latitude", "longitude")}
    labels["station"] = table.named("STAID") if agency and labels["station"] is None else labels["station"]
    has_stations = labels["station"] is not None or labels["name"] is not None
    if _are_yearly(clock, 1 if not has_stations else table.rows.size):
        clock = Clock(clock.times.astype("datetime64[Y]").astype("datetime64[m]"), "Y", clock.times)
    elif _are_monthly(clock):
        clock = Clock(clock.times, "M")
    rain: dict[int, float | None]
    if agency and not options.column:
        rain = {table.named(agency.rain) or 0: None}
    else:
        rain = _rain_columns(table, clock, options, has_stations, notes)

    def where(index: int) -> str:
        return table.grid.at(int(table.rows[index]))

    named = re.search(agency.name, table.preamble) if agency else None
    found = []
    for index, hours in rain.items():
        marks = agency.marks if agency else values.Marks()
        depths: Floats = values.read_depths(
            table.coded(index), where, options, notes, marks, is_series=clock.unit == "D"
        )
        whole = Readings(
            table.grid.place, clock.times, depths, clock.unit, _units(table, index, agency), table.rows + 1
        )
        whole.ends, whole.title = clock.days_of_maxima, f"{table.preamble}\n{table.headings[index]}"
        whole.name = named[1] if named else words.station_in(table.preamble)
        if clock.unit != "D":
            whole.duration_h = hours or words.hours_in(table.preamble, bare_m=False)
        if (options.station and table.named(options.station) == index) or (
            len(rain) > 1 and len(set(rain.values())) == 1
        ):
            whole.station, whole.name = (
                re.sub(r"\s*\((mm|in)\)$", "", table.headings[index]) or f"Column {index + 1}",
                "",
            )
        if options.weather:
            weather.add(table, whole, agency, where)
        _apply_flags(table, whole, agency, where, notes)
        found += _by_station(table, whole, labels)
    return found
