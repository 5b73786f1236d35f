"""Km pooled across record lengths, and simulated: Koutsoyiannis (1999), sections 2 and 3."""

from math import inf
from typing import NamedTuple

import numpy as np
from scipy import special

from pmpxl.core import network
from pmpxl.core.distributions import gev
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import SEED, Floats, Parameters, floats, stretch, unstretch, variate
from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.core.statistical_pmp.hershfield import WORLD_KM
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
# The paper's range starts here. A lower Km counts only as lying below it, so that a flat record cannot bend the tail.
_LOWEST_KM = 1.5
_NO_FIT = "No GEV with a shape between -1 and 1 fits the pooled Km values. Add stations."


def pooled_cdf(lengths: Floats, kms: Floats, at: Floats) -> Floats:
    """Return the chance that one year's standardised maximum is at most `at`.

    Eq. 2 and 6 to 8, in classes of 5 years.
    """
    classes, below = lengths // 5, np.zeros(at.shape)
    for each in np.unique(classes):
        own = classes == each
        of_records = np.searchsorted(np.sort(kms[own]), at, side="right") / (own.sum() + 1)
        below += of_records ** (1 / lengths[own].mean()) * (lengths[own].sum() + 1)
    return floats(below / (lengths.sum() + 1))


def _gumbel_fit(lengths: Floats, heights: Floats, counts: Floats, slope: Floats) -> tuple[Floats, Floats, Floats]:
    """Fit the likeliest line, Gumbel variate of one year = intercept + slope x height, through the records' largest.

    Returns the intercept, the slope, and the log-likelihood for each of the `counts` records above the lowest Km. The
    intercept has a closed form, and Newton's method improves the `slope` given.
    """
    mean = heights.sum(axis=-1) / counts
    for _ in range(50):
        weights = lengths * np.exp(-slope[..., None] * heights)
        total, weighted = weights.sum(axis=-1), weights * heights
        centre = weighted.sum(axis=-1) / total
        score = 1 / slope - mean + centre
        step = score / (1 / slope**2 + (weighted * heights).sum(axis=-1) / total - centre**2)
        likelihood = np.log(slope / total) - slope * mean + score * step / 2
        intercept = np.log(total / counts) - step * centre
        slope = np.maximum(slope + step, slope / 2)
        if not (np.abs(step) > 1e-4 * slope).any():
            break
    return intercept, slope, likelihood


def likelihood_fits(lengths: Floats, kms: Floats) -> Parameters:
    """Fit the likeliest GEV of one year, F, where a record of n years has its Km from F^n (eq. 6).

    `kms` has a row for each network. A GEV is a straight line on Gumbel paper once its axis of Km is bent, so the
    search is over the bend alone: the shape times the span of the Gumbel variates.
    """
    counts = floats((kms > _LOWEST_KM).sum(axis=-1))
    kms = np.maximum(kms, _LOWEST_KM)
    lowest, span = kms.min(axis=-1), np.ptp(kms, axis=-1)
    found = np.full((3, len(kms)), np.nan)
    bend, slope = np.full(len(kms), 0.5), np.full(len(kms), np.log(lengths.size) + 2)
    searching, nudge = np.flatnonzero(span > 0), 1e-3
    for _ in range(40):
        bends = bend[searching] + np.array([[-nudge], [0], [nudge]])
        shares = (kms[searching] - lowest[searching, None]) / span[searching, None]
        heights = unstretch(shares, np.expm1(bends)[..., None]) * special.exprel(bends)[..., None]
        intercepts, slopes, straight = _gumbel_fit(lengths, heights, counts[searching], slope[searching])
        # Bending the axis changes the density of each Km.
        below, at, above = straight + np.log(special.exprel(bends)) - bends * heights.sum(axis=-1) / counts[searching]
        step = np.clip(nudge / 2 * (above - below) / np.maximum(2 * at - above - below, 1e-14), -1, 1)
        shape = bends[1] / slopes[1]
        unit = span[searching] / (slopes[1] * special.exprel(bends[1]))
        location = lowest[searching] + unit * stretch(-intercepts[1], shape)
        settled = (np.abs(step) < 1e-6) & (np.abs(shape) < 1)
        found[:, searching[settled]] = np.array([location, unit * np.exp(-intercepts[1] * shape), shape])[:, settled]
        bend[searching], slope[searching] = bends[1] + step, slopes[1]
        searching = searching[~settled & (np.abs(shape) < 2)]
        if not searching.size:
            break
    return Parameters(*found)


