"""The Fits sheet: the record's statistics, the adopted fit, and others beside it."""

from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.station.plots import probability_plot
from pmpxl.studies.station.workings import ADOPTED

_MODELS = [("gev", "lmom", 0.15), ("gev", "lmom", None), ("gev", "mom", None), ("gumbel", "lmom", None)]


def write(book: Book) -> Page:
    page = book.page("Fits", [30] + [11] * 7)
    page.title("Frequency analysis", "A positive shape is a heavy upper tail. No interval factor is applied here.")
    page.section("The record")
    page.field("Years used", F("COUNT(calc_depths)"), "count", "out_years")
    page.field("Mean", quiet("AVERAGE(calc_depths)"), "depth", "out_mean", UNIT)
    page.field("Standard deviation", quiet("_xlfn.STDEV.S(calc_depths)"), "depth", "out_sd", UNIT)
    page.field("Largest", F('IF(out_years>0,MAX(calc_depths),"")'), "depth", "out_largest", UNIT)
    page.section("The adopted fit")
    design = gated(f"DESIGN_RAINFALL(calc_record,in_return_period,{ADOPTED})")
    page.field("Design depth", design, "key depth", "out_design_depth", UNIT, "At the summary's return period.")
    page.section("Fits side by side")
    distributions, methods, shapes = zip(*_MODELS, strict=True)
    model = "@@distribution,@@method,@@shape"
    page.table(
        [
            Column("Distribution", distributions, "left", "distribution"),
            Column("Method", methods, "left", "method"),
            Column("Fixed shape", shapes, "factor", "shape"),
            Column("Location", Array(f'IFERROR(DISTRIBUTION_FIT(calc_record,{model}),"")', 3), "depth"),
            Column("Scale", (), "depth"),
            Column("Shape", (), "factor"),
            Column(
                frame.with_unit("Design depth"),
                Array(f'IFERROR(DESIGN_RAINFALL(calc_record,in_return_period,{model}),"")'),
                "depth",
            ),
        ],
        len(_MODELS),
    )
    return page


def draw(page: Page) -> None:
    plot, names = probability_plot(page.book), page.book.names
    plot.line("GEV, shape estimated", names["plot_free_x"], names["plot_free_y"], 1, dashed=True)
    plot.line("Gumbel", names["plot_gumbel_x"], names["plot_gumbel_y"], 2, dashed=True)
    page.section("Probability plot")
    page.place(plot.chart, 17, "Observed annual maxima and three fits against return period")
