"""Adding cell formats to an existing workbook."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import partial

from lxml import etree

from pmpxl.errors import PmpxlError
from pmpxl.xlsx.addresses import Position, address
from pmpxl.xlsx.package import Element, local_name, sibling_tag
from pmpxl.xlsx.sheet import Sheet
from pmpxl.xlsx.workbook import Workbook

_NAVY, _GREY = "FF1F3A5F", "FF5F6B7A"
_FONT = '<font>{}<sz val="{}"/><color rgb="{}"/><name val="Calibri"/></font>'
_HEADING_FILL = f'<fill><patternFill patternType="solid"><fgColor rgb="{_NAVY}"/></patternFill></fill>'
# The looks of an added sheet: font, fill and alignment.
_LOOKS = {
    "title": (_FONT.format("<b/>", 18, _NAVY), "", ""),
    "note": (_FONT.format("", 10, _GREY), "", ""),
    "section": (_FONT.format("<b/>", 11, _NAVY), "", ""),
    "first heading": (_FONT.format("<b/>", 10, "FFFFFFFF"), _HEADING_FILL, 'horizontal="left" wrapText="1"'),
    "heading": (_FONT.format("<b/>", 10, "FFFFFFFF"), _HEADING_FILL, 'horizontal="right" wrapText="1"'),
    "label": (_FONT.format("", 10, "FF000000"), "", 'horizontal="left" shrinkToFit="1"'),
    "value": (_FONT.format("", 10, "FF000000"), "", 'horizontal="right" shrinkToFit="1"'),
}
_FONT_ORDER = "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"


class Styles:
    def __init__(self, book: Workbook) -> None:
        self._package = book.package
        parts = book.package.related(book.part, "styles")
        if not parts:
            raise PmpxlError(f"{book.label} has no cell formats. Open it and save it again.")
        self._root = book.package.edit(parts[0])
        self._looks: dict[str, int] = {}

    def _element(self, xml: str) -> Element:
        return etree.fromstring(f'<all xmlns="{etree.QName(self._root).namespace}">{xml}</all>')[0]

    def _add(self, group: str, element: Element) -> int:
        """Add an element to a group of styles, unless an equal one is there, and return its index."""
        holder, text = self._root.find(f"{{*}}{group}"), etree.tostring(element, method="c14n", exclusive=True)
        for index, each in enumerate(holder):
            if etree.tostring(each, method="c14n", exclusive=True) == text:
                return index
        holder.append(element)
        holder.set("count", str(len(holder)))
        return len(holder) - 1

    def look(self, name: str) -> int:
        if name not in self._looks:
            font, fill, alignment = _LOOKS[name]
            font_id, fill_id = self._add("fonts", self._element(font)), fill and self._add("fills", self._element(fill))
            xml = (
                f'<xf numFmtId="0" fontId="{font_id}" fillId="{fill_id or 0}" borderId="0" xfId="0" applyFont="1" '
                f'applyFill="1" applyAlignment="1"><alignment {alignment}/></xf>'
            )
            self._looks[name] = self._add("cellXfs", self._element(xml))
        return self._looks[name]

    def _italic(self, index: int, colour: str) -> int:
        style = deepcopy(self._root.find("{*}cellXfs")[index])
        font = deepcopy(self._root.find("{*}fonts")[int(style.get("fontId", 0))])
        kept = [child for child in font if local_name(child) not in ("i", "color")]
        added = [self._element("<i/>"), self._element(f'<color rgb="FF{colour}"/>')]
        font[:] = sorted(kept + added, key=lambda child: f" {_FONT_ORDER} ".find(f" {local_name(child)} "))
        style.attrib.update({"fontId": str(self._add("fonts", font)), "applyFont": "1"})
        return self._add("cellXfs", style)

    def _shrunk(self, index: int) -> int:
        style = deepcopy(self._root.find("{*}cellXfs")[index])
        if (alignment := style.find("{*}alignment")) is None:
            style.insert(0, alignment := etree.Element(sibling_tag(style, "alignment")))
        if alignment.get("wrapText") not in ("1", "true"):
            alignment.set("shrinkToFit", "1")
        style.set("applyAlignment", "1")
        return self._add("cellXfs", style)

    def italicise(self, sheet: Sheet, positions: Iterable[Position], colour: str) -> None:
        """Set cells in coloured italics. They keep their number formats, fills and borders."""
        self._restyle(sheet, positions, partial(self._italic, colour=colour))

    def shrink(self, sheet: Sheet, positions: Iterable[Position]) -> None:
        """Make text that is too long for its cell shrink to fit, unless it wraps."""
        self._restyle(sheet, positions, self._shrunk)

    def _restyle(self, sheet: Sheet, positions: Iterable[Position], change: Callable[[int], int]) -> None:
        wanted = {address(*position) for position in positions}
        changed: dict[int, int] = {}
        for cell in self._package.edit(sheet.part).iter("{*}c") if wanted else ():
            if cell.get("r") in wanted:
                if (index := int(cell.get("s", 0))) not in changed:
                    changed[index] = change(index)
                cell.set("s", str(changed[index]))
