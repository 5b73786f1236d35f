"""The Data sheet: the record, and where it came from."""

from datetime import datetime
from math import fsum

from pmpxl.errors import PmpxlError
from pmpxl.records.record import Maximum, Record
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.formulas import either, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.saved_values import SavedStudy
from pmpxl.studies.kit.study import StudyBook

MOST_YEARS = 500


def _moment(ends: datetime | None, daily: bool) -> str | None:
    """Return the date, or the date and time, as text, because a spreadsheet has no dates before 1900."""
    return ends.isoformat(" ", "minutes")[: 10 if daily else None] if ends else None


def _source(book: StudyBook, page: Page, record: Record) -> None:
    book.source(record.source, record.checksum)
    step = f"{record.series.step_minutes / 60:.4g} h" if record.series else "Not known: annual maxima were given."
    book.provenance["doc_time_step"] = "Time step of the readings", step
    edited = "The depths have been edited or replaced since they were read from this file."
    page.text(either("calc_as_read", "", edited), "warning", name="doc_edited")


def _sameness(page: Page, record: Record) -> None:
    """Write the two cells that say whether the Data sheet still holds what was read from the file."""
    depths = [each.depth for each in record.maxima]
    whole = f"AND(COUNTA(in_maxima)={len(depths)},ABS(SUM(in_maxima)-{fsum(depths)!r})<0.00001)"
    opening = "+".join(f"(INDEX(in_maxima,{i})={depth!r})" for i, depth in enumerate(depths[:5], start=1))
    page.field("Depths as read", F(f"IFERROR({whole},FALSE)" if depths else "TRUE"), name="calc_as_read")
    same = f"IFERROR({opening}>{len(depths[:5]) // 2},FALSE)" if depths else "TRUE"
    page.field("Same record, edited or not", F(same), name="calc_same_record")


def saved_record(saved: SavedStudy) -> Record:
    """Return a saved study's provenance and depths, from which the sheet tells whether they are edited later."""
    record = saved.provenance()
    record.maxima = [Maximum(None, depth) for depth in saved.entered.numbers("in_maxima")[:MOST_YEARS]]
    return record


def write(book: StudyBook, record: Record) -> None:
    """Write the Data sheet, filled with the record and its source."""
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
    inputs.units(page, record.units)
    inputs.duration(page, record.duration_h, record.observation_units)
    _source(book, page, record)
    _sameness(book.workings, record)

    daily = not record.series or record.series.step_minutes % 1440 == 0
    years: list[Content] = [each.year for each in record.maxima]
    depths = [each.depth for each in record.maxima]
    page.keep_headings()
    columns = [
        Column("Year", years, "entry left", name="in_years"),
        Column(with_unit("Maximum"), depths, "entry depth", name="in_maxima", rule=between(0, 30_000)),
        Column("Date", [_moment(each.ends, daily) for each in record.maxima], "entry date", name="in_dates"),
        Column("Share of the year recorded", [each.completeness for each in record.maxima], "entry percent"),
        Column("Leave out?", style="entry right", name="in_leave_out", rule=inputs.YES_OR_NO),
    ]
    page.table(columns, MOST_YEARS, name="table_record", open_ended=True)
    page.shade_entries(book.names["table_record"], "COUNTA(in_maxima)")
    book.checks.append(stray_entries(page, "in_maxima", below=2000))
