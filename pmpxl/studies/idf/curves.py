"""The IDF sheet: one model across durations, and each duration's own fit beside it."""

from pmpxl.studies.idf import tables
from pmpxl.studies.idf.data import MOST_DURATIONS, SHORTEST_COLUMN
from pmpxl.studies.idf.figures import FIGURES, IDF_CURVES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.formulas import UNIT, attempt, either, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.pmp import USUAL_CONFIDENCE

FIT = call("IDF_FIT", "calc_maxima", "calc_own_h", distribution="in_distribution", shape="calc_shape")
SINGLE_FIT = call("DISTRIBUTION_FIT", SHORTEST_COLUMN, **tables.FITTED_ALONE)
# The labels of the model's parameters, by their names in IDF_DEPTH and in the order that IDF_FIT gives them.
_PARAMETERS = {
    "location": "Location of a",
    "scale": "Scale of a",
    "shape": "Shape of a",
    "theta": "Theta (hours)",
    "eta": "Eta",
}
YEARS = between(0.5, 1e9)  # a recurrence interval may be a year or less
_PERIODS = (2, 5, 10, 25, 50, 100)
assert len(_PERIODS) == IDF_CURVES


def within(hours: str) -> str:
    """Return the formula for the nearest duration that the model covers."""
    return f"MIN(calc_longest_h,MAX(calc_shortest_h,{hours}))"


def depth(hours: str, period: str) -> str:
    """Return the call that gives the model's depth. The model is used only within the recorded durations."""
    return call("IDF_DEPTH", hours, period, **{key: f"out_idf_{key}" for key in _PARAMETERS})


def period(index: int) -> str:
    """Return the formula for one of the tables' return periods, counted from 0."""
    return f"INDEX(calc_periods,1,{index + 1})"


def before_any_factor(minutes: str) -> F:
    """Return the formula for a duration's design depth at the gauge, from the table of durations."""
    row = f"MATCH({minutes},calc_grid_minutes,0)"
    return attempt(f"INDEX(calc_grid_points_0,{row})/INDEX(calc_grid_intervals,{row})")


def interval(hours: str) -> F:
    """Return the formula for a duration's fixed-interval factor, which is 1 if the maxima are true ones."""
    return F(f'IF(in_step_h="",1,{attempt(f"FIXED_INTERVAL_FACTOR(MAX(1,{hours}/in_step_h))")})')


def _record(page: Page) -> None:
    page.section("The record")
    page.field("Years", F(f"COUNT({SHORTEST_COLUMN})"), "count", "out_years")
    page.field("Durations", F("COUNT(calc_own_h)"), "count", "calc_durations")
    page.field("Shortest", F("MIN(calc_own_h)"), "factor", "calc_shortest_h", unit="hours")
    page.field("Longest", F("MAX(calc_own_h)"), "hours", "calc_longest_h", unit="hours")
    page.field("Nearest to the summary's", F(within("in_duration_h")), "hours", "calc_nearest_h", unit="hours")


def _parameters(page: Page, workings: Page) -> None:
    page.section("The model: intensity = a(T) / (duration + theta) ^ eta, with a(T) a GEV quantile")
    inputs.shape_held(page)
    # One duration alone has no curve: its own fit stands in, as a model whose depth is the same at every duration.
    workings.section("The fit of a record that has only one duration")
    alone = {"theta": "0", "eta": "1"}
    for place, key in enumerate(("location", "scale", "shape"), start=1):
        alone[key] = f"calc_single_{key}"
        parameter = when("calc_durations=1", attempt(f"INDEX({SINGLE_FIT},1,{place})"))
        workings.field(key.title(), parameter, "factor", alone[key])
    for place, (key, label) in enumerate(_PARAMETERS.items(), start=1):
        parameter = attempt(f"IF(calc_durations=1,{alone[key]},INDEX({FIT},1,{place}))")
        page.field(label, parameter, "factor", f"out_idf_{key}")


