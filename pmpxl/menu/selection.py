"""The cells that are selected on the screen, as a file to read."""

from pathlib import Path

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.menu.screen import Screen
from pmpxl.records.record import Note
from pmpxl.records.sources import selected, sheets

_FORMATS = ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"
_LONGEST_ADDRESS = 230  # Excel is reported to cut an address short at about 255 characters


def selected_cells(screen: Screen) -> tuple[Path, list[Note]]:
    """Write the selected cells to a temporary file that has the workbook's name, and say what was taken."""
    click, name = screen.click, screen.workbook_name
    if not (name and click.selection):
        raise PmpxlError("No cells are selected. Select the table with its headings, or one cell in it, and try again.")
    if screen.in_excel and len(click.selection) > _LONGEST_ADDRESS:
        raise PmpxlError("The selection is in too many pieces. Copy it to an empty sheet, and select it there.")
    snapshot = screen.snapshot(_FORMATS, "read the selected cells of")
    content, notes = sheets.select(files.read_bytes(snapshot), name, click.sheet, click.selection)
    files.write_bytes(path := snapshot.with_name(name), content)
    return path, [*notes, Note(f"Read from {selected.title(content, name)}, with any hidden or filtered rows.")]
