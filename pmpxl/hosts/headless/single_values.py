"""Stand-ins for functions of single values. One that gives None leaves the case to the engine."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import partial
from typing import Any

from pmpxl.hosts.headless.values import error, is_number

_LONGEST_PLAIN_NUMBER = 21  # characters; a longer one is written with an exponent
_LONGEST_TEXT = 32_767  # Excel's limit; the engine would go on joining texts until memory ran out
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?([Ee])\+(0+)")
_UNSUPPORTED_FORMAT = re.compile(r"[0#][Ee][-+]|[?#]/|\[[<>=$]")
_REGIONAL = re.compile(r"[-+]?([$€£] ?[\d.]+|[$€£]?[\d.]*\d[,/ ]\d[\d.,/ :]*%?)")
_NOISE = 2.0**-49  # of a term, in a sum that should be 0


class Unable(Exception):
    """Raised by a stand-in, to say what the engine cannot do."""


def as_text(cell: Any) -> Any:
    """Turn a value into text as a spreadsheet does. A number keeps 15 digits, where the engine would keep 17."""
    if isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
        return error("#VALUE!")
    if not isinstance(cell, float):
        return "" if cell is None else cell
    rounded = f"{cell or 0:.15G}"
    plain = f"{Decimal(rounded):f}"
    return plain if len(plain.lstrip("-")) <= _LONGEST_PLAIN_NUMBER else rounded


def as_compared(cell: Any) -> Any:
    """Return a value as a spreadsheet compares it: to 15 digits, and ignoring the case of accented letters too."""
    if isinstance(cell, float):
        return cell if cell.is_integer() else float(f"{cell:.15g}")
    return cell.lower() if isinstance(cell, str) else cell


def without_noise(total: Any, last_term: Any) -> Any:
    """Return 0 for a sum such as 0.1+0.2-0.3, whose last step nearly cancels, and any other as it is."""
    return 0.0 if is_number(total) and is_number(last_term) and abs(total) < abs(last_term) * _NOISE else total


def _text(number: Any = None, code: Any = None, *_: Any) -> Any:
    if not (is_number(number) and isinstance(code, str)):
        return None
    if code.casefold() in ("general", "@"):
        return as_text(float(number))
    if found := _SCIENTIFIC.fullmatch(code):
        decimals = len(found[1] or "")
        rounded = Context(decimals + 1, ROUND_HALF_UP).create_decimal(f"{number or 0:.15g}")
        exponent = rounded.adjusted()
        return f"{rounded.scaleb(-exponent):.{decimals}f}{found[2]}{exponent:+0{len(found[3]) + 1}}"
    if _UNSUPPORTED_FORMAT.search(code):
        raise Unable(f'apply the format "{code}"')
    return None


def _multiple(whole: Callable[[float], int], number: Any = None, step: Any = 1.0, *_: Any) -> Any:
    """Compute INT, FLOOR and CEILING, for which 0.3 is three tenths."""
    if not (is_number(number) and is_number(step) and step):
        return None
    return error("#NUM!") if number > 0 > step else float(whole(as_compared(number / step)) * step)


def _multiple_of_size(whole: Callable[[float], int], number: Any = None, step: Any = 1.0, *mode: Any) -> Any:
    """Compute FLOOR.MATH and CEILING.MATH, which ignore the step's sign."""
    if mode:
        raise Unable("take its third argument")
    return _multiple(whole, number, abs(step)) if is_number(step) else None


def _gamma(number: Any = None, *_: Any) -> Any:
    return math.gamma(number) if is_number(number) and number < 0 and number % 1 else None


def _cased(change: Callable[[str], str], text: Any = None, *_: Any) -> Any:
    return change(text) if isinstance(text, str) else None


def is_regional(cell: Any) -> bool:
    """Return whether a value is text that a spreadsheet reads as a number or a date by the user's own settings."""
    return isinstance(cell, str) and bool(_REGIONAL.fullmatch(cell.strip()))


def _value(text: Any = None, *_: Any) -> Any:
    if is_regional(text):
        raise Unable(f'read "{text}", which depends on regional settings')
    return None


def _part_of_date(date: Any = None, *_: Any) -> Any:
    if isinstance(date, str) and re.search(r"\d\D+\d", date):
        raise Unable("read a date that is text")
    return None


STAND_INS: dict[str, Callable[..., Any]] = {
    "CEILING": partial(_multiple, math.ceil),
    "CEILING.MATH": partial(_multiple_of_size, math.ceil),
    "FLOOR": partial(_multiple, math.floor),
    "FLOOR.MATH": partial(_multiple_of_size, math.floor),
    "GAMMA": _gamma,
    "INT": partial(_multiple, math.floor),
    "LOWER": partial(_cased, str.lower),
    "PROPER": partial(_cased, str.title),
    "TEXT": _text,
    "UPPER": partial(_cased, str.upper),
    "VALUE": _value,
    **dict.fromkeys(("DAY", "EDATE", "EOMONTH", "HOUR", "MINUTE", "MONTH", "WEEKDAY", "YEAR"), _part_of_date),
}
