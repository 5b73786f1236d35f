"""The record checks of every duration. Each kind warns once, with its durations listed."""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Step, gravity_of
from pmpxl.studies.kit.formulas import attempt, for_each
from pmpxl.studies.kit.listing import listing, write_listing
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F


def _found(column: str, number: int, part: int) -> str:
    """Return the formula for one subject's verdict, which is `part` 2, or finding, which is 3, in a column."""
    checks = call("RECORD_CHECK", f"INDEX(calc_maxima,0,{column})", f"INDEX(calc_own_h,{column})", "in_units")
    return attempt(f"INDEX({checks},{number},{part})")


def _check(page: Page, number: int, subject: str) -> Check:
    verdicts, cells = f"calc_verdicts_{number}", listing(f"calc_warned_{number}")
    title = f"The durations that warn: {subject}"
    write_listing(page, title, cells, "calc_own_words", f'({verdicts}="Warning")', MOST_DURATIONS)
    finding = Step("Its finding", f"calc_finding_{number}", for_each(cells.first, _found(cells.first, number, 3)))
    first = f'IF({cells.number}>1,"At "&INDEX(calc_own_words,{cells.first})&": ","")'
    where = Step(
        "Where", f"calc_where_{number}", f'IF({cells.number}=MAX(2,calc_durations),"every duration",{cells.words})'
    )
    return Check(
        subject,
        cells.has_any,
        f"{subject}, at {{{where.name}}}. {{{first}}}{{{finding.name}}}",
        needs=f'COUNTIF({verdicts},"OK")+{cells.number}>0',
        steps=[finding, where],
        gravity=gravity_of(subject),
    )


def write(page: Page) -> list[Check]:
    """Write each duration's verdicts on the Workings sheet, and return the checks that report them."""
    page.section("The record checks of each duration")
    columns = [Column("Duration", F("@[calc_own_words]"), "left", "duration")]
    for number, subject in enumerate(SUBJECTS, start=1):
        verdict = for_each("@duration", _found("@#", number, 2))
        columns.append(Column(subject, verdict, "right", name=f"calc_verdicts_{number}"))
    page.table(columns, MOST_DURATIONS, open_ended=True)
    return [_check(page, number, subject) for number, subject in enumerate(SUBJECTS, start=1)]
