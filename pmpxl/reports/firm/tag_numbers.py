"""Numbers in a Word template's tags: they count as the study stores them, and print as it shows them."""

import math
import operator
import re
import sys
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, Self

from pmpxl.reports.firm import limits
from pmpxl.xlsx.sheet import Stored

_GAPS = ("", "n/a")
_TYPED_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?([Ee][-+]?\d+)?%?")
_SIGNIFICANT_FIGURES = 3
_MOST_DECIMALS = 15
_NOISE = 1e-13  # of a number's size: 0.1 + 0.2 equals 0.3, as it does in a spreadsheet
_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
}


class BadValue(TypeError):
    """The error raised when a tag uses a value in a way that it cannot be used. It is the template's fault."""


class Gap(str):
    """A cell that is empty or "n/a". It cannot be added to a number or ranked against one, as if it were text."""

    def _text(self, other: str) -> str:
        if is_number(other):
            raise _no_number(self)
        if not isinstance(other, str):
            raise _no_number(other)
        return str(self)

    def __lt__(self, other: str) -> bool:
        return self._text(other) < other

    def __le__(self, other: str) -> bool:
        return self._text(other) <= other

    def __gt__(self, other: str) -> bool:
        return self._text(other) > other

    def __ge__(self, other: str) -> bool:
        return self._text(other) >= other


class Number(str):
    """A number in a tag: the text that the study shows, with the `value` behind it.

    It is text so that all that works on text still does.
    """

    value: float

    def __new__(cls, text: str, value: float) -> Self:
        number = super().__new__(cls, text)
        number.value = value
        return number

    def _order(self, other: object) -> int:
        """Compare this number with another, and return -1, 0 or 1.

        Quoted text is the number that it spells, and the text that is shown is this very number.
        """
        if isinstance(other, str) and not isinstance(other, Number):
            if str(self) == other:
                return 0
            if _TYPED_NUMBER.fullmatch(other):
                other = float(other.replace(",", "").removesuffix("%")) / (100 if other.endswith("%") else 1)
        theirs = value_of(other)
        return 0 if math.isclose(self.value, theirs, rel_tol=_NOISE) else -1 if self.value < theirs else 1

    def __eq__(self, other: object) -> bool:
        try:
            return self._order(other) == 0
        except BadValue:
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: object) -> bool:
        return self._order(other) < 0

    def __le__(self, other: object) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._order(other) >= 0

    def __hash__(self) -> int:
        return str.__hash__(self)

    def __bool__(self) -> bool:
        return self.value != 0

    def __index__(self) -> int:
        if self.value % 1:
            raise BadValue(f"{self} is not a whole number")
        return int(self.value)


def from_cell(text: str, value: Stored) -> str:
    """Turn a cell into what a tag sees: a Number, a Gap or plain text. TRUE and FALSE count as 1 and 0."""
    if isinstance(value, (float, int)):
        return Number(text, value)
    return Gap(text) if text in _GAPS else text


def is_number(thing: object) -> bool:
    return isinstance(thing, (Number, int, float))


def value_of(thing: object) -> float:
    if isinstance(thing, Number):
        return thing.value
    if not isinstance(thing, (int, float)):
        raise _no_number(thing)
    if abs(thing) > sys.float_info.max:
        raise BadValue("a number is too large")
    return thing


def _no_number(thing: object) -> BadValue:
    if isinstance(thing, (list, tuple, dict)):
        return BadValue("a list or table is used as a number")
    text = str(thing)  # which refuses what is undefined
    return BadValue(f'"{text[:40]}" is used as a number' if text else "an empty value is used as a number")


def _is_percentage(number: object) -> bool:
    return str(number).endswith("%")


def _decimals(number: object) -> int:
    """Count the decimals that a number prints with."""
    found = re.search(r"\.(\d+)%?$", number if isinstance(number, Number) else f"{Decimal(f'{number:.12g}'):f}")
    return min(len(found[1]), _MOST_DECIMALS) if found else 0


