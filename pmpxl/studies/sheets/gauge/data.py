"""The Data sheet: one table of the gauge's maxima, with a row for each year."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from math import fsum

from pmpxl.errors import PmpxlError
from pmpxl.records.record import INCOMPLETE, Maximum, Record
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.entries import entry
from pmpxl.studies.kit.file import File
from pmpxl.studies.kit.formulas import either, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between, one_of
from pmpxl.studies.kit.saved_values import SavedStudy
from pmpxl.studies.kit.study import StudyBook

MOST_YEARS = 500  # the room of a blank study
_LEAST_ROOM, _SPARE_YEARS = 200, 50  # in a study of a record, where each further row would slow every calculation
# Released names of inputs that are the same cells as other inputs.
RESTATED = {"in_longer_years": "in_years", "in_longer_repeated": "in_maxima"}
_DEPTHS = between(0, 30_000)
_SHARE = "Share of the year recorded"


def longer_name(hours: int) -> str:
    return f"in_maxima_{hours}h"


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
    depths = [each.depth for each in record.every_year]
    as_read = f"AND(COUNTA(in_maxima)={len(depths)},ABS(SUM(in_maxima)-{fsum(depths)!r})<0.00001)"
    page.field("Depths as read", F(f"IFERROR({as_read},FALSE)" if depths else "TRUE"), name="calc_as_read")
    page.field("Same record, edited or not", _is_the_same(record.every_year), name="calc_same_record")


def _is_the_same(rows: Sequence[Maximum]) -> F:
    """Return the condition that most of a few depths are still in their years, or with no years in their rows."""
    if not rows:
        return F("TRUE")
    if all(each.year for each in rows):
        few = dict.fromkeys(rows[len(rows) * quarter // 4] for quarter in (1, 2, 3))
        found = [f"COUNTIFS(in_years,{each.year},in_maxima,{each.depth!r})" for each in few]
    else:
        found = [f"(INDEX(in_maxima,{row})={each.depth!r})" for row, each in enumerate(rows[:5], start=1)]
    return F(f"IFERROR({'+'.join(found)}>{len(found) // 2},FALSE)")


def saved_record(saved: SavedStudy) -> Record:
    """Return a saved study's provenance and depths, from which the sheet tells whether they are edited later."""
    record = saved.provenance()
    record.maxima = [Maximum(None, depth) for depth in saved.entered.numbers("in_maxima")[:MOST_YEARS]]
    return record


def rows_of(book: File) -> int:
    """Return the number of years that the Data sheet has room for."""
    return book.names["in_maxima"].shape[0]


def _released_tables(book: StudyBook, longer_hours: Sequence[int]) -> None:
    """Restate the table under the two names, and with the columns, that a report or a user's formula may rely on."""
    page = book.workings
    page.section("The headings of table_longer_maxima, which is the start of the Data sheet's table")
    headings = ["Year", *map(with_unit, ("As on the Data sheet", *(f"{hours} h" for hours in longer_hours)))]
    for column, heading in enumerate(headings, start=1):
        page.put(page.row, column, heading, "ruled")
    book.define("table_longer_maxima_headings", page.area(page.row, 1, 1, len(headings)))
    book.define("table_longer_maxima", book.names["table_maxima"]._replace(right=len(headings)))
    page.row += 1
    for name, same in RESTATED.items():
        book.define(name, book.names[same])

    def restated(heading: Content, name: str, style: str) -> Column:
        return Column(heading, when(f"@#<=ROWS({name})", entry(name)), style)

    page.section("The Data sheet's table without its longer maxima: table_record")
    columns = [
        restated("Year", "in_years", "left"),
        restated(with_unit("Maximum"), "in_maxima", "depth"),
        restated("Date", "in_dates", "date"),
        restated(_SHARE, "calc_recorded", "percent"),
        restated("Leave out?", "in_leave_out", "right"),
    ]
    page.table(columns, rows_of(book), name="table_record", open_ended=True)


def write(book: StudyBook, record: Record, longer: Mapping[int, Sequence[float | None]] | None = None) -> None:
    """Write the Data sheet, filled with the record and its source.

    `longer` has a further column for each of its hours, in the rows of the record's `every_year`.
    """
    rows, longer = record.every_year, longer or {}
    if len(rows) > MOST_YEARS:
        raise PmpxlError(
            f"{record.source} gives {len(rows):,} annual maxima, and the station study has room for "
            f"{MOST_YEARS}. Check that it is one station's record."
        )
    used = max(len(rows), book.entered.rows("in_years", "in_maxima", "in_dates", "in_leave_out"))
    room = min(MOST_YEARS, max(_LEAST_ROOM, used + _SPARE_YEARS)) if used else MOST_YEARS
    page = book.page("Data", [27, 14, *[14] * (len(longer) + 3)])
    page.title(
        "Annual maxima", f"One row a year, in any order, up to {room}. For another record, clear the table first."
    )
    inputs.units(page, record.units)
    inputs.duration(page, record.duration_h, record.observation_units)
    _source(book, page, record)
    _sameness(book.workings, record)

    daily = not record.series or record.series.step_minutes % 1440 == 0
    own = sentence("Maximum in {ROUND(N(in_duration_h),3)} h ({calc_unit})") if longer else with_unit("Maximum")
    marks = [INCOMPLETE if each in record.incomplete else None for each in rows]
    page.keep_headings(frozen=True)
    leave_out = Column("Leave out?", marks, "entry right", name="in_leave_out", rule=one_of(("yes", "no", INCOMPLETE)))
    about = [
        Column("Date", [_moment(each.ends, daily) for each in rows], "entry date", name="in_dates"),
        Column(_SHARE, [each.completeness for each in rows], "entry percent", name="calc_recorded"),
    ]
    columns = [
        Column("Year", [each.year for each in rows], "entry left", name="in_years"),
        Column(own, [each.depth for each in rows], "entry depth", name="in_maxima", rule=_DEPTHS),
        *(
            Column(with_unit(f"In {hours} h, optional"), depths, "entry depth", name=longer_name(hours), rule=_DEPTHS)
            for hours, depths in longer.items()
        ),
        *([leave_out, *about] if longer else [*about, leave_out]),
    ]
    name = "table_maxima" if longer else "table_record"
    page.table(columns, room, name=name, open_ended=True)
    page.shade_entries(book.names[name], "COUNTA(in_maxima)")
    book.checks.append(stray_entries(page, "in_maxima", below=2000))
    if longer:
        _released_tables(book, list(longer))
