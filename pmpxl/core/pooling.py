"""Km pooled across record lengths, and simulated: Koutsoyiannis (1999), sections 2 and 3."""

from math import inf

import numpy as np

from pmpxl.core import gev, network, wmo_charts
from pmpxl.core.hershfield import WORLD_KM
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import SEED, Floats, Parameters, floats, variate
from pmpxl.errors import OutOfRange

# Table 1: Hershfield's 2,645 records, by the middle of their class of length.
_CLASSES = {
    12: 208,
    17: 851,
    22: 92,
    27: 108,
    32: 97,
    37: 85,
    42: 108,
    47: 149,
    52: 260,
    57: 352,
    62: 279,
    67: 45,
    85: 11,
}
HERSHFIELD_LENGTHS = floats(np.repeat(list(_CLASSES), list(_CLASSES.values())))
# Method B adjusts the mean by a ratio, so it needs depths. The paper does not say what it took: this is the
# mean coefficient of variation in Koutsoyiannis (2004), table 3.
_VARIATION = 0.38


def pooled_cdf(lengths: Floats, kms: Floats, at: Floats) -> Floats:
    """The chance that one year's standardised maximum is at most `at`: eq. 2 and 6 to 8, in classes of 5 years."""
    classes, below = lengths // 5, np.zeros(at.shape)
    for each in np.unique(classes):
        own = classes == each
        of_records = np.searchsorted(np.sort(kms[own]), at, side="right") / (own.sum() + 1)
        below += of_records ** (1 / lengths[own].mean()) * (lengths[own].sum() + 1)
    return floats(below / (lengths.sum() + 1))


@memoised
def _pooled_fit(both: Floats) -> Parameters:
    from scipy import optimize

    lengths, kms = both.reshape(2, -1)
    bounds = np.arange(1.5, min(kms.max(), 100) + 0.5, 0.5)
    chances = pooled_cdf(lengths, kms, bounds)
    # The paper's own range starts at 0.776. In a small network most high steps hold no record, and say nothing.
    used = (chances > 0.75) & (chances < 1) & (np.diff(chances, prepend=0) > 0)
    bounds, variates = bounds[used], gev.gumbel_variate(1 - chances[used])
    if np.unique(variates).size < 4:
        raise OutOfRange("The stations' Km values span too few steps of 0.5 to fit a curve. Add stations.")
    slope, intercept = np.polyfit(variates, bounds, 1)

    def misfit(parameters: Floats) -> Floats:
        return floats(np.clip(variate(bounds, Parameters(*parameters)), -50, 50) - variates)

    found = optimize.least_squares(
        misfit, [intercept, slope, 0], bounds=([-inf, 1e-3, -1], [inf, inf, 1]), xtol=1e-12, ftol=1e-12
    )
    if abs(found.x[2]) > 0.99 or found.x[1] < 2e-3:
        raise OutOfRange("No GEV with a shape between -1 and 1 fits the pooled Km values. Add stations.")
    return Parameters(*map(float, found.x))


def pooled_fit(lengths: Floats, kms: Floats) -> Parameters:
    """The GEV of least squares in the Gumbel variate, at each step of 0.5 in Km that holds a record."""
    return _pooled_fit(np.concatenate([lengths, kms]))


def _shapes(size: tuple[int, int], mean: float, sd: float, skewness: float) -> Floats:
    if not sd:
        return np.full(size, mean)
    order = 4 / skewness**2
    shapes = mean + sd * (np.random.RandomState(SEED + 1).standard_gamma(order, size) - order) / np.sqrt(order)
    if (shapes >= 0.5).mean() > 1e-3:
        raise OutOfRange("Many of the shapes drawn reach 0.5, where there is no SD. Lower shape or shape_sd.")
    return floats(np.minimum(shapes, 0.49))


@memoised
def simulate(lengths: Floats, shape: float, shape_sd: float, shape_skewness: float, runs: int) -> Floats:
    """Table 2. For methods A, B and C: the mean largest Km of a network, its SD, and the years for each Km above 15.

    A uses the true mean and SD, B the sample's with Hershfield's adjustments, and C the sample's as they are.
    """
    shapes = _shapes((runs, lengths.size), shape, shape_sd, shape_skewness)
    largest, exceedances = np.full((3, runs), -inf), np.zeros(3)
    for stations, chances in network.batches(lengths.astype(np.int64), runs):
        depths = gev.quantile(chances, gev.from_moments(1.0, _VARIATION, shapes[:, stations, None]))
        years, top = depths.shape[-1], depths.max(axis=-1)
        mean, sd = depths.mean(axis=-1), depths.std(axis=-1, ddof=1)
        others_sd = np.sqrt(((years - 1) * sd**2 - (top - mean) ** 2 * years / (years - 1)) / (years - 2))
        on_mean, on_sd = wmo_charts.simulated_adjustments((years - top / mean) / (years - 1), others_sd / sd, years)
        kms = np.array([(top - 1) / _VARIATION, (top - mean * on_mean) / (sd * on_sd), (top - mean) / sd])
        largest, exceedances = np.maximum(largest, kms.max(axis=-1)), exceedances + (kms > WORLD_KM).sum(axis=(1, 2))
    return np.column_stack([largest.mean(axis=1), largest.std(axis=1, ddof=1), runs * lengths.sum() / exceedances])
