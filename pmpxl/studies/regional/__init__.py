"""The regional study: the envelope of Km, PMP at every station, and the region's distribution."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.records.options import Options
from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F, between, one_of
from pmpxl.studies.regional import data, growth, inputs, pmp, texts, workings

_SUBTITLE = (
    'IF(calc_has_data,ROUND(in_duration_h,3)&"-hour rainfall at "&out_station_count&" stations",'
    '"To begin, paste a column of annual maxima for each station into Data, or type their statistics into Stations.")'
)


def _summary(page: Page) -> None:
    page.title("Regional study", F(_SUBTITLE))
    frame.project_block(page, "Region", "in_region", "")
    page.section("Choices")
    page.field(
        "Envelope of Km",
        "constant",
        "input right",
        "in_envelope",
        note="Or a curve against the mean.",
        rule=one_of(("constant", "curve")),
    )
    page.field("Return period", 100, "input number", "in_return_period", "years", rule=frame.PERIODS)
    models = ("growth curve", "own statistics")
    note = "One growth curve, or each station's mean and SD."
    page.field("Design depths from", models[0], "input right", "in_depth_model", note=note, rule=one_of(models))
    page.field("Growth curve", "gev", "input right", "in_distribution", rule=one_of(FROM_LMOMENTS))
    note = "Empty: the region's, or 0.15 for own statistics."
    page.field(
        "GEV shape (positive: heavy tail)", None, "input number", "in_shape", note=note, rule=between(-0.5, 0.49)
    )
    page.section("Results")
    page.field(
        "Stations",
        gated("COUNT(out_station_kms)"),
        "count",
        "out_station_count",
        note=gated('FIXED(SUM(out_record_years),0)&" station-years."'),
    )
    page.field(
        "Envelope Km", F("out_envelope_km"), "key ratio", note=gated('"Controlled by "&out_controlling_station&"."')
    )
    for kind, how in (("modified", "the envelope"), ("standard", "the WMO procedure")):
        pmps = f"out_pmps_{kind}"
        note_text = (
            f'"By {how}; the lowest is "&{frame.in_words(f"MIN({pmps})")}&". On average '
            f'"&FIXED(AVERAGE(out_ratios_{kind}),1)&" x the largest observation."'
        )
        highest = F(f'IF(COUNT({pmps})=0,"",MAX({pmps}))')
        page.field(
            f"Highest {kind} PMP", highest, "key depth", f"out_pmp_{kind}_highest", UNIT, quiet(note_text), lines=2
        )
    basis = quiet('"Both at a point, with interval factor "&FIXED(out_interval_factor,3)&"."')
    page.field(
        "Largest observation", gated("MAX(out_largests)"), "depth", "out_largest_observed", UNIT, gated(basis.text)
    )
    page.field(
        "Growth factor", F("out_growth_factor"), "factor", note="Design depth / station mean, before any factor."
    )
    page.field(
        "Heterogeneity H1",
        F("INDEX(out_heterogeneity,1)"),
        "ratio",
        "out_h1",
        note="Below 1 is homogeneous; 2 or more is not.",
    )
    fixed = 'IF(calc_shape="","",", of shape "&calc_shape)'
    growth = f'"each station\'s mean times the "&UPPER(in_distribution)&" growth curve"&{fixed}'
    own = '"a GEV of shape "&calc_own_shape&", from each station\'s own mean and SD"'
    model = f'"The 50-year and design depths are "&IF(calc_by_growth,{growth},"those of "&{own})&"."'
    page.text(gated(model), name="doc_depth_model")
    page.text(frame.FIRST_ESTIMATE, name="doc_pmp_caution")
    page.place(FIGURES["figure_envelope"], 14)
    frame.summary_footer(page)


def build(region: inputs.Region | None = None) -> bytes:
    """The workbook, or the blank template. Its values are not yet computed."""
    region = region or inputs.Region()
    book, count = Book("Regional rainfall study"), data.room(region)
    summary_page = book.page("Summary", [32, 12, 7, 47])
    data.write(book, region)
    pmp.write_stations(book, count)
    pmp.write_km(book)
    growth.write(book, count)
    checks_page = frame.checks_sheet(book)
    frame.methods_page(book, texts.METHODS, texts.REFERENCES)
    workings_page = workings.write(book, count)
    frame.checks_page(checks_page, workings_page, texts.CHECKS, region.notes)
    _summary(summary_page)
    return book.to_bytes()


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(inputs.read(paths, options))


HEADLINES = (
    ("Stations", "{out_station_count}, for {in_duration_h} h; the largest observation is {out_largest_observed:depth}"),
    ("Envelope Km", "{out_envelope_km}, at {out_controlling_station}"),
    ("Highest PMP", "{out_pmp_modified_highest:depth} modified; {out_pmp_standard_highest:depth} standard"),
    ("Growth factor", "{out_growth_factor} at {in_return_period} years; heterogeneity H1 {out_h1}"),
)
