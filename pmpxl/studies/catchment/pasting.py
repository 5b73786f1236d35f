"""Tables that are pasted into: their headings stay in sight, and what falls outside them is warned of."""

from collections.abc import Sequence

from pmpxl.studies.kit.checks import Check, Step
from pmpxl.studies.kit.formulas import sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.xlsx.addresses import Area

TO_THE_END = 500  # the rows that are watched under a table that is the last on its sheet


def names_as_headings(page: Page, label: str, name: str, names: Sequence[str], block: Area) -> None:
    """Make the heading row of a block a row of inputs, so that a table can be pasted together with its headings."""
    row = block.row(-1)
    page.put(row.top, 1, label, "heading left")
    entries: list[Content] = [*names, *[None] * (block.shape[1] - len(names))]
    for column, entry in enumerate(entries, start=block.left):
        page.put(row.top, column, entry, "input key text hours")
    page.book.define(name, row)


def watch(book: StudyBook, what: str, table: Area, *, below: int, beside: int = 0) -> None:
    """Add the check for a paste that began on a table's headings, or that ran `below` or `beside` the table."""
    key = what.replace(" ", "_")
    inside, around = f"calc_table_of_{key}", f"calc_edge_of_{key}"
    book.define(inside, table._replace(top=table.top - 1))
    book.define(around, table._replace(top=table.top - 1, bottom=table.bottom + below, right=table.right + beside))
    astray = f"COUNTA({around})-COUNTA({inside})+COUNT(INDEX({inside},1,0))"
    count = Step("Entries past it, and numbers in its headings", f"calc_astray_{key}", astray)
    says = (
        f"On the {table.sheet} sheet, entries lie on the headings of the {what} or past their table, and are not "
        "used. Paste into the shaded cells. For more room, insert it inside the table, paste, and run pmpxl upgrade."
    )
    book.checks.append(Check(f"Table of the {what}", f"{count.name}>0", says, steps=[count]))


def _said(words: str) -> str:
    return words if isinstance(words, F) else sentence(words)


def join_checks(book: StudyBook, subject: str, name: str, starts: tuple[str, ...]) -> None:
    """Replace the book's checks whose subjects start so by one, which says all that they find.

    A dozen tables have the same few checks, and a row for each would bury the others.
    """
    alike = [check for check in book.checks if check.subject.startswith(starts)]
    book.workings.section(subject)
    warns = [F(f"IFERROR(AND({check.applies or 'TRUE'},{check.if_}),TRUE)") for check in alike]
    says = [
        when("@warns", f'IFERROR({_said(check.says)},"{check.subject}: a cell holds an error.")') for check in alike
    ]
    remarks = [F(f'IFERROR({_said(check.otherwise)},"")') if check.otherwise else None for check in alike]
    later = len(alike) - 1
    columns = [
        Column("Check", [check.subject for check in alike], "left"),
        Column("It warns", warns, key="warns"),
        Column("Finding", says, "left", "says"),
        Column("Findings so far", [F("@says"), *[F('TRIM(@^found&" "&@says)')] * later], "left", "found"),
        Column("Remark", remarks, "left", "remark"),
        Column("Remarks so far", [F('@remark&""'), *[F('TRIM(@^noted&" "&@remark)')] * later], "left", "noted"),
    ]
    cells = book.workings.table(columns, len(alike))
    book.define(name, cells["found"].row(later))
    book.define(f"{name}_remarks", cells["noted"].row(later))
    steps = [step for check in alike for step in check.steps]
    joined = Check(
        subject, f'{name}<>""', F(name), otherwise=F(f"{name}_remarks"), steps=steps, gravity=alike[0].gravity
    )
    book.checks = [joined, *(check for check in book.checks if check not in alike)]
