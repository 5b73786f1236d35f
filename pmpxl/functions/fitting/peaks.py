"""Peaks over a threshold, and their link to annual maxima."""

from typing import Annotated

from pmpxl.core.fitting import pareto
from pmpxl.core.numerics import Floats, Parameters
from pmpxl.functions.machinery.arguments import (
    Depth,
    Location,
    ReturnPeriod,
    Scale,
    Shape,
    method_argument,
    positive,
    shape_argument,
)
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number, Whole, read_record
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Frequency analysis")

Threshold = Annotated[float, Number("The threshold, as a depth.", low=0)]
Rate = Annotated[float, positive("The mean number of peaks a year.")]


@declare(Example((MAXIMA, 40), 0.01195559, "lmoments3's L-moments, with shape = 2 - l1 / l2", cell=(1, 3)))
def gpd_fit(
    peaks: Annotated[Floats, Whole("One row or column of peaks, none below the threshold.", read_record)],
    threshold: Threshold,
    method: Annotated[str, method_argument('"lmom", "ml" or "mom".', pareto.ESTIMATORS)] = "lmom",
    shape: Annotated[float, shape_argument("A shape to hold fixed; 0 is the exponential.")] | None = None,
) -> Parameters:
    """Fits the generalised Pareto distribution to peaks over a threshold. Returns a row: threshold, scale,
    shape (positive is a heavy upper tail)."""
    return pareto.fit(peaks, threshold, method, shape)


@declare(Example((100, 30, 7.440269, 0.1844991, 3.16468), 106.328, "R's evd, for south-west England"))
def gpd_quantile(
    return_period: ReturnPeriod, threshold: Threshold, scale: Scale, shape: Shape, events_per_year: Rate = 1
) -> float:
    """The depth that peaks exceed on average once in a return period. A positive shape is a heavy upper tail."""
    return pareto.depth(return_period, Parameters(threshold, scale, shape), events_per_year)


@declare(Example((106.328, 30, 7.440269, 0.1844991, 3.16468), 100, "R's evd, for south-west England"))
def gpd_return_period(
    depth: Depth, threshold: Threshold, scale: Scale, shape: Shape, events_per_year: Rate = 1
) -> float:
    """The mean years between peaks above a depth. A positive shape is a heavy upper tail."""
    return pareto.return_period(depth, Parameters(threshold, scale, shape), events_per_year)


@declare(Example((30, 10, 0.5, 4), 50, "30 + 10 (4^0.5 - 1) / 0.5", cell=(1, 1)))
def gpd_to_gev(threshold: Threshold, scale: Scale, shape: Shape, events_per_year: Rate = 1) -> Parameters:
    """The GEV of the annual maxima that a Pareto fit implies. Returns a row: location, scale, shape (positive
    is a heavy upper tail).

    At one event a year the parameters are the same (Koutsoyiannis 2004).
    """
    return pareto.rescaled(Parameters(threshold, scale, shape), events_per_year)


@declare(Example((50, 20, 0.5, 4), 30, "the inverse of GPD_TO_GEV's example", cell=(1, 1)))
def gev_to_gpd(location: Location, scale: Scale, shape: Shape, events_per_year: Rate = 1) -> Parameters:
    """The Pareto distribution of peaks that a GEV implies. Returns a row: threshold, scale, shape (positive is
    a heavy upper tail)."""
    return pareto.rescaled(Parameters(location, scale, shape), 1 / events_per_year)
