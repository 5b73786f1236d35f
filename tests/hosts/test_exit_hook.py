"""xlwings' own Windows code, over stand-ins for pywin32. Its exit hook's commands are printed, never run."""

import subprocess
import sys

import pytest

from pmpxl.hosts.excel import checks, server
from tests.support.helpers import ROOT

AS_ON_WINDOWS = """
import asyncio, os, subprocess, sys, types
sys.path.insert(0, os.getcwd())
from tests.support.xlwings_on_linux import stand_in_for_pywin32

def run(command, **_):
    print(*command)
    return types.SimpleNamespace(stdout="\\n\\n\\nEXCEL.EXE 4242 Console 1 90,000 K")

stand_in_for_pywin32()
sys.modules["matplotlib"] = sys.modules["PIL"] = None
sys.modules["win32gui"].FindWindowEx.return_value = sys.modules["win32gui"].GetTopWindow.return_value = 0
sys.modules["ctypes"].windll.user32.GetTopWindow.return_value = 0
sys.modules["ctypes"].windll.user32.GetWindow.return_value = 0
events = sys.modules["win32event"]
events.MsgWaitForMultipleObjects.return_value = events.WAIT_OBJECT_0  # Excel tells the server to quit
subprocess.run, subprocess.CREATE_NO_WINDOW = run, 0
import pmpxl.functions
sys.platform = "win32"
"""
SERVER = server.SERVER_ARGUMENTS.split(" -c ")[1].strip('"')
BROKEN_PYWIN32 = "sys.modules['win32event'] = None\n"


def started(code):
    return subprocess.run(
        [sys.executable, "-c", AS_ON_WINDOWS + code], cwd=ROOT, capture_output=True, text=True, timeout=120
    )


def test_a_plain_import_would_kill_excel():
    assert "taskkill /PID 4242 /F" in started("import xlwings").stdout


@pytest.mark.parametrize(
    "code", [SERVER, checks.LOAD_SERVER, "import xlwings, pmpxl.udfs"], ids=["server", "doctor", "another server"]
)
def test_nothing_of_ours_leaves_the_hook(code):
    run = started(code + "\nassert 'xlwings._xlwindows' in sys.modules")
    assert run.returncode == 0, run.stderr
    assert "task" not in run.stdout and ("server running" in run.stdout) == (code == SERVER)


@pytest.mark.parametrize("code", [SERVER, checks.LOAD_SERVER], ids=["server", "doctor"])
def test_nor_does_an_import_that_fails_halfway(code):
    run = started(BROKEN_PYWIN32 + code)
    assert "win32event" in run.stderr and "task" not in run.stdout
