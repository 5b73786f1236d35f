"""The plots of the Km sheet: figures 1 to 3 and 5 of Koutsoyiannis (1999), for the user's network."""

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.charts import BELOW_THE_CHART, curve_columns
from pmpxl.studies.kit.formulas import attempt, either, given, sentence, when, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.figures import FIGURES, LENGTH_CLASSES

_STEPS, _POINTS = 30, 21
_PARKED = 0, BELOW_THE_CHART
_Z_99 = 2.576
_GREATEST_MEAN_MM = 480  # for 24 h; scaled to any other duration, it is still on that duration's chart


def _variate(chance: str) -> str:
    return f"-LN(-LN({chance}))"


def _classes(page: Page) -> None:
    page.section("Km on Gumbel paper (Koutsoyiannis 1999): the pooled stations, by record length", new_page=True)
    within = 'calc_lengths,">="&@from,calc_lengths,"<"&@below'
    columns = [
        Column("From (years)", (10, 20, 30, 50), "input left", "from", "in_class_years", between(10, 5000, "integer")),
        Column(
            "Below",
            [F("INDEX(in_class_years,@#+1)")] * (LENGTH_CLASSES - 1) + [9999],
            key="below",
            name="calc_class_ends",
        ),
        Column("Stations", with_data(f"COUNTIFS({within})"), "count", key="count", name="calc_class_counts"),
        Column("Station-years", with_data(f"SUMIFS(calc_lengths,{within})"), "count", "years", "calc_class_sizes"),
        Column("Mean length", when("N(@count)>0", "@years/@count"), "tenths", name="calc_class_lengths"),
    ]
    page.table(columns, LENGTH_CLASSES, name="table_length_classes")
    fit = Array(attempt('GEV_FIT(out_pooling_kms,"lmom")'), width=3)
    columns = [
        Column("GEV of the stations' Km", ["By L-moments"], "left"),
        Column("Location", fit, "factor", name="calc_km_location"),
        Column("Scale", style="factor", name="calc_km_scale"),
        Column("Shape", style="factor", name="calc_km_shape"),
    ]
    page.table(columns, 1)


def _steps(key: str, within: str, stations: str, years: str = "") -> list[Column]:
    """Return the columns of eq. 2 at each step of Km and, given the records' length, of eq. 6.

    A step with no record repeats another.
    """
    counts = f"@@count_{key}"
    row = f"MATCH(INDEX({counts},MAX(@#,COUNTIF({counts},0)+1)),{counts},0)"
    chance = f"INDEX({counts},@row_{key})/({stations}+1)"
    variate = F(f"IF(@row_{key}=0,0,{_variate(chance)})")
    columns = [
        Column("Stations", F(f'COUNTIFS(out_pooling_kms,"<="&@km{within})'), key=f"count_{key}"),
        Column("Row", F(f"IF(MAX({counts})=0,0,{row})"), key=f"row_{key}"),
        Column("Km", F(f"IF(@row_{key}=0,{BELOW_THE_CHART},INDEX(@@km,@row_{key}))"), name=f"plot_class_{key}_y"),
        Column("Variate", variate, key=f"variate_{key}", name=f"plot_class_{key}_x"),
    ]
    if years:
        of_one_year = F(f"IF(@row_{key}=0,0,@variate_{key}+LN({years}))")
        columns.append(Column("Of one year", of_one_year, name=f"plot_class_{key}_one"))
    return columns


def _empirical(page: Page) -> None:
    page.section("The distribution of Km, in all and by record length")
    page.field("Step of Km", F(f"0.5*(INT(MAX(out_pooling_kms)*2/{_STEPS})+1)"), name="calc_km_step")
    columns = [Column("Km", F("@#*calc_km_step"), key="km"), *_steps("all", "", "COUNT(out_pooling_kms)")]
    for number in range(1, LENGTH_CLASSES + 1):
        start, end, count, years = (
            f"INDEX({name},{number})"
            for name in ("in_class_years", "calc_class_ends", "calc_class_counts", "calc_class_lengths")
        )
        span = f"{{{start}}} to {{({end}-1)}} years" if number < LENGTH_CLASSES else f"{{{start}}} years or more"
        page.field("Legend", sentence(f"{span} ({{N({count})}})"), name=f"plot_class_{number}")
        columns += _steps(str(number), f',calc_lengths,">="&{start},calc_lengths,"<"&{end}', count, years)
    page.table(columns, _STEPS)


