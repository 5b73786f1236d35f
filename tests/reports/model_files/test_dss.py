"""HEC-DSS files, read back by hecdss. Expected depths are the workbook's, or those of a storm made by hand."""

import shutil
import subprocess
import sys
from contextlib import chdir
from datetime import datetime, timedelta

import pytest
from hecdss import HecDss

from pmpxl.errors import PmpxlError
from pmpxl.reports.model_files import dss
from pmpxl.reports.model_files.storm import Delivery, Storm
from tests.support.books import Stored
from tests.support.helpers import ROOT
from tests.support.studies import filled

START = datetime(2031, 12, 31, 22, 30)  # off the hour, and the storm crosses a year's end
EXAMPLE = ROOT / "workbooks" / "jfk_idf.xlsx"


def only_series(folder):
    HecDss.set_global_debug_level(0)
    with chdir(folder), HecDss("copy.dss") as file:
        (pathname,) = file.get_catalog()
        return file.get(str(pathname))


def test_the_command_writes_the_workbook_s_storm_with_no_log_and_leaves_nothing_else(folder, tmp_path):
    """In a process of its own, since the library logs past Python's streams."""
    target = folder / "crue de projet é.dss"
    target.write_bytes(b"an older file")
    command = ["storm", EXAMPLE, "-o", target, "--force", "--start", f"{START:%Y-%m-%d %H:%M}"]
    run = subprocess.run(
        [sys.executable, "-m", "pmpxl", *command], capture_output=True, encoding="utf-8", cwd=ROOT, check=True
    )
    size, _, advice, wrote = run.stdout.splitlines()
    assert "in 24 h" in size and "/PRECIP-INC//1Hour/" in advice and wrote.startswith("Wrote")
    assert all(line.startswith("Warning") for line in run.stderr.splitlines())
    assert list(folder.iterdir()) == [target]

    shutil.copy(target, tmp_path / "copy.dss")
    series, book = only_series(tmp_path), Stored(EXAMPLE)
    assert (series.data_type, series.units) == ("PER-CUM", "IN")
    assert series.times == [START + timedelta(hours=hour) for hour in range(1, 25)]
    assert list(series.values) == pytest.approx(filled(book["out_hyetograph"]), abs=1e-4)
    assert series.values.sum() == pytest.approx(book["out_storm_depth"], abs=5e-5)


@pytest.mark.parametrize("minutes", [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60, 120, 180, 240, 360, 480, 720, 1440])
@pytest.mark.parametrize(("start", "depths"), [(START, [0, 1.5, 20.25, 0, 3, 0] * 20), (datetime(1889, 5, 31), [7])])
def test_every_interval_keeps_its_times_and_its_dry_steps(tmp_path, minutes, start, depths):
    (tmp_path / "copy.dss").write_bytes(
        dss.write(Delivery([Storm("", start, 60 * minutes, list(map(float, depths)), "mm")])).content
    )
    series = only_series(tmp_path)
    assert series.times == [start + timedelta(minutes=minutes * (step + 1)) for step in range(len(depths))]
    assert (list(series.values), series.units) == (depths, "MM")


def test_the_extra_is_named_when_it_is_absent(monkeypatch):
    monkeypatch.setitem(sys.modules, "hecdss", None)
    with pytest.raises(PmpxlError, match=r"\[dss\]"):
        dss.write(Delivery([Storm("", START, 3600, [1.0], "mm")]))
