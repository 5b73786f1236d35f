"""The standard 24-hour storm patterns of the US Natural Resources Conservation Service."""

from functools import cache

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.storms.nrcs_ordinates import MILLIONTHS
from pmpxl.errors import OutOfRange

HOURS = 24
TITLES = {title.casefold(): title for title in MILLIONTHS}


@cache
def so_far(pattern: str) -> Floats:
    """Return the share of the depth that has fallen at each tenth of an hour, from 0 to 1."""
    return floats(np.append(0, np.array(MILLIONTHS[TITLES[pattern]].split(), dtype=np.int64).cumsum()) / 1e6)


def shares(pattern: str, duration_h: float, count: int) -> Floats:
    """Return the share of a pattern's depth in each of `count` equal steps.

    They are read by straight lines along the cumulative curve.
    """
    if abs(duration_h / HOURS - 1) > 1e-9:
        raise OutOfRange(
            f"{TITLES[pattern]} is a {HOURS}-hour pattern, and the storm lasts {duration_h:g} h. Make the storm "
            f"{HOURS} h long, or nest its depths in place of the pattern."
        )
    curve = so_far(pattern)
    return floats(np.diff(np.interp(np.linspace(0, 1, count + 1), np.linspace(0, 1, curve.size), curve)))
