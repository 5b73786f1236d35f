"""The time that each reading covers. Readings are added only when their spans meet end to end."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.series import running_totals
from pmpxl.core.series.annual_maxima import DAY_MINUTES, Series, commonest_step
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records.options import Options, hours
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.units import hours_in

Minutes = NDArray[np.int64]

_SAMPLE = 100_000
_LISTS_DRY_TIMES = 0.2  # the share of zeros above which a record is not just a list of wet times
_TIMETABLE_DAYS = 0.2  # the share of its days that repeat the day before
_WITHIN_ROUTINE = 0.8  # the share of wet extra reports that do not exceed the routine one; by chance it is near half


def in_words(minutes: int) -> str:
    return f"{minutes // 60} h" if minutes % 60 == 0 else f"{minutes} minute{'s' if minutes > 1 else ''}"


def _each_covers(minutes: int, remark: str = "") -> Answer:
    typed = f"{minutes // 60}h" if minutes % 60 == 0 else f"{minutes}min"
    return Answer.of(f"Each covers {in_words(minutes)}{remark}", span=typed)


def given(span: str | None) -> int | None:
    """Read --span, in minutes."""
    if span is None:
        return None
    if not 1 <= (minutes := round(60 * hours(span))) <= 31 * DAY_MINUTES:
        raise PmpxlError(f'--span is "{span}". Give from 1min to 31d.')
    return minutes


def doubt(place: str, step: int, usual: int, why: str, *others: Answer) -> Question:
    """Make the question for values whose spacing is not the time that they seem to cover."""
    fate = "the rain between them is unknown" if usual < step else "they overlap"
    return Question(
        f"{place} has a value every {in_words(step)}, but {why}. What does each cover?",
        [_each_covers(usual, f", so {fate}"), _each_covers(step, ": all the rain since the one before"), *others],
    )


def as_published(usual: int) -> str:
    return f"a value of this kind, as ERA5 gives it, is the rain of {in_words(usual)} alone"


def lists_dry_times(found: Readings) -> bool:
    return bool(np.count_nonzero(found.depths == 0) > _LISTS_DRY_TIMES * np.count_nonzero(~np.isnan(found.depths)))


def timetable(found: Readings) -> Minutes | None:
    """Find the uneven times of day, such as 07:00, 14:00 and 21:00, at which a gauge is read day after day."""
    minutes = found.times[~np.isnan(found.depths)].astype(np.int64)
    days, clock = np.divmod(minutes, DAY_MINUTES)
    starts = np.flatnonzero(np.diff(days, prepend=days[:1] - 1))
    if starts.size < 10 or not lists_dry_times(found):
        return None
    signatures = np.add.reduceat((clock + 7) ** 3, starts)
    _, firsts, kinds, counts = np.unique(signatures, return_index=True, return_inverse=True, return_counts=True)
    repeats = np.bincount(kinds[1:][kinds[1:] == kinds[:-1]], minlength=counts.size)
    is_commonest = (counts == counts.max()) & (counts >= max(10, _TIMETABLE_DAYS * starts.size / 4)) & (repeats > 0)
    starts = np.append(starts, minutes.size)
    for day in firsts[is_commonest | (repeats >= _TIMETABLE_DAYS * signatures.size)]:
        times: Minutes = clock[starts[day] : starts[day + 1]]
        gaps = np.diff(times, append=times[0] + DAY_MINUTES)
        if gaps.max() > 1.2 * gaps.min() + 2:
            return times
    return None


def step_of(times_of_day: Minutes) -> tuple[int, int]:
    """Find the shortest step, and its origin, that cuts no reading of a timetable in two."""
    return next(
        (step, int(origin))
        for step in range(1, DAY_MINUTES + 1)
        if DAY_MINUTES % step == 0
        for origin in np.flatnonzero(np.bincount(times_of_day % step) == DAY_MINUTES // step)
    )


def routine(minutes: Minutes, step: int) -> NDArray[np.bool_]:
    """Mark the readings that keep the step with their neighbours. Their minute may change over the years."""
    neighbours = (minutes + count * step for count in (-2, -1, 1, 2))
    kept = sum(minutes[np.minimum(minutes.searchsorted(each), minutes.size - 1)] == each for each in neighbours)
    return np.asarray(kept >= 2)


def repeated_in_routine(found: Readings, step: int) -> Minutes:
    """Find the wet extra reports, if their rain seems to be in the next routine one too, as an airport's is."""
    known = np.flatnonzero(~np.isnan(found.depths))
    minutes, depths = found.times[known].astype(np.int64), found.depths[known]
    is_routine = routine(minutes, step)
    regular, extra = np.flatnonzero(is_routine), np.flatnonzero(~is_routine & (depths > 0))
    if regular.size < 2:
        return known[:0]
    following = np.clip(regular.searchsorted(extra), 1, regular.size - 1)
    before, after = regular[following - 1], regular[following]
    is_between = (minutes[after] - minutes[before] == step) & (before < extra) & (extra < after)
    is_within = (depths[extra] <= depths[after])[is_between]
    return known[extra[is_between] if is_within.size and is_within.mean() >= _WITHIN_ROUTINE else extra[:0]]


