"""Writing a fitted distribution's equations into the report, from its entry in `distributions.py`."""

from typing import NamedTuple

from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.core.numerics import floats
from pmpxl.core.sample import lmoments
from pmpxl.functions.machinery.arguments import method_argument
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts.distributions import ENTRIES, Entry
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.estimators import OF_LOGARITHMS, Given


class Fitted(NamedTuple):
    """A fitted distribution: its codes and its three parameters, whose meanings are in its `entry`."""

    distribution: str
    method: str
    is_shape_held: bool
    location: float
    scale: float
    shape: float

    @property
    def entry(self) -> Entry:
        return ENTRIES[self.distribution]

    @property
    def title(self) -> str:
        return FAMILIES[self.distribution].title

    @property
    def words(self) -> str:
        held = f" with its shape held at {self.shape:g}" if self.is_shape_held else ""
        return f"{self.entry.name} distribution, fitted by {METHOD_TITLES[self.method]}{held}"

    @property
    def is_shape_estimated(self) -> bool:
        return self.entry.has_shape and not self.is_shape_held


def chosen(draft: Draft) -> tuple[str, str, bool]:
    """Read the study's choice of distribution and method, and whether the shape is held."""
    distribution, method = (draft.said(name).casefold() for name in ("in_distribution", "in_method"))
    return distribution or "gev", method_argument("").read(method or "lmom", "in_method"), draft.has("calc_shape")


def period(draft: Draft, years: float | str = "in_return_period") -> Symbol:
    return draft.factor("the return period in years", years, 0)


def parameters(fit: Fitted, unit: str) -> dict[str, Symbol]:
    """Make the symbols of the fit's three parameters."""
    location, scale, shape = fit.entry.parameters
    of, decimals = OF_LOGARITHMS if fit.entry.of_logarithms else "", 2 if unit == "mm" else 3
    return {
        location.symbol: Symbol(location.meaning + of, fit.location, decimals, unit),
        scale.symbol: Symbol(scale.meaning + of, fit.scale, decimals, unit),
        shape.symbol: Symbol(shape.meaning + of, fit.shape),
    }


def estimator(draft: Draft, fit: Fitted, depths: list[float]) -> None:
    """Write the equation by which the record gives the fit's parameters."""
    if len(depths) < 4:
        return
    record, unit = floats(depths), draft.study.unit
    given = Given(record, unit, fit.location, fit.scale, fit.shape, fit.is_shape_estimated, fit.entry.source)
    says, lines, own = fit.entry.estimators[fit.method](given)
    symbols = parameters(fit, unit) | {
        "Gamma": Symbol("the gamma function"),
        "n": Symbol("the number of years", record.size, 0),
        "xbar": draft.depth("the record's mean", float(record.mean())),
        "s": draft.depth("the record's standard deviation", float(record.std(ddof=1))),
        "l_2": draft.depth("the record's second L-moment", float(lmoments(record).l2)),
    }
    draft.equation("estimator", says, *lines, **symbols | own)


def quantile(draft: Draft, key: str, says: str, fit: Fitted, name: str, result: Symbol) -> None:
    """Write the equation of the quantile for the study's return period. `says` has {} for the source."""
    steps, expression, own = fit.entry.quantile(fit.shape, draft.study.number("in_return_period"))
    symbols = {name: result, "T": period(draft), **parameters(fit, result.unit), **own}
    draft.equation(key, says.format(fit.entry.source), *steps, f"{name} = {expression}", **symbols)
