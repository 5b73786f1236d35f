"""Many stations' records rescaled into one: Koutsoyiannis (2004)."""

from functools import lru_cache

import numpy as np

from pmpxl.core import network, sample
from pmpxl.core.distributions import gev
from pmpxl.core.fitting import least_squares, pareto
from pmpxl.core.network import Network
from pmpxl.core.numerics import Floats, Parameters, invert
from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.errors import OutOfRange

_FEWEST_RUNS = 199  # for a p-value in steps of 0.005


def _corrected_mean(record: Floats) -> float:
    return float(sample.corrected_mean(record.mean(), record.max(), record.size))


def _adjusted_sd(name: str, record: Floats) -> float:
    summary = sample.Summary.of(record)
    try:
        for_maximum = wmo_charts.sd_for_maximum(summary.without_largest()[1] / summary.sd, record.size)
    except OutOfRange:
        raise OutOfRange(
            f'{name} is off Hershfield\'s chart for the SD. Leave it out, or use the scaling "mean".'
        ) from None
    return summary.sd * for_maximum * wmo_charts.sd_for_length(record.size)


@lru_cache(maxsize=2)
def unified_record(stations: Network, scaling: str) -> Floats:
    """Join the stations' records into one, each divided by its corrected mean.

    For "mean_sd", each is also stretched to the region's variation.
    """
    records = stations.require(1)
    means = np.array([_corrected_mean(record) for record in records])
    if scaling == "mean":
        return np.concatenate([record / mean for record, mean in zip(records, means, strict=True)])
    sds = np.array([_adjusted_sd(stations.names[index], stations.records[index]) for index in stations.used])
    variation = sds.mean() / means.mean()
    return np.concatenate([1 + variation * (x - mean) / sd for x, mean, sd in zip(records, means, sds, strict=True)])


@lru_cache(maxsize=2)
def rescaled_peaks(peaks: Network, stations: Network) -> tuple[list[Floats], int]:
    """Return each station's peaks over its corrected mean; and the station-years."""
    stations.require(1)
    if peaks.used != stations.used:
        raise OutOfRange(
            "The peaks and the annual maxima are not for the same stations. Give each both, in the same order."
        )
    rescaled = [peaks.records[index] / _corrected_mean(stations.records[index]) for index in stations.used]
    return rescaled, sum(each.size for each in stations.records)


def fit_peaks(peaks: Network, stations: Network, method: str, shape: float | None) -> Parameters:
    """Fit the Pareto to the rescaled peaks, at one event a year, where its parameters should be those of the GEV.

    It is fitted above the highest of the stations' rescaled thresholds, where none of them lacks a peak.
    """
    rescaled, years = rescaled_peaks(peaks, stations)
    threshold = max(each.min() for each in rescaled)
    above = np.sort(np.concatenate([each[each > threshold] for each in rescaled]))
    if method != "wls":
        return pareto.rescaled(pareto.fit(above, threshold, method, shape), above.size / years)
    sample.require_spread(above, 4)
    return least_squares.fit_curve(above, np.log((years + 1) / np.arange(above.size, 0, -1)), shape)


def station_shapes(t3: Floats) -> Floats:
    """Return the GEV shape for each station's L-skewness. A short record's can be below -1."""
    return invert(gev.l_skewness, np.clip(t3, -0.95, 0.995), -6.0, gev.HEAVIEST_BY_LMOMENTS)


def shape_test(records: list[Floats]) -> dict[str, float]:
    """Test whether the stations' shapes scatter more than those of records that all have the mean shape (fig. 8)."""
    ratios, lengths = network.station_ratios(records)
    shapes = station_shapes(ratios[:, 1])
    common = Parameters(3.34, 1.0, float(shapes.mean()))
    simulated = network.simulated_ratios(lengths, lambda exceedance: gev.quantile(exceedance, common), _FEWEST_RUNS)
    scatter, observed = station_shapes(simulated[..., 1]).std(axis=1, ddof=1), shapes.std(ddof=1)
    return {
        "Mean of the stations' shapes": shapes.mean(),
        "Share that are positive": (shapes > 0).mean(),
        "SD of the stations' shapes": observed,
        "SD expected by chance": scatter.mean(),
        "p-value": (1 + (scatter >= observed).sum()) / (1 + scatter.size),
    }
