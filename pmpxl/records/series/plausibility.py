"""Whether values look like the rain that they are taken for. A doubt names its likely cause.

Only a record's usual values are judged by their size, so one true extreme passes.
"""

from collections.abc import Sequence
from statistics import median

import numpy as np

from pmpxl.core.series import running_totals
from pmpxl.core.series.annual_maxima import DAY_MINUTES, commonest_step
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import Answer, Question
from pmpxl.records import words
from pmpxl.records.layouts import contents
from pmpxl.records.layouts.values import NotRain, WhichRain
from pmpxl.records.options import Options
from pmpxl.records.record import Readings
from pmpxl.records.units import DEPTHS

_SAMPLE, _MOST_METRES = 100_000, 0.9
_CODES = {float(f"{digit * whole}.{digit * part}") for digit in "789" for whole in range(2, 7) for part in range(5)}
_WETTEST_USUAL_DAY_MM, _WETTEST_YEAR_MM = 350, 13_000
_THEY_ARE = Answer.of("They are depths of rain, as they stand", values="depths")


def _subject(found: Readings) -> str:
    return f"{found.place}: the values" + (f" in {found.column}" if found.column else "")


def _require_no_code(found: Readings) -> None:
    """Ask about a run of one digit, such as 999 or 88.8, that recurs or stands far above all else."""
    heavy = found.depths[found.depths > 70]
    if _CODES.isdisjoint(heavy.tolist()):
        return
    large, counts = np.unique(heavy, return_counts=True)
    is_code = np.isin(large, list(_CODES))
    for value, count in zip(large[is_code], counts[is_code], strict=True):
        near = int(counts[~is_code & (large > 0.6 * value)].sum())
        if count > max(2, near) or (value > 700 and count > near):
            raise Question(
                f"{_subject(found)} include {value:g} {'once' if count == 1 else f'{count:,} times'}, which looks like "
                "a code for a missing value. Is it one?",
                [Answer.of("Yes", missing=f"{value:g}"), _THEY_ARE],
            )


def _mm(found: Readings, options: Options) -> float:
    unit, factor = DEPTHS[found.units or options.units or "mm"]
    return factor * MM_PER_UNIT[unit]


def _other_units(found: Readings, options: Options) -> list[Answer]:
    return [] if found.units or options.units else [Answer.of("They are tenths of a mm", units="0.1mm")]


def _is_called_rain(found: Readings) -> bool:
    return words.means("rain", found.title) or bool(found.units and not words.means("variable", found.title))


def _require_no_other_variable(found: Readings, sheet: str) -> None:
    """Ask about values that nothing calls rain, if their title or their sheet's name is that of another variable."""
    if _is_called_rain(found) or words.means("rain", sheet) or found.station:
        return
    for line in filter(None, (sheet, *found.title.split("\n"))):
        is_in_its_unit = words.means("variable", line) and contents.other_quantity(line) not in (None, "angle")
        if is_in_its_unit or words.names_another_variable(line):
            raise NotRain(
                f'{_subject(found)} stand under "{line[:60]}", which is not rain. What are they?', [_THEY_ARE]
            )


def _require_no_totals(found: Readings, sheet: str) -> None:
    """Ask about a value for each year, if its sheet or title calls it a total and nothing calls it a maximum."""
    if found.period != "Y" or found.duration_h or words.means("maximum", f"{sheet} {found.title}"):
        return
    titles = (line for line in found.title.split("\n") if words.means("annual", line))
    if said := next((line for line in (sheet, *titles) if words.means("total", line)), None):
        raise NotRain(
            f'{_subject(found)} stand under "{said[:60]}", and no maximum can be had from totals. What are they?',
            [_THEY_ARE._replace(words="They are maxima")],
        )


def _require_no_metres(found: Readings, options: Options) -> None:
    """Ask for the unit of depths that state none, and are too small for mm and too finely given for inches."""
    is_long = found.period != "D" or np.ptp(found.times[:_SAMPLE]).astype(np.int64) > 30 * DAY_MINUTES
    if found.units or options.units or not is_long or (found.depths > _MOST_METRES).any():
        return
    wet = found.depths[found.depths > 0]
    if wet.size > 2 and (np.abs(wet - wet.round(2)) > 1e-9).mean() > 0.5:
        raise Question(
            f"{_subject(found)} state no unit, and the largest is {wet.max():g}, like depths in metres. Which is it?",
            [Answer.of(said, units=name) for said, name in (("Metres", "m"), ("Inches", "in"), ("mm", "mm"))],
        )


