"""The default Word template, which a firm can copy and restyle."""

import io
from datetime import datetime
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Cm, Inches, Mm, Pt, Twips

from pmpxl.errors import PmpxlError
from pmpxl.reports.word import table_of_contents, word_styles, word_tables
from pmpxl.reports.word.word_styles import TEXT_WIDTH_TWIPS, Styles
from pmpxl.reports.word.word_xml import elements, field, paragraph, run
from pmpxl.xlsx.package import Package

PAPERS = {"a4": (Mm(210), Mm(297)), "letter": (Inches(8.5), Inches(11))}
_PROJECT = {
    "Project": "in_project",
    "Client": "in_client",
    "Revision": "in_revision",
    "Prepared by": "in_prepared_by",
    "Checked by": "in_checked_by",
}
_NEW_PAGE = "<w:pageBreakBefore/>"


def _page(section: Any, paper: str) -> None:
    if (size := PAPERS.get(paper.strip().casefold())) is None:
        raise PmpxlError(f'--paper is "{paper}". Use A4 or Letter.')
    section.page_width, section.page_height = size
    section.left_margin = section.right_margin = Twips((size[0].twips - TEXT_WIDTH_TWIPS) // 2)
    section.top_margin, section.bottom_margin = Cm(2.2), Cm(2)
    section.header_distance = section.footer_distance = Cm(1.1)
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].text = "{{ title }}{% if place %}: {{ place }}{% endif %}"
    revision = run(
        '{% if in_revision != "" %}Revision {{ in_revision }}. {% endif %}{% if status %}{{ status }}.{% endif %}'
    )
    section.footer.paragraphs[0]._p.extend(elements(f"{revision}<w:r><w:tab/></w:r>{run('Page ')}{field('PAGE', '')}"))


def _styles(document: Any) -> Styles:
    styles, defaults = Styles(document), document.styles.element.find("{*}docDefaults")
    defaults.find(".//{*}sz").set(qn("w:val"), "20")  # not in Normal, where it would outrank a table's style
    defaults.find(".//{*}lang").set(qn("w:val"), "en-GB")
    defaults.find(".//{*}spacing").attrib.update({qn("w:after"): "0", qn("w:line"): "240"})
    for linked in document.styles.element.xpath("w:style[w:link and @w:type='character']"):
        linked.delete()
    for link in document.styles.element.xpath("w:style/w:link"):
        link.getparent().remove(link)
    for name in (*word_styles.STYLES, word_styles.TABLE):
        styles.define(name)
    bullet = document.styles["List Bullet"]
    bullet.base_style, bullet.paragraph_format.space_before = document.styles["Body Text"], Pt(3)
    bullet.paragraph_format.space_after = Pt(3)
    bullet.element.pPr.remove(bullet.element.pPr.find("{*}contextualSpacing"))
    return styles


def _number_headings(document: Any, styles: Styles) -> None:
    headings = [document.styles[f"Heading {level}"] for level in (1, 2)]
    levels = (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="{style.style_id}"/>'
        f'<w:lvlText w:val="{pattern}"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="624" w:hanging="624"/></w:pPr>'
        "</w:lvl>"
        for level, (style, pattern) in enumerate(zip(headings, ("%1", "%1.%2"), strict=True))
    )
    number = styles.add_list("".join(levels))
    for level, style in enumerate(headings):
        style.next_paragraph_style = document.styles["Body Text"]
        numbering = style.element.pPr.get_or_add_numPr()
        numbering.get_or_add_ilvl().val, numbering.get_or_add_numId().val = level, number


def _settings(settings: Any) -> None:
    """Mark the document as of today's Word, and ask Word to work out the page numbers of the contents on opening."""
    settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']")[0].set(qn("w:val"), "15")
    settings.find("{*}compat").addprevious(*elements('<w:updateFields w:val="true"/>'))
    settings.find("{*}zoom").set(qn("w:percent"), "100")


def _cover(styles: Styles) -> str:
    widths, body = [2200, TEXT_WIDTH_TWIPS - 2200], styles["Body Text"]
    rows = (
        word_tables.row(
            word_tables.cell(paragraph(run(label, "<w:b/>"), body), widths[0])
            + word_tables.cell(paragraph(run(f"{{{{ {name} }}}}"), body), widths[1])
        )
        for label, name in _PROJECT.items()
    )
    table = word_tables.grid(
        "".join(rows), widths, f'<w:tblStyle w:val="{styles[word_styles.TABLE]}"/>', '<w:tblLook w:val="0600"/>'
    )
    titles = paragraph(run("{{ title }}"), styles["Title"]) + paragraph(run("{{ place }}"), styles["Subtitle"])
    return titles + table + paragraph(run("{% if status %}Status of the PMP: {{ status }}{% endif %}", "<w:b/>"), body)


def _contents(styles: Styles) -> str:
    made = (
        "Made with pmpxl {{ version }} from {{ workbook }}"
        "{% if workbook_checksum %} (SHA-256 {{ workbook_checksum }}){% endif %}"
        "{% if overrides %}, with {{ overrides }}{% endif %}."
    )
    heading = paragraph(run("Contents"), styles["TOC Heading"])
    return heading + table_of_contents.EMPTY + paragraph(run(made), styles["Table Note"], '<w:spacing w:before="480"/>')


def _sections(styles: Styles) -> str:
    """Write the tags that place each section.

    The summary has a page to itself. It, the references and the appendices have no number.
    """

    def tag(words: str) -> str:
        return paragraph(run(f"{{%p {words} %}}"), styles["Body Text"])

    def heading(look: str) -> str:
        return paragraph(run("{{ section.title }}"), styles["heading 1"], look)

    return "".join(
        [
            tag("for section in sections"),
            tag("if loop.first") + heading(_NEW_PAGE + styles.unnumbered),
            tag("elif loop.index == 2") + heading(_NEW_PAGE),
            tag('elif section.title == "References" or section.title == "Appendices"') + heading(styles.unnumbered),
            tag("else") + heading(""),
            tag("endif"),
            paragraph(run("{{ section.body }}"), styles["Body Text"]),
            tag("endfor"),
        ]
    )


def _themed(content: bytes) -> bytes:
    """Give the template our fonts and colours, and remove the time of saving and python-docx's leftovers."""
    package = Package(content, "The template")
    package.remove("", "docProps/thumbnail.jpeg")
    package.remove("word/document.xml", "word/stylesWithEffects.xml")
    theme = package.edit("word/theme/theme1.xml")
    for name, colour in word_styles.THEME_COLOURS.items():
        theme.find(f".//{{*}}clrScheme/{{*}}{name}")[0].set("val", colour[1:])
    for font in theme.iterfind(".//{*}fontScheme/*/{*}latin"):
        font.set("typeface", word_styles.FONT)
    return package.to_bytes()


def build(paper: str = "a4") -> bytes:
    document, output = docx.Document(), io.BytesIO()
    styles = _styles(document)
    _number_headings(document, styles)
    _page(document.sections[0], paper)
    _settings(document.settings.element)
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.title, properties.created = "{{ title }}", datetime(2026, 1, 1)
    document.element.body[:0] = elements(_cover(styles) + _contents(styles) + _sections(styles))
    document.save(output)
    return _themed(output.getvalue())
