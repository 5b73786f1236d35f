"""The statistical PMP procedure of WMO-No. 1045, chapter 4, step by step."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from pmpxl.core.sample import Summary
from pmpxl.core.statistical_pmp import wmo_charts as charts
from pmpxl.errors import OutOfRange

FEWEST_YEARS = 10
ADVISED_YEARS = 20


@dataclass(frozen=True)
class Overrides:
    """The user's own factors. None leaves a factor to its chart."""

    mean_for_maximum: float | None = None
    mean_for_length: float | None = None
    sd_for_maximum: float | None = None
    sd_for_length: float | None = None
    km: float | None = None
    interval: float | None = None
    area: float | None = None


BY_THE_CHARTS = Overrides()


class Step(NamedTuple):
    value: float
    note: str


# Workbooks read the table of steps by row number: add new steps at the end only.
STEP_LABELS = {
    "years": "Years of record",
    "largest": "Largest value",
    "mean": "Mean",
    "mean_without": "Mean without the largest",
    "mean_ratio": "Ratio of the means",
    "mean_for_maximum": "Mean: factor for the maximum",
    "mean_for_length": "Mean: factor for record length",
    "adjusted_mean": "Adjusted mean",
    "sd": "Standard deviation (SD)",
    "sd_without": "SD without the largest",
    "sd_ratio": "Ratio of the SDs",
    "sd_for_maximum": "SD: factor for the maximum",
    "sd_for_length": "SD: factor for record length",
    "adjusted_sd": "Adjusted SD",
    "km": "Km",
    "point": "Point PMP",
    "interval": "Fixed-interval factor",
    "after_interval": "PMP after the interval factor",
    "area": "Areal factor",
    "pmp": "PMP",
}


def _factor(own: float | None, chart: Callable[[], float], note: str) -> Step:
    if own is None:
        return Step(chart(), f"WMO chart, read second-hand. {note}".strip())
    try:
        return Step(own, f"Set by the user. The chart gives {chart():.3f}.")
    except OutOfRange:
        return Step(own, "Set by the user. The chart does not reach this case.")


def _km_note(hours: float) -> str:
    if hours < 1:
        return "Below 1 h: the 1 h curve with square-root scaling (Koutsoyiannis 1999, eq. 17)."
    return "At the adjusted mean." if hours in (1, 6, 24) else "Interpolated between two durations' curves."


def steps(
    record: Summary, hours: float, observation_units: int, area_km2: float, mm_per_unit: float, own: Overrides
) -> dict[str, Step]:
    """Return every step, under the keys of STEP_LABELS. Depths are in the unit of the record."""
    if record.years < FEWEST_YEARS:
        raise OutOfRange(f"The record has {record.years} values and at least {FEWEST_YEARS} are needed. Add years.")
    charts.require_charted_duration(hours)
    years, mean, sd, largest = record
    held = "The 50-year value is used." if years > 50 else ""
    short = f"Fewer than the {ADVISED_YEARS} years that WMO advises." if years < ADVISED_YEARS else ""
    mean_without, sd_without = record.without_largest()
    mean_ratio, sd_ratio = mean_without / mean, sd_without / sd

    mean_maximum = _factor(own.mean_for_maximum, lambda: charts.mean_for_maximum(mean_ratio, years), held)
    mean_length = _factor(own.mean_for_length, lambda: charts.mean_for_length(years), held)
    sd_maximum = _factor(own.sd_for_maximum, lambda: charts.sd_for_maximum(sd_ratio, years), held)
    sd_length = _factor(own.sd_for_length, lambda: charts.sd_for_length(years), held)
    adjusted_mean = mean * mean_maximum.value * mean_length.value
    adjusted_sd = sd * sd_maximum.value * sd_length.value

    km = _factor(own.km, lambda: charts.km(adjusted_mean * mm_per_unit, hours), _km_note(hours))
    point = adjusted_mean + km.value * adjusted_sd
    interval = _factor(
        own.interval,
        lambda: charts.interval_factor(observation_units),
        "The value for 24 units is used." if observation_units > 24 else "",
    )
    area = _factor(
        own.area,
        lambda: charts.area_factor(area_km2, hours),
        "Curves from the western United States." if area_km2 > charts.POINT_AREA_KM2 else "1 up to 25 km2.",
    )
    return {
        "years": Step(years, short),
        "largest": Step(largest, ""),
        "mean": Step(mean, ""),
        "mean_without": Step(mean_without, ""),
        "mean_ratio": Step(mean_ratio, "Without / with the largest value."),
        "mean_for_maximum": mean_maximum,
        "mean_for_length": mean_length,
        "adjusted_mean": Step(adjusted_mean, "Mean x its two factors."),
        "sd": Step(sd, "Sample standard deviation."),
        "sd_without": Step(sd_without, ""),
        "sd_ratio": Step(sd_ratio, "Without / with the largest value."),
        "sd_for_maximum": sd_maximum,
        "sd_for_length": sd_length,
        "adjusted_sd": Step(adjusted_sd, "SD x its two factors."),
        "km": km,
        "point": Step(point, "Adjusted mean + Km x adjusted SD."),
        "interval": interval,
        "after_interval": Step(point * interval.value, "Point PMP x the fixed-interval factor."),
        "area": area,
        "pmp": Step(point * interval.value * area.value, "After the interval and areal factors."),
    }
