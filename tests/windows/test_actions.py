"""The commands and the ribbon on Windows, in a folder whose name has spaces and accents."""

import shutil
import sys
from pathlib import Path

import pytest

import pmpxl
from tests.support.books import Stored
from tests.support.clicks import EDITED_DEPTH, FIRST_CHOICES, PARK, use
from tests.support.helpers import CENTRAL_PARK
from tests.support.ribbon import Ribbon

pytestmark = pytest.mark.windows


def test_doctor_finds_a_good_installation_and_starts_the_server(command, add_in):
    assert Path(pmpxl.__file__).is_relative_to(sys.prefix)
    printed = command("doctor")
    assert "A call through the DLL: the server starts and answers" in printed and "FAULT" not in printed


def test_uninstall(command, folder):
    command("install", "--excel", "--to", folder)
    assert "Removed" in command("uninstall", "--excel", "--to", folder) and list(folder.iterdir()) == []


@pytest.mark.parametrize("button", FIRST_CHOICES)
def test_each_button_from_the_vba_through_com(server, add_in, button, folder):
    use(button, Ribbon(add_in, server.call).click, folder)


def test_the_main_job_in_a_cp1252_console(command, folder):
    record, study = shutil.copy(CENTRAL_PARK, folder / "Łódź 東京.csv"), folder / "étude.xlsx"
    command("study", record, "-o", study, "--set", "in_project=Barrage de Łódź ≥ 東京")
    printed = command("recalc", study, "-o", folder / "Łódź.xlsx", "--set=in_return_period=1000", "--set=in_shape=")
    assert f"{EDITED_DEPTH} mm" in printed and str(folder / "Łódź.xlsx") in printed
    assert Stored(folder / "Łódź.xlsx")["in_project"] == "Barrage de Łódź ≥ 東京"
    assert "1869" in command("maxima", record)
    assert "does not exist" in command("report", folder / "東京.xlsx", "-o", folder / "r.docx", status=1)
    assert "study" in command("--help")


def test_a_file_that_excel_has_open_can_be_read_but_is_not_replaced(command, server, add_in, folder):
    import win32file

    book, storm = Path(shutil.copy(PARK, folder / "étude.xlsx")), folder / "storm.csv"
    storm.write_bytes(b"mine")
    access = win32file.GENERIC_READ | win32file.GENERIC_WRITE
    locks = [
        win32file.CreateFile(str(path), access, win32file.FILE_SHARE_READ, None, win32file.OPEN_EXISTING, 0, None)
        for path in (book, storm)
    ]
    try:
        printed = command("storm", book, "-o", storm, "--force", status=1)
        user = Ribbon(add_in, server.call).click("storm.hec-hms", storm, "yes", workbook=book)
    finally:
        for lock in locks:
            lock.Close()
    for refusal in (printed, user.saw("refuse")):
        assert "storm.csv" in refusal and "close it" in refusal.lower()
    assert storm.read_bytes() == b"mine" and sorted(folder.iterdir()) == [storm, book]
