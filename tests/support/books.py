"""Looking into workbooks with openpyxl, a reader independent of pmpxl's own."""

import io
import zipfile
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import openpyxl
from openpyxl.utils import rows_from_range


class _Contents(NamedTuple):
    values: dict
    kinds: dict
    names: dict


def _bytes(source):
    return source.getvalue() if isinstance(source, io.BytesIO) else Path(source).read_bytes()


@lru_cache(maxsize=64)
def _read(content, data_only):
    """By sheet and address. Streaming skips the charts and merged cells, which take most of a full load's time."""
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
    found = _Contents({}, {}, dict(book.defined_names))
    for sheet in book:
        sheet.reset_dimensions()
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            where = sheet.title, cell.coordinate
            found.values[where], found.kinds[where] = cell.value, cell.data_type
    return found


class Stored:
    """A workbook's stored values, as they were when this was made."""

    def __init__(self, path):
        self._content = _bytes(path)
        self._values, self._kinds, self.names = _read(self._content, True)

    @cached_property
    def book(self):
        """All that openpyxl can load, which is slow."""
        return openpyxl.load_workbook(io.BytesIO(self._content), data_only=True)

    def __getitem__(self, name):
        sheet, cells = next(self.names[name].destinations)
        rows = [[self._values.get((sheet, cell)) for cell in row] for row in rows_from_range(cells)]
        return [row[0] if len(row) == 1 else row for row in rows] if ":" in cells else rows[0][0]

    def cells(self):
        return {where: value for where, value in self._values.items() if value != ""}

    def errors(self):
        return [where for where, kind in self._kinds.items() if kind == "e"]

    def text(self, sheet):
        return "\n".join(str(value) for (title, _), value in self.cells().items() if title == sheet)


def formulas(path):
    values, kinds, _ = _read(_bytes(path), False)
    return {where: getattr(value, "text", value) for where, value in values.items() if kinds[where] == "f"}


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def settings(**values):
    """`--set` flags; a list is a range."""
    flags = []
    for name, value in values.items():
        flags += ["--set", f"{name}={','.join(map(str, value)) if isinstance(value, list) else value}"]
    return flags
