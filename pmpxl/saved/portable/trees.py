"""A formula as a tree, whose references know their cells wherever the formula is moved to."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from pmpxl.functions import FUNCTIONS
from pmpxl.xlsx.addresses import Area

Shape = tuple[int, int]
ONE: Shape = 1, 1


class Reference(NamedTuple):
    """A reference to cells, as it is written `here` in its own cell, and `elsewhere`.

    One that is computed, such as A1:INDEX(...) or OFFSET(...), has the formula `behind` it, and its `area` is a bound.
    There is no area where none is known.
    """

    here: str
    elsewhere: str
    area: Area | None
    behind: "Tree" = ()


class Call(NamedTuple):
    """A function's call, or else brackets or an array constant, which have no name and one argument."""

    name: str
    opening: str
    arguments: tuple["Tree", ...]

    @property
    def is_ours(self) -> bool:
        return self.name in FUNCTIONS


class Replacement(NamedTuple):
    """What stands for a pmpxl call. It gives the words for out of date when `stale`, a formula, is not 0.

    One of several cells comes from the `ranges` of the added sheets.
    """

    text: str
    stale: str = ""
    shape: Shape = ONE
    ranges: tuple[str, ...] = ()


Part = str | Reference | Call | Replacement
Tree = tuple[Part, ...]


def call(name: str, *arguments: Tree | str) -> Call:
    return Call(name, f"{name}(", tuple((each,) if isinstance(each, str) else each for each in arguments))


@lru_cache(maxsize=256)
def quote(text: str) -> str:
    """Quote a text for a formula. Excel allows 255 characters between quotation marks, so a longer one is joined."""
    pieces = ['"' + text[start : start + 250].replace('"', '""') + '"' for start in range(0, len(text) or 1, 250)]
    return pieces[0] if len(pieces) == 1 else f"({'&'.join(pieces)})"


def write(tree: Tree, *, here: bool = False) -> str:
    text = ""
    for part in tree:
        if isinstance(part, str):
            text += part
        elif isinstance(part, Reference):
            text += part.here if here else part.elsewhere
        elif isinstance(part, Call):
            arguments = ",".join([write(argument, here=here) for argument in part.arguments])
            text += f"{part.opening}{arguments}{'}' if part.opening == '{' else ')'}"
        else:
            text += part.text
    return text


def walk(tree: Iterable[Part]) -> list[Part]:
    """List every part, at any depth."""
    found: list[Part] = []
    for part in tree:
        found.append(part)
        if isinstance(part, Call):
            for argument in part.arguments:
                found += walk(argument)
        elif isinstance(part, Reference) and part.behind:
            found += walk(part.behind)
    return found


def our_calls(tree: Tree) -> Iterator[Call]:
    return (part for part in walk(tree) if isinstance(part, Call) and part.is_ours)


def constant(tree: Tree) -> float | str | None:
    """Return the number or the text that the tree is, if it is nothing else. A skipped argument is ""."""
    if not all(isinstance(part, str) for part in tree):
        return None
    return constant_in(write(tree))


@lru_cache(maxsize=1024)
def constant_in(text: str) -> float | str | None:
    if not text or (text[0] == text[-1] == '"' and '"' not in text[1:-1]):
        return text[1:-1]
    try:
        return float(text) if text[-1].isdigit() else None
    except ValueError:
        return None
