"""Filling a firm's own workbook."""

import io

import openpyxl
import pytest
import xlsxwriter

from pmpxl.reports.firm import spreadsheet
from tests.support.books import Stored, parts, settings
from tests.support.firm import station, workbook_of
from tests.support.helpers import ROOT, logo

STATION = ROOT / "workbooks" / "central_park.xlsx"


@pytest.fixture
def fill(pmpxl, folder):
    """A firm's workbook with a header logo, a text box, a chart, macros and these cells."""

    def run(cells, names=None, fails=False, **values):
        (folder / "macros.bin").write_bytes(b"constructed stand-in for a VBA project")
        with xlsxwriter.Workbook(folder / "firm.xlsm") as book:
            book.add_vba_project(str(folder / "macros.bin"))
            sheet, cover = book.add_worksheet("Calc"), book.add_worksheet("Cover")
            cover.write_rich_string("A1", book.add_format({"bold": True}), "Smith", " & Sons")
            sheet.set_header("&L&G", {"image_left": "logo.png", "image_data_left": io.BytesIO(logo())})
            sheet.insert_textbox("K1", "Checked by")
            chart = book.add_chart({"type": "line"})
            chart.add_series({"values": "=Calc!$B$1:$B$3"})
            sheet.insert_chart("K9", chart)
            for cell, content in cells.items():
                sheet.write(cell, content)
            for name, area in (names or {}).items():
                book.define_name(name, f"=Calc!{area}")
        output = folder / "out.xlsm"
        run = pmpxl(
            "report", STATION, "--template", folder / "firm.xlsm", "-o", output, *settings(**values), fails=fails
        )
        return run.err if fails else openpyxl.load_workbook(output, data_only=True)["Calc"]

    return run


def test_every_part_that_is_not_filled_is_kept_byte_for_byte(fill, folder):
    cells = {"A1": "{{ in_station }}", "A2": "{{in_return_period}} years", "B1": "{{ out_largest }}", "B3": "=B1+B2"}
    sheet = fill(cells | {"A5": "{{ table_design }}"}, {"out_design_depth": "$B$2"}, in_station="=1+1")
    study = Stored(STATION)
    assert [sheet[cell].value for cell in ("A1", "A2", "B1")] == ["=1+1", "100 years", 210.3]
    assert sheet["B3"].value == pytest.approx(210.3 + study["out_design_depth"])
    assert [sheet["A6"].value, sheet["B6"].value] == pytest.approx(study["table_design"][0][:2])
    before, after = parts(folder / "firm.xlsm"), parts(folder / "out.xlsm")
    assert list(before) == list(after)
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet1.xml"]
    assert {"xl/charts/chart1.xml", "xl/media/image1.png", "xl/vbaProject.bin"} <= set(before)


def test_a_figure_joins_the_firm_s_own_drawings(fill, folder):
    sheet = fill({"A1": "{{ figure_probability }}"})
    assert (len(sheet._images), len(sheet._charts)) == (1, 1)
    assert b"Checked by" in parts(folder / "out.xlsm")["xl/drawings/drawing1.xml"]


@pytest.mark.parametrize(
    ("cells", "names", "message"),
    [
        (
            {"C2": "{{ out_pmp_wom }}"},
            {},
            'Calc!C2: this study has nothing called "out_pmp_wom". Did you mean out_pmp_wmo?',
        ),
        ({}, {"out_desgin_depth": "$A$1"}, "Did you mean out_design_depth?"),
        ({"A1": "{{ table_design }}", "B3": "Mine"}, {}, "would overwrite B3"),
        ({}, {"table_design": "$A$1:$B$2"}, "Enlarge the named range"),
        ({"A1": "Nothing"}, {}, "has nothing to fill"),
    ],
)
def test_refusals(fill, cells, names, message):
    assert message in fill(cells, names, fails=True)


def test_the_shipped_example_fills(pmpxl, folder):
    pmpxl("report", STATION, "--template", ROOT / "templates" / "firm_example.xlsx", "-o", folder / "out.xlsx")
    filled = Stored(folder / "out.xlsx")
    assert filled["out_design_depth"] == pytest.approx(Stored(STATION)["out_design_depth"])
    assert "{{" not in filled.text("Calculation") and filled.errors() == []


def test_a_formula_of_the_firm_s_that_fails_is_named():
    template = workbook_of(lambda book, sheet: sheet.write_row("A1", ["{{ in_warming_c }}", "=1/A1"]))
    _, (problem,) = spreadsheet.fill(template, "Étude.xlsx", station())
    assert problem.place == "Calc!B1 #DIV/0!"
