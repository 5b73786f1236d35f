"""Design depths and return periods, from a record or from parameters."""

from math import expm1, log1p
from typing import Annotated

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import GEV, LONGEST_RETURN_PERIOD, Fit, Model, fit, require_variance
from pmpxl.core.numerics import Parameters
from pmpxl.functions.machinery.arguments import (
    Data,
    Depth,
    Distribution,
    FixedShape,
    GevMethod,
    Location,
    Mean,
    Method,
    ReturnPeriod,
    Scale,
    Shape,
    method_argument,
    positive,
)
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Step, plain, require

declare = declarer("Frequency analysis")

PLAIN_FITS = {"distribution": ("gev", "gumbel"), "method": ("lmom", "mom")}
_PARAMETERS = [("location", "scale", "fitted")]


def _fitted(*model: str) -> list[Step]:
    """Return the plain steps that fetch a fit's parameters."""
    labels = {"location": "Location", "scale": "Scale", "fitted": "Shape"}
    return [Step(name, label, f"DISTRIBUTION_FIT.{name}(data,{','.join(model)})") for name, label in labels.items()]


@declare(Example((MAXIMA, 100), 307.9448, "lmoments3"))
@plain(
    *_fitted("distribution", "method", "shape"),
    Step("depth", "Depth", "GEV_QUANTILE(return_period,location,scale,fitted)"),
    only=PLAIN_FITS,
)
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
@plain(
    *_fitted("distribution", "method", "shape"),
    Step("years", "Return period", "GEV_RETURN_PERIOD(depth,location,scale,fitted)"),
    only=PLAIN_FITS,
)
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
@plain(*_fitted('"gev"', "method", "shape"), result=_PARAMETERS, only={"method": PLAIN_FITS["method"]})
def gev_fit(data: Data, method: GevMethod = "lmom", shape: FixedShape | None = None) -> Parameters:
    """Fits the GEV distribution. Returns a row: location, scale, shape (positive is a heavy upper tail).

    "ml" gives an error where the likelihood has no proper maximum with a shape between -1 and 1. "wls" is
    that of Koutsoyiannis (2004): Weibull positions, with the observed depths as weights.
    """
    return fit(data, Model("gev", method, shape)).parameters


@declare(Example((MAXIMA, "gumbel"), 28.1566, "lmoments3", cell=(1, 2)))
@plain(
    require("Only a GEV has a shape", 'OR(shape="",distribution="gev")'),
    Step(
        "fitted",
        "Shape",
        'IF(distribution="gumbel",0,IF(shape<>"",shape,'
        'IF(method="lmom",LMOMENT_SHAPE(RECORD.t3(data)),MOMENT_SHAPE(RECORD.skewness(data)))))',
    ),
    Step(
        "scale",
        "Scale",
        'IF(method="lmom",RECORD.l2(data)/STANDARD_GEV.l2(fitted),RECORD.sd(data)/STANDARD_SD(fitted))',
    ),
    Step("location", "Location", "RECORD.mean(data)-scale*STANDARD_GEV.mean(fitted)"),
    result=_PARAMETERS,
    only=PLAIN_FITS,
)
def distribution_fit(
    data: Data, distribution: Distribution = "gev", method: Method = "lmom", shape: FixedShape | None = None
) -> Parameters:
    """The fit behind DESIGN_RAINFALL. Returns a row: location, scale, shape (positive is a heavy upper tail).

    Frechet's are those of the same GEV. PE3's are the mean, SD and skewness, and LP3's those of log10(depth).
    """
    return fit(data, Model(distribution, method, shape)).parameters


@declare(Example((100, 40, 12, 0.1), 110.0917, "SciPy"))
@plain(
    Step("variate", "Gumbel variate", "GUMBEL_VARIATE(return_period)"),
    Step("depth", "Depth", "location+scale*STRETCH(variate,shape)"),
    require("Above 0", "depth>0"),
)
def gev_quantile(return_period: ReturnPeriod, location: Location, scale: Scale, shape: Shape) -> float:
    """The GEV depth for a return period. A positive shape is a heavy upper tail; 0 is Gumbel."""
    return Fit(GEV, Parameters(location, scale, shape)).depth(return_period)


