"""Tables with a row for each time: their depths, and what else is known of each reading."""

import re

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import DAY_MINUTES
from pmpxl.errors import Answer, Question
from pmpxl.records import words
from pmpxl.records.agencies.agency import Agency
from pmpxl.records.layouts import depth_units, flags, labels, rain_columns, tips, values, weather
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.layouts.depth_units import Unit
from pmpxl.records.layouts.rain_columns import Rain
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Coded, Table, coded
from pmpxl.records.units import hours_in, in_brackets


def matches(table: Table, rule: tuple[str, str]) -> NDArray[np.bool_]:
    """Find the rows that an agency's rule picks out: a heading, and the pattern of its cells."""
    heading, pattern = rule
    return flags.marked(table, table.named(heading), pattern)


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


def _read_depths(
    table: Table, index: int, clock: Clock, rain: Rain, agency: Agency | None, options: Options, notes: list[Note]
) -> tuple[Floats, Unit]:
    """Read one column of rain, and return it with its unit."""
    texts, where, heading = _with_decimals(table, index, notes), _where(table), table.headings[index]
    is_series = clock.unit == "D"
    if agency:
        return values.read_depths(texts, where, options, notes, agency.marks, is_series=is_series), Unit(agency.units)
    footnote = depth_units.footnotes(table.grid, int(table.rows.max()))
    unit = depth_units.stated(table.grid.place, heading, table.preamble, footnote, options, notes)
    unit_cells = labels.unit_cells(table, clock.times, options)
    try:
        depths, unit = depth_units.read(texts, unit, where, options, notes, is_series=is_series, unit_cells=unit_cells)
    except values.NotRain as question:
        doubt = f"{question.doubt} They are in {table.label(index)}. Which column is the rain?"
        raise type(question)(doubt, question.answers) from None
    # What has a capital, or differs from one station's brackets to the next, is part of their names.
    own = in_brackets(heading)
    is_shared = (in_brackets(table.headings[each]) == own for each in rain.columns)
    if not rain.are_stations or ("".join(own).islower() and all(is_shared)):
        depth_units.require_known(table.grid.place, heading, unit, options)
    is_rate = not unit.per_hours and re.search(r"intensi", heading, re.I)
    return depths, unit._replace(per_hours=1) if is_rate else unit


def _where(table: Table) -> values.Where:
    return lambda index: table.grid.at(int(table.rows[index]))


def _with_decimals(table: Table, index: int, notes: list[Note]) -> Coded:
    """Read a column of depths, and rejoin the numbers that an unquoted decimal comma has cut in two.

    The row of such a number runs past the last heading.
    """
    last = _last_headed(table)
    if table.grid.separator != "," or last + 1 >= len(table.headings) or table.roles.get(index + 1) == "ignored":
        return table.coded(index)
    if index > last or not (table.column(last + 1) != "").any():
        return table.coded(index)
    whole, after = table.column(index), table.column(index + 1)
    is_cut = np.array([bool(re.fullmatch(r"\d+,\d{1,3}", f"{a},{b}")) for a, b in zip(whole, after, strict=True)])
    if not is_cut.any() or any("." in text for text in table.coded(index)[1]):
        return table.coded(index)
    if index < last:
        raise Question(
            f"{table.grid.at(int(table.rows[is_cut.argmax()]))} has more cells than headings, as if decimal commas had "
            "cut its numbers in two. If so, save the file with semicolons.",
            [Answer.of("The depths are whole numbers", ignore=str(index + 2))],
        )
    table.roles[index + 1] = "decimals"
    notes.append(Note("The rows have a cell more than the headings, which was read as the decimals of the depth."))
    return coded(np.where(is_cut, whole + "." + after, whole))


def period_of(table: Table, clock: Clock) -> Clock:
    """Mark dated rows as annual or monthly values, if they are a year or a month apart."""
    if _are_yearly(clock, table.rows.size if labels.has_stations(table) else 1):
        return Clock(clock.times.astype("datetime64[Y]").astype("datetime64[m]"), "Y", clock.times)
    return Clock(clock.times, "M") if _are_monthly(clock) else clock


def _last_headed(table: Table) -> int:
    return max((place for place, heading in enumerate(table.headings) if heading), default=len(table.headings))


