"""Peaks over a threshold: the generalised Pareto distribution, which at shape 0 is the exponential.

The location is the threshold. A return period is the mean time between exceedances.
"""

from collections.abc import Callable
from math import log

import numpy as np

from pmpxl.core import sample
from pmpxl.core.fitting import likelihood
from pmpxl.core.fitting.models import LONGEST_RETURN_PERIOD, require_variance
from pmpxl.core.numerics import Floats, Parameters, stretch, variate
from pmpxl.errors import OutOfRange


def _by_lmoments(excesses: Floats, shape: float | None) -> Parameters:
    """Fit the Pareto distribution by L-moments, with its lower bound known: Hosking and Wallis (1997), A.5."""
    moments = sample.lmoments(excesses)
    chosen = 2 - moments.l1 / moments.l2 if shape is None else shape
    return Parameters(0.0, moments.l1 * (1 - chosen), chosen)


def _by_moments(excesses: Floats, shape: float | None) -> Parameters:
    mean = excesses.mean()
    chosen = (1 - mean**2 / excesses.var(ddof=1)) / 2 if shape is None else shape
    require_variance(chosen)
    return Parameters(0.0, mean * (1 - chosen), chosen)


ESTIMATORS: dict[str, Callable[[Floats, float | None], Parameters]] = {
    "lmom": _by_lmoments,
    "ml": likelihood.fit_pareto,
    "mom": _by_moments,
}


def fit(peaks: Floats, threshold: float, method: str, shape: float | None) -> Parameters:
    if below := int((peaks < threshold).sum()):
        raise OutOfRange(
            f"{below:,} of the peaks are below the threshold of {threshold:g}. Give only those above it: "
            "PEAKS_OVER_THRESHOLD picks them from a series."
        )
    sample.require_spread(peaks)
    _, scale, found = (float(value) for value in ESTIMATORS[method](peaks - threshold, shape))
    if not (scale > 0 and abs(found) < 0.999):
        raise OutOfRange(
            "No Pareto distribution with a shape between -1 and 1 fits these peaks by this method. Check the "
            "threshold, or use L-moments or a fixed shape."
        )
    return Parameters(threshold, scale, found)


def depth(return_period: float, fit: Parameters, events_per_year: float) -> float:
    events = return_period * events_per_year
    if events < 1:
        raise OutOfRange(
            f"The threshold itself is passed only once in {1 / events_per_year:.3g} years. Use a longer return "
            "period, or a lower threshold."
        )
    return float(fit.location + fit.scale * stretch(log(events), fit.shape))


def return_period(depth: float, fit: Parameters, events_per_year: float) -> float:
    years = float(np.exp(variate(depth, fit))) / events_per_year
    if depth < fit.location or years > LONGEST_RETURN_PERIOD:
        raise OutOfRange(f"{depth:g} is below the threshold, or beyond the distribution's reach. Check the units.")
    return years


def rescaled(fit: Parameters, rate: float) -> Parameters:
    """Return the same distribution above a threshold that is passed `rate` times less often.

    At one event a year the parameters are those of the GEV of the annual maxima: Koutsoyiannis (2004).
    """
    location = fit.location + fit.scale * stretch(log(rate), fit.shape)
    return Parameters(float(location), fit.scale * rate**fit.shape, fit.shape)
