"""Australian Rainfall and Runoff's rise of rainfall with warming, which is faster for short durations.

The rates are second-hand: table 4 of the reference of Sunwater's program Bryan, after Wasko and others (2024).
"""

import numpy as np

from pmpxl.core.numerics import Floats, Real, floats

# Hours: percent for each degree, compounded. The first rate holds below 1 h, and the last beyond 24 h.
ARR_RATES = {1: 15.0, 1.5: 13.7, 2: 12.8, 3: 11.8, 4.5: 10.8, 6: 10.2, 9: 9.5, 12: 9.0, 18: 8.4, 24: 8.0}


def arr_rate(hours: Real) -> Floats:
    """Return ARR's rise for each degree of warming, in percent.

    Between the listed durations, it is straight in the logarithm of duration.
    """
    return floats(np.interp(np.log(hours), np.log(list(ARR_RATES)), list(ARR_RATES.values())))


def arr_factor(hours: Real, warming_c: float) -> Floats:
    return floats((1 + arr_rate(hours) / 100) ** warming_c)
