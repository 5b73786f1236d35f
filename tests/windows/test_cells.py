"""What a cell's formula sends and gets back, through xlwings' real DLL and COM server."""

import math
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Sample
from tests.support.helpers import cells, column, near
from tests.windows.com import Error

pytestmark = pytest.mark.windows


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example(server, name):
    example = FUNCTIONS[name].example
    sent = [list(map(list, each.rows)) if isinstance(each, Sample) else each for each in example.arguments]
    result = server.cell(name, *sent)
    row, place = example.cell or (1, 1)
    result = result[row - 1] if isinstance(result, list) and isinstance(result[0], list) else result
    result = result[place - 1] if isinstance(result, list) else result
    assert result == near(example.expected, rel=example.tolerance)


@pytest.mark.parametrize(
    "data",
    [
        column([10, None, 20, "", 30, " "]),
        column(["Pluie (mm), 東京", 10, "20", 30]),
        [[10, 20, 30]],
        (10, 20, 30),
        column([Decimal("10.0000"), Decimal(20), Decimal(30)]),
        column([10, *[None] * 50_000, 20, 30]),
    ],
    ids=["blanks", "text", "a row", "a constant", "currency", "50,000 rows"],
)
def test_kinds_of_cell(server, data):
    """10, 20 and 30 have mean 20 and SD 10. An omitted argument is sent as a blank."""
    assert server.cell("PMP_HERSHFIELD", data, None, 1.1) == near((20 + 15 * 10) * 1.1)


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        (Error(2042), "the error #N/A"),
        (Error(2007), "the error #DIV/0!"),
        (Error(2045), "the error #SPILL!"),
        (Error(2050), "the error #CALC!"),
        (True, "TRUE"),
        (datetime(2001, 7, 1), "a date or time"),
        ("trace é 雨", 'the text "trace é 雨"'),
    ],
)
def test_a_cell_that_is_no_depth_is_refused_and_never_taken_for_a_blank(server, cell, said):
    assert server.cell("PMP_HERSHFIELD", column([10, cell, 20, 30])).startswith(f"#VALUE! Cell 2 of data is {said}")


def test_dates_keep_their_day_before_1900_and_across_summer_time(server):
    days = [datetime(1898, 1, 1) + timedelta(days=day) for day in range(5 * 365)]
    depths = column([40 + day.year % 100 if (day.month, day.day) == (12, 31) else day.day % 7 for day in days])
    table = server.cell("ANNUAL_MAXIMA", column(days), depths)
    assert table == cells("ANNUAL_MAXIMA", column(days), depths)
    assert [row[:2] for row in table[-5:]] == [[year, 40 + year % 100] for year in range(1898, 1903)]


def test_a_column_gives_a_column_and_a_refusal_gives_its_reason(server):
    depth, refused = server.cell("GUMBEL_QUANTILE", column([100, 0.5]), 40, 12)
    assert depth == [near(40 - 12 * math.log(-math.log(0.99)))] and refused[0].startswith("#NUM! return_period is 0.5")
