"""Records simulated from a fit and fitted again: confidence limits, and limits for a probability plot."""

from functools import lru_cache
from math import floor

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, Parameters, floats, in_pieces, stretch, uniforms
from pmpxl.errors import OutOfRange

RESAMPLES = 1000
MOST_VALUES = 5000
_MOST_FAILURES = 0.25


def require_workable(record: Floats) -> None:
    if record.size > MOST_VALUES:
        raise OutOfRange(
            f"There are {record.size:,} values, and the limit here is {MOST_VALUES:,}. Give annual maxima."
        )


@lru_cache(maxsize=2)  # a study simulates one record's length under every model
def _chances(count: int, in_order: bool) -> tuple[Floats, Floats]:
    """Draw the random exceedances of all the resamples, and return them with their Gumbel variates."""
    chances = -np.sort(-uniforms(RESAMPLES, count)) if in_order else uniforms(RESAMPLES, count)
    return chances, gev.gumbel_variate(chances)


def is_drawn_in_order(model: Model) -> bool:
    """Return whether a model's simulated records may be drawn already sorted.

    Only Lieblein's order statistics depend on the order of the years.
    """
    return model.method != "osa"


def simulated(record: Floats, model: Model) -> Floats:
    """Draw records of the same length from the fit. They are the same at every call."""
    require_workable(record)
    (chances, variates), found = _chances(record.size, is_drawn_in_order(model)), fit(record, model).parameters
    drawn = np.empty_like(chances)
    for rows in in_pieces(chances):
        if model.family.quantile is gev.quantile:
            drawn[rows] = found.location + found.scale * stretch(variates[rows], found.shape)
        else:
            drawn[rows] = model.family.draw(chances[rows], found)
    return drawn


def _stacked(parameters: Parameters) -> Floats:
    return np.array(np.broadcast_arrays(*parameters))


def fit_each(records: Floats, model: Model) -> Parameters:
    """Fit each simulated record.

    One that the method cannot fit is not dropped, which would narrow the limits: it is fitted by L-moments, and stays
    NaN only if that fails too.
    """
    found = _stacked(model.estimator(records))
    failed = ~(np.isfinite(found).all(axis=0) & (found[1] > 0))
    if failed.mean() > _MOST_FAILURES:
        raise OutOfRange(
            f"{failed.mean():.0%} of the simulated records have no fit by this method, so the record cannot "
            "support one. Use L-moments or a fixed shape."
        )
    if failed.any():
        found[:, failed] = _stacked(Model(model.distribution, "lmom", model.shape).estimator(records[failed]))
    return Parameters(*found)


@memoised
def refits(record: Floats, model: Model) -> Parameters:
    return fit_each(simulated(record, model), model)


def _reflected(estimate: Parameters, resampled: Parameters) -> Parameters:
    """Return the parameters that each resample's errors, taken off the estimate, would point to.

    With a fixed shape this is an exact pivot. Plain percentiles of the resamples add the estimator's bias a second
    time, and put the upper limit too low.
    """
    scale = estimate.scale**2 / resampled.scale
    location = estimate.location - scale * (resampled.location - estimate.location) / estimate.scale
    return Parameters(location, scale, 2 * estimate.shape - resampled.shape)


def _limits(values: Floats, confidence: float) -> tuple[float, float]:
    """Return the lower and upper limits of the resampled values. A resample with no value counts against both."""
    beyond = (1 - confidence) / 2 * (values.size + 1) - 1 - np.isnan(values).sum()
    if beyond < 0:
        raise OutOfRange(
            f"{values.size:,} resamples, of which {np.isnan(values).sum()} have no fit, cannot give limits of "
            f"{confidence:.2%}. Lower the confidence, or fix the shape."
        )
    ordered, index = np.sort(values[~np.isnan(values)]), floor(beyond)
    return float(ordered[index]), float(ordered[-1 - index])


def interval(record: Floats, model: Model, return_period: float, confidence: float) -> tuple[float, float]:
    family = model.family
    into, back = family.location_scale_form
    plausible = back(_reflected(into(fit(record, model).parameters), into(refits(record, model))))
    return _limits(family.quantile(1 / return_period, plausible), confidence)


@lru_cache(maxsize=16)
def _ranked_chances(count: int, confidence: float) -> Floats:
    ranked = uniforms(min(10_000, 5_000_000 // count), count)
    ranked.sort()
    by_rank = ranked.T.copy()
    by_rank.sort()  # several times quicker than np.quantile
    place = np.array([1 - confidence, 1 + confidence]) / 2 * (len(ranked) - 1)
    below, above = by_rank[:, place.astype(int)], by_rank[:, place.astype(int) + 1]
    return floats((below + place % 1 * (above - below)).T)


@memoised
def prediction_limits(record: Floats, model: Model, confidence: float) -> Floats:
    """Return a row for each rank, largest first: rank, return period, observed, lower, fitted and upper.

    The limits are those of each ranked value if the fit were the truth: Koutsoyiannis (2004), fig. 12.
    """
    require_workable(record)
    ranks = np.arange(1.0, record.size + 1)
    (rare, common), middle = _ranked_chances(record.size, confidence), ranks / (record.size + 1)
    depths = model.family.quantile(np.array([common, middle, rare]), fit(record, model).parameters)
    return np.column_stack([ranks, 1 / middle, np.sort(record)[::-1], *depths])
