"""The sheets behind the storms: their totals at the gauges, depth-area tables, and monthly dew points."""

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.entries import entry_table, has_number, heading_inputs, looked_up, room
from pmpxl.studies.kit.formulas import for_each, sentence, when
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets import weather

_TABLE_AREAS = 14
_NAME = 'TRIM(@gauge&"")'


def _of_gauge(values: str) -> F:
    """Return a formula that finds this gauge's value on the Catchment sheet, by its name."""
    return for_each("@gauge", when(has_number(_NAME, "out_gauges", values), looked_up(_NAME, "out_gauges", values)))


def _totals(book: StudyBook, basin: Basin) -> None:
    totals, names = basin.totals, [gauge.name for gauge in basin.gauges]
    entered = book.entered.columns("in_storm_totals", "in_total_storms", "in_total_hours")
    count, rows = room(max(len(totals), entered), 6, 12), book.names["in_gauges"].shape[0]
    page = book.page("Storm totals", [16, 8, 9, 10, 7] + [11] * count, landscape=True)
    page.title(
        "Storm totals", "A column for each storm and duration, over the same hours. Empty: it did not report.", left=2
    )
    book.optional(page, "COUNTA(in_storm_totals)>0")
    page.sheet.set_print_scale(55)
    page.sheet.repeat_columns(0)
    columns = page.area(1, 6, 1, count)
    heading_inputs(page, "Storm", "in_total_storms", [each.storm for each in totals], columns, "text hours")
    heading_inputs(page, "Duration (h)", "in_total_hours", [each.hours for each in totals], columns, "hours")
    heading_inputs(page, "Read every (h)", "in_total_steps", [each.step_h for each in totals], columns, "hours")
    heading_inputs(page, "Last reading", "in_total_ends", [each.ends for each in totals], columns, "text hours")
    depths: list[list[Content]] = [[each.depths.get(name) for name in names] for each in totals]
    block = page.entries([None] * count, depths, rows, left=6)
    book.define("in_storm_totals", block)
    page.holds_depths(block)
    page.shade_entries(block, "1000")
    page.sheet.freeze_panes(page.row, 1)
    listed = for_each("@gauge", f"SUMPRODUCT(--(out_gauges={_NAME}))*SUMPRODUCT(--(in_total_gauges=@gauge))")
    gauges = [
        Column("Gauge", names, "input text", "gauge", "in_total_gauges"),
        Column("Weight", _of_gauge("out_gauge_weights"), "decimals_4", name="calc_total_weights"),
        Column("Latitude", _of_gauge("calc_latitudes"), "decimals_4", name="calc_total_lats"),
        Column("Longitude", _of_gauge("calc_longitudes"), "decimals_4", name="calc_total_lons"),
        Column("Listed", listed, name="calc_total_listed"),
    ]
    page.table(gauges, rows)
    book.define("calc_total_heading", book.names["in_total_gauges"].row(-1))
    book.checks.append(stray_entries(page, "in_storm_totals", below=3))


def _tables(book: StudyBook, basin: Basin) -> None:
    page = book.page("Storm tables", [24, 9, 9] + [8] * _TABLE_AREAS, landscape=True)
    subtitle = sentence("Optional. Mean depths ({calc_unit}) over the wettest area, from a grid or a published study.")
    page.title("Depth-area-duration tables", subtitle)
    book.optional(page, "COUNTA(in_table_storms)>0")
    heading_inputs(page, "Area (km2)", "in_table_areas", basin.table_areas, page.area(1, 4, 1, _TABLE_AREAS), "count")
    columns = [
        Column("Storm", style="input text", name="in_table_storms"),
        Column("Duration (h)", style="input hours", name="in_table_hours", rule=between(0.01, 720)),
        Column("Read every (h)", style="input hours", name="in_table_steps", rule=between(0.001, 720)),
        *[Column("Depth", style="input depth", rule=between(0, 30_000))] * _TABLE_AREAS,
    ]
    used = max(len(basin.tables), book.entered.rows("in_table_storms", "in_table_depths"))
    entry_table(book, page, columns, basin.tables, used + 8, "table_storm_tables")
    book.define("in_table_depths", book.names["table_storm_tables"]._replace(left=4))


def _dew_points(book: StudyBook, basin: Basin) -> None:
    page = book.page("Dew points", [8] + [7] * 12)
    subtitle = "Optional. The highest of each month, at the height of the storms' dew points."
    page.title("Persisting dew points", subtitle)
    book.optional(page, "COUNTA(in_monthly_dew_points)>0")
    weather.write_months(book, page, "dew_point", "Dew point (C)", basin.monthly_dew_points)


def write(book: StudyBook, basin: Basin) -> None:
    _totals(book, basin)
    _tables(book, basin)
    _dew_points(book, basin)
