"""The default Word template, which a firm can copy and restyle."""

import io
from datetime import datetime
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Pt, RGBColor

from pmpxl.studies.kit.styles import GREY, NAVY
from pmpxl.xlsx.package import Package

# Style: size, colour, and the space before and after.
_STYLES = {
    "Normal": (10.5, "#000000", 0, 6),
    "Title": (24, NAVY, 0, 10),
    "Heading 1": (14, NAVY, 16, 6),
    "Caption": (9, NAVY, 6, 4),
    "Footer": (8, GREY, 0, 0),
}
_PROJECT = {"Project": "in_project", "Client": "in_client", "Place": "place", "Prepared by": "in_prepared_by"}


def _style(document: Any) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
    for name, (size, colour, before, after) in _STYLES.items():
        style = document.styles[name]
        for fonts in style.element.findall(".//{*}rFonts"):
            fonts.attrib.clear()
        style.font.name, style.font.size, style.font.color.rgb = "Calibri", Pt(size), RGBColor.from_string(colour[1:])
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    footer = section.footer.paragraphs[0]
    footer.add_run("{{ title }}, {{ place }}.  Page ")
    footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))


def build() -> bytes:
    document, output = docx.Document(), io.BytesIO()
    _style(document)
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.title, properties.created = "{{ title }}", datetime(2026, 1, 1)
    document.add_paragraph("{{ title }}", "Title")
    for label, name in _PROJECT.items():
        document.add_paragraph(f"{{%p if {name} %}}")
        line = document.add_paragraph()
        line.paragraph_format.space_after = Pt(0)
        line.paragraph_format.tab_stops.add_tab_stop(Cm(2.5))
        line.add_run(f"{label}\t").bold = True
        line.add_run(f"{{{{ {name} }}}}")
        document.add_paragraph("{%p endif %}")
    document.add_paragraph("{%p for section in sections %}")
    document.add_heading("{{ loop.index }}  {{ section.title }}")
    document.add_paragraph("{{ section.body }}")
    document.add_paragraph("{%p endfor %}")
    made = document.add_paragraph(
        "Made with pmpxl {{ version }} from {{ workbook }}"
        "{% if workbook_checksum %} (SHA-256 {{ workbook_checksum }}){% endif %}"
        "{% if overrides %}, with {{ overrides }}{% endif %}.",
        "Footer",
    )
    made.paragraph_format.space_before = Pt(12)
    document.save(output)
    return Package(output.getvalue(), "The template").to_bytes()  # without the time of saving
