"""Readings of the charts in WMO-No. 1045 (2009), chapter 4, and interpolation within them.

The readings are second-hand: V. Munoz digitised figures 4.1 to 4.5 and 4.7 for the R package CSHShydRology,
and these are points on those curves. The interval factors for 1, 6 and 24 units are the manual's own.
"""

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from math import log, sqrt

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.errors import OutOfRange

Axis = Sequence[float]

SHORTEST_HOURS, LONGEST_HOURS = 5 / 60, 24.0
POINT_AREA_KM2 = 25

# fmt: off
# Duration in hours: (mean annual maximum in mm, Km).
KM: dict[int, tuple[Axis, Axis]] = {
    1: (
        (0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100),
        (19.97, 18.56, 17.26, 14.95, 13, 11.36, 9.97, 8.78, 7.74, 6.79, 5.89, 4.98),
    ),
    6: (
        (0, 10, 25, 50, 75, 100, 125, 150, 175, 200, 225, 250),
        (19.95, 18.41, 16.57, 14.38, 12.82, 11.54, 10.37, 9.23, 8.14, 7.12, 6.2, 5.33),
    ),
    24: (
        (0, 25, 50, 75, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 550, 600),
        (19.98, 18.58, 17.34, 16.23, 15.24, 14.36, 13.57, 12.18, 10.99, 9.93, 8.96, 8.05, 7.21, 6.48, 5.89, 5.53),
    ),
}

# A row for each ratio of without to with the largest value; a column for each record length.
YEARS = (10, 15, 20, 25, 30, 40, 50)
MEAN_FOR_MAXIMUM = {
    0.7: (0.757, 0.744, 0.734, 0.727, 0.722, 0.716, 0.714),
    0.8: (0.862, 0.848, 0.837, 0.829, 0.824, 0.818, 0.815),
    0.9: (0.967, 0.952, 0.941, 0.932, 0.926, 0.919, 0.916),
    1.0: (1.071, 1.056, 1.044, 1.035, 1.028, 1.02, 1.017),
}
SD_FOR_MAXIMUM = {
    0.2: (0.242, 0.236, 0.232, 0.228, 0.225, 0.218, 0.21),
    0.4: (0.479, 0.469, 0.461, 0.455, 0.449, 0.439, 0.428),
    0.6: (0.717, 0.701, 0.69, 0.681, 0.673, 0.659, 0.646),
    0.8: (0.954, 0.934, 0.919, 0.907, 0.897, 0.88, 0.864),
    1.0: (1.192, 1.166, 1.148, 1.133, 1.121, 1.101, 1.083),
}

LENGTHS = (10, 12, 15, 20, 25, 30, 33, 35, 40, 45, 50)
MEAN_FOR_LENGTH = (1.05, 1.042, 1.031, 1.02, 1.012, 1.008, 1.006, 1.005, 1.003, 1.002, 1.001)
SD_FOR_LENGTH = (1.301, 1.198, 1.126, 1.078, 1.055, 1.038, 1.03, 1.026, 1.016, 1.008, 1.002)

OBSERVATION_UNITS = (1, 2, 3, 4, 5, 6, 8, 12, 24)
INTERVAL_FACTOR = (1.13, 1.059, 1.039, 1.029, 1.023, 1.02, 1.015, 1.01, 1.01)

AREAS_KM2 = (25, 50, 100, 200, 300, 400, 500, 600, 800, 1000)
AREA_FACTOR = {
    1: (1, 0.903, 0.826, 0.752, 0.712, 0.685, 0.666, 0.652, 0.63, 0.615),
    6: (1, 0.968, 0.939, 0.905, 0.882, 0.865, 0.851, 0.839, 0.818, 0.802),
    24: (1, 0.982, 0.96, 0.934, 0.92, 0.911, 0.903, 0.894, 0.88, 0.865),
}
# fmt: on


def _read(at: float, axis: Axis, values: Axis, what: str) -> float:
    if not axis[0] <= at <= axis[-1]:
        raise OutOfRange(
            f"{what} is {at:.4g}, and the WMO chart runs from {axis[0]:g} to {axis[-1]:g}. Check the data "
            "and their units, or give your own factor."
        )
    index = min(bisect(axis, at), len(axis) - 1)  # np.interp, but quicker for one value
    slope = (values[index] - values[index - 1]) / (axis[index] - axis[index - 1])
    return float(values[index] if at == axis[index] else values[index - 1] + slope * (at - axis[index - 1]))


