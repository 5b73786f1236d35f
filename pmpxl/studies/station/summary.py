"""The Summary sheet: one A4 page."""

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, either, given, numbers, own_or, provided, sentence, when, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F
from pmpxl.studies.kit.study import FIRST_ESTIMATE, StudyBook
from pmpxl.studies.station.pmp import ESTIMATES


def _adopted_fit(page: Page) -> None:
    page.section("Adopted fit")
    inputs.return_period(page)
    page.input("Distribution", "in_distribution", "GEV", rule=inputs.distributions())
    page.input("Method", "in_method", "L-moments", note="The Methods sheet has the others.", rule=inputs.METHODS)
    inputs.shape(page)


def _design_depth(page: Page) -> None:
    period = "FIXED(in_return_period,IF(in_return_period=INT(in_return_period),0,2))"
    label = either(numbers("in_return_period"), f"{{{period}}}-year design depth", "Design depth")
    depth = provided(numbers("out_design_depth"), "out_design_depth")
    page.field(label, depth, "key depth", unit=UNIT, note="At the gauge, before any factor.")
    limits = f"{{100*{own_or('in_confidence', '0.95')}:1}}%: {{out_design_lower:depth}} to {{out_design_upper:depth}}"
    note = when(
        numbers("out_design_lower", "out_design_upper"),
        sentence(limits + '{IF(calc_shape="",".",", if the shape is known.")}'),
    )
    page.field("Upper confidence limit", F("out_design_upper"), "depth", unit=UNIT, note=note)
    factored = given("out_design_depth", "out_interval_factor", then="out_design_depth*out_interval_factor")
    note = either(numbers("out_design_depth_factored"), "Fixed-interval factor {out_interval_factor:3}.")
    page.field("With the interval factor", factored, "depth", "out_design_depth_factored", unit=UNIT, note=note)
    page.field("Largest observation", F("out_largest"), "depth", unit=UNIT)


def _pmps(page: Page) -> None:
    area = either("out_area_factor=1", ", at a point.", " and areal factor {out_area_factor:3}.")
    basis = f"All three with interval factor {{out_interval_factor:3}}{{{area}}}"
    notes = {
        "wmo": with_data(either(numbers("out_interval_factor", "out_area_factor"), basis)),
        "hershfield": with_data(sentence(f"Km = {{{own_or('in_km', '15')}}}.")),
        "gev": either(numbers("out_pmp_gev"), f"The {{{own_or('in_pmp_return_period', '60000')}:0}}-year depth."),
    }
    for key, title in ESTIMATES.items():
        style = "key depth" if key == "wmo" else "depth"
        page.field(f"PMP: {title}", F(f"out_pmp_{key}_factored"), style, unit=UNIT, note=notes[key])
    page.text(FIRST_ESTIMATE, name="doc_pmp_caution")


def write(book: StudyBook, station: str) -> Page:
    page = book.summary(
        "Design rainfall study",
        subtitle="{ROUND(in_duration_h,3)}-hour rainfall from {out_years} annual maxima",
        to_begin="To begin, paste annual maxima into the Data sheet, and set their unit and duration there.",
        place=("Station", station),
    )
    _adopted_fit(page)
    page.section("Design values")
    _design_depth(page)
    _pmps(page)
    book.chart(page, FIGURES["figure_probability"], 17)
    return page
