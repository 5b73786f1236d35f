"""The hidden Workings sheet: the record as it is used, and the points of the charts."""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.records.record import Record
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.station import usage
from pmpxl.studies.station.data import MOST_YEARS

ADOPTED = "in_distribution,in_method,calc_shape"
LIMITS = f"in_confidence,{ADOPTED},in_technique"
_CURVE_POINTS = 41


def _record(page: Page) -> None:
    page.field("Row of the largest", F("IFERROR(MATCH(out_largest,calc_depths,0),1)"), "count", "calc_largest_row")
    page.field("Each depth has a year", F("COUNT(in_years)>=MAX(1,out_years)"), "right", "calc_has_years")
    page.section("The record ranked at Weibull's positions")
    page.table(
        [
            Column("Rank", F("MIN(@#,out_years)"), key="rank"),
            Column(
                "Return period",
                F(f"IF(@rank=0,{OFF_THE_CHART},(out_years+1)/@rank)"),
                name="plot_observed_x",
            ),
            Column("Depth", F("IF(@rank=0,0,LARGE(calc_depths,@rank))"), name="plot_observed_y"),
            Column(
                "Prediction limits",
                Array(f"IFERROR(PREDICTION_LIMITS(calc_record,0.95,{ADOPTED},@@rank),0)", 3, skip=3),
                name="plot_lower",
            ),
            Column("Fitted"),
            Column("Upper", name="plot_upper"),
            Column("Row", F("IF(ISNUMBER(INDEX(calc_depths,@#)),@#,calc_largest_row)"), key="row"),
            Column("Year", F("IF(calc_has_years,INDEX(in_years,@row),@row)"), name="plot_time_x"),
            Column("Depth", F("IF(out_years=0,0,INDEX(calc_depths,@row))"), name="plot_time_y"),
        ],
        MOST_YEARS,
        open_ended=True,
    )


def _curve(key: str, model: str) -> list[Column]:
    """Where a curve has no value it takes that of its next point, and failing that leaves the chart."""
    depths = f'IFERROR(DESIGN_RAINFALL(calc_record,@@period,{model}),"")'
    first = f"MIN({_CURVE_POINTS},MAX(@#,{_CURVE_POINTS + 1}-COUNT(@@{key})))"
    return [
        Column(key, Array(depths), key=key),
        Column("x", F(f"IF(COUNT(@@{key})=0,{OFF_THE_CHART},INDEX(@@period,{first}))"), name=f"plot_{key}_x"),
        Column("y", F(f"IF(COUNT(@@{key})=0,0,INDEX(@@{key},{first}))"), name=f"plot_{key}_y"),
    ]


def write(book: Book, record: Record) -> Page:
    page = frame.workings_page(book, "station", "COUNTA(in_maxima)>0")
    usage.write(page, record)
    frame.shape_working(page)
    longest = "IFERROR(MAX(1000,10^ROUNDUP(LOG10(in_return_period),0)),1000)"
    page.field("End of the curves", F(longest), "count", "calc_longest")
    page.field("Legend", frame.with_unit("Observed"), "right", "plot_observed")
    adopted = F('"Adopted: "&IF(in_distribution="","GEV",UPPER(in_distribution))')
    page.field("Legend", adopted, "right", "plot_adopted")
    page.field("Legend", frame.with_unit("Design depth"), "right", "plot_design")
    known = "ISNUMBER(out_design_depth)"
    page.field("Design point", F(f"IF({known},in_return_period+0,{OFF_THE_CHART})"), "number", "plot_design_x")
    page.field("Design point", F(f"IF({known},out_design_depth,0)"), "number", "plot_design_y")
    p_value = frame.quiet(f"INDEX(FIT_QUALITY(calc_record,{ADOPTED}),3,2)")
    page.field("KS p of the adopted fit", p_value, "factor", "calc_adopted_p")
    page.section("The record's checks")
    checks = Array('IFERROR(RECORD_CHECK(calc_record,in_duration_h,in_units),"")', 3)
    page.table([Column("Check", checks), Column("Result"), Column("Finding")], len(SUBJECTS), name="calc_screening")
    page.section("Fitted curves")
    period = F(f"1.02*(calc_longest/1.02)^(((@#-1)/{_CURVE_POINTS - 1})^1.6)*0.999999")
    page.table(
        [
            Column("Return period", period, key="period"),
            *_curve("adopted", ADOPTED),
            *_curve("free", '"gev","lmom"'),
            *_curve("gumbel", '"gumbel","lmom"'),
        ],
        _CURVE_POINTS,
    )
    _record(page)
    return page
