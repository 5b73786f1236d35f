"""`pmpxl study` from a cold start, beside importing what it rests on. Needs Linux, for CPU time and memory.

    python -m tests.benchmarks.study [--runs 5] [--against CHECKOUT] [--libreoffice]

The commands take turns, so that a busy machine slows each alike, and each figure is the median of its runs. It fails
if a study is over its limit.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import numpy as np

from pmpxl.core.statistical_pmp.pooled_km import HERSHFIELD_LENGTHS
from tests.support.calc import Home
from tests.support.helpers import ROOT, shared, simulated

PEER = "import numpy, pandas, scipy.special, scipy.optimize"
STATION_LIMIT, NETWORK_LIMIT = 3.5, 9  # times that import: for one station, and for 1,000


def write_network(path, stations):
    """Simulated maxima, with record lengths taken evenly from Hershfield's."""
    lengths = HERSHFIELD_LENGTHS[np.linspace(0, HERSHFIELD_LENGTHS.size - 1, stations).astype(int)]
    rows = [
        f"S{station:04},{1900 + year},{depth * (0.6 + station % 17 / 16):.1f}"
        for station, length in enumerate(lengths)
        for year, depth in enumerate(simulated(int(length), station, 0.13))
    ]
    path.write_text("\n".join(["station,year,maximum (mm)", *rows]), encoding="utf-8")
    return len(rows)


def cost(checkout, *arguments, **variables):
    """CPU seconds and peak megabytes. Idle BLAS threads spin, and would be counted, so there are none."""
    environment = os.environ | variables | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *arguments], cwd=checkout, env=environment, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def compare_studies(what, source, outputs, runs, limit):
    """Print each checkout's cost, and return whether this one's is within `limit` times the import's.

    `outputs` has a file for each checkout.
    """
    peer, costs = [], {checkout: [] for checkout in outputs}
    for _ in range(runs):
        for checkout, output in outputs.items():
            peer.append(cost(ROOT, "-c", PEER)[0])
            costs[checkout].append(cost(checkout, "-m", "pmpxl", "study", source, "-o", output, "--force"))
    print(f"{what}; the import takes {median(peer):.2f} s, and the limit is {limit:g} times that")
    for checkout, found in costs.items():
        taken, memory = map(median, zip(*found, strict=True))
        print(f"  {checkout}: {taken:.2f} s, {taken / median(peer):.1f} times the import, {memory:.0f} MB", flush=True)
    return median(taken for taken, _ in costs[ROOT]) <= limit * median(peer)


def compare_in_libreoffice(studies, folder, runs):
    """Each checkout's study and extension, on the installed Python. It is elapsed time, so it needs a quiet machine."""
    found = {checkout: [] for checkout in studies}
    with ExitStack() as stack:
        calcs = {}
        for number, (checkout, path) in enumerate(studies.items()):
            (own_folder := folder / f"home{number}").mkdir()
            home = Home(own_folder)
            cost(checkout, "-m", "pmpxl", "install", "--libreoffice", **home.own)
            calcs[checkout] = stack.enter_context(home.calc())
            calcs[checkout].open(path)
        for _ in range(runs):
            for checkout, calc in calcs.items():
                found[checkout] += [calc.calculate() for _ in range(4)][1:]
    print("The station study recalculated in LibreOffice, once warm, at best")
    for checkout, (taken, calls) in zip(found, map(min, found.values()), strict=True):
        print(f"  {checkout}: {taken:.2f} s, {calls} calls", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--stations", type=int, default=1000)
    parser.add_argument("--against", type=Path, help="Another checkout of pmpxl, to measure in turn with this one.")
    parser.add_argument("--libreoffice", action="store_true", help="Also recalculate the station study there.")
    asked = parser.parse_args()
    checkouts = [ROOT, asked.against.resolve()] if asked.against else [ROOT]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        outputs = {checkout: folder / f"study{number}.xlsx" for number, checkout in enumerate(checkouts)}
        for checkout in checkouts:  # as pip does on installing
            cost(checkout, "-m", "compileall", "pmpxl")
        within = []
        for kind, source in (("CSV", "series/daily_central_park.csv"), (".dly", "agency/USW00094728.dly")):
            what = f"151 years of daily rain, from {kind}"
            within.append(compare_studies(what, shared(source).resolve(), outputs, asked.runs, STATION_LIMIT))
        if asked.libreoffice:
            compare_in_libreoffice(outputs, folder, asked.runs)
        years = write_network(folder / "network.csv", asked.stations)
        what = f"{asked.stations:,} stations, {years:,} station-years"
        limit = NETWORK_LIMIT * max(1, asked.stations / 1000)
        within.append(compare_studies(what, folder / "network.csv", outputs, asked.runs, limit))
    if not all(within):
        sys.exit("A study is over its limit.")


if __name__ == "__main__":
    main()
