"""Statistical PMP at one station."""

from typing import Annotated

from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.numerics import Floats
from pmpxl.core.sample import Summary, require_spread
from pmpxl.core.statistical_pmp import hershfield, wmo, wmo_charts
from pmpxl.core.statistical_pmp.world_records import MM_BY_MINUTES, world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.functions.machinery.arguments import Data, Hours, Mean, ReturnPeriod, Units, positive, shape_argument
from pmpxl.functions.machinery.cells import Value
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.registry import Example, Several, declarer
from pmpxl.functions.plain.declaring import Step, plain, require

declare = declarer("Statistical PMP")

_STATISTICS = "RECORD.n(data),RECORD.mean(data),RECORD.sd(data),RECORD.largest(data)"
_KM_POLYNOMIAL = "{}-{}*mm+{:G}*mm^2-{:G}*mm^3".format(*hershfield.KM_POLYNOMIAL).replace("E-0", "E-")


def _own(what: str, low: float = 0.1, high: float = 2) -> Number:
    return Number(f"Your own {what}, in place of the chart's.", low, high, cure="Leave it empty to use the chart.")


_READINGS = (
    "How many of the gauge's fixed reading intervals make up the duration: 1 for a daily gauge and 24 h, 24 for an "
    "hourly one."
)
ObservationUnits = Annotated[int, Number(_READINGS, low=1, whole=True, cure="A daily gauge and 24 h is 1.")]
Area = Annotated[float, Number("Catchment area in km2, up to 1,000; empty for a point.", low=0)]
OwnFactors = Annotated[
    wmo.Overrides,
    Several(
        wmo.Overrides,
        mean_max_factor=_own("factor on the mean for the largest value"),
        mean_length_factor=_own("factor on the mean for record length"),
        sd_max_factor=_own("factor on the SD for the largest value"),
        sd_length_factor=_own("factor on the SD for record length"),
        km=_own("Km", 1, 100),
        interval_factor=_own("fixed-interval factor", low=1),
        area_factor=_own("areal factor", high=1),
    ),
]
Years = Annotated[int, Number("The years of record.", 3, 1e6, whole=True)]
Sd = Annotated[float, positive("Sample SD of the annual maxima, the largest included.")]
Largest = Annotated[float, positive("The largest annual maximum.")]
Statistic = Annotated[str, Word('"mean" or "sd".', ("mean", "sd"))]
KmForm = Annotated[
    str,
    Word(
        '"own", "adjusted" (by Hershfield\'s charts, from 10 years) or "pooling" (adjusted, but own if off a chart).',
        hershfield.KM_FORMS,
    ),
]


def _summary(data: Floats) -> Summary:
    require_spread(data)
    return Summary.of(data)


@declare(Example((MAXIMA,), 10.86282, "Python's statistics module"))
@plain(formula=f"HERSHFIELD_KM_FROM_STATS({_STATISTICS},form)")
def hershfield_km(data: Data, form: KmForm = "own") -> float:
    """The station's own Km: (largest - mean of the others) / SD of the others.

    Dhar and Kamte, eq. 5. One station's Km only describes its past: a PMP needs the envelope of many.
    "adjusted" is (largest - adjusted mean) / adjusted SD, as in Koutsoyiannis (1999). Give
    `HERSHFIELD_POOLED_FIT` the "pooling" form, which keeps the stations with an outlier.
    """
    return hershfield.KM_FORMS[form](_summary(data))


@declare(Example((37, 114.1, 79.8, 424.8), 5.234, "Vivekanandan and Roy, for Bhavnagar", tolerance=1e-3))
@plain(
    require("Years enough", f'OR(form="own",n>={hershfield.FEWEST_ADJUSTED_YEARS})'),
    Step(
        "km",
        "Km",
        'IF(form="own",OWN_KM(n,mean,sd,largest),IF(form="adjusted",ADJUSTED_KM(n,mean,sd,largest),'
        "IFERROR(ADJUSTED_KM(n,mean,sd,largest),OWN_KM(n,mean,sd,largest))))",
    ),
)
def hershfield_km_from_stats(n: Years, mean: Mean, sd: Sd, largest: Largest, form: KmForm = "own") -> float:
    """HERSHFIELD_KM from a record's count, mean, SD and largest value alone."""
    return hershfield.KM_FORMS[form](Summary(n, mean, sd, largest))


