"""The equations of the distributions' quantiles. `distributions.py` says which is whose."""

from typing import NamedTuple

from scipy.special import ndtri

from pmpxl.core.distributions import pearson
from pmpxl.core.numerics import Parameters
from pmpxl.reports.equations import Symbol

VARIATE = "y_T = -ln(-ln(1 - 1/T))"


class Quantile(NamedTuple):
    """The expression of a quantile, the lines that lead up to it, and its symbols other than T and the parameters."""

    steps: list[str]
    expression: str
    symbols: dict[str, Symbol]


def is_zero(shape: float) -> bool:
    return abs(shape) < 1e-6


def stretched(shape: float, variate: str = "y_T") -> str:
    """Write the term of a quantile that is the scale times the variate, as a shape bends it."""
    return f"lam*{variate}" if is_zero(shape) else f"lam/kappa*(exp(kappa*{variate}) - 1)"


def extreme_value(shape: float, return_period: float) -> Quantile:
    """Write the GEV's quantile, which is also the Gumbel's and the Frechet's."""
    return Quantile([VARIATE], f"mu + {stretched(shape)}", {"y_T": Symbol("the Gumbel reduced variate")})


def logistic(shape: float, return_period: float) -> Quantile:
    """Write the generalised logistic's quantile."""
    return Quantile(["y_T = ln(T - 1)"], f"mu + {stretched(shape)}", {"y_T": Symbol("the logistic reduced variate")})


def normal(shape: float, return_period: float) -> Quantile:
    """Write the generalised normal's quantile. Its variate has no closed form, and is given as a number."""
    variate = Symbol("the standard normal variate for that return period", -float(ndtri(1 / return_period)))
    return Quantile([], f"mu + {stretched(shape)}", {"y_T": variate})


def pearson_iii(skewness: float, return_period: float) -> Quantile:
    """Write Pearson type III's quantile. Its frequency factor has no closed form, and is given as a number."""
    factor = float(pearson.quantile(1 / return_period, Parameters(0.0, 1.0, skewness)))
    meaning = f"Pearson's frequency factor, for a skewness of {skewness:.3f}"
    return Quantile([], "mu + K_T*sigma", {"K_T": Symbol(meaning, factor)})


def log_pearson_iii(skewness: float, return_period: float) -> Quantile:
    """Write log-Pearson type III's quantile, which is 10 to the power of that of the logarithms."""
    of_logarithms = pearson_iii(skewness, return_period)
    return of_logarithms._replace(expression=f"10**({of_logarithms.expression})")
