"""Filling the default template's table of contents from the headings of the finished report.

Only a program that lays out the pages knows their numbers, so none is stored: each is a field, and the template asks
Word to work its fields out on opening. LibreOffice would freeze the fields inside a table of contents as it read
them, empty. So the field around the entries is marked for Word alone, and LibreOffice keeps the page numbers live.
"""

from collections.abc import Iterator
from typing import Any

from docx.oxml.ns import qn

from pmpxl.reports.word.word_xml import FIELD_END, Bookmarks, elements, field, field_start, paragraph, run
from pmpxl.xlsx.package import Package

ADVICE = "When Word asks whether to update the fields, answer Yes: that gives the contents their page numbers."
_TAG = "pmpxl contents"
_START = field_start('TOC \\o "1-2" \\h \\z')
_TAB = "<w:r><w:tab/></w:r>"
EMPTY = (
    f'<w:sdt><w:sdtPr><w:tag w:val="{_TAG}"/><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
    "<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>"
    f"{paragraph(_START + run('The contents are filled in with the report.') + FIELD_END, 'TOC1')}"
    "</w:sdtContent></w:sdt>"
)


def _for_word(runs: str) -> str:
    return (
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
        f'<mc:Choice Requires="w15">{runs}</mc:Choice><mc:Fallback/></mc:AlternateContent>'
    )


def _setting(element: Any, path: str) -> str | None:
    found = None if element is None else element.find("/".join(f"{{*}}{step}" for step in path.split("/")))
    return None if found is None else str(found.get(qn("w:val")))


def _headings(body: Any, styles: dict[str, Any]) -> Iterator[tuple[Any, int, str]]:
    """Find each heading, with its level and the number that its style gives it."""
    levels = {styles[name].get(qn("w:styleId")): int(name[-1]) for name in ("heading 1", "heading 2") if name in styles}
    counts = [0, 0]
    for heading in body.iterfind("{*}p"):
        if level := levels.get(_setting(heading, "pPr/pStyle")):
            own, usual = (_setting(each, "pPr/numPr/numId") for each in (heading, styles[f"heading {level}"]))
            if is_numbered := usual not in (None, "0") and own in (None, usual):
                counts = [counts[0] + 1, 0] if level == 1 else [counts[0], counts[1] + 1]
            yield heading, level, ".".join(map(str, counts[:level])) if is_numbered else ""


def fill(report: bytes) -> bytes | None:
    """Fill the default template's table of contents, or return None for a document that has none.

    A firm's own is left as it is.
    """
    package = Package(report, "The report")
    (part,) = package.related("", "officeDocument")
    if _TAG.encode() not in package.parts[part]:
        return None
    body = package.edit(part).find("{*}body")
    holder = next((each for each in body.iter("{*}sdt") if _setting(each, "sdtPr/tag") == _TAG), None)
    listed = (style for each in package.related(part, "styles") for style in package.xml(each).iterfind("{*}style"))
    styles = {str(_setting(style, "name")).casefold(): style for style in listed}
    if holder is None or not (headings := list(_headings(body, styles))):
        return None
    bookmarks, entries = Bookmarks(body), []
    for index, (heading, level, number) in enumerate(headings):
        name, start, end = bookmarks.new("_Toc")
        heading[1:1] = elements(start)
        heading.extend(elements(end))
        words = run("".join(heading.itertext(qn("w:t"))))
        if number:
            words = run(number) + _TAB + words
        link = f'<w:hyperlink w:anchor="{name}">{words}{_TAB}' + field(f"PAGEREF {name} \\h", "") + "</w:hyperlink>"
        if index == 0:
            link = _for_word(_START) + link
        if index == len(headings) - 1:
            link += _for_word(FIELD_END)
        style = styles.get(f"toc {level}")
        entries.append(paragraph(link, None if style is None else style.get(qn("w:styleId"))))
    holder.find("{*}sdtContent")[:] = elements("".join(entries))
    return package.to_bytes()