@declare(Example((100,), 15.24, "the WMO chart's reading at 100 mm"))
@plain(
    Step("mm", "Mean (mm)", "IN_MM(mean,units)"),
    Step(
        "km",
        "Km",
        'IF(curve="wmo",CHARTED_KM(mm,duration_h),'
        f'IF(curve="gev",FREQUENCY_FACTOR({hershfield.PMP_RETURN_PERIOD:g},GEV_SHAPE_FROM_MEAN(mm,duration_h)),'
        f"IF(AND(duration_h=24,mm<={hershfield.KM_POLYNOMIAL_LARGEST_MM}),{_KM_POLYNOMIAL},#NUM!)))",
    ),
)
def hershfield_km_chart(
    mean: Mean,
    duration_h: Hours = 24,
    curve: Annotated[str, Word('"wmo" (the chart), "polynomial" (24 h only) or "gev".', hershfield.KM_CURVES)] = "wmo",
    units: Units = "mm",
) -> float:
    """Hershfield's enveloping Km for a mean annual maximum and a duration from 5 minutes to 24 hours.

    "wmo" is a second-hand reading of the chart in WMO-No. 1045. "polynomial" is Afzali-Gorouh and others
    (2018), eq. 12. "gev" is Koutsoyiannis (1999), eq. 10, 11 and 17 at 60,000 years.
    """
    return hershfield.KM_CURVES[curve](mean * MM_PER_UNIT[units], duration_h)


@declare(Example((MAXIMA,), 857.549, "Python's statistics module"))
@plain(
    Step("mean", "Mean", "RECORD.mean(data)"),
    Step("sd", "SD", "RECORD.sd(data)"),
    Step("pmp", "PMP", "interval_factor*(mean+km*sd)"),
)
def pmp_hershfield(
    data: Data,
    km: Annotated[float, positive("The frequency factor Km.", 100)] = hershfield.WORLD_KM,
    interval_factor: Annotated[
        float, Number("Fixed-interval factor: 1.13 for a daily gauge.", 1, 2, cure="It is usually 1 to 1.13.")
    ] = 1,
) -> float:
    """Hershfield's PMP in its plain form: interval factor x (mean + Km x SD)."""
    return interval_factor * hershfield.pmp(data, km)


@declare(Example((MAXIMA, 24, 24, 500), 455, "WMO-No. 1045, table 4.1", tolerance=0.015))
@plain(
    formula=f"PMP_WMO_FROM_STATS({_STATISTICS},duration_h,observation_units,area_km2,units,mean_max_factor,"
    "mean_length_factor,sd_max_factor,sd_length_factor,km,interval_factor,area_factor)"
)
def pmp_wmo(
    data: Data,
    duration_h: Hours,
    observation_units: ObservationUnits,
    area_km2: Area = 0,
    units: Units = "mm",
    own: OwnFactors = wmo.BY_THE_CHARTS,
) -> float:
    """PMP by the full statistical procedure of WMO-No. 1045. A daily gauge is (data, 24, 1). The charts are
    second-hand readings, and each factor can be overridden.

    It needs 10 years of record, and WMO advises 20. `PMP_WMO_STEPS` shows the working.
    """
    return wmo.steps(_summary(data), duration_h, observation_units, area_km2, MM_PER_UNIT[units], own)["pmp"].value


