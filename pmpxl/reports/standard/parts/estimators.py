"""The equations by which a record gives a distribution's parameters. `distributions.py` says which is whose.

Every number that goes into an equation comes from the record, and never from the result that it is to give. So a
parameter that the record does not bear out is reported as a fault.
"""

from typing import NamedTuple

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting import gumbel, plotting_positions
from pmpxl.core.numerics import Floats, Parameters
from pmpxl.core.sample import lmoments
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts.quantiles import is_zero, stretched

EULER = f"{gev.EULER:.7f}"
OF_LOGARITHMS = " of the logarithms to base 10"
_FOLLOW = "The scale and the location follow from the record"
_LEAST_SKEWNESS = 0.17  # below it the gamma functions overflow, and their series is exact to 1e-6


class Given(NamedTuple):
    """A record and the parameters that were fitted to it. `source` is where the distribution is published."""

    record: Floats
    unit: str
    location: float
    scale: float
    shape: float
    is_shape_estimated: bool
    source: str


class Estimate(NamedTuple):
    """The sentence that leads up to an estimator's equation, its lines, and the symbols that only it has.

    The lines may also use the parameters, the record's n, xbar, s and l_2, and Gamma.
    """

    says: str
    lines: list[str]
    symbols: dict[str, Symbol]


def _shape_from(given: Given, statistic: str) -> str:
    return f"The shape is the one that gives the record's {statistic}. " if given.is_shape_estimated else ""


def _gev(given: Given, statistic: str, scale: str) -> Estimate:
    location = f"xbar - {EULER}*lam" if is_zero(given.shape) else "xbar - lam/kappa*(Gamma(1 - kappa) - 1)"
    says = f"{_shape_from(given, statistic)}{_FOLLOW} (Koutsoyiannis 2004, eq. 8 to 10):"
    return Estimate(says, [f"lam = {scale}", f"mu = {location}"], {})


def gev_by_lmoments(given: Given) -> Estimate:
    if is_zero(given.shape):
        return _gev(given, "L-skewness", "l_2/ln(2)")
    return _gev(given, "L-skewness", "kappa*l_2/(Gamma(1 - kappa)*(2**kappa - 1))")


def gev_by_moments(given: Given) -> Estimate:
    if is_zero(given.shape):
        return _gev(given, "skewness", "s*sqrt(6)/pi")
    return _gev(given, "skewness", "s*sqrt(kappa**2/(Gamma(1 - 2*kappa) - Gamma(1 - kappa)**2))")


def gev_by_likelihood(given: Given) -> Estimate:
    """Write the likelihood at the fitted parameters, which have no equation of their own."""
    standard = (given.record - given.location) / given.scale
    if is_zero(given.shape):
        lines = ["y_i = (x_i - mu)/lam", "S = Sum(y_i + exp(-y_i))"]
        variates = standard
    else:
        lines = ["y_i = 1/kappa*ln(1 + kappa*((x_i - mu)/lam))", "S = Sum((1 + kappa)*y_i + exp(-y_i))"]
        with np.errstate(all="ignore"):  # a value beyond the bound has no likelihood, which is then a fault
            variates = np.log1p(given.shape * standard) / given.shape
    total = float(np.sum((1 + given.shape) * variates + np.exp(-variates)))
    highest = float(gev.log_density(given.record, Parameters(given.location, given.scale, given.shape)).sum())
    symbols = {
        "y_i": Symbol("the reduced variate of a value"),
        "x_i": Symbol("that value"),
        "S": Symbol("a sum over the record", total, 2),
        "L": Symbol("the logarithm of the likelihood", highest, 2),
    }
    says = f"The parameters maximise the likelihood of the record (after {given.source}):"
    return Estimate(says, [*lines, "L = -(n*ln(lam)) - S"], symbols)


def gev_by_weighted_squares(given: Given) -> Estimate:
    """Write the sum that the fitted parameters minimise, since they have no equation of their own."""
    symbols = {
        "y_i": Symbol("the Gumbel reduced variate at Weibull's position"),
        "E": Symbol("the weighted sum of squares"),
        "x_i": Symbol("the record's values, from the least"),
    }
    lines = ["y_i = -ln(-ln(i/(n + 1)))", f"E = Sum(x_i*(x_i - mu - {stretched(given.shape, 'y_i')})**2)"]
    says = "The parameters minimise the squared errors, each weighted by its depth (Koutsoyiannis 2004):"
    return Estimate(says, lines, symbols)


def gumbel_by_least_squares(given: Given) -> Estimate:
    record, offset = given.record, plotting_positions.OFFSETS["gringorten"]
    positions = plotting_positions.non_exceedance(np.arange(1.0, record.size + 1), record.size, "gringorten")
    variates, deviations = gev.gumbel_variate(1 - positions), np.sort(record) - record.mean()
    symbols = {
        "y_i": Symbol("the Gumbel reduced variate of the i-th least value, at Gringorten's position"),
        "S_xx": Symbol("the sum of the values' squared deviations from their mean", float(deviations @ deviations), 1),
        "S_xy": Symbol("the sum of each deviation times its variate", float(deviations @ variates), 1),
        "ybar": Symbol("the mean variate", float(variates.mean())),
    }
    lines = [f"y_i = -ln(-ln((i - {offset:g})/(n + {1 - 2 * offset:g})))", "lam = S_xx/S_xy", "mu = xbar - lam*ybar"]
    return Estimate(f"{_FOLLOW} by a regression (after Vivekanandan and Roy, eq. 5 and 6):", lines, symbols)


