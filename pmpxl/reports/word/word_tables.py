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
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_heading}</w:trPr>{cells}</w:tr>"


def grid(rows: str, widths: list[int], style: str = "", look: str = "") -> str:
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    size = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    return f"<w:tbl><w:tblPr>{style}{size}{look}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>"


def written(piece: Captioned, table: Table, styles: Styles, twips: int) -> str:
    """Write a table as Word's XML.

    Numbers stand to the right, but for those that name their rows. A line divides a folded table's blocks.
    """
    points, size = measuring.columns(table, twips / 20)
    widths, text_style = [int(20 * each) for each in points], styles["Table Text"]
    starts = [at > 0 and table.headings[at : at + 2] == table.headings[:2] != [] for at in range(len(widths))]
    numeric = [
        at > 0 and not starts[at] and any(isinstance(each[at], float) for each in table.values)
        for at in range(len(widths))
    ]
    apart = [at > 0 and numeric[at - 1] and not numeric[at] for at in range(len(widths))]
    aligned = [
        '<w:jc w:val="right"/>' * right + '<w:ind w:left="85"/>' * gap
        for right, gap in zip(numeric, apart, strict=True)
    ]
    small = f'<w:sz w:val="{2 * size:.0f}"/>' if size < measuring.TABLE_SIZE else ""
    mark = f"<w:rPr>{small}</w:rPr>" * bool(small)  # or an empty cell is taller
    texts = [table.headings, *table.rows] if table.headings else table.rows
    is_short = len(texts) < 16 and measuring.table_height(table, twips / 20) < _KEPT_WHOLE
    rows = []
    for number, own in enumerate(texts):
        left, is_heading = len(texts) - 1 - number, bool(table.headings) and number == 0
        keep = KEEP * ((left > 0 or bool(piece.note)) and (is_short or number < _KEPT_ROWS or left < _KEPT_ROWS))
        low = '<w:vAlign w:val="bottom"/>' * is_heading
        cells = (
            cell(paragraph(run(text, small), text_style, keep + look + mark), width, _DIVIDER * is_start + low)
            for text, look, width, is_start in zip(own, aligned, widths, starts, strict=True)
        )
        rows.append(row("".join(cells), is_heading=is_heading))
    first_row = int(bool(table.headings))
    look = (
        f'<w:tblLook w:val="06{2 * first_row}0" w:firstRow="{first_row}" w:noHBand="1" w:noVBand="1"/>'
        f"<w:tblCaption w:val={quoteattr(printable(piece.caption)[:255])}/>"
    )
    return grid("".join(rows), widths, f"<w:tblStyle w:val={quoteattr(styles[TABLE])}/>", look)
