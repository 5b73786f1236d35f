"""The smallest parts of a Word document, as XML text."""

import re
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls


def printable(text: str) -> str:
    """Replace control characters, which XML cannot hold."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>"))


def run(text: str, look: str = "") -> str:
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).split("\n"))
    return f"<w:r>{f'<w:rPr>{look}</w:rPr>' if look else ''}{'<w:br/>'.join(lines)}</w:r>"


def paragraph(content: str, style_id: str | None, look: str = "") -> str:
    style = f'<w:pStyle w:val="{escape(style_id, {chr(34): "&quot;"})}"/>' if style_id else ""
    return f"<w:p><w:pPr>{style}{look}</w:pPr>{content}</w:p>"


def field_start(instruction: str) -> str:
    code = f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>'
    marks = '<w:fldChar w:fldCharType="begin"/>', code, '<w:fldChar w:fldCharType="separate"/>'
    return "".join(f"<w:r>{mark}</w:r>" for mark in marks)


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str, result: str) -> str:
    return field_start(instruction) + run(result) + FIELD_END


class Bookmarks:
    """A source of new bookmarks, whose numbers follow those that the document has."""

    def __init__(self, body: Any) -> None:
        numbers = body.xpath("//*[local-name()='bookmarkStart']/@*[local-name()='id']")
        self._last = max((int(each) for each in numbers if each.isdecimal()), default=0)

    def new(self, kind: str) -> tuple[str, str, str]:
        """Make a bookmark, and return its name, its start and its end. Word hides the kinds "_Ref" and "_Toc"."""
        self._last += 1
        name = f"{kind}9{self._last:08}"
        return name, f'<w:bookmarkStart w:id="{self._last}" w:name="{name}"/>', f'<w:bookmarkEnd w:id="{self._last}"/>'
