"""The equations by which a record gives a distribution's parameters, for each method of fitting."""

from collections.abc import Callable
from math import log

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting import gumbel
from pmpxl.core.fitting.plotting_positions import non_exceedance
from pmpxl.core.numerics import Floats, Parameters, floats
from pmpxl.core.sample import lmoments
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts import frequency
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted, is_zero, stretched

# The sentence that leads up to the equation, its lines, and the symbols that only it has.
Estimate = tuple[str, list[str], dict[str, Symbol]]

_FOLLOW = "The scale and the location follow from the record"
_LEAST_SKEWNESS = 0.17  # below it the gamma functions overflow, and their series is exact to 1e-6


def _shape_from(fit: Fitted, statistic: str) -> str:
    is_estimated = fit.distribution != "gumbel" and not fit.is_shape_held
    return f"The shape is the one that gives the record's {statistic}. " * is_estimated


def _gev(fit: Fitted) -> Estimate:
    if fit.method == "lmom":
        scale = "l_2/ln(2)" if is_zero(fit.shape) else "kappa*l_2/(Gamma(1 - kappa)*(2**kappa - 1))"
    elif is_zero(fit.shape):
        scale = "s*sqrt(6)/pi"
    else:
        scale = "s*sqrt(kappa**2/(Gamma(1 - 2*kappa) - Gamma(1 - kappa)**2))"
    location = "xbar - 0.5772157*lam" if is_zero(fit.shape) else "xbar - lam/kappa*(Gamma(1 - kappa) - 1)"
    shape = _shape_from(fit, "L-skewness" if fit.method == "lmom" else "skewness")
    return f"{shape}{_FOLLOW} (Koutsoyiannis 2004, eq. 8 to 10):", [f"lam = {scale}", f"mu = {location}"], {}


def _frechet(fit: Fitted) -> Estimate:
    says = "It is a GEV whose lower bound is 0 (Koutsoyiannis 2004, eq. 3). "
    lines = ["mu = xbar/Gamma(1 - kappa)", "lam = kappa*mu"]
    if fit.method == "lmom":
        return f"{says}The parameters follow from the record:", ["kappa = ln(1 + l_2/xbar)/ln(2)", *lines], {}
    return f"{says}{_shape_from(fit, 'coefficient of variation')}{_FOLLOW}:", lines, {}


def _generalised(fit: Fitted) -> Estimate:
    """The logistic and the normal."""
    is_logistic = fit.distribution == "glo"
    if is_zero(fit.shape):
        lines = ["lam = l_2" if is_logistic else "lam = l_2*sqrt(pi)", "mu = xbar"]
    elif is_logistic:
        gammas = "Gamma(1 + kappa)*Gamma(1 - kappa)"
        lines = [f"lam = l_2/({gammas})", f"mu = xbar - lam/kappa*({gammas} - 1)"]
    else:
        lines = ["lam = kappa*l_2/(exp(kappa**2/2)*erf(kappa/2))", "mu = xbar - lam/kappa*(exp(kappa**2/2) - 1)"]
    says = f"{_shape_from(fit, 'L-skewness')}{_FOLLOW} ({frequency.SOURCES[fit.distribution]}):"
    return says, lines, {"erf": Symbol("the error function")}


def _pearson(fit: Fitted, record: Floats, unit: str) -> Estimate:
    of, unit = (" of the logarithms to base 10", "") if fit.distribution == "lp3" else ("", unit)
    second = float(lmoments(np.log10(record) if of else record).l2)
    lines = ["a = 4/g**2", "sigma = l_2*sqrt(pi*a)*Gamma(a)/Gamma(a + 0.5)"]
    symbols = {
        "a": Symbol("the order of the gamma distribution"),
        "g": Symbol(f"the skewness{of}", fit.shape),
        "sigma": Symbol(f"the standard deviation{of}", fit.scale, 3, unit),
        "l_2": Symbol(f"the second L-moment{of}", second),
    }
    says = (
        f"The mean{of} is the record's, and the skewness is the one that gives its L-skewness. The standard deviation "
        f"follows ({frequency.SOURCES[fit.distribution]}):"
    )
    return says, lines if abs(fit.shape) > _LEAST_SKEWNESS else ["sigma = l_2*sqrt(pi)*(1 + g**2/32)"], symbols


