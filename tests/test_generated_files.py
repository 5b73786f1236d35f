"""What `python -m workbooks.build` makes is up to date, and fit to ship."""

import io
import re

import pytest

from docs import reference
from pmpxl.functions import FUNCTIONS
from pmpxl.hosts.formulas import called
from pmpxl.reports.word import default_template
from tests.support.books import Stored, formulas, parts
from tests.support.helpers import ROOT, near
from workbooks import build

STALE = "stale: run python -m workbooks.build"

# All are in Excel 2016 and in LibreOffice.
BUILT_IN = """COLUMNS COS DEVSQ FIND LEN MEDIAN MID MOD MODE N PI ROW SUBSTITUTE VALUE _XLFN.NUMBERVALUE
ABS AND AVERAGE CHOOSE CORREL COUNT COUNTA COUNTIF COUNTIFS ERROR.TYPE EXP FIXED GAMMALN IF IFERROR INDEX
INT INTERCEPT ISBLANK ISERROR ISNUMBER ISTEXT LARGE LEFT LN LOG10 LOWER MATCH MAX MIN NA NOT NOW OR RAND ROUND ROUNDUP
ROWS RSQ SLOPE SMALL SQRT SUM SUMIF SUMIFS SUMPRODUCT TRIM UPPER _XLFN.STDEV.S"""


@pytest.mark.parametrize("name", build.WORKBOOKS)
def test_workbook_is_fresh(name, tmp_path):
    fresh, shipped = build.build_workbook(name, tmp_path), ROOT / name
    assert formulas(shipped) == formulas(fresh), STALE
    assert Stored(shipped).cells() == {
        where: near(value, abs=1e-8) for where, value in Stored(fresh).cells().items()
    }, STALE
    layout = [{part: xml for part, xml in parts(each).items() if "/sheet" not in part} for each in (shipped, fresh)]
    for part in ("xl/workbook.xml", "xl/styles.xml", *(part for part in layout[1] if "/charts/" in part)):
        assert layout[0][part] == layout[1][part], STALE


@pytest.mark.parametrize("name", build.WORKBOOKS)
def test_workbook_has_no_errors_and_only_functions_that_every_host_has(name):
    assert Stored(ROOT / name).errors() == []
    used = set().union(*map(called, formulas(ROOT / name).values()))
    for formula in formulas(ROOT / name).values():
        assert all(len(text) <= 257 for text in re.findall(r'"(?:[^"]|"")*"', formula)), "Excel's limit on text"
    assert used - set(FUNCTIONS) <= set(BUILT_IN.split())


@pytest.mark.parametrize("name", [f"templates/{name}.xlsx" for name in build.NAMES])
def test_a_blank_template_says_what_to_enter(name):
    assert "To begin" in Stored(ROOT / name).text("Summary")


def test_the_function_reference_is_fresh():
    assert (ROOT / "docs" / "functions.md").read_text(encoding="utf-8") == reference.page(), STALE


def test_the_word_template_is_fresh():
    assert parts(ROOT / "templates" / "report.docx") == parts(io.BytesIO(default_template.build())), STALE
