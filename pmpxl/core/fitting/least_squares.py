"""The GEV by weighted least squares: Koutsoyiannis (2004).

It minimises the squared differences between the ordered depths and the GEV's quantiles at Weibull's
positions, each weighted by the observed depth.
"""

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.plotting_positions import non_exceedance
from pmpxl.core.numerics import Floats, Parameters, Real, floats, stretch

_SHAPES = np.linspace(-1, 1, 101)


def _line(ordered: Floats, variates: Floats, shape: Real) -> tuple[Floats, Floats, Floats]:
    """Fit the straight line that a given shape leaves, and return its location, scale and explained squares."""
    weights = ordered / ordered.sum(axis=-1, keepdims=True)
    curve = stretch(variates, floats(shape)[..., None])
    curve_mean, mean = (weights * curve).sum(axis=-1), (weights * ordered).sum(axis=-1)
    centred = curve - curve_mean[..., None]
    covariance = (weights * centred * ordered).sum(axis=-1)
    scale = covariance / (weights * centred**2).sum(axis=-1)
    return mean - scale * curve_mean, scale, scale * covariance


def _best_shape(ordered: Floats, variates: Floats) -> Floats:
    """Find the best shape of a grid, and refine it by parabolas. It is NaN if it is at an end of the grid."""
    weights = ordered / ordered.sum(axis=-1, keepdims=True)
    deviations = ordered - (weights * ordered).sum(axis=-1, keepdims=True)
    explained = []
    for shapes in np.array_split(_SHAPES, min(_SHAPES.size, 1 + variates.size // 10_000)):  # a network's is long
        curves = stretch(variates[:, None], shapes)
        explained.append(((weights * deviations) @ curves) ** 2 / (weights @ curves**2 - (weights @ curves) ** 2))
    shape = floats(_SHAPES[np.concatenate(explained, axis=-1).argmax(axis=-1)])
    for gap in (0.01, 1e-3, 1e-4):
        below, at, above = (_line(ordered, variates, shape + offset)[2] for offset in (-gap, 0, gap))
        shape = floats(shape + np.clip(gap / 2 * (above - below) / (2 * at - below - above), -0.02, 0.02))
    return np.where(np.abs(shape) < 0.99, shape, np.nan)


def fit_curve(ordered: Floats, variates: Floats, shape: float | None) -> Parameters:
    """Fit a quantile curve to sorted depths by weighted least squares.

    `variates` are the reduced variates at shape 0: Gumbel's for the GEV, ln(return period) for the Pareto.
    """
    chosen = _best_shape(ordered, variates) if shape is None else shape
    location, scale, _ = _line(ordered, variates, chosen)
    return Parameters(location, scale, chosen)


def fit_gev(record: Floats, shape: float | None = None) -> Parameters:
    count = record.shape[-1]
    variates = gev.gumbel_variate(1 - non_exceedance(np.arange(1.0, count + 1), count, "weibull"))
    return fit_curve(np.sort(record, axis=-1), variates, shape)
