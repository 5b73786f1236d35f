"""The rules that hold for every function."""

import math
import subprocess
import sys
from datetime import date

import numpy as np
import pytest

from pmpxl.functions import FUNCTIONS, call
from pmpxl.functions.machinery.cells import CellError
from pmpxl.functions.machinery.kinds import Single
from pmpxl.functions.machinery.registry import Sample
from tests.support.helpers import ROOT, cells, column, near, refusal

RECORD = [10, 20, 30]  # mean 20 and SD 10, so PMP_HERSHFIELD is 170
AWKWARD = [
    None,
    "",
    "x",
    True,
    date(2020, 1, 1),
    "#N/A",
    math.nan,
    math.inf,
    -999,
    0,
    1e-300,
    0.5,
    1,
    3,
    1e14,
    1e300,
]
AWKWARD_RANGES = [[[1, 2], [3, 4]], [5, 5, 5, 5], [0, 0, 0, 0], [0, 0, 0, 9], [1, 2], [], column(["a", "b"])]


def example_arguments(function):
    return [each.rows if isinstance(each, Sample) else each for each in function.example.arguments]


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_example(function):
    row, place = function.example.cell or (1, 1)
    result = call(function.name, *example_arguments(function))
    assert result[row - 1][place - 1] == near(function.example.expected, rel=function.example.tolerance)


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_awkward_input_gives_a_finite_value_or_a_reasoned_error(function):
    usual = example_arguments(function)
    usual += [None] * (len(function.arguments) - len(usual))
    for index, argument in enumerate(function.arguments):
        for value in AWKWARD + ([] if isinstance(argument.kind, Single) else AWKWARD_RANGES):
            result = call(function.name, *usual[:index], value, *usual[index + 1 :])
            assert len({len(row) for row in result}) == 1
            for cell in (cell for row in result for cell in row):
                if isinstance(cell, CellError):
                    assert cell.code in ("#VALUE!", "#NUM!") and len(cell.reason) > 20
                else:
                    assert type(cell) in (str, bool) or (type(cell) is float and math.isfinite(cell))


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_help_says_which_sign_a_shape_has(function):
    for argument in function.arguments:
        assert argument.help
        if argument.name == "shape":
            assert "heavy upper tail" in argument.help


@pytest.mark.parametrize(
    "data",
    [
        RECORD,
        column(RECORD),
        np.array(RECORD),
        column(["Station 7", "24 h", "mm", None, 10, " 20 ", "NA", "n/a", "M", "-", "", "3e1", None]),
    ],
)
def test_what_data_skips_and_reads(data):
    assert cells("PMP_HERSHFIELD", data) == pytest.approx(170)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([10, "trace", 20, 30], '#VALUE! Cell 2 of data is the text "trace"'),
        (["12,5", *RECORD], '#VALUE! Cell 1 of data is the text "12,5"'),
        (["45 mm", *RECORD], "#VALUE! Cell 1"),
        ([*RECORD, "nan"], "#VALUE! Cell 4"),
        ([*RECORD, "1_0"], "#VALUE! Cell 4"),
        ([True, *RECORD], "#VALUE! Cell 1 of data is TRUE"),
        (["#DIV/0!", *RECORD], "#VALUE! Cell 1 of data is the error #DIV/0!"),
        ([*RECORD, -999], "#NUM! Cell 4 of data is -999"),
        ([[1990, 10], [1991, 20], [1992, 30]], "#VALUE! data is a block of 3 rows and 2 columns"),
        ([None, None], "#VALUE! data holds no numbers"),
        ([7, 7, 7], "#NUM! All the record's values are 7"),
    ],
)
def test_what_data_refuses(data, message):
    assert refusal("PMP_HERSHFIELD", data).startswith(message)


def test_words_ignore_case_and_spaces_and_a_wrong_one_lists_the_right_ones():
    assert cells("GUMBEL_FIT", RECORD, " MoM ") == cells("GUMBEL_FIT", RECORD, "mom")
    assert cells("GUMBEL_FIT", RECORD, "pwm") == cells("GUMBEL_FIT", RECORD, "")
    assert '"wmo", "polynomial", "gev"' in refusal("HERSHFIELD_KM_CHART", 50, 24, "chart")


def test_ranges_give_ranges():
    assert cells("PMP_HERSHFIELD", RECORD, [[1, 2], [3, 4]]) == [[30, 40], [50, 60]]
    assert cells("PMP_HERSHFIELD", RECORD, column([1, 2]), [1, 2]) == [[30, 60], [40, 80]]
    assert cells("PMP_HERSHFIELD", RECORD, [1, None]) == [30, 170]
    assert "differ in size" in refusal("PMP_HERSHFIELD", RECORD, [1, 2, 3], [1, 2])


def test_rows_of_parameters_line_up_with_their_inputs():
    by_moments = cells("GUMBEL_FIT", RECORD, "mom")
    good, bad = call("GUMBEL_FIT", RECORD, column(["mom", "x"]))
    assert good == by_moments
    assert [cell.code for cell in bad] == ["#VALUE!", "#VALUE!"]
    assert [row[0] for row in cells("GUMBEL_FIT", RECORD, ["mom", "lmom"])] == by_moments
    assert "several cells" in refusal("PMP_WMO_STEPS", list(range(50, 80)), [6, 24], 1)


def test_why():
    assert "not a probability" in cells("PMP_WHY", "GEV_QUANTILE", 0.99, 40, 12, 0.1)
    assert cells("PMP_WHY", " gev_quantile", 100, 40, 12, 0.1) == "OK"
    assert "nearest name is GEV_QUANTILE" in cells("PMP_WHY", "GEV_QUANTIL")
    assert "too many arguments" in cells("PMP_WHY", "LMOMENTS", RECORD, 2)
    assert "shape is empty" in cells("PMP_WHY", "GEV_QUANTILE", 100, 40, 12)


def test_a_cell_formula_waits_for_no_heavy_library():
    code = "import sys, pmpxl.functions; print({'pandas', 'matplotlib', 'scipy.stats'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def test_a_network_that_was_read_before_is_not_mistaken_for_one_with_true_in_place_of_1():
    rows = [[31.0], [55.0], [42.0], [38.0], [90.0]]
    assert call("REGIONAL_STATISTICS", [*rows, [1.0]])[1][1] == 6
    assert "TRUE" in call("REGIONAL_STATISTICS", [*rows, [True]])[0][0].reason
