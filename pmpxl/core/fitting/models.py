"""Fitting a named distribution by a named method, and reading depths and return periods from the fit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from math import isfinite

import numpy as np

from pmpxl.core.distributions import gev, logistic, lognormal, pearson
from pmpxl.core.fitting import frechet, gumbel, least_squares, likelihood
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, Parameters, Real
from pmpxl.core.sample import LMoments, lmoments, require_spread
from pmpxl.errors import OutOfRange, WrongKind

LONGEST_RETURN_PERIOD = 1e15

Estimator = Callable[[Floats], Parameters]
Curve = Callable[[Real, Parameters], Floats]


Reshaping = Callable[[Parameters], Parameters]


def _unchanged(fit: Parameters) -> Parameters:
    return fit


@dataclass(frozen=True, eq=False)
class Family:
    """The operations that every distribution has.

    `location_scale_form` goes to and from parameters in which location and scale shift and stretch the record,
    or its logarithms. `quick_draw` stands in for a slow `quantile` in simulation.
    """

    title: str
    quantile: Curve
    exceedance: Curve
    log_density: Curve
    parameter_count: int
    estimators: Mapping[str, Callable[..., Parameters]]
    takes_logarithms: bool = False
    location_scale_form: tuple[Reshaping, Reshaping] = (_unchanged, _unchanged)
    quick_draw: Callable[[Floats, Parameters], Floats] | None = None

    def draw(self, exceedances: Floats, fit: Parameters) -> Floats:
        return (self.quick_draw or self.quantile)(exceedances, fit)


FROM_LMOMENTS: dict[str, Callable[[LMoments], Parameters]] = {
    "gev": gev.from_lmoments,
    "gumbel": partial(gev.from_lmoments, shape=0.0),
    "glo": logistic.from_lmoments,
    "gno": lognormal.from_lmoments,
    "pe3": pearson.from_lmoments,
}


def _by_lmoments(name: str) -> dict[str, Estimator]:
    return {"lmom": lambda record: FROM_LMOMENTS[name](lmoments(record))}


_GEV_CURVES = gev.quantile, gev.exceedance, gev.log_density
GEV = Family(
    "GEV",
    *_GEV_CURVES,
    3,
    {"lmom": gev.fit_lmoments, "ml": likelihood.fit_gev, "mom": gev.fit_moments, "wls": least_squares.fit_gev},
)
FAMILIES = {
    "gev": GEV,
    "gumbel": Family(
        "Gumbel",
        *_GEV_CURVES,
        2,
        {name: partial(GEV.estimators[name], shape=0.0) for name in ("lmom", "ml", "mom")}
        | {"ls": partial(gumbel.fit_least_squares), "osa": partial(gumbel.fit_order_statistics)},
    ),
    "frechet": Family(
        "Frechet",
        *_GEV_CURVES,
        2,
        {"lmom": frechet.fit_lmoments, "ml": frechet.fit_likelihood, "mom": frechet.fit_moments},
        takes_logarithms=True,
        location_scale_form=(frechet.to_logarithms, frechet.from_logarithms),
    ),
    "glo": Family("GLO", logistic.quantile, logistic.exceedance, logistic.log_density, 3, _by_lmoments("glo")),
    "gno": Family("GNO", lognormal.quantile, lognormal.exceedance, lognormal.log_density, 3, _by_lmoments("gno")),
    "pe3": Family(
        "PE3",
        pearson.quantile,
        pearson.exceedance,
        pearson.log_density,
        3,
        _by_lmoments("pe3"),
        quick_draw=pearson.draw,
    ),
    "lp3": Family(
        "LP3",
        pearson.log_quantile,
        pearson.log_exceedance,
        pearson.log_log_density,
        3,
        {"lmom": pearson.fit_logarithms},
        takes_logarithms=True,
        quick_draw=pearson.log_draw,
    ),
}
METHOD_TITLES = {
    "lmom": "L-moments",
    "ml": "maximum likelihood",
    "mom": "moments",
    "wls": "weighted least squares",
    "ls": "least squares",
    "osa": "order statistics",
}


@dataclass(frozen=True)
class Model:
    """A distribution, the method that fits it, and the shape if that is held fixed."""

    distribution: str = "gev"
    method: str = "lmom"
    shape: float | None = None

    def __post_init__(self) -> None:
        family = self.family
        if self.method not in family.estimators:
            choices = ", ".join(f'"{name}"' for name in family.estimators)
            raise WrongKind(f'{family.title} cannot be fitted by "{self.method}". Use one of: {choices}.')
        if self.shape is None:
            return
        if family is not GEV:
            raise WrongKind(f'{family.title} takes no fixed shape. Leave shape empty, or use "gev".')
        if self.method == "mom":
            require_variance(self.shape)

    @property
    def family(self) -> Family:
        return FAMILIES[self.distribution]

    @property
    def parameter_count(self) -> int:
        return self.family.parameter_count - (self.shape is not None)

    @property
    def estimator(self) -> Estimator:
        estimator = self.family.estimators[self.method]
        return estimator if self.shape is None else partial(estimator, shape=self.shape)


@dataclass(frozen=True)
class Fit:
    """One distribution with its parameters."""

    family: Family
    parameters: Parameters

    def depth(self, return_period: float) -> float:
        depth = float(self.family.quantile(1 / return_period, self.parameters))
        if depth <= 0:
            raise OutOfRange(
                f"The distribution gives {depth:.4g} at {return_period:g} years, which is no rainfall depth. "
                "Use a longer return period, or check the parameters."
            )
        return depth

    def return_period(self, depth: float) -> float:
        chance = float(self.family.exceedance(depth, self.parameters))
        if chance * LONGEST_RETURN_PERIOD < 1:
            raise OutOfRange(
                f"Under this distribution {depth:g} is above the upper bound, or rarer than once in 1e15 "
                "years. Check the units and the sign of the shape, or use a heavier tail."
            )
        return 1 / chance


def require_variance(shape: float) -> None:
    if shape >= 0.5:
        raise OutOfRange(
            f"A distribution of shape {shape:g} has no standard deviation. Use a shape below 0.5, or L-moments."
        )


@memoised
def fit(record: Floats, model: Model) -> Fit:
    require_spread(record, max(3, model.parameter_count + (model.method in ("ml", "wls"))))
    if model.family.takes_logarithms and record.min() <= 0:
        raise OutOfRange(
            f"{model.family.title} cannot have a depth of 0. Use the GEV, which counts dry years. Clear a 0 only if "
            "its year is missing."
        )
    with np.errstate(all="ignore"):
        parameters = Parameters(*(float(value) for value in model.estimator(record)))
    if not (isfinite(sum(parameters)) and parameters.scale > 0):
        if model.method == "ml":
            raise OutOfRange(
                "The likelihood has no proper maximum for this record, at any shape between -1 and 1. Use "
                'L-moments ("lmom") or a fixed shape.'
            )
        raise OutOfRange(
            f"No {model.family.title} distribution fits this record by {METHOD_TITLES[model.method]}: it is "
            "too skewed, or has too many equal values. Check the record, or use a GEV with a fixed shape."
        )
    return Fit(model.family, parameters)
