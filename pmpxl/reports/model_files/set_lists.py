"""The lists of durations and return periods that a user types for a set of storms."""

import re
from collections.abc import Callable

from pmpxl.errors import PmpxlError
from pmpxl.records.options import hours
from pmpxl.reports.model_files import steps

_NUMBER = r"[0-9]*\.?[0-9]+"


def _read(flag: str, typed: str, value_of: Callable[[str], float], cure: str) -> list[float]:
    """Read a list that has commas between its items, and sort it. `value_of` gives 0 for what it cannot read."""
    found: dict[float, str] = {}
    for item in (each.strip() for each in typed.split(",")):
        if not (value := float(f"{value_of(item):.9g}")):
            raise PmpxlError(
                f'{flag} has "{item}", which cannot be used. {cure}' if item else f"{flag} has a gap. {cure}"
            )
        if value in found:
            repeat = f"{item} twice" if item == found[value] else f"{found[value]} and {item}, which are the same"
            raise PmpxlError(f"{flag} has {repeat}. Give each once.")
        found[value] = item
    return sorted(found)


def _seconds(item: str) -> float:
    """Read one number and its unit as seconds, or return 0.

    `hours` alone would find 2 h in "1/2 h", and 5 h in ".5h".
    """
    if not re.fullmatch(rf"{_NUMBER}\s*[A-Za-z]*", item):
        return 0
    try:
        return steps.as_meant(3600 * hours(f"0{item}"))
    except (PmpxlError, OverflowError):
        return 0


def durations(typed: str) -> list[float]:
    """Read the list of --durations, in seconds."""
    cure = "Give hours, or a number and its unit, with commas between them: 30min,1,6,2d."
    return _read("--durations", typed, _seconds, cure)


def return_periods(typed: str) -> list[float]:
    """Read the list of --return-periods, in years."""
    cure = "Give years, with commas between them and none inside a number: 10,100,1000."
    return _read("--return-periods", typed, lambda item: float(item) if re.fullmatch(_NUMBER, item) else 0, cure)
