"""The Record sheet: the Data sheet's depths as they are used, with their statistics and their checks."""

from collections.abc import Sequence

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.records.record import INCOMPLETE
from pmpxl.studies.kit.checks import Check, Gravity, Step, gravity_of, refusal
from pmpxl.studies.kit.formulas import UNIT, attempt, is_kept, provided, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.figures import RECORD
from pmpxl.studies.sheets.gauge.data import rows_of

HAS_MAXIMA = "COUNTA(in_maxima)>0"
_DEPTHS = "RECORD_DEPTHS(calc_entered)"
_MARKED = f'COUNTIF(in_leave_out,"{INCOMPLETE}")'
_ANY_MARK = 'SUMPRODUCT(--(TRIM(in_leave_out)<>""))'
_LEFT_OUT = Step("Years left out", "calc_left_out", f'{_ANY_MARK}-COUNTIF(in_leave_out,"no")-{_MARKED}')
_TWICE = Step("A year entered twice", "calc_year_twice", 'IFERROR(MODE(calc_years),"")')
_UNDATED = Step(
    "Depths with no year", "calc_undated", "out_years-SUMPRODUCT(ISNUMBER(calc_record)*ISNUMBER(calc_years))"
)
# A mark that stayed behind when years were pasted over it still has the date of its own year, or of the year before.
_OTHER_YEAR = '(LEFT(in_dates,4)<>in_years&"")*(LEFT(in_dates,4)<>(in_years-1)&"")'
_MOVED = f'SUMPRODUCT((in_leave_out="{INCOMPLETE}")*ISTEXT(in_dates)*{_OTHER_YEAR})'
_MISPLACED = Step("Marks beside another year", "calc_stray_marks", f"IF({_MARKED}=0,0,IFERROR({_MOVED},1))")


def kept(name: str, read: str = "{}") -> F:
    """Return the formula for a row's entry in a column of the Data sheet. It is empty if the year is left out."""
    cell = f"INDEX({name},@row)"
    is_used = f'AND({cell}<>"",{is_kept("INDEX(in_leave_out,@row)")})'
    return when(f"@row<=ROWS({name})", when(is_used, read.format(cell)))


def year_in_words(row: str) -> str:
    """Return the formula that names a row of the record: by its year, or else by its place."""
    return f'IF(INDEX(calc_years,{row})="","entry "&{row},INDEX(calc_years,{row}))'


def _statistics(page: Page) -> None:
    page.section("Its statistics")
    page.field("Years used", F("COUNT(calc_record)"), "count", "out_years")
    page.field("Mean", provided("out_years>0", "AVERAGE(calc_record)"), "depth", "out_mean", unit=UNIT)
    sd = provided("out_years>1", "_xlfn.STDEV.S(calc_record)")
    page.field("Standard deviation (SD)", sd, "depth", "out_sd", unit=UNIT)
    page.field("Largest", provided("out_years>0", "MAX(calc_record)"), "depth", "out_largest", unit=UNIT)


def _depths(page: Page, more: Sequence[Column]) -> None:
    page.section("Each row of the Data sheet")
    page.text("A row that is left out is empty here. A number stored as text is read, and a missing mark is skipped.")
    columns = [
        Column("Row", list(range(1, rows_of(page.book) + 1)), "note", key="row"),
        Column("Its year", kept("in_years", "IFERROR({0}+0,{0})"), name="calc_years"),
        Column("If not left out", kept("in_maxima"), "depth", name="calc_entered"),
        Column(with_unit("As used"), Array(when(HAS_MAXIMA, attempt(_DEPTHS))), "key depth", name="calc_record"),
        *more,
    ]
    page.table(columns, rows_of(page.book), open_ended=True)


