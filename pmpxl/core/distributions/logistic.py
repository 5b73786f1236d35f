"""The generalised logistic distribution (Hosking and Wallis 1997, A.7). A positive shape is a heavy upper tail."""

import numpy as np
from scipy import special

from pmpxl.core.numerics import Floats, Parameters, Real, floats, stretch, variate
from pmpxl.core.sample import LMoments


def quantile(exceedance: Real, fit: Parameters) -> Floats:
    return floats(fit.location + fit.scale * stretch(-special.logit(exceedance), fit.shape))


def exceedance(depth: Real, fit: Parameters) -> Floats:
    return floats(special.expit(-variate(depth, fit)))


def log_density(depth: Real, fit: Parameters) -> Floats:
    y = variate(depth, fit)
    return np.where(np.isinf(y), -np.inf, -np.log(fit.scale) - (1 + fit.shape) * y - 2 * np.logaddexp(0, -y))


def from_lmoments(moments: LMoments) -> Parameters:
    shape = np.where(np.abs(moments.t3) < 0.999, moments.t3, np.nan)
    ratio = np.sinc(shape)
    with np.errstate(divide="ignore", invalid="ignore"):
        offset = np.where(np.abs(shape) < 1e-5, np.pi**2 / 6 * shape, (1 - ratio) / shape)
    return Parameters(moments.l1 - moments.l2 * offset, moments.l2 * ratio, shape)
