"""Checks of a record of annual maxima, each with its finding in words. Tests are two-sided, at 5%."""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from math import exp, log10, sqrt
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.bootstrap import require_workable
from pmpxl.core.numerics import Floats, floats
from pmpxl.core.series.series_signs import series_doubt
from pmpxl.core.statistical_pmp.wmo import ADVISED_YEARS, FEWEST_YEARS
from pmpxl.core.units import MM_PER_UNIT

_LEVEL = 0.05
_CRITICAL_Z = float(-special.ndtri(_LEVEL / 2))
_STANDARD_MEAN, _STANDARD_L2 = float(gev.standard_mean(gev.USUAL_SHAPE)), float(gev.standard_l2(gev.USUAL_SHAPE))
_SOUND_YEARS = 30
_CODES = (888.8, 999, 999.9, 999.99, 8888, 9999, 9999.9, 32767, 99999)
_CODES_IF_REPEATED = (99, 99.9, 99.99, 888)


class Finding(NamedTuple):
    """What one check found, in words.

    `is_warning` is None where the record is too short or too uniform for the check.
    """

    is_warning: bool | None
    text: str


def _length(record: Floats) -> Finding:
    if record.size >= _SOUND_YEARS:
        return Finding(False, f"{record.size} years.")
    for_pmp = f" WMO advises at least {ADVISED_YEARS} for PMP." if record.size < ADVISED_YEARS else ""
    return Finding(True, f"The record is short, only {record.size} years: rare depths are very uncertain.{for_pmp}")


def _low_limit(wet: Floats) -> float:
    logs, size = np.log(wet), log10(min(wet.size, 149))
    mean = logs.sum() / wet.size
    sd = sqrt((logs - mean) @ (logs - mean) / (wet.size - 1))
    return exp(mean - (-0.9043 + 3.345 * sqrt(size) - 0.4046 * size) * sd)


def _chance_below(largest: float, others: Floats) -> float:
    """Return the chance that a year stays below `largest`, under a GEV fitted to the sorted others.

    It is the fit of `gev.fit_lmoments`, in a tenth of the time, because a network has thousands of records.
    """
    count = others.size
    if others[0] == others[-1]:
        return 1.0
    scale = float(others @ np.arange(1 - count, count, 2)) / (count * (count - 1)) / _STANDARD_L2
    standard = (largest - float(others.sum()) / count) / scale + _STANDARD_MEAN
    return exp(-((1 + gev.USUAL_SHAPE * standard) ** (-1 / gev.USUAL_SHAPE)))


def _outliers(record: Floats) -> Finding:
    """Check a record for high and low outliers.

    The high test is against a GEV of shape 0.15 fitted to the others. The low test is Grubbs and Beck's, as in Bulletin
    17B.

    The low test is on logarithms, so it takes the years with rain. `_codes` reports the dry ones.
    """
    ordered, count = np.sort(record), record.size
    chance = 1 - _chance_below(float(ordered[-1]), ordered[:-1]) ** count
    wet = ordered[ordered > 0]
    found = []
    if not chance > 0.02:
        found.append(f"The largest value, {ordered[-1]:g}, is an outlier. Check it at the source, and keep it if true.")
    if wet.size >= FEWEST_YEARS and wet[0] < _low_limit(wet):
        which = "smallest value" if wet.size == count else "smallest value above 0"
        found.append(f"The {which}, {wet[0]:g}, is a low outlier. Check that its year is complete.")
    return Finding(bool(found), " ".join(found) or "No value stands far from the others.")


@lru_cache(maxsize=1)
def _ranks_and_score(content: bytes) -> tuple[Floats, float]:
    """Return each value's count of lower values less higher ones, and the Mann-Kendall score.

    The score is the sum of that count, taken over the earlier values alone.
    """
    record = np.frombuffer(content)
    signs = np.sign(record - record[:, None])
    return signs.sum(axis=0), float(np.vdot(signs, _later(record.size)))


@lru_cache(maxsize=16)
def _later(count: int) -> NDArray[np.bool_]:
    return ~np.tri(count, dtype=np.bool_)


def mann_kendall(record: Floats) -> tuple[float, float]:
    """Return the Mann-Kendall score for a trend, and its p-value with the corrections for ties and continuity."""
    _, score = _ranks_and_score(floats(record).tobytes())
    ties = [size for size in Counter(record.tolist()).values() if size > 1]
    whole, *tied = (size * (size - 1) * (2 * size + 5) for size in (record.size, *ties))
    variance = (whole - sum(tied)) / 18
    return score, float(2 * special.ndtr(-max(0, abs(score) - 1) / sqrt(variance)))


def _trend(record: Floats) -> Finding:
    score, p = mann_kendall(record)
    if p >= _LEVEL:
        return Finding(False, f"No trend (Mann-Kendall, p = {p:.2f}).")
    way, effect = ("rising", "too low") if score > 0 else ("falling", "too high")
    return Finding(
        True, f"The maxima show a {way} trend (Mann-Kendall, p = {p:.2g}). Fitted depths may be {effect} today."
    )


def pettitt(record: Floats) -> tuple[int, float]:
    """Return the number of values before the likeliest change, and Pettitt's (1979) approximate p-value."""
    scores = np.abs(_ranks_and_score(floats(record).tobytes())[0].cumsum())
    place = int(scores.argmax())
    return place + 1, min(1.0, 2 * exp(-6 * float(scores[place]) ** 2 / (record.size**3 + record.size**2)))


