"""Hershfield's statistical PMP, and its reading as a GEV quantile."""

from math import sqrt

from pmpxl.core.distributions import gev
from pmpxl.core.numerics import Floats
from pmpxl.core.sample import Summary, require_spread
from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.errors import OutOfRange

WORLD_KM = 15.0
PMP_RETURN_PERIOD = 60_000.0
FEWEST_ADJUSTED_YEARS = 10

# Koutsoyiannis (1999), eq. 11: shape = intercept - slope x the mean 24-hour maximum in mm.
SHAPE_INTERCEPT, SHAPE_SLOPE_PER_MM = 0.183, 0.00049
# Koutsoyiannis (1999): the one GEV shape that fits the pooled Km values of Hershfield's stations.
WORLD_SHAPE = 0.13
# Afzali-Gorouh and others (2018), eq. 12: Km = a - b m + c m^2 - d m^3, for a mean of m mm in 24 hours.
KM_POLYNOMIAL = (19.794, 0.052, 8e-5, 5e-8)
KM_POLYNOMIAL_LARGEST_MM = 600


def station_km(record: Summary) -> float:
    """Return the number of standard deviations by which the largest value exceeds the mean of the others.

    Dhar and Kamte, eq. 5.
    """
    mean, sd = record.without_largest()
    if not sd:
        raise OutOfRange("All values but the largest are equal, so Km is not defined. Check the record.")
    return (record.largest - mean) / sd


def _require_charted_length(record: Summary) -> None:
    if record.years < FEWEST_ADJUSTED_YEARS:
        raise OutOfRange(
            f"The record has {record.years} values, and Hershfield's adjustments need {FEWEST_ADJUSTED_YEARS}. "
            "Add years, or leave the station out."
        )


def adjusted_km(record: Summary) -> float:
    """Return Km as (largest - adjusted mean) / adjusted SD: method B of Koutsoyiannis (1999)."""
    _require_charted_length(record)
    years, mean, sd, largest = record
    others_mean, others_sd = record.without_largest()
    try:
        on_mean = wmo_charts.mean_for_maximum(others_mean / mean, years) * wmo_charts.mean_for_length(years)
        on_sd = wmo_charts.sd_for_maximum(others_sd / sd, years) * wmo_charts.sd_for_length(years)
    except OutOfRange:
        raise OutOfRange(
            f"Without its largest value the record keeps {others_mean / mean:.3g} of its mean and "
            f'{others_sd / sd:.3g} of its SD, which is off the WMO charts. Check that value, or use "pooling".'
        ) from None
    if largest <= mean * on_mean:
        raise OutOfRange('The record varies so little that its adjusted mean passes its largest value. Use "pooling".')
    return (largest - mean * on_mean) / (sd * on_sd)


def pooling_km(record: Summary) -> float:
    """Return the adjusted Km or, off the charts, the station's own.

    A record is mostly off the charts for its outlier, so leaving it out would thin the pooled tail. A short record is
    refused whatever it holds, which favours neither high nor low values.
    """
    _require_charted_length(record)
    try:
        return adjusted_km(record)
    except OutOfRange:
        return station_km(record)


KM_FORMS = {"own": station_km, "adjusted": adjusted_km, "pooling": pooling_km}


def pmp(maxima: Floats, km: float) -> float:
    """Return Hershfield's PMP, mean + Km x SD of the whole record: Dhar and Kamte, eq. 3."""
    require_spread(maxima)
    return float(maxima.mean() + km * maxima.std(ddof=1))


def shape_from_mean(mean_mm: float, hours: float) -> float:
    """Return the GEV shape that makes Hershfield's PMP the 60,000-year depth.

    Koutsoyiannis (1999), eq. 11, on the mean scaled to 24 h by eq. 17. The paper advises 0 where eq. 11 turns negative,
    above 373.5 mm.
    """
    wmo_charts.require_charted_duration(hours)
    return max(0.0, SHAPE_INTERCEPT - SHAPE_SLOPE_PER_MM * mean_mm * sqrt(24 / hours))


def _polynomial_km(mean_mm: float, hours: float) -> float:
    """Read Km from a cubic through the 24-hour curve: Afzali-Gorouh and others (2018), eq. 12."""
    if hours != 24:
        raise OutOfRange(f'The polynomial is for 24 h only, not {hours:g} h. Use "wmo" or "gev".')
    if mean_mm > KM_POLYNOMIAL_LARGEST_MM:
        raise OutOfRange(
            f"The mean is {mean_mm:g} mm, and the polynomial ends at {KM_POLYNOMIAL_LARGEST_MM}. Check the units."
        )
    a, b, c, d = KM_POLYNOMIAL
    return -d * mean_mm**3 + c * mean_mm**2 - b * mean_mm + a


def _gev_km(mean_mm: float, hours: float) -> float:
    """Return Km as the GEV's frequency factor at 60,000 years: Koutsoyiannis (1999), eq. 10 and 11."""
    return float(gev.frequency_factor(1 / PMP_RETURN_PERIOD, shape_from_mean(mean_mm, hours)))


KM_CURVES = {"wmo": wmo_charts.km, "polynomial": _polynomial_km, "gev": _gev_km}
