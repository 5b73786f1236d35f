"""The extension in real, headless LibreOffice."""

import os
import signal
import sys
from pathlib import Path

import pytest
import xlsxwriter

from pmpxl.hosts.libreoffice import install
from pmpxl.hosts.recalc import apply_settings, recalculate
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, formulas
from tests.support.calc import Home
from tests.support.helpers import ROOT, cells, near

pytestmark = pytest.mark.xdist_group("libreoffice")

SELF_TEST = ROOT / "workbooks" / "self_test.xlsx"
STUDIES = sorted({*ROOT.glob("templates/*.xlsx"), *ROOT.glob("workbooks/*.xlsx")} - {SELF_TEST})
# Each is made wherever the workbook has that input.
EDITS = {"in_return_period": 1000, "in_shape": "", "in_area_km2": 300, "in_envelope": "curve", "in_leave_out": "yes"}
EDITS |= {"in_use_wind": "yes", "in_barrier_m": 800, "in_storm_step_min": 30, "in_storm_duration_h": 6}
RECORD = [31, 55, 42, 38, 90, 47, 61, 35, 44, 73, 52, 40]
GUMBEL_100 = 40 + 12 * 4.600149226776579  # the reduced variate is -ln(-ln 0.99)
PROBE = "=GUMBEL_QUANTILE(100;40;12)"


def formula_cells(book):
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            yield from ((sheet, position) for position in formula.area.positions())


def disagreements(calc, book):
    shown, computed, different = calc.values(), list(formula_cells(book)), []
    assert computed
    for sheet, (row, column) in computed:
        ours, theirs = sheet.value((row, column)), shown[sheet.name][row - 1][column - 1]
        ours = str(ours) if isinstance(ours, ErrorValue) else float(ours) if isinstance(ours, bool) else ours
        if theirs != near(ours, rel=1e-7, abs=1e-8):
            different.append((sheet.name, row, column, ours, theirs))
    return different[:10]


