"""Telling a skipped argument from a zero. This runs in LibreOffice's Python.

Calc hands Basic a 0 for the gap in F(a;;c), and does not say which cell is calling. A skipped shape would
silently become a Gumbel fit, so the open workbooks' formulas are consulted when an optional argument is 0.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]+\(|[\w.]+|\S""")
_NEVER_ZERO = re.compile(r'"(?:[^"]|"")*"|-?[0.]*[1-9][\d.]*')


class Ambiguous(Exception):
    """Raised when a 0 may be either a typed zero or a skipped argument."""


def calls(formula: str, name: str) -> Iterator[list[str]]:
    """Yield the arguments, as typed, of each call of a function in a formula."""
    opened: list[tuple[str, list[str]]] = []
    for token in _TOKEN.findall(formula):
        if token in (")", "}") and opened:
            opener, arguments = opened.pop()
            if opener.upper() == f"{name}(":
                yield arguments
        elif token == ";" and opened:
            opened[-1][1].append("")
        else:
            if opened:
                opened[-1][1][-1] += token
            if token.endswith("(") or token == "{":
                opened.append((token, [""]))


def _could_give(typed: Sequence[str], arguments: Sequence[Any], zeros_at: Iterable[int]) -> bool:
    """Return whether a call, as it is typed, could have given these arguments, with a 0 at each of those places."""
    return (
        all(index < len(typed) and not _NEVER_ZERO.fullmatch(typed[index]) for index in zeros_at)
        and all(text or value == 0 for text, value in zip(typed, arguments))  # noqa: B905  (Python 3.9)
        and all(value is None for value in arguments[len(typed) :])
    )


def restore_skips(
    name: str, arguments: Sequence[Any], zeros: dict[str, dict[str, bool]], formulas: Callable[[str], list[str]]
) -> list[Any]:
    """Return the arguments, with None for each 0 that was a gap."""
    explains = name == "PMP_WHY"
    optional = zeros.get(str(arguments[0]).strip().upper() if explains else name, {})
    doubtful = {int(at) + explains: valid for at, valid in optional.items() if arguments[int(at) + explains] == 0}
    restored = list(arguments)
    if not (doubtful and formulas(rf"{name}\(.*[;,]\s*[;,)]")):
        return restored
    candidates = [
        typed
        for formula in formulas(rf"{name}\(")
        for typed in calls(formula, name)
        if _could_give(typed, arguments, doubtful)
    ]
    for index, zero_is_valid in doubtful.items():
        skipped = {not typed[index] for typed in candidates}
        if len(skipped) > 1 and zero_is_valid:
            raise Ambiguous('LibreOffice cannot tell a skipped argument from 0 here. Type "" in each gap.')
        if True in skipped:
            restored[index] = None
    return restored