def _fitted(page: Page) -> None:
    """Write the fitted curves' points. The confidence curves are for the station-years of the smallest class in use."""
    page.section("The GEV of the stations' Km, and of one year's")
    smallest = attempt("SMALL(calc_class_sizes,COUNTIF(calc_class_sizes,0)+1)")
    page.field("Station-years for the limits", smallest, name="calc_class_size")
    page.field("Legend", sentence("99% limits for {calc_class_size} station-years"), name="plot_class_limits")
    share = f"(@#-1)/{_POINTS - 1}"
    period = "1/(1-EXP(-EXP(-@@variate)))"
    of_records = call("GEV_QUANTILE", period, location="calc_km_location", scale="calc_km_scale", shape="calc_km_shape")
    of_a_year = call(
        "GEV_CDF", "@@km", location="calc_pooled_location", scale="calc_pooled_scale", shape="out_pooled_shape"
    )
    spread = f"{_Z_99}*SQRT(@chance*(1-@chance)/calc_class_size)"
    columns = [
        Column("Variate", F(f"-1.5+{share}*(2+LN(1+COUNT(out_pooling_kms)))"), key="variate"),
        Column("Km", Array(attempt(of_records)), key="km_gev"),
        *curve_columns("km_gev", "@@variate", "@@km_gev", _PARKED),
        Column("Km", F(f"2+{share}*MAX(1,MAX(out_pooling_kms)-1.5)"), key="km"),
        Column("Chance", Array(attempt(of_a_year)), key="chance"),
    ]
    for key, chance in (("year", "@chance"), ("year_low", f"@chance-{spread}"), ("year_high", f"@chance+{spread}")):
        columns += [
            Column("Variate", given("@chance", then=attempt(_variate(chance))), key=key),
            *curve_columns(key, f"@@{key}", "@@km", _PARKED),
        ]
    page.table(columns, _POINTS)


def _nomograph(page: Page) -> None:
    page.section("Hershfield's chart, and the GEV that matches it")
    between_ends = either("OR(in_duration_h=1,in_duration_h=24)", "", ", {ROUND(N(in_duration_h),2)}")
    page.field("Legend", sentence(f"Hershfield's chart for 1{{{between_ends}}} and 24 h"), name="plot_chart")
    columns, mm_per_unit = [], f'IF(calc_unit="in",{MM_PER_UNIT["in"]},1)'
    for key, hours in (("own", "in_duration_h"), ("day", "24"), ("hour", "1")):
        mean = f"(@#-0.9)/{_POINTS - 1}*{_GREATEST_MEAN_MM}*SQRT({hours}/24)/{mm_per_unit}"
        columns.append(Column("Mean", F(f"IFERROR({mean},0)"), key=key, name=f"plot_chart_{key}"))
        for curve in ("wmo", "gev"):
            reading = call("HERSHFIELD_KM_CHART", f"@@{key}", duration_h=hours, curve=text(curve), units="in_units")
            kms = Array(f"IFERROR({reading},{BELOW_THE_CHART})")
            columns.append(Column(curve.upper(), kms, name=f"plot_chart_{key}_{curve}"))
    page.table(columns, _POINTS)


def write(book: StudyBook, page: Page) -> None:
    """Write the plots at the foot of the Km sheet."""
    _classes(page)
    page.section("All the records (figure 1). An upper bound would show as a levelling off")
    book.chart(page, FIGURES["figure_km"], 17)
    page.section("By record length (figure 2). A longer record tends to have a higher Km")
    book.chart(page, FIGURES["figure_km_classes"], 17)
    page.section("Reduced to one year (figure 3). The classes should now agree", new_page=True)
    book.chart(page, FIGURES["figure_km_one_year"], 21)
    page.section("Each station's own Km under Hershfield's chart (figure 5)")
    book.chart(page, FIGURES["figure_nomograph"], 23)
    _empirical(book.workings)
    _fitted(book.workings)
    _nomograph(book.workings)
