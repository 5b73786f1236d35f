"""The Bayesian GEV, and the GEV with a trend."""

from math import inf, isnan
from typing import Annotated

import numpy as np

from pmpxl.core.fitting import bayes, trend
from pmpxl.core.numerics import Floats
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import Confidence, Data, ReturnPeriod, positive, shape_argument
from pmpxl.functions.machinery.cells import CellError, Grid, Value
from pmpxl.functions.machinery.example_data import MAXIMA, YEARS
from pmpxl.functions.machinery.kinds import (
    Number,
    Whole,
    Word,
    aligned,
    read_depths,
    read_numbers,
    read_signed,
    require_maxima,
)
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Uncertainty and fit")

Storms = tuple[tuple[float, float], ...]
_MOST_STORMS = 100
_NO_LIMIT = CellError("#NUM!", "The record does not bound the trend on this side. Use a longer record.")


def _read_history(grid: Grid, name: str) -> Storms:
    if len(grid[0]) > 2:
        raise WrongKind(f"{name} has {len(grid[0])} columns. Select a column of depths, or two columns of bounds.")
    columns = [
        read_numbers(list(cells), f"column {number} of {name}", low=0).tolist()
        for number, cells in enumerate(zip(*grid, strict=True), start=1)
    ]
    storms = []
    for row, (low, high) in enumerate(zip(columns[0], columns[-1], strict=True), start=1):
        if isnan(low) and not isnan(high):
            raise WrongKind(f"Row {row} of {name} has no lower bound. Give one, or 0.")
        if high < low:
            raise OutOfRange(
                f"Row {row} of {name} runs from {low:g} down to {high:g}. Give the lower bound first, and no years."
            )
        if not isnan(low):
            storms.append((low, inf if isnan(high) else high))
    if len(storms) > _MOST_STORMS:
        raise OutOfRange(
            f"{name} has {len(storms):,} storms, and the limit is {_MOST_STORMS}. Put gauged years in data."
        )
    return tuple(storms)


def _history(data: Floats, storms: Storms | None, threshold: float | None, years_below: int | None) -> bayes.History:
    if threshold is None and not years_below:
        return bayes.History(storms or ())
    if threshold is None or years_below is None:
        raise WrongKind("threshold and years_below go together. Give both, or neither.")
    share_below = ((data < threshold).sum() + 1) / (data.size + 2)
    if share_below < 0.5 and years_below * np.log10(share_below) < -6:
        raise OutOfRange(
            f"Most gauged years exceed the threshold of {threshold:g}, so {years_below:,} others cannot all have "
            "stayed below it. Check its unit, and the order of the arguments."
        )
    return bayes.History(storms or (), threshold, years_below)


@declare(Example((MAXIMA, 100), 296.996, "a plain grid with SciPy's genextreme", cell=(1, 3), tolerance=1e-3))
def gev_bayes(
    data: Data,
    return_period: ReturnPeriod,
    confidence: Confidence = 0.95,
    shape_mean: Annotated[float, shape_argument("The mean of the shape's normal prior.")] = bayes.Prior.shape_mean,
    shape_sd: Annotated[
        float, Number("The SD of that prior.", 0.001, 1000, cure="For a known shape, use DESIGN_INTERVAL.")
    ] = bayes.Prior.shape_sd,
    history: Annotated[
        Storms,
        Whole(
            "Maxima of ungauged years: a column of depths, or two columns of bounds. A blank upper bound means that "
            "the lower was exceeded.",
            _read_history,
        ),
    ]
    | None = None,
    threshold: Annotated[float, positive("A depth that the other ungauged years stayed below.")] | None = None,
    years_below: Annotated[int, Number("How many such years, without those in history.", 0, 1e6, whole=True)]
    | None = None,
) -> tuple[float, float, float, float]:
    """A Bayesian GEV depth, with limits that allow for the shape (positive is a heavy upper tail). Returns a row:
    median, lower, upper, predictive.

    The predictive depth is the one whose chance, averaged over the posterior, is 1 / return_period. The priors on
    location and log scale are flat, and the shape lies between -1 and 1. It needs 5 years, and takes no random
    numbers. History without its `years_below` overstates rare depths. See
    [methods](methods.md#limits-that-allow-for-the-shape).
    """
    Number("", 0, 0.998, cure="The quadrature cannot resolve more.").read(confidence, "confidence")
    found = bayes.posterior(data, bayes.Prior(shape_mean, shape_sd), _history(data, history, threshold, years_below))
    median, lower, upper, predictive = found.depths(return_period, (0.5, (1 - confidence) / 2, (1 + confidence) / 2))
    if min(lower, predictive) <= 0 or max(upper, predictive) > 1000 * median:
        raise OutOfRange(
            f"The limits run from {lower:.3g} to {upper:.3g}, and the predictive depth is {predictive:.3g}: the record "
            "says nothing useful at this return period. Use a lower shape_sd, or a longer record."
        )
    return median, lower, upper, predictive


@declare(Example((MAXIMA, YEARS), -0.01064236, "a search with SciPy", cell=(1, 2), tolerance=1e-4))
def gev_trend(
    data: Annotated[Floats, Whole("One row or column of annual maxima; a blank leaves the year out.", read_depths)],
    covariate: Annotated[Floats, Whole("Each maximum's year, or another value such as temperature.", read_signed)],
    model: Annotated[
        str, Word('"scaled": location and scale grow as exp(trend x covariate). "location": a line.', trend.MODELS)
    ] = "scaled",
) -> list[tuple[Value, Value]]:
    """Fits a GEV with a trend, by likelihood. Returns 10 rows of label and value. The first four are the trend, its
    95% limits and p; a p below 0.05 rejects a steady climate.

    By "scaled", every depth changes by 100 (exp(trend) - 1) percent for each unit of the covariate. The limits are
    by profile likelihood, and p by the likelihood ratio. The last three rows are the GEV at the covariate's mean; a
    positive shape is a heavy upper tail. It needs 20 years. One gauge cannot replace a guideline's rate.
    """
    require_maxima(data[~np.isnan(data)], "data")
    covariate, data = aligned(trend.FEWEST_YEARS, covariate=covariate, data=data)
    found = trend.fit_trend(data, covariate, model)
    return [
        ("trend", found.trend),
        ("lower", _NO_LIMIT if isnan(found.lower) else found.lower),
        ("upper", _NO_LIMIT if isnan(found.upper) else found.upper),
        ("p", found.p),
        ("likelihood ratio", found.ratio),
        ("log-likelihood", found.log_likelihood),
        ("mean of the covariate", float(covariate.mean())),
        *zip(found.fit._fields, map(float, found.fit), strict=True),
    ]
