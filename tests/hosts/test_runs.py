"""A long column of like formulas is translated once. The expected values are the formulas' own arithmetic."""

import io

import openpyxl

from pmpxl.hosts.recalc import recalculate
from pmpxl.xlsx.workbook import Workbook


def test_a_formula_that_differs_inside_a_long_column_is_its_own():
    made, content = openpyxl.Workbook(), io.BytesIO()
    odd = {50: "=A7*2+$A$3", 60: "=A60*3+$A$3", 70: "=A70*2+$A$9", 80: "=A80*2-$A$3"}
    for row in range(1, 101):
        made.active.append([row, odd.get(row, f"=A{row}*2+$A$3"), f'=SUM(A{row},{{1,2}})&"{{}}"', f'="A{row}"&A{row}'])
    made.save(content)
    book = Workbook(content.getvalue())
    assert recalculate(book) == []
    sums = {50: 17, 60: 183, 70: 149, 80: 157}
    expected = [[sums.get(row, 2 * row + 3), f"{row + 3}{{}}", f"A{row}{row}"] for row in range(1, 101)]
    assert book.read("Sheet!B1:D100") == expected
