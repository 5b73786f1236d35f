"""What was released keeps working: the interface, and saved workbooks.

The files in fixtures/format_1 are as pmpxl 0.1.0 saved them. Never rebuild them: a new format gets a new folder.
"""

import shutil

import pytest

from pmpxl.studies.kit.frame import FORMAT_VERSION
from pmpxl.studies.templates import NAMES
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, formulas
from tests.support.helpers import ROOT, near
from tools import interface

FIXTURES = ROOT / "tests" / "fixtures"
SAVED = sorted(FIXTURES.glob("format_*/*.xlsx"))
saved = pytest.mark.parametrize("path", SAVED, ids=lambda path: f"{path.parent.name}-{path.stem}")


def test_the_interface_only_grows():
    current, recorded = interface.current(), interface.recorded()
    assert sorted(recorded - current) == [], "these were released, and must stay as they are"
    assert sorted(current - recorded) == [], "new: run python -m tools.build"


@pytest.mark.parametrize("template", NAMES)
def test_each_template_has_the_format_version_and_a_fixture_of_it(template):
    for path in (ROOT / "templates" / f"{template}.xlsx", FIXTURES / f"format_{FORMAT_VERSION}" / f"{template}.xlsx"):
        book = Stored(path)
        assert (book["doc_template"], book["doc_format_version"]) == (template, FORMAT_VERSION)


@saved
def test_a_saved_workbook_recalculates_to_the_values_that_it_was_saved_with(pmpxl, folder, path):
    wiped = Workbook.open(path)
    for sheet in wiped.sheets.values():
        for position in [position for formula in sheet.formulas() for position in formula.area.positions()]:
            sheet.put(position, -12345.0, computed=True)
    (folder / "wiped.xlsx").write_bytes(wiped.to_bytes())
    pmpxl("recalc", folder / "wiped.xlsx", "-o", folder / "now.xlsx", "--strict")
    assert formulas(folder / "now.xlsx") == formulas(path)
    expected = {where: near(value, abs=1e-8) for where, value in Stored(path).cells().items()}
    assert Stored(folder / "now.xlsx").cells() == expected


@saved
def test_a_saved_workbook_still_makes_its_report(pmpxl, folder, path):
    pmpxl("report", shutil.copy(path, folder), "-o", folder / "report.docx")
    assert (folder / "report.docx").stat().st_size > 50_000, "it has its figures"


def test_a_workbook_from_a_later_release_is_refused_by_name(pmpxl, folder):
    later = Workbook.open(SAVED[0])
    later.set_input("doc_format_version", [FORMAT_VERSION + 1.0])
    (folder / "later.xlsx").write_bytes(later.to_bytes())
    assert "pgrade" in pmpxl("report", folder / "later.xlsx", "-o", folder / "report.docx", fails=True).err
