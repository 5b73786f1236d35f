"""What was released keeps working: the interface, and saved workbooks.

The files of formats 1 and 2 are as those releases saved them. Never rebuild them: a new format gets a new folder.
"""

import shutil

import pytest
from openpyxl.utils import rows_from_range
from packaging.version import Version

from pmpxl import __version__
from pmpxl.studies.kit.study import FORMAT_VERSION
from pmpxl.studies.templates import NAMES
from pmpxl.xlsx.workbook import Workbook
from tests.support import interface
from tests.support.books import Stored, formulas
from tests.support.helpers import ROOT, cells, near

FIXTURES = ROOT / "tests" / "fixtures"
SAVED = sorted(FIXTURES.glob("format_*/*.xlsx"))
# Today's format is met by most other tests too, so its fixtures are for the sweep.
saved = pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, marks=[pytest.mark.sweep] * (path.parent.name == f"format_{FORMAT_VERSION}"))
        for path in SAVED
    ],
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)


def pooled_fit_is_by_likelihood(then, now):
    """It was saved with the pooled Km fitted by least squares, which is biased."""
    for book, method in ((then, "paper"), (now, "likelihood")):
        fit = cells("HERSHFIELD_POOLED_FIT", book["out_record_years"], book["out_station_kms"], method)
        assert book["table_pooled"][0][1:4] == pytest.approx(fit, rel=1e-5)


def six_hours_are_not_cut(then, now):
    """WMO's figure 4.8 puts 84% of a day's PMP in its worst 6 hours. A large 48-hour PMP had cut that to 73%."""
    day = now["table_nested"][0][1]
    assert [book["table_bursts"][2][:2] for book in (then, now)] == [
        [6, near(0.7314 * day, 1e-4)],
        [6, near(0.84 * day)],
    ]
    assert now["out_storm_depth"] == near(then["out_storm_depth"])


# Fixtures that were saved with a wrong result: the names and the unnamed cells that it reached, and the right result.
CORRECTED = {
    FIXTURES / "format_1" / "regional.xlsx": (
        "table_pooled plot_pooled_x1 plot_pooled_x2 plot_pooled_x3 plot_pooled_y3",
        [("Arrays", "N1:P1"), ("Arrays", "BC1:BE27"), ("Workings", "C41:E67")],
        pooled_fit_is_by_likelihood,
    ),
    FIXTURES / "format_2" / "catchment.xlsx": (
        "table_bursts table_hyetograph plot_hyetograph_y table_checks calc_warning_numbers out_warning_count",
        [("Summary", "A47:A49")],
        six_hours_are_not_cut,
    ),
}


def corrected_cells(path):
    names, unnamed, _ = CORRECTED.get(path, ("", [], None))
    defined = Stored(path).names if names else {}
    areas = [*unnamed, *(next(defined[name].destinations) for name in names.split())]
    return {(sheet, cell) for sheet, area in areas for row in rows_from_range(area) for cell in row}


def test_each_format_has_a_version_of_its_own():
    """So that a workbook's "Made with" tells which release made it. Formats 1 and 2 both say 0.1.0."""
    earlier = [path for path in SAVED if path.stem == "station" and path.parent.name != f"format_{FORMAT_VERSION}"]
    made_with = [Workbook.open(path).value("doc_made_with") for path in earlier]
    assert len(made_with) == FORMAT_VERSION - 1
    assert all(Version(each) < Version(__version__) for each in made_with), "raise __version__ with the format"


def test_the_interface_only_grows():
    current, recorded = interface.current(), interface.recorded()
    assert sorted(recorded - current) == [], "these were released, and must stay as they are"
    assert sorted(current - recorded) == [], "new: run python -m workbooks.build"


@pytest.mark.parametrize("template", NAMES)
def test_each_template_has_the_format_version_and_a_fixture_of_it(template):
    for path in (ROOT / "templates" / f"{template}.xlsx", FIXTURES / f"format_{FORMAT_VERSION}" / f"{template}.xlsx"):
        book = Stored(path)
        assert (book["doc_template"], book["doc_format_version"]) == (template, FORMAT_VERSION)


@pytest.mark.parametrize("template", [path.stem for path in SAVED if path.parent.name == "format_1"])
def test_a_released_table_keeps_its_columns_in_place(template):
    """A formula or a program may take a column of a named table by its number, so new columns go on the right."""
    then, now = (Workbook.open(FIXTURES / f"format_{version}" / f"{template}.xlsx") for version in (1, FORMAT_VERSION))
    reworded = {
        ("table_gumbel_headings", "Code"): "In the paper",
        ("table_simulation_headings", "Years for Km = 15"): "Return period of 15",
    }
    names = [name for name in then.names() if name.startswith("table_") and name.endswith("_headings")]
    released = {name: [reworded.get((name, heading), heading) for heading in then.read(name)[0]] for name in names}
    assert released
    assert {name: now.read(name)[0][: len(headings)] for name, headings in released.items()} == released


@saved
def test_a_saved_workbook_recalculates_to_the_values_that_it_was_saved_with(pmpxl, folder, path):
    wiped = Workbook.open(path)
    for sheet in wiped.sheets.values():
        for position in [position for formula in sheet.formulas() for position in formula.area.positions()]:
            sheet.put(position, -12345.0, computed=True)
    (folder / "wiped.xlsx").write_bytes(wiped.to_bytes())
    pmpxl("recalc", folder / "wiped.xlsx", "-o", folder / "now.xlsx", "--strict")
    assert formulas(folder / "now.xlsx") == formulas(path)
    then, now, changed = Stored(path), Stored(folder / "now.xlsx"), corrected_cells(path)
    expected = {where: near(value, abs=1e-8) for where, value in then.cells().items() if where not in changed}
    assert {where: value for where, value in now.cells().items() if where not in changed} == expected
    if changed:
        assert -12345 not in now.cells().values()
        CORRECTED[path][2](then, now)


@pytest.mark.sweep
@saved
def test_a_saved_workbook_still_makes_its_report(pmpxl, folder, path):
    pmpxl("report", shutil.copy(path, folder), "-o", folder / "report.docx")
    assert (folder / "report.docx").stat().st_size > 50_000, "it has its figures"


def test_a_workbook_from_a_later_release_is_refused_by_name(pmpxl, folder):
    later = Workbook.open(SAVED[0])
    later.set_input("doc_format_version", [FORMAT_VERSION + 1.0])
    (folder / "later.xlsx").write_bytes(later.to_bytes())
    assert "pgrade" in pmpxl("report", folder / "later.xlsx", "-o", folder / "report.docx", fails=True).err
