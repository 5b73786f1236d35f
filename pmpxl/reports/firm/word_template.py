"""Filling a Word template: first the tags of each of its parts, and then the tables, figures and lists."""

import io
import re
import secrets
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph as WordParagraph
from docxtpl import DocxTemplate
from jinja2 import TemplateError, TemplateSyntaxError
from jinja2.exceptions import SecurityError
from lxml import etree

from pmpxl.errors import PmpxlError
from pmpxl.reports.fields import Fields
from pmpxl.reports.firm import limits, word_tags
from pmpxl.reports.firm.sandbox import TEMPLATE_FILE, Sandbox, is_the_templates_fault
from pmpxl.reports.firm.tag_numbers import from_cell
from pmpxl.reports.firm.word_tags import Tag, TaggedPart
from pmpxl.reports.standard import sections
from pmpxl.reports.standard.sections import Paragraph, Piece
from pmpxl.reports.study import Table
from pmpxl.reports.word.word_pieces import Writer, printable
from pmpxl.xlsx.package import Element, Package, relationship_id

_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
_MACRO_TYPE = b"application/vnd.ms-word.document.macroEnabled.main+xml"
_ESCAPED_BRACES = {"{_{": "{{", "}_}": "}}", "{_%": "{%", "%_}": "%}"}
_PAGES = {"first": "first page's ", "even": "even pages' "}


class _Items(list[Any]):
    """A list to loop over which, placed whole, leaves a mark for the writer."""

    def __init__(self, items: list[Any], mark: str) -> None:
        super().__init__(items)
        self._mark = mark

    def __str__(self) -> str:
        return self._mark


