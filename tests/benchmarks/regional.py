"""A regional study of Hershfield's size, beside one of a tenth of the stations. Needs Linux, for the memory."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pmpxl.core.statistical_pmp.pooled_km import HERSHFIELD_LENGTHS
from tests.support.helpers import simulated


def build(lengths, folder):
    rows = [
        f"S{station:04},{1900 + year},{depth * (0.6 + station % 17 / 16):.1f}"
        for station, length in enumerate(lengths)
        for year, depth in enumerate(simulated(int(length), station, 0.13))
    ]
    source = Path(folder, "network.csv")
    source.write_text("\n".join(["station,year,maximum (mm)", *rows]), encoding="utf-8")
    command = [sys.executable, "-m", "pmpxl", "study", source, "-o", Path(folder, "study.xlsx"), "--force"]
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    taken = time.perf_counter() - start
    assert status == 0
    print(f"{len(lengths):,} stations, {len(rows):,} station-years: {taken:.1f} s, {usage.ru_maxrss / 1024:.0f} MB\n")
    return taken


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        tenth, whole = (build(lengths, folder) for lengths in (HERSHFIELD_LENGTHS[::10], HERSHFIELD_LENGTHS))
    print(f"whole / tenth = {whole / tenth:.1f}")
