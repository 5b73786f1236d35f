"""LibreOffice's menu, in a real window."""

import docx
import pytest

from tests.support.books import Stored
from tests.support.calc import Home
from tests.support.clicks import EDITED_DEPTH
from tests.support.desktop import Desktop
from tests.support.helpers import CENTRAL_PARK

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
    (raw := folder / "raw.csv").write_text("\n".join([*rows, rows[-1].split(",")[0] + ",240\n"]), encoding="utf-8")
    with Desktop(home, tmp_path) as desktop:
        desktop.start()
        desktop.press("alt+m", "Right")
        desktop.picture("menu")
        desktop.press("Return")
        desktop.wait_for("Choose the station files")
        desktop.enter(str(raw))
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
        desktop.press("alt+m", "Down", "Down", "Right", "Return")
        desktop.wait_for("Save the report as")
        desktop.press("Return")
        desktop.wait_for("pmpxl")
        desktop.press("Return")
        desktop.wait_for("raw study report.docx")
    report = docx.Document(folder / "raw study report.docx")
    adopted = [[cell.text for cell in row.cells] for row in report.tables[0].rows]
    assert Stored(folder / "raw study.xlsx")["in_return_period"] == 100
    assert ["1000-year design depth, before any factor", f"{EDITED_DEPTH} mm"] in adopted