def _require_like_readings(found: Readings, options: Options) -> None:
    minutes = found.times[:_SAMPLE].astype(np.int64)
    order = np.argsort(minutes, kind="stable")
    known = order[~np.isnan(found.depths[order])]
    depths, spacings = found.depths[known], np.diff(minutes[known])
    if depths.size < 60 or not spacings.any():
        return
    if sign := running_totals.sign(minutes[known], depths):
        raise WhichRain(
            f"{_subject(found)} {sign}, like a running total. What are they?",
            [Answer.of("A running total", values="running-total"), _THEY_ARE],
        )
    if options.span or running_totals.moving_window(depths):
        return  # readings that overlap add up to more than the rain, and are asked about once the record is joined
    step = commonest_step(spacings[spacings > 0])
    if (spacings == step).mean() < 0.9 or spacings.size * step < 0.1 * spacings.sum():
        return  # a list of wet times alone
    if contents.is_steady(depths):
        raise NotRain(
            f"{_subject(found)} are hardly ever 0 and stay near {np.median(depths):g}, like temperatures or "
            "humidities. What are they?",
            [_THEY_ARE],
        )
    if not _is_called_rain(found) and (contents.is_seldom_dry(depths) or contents.is_never_heavy(depths)):
        how = "are hardly ever near 0" if contents.is_seldom_dry(depths) else "are never far above their mean"
        raise NotRain(f"{_subject(found)} {how}, unlike rain, and are not called rain. What are they?", [_THEY_ARE])
    yearly = (
        depths.mean()
        * _mm(found, options)
        * 365
        * DAY_MINUTES
        / step
        * (step / 60 / found.per_hours if found.per_hours else 1)
    )
    if yearly > _WETTEST_YEAR_MM and depths.size * step > 300 * DAY_MINUTES:
        rates = [Answer.of("Intensities, per hour", values="intensities")] if step < 60 else []
        raise WhichRain(
            f"{_subject(found)} add up to {yearly:,.0f} mm a year, more than the wettest places get. What are they?",
            [*rates, *_other_units(found, options), _THEY_ARE],
        )


def _require_like_maxima(found: Readings, options: Options) -> None:
    depths = found.depths[~np.isnan(found.depths)]
    if len(depths) < 3 or found.per_hours:
        return
    typical, mean = median(depths.tolist()), depths.mean()
    hours = found.duration_h or options.duration_h or 24
    if typical * _mm(found, options) > _WETTEST_USUAL_DAY_MM * max(1, hours / 24) ** 0.6:
        raise NotRain(
            f"{_subject(found)} are typically {typical:g}, more like a year's total than its largest "
            f"{hours:g} h. No maximum can be had from totals. What are they?",
            [*_other_units(found, options), _THEY_ARE._replace(words="They are maxima")],
        )
    if len(depths) >= 10 and np.ptp(depths) and depths.std() < 0.07 * mean:
        raise NotRain(
            f"{_subject(found)} hardly vary from {mean:.3g}, like temperatures. What are they?",
            [_THEY_ARE],
        )


def _require_growing(parts: Sequence[Readings]) -> None:
    """Ask about one station's values if they fall as the duration grows.

    A longer duration holds more rain, but at a lower intensity.
    """
    timed = [part for part in parts if part.duration_h and part.station == parts[0].station and not part.per_hours]
    timed = sorted((part for part in timed if (part.depths > 0).any()), key=lambda part: part.duration_h or 0)
    if len(timed) > 1 and np.nanmedian(timed[-1].depths) < 0.9 * np.nanmedian(timed[0].depths):
        raise Question(
            f"{parts[0].place}: the values fall as the duration grows, like intensities. What are they?",
            [Answer.of("Intensities, per hour", values="intensities"), _THEY_ARE],
        )


def require_rain(parts: Sequence[Readings], options: Options, sheet: str = "") -> None:
    """Ask about any of one table's readings that do not look like rain.

    An agency's own format is trusted, and so is --values, except about codes.
    """
    if options.values == "depths" or options.tip or any(part.is_agency for part in parts):
        return
    for part in parts if options.values != "running-total" else ():
        _require_no_code(part)
    if options.values:
        return
    _require_growing(parts)
    for part in parts:
        if not options.column:
            _require_no_other_variable(part, sheet)
            _require_no_totals(part, sheet)
        _require_no_metres(part, options)
        if part.period == "D":
            _require_like_readings(part, options)
        elif part.period == "Y":
            _require_like_maxima(part, options)
