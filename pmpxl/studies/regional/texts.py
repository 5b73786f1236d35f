"""The regional study's checks and methods."""

from dataclasses import replace

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies import references
from pmpxl.studies.kit.checks import Check, Gravity, Step, gravity_of, only_if, refusal
from pmpxl.studies.kit.formulas import attempt, for_each, numbers
from pmpxl.studies.kit.listing import listing, write_listing
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.regional import growth, km

_OUTDONE = "ISNUMBER(out_largests)*(out_design_depths<out_largests)*(out_record_years<=calc_tenth)"
# The stations that each warning lists, by a condition on whole columns.
_STATIONS = {
    "with text": "(calc_texts>0)",
    "unlisted": "(calc_counts>0)*(calc_listed_rows=0)",
    "given twice": "(calc_counts>0)*(calc_statistics=4)",
    "typed": '(calc_sources="Typed")*ISNUMBER(out_design_depths)',
    "too low": "((out_ratios_modified<=1)+(out_ratios_standard<=1)>0)",
    "over": _OUTDONE,
    "off the charts": "(ISNUMBER(out_station_kms)-ISNUMBER(out_pmps_standard))",
    "without km": '(out_stations<>"")*(calc_sources<>"Left out")*(1-ISNUMBER(out_station_kms))',
    "short": "ISNUMBER(out_record_years)*(out_record_years<20)",
    "not pooled": '(calc_unfit="yes")*(calc_leave_out<>"yes")',
    "discordant": '(out_discordant="discordant")',
    "left out": '(calc_sources="Left out")',
    **{
        f"warned {number}": f'ISNUMBER(FIND("{subject}",out_record_warnings))'
        for number, subject in enumerate(SUBJECTS, start=1)
        if subject != "Record length"
    },
}
_LISTS = {key: listing(f"calc_list_{key.replace(' ', '_')}") for key in _STATIONS}
_UNMATCHED = listing("calc_names_unmatched")
# What the heading of each column of the Stations sheet starts with, after the name's.
_HEADINGS = (("lat",), ("lon",), ("year",), ("mean", "aver"), ("sd", "std"), ("larg", "max"))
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


def write_steps(workings: Page) -> None:
    """Write the lists of stations that the CHECKS read."""
    for key, condition in _STATIONS.items():
        write_listing(workings, f"Stations: {key}", _LISTS[key], "out_stations", condition)
    write_listing(workings, "Names with no record", _UNMATCHED, "calc_beside", "(calc_unmatched=1)")
    workings.section("Where the largest observation most exceeds the design depth")
    workings.field("A tenth of the return period", F("N(in_return_period)/10"), name="calc_tenth")
    ratios = f"IF({_OUTDONE},out_largests/out_design_depths,0)"
    columns = [
        Column("Largest / design depth", Array(attempt(f"MAX({ratios})")), "ratio", "ratio"),
        Column("Row of the PMP sheet", Array(attempt(f"MATCH(@ratio,{ratios},0)")), name="calc_most_outdone"),
    ]
    workings.table(columns, 1)


def _of_stations(subject: str, key: str, says: str, gravity: Gravity = Gravity.RESULT, needs: str = "") -> Check:
    """Return the check that warns if one of the _STATIONS has any. In what it `says`, [] stands for their names."""
    stations = _LISTS[key]
    return Check(subject, stations.has_any, says.replace("[]", f"{{{stations.words}}}"), needs=needs, gravity=gravity)


def _screened(subject: str, cure: str) -> Check:
    """Return the check that passes on one of the Records sheet's record checks."""
    key, says = f"warned {SUBJECTS.index(subject) + 1}", f"{subject}: the record check warns at []. {cure}"
    check = _of_stations(subject, key, says, gravity_of(subject), needs='INDEX(out_record_warnings,1)<>"n/a"')
    return replace(check, applies="calc_has_network")


def _misplaced_columns() -> Check:
    """Return the check that a heading pasted on the Stations sheet does not name another of its columns."""
    steps = []
    for place, starts in enumerate(_HEADINGS, start=2):
        anywhere = "+".join(f'COUNTIF(calc_listed_headings,"{start}*")' for start in starts)
        here = "+".join(f'COUNTIF(INDEX(calc_listed_headings,1,{place}),"{start}*")' for start in starts)
        steps += [Step(f'Headings like "{starts[0]}"', f"calc_like_{place}", anywhere)]
        steps += [Step("In its own column", f"calc_placed_{place}", here)]
    like, placed = (",".join(step.name for step in steps[start::2]) for start in (0, 1))
    steps += [Step("Headings like any", "calc_like", f"SUM({like})"), Step("In place", "calc_placed", f"SUM({placed})")]
    return Check(
        "Columns of the Stations sheet",
        "calc_like>calc_placed",
        "The headings of the Stations sheet are out of place, and its columns are read by place. Put them in this "
        "order: Station, Latitude, Longitude, Years, Mean, SD, Largest.",
        steps=steps,
        gravity=Gravity.DATA,
    )


