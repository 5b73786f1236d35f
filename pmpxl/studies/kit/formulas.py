"""The guards and sentences that formulas are built from.

An unused row or an empty study shows nothing. A step that cannot be taken shows "n/a", and a check says why.
"""

import re

from pmpxl.studies.kit.parts import F

NO_VALUE = "calc_no_value"  # "n/a" once the study has data
UNIT = F("calc_unit")
_LONGEST_TEXT = 255  # Excel's limit, for text inside a formula


def when(condition: str, formula: str) -> F:
    """Return a formula that is empty unless the condition holds, for a row or a part that is not in use."""
    return F(f'IF({condition},{formula},"")')


def with_data(formula: str) -> F:
    """Return a formula that is empty until the study has data. After that, a failure shows as an error."""
    return when("calc_has_data", formula)


def for_each(cell: str, formula: str) -> F:
    """Return a formula that is empty in the rows where that cell is empty."""
    return F(f'IF({cell}="","",{formula})')


def provided(condition: str, formula: str) -> F:
    return F(f"IF({condition},{formula},{NO_VALUE})")


def numbers(*cells: str) -> str:
    """Return the condition that each cell holds a number."""
    return f"ISNUMBER({cells[0]})" if len(cells) == 1 else f"COUNT({','.join(cells)})={len(cells)}"


def given(*results: str, then: str) -> F:
    """Return a step that is taken only if its earlier results are numbers.

    Otherwise it repeats what its one result shows, or shows "n/a" if it has several.
    """
    return F(f"IF({numbers(*results)},{then},{results[0] if len(results) == 1 else NO_VALUE})")


def attempt(call: str) -> F:
    """Return a formula that shows "n/a" if a call refuses, as a chart reading or a fit rightly may.

    In an array formula it goes outside a test of each row: inside one, LibreOffice lets the error through.
    """
    return F(f"IFERROR({call},{NO_VALUE})")


def own_or(own: str, formula: str) -> F:
    """Return a formula that takes the user's entry, if there is one."""
    return F(f'IF({own}="",{formula},{own})')


def highest(cells: str) -> F:
    return provided(f"COUNT({cells})>0", f"MAX({cells})")


def count_where(condition: str, cells: str) -> str:
    """Return the count of a column's numbers in the rows where a condition, itself in brackets, holds."""
    return f"SUMPRODUCT(ISNUMBER({cells})*{condition})"


def is_kept(cell: str) -> str:
    """Return the condition that a "Leave out?" cell is empty or says no."""
    return f'OR(TRIM({cell})="",TRIM({cell})="no")'


def _in_words(formula: str, form: str | None) -> str:
    """Return a formula for a number as text. It uses FIXED, which, unlike TEXT, works in every locale."""
    if form == "depth":
        return f'FIXED({formula},calc_decimals)&" "&calc_unit'
    return f"FIXED({formula},{form})" if form else formula


def sentence(text: str) -> F:
    """Return the formula of a sentence that has values in it.

    In the text, {formula} is its value, {formula:2} has two decimals, and {formula:depth} has the unit too.
    """
    pieces, parts = re.split(r"\{(.+?)(?::(depth|\d))?\}", text), []
    for index in range(0, len(pieces), 3):
        assert len(pieces[index]) <= _LONGEST_TEXT
        if pieces[index]:
            parts.append('"' + pieces[index].replace('"', '""') + '"')
        if index + 1 < len(pieces):
            parts.append(_in_words(pieces[index + 1], pieces[index + 2]))
    return F("&".join(parts) or '""')


def either(condition: str, text: str, otherwise: str = "") -> F:
    """Return a formula that shows one of two sentences."""
    return F(f"IF({condition},{sentence(text)},{sentence(otherwise)})")


def with_unit(label: str) -> F:
    return sentence(f"{label} ({{calc_unit}})")
