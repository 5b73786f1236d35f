"""Readings put at one regular step: repeats settled, uneven times totalled, and running totals undone."""

from dataclasses import replace

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series import running_totals
from pmpxl.core.series.annual_maxima import DAY_MINUTES, MOST_STEPS, commonest_step
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records.options import Options
from pmpxl.records.record import BLANK, Note, Readings, is_blank, listed
from pmpxl.records.series import spans
from pmpxl.records.sources.grid import Integers

_MOST_OFF_STEP = 0.05
_USUAL_SHARE = 0.02  # of the rows, or of the rain
_LARGE_SHARE = 0.1  # of the largest reading
_MOST_FINE_STEPS = 20_000_000


def _when(found: Readings, index: int) -> str:
    return str(found.times[index]).replace("T", " ").removesuffix(" 00:00")[: {"Y": 4, "M": 7}.get(found.period)]


def _is_tips(found: Readings) -> bool:
    """Tell whether the rows are tips of a bucket: nearly every one has the same depth, which is not 0."""
    return (
        found.period == "D"
        and found.depths.size > 30
        and bool((found.depths == np.nanmin(np.append(found.depths, np.inf))).mean() > 0.9)
        and bool(found.depths.all())
    )


def _clash(found: Readings, one: int, other: int) -> Question:
    answers = [Answer.of(f"Take the {which}", duplicates=which) for which in ("first", "last", "larger")]
    if found.period == "D":
        answers.append(Answer.of("Add them, as parts of one reading", duplicates="sum"))
    return Question(
        f"{found.place}, lines {found.lines[one]} and {found.lines[other]}: {_when(found, other)} has two different "
        f"values, {found.depths[one]:g} and {found.depths[other]:g}. Mend that, or say what to do with such repeats.",
        [*answers, Answer.of("Take it as missing", duplicates="missing")],
    )


def without_repeats(found: Readings, options: Options, notes: list[Note]) -> Readings:
    """Sort the readings by time, and settle the repeats so that each time has one."""
    if (found.times[1:] > found.times[:-1]).all():
        return found
    rule = options.duplicates or ("sum" if options.tip or _is_tips(found) else "")
    if options.tip and options.values == "running-total":
        rule = "sum"  # the counter has been turned into tips, of which none is a repeat
    rank = {"last": -np.arange(found.times.size), "larger": -found.depths}.get(rule, np.arange(found.times.size))
    found = found.subset(np.lexsort((rank, np.isnan(found.depths), found.times)))
    is_first = np.concatenate([[True], found.times[1:] != found.times[:-1]])
    starts = np.flatnonzero(is_first)
    if rule == "sum" and starts.size < is_first.size:
        notes.append(Note(f"Rows with the time of another, added to it: {is_first.size - starts.size:,}."))
        sums = np.round(np.add.reduceat(np.nan_to_num(found.depths), starts), 8)
        return replace(found.subset(starts), depths=np.where(np.isnan(found.depths[starts]), np.nan, sums))
    firsts = starts[np.cumsum(is_first) - 1]
    clashes = np.flatnonzero(np.abs(found.depths - found.depths[firsts]) > 1e-9)
    if clashes.size and not rule:
        raise _clash(found, firsts[clashes[0]], clashes[0])
    if rule == "missing":
        found.depths[firsts[clashes]] = np.nan
    if clashes.size:
        shown = listed(_when(found, each) for each in clashes[:12])
        settled = f"Settled by --duplicates {rule}, {clashes.size:,} in all: {shown}."
        notes.append(Note(settled, is_warning=clashes.size > _MOST_OFF_STEP * starts.size))
    if same := int((~is_first).sum() - clashes.size):
        notes.append(Note(f"Repeated rows, counted once: {same:,}."))
    return found.subset(starts)


