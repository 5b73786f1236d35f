"""A plain form's arguments: the formulas that read and check them as the function's kinds do."""

from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.functions.machinery.cells import as_grid, as_number
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.registry import Argument
from pmpxl.functions.plain.declaring import NO_VALUE, PARTS
from pmpxl.saved.portable.sheets import Column
from pmpxl.saved.portable.trees import constant_in, quote

REFUSED = quote(NO_VALUE)


class Scalar(NamedTuple):
    """One value's formula, and the formula by which `same` values are known in any row."""

    text: str
    same: str
    is_number: bool = False
    may_be_stale: bool = False


class Listed(NamedTuple):
    """A range's formula, and its column if it has one. Its `state` is a number if the range can be used."""

    whole: str
    column: Column | None = None
    state: str = ""
    filled: str = ""
    may_be_stale: bool = False


Value = Scalar | Listed


def literal(value: object) -> str:
    return quote(value) if isinstance(value, str) else f"{value:.15g}".upper()


def _when_blank(argument: Argument) -> str:
    return literal("" if argument.default is None else argument.default) if argument.optional else REFUSED


def constant_as_read(argument: Argument, typed: float | str) -> str:
    """Read an argument that is typed in the call itself, and return its value as a formula."""
    cell = as_grid(typed)[0][0]
    if cell is None:
        return _when_blank(argument)
    assert isinstance(argument.kind, Number | Word)
    try:
        value = argument.kind.read(cell, argument.name)
    except PmpxlError:
        return REFUSED
    return repr(as_number(cell)).removesuffix(".0").upper() if isinstance(argument.kind, Number) else literal(value)


def reading(argument: Argument) -> str:
    """Return the formula that reads a cell, which stands in it as {0}."""
    kind = argument.kind
    if isinstance(kind, Word):
        formula = REFUSED
        for choice in reversed(list(kind.choices)):
            spellings = [choice, *(word for word, meaning in kind.synonyms.items() if meaning == choice)]
            tests = [f"LOWER(TRIM({{0}}))={quote(word)}" for word in spellings]
            formula = f"IF({every('OR', tests)},{quote(choice)},{formula})"
        return f'IF(TRIM({{0}})="",{_when_blank(argument)},{formula})'
    from_text = PARTS["TEXT_AS_NUMBER"].formula.replace("(text)", "({0})")
    return f'IF(ISNUMBER({{0}}),{{0}},IF(TRIM({{0}})="",{_when_blank(argument)},{from_text}))'


def every(function: str, tests: list[str]) -> str:
    """Join one test or more with AND or OR."""
    return tests[0] if len(tests) == 1 else f"{function}({','.join(tests)})"


def limits(kind: Number, cell: str) -> list[str]:
    """Return the tests that a number must pass."""
    equal = "" if kind.exclusive else "="
    tests = [f"{cell}>{equal}{literal(kind.low)}", f"{cell}<{equal}{literal(kind.high)}"]
    tests = [test.replace("000000000000000", "E15") for test in tests]
    return [*tests, f"{cell}=INT({cell})"] if kind.whole else tests


def checks(argument: Argument, value: Value) -> list[str]:
    """Return the tests of the limits of an argument that has been read."""
    if not (isinstance(argument.kind, Number) and isinstance(value, Scalar)) or constant_in(value.same) is not None:
        return []
    tests = limits(argument.kind, value.text)
    may_be_blank = argument.optional and argument.default is None
    return [f'IF({value.text}="",TRUE,{every("AND", tests)})'] if may_be_blank else tests