def _require_no_timetable(found: Readings) -> None:
    if (times := timetable(found)) is None:
        return
    gaps = np.unique(np.diff(times, append=times[0] + DAY_MINUTES)).tolist()
    step = commonest_step(np.diff(found.times).astype(np.int64))
    shown = listed((f"{minute // 60:02}:{minute % 60:02}" for minute in times), 10)
    usual = sorted({*gaps[:4], step, *(each for each in (60,) if gaps[0] < each <= step_of(times)[0])})
    raise Question(
        f"{found.place} is read at uneven times each day: {shown}. What does each reading cover?",
        [Answer.of("All the time since the one before", uneven="total"), *map(_each_covers, usual)],
    )


def _require_no_other_span(found: Readings, step: int) -> None:
    """Ask about regular readings whose heading names another time than their step, or that are a moving total."""
    headed = round(60 * (hours_in(found.column, bare_m=False) or 0))
    if headed and headed != step < DAY_MINUTES and lists_dry_times(found):
        raise doubt(found.place, step, headed, f"its heading, {found.column}, names {in_words(headed)}")
    if window := running_totals.moving_window(found.depths[:_SAMPLE]):
        why = f"each fall of rain stays in {window} of them, as in a moving total"
        raise doubt(found.place, step, window * step, why)


def _require_no_sparser_values(found: Readings, step: int) -> None:
    """Ask about a record whose rows come more often than its values, as an airport's five-minute rows do."""
    spacings = np.diff(found.times[~np.isnan(found.depths)]).astype(np.int64)
    if spacings.size < 30 or not lists_dry_times(found):
        return
    if step < (usual := commonest_step(spacings)) <= DAY_MINUTES and (spacings == usual).mean() > 0.5:
        dry = Answer.of("The empty cells are dry", blank="dry")
        raise doubt(found.place, usual, step, f"a row every {in_words(step)}", dry)


def _require_no_running_total(found: Readings) -> None:
    """Ask about a grid's series that looks like a running total. ERA5-Land's are, so one day of them is enough."""
    known = ~np.isnan(found.depths)
    minutes, values = found.times[known].astype(np.int64), found.depths[known]
    if minutes.size < 3:
        return
    restart = found.usual_span_h and running_totals.fixed_restart(minutes, values)
    if sign := f"fall only {restart}" if restart else running_totals.sign(minutes, values):
        raise Question(
            f"{found.place}: the values in {found.column} {sign}, like a running total. What are they?",
            [Answer.of("A running total", values="running-total"), Answer.of("Depths", values="depths")],
        )


