"""The Scatter sheet: how the stations differ, as in table 4 and figures 2, 3 and 8 of Koutsoyiannis (2004)."""

from pmpxl.core.regions.station_scatter import STATISTICS
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.charts import BELOW_THE_CHART
from pmpxl.studies.kit.formulas import attempt, numbers, provided, sentence
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.figures import FIGURES
from pmpxl.studies.regional.growth import of_network

_POINTS = 25
_SOURCES = ("Observed", "One GEV", "Varying GEVs")


def scatter(statistic: str, share: str) -> str:
    return call("REGIONAL_SCATTER", "calc_network", statistic=statistic, share=share, leave_out="calc_unfit")


def _methods(page: Page) -> None:
    page.section("Each station's GEV by three methods (table 4)")
    found = Array(of_network("REGIONAL_METHODS(calc_network,calc_unfit)"), width=4, headed=True)
    styles = ["factor"] * 4 + ["ratio"] * 8 + ["count"] * 2
    page.make_room(page.row, 2)
    columns = [Column("", found, "left"), *(Column("", style=styles) for _ in range(3))]
    page.table(columns, len(styles), name="table_methods_compared")
    page.text("Lambda is the scale, and psi the location over the scale. Moments give shapes that are too low.")


def _by_chance(book: StudyBook, page: Page) -> None:
    page.section("The stations' statistics, beside those of simulated networks (figure 8)")
    columns = [Column("Statistic", STATISTICS, "left", key="statistic")]
    for share in (0.1, 0.9):
        found = Array(of_network(scatter("@@statistic", str(share))), width=3)
        columns += [Column(f"{share:.0%}: {each}", () if at else found, "factor") for at, each in enumerate(_SOURCES)]
    page.table(columns, len(STATISTICS), name="table_scatter")
    page.text(
        "That share of the stations is below each value. Where the observed range is no wider than that of one GEV, "
        "chance explains it. The varying GEVs have a shape and psi that scatter as the stations' do."
    )
    page.input("Statistic to draw", "in_scatter_statistic", "Shape", rule=one_of(STATISTICS))
    book.chart(page, FIGURES["figure_scatter"], 16)


def _against_the_mean(book: StudyBook, page: Page) -> None:
    page.section("The largest value against the mean (figure 2)", new_page=True)
    differ = "MAX(plot_km_x)>MIN(plot_km_x)"
    logs = ",".join(f'IF(ISNUMBER(out_station_kms),LN({name}),"")' for name in ("out_largests", "out_means"))
    columns = [
        Column("Largest = a x mean ^ b", ["By least squares on logarithms"], "wrap"),
        Column("a", Array(provided(differ, f"EXP(INTERCEPT({logs}))")), "ratio", name="calc_power_level"),
        Column("b", Array(provided(differ, f"SLOPE({logs})")), "ratio", name="out_power_exponent"),
    ]
    page.table(columns, 1)
    page.text("The paper finds b = 1.08. Below 1, dry stations have the higher relative extremes.")
    book.chart(page, FIGURES["figure_largest"], 18)
    page.section("L-CV and L-skewness against the mean (figure 3)")
    for label, name, printed in (("L-CV", "out_l_cvs", "0.30"), ("L-skewness", "out_l_skewness", "0.09")):
        correlation = provided(f"COUNT({name})>2", attempt(f"CORREL(out_means,{name})"))
        page.field(f"Correlation with {label}", correlation, "ratio", note=f"The paper finds {printed}.")
    book.chart(page, FIGURES["figure_ratios_by_mean"], 18)


def _points(page: Page) -> None:
    page.section("The scatter of a statistic")
    page.field("Legend", sentence("{in_scatter_statistic}, observed"), name="plot_scatter")
    found = Array(attempt(scatter("in_scatter_statistic", "@@share")), width=3)
    columns = [Column("Share", F(f"0.02+0.96*(@#-1)/{_POINTS - 1}"), key="share")]
    columns += [Column(each, () if at else found, key=f"s{at}") for at, each in enumerate(_SOURCES)]
    columns += [Column("x", F(f"N(@s{at})"), name=f"plot_scatter_x{at}") for at in range(len(_SOURCES))]
    columns.append(Column("y", F(f"IF(ISNUMBER(@s0),@share,{BELOW_THE_CHART})"), name="plot_scatter_y"))
    page.table(columns, _POINTS)

    page.section("The largest value against the mean")
    known = numbers("calc_power_level", "out_power_exponent")
    ends = [F(f"IF({known},{end}(plot_km_x),1)") for end in ("MIN", "MAX")]
    line = F(f"IF({known},calc_power_level*@mean^out_power_exponent,1)")
    page.table([Column("Mean", ends, key="mean", name="plot_power_x"), Column("y", line, name="plot_power_y")], 2)


def write(book: StudyBook) -> None:
    page = book.page("Scatter", [26] + [12] * 6)
    page.title("How the stations differ", "Koutsoyiannis (2004), for this network. A positive shape is a heavy tail.")
    _methods(page)
    _by_chance(book, page)
    _against_the_mean(book, page)
    book.print_rows(page, F('IF(calc_has_network,"all",0)'))
    _points(book.workings)