def _return_periods(page: Page, workings: Page) -> None:
    page.section("The tables")
    page.input("Confidence", "in_confidence", USUAL_CONFIDENCE, style="percent", rule=between(0.5, 0.998))
    page.put(page.row, 1, sentence("{calc_period_words} (years)"), "ruled")
    page.put(page.row + 1, 1, "As return periods", "ruled")
    for index, years in enumerate(_PERIODS):
        typed = page.put(page.row, index + 2, years, "input hours")
        page.validate(typed, YEARS)
        converted = for_each(typed.cells, attempt(inputs.as_return_period(typed.cells, "in_period_kind")))
        page.put(page.row + 1, index + 2, converted, "ruled years")
    page.book.define("in_return_periods", page.area(page.row, 2, 1, IDF_CURVES))
    page.book.define("calc_periods", page.area(page.row + 1, 2, 1, IDF_CURVES))
    page.row += 2
    workings.section("The design return period")
    kind = F(f'IF(TRIM(in_period_kind)="","{inputs.PERIOD_KINDS[0]}",TRIM(in_period_kind))')
    workings.field("The years are a", kind, name="calc_period_words")
    converted = attempt(inputs.as_return_period("in_return_period", "in_period_kind"))
    workings.field("As a return period", converted, "years", "calc_return_period", unit="years")
    found = before_any_factor("calc_storm_minutes")
    workings.field("Depth for the storm's duration", found, "depth", "calc_storm_model_depth", unit=UNIT)


def _own_fits(page: Page) -> None:
    page.section(with_unit("Each duration fitted alone"), new_page=True)
    record = "INDEX(calc_maxima,0,@#)"

    def alone(period: str) -> F:
        return for_each("@hours", attempt(call("DESIGN_RAINFALL", record, period, **tables.FITTED_ALONE)))

    depths = "calc_own_fits"
    crossings = f"SUMPRODUCT((@@hours<@hours)*ISNUMBER({depths})*({depths}>INDEX({depths},@#,0)))"
    model = for_each("@hours", attempt(depth("@hours", "calc_return_period")))
    columns = [
        Column("Duration (minutes)", given("@hours", then="ROUND(60*@hours,1)"), "count left", name="out_own_minutes"),
        *(
            Column(
                sentence(f"{{INDEX(in_return_periods,1,{index + 1})}} years"),
                () if index else Array(alone("calc_periods"), IDF_CURVES, each_row=True),
                "depth",
                f"t{index}",
                f"calc_own_{index}",
            )
            for index in range(IDF_CURVES)
        ),
        Column("At the design period", alone("calc_return_period"), "key depth", key="own", name="out_own_depths"),
        Column("The model there", model, "key depth", key="model", name="out_model_depths"),
        Column(
            "Model / alone",
            given("@own", then=provided("ISNUMBER(@model)", "@model/@own")),
            "ratio",
            name="out_model_ratios",
        ),
        Column(
            "Crosses?",
            when("COUNT(@t0,@own)=2", either(f"{crossings}>0", "crosses")),
            "warning indent",
            name="out_crossings",
        ),
        Column("Largest observed", given("@own", then=f"MAX({record})"), "depth", name="out_own_largests"),
        Column("Hours", for_each("@[calc_own_h]", "@[calc_own_h]"), "hours", "hours", aside=True),
    ]
    cells = page.table(columns, MOST_DURATIONS, name="table_own_fits", open_ended=True)
    page.book.define(depths, cells["t0"]._replace(right=cells["own"].right))
    page.text("A duration's own fit crosses when it gives less than a shorter duration's, which rain cannot do.")


def write(book: StudyBook, longest_h: float) -> None:
    """Write the IDF sheet. Its tables start with a row for each usual duration up to a day, or to `longest_h`."""
    page = book.page("IDF", [24] + [9.5] * 12)
    subtitle = "Koutsoyiannis (1999), eq. 12. Depth never falls as duration or return period grows."
    page.title("Intensity, duration and frequency", subtitle)
    _record(page)
    _parameters(page, book.workings)
    _return_periods(page, book.workings)
    tables.write(page, book.workings, longest_h)
    _own_fits(page)
    book.chart(page, FIGURES["figure_idf_fits"], 20)
