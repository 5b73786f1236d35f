"""Tables of the user's entries, and formulas that read them."""

from collections.abc import Sequence
from dataclasses import replace

from pmpxl.studies.kit.checks import Check, stray_entries
from pmpxl.studies.kit.formulas import for_each, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.xlsx.addresses import Area

Row = tuple[Content, ...]


def room(used: int, spare: int, blank: int) -> int:
    """Return a table's size: what a study holds and a little more, or what may be typed into a blank one."""
    return used + spare if used else blank


def rows_of(page: Page, name: str) -> int:
    return page.book.names[name].shape[0]


def entry(name: str, place: str = "@#") -> str:
    """Return a formula that reads a column of inputs by place, so that an inserted or deleted row is followed.

    An empty cell stays empty.
    """
    return for_each(f"INDEX({name},{place})", f"INDEX({name},{place})")


def key_entry(name: str) -> F:
    """Return a formula for the name in this row of a column of inputs, as text."""
    return when(f"@#<=ROWS({name})", f'TRIM(INDEX({name},@#)&"")')


def key_heading(name: str) -> F:
    """Return a formula for a name in a row of inputs, whose columns are this table's rows, as text."""
    return when(f"@#<=COLUMNS({name})", f'TRIM(INDEX({name},1,@#)&"")')


def looked_up(key: str, keys: str, values: str) -> str:
    """Return a formula for the number beside a name, or 0.

    It does not use MATCH, which would take a name with * or ? for a pattern.
    """
    return f"SUMPRODUCT(--({keys}={key}),{values})"


def has_number(key: str, keys: str, values: str) -> str:
    return f"SUMPRODUCT(({keys}={key})*ISNUMBER({values}))>0"


def entry_table(
    book: StudyBook, page: Page, columns: Sequence[Column], rows: Sequence[Row], room: int, name: str
) -> None:
    """Write named columns of inputs, which start with `rows`. The first column is watched for stray entries."""
    filled = [
        replace(column, content=[row[index] if index < len(row) else None for row in rows])
        for index, column in enumerate(columns)
    ]
    page.table(filled, room, name=name)
    book.checks.append(stray_entries(page, columns[0].name, below=0))


def heading_inputs(page: Page, label: str, name: str, entries: Sequence[Content], columns: Area, style: str) -> None:
    """Write a row of inputs over a block, with one for each of its columns."""
    page.put(page.row, 1, label, "ruled key", columns.left - 1)
    for index in range(columns.shape[1]):
        page.put(page.row, columns.left + index, entries[index] if index < len(entries) else None, f"input {style}")
    page.book.define(name, columns._replace(top=page.row, bottom=page.row))
    page.row += 1


def all_used(subject: str, entered: str, used: str, cure: str) -> Check:
    """Return the check that as many entries are used as were entered."""
    return Check(subject, f"{entered}>{used}", f"{subject} that are not used: {{({entered}-{used})}}. {cure}")
