"""From one station's readings, out of one table or several, to a record at a regular step in one unit."""

from dataclasses import replace

import numpy as np

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Series, commonest_step
from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates
from pmpxl.records.options import CHOICES, UNITS, Options
from pmpxl.records.record import Maximum, Note, Readings, Record, listed
from pmpxl.records.series import annual

_MOST_OFF_STEP = 0.05


def _in_unit(part: Readings, options: Options, wanted: str | None, notes: list[Note]) -> Readings:
    """In mm or inches: the unit `wanted`, or else the nearer of the two to the part's own."""
    if options.units and part.units and options.units not in (part.units, UNITS[part.units][0]):
        raise PmpxlError(
            f"{part.place} says that its depths are in {part.units}, not {options.units}. Leave out the unit."
        )
    if not (part.units or options.units):
        notes.append(Note("The file does not state its unit, and was read as mm. If it is not, give --units.", True))
    own, factor = UNITS[part.units or options.units or "mm"]
    if wanted and wanted != own:
        notes.append(Note(f"{part.place} was converted from {own} to {wanted}."))
        factor *= MM_PER_UNIT[own] / MM_PER_UNIT[wanted]
    accumulations, doubtful = (
        [(time, round(depth * factor, 8)) for time, depth in each] for each in (part.accumulations, part.doubtful)
    )
    depths = part.depths if factor == 1 else np.round(part.depths * factor, 8)
    return replace(part, depths=depths, units=wanted or own, accumulations=accumulations, doubtful=doubtful)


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
        ends=np.concatenate(ends) if first.period == "Y" else None,
        accumulations=[each for part in parts for each in part.accumulations],
        doubtful=[each for part in parts for each in part.doubtful],
        weather={
            name: np.concatenate([part.weather.get(name, np.full(part.times.size, np.nan)) for part in parts])
            for name in first.weather
        },
    )


def _when(found: Readings, index: int) -> str:
    return str(found.times[index]).replace("T", " ").removesuffix(" 00:00")[: {"Y": 4, "M": 7}.get(found.period)]


def _without_repeats(found: Readings, options: Options, notes: list[Note]) -> Readings:
    """In order of time, with one reading for each."""
    if (np.diff(found.times).astype(np.int64) > 0).all():
        return found
    rank = {"last": -np.arange(found.times.size), "larger": -found.depths}.get(
        options.duplicates or "", np.arange(found.times.size)
    )
    found = found.subset(np.lexsort((rank, np.isnan(found.depths), found.times)))
    is_first = np.concatenate([[True], found.times[1:] != found.times[:-1]])
    firsts = np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
    clashes = np.flatnonzero(np.abs(found.depths - found.depths[firsts]) > 1e-9)
    if clashes.size and not options.duplicates:
        one, other = firsts[clashes[0]], clashes[0]
        raise Question(
            f"{found.place}, lines {found.lines[one]} and {found.lines[other]}: {_when(found, other)} has two "
            "different "
            f"values, {found.depths[one]:g} and {found.depths[other]:g}. Mend that, or give --duplicates first, last, "
            "larger or missing.",
            "duplicates",
            CHOICES["duplicates"],
        )
    if options.duplicates == "missing":
        found.depths[firsts[clashes]] = np.nan
    if clashes.size:
        notes.append(
            Note(
                f"Settled by --duplicates {options.duplicates}: {listed(_when(found, each) for each in clashes[:50])}."
            )
        )
    if same := int((~is_first).sum() - clashes.size):
        notes.append(Note(f"Repeated rows, counted once: {same:,}."))
    return found.subset(np.flatnonzero(is_first))