class _Filler:
    """Fills the tags. A table, figure or list is left as a mark, with the index of its entry in `placed`."""

    _part: TaggedPart
    _is_body: bool

    def __init__(self, package: Package, fields: Fields) -> None:
        self._package, self._fields = package, fields
        self._sandbox, self._tally = Sandbox(self._printed), limits.Tally()
        self._tag_characters = 0
        self._value = cache(self._fetch)
        self._marker = f"{secrets.randbits(64):020}-"  # digits, which no filter changes
        self.mark = re.compile(rf"{self._marker}(\d+)-")
        self.placed: list[tuple[list[Piece], Tag | None]] = []

    def _marked(self, pieces: list[Piece], tag: Tag | None = None) -> str:
        self.placed.append((pieces, tag))
        return f"{self._marker}{len(self.placed) - 1}-"

    def _fetch(self, name: str) -> object:
        fields = self._fields
        if name == "sections":
            return [{"title": title, "body": self._marked(pieces)} for title, pieces in sections.build(fields).items()]
        if fields.kinds[name] == "value":
            return from_cell(printable(fields.text(name)), fields.study.value(name))
        if fields.kinds[name] == "list":
            items = list(map(from_cell, map(printable, fields.items(name)), fields.stored_items(name)))
            return _Items(items, self._marked([Paragraph(str(item), is_item=True) for item in items]))
        piece = sections.named(fields, name)
        table = piece.content if isinstance(piece.content, Table) else Table([], [], [])
        rows = zip(table.rows, table.values, strict=True)
        cells = [list(map(from_cell, map(printable, shown), stored)) for shown, stored in rows]
        return _Items(cells, self._marked([piece]))

    def _tag(self, line: int) -> Tag | None:
        return self._part.tags[line - 2] if 2 <= line <= len(self._part.tags) + 1 else None

    def _place(self, line: int) -> str:
        return tag.place() if (tag := self._tag(line)) else self._part.place

    def _field(self, name: str, line: int) -> object:
        if name != "sections" and name not in self._fields.kinds:
            self._fields.require(name, self._place(line))
        return self._value(name)

    def _printed(self, text: str, line: int) -> str:
        def counted(mark: re.Match[str]) -> str:
            if not self._is_body:
                raise PmpxlError(f"{self._place(line)}: a table, figure or list cannot go here. Move it to the body.")
            pieces = self.placed[int(mark[1])][0]
            for piece in pieces:
                content = getattr(piece, "content", None)
                cells = sum(map(len, [content.headings, *content.rows])) if isinstance(content, Table) else 0
                self._tally.add(id(piece), cells + 1, isinstance(content, bytes))
            return self._marked(pieces, self._tag(line))

        return self.mark.sub(counted, text)

    def _refusal(self, error: Exception) -> PmpxlError:
        lines = [
            frame.lineno or 0 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == TEMPLATE_FILE
        ]
        place = self._place(error.lineno if isinstance(error, TemplateSyntaxError) else lines[-1] if lines else 0)
        cause = (error.message if isinstance(error, TemplateError) else str(error)) or ""
        if isinstance(error, limits.TooMuch):
            return PmpxlError(f"{place}: {cause}, which is the limit. Look for a loop or a tag that repeats too much.")
        if isinstance(error, SecurityError):
            return PmpxlError(
                f"{place}: a tag tries to run code ({cause.rstrip('.')}). A template can only place fields, "
                "do sums with them and loop over them."
            )
        if cause.startswith("Unexpected end of template"):
            for tag in (tag for tag, end in word_tags.pairs(self._part.tags) if end is None):
                word = "for" if tag.words.strip().startswith("for") else "if"
                return PmpxlError(f"{tag.place()}: this {word} is never ended. Add {{%{tag.level[0]} end{word} %}}.")
        cause = cause.replace("Jinja", "It").rstrip(".")
        return PmpxlError(f"{place}: a tag cannot be filled: {cause[:300]}. Mend it; see pmpxl fields.")

    @contextmanager
    def _refusing_faults(self) -> Iterator[None]:
        """Turn a template's fault into a refusal that names its tag. A bug in pmpxl is raised as it is."""
        try:
            yield
        except RecursionError:
            longest = max(self._part.tags, key=lambda tag: len(tag.words))
            raise PmpxlError(f"{longest.place()}: tags or brackets are nested too deeply. Simplify them.") from None
        except Exception as error:
            if not is_the_templates_fault(error):
                raise
            raise self._refusal(error) from None

    def _tree(self, xml: str) -> Element:
        try:
            return etree.fromstring(xml.encode(), etree.XMLParser(resolve_entities=False))
        except (etree.XMLSyntaxError, ValueError):
            uneven = (tag for tag, end in word_tags.pairs(self._part.tags) if end and end.level != tag.level)
            raise PmpxlError(
                f"{next((tag.place() for tag in uneven), self._part.place)}: the tags would leave a document that Word "
                "cannot open. Start and end each if and for in the same cell or box, and with the same kind of tag."
            ) from None

    def fill(self, part: str, title: str) -> None:
        """Run the tags of one part of the document. `title` names the part in a refusal, and is empty for the body."""
        if b"{" not in self._package.parts[part] and b"}" not in self._package.parts[part]:
            return
        self._part, self._is_body = TaggedPart(self._package, part, title, self._fields.kinds), not title
        self._tag_characters += self._part.characters
        if self._tag_characters > limits.TAG_CHARACTERS:
            raise word_tags.too_many_tags(self._part.place)
        with self._refusing_faults():
            template, lines = self._sandbox.compiled(self._part.source)
        values = {name: self._field(name, line) for name, line in lines.items()}
        with self._refusing_faults():
            xml = template.render(values)
        content = _mended(self._tree(_with_breaks(xml)))
        is_changed_body = self._is_body and self._part.tags
        self._package.replace(part, _with_grids_and_ids(content, self._part.place) if is_changed_body else content)


def _with_breaks(xml: str) -> str:
    """Write tabs and new lines as Word has them, and restore the braces that were escaped."""
    for escaped, braces in _ESCAPED_BRACES.items():
        xml = xml.replace(escaped, braces)
    resolve = DocxTemplate(None).resolve_listing
    paragraphs = re.split("(?<=</w:p>)", xml)
    return "".join(resolve(each) if re.search("[\t\n\a\f]", each) else each for each in paragraphs)


def _saved(root: Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True))


def _mended(root: Element) -> bytes:
    """Repair what the tags left, and return the XML.

    Word opens no table without a row, and no cell that does not end in a paragraph.
    """
    for table in list(root.iter(qn("w:tbl"))):
        if table.find(f".//{qn('w:tr')}") is None:
            table.getparent().remove(table)
    for holder in root.iter(*map(qn, ("w:tc", "w:txbxContent", "w:hdr", "w:ftr", "w:footnote", "w:endnote"))):
        blocks = list(holder.iterchildren(*map(qn, ("w:p", "w:tbl", "w:sdt", "w:customXml"))))
        if not blocks or blocks[-1].tag == qn("w:tbl"):
            etree.SubElement(holder, qn("w:p"))
    return _saved(root)


