"""The Fits sheet: the adopted fit, and every fit side by side with its quality."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.fitting.models import FAMILIES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import UNIT, attempt, for_each, with_data, with_unit
from pmpxl.studies.kit.inputs import METHOD_NAMES
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.station.figures import FIGURES

# The arguments that choose the adopted fit, and those that choose each of the fits side by side.
ADOPTED = {"distribution": "in_distribution", "method": "in_method", "shape": "calc_shape"}
EACH_MODEL = {"distribution": "in_fit_distributions", "method": "in_fit_methods", "shape": "in_fit_shapes"}
GUMBEL_METHODS = ("mom", "ml", "ls", "osa", "lmom")
MODELS: list[tuple[str, str, float | None]] = [
    ("gev", "lmom", USUAL_SHAPE),
    ("gev", "ml", USUAL_SHAPE),
    *(("gev", method, None) for method in ("lmom", "ml", "mom", "wls")),
    *(("gumbel", method, None) for method in GUMBEL_METHODS),
    *((distribution, "lmom", None) for distribution in ("frechet", "glo", "gno", "pe3", "lp3")),
]
_MEASURES = {"KS": "factor", "KS at 5%": "factor", "KS p": "factor", "AD": "ratio", "RMSE": "depth", "AIC": "tenths"}


def adopted_depth(period: str) -> str:
    """Return the formula for the adopted fit's depth at a return period. A GEV's is from its parameters' cells."""
    quantile = call("GEV_QUANTILE", period, location="out_location", scale="out_scale", shape="out_shape")
    by_another = call("DESIGN_RAINFALL", "calc_record", period, distribution="in_distribution", method="in_method")
    return f"IF(calc_is_gev,{quantile},{by_another})"


def _adopted(page: Page, workings: Page) -> None:
    page.section("The adopted fit")
    inputs.shape_held(page)
    is_gev = F('OR(in_distribution="",TRIM(in_distribution)="GEV",TRIM(in_distribution)="Gumbel")')
    workings.section("For the Fits sheet")
    workings.field("The adopted fit is a GEV", is_gev, name="calc_is_gev", note="Gumbel is the GEV of shape 0.")
    fit = call("DISTRIBUTION_FIT", "calc_record", **ADOPTED)
    for place, (label, style) in enumerate((("Location", "ratio"), ("Scale", "ratio"), ("Shape", "factor")), start=1):
        parameter = attempt(f"INDEX({fit},1,{place})")
        page.field(label, parameter, style, f"out_{label.lower()}")
    depth, note = with_data(adopted_depth("in_return_period")), "At the summary's return period."
    page.field("Design depth", depth, "key depth", "out_design_depth", unit=UNIT, note=note)
    p_value = attempt(call("FIT_QUALITY", "calc_record", **ADOPTED, measure=text("KS p")))
    page.field("Its KS p", p_value, "factor", "calc_adopted_p", note="Below 0.05 rejects it.")
    page.field("L-skewness", attempt("INDEX(LMOMENTS(calc_record),1,3)"), "factor", "out_l_skewness")


def _for_each_model(formula: str, width: int = 1) -> Array:
    return Array(attempt(for_each("in_fit_distributions", formula)), width)


def _side_by_side(page: Page) -> None:
    page.section("Fits side by side, at the summary's return period")
    distributions = [FAMILIES[distribution].title for distribution, _, _ in MODELS]
    methods, shapes = [METHOD_NAMES[method] for _, method, _ in MODELS], [shape for _, _, shape in MODELS]
    headings = page.area(page.row, 8, 1, len(_MEASURES)).cells
    quality = _for_each_model(call("FIT_QUALITY", "calc_record", **EACH_MODEL, measure=headings), len(_MEASURES))
    depths = _for_each_model(call("DESIGN_RAINFALL", "calc_record", "in_return_period", **EACH_MODEL))
    columns = [
        Column("Distribution", distributions, "input left", name="in_fit_distributions", rule=inputs.distributions()),
        Column("Method", methods, "input left", name="in_fit_methods", rule=inputs.METHODS),
        Column("Fixed shape", shapes, "input ratio", name="in_fit_shapes", rule=inputs.SHAPES),
        Column("Location", _for_each_model(call("DISTRIBUTION_FIT", "calc_record", **EACH_MODEL), 3), "ratio"),
        Column("Scale", style="ratio"),
        Column("Shape", style="factor"),
        Column(with_unit("Depth"), depths, "key depth", name="out_fit_depths"),
        *(Column(measure, quality if measure == "KS" else (), style) for measure, style in _MEASURES.items()),
    ]
    page.table(columns, len(MODELS), name="table_fits")
    page.text(
        "KS: Kolmogorov-Smirnov; its 5% value and p allow for the fitting, and p below 0.05 rejects the fit. AD: "
        "Anderson-Darling. Smaller is better for KS, AD, RMSE and AIC. n/a: the fit does not exist, or an "
        "observation lies outside its range. PE3 and LP3 show mean, SD and skewness (LP3: of log10)."
    )


def write(book: StudyBook) -> None:
    page = book.page("Fits", [15, 20] + [8] * 11)
    page.title("Frequency analysis", "A positive shape is a heavy upper tail. No interval factor is applied here.")
    _adopted(page, book.workings)
    _side_by_side(page)
    page.section("Probability plot")
    book.chart(page, FIGURES["figure_fits"], 24)
    page.sheet.fit_to_pages(1, 1)
