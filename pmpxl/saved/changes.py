"""The results that differ between a study and its upgrade."""

from collections.abc import Mapping
from itertools import zip_longest
from math import isclose

from pmpxl.studies.kit.saved_values import Rows, is_blank
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

_ROUNDING = 1e-6


def results(book: Workbook) -> dict[str, Rows]:
    return {name: book.read(area) for name, area in sorted(book.names().items()) if name.startswith("out_")}


def _shown(value: Stored) -> str:
    if is_blank(value) or value == "n/a":
        return "none"
    return f"{value:.7g}" if isinstance(value, float) else f'"{value}"' if isinstance(value, str) else str(value)


def _differs(old: Stored, new: Stored) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return not isclose(old, new, rel_tol=_ROUNDING, abs_tol=1e-9)
    return _shown(old).casefold() != _shown(new).casefold()


def _size(pair: tuple[Stored, Stored]) -> float:
    old, new = pair
    return abs(new - old) if isinstance(old, float) and isinstance(new, float) else -1


def _change(old: Rows, new: Rows) -> str:
    pairs = [pair for one, other in zip_longest(old, new) for pair in zip_longest(one or (), other or ())]
    if not (changed := [pair for pair in pairs if _differs(*pair)]):
        return ""
    largest = "{} to {}".format(*map(_shown, max(changed, key=_size)))
    if len(pairs) == 1:
        return f"from {largest}"
    filled = sum(any(_shown(value) != "none" for value in pair) for pair in pairs)
    return f"{len(changed):,} of {filled:,} values, the most from {largest}"


def between(before: Mapping[str, Rows], after: Mapping[str, Rows]) -> dict[str, str]:
    """Say how each result changed, by name. The findings are left out, since each format has its own checks."""
    compared = (name for name in before if name in after and name != "out_findings")
    return {name: change for name in compared if (change := _change(before[name], after[name]))}
