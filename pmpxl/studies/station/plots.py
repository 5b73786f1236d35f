"""The points of the probability plots, on the Workings sheet."""

from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.charts import OFF_THE_CHART, curve_columns
from pmpxl.studies.kit.choosing import chosen
from pmpxl.studies.kit.formulas import attempt, either, numbers, own_or, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.sheets.gauge.data import rows_of
from pmpxl.studies.sheets.gauge.pmp import AT_THE_GAUGE, ESTIMATES, GEV_PERIOD, confidence_in_percent
from pmpxl.studies.station.design import limits
from pmpxl.studies.station.fits import ADOPTED
from pmpxl.studies.station.limits import JOINED_PMP, bayes, joined

_CURVE_POINTS, _BAND_POINTS, _LIMIT_POINTS = 41, 10, 40


def _periods(points: int) -> Column:
    return Column("Return period", F(f"1.02*(calc_longest/1.02)^(((@#-1)/{points - 1})^1.6)*0.999999"), key="period")


def _drawn(key: str, points: int) -> list[Column]:
    """Return the columns of a curve's points.

    Where the curve has no value it takes that of its next point, and failing that leaves the chart.
    """
    first = f"MAX(@#,{points + 1}-COUNT(@@{key}))"
    return [
        Column("x", F(f"IF(COUNT(@@{key})=0,{OFF_THE_CHART},INDEX(@@period,{first}))"), name=f"plot_{key}_x"),
        Column("y", F(f"IF(COUNT(@@{key})=0,0,INDEX(@@{key},{first}))"), name=f"plot_{key}_y"),
    ]


def _depths(model: dict[str, str]) -> Array:
    return Array(attempt(call("DESIGN_RAINFALL", "calc_record", "@@period", **model)))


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
    models = {"adopted": ADOPTED, "free": {"distribution": text("GEV")}, "gumbel": {"distribution": text("Gumbel")}}
    for key, model in models.items():
        columns += [Column(key.title(), _depths(model), key=key), *_drawn(key, _CURVE_POINTS)]
    page.table(columns, _CURVE_POINTS)


def _bayes(key: str) -> list[Column]:
    return [
        Column("Median", Array(attempt(bayes("@@period")), width=4)),
        Column("Lower", key=f"{key}_low"),
        Column("Upper", key=f"{key}_high"),
        Column("Predictive"),
    ]


def _band(page: Page) -> None:
    page.section("Limits of the adopted fit, and those that allow for the shape")
    share = confidence_in_percent("in_confidence")
    assumed = either('calc_shape=""', "by the adopted fit", "if the shape is known")
    page.field("Legend", sentence(f"{{{share}}}% {{{assumed}}}"), name="plot_band")
    page.field("Legend", sentence(f"{{{share}}}% allowing for the shape"), name="plot_bayes_band")
    columns = [
        _periods(_BAND_POINTS),
        Column("Lower", Array(attempt(limits("@@period")), width=2), key="low"),
        Column("Upper", key="high"),
        *_drawn("low", _BAND_POINTS),
        *_drawn("high", _BAND_POINTS),
        *_bayes("bayes"),
        *_drawn("bayes_low", _BAND_POINTS),
        *_drawn("bayes_high", _BAND_POINTS),
    ]
    page.table(columns, _BAND_POINTS)


def _to_the_pmps(page: Page) -> None:
    page.section("From the 2-year depth to the PMPs")
    page.field("End of the curves", F("MAX(100000,calc_join_period,in_pmp_return_period)"), "count", "calc_farthest")
    for key, depth in zip(ESTIMATES, AT_THE_GAUGE.values(), strict=True):
        period = GEV_PERIOD if key == "gev" else "calc_join_period"
        known = f"AND(ISNUMBER({depth}),ISNUMBER({period}))"
        page.field(ESTIMATES[key], F(f"IF({known},{period},{OFF_THE_CHART})"), name=f"plot_pmp_{key}_x")
        page.field(ESTIMATES[key], F(f"IF({known},{depth},0)"), name=f"plot_pmp_{key}_y")
    keys = dict(zip(AT_THE_GAUGE, ESTIMATES, strict=True))
    sides = [
        chosen(JOINED_PMP, {words: f"out_pmp_{key}_{side}" for words, key in keys.items()})
        for side in ("lower", "upper")
    ]
    known = numbers("@limit", "calc_join_period")
    columns = [
        Column("Limit of the PMP joined", sides, key="limit"),
        Column("x", F(f"IF({known},calc_join_period,{OFF_THE_CHART})"), name="plot_pmp_limits_x"),
        Column("y", F(f"IF({known},@limit/out_interval_factor/out_area_factor,0)"), name="plot_pmp_limits_y"),
    ]
    page.table(columns, 2)
    share = f"(@#-1)/{_BAND_POINTS - 1}"
    columns = [
        Column("Return period", F(f"2*(calc_farthest/2)^({share})*0.999999"), key="period"),
        Column("Adopted", _depths(ADOPTED), key="far"),
        *_bayes("far"),
        Column("Return period", F(f"1000*(MAX(2000,calc_join_period)/1000)^({share})"), key="beyond"),
        Column("Joined", Array(attempt(joined("@@beyond"))), key="joined"),
    ]
    for key in ("far", "far_low", "far_high"):
        columns += curve_columns(key, "@@period", f"@@{key}", (OFF_THE_CHART, 0))
    page.table([*columns, *curve_columns("joined", "@@beyond", "@@joined", (OFF_THE_CHART, 0))], _BAND_POINTS)


def _prediction_limits(page: Page) -> None:
    """Write the prediction limits, at ranks that crowd towards both ends of the record, where the limits bend."""
    page.section("Prediction limits of the ranked record")
    share = f"(1-COS(PI()*((@#-1)/{_LIMIT_POINTS - 1})^2))/2"
    found = Array(attempt(call("PREDICTION_LIMITS", "calc_record", confidence=0.95, **ADOPTED, rank="@@rank")), width=6)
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
    page.table(columns, rows_of(page.book), open_ended=True)


def write(page: Page) -> None:
    _curves(page)
    _band(page)
    _to_the_pmps(page)
    _prediction_limits(page)
    _observed(page)
