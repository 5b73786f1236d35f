"""A GEV that moves with a covariate, by maximum likelihood.

With its trend taken out a record is a stationary GEV, so the search is in one variable around the usual fit.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.fitting import likelihood
from pmpxl.core.fitting.bootstrap import require_workable
from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, Parameters, floats, root
from pmpxl.errors import OutOfRange

FEWEST_YEARS = 20  # with fewer, the chi-squared test finds too many trends
MODELS = ("scaled", "location")
_DROP_AT_95 = float(special.chdtri(1, 0.05)) / 2
_TRIALS = np.linspace(-8, 8, 33)  # trends, in rough standard errors
_NO_MAXIMUM = "The likelihood of a trend has no proper maximum for this record. Use a longer record."


class Trend(NamedTuple):
    """A fitted trend, with its 95% limits and its likelihood-ratio test.

    A limit that the likelihood does not reach is NaN. `fit` is the GEV at the covariate's mean.
    """

    trend: float
    lower: float
    upper: float
    ratio: float
    p: float
    log_likelihood: float
    fit: Parameters


def _profile(record: Floats, centred: Floats, model: str, trends: Floats) -> tuple[Floats, Floats]:
    """Return the greatest log-likelihood at each trend, or -inf, and its parameters.

    A centred covariate has no Jacobian.
    """
    shifts = trends[:, None] * centred
    steady = record * np.exp(-shifts) if model == "scaled" else record - shifts
    fits = np.array(likelihood.fit_gev(steady))
    found = gev.log_density(steady, Parameters(*fits[..., None])).sum(axis=-1)
    return np.where(np.isnan(found), -np.inf, found), fits


@memoised
def _fit(both: Floats, model: str) -> Trend:
    record, covariate = both.reshape(2, -1)
    stationary = fit(record, Model("gev", "ml")).parameters
    centred = covariate - covariate.mean()
    unit = (record.mean() if model == "scaled" else 1) * np.linalg.norm(centred) / record.std()
    trends = (centred @ record / np.linalg.norm(centred) / record.std() + _TRIALS) / unit

    def height(trend: float) -> float:
        return max(float(_profile(record, centred, model, floats([trend]))[0][0]), -1e12)

    heights = _profile(record, centred, model, trends)[0]
    best = int(heights.argmax())

    def slope(trend: float) -> float:
        return float(np.diff(_profile(record, centred, model, trend + floats([-1e-3, 1e-3]) / unit)[0])[0])

    if not (0 < best < trends.size - 1 and np.inf > slope(trends[best - 1]) > 0 > slope(trends[best + 1]) > -np.inf):
        raise OutOfRange(_NO_MAXIMUM)
    trend = root(slope, trends[best - 1], trends[best + 1], 1e-8 / unit)
    (peak,), parameters = _profile(record, centred, model, floats([trend]))
    if not peak >= heights[best] - 1e-6:
        raise OutOfRange(_NO_MAXIMUM)

    def limit(side: int) -> float:
        beyond = [at for at in range(trends.size)[::side] if (trends[at] - trend) * side > 0]
        outside = next((at for at in beyond if heights[at] < peak - _DROP_AT_95), None)
        if outside is None or np.isinf(heights[outside]):
            return np.nan
        return root(lambda each: height(each) - peak + _DROP_AT_95, trend, trends[outside], 1e-8 / unit)

    ratio = max(0.0, 2 * float(peak - gev.log_density(record, stationary).sum()))
    p = float(special.chdtrc(1, ratio))
    return Trend(trend, limit(-1), limit(1), ratio, p, float(peak), Parameters(*parameters[:, 0]))


def fit_trend(record: Floats, covariate: Floats, model: str) -> Trend:
    """Fit a GEV that moves with a covariate.

    By "scaled", location and scale grow as exp(trend x covariate). By "location", the location is a line.
    """
    require_workable(record)
    if np.ptp(covariate) <= 1e-9 * np.abs(covariate).max():
        raise OutOfRange(f"The covariate is {covariate[0]:g} in every year. Give one that varies, such as the year.")
    with np.errstate(all="ignore"):
        return _fit(np.concatenate([record, covariate]), model)
