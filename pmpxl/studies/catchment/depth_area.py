"""The Depth-area sheet: each storm's curves, their envelope, and the physical estimate."""

from collections.abc import Sequence

from pmpxl.studies.catchment.figures import CATCHMENT_CURVES, FIGURES
from pmpxl.studies.catchment.storms import REPORTED
from pmpxl.studies.kit.by_duration import DURATION, duration_column, per_duration
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.checks import Check
from pmpxl.studies.kit.entries import all_used, has_number, key_entry, looked_up, rows_of
from pmpxl.studies.kit.formulas import attempt, count_where, either, for_each, given, provided, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook

_AREAS = (10, 25, 100, 250, 1000, 2500, 5000, 10_000)
_WIDTH = len(_AREAS) + 1  # the catchment's area comes first
WIDTHS = (26, *[10.5] * (_WIDTH + 6))
_NEARLY = 0.75  # a storm of 23 h stands for 24, but one of 12 does not
_KINDS = ("gauged", "tabled")


def _areas(page: Page) -> None:
    page.put(page.row, 1, "Areas (km2): the catchment's first", "ruled", 2)
    page.put(page.row, 3, F("out_area_km2"), "ruled count")
    for index, area in enumerate(_AREAS):
        page.validate(page.put(page.row, 4 + index, area, "input count"), between(0, 1e6))
    page.book.define("calc_areas", page.area(page.row, 3, 1, _WIDTH))
    page.book.define("in_curve_areas", page.area(page.row, 4, 1, len(_AREAS)))
    page.row += 1


def _by_area(contents: Sequence[F | Array | tuple[()]], style: str, name: str) -> list[Column]:
    headings = [sentence(f"{{N(INDEX(calc_areas,1,{at + 1})):0}} km2") for at in range(_WIDTH)]
    return [
        Column(heading, content, style, name=f"calc_{name}_{index}")
        for index, (heading, content) in enumerate(zip(headings, contents, strict=True))
    ]


def _greatest(depths: str, count: str) -> Array:
    """Return the greatest depth of either table within this row's duration, or "n/a" if their `count` is 0.

    In `depths`, {} stands for the kind of table.
    """
    within = ",".join(f"IF(out_{kind}_hours<=@hours,{depths.format(kind)})" for kind in _KINDS)
    return Array(per_duration(provided(f"{count}>0", f"MAX({within})")), each_row=True)


def _counts(workings: Page, count: int) -> None:
    """Count the curves that the physical estimate and the envelope can use, at each duration."""
    workings.section("Maximised curves of nearly each duration")
    columns = [duration_column()]
    for kind, heading in zip(_KINDS, ("At the gauges", "In tables"), strict=True):
        is_near = f"(out_{kind}_hours<=@hours)*(out_{kind}_hours>{_NEARLY}*@hours)"
        near = per_duration(count_where(is_near, f"out_{kind}_maximised"))
        columns.append(Column(heading, near, name=f"calc_{kind}_near"))
    workings.table(columns, count)
    workings.section("Observed curves within each duration that reach each area")
    reaching = [
        per_duration("+".join(count_where(f"(out_{kind}_hours<=@hours)", f"calc_{kind}_{index}") for kind in _KINDS))
        for index in range(_WIDTH)
    ]
    workings.table([duration_column(), *_by_area(reaching, "count", "reaching")], count)


def _physical(page: Page, count: int) -> None:
    page.section("The physical estimate: the greatest maximised depth of any storm within each duration")
    pmp = _greatest("out_{}_maximised", "@curves")
    gauged, tabled = (f"INDEX(out_{kind}_storms,MATCH(@pmp,out_{kind}_maximised,0))" for kind in _KINDS)
    columns = [
        Column("Duration (h)", F(DURATION), "left", "hours"),
        Column("Curves", per_duration("@[calc_gauged_near]+@[calc_tabled_near]"), "count", "curves"),
        Column("PMP", pmp, "key depth", "pmp", "out_pmps_physical"),
        Column("Storm", when("ISNUMBER(@pmp)", f"IFERROR({gauged},{tabled})"), "indent", name="out_pmp_storms", span=3),
    ]
    page.table(columns, count, name="table_physical")
    lacking = "There is none until a storm's dew points are typed on the Storms sheet."
    found = "Over the catchment's area, with the interval factor. It is a lower bound, from these storms alone."
    page.text(either("COUNT(out_pmps_physical)=0", lacking, found), name="doc_physical")


def _envelope(page: Page, count: int) -> None:
    page.section("The envelope as observed, before any factor")
    depths = [_greatest(f"calc_{{}}_{index}", f"@[calc_reaching_{index}]") for index in range(_WIDTH)]
    columns = [Column("Duration (h)", F(DURATION), "left", "hours", span=2), *_by_area(depths, "depth", "envelope")]
    page.table(columns, count, name="table_storm_envelope")
    first = page.book.names["calc_envelope_1"]
    page.book.define("out_storm_envelope", first._replace(right=first.left + len(_AREAS) - 1))


