"""From one station's readings, out of one table or several, to a record at a regular step in one unit."""

from dataclasses import replace

import numpy as np

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Series, commonest_step
from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates, values
from pmpxl.records.options import Options
from pmpxl.records.record import Gaps, Maximum, Note, Readings, Record, listed
from pmpxl.records.series import annual, outages, spans, steps
from pmpxl.records.units import DEPTHS


def _in_unit(part: Readings, options: Options, wanted: str | None, notes: list[Note]) -> Readings:
    """Convert readings to mm or inches: the unit `wanted`, or else the nearer of the two to their own."""
    if options.units and part.units and options.units not in (part.units, DEPTHS[part.units][0]):
        raise PmpxlError(
            f"{part.place} says that its depths are in {part.units}, not {options.units}. Leave out the unit."
        )
    if not (part.units or options.units):
        notes.append(Note("The file does not state its unit, and was read as mm. If it is not, give --units.", True))
    own, factor = DEPTHS[part.units or options.units or "mm"]
    if wanted and wanted != own:
        notes.append(Note(f"{part.place} was converted from {own} to {wanted}."))
        factor *= MM_PER_UNIT[own] / MM_PER_UNIT[wanted]
    accumulations, doubtful = (
        [(time, round(depth * factor, 8)) for time, depth in each] for each in (part.accumulations, part.doubtful)
    )
    depths = part.depths if factor == 1 else np.round(part.depths * factor, 8)
    return replace(
        part, depths=depths, as_written=factor, units=wanted or own, accumulations=accumulations, doubtful=doubtful
    )


def _require_one_kind(parts: list[Readings], options: Options) -> None:
    """Refuse to join series whose values mean different things, such as depths and rates."""
    if len(parts) < 2 or parts[0].period != "D":
        return
    rates = {part.per_hours for part in parts}
    if len(rates) > 1 and not options.values:
        step_h = commonest_step(np.diff(np.unique(np.concatenate([part.times for part in parts]))).astype(int)) / 60
        if len({each or step_h for each in rates}) > 1:
            raise PmpxlError(f"{parts[0].place} and the others mix depths and rates, or rates in two units. Use one.")
    if len({part.span_h for part in parts} - {None}) > 1:
        raise PmpxlError(f"{parts[0].place} and the others have values that cover different times. Give one kind.")


def _joined(parts: list[Readings]) -> Readings:
    first = parts[0]
    if len(parts) == 1:
        return first
    if len({part.period for part in parts}) > 1:
        raise PmpxlError(
            f"{first.place} and the others mix annual, monthly and daily values. Give one kind, or choose with --sheet."
        )
    ends = [np.full(part.times.size, np.datetime64("NaT", "m")) if part.ends is None else part.ends for part in parts]
    return replace(
        first,
        place=listed(dict.fromkeys(part.place for part in parts), 2),
        times=np.concatenate([part.times for part in parts]),
        depths=np.concatenate([part.depths for part in parts]),
        lines=np.concatenate([part.lines for part in parts]),
        position=next((part.position for part in parts if part.position), None),
        ends=np.concatenate(ends) if first.period == "Y" else None,
        accumulations=[each for part in parts for each in part.accumulations],
        doubtful=[each for part in parts for each in part.doubtful],
        weather={
            name: np.concatenate([part.weather.get(name, np.full(part.times.size, np.nan)) for part in parts])
            for name in first.weather
        },
    )


def _over(found: Readings, hours: float | None, options: Options, notes: list[Note]) -> Readings:
    """Turn intensities that each held for those hours into depths. Depths are returned as they are."""
    per_hours = {"depths": None, "intensities": found.per_hours or 1}.get(options.values or "", found.per_hours)
    if not per_hours or per_hours == (hours or 24) == 24:
        return found
    if not hours:
        raise Question(
            f"{found.place} holds intensities, and does not say over what duration. Which is it?",
            [Answer.of(each, duration=each) for each in ("5min", "10min", "15min", "30min", "1h", "6h", "12h", "24h")],
        )
    notes.append(Note("The values are intensities, and were multiplied by their duration."))
    factor = hours / per_hours
    return replace(found, depths=np.round(found.depths * factor, 8), as_written=found.as_written * factor)


def _require_possible(found: Readings, hours: float) -> None:
    """Ask about a depth above twice the world record, which is no rainfall.

    Anything less is left to the workbook's checks.
    """
    limit = 2 * world_record_mm(min(max(hours, 1 / 60), 360)) / MM_PER_UNIT[found.units or "mm"]
    if (beyond := found.depths > limit).any():
        index = int(beyond.argmax())
        where = found.times[index] if found.is_gridded else f"line {found.lines[index]}"
        raise values.WhichRain(
            f"{found.place}, {where}: {found.depths[index]:g} {found.units} is over twice the world "
            "record. Mend it or, if the unit is wrong, give --units.",
            [Answer.of("It marks a missing value", missing=f"{found.depths[index] / found.as_written:.10g}")],
        )


