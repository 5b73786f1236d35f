import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.helpers import CENTRAL_PARK, ROOT

EXAMPLE = ROOT / "workbooks" / "central_park.xlsx"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("study", "absent.csv"), "absent.csv does not exist"),
        (("study", CENTRAL_PARK, "--units", "in"), "says that its depths are in mm"),
        (("new", "statoin"), "Use one of: station"),
        (("recalc", CENTRAL_PARK), "not an Office file"),
        (("recalc", EXAMPLE, "--set", "in_retrun_period=5"), "Did you mean in_return_period?"),
        (("recalc", EXAMPLE, "--set", "out_design_depth=5"), "holds a formula"),
        (("recalc", EXAMPLE, "--set", "in_shape"), "is not NAME=VALUE"),
        (("recalc", EXAMPLE, "--frobnicate"), "No such option"),
    ],
)
def test_a_refusal_is_one_plain_line_and_writes_nothing(pmpxl, folder, arguments, message):
    run = pmpxl(*arguments, "-o", folder / "out.xlsx", fails=True)
    assert message in run.err and run.err.count("\n") == 1
    assert list(folder.iterdir()) == []


def test_only_force_replaces_a_file(pmpxl, folder):
    target = folder / "out.xlsx"
    target.write_bytes(b"mine")
    assert "--force" in pmpxl("new", "station", "-o", target, fails=True).err
    assert target.read_bytes() == b"mine"
    pmpxl("new", "station", "-o", target, "--force")
    assert target.read_bytes().startswith(b"PK")


def test_a_file_locked_by_excel_is_left_whole(pmpxl, folder, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    target = folder / "out.xlsx"
    target.write_bytes(b"mine")
    monkeypatch.setattr(Path, "replace", locked)
    assert "open in Excel" in pmpxl("new", "station", "-o", target, "--force", fails=True).err
    assert [path.read_bytes() for path in folder.iterdir()] == [b"mine"]


def test_python_dash_m():
    lines = subprocess.check_output([sys.executable, "-m", "pmpxl", "maxima", CENTRAL_PARK], cwd=ROOT).splitlines()
    assert lines[:2] == [b"year,depth_mm", b"1869,66"] and len(lines) == 152
