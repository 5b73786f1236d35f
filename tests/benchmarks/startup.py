"""Importing the functions beside importing what they rest on."""

import subprocess
import sys

from tests.benchmarks import compare, seconds


def python(*arguments):
    return seconds(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 7)


if __name__ == "__main__":
    peer = python("-c", "import numpy, scipy.special, scipy.optimize")
    for module in ("pmpxl.functions", "pmpxl.udfs"):
        compare(f"import {module}", python("-c", f"import {module}"), peer, "NumPy and SciPy")
