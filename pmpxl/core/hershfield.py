"""Hershfield's statistical PMP, and its reading as a GEV quantile."""

from math import sqrt

from pmpxl.core import gev, wmo_charts
from pmpxl.core.numerics import Floats
from pmpxl.core.sample import Summary, require_spread
from pmpxl.errors import OutOfRange

WORLD_KM = 15.0
PMP_RETURN_PERIOD = 60_000.0


def station_km(record: Summary) -> float:
    """Standard deviations by which the largest value exceeds the mean of the others.

    Dhar and Kamte, eq. 5.
    """
    mean, sd = record.without_largest()
    if not sd:
        raise OutOfRange("All values but the largest are equal, so Km is not defined. Check the record.")
    return (record.largest - mean) / sd


def pmp(maxima: Floats, km: float) -> float:
    """Mean + Km x SD of the whole record. Dhar and Kamte, eq. 3."""
    require_spread(maxima)
    return float(maxima.mean() + km * maxima.std(ddof=1))


def shape_from_mean(mean_mm: float, hours: float) -> float:
    """The GEV shape that makes Hershfield's PMP the 60,000-year depth.

    Koutsoyiannis (1999), eq. 11, on the mean scaled to 24 h by eq. 17. The paper advises 0 where eq. 11
    turns negative, above 373.5 mm.
    """
    wmo_charts.require_charted_duration(hours)
    return max(0.0, 0.183 - 0.00049 * mean_mm * sqrt(24 / hours))


def _polynomial_km(mean_mm: float, hours: float) -> float:
    """Afzali-Gorouh and others (2018), eq. 12: a cubic through the 24-hour curve."""
    if hours != 24:
        raise OutOfRange(f'The polynomial is for 24 h only, not {hours:g} h. Use "wmo" or "gev".')
    if mean_mm > 600:
        raise OutOfRange(f"The mean is {mean_mm:g} mm, and the polynomial ends at 600. Check the units.")
    return -5e-8 * mean_mm**3 + 8e-5 * mean_mm**2 - 0.052 * mean_mm + 19.794


def _gev_km(mean_mm: float, hours: float) -> float:
    """Koutsoyiannis (1999), eq. 10 at 60,000 years, with the shape of eq. 11."""
    return float(gev.frequency_factor(1 / PMP_RETURN_PERIOD, shape_from_mean(mean_mm, hours)))


KM_CURVES = {"wmo": wmo_charts.km, "polynomial": _polynomial_km, "gev": _gev_km}
