"""The inner cells of long columns, which are added to the file after XlsxWriter has written their two ends.

XlsxWriter searches every formula for new functions and keeps an object for every cell. That is a tenth of the time
that a study of a thousand stations takes, although the cells of a column differ only in their numbers.
"""

import io
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZipFile

from pmpxl.studies.kit.parts import Content
from pmpxl.xlsx.addresses import Area, column_letters, column_number

_ROW = re.compile(r'<row r="(\d+)"([^>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
_CELL = re.compile(r'<c r="([A-Z]+)\d+"( s="\d+")?(?:[^>]*/>|.*?</c>)', re.DOTALL)


class LongColumn(NamedTuple):
    """A column of one style that holds only numbers, only blanks or only formulas."""

    area: Area
    contents: Sequence[Content]
    are_arrays: bool = False  # each cell is an array formula of its own

    def cells(self, style: str) -> list[str]:
        """Write each cell's XML as XlsxWriter does. `style` is the attribute that it gave the first."""
        letters, rows = column_letters(self.area.left), range(self.area.top, self.area.bottom + 1)
        if self.contents[0] is None:
            return [f'<c r="{letters}{row}"{style}/>' for row in rows]
        if not isinstance(self.contents[0], str):
            numbers = zip(rows, self.contents, strict=True)
            return [f'<c r="{letters}{row}"{style}><v>{number:.16G}</v></c>' for row, number in numbers]
        formulas = zip(rows, escape("\0".join(map(str, self.contents))).split("\0"), strict=True)
        if self.are_arrays:
            return [
                f'<c r="{letters}{row}"{style} t="str"><f t="array" ref="{letters}{row}">{text}</f><v></v></c>'
                for row, text in formulas
            ]
        return [f'<c r="{letters}{row}"{style}><f>{text}</f><v></v></c>' for row, text in formulas]


def _completed(xml: str, columns: Sequence[LongColumn]) -> str:
    """Return a sheet's XML with every cell of its long columns. A cell that it already has is kept."""
    start, end = xml.index("<sheetData>") + len("<sheetData>"), xml.rindex("</sheetData>")
    attributes: dict[int, str] = {}
    written: dict[int, dict[int, re.Match[str]]] = defaultdict(dict)
    for line in _ROW.finditer(xml, start, end):
        attributes[int(line[1])] = re.sub(' spans="[^"]*"', "", line[2])
        written[int(line[1])] = {column_number(cell[1]): cell for cell in _CELL.finditer(line[3] or "")}
    rows: dict[int, dict[int, str]] = defaultdict(dict)
    for column in columns:
        top, left = column.area.top, column.area.left
        cells = column.cells(written[top][left][2] or "")
        assert cells[0] == written[top][left][0], f"{column.area} starts with {written[top][left][0]}, not {cells[0]}"
        for row, cell in enumerate(cells, start=top):
            rows[row][left] = cell
    for row, kept in written.items():
        rows[row] |= {left: cell[0] for left, cell in kept.items()}
    lines = (
        f'<row r="{row}"{attributes.get(row, "")}>{"".join([cells[left] for left in sorted(cells)])}</row>'
        for row, cells in sorted(rows.items())
    )
    return "".join((xml[:start], *lines, xml[end:]))


def complete(content: bytes, sheets: Sequence[str], columns: Sequence[LongColumn]) -> bytes:
    """Return an .xlsx file with the inner cells of its long columns. `sheets` are the names of all its sheets."""
    if not columns:
        return content
    parts = {name: f"xl/worksheets/sheet{number}.xml" for number, name in enumerate(sheets, start=1)}
    by_part = defaultdict(list)
    for column in columns:
        by_part[parts[column.area.sheet]].append(column)
    result = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(result, "w") as new:
        for entry in old.infolist():
            part = old.read(entry)
            if entry.filename in by_part:
                part = _completed(part.decode(), by_part[entry.filename]).encode()
            new.writestr(entry, part, compresslevel=1)
    return result.getvalue()
