"""The tables behind the storms: their totals at the gauges, depth-area tables, and monthly dew points."""

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.pasting import TO_THE_END, names_as_headings, watch
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.entries import entry_table, heading_inputs, room
from pmpxl.studies.kit.formulas import sentence
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets import weather

_FEWEST_AREAS = 14


def room_for_areas(book: StudyBook) -> int:
    """Return the number of areas that the depth-area-duration tables have room for."""
    return max(_FEWEST_AREAS, book.entered.columns("in_table_areas", "in_table_depths"))


def _totals(book: StudyBook, basin: Basin) -> None:
    totals, names = basin.totals, [gauge.name for gauge in basin.gauges]
    entered = book.entered.columns("in_storm_totals", "in_total_storms", "in_total_hours")
    count, rows = room(max(len(totals), entered), 6, 12), book.names["in_gauges"].shape[0]
    page = book.page("Storm totals", [18] + [11] * count, landscape=True)
    how = 'Paste at "Gauge", with the storms\' names in that row: a column for each storm and duration.'
    page.title("Storm totals", f"{how} Empty: it did not report.", left=2)
    book.optional(page, "COUNTA(in_storm_totals)>0")
    page.sheet.set_print_scale(55)
    columns = page.area(1, 2, 1, count)
    heading_inputs(page, "Duration (h)", "in_total_hours", [each.hours for each in totals], columns, "hours")
    heading_inputs(page, "Read every (h)", "in_total_steps", [each.step_h for each in totals], columns, "hours")
    heading_inputs(page, "Last reading", "in_total_ends", [each.ends for each in totals], columns, "text hours")
    depths: list[list[Content]] = [[each.depths.get(name) for name in names] for each in totals]
    page.keep_headings(first_column=True, frozen=True)
    page.table([Column("Gauge", names, "input text", name="in_total_gauges")], rows)
    page.row = book.names["in_total_gauges"].top - 1
    block = page.entries([None] * count, depths, rows, left=2)
    names_as_headings(page, "Gauge, by storm", "in_total_storms", [each.storm for each in totals], block)
    book.define("in_storm_totals", block)
    page.holds_depths(block)
    page.shade_entries(block, "1000")
    book.define("calc_total_heading", book.names["in_total_gauges"].row(-1))
    book.checks.append(stray_entries(page, "in_storm_totals", below=3, sideways=True))
    read_durations(book, "in_total_hours", "calc_total_hours", "Durations on the Storm totals sheet")
    read_durations(book, "in_total_steps", "calc_total_steps", "Times between readings on the Storm totals sheet")


def write_tables(book: StudyBook, page: Page, basin: Basin) -> None:
    """Write the storms' depth-area-duration tables, which must be the last on their page."""
    areas = room_for_areas(book)
    page.section(
        sentence("Optional. Mean depths ({calc_unit}) over the wettest area, from a grid or a published study")
    )
    heading_inputs(page, "Area (km2)", "in_table_areas", basin.table_areas, page.area(1, 4, 1, areas), "count")
    columns = [
        Column("Storm", style="input text", name="in_table_storms"),
        Column("Duration (h)", style="input hours", name="in_table_hours"),
        Column("Read every (h)", style="input hours", name="in_table_steps"),
        *[Column("Depth", style="input depth", rule=between(0, 30_000))] * areas,
    ]
    used = max(len(basin.tables), book.entered.rows("in_table_storms", "in_table_depths"))
    entry_table(book, page, columns, basin.tables, used + 8, "table_storm_tables")
    book.define("in_table_depths", book.names["table_storm_tables"]._replace(left=4))
    watch(book, "depths by area", book.names["table_storm_tables"], below=TO_THE_END, beside=3)
    read_durations(book, "in_table_hours", "calc_table_hours", "Durations of the depths by area")
    read_durations(book, "in_table_steps", "calc_table_steps", "Times between readings of the depths by area")


def _dew_points(book: StudyBook, basin: Basin) -> None:
    page = book.page("Dew points", [8] + [7] * 12)
    subtitle = "Optional. The highest of each month, at the height of the storms' dew points."
    page.title("Persisting dew points", subtitle)
    book.optional(page, "COUNTA(in_monthly_dew_points)>0")
    weather.write_months(book, page, "dew_point", "Dew point (C)", basin.monthly_dew_points)
    page.sheet.freeze_panes(book.names["in_monthly_dew_points"].top - 1, 0)


def write(book: StudyBook, basin: Basin) -> None:
    _totals(book, basin)
    _dew_points(book, basin)
