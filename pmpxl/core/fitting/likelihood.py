"""Maximum likelihood for the GEV and the Pareto: Newton's method with exact derivatives, on a stack of records.

With z = (x - location) / scale and y = ln(1 + shape z) / shape, one value costs ln(scale) + (1 + shape) y
+ exp(-y); the Pareto has no exp(-y). A fit is reported only at a point where the gradient vanishes and the
curvature is that of a maximum, with the shape between -1 and 1. Below -1 the likelihood has no bound, and
above 1 the distribution has no mean.
"""

from typing import Any

import numpy as np

from pmpxl.core import sample
from pmpxl.core.distributions import gev
from pmpxl.core.numerics import Floats, Parameters, floats, in_pieces

_MOST_TRIALS = 120
_CLOSE = 1e-8  # twice the likelihood still to gain; one more step then squares the error
_OTHER_SHAPES = np.array([-0.8, -0.4, 0.0, 0.4, 0.8])
_MAY_HAVE_TWO_PEAKS = 40  # records shorter than this are searched from several shapes


def _sums(record: Floats, location: Floats, scale: Floats, shape: Floats, is_gev: bool) -> Floats:
    """Return the sums over a record from which the likelihood's derivatives are made.

    Each of r, u, w, y and 1, plain and then weighted by exp(-y), is multiplied by each of the five.
    """
    bend = shape[..., None]
    terms = np.empty((10, *record.shape))
    r, u, w, y, one = terms[:5]
    one[...] = 1
    z = (record - location[..., None]) / scale[..., None]
    product = z * bend
    np.divide(np.log1p(product), bend, out=y)
    np.divide(1, product + 1, out=r)
    np.multiply(z, r, out=u)
    np.divide(u - y, bend, out=w)
    np.multiply(terms[:5], np.exp(-y) if is_gev else 0, out=terms[5:])
    if record.ndim == 1:
        return floats(terms @ terms[:5].T)
    return floats((terms.transpose(1, 0, 2) @ terms[:5].transpose(1, 2, 0)).transpose(1, 2, 0))


def _derivatives(record: Floats, point: Floats, is_gev: bool, least_shape: float) -> tuple[Any, Any, Any]:
    """Return the negative log-likelihood, its gradient and its Hessian's upper triangle.

    The derivatives are in location / scale, ln(scale) and shape.
    """
    location, scale, shape = point
    shape = shape + (abs(shape) < least_shape) * 2 * least_shape  # the derivatives divide by it
    count = record.shape[-1]
    if record.ndim == 1:
        sums = _sums(record, location, scale, shape, is_gev)
    else:
        pieces = in_pieces(record)
        sums = np.concatenate([_sums(record[at], location[at], scale[at], shape[at], is_gev) for at in pieces], axis=-1)
    # Sums of products of r, u, w, y and 1: plain, weighted by exp(-y), and weighted by the cost's slope in y.
    plain, tail = sums[:5, 4], sums[5:]
    slope = (1 + shape) * sums[:5] - tail
    cost = count * np.log(scale) + (1 + shape) * plain[3] + tail[4, 4]
    gradient = -slope[0, 4], count - slope[1, 4], slope[2, 4] + plain[3]
    hessian = (
        tail[0, 0] - shape * slope[0, 0],
        tail[0, 1] + slope[0, 0],
        slope[0, 1] - tail[0, 2] - plain[0],
        tail[1, 1] + slope[0, 1],
        slope[1, 1] - tail[1, 2] - plain[1],
        tail[2, 2] - (slope[1, 1] + 2 * slope[2, 4]) / shape + 2 * plain[2],
    )
    return cost, gradient, hessian


def _step(gradient: Any, hessian: Any, moves_location: bool, moves_shape: bool) -> tuple[Floats, Any]:
    """Return Newton's step by elimination, and whether it ends at a maximum. A wrong-signed pivot is reversed."""
    g0, g1, g2 = gradient
    h00, h01, h02, h11, h12, h22 = hessian
    i0 = moves_location / (abs(h00) + 1e-9)
    p1, cross, g1 = h11 - h01 * h01 * i0, h12 - h01 * h02 * i0, g1 - h01 * g0 * i0
    i1 = 1 / (abs(p1) + 1e-9)
    p2, g2 = h22 - h02 * h02 * i0 - cross * cross * i1, g2 - h02 * g0 * i0 - cross * g1 * i1
    i2 = moves_shape / (abs(p2) + 1e-9)
    d2 = -g2 * i2
    d1 = -(g1 + cross * d2) * i1
    d0 = -(g0 + h01 * d1 + h02 * d2) * i0
    gain = g0 * g0 * i0 + g1 * g1 * i1 + g2 * g2 * i2
    arrived = (gain < _CLOSE) & (h00 * i0 >= 0) & (p1 > 0) & (p2 * i2 >= 0)
    return np.array([d0, d1, d2]) / np.maximum(1, abs(d0) + abs(d1) + 3 * abs(d2)), arrived


