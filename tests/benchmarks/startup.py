"""Importing the functions beside importing what they rest on, and the main job from a cold start."""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import compare, seconds
from tests.support.helpers import shared


def python(*arguments):
    return seconds(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 7)


if __name__ == "__main__":
    peer = python("-c", "import numpy, scipy.special, scipy.optimize")
    for module in ("pmpxl.functions", "pmpxl.udfs"):
        compare(f"import {module}", python("-c", f"import {module}"), peer, "NumPy and SciPy")
    with tempfile.TemporaryDirectory() as folder:
        study = ("study", shared("agency/USW00094728.dly"), "-o", Path(folder, "study.xlsx"), "--force")
        compare("pmpxl study, 151 years of daily depths", python("-m", "pmpxl", *study), peer, "NumPy and SciPy")
