"""Design depths and return periods, from a record or from parameters."""

from typing import Annotated

import numpy as np

from pmpxl.core import gev
from pmpxl.core.frequency import GEV, Fit, Model, fit, require_variance
from pmpxl.core.numerics import Parameters
from pmpxl.functions.arguments import (
    Data,
    Depth,
    Distribution,
    FixedShape,
    Location,
    Mean,
    Method,
    ReturnPeriod,
    Scale,
    Shape,
    positive,
)
from pmpxl.functions.registry import Example, declarer
from pmpxl.functions.samples import MAXIMA

declare = declarer("Frequency analysis")


@declare(Example((MAXIMA, 100), 307.9448, "lmoments3"))
def design_rainfall(
    data: Data,
    return_period: ReturnPeriod,
    distribution: Distribution = "gev",
    method: Method = "lmom",
    shape: FixedShape | None = None,
) -> float:
    """The depth exceeded on average once in a return period, from annual maxima in one step."""
    return fit(data, Model(distribution, method, shape)).depth(return_period)


@declare(Example((MAXIMA, 200), 41.1821, "lmoments3"))
def rainfall_return_period(
    data: Data,
    depth: Depth,
    distribution: Distribution = "gev",
    method: Method = "lmom",
    shape: FixedShape | None = None,
) -> float:
    """The return period of a depth, in years, under a distribution fitted to annual maxima."""
    return fit(data, Model(distribution, method, shape)).return_period(depth)


@declare(Example((MAXIMA,), 0.5730647, "lmoments3", cell=(1, 3)))
def gev_fit(data: Data, method: Method = "lmom", shape: FixedShape | None = None) -> Parameters:
    """Fits the GEV distribution. Returns a row: location, scale, shape (positive is a heavy upper tail)."""
    return fit(data, Model("gev", method, shape)).parameters


@declare(Example((MAXIMA, "gumbel"), 28.1566, "lmoments3", cell=(1, 2)))
def distribution_fit(
    data: Data, distribution: Distribution = "gev", method: Method = "lmom", shape: FixedShape | None = None
) -> Parameters:
    """The fit behind DESIGN_RAINFALL. Returns a row: location, scale, shape (positive is a heavy upper tail)."""
    return fit(data, Model(distribution, method, shape)).parameters


@declare(Example((100, 40, 12, 0.1), 110.0917, "SciPy"))
def gev_quantile(return_period: ReturnPeriod, location: Location, scale: Scale, shape: Shape) -> float:
    """The GEV depth for a return period. A positive shape is a heavy upper tail; 0 is Gumbel."""
    return Fit(GEV, Parameters(location, scale, shape)).depth(return_period)


@declare(Example((110, 40, 12, 0.1), 99.52098, "SciPy"))
def gev_return_period(depth: Depth, location: Location, scale: Scale, shape: Shape) -> float:
    """The return period of a depth under a GEV, in years. A positive shape is a heavy upper tail."""
    return Fit(GEV, Parameters(location, scale, shape)).return_period(depth)


@declare(Example((60, 40, 12, 0.1), 0.8073013, "SciPy"))
def gev_cdf(depth: Depth, location: Location, scale: Scale, shape: Shape) -> float:
    """The chance that a year's maximum is no more than a depth. A positive shape is a heavy upper tail."""
    return float(gev.cdf(depth, Parameters(location, scale, shape)))


@declare(Example((60, 40, 12, 0.1), 0.01234354, "SciPy"))
def gev_pdf(depth: Depth, location: Location, scale: Scale, shape: Shape) -> float:
    """The GEV probability density at a depth. A positive shape is a heavy upper tail."""
    return float(np.exp(gev.log_density(depth, Parameters(location, scale, shape))))


@declare(Example((47.9, 21.7, 0.16), 12.97129, "SciPy", cell=(1, 2)))
def gev_from_moments(
    mean: Mean, sd: Annotated[float, positive("Standard deviation of the annual maxima.")], shape: Shape
) -> Parameters:
    """The GEV with a given mean, SD and shape (positive is a heavy upper tail). Returns a row: location,
    scale, shape.

    Koutsoyiannis (2004), eq. 8 and 10.
    """
    require_variance(shape)
    return gev.from_moments(mean, sd, shape)


@declare(Example((MAXIMA,), 28.1566, "lmoments3", cell=(1, 2)))
def gumbel_fit(data: Data, method: Method = "lmom") -> tuple[float, float]:
    """Fits the Gumbel distribution. Returns a row: location, scale."""
    location, scale, _ = fit(data, Model("gumbel", method)).parameters
    return float(location), float(scale)


@declare(Example((100, 40, 12), 95.20179, "SciPy"))
def gumbel_quantile(return_period: ReturnPeriod, location: Location, scale: Scale) -> float:
    """The Gumbel depth for a return period."""
    return gev_quantile(return_period, location, scale, 0.0)


@declare(Example((95, 40, 12), 98.34084, "SciPy"))
def gumbel_return_period(depth: Depth, location: Location, scale: Scale) -> float:
    """The return period of a depth under a Gumbel distribution, in years."""
    return gev_return_period(depth, location, scale, 0.0)
