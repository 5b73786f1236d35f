"""What a workbook stores about how it is shown: its print areas, and the text of chart titles linked to cells."""

from lxml import etree

from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.package import Element, sibling_tag
from pmpxl.xlsx.workbook import Workbook

_PRINT_AREA = "_xlnm.Print_Area"


def _sheet_number(book: Workbook, sheet: str) -> str:
    entries = book.package.xml(book.part).iterfind("{*}sheets/{*}sheet")
    return str([entry.get("name") for entry in entries].index(sheet))


def _print_area_name(book: Workbook, sheet: str) -> Element | None:
    wanted = _PRINT_AREA, _sheet_number(book, sheet)
    return next((each for each in book.name_elements() if (each.get("name"), each.get("localSheetId")) == wanted), None)


def print_area(book: Workbook, sheet: str) -> str:
    """Return a sheet's print area as it is written, or "" if the whole sheet prints."""
    name = _print_area_name(book, sheet)
    return "" if name is None else name.text or ""


def set_print_area(book: Workbook, sheet: str, area: Area | None) -> None:
    """Set a sheet's print area. With None, the whole sheet prints. The workbook must have some defined name already."""
    if print_area(book, sheet) == str(area or ""):
        return
    names = book.package.edit(book.part).find("{*}definedNames")
    if (old := _print_area_name(book, sheet)) is not None:
        names.remove(old)
    if area:
        place = _sheet_number(book, sheet)
        etree.SubElement(names, sibling_tag(names, "definedName"), name=_PRINT_AREA, localSheetId=place).text = str(
            area
        )


def refresh_chart_titles(book: Workbook) -> None:
    """Update the stored text of each chart title that is linked to a cell.

    Excel reads a linked title from its cell, and LibreOffice from this copy of it.
    """
    package = book.package
    for part in [name for name in package.parts if name.startswith("xl/charts/chart")]:
        for link in package.xml(part).iterfind(".//{*}title/{*}tx/{*}strRef"):
            cell = Area.parse(link.findtext("{*}f") or "")
            text = book.read(cell)[0][0] if cell and cell.sheet in book.sheets else None
            if not isinstance(text, str) or link.findtext(".//{*}v") == text:
                continue
            package.edit(part)
            for old in link.findall("{*}strCache"):
                link.remove(old)
            link.insert(1, copy := link.makeelement(sibling_tag(link, "strCache")))
            etree.SubElement(copy, sibling_tag(link, "ptCount"), val="1")
            point = etree.SubElement(copy, sibling_tag(link, "pt"), idx="0")
            etree.SubElement(point, sibling_tag(link, "v")).text = text
