"""The Data sheet, with a column of annual maxima for each duration, and those maxima as they are used."""

from pmpxl.errors import PmpxlError
from pmpxl.records.record import Record
from pmpxl.studies.kit import by_year, inputs
from pmpxl.studies.kit.checks import Check, Gravity
from pmpxl.studies.kit.entries import entry, room
from pmpxl.studies.kit.formulas import for_each, is_kept, when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook

MOST_DURATIONS, _SPARE_YEARS, _BLANK_YEARS = 20, 40, 200
SHORTEST_COLUMN = "INDEX(calc_maxima,0,calc_shortest_column)"
_TABLE = by_year.YearTable(
    "in_duration_maxima", "in_durations_h", "in_duration_years", "in_duration_left_out", "calc_data_table"
)


def _columns_used(page: Page) -> None:
    """Write the hours of each column that has both a duration and a depth. They are empty for any other."""
    page.section("Each column of the Data sheet")
    hours, depths = "@[calc_column_hours]", f'SUMPRODUCT((INDEX({_TABLE.maxima},0,@#)<>"")*{_TABLE.kept})'
    words = 'IF(@hours<1,ROUND(60*@hours,1)&" min",ROUND(@hours,2)&" h")'
    columns = [
        Column("Entries", F(f"IF(@#<=COLUMNS({_TABLE.maxima}),{depths},0)"), "tally", "entries"),
        Column("Hours", when(f"AND(ISNUMBER({hours}),@entries>0)", hours), "hours", "hours", "calc_own_h"),
        Column("In words", for_each("@hours", words), "right", name="calc_own_words"),
    ]
    page.table(columns, MOST_DURATIONS, open_ended=True)
    shortest = F("IFERROR(MATCH(MIN(calc_own_h),calc_own_h,0),1)")
    page.field("Column of the shortest", shortest, name="calc_shortest_column")


def _maxima_used(page: Page, rows: int) -> None:
    """Write the maxima in the order of their years, as calc_maxima. A year that is left out is an empty row."""
    page.section("The maxima as they are used, in the order of their years")
    has_any = f"IF(@#<=ROWS({_TABLE.maxima}),COUNTA(INDEX({_TABLE.maxima},@#,0))>0,FALSE)"
    year = f"INDEX({_TABLE.years},@#)"
    key = when(has_any, f"IF(ISNUMBER({year}),{year},9999)+@#/10000")
    is_used = is_kept(f"INDEX({_TABLE.left_out},@row)")
    columns = [
        Column("Year, then row", key, "decimals_4", "key"),
        Column("Row", when("@#<=COUNT(@@key)", "MATCH(SMALL(@@key,@#),@@key,0)"), key="row"),
        Column("If not left out", for_each("@row", when(is_used, "@row")), key="used"),
    ]
    for number in range(1, MOST_DURATIONS + 1):
        is_empty = f'OR(@used="",INDEX(calc_own_h,{number})="")'
        depth = F(f'IF({is_empty},"",{entry(_TABLE.maxima, f"@used,{number}")})')
        columns.append(Column(F(f"INDEX(calc_own_words,{number})"), depth, "hours", f"depth{number}"))
    cells = page.table(columns, rows, open_ended=True)
    page.book.define("calc_maxima", cells["depth1"]._replace(right=cells[f"depth{MOST_DURATIONS}"].right))
    unused = F(f'SUMPRODUCT(({_TABLE.maxima}<>"")*{_TABLE.kept})-SUMPRODUCT(1*(calc_maxima<>""))')
    page.field("Entries that are not used", unused, name="calc_unused_maxima")


_ALL_USED = Check(
    "Maxima not used",
    "calc_unused_maxima>0",
    "Maxima on the Data sheet that are not used: {calc_unused_maxima}. Head each column with its duration, and keep "
    "within the table.",
    gravity=Gravity.DATA,
)


def write(book: StudyBook, records: list[Record]) -> None:
    first = records[0] if records else Record("", "mm")
    if len(records) > MOST_DURATIONS:
        raise PmpxlError(
            f"{first.source} has {len(records)} durations, and there is room for {MOST_DURATIONS}. Keep fewer."
        )
    page = book.page("Data", [22] + [8] * MOST_DURATIONS + [11], landscape=True)
    page.title("Annual maxima", "Depths, not intensities. Rows and columns may be in any order, and may have gaps.")
    inputs.units(page, first.units)
    step = (first.duration_h or 24) / (first.observation_units or 1) if records else None
    note = "It sets the interval factor. Empty if the maxima are true ones, from a continuous record."
    page.input("Time between readings", "in_step_h", step, unit="hours", note=note, rule=between(0.001, 720))
    book.source(first.source, first.checksum)
    by_year.write_hint(page, _TABLE, 'Paste from "Year", under hours or durations such as "30 min".')
    complete = {year for each in records for year in each.depths_by_year}
    incomplete = {each.year for record in records for each in record.incomplete if each.year is not None} - complete
    maxima = [by_year.cells_of(record, incomplete) for record in records]
    rows = room(
        max(len(complete | incomplete), book.entered.rows(_TABLE.maxima, _TABLE.years)), _SPARE_YEARS, _BLANK_YEARS
    )
    hours: list[Content] = [record.duration_h for record in records]
    headings = [*hours, *[None] * (MOST_DURATIONS - len(hours))]
    by_year.write(book, page, _TABLE, headings, maxima, rows=rows, incomplete=incomplete)
    by_year.list_left_out(book, _TABLE)
    read_durations(book, _TABLE.headings, "calc_column_hours", "Durations on the Data sheet")
    _columns_used(book.workings)
    _maxima_used(book.workings, rows)
    book.checks.append(_ALL_USED)
