"""The equations of a fitted distribution."""

from typing import NamedTuple

from scipy.special import ndtri

from pmpxl.core.distributions import pearson
from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.core.numerics import Parameters
from pmpxl.functions.machinery.arguments import method_argument
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts.draft import Draft

_NAMES = {
    "gev": "generalised extreme value (GEV)",
    "glo": "generalised logistic (GLO)",
    "gno": "generalised normal (GNO)",
    "pe3": "Pearson type III",
    "lp3": "log-Pearson type III",
}
SOURCES = {
    "gev": "Koutsoyiannis 2004, eq. 1",
    "gumbel": "Koutsoyiannis 2004, eq. 2",
    "frechet": "Koutsoyiannis 2004, eq. 3",
    "glo": "Hosking and Wallis 1997, A.7",
    "gno": "Hosking and Wallis 1997, A.8",
    "pe3": "Hosking and Wallis 1997, A.9",
    "lp3": "Hosking and Wallis 1997, A.9",
}
VARIATE = "y_T = -ln(-ln(1 - 1/T))"
SHAPE = "the shape, which is positive for a heavy upper tail"


class Fitted(NamedTuple):
    """A fitted distribution: its codes and its three parameters.

    For the Pearson distributions the parameters are the mean, SD and skewness.
    """

    distribution: str
    method: str
    is_shape_held: bool
    location: float
    scale: float
    shape: float

    @property
    def title(self) -> str:
        return FAMILIES[self.distribution].title

    @property
    def words(self) -> str:
        held = f" with its shape held at {self.shape:g}" * self.is_shape_held
        name = _NAMES.get(self.distribution, self.title)
        return f"{name} distribution, fitted by {METHOD_TITLES[self.method]}{held}"

    @property
    def is_pearson(self) -> bool:
        return self.distribution in ("pe3", "lp3")


def chosen(draft: Draft) -> tuple[str, str, bool]:
    """Read the study's choice of distribution and method, and whether the shape is held."""
    distribution, method = (draft.said(name).casefold() for name in ("in_distribution", "in_method"))
    return distribution or "gev", method_argument("").read(method or "lmom", "in_method"), draft.has("calc_shape")


def is_zero(shape: float) -> bool:
    return abs(shape) < 1e-6


def stretched(shape: float, variate: str = "y_T") -> str:
    """Write the term of a quantile that is the scale times the variate, as a shape bends it."""
    return f"lam*{variate}" if is_zero(shape) else f"lam/kappa*(exp(kappa*{variate}) - 1)"


def period(draft: Draft, years: float | str = "in_return_period") -> Symbol:
    return draft.factor("the return period in years", years, 0)


def parameters(draft: Draft, fit: Fitted, unit: str) -> dict[str, Symbol]:
    decimals = 2 if unit == "mm" else 3
    return {
        "mu": Symbol("the location", fit.location, decimals, unit),
        "lam": Symbol("the scale", fit.scale, decimals, unit),
        "kappa": Symbol(SHAPE, fit.shape),
    }


def quantile(draft: Draft, key: str, says: str, fit: Fitted, name: str, result: Symbol) -> None:
    """Write the equation of the quantile for the study's return period. `says` has {} for the source."""
    chance = 1 / draft.study.number("in_return_period")
    symbols = {name: result, "T": period(draft), **parameters(draft, fit, result.unit)}
    lines = [VARIATE, f"{name} = mu + {stretched(fit.shape)}"]
    symbols["y_T"] = Symbol("the Gumbel reduced variate")
    if fit.distribution == "glo":
        lines[0], symbols["y_T"] = "y_T = ln(T - 1)", Symbol("the logistic reduced variate")
    elif fit.distribution == "gno":
        lines = lines[1:]
        symbols["y_T"] = Symbol("the standard normal variate for that return period", -float(ndtri(chance)))
    elif fit.is_pearson:
        standard = float(pearson.quantile(chance, Parameters(0.0, 1.0, fit.shape)))
        of = " of the logarithms to base 10" * (fit.distribution == "lp3")
        lines = [f"{name} = 10**(mu + K_T*sigma)" if of else f"{name} = mu + K_T*sigma"]
        symbols["mu"] = symbols["mu"]._replace(meaning=f"the mean{of}")
        symbols["sigma"] = symbols["lam"]._replace(meaning=f"the standard deviation{of}")
        symbols["K_T"] = Symbol(f"Pearson's frequency factor, for a skewness of {fit.shape:.3f}", standard)
    draft.equation(key, says.format(SOURCES[fit.distribution]), *lines, **symbols)
