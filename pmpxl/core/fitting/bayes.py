"""The Bayesian GEV, by quadrature: limits that allow for the doubt about the shape. It takes no random numbers.

The likelihood is that of RMC-BestFit's verification report (RMC-TR-2020-02). The integration is derived here.
About a reference depth x0, the yearly rate of storms above x is

    -ln F(x) = rate x t(x),   t(x) = (1 + shape (x - x0) / spread)^(-1 / shape).

A prior that is flat on location and ln(scale) is `spread` on ln(rate) and ln(spread). Given the shape and the spread,
the rate has a gamma distribution, so only those two need a grid. A storm known only within bounds bends that gamma a
little: the rate is then integrated numerically, and stood for by the gamma of the same mean and variance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import inf, log
from typing import NamedTuple

import numpy as np
from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.bootstrap import require_workable
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, floats, root, stretch, unstretch
from pmpxl.core.sample import require_spread
from pmpxl.errors import OutOfRange

FEWEST_YEARS = 5
_WIDEST_SHAPE = 0.999
_SEARCH_NODES, _SHAPE_NODES, _SPREAD_NODES = 17, 61, 49
_NEGLIGIBLE = 18  # a density this far below the peak, in its logarithm, is outside the grid
_SPREADS_SEARCHED = -40, 20  # of ln(spread), about that of the record's SD
_VALUES_AT_ONCE = 200_000
_NO_POSTERIOR = (
    "No posterior can be found: too many of the record's values equal its smallest or its largest. Check the record, "
    "or hold the shape fixed in DESIGN_INTERVAL."
)


@dataclass(frozen=True)
class Prior:
    """The prior distribution of the GEV's parameters.

    It is normal on the shape; flat on the location; and flat on ln(scale) as in FLIKE, or on the scale as in BestFit.

    The defaults have the mean and SD of the prior of Martins and Stedinger (2000), taken second-hand.
    """

    shape_mean: float = 0.10
    shape_sd: float = 0.122
    flat_on_scale: bool = False


@dataclass(frozen=True)
class History:
    """The ungauged years. Each of `storms` is the lower and upper bound of one year's maximum: equal if it was
    measured, and infinite above if it only exceeded. `years_below` other years stayed under the `threshold`."""

    storms: tuple[tuple[float, float], ...] = ()
    threshold: float = inf
    years_below: int = 0


class _Evidence:
    """The record and its history, as the likelihood takes them."""

    def __init__(self, record: Floats, history: History) -> None:
        measured = np.append(record, [low for low, high in history.storms if low == high])
        self.depths, self.ties = np.unique(measured, return_counts=True)
        self.bounds = floats([(low, high) for low, high in history.storms if low < high]).reshape(-1, 2)
        # Each of these depths was not exceeded, in so many years.
        ceilings = [(history.threshold, history.years_below), *((high, 1) for high in self.bounds[:, 1])]
        self.ceilings, self.years = floats([each for each in ceilings if each[0] < inf and each[1]]).reshape(-1, 2).T
        self.lowest = np.append(self.depths, self.ceilings).min()
        self.highest = np.append(self.depths, self.bounds[:, 0]).max()
        self.log_sd = float(np.log(record.std()))


class _Nodes(NamedTuple):
    """Points of the grid. At each, the rate is exp(-`log_total`) times a standard gamma variable of that `order`."""

    shape: Floats
    reference: Floats
    spread: Floats
    order: Floats
    log_total: Floats
    log_density: Floats


def _with_bounded_storms(order: Floats, gaps: Floats) -> tuple[Floats, Floats, Floats]:
    """Integrate over the rate, allowing for storms that are known only within bounds.

    A standard gamma variable g is weighted by the product of 1 - exp(-g x gap). The results are the logarithm of the
    mean weight, and the weighted mean and variance of g.
    """
    fewest, most = order.min(), order.max() + gaps.shape[-1]
    log_g = np.arange(np.log(fewest) - 9 / np.sqrt(fewest), np.log(most) + 6 / np.sqrt(most), 0.9 / np.sqrt(most))
    g = np.exp(log_g)
    log_terms = order[:, None] * log_g - g - special.gammaln(order)[:, None]
    for gap in gaps.T:
        log_terms += np.log(-np.expm1(-g * gap[:, None]))
    peak = log_terms.max(axis=-1)
    terms = np.exp(log_terms - peak[:, None])
    total = terms.sum(axis=-1)
    mean = terms @ g / total
    return peak + np.log(total * (log_g[1] - log_g[0])), mean, terms @ g**2 / total - mean**2


def _evaluate(evidence: _Evidence, prior: Prior, shape: Floats, log_spread: Floats) -> _Nodes:
    """Compute the posterior density at each pair of a shape and a spread.

    The reference is the end of the evidence that the distribution's bound is near, so any spread is possible.
    """
    reference, spread = np.where(shape > 0, evidence.lowest, evidence.highest), np.exp(log_spread)

    def log_t(depths: Floats) -> Floats:
        return -unstretch((depths - reference[:, None]) / spread[:, None], shape[:, None])

    measured, ceilings = log_t(evidence.depths), log_t(evidence.ceilings)
    largest = np.maximum(measured[:, 0], ceilings.max(axis=-1, initial=-inf))[:, None]
    total = np.exp(measured - largest) @ evidence.ties + np.exp(ceilings - largest) @ evidence.years
    log_total, count = largest[:, 0] + np.log(total), evidence.ties.sum()

    order = count + shape * prior.flat_on_scale  # scale = spread x rate^shape
    log_prior = (1 + prior.flat_on_scale) * log_spread - ((shape - prior.shape_mean) / prior.shape_sd) ** 2 / 2
    log_density = log_prior + (1 + shape) * (measured @ evidence.ties) - count * log_spread
    log_density += special.gammaln(order) - order * log_total
    if evidence.bounds.size:
        lows, highs = (np.exp(log_t(side) - log_total[:, None]) for side in evidence.bounds.T)
        log_weight, mean, variance = _with_bounded_storms(order, lows - np.where(evidence.bounds[:, 1] < inf, highs, 0))
        log_density, order, log_total = (
            log_density + log_weight,
            mean**2 / variance,
            log_total + np.log(mean / variance),
        )
    return _Nodes(shape, reference, spread, order, log_total, np.nan_to_num(log_density, nan=-inf, neginf=-inf))


def _grid(evidence: _Evidence, prior: Prior, shapes: Floats, log_spreads: Floats) -> _Nodes:
    """Compute the posterior density on a grid, which has a row of `log_spreads` for each shape."""
    pairs = np.array(np.broadcast_arrays(shapes[:, None], log_spreads)).reshape(2, -1)
    batches = np.array_split(pairs, 1 + pairs.shape[1] * evidence.depths.size // _VALUES_AT_ONCE, axis=1)
    found = np.concatenate([_evaluate(evidence, prior, *batch) for batch in batches], axis=1)
    return _Nodes(*found.reshape(-1, *log_spreads.shape))


def _narrowed(log_density: Callable[[Floats], Floats], low: Floats, high: Floats) -> tuple[Floats, Floats, Floats]:
    """Narrow each of several ranges to the part that holds the density.

    Returns the new ends, and the logarithm of the density's integral between them.
    """
    rows, last = np.arange(low.size), _SEARCH_NODES - 1
    for _ in range(30):
        points = np.linspace(low, high, _SEARCH_NODES, axis=-1)
        values = log_density(points)
        matters = values >= values.max(axis=-1, keepdims=True) - _NEGLIGIBLE
        start = np.maximum(matters.argmax(axis=-1) - 1, 0)
        stop = np.minimum(last - matters[:, ::-1].argmax(axis=-1) + 1, last)
        mass = np.logaddexp.reduce(values, axis=-1) + np.log(high - low)
        low, high = points[rows, start], points[rows, stop]
        if (stop - start >= last / 2).all():
            return low, high, mass
    raise OutOfRange(_NO_POSTERIOR)


def _midpoints(low: Floats, high: Floats, count: int) -> Floats:
    return floats(low[:, None] + (high - low)[:, None] * (np.arange(count) + 0.5) / count)


class Posterior:
    """A weighted mixture of the grid's nodes. Probabilities are averaged over them, never depths."""

    def __init__(self, nodes: _Nodes, weights: Floats, unit: float) -> None:
        self._nodes, self._weights, self._unit = nodes, weights / weights.sum(), unit
        self.depths = lru_cache(maxsize=128)(self._depths)  # a sheet asks again at every calculation

    def _log_rate(self, depth: float) -> Floats:
        """Return ln of the yearly rate of storms above the depth, over each node's standard gamma variable."""
        nodes = self._nodes
        return floats(-unstretch((depth - nodes.reference) / nodes.spread, nodes.shape) - nodes.log_total)

    def chance_below(self, depth: float, return_period: float) -> float:
        """Return the chance that the true depth of that return period is below `depth`."""
        log_limit = -gev.gumbel_variate(1 / return_period) - self._log_rate(depth)
        if self._gamma_table:
            return float(self._weights @ np.interp(log_limit, *self._gamma_table))
        return float(self._weights @ special.gammainc(self._nodes.order, np.exp(log_limit)))

    @cached_property
    def _gamma_table(self) -> tuple[Floats, Floats] | None:
        """A table of the nodes' gamma distribution, or None if their orders differ. It is several times faster."""
        order = self._nodes.order
        if np.ptp(order):
            return None
        least, most = np.log(special.gammaincinv(order[0], [1e-10, 1 - 1e-10]))
        logs = np.linspace(least, most, 4001)
        return logs, special.gammainc(order[0], np.exp(logs))

    def exceedance(self, depth: float) -> float:
        """Return the yearly chance of the depth, averaged over the posterior."""
        return float(self._weights @ -np.expm1(-self._nodes.order * np.log1p(np.exp(self._log_rate(depth)))))

    @cached_property
    def _typical_variates(self) -> Floats:
        """An even scatter of each node's gamma variable, roughly, as a shift of the Gumbel variate."""
        chances, order = (np.arange(1, self._weights.size + 1) * (5**0.5 - 1) / 2) % 1, self._nodes.order
        return floats(special.digamma(order) + special.ndtri(chances) / np.sqrt(order) - self._nodes.log_total)

    def _rough_distribution(self, return_period: float) -> tuple[Floats, Floats]:
        """Approximate the posterior of the depth for a return period, as rising chances and their depths."""
        nodes, variates = self._nodes, gev.gumbel_variate(1 / return_period) + self._typical_variates
        depths = nodes.reference + nodes.spread * stretch(variates, nodes.shape)
        ranks = depths.argsort()
        return self._weights[ranks].cumsum(), depths[ranks]

    def _solve(self, rising: Callable[[float], float], low: float, high: float) -> float:
        """Find the depth at which a function is 0. The search starts between two depths, and may leave them."""
        value, step = cache(rising), max(high - low, 1e-3 * self._unit)
        for _ in range(60):
            if value(low) <= 0 <= value(high):
                return root(value, low, high, 1e-8 * self._unit)
            low, high = (low - step, low) if value(low) > 0 else (high, high + step)
            step *= 3
        raise OutOfRange("The record says nothing useful at this return period. Use a lower shape_sd.")

    def _depths(self, return_period: float, chances: tuple[float, ...]) -> tuple[float, ...]:
        """Return, for each chance, the depth that the true one is below; and last, the predictive depth.

        The predictive or "expected probability" depth has an averaged yearly chance of 1 / return period.
        """

        def percentile(chance: float) -> float:
            margin = min(chance, 1 - chance, 0.1) / 4
            near = np.interp([chance - margin, chance + margin], *rough)
            return self._solve(lambda depth: self.chance_below(depth, return_period) - chance, *near)

        def rarity(depth: float) -> float:
            return -log(max(self.exceedance(depth) * return_period, 1e-300))

        with np.errstate(all="ignore"):
            rough = self._rough_distribution(return_period)
            return *map(percentile, chances), self._solve(rarity, *np.interp([0.4, 0.9], *rough))


