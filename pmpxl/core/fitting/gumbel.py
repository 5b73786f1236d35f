"""The Gumbel estimators that are not the GEV's at shape 0, and standard errors: Vivekanandan and Roy."""

from math import sqrt

import numpy as np

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.plotting_positions import non_exceedance
from pmpxl.core.numerics import Floats, Parameters

# Table 2: A, B and C of eq. 11.
_ERROR_TERMS = {
    "mom": (1.1589, 0.1919, 1.1),
    "ls": (1.1589, 0.1919, 1.1),
    "lmom": (1.1128, 0.4574, 0.8046),
    "ml": (1.1087, 0.514, 0.6079),
}
# Lieblein's best linear unbiased weights for a sorted group, for location and for scale, and the variance of
# its quantile, (A y^2 + B y + C) scale^2. Computed from the moments of Gumbel order statistics.
LIEBLEIN_WEIGHTS = {
    2: ((0.916373, 0.083627), (-0.721348, 0.721348)),
    3: ((0.65632, 0.255714, 0.087966), (-0.630541, 0.255816, 0.374725)),
    4: ((0.510998, 0.263943, 0.15368, 0.07138), (-0.558619, 0.085903, 0.223919, 0.248796)),
    5: ((0.418934, 0.246282, 0.167609, 0.108824, 0.05835), (-0.503127, 0.006534, 0.130455, 0.181656, 0.184483)),
    6: (
        (0.35545, 0.225488, 0.16562, 0.121054, 0.083522, 0.048867),
        (-0.459273, -0.035992, 0.073199, 0.126724, 0.149534, 0.145807),
    ),
}
_VARIANCES = {
    2: (0.711857, -0.128643, 0.659547),
    3: (0.344712, 0.049544, 0.402864),
    4: (0.225283, 0.069381, 0.293459),
    5: (0.166647, 0.067981, 0.231395),
    6: (0.13196, 0.062746, 0.191174),
}


def fit_least_squares(record: Floats) -> Parameters:
    """Fit the Gumbel distribution by regressing the reduced variate on depth.

    Eq. 5 and 6, with the lost sign restored.
    """
    count, mean = record.shape[-1], record.mean(axis=-1)
    variates = gev.gumbel_variate(1 - non_exceedance(np.arange(1.0, count + 1), count, "gringorten"))
    deviations = np.sort(record, axis=-1) - mean[..., None]
    scale = (deviations**2).sum(axis=-1) / (deviations @ variates)
    return Parameters(mean - scale * variates.mean(), scale, 0.0)


def groups(count: int) -> list[tuple[int, int]]:
    """Split a record's length into Lieblein's groups, as pairs of (number of groups, size).

    They are sixes or fives, and never leave a group of one.
    """
    exact = [size for size in (6, 5) if count % size == 0]
    size = (exact or [size for size in (6, 5) if count % size > 1] or [5])[0]
    whole, rest = divmod(count, size)
    if rest == 1:
        whole, rest = whole - 1, size + 1
    return [(number, size) for number, size in ((whole, size), (1, rest)) if number and size]


def fit_order_statistics(record: Floats) -> Parameters:
    """Fit the Gumbel distribution by Lieblein's order statistics: eq. 7 to 9.

    Groups are taken in the record's order, so the order matters.
    """
    count, mean = record.shape[-1], record.mean(axis=-1, keepdims=True)
    total, start = np.zeros((*record.shape[:-1], 2)), 0
    for number, size in groups(count):
        block = (record - mean)[..., start : start + number * size].reshape(*record.shape[:-1], number, size)
        total += (np.sort(block, axis=-1) @ np.transpose(LIEBLEIN_WEIGHTS[size])).sum(axis=-2) * size / count
        start += number * size
    return Parameters(mean[..., 0] + total[..., 0], total[..., 1], 0.0)


def standard_error(return_period: float, scale: float, count: int, method: str) -> float:
    """Return the standard error of a Gumbel depth: eq. 11, or eq. 12 for order statistics."""
    variate = float(gev.gumbel_variate(1 / return_period))
    if method == "osa":
        shares = (
            number * (size / count) ** 2 * np.polyval(_VARIANCES[size], variate) for number, size in groups(count)
        )
        return scale * sqrt(sum(shares))
    return scale * sqrt(np.polyval(_ERROR_TERMS[method][::-1], variate) / count)
