"""The Record sheet: the Data sheet's depths as they are used, with their statistics and their checks."""

from collections.abc import Sequence

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies.kit.checks import Check, Gravity, gravity_of, refusal
from pmpxl.studies.kit.formulas import UNIT, attempt, is_kept, provided, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.figures import RECORD
from pmpxl.studies.sheets.gauge.data import MOST_YEARS

HAS_MAXIMA = "COUNTA(in_maxima)>0"
_DEPTHS = "RECORD_DEPTHS(calc_entered)"
_LEFT_OUT = '(COUNTIF(in_leave_out,"?*")-COUNTIF(in_leave_out,"no"))'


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
    depth = "INDEX(in_maxima,@row)"
    entered = when("@row<=ROWS(in_maxima)", when(f'AND({depth}<>"",{is_kept("INDEX(in_leave_out,@row)")})', depth))
    columns = [
        Column("Row", list(range(1, MOST_YEARS + 1)), "note", key="row"),
        Column("If not left out", entered, "depth", name="calc_entered"),
        Column(with_unit("As used"), Array(when(HAS_MAXIMA, attempt(_DEPTHS))), "key depth", name="calc_record"),
        *more,
    ]
    page.table(columns, MOST_YEARS, open_ended=True)


def _points(page: Page) -> None:
    """Write the points of the chart of the record in time. A row with no depth is drawn on top of the largest."""
    page.section("The record in time")
    page.field("Legend", with_unit("Observed"), name="plot_observed")
    largest = F("IF(out_years=0,1,MATCH(out_largest,calc_record,0))")
    page.field("Row of the largest", largest, name="calc_largest_row")
    page.field("Each depth has a year", F("COUNT(in_years)>=MAX(1,out_years)"), name="calc_has_years")
    row = "IF(ISNUMBER(@[calc_record]),@#,calc_largest_row)"
    columns = [
        Column("Year", F(f"IF(calc_has_years,INDEX(in_years,{row}),{row})"), name="plot_time_x"),
        Column("Depth", F(f"IF(out_years=0,0,INDEX(calc_record,{row}))"), name="plot_time_y"),
    ]
    page.table(columns, MOST_YEARS, open_ended=True)


def write_findings(page: Page, record: str, hours: str, given: str) -> None:
    """Write the table of what RECORD_CHECK finds in a record. It is empty unless the condition `given` holds."""
    page.section("The record checks")
    findings = Array(when(given, attempt(f"RECORD_CHECK({record},{hours},in_units)")), width=3)
    columns = [
        Column("Check", findings, "left"),
        Column("Result", style="left", key="result"),
        Column("Finding", style="left"),
        Column("It was made", F('OR(@result="OK",@result="Warning")'), name="calc_screened", aside=True),
    ]
    page.table(columns, len(SUBJECTS), name="calc_screening")


def screened(subject: str) -> Check:
    """Return the check that reports one subject's row of the table that `write_findings` writes."""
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
    page = book.page("Record", [27, 15, 15, 34])
    page.title("The record as used", "Every fit and statistical PMP starts from the column at the foot of this sheet.")
    _statistics(page)
    page.section("The record in time")
    book.chart(page, RECORD, 18)
    book.print_rows(page, F(f"IF({HAS_MAXIMA},{page.row - 1},0)"))
    _depths(page, more)
    write_findings(book.workings, "calc_entered", "in_duration_h", HAS_MAXIMA)
    _points(book.workings)


ENTRY_CHECKS = [
    refusal("The record", "calc_record", _DEPTHS),
    Check(
        "Years against depths",
        "AND(COUNTA(in_years)>0,COUNTA(in_years)<>COUNTA(in_maxima))",
        "The Data sheet has {COUNTA(in_years)} years but {COUNTA(in_maxima)} depths. Clear whatever is left of an "
        "earlier record.",
    ),
    Check(
        "Years left out",
        f"{_LEFT_OUT}>0",
        f"Years left out by the user on the Data sheet: {{{_LEFT_OUT}}}.",
        gravity=Gravity.ADVICE,
    ),
]
SCREENING = [screened(subject) for subject in SUBJECTS]
