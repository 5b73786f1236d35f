"""Writing paragraphs, numbered tables and numbered figures into a Word document."""

import io
import re
from collections import Counter
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Pt, RGBColor

from pmpxl.reports.documents.sections import Captioned, Paragraph, Piece
from pmpxl.reports.study import Table
from pmpxl.studies.kit.styles import NAVY, RULE


def printable(text: str) -> str:
    """XML cannot hold control characters."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _element(name: str, inner: str = "", **attributes: object) -> Any:
    listed = " ".join(f'w:{key}="{value}"' for key, value in attributes.items())
    return parse_xml(f"<w:{name} {nsdecls('w')} {listed}>{inner}</w:{name}>")


class Writer:
    """Each piece goes before a paragraph that marks its place. A firm's own styles are used where it has them."""

    def __init__(self, document: Any) -> None:
        self._document, self._numbers = document, Counter[str]()
        self._styles = {style.name for style in document.styles}
        section = document.sections[0]
        self._width = section.page_width - section.left_margin - section.right_margin if section.page_width else Cm(16)

    def write(self, piece: Piece, place: Any) -> None:
        if isinstance(piece, Paragraph):
            self._paragraph(piece, place)
        elif isinstance(piece.content, Table):
            self._caption("Table", piece.caption, place).paragraph_format.keep_with_next = True
            self._table(piece.content, place)
        else:
            self._figure(piece, place)

    def _paragraph(self, piece: Paragraph, place: Any) -> None:
        has_bullets = "List Bullet" in self._styles
        paragraph = place.insert_paragraph_before(style="List Bullet" if piece.is_item and has_bullets else place.style)
        if piece.lead:
            paragraph.add_run(f"{piece.lead}. ").bold = True
        paragraph.add_run("• " * (piece.is_item and not has_bullets) + printable(piece.text))

    def _caption(self, kind: str, text: str, place: Any) -> Any:
        self._numbers[kind] += 1
        paragraph = place.insert_paragraph_before(f"{kind} ", "Caption" if "Caption" in self._styles else None)
        paragraph._p.append(
            _element("fldSimple", f"<w:r><w:t>{self._numbers[kind]}</w:t></w:r>", instr=f"SEQ {kind} \\* ARABIC")
        )
        paragraph.add_run(f". {printable(text)}")
        return paragraph

    def _figure(self, piece: Captioned, place: Any) -> None:
        assert isinstance(piece.content, bytes)
        paragraph = place.insert_paragraph_before()
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        picture = paragraph.add_run().add_picture(
            io.BytesIO(piece.content), width=min(self._width, Cm(piece.size_cm[0]))
        )
        picture._inline.docPr.set("descr", printable(piece.caption))
        self._caption("Figure", piece.caption, place).paragraph_format.space_after = Pt(12)

    def _widths(self, table: Table) -> list[int]:
        """Room for each column's longest word, and for a share of its longest text."""
        needs, longest = [], 45 if len(table.headings) < 8 else 12
        for column in zip(*([table.headings] if table.headings else []), *table.rows, strict=True):
            word = max((len(each) for cell in column for each in cell.split()), default=1)
            needs.append(3 + max(word, min(longest, max(map(len, column[bool(table.headings) :]), default=0))))
        return [int(self._width * need / max(sum(needs), 70)) for need in needs]

    def _table(self, table: Table, place: Any) -> None:
        widths = self._widths(table)
        size = Pt(9 if len(widths) < 8 else 7.5)
        numeric = [any(isinstance(row[index], float) for row in table.values) for index in range(len(widths))]
        drawn = self._document.add_table(0, len(widths))
        drawn.autofit = False
        lines = "".join(
            f'<w:{edge} w:val="single" w:sz="4" w:color="{RULE[1:]}"/>' for edge in ("top", "bottom", "insideH")
        )
        layout = drawn._tbl.tblPr.find("{*}tblLayout")
        layout.addprevious(_element("tblBorders", lines))
        layout.addnext(_element("tblCellMar", '<w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/>'))
        for column, width in zip(drawn.columns, widths, strict=True):
            column.width = width
        rows = ([table.headings] if table.headings else []) + table.rows
        for number, texts in enumerate(rows):
            row, is_heading = drawn.add_row(), bool(table.headings) and number == 0
            row._tr.get_or_add_trPr().extend([_element("cantSplit"), *[_element("tblHeader")] * is_heading])
            for index, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                paragraph = cell.paragraphs[0]
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if numeric[index] and index else WD_ALIGN_PARAGRAPH.LEFT
                look, run = paragraph.paragraph_format, paragraph.add_run(printable(text))
                look.space_before = look.space_after = Pt(1.5)
                look.line_spacing, look.keep_with_next = 1, number < (len(rows) - 1 if len(rows) < 27 else 3)
                look.left_indent = Pt(6 * (index > 0 and not numeric[index]))
                run.font.size = size
                paragraph._p.pPr.append(
                    _element("rPr", f'<w:sz w:val="{round(size.pt * 2)}"/>')
                )  # or an empty cell is taller
                if is_heading:
                    run.bold, run.font.color.rgb = True, RGBColor(255, 255, 255)
                    cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=NAVY[1:]))
        place._p.addprevious(drawn._tbl)
        gap = place.insert_paragraph_before().paragraph_format
        gap.space_after, gap.line_spacing = Pt(0), Pt(8)
