"""The points of the probability plots, on the Workings sheet."""

from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.formulas import attempt, numbers, own_or, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.station.data import MOST_YEARS
from pmpxl.studies.station.design import limits
from pmpxl.studies.station.fits import ADOPTED

_CURVE_POINTS, _BAND_POINTS, _LIMIT_POINTS = 41, 12, 40


def _periods(points: int) -> Column:
    return Column("Return period", F(f"1.02*(calc_longest/1.02)^(((@#-1)/{points - 1})^1.6)*0.999999"), key="period")


def _drawn(key: str, points: int) -> list[Column]:
    """Where a curve has no value it takes that of its next point, and failing that leaves the chart."""
    first = f"MAX(@#,{points + 1}-COUNT(@@{key}))"
    return [
        Column("x", F(f"IF(COUNT(@@{key})=0,{OFF_THE_CHART},INDEX(@@period,{first}))"), name=f"plot_{key}_x"),
        Column("y", F(f"IF(COUNT(@@{key})=0,0,INDEX(@@{key},{first}))"), name=f"plot_{key}_y"),
    ]


def _curves(page: Page) -> None:
    page.section("Fitted curves")
    longest = F("IFERROR(MAX(1000,10^ROUNDUP(LOG10(in_return_period),0)),1000)")
    page.field("End of the curves", longest, "count", "calc_longest")
    distribution = own_or("in_distribution", '"GEV"')
    page.field("Legend", sentence(f"Adopted: {{{distribution}}}"), name="plot_adopted")
    page.field("Legend", with_unit("Design depth"), name="plot_design")
    known = numbers("out_design_depth")
    page.field("Design point", F(f"IF({known},in_return_period+0,{OFF_THE_CHART})"), name="plot_design_x")
    page.field("Design point", F(f"IF({known},out_design_depth,0)"), name="plot_design_y")
    columns = [_periods(_CURVE_POINTS)]
    for key, model in (("adopted", ADOPTED), ("free", '"GEV"'), ("gumbel", '"Gumbel"')):
        depths = Array(attempt(f"DESIGN_RAINFALL(calc_record,@@period,{model})"))
        columns += [Column(key.title(), depths, key=key), *_drawn(key, _CURVE_POINTS)]
    page.table(columns, _CURVE_POINTS)


def _band(page: Page) -> None:
    page.section("Confidence limits of the adopted fit")
    share = f"IFERROR(ROUND(100*{own_or('in_confidence', '0.95')},1),0)"
    page.field("Legend", sentence(f"{{{share}}}% confidence limits"), name="plot_band")
    columns = [
        _periods(_BAND_POINTS),
        Column("Lower", Array(attempt(limits("@@period")), width=2), key="low"),
        Column("Upper", key="high"),
        *_drawn("low", _BAND_POINTS),
        *_drawn("high", _BAND_POINTS),
    ]
    page.table(columns, _BAND_POINTS)


def _prediction_limits(page: Page) -> None:
    """At ranks that crowd towards both ends of the record, where the limits bend."""
    page.section("Prediction limits of the ranked record")
    share = f"(1-COS(PI()*((@#-1)/{_LIMIT_POINTS - 1})^2))/2"
    found = Array(attempt(f"PREDICTION_LIMITS(calc_record,0.95,{ADOPTED},@@rank)"), width=6)
    columns = [
        Column("Rank wanted", F(f"1+ROUND((out_years-1)*{share},0)"), key="rank"),
        Column("Rank", found),
        *map(Column, ("Return period", "Observed")),
        Column("Lower", key="lower"),
        Column("Fitted"),
        Column("Upper", key="upper"),
        Column("x", F(f"IF(ISNUMBER(@upper),(out_years+1)/@rank,{OFF_THE_CHART})"), name="plot_limits_x"),
        *(Column("y", F(f"IF(ISNUMBER(@{side}),@{side},0)"), name=f"plot_{side}") for side in ("lower", "upper")),
    ]
    page.table(columns, _LIMIT_POINTS)


def _observed(page: Page) -> None:
    page.section("The record ranked at Weibull's positions")
    rank = "MIN(@#,out_years)"
    columns = [
        Column("Return period", F(f"IF(out_years=0,{OFF_THE_CHART},(out_years+1)/{rank})"), name="plot_observed_x"),
        Column("Depth", F(f"IF(out_years=0,0,LARGE(calc_record,{rank}))"), name="plot_observed_y"),
    ]
    page.table(columns, MOST_YEARS, open_ended=True)


def write(page: Page) -> None:
    _curves(page)
    _band(page)
    _prediction_limits(page)
    _observed(page)
