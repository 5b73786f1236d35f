"""How a network's stations differ, beside what chance would give: Koutsoyiannis (2004), table 4 and figure 8.

Psi is the location over the scale, and lambda is the scale.
"""

from functools import lru_cache

import numpy as np

from pmpxl.core import network, sample
from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import GEV
from pmpxl.core.network import Network
from pmpxl.core.numerics import SEED, Floats, Parameters, floats, uniforms
from pmpxl.core.regions.unified_record import station_shapes

METHODS = ("ml", "mom", "lmom")
STATISTICS = ("L-CV", "CV", "L-skewness", "Skewness", "L-kurtosis", "Largest / mean", "Shape", "Psi")
_SIMULATED_STATIONS = 4000


def station_fits(stations: Network, method: str) -> Floats:
    """Return rows of shape, lambda and psi, for the stations that the method can fit."""
    estimator = GEV.estimators[method]
    location, scale, shape = network.of_each(stations.require(2), lambda alike: np.array(estimator(alike)))
    return floats(np.array([shape, scale, location / scale])[:, np.isfinite(location + scale + shape)])


def _statistics(records: Floats) -> Floats:
    """Return the records' statistics, in the order of STATISTICS. The shape and psi are by L-moments."""
    moments = sample.lmoments(records)
    location, scale, shape = gev.from_lmoments(moments, station_shapes(moments.t3))
    variation, largest = records.std(axis=-1, ddof=1) / moments.l1, records.max(axis=-1) / moments.l1
    skewness = sample.skewness(records)
    return np.array(
        [moments.l2 / moments.l1, variation, moments.t3, skewness, moments.t4, largest, shape, location / scale]
    )


def _simulated(lengths: list[int], observed: Floats, varying: bool) -> Floats:
    """Return the statistics of simulated networks, in which the shape and psi are the stations' means.

    If they are `varying`, they are uniform, with the stations' SDs too.
    """
    runs, found = 1 + _SIMULATED_STATIONS // len(lengths), []
    draws = uniforms(2, runs, len(lengths), seed=SEED + 1) - 0.5
    shapes, psis = (
        values.mean() + varying * 12**0.5 * values.std(ddof=1) * draw
        for values, draw in zip(observed[-2:], draws, strict=True)
    )
    for alike, chances in network.batches(np.array(lengths), runs):
        records = gev.quantile(chances, Parameters(psis[:, alike, None], 1.0, shapes[:, alike, None]))
        found.append(_statistics(records.reshape(-1, records.shape[-1])))
    return np.hstack(found)


@lru_cache(maxsize=2)
def scatter(stations: Network) -> tuple[Floats, Floats, Floats]:
    """Return a sorted row for each statistic: as observed, as one common law gives it, and as varying laws do."""
    records = stations.require(5)
    observed, lengths = network.of_each(records, _statistics), [record.size for record in records]
    with np.errstate(all="ignore"):
        common, varying = (_simulated(lengths, observed, each) for each in (False, True))
    return np.sort(observed), np.sort(common), np.sort(varying)
