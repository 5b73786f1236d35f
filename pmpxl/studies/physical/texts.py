"""The physical study's checks and methods."""

from pmpxl.studies import references
from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row, only_if, pmp_checks, refusal
from pmpxl.studies.physical import storms
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge import methods, pmp, record

_YEARS = "ROUND(COUNT(in_monthly_dew_points)/12,0)"
_UNUSED = '(COUNTIF(calc_in_use,"yes")-COUNT(out_maximised))'
_NO_DEPTH = 'SUMPRODUCT((in_storm_depths="")*(in_storm_dew_points<>""))'
_UNMATCHED = 'COUNTIF(out_curve_factors,"no such storm")'
_AS_TEXT = Step("Cells of text", "calc_storm_texts", "COUNTA(calc_storm_numbers)-COUNT(calc_storm_numbers)")
_MONTHLESS = first_row("The first with no month", "calc_monthless", "1", "calc_lacks_month")
_HAS_WEATHER, _HAS_CURVES = "COUNT(in_monthly_dew_points)>0", "COUNTA(in_curve_storms)>0"


def _flag(subject: str, flag: str, text: str) -> Check:
    count = f'COUNTIF(out_flags,"{flag}")'
    return Check(subject, f"{count}>0", text.replace("#", f"{{{count}}}"), needs="COUNT(out_maximised)>0")


CHECKS = [
    Check(
        "Length of the weather record",
        f"{_YEARS}<30",
        f"The weather record is short: about {{{_YEARS}}} years. It is unlikely to hold the region's worst storms, "
        "and its rare dew point and wind are uncertain.",
        applies=_HAS_WEATHER,
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Storms",
        "COUNT(out_maximised)=0",
        "No storm could be maximised. Each needs a depth, a dew point, and a highest dew point: your own, or from "
        "the Weather sheet.",
    ),
    Check(
        "Storms not maximised",
        f"{_UNUSED}>0",
        f"Storms left out for want of a dew point or a highest dew point: {{{_UNUSED}}}. See the Storms sheet.",
    ),
    Check("Storms without a depth", f"{_NO_DEPTH}>0", f"Storms left out for want of a depth: {{{_NO_DEPTH}}}."),
    Check(
        "Storms without a month",
        f'{_MONTHLESS.name}<>""',
        "{INDEX(out_storms,calc_monthless)} has no month, so its highest dew point is the whole year's, "
        "{INDEX(calc_max_dew_points,calc_monthless):1} C. The seasons of the others give from "
        "{MIN(calc_max_dew_points):1} C.",
        applies=f"AND({_HAS_WEATHER},COUNT(calc_months)>0)",
        steps=[_MONTHLESS],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Storms as text",
        f"{_AS_TEXT.name}>0",
        "The table of storms has text where numbers belong, in {calc_storm_texts} cells. Clear any row of headings, "
        "and turn the rest into numbers.",
        steps=[_AS_TEXT],
    ),
    refusal("Highest dew point", "calc_max_dew_points", storms.extreme("dew_point", "calc_months"), _HAS_WEATHER),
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
    Check(
        "The cap",
        'in_cap<>""',
        "The product of the moisture and wind factors is capped at {in_cap}.",
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Depth-area curves",
        f"{_UNMATCHED}>0",
        f"Depth-area curves whose storm is not maximised on the Storms sheet: {{{_UNMATCHED}}}.",
        applies=_HAS_CURVES,
    ),
    Check(
        "Reach of the depth-area curves",
        "COUNT(out_curve_basin_depths)<COUNT(out_curve_factors)",
        "A depth-area curve has no value at the basin's area: it is mapped over less, or its isohyets or gauges "
        "are out of order or too few.",
        applies=_HAS_CURVES,
    ),
    Check(
        "Storms without a curve",
        "SUM(calc_unmapped)>0",
        "The basin's PMP may be too low. Storms whose point depth exceeds the envelope, but that have no depth-area "
        "curve: {SUM(calc_unmapped)}, first {INDEX(out_storms,MATCH(1,calc_unmapped,0))}.",
        applies=_HAS_CURVES,
        gravity=Gravity.ASSUMPTION,
    ),
    *pmp.FACTOR_CHECKS,
]
STATISTICAL_CHECKS = only_if(record.HAS_MAXIMA, [*record.ENTRY_CHECKS, *pmp.CHECKS, *record.SCREENING])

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
    methods.INTERVAL_FACTOR,
    *methods.STATISTICAL_PMPS,
    *storm.METHODS,
    (
        "Limits",
        "A PMP from one station's storms is a lower bound: a full study maximises and transposes the worst storms of "
        "a wide region. Estimates that agree are not thereby right.",
    ),
]
REFERENCES = [references.AFZALI, references.BELL, references.DHAR, references.KOUTSOYIANNIS_1999, references.WMO]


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
