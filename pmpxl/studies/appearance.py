"""What follows a computed study's values but cannot be a formula: its print areas and its charts' stored titles."""

from pmpxl.xlsx import display
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.workbook import Workbook


def refresh(book: Workbook) -> None:
    """Bring the print areas and chart titles of a study of format 2 or later up to date with its values.

    A print area of another width is the user's own, and is left alone.
    """
    if "calc_printed" not in book.names():
        return
    display.refresh_chart_titles(book)
    for sheet, rows, columns in book.read("calc_printed"):
        if not (isinstance(sheet, str) and sheet in book.sheets and isinstance(columns, float)):
            continue
        width, written = int(columns), display.print_area(book, sheet)
        nothing, now = Area(sheet, 1, width + 2, 1, width + 2), Area.parse(written)
        if written and now != nothing and not (now and (now.top, now.left, now.right) == (1, 1, width)):
            continue
        part = Area(sheet, 1, 1, int(rows), width) if isinstance(rows, float) else None
        display.set_print_area(book, sheet, nothing if rows == 0 else part)
