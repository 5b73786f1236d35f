"""Writing a report's pieces into a Word document. Numbers and cross-references are fields, with their text filled."""

import io
from collections import Counter, defaultdict
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Cm, Emu, Pt

from pmpxl.reports.equations import Equation
from pmpxl.reports.pieces import Captioned, Heading, Paragraph, Piece, Reference
from pmpxl.reports.study import Table
from pmpxl.reports.word import word_equations, word_tables
from pmpxl.reports.word.word_styles import Styles
from pmpxl.reports.word.word_tables import KEEP
from pmpxl.reports.word.word_xml import Bookmarks, elements, field, paragraph, printable, run

__all__ = ["Writer", "printable"]

_NUMBER_TWIPS = 700  # the room for an equation's number


class Writer:
    """A writer of pieces into one document.

    Each piece goes before a paragraph that marks its place. A firm's own styles are used where it has them.

    A reference is plain words until the piece that it points to has been written, since a firm may leave that out.
    """

    def __init__(self, document: Any) -> None:
        self._numbers, self._styles, self._bookmarks = Counter[str](), Styles(document), Bookmarks(document.element)
        self._references: dict[str, str] = {}
        self._waiting: dict[str, list[Any]] = defaultdict(list)
        section = document.sections[0]
        sizes = section.page_width, section.left_margin, section.right_margin
        self._width = Cm(16) if None in sizes else Emu(sizes[0] - sizes[1] - sizes[2])

    def write(self, piece: Piece, place: Any) -> None:
        if isinstance(piece, Paragraph):
            self._paragraph(piece, place)
        elif isinstance(piece, Heading):
            self._heading(piece, place)
        elif isinstance(piece, Equation):
            self._equation(piece, place)
        elif isinstance(piece.content, Table):
            self._table(piece, piece.content, place)
        else:
            self._figure(piece, piece.content, place)

    def _put(self, xml: str, place: Any) -> Any:
        for element in elements(xml):
            place._p.addprevious(element)
        return place._p.getprevious()

    def _paragraph(self, piece: Paragraph, place: Any) -> None:
        is_listed = piece.is_item and "List Bullet" in self._styles
        style = self._styles["List Bullet"] if is_listed else place._p.style
        start = run("• ") if piece.is_item and not is_listed else ""
        if piece.lead:
            start += run(f"{piece.lead}. ", "<w:b/>")
        written = self._put(paragraph(start, style, KEEP if piece.leads_on else ""), place)
        for part in piece.parts:
            if not isinstance(part, Reference):
                written.extend(elements(run(part)))
            elif part.key in self._references:
                written.extend(elements(self._references[part.key]))
            else:
                written.extend(elements(run(part.words)))
                self._waiting[part.key].append(written[-1])

    def _label(self, kind: str, key: str) -> str:
        """Write a numbered label such as "Table 3", for references to point to. An equation's is its number alone."""
        self._numbers[kind] += 1
        count, is_lettered = self._numbers[kind], kind == "Appendix"
        number = chr(ord("A") + (count - 1) % 26) * (1 + (count - 1) // 26) if is_lettered else str(count)
        word = "" if kind == "Equation" else f"{kind} "
        label = run(word) + field(f"SEQ {kind} \\* {'ALPHABETIC' if is_lettered else 'ARABIC'}", number)
        if not key or key in self._references:
            return label
        name, start, end = self._bookmarks.new("_Ref")
        reference = field(f"REF {name} \\h", word + number)
        self._references[key] = run("Equation ") + reference if kind == "Equation" else reference
        for words in self._waiting.pop(key, []):
            for element in elements(self._references[key]):
                words.addprevious(element)
            words.getparent().remove(words)
        return start + label + end

    def _heading(self, piece: Heading, place: Any) -> None:
        label, look = (
            (self._label("Appendix", piece.key) + run(". "), self._styles.unnumbered) if piece.key else ("", "")
        )
        self._put(paragraph(label + run(piece.text), self._styles["heading 2"], look), place)

    def _caption(self, kind: str, piece: Captioned, look: str) -> str:
        return paragraph(self._label(kind, piece.key) + run(f". {piece.caption}"), self._styles["caption"], look)

    def _table(self, piece: Captioned, table: Table, place: Any) -> None:
        self._put(self._caption("Table", piece, KEEP), place)
        if table.headings or table.rows:
            self._put(word_tables.written(piece, table, self._styles, self._width.twips), place)
        if piece.note:
            self._put(paragraph(run(piece.note), self._styles["Table Note"]), place)
        elif not place.style.paragraph_format.space_before:  # the text that follows would touch the table
            self._put(paragraph("", None, '<w:spacing w:after="0" w:line="160" w:lineRule="exact"/>'), place)

    def _figure(self, piece: Captioned, picture: bytes, place: Any) -> None:
        holder = place.insert_paragraph_before()
        holder.alignment, holder.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        holder.paragraph_format.space_before = Pt(10)
        placed = holder.add_run().add_picture(io.BytesIO(picture), width=min(self._width, Cm(piece.size_cm[0])))
        placed._inline.docPr.set("descr", printable(piece.description or piece.caption))
        self._put(self._caption("Figure", piece, '<w:spacing w:before="40" w:after="200"/>'), place)

    def _equation(self, piece: Equation, place: Any) -> None:
        """Write an equation, the meanings of its symbols, and its lines with numbers.

        It is set in a table, because only there does Word centre a number beside a displayed equation.
        """
        style, body = self._styles["Equation"], place._p.style
        widths = [self._width.twips - _NUMBER_TWIPS, _NUMBER_TWIPS]
        lines = (paragraph(word_equations.displayed(line, has_numbers=False), style, KEEP) for line in piece.general)
        number = run("(") + self._label("Equation", piece.key) + run(")")
        contents = "".join(lines), paragraph(number, style, f'{KEEP}<w:ind w:left="0"/><w:jc w:val="right"/>')
        cells = (word_tables.cell(*each, '<w:vAlign w:val="center"/>') for each in zip(contents, widths, strict=True))
        self._put(word_tables.grid(word_tables.row("".join(cells)), widths), place)

        meanings = [
            word_equations.in_text(name) + run(f"{'' if index else ' is'} {meaning}")
            for index, (name, meaning) in enumerate(piece.meanings.items())
        ]
        listed = run("; and ").join([run("; ").join(meanings[:-1]), meanings[-1]]) if meanings[1:] else meanings[0]
        ending = run(". In this study:" if piece.worked else ".")
        self._put(paragraph(run("where ") + listed + ending, body, KEEP if piece.worked else ""), place)
        for count, line in enumerate(piece.worked, start=1):
            keep = KEEP if count < len(piece.worked) else ""
            self._put(paragraph(word_equations.displayed(line, has_numbers=True), style, keep), place)
        for fault in piece.faults:
            self._paragraph(Paragraph(fault, "Warning"), place)