def _name_the_station(table: Table, index: int, rain: Rain, options: Options, found: Readings) -> None:
    """Name the readings after their column's heading, if that column is a station's."""
    if rain.are_stations or (options.station and table.named(options.station) == index):
        found.station = (
            re.sub(r"\s*[(\[](mm|cm|in|inch|inches)[)\]]$", "", table.headings[index]) or f"Column {index + 1}"
        )
        found.name = ""


def _take_rain(table: Table, clock: Clock, agency: Agency | None, options: Options, notes: list[Note]) -> Rain:
    """Choose the columns of rain and give them their role. Then ask about rows that share a time."""
    if agency and table.having("rain") is None:
        table.roles[table.named(agency.rain) or 0] = "rain"
    rain = rain_columns.choose(table, clock.unit, options, notes)
    table.roles |= dict.fromkeys(rain.columns, "stations" if rain.are_stations else "rain")
    if not agency:
        labels.require_explained(table, clock.times, is_series=clock.unit == "D")
    return rain


def read(
    table: Table, clock: Clock, agency: Agency | None, options: Options, notes: list[Note], measures: dict[int, str]
) -> list[Readings]:
    """Read a table's columns of rain. `measures` is given the quantity and unit of each, for the plan."""
    if options.tip:
        depths = tips.depths(table, clock.times, options, notes)
        return labels.split(table, Readings(table.grid.place, clock.times, depths, "D", None, table.rows + 1))
    if options.flag_column:
        table.roles[table.asked_for(options.flag_column)] = "flags"
    rain = _take_rain(table, clock, agency, options, notes)
    named = re.search(agency.name, table.preamble) if agency else None
    owned = {} if agency else flags.owners(table)
    common_hours = _common_hours(table, rain) or hours_in(table.preamble, bare_m=False)
    is_long = bool(labels.key_columns(table))
    found = []
    for index in rain.columns:
        depths, unit = _read_depths(table, index, clock, rain, agency, options, notes)
        measures[index] = unit.in_words(options)
        whole = Readings(table.grid.place, clock.times, depths, clock.unit, unit.name, table.rows + 1)
        whole.ends, whole.title = clock.days_of_maxima, f"{table.preamble}\n{table.headings[index]}"
        whole.name = named[1] if named else words.station_in(table.preamble)
        whole.column, whole.per_hours, whole.is_agency = table.label(index), unit.per_hours, bool(agency)
        if clock.unit != "D":
            whole.duration_h = _own_hours(table, rain, index) or common_hours or _hourly(table, index, options, notes)
        _name_the_station(table, index, rain, options, whole)
        if options.weather:
            measures |= weather.add(table, whole, agency, _where(table))
        if agency:
            flags.apply_of_agency(table, whole, agency, _where(table), notes)
        flags.apply_usual(table, index, owned, whole, options, notes)
        found += labels.split(table, whole) if is_long else [whole]
    return found


def _hourly(table: Table, index: int, options: Options, notes: list[Note]) -> float | None:
    """Give 1 h to maxima that are headed as hourly. Ask if the word could be about the readings that they came from."""
    heading = table.headings[index]
    if options.duration_h or table.having("duration") is not None:
        return None
    if hours_in(f"{table.preamble}\n{heading}", bare_m=False, in_words=True) != 1:
        return None
    if hours_in(heading, in_words=True) == 1 and words.names_rain_alone(heading):
        notes.append(Note(f"The duration, 1 h, was taken from the heading {table.label(index)}."))
        return 1
    raise Question(
        f"{table.grid.place} speaks of hourly rain, and gives no duration for {table.label(index)}. Which is it?",
        [Answer.of(each, duration=each) for each in ("1h", "2h", "3h", "6h", "12h", "24h", "48h", "72h")],
    )


def _own_hours(table: Table, rain: Rain, index: int) -> float | None:
    """Find the duration of one column of maxima. In a station's heading, a duration may be part of its name."""
    return rain.columns[index] or (None if rain.are_stations else hours_in(table.headings[index]))


def _common_hours(table: Table, rain: Rain) -> float | None:
    """Find the duration that every station's heading names. In one heading alone it is part of a name."""
    first, *others = (table.headings[index] for index in rain.columns)
    hours = hours_in(first)
    return hours if hours and all(hours_in(heading) == hours for heading in others) else None