@declare(Example((MAXIMA, 24, 24), 500, "WMO-No. 1045, table 4.1", cell=(16, 2), tolerance=0.015))
def pmp_wmo_steps(
    data: Data,
    duration_h: Hours,
    observation_units: ObservationUnits,
    area_km2: Area = 0,
    units: Units = "mm",
    own: OwnFactors = wmo.BY_THE_CHARTS,
) -> list[tuple[Value, ...]]:
    """Every step of PMP_WMO. Returns 20 rows of label, value and note; the last row is the PMP."""
    steps = wmo.steps(_summary(data), duration_h, observation_units, area_km2, MM_PER_UNIT[units], own)
    return [(label, *steps[key]) for key, label in wmo.STEP_LABELS.items()]


@declare(Example((25, 78.92, 51.91, 306, 24, 24, 500), 455, "WMO-No. 1045, table 4.1", tolerance=0.015))
@plain(
    require("Years enough, and a charted duration", f"AND(n>={wmo.FEWEST_YEARS},IS_CHARTED(duration_h))"),
    Step("mean_ratio", "Ratio of the means", "WITHOUT_LARGEST.mean_ratio(n,mean,sd,largest)"),
    Step("sd_ratio", "Ratio of the SDs", "WITHOUT_LARGEST.sd_ratio(n,mean,sd,largest)"),
    Step(
        "adjusted_mean",
        "Adjusted mean",
        "mean*OWN_OR(mean_max_factor,MEAN_FOR_MAXIMUM(mean_ratio,n))*OWN_OR(mean_length_factor,MEAN_FOR_LENGTH(n))",
    ),
    Step(
        "adjusted_sd",
        "Adjusted SD",
        "sd*OWN_OR(sd_max_factor,SD_FOR_MAXIMUM(sd_ratio,n))*OWN_OR(sd_length_factor,SD_FOR_LENGTH(n))",
    ),
    Step("used_km", "Km", "OWN_OR(km,CHARTED_KM(IN_MM(adjusted_mean,units),duration_h))"),
    Step("interval", "Fixed-interval factor", "OWN_OR(interval_factor,FIXED_INTERVAL_FACTOR(observation_units))"),
    Step("area", "Areal factor", "OWN_OR(area_factor,CHARTED_AREA(area_km2,duration_h))"),
    Step("pmp", "PMP", "(adjusted_mean+used_km*adjusted_sd)*interval*area"),
)
def pmp_wmo_from_stats(
    n: Years,
    mean: Mean,
    sd: Sd,
    largest: Largest,
    duration_h: Hours,
    observation_units: ObservationUnits,
    area_km2: Area = 0,
    units: Units = "mm",
    own: OwnFactors = wmo.BY_THE_CHARTS,
) -> float:
    """PMP_WMO from a record's count, mean, SD and largest value alone."""
    record = Summary(n, mean, sd, largest)
    return wmo.steps(record, duration_h, observation_units, area_km2, MM_PER_UNIT[units], own)["pmp"].value


@declare(Example(("mean", 0.9, 20), 0.941, "the WMO chart's reading at 0.9 and 20 years"))
@plain(formula='IF(statistic="mean",MEAN_FOR_MAXIMUM(ratio,n),SD_FOR_MAXIMUM(ratio,n))')
def wmo_maximum_factor(
    statistic: Statistic,
    ratio: Annotated[float, positive("That statistic without the largest value, over the same with it.")],
    n: Years,
) -> float:
    """WMO's factor on the mean or the SD for the record's largest value: a second-hand reading of its chart.

    The charts run from 10 to 50 years; beyond, the 50-year value is kept.
    """
    return (wmo_charts.mean_for_maximum if statistic == "mean" else wmo_charts.sd_for_maximum)(ratio, n)


@declare(Example(("sd", 20), 1.078, "the WMO chart's reading at 20 years"))
@plain(formula='IF(statistic="mean",MEAN_FOR_LENGTH(n),SD_FOR_LENGTH(n))')
def wmo_length_factor(statistic: Statistic, n: Years) -> float:
    """WMO's factor on the mean or the SD for the record's length: a second-hand reading of its chart.

    The chart runs from 10 to 50 years; beyond, the 50-year value is kept.
    """
    return (wmo_charts.mean_for_length if statistic == "mean" else wmo_charts.sd_for_length)(n)


