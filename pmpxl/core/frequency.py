"""Fitting a named distribution by a named method, and reading depths and return periods from the fit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from pmpxl.core import gev
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, Parameters, Real
from pmpxl.core.sample import require_spread
from pmpxl.errors import OutOfRange, WrongKind

LONGEST_RETURN_PERIOD = 1e15

Estimator = Callable[[Floats], Parameters]
Curve = Callable[[Real, Parameters], Floats]


@dataclass(frozen=True, eq=False)
class Family:
    """The operations that every distribution has."""

    title: str
    quantile: Curve
    exceedance: Curve
    log_density: Curve
    parameter_count: int
    estimators: Mapping[str, Callable[..., Parameters]]


GEV = Family(
    "GEV",
    gev.quantile,
    gev.exceedance,
    gev.log_density,
    3,
    {"lmom": gev.fit_lmoments, "mom": gev.fit_moments},
)
GUMBEL = Family(
    "Gumbel",
    gev.quantile,
    gev.exceedance,
    gev.log_density,
    2,
    {name: partial(GEV.estimators[name], shape=0.0) for name in ("lmom", "mom")},
)
FAMILIES = {"gev": GEV, "gumbel": GUMBEL}
METHOD_TITLES = {"lmom": "L-moments", "mom": "moments"}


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
        raise OutOfRange(f"A GEV of shape {shape:g} has no standard deviation. Use a shape below 0.5, or L-moments.")


@memoised
def fit(record: Floats, model: Model) -> Fit:
    require_spread(record)
    with np.errstate(all="ignore"):
        parameters = Parameters(*(float(value) for value in model.estimator(record)))
    if not (np.isfinite(sum(parameters)) and parameters.scale > 0):
        raise OutOfRange(
            f"No {model.family.title} distribution fits this record by {METHOD_TITLES[model.method]}: it is "
            "too skewed, or has too many equal values. Check the record, or use a GEV with a fixed shape."
        )
    return Fit(model.family, parameters)
