"""How far a statistical PMP may lie from the one that the true mean and SD would give. Km is taken as right.

Records of the same length are simulated from a GEV of shape 0.15 with the record's mean and SD. The estimate is
divided by the percentiles of their estimates over the true PMP. A formula of the first order would overstate the
error, because a heavy tail's kurtosis is seldom in a sample.
"""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.numerics import Floats, Real, floats, uniforms
from pmpxl.core.sample import Summary
from pmpxl.core.statistical_pmp import wmo, wmo_charts
from pmpxl.errors import OutOfRange

RUNS = 2000
FEWEST_YEARS, MOST_YEARS = 5, 5000


class _Simulated(NamedTuple):
    """The statistics of records simulated from a distribution of mean 0 and SD 1."""

    mean: Floats
    sd: Floats
    others_mean: Floats
    on_sd: Floats  # WMO's factors on the SD, which do not depend on the mean


@lru_cache(maxsize=256)
def _simulated(years: int) -> _Simulated:
    if not FEWEST_YEARS <= years <= MOST_YEARS:
        raise OutOfRange(f"The record has {years:,} values, and limits need {FEWEST_YEARS} to {MOST_YEARS:,}.")
    records = np.sort(gev.frequency_factor(uniforms(RUNS, years), gev.USUAL_SHAPE), axis=-1)
    records = records[records.mean(-1).argsort()]  # a chart is read faster at values that are in order
    others, sd = records[:, :-1], records.std(-1, ddof=1)
    on_sd = wmo_charts.simulated_sd_factors(others.std(-1, ddof=1) / sd, max(years, wmo.FEWEST_YEARS))
    return _Simulated(records.mean(-1), sd, others.mean(-1), on_sd)


@lru_cache(maxsize=16)
def _km_curve(hours: float) -> Floats:
    """Return means in mm, and their Km, as far as the charts go."""
    points = []
    with suppress(OutOfRange):
        for mean in np.linspace(0, 600 * (hours / 24) ** 0.5, 241).tolist():
            points.append((mean, wmo_charts.km(mean, hours)))
    return floats(points).T.copy()


def _limits(estimate: float, ratios: Floats, confidence: float) -> tuple[float, float]:
    beyond = int((1 - confidence) / 2 * (RUNS + 1) + 1e-9) - 1
    if beyond < 0:
        raise OutOfRange(f"{RUNS:,} simulated records cannot give limits of {confidence:.2%}. Lower the confidence.")
    ordered = np.sort(ratios)
    if not ordered[beyond] > 0.01:
        raise OutOfRange("The record varies too much for its length to bound a PMP. Check it, or add years.")
    return float(estimate / ordered[-1 - beyond]), float(estimate / ordered[beyond])


def plain_limits(record: Summary, km: float, confidence: float) -> tuple[float, float]:
    """Return the sampling limits of the plain PMP, mean + Km x SD."""
    simulated, pmp = _simulated(record.years), record.mean + km * record.sd
    return _limits(pmp, (record.mean + record.sd * (simulated.mean + km * simulated.sd)) / pmp, confidence)


def wmo_limits(record: Summary, hours: float, mm_per_unit: float, confidence: float) -> tuple[float, float]:
    """Return the sampling limits of the WMO procedure's point PMP.

    A simulated record that is off a chart takes the chart's end value.
    """
    estimate = wmo.steps(record, hours, 1, 0, mm_per_unit, wmo.BY_THE_CHARTS)["point"].value

    def point_pmp(mean: Real, sd: Real) -> Floats:
        return floats(mean + np.interp(mean * mm_per_unit, *_km_curve(hours)) * sd)

    simulated = _simulated(record.years)
    means, others_means = (record.mean + record.sd * each for each in (simulated.mean, simulated.others_mean))
    on_mean = wmo_charts.simulated_mean_factors(others_means / means, record.years)
    pmps = point_pmp(means * on_mean, record.sd * simulated.sd * simulated.on_sd)
    return _limits(estimate, pmps / point_pmp(record.mean, record.sd), confidence)
