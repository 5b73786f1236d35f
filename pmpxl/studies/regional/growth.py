"""The Growth sheet, on the region's distribution, and the Ratios sheet, on each station's part in it."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.fitting.models import FAMILIES
from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.formulas import attempt, either, for_each, own_or, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.figures import FIGURES

_METHODS = tuple(FAMILIES["gev"].estimators)
_PERIODS = (2, 5, 10, 20, 50, 100, 200, 1000, 10_000)


def growth_factor(period: str) -> str:
    return call(
        "REGIONAL_GROWTH",
        "calc_network",
        period,
        distribution="in_distribution",
        leave_out="calc_unfit",
        shape="calc_shape",
    )


def unified_fit(**choices: str | float) -> F:
    """Return the call that fits a GEV to the unified record, with any `method` or `shape`."""
    return call("REGIONAL_FIT", "calc_network", scaling="in_scaling", leave_out="calc_unfit", **choices)


def peaks_fit(**choices: str) -> F:
    """Return the call that fits a Pareto to the unified peaks, with any `method`."""
    return call(
        "REGIONAL_PEAKS_FIT",
        "in_peaks",
        "calc_network",
        leave_out="calc_unfit",
        peak_columns="calc_peak_headings",
        **choices,
    )


def of_network(formula: str) -> F:
    """Return a formula that is empty while the Data sheet is, and "n/a" if its call refuses."""
    return when("calc_has_network", attempt(formula))


def _design_model(page: Page, workings: Page) -> None:
    page.section("The model of the design depths")
    by_growth = F('AND(calc_has_network,TRIM(in_depth_model)<>"own statistics")')
    workings.section("The model of the design depths")
    workings.field("By the growth curve", by_growth, name="calc_by_growth")
    model = either("calc_by_growth", "Mean x growth factor", "Mean + SD x frequency factor")
    page.field("Each station's depth", model, "wrap")
    inputs.shape_held(page)
    page.field(
        "Growth factor, design period",
        of_network(growth_factor("in_return_period")),
        "key factor",
        "out_growth_factor",
    )
    page.field("Growth factor, 50 years", of_network(growth_factor("50")), "factor", "calc_growth_50")
    page.field("Shape for own statistics", own_or("in_shape", str(USUAL_SHAPE)), name="calc_own_shape")
    design, fifty = (attempt(f"FREQUENCY_FACTOR({period},calc_own_shape)") for period in ("in_return_period", 50))
    page.field("Frequency factor, design period", design, "factor", "calc_design_factor")
    page.field("Frequency factor, 50 years", fifty, "factor", "calc_factor_50")


def _growth_factors(page: Page) -> None:
    page.section("Growth factors: multiply by a station's mean")
    headings = page.area(page.row, 2, 1, len(CANDIDATES)).cells
    growth = call("REGIONAL_GROWTH", "calc_network", "@@period", distribution=headings, leave_out="calc_unfit")
    factors = of_network(for_each("@@period", growth))
    columns = [
        Column("Return period (years)", _PERIODS, "input count left", "period", "in_return_periods", inputs.PERIODS),
        *(
            Column(FAMILIES[code].title, () if index else Array(factors, len(CANDIDATES)), "factor")
            for index, code in enumerate(CANDIDATES)
        ),
    ]
    page.table(columns, len(_PERIODS), name="table_growth")


def _heterogeneity(page: Page) -> None:
    page.section("Heterogeneity and fit (Hosking and Wallis)")
    measures = Array(of_network("REGIONAL_HETEROGENEITY(calc_network,calc_unfit)"), width=2)
    columns = [Column("Measure", measures, "left"), Column("Value", style="factor", name="out_heterogeneity")]
    page.table(columns, 13, name="table_heterogeneity")
    page.text(
        "H1 below 1 is acceptably homogeneous, and 2 or more is heterogeneous. A distribution fits if Z is within "
        "1.64 of 0."
    )


def _unified(page: Page) -> None:
    page.section("The unified record (Koutsoyiannis 2004)")
    note = "mean: by the corrected mean. mean_sd: by mean and SD."
    page.input("Rescaling", "in_scaling", "mean", note=note, rule=one_of(("mean", "mean_sd")))
    maxima = of_network(unified_fit(method="@@method"))
    peaks = when("calc_has_peaks", attempt(peaks_fit(method="@@method")))
    columns = [
        Column("Fitted by", [inputs.METHOD_NAMES[method] for method in _METHODS], "left", key="method"),
        Column("Code", _METHODS),
        Column("GEV location", Array(maxima, width=3), "factor", key="location"),
        Column("GEV scale", style="factor"),
        Column("GEV shape", style="key factor", name="out_unified_shapes"),
        Column("Pareto threshold", Array(peaks, width=3), "factor"),
        Column("Pareto scale", style="factor"),
        Column("Pareto shape", style="factor", name="out_peak_shapes"),
    ]
    location = page.table(columns, len(_METHODS), name="table_unified")["location"]
    page.book.define("out_unified_fits", location._replace(right=location.left + 2))
    page.text("The Pareto columns need the Peaks sheet. At one event a year they should match the GEV's.")
    test = Array(of_network("REGIONAL_SHAPE_TEST(calc_network,calc_unfit)"), width=2)
    columns = [
        Column("Do the shapes differ by more than chance?", test, "left"),
        Column("Value", style="factor", name="out_shape_test"),
    ]
    page.table(columns, 5, name="table_shape_test")


def _ratios(book: StudyBook, count: int) -> None:
    page = book.page("Ratios", [28] + [11] * 8)
    subtitle = "A discordant station's data deserve a second look. It is not left out for you."
    page.title("L-moment ratios and discordancy", subtitle)
    ratios = of_network(f"REGIONAL_STATISTICS(calc_network,calc_leave_out,{page.area(page.row, 3, 1, 4).cells})")
    discordancy = of_network(f"REGIONAL_DISCORDANCY(calc_network,calc_unfit,{page.area(page.row, 7, 1, 2).cells})")
    unfit = either("AND(@[calc_counts]>0,NOT(ISNUMBER(@t3)))", "yes", "{@[calc_leave_out]}")
    columns = [
        Column("Station", F("@[out_stations]"), "left"),
        Column("Years", when("ISNUMBER(@t3)", "@[calc_counts]"), "count", name="calc_fit_years"),
        Column("L-CV", Array(ratios, width=4), "factor", name="out_l_cvs"),
        Column("L-skewness", style="factor", key="t3", name="out_l_skewness"),
        Column("L-kurtosis", style="factor", name="out_l_kurtosis"),
        Column("GEV shape", style="factor"),
        Column("D", Array(discordancy, width=2), "ratio", name="out_discordancy"),
        Column("Verdict", style="warning indent", name="out_discordant"),
        Column("Not pooled", unfit, name="calc_unfit", aside=True),
    ]
    page.keep_headings()
    page.table(columns, count, name="table_ratios", open_ended=True)
    book.print_rows(page, F('IF(calc_has_network,"all",0)'))


def write(book: StudyBook, count: int) -> None:
    page = book.page("Growth", [35] + [10] * 7)
    subtitle = "A growth curve needs annual maxima on the Data sheet. A positive shape is a heavy upper tail."
    page.title("The region's distribution", subtitle)
    _design_model(page, book.workings)
    book.print_rows(page, F(f'IF(calc_has_network,"all",{page.row - 1})'))
    _growth_factors(page)
    _heterogeneity(page)
    _unified(page)
    page.section("The unified record and its fits", new_page=True)
    book.chart(page, FIGURES["figure_unified"], 22)
    page.section("L-moment ratio diagram")
    book.chart(page, FIGURES["figure_ratios"], 24)
    page.section("The unified peaks, with the parameters of the annual maxima (figure 10)", new_page=True)
    book.chart(page, FIGURES["figure_pareto"], 22)
    page.section("The same on logarithmic axes (figure 11). A power law would be straight")
    book.chart(page, FIGURES["figure_pareto_log"], 22)
    _ratios(book, count)
