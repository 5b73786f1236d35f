"""LibreOffice's menu: in a real window, and on the copies that LibreOffice makes of what is on its screen."""

import json
import shutil

import docx
import pytest
import xlsxwriter

from pmpxl import actions
from tests.support.books import Stored
from tests.support.calc import Home
from tests.support.clicks import EDITED_DEPTH, PARK
from tests.support.desktop import Desktop
from tests.support.helpers import CENTRAL_PARK, ROOT
from tests.support.user import click

pytestmark = pytest.mark.sweep


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path / "home")
    home.folder.mkdir()
    assert "Installed" in home.pmpxl("install", "--libreoffice").stdout
    return home


def test_from_a_raw_file_to_a_report_of_unsaved_edits(home, folder, tmp_path):
    """The file repeats its last year with a wrong depth, so the first answer, to keep the first, gives the record."""
    rows = CENTRAL_PARK.read_text(encoding="utf-8").splitlines()
    xlsxwriter.Workbook(folder / "empty.xlsx").close()
    (folder / "raw.csv").write_text("\n".join([*rows, rows[-1].split(",")[0] + ",240\n"]), encoding="utf-8")
    with Desktop(home, tmp_path) as desktop:
        desktop.start(folder / "empty.xlsx")
        desktop.press("alt+m", "Right")
        desktop.picture("menu")
        desktop.press("Return")
        desktop.wait_for("Choose the station files")
        desktop.enter("raw.csv")
        desktop.wait_for("Save the study as")
        desktop.press("Return")
        desktop.wait_for("pmpxl asks")
        desktop.press("Down", "Return")
        desktop.wait_for("pmpxl")
        desktop.press("Return")
        desktop.wait_for("raw study.xlsx")
        for name, keys in (("in_return_period", ["1", "0", "0", "0", "Return"]), ("in_shape", ["Delete"])):
            desktop.press("ctrl+shift+F5")
            desktop.enter(name)
            desktop.press(*keys)
            desktop.picture(name)
        desktop.press("alt+m", *["Down"] * 4, "Right", "Return")
        desktop.wait_for("Save the report as")
        desktop.press("Return")
        desktop.wait_for("pmpxl")
        desktop.press("Return")
        desktop.wait_for("raw study report.docx")
    report = docx.Document(folder / "raw study report.docx")
    adopted = [[cell.text for cell in row.cells] for row in report.tables[1].rows]
    assert Stored(folder / "raw study.xlsx")["in_return_period"] == 100
    assert adopted[1][:2] == ["1000-year design depth", f"{EDITED_DEPTH}"]


def test_refusals_questions_and_the_active_cell(home, folder, tmp_path):
    """Explain, a report of a workbook that is no study, typed options, a name that is taken, and selected cells."""
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        sheet = own.add_worksheet("Bob's data")
        sheet.write("C3", "=GUMBEL_QUANTILE(0.5,40,12)")
        sheet.set_selection("C3:D9")
        sheet.write_row("F2", ["Year", "24 h maximum (mm)", "Gauge height (mm)"])
        for row in range(12):
            sheet.write_row(row + 2, 5, [2001 + row, 30 + row * 7 % 23, 300])
    (folder / "taken.xlsx").write_bytes(b"mine")
    shutil.copy(CENTRAL_PARK, folder)
    with Desktop(home, tmp_path) as desktop:
        desktop.start(folder / "own.xlsx")
        desktop.press("alt+m", "Up", "Up", "Up", "Return")
        desktop.wait_for("pmpxl")
        assert "'Bob''s data'!C3 is #NUM!" in desktop.copied_text()
        desktop.press("Escape")
        desktop.wait_for("own.xlsx")
        desktop.press("alt+m", *["Down"] * 4, "Right", "Return")
        desktop.wait_for("pmpxl cannot go on")
        desktop.press("Return")
        desktop.wait_for("own.xlsx")
        for cells, typed in (("G5", ["9", "8", "Return"]), ("F:G", [])):
            desktop.press("ctrl+shift+F5")
            desktop.enter(cells)
            desktop.press(*typed or ["shift"])
        desktop.press("alt+m", "Down", "Right")
        desktop.picture("cells")
        desktop.press("Return")
        desktop.wait_for("Save the study as")
        desktop.press("Return")
        desktop.wait_for("pmpxl")
        desktop.press("Return")
        desktop.wait_for("own study.xlsx")
        made = Stored(folder / "own study.xlsx")
        assert (made["out_largest"], made["doc_source"]) == (98, """own.xlsx, sheet "Bob's data", cells F1:G14""")
        desktop.press("alt+m", "Right", "Up", "Return")
        desktop.wait_for("Choose the station files")
        desktop.enter(CENTRAL_PARK.name)
        desktop.wait_for("pmpxl asks")
        desktop.enter("--set in_return_period=1000 --set in_shape=")
        for replace in ("Return", "alt+y"):  # Enter alone says no
            desktop.wait_for("Save the study as")
            assert (folder / "taken.xlsx").read_bytes() == b"mine"
            desktop.enter("taken")
            desktop.wait_for("pmpxl asks")
            desktop.press(replace)
        desktop.wait_for("pmpxl")
        assert f"{EDITED_DEPTH} mm" in desktop.copied_text()


def test_a_macro_s_address_starts_nothing_without_the_menu_s_key(home, tmp_path):
    """A workbook's hyperlink or button can hold such an address. Here a script stands in for pmpxl's Python."""
    (python := tmp_path / "python").write_text(f"#!/bin/sh\necho >> '{tmp_path}/started'\n", encoding="utf-8")
    python.chmod(0o755)
    (path,) = home.folder.rglob("settings.json")
    settings = json.loads(path.read_bytes())
    path.write_text(json.dumps(settings | {"python": str(python)}), encoding="utf-8")
    with home.calc() as calc:
        calc.open()
        for key in ("", "0" * 32, settings["key"]):
            assert not (tmp_path / "started").exists()
            calc.dispatch(f'macro:///pmpxl_setup.Setup.PmpxlMenu("{key}","help")')
    assert (tmp_path / "started").exists()


@pytest.mark.parametrize("name", ["central_park", "colorado", "jfk_idf", "jfk_physical"])
def test_what_libreoffice_saves_of_a_study_raises_no_new_warning(home, folder, name):
    """It respells formulas, which must not look like a user's edits."""
    source, screen = ROOT / "workbooks" / f"{name}.xlsx", {"workbook": PARK, "on_screen": folder / "snapshot.xlsx"}
    with home.calc() as calc:
        calc.open(source)
        calc.save(folder / "snapshot.xlsx")
    expected = actions.recalc(source, folder / "expected.xlsx")
    for command in ("copy.portable", "copy.values", "upgrade"):
        said = click(command, folder / f"{command}.xlsx", **screen).saw("say", "refuse")
        assert said.count("Warning: ") == len(expected.warnings), said
        assert expected.headlines and all(f"{label}: {text}" in said for label, text in expected.headlines)
    report = folder / "report.docx"
    assert click("report.standard", report, **screen).saw("say", "refuse").startswith(f"Wrote {report}\n")
