"""The design storm's depth, its worst hours and its steps."""

from pmpxl.studies.kit.choosing import chosen
from pmpxl.studies.kit.formulas import (
    UNIT,
    attempt,
    either,
    for_each,
    given,
    numbers,
    provided,
    sentence,
    when,
    with_data,
    with_unit,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.figures import HYETOGRAPH
from pmpxl.studies.sheets.storm.basis import ASSUMED, MOST_STEPS, UPLIFT, Basis, at_duration, by_rule, hyetograph

TARGET_ROWS = 36
_WORST = Array(attempt(for_each("@@hours", "WORST_DEPTH(out_hyetograph,calc_step_h,@@hours)")))


def _of_the_storm(column: str) -> F:
    return attempt(f"{at_duration(column, 'calc_storm_minutes')}+0")


def _workings(page: Page) -> None:
    page.section("The storm's rows of the table of durations")
    last = attempt("MATCH(calc_storm_minutes,calc_grid_minutes,0)")
    page.field("The last", with_data(last), name="calc_last_target")
    first = attempt("MATCH(MIN(calc_step_minutes,calc_storm_minutes),calc_grid_minutes,0)")
    page.field("The first", given("calc_last_target", then=first), name="calc_first_target")
    is_whole = f"IF({numbers('calc_first_target')},COUNT(out_targets)=calc_last_target-calc_first_target+1,FALSE)"
    page.field("The deepest target", provided(is_whole, "MAX(out_targets)"), "depth", "calc_deepest_target")
    page.field("The target of its own duration", _of_the_storm("calc_grid_targets"), "depth", "calc_whole_target")
    source = at_duration("calc_grid_sources", "calc_storm_minutes")
    page.field("The source of its depth", source, name="calc_storm_source")
    page.field("That depth is assumed", F(f'calc_storm_source="{ASSUMED}"'), name="calc_storm_assumed")
    page.field("The hour's share, by the rule", attempt(by_rule("1")), "ratio", "calc_assumed_hour")
    named = {
        "Hour ratio": "an hour ratio of {calc_hour_ratio}",
        "CETESB": "CETESB's ratios",
        "Exponent": "the exponent {in_exponent}",
        "WMO": "WMO's ratios, second-hand",
    }
    words = sentence("the one-third rule")
    for rule, said in named.items():
        words = F(f'IF(calc_scaling="{rule}",{sentence(said)},{words})')
    page.field("The rule in words", words, "wrap", "calc_rule_words")


def _depth(book: StudyBook, page: Page, basis: Basis) -> None:
    """Write the storm's depth, which is its deepest target, as a product of its factors."""
    page.section("Its depth")
    factors = ["out_storm_uplift"]
    if not basis.over_catchment:
        base = chosen("calc_storm_basis", basis.depths)
        page.field("At the gauge", base, "depth", "out_storm_base", unit=UNIT, note="Before any factor.")
        factors[:0] = "out_storm_interval", "out_storm_areal"
    label = "Over the catchment" if basis.over_catchment else "For the storm's duration"
    scaled = given("calc_deepest_target", *factors, then=f"calc_deepest_target/{'/'.join(factors)}")
    is_raised = "calc_deepest_target>1.000001*calc_whole_target"
    source = either(is_raised, "Raised to hold a shorter duration's target.", "Its source: {calc_storm_source}.")
    page.field(label, scaled, "depth", "out_storm_scaled", unit=UNIT, note=when(numbers("out_storm_scaled"), source))
    if not basis.over_catchment:
        page.field("Fixed-interval factor", _of_the_storm("calc_grid_intervals"), "factor", "out_storm_interval")
        note = "Each shorter burst has its own, below."
        page.field("Areal factor", _of_the_storm("calc_grid_areals"), "factor", "out_storm_areal", note=note)
    page.field("Climate factor", attempt(UPLIFT), "factor", "out_storm_uplift")
    product = given("out_storm_scaled", then="*".join(["out_storm_scaled", *factors]))
    page.field("Design storm depth", product, "key depth", "out_storm_depth", unit=UNIT)

    blocks = either(
        f'COUNTIF(out_target_sources,"{ASSUMED}")>0',
        "Alternating blocks of the target depths. Those marked as assumed are by {calc_rule_words}.",
        "Alternating blocks of the target depths, of which none is assumed.",
    )
    standard = sentence("By the standard 24-hour pattern {calc_pattern}.")
    own = sentence("By the pattern {in_storm_pattern}." if basis.over_catchment else "By your own pattern.")
    note = F(f'IF(calc_pattern="",IF(COUNT({basis.parts})>0,{own},{blocks}),{standard})')
    total = provided("calc_steps>0", "SUM(out_hyetograph)")
    page.field("Sum of its steps", total, "depth", "out_storm_sum", unit=UNIT, note=note, lines=2)
    book.define("doc_storm_shape", page.area(page.row - 1, 4))


def _targets(page: Page) -> None:
    page.section("Its target depths, and its worst hours", new_page=True)
    page.text("The worst hours are summed from the steps, which follow this table. n/a: not a whole number of steps.")

    def from_grid(column: str) -> F:
        return for_each("@row", f"INDEX(calc_grid_{column},@row)")

    row = "calc_first_target+@#-1"
    columns = [
        Column("Duration", from_grid("words"), "left", name="out_target_durations"),
        Column("Source", from_grid("sources"), "hours left", name="out_target_sources"),
        Column(with_unit("At a point"), from_grid("points_0"), "depth", name="out_target_points"),
        Column("Areal factor", from_grid("areals"), "factor", name="out_target_areals"),
        Column("Climate factor", from_grid("uplifts"), "factor", name="out_target_uplifts"),
        Column(with_unit("Target"), from_grid("targets"), "key depth", "target", "out_targets"),
        Column(with_unit("Worst in the storm"), _WORST, "key depth", "worst", "out_target_worst"),
        Column(
            "Worst / target",
            for_each("@row", given("@worst", "@target", then="@worst/@target")),
            "ratio",
            name="out_target_ratios",
        ),
        Column("Hours", from_grid("hours"), "factor", "hours", "out_target_hours", aside=True),
        Column("Row", when(numbers("calc_first_target"), when(f"{row}<=calc_last_target", row)), key="row", aside=True),
    ]
    page.table(columns, TARGET_ROWS, name="table_targets", open_ended=True)


def _bursts(page: Page, basis: Basis) -> None:
    """Write the storm's worst hours at fixed durations, for formulas and templates that read them by position."""
    page.section("The storm's worst hours at fixed durations")
    target = provided("@hours<=N(calc_storm_h)", at_duration("calc_grid_targets", "60*@hours"))
    source = f'IF(@source="{ASSUMED}","An assumption",@source)'
    no_depth = either("@hours>calc_storm_h", "Longer than the storm", "Not whole steps of the storm")
    columns = [
        Column("Duration (h)", basis.burst_hours, "left", key="hours", name="out_burst_hours"),
        Column(with_unit("Worst in the storm"), _WORST, "depth", key="worst", name="out_storm_worst"),
        Column(with_unit("Should match"), target, "depth", key="target", name="out_storm_targets"),
        Column("Ratio", given("@worst", "@target", then="@worst/@target"), "ratio", name="out_burst_ratios"),
        Column("That depth is", with_data(f"IF(ISNUMBER(@worst),{source},{no_depth})"), "hours"),
        Column("Source", at_duration("calc_grid_sources", "60*@hours"), "hours", "source", aside=True),
    ]
    page.table(columns, len(basis.burst_hours), name="table_bursts")


def _steps(book: StudyBook, page: Page, basis: Basis) -> None:
    page.section(sentence("The hyetograph, in {calc_steps} steps"), new_page=True)
    book.print_rows(page, F(f"{page.row}+calc_steps"))
    hours = book.names["out_target_hours"].cells  # on this sheet, and shorter than their name
    steps = attempt(when("calc_step<=calc_last", hyetograph(basis, "calc_step", target_hours=hours)))
    columns = [
        Column("From (h)", Array(steps, width=4), "ratio", name="out_hyetograph_starts"),
        Column("To (h)", style="ratio", name="out_hyetograph_ends"),
        Column(with_unit("Depth"), style="factor", name="out_hyetograph"),
        Column(with_unit("So far"), style="ratio"),
    ]
    page.keep_headings()
    page.table(columns, MOST_STEPS, name="table_hyetograph", open_ended=True)


def _outline(page: Page) -> None:
    """Count the storm's steps, and write the points of its chart.

    Two points for each step draw its blocks. A storm with too many steps for that has one, at each step's middle.
    """
    page.section("The design storm's steps and outline")
    page.field("Legend", with_unit("Design storm"), name="plot_hyetograph")
    wanted = "IF(calc_step_h>0,ROUND(calc_storm_h/calc_step_h,0),1)"
    page.field("Steps wanted", F(f"IF({numbers('out_storm_depth', 'calc_step_h')},{wanted},0)"), name="calc_last")
    page.field("Steps found", F("COUNT(out_hyetograph)"), name="calc_steps")
    page.field("Points for each step", F(f"IF(calc_steps>{MOST_STEPS // 2},1,2)"), name="calc_points")
    edge = "IF(calc_points=2,MIN(INT(@n/2),calc_steps),MIN(@n,calc_steps)-0.5)"
    depth = "INDEX(out_hyetograph,MIN(INT((@n-1)/calc_points)+1,calc_steps))"
    columns = [
        Column("Step, or point", list(range(1, MOST_STEPS + 1)), key="n", name="calc_step"),
        Column("Time", F(f"IF(calc_steps=0,0,calc_step_h*{edge})"), name="plot_hyetograph_x"),
        Column("Depth", F(f"IF(calc_steps=0,0,{depth})"), name="plot_hyetograph_y"),
    ]
    page.table(columns, MOST_STEPS, open_ended=True)


def write(book: StudyBook, page: Page, basis: Basis) -> None:
    """Write the storm's depth, its chart, its targets and its steps."""
    _workings(book.workings)
    _depth(book, page, basis)
    book.chart(page, HYETOGRAPH, 16)
    _targets(page)
    _bursts(book.workings, basis)
    _steps(book, page, basis)
    _outline(book.workings)