def _points(page: Page) -> None:
    """Write the points of the chart of the record in time. A row with no depth is drawn on top of the largest."""
    page.section("The record in time")
    page.field("Legend", with_unit("Observed"), name="plot_observed")
    largest = F("IF(out_years=0,1,MATCH(out_largest,calc_record,0))")
    page.field("Row of the largest", largest, name="calc_largest_row")
    page.field("Each depth has a year", F(f"AND(out_years>0,{_UNDATED.name}=0)"), name="calc_has_years")
    row = "IF(ISNUMBER(@[calc_record]),@#,calc_largest_row)"
    columns = [
        Column("Year", F(f"IF(calc_has_years,INDEX(calc_years,{row}),{row})"), name="plot_time_x"),
        Column("Depth", F(f"IF(out_years=0,0,INDEX(calc_record,{row}))"), name="plot_time_y"),
    ]
    page.table(columns, rows_of(page.book), open_ended=True)


def checked(record: str, hours: str) -> str:
    """Return the call that checks a column of the Record sheet, in the order of its years."""
    return f"RECORD_CHECK({record},{hours},in_units,calc_years)"


def _findings(page: Page) -> None:
    page.section("The record checks")
    findings = Array(when(HAS_MAXIMA, attempt(checked("calc_entered", "in_duration_h"))), width=3)
    columns = [
        Column("Check", findings, "left"),
        Column("Result", style="left", key="result"),
        Column("Finding", style="left"),
        Column("It was made", F('OR(@result="OK",@result="Warning")'), name="calc_screened", aside=True),
    ]
    page.table(columns, len(SUBJECTS), name="calc_screening")


def screened(subject: str) -> Check:
    """Return the check that reports one subject's row of the record checks."""
    row = SUBJECTS.index(subject) + 1
    result, finding = f"INDEX(calc_screening,{row},2)", F(f"INDEX(calc_screening,{row},3)")
    return Check(
        subject,
        f'{result}="Warning"',
        finding,
        needs=f"INDEX(calc_screened,{row})",
        otherwise=finding,
        gravity=gravity_of(subject),
    )


def write(book: StudyBook, more: Sequence[Column] = ()) -> None:
    """Write the Record sheet. `more` are further columns for each row of the Data sheet."""
    page = book.page("Record", [27, 15, 15, 15, *[13] * max(1, len(more))])
    page.title("The record as used", "Every fit and statistical PMP starts from the column at the foot of this sheet.")
    _statistics(page)
    page.section("The record in time")
    book.chart(page, RECORD, 18)
    book.print_rows(page, F(f"IF({HAS_MAXIMA},{page.row - 1},0)"))
    _depths(page, more)
    _findings(book.workings)
    _points(book.workings)


ENTRY_CHECKS = [
    refusal("The record", "calc_record", _DEPTHS),
    Check(
        "Years against depths",
        "AND(COUNTA(in_years)>0,COUNTA(in_years)<>COUNTA(in_maxima))",
        "The Data sheet has {COUNTA(in_years)} years but {COUNTA(in_maxima)} depths. Clear whatever is left of an "
        "earlier record. A year with no depth is not counted.",
    ),
    Check(
        "Depths with no year",
        f"{_UNDATED.name}>0",
        f"Depths on the Data sheet that have no year beside them: {{{_UNDATED.name}}}. They are used. Give each its "
        "year, and clear any row of headings or of totals.",
        applies="COUNT(calc_years)>0",
        steps=[_UNDATED],
    ),
    Check(
        "A year entered twice",
        f'{_TWICE.name}<>""',
        f"The Data sheet has {{{_TWICE.name}}} more than once, and each of its rows is used. Clear all but one.",
        applies="COUNT(calc_years)>0",
        steps=[_TWICE],
    ),
    Check(
        "Years left out",
        f"{_LEFT_OUT.name}>0",
        f"Years left out by the user on the Data sheet: {{{_LEFT_OUT.name}}}.",
        steps=[_LEFT_OUT],
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Years marked incomplete",
        f"OR(NOT(calc_same_record),{_MISPLACED.name}>0)",
        f'The record was replaced or moved, and rows marked "{INCOMPLETE}" are still left out. Check that '
        "each mark on the Data sheet is beside its own year.",
        applies=f"{_MARKED}>0",
        steps=[_MISPLACED],
    ),
]
SCREENING = [screened(subject) for subject in SUBJECTS]
