"""Adding sheets, names and array formulas to an existing workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple
from xml.sax import saxutils

from lxml import etree

from pmpxl.xlsx.addresses import Area, Position, address
from pmpxl.xlsx.package import RELATIONSHIPS, local_name, sibling_tag
from pmpxl.xlsx.sheet import ErrorValue, Formula, Sheet, Stored, escape
from pmpxl.xlsx.styles import Styles
from pmpxl.xlsx.workbook import Workbook

_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")


class NewCell(NamedTuple):
    """A cell of a sheet that is to be added. `look` is one of those in `styles`."""

    value: Stored
    look: str
    formula: str = ""
    is_array: bool = False


@dataclass
class NewSheet:
    """A sheet that is to be added to a workbook.

    The last of the `widths` goes on to the right. Only the `printed` cells are printed.
    """

    name: str
    widths: Sequence[float]
    printed: str
    cells: dict[Position, NewCell] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)

    def formulas(self) -> Iterator[Formula]:
        """Yield its formulas, so that they can be computed before they are written."""
        for (row, column), cell in self.cells.items():
            if cell.formula:
                yield Formula(Area(self.name, row, column, row, column), cell.formula, cell.is_array, False, None)

    def without_formulas(self) -> "NewSheet":
        return replace(self, cells={position: cell for position, cell in self.cells.items() if not cell.formula})


def _cell_xml(position: Position, cell: NewCell, styles: Styles) -> str:
    where, value = address(*position), cell.value
    entry = f' t="array" ref="{where}"' if cell.is_array else ""
    formula = f"<f{entry}>{saxutils.escape(cell.formula)}</f>" if cell.formula else ""
    if isinstance(value, bool):
        kind, stored = ' t="b"', f"<v>{int(value)}</v>"
    elif isinstance(value, float | int):
        kind, stored = "", f"<v>{repr(value).removesuffix('.0')}</v>"
    elif isinstance(value, ErrorValue):
        kind, stored = ' t="e"', f"<v>{value}</v>"
    elif formula and value is not None:
        space = "" if value == value.strip() else ' xml:space="preserve"'
        kind, stored = ' t="str"', f"<v{space}>{saxutils.escape(escape(value))}</v>"
    elif value:
        kind, stored = ' t="inlineStr"', f'<is><t xml:space="preserve">{saxutils.escape(escape(value))}</t></is>'
    else:
        kind = stored = ""
    return f'<c r="{where}" s="{styles.look(cell.look)}"{kind}>{formula}{stored}</c>'


def _namespace(book: Workbook) -> str:
    return str(etree.QName(book.package.xml(book.part)).namespace)


def _sheet_xml(book: Workbook, sheet: NewSheet, styles: Styles) -> bytes:
    rows = []
    for row, positions in groupby(sorted(sheet.cells), key=lambda position: position[0]):
        height = f' ht="{sheet.heights[row]}" customHeight="1"' if row in sheet.heights else ""
        cells = "".join(_cell_xml(position, sheet.cells[position], styles) for position in positions)
        rows.append(f'<row r="{row}"{height}>{cells}</row>')
    bottom, right = (max(each) for each in zip(*sheet.cells, strict=True))
    columns = "".join(
        f'<col min="{number}" max="{number if number < len(sheet.widths) else max(right, 8)}" width="{width}" '
        'customWidth="1"/>'
        for number, width in enumerate(sheet.widths, start=1)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<worksheet xmlns="{_namespace(book)}">'
        f'<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{address(bottom, right)}"/>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
        f"<cols>{columns}</cols><sheetData>{''.join(rows)}</sheetData>"
        '<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>'
    ).encode()


def define(book: Workbook, name: str, area: Area, **attributes: str) -> None:
    root = book.package.edit(book.part)
    if (names := root.find("{*}definedNames")) is None:
        names = etree.Element(sibling_tag(root, "definedNames"))
        [child for child in root if local_name(child) in _BEFORE_NAMES][-1].addnext(names)
    etree.SubElement(names, sibling_tag(root, "definedName"), name=name, **attributes).text = str(area)
    book.forget_names()


def add(book: Workbook, sheet: NewSheet, styles: Styles) -> None:
    """Add a sheet after the workbook's last."""
    package = book.package
    part = package.free_name("xl/worksheets/sheet{}.xml")
    identifier = package.add(book.part, "worksheet", part, _sheet_xml(book, sheet, styles), _WORKSHEET)
    entries = package.edit(book.part).find("{*}sheets")
    number = 1 + max(int(entry.get("sheetId")) for entry in entries)
    attributes = {"name": sheet.name, "sheetId": str(number), f"{{{RELATIONSHIPS}}}id": identifier}
    etree.SubElement(entries, sibling_tag(entries, "sheet"), attributes)
    book.sheets[sheet.name] = Sheet(package, part, sheet.name, (), _namespace(book))
    if printed := Area.parse(sheet.printed, sheet.name):
        define(book, "_xlnm.Print_Area", printed, localSheetId=str(len(entries) - 1))


def rewrite(book: Workbook, sheet: NewSheet, styles: Styles) -> None:
    """Replace a sheet that was added before."""
    part = book.sheets[sheet.name].part
    book.package.replace(part, _sheet_xml(book, sheet, styles))
    book.sheets[sheet.name] = Sheet(book.package, part, sheet.name, (), _namespace(book))


def put_formulas(sheet: Sheet, formulas: Sequence[tuple[Area, str, bool]]) -> None:
    """Write formulas into a sheet. Each has its cells, its text, and whether it is an array formula."""
    for area, text, is_array in formulas:
        sheet.put_formula((area.top, area.left), text, area if is_array else None)


def set_height(book: Workbook, cell: Area, points: float) -> None:
    """Set the height of a cell's row, unless it is already higher."""
    for row in book.package.edit(book.sheets[cell.sheet].part).iterfind(f'{{*}}sheetData/{{*}}row[@r="{cell.top}"]'):
        row.attrib.update({"ht": f"{max(points, float(row.get('ht', 0))):g}", "customHeight": "1"})
