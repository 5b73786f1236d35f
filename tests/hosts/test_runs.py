"""Short cuts in computing a large workbook. The expected values are the formulas' own arithmetic."""

import io

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from pmpxl.hosts.recalc import recalculate
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook


def test_a_formula_that_differs_inside_a_long_column_is_its_own():
    made, content = openpyxl.Workbook(), io.BytesIO()
    odd = {70: "=A7*2+$A$3", 75: "=A75*3+$A$3", 80: "=A80*2+$A$9", 85: "=A85*2-$A$3", 90: "=B1*2+A$4"}
    for row in range(1, 101):
        made.active.append([row, odd.get(row, f"=A{row}*2+$A$3"), f'=SUM(A{row},{{1,2}})&"{{}}"', f'="A{row}"&A{row}'])
    made.save(content)
    book = Workbook(content.getvalue())
    assert recalculate(book) == []
    sums = {70: 17, 75: 228, 80: 169, 85: 167, 90: 14}
    expected = [[sums.get(row, 2 * row + 3), f"{row + 3}{{}}", f"A{row}{row}"] for row in range(1, 101)]
    assert book.read("Sheet!B1:D100") == expected


def test_a_long_column_may_differ_in_its_whole_numbers():
    """INDEX at 0 is the whole range, so that row cannot be translated like the others."""
    made, content = openpyxl.Workbook(), io.BytesIO()
    for row in range(1, 101):
        made.active.append([row * row, f"=SUM(INDEX($A$1:$A$100,{row % 80}))-{200 - row}*A{row}+7"])
    made.save(content)
    book = Workbook(content.getvalue())
    assert recalculate(book) == []
    expected = [[((row % 80) ** 2 or 338_350) - (200 - row) * row**2 + 7] for row in range(1, 101)]
    assert book.read("Sheet!B1:B100") == expected


@pytest.mark.parametrize(("entry", "largest"), [(80, 80), ("=40+50", 90), ("#N/A", "refused")])
def test_a_large_named_range_is_read_whole_whatever_it_holds(entry, largest):
    """The engine is spared such a range only if it has no formula. Another sheet's own name is other cells."""
    made, content = openpyxl.Workbook(), io.BytesIO()
    for depth in (10, 30, 20, 25, 15, entry):
        made.active.append([depth])
    other = made.create_sheet("Other")
    for name in ("stations", "hidden"):
        made.defined_names[name] = DefinedName(name, attr_text="Sheet!$A$1:$CZ$200")
    other.defined_names["hidden"] = DefinedName("hidden", attr_text="Sheet!$A$1:$A$5")
    other.append([f'=IFERROR(INDEX(REGIONAL_STATISTICS({name}),2,5),"refused")' for name in ("Stations", "hidden")])
    made.save(content)
    book = Workbook(content.getvalue())
    recalculate(book)
    assert book.read("Other!A1:B1") == [[largest, 30]]


def test_a_text_that_doubles_down_a_column_ends_in_an_error_as_in_excel():
    made, content = openpyxl.Workbook(), io.BytesIO()
    for cell in ("x", *(f"=A{row}&A{row}" for row in range(1, 20))):
        made.active.append([cell])
    made.save(content)
    recalculate(book := Workbook(content.getvalue()))
    assert (book.value("Sheet!A15"), book.value("Sheet!A20")) == ("x" * 2**14, ErrorValue("#VALUE!"))
