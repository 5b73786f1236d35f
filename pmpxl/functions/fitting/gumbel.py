"""The Gumbel distribution, by the five methods of Vivekanandan and Roy."""

from typing import Annotated

from pmpxl.core.fitting import gumbel
from pmpxl.core.fitting.models import FAMILIES, Model, fit
from pmpxl.functions.fitting.design_depths import PLAIN_FITS, gev_quantile, gev_return_period
from pmpxl.functions.machinery.arguments import Data, Depth, Location, ReturnPeriod, Scale, method_argument
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Step, plain

declare = declarer("Frequency analysis")

GumbelMethod = Annotated[
    str,
    method_argument(
        '"lmom" or "pwm", "mom" (moments), "ml" (likelihood), "ls" (least squares) or "osa" (order statistics).',
        FAMILIES["gumbel"].estimators,
    ),
]


@declare(Example((MAXIMA,), 28.1566, "lmoments3", cell=(1, 2)))
@plain(
    Step("location", "Location", 'DISTRIBUTION_FIT.location(data,"gumbel",method)'),
    Step("scale", "Scale", 'DISTRIBUTION_FIT.scale(data,"gumbel",method)'),
    result=[("location", "scale")],
    only={"method": PLAIN_FITS["method"]},
)
def gumbel_fit(data: Data, method: GumbelMethod = "lmom") -> tuple[float, float]:
    """Fits the Gumbel distribution. Returns a row: location, scale.

    "osa" groups the values in the order given, so keep them in the order of their years.
    """
    location, scale, _ = fit(data, Model("gumbel", method)).parameters
    return float(location), float(scale)


@declare(Example((100, 40, 12), 95.20179, "SciPy"))
@plain(formula="GEV_QUANTILE(return_period,location,scale,0)")
def gumbel_quantile(return_period: ReturnPeriod, location: Location, scale: Scale) -> float:
    """The Gumbel depth for a return period."""
    return gev_quantile(return_period, location, scale, 0.0)


@declare(Example((95, 40, 12), 98.34084, "SciPy"))
@plain(formula="GEV_RETURN_PERIOD(depth,location,scale,0)")
def gumbel_return_period(depth: Depth, location: Location, scale: Scale) -> float:
    """The return period of a depth under a Gumbel distribution, in years."""
    return gev_return_period(depth, location, scale, 0.0)


@declare(Example((1000, 62.22, 37, "mom"), 75.8, "Vivekanandan and Roy, table 4", tolerance=1e-3))
def gumbel_se(
    return_period: ReturnPeriod,
    scale: Scale,
    n: Annotated[int, Number("The years of record.", 2, 1e6, whole=True)],
    method: GumbelMethod,
) -> float:
    """The standard error of a Gumbel depth. The depth plus one SE is the design value of India's AERB guide.

    Vivekanandan and Roy, eq. 11 and 12. It assumes that the distribution is Gumbel.
    """
    return gumbel.standard_error(return_period, scale, n, method)
