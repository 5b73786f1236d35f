"""Formula text, without its equals sign: the functions that it calls, and its tree.

Tokenising is slow. `mentioned` is a quick first look, and formulas that differ only in the cells that they refer
to have one `pattern`, which is tokenised once.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS

CELL_MARK = "\x01"  # XML cannot hold it, so no formula does

_CELL = re.compile(r"([$A-Z](?<![\w.$].)[A-Z]{0,3}\$?[0-9]+)(?![\w.(])")
_BEFORE_BRACKET = re.compile(r"(?<![\w.])[\w.]++(?=\()")
_QUOTED = re.compile(r""""[^"]*"|'[^']*'|\[.*\]""", re.DOTALL)
_UNKNOWN_PREFIX = re.compile(r"^_(XLUDF|XLL)\.")
_LIBREOFFICE_LINK = re.compile(r"(?<=\.xlam')(#\$?)?!?", re.IGNORECASE)


class Call(NamedTuple):
    """A function's call, or else brackets or an array constant, which have no name and one argument."""

    name: str
    opening: str
    arguments: list[list["Token | Call"]]

    @property
    def closing(self) -> str:
        return "}" if self.opening == "{" else ")"


Expression = list[Token | Call]


class UnreadableFormula(PmpxlError):
    pass


def pattern(formula: str) -> tuple[str, list[str]]:
    """Return the formula with `CELL_MARK` in place of whatever looks like a cell's address, and those addresses."""
    pieces = _CELL.split(formula)
    return CELL_MARK.join(pieces[::2]), pieces[1::2]


@lru_cache(maxsize=4096)
def marks_only_cells(pattern: str) -> bool:
    """Return whether no mark of a `pattern` stands for part of a text, of a sheet's name or of a table's heading."""
    return not any(CELL_MARK in piece for piece in _QUOTED.findall(pattern))


def _function_name(word: str) -> str:
    """Return a function's name in capitals, without its prefix.

    A function that Excel did not know when it saved the file stands behind _xludf.
    """
    return _UNKNOWN_PREFIX.sub("", word.upper())


def mentioned(formula: str) -> frozenset[str]:
    """Return every word before a bracket, in capitals: the functions called, and perhaps words in quotation marks."""
    return frozenset(map(_function_name, set(_BEFORE_BRACKET.findall(formula))))


@lru_cache(maxsize=1024)
def tokens(formula: str) -> tuple[Token, ...]:
    try:
        return tuple(Tokenizer("=" + _LIBREOFFICE_LINK.sub("!", formula)).items)
    except (TokenizerError, IndexError):
        raise UnreadableFormula("A formula's brackets, quotation marks or error values cannot be read.") from None


def parse(formula: str) -> Expression:
    """Return the formula's tokens, with each pair of brackets gathered into a `Call`."""
    whole = Call("", "", [[]])
    open_calls = [whole]
    for token in tokens(formula):
        inner = open_calls[-1]
        if token.subtype == Token.OPEN:
            words = _BEFORE_BRACKET.findall(token.value) if token.type == Token.FUNC else []
            open_calls.append(Call(_function_name(words[-1]) if words else "", token.value, [[]]))
            inner.arguments[-1].append(open_calls[-1])
        elif token.subtype == Token.CLOSE:
            open_calls.pop()
        elif token.type == Token.SEP and inner.name:
            inner.arguments.append([])
        else:
            inner.arguments[-1].append(token)
    if len(open_calls) > 1:
        raise UnreadableFormula("A formula lacks a closing bracket.")
    return whole.arguments[0]


def calls(expression: Expression) -> Iterator[Call]:
    for part in expression:
        if isinstance(part, Call):
            yield part
            for argument in part.arguments:
                yield from calls(argument)


@lru_cache(maxsize=4096)
def _called(formula: str) -> frozenset[str]:
    try:
        return frozenset(call.name for call in calls(parse(formula)) if call.name)
    except UnreadableFormula:
        return mentioned(formula)


def called(formula: str) -> frozenset[str]:
    """Return the names of the functions that a formula calls, in capitals, without the link or path of an add-in."""
    return _called(pattern(formula)[0]) if "(" in formula else frozenset()


def uses_pmpxl(formula: str) -> bool:
    return not (mentioned(formula).isdisjoint(FUNCTIONS) or called(formula).isdisjoint(FUNCTIONS))
