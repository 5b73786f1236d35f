"""The regional envelope of Km, and how far PMP estimates lie from the largest observations."""

from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import OutOfRange


class Envelope(NamedTuple):
    """An envelope of Km values, Km = level x exp(-decay x mean).

    `control` is the index of the station with the highest Km on it.
    """

    level: float
    decay: float
    control: int

    def at(self, mean: float) -> float:
        return float(self.level * np.exp(-self.decay * mean))


def constant(kms: Floats) -> Envelope:
    """Take the highest Km as the envelope, as Dhar and Kamte do."""
    return Envelope(float(kms.max()), 0.0, int(kms.argmax()))


def curve(means: Floats, kms: Floats) -> Envelope:
    """Find, of the curves that never rise and that no station exceeds, the lowest at the stations' average mean.

    In logarithms that is the edge of the points' upper hull, walked from the highest Km towards wetter stations.
    """
    logs, corner, decay = np.log(kms), int(kms.argmax()), 0.0
    control = corner
    while means[corner] < means.mean() and (wetter := np.flatnonzero(means > means[corner])).size:
        falls = (logs[corner] - logs[wetter]) / (means[wetter] - means[corner])
        control, corner, decay = corner, int(wetter[falls.argmin()]), float(falls.min())
    if decay * means.max() > 300:
        raise OutOfRange('The stations\' means hardly differ, so no curve can be drawn. Use the form "constant".')
    return Envelope(float((kms * np.exp(decay * means)).max()), decay, control)


def criteria(observed: Floats, estimated: Floats) -> dict[str, float]:
    """Measure how far PMP estimates lie from the largest observations.

    Afzali-Gorouh and others (2018), eq. 6 to 11, with MAPE divided by the observed value.
    """
    errors, correlation = np.abs(observed - estimated), np.corrcoef(observed, estimated)[0, 1]
    return {
        "MAE": errors.mean(),
        "MSE": (errors**2).mean(),
        "RMSE": np.sqrt((errors**2).mean()),
        "MAPE": 100 * (errors / observed).mean(),
        "r": correlation,
        "R2": correlation**2,
    }
