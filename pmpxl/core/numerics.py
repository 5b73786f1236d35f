"""Array types, and the few numerical tools that the distributions share."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats = NDArray[np.float64]
Real = float | Floats

SEED = 1961
_MANY = 5000


class Parameters(NamedTuple):
    """One distribution, or a stack of them. NaN marks a fit that does not exist."""

    location: Real
    scale: Real
    shape: Real


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def stretch(variate: Real, shape: Real) -> Floats:
    """(exp(shape x variate) - 1) / shape, which passes smoothly into `variate` at shape 0."""
    if isinstance(shape, float) and abs(shape) > 1e-6 and np.size(variate) >= _MANY:
        with np.errstate(over="ignore"):
            return floats(np.expm1(shape * variate) / shape)  # the same, several times sooner
    return floats(variate * special.exprel(shape * variate))


def unstretch(standard: Real, shape: Real) -> Floats:
    """The inverse of `stretch`: -inf below a lower bound, +inf above an upper one."""
    product = floats(shape * standard)
    with np.errstate(divide="ignore", invalid="ignore"):
        if product.size >= 1000 and np.all(np.abs(shape) > 1e-100):  # the same, sooner
            return floats(np.log1p(np.maximum(product, -1)) / shape)
        return np.where(np.abs(product) < 1e-15, standard, np.log1p(np.maximum(product, -1)) / shape)


def variate(depth: Real, fit: Parameters) -> Floats:
    """A depth on the scale of the distribution's standard form at shape 0."""
    return unstretch((depth - fit.location) / fit.scale, fit.shape)


def uniforms(*size: int, seed: int = SEED) -> Floats:
    """Random numbers between 0 and 1. NumPy keeps RandomState's stream the same in every release."""
    return floats(np.random.RandomState(seed).random_sample(size))


@cache
def _table(function: Callable[[Floats], Floats], low: float, high: float) -> tuple[Floats, Floats, Floats]:
    grid = np.linspace(low, high, 4097)
    values = function(grid)
    return grid, values, np.gradient(values, grid)


def invert(function: Callable[[Floats], Floats], target: Real, low: float, high: float) -> Floats:
    """Where a smooth rising function reaches `target`; NaN if that is not between `low` and `high`.

    A table brackets the root and each Newton step gains about four digits, so a thousand roots cost
    little more than one.
    """
    grid, values, slopes = _table(function, low, high)
    found = floats(np.interp(target, values, grid, left=np.nan, right=np.nan))
    slope = np.interp(found, grid, slopes)
    for _ in range(4):
        step = (function(found) - target) / slope
        found = floats(found - step)
        if np.size(found) >= _MANY and not (np.abs(step) > 1e-9).any():
            break
    return found


def root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where a function is 0, between two points at which its signs differ: Chandrupatla's (1997) method.

    SciPy's brentq would do, but importing its package takes a tenth of a study's time.
    """
    newest, other = low, high
    at_newest, at_other = function(low), function(high)
    share = at_newest / (at_newest - at_other) if at_newest != at_other else 0.5
    while at_newest and at_other and (width := abs(other - newest)) > 2 * tolerance:
        least = tolerance / width
        trial = newest + min(max(share, least), 1 - least) * (other - newest)
        if trial in (newest, other):
            break
        at_trial = function(trial)
        if (at_trial > 0) != (at_newest > 0):
            (newest, at_newest), (other, at_other) = (other, at_other), (newest, at_newest)
        (last, at_last), (newest, at_newest) = (newest, at_newest), (trial, at_trial)
        along, up = (newest - other) / (last - other), (at_newest - at_other) / (at_last - at_other)
        share = 0.5
        if up**2 < along and (1 - up) ** 2 < 1 - along:  # smooth enough for an inverse parabola
            share = at_newest / (at_other - at_newest) * at_last / (at_other - at_last)
            share += (
                (last - newest) / (other - newest) * at_newest / (at_last - at_newest) * at_other / (at_last - at_other)
            )
    return float(newest if abs(at_newest) <= abs(at_other) else other)
