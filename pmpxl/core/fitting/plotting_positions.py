"""Plotting positions."""

from pmpxl.core.numerics import Floats, Real, floats

OFFSETS = {"weibull": 0.0, "gringorten": 0.44, "cunnane": 0.4}


def non_exceedance(rank: Real, count: int, formula: str) -> Floats:
    """Return the plotting position (rank - a) / (n + 1 - 2a), with ranks counted from the smallest value."""
    offset = OFFSETS[formula]
    return floats((rank - offset) / (count + 1 - 2 * offset))
