"""Formula text: finding the calls of pmpxl functions in it, and making them plain."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pmpxl.functions import FUNCTIONS

# Excel saves an add-in's function behind a link number or a path, and an unknown one behind _xludf.
_PREFIX = r"(?:\[\d+\]!|'(?:[^']|'')*\.xlam'(?:\#\$?)?!?|[\w.]+\.xlam!)?(?:_xludf\.|_xll\.)?"
_TOKEN = re.compile(
    rf"""(?P<call>{_PREFIX}(?P<name>[^\W\d][\w.]*)\()"""
    r"""|"(?:[^"]|"")*"|'(?:[^']|'')*'|\[(?:[^\[\]]|\[[^\]]*\])*\]|[\w.]+|\s+|.""",
    re.DOTALL | re.IGNORECASE,
)


def _tokens(formula: str) -> Iterator[tuple[str, str]]:
    """(text, the function's name in capitals if the token opens a call)."""
    for match in _TOKEN.finditer(formula):
        yield match[0], (match["name"] or "").upper()


@lru_cache(maxsize=4096)
def called(formula: str) -> frozenset[str]:
    return frozenset(name.upper() for _, name in _TOKEN.findall(formula) if name)


def uses_pmpxl(formula: str) -> bool:
    return not called(formula).isdisjoint(FUNCTIONS)


def plain(formula: str, renamed: dict[str, str]) -> str:
    """Bare pmpxl names, with "" for each skipped argument, which the engine would pass as 0."""
    pieces: list[str] = []
    ours: list[bool] = []  # for each open bracket, whether it is a pmpxl function's
    previous = ""
    for text, name in _tokens(formula):
        if text.isspace():
            pieces.append(text)
            continue
        if ours and ours[-1] and (previous, text) in (("(", ","), (",", ","), (",", ")")):
            pieces.append('""')
        if name or text in ("(", "{"):
            ours.append(name in FUNCTIONS)
        elif text in (")", "}") and ours:
            ours.pop()
        pieces.append(f"{name}(" if name in FUNCTIONS else f"{renamed[name]}(" if name in renamed else text)
        previous = "(" if name else text
    return "".join(pieces)
