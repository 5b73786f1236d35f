"""The catchment study's Summary sheet: one A4 page."""

from pmpxl.studies.catchment import compare
from pmpxl.studies.catchment.figures import CATCHMENT_SERIES, FIGURES
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.by_duration import duration_column, per_duration
from pmpxl.studies.kit.charts import BELOW_THE_CHART
from pmpxl.studies.kit.entries import rows_of
from pmpxl.studies.kit.formulas import either, numbers, sentence, with_data, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, one_of
from pmpxl.studies.kit.study import FIRST_ESTIMATE, StudyBook
from pmpxl.studies.kit.styles import AMBER


def _choices(page: Page) -> None:
    page.section("Choices")
    inputs.return_period(page)
    note = "From the PMP sheet. Empty: the highest statistical."
    page.input("Estimate adopted as the PMP", "in_adopted_estimate", note=note, rule=one_of(compare.CHOICES))
    page.input("Reason for adopting it", "in_adoption_reason", style="wrap top")
    page.make_room(page.row - 1, 3)


def _adopted(page: Page) -> None:
    status = with_data(either("calc_is_reviewed", "Adopted by the engineer", compare.NOT_REVIEWED))
    page.book.define("out_review_status", page.area(page.row + 1, 2))
    page.section("Adopted values, over the catchment")
    page.highlight(page.field("Status", status, "wrap key"), "NOT(calc_is_reviewed)", font_color=AMBER)
    columns = [
        duration_column(),
        Column(with_unit("PMP"), per_duration("@[out_pmps_adopted]"), "key depth"),
        Column(sentence("{in_return_period} years ({calc_unit})"), per_duration("@[out_design_depths]"), "depth"),
        Column(with_unit("Largest storm"), per_duration("@[out_largest_storms]"), "depth"),
        Column("Areal factor of the PMP", per_duration("@[out_pmp_areal_factors]"), "factor"),
        Column("Basis of the PMP", per_duration("@[out_adopted_bases]"), "indent"),
    ]
    page.table(columns, rows_of(page, "out_durations_h"), name="table_adopted", open_ended=True)
    page.text(f"All include their interval factors. {FIRST_ESTIMATE}", name="doc_pmp_caution")
    storm = "The design storm is the {calc_storm_basis}: {out_storm_depth:depth} in {calc_storm_h} h."
    page.text(either(numbers("out_storm_depth"), storm))


def _points(page: Page) -> None:
    """Write the chart's points. A duration with no value repeats the point before it, or else the least."""
    page.section("Depth against duration")
    page.field("Legend", with_unit("Adopted PMP"), name="plot_adopted_pmp")
    page.field("Legend", sentence("{in_return_period} years"), name="plot_catchment_design")
    columns, count = [], rows_of(page, "out_durations_h")
    for key, name in CATCHMENT_SERIES.items():
        least = f"IF(COUNT({name})=0,0,MATCH(MIN({name}),{name},0))"
        first = F(f"IF(ISNUMBER(@[{name}]),1,{least})")
        later = F(f"IF(ISNUMBER(@[{name}]),@#,@^{key})")
        columns += [
            Column("Row", [first, *[later] * (count - 1)], key=key),
            Column("x", F(f"IF(@{key}=0,0,INDEX(out_durations_h,@{key}))"), name=f"plot_by_hours_{key}_x"),
            Column("y", F(f"IF(@{key}=0,{10 * BELOW_THE_CHART},INDEX({name},@{key}))"), name=f"plot_by_hours_{key}_y"),
        ]
    page.table(columns, count)


def write(book: StudyBook, name: str) -> Page:
    area, plural = either(numbers("out_area_km2"), "{out_area_km2:0} km2", "No area"), 'IF(out_gauge_count=1,"","s")'
    page = book.summary(
        "Catchment PMP study",
        subtitle=f"{{{area}}}, from {{out_gauge_count}} gauge{{{plural}}}",
        to_begin="To begin, list the gauges on the Catchment sheet, and paste their annual maxima into the Data sheet.",
        place=("Catchment", name),
        widths=(26, 17, 12, 12, 12, 22),
    )
    _adopted(page)
    _choices(page)
    book.chart(page, FIGURES["figure_comparison"], 19)
    _points(book.workings)
    return page
