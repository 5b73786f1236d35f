"""Everyday formulas, beside real LibreOffice: `recalc` gives the same, or says that it may not."""

from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from pmpxl.hosts.formulas import mentioned
from pmpxl.hosts.headless import builtins
from pmpxl.hosts.recalc import recalculate
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook
from tests.support.calc import Home
from tests.support.helpers import near

_LINES = Path(__file__).with_name("everyday_formulas.txt").read_text(encoding="utf-8").splitlines()
FORMULAS = [formula for line in _LINES if line and line[0] != "#" for formula in line.split(" ¦ ")]
REPORTED = [formula[2:].split(" ≡ ")[0] for formula in FORMULAS if formula.startswith("? ")]
COMPUTED = [formula.split(" ≡ ") for formula in FORMULAS if not formula.startswith("? ")]
COLUMNS = {
    "Year": range(1990, 2000),
    "Rain": [41, 62.5, 88.2, 35.4, 120.7, 62.5, 54, 97.3, 47.9, 71.6],
    "Gauge": ["alpha", "beta", "alpha", "gamma", "beta", "alpha", "delta", "beta", "alpha", "gamma"],
    "Date": [date(1990 + year, 7 - year % 5, 14 + year) for year in range(10)],
    "Mixed": [4, "7", "trace", None, '=""', 2.5],
    "Failed": [1, "=NA()", 3],
    "Tenths": [0.1, 0.2, 0.3],
    "Gaps": [1, None, 4, 9, 11, 20],
    "Other gaps": [2, 3, 5, None, 8, 13],
    "Steps": [4] * 1000,
}
NAMES = {"rain": "Data!$B$2:$B$11", "factor": "1.13", "twice": "Data!$B$2*2", "growing": "OFFSET(Data!$B$2,0,0,3)"}
NAMES |= {"steps": "Data!$J$2:$J$1001", "above": "Data!$J1048576"}
TOP, PLACE = 20, 10  # the formulas' first row and their column, from 0


def write(path, formulas):
    options = {"use_future_functions": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(path, options) as book:
        data = book.add_worksheet("Data")
        for index, (heading, cells) in enumerate(COLUMNS.items()):
            data.write_column(0, index, [heading, *cells])
        others = {"Bob's gauge": [5, 6], "Jan": [1, 2, 4], "Feb": [10, 20], "Mar": [100]}
        others |= {"Totals": [1, 2, "=SUBTOTAL(9,A1:A2)"]} if "Totals" in "".join(formulas) else {}
        for name, cells in others.items():
            book.add_worksheet(name).write_column(0, 0, cells)
        if "Filtered" in "".join(formulas):
            (filtered := book.add_worksheet("Filtered")).write_column(0, 0, [1, 2, 4])
            filtered.set_row(1, options={"hidden": True})
        book.get_worksheet_by_name("Mar").write_dynamic_array_formula("C1:C2", "=Jan!A1:A2*3")
        book.get_worksheet_by_name("Mar").write_column("B1", ["12,5", "3/4/2020"])
        for name, meaning in NAMES.items():
            book.define_name(name, f"={meaning}")
        for row, formula in enumerate(formulas, start=TOP):
            data.write_formula(row, PLACE, f"{{={formula[1:]}" if formula[0] == "{" else f"={formula}")
    return path


def doubts(book):
    return [problem for problem in recalculate(book, explain=0) if problem.kind == "doubt"]


def test_each_gives_what_libreoffice_gives(tmp_path):
    """LibreOffice has error codes of its own, so any error matches any other. Its TRUE is 1."""
    with Home(tmp_path).calc() as calc:
        calc.open(write(tmp_path / "theirs.xlsx", [forms[-1] for forms in COMPUTED]))
        calc.calculate_bare()
        theirs = [row[PLACE] for row in calc.values()["Data"][TOP : TOP + len(COMPUTED)]]
    book = Workbook.open(write(tmp_path / "ours.xlsx", [forms[0] for forms in COMPUTED]))
    assert doubts(book) == []
    differing = {}
    for row, (forms, expected) in enumerate(zip(COMPUTED, theirs, strict=True), start=TOP + 1):
        found = book.sheets["Data"].value((row, PLACE + 1))
        if isinstance(found, ErrorValue):
            agrees = str(expected).startswith(("#", "Err:")) and "#NAME?" not in (expected, found.code)
        else:
            agrees = found == expected if isinstance(found, str) else float(found) == near(expected, rel=1e-9)
        if not agrees:
            differing[forms[0]] = found, expected
    assert differing == {}


@pytest.mark.parametrize("formula", REPORTED)
def test_each_of_the_rest_is_named_even_inside_iferror(formula, tmp_path):
    hidden = f"{{IFERROR({formula[1:-1]},0)}}" if formula[0] == "{" else f"IFERROR({formula},0)"
    places = {doubt.place for doubt in doubts(Workbook.open(write(tmp_path / "book.xlsx", [hidden])))}
    assert places and places <= {"Data!K21", "above", "Arithmetic on text", *mentioned(formula)}


def test_every_function_that_is_trusted_has_been_compared():
    used = {
        builtins.bare(name) for formula in [*REPORTED, *(forms[0] for forms in COMPUTED)] for name in mentioned(formula)
    }
    assert builtins.COMPARED - used == set()
