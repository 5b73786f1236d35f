"""The regional study's checks and methods."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies import references
from pmpxl.studies.kit.checks import Check, Gravity, Step, gravity_of, only_if, refusal
from pmpxl.studies.kit.formulas import numbers
from pmpxl.studies.regional import growth, km

_NO_STANDARD = "(COUNT(out_station_kms)-COUNT(out_pmps_standard))"
_LEFT_OUT = 'COUNTIF(calc_sources,"Left out")'
_UNFIT = Step("Stations not pooled", "calc_unfit_count", 'COUNTIF(calc_unfit,"yes")-COUNTIF(calc_leave_out,"yes")')
_DISCORDANT = 'COUNTIF(out_discordant,"discordant")'
_TEXT = "(COUNTA(in_network)-COUNT(in_network))"
_UNLISTED = 'COUNTIFS(calc_counts,">0",calc_listed_rows,0)'
_UNMATCHED = (
    '(COUNTA(in_names)-SUMPRODUCT((calc_sources<>"")*((calc_named_rows>0)+(calc_headings="")*(calc_beside<>""))))'
)
_BY_ORDER = 'SUMPRODUCT((in_names="")*((in_latitudes<>"")+(in_leave_out<>"")>0))'
_HIGHEST = "out_pmp_modified_highest,out_pmp_standard_highest"
_BOTH_PMPS = [
    Step("Kinds of PMP that have a value", "calc_pmp_kinds", f"COUNT({_HIGHEST})"),
    Step("The higher of their highest", "calc_higher_pmp", f"MAX({_HIGHEST})"),
    Step("The lower of their highest", "calc_lower_pmp", f"MIN({_HIGHEST})"),
]
_HAS_PMPS = "calc_pmp_kinds>0"


def _first(value: str, column: str) -> str:
    """Return the part of a sentence that names the first station with that value."""
    return f"{{INDEX(out_stations,MATCH({value},{column},0))}}"


def _screened(subject: str, cure: str) -> Check:
    """Return the check that passes on one of the Records sheet's record checks."""
    pattern, name = f'"*{subject}*"', f"calc_warned_{SUBJECTS.index(subject) + 1}"
    count = Step("Stations where it warns", name, f"COUNTIF(out_record_warnings,{pattern})")
    first = _first(pattern, "out_record_warnings")
    says = f"{subject}: the record check warns at {{{name}}} of the stations, first {first}. {cure}"
    needs = 'INDEX(out_record_warnings,1)<>"n/a"'
    return Check(
        subject, f"{name}>0", says, needs=needs, applies="calc_has_network", steps=[count], gravity=gravity_of(subject)
    )


