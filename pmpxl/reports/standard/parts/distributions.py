"""What the report says of each distribution.

`ENTRIES` has one for each of `core.fitting.models.FAMILIES`, with an equation for each method that fits it. There is
no default, so that no distribution can be reported with another's equations.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pmpxl.reports.standard.parts import estimators, quantiles


class Parameter(NamedTuple):
    """A parameter's symbol and meaning in the equations, and its label in a table."""

    symbol: str
    meaning: str
    label: str


LOCATION_SCALE_SHAPE = (
    Parameter("mu", "the location", "Location"),
    Parameter("lam", "the scale", "Scale"),
    Parameter("kappa", "the shape, which is positive for a heavy upper tail", "Shape"),
)
MOMENTS = (
    Parameter("mu", "the mean", "Mean"),
    Parameter("sigma", "the standard deviation", "Standard deviation"),
    Parameter("g", "the skewness", "Skewness"),
)


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One distribution's name, source, parameters and equations.

    `quantile` is given the shape and the return period. `estimators` is keyed by the method's code. A distribution
    without `has_shape` has its shape fixed. With `of_logarithms`, the parameters are of the logarithms to base 10.
    """

    name: str
    source: str
    parameters: tuple[Parameter, Parameter, Parameter]
    quantile: Callable[[float, float], quantiles.Quantile]
    estimators: Mapping[str, Callable[[estimators.Given], estimators.Estimate]]
    has_shape: bool = True
    of_logarithms: bool = False


ENTRIES = {
    "gev": Entry(
        name="generalised extreme value (GEV)",
        source="Koutsoyiannis 2004, eq. 1",
        parameters=LOCATION_SCALE_SHAPE,
        quantile=quantiles.extreme_value,
        estimators={
            "lmom": estimators.gev_by_lmoments,
            "ml": estimators.gev_by_likelihood,
            "mom": estimators.gev_by_moments,
            "wls": estimators.gev_by_weighted_squares,
        },
    ),
    "gumbel": Entry(
        name="Gumbel",
        source="Koutsoyiannis 2004, eq. 2",
        parameters=LOCATION_SCALE_SHAPE,
        quantile=quantiles.extreme_value,
        estimators={
            "lmom": estimators.gev_by_lmoments,
            "ml": estimators.gev_by_likelihood,
            "mom": estimators.gev_by_moments,
            "ls": estimators.gumbel_by_least_squares,
            "osa": estimators.gumbel_by_order_statistics,
        },
        has_shape=False,
    ),
    "frechet": Entry(
        name="Frechet",
        source="Koutsoyiannis 2004, eq. 3",
        parameters=LOCATION_SCALE_SHAPE,
        quantile=quantiles.extreme_value,
        estimators={
            "lmom": estimators.frechet_by_lmoments,
            "ml": estimators.gev_by_likelihood,
            "mom": estimators.frechet_by_moments,
        },
    ),
    "glo": Entry(
        name="generalised logistic (GLO)",
        source="Hosking and Wallis 1997, A.7",
        parameters=LOCATION_SCALE_SHAPE,
        quantile=quantiles.logistic,
        estimators={"lmom": estimators.logistic_by_lmoments},
    ),
    "gno": Entry(
        name="generalised normal (GNO)",
        source="Hosking and Wallis 1997, A.8",
        parameters=LOCATION_SCALE_SHAPE,
        quantile=quantiles.normal,
        estimators={"lmom": estimators.normal_by_lmoments},
    ),
    "pe3": Entry(
        name="Pearson type III",
        source="Hosking and Wallis 1997, A.9",
        parameters=MOMENTS,
        quantile=quantiles.pearson_iii,
        estimators={"lmom": estimators.pearson_by_lmoments},
    ),
    "lp3": Entry(
        name="log-Pearson type III",
        source="Hosking and Wallis 1997, A.9",
        parameters=MOMENTS,
        quantile=quantiles.log_pearson_iii,
        estimators={"lmom": estimators.log_pearson_by_lmoments},
        of_logarithms=True,
    ),
}
