"""`pmpxl explain`, which is also the menu's Explain this error."""

import pytest
import xlsxwriter

CELLS = {
    "A1": 0.99,
    "A2": "=GEV_QUANTILE(A1,40,12,0.1)",
    "A3": "=A2*2",
    "A4": "=SUM(A1:A3)",
    "B1": '=IFERROR(GEV_QUANTILE(A1,40,12,0.1),"n/a")',
    "B2": "=B1",
    "B3": "=IFERROR(GEV_QUANTILE(A1,40,12,0.1),0)",
    "C1": "=1/Z9",
    "C2": "=GUMBEL_QUANTILE(100,C1,12)",
    "D1": "=D2",
    "D2": "=D1",
}


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("A2", ["A2 is #NUM!.", "return_period is 0.99"]),
        ("total", ["comes from #NUM! in Data!A2", "return_period is 0.99"]),
        ("B2", ["B2 is n/a. That comes from n/a in Data!B1", "return_period is 0.99"]),
        ("B3", ["catches this one", "return_period is 0.99"]),
        ("C2", ["comes from #DIV/0! in Data!C1", "divides by zero"]),
        ("D1", ["its own result"]),
        ("E1", ["shows #NAME?, but pmpxl computes it as 95.2018", "check the installation"]),
        ("A1", ["holds no error"]),
    ],
)
def test_an_error_is_followed_back_to_its_cause(pmpxl, folder, cell, said):
    """The Gumbel depth is 40 - 12 ln(-ln 0.99)."""
    with xlsxwriter.Workbook(folder / "own.xlsx") as book:
        sheet = book.add_worksheet("Data")
        book.define_name("total", "=Data!$A$4")
        for place, content in CELLS.items():
            sheet.write(place, content)
        sheet.write_formula("E1", "=GUMBEL_QUANTILE(100,40,12)", None, "#NAME?")
    printed = " ".join(pmpxl("explain", folder / "own.xlsx", cell if cell == "total" else f"Data!{cell}").out.split())
    assert [words for words in said if words not in printed] == [], printed
