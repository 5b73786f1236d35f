"""Factors from the rain at a point to the mean over an area, each within its own range.

WMO's curves are with its other charts. The three formulas here are second-hand, from programs that implement them.
"""

from bisect import bisect_right
from math import exp, log, log10
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.errors import OutOfRange, WrongKind

TITLES = {"wmo": "WMO", "arr": "ARR", "feh": "FEH", "tp29": "TP-29"}
CONTINUED, CONTINUED_TITLE = "wmo-feh", "WMO, then FEH"


class Reach(NamedTuple):
    shortest_h: float
    longest_h: float
    largest_km2: float


# FEH's own statement of its range was not seen. These are the durations for which the FEH 1999 rainfall is offered
# (Bentley's SewerGEMS manual), and the area beyond which one other program warns.
REACH = {"arr": Reach(1 / 60, 168, 30_000), "feh": Reach(0.5, 192, 10_000), "tp29": Reach(0.5, 24, 1000)}
KM2_PER_SQUARE_MILE = 2.589988110336
ARR_RETURN_PERIODS = (2, 2000)
ARR_SHORT_H, ARR_LONG_H, ARR_LARGEST_SHORT_KM2 = 12, 24, 1000

# ARR's factor is 1 - a (A^b - c log D) D^-d + e A^f D^g r + a last term, for A km2, D minutes and a rarity r.
ARR_RARITY_OFFSET = 0.3  # r = offset - log(return period)
# The coefficients a to g of the equation for up to 12 hours.
ARR_SHORT = (0.287, 0.265, 0.439, 0.36, 0.00226, 0.226, 0.125)
# The coefficients h to k of its last term, h A^i 10^(-j (D - k)^2 / 1440) r.
ARR_SHORT_LAST_TERM = (0.0141, 0.213, 0.021, 180)
# Under 10 km2 the factor is 1 - multiplier x (1 - the factor at 10 km2) x (A^power - 1).
ARR_SMALL_KM2, ARR_SMALL_MULTIPLIER, ARR_SMALL_POWER = 10, 0.6614, 0.4

# The coefficients a to i of ARR's equation for 24 hours and more, whose last term is h 10^(i A D / 1440) r.
ARR_REGIONS: dict[str, tuple[float, ...]] = {
    "East Coast North": (0.327, 0.241, 0.448, 0.36, 0.00096, 0.48, -0.21, 0.012, -0.0013),
    "Semi-arid Inland QLD": (0.159, 0.283, 0.25, 0.308, 7.3e-7, 1, 0.039, 0, 0),
    "Tasmania": (0.0605, 0.347, 0.2, 0.283, 0.00076, 0.347, 0.0877, 0.012, -0.00033),
    "SW WA": (0.183, 0.259, 0.271, 0.33, 3.845e-6, 0.41, 0.55, 0.00817, -0.00045),
    "Central NSW": (0.265, 0.241, 0.505, 0.321, 0.00056, 0.414, -0.021, 0.015, -0.00033),
    "SE Coast": (0.06, 0.361, 0, 0.317, 8.11e-5, 0.651, 0, 0, 0),
    "Southern Semi-arid": (0.254, 0.247, 0.403, 0.351, 0.0013, 0.302, 0.058, 0, 0),
    "Southern Temperate": (0.158, 0.276, 0.372, 0.315, 0.000141, 0.41, 0.15, 0.01, -0.0027),
    "Northern Coastal": (0.326, 0.223, 0.442, 0.323, 0.0013, 0.58, -0.374, 0.013, -0.0015),
    "Inland Arid": (0.297, 0.234, 0.449, 0.344, 0.00142, 0.216, 0.129, 0, 0),
}
ARR_BY_WORD = {name.casefold(): coefficients for name, coefficients in ARR_REGIONS.items()}

# FEH's factor is 1 - b D^-a, for D hours. With the spread s = |4.6 - ln A|, its a is the peak less a multiple of s^2
# for areas in the middle band, and less a multiple of ln s for the others.
FEH_CENTRE_LN_KM2, FEH_A_PEAK = 4.6, 0.4
FEH_MIDDLE_KM2 = (20, 500)
FEH_A_MIDDLE_FALL, FEH_A_OUTER_FALL = 0.00382, 0.0208
# Its b is multiplier x A^power. The pairs are for areas below the first limit, below the second, and beyond.
FEH_B_LIMITS_KM2 = (100, 1000)
FEH_B = ((0.0394, 0.354), (0.0627, 0.254), (0.105, 0.18))