def _between_durations(hours: float, on_curve: Callable[[int], float]) -> float:
    """Return a charted curve's value, or the two neighbours' values weighted by the logarithm of duration."""
    if hours in KM:
        return on_curve(int(hours))
    shorter, longer = (1, 6) if hours < 6 else (6, 24)
    weight = log(hours / shorter) / log(longer / shorter)
    return (1 - weight) * on_curve(shorter) + weight * on_curve(longer)


def require_charted_duration(hours: float) -> None:
    if not SHORTEST_HOURS - 5e-4 <= hours <= LONGEST_HOURS:  # 0.083 is how 5 minutes gets typed
        raise OutOfRange(
            f"The duration is {hours:g} h, and Hershfield's charts cover 5 minutes (0.083 h) to 24 h. "
            "Give the duration in hours, within that range."
        )


def km(mean_mm: float, hours: float) -> float:
    """Read Km for a mean annual maximum and a duration.

    A duration with no curve of its own borrows one, with the mean scaled by the square root of duration (Koutsoyiannis
    1999, eq. 17): the 1-hour curve below 1 h, and otherwise the curve on either side. So Km is continuous in duration.
    """
    require_charted_duration(hours)

    def on_curve(charted: int) -> float:
        what = "The mean in mm" if charted == hours else f"The mean in mm, scaled to {charted} h,"
        return _read(mean_mm * sqrt(charted / hours), *KM[charted], what)

    return on_curve(1) if hours < 1 else _between_durations(hours, on_curve)


@cache
def _curve(of_sd: bool, years: int) -> tuple[list[float], list[float]]:
    """Return the factor for the maximum against the ratio, at one record length."""
    chart = SD_FOR_MAXIMUM if of_sd else MEAN_FOR_MAXIMUM
    return list(chart), [_read(min(years, 50), YEARS, row, "The record's length") for row in chart.values()]


def mean_for_maximum(ratio: float, years: int) -> float:
    return _read(ratio, *_curve(False, years), "The ratio of the means without and with the largest value")


def sd_for_maximum(ratio: float, years: int) -> float:
    return _read(ratio, *_curve(True, years), "The ratio of the standard deviations without and with the largest value")


def simulated_mean_factors(ratios: Floats, years: int) -> Floats:
    """Return the whole factor on the mean. A simulated record that is off a chart takes its end value."""
    return floats(np.interp(ratios, *_curve(False, years)) * mean_for_length(years))


def simulated_sd_factors(ratios: Floats, years: int) -> Floats:
    return floats(np.interp(ratios, *_curve(True, years)) * sd_for_length(years))


def simulated_adjustments(mean_ratios: Floats, sd_ratios: Floats, years: int) -> tuple[Floats, Floats]:
    return simulated_mean_factors(mean_ratios, years), simulated_sd_factors(sd_ratios, years)


def mean_for_length(years: int) -> float:
    return _read(min(years, 50), LENGTHS, MEAN_FOR_LENGTH, "The record's length")


def sd_for_length(years: int) -> float:
    return _read(min(years, 50), LENGTHS, SD_FOR_LENGTH, "The record's length")


@lru_cache(maxsize=64)
def interval_factor(observation_units: float) -> float:
    """Return the factor from maxima over fixed clock intervals to true maxima. Past 24 units, it is that for 24.

    Between two whole numbers it is straight in 1 / units, as the chart nearly is.
    """
    fewer = min(int(observation_units), 24)
    ends = [_read(min(each, 24), OBSERVATION_UNITS, INTERVAL_FACTOR, "The units") for each in (fewer, fewer + 1)]
    return float(np.interp(-1 / observation_units, [-1 / fewer, -1 / (fewer + 1)], ends))


def area_factor(area_km2: float, hours: float) -> float:
    """Return the factor from a point to the mean over an area. The curves come from the western United States."""
    if area_km2 <= POINT_AREA_KM2:
        return 1.0
    if not 1 <= hours <= LONGEST_HOURS:
        raise OutOfRange(
            f"The WMO area curves cover 1 to 24 h, not {hours:g} h. Leave the area empty for a point value, "
            "or give your own factor."
        )
    if area_km2 > AREAS_KM2[-1]:
        raise OutOfRange(
            f"The area is {area_km2:,g} km2, and the WMO chart runs to {AREAS_KM2[-1]:,} km2. Give your own factor: "
            "AREAL_REDUCTION has methods that reach further."
        )
    return _between_durations(
        hours, lambda charted: _read(area_km2, AREAS_KM2, AREA_FACTOR[charted], "The area in km2")
    )
