"""Tables with a row for each time: their depths, and what else is known of each reading."""

import re

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES
from pmpxl.errors import Answer, Question
from pmpxl.records import words
from pmpxl.records.agencies.agency import Agency
from pmpxl.records.layouts import dates, labels, rain_columns, values, weather
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.layouts.rain_columns import Rain
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Coded, Table, coded
from pmpxl.records.units import depth_unit, hours_in, hours_of_rate


def matches(table: Table, rule: tuple[str, str]) -> NDArray[np.bool_]:
    heading, pattern = rule
    if (index := table.named(heading)) is None:
        return np.zeros(table.rows.size, dtype=bool)
    return dates.each(table.column(index), lambda text: bool(re.fullmatch(pattern, text.strip().casefold()))) > 0


def _without_accumulations(table: Table, found: Readings, rule: tuple[str, str], where: values.Where) -> None:
    """Mark as missing each total over several days, and the days that it covers."""
    total, length = (table.named(heading) for heading in rule)
    if total is None or length is None:
        return
    totals, days = (values.read_numbers(table.column(index), where) for index in (total, length))
    for row in np.flatnonzero((days > 1) & ~np.isnan(totals)):
        span = np.timedelta64(int(min(days[row], 1000)) * DAY_MINUTES, "m")
        found.depths[(found.times <= found.times[row]) & (found.times > found.times[row] - span)] = np.nan
        found.accumulations.append((found.times[row], float(totals[row])))


def _usual_flags(table: Table) -> Agency:
    """Describe a column of flags beside the rain in anyone's table, as an agency's would be described."""
    flag = next((h for h in table.headings if re.search(r"\b(flags?|quality|status|remarks?)\b", words.plain(h))), "")
    return Agency((), "", None, rejected=(flag, "s|suspect|bad|invalid|missing|m|a|acc\\w*"))


def _apply_flags(table: Table, found: Readings, agency: Agency, where: values.Where, notes: list[Note]) -> None:
    for heading in (agency.rejected[0], agency.unchecked[0], *agency.accumulated):
        if (index := table.named(heading)) is not None:
            table.roles.setdefault(index, "flags")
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


def _say_units(table: Table, index: int, in_column: str | None, found: Readings) -> None:
    """Set the unit of the readings from a column of units, or else the heading, or else the title."""
    heading = table.headings[index]
    stated = in_column or (heading if depth_unit(heading) else table.preamble)
    found.units = depth_unit(stated, is_heading=stated != table.preamble)
    found.per_hours = hours_of_rate(stated) if found.units else None
    if not found.per_hours and re.search(r"intensi", heading, re.I):
        found.per_hours = 1


def _with_decimals(table: Table, index: int, last: int, notes: list[Note]) -> Coded:
    """Read a column of depths, and rejoin the numbers that an unquoted decimal comma has cut in two.

    The row of such a number runs past the `last` heading.
    """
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
        found.station = re.sub(r"\s*\((mm|in)\)$", "", table.headings[index]) or f"Column {index + 1}"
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


def read(table: Table, clock: Clock, agency: Agency | None, options: Options, notes: list[Note]) -> list[Readings]:
    def where(index: int) -> str:
        return table.grid.at(int(table.rows[index]))

    if options.tip:
        return labels.split(
            table,
            Readings(table.grid.place, clock.times, np.full(clock.times.size, options.tip), "D", None, table.rows + 1),
        )
    rain = _take_rain(table, clock, agency, options, notes)
    others = () if agency or rain.are_stations else tuple(map(table.reference, rain_columns.numeric(table)))
    named, marks = (re.search(agency.name, table.preamble), agency.marks) if agency else (None, values.Marks())
    last = _last_headed(table)
    flags, unit = (agency, None) if agency else (_usual_flags(table), labels.unit(table))
    common_hours = _common_hours(table, rain) or hours_in(table.preamble, bare_m=False)
    is_long = bool(labels.key_columns(table))
    found = []
    for index in rain.columns:
        heading, texts = table.headings[index], _with_decimals(table, index, last, notes)
        depths = values.read_depths(texts, where, options, notes, marks, is_series=clock.unit == "D")
        units = agency.units if agency else None
        whole = Readings(table.grid.place, clock.times, depths, clock.unit, units, table.rows + 1)
        whole.ends, whole.title = clock.days_of_maxima, f"{table.preamble}\n{heading}"
        whole.name = named[1] if named else words.station_in(table.preamble)
        whole.column, whole.other_columns, whole.is_agency = table.label(index), others, bool(agency)
        if not agency:
            _say_units(table, index, unit, whole)
        if clock.unit != "D":
            whole.duration_h = _own_hours(table, rain, index) or common_hours
        _name_the_station(table, index, rain, options, whole)
        if options.weather:
            weather.add(table, whole, agency, where)
        _apply_flags(table, whole, flags, where, notes)
        found += labels.split(table, whole) if is_long else [whole]
    return found


def _own_hours(table: Table, rain: Rain, index: int) -> float | None:
    """Find the duration of one column of maxima. In a station's heading, a duration may be part of its name."""
    return rain.columns[index] or (None if rain.are_stations else hours_in(table.headings[index]))


def _common_hours(table: Table, rain: Rain) -> float | None:
    """Find the duration that every station's heading names. In one heading alone it is part of a name."""
    first, *others = (table.headings[index] for index in rain.columns)
    hours = hours_in(first)
    return hours if hours and all(hours_in(heading) == hours for heading in others) else None
