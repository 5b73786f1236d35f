"""Looking into workbooks without pmpxl's own reader: values by calamine, and the rest from the XML."""

import io
import zipfile
from functools import cached_property, lru_cache
from pathlib import Path

import openpyxl
from lxml import etree
from openpyxl.utils import get_column_letter, rows_from_range
from openpyxl.workbook.defined_name import DefinedName
from python_calamine import CalamineWorkbook


def _bytes(source):
    return source.getvalue() if isinstance(source, io.BytesIO) else Path(source).read_bytes()


def _sheets(files):
    """Each sheet's name and XML."""
    targets = {each.get("Id"): each.get("Target") for each in etree.fromstring(files["xl/_rels/workbook.xml.rels"])}
    for sheet in etree.fromstring(files["xl/workbook.xml"]).iterfind("{*}sheets/{*}sheet"):
        target = targets[sheet.xpath("string(@*[local-name()='id'])")]
        yield sheet.get("name"), files[target[1:] if target.startswith("/") else f"xl/{target}"]


def _names(files):
    """The names that hold for the whole workbook."""
    found = etree.fromstring(files["xl/workbook.xml"]).iterfind("{*}definedNames/{*}definedName")
    names = (DefinedName(each.get("name"), attr_text=each.text) for each in found if each.get("localSheetId") is None)
    return {each.name: each for each in names}


def _errors(files):
    """The error values by sheet and address. Calamine reads them as blanks."""
    return {
        (sheet, cell.get("r")): cell.findtext("{*}v")
        for sheet, xml in _sheets(files)
        if b't="e"' in xml
        for cell in etree.fromstring(xml).iterfind(".//{*}c[@t='e']")
    }


def _values(content):
    """The other values by sheet and address, with whole numbers as integers."""
    book, found = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for sheet in book.sheet_names:
        for row, cells in enumerate(book.get_sheet_by_name(sheet).to_python(skip_empty_area=False), 1):
            for column, value in enumerate(cells, 1):
                if value != "":
                    is_whole = type(value) is float and value.is_integer()
                    found[sheet, f"{get_column_letter(column)}{row}"] = int(value) if is_whole else value
    return found


@lru_cache(maxsize=64)
def _read(content):
    files = parts(io.BytesIO(content))
    errors = _errors(files)
    return _values(content) | errors, errors, _names(files)


class Stored:
    """A workbook's stored values, as they were when this was made."""

    def __init__(self, path):
        self._content = _bytes(path)
        self._values, self._errors, self.names = _read(self._content)

    @cached_property
    def book(self):
        """All that openpyxl can load, which is slow."""
        return openpyxl.load_workbook(io.BytesIO(self._content), data_only=True)

    def __getitem__(self, name):
        sheet, cells = next(self.names[name].destinations)
        rows = [[self._values.get((sheet, cell)) for cell in row] for row in rows_from_range(cells)]
        return [row[0] if len(row) == 1 else row for row in rows] if ":" in cells else rows[0][0]

    def cells(self):
        return dict(self._values)

    def errors(self):
        return list(self._errors)

    def text(self, sheet):
        return "\n".join(str(value) for (title, _), value in self._values.items() if title == sheet)


def formulas(path):
    """The formulas by sheet and address. An array's is under its first cell."""
    found = {}
    for sheet, xml in _sheets(parts(path)):
        for formula in etree.fromstring(xml).iterfind(".//{*}c/{*}f"):
            assert formula.get("t") != "shared", "read shared formulas with openpyxl"
            found[sheet, formula.getparent().get("r")] = f"={formula.text or ''}"
    return found


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def settings(**values):
    """`--set` flags; a list is a range."""
    flags = []
    for name, value in values.items():
        flags += ["--set", f"{name}={','.join(map(str, value)) if isinstance(value, list) else value}"]
    return flags