def _as_depths(found: Readings, span: int | None, options: Options, notes: list[Note]) -> Readings:
    """Turn a running total or rates into the depth of each reading."""
    if options.values == "running-total" and not options.tip:
        found = steps.differenced(found, notes)
    if options.values == "intensities" or (found.per_hours and not options.values):
        spacings = np.diff(found.times).astype(np.int64)
        usual = span or commonest_step(spacings)
        if not span:  # each holds since the reading before, or for the usual step after a gap
            found = replace(found, depths=found.depths * np.minimum(np.append(usual, spacings), usual) / usual)
        found = _over(found, usual / 60, options, notes)
    return replace(found, depths=found.depths.round(4)) if found.is_gridded else found  # a grid's last digits are noise


def _series(found: Readings, record: Record, options: Options) -> Record:
    if found.is_gridded and np.isnan(found.depths).all():
        raise PmpxlError(
            f"{found.place} has no data in the cell of the site ({found.station or 'its only one'}). Many grids leave "
            "out the sea, or other countries. Give --at a place further inside what it covers."
        )
    if found.times.size < 2:
        raise PmpxlError(f"{found.place} has only one reading. Give a longer record, or all of its files.")
    spans.require_known(found, options)
    span = spans.stated(found, options)
    found = _as_depths(found, span, options, record.notes)
    record.accumulations = found.accumulations
    found, step = (
        (spans.end_to_end(found, span, record.notes), span) if span else steps.on_step(found, options, record.notes)
    )
    record.notes.append(Note(f"Plan: depths in {record.units}, at a step of {spans.in_words(step)}."))
    _require_possible(found, step / 60)
    series = Series.of(found.times, found.depths, step)
    if options.blank == "dry":
        outages.fill_dry(found, series, record.notes)
    elif span:
        spans.require_whole_days(found, series)
    record.weather = {name: Series.of(found.times, column, step) for name, column in found.weather.items()}
    return replace(record, series=series, wind_unit=found.wind_unit)


def _monthly(found: Readings, record: Record, options: Options) -> Record:
    """Take the annual maxima from monthly ones.

    Each month's maximum stands on its first day in a daily series, so that the usual rule judges the years.
    """
    says = [kind for kind, role in (("maxima", "maximum"), ("totals", "total")) if words.means(role, found.title)]
    kind = options.monthly or (says[0] if len(says) == 1 else None)
    if kind is None:
        raise Question(
            f"{found.place} has a value for each month, and does not say whether they are totals or maxima. Which "
            "are they?",
            [Answer.of("Each month's largest depth", monthly="maxima"), Answer.of("Totals", monthly="totals")],
        )
    if kind == "totals":
        raise PmpxlError(
            f"{found.place} holds monthly totals, from which no one-day maximum can be had. Use the daily record "
            "or, if they are each month's largest depth, give --monthly maxima."
        )
    months = found.times.astype("datetime64[M]")
    days = np.arange(months[0], months[-1] + np.timedelta64(1, "M"), dtype="datetime64[D]")
    index = np.minimum(np.searchsorted(months, days.astype("datetime64[M]")), months.size - 1)
    depths = np.where(months[index] == days.astype("datetime64[M]"), found.depths[index], np.nan)
    rule = options.rule if options.rule.first_month > 1 else replace(options.rule, first_month=found.first_month)
    yearly = annual.as_maxima(replace(record, series=Series.of(days, depths, DAY_MINUTES)), 24, rule)
    maxima = [each._replace(ends=None) for each in yearly.maxima]
    return replace(record, maxima=maxima, notes=[*yearly.notes, Note("The monthly values were read as maxima.")])


def _yearly(found: Readings, record: Record, is_one_of_many: bool) -> Record:
    ends = [None] * found.times.size if found.ends is None else found.ends.astype("datetime64[s]").tolist()
    years, known = dates.years_of(found.times), ~np.isnan(found.depths)
    record.maxima = [
        Maximum(*row)
        for row, has in zip(zip(years.tolist(), found.depths.tolist(), ends, strict=True), known, strict=True)
        if has
    ]
    if not known.all() and not is_one_of_many:
        record.notes.append(Gaps(f"No maximum is given for {listed(years[~known])}."))
    return record


def assemble(parts: list[Readings], options: Options, notes: list[Note], unit: str | None = None) -> Record:
    """Join one station's readings into a record in one unit. `notes` become the record's own."""
    _require_one_kind(parts, options)
    converted = []
    for part in parts:
        converted.append(_in_unit(part, options, unit, notes))
        unit = converted[0].units
    found = steps.without_repeats(_joined(converted), options, notes)
    record = Record(
        found.station or found.name, unit or "mm", duration_h=found.duration_h, notes=notes, source=found.place
    )
    record.name, record.position = found.name, found.position
    record.accumulations, record.doubtful = found.accumulations, found.doubtful
    if found.period == "D":
        return _series(found, record, options)
    found = _over(found, found.duration_h or options.duration_h, options, notes)
    notes.append(Note(f"Plan: {'monthly' if found.period == 'M' else 'annual'} maxima in {record.units}."))
    _require_possible(found, found.duration_h or options.duration_h or 24)
    return _monthly(found, record, options) if found.period == "M" else _yearly(found, record, options.many_stations)
