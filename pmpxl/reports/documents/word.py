"""Filling a Word template. Its tags run in Jinja's sandbox, on plain text and lists alone."""

import io
import re
import secrets
from collections.abc import Iterator
from typing import Any

from docx.text.paragraph import Paragraph as WordParagraph
from docxtpl import DocxTemplate
from jinja2 import StrictUndefined, TemplateError, meta
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from pmpxl.errors import PmpxlError
from pmpxl.reports.documents import sections
from pmpxl.reports.documents.fields import Fields
from pmpxl.reports.documents.sections import Paragraph, Piece
from pmpxl.reports.documents.word_pieces import Writer, printable
from pmpxl.xlsx.package import Package

_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
_MACRO_TYPE = b"application/vnd.ms-word.document.macroEnabled.main+xml"


class _Sandbox(ImmutableSandboxedEnvironment):
    """Fetches each field when a template first names it. A template can show values, but not call or multiply."""

    intercepted_binops = frozenset({"*", "**", "%"})

    def __init__(self, fields: Fields, label: str) -> None:
        super().__init__(undefined=StrictUndefined, autoescape=True)
        self.globals.clear()
        self.filters = {
            name: self.filters[name] for name in ("join", "length", "lower", "upper", "title", "first", "last")
        }
        self.fields, self.label = fields, label
        self.marker, self.pieces = f"pmpxl{secrets.token_hex(8)}-", list[list[Piece]]()

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        raise SecurityError(f"it uses the operator {operator}")

    def is_safe_callable(self, obj: Any) -> bool:
        return False

    def from_string(self, source: Any, *_: Any, **__: Any) -> Any:
        names = meta.find_undeclared_variables(self.parse(source))
        return super().from_string(source, {name: self._field(name) for name in sorted(names)})

    def _marked(self, pieces: list[Piece]) -> str:
        self.pieces.append(pieces)
        return f"{self.marker}{len(self.pieces) - 1}"

    def _field(self, name: str) -> object:
        if name == "sections":
            return [
                {"title": title, "body": self._marked(pieces)} for title, pieces in sections.build(self.fields).items()
            ]
        kind = self.fields.require(name, self.label)
        if kind == "value":
            return printable(self.fields.text(name))
        if kind == "list":
            items = [printable(item) for item in self.fields.items(name)]
            return _Items(items, self._marked([Paragraph(item, is_item=True) for item in items]))
        piece = sections.named(self.fields, name)
        rows = [] if isinstance(piece.content, bytes) else [list(map(printable, row)) for row in piece.content.rows]
        return _Items(rows, self._marked([piece]))


class _Items(list[Any]):
    """A list to loop over which, placed whole, leaves a mark for the writer."""

    def __init__(self, items: list[Any], mark: str) -> None:
        super().__init__(items)
        self._mark = mark

    def __str__(self) -> str:
        return self._mark


def _retyped(content: bytes, label: str, old: bytes, new: bytes) -> bytes:
    """python-docx opens no .docm, though it keeps the macros of one that is called a .docx."""
    package = Package(content, label)
    package.parts["[Content_Types].xml"] = package.parts.get("[Content_Types].xml", b"").replace(old, new)
    return package.to_bytes()


def _marked_paragraphs(document: Any, marker: str) -> Iterator[Any]:
    for element in list(document.element.body.iter("{*}p")):
        if marker in (paragraph := WordParagraph(element, document._body)).text:
            yield paragraph


def _place_pieces(document: Any, sandbox: _Sandbox) -> None:
    writer = Writer(document)
    for paragraph in _marked_paragraphs(document, sandbox.marker):
        found = re.fullmatch(rf"\s*{sandbox.marker}(\d+)\s*", paragraph.text)
        if not found:
            raise PmpxlError(
                f"{sandbox.label}: a table, figure or list shares its paragraph with text. Give it its own."
            )
        for piece in sandbox.pieces[int(found[1])]:
            writer.write(piece, paragraph)
        is_needed = paragraph._p.getnext() is None or paragraph._p.find(".//{*}sectPr") is not None
        paragraph.clear() if is_needed else paragraph._p.getparent().remove(paragraph._p)


def fill(template: bytes, label: str, fields: Fields, *, has_macros: bool = False) -> bytes:
    sandbox, output = _Sandbox(fields, label), io.BytesIO()
    document = DocxTemplate(io.BytesIO(_retyped(template, label, _MACRO_TYPE, _PLAIN_TYPE)))
    try:
        document.init_docx()
    except Exception:  # python-docx has no one class for a file that is not its kind
        raise PmpxlError(f"{label} is damaged, or is not a Word document. Save it as .docx.") from None
    try:
        document.render({}, sandbox, autoescape=True)
    except SecurityError as error:
        raise PmpxlError(
            f"{label} tries to run code ({error}). A template can only place fields and loop over them."
        ) from None
    except (TemplateError, TypeError, ArithmeticError, SyntaxError, RecursionError) as error:
        raise PmpxlError(f"{label} has a tag that cannot be filled: {error}. Mend it; see pmpxl fields.") from None
    _place_pieces(document.docx, sandbox)
    document.save(output)
    if any(sandbox.marker.encode() in part for part in Package(output.getvalue(), label).parts.values()):
        raise PmpxlError(f"{label} has a table, figure or list in a header, footer or footnote. Move it to the body.")
    return _retyped(output.getvalue(), label, _PLAIN_TYPE, _MACRO_TYPE) if has_macros else output.getvalue()
