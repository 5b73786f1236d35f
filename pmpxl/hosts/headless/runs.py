"""Long runs of formulas down a column that differ only in row numbers and whole numbers, as in a large study."""

import re
from itertools import count
from typing import NamedTuple

from pmpxl.hosts.formulas import CELL_MARK
from pmpxl.hosts.headless.translation import NUMBER_MARK, WHOLE_NUMBER

LONG_RUN = 30  # the formulas that are translated one by one, before a run is worth its regular expression
_MARKS = re.compile(f"([{CELL_MARK}{NUMBER_MARK}])")


class Run(NamedTuple):
    """The translation that a run of like formulas shares.

    A formula that `matcher` fits is translated by `text`, with the numbers that it found put in.
    """

    matcher: re.Pattern[str]
    text: str

    @classmethod
    def like(cls, marked: str, addresses: list[str], text: str) -> "Run":
        """Make a run from a formula's pattern and addresses, and its translation with what `opened` gives in it."""
        columns, rows, numbers = (
            (re.escape(each.rstrip("0123456789")) for each in addresses),
            count(),
            count(len(addresses)),
        )
        matcher, places = "", []
        for piece in _MARKS.split(marked):
            if piece == CELL_MARK:
                matcher += f"{next(columns)}([1-9][0-9]*)"
                places.append(next(rows))
            elif piece == NUMBER_MARK:
                matcher += f"({WHOLE_NUMBER})"
                places.append(next(numbers))
            else:
                matcher += re.escape(piece)
        text = text.replace("{", "{{").replace("}", "}}")
        fields = re.sub(f"{CELL_MARK}([0-9]+){CELL_MARK}", lambda found: f"{{{places.index(int(found[1]))}}}", text)
        return cls(re.compile(matcher), fields)


def opened(addresses: list[str], numbers: list[str]) -> list[str]:
    """Return the addresses with a numbered mark in place of each row, and then a mark for each number."""
    starts = [each.rstrip("0123456789") for each in addresses] + [""] * len(numbers)
    return [f"{start}{CELL_MARK}{index}{CELL_MARK}" for index, start in enumerate(starts)]