# TP-29's factor is 1 - exp(-a D^b) (1 - exp(-c A)), for D hours and A square miles.
TP29 = (1.1, 0.25, 0.01)

_CURE = "Choose another method, or give your own factors."
_NOT_FOR_A_PMP = "They are not for a PMP."


def _require_reach(method: str, area_km2: float, hours: float) -> None:
    shortest, longest, largest = REACH[method]
    cure = f"{_NOT_FOR_A_PMP} {_CURE}" if method == "arr" else _CURE
    if not shortest <= hours <= longest:
        raise OutOfRange(
            f"The duration is {hours:g} h, and {TITLES[method]}'s areal factors cover {shortest:.3g} to {longest:g} h. "
            f"{cure}"
        )
    if area_km2 > largest:
        raise OutOfRange(
            f"The area is {area_km2:,g} km2, and {TITLES[method]}'s areal factors reach {largest:,g} km2. {cure}"
        )


def _arr_short(area: float, minutes: float, rarity: float) -> float:
    a, b, c, d, e, f, g = ARR_SHORT
    h, i, j, k = ARR_SHORT_LAST_TERM
    factor = (
        1
        - a * (area**b - c * log10(minutes)) * minutes**-d
        + e * area**f * minutes**g * rarity
        + h * area**i * 10 ** (-j * (minutes - k) ** 2 / 1440) * rarity
    )
    return min(1.0, float(factor))


def _arr_long(area: float, minutes: float, rarity: float, region: str | None) -> float:
    if region is None:
        raise WrongKind(
            f"Beyond {ARR_SHORT_H} h, ARR's areal factors need a region. {_NOT_FOR_A_PMP} Give one of: "
            f"{', '.join(ARR_REGIONS)}."
        )
    a, b, c, d, e, f, g, h, i = ARR_BY_WORD[region.casefold()]
    factor = (
        1
        - a * (area**b - c * log10(minutes)) * minutes**-d
        + e * area**f * minutes**g * rarity
        + h * 10 ** (i * area * minutes / 1440) * rarity
    )
    return min(1.0, float(factor))


def arr(area_km2: float, hours: float, return_period: float | None, region: str | None) -> float:
    """Return the areal factor of Australian Rainfall and Runoff 2019, book 2, chapter 4, as R's ARRtools has it.

    One equation holds up to 12 h and a regional one from 24 h, with a straight line between. From 10 km2 down, the
    factor returns to 1 at 1 km2. The annual exceedance probability is 1 / return_period.
    """
    commonest, rarest = ARR_RETURN_PERIODS
    if return_period is None:
        raise WrongKind(
            f"ARR's areal factors need a return period, from {commonest} to {rarest:,} years. {_NOT_FOR_A_PMP} Give "
            "one, or choose another method."
        )
    if not commonest <= return_period <= rarest:
        raise OutOfRange(
            f"The return period is {return_period:,.10g} years, and ARR's areal factors cover {commonest} to "
            f"{rarest:,}. {_NOT_FOR_A_PMP} {_CURE}"
        )
    if area_km2 <= 1:
        return 1.0
    _require_reach("arr", area_km2, hours)
    if hours <= ARR_SHORT_H and area_km2 > ARR_LARGEST_SHORT_KM2:
        raise OutOfRange(
            f"The area is {area_km2:,g} km2, and up to {ARR_SHORT_H} h ARR's areal factors reach "
            f"{ARR_LARGEST_SHORT_KM2:,} km2. {_NOT_FOR_A_PMP} {_CURE}"
        )
    area, rarity = max(area_km2, ARR_SMALL_KM2), ARR_RARITY_OFFSET - log10(return_period)
    long_share = min(max((hours - ARR_SHORT_H) / (ARR_LONG_H - ARR_SHORT_H), 0), 1)
    factor = (1 - long_share) * _arr_short(area, 60 * min(hours, ARR_SHORT_H), rarity)
    if long_share:
        factor += long_share * _arr_long(area, 60 * max(hours, ARR_LONG_H), rarity, region)
    if factor <= 0:
        raise OutOfRange(
            f"ARR's equation leaves no rain over {area_km2:,g} km2 in as little as {hours:.3g} h. Give a longer "
            f"duration. {_NOT_FOR_A_PMP}"
        )
    if area_km2 < ARR_SMALL_KM2:
        return float(1 - ARR_SMALL_MULTIPLIER * (1 - factor) * (area_km2**ARR_SMALL_POWER - 1))
    return factor


