"""The generalised extreme value distribution. A positive shape is a heavy upper tail; 0 is Gumbel.

Probabilities are those of exceedance, which keep their precision at return periods of 1e9 years and more.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from pmpxl.core import sample
from pmpxl.core.numerics import Floats, Parameters, Real, floats, invert, stretch, variate

LN2, LN3 = float(np.log(2)), float(np.log(3))
EULER = float(np.euler_gamma)  # Euler's constant, which is the mean of the standard Gumbel distribution
USUAL_SHAPE = 0.15  # which Koutsoyiannis (2004) advises for daily rainfall

# Koutsoyiannis (2004), eq. 11: shape = 1/3 - 1 / (a + b s + sqrt((b s)^2 + c)), for a skewness s.
MOMENT_SHAPE_FORMULA = (0.31, 0.91, 1.8)
# The heaviest tails that a fit considers: the mean ends at a shape of 1, and the skewness at 1/3.
HEAVIEST_BY_LMOMENTS, HEAVIEST_BY_MOMENTS = 0.999, 0.333


def gumbel_variate(exceedance: Real) -> Floats:
    return floats(-np.log(-np.log1p(-floats(exceedance))))


def quantile(exceedance: Real, fit: Parameters) -> Floats:
    return floats(fit.location + fit.scale * stretch(gumbel_variate(exceedance), fit.shape))


def cdf(depth: Real, fit: Parameters) -> Floats:
    """Return the chance that a year's maximum is at most `depth`.

    Koutsoyiannis (1999), eq. 4, with location = lambda x psi.
    """
    return floats(np.exp(-np.exp(-variate(depth, fit))))


def exceedance(depth: Real, fit: Parameters) -> Floats:
    return floats(-np.expm1(-np.exp(-variate(depth, fit))))


def log_density(depth: Real, fit: Parameters) -> Floats:
    y = variate(depth, fit)
    return np.where(np.isinf(y), -np.inf, -np.log(fit.scale) - (1 + fit.shape) * y - np.exp(-y))


# The moments are differences of ln Gamma(1 - m x shape) that cancel as the shape nears 0. There the series
# ln Gamma(1 - k) = gamma k + sum of zeta(j) k^j / j lets the cancelling terms be dropped exactly.
_ORDERS = np.arange(1, 22)
_SERIES = np.concatenate([[EULER], special.zeta(_ORDERS[1:]) / _ORDERS[1:]])


def _log_gamma_sum(shape: Real, weights: tuple[int, ...]) -> Floats:
    """Return the sum of weight_m x ln Gamma(1 - m x shape), divided by shape to the power len(weights)."""
    order = len(weights)
    terms = list(enumerate(weights, start=1))
    coefficients = _SERIES * sum(weight * float(m) ** _ORDERS for m, weight in terms)
    with np.errstate(divide="ignore", invalid="ignore"):
        direct = sum(weight * special.gammaln(1 - m * shape) for m, weight in terms) / floats(shape) ** order
    return np.where(np.abs(shape) < 0.04, polyval(shape, coefficients[order - 1 :]), direct)


def standard_mean(shape: Real) -> Floats:
    """Return the mean at location 0 and scale 1: c3 of Koutsoyiannis (2004), eq. 10. Needs shape < 1."""
    if np.all(np.abs(shape) > 1e-3):  # the plain form is quicker, and loses only three digits
        return floats((special.gamma(1 - shape) - 1) / shape)
    return stretch(_log_gamma_sum(shape, (1,)), shape)


def _relative_variance(shape: Real) -> Floats:
    return stretch(_log_gamma_sum(shape, (-2, 1)), shape**2)


def standard_sd(shape: Real) -> Floats:
    """Return the standard deviation at scale 1: 1 / c1 of Koutsoyiannis (2004), eq. 8. Needs shape < 1/2."""
    return floats(special.gamma(1 - shape) * np.sqrt(_relative_variance(shape)))


def standard_l2(shape: Real) -> Floats:
    """Return the second L-moment at scale 1: 1 / c2 of Koutsoyiannis (2004), eq. 9. Needs shape < 1."""
    return floats(special.gamma(1 - shape) * stretch(LN2, shape))


def skewness(shape: Real) -> Floats:
    """Return the skewness of a GEV, which exists for a shape below 1/3."""
    variance = _relative_variance(shape)
    excess = stretch(_log_gamma_sum(shape, (3, -3, 1)), shape**3)
    third = (1 + variance * shape**2) ** 3 * excess + 3 * shape * variance**2 + (shape * variance) ** 3
    return floats(third / variance**1.5)


def l_skewness(shape: Real) -> Floats:
    return floats(2 * stretch(LN3, shape) / stretch(LN2, shape) - 3)


def approximate_moment_shape(skewness: Real) -> Floats:
    """Estimate the shape from a skewness above -2, within 0.01: Koutsoyiannis (2004), eq. 11."""
    a, b, c = MOMENT_SHAPE_FORMULA
    return floats(1 / 3 - 1 / (a + b * skewness + np.sqrt((b * skewness) ** 2 + c)))


def approximate_lmoment_shape(l_skewness: Real) -> Floats:
    """Estimate the shape from an L-skewness of -1/3 to 1, within 0.008: Koutsoyiannis (2004), eq. 12."""
    c = LN2 / LN3 - 2 / (3 + l_skewness)
    return floats(8 * c - 3 * c**2)


def _flattened_skewness(shape: Floats) -> Floats:
    return np.arctan(skewness(shape))


def from_moments(mean: Real, sd: Real, shape: Real) -> Parameters:
    """Return the GEV that has this mean, SD and shape: Koutsoyiannis (2004), eq. 8 and 10."""
    scale = sd / standard_sd(shape)
    return Parameters(mean - scale * standard_mean(shape), scale, shape)


def from_lmoments(moments: sample.LMoments, shape: Real | None = None) -> Parameters:
    """Return the GEV that has these L-moments: Koutsoyiannis (2004), eq. 9 and 10.

    A free shape is solved for exactly.
    """
    chosen = invert(l_skewness, moments.t3, -1.0, HEAVIEST_BY_LMOMENTS) if shape is None else shape
    scale = moments.l2 / standard_l2(chosen)
    return Parameters(moments.l1 - scale * standard_mean(chosen), scale, chosen)


def fit_lmoments(record: Floats, shape: float | None = None) -> Parameters:
    return from_lmoments(sample.lmoments(record), shape)


def fit_moments(record: Floats, shape: float | None = None) -> Parameters:
    chosen: Real
    if shape is None:
        chosen = invert(_flattened_skewness, np.arctan(sample.skewness(record)), -1.0, HEAVIEST_BY_MOMENTS)
    else:
        chosen = shape if shape < 0.5 else np.nan
    return from_moments(record.mean(axis=-1), record.std(axis=-1, ddof=1), chosen)


def frequency_factor(exceedance: Real, shape: Real) -> Floats:
    """Return how many standard deviations a quantile lies above the mean.

    Koutsoyiannis (1999), eq. 9 and 10, solved for k.
    """
    return quantile(exceedance, from_moments(0.0, 1.0, shape))
