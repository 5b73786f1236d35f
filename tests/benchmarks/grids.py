"""Reading a gridded storm and finding its depth-area-duration table, at one size and at ten times the cells.

    python -m tests.benchmarks.grids [--runs 3] [--whole]

Each figure is the least CPU time of its runs, with the libraries already imported.
"""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import xarray

from pmpxl.core.physical_pmp.depth_area import from_cells
from pmpxl.records.companions.grids import read_grid

HOURS = 24
SHAPES = (100, 100), (250, 400)
AREAS_KM2 = np.array([0, 25, 100, 250, 1000, 2500, 10_000, 25_000])


def write_storm(folder, rows, columns):
    """Random depths on a regular grid, in each of the forms that can be read."""
    depths = np.random.default_rng(1).gamma(0.5, 8, (HOURS, rows, columns)).round(2)
    coordinates = {
        "time": pd.date_range("2018-09-13", periods=HOURS, freq="h"),
        "lat": (30 + 0.04 * np.arange(rows)).round(2),
        "lon": (-90 + 0.04 * np.arange(columns)).round(2),
    }
    rain = xarray.DataArray(depths, coordinates, name="rain", attrs={"units": "mm"})
    rain.to_netcdf(folder / "storm.nc")
    rain.to_series().unstack("time").to_csv(folder / "wide.csv")
    rain.to_series().to_csv(folder / "long.csv")
    return [folder / name for name in ("wide.csv", "long.csv", "storm.nc")]


def seconds(path, whole):
    start = time.process_time()
    storm = read_grid(path)
    areas = np.append(AREAS_KM2, storm.areas_km2.sum()) if whole else AREAS_KM2
    for steps in (1, 3, 6, 12, 18, 24):
        from_cells(storm.depths, storm.areas_km2, steps, areas)
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--whole", action="store_true", help="Go on to the whole grid's area, which sorts every cell.")
    asked, found = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as folder:
        for shape in SHAPES:
            for path in write_storm(Path(folder), *shape):
                found.setdefault(path.name, []).append(min(seconds(path, asked.whole) for _ in range(asked.runs)))
    print(f"{HOURS} hours of {np.prod(SHAPES[0]):,} and of {np.prod(SHAPES[1]):,} cells")
    for name, (small, large) in found.items():
        print(f"  {name}: {small:.2f} s and {large:.2f} s, {large / small:.1f} times")


if __name__ == "__main__":
    main()
