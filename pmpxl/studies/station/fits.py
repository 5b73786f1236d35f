"""The Fits sheet: the record's statistics, every fit side by side with its quality, and Gumbel's five methods."""

from pmpxl.core.fitting.models import METHOD_TITLES
from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.station import usage
from pmpxl.studies.station.workings import ADOPTED

_GUMBEL_METHODS = ("mom", "ml", "ls", "osa", "lmom")
MODELS: list[tuple[str, str, float | None]] = [
    ("gev", "lmom", 0.15),
    ("gev", "ml", 0.15),
    *(("gev", method, None) for method in ("lmom", "ml", "mom", "wls")),
    *(("gumbel", method, None) for method in _GUMBEL_METHODS),
    *((distribution, "lmom", None) for distribution in ("frechet", "glo", "gno", "pe3", "lp3")),
]
MODEL_COLUMNS = "in_fit_distributions,in_fit_methods,in_fit_shapes"
_QUALITY_ROWS = 9
# Heading, row of FIT_QUALITY, style.
_QUALITY = [("KS", 1, "factor"), ("KS at 5%", 2, "factor"), ("KS p", 3, "factor"), ("AD", 6, "ratio")]
_QUALITY += [("RMSE", 8, "depth"), ("AIC", 9, "tenths")]


def _statistics(page: Page) -> None:
    usage.statistics(page)
    page.field("L-skewness", quiet("INDEX(LMOMENTS(calc_record),1,3)"), "factor", "out_l_skewness")
    design = gated(f"DESIGN_RAINFALL(calc_record,in_return_period,{ADOPTED})")
    page.field("Design depth", design, "key depth", "out_design_depth", UNIT, "By the summary's fit and return period.")


def _side_by_side(page: Page) -> None:
    page.section("Fits side by side, at the summary's return period")
    distributions, methods, shapes = zip(*MODELS, strict=True)
    page.table(
        [
            Column("Distribution", distributions, "input left", name="in_fit_distributions", rule=frame.DISTRIBUTIONS),
            Column("Method", methods, "input left", name="in_fit_methods", rule=frame.METHODS),
            Column("Fixed shape", shapes, "input ratio", name="in_fit_shapes", rule=frame.SHAPES),
            Column("Location", Array(f'IFERROR(DISTRIBUTION_FIT(calc_record,{MODEL_COLUMNS}),"")', 3), "ratio"),
            Column("Scale", (), "ratio"),
            Column("Shape", (), "factor"),
            Column(
                frame.with_unit("Depth"),
                Array(f'IFERROR(DESIGN_RAINFALL(calc_record,in_return_period,{MODEL_COLUMNS}),"")'),
                "key depth",
                name="out_fit_depths",
            ),
            *(Column(heading, F(f"INDEX(calc_quality,{row},@#)"), style) for heading, row, style in _QUALITY),
        ],
        len(MODELS),
        name="table_fits",
    )
    page.text(
        "KS: Kolmogorov-Smirnov; its 5% value and p allow for the fitting, and p below 0.05 rejects the fit. AD: "
        "Anderson-Darling. Smaller is better for KS, AD, RMSE and AIC. An empty cell has no value: the fit does not "
        "exist, or an observation lies outside its range. PE3 and LP3 show mean, SD and skewness (LP3: of log10)."
    )


def write_workings(page: Page) -> None:
    page.section("The quality of each fit")
    columns = []
    for number in range(1, len(MODELS) + 1):
        model = ",".join(f"INDEX({name},{number})" for name in MODEL_COLUMNS.split(","))
        columns.append(Column(f"Fit {number}", Array(f'IFERROR(FIT_QUALITY(calc_record,{model}),"")', skip=1)))
    page.table(columns, _QUALITY_ROWS, name="calc_quality")


def _gumbel(page: Page) -> None:
    page.section("Gumbel by five methods, with standard errors (Vivekanandan and Roy)")
    page.table(
        [
            Column("Method", [METHOD_TITLES[method] for method in _GUMBEL_METHODS], "left", span=2),
            Column("Code", _GUMBEL_METHODS, "right", "method"),
            Column("Location", Array('IFERROR(GUMBEL_FIT(calc_record,@@method),"")', 2), "ratio", "location"),
            Column("Scale", (), "ratio", "scale"),
            Column(
                frame.with_unit("Depth"),
                Array('IFERROR(GUMBEL_QUANTILE(in_return_period,@@location,@@scale),"")'),
                "depth",
                "depth",
            ),
            Column(
                "Standard error (SE)",
                Array('IFERROR(GUMBEL_SE(in_return_period,@@scale,out_years,@@method),"")'),
                "depth",
                "error",
            ),
            Column(frame.with_unit("Depth + SE"), quiet("@depth+@error"), "key depth", "", "out_gumbel_plus_se"),
        ],
        len(_GUMBEL_METHODS),
        name="table_gumbel",
    )


def write(book: Book) -> None:
    page = book.page("Fits", [18] + [8.5] * 12)
    page.title("Frequency analysis", "A positive shape is a heavy upper tail. No interval factor is applied here.")
    _statistics(page)
    _side_by_side(page)
    _gumbel(page)
    page.section("The record in time", new_page=True)
    page.place(FIGURES["figure_record"], 24)
    page.section("Probability plot")
    page.place(FIGURES["figure_fits"], 32)
