"""Calls of pmpxl's functions, built by argument name so that a template never counts commas."""

from pmpxl.functions import FUNCTIONS
from pmpxl.studies.kit.parts import F


def text(words: str) -> str:
    """Return words as a formula's text, in quotation marks."""
    return '"' + words.replace('"', '""') + '"'


def call(function: str, /, *first: str | float, **named: str | float) -> F:
    """Return the formula that calls one of pmpxl's functions. A string is itself a formula, such as a cell's name.

    An argument that is passed over is written as "", which takes its default in every host.
    """
    arguments = FUNCTIONS[function].arguments
    if len(first) > len(arguments) and not arguments[-1].repeats:
        raise TypeError(f"{function} takes {len(arguments)} arguments, and was given {len(first)}.")
    later = arguments[len(first) :]
    if unknown := named.keys() - {each.name for each in later}:
        raise TypeError(f"{function} has no further argument called {', '.join(sorted(unknown))}.")
    if lacking := [each.name for each in later if not (each.optional or each.repeats or each.name in named)]:
        raise TypeError(f"{function} needs {', '.join(lacking)}.")
    last = max((place for place, each in enumerate(later, start=1) if each.name in named), default=0)
    written = [*first, *(named.get(each.name, '""') for each in later[:last])]
    return F(f"{function}({','.join(map(str, written))})")