def _by_moments(fit: Fitted, record: Floats, unit: str) -> Estimate:
    """Ordinary moments or L-moments."""
    if fit.is_pearson:
        return _pearson(fit, record, unit)
    return {"gev": _gev, "gumbel": _gev, "frechet": _frechet}.get(fit.distribution, _generalised)(fit)


def _likelihood(fit: Fitted, record: Floats, _: str) -> Estimate:
    highest = float(gev.log_density(record, Parameters(fit.location, fit.scale, fit.shape)).sum())
    if is_zero(fit.shape):
        lines = ["y_i = (x_i - mu)/lam", "S = Sum(y_i + exp(-y_i))"]
    else:
        lines = ["y_i = 1/kappa*ln(1 + kappa*((x_i - mu)/lam))", "S = Sum((1 + kappa)*y_i + exp(-y_i))"]
    symbols = {
        "y_i": Symbol("the reduced variate of a value"),
        "x_i": Symbol("that value"),
        "S": Symbol("a sum over the record", -highest - record.size * log(fit.scale), 2),
        "L": Symbol("the logarithm of the likelihood", highest, 2),
    }
    says = f"The parameters maximise the likelihood of the record (after {frequency.SOURCES[fit.distribution]}):"
    return says, [*lines, "L = -(n*ln(lam)) - S"], symbols


def _weighted_squares(fit: Fitted, *_: object) -> Estimate:
    symbols = {
        "y_i": Symbol("the Gumbel reduced variate at Weibull's position"),
        "E": Symbol("the weighted sum of squares"),
        "x_i": Symbol("the record's values, from the least"),
    }
    lines = ["y_i = -ln(-ln(i/(n + 1)))", f"E = Sum(x_i*(x_i - mu - {stretched(fit.shape, 'y_i')})**2)"]
    says = "The parameters minimise the squared errors, each weighted by its depth (Koutsoyiannis 2004):"
    return says, lines, symbols


def _least_squares(_: Fitted, record: Floats, __: str) -> Estimate:
    variates = gev.gumbel_variate(1 - non_exceedance(np.arange(1.0, record.size + 1), record.size, "gringorten"))
    deviations = np.sort(record) - record.mean()
    symbols = {
        "y_i": Symbol("the Gumbel reduced variate of the i-th least value, at Gringorten's position"),
        "S_xx": Symbol("the sum of the values' squared deviations from their mean", float(deviations @ deviations), 1),
        "S_xy": Symbol("the sum of each deviation times its variate", float(deviations @ variates), 1),
        "ybar": Symbol("the mean variate", float(variates.mean())),
    }
    lines = ["y_i = -ln(-ln((i - 0.44)/(n + 0.12)))", "lam = S_xx/S_xy", "mu = xbar - lam*ybar"]
    return f"{_FOLLOW} by a regression (after Vivekanandan and Roy, eq. 5 and 6):", lines, symbols


def _order_statistics(_: Fitted, record: Floats, __: str) -> Estimate:
    location, scale, _shape = gumbel.fit_order_statistics(record)
    sizes = " and ".join(f"{number} of {size}" for number, size in gumbel.groups(record.size))
    symbols = {
        "A": Symbol("the sum of the groups' locations, each times its size", float(location) * record.size, 2),
        "B": Symbol("the same for their scales", float(scale) * record.size, 2),
    }
    says = (
        f"The record is split into groups, {sizes}. Lieblein's weights give each group a location and a scale, and "
        "those are averaged (Vivekanandan and Roy, eq. 7 to 9):"
    )
    return says, ["mu = A/n", "lam = B/n"], symbols


_METHODS: dict[str, Callable[[Fitted, Floats, str], Estimate]] = {
    "lmom": _by_moments,
    "mom": _by_moments,
    "ml": _likelihood,
    "wls": _weighted_squares,
    "ls": _least_squares,
    "osa": _order_statistics,
}


def write(draft: Draft, fit: Fitted, depths: list[float]) -> None:
    if len(depths) < 4:
        return
    record = floats(depths)
    says, lines, own = _METHODS[fit.method](fit, record, draft.study.unit)
    symbols = frequency.parameters(draft, fit, draft.study.unit) | {
        "Gamma": Symbol("the gamma function"),
        "n": Symbol("the number of years", record.size, 0),
        "xbar": draft.depth("the record's mean", float(record.mean())),
        "s": draft.depth("the record's standard deviation", float(record.std(ddof=1))),
        "l_2": draft.depth("the record's second L-moment", float(lmoments(record).l2)),
    }
    draft.equation("estimator", says, *lines, **symbols | own)
