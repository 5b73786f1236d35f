"""The styles of a report. Their fonts and colours are the theme's, so that a firm's theme restyles it all.

Each is Word's own, but for the three that Word lacks: Table Text, Table Note and Equation.
"""

from functools import cached_property
from typing import Any, NamedTuple

from docx.enum.style import WD_STYLE_TYPE
from lxml import etree

from pmpxl.reports.word.word_xml import elements
from pmpxl.studies.kit.styles import GREY, NAVY, RULE, SERIES_COLOURS

FONT = "Arial"
THEME_COLOURS = {
    "dk2": GREY,
    "lt2": RULE,
    **{f"accent{number}": colour for number, colour in enumerate((NAVY, *SERIES_COLOURS[:5]), start=1)},
}
TEXT_WIDTH_TWIPS = 9354  # 16.5 cm, on either paper
TABLE = "List Table 3 Accent 1"
_OURS = ("Table Text", "Table Note", "Equation")
_ACCENT = f'<w:color w:val="{NAVY[1:]}" w:themeColor="accent1"/>'
_QUIET = f'<w:color w:val="{GREY[1:]}" w:themeColor="text2"/>'
_HEADINGS = (
    '<w:rFonts w:asciiTheme="majorHAnsi" w:eastAsiaTheme="majorEastAsia" w:hAnsiTheme="majorHAnsi" '
    'w:cstheme="majorBidi"/>'
)
_KEEP = "<w:keepNext/><w:keepLines/>"
RULE_LINE = f'w:val="single" w:sz="4" w:space="0" w:color="{RULE[1:]}" w:themeColor="background2"'
_BAR = f'w:val="single" w:sz="12" w:space="10" w:color="{NAVY[1:]}" w:themeColor="accent1"'


class _Style(NamedTuple):
    """The size and spacing of a paragraph style, in points.

    `first` and `last` are what Word wants before and after a paragraph's spacing.
    """

    size: float
    before: float
    after: float
    font: str = ""
    first: str = ""
    last: str = ""
    lines: float = 1


def _tabs(left: int | None, leader: str = "none") -> str:
    first = f'<w:tab w:val="left" w:pos="{left}"/>' if left else ""
    return f'<w:tabs>{first}<w:tab w:val="right" w:leader="{leader}" w:pos="{TEXT_WIDTH_TWIPS}"/></w:tabs>'


STYLES = {
    "Body Text": _Style(10, 6, 6, lines=1.1),
    "Title": _Style(30, 150, 14, f"{_HEADINGS}<w:b/>{_ACCENT}", f"<w:pBdr><w:bottom {_BAR}/></w:pBdr>"),
    "Subtitle": _Style(18, 0, 130, _HEADINGS + _QUIET),
    "heading 1": _Style(16, 20, 6, f"{_HEADINGS}<w:b/>{_ACCENT}", _KEEP, '<w:outlineLvl w:val="0"/>'),
    "heading 2": _Style(12, 14, 4, f"{_HEADINGS}<w:b/>{_ACCENT}", _KEEP, '<w:outlineLvl w:val="1"/>'),
    "TOC Heading": _Style(16, 20, 6, f"{_HEADINGS}<w:b/>{_ACCENT}", f"{_KEEP}<w:pageBreakBefore/>"),
    "toc 1": _Style(10, 9, 2, "<w:b/>", _tabs(400, "dot")),
    "toc 2": _Style(10, 0, 2, "", _tabs(1000, "dot"), '<w:ind w:left="400"/>'),
    "caption": _Style(9, 8, 4, f"<w:b/>{_ACCENT}", "<w:keepLines/>"),
    "header": _Style(8, 0, 0, _QUIET, _tabs(None)),
    "footer": _Style(8, 0, 0, _QUIET, _tabs(None)),
    "Table Text": _Style(9, 2, 2),
    "Table Note": _Style(8.5, 4, 6, _QUIET),
    "Equation": _Style(10, 2, 2, "", "<w:keepLines/>", '<w:ind w:left="425"/>'),
}
_TABLE_LOOK = (
    f"<w:tblPr><w:tblBorders><w:top {RULE_LINE}/><w:bottom {RULE_LINE}/><w:insideH {RULE_LINE}/></w:tblBorders>"
    '<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    '<w:tblStylePr w:type="firstRow"><w:rPr><w:b/><w:color w:val="FFFFFF" w:themeColor="background1"/></w:rPr>'
    f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{NAVY[1:]}" w:themeFill="accent1"/></w:tcPr></w:tblStylePr>'
)


