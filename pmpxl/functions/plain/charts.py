"""The WMO charts, the world records and ARR's rates, from core's readings of them, and the WMO procedure."""

from functools import partial
from math import log

from pmpxl.core.statistical_pmp import wmo_charts as charts
from pmpxl.core.statistical_pmp import world_records
from pmpxl.core.storms.warming import ARR_RATES
from pmpxl.functions.plain.declaring import TABLES, Readings, Step, Table, curve, part, require, shorthand

for _hours, (_means, _kms) in charts.KM.items():
    curve(f"KM_{_hours}H", f"WMO: Km for {_hours} h", "Mean (mm)", _means, "Km", _kms)
for _hours, _factors in charts.AREA_FACTOR.items():
    curve(f"AREA_{_hours}H", f"WMO: areal factor for {_hours} h", "Area (km2)", charts.AREAS_KM2, "Factor", _factors)
curve("MEAN_LENGTH", "WMO: mean, for record length", "Years", charts.LENGTHS, "Factor", charts.MEAN_FOR_LENGTH)
curve("SD_LENGTH", "WMO: SD, for record length", "Years", charts.LENGTHS, "Factor", charts.SD_FOR_LENGTH)
curve("INTERVAL", "WMO: fixed intervals", "Units", charts.OBSERVATION_UNITS, "Factor", charts.INTERVAL_FACTOR)
for _name, _what, _chart in (("MEAN", "mean", charts.MEAN_FOR_MAXIMUM), ("SD", "SD", charts.SD_FOR_MAXIMUM)):
    TABLES[f"{_name}_MAXIMUM"] = Table(
        f"WMO: {_what}, for the largest value",
        "Ratio, by years",
        partial(Readings, list(_chart), charts.YEARS, list(_chart.values())),
    )
curve(
    "WORLD",
    "World records",
    "ln(minutes)",
    [log(minutes) for minutes in world_records.MM_BY_MINUTES],
    "ln(mm)",
    [log(depth) for depth in world_records.MM_BY_MINUTES.values()],
)
curve("ARR", "ARR: uplift", "ln(hours)", [log(hours) for hours in ARR_RATES], "% a degree", list(ARR_RATES.values()))

part(
    "ON_CHART(ratio,n,ratios,lengths,factors)",
    "Reading a chart between its ratios and between its record lengths",
    require("On the chart", "AND(ratio>=MIN(ratios),ratio<=MAX(ratios),n>=MIN(lengths))"),
    Step("row", "From row", "SEGMENT(ratio,ratios)"),
    Step("column", "From column", "SEGMENT(n,lengths)"),
    Step("across", "Share across", "MIN(1,SHARE(n,lengths,column))"),
    Step("upper", "On that row", "BLEND(across,INDEX(factors,row,column),INDEX(factors,row,column+1))"),
    Step("lower", "On the next", "BLEND(across,INDEX(factors,row+1,column),INDEX(factors,row+1,column+1))"),
    Step("factor", "Reading", "upper+(lower-upper)*SHARE(ratio,ratios,row)"),
)
for _name in ("MEAN", "SD"):
    _axes = ",".join(f"{_name}_MAXIMUM.{axis}" for axis in ("x", "across", "y"))
    shorthand(f"{_name}_FOR_MAXIMUM(ratio,n)", f"ON_CHART(ratio,n,{_axes})")
    shorthand(f"{_name}_FOR_LENGTH(n)", f"ON_CURVE(MIN(n,{charts.LENGTHS[-1]}),{_name}_LENGTH.x,{_name}_LENGTH.y)")

shorthand("IS_CHARTED(hours)", f"AND(hours>={charts.SHORTEST_HOURS!r}-5E-4,hours<={charts.LONGEST_HOURS:g})")


def _between_durations(on_curve: str) -> list[Step]:
    """Return the steps that weight the curves on either side of `hours` by the logarithm of duration.

    No other curve is read.
    """
    return [
        Step("weight_1", "Weight of 1 h", "IF(hours<6,1-LN(MAX(hours,1))/LN(6),0)"),
        Step("weight_24", "Weight of 24 h", "IF(hours>6,LN(hours/6)/LN(4),0)"),
        Step("on_1", "On the 1 h curve", f"IF(hours<6,{on_curve.format(1)},0)"),
        Step("on_6", "On the 6 h curve", f"IF(AND(hours>1,hours<24),{on_curve.format(6)},0)"),
        Step("on_24", "On the 24 h curve", f"IF(hours>6,{on_curve.format(24)},0)"),
        Step("reading", "Reading", "weight_1*on_1+(1-weight_1-weight_24)*on_6+weight_24*on_24"),
    ]


part(
    "CHARTED_KM(mean_mm,hours)",
    "Km from the WMO chart, with the mean scaled by the square root of duration",
    require("5 minutes to 24 h", "IS_CHARTED(hours)"),
    *_between_durations("ON_CURVE(mean_mm*SQRT({0}/hours),KM_{0}H.x,KM_{0}H.y)"),
)
part(
    "AREA_CURVES(area_km2,hours)",
    "The areal factor from the WMO chart",
    require("1 to 24 h", f"AND(hours>=1,hours<={charts.LONGEST_HOURS:g})"),
    *_between_durations("ON_CURVE(area_km2,AREA_{0}H.x,AREA_{0}H.y)"),
)
shorthand("CHARTED_AREA(area_km2,hours)", f"IF(area_km2<={charts.POINT_AREA_KM2},1,AREA_CURVES(area_km2,hours))")

part(
    "ADJUSTED_KM(n,mean,sd,largest)",
    "Km from the mean and SD as Hershfield's charts adjust them",
    Step("mean_ratio", "Ratio of the means", "WITHOUT_LARGEST.mean_ratio(n,mean,sd,largest)"),
    Step("sd_ratio", "Ratio of the SDs", "WITHOUT_LARGEST.sd_ratio(n,mean,sd,largest)"),
    Step("adjusted_mean", "Adjusted mean", "mean*MEAN_FOR_MAXIMUM(mean_ratio,n)*MEAN_FOR_LENGTH(n)"),
    Step("adjusted_sd", "Adjusted SD", "sd*SD_FOR_MAXIMUM(sd_ratio,n)*SD_FOR_LENGTH(n)"),
    require("Largest above that mean", "largest>adjusted_mean"),
    Step("km", "Km", "(largest-adjusted_mean)/adjusted_sd"),
)
shorthand("OWN_OR(own,charted)", 'IF(own="",charted,own)')