def _with_grids_and_ids(content: bytes, place: str) -> bytes:
    """Recount each table's columns and renumber the pictures, since a loop may have changed or repeated them."""
    patcher = DocxTemplate(None)
    patcher.docx_ids_index = 1000
    try:
        root = patcher.fix_tables(content)
    except (ValueError, TypeError, AttributeError):
        raise PmpxlError(f"{place}: a table's columns cannot be counted. Give each colspan a whole number.") from None
    patcher.fix_docpr_ids(root)
    return _saved(root)


def _parts(package: Package, body: str) -> dict[str, str]:
    """List the parts of the document that may have tags, with what a refusal calls each."""
    links, titles = package.relationships(body), {body: ""}
    for number, section in enumerate(package.xml(body).iter(qn("w:sectPr")), start=1):
        for reference in section.iterchildren(qn("w:headerReference"), qn("w:footerReference")):
            if link := links.get(relationship_id(reference)):
                pages = _PAGES.get(reference.get(qn("w:type")), "")
                titles.setdefault(link.target, f"the {pages}{link.kind} of section {number}")
    for link in links.values():
        if link.kind in ("header", "footer", "footnotes", "endnotes"):
            titles.setdefault(link.target, f"the {link.kind}")
    titles |= dict.fromkeys(package.related("", "core-properties"), "File > Info")
    return {part: title for part, title in titles.items() if package.parts.get(part)}


def _retype(package: Package, old: bytes, new: bytes) -> None:
    """Change the document's content type.

    python-docx opens no .docm, though it keeps the macros of one that is called a .docx.
    """
    package.replace("[Content_Types].xml", package.parts.get("[Content_Types].xml", b"").replace(old, new))


def _not_word(label: str) -> PmpxlError:
    return PmpxlError(f"{label} is damaged, or is not a Word document. Save it as .docx.")


def _opened(package: Package) -> Any:
    content = io.BytesIO(package.to_bytes(compress=False))
    try:
        return docx.Document(content)
    except Exception:  # python-docx has no one class for a file that is not its kind
        raise _not_word(package.label) from None


def _marked_paragraphs(document: Any, filler: _Filler, label: str) -> Iterator[tuple[Any, list[Piece]]]:
    for run in list(document.element.body.iter(qn("w:t"))):
        if mark := filler.mark.search(run.text or ""):
            pieces, tag = filler.placed[int(mark[1])]
            paragraph = WordParagraph(next(run.iterancestors(qn("w:p"))), document._body)
            if "".join(paragraph._p.xpath(".//w:t/text()")).strip() != mark[0]:
                raise PmpxlError(
                    f"{tag.place() if tag else label}: a table, figure or list shares its paragraph with text. Give it "
                    "its own."
                )
            yield paragraph, pieces


def _place_pieces(document: Any, filler: _Filler, label: str) -> None:
    marked, writer = list(_marked_paragraphs(document, filler, label)), Writer(document)
    for paragraph, pieces in marked:
        for piece in pieces:
            writer.write(piece, paragraph)
        is_needed = paragraph._p.getnext() is None or paragraph._p.find(".//{*}sectPr") is not None
        paragraph.clear() if is_needed else paragraph._p.getparent().remove(paragraph._p)
    if filler.mark.search(etree.tostring(document.element, encoding="unicode")):
        raise PmpxlError(f"{label} has a table, figure or list in a description, field or equation. Move it out.")


def fill(template: bytes, label: str, fields: Fields, *, has_macros: bool = False) -> bytes:
    limits.check_size(template, label)
    package, output = Package(template, label), io.BytesIO()
    limits.check_elements(package.parts, label)
    _retype(package, _MACRO_TYPE, _PLAIN_TYPE)
    bodies = package.related("", "officeDocument")
    if not bodies or package.xml(bodies[0]).tag != qn("w:document"):
        raise _not_word(label)
    filler = _Filler(package, fields)
    for part, title in _parts(package, bodies[0]).items():
        filler.fill(part, title)
    document = _opened(package)
    _place_pieces(document, filler, label)
    document.save(output)
    if not has_macros:
        return output.getvalue()
    package = Package(output.getvalue(), label)
    _retype(package, _PLAIN_TYPE, _MACRO_TYPE)
    return package.to_bytes()