@memoised
def posterior(record: Floats, prior: Prior, history: History) -> Posterior:
    require_spread(record, FEWEST_YEARS)
    require_workable(record)
    evidence = _Evidence(record, history)
    least, most = (evidence.log_sd + each for each in _SPREADS_SEARCHED)

    def spreads_of(shapes: Floats) -> tuple[Floats, Floats, Floats]:
        ends = np.full(shapes.size, least), np.full(shapes.size, most)
        return _narrowed(lambda points: _grid(evidence, prior, shapes, points).log_density, *ends)

    with np.errstate(all="ignore"):
        widest = floats([_WIDEST_SHAPE])
        low, high, _ = _narrowed(lambda shapes: spreads_of(shapes[0])[2][None], -widest, widest)
        shapes = _midpoints(low, high, _SHAPE_NODES)[0]
        low, high, _ = spreads_of(shapes)
        nodes = _grid(evidence, prior, shapes, _midpoints(low, high, _SPREAD_NODES))
        log_weights = nodes.log_density + np.log(high - low)[:, None]
        weights = np.exp(log_weights - log_weights.max())
    if not weights[(low == least) | (high == most)].sum() < 1e-6 * weights.sum():
        raise OutOfRange(_NO_POSTERIOR)
    kept = weights > np.exp(-_NEGLIGIBLE)
    return Posterior(_Nodes(*(each[kept] for each in nodes)), weights[kept], float(record.std()))