def _on_step(found: Readings, notes: list[Note]) -> tuple[Readings, int]:
    """A few readings between the steps go to the nearest step if it has none, and are otherwise left out."""
    minutes = found.times.astype(np.int64)
    step = commonest_step(np.diff(minutes))
    if (np.diff(minutes) == step).all():
        return found, step
    if step > DAY_MINUTES and (np.diff(minutes) % step).any():
        step = DAY_MINUTES  # only some days are listed
    offsets = minutes % step
    off = (offsets - np.bincount(offsets).argmax() + step // 2) % step - step // 2
    if not off.any():
        return found, step
    if (off != 0).mean() > _MOST_OFF_STEP and step < DAY_MINUTES:
        raise PmpxlError(
            f"{found.place}, line {found.lines[np.argmax(off != 0)]}: the readings are mostly {step} minutes "
            "apart, but "
            "many are not. Total them at one regular step."
        )
    order = np.lexsort((np.abs(off), minutes - off))
    kept = np.concatenate([[True], np.diff((minutes - off)[order]) > 0])
    lost = np.nansum(found.depths[order[~kept]])
    text = (
        f"Readings off the {step}-minute step: {(off[order[kept]] != 0).sum():,} moved to the nearest step, and "
        f"{(~kept).sum():,} left out as it had its own"
    )
    notes.append(Note(f"{text} (they held {lost:g} {found.units})." if lost else f"{text}.", bool(lost)))
    return replace(found, times=(minutes - off).astype("datetime64[m]")).subset(order[kept]), step


def _require_possible(found: Readings, hours: float) -> None:
    """Twice the world record is no rainfall. Anything less is left to the workbook's checks."""
    limit = 2 * world_record_mm(min(max(hours, 1 / 60), 360)) / MM_PER_UNIT[found.units or "mm"]
    if (beyond := found.depths > limit).any():
        index = int(beyond.argmax())
        raise PmpxlError(
            f"{found.place}, line {found.lines[index]}: {found.depths[index]:g} {found.units} is over twice the world "
            "record. If it marks a missing value give --missing, or if the unit is wrong, --units."
        )


def _series(found: Readings, record: Record, options: Options) -> Record:
    if found.times.size < 2:
        raise PmpxlError(f"{found.place} has only one reading. Check that it was saved whole.")
    found, step = _on_step(found, record.notes)
    _require_possible(found, step / 60)
    series = Series.of(found.times, found.depths, step)
    if options.blank == "dry":
        absent = np.isnan(Series.of(found.times, np.zeros(found.times.size), step).depths)
        series.depths[absent] = 0
        record.notes.append(Note(f"By --blank dry, empty cells and {absent.sum():,} absent times were taken as 0."))
    record.weather = {name: Series.of(found.times, column, step) for name, column in found.weather.items()}
    return replace(record, series=series, wind_unit=found.wind_unit)


def _monthly(found: Readings, record: Record, options: Options) -> Record:
    """Each month's maximum stands on its first day in a daily series, so that the usual rule judges the years."""
    says = [kind for kind, role in (("maxima", "maximum"), ("totals", "total")) if words.means(role, found.title)]
    kind = options.monthly or (says[0] if len(says) == 1 else None)
    if kind is None:
        raise Question(
            f"{found.place} has a value for each month, and does not say whether they are totals or maxima. Say "
            "which: --monthly maxima or --monthly totals.",
            "monthly",
            CHOICES["monthly"],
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
    if not known.all() and not is_one_of_many:  # in a network's table, gaps are the rule
        record.notes.append(Note(f"No maximum is given for {listed(years[~known])}."))
    return record


def assemble(parts: list[Readings], options: Options, notes: list[Note], unit: str | None = None) -> Record:
    """`notes` become the record's own."""
    converted = []
    for part in parts:
        converted.append(_in_unit(part, options, unit, notes))
        unit = converted[0].units
    found = _without_repeats(_joined(converted), options, notes)
    record = Record(
        found.station or found.name, unit or "mm", duration_h=found.duration_h, notes=notes, source=found.place
    )
    record.name, record.position = found.name, found.position
    record.accumulations, record.doubtful = found.accumulations, found.doubtful
    if found.period == "D":
        return _series(found, record, options)
    _require_possible(found, found.duration_h or options.duration_h or 24)
    return _monthly(found, record, options) if found.period == "M" else _yearly(found, record, options.many_stations)
