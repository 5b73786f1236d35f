"""The generalised normal, or three-parameter lognormal, distribution (Hosking and Wallis 1997, A.8).

A positive shape is a heavy upper tail.
"""

import numpy as np
from scipy import special

from pmpxl.core.numerics import Floats, Parameters, Real, floats, invert, stretch, variate
from pmpxl.core.sample import LMoments

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(20)


def quantile(exceedance: Real, fit: Parameters) -> Floats:
    return floats(fit.location + fit.scale * stretch(-special.ndtri(exceedance), fit.shape))


def exceedance(depth: Real, fit: Parameters) -> Floats:
    return floats(special.ndtr(-variate(depth, fit)))


def log_density(depth: Real, fit: Parameters) -> Floats:
    y = variate(depth, fit)
    return np.where(np.isinf(y), -np.inf, -np.log(fit.scale * np.sqrt(2 * np.pi)) - fit.shape * y - y**2 / 2)


def _integrals(shape: Floats) -> tuple[Floats, Floats]:
    """Return the means, for x from 0 to shape / 2, of exp(-x^2) and of erf(x / sqrt 3) exp(-x^2)."""
    x = floats(shape)[..., None] * (_NODES + 1) / 4
    return np.exp(-(x**2)) @ _NODE_WEIGHTS / 2, (special.erf(x / np.sqrt(3)) * np.exp(-(x**2))) @ _NODE_WEIGHTS / 2


def l_skewness(shape: Floats) -> Floats:
    """Return the L-skewness for a shape: Hosking (1990), table 1."""
    plain, weighted = _integrals(shape)
    return 3 * weighted / plain


def from_lmoments(moments: LMoments) -> Parameters:
    """Return the distribution that has these L-moments. The L-skewness must be within 0.95 of zero."""
    shape = invert(l_skewness, moments.t3, -3.0, 3.0)
    scale = moments.l2 * np.sqrt(np.pi) * np.exp(-(shape**2) / 2) / _integrals(shape)[0]
    return Parameters(moments.l1 - scale * stretch(shape / 2, shape), scale, shape)
