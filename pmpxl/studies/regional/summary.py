"""The regional study's Summary sheet: one A4 page."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, either, given, highest, numbers, own_or, sentence, when, with_data
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F, between, one_of
from pmpxl.studies.kit.study import FIRST_ESTIMATE, StudyBook
from pmpxl.studies.regional.figures import FIGURES


def _choices(page: Page) -> None:
    page.section("Choices")
    note = "Or a curve against the mean."
    page.input("Envelope of Km", "in_envelope", "constant", note=note, rule=one_of(("constant", "curve")))
    note = "In place of the envelope, as Dhar and Kamte adopt 12."
    page.input("Your own Km", "in_own_km", note=note, rule=between(1, 99))
    inputs.return_period(page)
    models, note = ("growth curve", "own statistics"), "One growth curve, or each station's mean and SD."
    page.input("Design depths from", "in_depth_model", models[0], note=note, rule=one_of(models))
    page.input("Growth curve", "in_distribution", "GEV", rule=inputs.distributions(FROM_LMOMENTS))
    note = f"Empty: the region's, or {USUAL_SHAPE} for own statistics."
    page.input("GEV shape (positive: heavy tail)", "in_shape", note=note, rule=between(-0.5, 0.49))


def _notes(page: Page, kind: str) -> None:
    """Write the parts of the note beside the highest PMP of one kind."""
    page.section(f"The highest {kind} PMP, for the summary")
    highest_pmp, pmps, row = f"out_pmp_{kind}_highest", f"out_pmps_{kind}", f"calc_{kind}_row"
    page.field("Its row of the PMP sheet", given(highest_pmp, then=f"MATCH({highest_pmp},{pmps},0)"), name=row)
    lower, upper = f"calc_{kind}_lower", f"calc_{kind}_upper"
    page.field("Its lower limit", given(row, then=f"INDEX(out_lowers_{kind},{row})"), "depth", lower)
    page.field("Its upper limit", given(row, then=f"INDEX(out_uppers_{kind},{row})"), "depth", upper)
    limits = either(numbers(lower), f"Limits {{{lower}:depth}} to {{{upper}:depth}}. ")
    page.field("Its limits in words", limits, "wrap", f"calc_{kind}_limits")
    spread = (
        f"the lowest is {{MIN({pmps}):depth}}. On average {{AVERAGE(out_ratios_{kind}):1}} x the largest observation"
    )
    page.field("The other stations in words", either(numbers(highest_pmp), spread), "wrap", f"calc_{kind}_spread")


def _results(page: Page) -> None:
    page.section("Results")
    note = with_data(sentence("{SUM(out_record_years):0} station-years."))
    page.field("Stations", with_data("COUNT(out_station_kms)"), "count", "out_station_count", note=note)
    control = either(
        'in_own_km=""',
        "Controlled by {out_controlling_station}.",
        "Set by the user. The stations give {out_envelope_km:2}.",
    )
    note = when(numbers("out_envelope_km"), control)
    cell = page.field("Envelope Km", own_or("in_own_km", "out_envelope_km"), "key ratio", "out_km_adopted", note=note)
    page.book.define("doc_envelope", page.area(cell.top, 4))
    source_of_km = either('in_own_km=""', "the envelope", "the Km set by the user")
    for kind, how in (("modified", f"{{{source_of_km}}}"), ("standard", "the WMO procedure")):
        name, pmps = f"out_pmp_{kind}_highest", f"out_pmps_{kind}"
        note = either(numbers(name), f"{{calc_{kind}_limits}}By {how}; {{calc_{kind}_spread}}.")
        page.field(f"Highest {kind} PMP", highest(pmps), "key depth", name, unit=UNIT, note=note, lines=2)
    note = either(numbers("out_pmp_modified_highest"), "Both at a point, with interval factor {out_interval_factor:3}.")
    page.field("Largest observation", highest("out_largests"), "depth", "out_largest_observed", unit=UNIT, note=note)
    page.field(
        "Growth factor", F("out_growth_factor"), "factor", note="Design depth / station mean, before any factor."
    )
    scale = "Below 1 is homogeneous; 2 or more is not."
    page.field("Heterogeneity H1", F("INDEX(out_heterogeneity,1)"), "ratio", "out_h1", note=scale)


def _model(page: Page) -> None:
    fixed = either('calc_shape=""', "", ", of shape {calc_shape}")
    model = either(
        "calc_by_growth",
        f"each station's mean times the {{in_distribution}} growth curve{{{fixed}}}",
        "those of a GEV of shape {calc_own_shape}, from each station's own mean and SD",
    )
    page.text(with_data(sentence(f"The 50-year and design depths are {{{model}}}.")), name="doc_depth_model")


def write(book: StudyBook) -> Page:
    page = book.summary(
        "Regional study",
        subtitle="{ROUND(in_duration_h,3)}-hour rainfall at {out_station_count} stations",
        to_begin="To begin, paste each station's maxima into a column of Data, or type statistics into Stations.",
        place=("Region", ""),
        widths=(32, 15, 7, 47),
    )
    _results(page)
    for kind in ("modified", "standard"):
        _notes(book.workings, kind)
    _model(page)
    page.text(F("doc_pmp_limits"))
    page.text(FIRST_ESTIMATE, name="doc_pmp_caution")
    _choices(page)
    book.chart(page, FIGURES["figure_envelope"], 14)
    return page
