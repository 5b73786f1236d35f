"""What several test modules need."""

import io
import json
import os
from functools import cache, reduce
from itertools import zip_longest
from operator import getitem
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from pmpxl import evaluate
from pmpxl.functions import call
from pmpxl.functions.machinery.calling import first_error

ROOT = Path(__file__).parents[2]
CENTRAL_PARK = ROOT / "workbooks" / "inputs" / "central_park.csv"
COLORADO = ROOT / "workbooks" / "inputs" / "colorado_maxima.csv"
SHIPPED_RESULTS = ROOT / "tests" / "fixtures" / "reference_results.json"


def lacking(reason):
    """Skip on a user's machine; in CI nothing may be lacking."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def shared(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        lacking(f"needs the reference data in ../shared/data ({name})")
    return path


def shared_table(name):
    return pd.read_csv(shared(name), encoding="utf-8")


@cache
def _json(path):
    return json.loads(path.read_text(encoding="utf-8"))


class _Results:
    """Expected results, looked up like nested dictionaries. Only those that do not ship need ../shared/data."""

    def __init__(self, file, shipped, keys=()):
        self._file, self._shipped, self._keys = file, shipped, keys

    def __getitem__(self, key):
        keys = (*self._keys, key)
        if key not in self._shipped:
            return reduce(getitem, keys, _json(shared(self._file)))
        found = self._shipped[key]
        is_one_record = "file" in found or "inputs" in found
        return found if is_one_record else _Results(self._file, found, keys)


def reference():
    """Results of R's lmom, lmomRFA, evd and ismev."""
    return _Results("reference.json", _json(SHIPPED_RESULTS))


def extensions():
    """Results for the methods beyond the five papers. Each part names its program."""
    return _Results("reference_extensions.json", _json(SHIPPED_RESULTS))


def maxima_by_year(file):
    """The years and the depths of a record that the expected results name by its file in ../shared/data."""
    is_shipped = file == "series/ams_central_park.csv"
    rows = pd.read_csv(CENTRAL_PARK, comment="#", encoding="utf-8") if is_shipped else shared_table(file)
    return rows.iloc[:, :2].dropna().to_numpy(float).T


SERIES = ["fort_collins", "central_park", "sydney", "uccle_1day", "montreal_1h"]


def series(name):
    entry = reference()["series"][name]
    return maxima_by_year(entry["file"])[1], entry


NETWORKS = ["houston_1h", "colorado_aproct"]


def network(name):
    """As on a sheet: a column for each station, under its name."""
    if name == "colorado_aproct":
        maxima = pd.read_csv(COLORADO, skiprows=2, index_col="year", encoding="utf-8")
        return table([station, *own.dropna()] for station, own in maxima.items())
    rows = shared_table(reference()["regional"][name]["file"])
    return table([station, *own.filter(like="precip").iloc[:, 0].dropna()] for station, own in rows.groupby("station"))


def table(columns):
    return [list(row) for row in zip_longest(*columns)]


cells = evaluate  # a call's result, which must hold no error


def refusal(name, *arguments):
    """A call's first error, as "#CODE reason"."""
    error = first_error(call(name, *arguments))
    assert error is not None, f"{name} accepted {arguments}"
    return str(error)


def column(values):
    return [[value] for value in values]


def constructed(count, mean, sd, largest):
    """A record with exactly these statistics, for papers that print no data."""
    others_mean = (count * mean - largest) / (count - 1)
    squares = (count - 1) * sd**2 - (largest - mean) ** 2 - (count - 1) * (others_mean - mean) ** 2
    spread = np.linspace(0, 1, count - 1) ** 3
    spread -= spread.mean()
    record = np.append(others_mean + spread * np.sqrt(squares / (spread**2).sum()), largest)
    assert record.min() > 0 and record.max() == largest
    return record


def simulated(count, seed=0, shape=0.15):
    """A GEV record of location 50 and scale 15, by the inverse of its distribution function."""
    return 50 + 15 * (np.random.RandomState(seed).exponential(size=count) ** -shape - 1) / shape


def near(value, rel=1e-6, abs=1e-12):
    """pytest.approx for a number; any other value as it is."""
    return pytest.approx(value, rel=rel, abs=abs) if type(value) in (int, float) else value


def logo():
    picture = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(picture, "png")
    return picture.getvalue()
