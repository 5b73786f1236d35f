"""How well a distribution fits a record."""

from typing import NamedTuple

import numpy as np

from pmpxl.core.fitting import bootstrap
from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.fitting.plotting_positions import non_exceedance
from pmpxl.core.memo import memoised
from pmpxl.core.numerics import Floats, Parameters, in_pieces


class Quality(NamedTuple):
    """The measures of how well a distribution fits a record.

    Anderson-Darling and AIC are infinite when an observation lies outside the distribution's range.
    """

    ks: float
    ks_critical_fitted: float
    ks_p: float
    ks_critical_known: float
    ks_gringorten: float
    anderson_darling: float
    anderson_darling_p: float
    rmse: float
    aic: float


def _distances(exceedances: Floats) -> tuple[Floats, Floats]:
    """Return the Kolmogorov-Smirnov and Anderson-Darling distances of a fit.

    `exceedances` has the fitted exceedance of each value, smallest value first.
    """
    count = exceedances.shape[-1]
    middle = (np.arange(count) + 0.5) / count
    ks = np.abs(1 - exceedances - middle).max(axis=-1) + 0.5 / count
    return ks, -count - 2 * (np.log1p(-exceedances) @ middle + np.log(exceedances) @ (1 - middle))


def _simulated_distances(record: Floats, model: Model) -> Floats:
    """Return both distances of each record that is simulated from the fit, from its own fit."""
    simulated = bootstrap.simulated(record, model)
    refits = np.array(bootstrap.fit_each(simulated, model))
    in_order = simulated if bootstrap.is_drawn_in_order(model) else np.sort(simulated)
    found = [
        _distances(model.family.exceedance(in_order[rows], Parameters(*refits[:, rows, None])))
        for rows in in_pieces(in_order)
    ]
    return np.concatenate(found, axis=-1)


def _p_value(observed: Floats, simulated: Floats) -> float:
    """Return the share of simulated distances that reach the observed one.

    A simulated record with no fit counts as a worse one.
    """
    return float((1 + (~(simulated < observed)).sum()) / (1 + simulated.size))


@memoised
def quality(record: Floats, model: Model) -> Quality:
    """Measure how well a model fits a record.

    The p-values come from records simulated from the fit and fitted again, so they allow for the fitting.
    """
    family, parameters = model.family, fit(record, model).parameters
    count, ordered = record.size, np.sort(record)
    exceedances = family.exceedance(ordered, parameters)
    ks, anderson_darling = _distances(exceedances)
    simulated_ks, simulated_ad = _simulated_distances(record, model)
    positions = non_exceedance(np.arange(1.0, count + 1), count, "gringorten")
    return Quality(
        float(ks),
        float(np.quantile(np.nan_to_num(simulated_ks, nan=1), 0.95)),
        _p_value(ks, simulated_ks),
        1.358 / (count**0.5 + 0.12 + 0.11 / count**0.5),  # Stephens (1970)
        float(np.abs(1 - exceedances - positions).max()),  # Vivekanandan and Roy, eq. 13
        float(anderson_darling),
        _p_value(anderson_darling, simulated_ad),
        float(np.sqrt(np.mean((ordered - family.quantile(1 - positions, parameters)) ** 2))),  # their eq. 14
        float(2 * model.parameter_count - 2 * family.log_density(record, parameters).sum()),
    )
