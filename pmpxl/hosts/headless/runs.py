"""Long runs of formulas that differ only in their addresses and whole numbers, as in a large study."""

import re
from collections.abc import Callable
from typing import NamedTuple

from pmpxl.hosts.formulas import CELL_MARK
from pmpxl.hosts.headless.translation import NUMBER_MARK, WHOLE_NUMBER

LONG_RUN = 60  # the formulas that are translated one by one, before a run is worth its regular expression
_MARKS = re.compile(f"([{CELL_MARK}{NUMBER_MARK}])")
_COLUMN, _ROW = "[A-W]?[A-Z]{1,2}", "[0-9]+"  # letters beyond these could begin a name


class Run(NamedTuple):
    """The translation that a run of like formulas shares.

    A formula that `matcher` fits is translated by `text`, with the pieces that it found put in.
    """

    matcher: re.Pattern[str]
    text: str
    may_spill: bool = False

    @classmethod
    def like(cls, marked: str, addresses: list[str], translated: Callable[[list[str]], str]) -> "Run":
        """Make a run from one formula's pattern and addresses.

        `translated` gives its translation with other texts in place of its addresses, and then of its numbers.
        """
        matcher, groups, waiting = "", 0, iter(addresses)
        fields: dict[str, list[str]] = {CELL_MARK: [], NUMBER_MARK: []}
        for piece in _MARKS.split(marked):
            if piece not in fields:
                matcher += re.escape(piece)
                continue
            expression = _address(next(waiting)) if piece == CELL_MARK else f"({WHOLE_NUMBER})"
            first, groups = groups, groups + expression.count("(")
            fields[piece].append("".join(f"{CELL_MARK}{group}{CELL_MARK}" for group in range(first, groups)))
            matcher += expression
        text = translated([*fields[CELL_MARK], *fields[NUMBER_MARK]]).replace("{", "{{").replace("}", "}}")
        return cls(re.compile(matcher), re.sub(f"{CELL_MARK}([0-9]+){CELL_MARK}", r"{\1}", text))


def _address(like: str) -> str:
    """Write the expression for an address. Its groups join to what the engine is given, in which B$7 is B7."""
    if "$" in like and not like.startswith("$"):
        return rf"({_COLUMN})\$({_ROW})"
    return rf"(\${_COLUMN}\$?{_ROW}|{_COLUMN}{_ROW})"
