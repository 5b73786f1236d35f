"""A workbook's text that is in no cell: in text boxes, charts, page headers and footers, and the file's properties."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.xlsx.addresses import address
from pmpxl.xlsx.package import Element, Package, local_name, relationship_id
from pmpxl.xlsx.runs import Edit, joined, splice
from pmpxl.xlsx.sheet import escape
from pmpxl.xlsx.workbook import Workbook

LONGEST_HEADER = 255  # Excel's limit, which counts the codes
_HEADERS = {
    f"{pages}{edge}": f"the {words}{edge.lower()}"
    for pages, words in {"odd": "", "even": "even pages' ", "first": "first page's "}.items()
    for edge in ("Header", "Footer")
}
_OPEN_CODE = re.compile(r"(?<!&)(&&)*&(\d+|P)$")  # a font's size or the page number, which digits would run into
_NO_CODE = "&B&B"  # bold on and off again


class Passage(NamedTuple):
    """A paragraph of a drawing, a property, or a whole header or footer with its codes."""

    place: str
    part: str
    runs: list[Element]
    is_header: bool = False

    @property
    def text(self) -> str:
        return joined(self.runs)


def _anchor(paragraph: Element) -> str:
    corner = next((at for each in paragraph.iterancestors() if (at := each.find("{*}from")) is not None), None)
    row, column = ("", "") if corner is None else (corner.findtext("{*}row", ""), corner.findtext("{*}col", ""))
    return f" at {address(int(row) + 1, int(column) + 1)}" if row.isdecimal() and column.isdecimal() else ""


def _drawn(package: Package, owner: str, sheet: str, seen: set[str]) -> Iterator[Passage]:
    """Yield the passages in the drawings that a part owns, at any depth.

    A sheet has a drawing, which has charts, which may have text boxes of their own.
    """
    for kind, part, _ in package.relationships(owner).values():
        if kind in ("drawing", "chart", "chartUserShapes") and part in package.parts and part not in seen:
            seen.add(part)
            for paragraph in package.xml(part).iter("{*}p"):
                if runs := paragraph.findall("{*}*/{*}t"):
                    what = f"the text box{_anchor(paragraph)}" if kind == "drawing" else "a chart"
                    yield Passage(f"{what} on {sheet}", part, runs)
            yield from _drawn(package, part, sheet, seen)


def passages(book: Workbook) -> Iterator[Passage]:
    package, links, seen = book.package, book.package.relationships(book.part), set[str]()
    for entry in package.xml(book.part).iterfind("{*}sheets/{*}sheet"):
        link, sheet = links.get(relationship_id(entry)), entry.get("name")
        if link and link.kind in ("worksheet", "chartsheet"):
            for header in package.xml(link.target).iter(*(f"{{*}}{name}" for name in _HEADERS)):
                yield Passage(f"{_HEADERS[local_name(header)]} of {sheet}", link.target, [header], is_header=True)
            yield from _drawn(package, link.target, sheet, seen)
    for part in filter(package.parts.get, package.related("", "core-properties")):
        for each in package.xml(part).iterchildren("{*}*"):
            yield Passage(f"the {local_name(each)} property", part, [each])


def _in_header(header: str, edit: Edit) -> Edit:
    """Escape an edit to a header or footer, so that none of its new text is taken for a code."""
    runs_on = _OPEN_CODE.search(header[max(0, edit.start - LONGEST_HEADER) : edit.start])
    text = escape(edit.text).replace("&", "&&")
    if runs_on and re.match(r"[-+\d]", edit.text + header[edit.end : edit.end + 1]):
        text = _NO_CODE + text
    return edit._replace(text=text)


def rewrite(book: Workbook, passage: Passage, edits: list[Edit]) -> None:
    """Make edits to a passage in the workbook. The new texts must hold nothing that XML cannot."""
    book.package.edit(passage.part)
    before = passage.text
    splice(passage.runs, [_in_header(before, edit) for edit in edits] if passage.is_header else edits)
    if passage.is_header and len(passage.text) > LONGEST_HEADER:
        raise PmpxlError(
            f"{book.label}, {passage.place}: when filled it has {len(passage.text):,} characters, and Excel allows "
            f"{LONGEST_HEADER}. Shorten it, or place the long value in a cell."
        )