_DATA = [
    refusal(
        "The Data sheet",
        "out_l_skewness",
        "REGIONAL_STATISTICS(in_network,calc_leave_out)",
        applies='INDEX(out_l_skewness,1)="n/a"',
    ),
    Check(
        "Text among the depths",
        f"{_TEXT}>0",
        f"Cells of the Data sheet that hold text: {{{_TEXT}}}. The PMP sheet skips them. Clear the marks of missing "
        "values, and convert any numbers that are stored as text.",
    ),
    Check(
        "Columns not on the Stations sheet",
        f"{_UNLISTED}>0",
        f"Columns of the Data sheet whose name is not on the Stations sheet: {{{_UNLISTED}}}. They are used, with no "
        "position. See the Records sheet.",
    ),
    Check(
        "Stations with no record",
        f"{_UNMATCHED}>0",
        f"Names on the Stations sheet that match no record: {{{_UNMATCHED}}}. Each needs a column of that name on "
        "Data, or its statistics typed below the other stations.",
    ),
    Check(
        "Stations matched by order",
        f"{_BY_ORDER}>0",
        f"Rows of the Stations sheet with entries but no name: {{{_BY_ORDER}}}. They are matched by their order, which "
        "shifts when a column is deleted. Type their names.",
    ),
    _screened("Missing-value codes", "Clear them."),
    _screened("Units", "Check the unit and the duration."),
]
_PMP = [
    refusal("The envelope", "out_envelope_km", km.ENVELOPE),
    Check(
        "Your own Km as a number",
        "NOT(ISNUMBER(in_own_km))",
        "Your own Km on the summary is not a number. Type a plain number there, or clear it to use the envelope.",
        applies='in_own_km<>""',
    ),
    Check(
        "Your own Km",
        "in_own_km<MAX(out_station_kms)",
        "The Km set by the user, {in_own_km}, is not an envelope: "
        f"{_first('MAX(out_station_kms)', 'out_station_kms')} has {{MAX(out_station_kms):2}}.",
        needs="COUNT(out_station_kms)>0",
        applies="ISNUMBER(in_own_km)",
        otherwise="Km = {in_own_km} is set by the user, and no station's is higher.",
        gravity=Gravity.ASSUMPTION,
    ),
    refusal("Frequency factor", "calc_design_factor", "FREQUENCY_FACTOR(in_return_period,calc_own_shape)"),
    refusal("Interval factor", "out_interval_factor", km.INTERVAL),
    Check(
        "PMP against the largest observation",
        "SUM(calc_too_low)>0",
        "A PMP does not exceed the station's largest observation at {SUM(calc_too_low)} of the stations, first at "
        f"{_first('1', 'calc_too_low')}. Do not adopt it there.",
        needs=_HAS_PMPS,
        steps=_BOTH_PMPS,
    ),
    Check(
        "Design depth against the largest observation",
        "MAX(calc_outdone)>0",
        'The {in_return_period:0}-year depth is below the largest observation at {COUNTIF(calc_outdone,">0")} of the '
        f"stations, and furthest at {_first('MAX(calc_outdone)', 'calc_outdone')}. Try a heavier tail.",
        needs="COUNT(out_design_depths)>0",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Agreement of the PMPs",
        "calc_higher_pmp>1.5*calc_lower_pmp",
        "The highest modified and standard PMPs differ widely. Find out why before adopting the lower.",
        needs="calc_pmp_kinds=2",
        steps=_BOTH_PMPS,
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Fixed shape",
        'AND(calc_by_growth,in_shape<>"",calc_shape="")',
        "The shape on the summary is not used: only the GEV takes one.",
        gravity=Gravity.ADVICE,
    ),
    Check(
        "PMP against the world record",
        "calc_higher_pmp>out_world_record",
        "A PMP exceeds the world record for the duration, {out_world_record:depth}. Check the unit, the duration and "
        "the largest values.",
        needs=f"AND({_HAS_PMPS},{numbers('out_world_record')})",
        steps=_BOTH_PMPS,
        gravity=Gravity.DATA,
    ),
    Check(
        "Range of the WMO charts",
        f"{_NO_STANDARD}>0",
        f"Stations with no standard PMP: {{{_NO_STANDARD}}}. It needs 10 years, a duration of 5 minutes to 24 h, "
        "and a mean and largest value within the charts.",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Stations without a Km",
        "SUM(calc_no_km)>0",
        "Stations with no Km, having too few years, a depth below zero, or statistics that no record has: "
        f"{{SUM(calc_no_km)}}, first {_first('1', 'calc_no_km')}.",
    ),
    Check(
        "Size of the network",
        "SUM(out_record_years)<10000",
        "The envelope rests on {SUM(out_record_years):0} station-years, against Hershfield's 95,000. More would raise "
        "it, so the modified PMP may be too low.",
        needs=numbers("out_envelope_km"),
        applies='in_own_km=""',
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Short records",
        'COUNTIF(out_record_years,"<20")>0',
        'Stations with fewer than the 20 years that WMO advises: {COUNTIF(out_record_years,"<20")}.',
        gravity=Gravity.ASSUMPTION,
    ),
]
_GROWTH = [
    refusal("Growth curve", "out_growth_factor", growth.growth_factor("in_return_period")),
    refusal("Unified record", "out_unified_shapes", growth.unified_fit()),
    Check(
        "Columns of the peaks",
        "NOT(calc_has_peaks)",
        "The peaks are not used: those of {INDEX(calc_peak_headings,1,MATCH(1,calc_stray_peaks,0))} are not in the "
        "column of its maxima. Insert or delete the same columns on the Peaks sheet as on Data.",
        applies="COUNTA(in_peaks)>0",
    ),
    refusal("Peaks", "out_peak_shapes", growth.peaks_fit(), "calc_has_peaks"),
    Check(
        "Stations too short to pool",
        f"{_UNFIT.name}>0",
        f"Left out of the growth curve and the unified record, having under 5 years or no spread: {{{_UNFIT.name}}} "
        "stations.",
        needs="COUNT(out_l_skewness)>0",
        steps=[_UNFIT],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Heterogeneity",
        "out_h1>=2",
        "The region is heterogeneous (H1 = {out_h1:2}), so one growth curve does not suit all its stations. Split it.",
        needs=numbers("out_h1"),
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Discordancy",
        f"{_DISCORDANT}>0",
        f"Discordant stations: {{{_DISCORDANT}}}, first "
        + _first('"discordant"', "out_discordant")
        + ". See the Ratios sheet.",
        needs="COUNT(out_discordancy)>0",
        gravity=Gravity.ADVICE,
    ),
    Check(
        "A common shape",
        "INDEX(out_shape_test,5)<0.05",
        "The stations' GEV shapes differ by more than chance (p = {INDEX(out_shape_test,5):3}).",
        needs=numbers("INDEX(out_shape_test,5)"),
        gravity=Gravity.ADVICE,
    ),
]
_BY_CHANCE = "One sound record in twenty fails it."
CHECKS = [
    *_DATA,
    *_PMP,
    *only_if("calc_has_network", _GROWTH),
    Check(
        "Stations left out",
        f"{_LEFT_OUT}>0",
        f"Stations left out by the user: {{{_LEFT_OUT}}}.",
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Duration",
        "in_duration_h<1",
        "Below 1 h no Km chart was available: the 1 h curve is scaled by the square root of duration.",
        gravity=Gravity.ASSUMPTION,
    ),
    _screened("Repeated values", "Were they filled in?"),
    _screened("Outliers", "Check them at the source, and keep what is true."),
    *(_screened(subject, _BY_CHANCE) for subject in ("Trend", "Change point", "Serial correlation")),
]