@declare(Example((1,), 1.13, "WMO-No. 1045, chapter 4"))
@plain(
    Step("fewer", "Whole units", "MIN(INT(observation_units),24)"),
    Step("start", "Their factor", "ON_CURVE(fewer,INTERVAL.x,INTERVAL.y)"),
    Step("end", "With one more", "ON_CURVE(MIN(fewer+1,24),INTERVAL.x,INTERVAL.y)"),
    Step("factor", "Factor", "start+(end-start)*(1-fewer/observation_units)*(fewer+1)"),
)
def fixed_interval_factor(
    observation_units: Annotated[float, Number(_READINGS, low=1, cure="A daily gauge and 24 h is 1.")],
) -> float:
    """WMO's factor from maxima read at fixed clock intervals to true maxima: 1.13 for a daily gauge.

    The chart ends at 24 units; beyond, its last value of 1.01 is kept.
    """
    return wmo_charts.interval_factor(observation_units)


@declare(Example((47.9,), 0.159529, "Koutsoyiannis (1999), eq. 11, for Athens"))
@plain(
    formula=f"IF(IS_CHARTED(duration_h),MAX(0,{hershfield.SHAPE_INTERCEPT}"
    f"-{hershfield.SHAPE_SLOPE_PER_MM}*IN_MM(mean,units)*SQRT(24/duration_h)),#NUM!)"
)
def gev_shape_from_mean(mean: Mean, duration_h: Hours = 24, units: Units = "mm") -> float:
    """The GEV shape that Hershfield's data imply for a mean annual maximum. Positive is a heavy upper tail;
    it is never below 0.

    Koutsoyiannis (1999), eq. 11 and 17.
    """
    return hershfield.shape_from_mean(mean * MM_PER_UNIT[units], duration_h)


@declare(Example((MAXIMA,), 919.6078, "SciPy"))
@plain(
    Step("used", "Shape", "OWN_OR(shape,GEV_SHAPE_FROM_MEAN(RECORD.mean(data),duration_h,units))"),
    Step("pmp", "PMP", 'DESIGN_RAINFALL(data,return_period,"gev","mom",used)'),
)
def pmp_gev(
    data: Data,
    return_period: ReturnPeriod = hershfield.PMP_RETURN_PERIOD,
    duration_h: Hours = 24,
    shape: Annotated[float, shape_argument("Your own shape; empty takes it from the mean.")] | None = None,
    units: Units = "mm",
) -> float:
    """Hershfield's PMP as a GEV quantile: the shape (positive is a heavy upper tail) from the mean, the
    rest by moments. No interval or areal factor is applied.

    Koutsoyiannis (1999).
    """
    if shape is None:
        shape = gev_shape_from_mean(float(data.mean()), duration_h, units)
    return fit(data, Model("gev", "mom", shape)).depth(return_period)


@declare(Example((24,), 1825, "NOAA's list: Foc-Foc, La Reunion, 1966"))
@plain(
    Step("minutes", "Minutes", "duration_h*60"),
    require("Within the list", f"AND(ROUND(minutes,6)>={min(MM_BY_MINUTES)},ROUND(minutes,6)<={max(MM_BY_MINUTES)})"),
    Step("depth", "Depth", "EXP(LEVEL_BEYOND(LN(minutes),WORLD.x,WORLD.y))/IN_MM(1,units)"),
)
def world_record_rainfall(duration_h: Hours, units: Units = "mm") -> float:
    """The greatest point rainfall on record for a duration from 1 minute to 15 days. A check, never a cap.

    NOAA's list of May 2014, interpolated on log-log axes between the listed durations.
    """
    return world_record_mm(duration_h) / MM_PER_UNIT[units]
