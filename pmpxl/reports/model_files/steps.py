"""The time steps that suit storms of given durations, and the refusal of one that does not. Times are in seconds."""

from collections.abc import Sequence

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.reports.study import Study
from pmpxl.studies.sheets.storm.basis import MOST_STEPS

# The name of each regular interval that DSS has, from a minute, the shortest step of HEC-HMS, to a day.
INTERVALS = {
    **{60 * minutes: f"{minutes}Minute" for minutes in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30)},
    **{3600 * hours: f"{hours}Hour" for hours in (1, 2, 3, 4, 6, 8, 12)},
    86400: "1Day",
}
TOLERANCE = 0.005  # 5 minutes gets typed as 0.083 h
ENOUGH = 12  # steps, for a storm to have a shape
_LONGEST_CHOSEN = 3600  # a longer step would flatten the worst hour


def as_meant(seconds: float) -> float:
    """Round a time to whole minutes, if it misses them only by how it was typed."""
    in_minutes = 60 * round(seconds / 60)
    return in_minutes if abs(in_minutes - seconds) < min(2, TOLERANCE * seconds) else seconds


def in_words(seconds: float) -> str:
    """Write a time in hours if it is whole hours, or half hours beyond the first, and otherwise in minutes."""
    return f"{seconds / 3600:.6g} h" if seconds >= 3600 and seconds % 1800 == 0 else f"{seconds / 60:.6g} min"


def divides(step: float, duration: float) -> bool:
    count = duration / step
    return count > 0.5 and abs(count - round(count)) < 1e-6


def room_in(study: Study) -> int:
    return study.book.locate("out_hyetograph").shape[0]


def fitting(durations: Sequence[float], room: int) -> list[int]:
    """List the intervals of DSS that divide every duration into at most `room` steps, shortest first."""
    return [
        step
        for step in INTERVALS
        if all(divides(step, duration) and round(duration / step) <= room for duration in durations)
    ]


def _more_room(room: int) -> str:
    if room >= MOST_STEPS:
        return ""
    return f" This study is of an earlier format: pmpxl upgrade gives room for {MOST_STEPS}."


def _no_common_step(study: Study, durations: Sequence[float]) -> PmpxlError:
    room = room_in(study)
    if odd := [duration for duration in durations if not divides(60, duration)]:
        cause = f"{in_words(odd[0])} is not a whole number of minutes. Give a duration that is, such as 10min."
    else:
        cause = (
            f"no usual time step divides {listed(map(in_words, durations))} and keeps within the room for {room} "
            f"steps. Write the short and the long storms as two sets, or give rounder durations.{_more_room(room)}"
        )
    return PmpxlError(f"{study.book.label}: {cause}")


def common(study: Study, durations: Sequence[float]) -> int:
    """Choose one time step for all the durations.

    It is the longest, up to an hour, that gives the shortest storm enough steps, or else the shortest that fits.
    """
    if not (steps := fitting(durations, room_in(study))):
        raise _no_common_step(study, durations)
    fine = [step for step in steps if step <= _LONGEST_CHOSEN and round(min(durations) / step) >= ENOUGH]
    return max(fine, default=steps[0])


def require_room(study: Study, step: float, durations: Sequence[float]) -> None:
    """Refuse a time step that needs more rows than the workbook has.

    The step that it advises suits every one of the durations.
    """
    longest, room = max(durations), room_in(study)
    if (wanted := round(longest / step)) <= room:
        return
    steps = fitting(durations, room)
    if steps or len(durations) == 1:
        minutes = min(steps, default=longest / room) / 60
        cure = f"Lengthen the time step, in_storm_step_min, to {minutes:.6g} minutes."
    else:
        cure = "Write the short and the long storms as two sets, with a longer time step for the long ones."
    raise PmpxlError(
        f"{study.book.label}: a storm of {in_words(longest)} in steps of {in_words(step)} needs {wanted:,} of them, "
        f"and the Design storm sheet has room for {room}. {cure}{_more_room(room)}"
    )


def require_whole_steps(study: Study, step: float, durations: Sequence[float]) -> None:
    if undivided := [duration for duration in durations if not divides(step, duration)]:
        minutes = [each // 60 for each in fitting(durations, room_in(study))]
        if not minutes:
            raise _no_common_step(study, durations)
        raise PmpxlError(
            f"{study.book.label}: the time step, in_storm_step_min, is {step / 60:.6g} minutes, which does not divide "
            f"{listed(map(in_words, undivided))}. Clear it, or make it one of {', '.join(map(str, minutes))}."
        )
