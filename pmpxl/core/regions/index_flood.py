"""Regional frequency analysis by L-moments: Hosking and Wallis (1997), chapters 3 to 6."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from scipy import special

from pmpxl.core import network
from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import FAMILIES, FROM_LMOMENTS, Fit, Model
from pmpxl.core.numerics import Floats, Parameters, floats, root, stretch
from pmpxl.core.sample import LMoments
from pmpxl.errors import OutOfRange

CANDIDATES = ("glo", "gev", "gno", "pe3")
# Their table 3.1, for 5 to 14 stations. Beyond, it is 3.
_CRITICAL_DISCORDANCY = (1.333, 1.648, 1.917, 2.14, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971)
_FEWEST_RUNS = 500  # as they advise
_KAPPA_SHAPES, _GREATEST_H = (-5.0, 0.9), 10.0
_LOGITS = np.linspace(-30, 90, 481)
_EXCEEDANCES, _CHANCES = special.expit(-_LOGITS), special.expit(_LOGITS)
_LMOMENT_WEIGHTS = (
    special.eval_sh_legendre(np.arange(4)[:, None], _CHANCES) * _EXCEEDANCES * _CHANCES * (_LOGITS[1] - _LOGITS[0])
)


def _lmoments_of(quantile: Callable[[Floats], Floats]) -> Floats:
    """Return l1, l2, t3 and t4, by integrating a quantile function over the logit of probability."""
    l1, l2, l3, l4 = _LMOMENT_WEIGHTS @ quantile(_EXCEEDANCES)
    return floats([l1, l2, l3 / l2, l4 / l2])


def _fitted(distribution: str, l_cv: float, t3: float) -> Fit:
    parameters = Parameters(*map(float, FROM_LMOMENTS[distribution](LMoments(*floats([1, l_cv, t3, np.nan])))))
    if not np.isfinite(sum(parameters)):
        raise OutOfRange(f"No {distribution} distribution has an L-skewness of {t3:.3f}. Check the data.")
    return Fit(FAMILIES[distribution], parameters)


def l_kurtosis(distribution: str, t3: float) -> float:
    """Return a distribution's L-kurtosis at an L-skewness: its curve on the L-moment ratio diagram."""
    family, parameters = FAMILIES[distribution], _fitted(distribution, 0.2, t3).parameters
    return float(_lmoments_of(lambda exceedance: family.quantile(exceedance, parameters))[3])


@lru_cache(maxsize=8)
def growth_curve(stations: network.Network, distribution: str, shape: float | None = None) -> Fit:
    """Fit the distribution of mean 1 that has the stations' ratios, averaged by record length.

    A GEV's shape may be fixed.
    """
    family = Model(distribution, shape=shape).family
    ratios, lengths = network.station_ratios(stations.require(1))
    l_cv, t3, _ = np.average(ratios, axis=0, weights=lengths)
    if shape is None:
        return _fitted(distribution, l_cv, t3)
    return Fit(family, gev.from_lmoments(LMoments(*floats([1, l_cv, t3, np.nan])), shape))


def discordancy(records: list[Floats]) -> tuple[Floats, float]:
    """Return each station's discordancy D (eq. 3.3), and the critical value."""
    ratios, count = network.station_ratios(records)[0], len(records)
    deviations = ratios - ratios.mean(axis=0)
    if np.linalg.matrix_rank(deviations, tol=1e-9) < 3:
        raise OutOfRange("The stations' L-moment ratios hardly differ. Check that no column is a copy of another.")
    measure = count / 3 * (deviations @ np.linalg.inv(deviations.T @ deviations) * deviations).sum(axis=1)
    return measure, _CRITICAL_DISCORDANCY[count - 5] if count < 15 else 3.0


def _kappa_quantile(exceedance: Floats, shape: float, h: float) -> Floats:
    """Return a quantile of the four-parameter kappa distribution: h = -1 is the GLO, 0 the GEV and 1 the Pareto."""
    return stretch(-np.log(-stretch(np.log1p(-exceedance), h)), shape)


def _kappa_shapes(t3: float, t4: float) -> tuple[float, float]:
    """Find the shape and h of the kappa distribution that has this L-skewness and L-kurtosis.

    At each h, one shape gives the L-skewness. From the GLO's h upwards, the L-kurtosis then falls to t4.
    """

    def ratios(shape: float, h: float) -> Floats:
        return _lmoments_of(partial(_kappa_quantile, shape=shape, h=h))[2:]

    def shape_at(h: float) -> float:
        least = max(_KAPPA_SHAPES[0], 0.9 / h) if h < 0 else _KAPPA_SHAPES[0]  # or there is no mean
        if not ratios(least, h)[0] < t3 < ratios(_KAPPA_SHAPES[1], h)[0]:
            return np.nan
        return root(lambda shape: ratios(shape, h)[0] - t3, least, _KAPPA_SHAPES[1], 1e-13)

    def excess(h: float) -> float:
        """Return the L-kurtosis at `h` less the one wanted. It is negative too where no shape will do."""
        return float(np.nan_to_num(ratios(shape_at(h), h)[1] - t4, nan=-1))

    h = root(excess, -1.0, _GREATEST_H, 1e-12) if excess(-1.0) > 0 > excess(_GREATEST_H) else -1.0
    if not abs(excess(h)) < 1e-5:
        raise OutOfRange("No kappa distribution has the region's L-moment ratios. Check the data.")
    return shape_at(h), h


def kappa(l_cv: float, t3: float, t4: float) -> Callable[[Floats], Floats]:
    """Return the quantile function of mean 1 with these ratios; the GLO where t4 is above its curve."""
    shape, h = _kappa_shapes(t3, t4) if t4 < (1 + 5 * t3**2) / 6 else (t3, -1.0)
    mean, l2, *_ = _lmoments_of(partial(_kappa_quantile, shape=shape, h=h))
    return lambda exceedance: 1 + l_cv / l2 * (_kappa_quantile(exceedance, shape, h) - mean)


def _dispersions(ratios: Floats, weights: Floats) -> Floats:
    """Return V1, V2 and V3 (eq. 4.4, 4.6 and 4.7), of ratios by station in the last axis but one."""
    squares = (ratios - (weights @ ratios)[..., None, :]) ** 2
    spreads = (
        np.sqrt(squares[..., 0] @ weights),
        *(np.sqrt(squares[..., i] + squares[..., i + 1]) @ weights for i in (0, 1)),
    )
    return np.stack(spreads, axis=-1)


def heterogeneity(records: list[Floats]) -> dict[str, float]:
    """Test whether the stations form one region, and return the measures by their labels.

    They are H (eq. 4.5), V, the regional ratios, and each candidate's goodness of fit Z (eq. 5.6).
    """
    ratios, lengths = network.station_ratios(records)
    weights = lengths / lengths.sum()
    l_cv, t3, t4 = weights @ ratios
    simulated = network.simulated_ratios(lengths, kappa(l_cv, t3, t4), _FEWEST_RUNS)
    observed, expected = _dispersions(ratios, weights), _dispersions(simulated, weights)
    measures = (observed - expected.mean(axis=0)) / expected.std(axis=0, ddof=1)
    errors = simulated[..., 2] @ weights - t4
    return {
        **{f"H{number}": value for number, value in enumerate(measures, start=1)},
        **{f"V{number}": value for number, value in enumerate(observed, start=1)},
        **{"Regional L-CV": l_cv, "Regional L-skewness": t3, "Regional L-kurtosis": t4},
        **{f"Z, {name}": (l_kurtosis(name, t3) - t4 + errors.mean()) / errors.std(ddof=1) for name in CANDIDATES},
    }
