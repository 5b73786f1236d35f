"""The Design sheet: the catchment's depth for each duration and return period, and the areal factors."""

from collections.abc import Callable

from pmpxl.studies.catchment.durations import areal_call, weighted, write_choices, write_completeness, write_factors
from pmpxl.studies.catchment.each_gauge import PERIODS
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.by_duration import HOURS, duration_column, falls, from_numbers, per_duration
from pmpxl.studies.kit.calls import text
from pmpxl.studies.kit.checks import Check
from pmpxl.studies.kit.entries import rows_of
from pmpxl.studies.kit.formulas import attempt, own_or, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between, suggested
from pmpxl.studies.kit.study import StudyBook

_TABLE_PERIODS = (2, 10, 50, 500, 1000, 10_000)
assert len(_TABLE_PERIODS) + 1 == PERIODS


def _choices(page: Page) -> None:
    page.section("The fit at each gauge")
    page.input("Distribution", "in_distribution", "GEV", rule=inputs.distributions(("gev", "gumbel")))
    page.input("Method", "in_method", "L-moments", rule=suggested(inputs.METHOD_NAMES.values()))
    inputs.shape(page)
    inputs.shape_held(page, note="Only the GEV takes one.")
    page.input("Confidence", "in_confidence", 0.95, style="percent", rule=between(0.5, 0.998))
    page.put(page.row, 1, "Return periods (years)", "ruled")
    page.put(page.row, 2, own_or("in_return_period", '""'), "ruled count")
    for index, period in enumerate(_TABLE_PERIODS):
        page.validate(page.put(page.row, index + 3, period, "input count"), inputs.PERIODS)
    page.book.define("calc_periods", page.area(page.row, 2, 1, PERIODS))
    page.book.define("in_return_periods", page.area(page.row, 3, 1, PERIODS - 1))
    page.row += 1


def _period(index: int) -> str:
    return f"INDEX(calc_periods,1,{index + 1})"


def _heading(index: int) -> F:
    return sentence(f"{{{_period(index)}}} years")


def _table(page: Page, key: str, content: Callable[[int], F], style: str) -> None:
    columns = [Column(_heading(index), content(index), style, name=f"calc_{key}_{index}") for index in range(PERIODS)]
    page.table([duration_column(), *columns], rows_of(page, "out_durations_h"), name=f"table_{key}")


def _over_catchment(index: int) -> F:
    point, areal = f"@[calc_point_depths_{index}]", f"@[calc_period_factors_{index}]"
    return from_numbers(point, areal, then=f"{point}*{areal}")


def _areal(index: int) -> F:
    """Return the areal factor for one return period. Only ARR's depends on the return period."""
    by_arr = attempt(areal_call(HOURS, text("ARR"), _period(index)))
    return per_duration(f'IF(@[out_areal_methods]="ARR",{by_arr},@[out_areal_factors])')


def _limits(page: Page) -> None:
    page.section(sentence("The {in_return_period}-year depth over the catchment, and its limits ({calc_unit})"))
    limits = [
        Column(
            f"{side.title()} limit",
            from_numbers(cell, "@[out_areal_factors]", then=f"{cell}*@[out_areal_factors]"),
            "depth",
            name=f"out_design_{side}s",
        )
        for side, cell in (("lower", "@lower"), ("upper", "@upper"))
    ]
    columns = [
        duration_column(),
        Column("Depth", F("@[calc_catchment_depths_0]"), "key depth", "depth", "out_design_depths"),
        *limits,
        Column("Lower, at a point", weighted("calc_gauge_lowers"), "depth", "lower", aside=True),
        Column("Upper, at a point", weighted("calc_gauge_uppers"), "depth", "upper", aside=True),
        Column("Falls?", falls("depth"), "tally", name="calc_design_falls", aside=True),
    ]
    page.table(columns, rows_of(page, "out_durations_h"), name="table_design_limits")
    page.text(
        "The limits are the weighted means of the gauges' own, as if their sampling errors all went the same way. "
        "They take a fixed shape and the areal factor as known.",
        name="doc_design_limits",
    )


def write(book: StudyBook) -> None:
    page = book.page("Design", [31, 15] + [11] * PERIODS)
    page.title("Design depths", "Each gauge's depth, weighted, with its interval factor, times the areal factor.")
    _choices(page)
    write_choices(book, page)
    page.section(with_unit("At a point, with the interval factor"))
    _table(page, "point_depths", lambda index: weighted(f"calc_gauge_depths_{index}"), "depth")
    page.section("The areal factor")
    _table(page, "period_factors", _areal, "factor")
    page.section(with_unit("Over the catchment"))
    _table(page, "catchment_depths", _over_catchment, "key depth")
    first = book.names["calc_catchment_depths_0"]
    book.define("out_catchment_depths", first._replace(right=first.left + PERIODS - 1))
    _limits(page)
    write_factors(page)
    weighed: dict[str, Content] = {f"calc_gauge_depths_{index}": _heading(index) for index in range(PERIODS)}
    weighed |= {"calc_gauge_lowers": "Lower limit", "calc_gauge_uppers": "Upper limit"}
    write_completeness(book.workings, "the Design sheet", weighed)
    book.workings.section("The rarest return period that has a depth")
    periods = [F(f"IF(COUNT(calc_catchment_depths_{index})>0,N({_period(index)}),0)") for index in range(PERIODS)]
    book.workings.table([Column("Years", periods, name="calc_periods_with_depths")], PERIODS)
    book.workings.field("The rarest", F("MAX(calc_periods_with_depths)"), name="out_rare_period")


CHECKS = [
    Check(
        "Design depths",
        'COUNTIF(out_design_depths,"n/a")>0',
        "The design depth is lacking at some duration. Check the return period, and see the other warnings.",
    ),
    Check(
        "Design depths against duration",
        "SUM(calc_design_falls)>0",
        "The design depth falls as the duration grows, which rain cannot do. Check the Data sheet, or fix the shape.",
    ),
]
