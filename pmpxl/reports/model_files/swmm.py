"""Design storms as SWMM's time series and rain gage files, with their warnings in comments."""

import textwrap
from collections.abc import Iterator

from pmpxl.errors import PmpxlError
from pmpxl.reports.model_files.storm import UNIT_NAMES, Delivery, Export

_STATION = "PMPXL"
_PROJECTS = {"mm": "an SI project (flow units CMS, LPS or MLD)", "in": "a US project (flow units CFS, GPM or MGD)"}
_COMMENT_WIDTH = 240  # characters of up to 4 bytes. SWMM takes what follows a line's first 1,023 bytes for a new line
_MOST_LEADING = 4  # SWMM gives up on a rain gage file that has no reading in its first five lines


def _comments(delivery: Delivery, advice: list[str]) -> Iterator[str]:
    """Write the file's comments: a line of advice, then the warnings, which may quote anything that a user has typed.

    Each line opens with three short words, since SWMM may scan that many into small buffers before it sees a comment.
    """
    title = "Design storms" if delivery.is_set else "Design storm"
    yield f";{title} from pmpxl, in {delivery.longest.unit}. {' '.join(advice)}"
    for number, warning in enumerate(delivery.warnings, start=1):
        printable = "".join(each if each.isprintable() else " " for each in warning)
        for index, line in enumerate(textwrap.wrap(printable, _COMMENT_WIDTH, break_on_hyphens=False)):
            yield f"; Warning {number}, continued: {line}" if index else f"; Warning {number}: {line}"


def time_series(delivery: Delivery) -> Export:
    """Write a time series of volumes, each at the start of its step.

    SWMM takes them in the project's own unit.

    An external time-series file holds one series, so a set is the [TIMESERIES] section of a project's own file.
    """
    unit, is_set = delivery.longest.unit, delivery.is_set
    advice = [
        f"The depths are in {UNIT_NAMES[unit]}, and a SWMM time series has no unit: use it only in {_PROJECTS[unit]}.",
        f"Any other project would read them as {UNIT_NAMES['in' if unit == 'mm' else 'mm']}, without a warning. For "
        f"that, use {'' if is_set else 'pmpxl storm '}--format swmm-gage.",
        "In SWMM, set the rain gage's Data Source TIMESERIES, Rain Format VOLUME, Time Interval "
        f"{delivery.longest.interval}{', and a storm as its Series Name' if is_set else ''}.",
    ]
    if is_set:
        advice.insert(2, "Paste this text at the end of the project's .inp file: SWMM cannot link to a set of series.")
    lines = ["[TIMESERIES]"] if is_set else []
    lines += _comments(delivery, advice)
    for storm in delivery.storms:
        lines += [
            f"{storm.name} {storm.after(number):%m/%d/%Y %H:%M:%S} {depth:.4f}".lstrip()
            for number, depth in enumerate([*storm.depths, 0])
        ]
    return Export.of_lines(lines, advice)


def rain_gage(delivery: Delivery) -> Export:
    """Write a rain gage file of volumes, each at the start of its step, with a station for each storm.

    SWMM converts the gage's unit.
    """
    first = delivery.storms[0]
    if first.seconds % 60:
        raise PmpxlError(
            f"{first.label}: the storm's step is {first.exact_seconds / 60:.5g} minutes, and a SWMM rain gage file "
            "holds whole minutes only. Give --set in_storm_step_min= a whole number that divides the storm's "
            "duration, or use --format swmm."
        )
    station = f"{first.name} or another storm's name" if len(delivery.storms) > 1 else first.name or _STATION
    advice = [
        f"The depths are in {UNIT_NAMES[first.unit]}. SWMM converts them for a US or an SI project.",
        f"In SWMM, set the rain gage's Data Source FILE, Station ID {station}, Rain Units {first.unit.upper()}, "
        f"Rain Format VOLUME, Time Interval {first.interval}.",
    ]
    readings = [
        f"{storm.name or _STATION} {storm.after(number):%Y %m %d %H %M} {depth:.4f}"
        for storm in delivery.storms
        for number, depth in enumerate(storm.depths)
    ]
    leading, trailing = list(_comments(delivery, advice)), list[str]()
    if len(leading) > _MOST_LEADING:
        kept = _MOST_LEADING - 1
        leading, trailing = [*leading[:kept], "; The warnings go on at the end of this file."], leading[kept:]
    return Export.of_lines([*leading, *readings, *trailing], advice)
