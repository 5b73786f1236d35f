"""The Trend sheet: whether the maxima move with the year, or with a covariate such as global temperature."""

from pmpxl.core.fitting.trend import FEWEST_YEARS
from pmpxl.studies.kit.checks import Check, Gravity, refusal, stray_entries
from pmpxl.studies.kit.entries import entry
from pmpxl.studies.kit.formulas import (
    attempt,
    either,
    given,
    numbers,
    provided,
    sentence,
    when,
    with_data,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.data import MOST_YEARS
from pmpxl.studies.sheets.gauge.reasons import explained, why

_CALL = "GEV_TREND(calc_record,calc_covariates)"
_BY_YEAR = 'calc_covariate="the year"'
_LOOKED_UP = "INDEX(in_covariates,MATCH(@year,in_covariate_years,0))"
# For the Record sheet's table.
YEARS = Column("Its year", when("ISNUMBER(@[calc_record])", entry("in_years", "@row")), key="year")
COVARIATES = Column(
    "Its year or covariate, for the Trend sheet",
    when("ISNUMBER(@[calc_record])", f"IF({_BY_YEAR},@year,{provided(numbers(_LOOKED_UP), _LOOKED_UP)})"),
    name="calc_covariates",
)


def _why_not_fitted() -> str:
    too_short = sentence(f"The record has {{out_years}} years, and a test of trend needs {FEWEST_YEARS}.")
    no_years = sentence("The Data sheet has no years. Enter them, to test for a trend.")
    return f"IF(out_years<{FEWEST_YEARS},{too_short},IF(COUNTA(in_years)=0,{no_years},{why(_CALL)}))"


def _workings(page: Page) -> None:
    """Write whether the trend is tested, and the sentence that reports it, doc_trend."""
    page.section("For the Trend sheet")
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


def write(book: StudyBook) -> None:
    page = book.page("Trend", [30, 14, 9, 46])
    page.title("Trend", "A check only: no design value uses it. One gauge cannot replace a guideline's rate.")
    page.section("A GEV whose location and scale grow as exp(trend x covariate)")
    note = "Your own is used once the table below has entries."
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
    page.section("A covariate: optional, and matched to the record by its years")
    book.print_rows(page, F(f'IF(COUNTA(in_covariates)>0,"all",{page.row - 2})'))
    columns = [
        Column("Year", style="entry left", name="in_covariate_years"),
        Column("Covariate", style="entry number", name="in_covariates"),
    ]
    page.table(columns, MOST_YEARS, name="table_covariates", open_ended=True)
    page.shade_entries(book.names["table_covariates"], "COUNTA(in_covariates)")
    book.checks.append(stray_entries(page, "in_covariates", below=2000))


CHECKS = [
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
