"""The IDF study's Summary sheet: one A4 page."""

from pmpxl.studies.idf import curves
from pmpxl.studies.idf.figures import FIGURES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, either, given, sentence, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F, between, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.storm.basis import ASSUMED, at_duration


def _choices(page: Page) -> None:
    page.section("Choices")
    page.input("Return period", "in_return_period", 100, unit="years", rule=curves.YEARS)
    note = "A recurrence interval may be 1 year (Langbein)."
    kinds = inputs.PERIOD_KINDS
    page.input("All years are a", "in_period_kind", kinds[0], style="hours", note=note, rule=one_of(kinds))
    page.input("Duration", "in_duration_h", 24, unit="hours", rule=between(0.01, 720))
    page.input("Distribution", "in_distribution", "GEV", rule=inputs.distributions(("gev", "gumbel")))
    inputs.shape(page)
    note = "For the tables and the storm. Empty for a point."
    page.input("Catchment area", "in_area_km2", unit="km2", note=note, rule=between(0, 1e6))


def _design_values(page: Page) -> None:
    page.section("Design values")
    source = at_duration("calc_grid_sources", "calc_design_minutes")
    page.field("Source of this duration", with_data(source), "wrap", "out_design_source")
    factored = with_data(at_duration("calc_grid_targets", "calc_design_minutes"))
    note = "Interval, areal and climate factors."
    page.field(
        "Design depth, with every factor", factored, "key depth", "out_design_depth_factored", unit=UNIT, note=note
    )
    per_hour = sentence("{calc_unit}/h")
    intensity = given("out_design_depth_factored", then="out_design_depth_factored/in_duration_h")
    page.field("Its intensity", intensity, "depth", "out_design_intensity_factored", unit=per_hour)
    note = either(f'out_design_source="{ASSUMED}"', "An assumption: that duration is not recorded.")
    as_read = curves.before_any_factor("calc_design_minutes")
    page.field("At the gauge, before any factor", as_read, "depth", "out_design_depth", unit=UNIT, note=note)
    intensity = given("out_design_depth", then="out_design_depth/in_duration_h")
    page.field("Its intensity", intensity, "depth", "out_design_intensity", unit=per_hour)
    interval = with_data(at_duration("calc_grid_intervals", "calc_design_minutes"))
    page.field("Fixed-interval factor", interval, "factor", "out_interval_factor")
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
        widths=(30, 17, 7, 46),
    )
    _design_values(page)
    _choices(page)
    book.chart(page, FIGURES["figure_idf"], 17)
    return page