def _lieblein_sums(record: Floats) -> tuple[float, float]:
    """Sum each deviation from the mean, times its group's size and its weight for the location, and for the scale."""
    deviations, start = record - record.mean(), 0
    for_location = for_scale = 0.0
    for number, size in gumbel.groups(record.size):
        location_weights, scale_weights = gumbel.LIEBLEIN_WEIGHTS[size]
        for _ in range(number):
            group = np.sort(deviations[start : start + size])
            for_location += size * float(group @ location_weights)
            for_scale += size * float(group @ scale_weights)
            start += size
    return for_location, for_scale


def gumbel_by_order_statistics(given: Given) -> Estimate:
    for_location, for_scale = _lieblein_sums(given.record)
    symbols = {
        "A": Symbol("a sum over the record", for_location, 2),
        "m_i": Symbol("the size of a value's group"),
        "a_i": Symbol("the location's weight for the value's rank in that group"),
        "x_i": Symbol("the value"),
        "B": Symbol("another such sum", for_scale, 2),
        "b_i": Symbol("the scale's weight"),
    }
    sizes = " and ".join(f"{number} of {size}" for number, size in gumbel.groups(given.record.size))
    says = (
        f"The record is split, in its own order, into groups: {sizes}. Lieblein's weights give each group a location "
        "and a scale, and those are averaged (Vivekanandan and Roy, eq. 7 to 9):"
    )
    lines = ["A = Sum(m_i*a_i*(x_i - xbar))", "B = Sum(m_i*b_i*(x_i - xbar))", "mu = xbar + A/n", "lam = B/n"]
    return Estimate(says, lines, symbols)


_FRECHET = "It is a GEV whose lower bound is 0 (Koutsoyiannis 2004, eq. 3)."
_FRECHET_LINES = ["mu = xbar/Gamma(1 - kappa)", "lam = kappa*mu"]


def frechet_by_lmoments(given: Given) -> Estimate:
    lines = ["kappa = ln(1 + l_2/xbar)/ln(2)", *_FRECHET_LINES]
    return Estimate(f"{_FRECHET} The parameters follow from the record:", lines, {})


def frechet_by_moments(given: Given) -> Estimate:
    return Estimate(f"{_FRECHET} {_shape_from(given, 'coefficient of variation')}{_FOLLOW}:", _FRECHET_LINES, {})


def logistic_by_lmoments(given: Given) -> Estimate:
    says = f"{_shape_from(given, 'L-skewness')}{_FOLLOW} ({given.source}):"
    if is_zero(given.shape):
        return Estimate(says, ["lam = l_2", "mu = xbar"], {})
    gammas = "Gamma(1 + kappa)*Gamma(1 - kappa)"
    return Estimate(says, [f"lam = l_2/({gammas})", f"mu = xbar - lam/kappa*({gammas} - 1)"], {})


def normal_by_lmoments(given: Given) -> Estimate:
    says = f"{_shape_from(given, 'L-skewness')}{_FOLLOW} ({given.source}):"
    if is_zero(given.shape):
        return Estimate(says, ["lam = l_2*sqrt(pi)", "mu = xbar"], {})
    lines = ["lam = kappa*l_2/(exp(kappa**2/2)*erf(kappa/2))", "mu = xbar - lam/kappa*(exp(kappa**2/2) - 1)"]
    return Estimate(says, lines, {"erf": Symbol("the error function")})


def _pearson(given: Given, of: str) -> Estimate:
    symbols = {
        "a": Symbol("the order of the gamma distribution"),
        "sigma": Symbol(f"the standard deviation{of}", given.scale, 3, given.unit),
        "l_2": Symbol(f"the second L-moment{of}", float(lmoments(given.record).l2)),
    }
    says = (
        f"The mean{of} is the record's, and the skewness is the one that gives its L-skewness. The standard deviation "
        f"follows ({given.source}):"
    )
    if abs(given.shape) > _LEAST_SKEWNESS:
        return Estimate(says, ["a = 4/g**2", "sigma = l_2*sqrt(pi*a)*Gamma(a)/Gamma(a + 0.5)"], symbols)
    return Estimate(says, ["sigma = l_2*sqrt(pi)*(1 + g**2/32)"], symbols)


def pearson_by_lmoments(given: Given) -> Estimate:
    return _pearson(given, "")


def log_pearson_by_lmoments(given: Given) -> Estimate:
    return _pearson(given._replace(record=np.log10(given.record), unit=""), OF_LOGARITHMS)
