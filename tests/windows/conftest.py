"""These tests need Windows' Python with pmpxl installed in it, and no Excel. The user's own add-in is left alone."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from pmpxl.actions.menu_entries import MENU
from pmpxl.hosts.excel import xlam
from tests.support.helpers import lacking
from tests.windows.com import Server


@pytest.fixture(scope="package")
def roaming(tmp_path_factory):
    if sys.platform != "win32":
        lacking("needs Windows, or .ci/windows")
    return tmp_path_factory.mktemp("Zoë O'Neil")


@pytest.fixture(scope="package")
def command(roaming):
    """The installed pmpxl.exe, started in the code page of a Western European PC. It must write UTF-8 anyway."""

    def run(*arguments, status=0):
        program = Path(sys.executable).with_name("pmpxl.exe")
        environment = os.environ | {"APPDATA": str(roaming), "PYTHONIOENCODING": "cp1252"}
        done = subprocess.run([program, *arguments], env=environment, stdin=subprocess.DEVNULL, capture_output=True)
        printed = " ".join((done.stdout + done.stderr).decode("utf-8").split())
        assert done.returncode == status and "Traceback" not in printed, printed
        return printed

    return run


@pytest.fixture(scope="package")
def add_in(command, roaming):
    assert "Installed" in command("install")
    return roaming / "Microsoft" / "Excel" / "XLSTART" / xlam.NAME


@pytest.fixture(scope="package")
def server(add_in):
    assert xlam.is_current(add_in, sys.executable, MENU)
    return Server(add_in, sys.executable)
