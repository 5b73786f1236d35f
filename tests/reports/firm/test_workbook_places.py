"""Where a firm's workbook may have placeholders, and where a field has no room."""

import io
import re

import openpyxl
import pytest
from lxml import etree

from pmpxl.errors import PmpxlError
from pmpxl.reports.firm import spreadsheet
from pmpxl.xlsx.package import Package
from tests.support.books import parts
from tests.support.firm import new_faults, station, workbook_of

CLIENT = "Smith & Sons <&P>"
DRAWING = "xl/drawings/drawing1.xml"


def filled(template):
    return io.BytesIO(spreadsheet.fill(template, "firm.xlsx", station(f"in_client={CLIENT}"))[0])


def refusal(write):
    with pytest.raises(PmpxlError) as refused:
        filled(workbook_of(write))
    return str(refused.value)


def runs(book, part):
    return [run.text or "" for run in etree.fromstring(parts(book)[part]).iter("{*}t")]


def _chart(book, sheet, text):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Calc!$B$1:$B$3"})
    chart.set_title({"name": text})
    sheet.insert_chart("K9", chart)


PLACES = {
    "Calc!B2": lambda book, sheet, text: sheet.write_string("B2", text),
    "the text box at C4 on Calc": lambda book, sheet, text: sheet.insert_textbox("C4", text),
    "the header of Calc": lambda book, sheet, text: sheet.set_header(text),
    "the footer of Calc": lambda book, sheet, text: sheet.set_footer(text),
    "a chart on Calc": _chart,
    "the title property": lambda book, sheet, text: book.set_properties({"title": text}),
}


def test_each_kind_of_place_is_filled_and_the_file_is_valid(folder):
    def write(book, sheet):
        for add in PLACES.values():
            add(book, sheet, "For {{ in_client }}, {{unit}} {a}")
        sheet.write("A20", "{{ figure_record }}")

    book, text = filled(template := workbook_of(write)), f"For {CLIENT}, mm {{a}}"
    assert runs(book, DRAWING) == runs(book, "xl/charts/chart1.xml") == [text]
    assert runs(book, "xl/worksheets/sheet1.xml") == [text]
    assert etree.fromstring(parts(book)["docProps/core.xml"]).findtext("{*}title") == text
    header_and_footer = etree.fromstring(parts(book)["xl/worksheets/sheet1.xml"]).find("{*}headerFooter")
    assert [each.text for each in header_and_footer] == [text.replace("&", "&&")] * 2
    assert new_faults(folder, ".xlsx", template, book.getvalue()) == set()


def test_a_placeholder_split_among_runs_is_filled_and_the_rest_keeps_its_look():
    package = Package(workbook_of(lambda book, sheet: sheet.insert_textbox("A1", "x")), "firm.xlsx")
    split = "".join(f"<a:r><a:t>{text}</a:t></a:r>" for text in ("T {", "{ in_return", "_period }} y, {{ unit }}", "."))
    package.replace(DRAWING, re.sub(b"<a:r>.*</a:r>", split.encode(), package.parts[DRAWING]))
    assert runs(filled(package.to_bytes()), DRAWING) == ["T 100", "", " y, mm", "."]


def test_the_first_and_even_pages_headers_and_a_number_after_a_font_s_size():
    template, book = io.BytesIO(), openpyxl.Workbook()
    book.active.firstHeader.left.text = book.active.evenFooter.right.text = "{{ in_return_period }} years"
    book.active.firstHeader.left.size = 14
    book.save(template)
    package = Package(template.getvalue(), "firm.xlsx")
    part = "xl/worksheets/sheet1.xml"
    package.replace(part, package.parts[part].replace(b"14 {{", b"14{{"))  # as Excel writes it
    texts = etree.fromstring(parts(filled(package.to_bytes()))[part]).find("{*}headerFooter").itertext()
    assert sorted(texts) == ["&L&14&B&B100 years", "&R100 years"]


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("For {{ in_client", '("For {{ in_client"): a placeholder is half typed'),
        ("{{ unit }} in_client }}", "half typed"),
        ("{{ in_client }", "half typed"),
        ("{in_client}", "half typed"),
        ("{{ }}", "half typed"),
        ("{% if unit %}", "work only in Word"),
        ("For {{ in_cleint }}", "Did you mean in_client?"),
        ("See {{ table_design }}", "Give it a cell of its own"),
    ],
)
def test_a_fault_is_refused_with_its_place(place, text, cause):
    message = refusal(lambda book, sheet: PLACES[place](book, sheet, text))
    assert message.startswith(f"firm.xlsx, {place}") and cause in message


@pytest.mark.parametrize(("place", "times", "limit"), [("the footer of Calc", 5, "255"), ("Calc!B2", 600, "32,767")])
def test_a_text_that_excel_could_not_hold_is_refused(place, times, limit):
    message = refusal(lambda book, sheet: PLACES[place](book, sheet, "{{ doc_checksum }}" * times))
    assert message.startswith(f"firm.xlsx, {place}") and f"Excel allows {limit}" in message


def laid_out(cells, merged=(), names=None):
    def write(book, sheet):
        for area in merged:
            sheet.merge_range(area, "")
        for cell, text in cells.items():
            sheet.write(cell, text)
        for name, area in (names or {}).items():
            book.define_name(name, f"=Calc!{area}")

    return write


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        (
            laid_out({"A1": "{{ table_design }}"}, ["A1:D1"]),
            "A1: table_design needs B1, which is hidden under the merged cells A1:D1",
        ),
        (laid_out({"B2": "{{ table_design }}"}, ["A5:B5"]), "needs B5, which is hidden under the merged cells A5:B5"),
        (laid_out({"A1": "{{ in_return_periods }}"}, ["A3:A4"]), "needs A4, which is hidden"),
        (laid_out({}, ["B2:C2"], {"table_design": "$A$1:$J$30"}), "needs C2, which is hidden"),
        (laid_out({}, ["A1:B1"], {"out_largest": "$B$1"}), "needs B1, which is hidden"),
        (laid_out({"A1": "{{ table_design }}"}, [], {"out_largest": "$B$3"}), "out_largest would overwrite B3"),
        (laid_out({"XFC1": "{{ table_design }}"}), "off the edge of the sheet"),
        (laid_out({"A1048575": "{{ in_years }}"}), "off the edge of the sheet"),
    ],
)
def test_a_field_with_no_room_is_refused(layout, message):
    assert message in refusal(layout)


def test_merged_cells_that_hide_nothing_are_filled():
    cells = {"A1": "{{ out_largest }}", "A3": "{{ in_return_periods }}", "D3": "{{ table_design }}"}
    layout = laid_out(cells, ["A1:D2", "A3:C3", "A4:C4", "F1:G1"], {"in_return_period": "$F$1:$G$1"})
    sheet = openpyxl.load_workbook(filled(workbook_of(layout)))["Calc"]
    assert [sheet[cell].value for cell in ("A1", "A3", "A4", "D4", "F1")] == [210.3, 2, 5, 2, 100]
