"""A workbook's tables and words, made fit for print."""

import re
from collections.abc import Collection, Sequence
from typing import TypeVar

from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.reports.study import Table
from pmpxl.reports.word import measuring
from pmpxl.reports.word.word_styles import TEXT_WIDTH_TWIPS
from pmpxl.xlsx.sheet import Stored

T = TypeVar("T")

_SIGNS = {
    r"(?<= )x(?= )": "×",
    r"\bkm2\b": "km²",
    r"\bR2\b": "R²",
    r"\(C\)": "(°C)",
    r"(?<=Physical, )as chosen( above)?\b": "as adopted",
    r" against PMP_WMO": "",
    r"(?<![\d,.])(\d{1,3})(\d{3})(?= years| km²)": r"\1,\2",
    r"\bYour own\b": "The user's own",
    r"\byour\b": "the user's",
    r"\bFrechet\b": "Fréchet",
}
_TITLES = {code: family.title for code, family in FAMILIES.items()} | METHOD_TITLES
_TITLES |= {"pwm": _TITLES["lmom"], "mlm": _TITLES["ml"], "mls": _TITLES["ls"]}
_CODED = ("Distribution", "Method", "Fit", "Fitted by", "Measure", "Estimate", "Criterion")  # columns of pmpxl's words
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NUMBER = re.compile(r"-?[\d,.]+(E[-+]\d+)?%?( to [\d,.]+)?( (mm|in)(/h)?)?")


def in_inches(text: str) -> str:
    return re.sub(r"\bin in(?=[.)])", "in inches", text)


def typeset(text: str) -> str:
    """Put printed signs and a report's wording into pmpxl's own text. It is never for a user's text."""
    text = in_inches(text)
    for pattern, sign in _SIGNS.items():
        text = re.sub(pattern, sign, text)
    return text


def joined(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def without_sentences(text: str, pattern: str) -> str:
    return " ".join(each for each in re.split(r"(?<=[.?]) (?=[A-Z])", text) if not re.search(pattern, each))


def _in_words(cell: str) -> str:
    """Replace codes with their titles, so that "gev, ml" becomes "GEV, maximum likelihood"."""
    parts = (part.strip() for part in cell.split(","))
    text = ", ".join(
        _TITLES.get(key := part.casefold(), key if key in METHOD_TITLES.values() else part) for part in parts
    )
    return typeset(text[:1].upper() + text[1:])


def _printed(heading: str, cell: str, stored: Stored) -> str:
    if isinstance(stored, float) and (power := re.fullmatch(r"([\d.]+)E\+0?(\d+)", cell)):
        return f"{power[1]}×10{power[2].translate(_RAISED)}"
    return _in_words(cell) if heading in _CODED or cell == "Your own" else cell


def of_texts(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    """Make a table from texts. A column is one of numbers if most of its entries read as numbers."""
    columns = ([cell for cell in column if cell] for column in zip(*rows, strict=True))
    numeric = [2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells) for cells in columns]
    kinds: list[Stored] = [0.0 if is_number else "" for is_number in numeric]
    return Table([*headings], [[*row] for row in rows], [kinds] * len(rows))


def tidied(table: Table, without: Collection[str] = ()) -> Table:
    """Tidy a table for print, with words in place of codes.

    Columns are dropped if they are empty, or if their headings start with one of `without`.
    """
    kept = [
        index
        for index, heading in enumerate(table.headings)
        if any(row[index] not in ("", "n/a") for row in table.rows) and not heading.startswith(tuple(without))
    ]
    rows = [
        [_printed(table.headings[at], row[at], stored[at]) for at in kept]
        for row, stored in zip(table.rows, table.values, strict=True)
    ]
    values = [[row[at] for at in kept] for row in table.values]
    return Table([typeset(table.headings[at]) for at in kept], rows, values)


def in_order(table: Table) -> Table:
    """Sort the columns whose headings start with a number, such as an area, from the least to the greatest."""
    numbers = [re.match(r"[\d,.]*", heading) for heading in table.headings]
    sizes = [float(found[0].replace(",", "")) if found and found[0] else -1 for found in numbers]
    order = sorted(range(len(sizes)), key=sizes.__getitem__)
    rows, values = (
        [[row[at] for at in order] for row in table.rows],
        [[row[at] for at in order] for row in table.values],
    )
    return Table([table.headings[at] for at in order], rows, values)


def folded(table: Table) -> Table:
    """Fold a long, narrow table into blocks that stand side by side."""
    count, width = len(table.headings), TEXT_WIDTH_TWIPS / 20
    for blocks in range(min(10 // count, len(table.rows) // 5, 4 + (len(table.rows) > 60)), 1, -1):
        wide = Table(table.headings * blocks, _fold(table.rows, blocks, ""), _fold(table.values, blocks, None))
        if measuring.is_roomy(wide, width):
            return wide
    return table


def _fold(rows: list[list[T]], blocks: int, blank: T) -> list[list[T]]:
    height = -(-len(rows) // blocks)
    padded = rows + [[blank] * len(rows[0])] * (blocks * height - len(rows))
    return [[cell for row in padded[start::height] for cell in row] for start in range(height)]
