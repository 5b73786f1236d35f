"""Links to other workbooks, which store the cells that they use. The other workbook has 10, 20 and 30."""

import docx
import openpyxl
import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link import external

from tests.support.books import Stored, formulas
from tests.support.calc import Home
from tests.support.clicks import PARK

SAID = "gauge é.xlsx: That file was not opened"


def linked(book, formula, path):
    """The add-in is the first link, as when Excel has saved a study."""
    rows = [external.ExternalRow(row, [external.ExternalCell(f"A{row}", v=f"{row}0")]) for row in (1, 2, 3)]
    other = external.ExternalBook(
        external.ExternalSheetNames(["Rain", "Bob's data", "Unused"]),
        [external.ExternalDefinedName("depths", "='Bob''s data'!$A$1:$A$3")],
        external.ExternalSheetDataSet([external.ExternalSheetData(sheet, row=rows) for sheet in (0, 1)]),
        id="rId1",
    )
    for target, content in {
        "pmpxl.xlam": external.ExternalBook(id="rId1"),
        r"file:///C:\A\gauge%20é.xlsx": other,
    }.items():
        link = external.ExternalLink(externalBook=content)
        link.file_link = Relationship(type="externalLinkPath", Target=target, TargetMode="External", Id="rId1")
        book._external_links.append(link)
    book.defined_names["theirs"] = openpyxl.workbook.defined_name.DefinedName("theirs", attr_text="[2]Rain!$A$1:$A$3")
    book.create_sheet("Mine")["A1"] = f"={formula}"
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("[2]Rain!A2", 20),
        ("'[2]Bob''s data'!$A$3+1", 31),
        ("SUM([2]Rain!$A:$A)", 60),
        ("SUM([2]!depths)", 60),
        ("MAX(theirs)", 30),
        ("[2]Rain!A1:A3*2", 20),
        ("[1]!PMP_HERSHFIELD([2]Rain!A1:A9)", 170),
        ("VLOOKUP(25,[2]Rain!A:B,1)", 20),
        ("SUMPRODUCT(--([2]Rain!A1:A3>15))", 2),
    ],
)
def test_the_stored_values_are_used_and_that_is_said(pmpxl, folder, formula, expected):
    run = pmpxl(
        "recalc", linked(openpyxl.Workbook(), formula, folder / "in.xlsx"), "-o", folder / "out.xlsx", "--strict"
    )
    assert Stored(folder / "out.xlsx").cells()["Mine", "A1"] == expected
    assert SAID in run.err and "pmpxl.xlam" not in run.err
    assert formulas(folder / "out.xlsx") == formulas(folder / "in.xlsx")


@pytest.mark.parametrize("reference", ["[2]Unused!A1", "[2]!snow"])
def test_a_link_with_no_stored_values_is_named_even_inside_iferror(pmpxl, folder, reference):
    book = linked(openpyxl.Workbook(), f"IFERROR({reference},0)", folder / "in.xlsx")
    run = pmpxl("recalc", book, "-o", folder / "out.xlsx", "--strict", fails=True)
    assert f"gauge é.xlsx: No values of it are stored for {reference}" in run.err


def test_a_link_that_libreoffice_saved(pmpxl, folder, tmp_path):
    other = openpyxl.Workbook()
    other.active.append([10, 20, 30])
    other.save(source := folder / "gauge é.xlsx")
    with Home(tmp_path).calc() as calc:
        calc.open()
        assert calc.evaluate(f"=SUM('{source.as_uri()}'#$Sheet.A1:C1)") == 60
        calc.save(folder / "in.xlsx")
    source.unlink()
    assert SAID in pmpxl("recalc", folder / "in.xlsx", "-o", folder / "out.xlsx", "--strict").err
    assert Stored(folder / "out.xlsx").book.active["Z1"].value == 60


@pytest.mark.sweep
def test_a_report_says_that_an_input_is_linked_and_what_is_in_doubt(pmpxl, folder):
    """100 times the linked 10 is the return period."""
    book = openpyxl.load_workbook(PARK)
    ((sheet, cell),) = book.defined_names["in_return_period"].destinations
    book[sheet][cell.replace("$", "")] = "=100*[2]Rain!A1"
    run = pmpxl("report", linked(book, "IFERROR(MDETERM(B1),0)", folder / "in.xlsx"), "-o", folder / "report.docx")
    text = "".join(docx.Document(folder / "report.docx").element.itertext())
    assert "1000-year design depth" in text
    for said in (SAID, "MDETERM: pmpxl's engine has no such function"):
        assert said in run.err and said in text
