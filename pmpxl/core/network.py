"""The annual maxima of several stations, and their statistics."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pmpxl.core import sample
from pmpxl.core.numerics import SEED, Floats
from pmpxl.errors import OutOfRange

FEWEST_YEARS = 5
_VALUES_AT_ONCE = 1_000_000
_TABLE_STEPS = 2**16
_VALUES_IN_CACHE = 15_000  # arithmetic is much quicker on an array that the processor's cache can hold


@dataclass(frozen=True, eq=False)
class Network:
    """The names and annual maxima of a network's stations.

    `records` are empty for the columns that are unused or left out.
    """

    names: tuple[str, ...]
    records: tuple[Floats, ...]

    @property
    def used(self) -> list[int]:
        return [index for index, record in enumerate(self.records) if record.size]

    def require(self, stations: int) -> list[Floats]:
        """Return the records in use, or refuse if they are too few, or one is too short for four L-moments."""
        if len(self.used) < stations:
            raise OutOfRange(f"The network has {len(self.used)} stations, and this needs {stations}. Add columns.")
        return list(self._long_enough)

    @cached_property
    def _long_enough(self) -> list[Floats]:
        for index in self.used:
            try:
                sample.require_spread(self.records[index], FEWEST_YEARS)
            except OutOfRange as refusal:
                raise OutOfRange(f"{self.names[index]}: {refusal} Or leave the station out.") from None
        return [self.records[index] for index in self.used]


def ratios(records: Floats) -> Floats:
    """Return the L-CV, L-skewness and L-kurtosis, along a new last axis."""
    moments = sample.lmoments(records)
    return np.stack([moments.l2 / moments.l1, moments.t3, moments.t4], axis=-1)


def of_each(records: Sequence[Floats], measure: Callable[[Floats], Floats]) -> Floats:
    """Measure every record, and return a column for each station.

    `measure` takes the records of one length together.
    """
    lengths = np.array([record.size for record in records])
    groups = [np.flatnonzero(lengths == length) for length in np.unique(lengths)]
    with np.errstate(all="ignore"):
        found = np.hstack([measure(np.array([records[index] for index in alike.tolist()])) for alike in groups])
    return np.asarray(found[:, np.argsort(np.concatenate(groups))])


def station_ratios(records: list[Floats]) -> tuple[Floats, NDArray[np.int64]]:
    """Return each station's ratios, and its length."""
    return of_each(records, lambda alike: ratios(alike).T).T, np.array([record.size for record in records])


def _groups(lengths: NDArray[np.int64], runs: int) -> Iterator[tuple[NDArray[np.int64], int]]:
    """Yield a few stations of one length at a time, and that length."""
    for length in np.unique(lengths).tolist():
        stations = np.flatnonzero(lengths == length)
        size = max(1, _VALUES_AT_ONCE // (runs * length))
        for start in range(0, stations.size, size):
            yield stations[start : start + size], length


def batches(lengths: NDArray[np.int64], runs: int) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """Yield a few stations of one length at a time, with random numbers for them by run, station and year."""
    random = np.random.RandomState(SEED)
    for stations, length in _groups(lengths, runs):
        yield stations, random.random_sample((runs, stations.size, length))


def tabulated(quantile: Callable[[Floats], Floats]) -> Callable[[Floats], Floats]:
    """Return a quantile function that is several times faster, and the same within 3e-7.

    It reads straight lines through a fine table, but is exact in the tails, where the function bends. A large network's
    simulation takes tens of millions of quantiles.
    """
    chances = np.arange(_TABLE_STEPS + 1) / _TABLE_STEPS
    table, is_inner = np.full(chances.size, np.nan), np.abs(chances - 0.5) < 0.49
    table[is_inner] = quantile(chances[is_inner])
    slopes = np.diff(table) * _TABLE_STEPS
    lines = slopes + 1j * (table[:-1] - slopes * chances[:-1])  # slope and intercept, to be fetched as one

    def read(exceedance: Floats) -> Floats:
        line = lines.take((exceedance * _TABLE_STEPS).astype(np.intp), mode="clip")
        depths: Floats = line.real * exceedance
        depths += line.imag
        tails = np.flatnonzero(np.isnan(depths))
        depths.put(tails, quantile(exceedance.take(tails)))
        return depths

    return read


def simulated_ratios(lengths: NDArray[np.int64], quantile: Callable[[Floats], Floats], fewest_runs: int) -> Floats:
    """Simulate networks like this one, in which every station has the same distribution.

    Returns their L-moment ratios, by run and station.

    There are 1,000 runs, or `fewest_runs` for a large network.
    """
    runs = 1000 if lengths.sum() < 20_000 else fewest_runs
    found, quantile = np.empty((runs, lengths.size, 3)), tabulated(quantile)
    random = np.random.RandomState(SEED)
    for stations, length in _groups(lengths, runs):
        step = max(1, _VALUES_IN_CACHE // (stations.size * length))
        weights = np.column_stack([np.full(length, 1 / length), sample.lmoment_weights(length)])
        moments = []
        for run in range(0, runs, step):
            depths = quantile(random.random_sample((min(step, runs - run) * stations.size, length)))
            depths.sort()
            moments.append(depths @ weights)
        l1, l2, l3, l4 = np.concatenate(moments).T
        found[:, stations] = np.stack([l2 / l1, l3 / l2, l4 / l2], -1).reshape(runs, stations.size, 3)
    return found