def feh_b_terms(area_km2: float) -> tuple[float, float]:
    """Return the multiplier and the power of area that give FEH's b, for the band that holds an area."""
    return FEH_B[bisect_right(FEH_B_LIMITS_KM2, area_km2)]


def feh(area_km2: float, hours: float) -> float:
    """Return the areal factor of the United Kingdom's Flood Estimation Handbook (Keers and Wescott 1977).

    It is 1 - b D^-a, with a and b by bands of area, as the R package UKFE has it.
    """
    if not area_km2:
        return 1.0
    _require_reach("feh", area_km2, hours)
    spread = abs(FEH_CENTRE_LN_KM2 - log(area_km2))
    if FEH_MIDDLE_KM2[0] < area_km2 < FEH_MIDDLE_KM2[1]:
        a = FEH_A_PEAK - FEH_A_MIDDLE_FALL * spread**2
    else:
        a = FEH_A_PEAK - FEH_A_OUTER_FALL * log(spread)
    multiplier, power = feh_b_terms(area_km2)
    return float(1 - multiplier * area_km2**power * hours**-a)


def on_the_chart(area_km2: float, hours: float) -> tuple[float, float]:
    """Return the nearest area and duration that WMO's curves reach."""
    return min(area_km2, wmo_charts.AREAS_KM2[-1]), min(max(hours, 1), wmo_charts.LONGEST_HOURS)


def wmo_then_feh(area_km2: float, hours: float) -> float:
    """Read WMO's curves, continued in proportion to FEH's, so that the factor has no step where they end.

    Outside 1 to 24 h, the reduction (1 - factor) changes with duration as FEH's does. Beyond 1,000 km2, the factor
    falls with area as FEH's does.
    """
    if area_km2 <= wmo_charts.POINT_AREA_KM2:
        return 1.0
    charted_km2, charted_h = on_the_chart(area_km2, hours)
    for_area = feh(area_km2, hours) / feh(charted_km2, hours)
    for_duration = (1 - feh(charted_km2, hours)) / (1 - feh(charted_km2, charted_h))
    return (1 - (1 - wmo_charts.area_factor(charted_km2, charted_h)) * for_duration) * for_area


def tp29(area_km2: float, hours: float) -> float:
    """Return the areal factor of the US Weather Bureau's Technical Paper 29.

    The formula is Leclerc and Schaake's (1972) fit to its curves, in square miles.
    """
    if not area_km2:
        return 1.0
    _require_reach("tp29", area_km2, hours)
    a, b, c = TP29
    return 1 - exp(-a * hours**b) * (1 - exp(-c * area_km2 / KM2_PER_SQUARE_MILE))


def by_method(method: str, area_km2: float, hours: float, return_period: float | None, region: str | None) -> float:
    """Return the areal factor by a named method. Only ARR's depends on the return period and the region."""
    if method == "arr":
        return arr(area_km2, hours, return_period, region)
    return {"wmo": wmo_charts.area_factor, "feh": feh, "tp29": tp29, CONTINUED: wmo_then_feh}[method](area_km2, hours)


def by_own_table(area_km2: float, own_areas_km2: Floats, own_factors: Floats) -> float:
    """Read the user's own areal factors, by straight lines between rows that start from 1 at a point."""
    areas, factors = np.array(sorted({0.0: 1.0, **dict(zip(own_areas_km2, own_factors, strict=True))}.items())).T
    if (np.diff(factors, prepend=1) > 0).any() or not factors.all():
        raise OutOfRange("Your areal factors must lie between 0 and 1, and never rise with area. For 90%, give 0.9.")
    if area_km2 > areas[-1]:
        raise OutOfRange(f"The area is {area_km2:g} km2, and your table ends at {areas[-1]:g}. Add rows.")
    return float(np.interp(area_km2, areas, factors))
