"""The Data sheet: a column of annual maxima for each gauge and duration."""

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.entries import heading_inputs, room
from pmpxl.studies.kit.parts import Content
from pmpxl.studies.kit.study import StudyBook


def write(book: StudyBook, basin: Basin) -> None:
    records = [(gauge.name, hours, maxima) for gauge in basin.gauges for hours, maxima in gauge.maxima.items()]
    years = sorted({year for *_, maxima in records for year in maxima})
    count = room(max(len(records), book.entered.columns("in_gauge_maxima", "in_maxima_")), 6, 36)
    rows = room(max(len(years), book.entered.rows("in_gauge_maxima")), 15, 100)
    page = book.page("Data", [14] + [12.5] * count, landscape=True)
    page.title(
        "Annual maxima", "Paste values: a column for each gauge and duration, as read, before any factor.", left=2
    )
    page.sheet.set_print_scale(55)
    columns = page.area(1, 2, 1, count)
    page.sheet.repeat_columns(0)
    heading_inputs(page, "Gauge", "in_maxima_gauges", [name for name, *_ in records], columns, "text hours")
    heading_inputs(page, "Duration (h)", "in_maxima_hours", [hours for _, hours, _ in records], columns, "hours")
    depths: list[list[Content]] = [[maxima.get(year) for year in years] for *_, maxima in records]
    page.entries(["Year"], [years], rows)
    block = page.entries([None] * count, depths, rows, left=2)
    page.sheet.freeze_panes(page.row, 1)
    book.define("in_gauge_maxima", block)
    page.holds_depths(block)
    page.shade_entries(block, f"COUNT($A${block.top}:$A${block.bottom})")
    book.checks.append(stray_entries(page, "in_gauge_maxima", below=3, sideways=True))
