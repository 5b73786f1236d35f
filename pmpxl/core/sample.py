"""Statistics of a record. Each works along the last axis."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats, Real, floats
from pmpxl.errors import OutOfRange

# Koutsoyiannis (2004), eq. 7: corrected mean = (1 + a / n^b) x mean - largest / n^c.
CORRECTED_MEAN = (0.94, 0.7, 0.87)


class LMoments(NamedTuple):
    l1: Floats
    l2: Floats
    t3: Floats
    t4: Floats


class Summary(NamedTuple):
    """All that Hershfield's methods use of a record, and all that papers print of one."""

    years: int
    mean: float
    sd: float
    largest: float

    @classmethod
    def of(cls, record: Floats) -> "Summary":
        return cls(record.size, float(record.mean()), float(record.std(ddof=1)), float(record.max()))

    def without_largest(self) -> tuple[float, float]:
        """Return the mean and SD of the other values."""
        excess = self.largest - self.mean
        squares = (self.years - 1) * self.sd**2 - excess**2 * self.years / (self.years - 1)
        if excess <= 0 or squares < -1e-9 * excess**2:
            raise OutOfRange(
                f"No {self.years} values have mean {self.mean:g}, SD {self.sd:g} and largest value {self.largest:g}. "
                "Check their order and their units."
            )
        others_sd = (squares / (self.years - 2)) ** 0.5 if squares > 1e-12 * excess**2 else 0.0
        return self.mean - excess / (self.years - 1), others_sd


def require_spread(record: Floats, least: int = 3) -> None:
    """Refuse a record too short or too uniform to estimate anything from."""
    if record.size < least:
        raise OutOfRange(f"The record has {record.size} values and at least {least} are needed. Add years.")
    if np.ptp(record) <= 1e-9 * np.abs(record).max():
        raise OutOfRange(f"All the record's values are {record[0]:g}, so it has no spread. Check the range selected.")


@lru_cache(maxsize=256)
def lmoment_weights(count: int) -> Floats:
    """Return the weights that turn a sorted record into its second, third and fourth L-moments."""
    below = np.arange(count, dtype=np.float64)
    weights = np.full((4, count), np.nan)
    weights[0] = 1 / count
    for order in range(1, min(4, count)):
        weights[order] = weights[order - 1] * (below - order + 1) / (count - order)
    b0, b1, b2, b3 = weights
    return np.stack([2 * b1 - b0, 6 * b2 - 6 * b1 + b0, 20 * b3 - 30 * b2 + 12 * b1 - b0], axis=1)


def lmoments(record: Floats) -> LMoments:
    """Return the unbiased sample L-moments (Hosking 1990). t3 needs three values and t4 four."""
    mean = record.mean(axis=-1)
    higher = (np.sort(record, axis=-1) - mean[..., None]) @ lmoment_weights(record.shape[-1])
    l2 = higher[..., 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        return LMoments(mean, l2, higher[..., 1] / l2, higher[..., 2] / l2)


def corrected_mean(mean: Real, largest: Real, count: Real) -> Real:
    """Return a mean less swayed by the largest value: Koutsoyiannis (2004), eq. 7."""
    a, b, c = CORRECTED_MEAN
    return floats((1 + a / count**b) * mean - largest / count**c)


def skewness(record: Floats) -> Floats:
    """Return the sample skewness with its usual correction for size, as in a spreadsheet's SKEW."""
    count = record.shape[-1]
    standard = (record - record.mean(axis=-1, keepdims=True)) / record.std(axis=-1, ddof=1, keepdims=True)
    return floats((standard**3).sum(axis=-1) * count / ((count - 1) * (count - 2)))
