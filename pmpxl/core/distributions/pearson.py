"""Pearson type III (Hosking and Wallis 1997, A.9), and its logarithmic form.

Location, scale and shape are the mean, standard deviation and skewness; for log-Pearson, those of log10(depth).
"""

from functools import lru_cache

import numpy as np
from scipy import special

from pmpxl.core import sample
from pmpxl.core.numerics import Floats, Parameters, Real, floats, invert

# Below this skewness the gamma functions lose digits, and Cornish and Fisher's series is exact to 1e-8.
_NEARLY_NORMAL = 1e-3
_VARIATES = np.linspace(-5.5, 5.5, 2001)  # the normal variates at which quantiles are tabled


def _gamma_form(skewness: Real) -> tuple[Floats, Floats]:
    """Return a skewness that is safe for the gamma functions, and their order."""
    safe = np.where(np.abs(skewness) < _NEARLY_NORMAL, 1.0, skewness)
    return safe, 4 / safe**2


def _by_sign(if_positive: np.ufunc, if_negative: np.ufunc, skew: Floats, order: Floats, at: Floats) -> Floats:
    """Apply one function where the skewness is positive, and the other elsewhere.

    Each is costly, so it is computed only where it is wanted.
    """
    skew, order, at = np.broadcast_arrays(skew, order, at)
    result = np.empty(at.shape)
    for function, wanted in ((if_positive, skew > 0), (if_negative, ~(skew > 0))):
        result[wanted] = function(order[wanted], at[wanted])
    return result


def quantile(exceedance: Real, fit: Parameters) -> Floats:
    skew, (safe, order) = fit.shape, _gamma_form(fit.shape)
    z = -special.ndtri(exceedance)
    gamma = _by_sign(special.gammainccinv, special.gammaincinv, safe, order, floats(exceedance))
    series = z + (z**2 - 1) * skew / 6 + (z**3 - 7 * z) * skew**2 / 144
    factor = np.where(np.abs(skew) < _NEARLY_NORMAL, series, (gamma - order) * safe / 2)
    return floats(fit.location + fit.scale * factor)


@lru_cache(maxsize=2)  # a simulation draws its records from one fit, a few at a time
def _factors(skewness: float) -> Floats:
    return quantile(special.ndtr(_VARIATES), Parameters(0.0, 1.0, skewness))


def draw(exceedances: Floats, fit: Parameters) -> Floats:
    """Return many quantiles of one fit, read from a table because the exact ones are slow."""
    factors = np.interp(special.ndtri(exceedances), _VARIATES, _factors(float(fit.shape)))
    return floats(fit.location + fit.scale * factors)


def _normal_variate(factor: Floats, skew: Real) -> Floats:
    return floats(factor - (factor**2 - 1) * skew / 6 + (7 * factor**2 - 1) * factor * skew**2 / 144)


def exceedance(depth: Real, fit: Parameters) -> Floats:
    factor, (safe, order) = floats((depth - fit.location) / fit.scale), _gamma_form(fit.shape)
    chance = _by_sign(special.gammaincc, special.gammainc, safe, order, np.maximum(0, order + 2 * factor / safe))
    return np.where(np.abs(fit.shape) < _NEARLY_NORMAL, special.ndtr(-_normal_variate(factor, fit.shape)), chance)


def log_density(depth: Real, fit: Parameters) -> Floats:
    factor, (safe, order) = floats((depth - fit.location) / fit.scale), _gamma_form(fit.shape)
    gamma = order + 2 * factor / safe
    skewed = np.where(gamma > 0, (order - 1) * np.log(gamma) - gamma - special.gammaln(order), -np.inf)
    normal = -(factor**2 + np.log(2 * np.pi)) / 2 + fit.shape * (factor**3 - 3 * factor) / 6
    return floats(np.where(np.abs(fit.shape) < _NEARLY_NORMAL, normal, skewed + np.log(order) / 2) - np.log(fit.scale))


def l_skewness(skewness: Floats) -> Floats:
    safe, order = _gamma_form(skewness)
    exact = np.sign(safe) * (6 * special.betainc(order, 2 * order, 1 / 3) - 3)
    return floats(np.where(np.abs(skewness) < _NEARLY_NORMAL, skewness / np.sqrt(12 * np.pi), exact))


def from_lmoments(moments: sample.LMoments) -> Parameters:
    """Return the distribution that has these L-moments. The L-skewness must be within 0.9 of zero."""
    skewness = invert(l_skewness, moments.t3, -10.0, 10.0)
    order = 4 / np.maximum(skewness**2, 1e-12)
    return Parameters(moments.l1, moments.l2 * np.sqrt(np.pi * order) / special.poch(order, 0.5), skewness)


def log_quantile(exceedance: Real, fit: Parameters) -> Floats:
    return floats(10 ** quantile(exceedance, fit))


def log_draw(exceedances: Floats, fit: Parameters) -> Floats:
    return floats(10 ** draw(exceedances, fit))


def log_exceedance(depth: Real, fit: Parameters) -> Floats:
    return exceedance(np.log10(np.maximum(depth, 1e-300)), fit)


def log_log_density(depth: Real, fit: Parameters) -> Floats:
    return floats(log_density(np.log10(depth), fit) - np.log(depth * np.log(10)))


def fit_logarithms(record: Floats) -> Parameters:
    return from_lmoments(sample.lmoments(np.log10(record)))