def _printed(value: float, decimals: int, sources: tuple[object, ...], *, is_percentage: bool = False) -> Number:
    """Make a Number that prints with so many decimals. Thousands are marked, except in what may be a year."""
    is_grouped = decimals > 0 or abs(value) >= 10_000 or any("," in str(each) for each in sources)
    grouping = "," if is_grouped else ""
    return Number(f"{value:z{grouping}.{decimals}{'%' if is_percentage else 'f'}}", value)


def _sum(value: float, terms: tuple[object, object]) -> Number:
    """Print a sum with the decimals of its finer term. It is a percentage if the study's numbers in it are."""
    shown = [term for term in terms if isinstance(term, Number)]
    is_percentage = bool(shown) and all(map(_is_percentage, shown))
    decimals = max(_decimals(term) + 2 * _is_percentage(term) for term in terms)
    return _printed(value, decimals - 2 * is_percentage, terms, is_percentage=is_percentage)


def _product(value: float, factors: tuple[object, object]) -> Number:
    """Print a product with the decimals of its coarser factor from the study.

    It gets more if three significant figures need them.
    """
    shown = [_decimals(each) for each in factors if isinstance(each, Number) and not _is_percentage(each)]
    decimals = min(filter(None, shown), default=0)
    enough = _SIGNIFICANT_FIGURES - 1 - math.floor(math.log10(abs(value))) if value else 0
    while decimals < enough and not math.isclose(round(value, decimals), value, rel_tol=_NOISE):
        decimals += 1
    return _printed(value, decimals, factors)


def calculate(sign: str, left: object, right: object) -> object:
    try:
        value = _OPERATIONS[sign](value_of(left), value_of(right))
    except ZeroDivisionError:
        raise BadValue("it divides by zero") from None
    if not abs(value) <= limits.LARGEST_NUMBER:
        raise limits.TooMuch(f"a number passes {limits.LARGEST_NUMBER:.0E}")
    if isinstance(value, int) and not (isinstance(left, Number) or isinstance(right, Number)):
        return value  # a count, such as loop.index + 1
    if sign == "//":
        return _printed(value, 0, (left, right))
    if sign in "+-" and abs(value) < _NOISE * abs(value_of(left)):
        value = 0.0
    return _sum(value, (left, right)) if sign in "+-%" else _product(value, (left, right))


def negative(number: object) -> object:
    return calculate("-", 0, number)


def absolute(number: object) -> object:
    return negative(number) if value_of(number) < 0 else calculate("+", 0, number)


def rounded(number: object, decimals: object = 0) -> Number:
    """Round as a spreadsheet's ROUND does: a half goes away from zero. A percentage is rounded as it is shown."""
    digits, is_percentage = value_of(decimals), _is_percentage(number)
    if digits % 1 or abs(digits) > _MOST_DECIMALS:
        raise BadValue(f"round takes a whole number of decimals, up to {_MOST_DECIMALS}")
    step = Decimal(1).scaleb(-int(digits) - 2 * is_percentage)
    value = Decimal(f"{value_of(number):.15g}").quantize(step, ROUND_HALF_UP, Context(prec=400))
    return _printed(float(value), max(int(digits), 0), (number,), is_percentage=is_percentage)


def _is_divisible(number: object, divisor: object) -> bool:
    return not calculate("%", number, divisor)


# Jinja's tests, as in `if depth is number`, which would take a Number for text.
TESTS: dict[str, Callable[..., bool]] = {
    "number": is_number,
    "string": lambda thing: isinstance(thing, str) and not is_number(thing),
    "integer": lambda thing: is_number(thing) and _is_divisible(thing, 1),
    "float": lambda thing: is_number(thing) and not _is_divisible(thing, 1),
    "true": lambda thing: is_number(thing) and value_of(thing) is True,
    "false": lambda thing: is_number(thing) and value_of(thing) is False,
    "divisibleby": _is_divisible,
    "even": lambda number: _is_divisible(number, 2),
    "odd": lambda number: calculate("%", number, 2) == 1,
}
