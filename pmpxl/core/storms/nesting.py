"""Depth against duration: through the depths that a study has, and by an assumption only outside them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats, Real, floats
from pmpxl.core.storms.warming import arr_factor
from pmpxl.errors import OutOfRange

USUAL_EXPONENT = 0.5  # Koutsoyiannis (1999), eq. 17
# Hours: the share of a 24-hour PMP. WMO-No. 1045, figure 4.8, second-hand, as the package climatePrep quotes it.
# A table of ratios serves to 1% beyond its ends, since 5 minutes gets typed as 0.083 h.
BELOW_TABLE, ABOVE_TABLE = 0.99, 1.01
WMO_RATIOS: dict[float, float] = {1: 0.34, 6: 0.84, 24: 1.0}


def log_log(hours: Real, table_hours: Floats, values: Floats) -> Floats:
    """Interpolate by straight lines on log-log axes. The values stay level beyond the ends."""
    return floats(np.exp(np.interp(np.log(hours), np.log(table_hours), np.log(values))))


@dataclass(frozen=True)
class Assumption:
    """How depth grows where a study cannot tell: by the user's ratios, else by WMO's, else by a power."""

    exponent: float = USUAL_EXPONENT
    by_wmo: bool = False
    ratio_hours: tuple[float, ...] = ()
    ratios: tuple[float, ...] = ()

    def growth(self, hours: Real) -> Floats:
        """Return a number in proportion to the assumed depth for each duration.

        WMO's ratios end at 1 and 24 h, and the power takes over there.
        """
        if self.ratios:
            return self._by_own_ratios(hours)
        if not self.by_wmo:
            return floats(floats(hours) ** self.exponent)
        charted = floats(list(WMO_RATIOS))
        beyond = hours / np.clip(hours, charted[0], charted[-1])
        return floats(log_log(hours, charted, floats(list(WMO_RATIOS.values()))) * beyond**self.exponent)

    def _by_own_ratios(self, hours: Real) -> Floats:
        table_hours, ratios = floats(sorted(zip(self.ratio_hours, self.ratios, strict=True))).T
        if min(table_hours[0], ratios[0]) <= 0 or (np.diff(table_hours) <= 0).any() or (np.diff(ratios) < 0).any():
            raise OutOfRange(
                "The ratios must be above 0 and never fall as the duration grows, with each duration once. Mend them."
            )
        if np.min(hours) < BELOW_TABLE * table_hours[0] or np.max(hours) > ABOVE_TABLE * table_hours[-1]:
            raise OutOfRange(
                f"The ratios run from {table_hours[0]:g} to {table_hours[-1]:g} h, and {np.min(hours):.3g} to "
                f"{np.max(hours):.3g} h are needed. Add rows."
            )
        return log_log(hours, table_hours, ratios)


@dataclass(frozen=True)
class DepthCurve:
    """Depth against duration, through the depths that are known.

    The known `hours` rise, and their `depths` never fall. With warming, each duration rises at ARR's rate.
    """

    hours: tuple[float, ...]
    depths: tuple[float, ...]
    assumption: Assumption
    arr_warming_c: float = 0

    @classmethod
    def through(cls, hours: Floats, depths: Floats, assumption: Assumption) -> "DepthCurve":
        """Make the curve from durations in any order. A duration holds at least the depth of any shorter one."""
        if not (hours.all() and depths.all()):
            raise OutOfRange("A known duration or depth is 0. Clear that row.")
        order = np.argsort(hours)
        hours, greatest = hours[order], np.maximum.accumulate(depths[order])
        is_last = np.diff(hours, append=np.inf) > 1e-6 * hours
        return cls(tuple(hours[is_last].tolist()), tuple(greatest[is_last].tolist()), assumption)

    def at(self, hours: Floats) -> Floats:
        """Return the depth for each duration.

        The curve is straight on log-log axes between the known depths, and follows the assumption from the nearest one
        outside them.
        """
        known_hours = floats(self.hours)
        depths = log_log(hours, known_hours, floats(self.depths))
        nearest = np.clip(hours, known_hours[0], known_hours[-1])
        if (outside := np.abs(hours / nearest - 1) > 1e-6).any():
            wanted, known = self.assumption.growth(np.array([hours[outside], nearest[outside]]))
            depths[outside] *= wanted / known
        return depths * arr_factor(hours, self.arr_warming_c)

    def is_target(self, hours: Floats) -> NDArray[np.bool_]:
        """Return whether each duration's depth is known or assumed, and not merely read between two that are known."""
        is_known = np.isclose(hours[:, None], self.hours, rtol=1e-6).any(axis=1)
        return np.asarray(is_known | (hours < self.hours[0]) | (hours > self.hours[-1]))