def _at_first(key: str, label: str, name: str, formula: str) -> Step:
    """Return the step for a value at the first of some _STATIONS. In the formula, [] stands for its row."""
    first = _LISTS[key].first
    return Step(label, name, for_each(first, attempt(formula.replace("[]", first))))


_SWITCHES = [
    Check(
        "Statistics beside maxima",
        _LISTS["given twice"].has_any,
        f"Maxima are used, and not the typed statistics, at {{{_LISTS['given twice'].words}}}. The first has a mean of "
        "{calc_mean_used:depth}, and not {calc_mean_typed:depth}.",
        steps=[
            _at_first("given twice", "Mean used", "calc_mean_used", "N(INDEX(out_means,[]))"),
            _at_first("given twice", "Mean typed", "calc_mean_typed", "N(INDEX(in_mean,INDEX(calc_listed_rows,[])))"),
        ],
    ),
    Check(
        "Growth curve at typed stations",
        f'{_LISTS["typed"].number}+0>COUNTIF(calc_sources,"Data")',
        "Most stations have no maxima, and take the others' growth curve. At {calc_typed_name} it gives "
        "{calc_depth_by_growth:depth}, and its own statistics {calc_depth_by_own:depth}.",
        applies="calc_by_growth",
        steps=[
            _at_first("typed", "Station", "calc_typed_name", "INDEX(out_stations,[])"),
            _at_first("typed", "By the growth curve", "calc_depth_by_growth", "INDEX(out_design_depths,[])"),
            _at_first(
                "typed", "By its own", "calc_depth_by_own", "INDEX(out_means,[])+INDEX(out_sds,[])*calc_design_factor"
            ),
        ],
    ),
]
_DATA = [
    refusal(
        "The Data sheet",
        "out_l_skewness",
        "REGIONAL_STATISTICS(calc_network,calc_leave_out)",
        applies='INDEX(out_l_skewness,1)="n/a"',
    ),
    _of_stations(
        "Text among the depths",
        "with text",
        "The Data sheet holds text at []. The PMP sheet skips it. Clear the marks of missing values, and convert any "
        "numbers that are stored as text.",
    ),
    _misplaced_columns(),
    _of_stations(
        "Columns not on the Stations sheet",
        "unlisted",
        "Columns of the Data sheet whose name is not on the Stations sheet: []. They are used, with no position.",
    ),
    Check(
        "Stations with no record",
        _UNMATCHED.has_any,
        f"Names on the Stations sheet that match no record: {{{_UNMATCHED.words}}}. Each must stand once, and needs a "
        "column of that name on Data, or its statistics.",
    ),
    *_SWITCHES,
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
        _LISTS["too low"].has_any,
        f"A PMP does not exceed the largest observation at {{{_LISTS['too low'].words}}}. Do not adopt it there.",
        needs=_HAS_PMPS,
        steps=_BOTH_PMPS,
    ),
    Check(
        "Design depth against the largest observation",
        _LISTS["over"].has_any,
        f"The {{in_return_period:0}}-year depth is below the largest observation at {{{_LISTS['over'].words}}}, and "
        "furthest at {INDEX(out_stations,calc_most_outdone)}. Try a heavier tail.",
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
    _of_stations(
        "Range of the WMO charts",
        "off the charts",
        "Stations with no standard PMP: []. It needs 10 years, a duration of 5 minutes to 24 h, and a mean and largest "
        "value within the charts.",
        Gravity.ASSUMPTION,
    ),
    _of_stations(
        "Stations without a Km",
        "without km",
        "Stations with no Km, having too few years, a depth below zero, or statistics that no record has: [].",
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
    _of_stations(
        "Short records", "short", "Stations with fewer than the 20 years that WMO advises: [].", Gravity.ASSUMPTION
    ),
]
_GROWTH = [
    refusal("Growth curve", "out_growth_factor", growth.growth_factor("in_return_period")),
    refusal("Unified record", "out_unified_shapes", growth.unified_fit()),
    refusal("Peaks", "out_peak_shapes", growth.peaks_fit(), "calc_has_peaks"),
    _of_stations(
        "Stations too short to pool",
        "not pooled",
        "Left out of the growth curve and the unified record, having under 5 years or no spread: [].",
        Gravity.ASSUMPTION,
        needs="COUNT(out_l_skewness)>0",
    ),
    Check(
        "Heterogeneity",
        "out_h1>=2",
        "The region is heterogeneous (H1 = {out_h1:2}), so one growth curve does not suit all its stations. Split it.",
        needs=numbers("out_h1"),
        gravity=Gravity.ASSUMPTION,
    ),
    _of_stations(
        "Discordancy",
        "discordant",
        "Discordant stations: []. See the Ratios sheet.",
        Gravity.ADVICE,
        needs="COUNT(out_discordancy)>0",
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
    _of_stations("Stations left out", "left out", "Stations left out by the user: [].", Gravity.ADVICE),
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
