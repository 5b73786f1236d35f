"""Each duration's depth as a share of the true 24-hour depth: as a recording gauge shows it, or by a rule."""

from math import log

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.storms.nesting import WMO_RATIOS, log_log
from pmpxl.errors import OutOfRange, WrongKind

RULES = {
    "hour ratio": "Hour ratio",
    "cetesb": "CETESB",
    "one-third rule": "One-third rule",
    "exponent": "Exponent",
    "wmo": "WMO",
}
USUAL_HOUR_RATIO = 0.45  # the median of 279 Canadian recording gauges, at 100 years
LONG_EXPONENT = 0.25  # beyond 24 h
FEWEST_YEARS = 5

# Bell (1969), second-hand: from 5 to 60 minutes, depth is in proportion to 0.54 x minutes^0.25 - 0.50.
BELL_FACTOR, BELL_POWER, BELL_OFFSET = 0.54, 0.25, 0.50
# No rule reaches below 5 minutes. Both Bell's curve and CETESB's arrive there with about this exponent.
SHORTEST_H, SHORTEST_EXPONENT = 5 / 60, 2 / 3

# CETESB (Brazil), second-hand. Minutes: the share of 30 minutes.
_OF_HALF_AN_HOUR = {5: 0.34, 10: 0.54, 15: 0.70, 20: 0.81, 25: 0.91, 30: 1.0}
# Hours: the share of 24 h.
CETESB: dict[float, float] = {
    **{minutes / 60: 0.311 * share for minutes, share in _OF_HALF_AN_HOUR.items()},
    **{1: 0.42, 6: 0.72, 8: 0.78, 10: 0.82, 12: 0.85, 24: 1.0},
}


def _from_table(hours: float, table: dict[float, float]) -> float:
    return float(log_log(hours, floats(list(table)), floats(list(table.values()))))


def _share_of_the_hour(hours: float) -> float:
    """Read Bell's curve, scaled to be 1 at an hour and level beyond it."""
    part, whole = (BELL_FACTOR * minutes**BELL_POWER - BELL_OFFSET for minutes in (min(60, 60 * hours), 60))
    return float(part / whole)


def by_rule(hours: float, rule: str, hour_ratio: float, exponent: float | None) -> float:
    """Return the share of the 24-hour depth that a rule assumes. Beyond 24 h every rule is a power of the duration."""
    if rule == "exponent" and exponent is None:
        raise WrongKind('The rule is "exponent", and no exponent is given. Give one, or choose another rule.')
    if hours >= 24 or rule == "exponent":
        return float((hours / 24) ** (LONG_EXPONENT if exponent is None else exponent))
    if rule == "one-third rule":
        return float((hours / 24) ** (1 / 3))
    if hours < SHORTEST_H:
        return float(by_rule(SHORTEST_H, rule, hour_ratio, exponent) * (hours / SHORTEST_H) ** SHORTEST_EXPONENT)
    if rule == "cetesb":
        return _from_table(hours, CETESB)
    if rule == "wmo":
        return _from_table(hours, WMO_RATIOS) * _share_of_the_hour(hours)
    return float(hour_ratio ** (log(24 / max(1, hours)) / log(24)) * _share_of_the_hour(hours))


def recorded(maxima: Floats, day_maxima: Floats, hours: float) -> float:
    """Return the ratio of a gauge's mean maxima, over the years that have both. NaN marks a missing year."""
    if maxima.size != day_maxima.size:
        raise WrongKind("maxima and day_maxima differ in length. Select the same years of each.")
    both = ~np.isnan(maxima + day_maxima)
    if both.sum() < FEWEST_YEARS:
        raise OutOfRange(
            f"Only {both.sum()} years have maxima of both {hours:.4g} h and 24 h, and {FEWEST_YEARS} are needed. "
            "Add years, or leave this duration out."
        )
    if not (maxima[both].all() and day_maxima[both].all()):
        raise OutOfRange("An annual maximum is 0. If it marks a missing year, clear it.")
    ratio = float(maxima[both].sum() / day_maxima[both].sum())
    # No duration holds more than a longer one, nor more than the whole number of shorter ones that cover it.
    least, most = (1 / np.ceil(24 / hours), 1) if hours <= 24 else (1, np.ceil(hours / 24))
    if not least <= ratio <= most:
        raise OutOfRange(
            f"The maxima of {hours:.4g} h are {ratio:.3g} times those of 24 h, which rain cannot be. Give depths in "
            "one unit, not intensities, and the duration in hours."
        )
    return ratio
