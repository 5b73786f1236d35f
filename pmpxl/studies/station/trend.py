"""The trend: whether the maxima move with the year, or with a covariate such as global temperature."""

from pmpxl.core.fitting.trend import FEWEST_YEARS
from pmpxl.studies.kit.checks import Check, Gravity, first_row, refusal, stray_entries
from pmpxl.studies.kit.formulas import (
    attempt,
    either,
    given,
    numbers,
    sentence,
    when,
    with_data,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.data import MOST_YEARS
from pmpxl.studies.sheets.gauge.reasons import explained, why
from pmpxl.studies.sheets.gauge.record import year_in_words

_CALL = "GEV_TREND(calc_record,calc_covariates)"
_BY_YEAR = 'calc_covariate="the year"'
_OF_THE_YEAR = "in_covariate_years,@[calc_years],in_covariates"
_LOOKED_UP = f'IF(COUNTIFS({_OF_THE_YEAR},">-1E+99")=1,SUMIF({_OF_THE_YEAR}),"n/a")'
# For the Record sheet's table. A year needs one number as its covariate.
COVARIATES = Column(
    "Year or covariate of the trend",
    when("ISNUMBER(@[calc_record])", f"IF({_BY_YEAR},@[calc_years],{_LOOKED_UP})"),
    name="calc_covariates",
)


def _why_not_fitted() -> str:
    too_short = sentence(f"The record has {{out_years}} years, and a test of trend needs {FEWEST_YEARS}.")
    no_years = sentence("The Data sheet has no years. Enter them, to test for a trend.")
    return f"IF(out_years<{FEWEST_YEARS},{too_short},IF(COUNTA(in_years)=0,{no_years},{why(_CALL)}))"


def _workings(page: Page) -> None:
    """Write whether the trend is tested, and the sentence that reports it, doc_trend."""
    page.section("For the trend")
    is_tested = F(f"AND(out_years>={FEWEST_YEARS},COUNTA(in_years,in_covariates)>0)")
    page.field("The trend is tested", is_tested, name="calc_trend_is_tested")
    page.field("Its step in words", either(_BY_YEAR, "century", "unit of the covariate"), "wrap", "calc_trend_per")
    limits = either(
        numbers("out_trend_lower", "out_trend_upper"),
        "95% limits {100*out_trend_lower:1}% to {100*out_trend_upper:1}%; ",
    )
    page.field("Its limits in words", limits, "wrap", "calc_trend_limits")
    said = (
        "Depths change by {100*out_trend_change:1}% for each {calc_trend_per} ({calc_trend_limits}p = "
        "{out_trend_p:3}). One gauge cannot replace a guideline's rate."
    )
    page.field("The trend", either(numbers("out_trend_change"), said), "wrap", "doc_trend")


def _entries(book: StudyBook) -> None:
    page = book.page("Covariate", [14, 14, 56])
    page.title(
        "A covariate for the trend", "Optional, such as global temperature. It is matched to the record by year."
    )
    book.optional(page, "COUNTA(in_covariates)>0")
    page.keep_headings(frozen=True)
    table = page.entries(["Year", "Covariate"], [], MOST_YEARS)
    book.define("table_covariates", table)
    book.define("table_covariates_headings", table.row(-1))
    book.define("in_covariate_years", table.column(0))
    book.define("in_covariates", table.column(1))
    page.shade_entries(book.names["table_covariates"], "COUNTA(in_covariates)")
    book.checks.append(stray_entries(page, "in_covariates", below=2000))


def write(book: StudyBook, page: Page) -> None:
    """Write the Covariate sheet, and the test of trend on a page of results."""
    _entries(book)
    page.section("Trend: a GEV whose location and scale grow as exp(trend x covariate)")
    note = "Your own is used once the Covariate sheet has entries."
    page.field(
        "The covariate is", either("COUNTA(in_covariates)=0", "the year", "your own"), name="calc_covariate", note=note
    )
    page.field("Step of the covariate", F(f"IF({_BY_YEAR},100,1)"), name="calc_trend_step", note="A century, or 1.")
    page.text(explained("out_trend_p", _why_not_fitted()), name="doc_no_trend")
    columns = [
        Column("By maximum likelihood", Array(when("calc_has_data", attempt(_CALL)), width=2), "left"),
        Column("Value", style="fine", key="value"),
    ]
    values = page.table(columns, 10, name="table_trend")["value"]
    page.section("The change in every depth, for each step")
    for row, (label, name) in enumerate((("Change", "change"), ("Lower 95% limit", "lower"), ("Upper limit", "upper"))):
        cell = values.row(row).cells
        page.field(label, given(cell, then=attempt(f"EXP({cell}*calc_trend_step)-1")), "percent", f"out_trend_{name}")
    book.define("out_trend_p", values.row(3))
    _workings(book.workings)
    page.text(with_data("doc_trend"), lines=2)


_LACKING = first_row("The first row with no covariate", "calc_no_covariate", '"n/a"', "calc_covariates")
CHECKS = [
    Check(
        "Years of the covariate",
        f'{_LACKING.name}<>""',
        f"The Covariate sheet needs one row, with a number, for {{{year_in_words(_LACKING.name)}}}.",
        applies="COUNTA(in_covariates)>0",
        steps=[_LACKING],
        gravity=Gravity.ADVICE,
    ),
    refusal("Fit with a trend", "out_trend_p", _CALL, applies="COUNTA(in_covariates)>0"),
    Check(
        "Trend of the GEV",
        "out_trend_p<0.05",
        F('"A steady climate is rejected. "&doc_trend'),
        needs=numbers("out_trend_p"),
        applies="calc_trend_is_tested",
        otherwise=F("doc_trend"),
        gravity=Gravity.ASSUMPTION,
    ),
]
