"""From a file to its annual maxima, beside pandas.read_csv with date parsing."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from pmpxl.records import reading
from pmpxl.records.series import annual
from tests.benchmarks import compare, seconds

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "gauge.csv")
        for rows, step in ((54_787, "D"), (500_000, "5min"), (5_000_000, "5min")):
            depths = np.round(np.random.RandomState(0).gamma(0.1, 20 if step == "D" else 0.5, rows), 1)
            pd.DataFrame({"date": pd.date_range("1870", periods=rows, freq=step), "mm": depths}).to_csv(
                path, index=False
            )

            def work():
                return annual.as_maxima(reading.read([path])[0])

            # They take turns, so that a busy machine slows both alike.
            turns = [
                (seconds(work, 1), seconds(lambda: pd.read_csv(path, parse_dates=["date"]), 1))
                for _ in range(41 if step == "D" else 5)
            ]
            taken, peer = np.median(turns, axis=0)
            tracemalloc.start()
            work()
            compare(f"{rows:,} rows, {tracemalloc.get_traced_memory()[1] / 1e6:,.0f} MB at peak", taken, peer, "pandas")
            tracemalloc.stop()
