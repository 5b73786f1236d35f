"""pmpxl.udfs, called through xlwings' own CallUDF and converters. Nothing here runs Excel."""

import pickle
import subprocess
import sys
from datetime import datetime
from decimal import Decimal

import pytest

from pmpxl import udfs
from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Sample
from tests.support.helpers import ROOT, near

MISSING, NA, SPILL, CALC = -2147352572, -2146826246, -2146826243, -2146826238
GUMBEL_100 = 40 + 12 * 4.600149226776579  # the reduced variate is -ln(-ln 0.99)


def down(*values):
    return {"range": tuple((value,) for value in values)}


def one(value):
    return {"range": value}


# [10, 20, 30] has mean 20 and SD 10, so mean + 15 SD is 170.
CASES = {
    "plain": (("GUMBEL_QUANTILE", (100.0, 40.0, 12.0)), GUMBEL_100),
    "single cells": (("GUMBEL_QUANTILE", (one(100.0), one("40"), one(Decimal(12)))), GUMBEL_100),
    "omitted": (("PMP_HERSHFIELD", (down(10.0, 20.0, 30.0), MISSING, MISSING)), 170),
    "blank optional": (("PMP_HERSHFIELD", (down(10.0, 20.0, 30.0), one(None), one(""))), 170),
    "untidy": (("PMP_HERSHFIELD", (down("Rain", None, 10.0, "", "20", " n/a", 30.0), MISSING, MISSING)), 170),
    "row": (("PMP_HERSHFIELD", ({"range": ((10.0, 20.0, 30.0),)}, MISSING, MISSING)), 170),
    "constant": (("PMP_HERSHFIELD", ((10.0, 20.0, 30.0), MISSING, MISSING)), 170),
    "text": (("HERSHFIELD_KM", (down(10.0, "lost", 20.0, 30.0),)), '#VALUE! Cell 2 of data is the text "lost"'),
    "date": (("HERSHFIELD_KM", (down(datetime(2020, 1, 2), 10.0, 20.0, 30.0),)), "#VALUE! Cell 1 of data is a date"),
    "error": (("HERSHFIELD_KM", (down(NA, 10.0, 20.0, 30.0),)), "#VALUE! Cell 1 of data is the error #N/A"),
    "spill": (("HERSHFIELD_KM", (down(10.0, SPILL, 20.0, 30.0),)), "#VALUE! Cell 2 of data is the error #SPILL!"),
    "error optional": (
        ("PMP_HERSHFIELD", (down(10.0, 20.0, 30.0), one(CALC), MISSING)),
        "#VALUE! km is the error #CALC!",
    ),
    "chained": (("HERSHFIELD_KM", (down("#NUM! why", 10.0, 20.0, 30.0),)), "#VALUE! Cell 1 of data is the error #NUM!"),
    "one cell of data": (("HERSHFIELD_KM", (one(10.0),)), "#NUM! The record has 1 values"),
    "blank required": (("GUMBEL_QUANTILE", (100.0, one(None), 12.0)), "#VALUE! location is empty"),
    "why": (("PMP_WHY", ("gev_quantile", 0.99, one(40.0), 12.0, 0.1)), "return_period is 0.99, and must be above 1"),
}
ARRAY = ("GUMBEL_QUANTILE", (down(100.0, 0.5), 40.0, 12.0))


def example_call(function):
    given = [{"range": each.rows} if isinstance(each, Sample) else each for each in function.example.arguments]
    return function.name, tuple(given + [MISSING] * (len(function.arguments) - len(given)))


@pytest.fixture(scope="module")
def through_xlwings():
    calls = {label: call for label, (call, _) in CASES.items()} | {"array": ARRAY}
    calls |= {name: example_call(function) for name, function in FUNCTIONS.items()}
    command = [sys.executable, "-m", "tests.support.xlwings_on_linux"]
    done = subprocess.run(command, input=pickle.dumps(list(calls.values())), capture_output=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    answer = pickle.loads(done.stdout)
    return answer | {"results": dict(zip(calls, answer["results"], strict=True))}


pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the stand-ins for pywin32 are for Linux")


@pytest.mark.parametrize("label", CASES)
def test_cells_of_every_kind(through_xlwings, label):
    result, expected = through_xlwings["results"][label], CASES[label][1]
    assert result.startswith(expected) if isinstance(expected, str) else result == pytest.approx(expected)


def test_one_bad_cell_spoils_only_its_own_result(through_xlwings):
    (good,), (bad,) = through_xlwings["results"]["array"]
    assert good == pytest.approx(GUMBEL_100)
    assert bad.startswith("#NUM! return_period is 0.5")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example(through_xlwings, name):
    result, example = through_xlwings["results"][name], FUNCTIONS[name].example
    if example.cell:
        rows = result if isinstance(result[0], list) else [result]
        result = rows[example.cell[0] - 1][example.cell[1] - 1]
    assert result == near(example.expected, rel=example.tolerance)


def test_xlwings_sees_the_help(through_xlwings):
    assert through_xlwings["declared"].keys() == FUNCTIONS.keys()
    declared = through_xlwings["declared"]["GEV_QUANTILE"]
    assert "heavy upper tail" in declared["ret"]["doc"]
    assert [each["doc"] for each in declared["args"]] == [a.help for a in FUNCTIONS["GEV_QUANTILE"].arguments]
    assert "Function GUMBEL_FIT(data, Optional method)" in through_xlwings["vba"]


def test_called_from_python_with_keywords():
    assert udfs.PMP_HERSHFIELD([10, 20, 30], interval_factor=1.1) == pytest.approx(187)


@pytest.mark.parametrize("module", ["pmpxl.udfs", "pmpxl.hosts.libreoffice.worker"])
def test_importing_the_functions_loads_nothing_heavy(module):
    heavy = {"formualizer", "lxml", "matplotlib", "openpyxl", "pandas", "scipy.stats", "xlwings"}
    code = f"import sys, {module}; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b""


def test_xlwings_does_not_load_openpyxl_either():
    code = "import sys, xlwings, pmpxl.udfs; print('openpyxl' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"