def _moved(point: Floats, step: Floats) -> Floats:
    return np.array([point[0] + point[1] * step[0], point[1] * np.exp(step[1]), point[2] + step[2]])


def _climb(record: Floats, start: Floats, is_gev: bool, moves_shape: bool) -> Floats:
    """Climb from each start to a peak of the likelihood.

    Returns the location, scale, shape and cost at each peak, or NaN where none is reached.
    """
    found = np.full((4, *start.shape[1:]), np.nan)
    best, trial, step, lowest = start, start, np.zeros_like(start), np.full(start.shape[1:], np.inf)
    rows = np.arange(lowest.size)
    for _ in range(_MOST_TRIALS):
        cost, gradient, hessian = _derivatives(record, trial, is_gev, 1e-6 if moves_shape else 1e-14)
        proposal, arrived = _step(gradient, hessian, is_gev, moves_shape)
        better = (cost < lowest + 1e-10) & (abs(trial[2]) < 1)
        arrived &= better
        best, lowest = np.where(better, trial, best), np.where(better, cost, lowest)
        step = np.where(better, proposal, step / 3)
        trial = _moved(best, step)
        ended = arrived | ~(abs(best[2]) < 0.99999) | (lowest == np.inf)
        if record.ndim == 1:
            if ended:
                return np.append(trial, lowest) if arrived else found
        elif ended.any():
            found[:, rows[arrived]] = np.vstack([trial, lowest])[:, arrived]
            if ended.all():
                break
            record, rows, lowest = record[~ended], rows[~ended], lowest[~ended]
            best, trial, step = best[:, ~ended], trial[:, ~ended], step[:, ~ended]
    return found


def _covering(record: Floats, start: Parameters) -> Floats:
    """Return the start, with its scale widened if any value lies outside the distribution's range."""
    location, scale, shape = start
    beyond = np.maximum(shape * (location - record.min(axis=-1)), shape * (location - record.max(axis=-1)))
    scale = np.maximum(scale, 1.1 * beyond)
    return np.array([location + 0 * scale, scale, shape + 0 * scale])


def _highest(record: Floats, starts: Parameters, is_gev: bool, moves_shape: bool) -> Floats:
    """Find the best peak of one record, from several starts."""
    copies = np.tile(record, (np.size(starts.scale), 1))
    peaks = _climb(copies, _covering(copies, starts), is_gev, moves_shape)
    return floats(peaks[:, np.argmin(np.nan_to_num(peaks[3], nan=np.inf))])


def fit_gev(record: Floats, shape: float | None = None) -> Parameters:
    """Fit the GEV by maximum likelihood, to one record or to one in each row."""
    moments, free = sample.lmoments(record), shape is None
    first = np.minimum(0.8, np.maximum(-0.7, gev.approximate_lmoment_shape(moments.t3))) if shape is None else shape
    with np.errstate(all="ignore"):
        peak = _climb(record, _covering(record, gev.from_lmoments(moments, first)), True, free)
        if free and record.ndim == 1 and (record.size < _MAY_HAVE_TWO_PEAKS or np.isnan(peak[3])):
            other = _highest(record, gev.from_lmoments(moments, _OTHER_SHAPES), True, free)
            peak = other if np.isnan(peak[3]) or other[3] < peak[3] - 1e-6 else peak
    return Parameters(*peak[:3])


def fit_pareto(excesses: Floats, shape: float | None = None) -> Parameters:
    """Fit the Pareto distribution by maximum likelihood, to one record of excesses over a threshold."""
    shapes = _OTHER_SHAPES if shape is None else floats([shape])
    with np.errstate(all="ignore"):
        peak = _highest(excesses, Parameters(0.0, excesses.mean() * (1 - shapes), shapes), False, shape is None)
    return Parameters(*peak[:3])