def _change(record: Floats) -> Finding:
    before, p = pettitt(record)
    if p >= _LEVEL:
        return Finding(False, f"No change point (Pettitt, p = {p:.2f}).")
    return Finding(
        True,
        f"The mean changes from {record[:before].mean():.4g} to {record[before:].mean():.4g} after the first "
        f"{before} values (Pettitt, p = {p:.2g}). Check the station's history.",
    )


def _correlation(record: Floats) -> Finding:
    ranks, count = _ranks_and_score(record.tobytes())[0], record.size
    lag_one = float(ranks[1:] @ ranks[:-1] / (ranks @ ranks))
    if abs(lag_one + 1 / count) * sqrt(count) < _CRITICAL_Z:
        return Finding(False, f"Successive years look independent (rank correlation {lag_one:.2f}).")
    return Finding(
        True, f"Successive years are correlated (rank correlation {lag_one:.2f}). Is the record sorted, or drifting?"
    )


def _repeats(record: Floats) -> Finding:
    """Check for values, or runs of them, that repeat.

    Dry years repeat by nature, so only depths above 0 are suspect.
    """
    values = record.tolist()
    counts = Counter(filter(None, values))
    times = max(counts.values(), default=0)
    thrice = (a for a, b, c in zip(values, values[1:], values[2:], strict=False) if a == b == c > 0)
    in_a_row = next(thrice, None) if times > 2 else None
    if times > max(4, 0.15 * record.size) or in_a_row:
        value = in_a_row or counts.most_common(1)[0][0]
        return Finding(True, f"The value {value:g} is repeated {counts[value]} times. Was it filled in, or rounded?")
    if counts.total() - len(counts) >= 4:  # or no run of four can come twice
        runs = Counter(filter(all, zip(values, values[1:], values[2:], values[3:], strict=False)))
        if runs and max(runs.values()) > 1:
            first = runs.most_common(1)[0][0][0]
            return Finding(True, f"A run of values from {first:g} is repeated. Was it pasted twice?")
    return Finding(False, "No value or run is repeated suspiciously.")


def _codes_among(values: list[float]) -> set[float]:
    repeated = (code for code in set(_CODES_IF_REPEATED).intersection(values) if values.count(code) > 2)
    return {*set(_CODES).intersection(values), *repeated, *(value for value in values if value < 0)}


def _codes(values: list[float], among_them: set[float]) -> Finding:
    found = []
    if codes := ", ".join(f"{code:g}" for code in sorted(among_them)[:5]):
        found.append(f"These look like missing-value codes, not depths: {codes}. Clear them.")
    if zeros := values.count(0):
        found.append(
            f"{zeros} of the {len(values)} years {'is' if zeros == 1 else 'are'} 0, counted as dry. Clear only those "
            "that are missing: without its dry years, a record gives depths that are too high."
        )
    return Finding(bool(found), " ".join(found) or "None found.")


def unit_doubt(typical_maximum: float, hours: float, units: str) -> str:
    """Say why a typical annual maximum seems to be in another unit, or return "" if it is credible.

    Credible is 10 to 300 mm in a day, scaled by duration^0.4.
    """
    daily_mm = typical_maximum * MM_PER_UNIT[units] * (24 / hours) ** 0.4
    if 10 <= daily_mm <= 300:
        return ""
    if daily_mm < 10:
        size, guess = "small, except in a desert", "inches" if units == "mm" else "another unit"
    else:
        size, guess = "large", "tenths of a mm" if units == "mm" else "mm"
    return (
        f"A typical maximum of {typical_maximum:.4g} {units} in {hours:.3g} h is very {size}. Is the record in {guess}?"
    )


_STATISTICAL: dict[str, Callable[[Floats], Finding]] = {
    "Outliers": _outliers,
    "Trend": _trend,
    "Change point": _change,
    "Serial correlation": _correlation,
}
SUBJECTS = ("Record length", "Missing-value codes", "Units", "Repeated values", *_STATISTICAL)


def screen(record: Floats, hours: float, units: str) -> dict[str, Finding]:
    """Run every check of a record, and return the findings by subject.

    Values that look like codes are reported, and left out of the other checks. Dry years count.
    """
    values = record.tolist()
    codes = _codes_among(values)
    kept = [value for value in values if value not in codes] or values
    depths = floats(kept)
    if series := series_doubt(depths[depths >= 0]):
        unchecked = dict.fromkeys(SUBJECTS, Finding(None, "It needs annual maxima."))
        return unchecked | {"Record length": Finding(True, f"The record has {series}")}
    require_workable(record)
    doubt = unit_doubt(median(kept), hours, units)
    testable = depths.size >= FEWEST_YEARS and 0 <= min(kept) < max(kept)
    untested = Finding(None, f"It needs {FEWEST_YEARS} values that are not all equal.")
    findings = [
        _length(depths),
        _codes(values, codes),
        Finding(bool(doubt), doubt or f"The depths are credible in {units}."),
        _repeats(depths),
        *(check(depths) if testable else untested for check in _STATISTICAL.values()),
    ]
    return dict(zip(SUBJECTS, findings, strict=True))
