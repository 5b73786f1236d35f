"""The IDF study's Summary sheet: one A4 page."""

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.idf import curves
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, attempt, either, given, sentence, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F, between
from pmpxl.studies.kit.study import StudyBook


def _choices(page: Page) -> None:
    page.section("Choices")
    inputs.return_period(page)
    page.input("Duration", "in_duration_h", 24, unit="hours", rule=between(0.01, 720))
    page.input("Distribution", "in_distribution", "GEV", rule=inputs.distributions(("gev", "gumbel")))
    inputs.shape(page)
    note = "For the design storm. Empty for a point."
    page.input("Catchment area", "in_area_km2", unit="km2", note=note, rule=between(0, 1e6))


def _design_values(page: Page) -> None:
    page.section("Design values")
    is_assumed = "ABS(MAX(in_duration_h)-calc_nearest_h)>0.001"
    note = with_data(
        either(is_assumed, "An assumption: that duration is not recorded.", "At the gauge, before any factor.")
    )
    page.field("Design depth", attempt(curves.DESIGN_DEPTH), "key depth", "out_design_depth", unit=UNIT, note=note)
    intensity = given("out_design_depth", then="out_design_depth/in_duration_h")
    page.field("Its intensity", intensity, "depth", "out_design_intensity", unit=sentence("{calc_unit}/h"))
    page.field("Fixed-interval factor", with_data(curves.interval("calc_nearest_h")), "factor", "out_interval_factor")
    page.field(
        "Design storm depth",
        F("out_storm_depth"),
        "depth",
        unit=UNIT,
        note="With the factors on the Design storm sheet.",
    )


def write(book: StudyBook, station: str) -> Page:
    page = book.summary(
        "IDF study",
        subtitle='From {out_years} years of maxima, for {calc_durations} duration{IF(calc_durations>1,"s","")}',
        to_begin="To begin, paste a column of annual maxima for each duration into the Data sheet.",
        place=("Station", station),
        widths=(32, 12, 7, 47),
    )
    _choices(page)
    _design_values(page)
    book.chart(page, FIGURES["figure_idf"], 19)
    return page
