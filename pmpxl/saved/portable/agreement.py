"""Comparing a portable copy with the live workbook, which checks the plain forms and core against each other."""

import re
from collections.abc import Mapping
from math import isclose

from pmpxl.errors import PmpxlError
from pmpxl.saved.portable.rewriting import WHY
from pmpxl.xlsx.addresses import Position, address, quoted
from pmpxl.xlsx.sheet import ErrorValue, Stored
from pmpxl.xlsx.workbook import Workbook

Values = Mapping[tuple[str, Position], Stored]
_EXACT = 1e-6
_FROM_TABLES = 4  # a maximised storm compounds several readings


def computed_values(book: Workbook) -> Values:
    return {
        (sheet.name, position): sheet.value(position)
        for sheet in book.sheets.values()
        for formula in sheet.formulas()
        for position in formula.area.positions()
    }


def _agree(live: Stored, plain: Stored, tolerance: float) -> bool:
    """Return whether a live value and the copy's agree.

    A sentence may round its numbers differently, and one error is as good as another.
    """
    if isinstance(live, float) and isinstance(plain, float):
        return isclose(live, plain, rel_tol=tolerance, abs_tol=tolerance)
    if isinstance(live, str) and isinstance(plain, str):
        return live == plain or WHY in plain or re.sub(r"[\d,.]+", "0", live) == re.sub(r"[\d,.]+", "0", plain)
    return live == plain or (isinstance(live, ErrorValue) and isinstance(plain, ErrorValue))


def require_agreement(live: Values, copy: Workbook, table_tolerance: float) -> None:
    tolerance = max(_EXACT, _FROM_TABLES * table_tolerance)
    differing = [
        f'{quoted(sheet)}!{address(*position)} is "{value}", and would be "{plain}"'
        for (sheet, position), value in live.items()
        if not _agree(value, plain := copy.sheets[sheet].value(position), tolerance)
    ]
    if differing:
        more = f", as do {len(differing) - 1:,} more cells" if len(differing) > 1 else ""
        raise PmpxlError(
            f"{copy.label} has no portable copy that agrees with it: {differing[0]}{more}. Check the cells that it "
            "reads, or send a copy made with --values-only."
        )
