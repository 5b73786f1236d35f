"""What several test modules need."""

import io
import json
import os
from functools import cache
from itertools import zip_longest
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
def reference():
    """Results of R's lmom, lmomRFA, evd and ismev."""
    return json.loads(shared("reference.json").read_text(encoding="utf-8"))


@cache
def extensions():
    """Results for the methods beyond the five papers. Each part names its program."""
    return json.loads(shared("reference_extensions.json").read_text(encoding="utf-8"))


SERIES = ["fort_collins", "central_park", "sydney", "uccle_1day", "montreal_1h"]


def series(name):
    entry = reference()["series"][name]
    return shared_table(entry["file"])[entry["column"]].dropna().to_numpy(), entry


NETWORKS = ["houston_1h", "colorado_aproct"]


def network(name):
    """As on a sheet: a column for each station, under its name."""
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