@memoised
def _by_likelihood(both: Floats) -> Parameters:
    lengths, kms = both.reshape(2, -1)
    if np.unique(kms[kms > _LOWEST_KM]).size < 4:
        raise OutOfRange(f"A curve needs 4 different Km values above {_LOWEST_KM}. Add stations.")
    found = np.array(likelihood_fits(lengths, kms[None]))[:, 0]
    if np.isnan(found).any():
        raise OutOfRange(_NO_FIT)
    return Parameters(*map(float, found))


@memoised
def _by_least_squares(both: Floats) -> Parameters:
    """Fit the GEV as the paper does, in the Gumbel variate, at each step of 0.5 in Km that holds a record.

    It is biased. Eq. 2 and 6 to 8 count about one exceedance too many in a large network and too few in a small one of
    mixed lengths. That matters only at the highest steps, but each of those weighs as much as a step of hundreds of
    records.
    """
    from scipy import optimize

    lengths, kms = both.reshape(2, -1)
    bounds = np.arange(_LOWEST_KM, min(kms.max(), 100) + 0.5, 0.5)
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
        raise OutOfRange(_NO_FIT)
    return Parameters(*map(float, found.x))


METHODS = {"likelihood": _by_likelihood, "paper": _by_least_squares}


def pooled_fit(lengths: Floats, kms: Floats, method: str = "likelihood") -> Parameters:
    """Fit the GEV of one year's standardised maximum."""
    return METHODS[method](np.concatenate([lengths, kms]))


def pooling_kms(depths: Floats) -> Floats:
    """Return `hershfield.pooling_km` of many records of one length, along the last axis."""
    years, top = depths.shape[-1], depths.max(axis=-1)
    mean, sd = depths.mean(axis=-1), depths.std(axis=-1, ddof=1)
    others_mean = (years * mean - top) / (years - 1)
    others_sd = np.sqrt(((years - 1) * sd**2 - (top - mean) ** 2 * years / (years - 1)) / (years - 2))
    mean_ratio, sd_ratio = others_mean / mean, others_sd / sd
    on_mean, on_sd = wmo_charts.simulated_adjustments(mean_ratio, sd_ratio, years)
    adjusted = (top - mean * on_mean) / (sd * on_sd)
    charted = (mean_ratio >= 0.7) & (sd_ratio >= 0.2) & (sd_ratio <= 1) & (adjusted > 0)  # the ends of the charts
    return floats(np.where(charted, adjusted, (top - others_mean) / others_sd))


class PooledError(NamedTuple):
    """The error of the fitted shape; and the yearly chance of Km = 15, as 90% of the fits give it and in truth."""

    bias: float
    sd: float
    highest_chance: float
    lowest_chance: float
    true_chance: float


@memoised
def pooled_error(lengths: Floats, shape: float) -> PooledError:
    """Measure the error of the pooling Km's likelihood fit, in simulated networks of these lengths and this shape."""
    runs = int(np.clip(2_000_000 // lengths.sum(), 80, 500))
    truth, kms = gev.from_moments(1.0, _VARIATION, shape), np.empty((runs, lengths.size))
    for stations, chances in network.batches(lengths.astype(np.int64), runs):
        kms[:, stations] = pooling_kms(gev.quantile(chances, truth))
    fits = np.array(likelihood_fits(lengths, kms))
    fits = fits[:, ~np.isnan(fits[2])]
    if fits.shape[1] < 0.9 * runs:
        raise OutOfRange("Over a tenth of the networks simulated have no fit, so the error is unknown. Add stations.")
    lowest, highest = np.quantile(gev.exceedance(WORLD_KM, Parameters(*fits)), [0.05, 0.95])
    true = gev.exceedance(1 + WORLD_KM * _VARIATION, truth)
    return PooledError(*map(float, (fits[2].mean() - shape, fits[2].std(ddof=1), highest, lowest, true)))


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
    """Simulate table 2 of the paper.

    Returns, for methods A, B and C, the mean largest Km of a network, its SD, and the years for each Km above 15.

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