def _totalled(found: Readings, options: Options, notes: list[Note]) -> tuple[Readings, int]:
    """Total readings at uneven times into one regular step, and return them with that step in minutes.

    Each reading is the rain since the one before, unless the time between them is longer than usual: that is a gap. The
    step is the longest usual spacing that holds rain. A list of wet times alone keeps its finest.
    """
    minutes = found.times.astype(np.int64)
    spacings = np.diff(minutes, prepend=minutes[0] - np.diff(minutes).min())
    step, longest = int(np.gcd.reduce(spacings)), 0
    origin = None
    if (times_of_day := spans.timetable(found)) is not None and not options.tip:
        step, origin = spans.step_of(times_of_day)
        longest = int(np.diff(times_of_day, append=times_of_day[0] + DAY_MINUTES).max())
        found = found.subset(np.flatnonzero(~np.isnan(found.depths)))
        minutes = found.times.astype(np.int64)
        spacings = np.diff(minutes, prepend=minutes[0] - 1)
    elif (found.depths == 0).mean() > 0.2 and options.blank != "dry":
        lengths, kinds, counts = np.unique(spacings, return_inverse=True, return_counts=True)
        rain = np.bincount(kinds, np.nan_to_num(found.depths))
        is_usual = counts >= min(_USUAL_SHARE * minutes.size, counts.max())
        longest = int(lengths[is_usual].max())
        step = int(lengths[is_usual & (rain > _USUAL_SHARE * rain.sum())].max(initial=step))
        step = next(each for each in range(min(step, DAY_MINUTES), DAY_MINUTES + 1) if DAY_MINUTES % each == 0)
    elif np.ptp(minutes) // step > _MOST_FINE_STEPS:
        step = max(step, 5)
    origin = int(np.bincount(minutes % step).argmax()) if origin is None else origin
    places = -((origin - minutes) // step)  # the step that ends at or after each time
    if np.ptp(places) >= MOST_STEPS:
        raise PmpxlError(f"{found.place} runs from {found.times[0]} to {found.times[-1]}. Look for a mistyped date.")
    first, places = places[0], places - places[0]
    depths: Floats = np.round(np.bincount(places, found.depths), 8)
    following = np.searchsorted(places, np.arange(depths.size))
    kept = np.flatnonzero((places[following] == np.arange(depths.size)) | (spacings[following] <= longest))
    depths[np.isnan(found.depths[following])] = np.nan
    if times_of_day is not None and options.blank != "dry":  # a step that lacks one of its readings is not whole
        due = np.bincount(-((origin - times_of_day) // step) % (DAY_MINUTES // step), minlength=DAY_MINUTES // step)
        depths[np.bincount(places) < due[(first + np.arange(depths.size)) % due.size]] = np.nan
    if options.blank == "dry":
        depths[(np.bincount(places, ~is_blank(found.depths)) == 0) & (depths == 0)] = BLANK
    notes.append(Note(f"The readings are at uneven times, and were totalled at a step of {step:,} minutes."))
    times = ((first + kept) * step + origin).astype("datetime64[m]")
    return replace(found.subset(following[kept]), times=times, depths=depths[kept]), step


def _between_steps(found: Readings, step: int, rows: Integers, remark: str = "") -> Question:
    answers = [Answer.of("No: total them all", uneven="total"), Answer.of("Yes: leave them out", uneven="drop")]
    return Question(
        f"{found.place} has {rows.size:,} readings between its {step}-minute steps, which hold "
        f"{np.nansum(found.depths[rows]):g} {found.units}; the first is on line {found.lines[rows[0]]}.{remark} Is "
        "that rain in the others too?",
        answers[::-1] if remark else answers,
    )


def on_step(found: Readings, options: Options, notes: list[Note]) -> tuple[Readings, int]:
    """Put the readings at one regular step, and return them with that step in minutes.

    A few readings between the steps go to the nearest step if it has none. Many are totalled, unless they
    seem to be special reports, whose rain is in the routine ones too.
    """
    minutes = found.times.astype(np.int64)
    spacings = np.diff(minutes)
    step = commonest_step(spacings)
    if options.uneven == "total" and not options.tip and spans.timetable(found) is not None:
        return _totalled(found, options, notes)
    if (spacings == step).all():
        return found, step
    if step > DAY_MINUTES and (spacings % step).any():
        step = DAY_MINUTES  # only some days are listed
    offsets = minutes % step
    off = (offsets - np.bincount(offsets).argmax() + step // 2) % step - step // 2
    if not off.any():
        return found, step
    are_parts = options.tip or options.values == "running-total"  # each is the rain since the one before
    are_many = (off != 0).mean() > _MOST_OFF_STEP and step < DAY_MINUTES
    is_in_doubt = are_many and not (are_parts or options.uneven) and spans.lists_dry_times(found)
    if is_in_doubt and (extra := spans.repeated_in_routine(found, step)).size:
        raise _between_steps(found, step, extra, " They seldom exceed the next routine one, like special reports.")
    if options.uneven == "total" or ((are_many or (are_parts and step < DAY_MINUTES)) and not options.uneven):
        return _totalled(found, options, notes)
    order = np.lexsort((np.abs(off), ~spans.routine(minutes, step) & (off != 0), minutes - off))
    kept = np.concatenate([[True], np.diff((minutes - off)[order]) > 0])
    depths = np.nan_to_num(found.depths)
    left_out = depths[order[~kept]]
    lost = left_out.sum()
    matters = lost > _USUAL_SHARE * depths.sum() or left_out.max(initial=0) > _LARGE_SHARE * depths.max()
    if matters and not (options.uneven or found.is_agency):
        raise _between_steps(found, step, order[~kept])
    text = (
        f"Readings off the {step}-minute step: {(off[order[kept]] != 0).sum():,} moved to the nearest step, and "
        f"{(~kept).sum():,} left out as it had its own"
    )
    held = f" (they held {lost:g} {found.units}, which --uneven total would keep)" if lost else ""
    notes.append(Note(f"{text}{held}.", bool(lost)))
    return replace(found, times=(minutes - off).astype("datetime64[m]")).subset(order[kept]), step


def differenced(found: Readings, notes: list[Note]) -> Readings:
    """Turn a running total into the rain in each reading.

    What fell over a gap belongs to no one step, and is reported as an accumulation.
    """
    rows = np.flatnonzero(~np.isnan(found.depths))
    if rows.size < 2:
        return found
    totals, minutes = found.depths[rows], found.times[rows].astype(np.int64)
    spacings, restart = np.diff(minutes), running_totals.fixed_restart(minutes, totals, fewest=3)
    rain, restarts, wavers = running_totals.depths(minutes, totals, restart)
    is_whole = not totals[0] or (restart and (minutes[0] - restart.minute) % restart.period == 0)
    rain[0] = totals[0] if is_whole else np.nan
    step = commonest_step(spacings)
    is_even = (spacings == step).mean() > 0.9
    gathered = np.flatnonzero((spacings > step) & (rain[1:] > 0) & is_even) + 1
    accumulations = [*found.accumulations, *zip(found.times[rows[gathered]], rain[gathered].tolist(), strict=True)]
    rain[gathered] = np.nan
    depths = np.full(found.depths.size, np.nan)
    depths[rows] = rain
    notes.append(Note(f"The running total was turned into depths. It starts again {restart or f'{restarts:,} times'}."))
    if wavers:
        notes.append(
            Note(
                f"The running total stands a little below an earlier value in {wavers:,} readings, taken as dry.", True
            )
        )
    return replace(found, depths=depths, accumulations=accumulations)