def _curves(page: Page, kind: str, labels: tuple[F, F], curve: str, observed: F, interval: F, count: int) -> None:
    """Write a row for each storm and duration. `observed` is the depth that is maximised for the catchment."""
    factors = "@storm", "out_storm_names", "out_storm_factors"
    factor = for_each("@storm", when(has_number(*factors), looked_up(*factors)))
    maximised = for_each("@factor", given("@observed", "@interval", then="@observed*@interval*@factor"))
    depths = Array(for_each("@storm", attempt(curve)), _WIDTH, each_row=True)
    listed = for_each("@storm", "SUMPRODUCT(--(out_storm_names=@storm))")
    columns = [
        Column("Storm", labels[0], "left", "storm", f"out_{kind}_storms"),
        Column("Duration (h)", labels[1], "hours", "hours", f"out_{kind}_hours"),
        *_by_area([depths, *[()] * len(_AREAS)], "depth", kind),
        Column("For the catchment", for_each("@storm", observed), "depth", "observed", aside=True),
        Column("Interval factor", for_each("@storm", interval), "factor", "interval", aside=True),
        Column("Rows on Storms", listed, "count", "listed", f"calc_{kind}_listed", aside=True),
        Column("Storm's factor", when("@listed=1", factor), "factor", "factor", aside=True),
        Column("Maximised", maximised, "key depth", name=f"out_{kind}_maximised", aside=True),
    ]
    page.table(columns, count, name=f"table_{kind}_curves", open_ended=True)


def _from_gauges(page: Page) -> None:
    page.section("Each storm at the gauges", new_page=True)
    page.text(
        "The wettest cells of the surface through the gauges, touching or not. n/a: the gauges do not cover that "
        "area. For the catchment, the greater of the curve and the storm's catchment mean is maximised."
    )
    reported = when("ISNUMBER(calc_latitudes)", REPORTED)
    _curves(
        page,
        "gauged",
        (for_each("@[out_total_storms]", "@[out_total_storms]"), for_each("@storm", "@[out_total_hours]")),
        call("DEPTH_AREA_GAUGES", "calc_latitudes", "calc_longitudes", depths=reported, area_km2="calc_areas"),
        given("@[out_storm_means]", then="MAX(@[out_storm_means],@[calc_gauged_0])"),
        F("@[calc_total_intervals]"),
        rows_of(page, "out_total_storms"),
    )


def _from_tables(page: Page) -> None:
    page.section("Each storm that has a table of depths by area")
    _curves(
        page,
        "tabled",
        (key_entry("in_table_storms"), for_each("@storm", "N(@[calc_table_hours])")),
        "DEPTH_AREA_TABLE(INDEX(in_table_depths,@#,0),in_table_areas,calc_areas)",
        F("@[calc_tabled_0]"),
        attempt("FIXED_INTERVAL_FACTOR(@hours/@[calc_table_steps])"),
        rows_of(page, "in_table_storms"),
    )


def _points(workings: Page) -> None:
    """Write the chart's points for the longest durations. A curve stops at the last area that its storms cover."""
    workings.section("The depth-area curves")
    columns = []
    for number in range(1, CATCHMENT_CURVES + 1):
        row = workings.field("Row", F(f"MAX({number},COUNT(out_durations_h)-{CATCHMENT_CURVES - number})")).cells
        reach = workings.field("Areas", F(f"COUNT(INDEX(out_storm_envelope,{row},0))")).cells
        label = either(f"{reach}=0", " ", f"{{INDEX(out_durations_h,{row})}} h ({{calc_unit}})")
        workings.field("Legend", label, name=f"plot_storms_{number}")
        x = F(f"IF({reach}=0,{OFF_THE_CHART},INDEX(in_curve_areas,1,MIN(@#,{reach})))")
        y = F(f"IF({reach}=0,0,N(INDEX(out_storm_envelope,{row},MIN(@#,{reach}))))")
        columns += [Column("x", x, name=f"plot_storms_x{number}"), Column("y", y, name=f"plot_storms_y{number}")]
    workings.table(columns, len(_AREAS))


def write_results(book: StudyBook, page: Page) -> None:
    """Write the physical estimate and the envelope, which come first on the sheet."""
    _areas(page)
    count = rows_of(page, "out_durations_h")
    _physical(page, count)
    _envelope(page, count)
    book.chart(page, FIGURES["figure_storm_curves"], 17)
    _counts(book.workings, count)
    _points(book.workings)


def write_curves(page: Page) -> None:
    """Write each storm's curves, from the gauges and from tables."""
    _from_gauges(page)
    _from_tables(page)


_NO_DEPTH = '{INDEX(out_tabled_storms,MATCH("n/a",calc_tabled_0,0))}'
_UNLISTED = "COUNT(calc_gauged_listed,calc_tabled_listed)-COUNTIF(calc_gauged_listed,1)-COUNTIF(calc_tabled_listed,1)"
CHECKS = [
    all_used(
        "Rows of depths by area",
        "COUNTA(in_table_hours)",
        "COUNT(out_tabled_hours)",
        "Each needs its storm's name, and must be within the table's room.",
    ),
    Check(
        "Storm tables",
        'COUNTIF(calc_tabled_0,"n/a")>0',
        f"Storm {_NO_DEPTH} has no depth for the catchment's area. On the Storms sheet its depths must reach "
        "that area, and never rise with area.",
        applies="ISNUMBER(out_area_km2)",
    ),
    Check(
        "Storms' names",
        f"{_UNLISTED}>0",
        f"Depth-area curves whose storm does not have exactly one row of weather on the Storms sheet: "
        f"{{({_UNLISTED})}}. They are not maximised.",
    ),
    Check(
        "Maximised curves",
        'COUNTIF(out_gauged_maximised,"n/a")+COUNTIF(out_tabled_maximised,"n/a")>0',
        "A curve of a maximised storm lacks its depth or its time between readings, and is not in the physical "
        "estimate. See the Depth-area sheet.",
    ),
]
