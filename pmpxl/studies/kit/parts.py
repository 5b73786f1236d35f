"""What goes on a page."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime


class F(str):
    """A formula, without its "=". A plain string is always text, whatever it starts with."""


@dataclass(frozen=True)
class Array:
    """One formula that fills its column, and the next `width` - 1, which have no content of their own."""

    formula: str
    width: int = 1
    headed: bool = False  # its first row is the table's heading
    each_row: bool = False  # a formula for each row, in place of one for them all


Content = F | str | float | datetime | None
Rule = dict[str, object]


@dataclass(frozen=True)
class Column:
    """A table's column. One formula is repeated down it.

    In formulas, @key is this row's cell of the column with that key, @@key is that whole column, @^key the
    cell above, @>key the cell below, and @# is the row's number, from 1. @[name] is the same row of a named column,
    on any sheet.

    `name` gives the column a workbook name. `style` may vary by row. A column that is `aside` stands to the right
    of the named table, and so is not in a report.
    """

    heading: Content
    content: F | Array | Sequence[Content] = ()
    style: str | Sequence[str] = "number"
    key: str = ""
    name: str = ""
    rule: Rule | None = None
    span: int = 1
    aside: bool = False


def one_of(choices: Collection[str]) -> Rule:
    return {"validate": "list", "source": list(choices), "error_message": f"Choose: {', '.join(choices)}."}


def suggested(choices: Collection[str]) -> Rule:
    """A list that lets other spellings be typed, such as "lmom". The function that reads the cell judges them."""
    return {"validate": "list", "source": list(choices), "show_error": False}


def between(low: float, high: float, kind: str = "decimal") -> Rule:
    whole = "whole " if kind == "integer" else ""
    message = f"Enter a {whole}number from {low:,.10g} to {high:,.10g}."
    return {
        "validate": kind,
        "criteria": "between",
        "minimum": low,
        "maximum": high,
        "error_message": message,
    }
