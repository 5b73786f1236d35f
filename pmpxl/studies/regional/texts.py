"""The regional study's checks and methods."""

from pmpxl.studies import references
from pmpxl.studies.kit.frame import Check, in_words, only_if, refusal, warning
from pmpxl.studies.regional.growth import GROWTH
from pmpxl.studies.regional.pmp import ENVELOPE

_FIRST = "INDEX(out_stations,MATCH({},0))"
_NO_STANDARD = "(COUNT(out_station_kms)-COUNT(out_pmps_standard))"
_UNFIT = '(COUNTIF(calc_unfit,"yes")-COUNTIF(calc_leave_out,"yes"))'
_DISCORDANT = 'COUNTIF(out_discordant,"discordant")'

CHECKS: list[Check] = [
    only_if(
        "calc_has_network",
        refusal("The Data sheet", "IF(COUNT(out_record_years)>0,1,FALSE)", "REGIONAL_STATISTICS", "in_network"),
    ),
    refusal("The envelope", "out_envelope_km", "HERSHFIELD_ENVELOPE", ENVELOPE),
    refusal("Frequency factor", "calc_design_factor", "FREQUENCY_FACTOR", "in_return_period,calc_own_shape"),
    refusal("Interval factor", "out_interval_factor", "FIXED_INTERVAL_FACTOR", "in_observation_units"),
    warning(
        "Room for the data",
        "COUNTA(calc_below,calc_beside)>0",
        "The Data sheet's entries run past its shaded block, and the rest is not used. Make the study with "
        "pmpxl study.",
    ),
    warning(
        "PMP against the largest observation",
        "SUM(calc_too_low)>0",
        "A PMP does not exceed the station's largest observation at {SUM(calc_too_low)} of the stations, first at {"
        + _FIRST.format("1,calc_too_low")
        + "}. Do not adopt it there.",
    ),
    warning(
        "Design depth against the largest observation",
        "MAX(calc_outdone)>0",
        'The {FIXED(in_return_period,0)}-year depth is below the largest observation at {COUNTIF(calc_outdone,">0")} '
        "of the stations, and furthest at {"
        + _FIRST.format("MAX(calc_outdone),calc_outdone")
        + "}. Try a heavier tail.",
    ),
    warning(
        "Agreement of the PMPs",
        "MAX(out_pmp_modified_highest/out_pmp_standard_highest,out_pmp_standard_highest/out_pmp_modified_highest)>1.5",
        "The highest modified and standard PMPs differ widely. Find out why before adopting the lower.",
    ),
    warning(
        "Fixed shape",
        'AND(calc_by_growth,in_shape<>"",calc_shape="")',
        "The shape on the summary is not used: only the GEV takes one.",
    ),
    warning(
        "PMP against the world record",
        "MAX(out_pmps_modified,out_pmps_standard)>out_world_record+0",
        "A PMP exceeds the world record for the duration, {"
        + in_words("out_world_record")
        + "}. Check the unit, the duration and the largest values.",
    ),
    warning(
        "Range of the WMO charts",
        f"{_NO_STANDARD}>0",
        f"Stations with no standard PMP: {{{_NO_STANDARD}}}. It needs 10 years, a duration of 5 minutes to 24 h, "
        "and a mean and largest value within the charts.",
    ),
    warning(
        "Stations without a Km",
        "SUM(calc_no_km)>0",
        "Stations with no Km, having too few years or statistics that no record has: {SUM(calc_no_km)}, first {"
        + _FIRST.format("1,calc_no_km")
        + "}.",
    ),
    warning(
        "Size of the network",
        "SUM(out_record_years)<10000",
        "The envelope rests on {FIXED(SUM(out_record_years),0)} station-years, against Hershfield's 95,000. More "
        "would raise it, so the modified PMP may be too low.",
    ),
    warning(
        "Short records",
        'COUNTIF(out_record_years,"<20")>0',
        'Stations with fewer than the 20 years that WMO advises: {COUNTIF(out_record_years,"<20")}.',
    ),
    only_if("calc_has_network", refusal("Growth curve", "out_growth_factor", "REGIONAL_GROWTH", GROWTH)),
    only_if(
        "calc_has_network",
        refusal(
            "Unified record",
            "INDEX(out_unified_shapes,1)",
            "REGIONAL_FIT",
            'in_network,"lmom","",in_scaling,calc_unfit',
        ),
    ),
    only_if(
        "COUNTA(in_peaks)>0",
        refusal("Peaks", "INDEX(out_peak_shapes,1)", "REGIONAL_PEAKS_FIT", 'in_peaks,in_network,"lmom","",calc_unfit'),
    ),
    warning(
        "Stations too short to pool",
        f"{_UNFIT}>0",
        f"Left out of the growth curve and the unified record, having under 5 years or no spread: {{{_UNFIT}}} "
        "stations.",
    ),
    warning(
        "Heterogeneity",
        "INDEX(out_heterogeneity,1)+0>=2",
        "The region is heterogeneous (H1 = {FIXED(INDEX(out_heterogeneity,1),2)}), so one growth curve does not "
        "suit all its stations. Split it.",
    ),
    warning(
        "Discordancy",
        f"{_DISCORDANT}>0",
        f"Discordant stations: {{{_DISCORDANT}}}, first {{"
        + _FIRST.format('"discordant",out_discordant')
        + "}. See the Ratios sheet.",
    ),
    warning(
        "A common shape",
        "INDEX(out_shape_test,5)+0<0.05",
        "The stations' GEV shapes differ by more than chance (p = {FIXED(INDEX(out_shape_test,5),3)}).",
    ),
    warning(
        "Stations left out",
        'COUNTIF(calc_leave_out,"yes")>0',
        'Stations left out by the user: {COUNTIF(calc_leave_out,"yes")}.',
    ),
    warning(
        "Duration",
        "in_duration_h<1",
        "Below 1 h no Km chart was available: the 1 h curve is scaled by the square root of duration.",
    ),
]

METHODS = [
    (
        "Modified PMP",
        "Each station's Km is the number of standard deviations (SD) by which its largest value exceeds the mean of "
        "the others. The envelope is the highest Km (Dhar and Kamte), or a curve against the mean that no station "
        "exceeds (Afzali-Gorouh and others). PMP = interval factor x (mean + envelope Km x SD). The envelope can only "
        "rise as stations and years are added, so a small network understates it.",
    ),
    (
        "Standard PMP",
        "The procedure of WMO-No. 1045 at each station, from second-hand readings of its charts. To override its "
        "factors, use a station study or PMP_WMO_FROM_STATS.",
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
