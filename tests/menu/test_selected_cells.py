"""A study of the selected cells. Each record is constructed, so its maxima are known."""

from datetime import date, timedelta

import pytest
import xlsxwriter

from pmpxl import actions
from pmpxl.errors import PmpxlError, Question
from pmpxl.records.options import Options
from pmpxl.records.sources import sheets
from tests.support.user import click

STATIONS = Options(across="stations")
YEARS = {year: 30.0 + (year * 7) % 23 for year in range(2001, 2013)}


def selected(folder, selection, fill):
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        fill(book, book.add_worksheet("Rain"))
    content, notes = sheets.select((folder / "book.xlsx").read_bytes(), "book.xlsx", "Rain", selection)
    (folder / "book.xlsx").write_bytes(content)
    return [folder / "book.xlsx"], notes


def two_gauges(book, sheet):
    sheet.write_row("C300", ["Year", "Upper (mm)", "Lower (mm)"])
    for row, (year, depth) in enumerate(YEARS.items(), start=300):
        sheet.write_row(row, 2, [year, depth, 2 * depth])


@pytest.mark.parametrize(
    ("selection", "factors", "first"),
    [
        ("$D$305", [1, 2], 2001),
        ("$C$300:$D$312", [1], 2001),
        ("$C:$C,$E:$E", [2], 2001),
        ("$C$1:$D$1048576", [1], 2001),
        ("$300:$312", [1, 2], 2001),
        ("$C$300:$D$300,$C$304:$D$312", [1], 2004),
    ],
)
def test_only_the_selection_is_read(folder, selection, factors, first):
    rows = actions.maxima(selected(folder, selection, two_gauges)[0], STATIONS).rows
    expected = [[year, *(each * depth for each in factors)] for year, depth in YEARS.items() if year >= first]
    assert list(map(list, rows)) == expected


def test_dates_stay_dates(folder):
    """Shown month first, with a storm on 3 February, which must not become 2 March."""

    def fill(book, sheet):
        sheet.write_row("B2", ["Date", "Rain (mm)"])
        shown = book.add_format({"num_format": "mm/dd/yy"})
        for row in range(730):
            day = date(2001, 1, 1) + timedelta(row)
            sheet.write_datetime(row + 2, 1, day, shown)
            sheet.write(row + 2, 2, day.year - 1950 if (day.month, day.day) == (2, 3) else row % 5 // 4 * 3)

    assert actions.peaks(selected(folder, "$B$9", fill)[0], threshold=40).rows == [
        ("2001-02-03", 51),
        ("2002-02-03", 52),
    ]


@pytest.mark.parametrize("selection", ["$C$2:$D$2", "$B$2:$D$15"])
def test_merged_headings(folder, selection):
    def fill(book, sheet):
        sheet.merge_range("B2:B3", "Year")
        sheet.merge_range("C2:D2", "Annual maximum (in)")
        sheet.write_row("C3", ["Upper", "Lower"])
        for row, (year, depth) in enumerate(YEARS.items(), start=3):
            sheet.write_row(row, 1, [year, depth / 10, depth / 5])

    listing = actions.maxima(selected(folder, selection, fill)[0], STATIONS)
    assert [each[-10:] for each in listing.headings[1:]] == ["Upper (in)", "Lower (in)"]
    assert listing.rows == [[year, depth / 10, depth / 5] for year, depth in YEARS.items()]


def test_a_question_names_the_cells_and_the_row_on_the_screen(folder):
    def fill(book, sheet):
        two_gauges(book, sheet)
        sheet.write("D305", "4o.5")

    with pytest.raises(Question, match=r'book.xlsx, sheet "Rain", cells C300:D312, row 305'):
        actions.maxima(selected(folder, "$C$300:$D$400", fill)[0])


def test_a_table_that_an_empty_row_cuts_short_is_warned_of(folder):
    def fill(book, sheet):
        two_gauges(book, sheet)
        sheet.write_row("C314", [2014, 90, 95])

    assert selected(folder, "$D$305", two_gauges)[1] == []
    (note,) = selected(folder, "$D$305", fill)[1]
    assert note.is_warning and "C300:E312. Row 314" in note.text


def test_nothing_to_read_is_refused(folder):
    for selection in ("$A$1", "$Z$999", "$G:$H"):
        with pytest.raises(PmpxlError, match='cells of sheet "Rain" are empty'):
            selected(folder, selection, two_gauges)
    assert "No cells are selected" in click("cells.usual", workbook="Book1").saw("refuse")
    refused = click("cells.usual", program="excel", workbook="rain.csv", cell=("rain", "$A$1", "$A$1"))
    assert "Save it as an Excel Workbook" in refused.saw("refuse")
