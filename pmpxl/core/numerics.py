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
_VALUES_IN_CACHE = 6000


class Parameters(NamedTuple):
    """One distribution, or a stack of them. NaN marks a fit that does not exist."""

    location: Real
    scale: Real
    shape: Real


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def stretch(variate: Real, shape: Real) -> Floats:
    """Return (exp(shape x variate) - 1) / shape, which passes smoothly into `variate` at shape 0."""
    if isinstance(shape, float) and abs(shape) > 1e-6 and np.size(variate) >= _MANY:
        with np.errstate(over="ignore"):
            return floats(np.expm1(shape * variate) / shape)  # the same, several times faster
    return floats(variate * special.exprel(shape * variate))


def unstretch(standard: Real, shape: Real) -> Floats:
    """Return the inverse of `stretch`: -inf below a lower bound, +inf above an upper one."""
    product = floats(shape * standard)
    with np.errstate(divide="ignore", invalid="ignore"):
        if product.size >= 1000 and np.all(np.abs(shape) > 1e-100):  # the same, but faster
            return floats(np.log1p(np.maximum(product, -1)) / shape)
        return np.where(np.abs(product) < 1e-15, standard, np.log1p(np.maximum(product, -1)) / shape)


def variate(depth: Real, fit: Parameters) -> Floats:
    """Convert a depth to the scale of the distribution's standard form at shape 0."""
    return unstretch((depth - fit.location) / fit.scale, fit.shape)


def in_pieces(records: Floats) -> list[slice]:
    """Divide a stack of records into runs of rows. Arithmetic is faster on arrays that fit the processor's cache."""
    step = max(1, _VALUES_IN_CACHE // records.shape[-1])
    return [slice(start, start + step) for start in range(0, len(records), step)]


def uniforms(*size: int, seed: int = SEED) -> Floats:
    """Draw seeded random numbers between 0 and 1. NumPy keeps RandomState's stream the same in every release."""
    return floats(np.random.RandomState(seed).random_sample(size))


@cache
def _table(function: Callable[[Floats], Floats], low: float, high: float) -> tuple[Floats, Floats, Floats]:
    grid = np.linspace(low, high, 4097)
    values = function(grid)
    return grid, values, np.gradient(values, grid)


def invert(function: Callable[[Floats], Floats], target: Real, low: float, high: float) -> Floats:
    """Find where a smooth rising function reaches each `target`, or NaN if that is not between `low` and `high`.

    A table of the function gives the starting points and slopes for SciPy's Newton method. Each step then gains
    about four digits, so a thousand roots cost little more than one.
    """
    from scipy import optimize

    grid, values, slopes = _table(function, low, high)
    found = floats(np.interp(target, values, grid, left=np.nan, right=np.nan))
    if (in_range := ~np.isnan(found)).any():
        starts, targets = found[in_range].squeeze(), floats(target)[in_range].squeeze()
        slope = np.interp(starts, grid, slopes)
        found[in_range] = optimize.newton(lambda x: function(x) - targets, starts, lambda _: slope, tol=1e-10)
    return found


def root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Find where a function is 0, between two points at which its signs differ, by Brent's method."""
    from scipy import optimize

    return float(optimize.brentq(function, low, high, xtol=tolerance))