@declare(Example((110, 40, 12, 0.1), 99.52098, "SciPy"))
@plain(
    Step("standard", "(Depth - location) / scale", "(depth-location)/scale"),
    Step(
        "variate",
        "Gumbel variate",
        "IF(shape*standard<=-1,-50*SIGN(shape),IF(shape=0,standard,LOG1P(shape*standard)/shape))",
    ),
    Step("rate", "Exceedances a year", "EXP(-MEDIAN(-5,variate,50))"),
    Step("years", "Return period", "-1/EXPM1(-rate)"),
    require("Within reach", f"years<={LONGEST_RETURN_PERIOD:.0E}"),
)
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
@plain(
    Step("scale", "Scale", "sd/STANDARD_SD(shape)"),
    Step("location", "Location", "mean-scale*STANDARD_GEV.mean(shape)"),
    Step("fitted", "Shape", "shape"),
    result=_PARAMETERS,
)
def gev_from_moments(
    mean: Mean, sd: Annotated[float, positive("Standard deviation of the annual maxima.")], shape: Shape
) -> Parameters:
    """The GEV with a given mean, SD and shape (positive is a heavy upper tail). Returns a row: location,
    scale, shape.

    Koutsoyiannis (2004), eq. 8 and 10.
    """
    require_variance(shape)
    return gev.from_moments(mean, sd, shape)


@declare(Example((0.25, "lmom"), 0.1236, "Koutsoyiannis (2004), eq. 12, with c = 0.015545", tolerance=1e-3))
def gev_shape_approx(
    skewness: Annotated[float, Number('The skewness for "mom", or the L-skewness for "lmom".')],
    method: Annotated[str, method_argument('"mom" or "lmom".', ("mom", "lmom"))],
) -> float:
    """The GEV shape (positive is a heavy upper tail) by a closed formula, within 0.01. The fits solve exactly.

    Koutsoyiannis (2004), eq. 11 and 12.
    """
    if method == "mom":
        Number("", -2, cure="The formula holds only there.").read(skewness, "skewness")
        return float(gev.approximate_moment_shape(skewness))
    Number("", -1 / 3, 1, exclusive=True, cure="Give the L-skewness, t3.").read(skewness, "skewness")
    return float(gev.approximate_lmoment_shape(skewness))


def _factor_fit(shape: float) -> Parameters:
    require_variance(shape)
    return gev.from_moments(0.0, 1.0, shape)


@declare(Example((100,), 3.136, "Chow's formula in Dhar and Kamte, eq. 2", tolerance=1e-3))
@plain(
    Step("variate", "Gumbel variate", "GUMBEL_VARIATE(return_period)"),
    Step("factor", "Factor", "(STRETCH(variate,shape)-STANDARD_GEV.mean(shape))/STANDARD_SD(shape)"),
)
def frequency_factor(return_period: ReturnPeriod, shape: Shape = 0) -> float:
    """How many SDs the depth for a return period lies above the mean. A positive shape is a heavy upper tail.

    Koutsoyiannis (1999), eq. 9 and 10. Shape 0 is Chow's factor for the Gumbel distribution.
    """
    return float(gev.quantile(1 / return_period, _factor_fit(shape)))


@declare(Example((15, 0.13), 58600, "Koutsoyiannis (1999), section 3", tolerance=1e-3))
def frequency_factor_return_period(
    factor: Annotated[float, Number("SDs above the mean, such as Hershfield's Km.")], shape: Shape = 0
) -> float:
    """The return period of a frequency factor, in years. A positive shape is a heavy upper tail.

    Koutsoyiannis (1999), eq. 9 and 10.
    """
    return Fit(GEV, _factor_fit(shape)).return_period(factor)


DesignLife = Annotated[float, positive("The design life in years.")]


@declare(Example((0.01, 100), 9950, "Koutsoyiannis (2004): 1 / (1 - 0.99^(1/100))", tolerance=1e-4))
@plain(
    Step("logarithm", "ln(chance of no exceedance in a year)", "LOG1P(-risk)/design_life"),
    Step("years", "Return period", "-1/EXPM1(MAX(logarithm,-50))"),
)
def risk_return_period(
    risk: Annotated[
        float, Number("The accepted chance of an exceedance.", 0, 1, exclusive=True, cure="For 1%, give 0.01.")
    ],
    design_life: DesignLife,
) -> float:
    """The return period to design for, to run a given risk over a design life."""
    return -1 / expm1(log1p(-risk) / design_life)


@declare(Example((100, 100), 0.6339677, "1 - 0.99^100"))
@plain(
    Step("logarithm", "ln(chance of no exceedance)", "design_life*LOG1P(-1/return_period)"),
    Step("risk", "Risk", "-EXPM1(MAX(logarithm,-50))"),
)
def design_risk(return_period: ReturnPeriod, design_life: DesignLife) -> float:
    """The chance that the depth for a return period is exceeded at least once in a design life."""
    return -expm1(design_life * log1p(-1 / return_period))
