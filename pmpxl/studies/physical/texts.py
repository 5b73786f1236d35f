"""The physical study's checks and methods."""

from pmpxl.studies import references, storm
from pmpxl.studies.kit.frame import Check, only_if, pmp_checks, refusal, warning
from pmpxl.studies.station import checks, methods

_YEARS = "ROUND(COUNT(in_monthly_dew_points)/12,0)"
_UNUSED = "(COUNT(out_storm_depths)-COUNT(out_maximised))"
_NO_DEPTH = 'SUMPRODUCT((in_storm_depths="")*(in_storm_dew_points<>""))'
_UNMATCHED = 'COUNTIF(out_curve_factors,"no such storm")'


def _flag(subject: str, flag: str, text: str) -> Check:
    count = f'COUNTIF(out_flags,"{flag}")'
    return warning(subject, f"{count}>0", text.replace("#", f"{{{count}}}"))


CHECKS = [
    warning(
        "Length of the weather record",
        f"AND(COUNT(in_monthly_dew_points)>0,{_YEARS}<30)",
        f"The weather record is short: about {{{_YEARS}}} years. It is unlikely to hold the region's worst storms, "
        "and its rare dew point and wind are uncertain.",
    ),
    warning(
        "Storms",
        "COUNT(out_maximised)=0",
        "No storm could be maximised. Each needs a depth, a dew point, and a highest dew point: your own, or from "
        "the Weather sheet.",
    ),
    warning(
        "Storms not maximised",
        f"{_UNUSED}>0",
        f"Storms left out for want of a dew point or a highest dew point: {{{_UNUSED}}}. See the Storms sheet.",
    ),
    warning("Storms without a depth", f"{_NO_DEPTH}>0", f"Storms left out for want of a depth: {{{_NO_DEPTH}}}."),
    only_if(
        "COUNT(in_monthly_dew_points)>0",
        refusal(
            "Highest dew point",
            "IF(COUNT(calc_max_dew_points)>0,1,FALSE)",
            "PERSISTING_EXTREME",
            "in_monthly_dew_points,in_dew_point_period,calc_months,in_season_months,in_weather_distribution",
        ),
    ),
    *pmp_checks("out_compared_pmps", "out_largest_observed"),
    _flag(
        "Factors below 1",
        "*below 1",
        "Storms with a factor below 1, which is used as 1: #. The highest value is below what the storm itself had.",
    ),
    _flag(
        "Very large factors",
        "*very large",
        "Storms with a moisture or wind factor above 2, which is implausible: #. Consider a season or a cap.",
    ),
    _flag("Calms", "Calm*", "Storms in a calm or with no wind, which get no wind factor: #."),
    warning("The cap", 'in_cap<>""', "The product of the moisture and wind factors is capped at {in_cap}."),
    warning(
        "Depth-area curves",
        f"{_UNMATCHED}>0",
        f"Depth-area curves whose storm is not maximised on the Storms sheet: {{{_UNMATCHED}}}.",
    ),
    warning(
        "Reach of the depth-area curves",
        "COUNT(out_curve_basin_depths)<COUNT(out_curve_factors)",
        "A depth-area curve has no value at the basin's area: it is mapped over less, or its isohyets or gauges "
        "are out of order or too few.",
    ),
    warning(
        "Storms without a curve",
        "SUM(calc_unmapped)>0",
        "The basin's PMP may be too low. Storms whose point depth exceeds the envelope, but that have no depth-area "
        "curve: {SUM(calc_unmapped)}, first {INDEX(out_storms,MATCH(1,calc_unmapped,0))}.",
    ),
    *checks.RECORD_CHECKS,
    *storm.CHECKS,
    *(only_if("COUNTA(in_maxima)>0", check) for check in checks.PMP_CHECKS),
]

_METHODS = [
    (
        "Moisture factor",
        "The ratio of two precipitable waters: in a saturated pseudo-adiabatic column from the ground to 200 mb, at "
        "the highest dew point and at the storm's. Dew points are first brought down the pseudo-adiabat to 1000 mb.",
    ),
    (
        "Wind factor",
        "The highest persisting wind over the storm's. It suits storms driven against mountains. Elsewhere heavy rain "
        "often falls in light wind and the factor is far too large, so it is off until chosen on the summary.",
    ),
    (
        "Transposition and barrier",
        "The ratio of the highest precipitable water above the basin to that above the station, and the share of it "
        "that lies above the inflow barrier. Neither allows for the lift of a slope.",
    ),
    (
        "Depth, area and duration",
        "A storm's mean depth over its wettest area, from isohyets or from a surface through its gauges, times its "
        "factors. The basin's PMP is the envelope at the basin's area. With no curves, it is the point value times "
        "WMO's areal factor, which comes from the western United States.",
    ),
    *(entry for entry in methods.METHODS if entry[0].startswith(("PMP", "Fixed-interval", "Design storm"))),
    (
        "Limits",
        "A PMP from one station's storms is a lower bound: a full study maximises and transposes the worst storms of "
        "a wide region. Estimates that agree are not thereby right.",
    ),
]
REFERENCES = [references.AFZALI, references.DHAR, references.KOUTSOYIANNIS_1999, references.WMO]


def methods_of(persisting_h: float | None) -> list[tuple[str, str]]:
    held = (
        f"The highest level held through {persisting_h:g} consecutive hours, never across a gap. A storm's are "
        f"sought within its own duration, widened to {persisting_h:g} hours if shorter."
        if persisting_h
        else "The highest level held through some consecutive hours. They were given, and are used as they stand."
    )
    rare = (
        "Each month's highest are on the Weather sheet; their yearly or seasonal maxima give the rare values. "
        "Afzali-Gorouh and others take 50 years for the dew point and 100 for the wind; their table 4 has a different "
        "100-year wind for each storm, which implies a season. Other practice takes 100 years for both."
    )
    return [("Persisting values", f"{held} {rare}"), *_METHODS]
