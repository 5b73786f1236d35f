"""A portable copy of Boulder Creek beside a plain recalculation. Needs Linux, for CPU time and memory.

    python -m tests.benchmarks.portable [--runs 3] [WORKBOOK ...]

The commands take turns, and each figure is the median of its runs. It fails if Boulder Creek is over a limit. Other
workbooks are measured beside it, to show how the cost grows.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.study import cost
from tests.support.helpers import ROOT

MOST_TIMES, MOST_MEGABYTES = 5, 500


def measure(workbook, runs):
    """Print the costs, and return the copy's time as a multiple of the recalculation's, and its megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["-m", "pmpxl", "recalc", workbook.resolve(), "-o", Path(folder) / "copy.xlsx", "--force"]
        costs = [(*cost(ROOT, *command), *cost(ROOT, *command, "--portable")) for _ in range(runs)]
    plain, plain_memory, portable, memory = map(median, zip(*costs, strict=True))
    print(f"{workbook.name}: recalculated in {plain:.1f} s and {plain_memory:.0f} MB")
    print(f"  made portable in {portable:.1f} s and {memory:.0f} MB, {portable / plain:.1f} times as long")
    return portable / plain, memory


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("others", nargs="*", type=Path, metavar="WORKBOOK")
    arguments = parser.parse_args()
    cost(ROOT, "-m", "compileall", "pmpxl")
    times, memory = measure(ROOT / "workbooks" / "boulder_creek.xlsx", arguments.runs)
    for workbook in arguments.others:
        measure(workbook, arguments.runs)
    if times > MOST_TIMES or memory > MOST_MEGABYTES:
        sys.exit(f"Boulder Creek's copy may take {MOST_TIMES} times a recalculation, and {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
