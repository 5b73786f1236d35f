"""The Limits sheet: Bayesian limits that allow for the shape, and the curve from the design depths to a PMP."""

from pmpxl.core.fitting.bayes import Prior
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, refusal, stray_entries
from pmpxl.studies.kit.choosing import chosen, place_among
from pmpxl.studies.kit.formulas import (
    UNIT,
    attempt,
    either,
    for_each,
    given,
    highest,
    numbers,
    own_or,
    sentence,
    when,
    with_unit,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.pmp import AT_THE_GAUGE, GEV_PERIOD
from pmpxl.studies.sheets.gauge.reasons import at_first_lacking, explained, explained_if, needs_reason, why
from pmpxl.studies.station.figures import FIGURES
from pmpxl.studies.station.fits import ADOPTED, adopted_depth

PRIOR_MEAN, PRIOR_SD = own_or("in_prior_mean", f"{Prior.shape_mean}"), own_or("in_prior_sd", f"{Prior.shape_sd}")
_STORMS = 8
JOINED_PMP = "TRIM(in_join_pmp)"
_DEPTHS = between(0, 30_000)


def bayes(period: str) -> F:
    """Return the call that gives the Bayesian GEV's median, limits and predictive depth at a return period."""
    return call(
        "GEV_BAYES",
        "calc_record",
        period,
        confidence="in_confidence",
        shape_mean="in_prior_mean",
        shape_sd="in_prior_sd",
        history="calc_history",
        threshold="in_history_threshold",
        years_below="in_history_years",
    )


def joined(period: str) -> F:
    """Return the call that gives the depth at a return period on the curve from the adopted fit to the PMP."""
    return call(
        "CURVE_TO_PMP",
        period,
        depth_1000="calc_depth_1000",
        depth_2000="calc_depth_2000",
        pmp="calc_join_pmp",
        pmp_return_period="calc_join_period",
        method="in_join_method",
    )


def _prior(page: Page) -> None:
    page.section("What is believed of the shape, before this record is seen")
    note = "After Martins and Stedinger (2000). Short durations may need a lower one."
    page.input("Mean", "in_prior_mean", Prior.shape_mean, style="factor", note=note, rule=inputs.SHAPES)
    note = "A lower SD narrows the limits, so it needs regional evidence."
    page.input(
        "Standard deviation", "in_prior_sd", Prior.shape_sd, style="factor", note=note, rule=between(0.001, 1000)
    )


def _history(book: StudyBook, page: Page) -> None:
    page.section("Historical storms: optional, and only from years that are not on the Data sheet")
    note = "Any storm above it would have been remembered."
    page.input("Threshold", "in_history_threshold", style="depth", unit=UNIT, note=note, rule=_DEPTHS)
    note, rule = "Without the years of the storms below.", between(0, 1e6, "integer")
    page.input("Ungauged years below it", "in_history_years", unit="years", note=note, rule=rule)
    page.text("Give a measured depth as both bounds. With no upper bound, the storm is known only to exceed the lower.")
    known = either("@lower=@upper", "Measured", "Between its bounds")
    taken = for_each("@lower", f'IF(@upper="","Exceeded its lower bound",{known})')
    columns = [
        Column("Storm, or its year", style="input text", name="in_history_storms"),
        Column(with_unit("At least"), style="input depth", key="lower", name="in_history_lower", rule=_DEPTHS),
        Column(with_unit("At most"), style="input depth", key="upper", name="in_history_upper", rule=_DEPTHS),
        Column("Taken as", taken, "indent", span=2),
    ]
    cells = page.table(columns, _STORMS, name="table_history")
    book.define("calc_history", cells["lower"]._replace(right=cells["upper"].right))
    book.checks.append(stray_entries(page, "in_history_lower"))


def _against_median(adopted: str, median: str) -> Column:
    return Column("Adopted fit / median", for_each(median, given(adopted, median, then=f"{adopted}/{median}")), "ratio")


def _depths(page: Page) -> None:
    page.section("Depths by the Bayesian GEV, at the Design sheet's return periods and confidence")
    found = Array(attempt(for_each("@@period", bayes("@@period"))), 4)
    design = Array(attempt(bayes("@period")), 4)
    headings = [with_unit(each) for each in ("Median", "Lower limit", "Upper limit", "Predictive depth")]
    names = [f"out_bayes_{each}" for each in ("median", "lower", "upper", "predictive")]
    columns = [
        Column("The summary's return period", F('IF(in_return_period="","",in_return_period)'), "left", key="period"),
        *(Column(headings[at], () if at else design, "key depth", name=names[at]) for at in range(4)),
        _against_median("out_design_depth", "@[out_bayes_median]"),
    ]
    page.table(columns, 1)
    page.text(explained_if("calc_lacks_bayes", why(bayes("in_return_period"))), name="doc_no_bayes")
    columns = [
        Column(
            "Return period (years)", for_each("@[in_return_periods]", "@[in_return_periods]"), "count left", "period"
        ),
        *(Column(headings[at], () if at else found, "depth", name=f"{names[at]}s") for at in range(4)),
        _against_median("@[out_design_depths]", "@[out_bayes_medians]"),
    ]
    page.table(columns, page.book.names["in_return_periods"].shape[0], name="table_bayes")
    prior = f"a prior mean of {{{PRIOR_MEAN}}} and an SD of {{{PRIOR_SD}}}"
    page.text(sentence(f"These limits assume a GEV whose shape is uncertain, with {prior}."), name="doc_prior")
    used = "They use {COUNT(in_history_lower)} historical storms, and {N(in_history_years)} years below a threshold."
    page.text(either("COUNT(in_history_lower,in_history_years)>0", used), name="doc_history")
    page.text(
        "The predictive depth is the one whose chance, averaged over all that is uncertain, is 1 / return period. For "
        "a rare depth it lies above the median, and far above it if the record is short.",
        name="doc_predictive",
    )


def _why_not_joined() -> str:
    no_fit = sentence("The adopted fit has no 1,000- or 2,000-year depth. The Checks sheet says why.")
    with_pmp = f"IF({numbers('calc_depth_1000', 'calc_depth_2000')},calc_join_refusal,{no_fit})"
    return f"IF({numbers('calc_join_pmp')},{with_pmp},calc_no_join_pmp)"


def _joining(page: Page) -> None:
    page.section("From the adopted fit to a PMP, at the gauge and before any factor", new_page=True)
    choices = list(AT_THE_GAUGE)
    page.input("Join to", "in_join_pmp", choices[0], note=f"One of: {', '.join(choices)}.", rule=one_of(choices))
    note, rule = "Empty: that of the GEV PMP. ARR gives 10 million, for another kind of PMP.", between(2001, 1e9)
    page.input("Its return period", "in_join_period", style="count", unit="years", note=note, rule=rule)
    note = "Through the three points. ARR's parabola often turns over."
    page.input("By", "in_join_method", "GEV", note=note, rule=one_of(("GEV", "Parabola")))
    for years in (1000, 2000):
        page.field(
            f"Depth at {years:,} years", attempt(adopted_depth(str(years))), "depth", f"calc_depth_{years}", unit=UNIT
        )
    page.field("The PMP", chosen(JOINED_PMP, AT_THE_GAUGE), "depth", "calc_join_pmp", unit=UNIT)
    period = own_or("in_join_period", GEV_PERIOD)
    page.field("Its return period, as used", period, "count", "calc_join_period", unit="years")
    page.row += 1
    depth, fitted = (
        Array(attempt(for_each("@@period", curve)))
        for curve in (joined("@@period"), call("DESIGN_RAINFALL", "calc_record", "@@period", **ADOPTED))
    )
    periods = (5000, 10_000, 20_000, 50_000)
    columns = [
        Column("Return period (years)", periods, "input count left", "period", "in_join_periods", inputs.PERIODS),
        Column(with_unit("On the joining curve"), depth, "key depth", name="out_joined_depths"),
        Column(with_unit("Adopted fit"), fitted, "depth"),
    ]
    page.table(columns, len(periods), name="table_joined")
    page.text(explained("out_joined_depths", _why_not_joined()), lines=2, name="doc_not_joined")
    said = (
        "The curve joins the adopted fit to the {TRIM(in_join_pmp)}, taken as the {calc_join_period:0}-year depth. "
        "That probability is an assumption, and the curve adds no evidence. It ends at the PMP."
    )
    page.text(either(numbers("calc_join_pmp", "calc_join_period"), said), lines=2, name="doc_joined")


def _workings(page: Page) -> None:
    """Write the steps behind the sheet's checks, and behind the lines that say why a result is "n/a"."""
    page.section("For the Limits sheet")
    page.field("The Bayesian GEV is refused", needs_reason("out_bayes_lower"), name="calc_lacks_bayes")
    is_outside = "OR(out_design_depth<out_bayes_lower,out_design_depth>out_bayes_upper)"
    page.field("The design depth is outside it", attempt(is_outside), name="calc_outside_bayes")
    upper = highest("out_design_upper,out_bayes_upper")
    page.field("The higher upper limit", upper, "depth", "calc_highest_limit", unit=UNIT)
    lacking = at_first_lacking("out_joined_depths", "in_join_periods")
    page.field("The first period not joined", lacking, "years", "calc_unjoined_period", unit="years")
    refused = when(needs_reason("out_joined_depths"), why(joined("calc_unjoined_period")))
    page.field("Why the curve refuses it", refused, "wrap", "calc_join_refusal")
    no_pmp = either(
        f"ISNUMBER({place_among(JOINED_PMP, AT_THE_GAUGE)})",
        "There is no PMP to join: {TRIM(in_join_pmp)} has no value. The Checks sheet says why.",
        "Choose the PMP from its list.",
    )
    page.field("Why there is no PMP to join", when("COUNT(calc_join_pmp)=0", no_pmp), "wrap", "calc_no_join_pmp")


def write(book: StudyBook) -> None:
    page = book.page("Limits", [26] + [15] * 5)
    page.title("Limits that allow for the shape", "A Bayesian GEV, whatever fit is adopted. No factor is applied.")
    _prior(page)
    _history(book, page)
    _depths(page)
    _joining(page)
    book.chart(page, FIGURES["figure_to_pmp"], 26)
    _workings(book.workings)


_HAS_STORMS = "COUNTA(calc_history)>0"
CHECKS = [
    refusal(
        "Limits that allow for the shape", "out_bayes_lower", bayes("in_return_period"), numbers("out_design_depth")
    ),
    Check(
        "Design depth against those limits",
        "calc_outside_bayes",
        "The design depth is outside the limits that allow for the shape, {out_bayes_lower:depth} to "
        "{out_bayes_upper:depth}. Reconsider the adopted fit, which uses no historical storm.",
        needs=numbers("out_design_depth", "out_bayes_lower"),
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Limits against the world record",
        "calc_highest_limit>out_world_record",
        "An upper limit of the design depth exceeds the world record, {out_world_record:depth}: the record is too "
        "short to bound so rare a depth.",
        applies=numbers("calc_highest_limit", "out_world_record"),
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Historical storms",
        "N(in_history_years)=0",
        "Historical storms are given without the ungauged years that stayed below a threshold, so the limits are too "
        "high. Enter both on the Limits sheet.",
        applies=_HAS_STORMS,
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Historical storms as text",
        "COUNTA(calc_history)>COUNT(calc_history)",
        "The historical storms have text among their depths. Clear any heading, and turn the rest into numbers.",
        applies=_HAS_STORMS,
    ),
    Check(
        "Size of the historical storms",
        "MAX(calc_history)<out_mean",
        "Every historical storm is below the record's mean. Check their unit on the Limits sheet.",
        needs=numbers("out_mean"),
        applies=_HAS_STORMS,
    ),
    Check(
        "Years of the historical storms",
        'SUMPRODUCT((in_history_storms<>"")*COUNTIF(calc_years,in_history_storms))>0',
        "A historical storm has a year that is on the Data sheet too, so it counts twice. Clear one of the two.",
        applies=_HAS_STORMS,
    ),
]
JOINING_CHECK = refusal(
    "Curve to the PMP", "out_joined_depths", joined("MIN(in_join_periods)"), "COUNT(out_point_pmps)=3"
)
