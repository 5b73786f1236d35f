"""The Record sheet: the Data sheet's depths as they are used, with their statistics and their checks."""

from collections.abc import Sequence

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.records.record import INCOMPLETE
from pmpxl.studies.kit.checks import Check, Gravity, Step, gravity_of, refusal
from pmpxl.studies.kit.formulas import UNIT, attempt, provided, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.figures import RECORD
from pmpxl.studies.sheets.gauge.data import MOST_YEARS, whole

HAS_MAXIMA = "COUNTA(in_maxima)>0"
_DEPTHS = "RECORD_DEPTHS(calc_entered)"
_MARK = "TRIM(in_leave_out)"
_LEFT_OUT = Step(
    "Years left out", "calc_left_out", f'SUMPRODUCT(({_MARK}<>"")*({_MARK}<>"no")*({_MARK}<>"{INCOMPLETE}"))'
)
_TWICE = Step("A year entered twice", "calc_year_twice", 'IFERROR(MODE(calc_years),"")')
_UNDATED = Step(
    "Depths with no year", "calc_undated", "out_years-SUMPRODUCT(ISNUMBER(calc_record)*ISNUMBER(calc_years))"
)


def kept(name: str, read: str = "{}") -> Array:
    """Return a column of the Data sheet, which is empty in the years that are left out."""
    cells, mark = whole(name), f"TRIM({whole('in_leave_out')})"
    return Array(when(f'({cells}<>"")*(({mark}="")+({mark}="no"))', read.format(cells)))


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
        Column("Row", list(range(1, MOST_YEARS + 1)), "note", name="calc_rows"),
        Column("Its year", kept("in_years", "IFERROR({0}+0,{0})"), name="calc_years"),
        Column("If not left out", kept("in_maxima"), "depth", name="calc_entered"),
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
    page.field("Each depth has a year", F(f"AND(out_years>0,{_UNDATED.name}=0)"), name="calc_has_years")
    place = F("IF(calc_has_years,INDEX(calc_years,calc_largest_row),calc_largest_row)")
    page.field("Its place on the chart", place, name="calc_largest_place")
    places = "IF(calc_has_years,calc_years,calc_rows)"
    columns = [
        Column("Year", Array(f"IF(ISNUMBER(calc_record),{places},calc_largest_place)"), name="plot_time_x"),
        Column("Depth", Array("IF(ISNUMBER(calc_record),calc_record,N(out_largest))"), name="plot_time_y"),
    ]
    page.table(columns, MOST_YEARS, open_ended=True)


def checked(record: str, hours: str, years: str = "") -> str:
    """Return the call that checks a record, in the order of its `years` if they are given."""
    return f"RECORD_CHECK({','.join(filter(None, (record, hours, 'in_units', years)))})"


def write_findings(page: Page, record: str, hours: str, given: str, years: str = "") -> None:
    """Write the table of what RECORD_CHECK finds in a record. It is empty unless the condition `given` holds."""
    page.section("The record checks")
    findings = Array(when(given, attempt(checked(record, hours, years))), width=3)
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
    page = book.page("Record", [27, 15, 15, 15, *[13] * max(1, len(more))])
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
        "NOT(calc_same_record)",
        f'The record was replaced or moved, and rows marked "{INCOMPLETE}" are still left out. Check that '
        "each mark on the Data sheet is beside its own year.",
        applies=f'COUNTIF(in_leave_out,"{INCOMPLETE}")>0',
    ),
]
SCREENING = [screened(subject) for subject in SUBJECTS]
