"""The merged cells of an .ods file, which python-calamine does not report."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from pmpxl.records.sources.merged import Corners

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def _count(element: Any, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", 1))


def _in_sheet(sheet: Any) -> Iterator[Corners]:
    row = 0
    for line in sheet.iter(f"{_TABLE}table-row"):
        column = 0
        for cell in line:
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height * width > 1:
                yield (row, column), (row + height - 1, column + width - 1)
            column += _count(cell, "columns-repeated")
        row += _count(line, "rows-repeated")


def by_sheet(content: bytes) -> dict[str, list[Corners]]:
    """Find the corners of each sheet's merged cells. A zipped workbook of any other kind gives none."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b"covered-table-cell" not in xml:
        return {}
    from lxml import etree

    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, remove_comments=True))
    return {sheet.get(f"{_TABLE}name"): list(_in_sheet(sheet)) for sheet in root.iter(f"{_TABLE}table")}
