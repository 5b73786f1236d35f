"""Long runs of formulas down a column that differ only in their row numbers. Most of a large study is such runs."""

import re
from typing import NamedTuple

from pmpxl.hosts.formulas import CELL_MARK

LONG_RUN = 30  # the formulas that are translated one by one, before a run is worth its regular expression


class Run(NamedTuple):
    """A formula that `matcher` fits is translated by `text`, with its row numbers put in."""

    matcher: re.Pattern[str]
    text: str

    @classmethod
    def like(cls, marked: str, addresses: list[str], text: str) -> "Run":
        """From a formula's pattern and addresses, and its translation with a mark and a number for each row."""
        *pieces, last = map(re.escape, marked.split(CELL_MARK))
        columns = (re.escape(each.rstrip("0123456789")) for each in addresses)
        matcher = "".join(f"{piece}{column}([1-9][0-9]*)" for piece, column in zip(pieces, columns, strict=True)) + last
        fields = re.sub(f"{CELL_MARK}([0-9]+){CELL_MARK}", r"{\1}", text.replace("{", "{{").replace("}", "}}"))
        return cls(re.compile(matcher), fields)


def open_rows(addresses: list[str]) -> list[str]:
    """The addresses with a numbered mark in place of each row, for `Run.like`."""
    return [f"{each.rstrip('0123456789')}{CELL_MARK}{index}{CELL_MARK}" for index, each in enumerate(addresses)]
