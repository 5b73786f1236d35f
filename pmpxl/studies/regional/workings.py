"""The hidden Workings sheet: each station's statistics as they are used, and the points of the charts."""

from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.frame import quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.regional.pmp import STATISTICS

_POINTS = 25


def _drawn(key: str, test: str, x: str, y: str) -> list[Column]:
    """A station with no value is drawn on top of the first that has one."""
    row = f"IF(ISNUMBER(@[{test}]),@#,calc_first_{key})"
    return [
        Column(axis, F(f"IF(calc_first_{key}=0,0,INDEX({name},{row}))"), name=f"plot_{key}_{axis}")
        for axis, name in (("x", x), ("y", y))
    ]


def _stations(page: Page, count: int) -> None:
    clouds = {
        "km": ("out_station_kms", "out_means", "out_station_kms"),
        "pmp": ("out_pmps_modified", "out_depths_50", "out_pmps_modified"),
        "ratios": ("out_l_skewness", "out_l_skewness", "out_l_kurtosis"),
    }
    for key, (test, _, _) in clouds.items():
        page.field("First station drawn", F(f"IFERROR(MATCH(MAX({test}),{test},0),0)"), "count", f"calc_first_{key}")
    estimates = "@[out_pmps_modified],@[out_pmps_standard]"
    named = '@[out_stations]<>""'
    page.section("Each station")
    page.table(
        [
            Column(
                "Left out",
                F(f'IF({frame.is_kept("@[in_leave_out]")},"no","yes")'),
                "right",
                "out",
                "calc_leave_out",
            ),
            Column("Position", F(f"IF(OR({named},ISNUMBER(@[out_record_years])),@#,0)"), name="calc_positions"),
            Column(
                "Too short",
                F('IF(AND(@out="no",ISNUMBER(@[calc_years]),NOT(ISNUMBER(@[out_l_skewness]))),"yes",@out)'),
                "right",
                name="calc_unfit",
            ),
            Column("No Km", F(f'IF(AND(@out="no",{named},NOT(ISNUMBER(@[out_station_kms]))),1,0)'), name="calc_no_km"),
            Column(
                "Too low",
                F(f"IF(COUNT({estimates})=0,0,IF(MIN({estimates})<=@[out_largests],1,0))"),
                name="calc_too_low",
            ),
            Column(
                "Outdone",
                F(
                    "IF(ISNUMBER(@[out_design_depths]),IF(AND(in_return_period>=10*@[out_record_years],@[out_design_depths]<@[out_largests]),@[out_largests]/@[out_design_depths],0),0)"
                ),
                name="calc_outdone",
            ),
            Column(
                "For simulation",
                F('IF(COUNT(@[out_record_years])=0,"",IF(@[out_record_years]<10,"",@[out_record_years]))'),
                name="calc_lengths",
            ),
            Column(
                "Km for pooling",
                Array(f'IFERROR(HERSHFIELD_KM_FROM_STATS({STATISTICS},"pooling"),"")'),
                name="out_pooling_kms",
            ),
            *(column for key, cloud in clouds.items() for column in _drawn(key, *cloud)),
        ],
        count,
        open_ended=True,
    )


def _curves(page: Page) -> None:
    share = f"(@#-1)/{_POINTS - 1}"
    mean = F(f"MIN(out_means)+{share}*(MAX(out_means)-MIN(out_means))")
    period = F(f"1.1*(MAX(20,SUM(calc_fit_years))/1.1)^({share})")
    observed = "IFERROR(REGIONAL_OBSERVED(in_network,@@period,in_scaling,calc_unfit),0)"
    fitted = (
        "IFERROR(GEV_QUANTILE(@@period,INDEX(out_unified_fits,{0},1),INDEX(out_unified_fits,{0},2),"
        "INDEX(out_unified_fits,{0},3)),0)"
    )
    page.section("Curves")
    page.table(
        [
            Column("Mean", mean, key="mean", name="plot_envelope_x"),
            Column("Envelope", F("IFERROR(out_envelope_a*EXP(-out_envelope_b*@mean),0)"), name="plot_envelope_y"),
            Column("Return period", period, key="period", name="plot_unified_x"),
            Column("Observed", Array(observed), name="plot_unified_observed"),
            *(Column("Fitted", Array(fitted.format(row)), name=f"plot_unified_{row}") for row in (1, 4)),
            Column("L-skewness", F(f"-0.1+0.7*{share}"), key="t3", name="plot_t3"),
            *(
                Column(name, Array(f'IFERROR(LMOMENT_KURTOSIS(@@t3,"{name}"),0)'), name=f"plot_t4_{name}")
                for name in CANDIDATES
            ),
        ],
        _POINTS,
    )


def _pooled(page: Page) -> None:
    """A curve that has no value at some Km stays at its last point."""
    curve = 'IFERROR(HERSHFIELD_POOLED_CURVE(out_record_years,out_pooling_kms,@@km),"")'
    columns = [Column("Km", F("2+(@#-1)/2"), key="km"), Column("0", Array(curve, 4), key="c0")]
    columns += [Column(str(index), key=f"c{index}") for index in (1, 2, 3)]
    for index in range(4):
        row = f"MIN(@#,COUNT(@@c{index}))"
        columns += [
            Column("x", F(f"IF({row}=0,{OFF_THE_CHART},INDEX(@@c{index},{row}))"), name=f"plot_pooled_x{index}"),
            Column("y", F(f"IF({row}=0,0,INDEX(@@km,{row}))"), name=f"plot_pooled_y{index}"),
        ]
    page.section("Pooled Km")
    page.table(columns, 27)


def write(book: Book, count: int) -> Page:
    page = frame.workings_page(book, "regional", "COUNTA(in_network,in_mean)>0", width=16)
    page.field("Last station", F("MAX(calc_positions)"), "count", "calc_last_station")
    page.field("Annual maxima are given", F("COUNTA(in_network)>0"), "right", "calc_has_network")
    frame.shape_working(page)
    page.field("Shape for own statistics", F('IF(in_shape="",0.15,in_shape)'), "number", "calc_own_shape")
    by_growth = 'AND(calc_has_network,TRIM(in_depth_model)<>"own statistics")'
    page.field("Depths by the growth curve", F(by_growth), "right", "calc_by_growth")
    page.field("Legend", frame.with_unit("Stations"), "right", "plot_stations")
    page.field("World record", quiet("WORLD_RECORD_RAINFALL(in_duration_h,in_units)"), "depth", "out_world_record")
    _curves(page)
    _pooled(page)
    _stations(page, count)
    return page
