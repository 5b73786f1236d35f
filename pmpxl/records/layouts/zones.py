"""Time zones written beside the times, and the changes of clock that they show."""

import re
from collections.abc import Iterable
from itertools import product

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed

_NAMES_BY_HOURS = {
    -10: "HST",
    -9: "AKST HDT",
    -8: "PST AKDT",
    -7: "MST PDT",
    -6: "CST MDT",
    -5: "EST CDT",
    -4: "AST EDT CLT",
    -3.5: "NST",
    -3: "ADT BRT CLST",
    -2.5: "NDT",
    -2: "BRST",
    0: "UTC UT GMT Z WET",
    1: "CET MEZ BST IST WEST WAT",
    2: "CEST MESZ EET IST SAST CAT",
    3: "EEST IDT AST MSK EAT",
    5.5: "IST",
    6: "BST",
    7: "WIB",
    8: "AWST CST PST WITA HKT SGT",
    9: "AWDT JST KST WIT",
    9.5: "ACST CST",
    10: "AEST EST",
    10.5: "ACDT CDT",
    11: "AEDT EDT",
    12: "NZST",
    13: "NZDT",
}
NAMES = sorted({name for names in _NAMES_BY_HOURS.values() for name in names.split()})
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+])(\d\d?)(?::?(\d\d))?")
_SUMMER_MINUTES, _MOST_ZONES = 60, 8


def offsets(text: str) -> list[int]:
    """List the offsets from UTC, in minutes, that a zone such as "EST" or "UTC-05:00" can mean."""
    name = text.strip().upper()
    if found := _OFFSET.fullmatch(name):
        return [int(f"{found[1]}1") * (60 * int(found[2]) + int(found[3] or 0))]
    return [round(60 * hours) for hours, names in _NAMES_BY_HOURS.items() if name in names.split()]


def is_zone(text: str) -> bool:
    """Tell whether a text can be nothing but a zone. A bare "-5" could be a temperature."""
    return bool(offsets(text)) and not re.fullmatch(r"[-+]\d+|[Zz]", text.strip())


def minutes_ahead(texts: Iterable[str], place: str) -> dict[str, int]:
    """Find how far each zone's clock is ahead of the slowest, which is standard time.

    A name such as CST has several meanings. That is harmless if all that make the zones one place's winter and summer
    time give the same answer. Otherwise it is refused.
    """
    names = list(dict.fromkeys(text for text in texts if text.strip()))
    if len({name.strip().upper() for name in names}) < 2:
        return dict.fromkeys(names, 0)
    meanings = [offsets(name) for name in names]
    combinations = product(*meanings) if sum(len(each) > 1 for each in meanings) <= _MOST_ZONES else ()
    possible = {tuple(offset - min(each) for offset in each) for each in combinations}
    likely = {each for each in possible if max(each) == _SUMMER_MINUTES} or possible
    if len(likely) != 1:
        unclear = [name for name, each in zip(names, meanings, strict=True) if len(each) != 1]
        raise PmpxlError(
            f"{place} has times in several zones, and the offset of {listed(unclear)} cannot be told from the name. "
            "Replace each name with its offset from UTC, such as -05:00."
        )
    return dict(zip(names, likely.pop(), strict=True))
