"""Confidence limits, the quality of a fit, and probability plots."""

from math import isfinite, log
from typing import Annotated

from pmpxl.core.distributions import gev
from pmpxl.core.fitting import bootstrap, plotting_positions, profile_likelihood
from pmpxl.core.fitting.fit_quality import quality
from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.numerics import stretch
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import (
    Confidence,
    Data,
    Distribution,
    FixedShape,
    Method,
    ReturnPeriod,
    shape_argument,
)
from pmpxl.functions.machinery.cells import CellError, Value
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Uncertainty and fit")

_TECHNIQUES = {"bootstrap": bootstrap.interval, "profile": profile_likelihood.interval}
# Workbooks read this table by row number: add rows at the end only.
_QUALITY_LABELS = {
    "ks": "Kolmogorov-Smirnov (KS)",
    "ks at 5%": "KS critical value at 5%, for fitted parameters",
    "ks p": "KS p-value, for fitted parameters",
    "ks known": "KS critical value at 5%, were the parameters known",
    "ks gringorten": "KS at Gringorten positions",
    "ad": "Anderson-Darling (AD)",
    "ad p": "AD p-value, for fitted parameters",
    "rmse": "RMSE",
    "aic": "AIC",
}
Measure = Annotated[
    str, Word('One measure, to get it alone: "KS", "KS at 5%", "KS p", "AD", "AD p", "RMSE" or "AIC".', _QUALITY_LABELS)
]
_BELOW_ZERO = CellError("#NUM!", "The fitted distribution reaches below zero at this rank. Choose another fit.")
_OUTSIDE = CellError("#NUM!", "An observation lies outside the fitted distribution's range. Choose another fit.")


@declare(Example((MAXIMA, 100, 0.95, "gumbel", "ml", None, "profile"), 203.4641, "a search with SciPy", cell=(1, 2)))
def design_interval(
    data: Data,
    return_period: ReturnPeriod,
    confidence: Confidence = 0.95,
    distribution: Distribution = "gev",
    method: Method = "lmom",
    shape: FixedShape | None = None,
    technique: Annotated[str, Word('"bootstrap", or "profile" with the method "ml".', _TECHNIQUES)] = "bootstrap",
) -> tuple[float, float]:
    """Confidence limits of DESIGN_RAINFALL. Returns a row: lower, upper. Fixing the shape narrows them only by
    assuming that the shape is known.

    The bootstrap has 1,000 resamples. With a free shape, the limits of a fit by moments are too narrow, and weighted
    least squares often has none. `GEV_BAYES` gives limits that allow for the shape. See
    [methods](methods.md#confidence-limits).
    """
    model = Model(distribution, method, shape)
    depth = fit(data, model).depth(return_period)
    lower, upper = _TECHNIQUES[technique](data, model, return_period, confidence)
    if lower <= 0 or upper > 1000 * depth:
        raise OutOfRange(
            f"The limits run from {lower:.3g} to {upper:.3g}: the record says nothing useful at this return "
            "period. Fix the shape, or use a longer record."
        )
    return lower, upper


@declare(Example((MAXIMA, "gumbel"), 0.2707252, "SciPy's kstest", cell=(1, 2)))
def fit_quality(
    data: Data,
    distribution: Distribution = "gev",
    method: Method = "lmom",
    shape: FixedShape | None = None,
    measure: Measure | None = None,
) -> Value | list[tuple[Value, Value]]:
    """How well a distribution fits. Returns 9 rows of label and value: Kolmogorov-Smirnov and Anderson-Darling
    with p-values that allow for the fitting, RMSE and AIC.

    A p-value below 0.05 rejects the fit. The tables' critical value assumes known parameters, and is lenient.
    Row 5 and RMSE are eq. 13 and 14 of Vivekanandan and Roy. AIC uses the likelihood at the fitted parameters,
    which only "ml" maximises.
    """
    values = quality(data, Model(distribution, method, shape))
    found = {key: value if isfinite(value) else _OUTSIDE for key, value in zip(_QUALITY_LABELS, values, strict=True)}
    return found[measure] if measure else [(label, found[key]) for key, label in _QUALITY_LABELS.items()]


@declare(Example((MAXIMA, 0.9, "gumbel"), 236.8108, "SciPy's beta distribution of a rank", cell=(2, 6), tolerance=0.01))
def prediction_limits(
    data: Data,
    confidence: Confidence = 0.95,
    distribution: Distribution = "gev",
    method: Method = "lmom",
    shape: FixedShape | None = None,
    rank: Annotated[int, Number("One rank, from 1 for the largest, to get its row alone.", low=1, whole=True)]
    | None = None,
) -> list[tuple[Value, ...]]:
    """Monte Carlo limits for each point of a probability plot, if the fit were the truth. Returns a heading,
    then rank, Weibull return period, observed, lower, fitted and upper, largest first.

    Koutsoyiannis (2004), fig. 12. A limit below zero is an error in its own cell.
    """
    Number("", 0, 0.998, cure="The simulation cannot resolve more.").read(confidence, "confidence")
    table = bootstrap.prediction_limits(data, Model(distribution, method, shape), confidence)
    if rank and rank > data.size:
        raise OutOfRange(f"rank is {rank}, and the record has {data.size} values. Give a lower rank.")
    chosen = table[rank - 1 : rank] if rank else table
    rows = [tuple(cell if cell >= 0 else _BELOW_ZERO for cell in row) for row in chosen.tolist()]
    return rows if rank else [("Rank", "Return period", "Observed", "Lower", "Fitted", "Upper"), *rows]


@declare(Example((37, 37, "gringorten"), 0.9849138, "(37 - 0.44) / (37 + 0.12)"))
def plotting_position(
    rank: Annotated[float, Number("The rank, from 1 for the smallest value.", low=1)],
    n: Annotated[int, Number("The number of values.", low=1, whole=True)],
    formula: Annotated[str, Word('"weibull", "gringorten" or "cunnane".', plotting_positions.OFFSETS)] = "weibull",
) -> float:
    """The chance of non-exceedance at which to plot a ranked value. Its return period is 1 / (1 - that)."""
    if rank > n:
        raise OutOfRange(f"rank is {rank:g}, above n, {n}. Check the order of the arguments.")
    return float(plotting_positions.non_exceedance(rank, n, formula))


@declare(Example((100,), 4.600149, "-ln(-ln 0.99)"))
def reduced_variate(
    return_period: ReturnPeriod,
    distribution: Annotated[str, Word('"gumbel", "gev" or "pareto".', ("gumbel", "gev", "pareto"))] = "gumbel",
    shape: Annotated[float, shape_argument("For gev and pareto; empty is 0.15.")] | None = None,
) -> float:
    """The axis on which a distribution plots as a straight line. A positive shape is a heavy upper tail.

    Koutsoyiannis (2004), conclusion 6, with the GEV's lost minus sign restored.
    """
    if distribution == "gumbel" and shape:
        raise WrongKind('Gumbel takes no shape. Leave it empty, or use "gev".')
    plain = log(return_period) if distribution == "pareto" else gev.gumbel_variate(1 / return_period)
    return float(stretch(plain, 0.0 if distribution == "gumbel" else gev.USUAL_SHAPE if shape is None else shape))
