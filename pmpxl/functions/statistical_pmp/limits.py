"""How uncertain a statistical PMP is, and how it joins a frequency curve."""

from typing import Annotated

from pmpxl.core.sample import Summary, require_spread
from pmpxl.core.statistical_pmp import curve_to_pmp as joining
from pmpxl.core.statistical_pmp import sampling_error, wmo_charts
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.functions.machinery.arguments import Confidence, Data, Hours, Mean, ReturnPeriod, Units, positive
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.statistical_pmp.one_station import Largest, ObservationUnits, Sd, Years

declare = declarer("Statistical PMP")

PlainKm = Annotated[float, positive("A Km, for the limits of mean + Km x SD in place of the WMO procedure's.", 100)]
_SIMULATION = "400,000 records simulated with SciPy"


@declare(Example((MAXIMA, 24, 1, 0.9, "mm", 15), 1583, _SIMULATION, cell=(1, 2), tolerance=0.02))
def pmp_interval(
    data: Data,
    duration_h: Hours,
    observation_units: ObservationUnits,
    confidence: Confidence = 0.95,
    units: Units = "mm",
    km: PlainKm | None = None,
) -> tuple[float, float]:
    """The sampling error of PMP_WMO at a point, with the interval factor. Returns a row: lower, upper. The limits
    leave out the doubt about Km.

    They bound the PMP that the true mean and SD would give, from 2,000 simulated records of a GEV of shape 0.15. It
    needs 10 years, or 5 with `km`. See [methods](methods.md#the-sampling-error-of-a-pmp).
    """
    require_spread(data)
    return pmp_interval_from_stats(*Summary.of(data), duration_h, observation_units, confidence, units, km)


@declare(Example((25, 78.92, 51.91, 306, 24, 1, 0.9, "mm", 15), 1583, _SIMULATION, cell=(1, 2), tolerance=0.02))
def pmp_interval_from_stats(
    n: Years,
    mean: Mean,
    sd: Sd,
    largest: Largest,
    duration_h: Hours,
    observation_units: ObservationUnits,
    confidence: Confidence = 0.95,
    units: Units = "mm",
    km: PlainKm | None = None,
) -> tuple[float, float]:
    """PMP_INTERVAL from a record's count, mean, SD and largest value alone."""
    record, factor = Summary(n, mean, sd, largest), wmo_charts.interval_factor(observation_units)
    record.without_largest()  # refuses statistics that no record has
    if km is None:
        lower, upper = sampling_error.wmo_limits(record, duration_h, MM_PER_UNIT[units], confidence)
    else:
        lower, upper = sampling_error.plain_limits(record, km, confidence)
    return factor * lower, factor * upper


@declare(Example((10_000, 300, 335, 900, 1e7), 421.804, "Sunwater's program Bryan"))
def curve_to_pmp(
    return_period: ReturnPeriod,
    depth_1000: Annotated[float, positive("The 1,000-year depth.")],
    depth_2000: Annotated[float, positive("The 2,000-year depth.")],
    pmp: Annotated[float, positive("The PMP, with the same factors as those depths.")],
    pmp_return_period: Annotated[float, Number("The return period that is given to the PMP, in years.", 1)],
    method: Annotated[str, Word('"gev", through the three points, or "parabola".', joining.METHODS)] = "gev",
) -> float:
    """A depth between 1,000 years and a PMP of a stated return period, on a curve that joins them.

    "parabola" is that of Australian Rainfall and Runoff, on log-log axes. It is an error where it would rise above
    the PMP, as it often does for Hershfield's. The curve is a convention, and adds no evidence.
    """
    return joining.depth(return_period, joining.Anchors(depth_1000, depth_2000, pmp, pmp_return_period), method)
