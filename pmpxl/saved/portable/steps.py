"""A plain form's formula, read once into fixed text and the few pieces that differ from call to call."""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token

from pmpxl.functions.plain.declaring import PARTS, PLAIN_FORMS
from pmpxl.hosts import formulas
from pmpxl.saved.portable.sheets import MARK

REACHES = ("ALL", "ABOVE", "PREVIOUS", "FILLED")
_NEEDS_NO_BRACKETS = re.compile(rf'{MARK.pattern}|[\w.$!\x04-\x06]+|"[^"]*"')
_NO_OPERATORS = re.compile(rf"{MARK.pattern}|\"[^\"]*\"|'[^']*'")


class Name(NamedTuple):
    """An argument, an earlier step, or an axis of a table."""

    name: str


class Use(NamedTuple):
    """One `step` of another form or part, which has a row of its own, or else one of the `REACHES`."""

    name: str
    step: str
    arguments: list["Pieces"]


class Choice(NamedTuple):
    """An IF on a test such as form="own", which a typed argument decides. The other branch then needs no rows."""

    left: "Pieces"
    right: "Pieces"
    if_same: "Pieces"
    if_different: "Pieces"
    undecided: "Pieces"


class Operand(NamedTuple):
    """A piece that stands beside an operator, and so may need brackets."""

    piece: Name | Use | Choice


Piece = str | Name | Use | Choice | Operand
Pieces = tuple[Piece, ...]


def is_simple(text: str) -> bool:
    """Return whether a formula is one cell, one name, one number or one text."""
    return bool(_NEEDS_NO_BRACKETS.fullmatch(text))


@lru_cache(maxsize=1024)
def bracketed(text: str) -> str:
    """Put brackets round a formula, unless it is one value, one range or one call."""
    depth = 0
    for character in "" if is_simple(text) else _NO_OPERATORS.sub("", text):
        depth += (character == "(") - (character == ")")
        if not depth and character in "+-*/^&<>=":
            return f"({text})"
    return text


@cache
def read(formula: str) -> Pieces:
    """Read a step's formula, with its shorthands written out."""
    return _expression(formulas.parse(formula), {})


def _joined(pieces: Iterable[Piece]) -> Pieces:
    joined: list[Piece] = []
    for piece in pieces:
        if joined and isinstance(piece, str) and isinstance(joined[-1], str):
            piece = f"{joined.pop()}{piece}"
        joined.append(piece)
    return tuple(joined)


def _expression(expression: formulas.Expression, given: Mapping[str, Pieces]) -> Pieces:
    """Read an expression. Within a shorthand, its parameters stand for the `given` arguments."""
    if len(expression) == 1:
        return _token(expression[0], given)
    return _joined(piece for token in expression for piece in _operand(token, given))


def _operand(token: Token | formulas.Call, given: Mapping[str, Pieces]) -> Pieces:
    """Read what stands beside an operator, where a shorthand or its argument may need brackets."""
    pieces = _token(token, given)
    if not (token.name in PARTS if isinstance(token, formulas.Call) else token.subtype == Token.RANGE):
        return pieces
    if len(pieces) == 1 and isinstance(pieces[0], Name | Use | Choice):
        return (Operand(pieces[0]),)
    outline = "".join(piece if isinstance(piece, str) else "x" for piece in pieces)
    return pieces if bracketed(outline) == outline else _joined(("(", *pieces, ")"))


def _token(token: Token | formulas.Call, given: Mapping[str, Pieces]) -> Pieces:
    if not isinstance(token, formulas.Call):
        return given.get(token.value, (Name(token.value),)) if token.subtype == Token.RANGE else (token.value,)
    name, _, step = token.opening.removesuffix("(").partition(".")
    arguments = [_expression(argument, given) for argument in token.arguments]
    if name in PARTS and PARTS[name].formula:
        parameters = dict(zip(PARTS[name].parameters, arguments, strict=True))
        return _expression(formulas.parse(PARTS[name].formula), parameters)
    if name in PARTS or name in PLAIN_FORMS or name in REACHES:
        return (Use(name, step, arguments),)
    listed = [piece for argument in arguments for piece in (",", *argument)][1:]
    whole = _joined((token.opening, *listed, ")"))
    if name == "IF" and _may_be_decided(test := token.arguments[0]):
        same, different = arguments[1:] if _token(test[1], given) == ("=",) else arguments[:0:-1]
        return (Choice(_token(test[0], given), _token(test[2], given), same, different, whole),)
    return whole


def _may_be_decided(test: formulas.Expression) -> bool:
    tokens = [token for token in test if isinstance(token, Token)]
    return len(test) == len(tokens) == 3 and tokens[1].value in ("=", "<>") and tokens[2].subtype != Token.NUMBER