@pytest.mark.sweep
@pytest.mark.parametrize("path", STUDIES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_every_formula_agrees_with_recalc_before_and_after_edits(calc, folder, path):
    book, planted = Workbook.open(path), Workbook.open(path)
    for sheet, position in formula_cells(planted):
        sheet.put(position, -12345.0, computed=True)
    (folder / "planted.xlsx").write_bytes(planted.to_bytes())
    calc.open(folder / "planted.xlsx")
    calc.calculate()
    if path.stem == "published_results":  # LibreOffice 25.2's first COUNTIFS of its verdicts is sometimes one short
        calc.calculate()
    recalculate(book)
    assert disagreements(calc, book) == []

    calc.open(path)  # as a user does: an edit is the first thing that happens, with no recalculation before it
    edits = {name: [value] for name, value in EDITS.items() if name in book.names()}
    edits |= {"in_maxima": RECORD} if "in_maxima" in book.names() else {}
    for name, values in edits.items():
        calc.set(name, values)
    apply_settings(book, [f"{name}={','.join(map(str, values))}" for name, values in edits.items()])
    recalculate(book)
    assert disagreements(calc, book) == []


def test_what_depends_on_an_array_formula_out_of_sight_follows_the_first_edit(calc, folder):
    """10, 20 and 30 have mean 20 and SD 10."""
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        front, back = own.add_worksheet("Front"), own.add_worksheet("Back")
        front.write_column("A1", [10, 20, 30, 1, 2])
        front.write_formula("B1", "=Back!A1", None, 30)
        back.write_array_formula("A1:A2", "{=PMP_HERSHFIELD(Front!A1:A3,Front!A4:A5)}", None, 30)
    calc.open(folder / "own.xlsx")
    assert not calc.is_modified()
    calc.set("A4", [5])
    assert calc.get("B1") == 70


def test_depth_area_curves_agree_with_recalc(calc, studies):
    studies.with_mapped_storms()
    calc.open(studies.path)
    calc.calculate()
    assert disagreements(calc, Workbook.open(studies.path)) == []


def test_the_station_study_stays_within_its_calls_and_saves_back(calc, folder, pmpxl):
    calc.open(ROOT / "workbooks" / "central_park.xlsx")
    assert 10 < calc.calculate()[1] <= 150
    calc.set("in_return_period", [500])
    live = calc.get("out_design_depth")
    calc.save(folder / "saved.xlsx")
    assert Stored(folder / "saved.xlsx")["out_design_depth"] == pytest.approx(live)
    assert any(",DESIGN_RAINFALL(" in formula for formula in formulas(folder / "saved.xlsx").values())
    pmpxl("recalc", folder / "saved.xlsx", "-o", folder / "again.xlsx", "--strict")
    assert Stored(folder / "again.xlsx")["out_design_depth"] == pytest.approx(live)


def test_the_self_test_passes_on_opening(calc):
    assert Stored(SELF_TEST)["out_verdict"] == "NOT RUN"
    calc.open(SELF_TEST)
    assert [row[:4] for row in calc.values()["Self-test"] if row[1] == "FAIL"] == []
    assert calc.get("out_verdict") == "PASS"


def test_a_skipped_argument_is_not_a_zero(calc):
    free, gumbel = (cells("DESIGN_RAINFALL", RECORD, 100, "gev", "lmom", shape) for shape in (None, 0))
    calc.open()
    calc.set("A1:A20", RECORD)
    assert calc.evaluate("=DESIGN_RAINFALL(A1:A20;100;;;)") == pytest.approx(free)
    assert calc.evaluate('=DESIGN_RAINFALL(A1:A20;100;;"lmom";0)') == pytest.approx(gumbel)
    assert calc.evaluate('=PMP_WHY("design_rainfall";A1:A20;100;;"mom")') == "OK"
    assert calc.evaluate("=DESIGN_RAINFALL(A1:A20;100;0)") == "#VALUE!"
    calc.set("B1", ['=DESIGN_RAINFALL(A1:A20;100;"gev";"lmom";0)'])
    assert calc.evaluate('=DESIGN_RAINFALL(A1:A20;100;"gev";"lmom";)') == "#VALUE!", "either could be calling"


def test_a_worker_that_dies_is_restarted(calc):
    calc.open()
    calc.evaluate(PROBE)
    (worker,) = calc.workers()
    os.kill(worker, signal.SIGKILL)
    assert calc.evaluate(PROBE) == pytest.approx(GUMBEL_100)


@pytest.mark.sweep
def test_from_install_to_uninstall(tmp_path, folder):
    home = Home(tmp_path)
    faulty = home.pmpxl("doctor", "--libreoffice")
    assert faulty.returncode == 1 and "pmpxl install --libreoffice" in faulty.stdout
    assert [home.pmpxl("install", "--libreoffice").returncode for _ in range(2)] == [0, 0]
    sound = home.pmpxl("doctor", "--libreoffice")
    assert sound.returncode == 0 and "this pmpxl" in sound.stdout, sound.stdout

    with home.calc(PMPXL_TIMEOUT="2") as calc:
        calc.basic_modules("Mine")
        calc.open(SELF_TEST)
        calc.save(folder / "passed.xlsx")
        calc.open()
        os.kill(calc.workers()[0], signal.SIGSTOP)
        assert calc.evaluate(PROBE) == "#N/A", "a worker that hangs gives an error"
        assert calc.evaluate(PROBE + "+0") == pytest.approx(GUMBEL_100)

    with home.calc(PATH=f"{Path(sys.executable).parent}:{install.environment()['PATH']}") as calc:
        calc.open()
        shown = calc.evaluate(PROBE)
        assert shown == pytest.approx(GUMBEL_100) or "start it from the menu" in shown, "and LibreOffice is alive"

    assert "Removed" in home.pmpxl("uninstall").stdout
    assert "Nothing" in home.pmpxl("uninstall").stdout
    assert [path for path in tmp_path.rglob("pmpxl*") if path.is_file()] == []
    with home.calc() as calc:
        assert sorted(calc.basic_modules()) == ["Mine", "Module1"]
        assert Stored(folder / "passed.xlsx")["out_verdict"] == "PASS"
        calc.open(folder / "passed.xlsx")
        assert calc.get("out_verdict") == "FAIL", "stored values alone cannot pass"
