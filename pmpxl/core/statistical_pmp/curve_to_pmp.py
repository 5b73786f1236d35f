"""From a frequency curve's 1,000- and 2,000-year depths to a PMP of a stated return period.

Both ways are second-hand, from Sunwater's program Bryan.
"""

from math import exp, log
from typing import NamedTuple

from pmpxl.core.distributions import gev
from pmpxl.core.numerics import floats, root, stretch
from pmpxl.errors import OutOfRange

FIRST_YEARS, SECOND_YEARS = 1000, 2000
_WIDEST_SHAPE = 5


class Anchors(NamedTuple):
    depth_1000: float
    depth_2000: float
    pmp: float
    pmp_return_period: float


def by_gev(return_period: float, anchors: Anchors) -> float:
    """Read a depth from the one GEV that passes through the three points (Sharpe 2024)."""

    years = floats([FIRST_YEARS, SECOND_YEARS, anchors.pmp_return_period, return_period])
    first, second, last, wanted = gev.gumbel_variate(1 / years)

    def rise(variate: float, shape: float) -> float:
        """Return the rise from 1,000 years, as a multiple of the rise to 2,000."""
        return float(stretch(variate - first, shape) / stretch(second - first, shape))

    step = anchors.depth_2000 - anchors.depth_1000

    def excess(shape: float) -> float:
        return log(step * rise(last, shape) / (anchors.pmp - anchors.depth_1000))

    if not excess(-_WIDEST_SHAPE) < 0 < excess(_WIDEST_SHAPE):
        raise OutOfRange("No GEV passes through those three points. Check the depths, and the PMP's return period.")
    return anchors.depth_1000 + step * rise(wanted, root(excess, -_WIDEST_SHAPE, _WIDEST_SHAPE, 1e-12))


def by_parabola(return_period: float, anchors: Anchors) -> float:
    """Read a depth from a curve that, on log-log axes, is straight to 2,000 years and then a parabola.

    Siriwardena and Weinmann (1998), as in ARR.
    """
    span = log(anchors.pmp_return_period / SECOND_YEARS)
    curve_slope = log(anchors.depth_2000 / anchors.depth_1000) / log(SECOND_YEARS / FIRST_YEARS)
    gap_slope = log(anchors.pmp / anchors.depth_2000) / span
    if curve_slope > 2 * gap_slope:
        raise OutOfRange('The parabola would rise above the PMP and turn back down to it. Use the method "gev".')
    distance = log(return_period / SECOND_YEARS)
    return anchors.depth_2000 * exp(curve_slope * distance + (gap_slope - curve_slope) * max(0, distance) ** 2 / span)


METHODS = {"gev": by_gev, "parabola": by_parabola}


def depth(return_period: float, anchors: Anchors, method: str) -> float:
    if not anchors.depth_1000 < anchors.depth_2000 < anchors.pmp:
        raise OutOfRange(
            "The depths must rise from 1,000 years to 2,000 and on to the PMP, and they are {:.4g}, {:.4g} and {:.4g}. "
            "Check that all three have the same factors and unit.".format(*anchors)
        )
    if anchors.pmp_return_period <= SECOND_YEARS:
        raise OutOfRange(f"The PMP's return period must be above {SECOND_YEARS:,} years. Give it in years.")
    if not FIRST_YEARS * (1 - 1e-9) <= return_period <= anchors.pmp_return_period * (1 + 1e-9):
        raise OutOfRange(
            f"The curve runs from {FIRST_YEARS:,} to {anchors.pmp_return_period:,.0f} years, and does not reach "
            f"{return_period:,.6g}. Give a return period between them."
        )
    return METHODS[method](return_period, anchors)
