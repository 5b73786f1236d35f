"""The sheets of an .xlsx, .xls or .ods file, as text."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.records.sources import merged, ods_merges, other_kinds, selected
from pmpxl.records.sources.grid import Grid, require_size
from pmpxl.records.sources.merged import Corners

_MOST_CELLS = 30_000_000
_LONGEST_NAME = 31  # of a sheet in an .xlsx, to which LibreOffice cuts a longer one
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", files.OLE_SIGNATURE, selected.SIGNATURE))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.14g}"
    if isinstance(cell, datetime):
        return (cell + timedelta(seconds=30)).isoformat(" ", "minutes")
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


def _require_compact(content: bytes, place: str) -> None:
    """Refuse a sheet whose cells span too large a rectangle.

    The reader fills the whole rectangle, so one stray cell far away would take all the memory.
    """
    from openpyxl.utils import column_index_from_string

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                used = re.findall(rb'c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>', archive.read(name))
                columns = max(map(column_index_from_string, {letters.decode() for letters, _ in used}), default=0)
                require_size(place, max((int(row) for _, row in used), default=0), columns, _MOST_CELLS)


def _as_stored(content: bytes, place: str, only: str = "") -> list[tuple[Grid, list[Corners]]]:
    """Read each sheet that is not empty, or `only` the one of that name, with the corners of its merged cells."""
    locked = PmpxlError(f"{place} has a password. Save a copy without it.")
    if content.startswith(b"PK"):
        files.check_zip(content, place, files.MAX_UNPACKED_BYTES)
        other_kinds.refuse_archive(content, place)
    elif _ENCRYPTED in content:
        raise locked
    elif not any(name.encode("utf-16-le") in content for name in ("Workbook", "Book", "WORKBOOK", "BOOK")):
        raise PmpxlError(
            f"{place} holds no workbook: it is another kind of Office file, or only the start of one. Save "
            "its table as CSV or .xlsx."
        )
    try:
        if content.startswith(b"PK"):
            _require_compact(content, place)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        wanted = (only,) if only in book.sheet_names else (only[:_LONGEST_NAME],)
        names = [name for name in book.sheet_names if not only or name in wanted]
        sheets = {
            sheet.name: (sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges)
            for sheet in map(book.get_sheet_by_name, names)
        }
        in_ods = ods_merges.by_sheet(content) if content.startswith(b"PK") else {}
        hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    except (PmpxlError, KeyboardInterrupt):
        raise
    except BaseException as error:  # on some damage the reader panics, which is no Exception
        damaged = PmpxlError(
            f"{place} is damaged, or is a kind of workbook that cannot be read. Open it and save it as .xlsx."
        )
        raise (locked if "password" in str(error).lower() else damaged) from None
    grids = []
    for name, (rows, ranges) in sheets.items():
        if rows and rows[0]:
            cells = np.array([[_text(cell) for cell in row] for row in rows], dtype=object)
            grid = Grid(f'{place}, sheet "{name}"', cells, name, is_hidden=name in hidden)
            grids.append((grid, ranges or in_ods.get(name, [])))
    return grids


def read(content: bytes, place: str) -> list[Grid]:
    if content.startswith(selected.SIGNATURE):
        return [selected.grid(content, place)]
    return [merged.fill(grid, ranges) if ranges else grid for grid, ranges in _as_stored(content, place)]


def select(content: bytes, place: str, sheet: str, selection: str) -> selected.Selected:
    """Cut the selected cells out of one of a workbook's sheets, as the content of a file that `read` takes."""
    if not (found := _as_stored(content, place, sheet)):
        raise PmpxlError(f'{place} has nothing on sheet "{sheet}". Go to the sheet with the record, and select it.')
    grid, ranges = found[0]
    return selected.cut_out(grid.cells, ranges, sheet, selection)
