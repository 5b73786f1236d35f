"""The GEV by weighted least squares: Koutsoyiannis (2004).

It minimises the squared differences between the ordered depths and the GEV's quantiles at Weibull's
positions, each weighted by the observed depth.
"""

from typing import NamedTuple

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.plotting_positions import non_exceedance
from pmpxl.core.numerics import Floats, Parameters, Real, floats, stretch

_SHAPES = np.linspace(-1, 1, 101)


class _Weighted(NamedTuple):
    """Sorted depths as the fit uses them: their weights, their weighted mean, and each one's weighted deviation."""

    weights: Floats
    mean: Floats
    deviations: Floats


def _line(weighted: _Weighted, variates: Floats, shape: Real) -> tuple[Floats, Floats, Floats]:
    """Fit the straight line that a given shape leaves, and return its location, scale and explained squares."""
    weights, mean, deviations = weighted
    curve = stretch(variates, floats(shape)[..., None])
    curve_mean, covariance = np.vecdot(weights, curve), np.vecdot(deviations, curve)
    scale = covariance / np.vecdot(weights, (curve - curve_mean[..., None]) ** 2)
    return mean - scale * curve_mean, scale, scale * covariance


def _best_shape(weighted: _Weighted, variates: Floats) -> Floats:
    """Find the best shape of a grid, and refine it by parabolas. It is NaN if it is at an end of the grid."""
    weights, _, deviations = weighted
    explained = []
    for shapes in np.array_split(_SHAPES, min(_SHAPES.size, 1 + variates.size // 10_000)):  # a network's is long
        curves = stretch(variates[:, None], shapes)
        explained.append((deviations @ curves) ** 2 / (weights @ curves**2 - (weights @ curves) ** 2))
    shape = floats(_SHAPES[np.concatenate(explained, axis=-1).argmax(axis=-1)])
    for gap in (0.01, 1e-3, 1e-4):
        below, at, above = (_line(weighted, variates, shape + offset)[2] for offset in (-gap, 0, gap))
        shape = floats(shape + np.clip(gap / 2 * (above - below) / (2 * at - below - above), -0.02, 0.02))
    return np.where(np.abs(shape) < 0.99, shape, np.nan)


def fit_curve(ordered: Floats, variates: Floats, shape: float | None) -> Parameters:
    """Fit a quantile curve to sorted depths by weighted least squares.

    `variates` are the reduced variates at shape 0: Gumbel's for the GEV, ln(return period) for the Pareto.
    """
    weights = ordered / ordered.sum(axis=-1, keepdims=True)
    mean = np.vecdot(weights, ordered)
    weighted = _Weighted(weights, mean, weights * (ordered - mean[..., None]))
    chosen = _best_shape(weighted, variates) if shape is None else shape
    location, scale, _ = _line(weighted, variates, chosen)
    return Parameters(location, scale, chosen)


def fit_gev(record: Floats, shape: float | None = None) -> Parameters:
    count = record.shape[-1]
    variates = gev.gumbel_variate(1 - non_exceedance(np.arange(1.0, count + 1), count, "weibull"))
    return fit_curve(np.sort(record, axis=-1), variates, shape)
