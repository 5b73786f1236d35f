"""The Growth sheet, on the region's distribution, and the Ratios sheet, on each station's part in it."""

from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, one_of

GROWTH = "in_network,in_return_period,in_distribution,calc_unfit,calc_shape"
_METHODS = tuple(FAMILIES["gev"].estimators)
_PERIODS = (2, 5, 10, 20, 50, 100, 200, 1000, 10_000)


def _unified(page: Page) -> None:
    page.section("The unified record (Koutsoyiannis 2004)")
    note = "mean: by the corrected mean. mean_sd: by mean and SD."
    page.field("Rescaling", "mean", "input right", "in_scaling", note=note, rule=one_of(("mean", "mean_sd")))
    maxima = 'IFERROR(REGIONAL_FIT(in_network,@@method,"",in_scaling,calc_unfit),"")'
    peaks = 'IF(COUNTA(in_peaks)=0,"",IFERROR(REGIONAL_PEAKS_FIT(in_peaks,in_network,@@method,"",calc_unfit),""))'
    columns = page.table(
        [
            Column("Fitted by", [METHOD_TITLES[method] for method in _METHODS], "left"),
            Column("Code", _METHODS, "right", "method"),
            Column("GEV location", Array(maxima, 3), "factor", "location"),
            Column("GEV scale", (), "factor"),
            Column("GEV shape", (), "key factor", name="out_unified_shapes"),
            Column("Pareto threshold", Array(peaks, 3), "factor"),
            Column("Pareto scale", (), "factor"),
            Column("Pareto shape", (), "factor", name="out_peak_shapes"),
        ],
        len(_METHODS),
        name="table_unified",
    )
    page.book.define("out_unified_fits", columns["location"]._replace(right=columns["location"].left + 2))
    page.text("The Pareto columns need the Peaks sheet. At one event a year they should match the GEV's.")
    test = Array('IFERROR(REGIONAL_SHAPE_TEST(in_network,calc_unfit),"")', 2)
    page.table(
        [
            Column("Do the shapes differ by more than chance?", test, "left"),
            Column("Value", (), "factor", name="out_shape_test"),
        ],
        5,
        name="table_shape_test",
    )


def _index_flood(page: Page) -> None:
    page.section("Heterogeneity and fit (Hosking and Wallis)")
    measures = Array('IFERROR(REGIONAL_HETEROGENEITY(in_network,calc_unfit),"")', 2)
    page.table(
        [Column("Measure", measures, "left"), Column("Value", (), "factor", name="out_heterogeneity")],
        13,
        name="table_heterogeneity",
    )
    page.text(
        "H1 below 1 is acceptably homogeneous, and 2 or more is heterogeneous. A distribution fits if Z is within "
        "1.64 of 0."
    )
    page.section("Growth factors: multiply by a station's mean")
    page.field("At the summary's return period", quiet(f"REGIONAL_GROWTH({GROWTH})"), "key factor", "out_growth_factor")
    page.field(
        "At 50 years", quiet(f"REGIONAL_GROWTH({GROWTH.replace('in_return_period', '50')})"), "factor", "calc_growth_50"
    )
    factors = Array(
        'IFERROR(REGIONAL_GROWTH(in_network,@@period,{"' + '","'.join(CANDIDATES) + '"},calc_unfit),"")',
        len(CANDIDATES),
    )
    page.table(
        [
            Column("Return period (years)", _PERIODS, "input count left", "period", "in_return_periods", frame.PERIODS),
            *(Column(name.upper(), () if index else factors, "factor") for index, name in enumerate(CANDIDATES)),
        ],
        len(_PERIODS),
        name="table_growth",
    )


def write(book: Book, count: int) -> None:
    page = book.page("Growth", [35] + [10] * 7)
    page.title(
        "The region's distribution", "It needs annual maxima on the Data sheet. A positive shape is a heavy upper tail."
    )
    _unified(page)
    _index_flood(page)
    page.section("The unified record and its fits", new_page=True)
    page.place(FIGURES["figure_unified"], 22)
    page.section("L-moment ratio diagram")
    page.place(FIGURES["figure_ratios"], 24)

    ratios = book.page("Ratios", [28] + [12] * 7)
    ratios.title(
        "L-moment ratios and discordancy",
        "A discordant station's data deserve a second look. It is not left out for you.",
    )
    statistics = Array('IFERROR(REGIONAL_STATISTICS(in_network,calc_leave_out),"")', 4, headed=True, skip=5)
    ratios.keep_headings(ratios.row)
    ratios.table(
        [
            Column("Station", F("@[out_stations]"), "left"),
            Column("Years", F('IF(ISNUMBER(@t3),@[calc_years],"")'), "count", name="calc_fit_years"),
            Column("L-CV", statistics, "factor"),
            Column("L-skewness", (), "factor", "t3", "out_l_skewness"),
            Column("L-kurtosis", (), "factor", name="out_l_kurtosis"),
            Column("GEV shape", (), "factor"),
            Column(
                "D",
                Array('IFERROR(REGIONAL_DISCORDANCY(in_network,calc_unfit),"")', 2, headed=True, skip=1),
                "ratio",
                name="out_discordancy",
            ),
            Column("Verdict", (), "warning indent", name="out_discordant"),
        ],
        count,
        name="table_ratios",
        open_ended=True,
    )
