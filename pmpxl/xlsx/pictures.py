"""Adding a picture to a sheet, beside whatever drawings it has."""

from xml.sax.saxutils import quoteattr

from lxml import etree

from pmpxl.xlsx.addresses import Position
from pmpxl.xlsx.package import RELATIONSHIPS, Package, local_name, sibling_tag

_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
_AFTER_DRAWING = "legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls webPublishItems tableParts extLst"
_UNITS_PER_CM = 360_000
_ANCHOR = f"""<oneCellAnchor xmlns="{_DRAWING}" xmlns:r="{RELATIONSHIPS}"
 xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">
<from><col>{{column}}</col><colOff>0</colOff><row>{{row}}</row><rowOff>0</rowOff></from><ext {{size}}/>
<pic><nvPicPr><cNvPr id="{{number}}" name="Figure {{number}}" descr={{caption}}/><cNvPicPr/></nvPicPr>
<blipFill><a:blip r:embed="{{image}}"/><a:stretch><a:fillRect/></a:stretch></blipFill>
<spPr><a:xfrm><a:off x="0" y="0"/><a:ext {{size}}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></spPr>
</pic><clientData/></oneCellAnchor>"""


def _drawing(package: Package, sheet_part: str) -> str:
    if existing := package.related(sheet_part, "drawing"):
        return existing[0]
    part, kind = (
        package.free_name("xl/drawings/drawing{}.xml"),
        "application/vnd.openxmlformats-officedocument.drawing+xml",
    )
    identifier = package.add(sheet_part, "drawing", part, f'<wsDr xmlns="{_DRAWING}"/>'.encode(), kind)
    sheet = package.edit(sheet_part)
    later = (
        index
        for index, child in enumerate(sheet)
        if local_name(child) in (*_AFTER_DRAWING.split(), "AlternateContent")
        and index > sheet.index(sheet.find("{*}sheetData"))
    )
    sheet.insert(
        next(later, len(sheet)), etree.Element(sibling_tag(sheet, "drawing"), {f"{{{RELATIONSHIPS}}}id": identifier})
    )
    return part


def add_picture(
    package: Package, sheet_part: str, at: Position, png: bytes, size_cm: tuple[float, float], caption: str
) -> None:
    part = _drawing(package, sheet_part)
    image = package.add(part, "image", package.free_name("xl/media/figure{}.png"), png, "image/png")
    drawing = package.edit(part)
    number = 1 + max((int(each.get("id", 0)) for each in drawing.iterfind(".//{*}cNvPr")), default=1)
    size = 'cx="{}" cy="{}"'.format(*(round(each * _UNITS_PER_CM) for each in size_cm))
    anchor = _ANCHOR.format(
        row=at[0] - 1, column=at[1] - 1, size=size, number=number, caption=quoteattr(caption), image=image
    )
    drawing.append(etree.fromstring(anchor))
