"""The two-parameter Frechet distribution: a GEV whose lower bound is 0, so that scale = location x shape."""

import numpy as np
from scipy import special

from pmpxl.core import sample
from pmpxl.core.distributions import gev
from pmpxl.core.fitting import likelihood
from pmpxl.core.numerics import Floats, Parameters, Real, floats, invert


def _with_mean(mean: Real, shape: Real) -> Parameters:
    location = mean / special.gamma(1 - shape)
    return Parameters(location, location * shape, shape)


def fit_lmoments(record: Floats) -> Parameters:
    """Fit the Frechet distribution by L-moments, for which l2 / l1 is 2^shape - 1."""
    moments = sample.lmoments(record)
    shape = np.log2(1 + moments.l2 / moments.l1)
    return _with_mean(moments.l1, np.where(shape < 0.999, shape, np.nan))


def _flattened_variation(shape: Floats) -> Floats:
    return floats(np.arctan(shape * gev.standard_sd(shape) / special.gamma(1 - shape)))


def fit_moments(record: Floats) -> Parameters:
    mean = record.mean(axis=-1)
    return _with_mean(mean, invert(_flattened_variation, np.arctan(record.std(axis=-1, ddof=1) / mean), 0.0, 0.499))


def to_logarithms(fit: Parameters) -> Parameters:
    """Return the Gumbel distribution that the logarithm of a Frechet variable has."""
    return Parameters(np.log(fit.location), fit.shape, 0.0)


def from_logarithms(fit: Parameters) -> Parameters:
    location = np.exp(fit.location)
    return Parameters(location, location * fit.scale, fit.scale)


def fit_likelihood(record: Floats) -> Parameters:
    location, scale, _ = likelihood.fit_gev(np.log(record), 0.0)
    return from_logarithms(Parameters(location, np.where(scale < 1, scale, np.nan), 0.0))
