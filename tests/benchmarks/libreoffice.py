"""A full recalculation of each worked example in real LibreOffice, beside the same by `pmpxl recalc`."""

import tempfile
from pathlib import Path

from pmpxl.hosts.recalc import recalculate
from pmpxl.xlsx.workbook import Workbook
from tests.benchmarks import compare, seconds
from tests.support.calc import Home
from tests.support.helpers import ROOT

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        home = Home(Path(folder))
        home.pmpxl("install", "--libreoffice")
        with home.calc() as calc:
            for path in sorted(ROOT.glob("workbooks/*.xlsx")):
                calc.open(path)
                cold, *warm = (calc.calculate() for _ in range(6))
                taken, calls = min(warm)
                headless = seconds(lambda path=path: recalculate(Workbook.open(path)), 1)
                compare(f"{path.name}, {calls} calls, {cold[0]:.1f} s at first, warm", taken, headless, "recalc")
