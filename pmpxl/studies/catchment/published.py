"""The Published sheet: others' estimates, brought to the study's basis."""

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.durations import areal_factor, own_factor_columns
from pmpxl.studies.catchment.pasting import TO_THE_END, watch
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import Check
from pmpxl.studies.kit.entries import all_used, entry_table
from pmpxl.studies.kit.formulas import for_each, given, provided, when, with_unit
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, between
from pmpxl.studies.kit.study import StudyBook

_SAME_AREA = 0.05


def _workings(page: Page, count: int) -> None:
    """Find each value's areal method: that of the study's same duration, or else the one that is chosen."""
    page.section("Steps of the Published sheet")
    hours = "@[out_published_hours]"
    pmp, design = (f'IF(@row="",calc_{key}_choice,INDEX(out_{key}_methods,@row))' for key in ("pmp_areal", "areal"))
    method = for_each(hours, f'IF(@[out_published_periods]="PMP",{pmp},{design})')
    columns = [
        Column(
            "Its row among the durations",
            for_each(hours, f'IFERROR(MATCH({hours},out_durations_h,0),"")'),
            key="row",
        ),
        Column("Areal method for a point", method, "hours", name="calc_published_methods"),
        *own_factor_columns(hours, "calc_published_own_areals"),
    ]
    page.table(columns, count, open_ended=True)


def _on_our_basis(page: Page, count: int) -> None:
    page.section("The published values, over the catchment")
    depth, area = "INDEX(in_published_depths,@#)", "INDEX(in_published_areas,@#)"
    is_entered = f'IF(@#<=ROWS(in_published_depths),{depth}<>"",FALSE)'
    method = "@[calc_published_methods]"
    at_point = areal_factor("@hours", "@method", "@[calc_published_own_areals]", 'IF(@period="PMP","",@period)')
    over_area = provided(f"ABS(N({area})-N(out_area_km2))<={_SAME_AREA}*N(out_area_km2)", "1")
    period = "INDEX(in_published_periods,@#)"
    columns = [
        Column("Source", when(is_entered, 'INDEX(in_published_sources,@#)&""'), "left", name="out_published_sources"),
        Column("Duration (h)", when(is_entered, "N(@[calc_published_hours])"), "hours", "hours", "out_published_hours"),
        Column(
            "Return period",
            for_each("@hours", f'IF({period}="","PMP",{period})'),
            "count",
            "period",
            "out_published_periods",
        ),
        Column(
            "Areal factor by",
            for_each("@hours", f'IF(OR({area}="",{area}=0),{method},"Its own area")'),
            "hours",
            "method",
        ),
        Column(
            "Areal factor", for_each("@hours", f'IF(@method="Its own area",{over_area},@reduction)'), "factor", "factor"
        ),
        Column(
            with_unit("Depth"),
            given("@factor", then=provided(f"N({depth})>0", f"{depth}*@factor")),
            "key depth",
            name="out_published_depths",
        ),
        Column("For a point", for_each("@hours", at_point), "factor", "reduction", aside=True),
    ]
    page.table(columns, count, name="table_published", open_ended=True)


def write(book: StudyBook, basin: Basin, results: Page) -> None:
    """Write the Published sheet, and on `results` its values over the catchment."""
    count = max(len(basin.published), book.entered.rows("in_published_")) + 8
    page = book.page("Published", [30] + [12] * 6)
    page.title("Published values", "Optional. Such as a national PMP, or NOAA Atlas 14. They are for true durations.")
    book.optional(page, "COUNTA(in_published_depths)>0")
    page.keep_headings(frozen=True)
    columns = [
        Column("Source", style="input text", name="in_published_sources"),
        Column("Duration (h)", style="input hours", name="in_published_hours"),
        Column("Return period; empty for a PMP", style="input count", name="in_published_periods", rule=inputs.PERIODS),
        Column("Area (km2); empty for a point", style="input count", name="in_published_areas", rule=between(0, 1e7)),
        Column(with_unit("Depth"), style="input depth", name="in_published_depths", rule=between(0, 30_000)),
    ]
    entry_table(book, page, columns, basin.published, count, "table_published_entries")
    watch(book, "published values", book.names["table_published_entries"], below=TO_THE_END)
    read_durations(book, "in_published_hours", "calc_published_hours", "Durations on the Published sheet")
    _on_our_basis(results, count)
    _workings(book.workings, count)


_LACKING = 'MATCH("n/a",out_published_depths,0)'
CHECKS = [
    all_used(
        "Published values",
        "COUNTA(in_published_depths)",
        "COUNT(out_published_hours)",
        "Run pmpxl upgrade, which makes room.",
    ),
    Check(
        "Basis of the published values",
        'COUNTIF(out_published_depths,"n/a")>0',
        f'Published values that are not used: {{COUNTIF(out_published_depths,"n/a")}}, first in row {{{_LACKING}}} '
        "of their table. Each must be a number, for a point that has an areal factor, or within 5% of the area.",
    ),
]
