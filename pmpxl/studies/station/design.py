"""The Design sheet: depths with their limits, risk over a design life, how rare each PMP is, and longer durations."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.formulas import UNIT, attempt, either, for_each, given, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.pmp import AT_THE_GAUGE, ESTIMATES, USUAL_CONFIDENCE
from pmpxl.studies.sheets.gauge.reasons import at_first_lacking, explained, why
from pmpxl.studies.station import longer
from pmpxl.studies.station.fits import EACH_MODEL, MODELS, adopted_depth

_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
_FIXED = (
    "These limits assume that the shape is known, which narrows them. The last two columns estimate it from this "
    "record alone. Prefer the limits that allow for the shape by a prior."
)


def limits(period: str, shape: str = "calc_shape") -> F:
    """Return the call that gives the adopted fit's confidence limits at a return period."""
    return call(
        "DESIGN_INTERVAL",
        "calc_record",
        period,
        confidence="in_confidence",
        distribution="in_distribution",
        method="in_method",
        shape=shape,
        technique="in_technique",
    )


def _depths(page: Page, workings: Page) -> None:
    page.section("Design depths by the adopted fit")
    page.input("Confidence", "in_confidence", USUAL_CONFIDENCE, style="percent", rule=between(0.5, 0.998))
    note = "Profile needs the method Maximum likelihood."
    page.input("Limits by", "in_technique", "Bootstrap", note=note, rule=one_of(("Bootstrap", "Profile")))
    for place, side in enumerate(("lower", "upper"), start=1):
        limit = attempt(f"INDEX({limits('in_return_period')},1,{place})")
        page.field(f"Design depth, {side} limit", limit, "depth", f"out_design_{side}", unit=UNIT)
    page.row += 1
    depth = Array(attempt(for_each("@@period", adopted_depth("@@period"))))
    factored = for_each("@period", given("@depth", "out_interval_factor", then="@depth*out_interval_factor"))
    held, free = (Array(attempt(for_each("@@period", limits("@@period", shape))), 2) for shape in ("calc_shape", '""'))
    columns = [
        Column("Return period (years)", _PERIODS, "input count left", "period", "in_return_periods", inputs.PERIODS),
        Column(with_unit("Depth"), depth, "key depth", key="depth", name="out_design_depths"),
        Column("Lower limit", held, "depth"),
        Column("Upper limit", style="depth"),
        Column("Depth x interval factor", factored, "depth"),
        Column("Lower, shape estimated", free, "depth", name="calc_free_lowers"),
        Column("Upper, shape estimated", style="depth"),
    ]
    page.table(columns, len(_PERIODS), name="table_design")
    workings.section("For the Design sheet")
    lacking = at_first_lacking("calc_free_lowers", "in_return_periods")
    workings.field("The first period with no limits", lacking, "years", "calc_unlimited_period", unit="years")
    refused = why(limits("calc_unlimited_period", shape='""'))
    page.text(explained("calc_free_lowers", refused), name="doc_no_limits")
    page.text(either('calc_shape<>""', _FIXED), lines=2, name="doc_fixed_shape")


def _risk(page: Page) -> None:
    page.section("Design life and risk")
    page.input("Design life", "in_design_life", 100, unit="years", rule=between(1, 10_000))
    note = "That the summary's design depth is exceeded in that life."
    page.field("Risk run", attempt("DESIGN_RISK(in_return_period,in_design_life)"), "percent", "out_risk", note=note)
    page.input("Risk accepted", "in_risk", 0.01, style="percent", rule=between(0.000001, 0.999))
    period = attempt("RISK_RETURN_PERIOD(in_risk,in_design_life)")
    page.field("Return period for that risk", period, "years", "out_risk_return_period", unit="years")
    depth = attempt(adopted_depth("out_risk_return_period"))
    page.field("Depth for that risk", depth, "depth", "out_risk_depth", unit=UNIT, note="Before any factor.")


def _rarity(page: Page) -> None:
    page.section("The return period of each PMP, in years")
    fit = "{@[in_fit_distributions]}, {@[in_fit_methods]}"
    label = for_each("@[in_fit_distributions]", either('@[in_fit_shapes]=""', fit, fit + ", shape {@[in_fit_shapes]}"))
    columns = [Column("Fit", label, "left", span=2)]
    for title, depth in zip(ESTIMATES.values(), AT_THE_GAUGE.values(), strict=True):
        periods = call("RAINFALL_RETURN_PERIOD", "calc_record", depth, **EACH_MODEL)
        columns.append(Column(title, Array(attempt(for_each("in_fit_distributions", periods))), "years"))
    page.table(columns, len(MODELS), name="table_pmp_periods")
    page.text(
        "Each PMP is taken at the gauge, before the interval and areal factors, as the fits are. n/a: beyond the "
        "fit's upper bound, or rarer than once in 1e15 years."
    )


def write(book: StudyBook) -> None:
    page = book.page("Design", [26] + [13.5] * 6)
    page.title("Design depths", "The limits show sampling error alone, if the distribution is the right one.")
    _depths(page, book.workings)
    _risk(page)
    _rarity(page)
    first_page = page.row - 1
    longer.write(book, page)
    book.print_rows(page, F(f'IF(SUM(calc_longer_counts)>0,"all",{first_page})'))
