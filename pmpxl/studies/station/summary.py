"""The Summary sheet: one A4 page."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, either, given, numbers, own_or, provided, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F
from pmpxl.studies.kit.study import FIRST_ESTIMATE, StudyBook
from pmpxl.studies.sheets.gauge.pmp import ESTIMATES, GEV_PERIOD, PLAIN_KM, USUAL_CONFIDENCE, limits_in_words
from pmpxl.studies.station.figures import FIGURES
from pmpxl.studies.station.limits import PRIOR_MEAN, PRIOR_SD


def _adopted_fit(page: Page) -> None:
    page.section("Adopted fit")
    inputs.return_period(page)
    page.input("Distribution", "in_distribution", "GEV", rule=inputs.distributions())
    page.input("Method", "in_method", "L-moments", note="The Checks sheet describes the others.", rule=inputs.METHODS)
    inputs.shape(page)


def _design_depth(page: Page) -> None:
    period = "FIXED(in_return_period,IF(in_return_period=INT(in_return_period),0,2))"
    label = either(numbers("in_return_period"), f"{{{period}}}-year design depth", "Design depth")
    depth = provided(numbers("out_design_depth"), "out_design_depth")
    page.field(label, depth, "key depth", unit=UNIT, note="At the gauge, before any factor.")
    share = f"{{ROUND(100*{own_or('in_confidence', str(USUAL_CONFIDENCE))},1)}}%"
    found = numbers("out_bayes_lower")
    history = either("COUNT(in_history_lower,in_history_years)>0", " with historical storms")
    note = either(found, f"{share} limits by a Bayesian GEV{{{history}}}.")
    page.field("Lower limit, allowing for the shape", F("out_bayes_lower"), "depth", unit=UNIT, note=note)
    note = either(found, f"They assume a prior shape of {{{PRIOR_MEAN}}}, with an SD of {{{PRIOR_SD}}}.")
    page.field("Upper limit, allowing for the shape", F("out_bayes_upper"), "depth", unit=UNIT, note=note)
    label = either('calc_shape=""', "Upper limit, by the adopted fit alone", "Upper limit, if the shape is known")
    assumed = either('calc_shape=""', "it is the right distribution", "it is exactly {calc_shape}")
    note = either(numbers("out_design_lower"), f"From {{out_design_lower:depth}}. They assume {{{assumed}}}.")
    page.field(label, F("out_design_upper"), "depth", unit=UNIT, note=note)
    factored = given("out_design_depth", "out_interval_factor", then="out_design_depth*out_interval_factor")
    note = either(numbers("out_design_depth_factored"), "Fixed-interval factor {out_interval_factor:3}.")
    page.field("With the interval factor", factored, "depth", "out_design_depth_factored", unit=UNIT, note=note)
    page.field("Largest observation", F("out_largest"), "depth", unit=UNIT)


def _pmps(page: Page, workings: Page) -> None:
    details = {"wmo": "", "hershfield": f"Km = {{{PLAIN_KM}}}.", "gev": f"At {{{GEV_PERIOD}:0}} years."}
    workings.section("The limits of each PMP, in the summary's words")
    for key, title in ESTIMATES.items():
        limits = f"calc_{key}_in_words"
        workings.field(title, limits_in_words(key, "Limits", "No limits: see the PMP sheet. "), "wrap", limits)
        note = with_data(
            either(numbers(f"out_pmp_{key}_factored"), f"{{{limits}}}{details[key]}", "A warning says why.")
        )
        style = "key depth" if key == "wmo" else "depth"
        page.field(f"PMP: {title}", F(f"out_pmp_{key}_factored"), style, unit=UNIT, note=note)
    area = either("out_area_factor=1", ", at a point.", " and areal factor {out_area_factor:3}.")
    basis = f"All three PMPs are with interval factor {{out_interval_factor:3}}{{{area}}} {{doc_pmp_limits}}"
    page.text(with_data(either(numbers("out_interval_factor", "out_area_factor"), basis)), lines=2)
    page.text(FIRST_ESTIMATE, name="doc_pmp_caution")


def write(book: StudyBook, station: str) -> Page:
    page = book.summary(
        "Design rainfall study",
        subtitle="{ROUND(in_duration_h,3)}-hour rainfall from {out_years} annual maxima",
        to_begin="To begin, paste annual maxima into the Data sheet, and set their unit and duration there.",
        place=("Station", station),
        widths=(32, 18, 7, 46),
    )
    page.section("Design values")
    _design_depth(page)
    _pmps(page, book.workings)
    _adopted_fit(page)
    book.chart(page, FIGURES["figure_probability"], 17)
    return page
