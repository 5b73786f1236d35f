"""The Data sheet: a column of annual maxima for each duration."""

from pmpxl.errors import PmpxlError
from pmpxl.records.record import Record
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.parts import Content, between
from pmpxl.studies.kit.study import StudyBook

MOST_DURATIONS, _YEARS = 20, 200
FIRST_COLUMN = "INDEX(in_duration_maxima,0,1)"


def write(book: StudyBook, records: list[Record]) -> None:
    first = records[0] if records else Record("", "mm")
    if len(records) > MOST_DURATIONS:
        raise PmpxlError(
            f"{first.source} has {len(records)} durations, and there is room for {MOST_DURATIONS}. Keep fewer."
        )
    page = book.page("Data", [27] + [8] * MOST_DURATIONS, landscape=True)
    page.title(
        "Annual maxima", "Paste depths, not intensities: a column for each duration, under its hours, from the left."
    )
    page.section("The record")
    inputs.units(page, first.units)
    step = (first.duration_h or 24) / (first.observation_units or 1) if records else None
    note = "It sets the interval factor. Empty if the maxima are true ones, from a continuous record."
    page.input("Time between readings", "in_step_h", step, unit="hours", note=note, rule=between(0.001, 720))
    book.source(first.source, first.checksum)
    page.section("Year, under each duration in hours")
    maxima = [record.depths_by_year for record in records]
    years = sorted({year for each in maxima for year in each})
    used = max(len(years), book.entered.rows("in_duration_maxima"))
    rows, hours = max(_YEARS, used + 20), [record.duration_h for record in records]
    columns: list[list[Content]] = [[each.get(year) for year in years] for each in maxima]
    page.keep_headings(first_column=True)
    page.entries(["Year"], [years], rows)
    block = page.entries([None] * MOST_DURATIONS, columns, rows, left=2)
    for index in range(MOST_DURATIONS):
        page.put(page.row, index + 2, hours[index] if index < len(hours) else None, "input key hours")
    durations = block._replace(top=page.row, bottom=page.row)
    page.shade_entries(block, f"COUNT($B${block.top}:$B${block.bottom})")
    book.define("in_durations_h", durations)
    book.define("in_duration_maxima", block)
    page.holds_depths(block)
    read_durations(book, "in_durations_h", "calc_column_hours", "Durations on the Data sheet")
    book.checks.append(stray_entries(page, "in_duration_maxima", below=3, sideways=True))