def _look(style: _Style) -> str:
    spacing = f'w:before="{style.before * 20:.0f}" w:after="{style.after * 20:.0f}" w:line="{style.lines * 240:.0f}"'
    return (
        f'<w:qFormat/><w:pPr>{style.first}<w:spacing {spacing} w:lineRule="auto"/>{style.last}</w:pPr>'
        f'<w:rPr>{style.font}<w:sz w:val="{style.size * 2:.0f}"/><w:szCs w:val="{style.size * 2:.0f}"/></w:rPr>'
    )


class Styles:
    """A document's styles, by their English names. One that it lacks is added when it is first asked for."""

    def __init__(self, document: Any) -> None:
        self._document, self._styles = document, document.styles
        self._known = {(each.name_val or "").casefold(): each for each in self._styles.element.style_lst}

    def __contains__(self, name: str) -> bool:
        return name.casefold() in self._known

    def __getitem__(self, name: str) -> str:
        """Return a style's identifier, which differs with Word's language."""
        return str((self._known[name.casefold()] if name in self else self.define(name)).styleId)

    def add_list(self, levels: str) -> int:
        """Add a new way of numbering paragraphs, and return its identifier."""
        lists = self._document.part.numbering_part.element
        taken = lists.xpath("w:num/@w:numId | w:abstractNum/@w:abstractNumId")
        number = 1 + max(map(int, taken), default=0)
        definition, use = elements(
            f'<w:abstractNum w:abstractNumId="{number}"><w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
            f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
        )
        lists.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")
        lists.insert_element_before(use, "w:numIdMacAtCleanup")
        return number

    @cached_property
    def unnumbered(self) -> str:
        """The setting that takes a heading's number away, in a document whose headings have one."""
        headings = (self._known[name] for name in ("heading 1", "heading 2") if name in self)
        has_lists = any(link.reltype.endswith("/numbering") for link in self._document.part.rels.values())
        if not (has_lists and any(heading.xpath("w:pPr/w:numPr") for heading in headings)):
            return ""
        number = self.add_list(
            '<w:lvl w:ilvl="0"><w:numFmt w:val="none"/><w:suff w:val="nothing"/><w:lvlText w:val=""/></w:lvl>'
        )
        return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{number}"/></w:numPr><w:ind w:left="0" w:firstLine="0"/>'

    def define(self, name: str) -> Any:
        """Add one of our styles to the document, in place of any style of that name."""
        kind = WD_STYLE_TYPE.TABLE if name == TABLE else WD_STYLE_TYPE.PARAGRAPH
        if (old := self._known.get(name.casefold())) is not None:
            old.delete()
        identifier = (name[0].upper() + name[1:]).replace(" ", "").replace("Toc", "TOC")
        (style,) = elements(
            f'<w:style w:type="{kind.xml_value}" w:customStyle="{int(name in _OURS)}" w:styleId="{identifier}">'
            f'<w:name w:val="{name}"/>{_TABLE_LOOK if name == TABLE else _look(STYLES[name])}</w:style>'
        )
        if (base := self._styles.default(kind)) is not None:
            style.basedOn_val = base.style_id
        self._styles.element.append(style)
        for link in self._document.part.rels.values():
            if link.reltype.endswith("/stylesWithEffects") and not link.is_external:  # Word 2010's copy of the styles
                copied = etree.tostring(style) + b"</w:styles>"
                link.target_part._blob = link.target_part.blob.replace(b"</w:styles>", copied)
        self._known[name.casefold()] = style
        return style
