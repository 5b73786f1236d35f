"""The record checks of every gauge and duration. Each kind gives one warning, which lists its gauges."""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies.catchment.data import IN_ORDER, RECORD
from pmpxl.studies.catchment.each_gauge import GAUGE, if_used, labels
from pmpxl.studies.catchment.gauges import MINOR_WEIGHT
from pmpxl.studies.catchment.lists import Listed, write_lists
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.checks import Check, Step, gravity_of
from pmpxl.studies.kit.entries import rows_of
from pmpxl.studies.kit.formulas import attempt, either, for_each, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.study import StudyBook

_OUTLIERS = "Outliers"
# One wild value can move a PMP even from a gauge of little weight. The other findings there cannot.
_AT_ANY_GAUGE = ("Missing-value codes", "Units", _OUTLIERS)
_NEED_ORDER = ("Trend", "Change point", "Serial correlation")
_THIS_RECORD, _THIS_HOURS = RECORD.format(row="@#"), "@[calc_gauge_hours]"


def _warns(subject: str) -> str:
    return f"ISNUMBER(FIND({text(subject)},@[calc_record_warnings]))"


def _finding(subject: str, record: str, hours: str) -> str:
    findings = call("RECORD_CHECK", record, duration_h=hours, units="in_units")
    return f"INDEX({findings},{SUBJECTS.index(subject) + 1},3)"


def _list_of(subject: str) -> str:
    return f"calc_warned_{SUBJECTS.index(subject) + 1}"


def _outlier(word: str, depth: str) -> F:
    """Return this row's gauge with the year of a depth, if its finding on outliers has that word."""
    year = f"INDEX(calc_data_years,MATCH({depth},{_THIS_RECORD},0))"
    return when(f"ISNUMBER(FIND({text(word)},@finding))", f'{GAUGE}&IF(@is_dated,IFERROR(" ("&{year}&")",""),"")')


def _lists(workings: Page, count: int) -> None:
    workings.section("The gauges at which each record check warns")
    minor = F(f"MIN({MINOR_WEIGHT},0.5/MAX(1,out_gauge_count))")
    workings.field("A minor gauge weighs under", minor, "factor", "calc_minor_weight")
    finding = when(_warns(_OUTLIERS), attempt(_finding(_OUTLIERS, _THIS_RECORD, _THIS_HOURS)))
    is_dated = f"AND(COUNT(calc_data_years)>0,NOT({_warns('Missing-value codes')}))"  # a code is no outlier
    steps = [
        Column("Outliers", finding, key="finding"),
        Column("Their years are known", for_each("@finding", is_dated), key="is_dated"),
        Column("High", _outlier("largest", f"MAX({_THIS_RECORD})"), "left", "high"),
        Column("Low", _outlier("smallest", f"MIN({_THIS_RECORD})"), "left", "low"),
    ]
    lists = [
        Listed(f"Outliers, {side}", f"calc_{side}_outliers", f'@{side}<>""', f"@{side}") for side in ("high", "low")
    ]
    for subject in SUBJECTS:
        at_a_major = f"AND({_warns(subject)},N(@[calc_weights])>=calc_minor_weight)"
        lists.append(
            Listed(subject, _list_of(subject), _warns(subject) if subject in _AT_ANY_GAUGE else at_a_major, GAUGE)
        )
    write_lists(workings, steps, lists, count)
    high = either('calc_high_outliers<>""', " High at {calc_high_outliers}.")
    low = either('calc_low_outliers<>""', " Low at {calc_low_outliers}.")
    workings.field("Outliers in words", F(f"{high}&{low}"), "wrap", "calc_outliers_in_words")


def write(book: StudyBook, page: Page) -> None:
    count = rows_of(page, "calc_gauge_hours")
    page.section("The record checks that warn", new_page=True)
    check = call("REGIONAL_CHECK", _THIS_RECORD, duration_h=_THIS_HOURS, units="in_units", columns=text("Warnings"))
    warned = Column("Checks", if_used(attempt(check)), "indent", name="calc_record_warnings", span=9)
    page.table([*labels(), warned], count, open_ended=True)
    _lists(book.workings, count)


def _check(subject: str) -> Check:
    """Return the check that lists the gauges at which one record check warns, and gives its finding at the first."""
    gauges = _list_of(subject)
    row = Step("First column where it warns", f"{gauges}_row", f'SUMPRODUCT(--({gauges}_so_far=""))+1')
    hours = Step("Its duration (h)", f"{gauges}_h", for_each(gauges, f"INDEX(calc_gauge_hours,{row.name})"))
    finding = attempt(_finding(subject, RECORD.format(row=row.name), hours.name))
    found = Step("What it finds there", f"{gauges}_finding", for_each(gauges, finding))
    at_minor = f"COUNTIF(calc_record_warnings,{text(f'*{subject}*')})>0"
    needs = 'COUNTIF(calc_record_warnings,"n/a")=0'
    where = "Outliers.{calc_outliers_in_words}" if subject == _OUTLIERS else f"{subject}, at {{{gauges}}}."
    return Check(
        subject,
        f'{gauges}<>""',
        f"{where} For {{INDEX(calc_column_labels,{row.name})}}: {{{found.name}}}",
        needs=f'AND({IN_ORDER},OR({gauges}<>"",{needs}))' if subject in _NEED_ORDER else f'OR({gauges}<>"",{needs})',
        otherwise="" if subject in _AT_ANY_GAUGE else either(at_minor, "Only at minor gauges: see Each gauge."),
        steps=[row, hours, found],
        gravity=gravity_of(subject),
    )


CHECKS = [_check(subject) for subject in SUBJECTS]