METHODS = [
    (
        "Modified PMP",
        "Each station's Km is the number of standard deviations (SD) by which its largest value exceeds the mean of "
        "the others. The envelope is the highest Km (Dhar and Kamte), or a curve against the mean that no station "
        "exceeds (Afzali-Gorouh and others). PMP = interval factor x (mean + envelope Km x SD). The envelope can only "
        "rise as stations and years are added, so a small network understates it. A Km of the user's own takes its "
        "place at every station.",
    ),
    (
        "Standard PMP",
        "The procedure of WMO-No. 1045 at each station, from second-hand readings of its charts. To override its "
        "factors, use a station study or PMP_WMO_FROM_STATS.",
    ),
    (
        "Sampling limits of a PMP",
        f"2,000 records of each station's length are simulated from a GEV of shape {USUAL_SHAPE}, and their PMPs are "
        "compared with that of the true mean and SD. Km and the charts are taken as right, so the true doubt is wider.",
    ),
    (
        "Design depths",
        "One model gives the 50-year and the design depth, and the summary chooses it: a station's mean times the "
        "regional growth factor, or a GEV from its own mean and SD. Without annual maxima there is no growth curve, "
        "and the second is used. Neither includes the interval factor.",
    ),
    (
        "Pooled Km",
        "Koutsoyiannis (1999) turns the Km of records of different lengths into the distribution of one year's "
        "standardised maximum. As in the paper, each Km has Hershfield's adjustments and needs 10 years; a station "
        "off his charts keeps its own Km. The fit is by likelihood, and its error in simulated networks of the same "
        "lengths stands beside it. The simulation of the largest Km takes 60 networks. Its Km keeps the largest "
        "value in the mean and SD, so it is lower than a station's own Km.",
    ),
    (
        "The unified record",
        "Koutsoyiannis (2004) divides each record by its corrected mean and fits one GEV to them all. A simulation "
        "tells whether the stations' shapes scatter more than chance would make them. The paper's records pass "
        "100 years: with 30, the rescaling itself can move the fitted shape by 0.02 to 0.07, down by L-moments and "
        "likelihood and up by the other two.",
    ),
    (
        "Growth curve",
        "Hosking and Wallis's index-flood method: the stations' L-moment ratios, averaged by record length, fix one "
        "distribution of mean 1. Discordancy finds unusual stations, and heterogeneity tests the region.",
    ),
    (
        "Limits",
        "Every simulation takes the stations as independent. Neighbours share storms, so a network holds less "
        "information than its station-years suggest. The climate is taken as unchanging.",
    ),
]
REFERENCES = [
    references.AFZALI,
    references.DHAR,
    references.HOSKING,
    references.KOUTSOYIANNIS_1999,
    references.KOUTSOYIANNIS_2004,
    references.WMO,
]
