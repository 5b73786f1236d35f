"""One model of rainfall across durations: intensity = a(T) / (d + theta)^eta. Koutsoyiannis (1999), eq. 12."""

from typing import NamedTuple

import numpy as np

from pmpxl.core.fitting.models import GEV, Fit, Model, fit
from pmpxl.core.numerics import Floats, Parameters, Real, floats
from pmpxl.errors import OutOfRange


class Curve(NamedTuple):
    """How depth grows with duration. With theta >= 0 and eta <= 1, depth never falls as the duration grows."""

    theta: float
    eta: float

    def growth(self, hours: Real) -> Floats:
        """Return the depth for each duration, over a(T)."""
        return floats(hours / (hours + self.theta) ** self.eta)


def _at_theta(hours: Floats, log_intensities: Floats, theta: float) -> tuple[float, float]:
    """Fit eta at a given theta, and return the squared error and eta."""
    x, y = np.log(hours + theta), log_intensities - log_intensities.mean()
    x -= x.mean()
    eta = min(1.0, -float(x @ y / (x @ x)))
    return float(((y + eta * x) ** 2).sum()), eta


def fit_curve(hours: Floats, means: Floats) -> Curve:
    """Fit theta and eta by least squares on the logarithms of the mean intensities.

    Two durations cannot tell theta, which is then 0.
    """
    from scipy import optimize

    logs, theta = np.log(means / hours), 0.0
    if hours.size > 2:
        grid = np.append(0, np.geomspace(hours.min() / 100, hours.max(), 60))
        best = int(np.argmin([_at_theta(hours, logs, each)[0] for each in grid]))
        bounds = grid[max(0, best - 1)], grid[min(best + 1, grid.size - 1)]
        found = optimize.minimize_scalar(
            lambda each: _at_theta(hours, logs, each)[0], bounds=bounds, options={"xatol": 1e-11}
        )
        theta = float(found.x) if found.fun < _at_theta(hours, logs, 0)[0] else 0.0
    return Curve(theta, _at_theta(hours, logs, theta)[1])


def fit_model(hours: Floats, records: list[Floats], model: Model) -> tuple[Parameters, Curve]:
    """Fit the whole model, and return the parameters of a(T) and the curve.

    The distribution of a(T) is fitted to every duration's maxima together, each brought to one scale.
    """
    means, order = np.array([record.mean() for record in records]), np.argsort(hours)
    if not means.all() or means[order[-1]] < means[order[0]]:
        raise OutOfRange("The maxima fall as the duration grows. Give depths, not intensities, under the right hours.")
    curve = fit_curve(hours, means)
    if curve.eta <= 0:
        raise OutOfRange(
            "The intensities rise with duration, which rain's do not. Check that the durations are in hours."
        )
    pooled = np.concatenate([record / curve.growth(each) for each, record in zip(hours, records, strict=True)])
    return fit(pooled, model).parameters, curve


def depth(hours: float, return_period: float, parameters: Parameters, curve: Curve) -> float:
    return Fit(GEV, parameters).depth(return_period) * float(curve.growth(hours))
