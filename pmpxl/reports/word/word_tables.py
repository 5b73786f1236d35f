"""A table as Word's XML."""

from xml.sax.saxutils import quoteattr

from pmpxl.reports.pieces import Captioned
from pmpxl.reports.study import Table
from pmpxl.reports.word import measuring
from pmpxl.reports.word.word_styles import RULE_LINE, TABLE, Styles
from pmpxl.reports.word.word_xml import paragraph, printable, run

_KEPT_WHOLE = 150  # points. A taller table may run on to the next page, so that it leaves no hole in this one
_KEPT_ROWS = 3  # at each end of such a table
_DIVIDER = f"<w:tcBorders><w:left {RULE_LINE}/></w:tcBorders>"
KEEP = "<w:keepNext/>"


def cell(content: str, twips: int, look: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips}" w:type="dxa"/>{look}</w:tcPr>{content}</w:tc>'


def row(cells: str, *, is_heading: bool = False) -> str:
    repeat = "<w:tblHeader/>" if is_heading else ""
    return f"<w:tr><w:trPr><w:cantSplit/>{repeat}</w:trPr>{cells}</w:tr>"


def grid(rows: str, widths: list[int], style: str = "", look: str = "") -> str:
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    size = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    return f"<w:tbl><w:tblPr>{style}{size}{look}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>"


def _alignments(table: Table, starts: list[bool]) -> list[str]:
    """Give each column's alignment: numbers to the right, and text indented where it follows numbers."""
    found = []
    follows_numbers = False
    for at, starts_a_block in enumerate(starts):
        is_numeric = at > 0 and not starts_a_block and any(isinstance(each[at], float) for each in table.values)
        if is_numeric:
            found.append('<w:jc w:val="right"/>')
        else:
            found.append('<w:ind w:left="85"/>' if follows_numbers else "")
        follows_numbers = is_numeric
    return found


def written(piece: Captioned, table: Table, styles: Styles, twips: int) -> str:
    """Write a table as Word's XML.

    Numbers stand to the right, but for those that name their rows. A line divides a folded table's blocks.
    """
    points, size = measuring.columns(table, twips / 20)
    widths, text_style = [int(20 * each) for each in points], styles["Table Text"]
    starts = [at > 0 and table.headings[at : at + 2] == table.headings[:2] != [] for at in range(len(widths))]
    aligned, dividers = _alignments(table, starts), [_DIVIDER if is_start else "" for is_start in starts]
    small = f'<w:sz w:val="{2 * size:.0f}"/>' if size < measuring.TABLE_SIZE else ""
    mark = f"<w:rPr>{small}</w:rPr>" if small else ""  # or an empty cell is taller
    texts = [table.headings, *table.rows] if table.headings else table.rows
    is_short = len(texts) < 16 and measuring.table_height(table, twips / 20) < _KEPT_WHOLE
    rows = []
    for number, own in enumerate(texts):
        left, is_heading = len(texts) - 1 - number, bool(table.headings) and number == 0
        is_followed, is_near_an_end = left > 0 or bool(piece.note), min(number, left) < _KEPT_ROWS
        keep = KEEP if is_followed and (is_short or is_near_an_end) else ""
        low = '<w:vAlign w:val="bottom"/>' if is_heading else ""
        cells = (
            cell(paragraph(run(text, small), text_style, keep + look + mark), width, divider + low)
            for text, look, width, divider in zip(own, aligned, widths, dividers, strict=True)
        )
        rows.append(row("".join(cells), is_heading=is_heading))
    first_row = int(bool(table.headings))
    look = (
        f'<w:tblLook w:val="06{2 * first_row}0" w:firstRow="{first_row}" w:noHBand="1" w:noVBand="1"/>'
        f"<w:tblCaption w:val={quoteattr(printable(piece.caption)[:255])}/>"
    )
    return grid("".join(rows), widths, f"<w:tblStyle w:val={quoteattr(styles[TABLE])}/>", look)