def require_known(found: Readings, options: Options) -> None:
    """Ask what each reading covers, where the file gives cause to doubt that it is the time since the one before."""
    spacings = np.diff(found.times.view(np.int64))
    step = commonest_step(spacings)
    if found.is_gridded and step >= 28 * DAY_MINUTES:
        raise PmpxlError(
            f"{found.place} has a value a month, or fewer. No one-day maximum can be had. Give daily ones."
        )
    if found.is_gridded and not (options.values or found.per_hours):
        _require_no_running_total(found)
    is_rate = options.values == "intensities" or (found.per_hours and options.values != "depths")
    if options.span or options.tip or options.values == "running-total" or found.is_agency or is_rate or found.span_h:
        return
    if found.usual_span_h and (usual := round(60 * found.usual_span_h)) < step:
        means = Answer.of("Each is the mean of its hours", values="intensities")
        raise doubt(found.place, step, usual, as_published(usual), means)
    if options.uneven:
        return
    is_often_empty = np.isnan(found.depths).mean() > 0.3
    if is_often_empty and options.blank != "dry":
        _require_no_sparser_values(found, step)
    if is_often_empty or (spacings != step).any():
        _require_no_timetable(found)
    if (spacings == step).mean() > 0.9:
        _require_no_other_span(found, step)


def stated(found: Readings, options: Options) -> int | None:
    """Give the minutes that each reading covers, if the user or the file says. A running total's readings all meet."""
    if options.values == "running-total" or options.tip:
        return None
    return given(options.span) or (round(60 * found.span_h) if found.span_h else None)


def _origin(minutes: Minutes, depths: Floats, span: int) -> int:
    """Find the minute within a span at which most readings end. Of two as common, the other holds part of its rain."""
    counts, rain = np.bincount(minutes % span), np.bincount(minutes % span, depths)
    rain[counts < 0.9 * counts.max()] = -1
    return int((rain >= 0.95 * rain.max()).argmax())


def end_to_end(found: Readings, span: int, notes: list[Note]) -> Readings:
    """Keep the readings whose spans lie end to end, and leave out those that overlap them."""
    if (np.diff(found.times).astype(np.int64) == span).all():
        return found
    if not (known := np.flatnonzero(~np.isnan(found.depths))).size:
        raise PmpxlError(f"{found.place} has no depth at any time. Check its column of rain.")
    minutes = found.times[known].astype(np.int64)
    off = (minutes - _origin(minutes, found.depths[known], span) + span // 2) % span - span // 2
    # A reading off the step stands in for it only if it is close, or in a run that has no reading on the step.
    nearest = np.minimum(np.diff(minutes, prepend=minutes[0] - span), np.diff(minutes, append=minutes[-1] + span))
    is_routine = routine(minutes, span)
    order = np.lexsort((np.abs(off), ~is_routine & (off != 0), minutes - off))
    kept = order[np.diff((minutes - off)[order], prepend=minutes[0] - 2 * span) > 0]
    is_rolling = commonest_step(np.diff(minutes, append=minutes[-1] + span)) < span
    can_stand = (np.abs(off) <= min(span // 30, 10)) | (nearest >= 0.9 * span) | (is_routine & (not is_rolling))
    kept = kept[can_stand[kept]]
    if left_out := known.size - kept.size:
        notes.append(Note(f"Readings that overlap the others' spans of {in_words(span)}, left out: {left_out:,}."))
    if moved := np.count_nonzero(off[kept]):
        notes.append(Note(f"Readings moved to the nearest step of {in_words(span)}: {moved:,}."))
    return replace(found.subset(known[kept]), times=(minutes - off)[kept].astype("datetime64[m]"))


def require_whole_days(found: Readings, series: Series) -> None:
    """Refuse a record that lists its dry readings too, and yet leaves part of every day uncovered."""
    span = series.step_minutes
    window = max(2, DAY_MINUTES // span)
    if window > series.depths.size or not (found.is_gridded or lists_dry_times(found)):
        return
    if series.totals(window)[1].any():
        return
    covered = 24 * np.count_nonzero(~np.isnan(series.depths)) / series.depths.size
    raise PmpxlError(
        f"{found.place} has readings of {in_words(span)} that cover only about {covered:.2g} "
        "hours in 24. The rain between them is unknown, so no maximum can be had. Get the record with all its "
        f"hours{'' if found.is_gridded else ' or, if the others were dry, give --blank dry'}."
    )
