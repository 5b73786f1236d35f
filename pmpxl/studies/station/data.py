"""The Data sheet: the record, and where it came from."""

from datetime import datetime

from pmpxl.errors import PmpxlError
from pmpxl.records.record import Record
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between, one_of

MOST_YEARS = 500


def _moment(ends: datetime | None, daily: bool) -> str | None:
    """As text, because a spreadsheet has no dates before 1900."""
    return ends.isoformat(" ", "minutes")[: 10 if daily else None] if ends else None


def _source(page: Page, record: Record) -> None:
    edited = '"The depths have been edited or replaced since they were read from this file."'
    frame.source_block(page, record.source, record.checksum)
    step = f"{record.series.step_minutes / 60:.4g} h" if record.series else "Not known: annual maxima were given."
    page.field("Time step of the readings", step, "wrap", "doc_time_step")
    page.text(F(f'IF(calc_as_read,"",{edited})'), "warning", name="doc_edited")


def write(book: Book, record: Record) -> None:
    if len(record.maxima) > MOST_YEARS:
        raise PmpxlError(
            f"{record.source} gives {len(record.maxima):,} annual maxima, and the station study has room for "
            f"{MOST_YEARS}. Check that it is one station's record."
        )
    page = book.page("Data", [27, 14, 17, 14, 14])
    page.title(
        "Annual maxima",
        f"To use another record, clear the table and paste values into it. It has room for {MOST_YEARS} years.",
    )
    page.section("The record")
    frame.units_input(page, record.units)
    frame.duration_inputs(page, record.duration_h, record.observation_units)
    _source(page, record)

    daily = not record.series or record.series.step_minutes % 1440 == 0
    years: list[Content] = [each.year for each in record.maxima]
    depths = [each.depth for each in record.maxima]
    page.keep_headings(page.row)
    columns = page.table(
        [
            Column("Year", years, "entry left", name="in_years"),
            Column(frame.with_unit("Maximum"), depths, "entry depth", "depth", "in_maxima", between(0, 30_000)),
            Column("Date", [_moment(each.ends, daily) for each in record.maxima], "entry date", name="in_dates"),
            Column("Share of the year recorded", [each.completeness for each in record.maxima], "entry percent"),
            Column("Leave out?", (), "entry right", name="in_leave_out", rule=one_of(("yes", "no"))),
        ],
        MOST_YEARS,
        name="table_record",
        open_ended=True,
    )
    page.shade_entries(book.names["table_record"], "COUNTA(in_maxima)")
    below = columns["depth"]._replace(top=page.row, bottom=page.row + 2000)
    book.define("calc_overflow", below)
