"""Estimates of the room that text and tables take, in points, for a font as wide as Arial."""

import math
import unicodedata
from functools import cache

from pmpxl.reports.pieces import Captioned, Heading, Paragraph, Piece
from pmpxl.reports.study import Table
from pmpxl.reports.word.word_styles import STYLES, TEXT_WIDTH_TWIPS

POINTS_PER_CM = 72 / 2.54
TABLE_SIZE, _SMALLEST_SIZE = STYLES["Table Text"].size, 7.0
_PADDING = 8.5  # of a cell, with a little to spare
_BOLD, _LEADING = 1.08, 1.15
_WIDEST_WORD, _WIDEST_TEXT = 9, 30  # in ems. A longer word is broken, and a longer text is wrapped


@cache
def _letter(letter: str) -> float:
    if letter in "iljtfrI.,:;'()/- ":
        return 0.3
    if letter in "mwMW%" or unicodedata.east_asian_width(letter) in "WF":
        return 0.92
    return 0.7 if letter.isupper() else 0.556


def _ems(text: str) -> float:
    return sum(map(_letter, text))


def _needs(heading: str, cells: set[str]) -> tuple[float, float]:
    """Measure the least width of a column that breaks no word, and the width at which its cells need not wrap."""
    words = [_BOLD * _ems(word) for word in heading.split(" ")]
    words += [min(_WIDEST_WORD, _ems(word)) for cell in cells for word in cell.split(" ")]
    has_text = any(cell.removeprefix("-").strip("0123456789.,%") for cell in cells)
    indent = 0.55 if has_text else 0  # which sets text apart from the numbers before it
    least = max(words) + indent
    return least, max(least, _BOLD * _ems(heading) / 1.7, *(min(_WIDEST_TEXT, _ems(cell) + indent) for cell in cells))


def _all_needs(table: Table) -> list[tuple[float, float]]:
    headings = table.headings or [""] * len(table.rows[0])
    return [_needs(heading, {row[at] for row in table.rows}) for at, heading in enumerate(headings)]


def is_roomy(table: Table, width: float) -> bool:
    """Tell whether a table fits at full size, with no cell wrapped."""
    return sum(TABLE_SIZE * wanted + _PADDING for _, wanted in _all_needs(table)) <= width


def columns(table: Table, width: float) -> tuple[list[float], float]:
    """Choose the widths of the columns, which fill `width` or half of it, and the size of type at which they fit."""
    least, wanted = zip(*_all_needs(table), strict=True)
    count = len(least)
    width /= 2 if is_roomy(table, width / 3) else 1
    room = max(width - count * _PADDING, width / 2)
    fitting = room / (0.8 * sum(least) + 0.2 * sum(wanted))
    size = min(TABLE_SIZE, max(_SMALLEST_SIZE, math.floor(2 * fitting) / 2))
    ems = room / size
    if sum(least) < ems < sum(wanted):
        share = (ems - sum(least)) / (sum(wanted) - sum(least))
        shares = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    else:
        shares = list(wanted if ems >= sum(wanted) else least)
    return [room * each / sum(shares) + (width - room) / count for each in shares], size


def _lines(text: str, size: float, width: float) -> int:
    """Estimate how many lines a text takes, allowing for a ragged edge."""
    needed = size * _ems(text) / width
    return text.count("\n") + (1 if needed <= 1 else math.ceil(needed * (1 + 3 * size / width)))


def _block(text: str, name: str, width: float) -> float:
    """Estimate the height of a paragraph in that style. The space between two paragraphs is the greater of theirs."""
    style = STYLES[name]
    return _lines(text, style.size, width) * style.size * style.lines * _LEADING + max(style.before, style.after)


def table_height(table: Table, width: float) -> float:
    widths, size = columns(table, width)
    rows = [table.headings, *table.rows] if table.headings else table.rows
    lines = (max(_lines(cell, size, each - _PADDING) for cell, each in zip(row, widths, strict=True)) for row in rows)
    return sum(count * size * _LEADING + 4.5 for count in lines)


def height(piece: Piece) -> float:
    """Estimate the height of a piece in the default template."""
    width = TEXT_WIDTH_TWIPS / 20
    if isinstance(piece, Paragraph):
        text = piece.lead + "".join(part if isinstance(part, str) else "Appendix A" for part in piece.parts)
        return _block(text, "Body Text", width - 18 if piece.is_item else width)
    if isinstance(piece, Heading):
        return _block(piece.text, "heading 2", width)
    assert isinstance(piece, Captioned)
    content = piece.content
    own = table_height(content, width) if isinstance(content, Table) else piece.size_cm[1] * POINTS_PER_CM
    note = _block(piece.note, "Table Note", width) if piece.note else 8
    return own + _block(f"Figure 10. {piece.caption}", "caption", width / _BOLD) + note
