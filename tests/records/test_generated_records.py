"""The same rain in random layouts and units gives the maxima that were put in, or a question that leads to them."""

import pytest

from pmpxl import actions
from pmpxl.records.options import Options
from tests.support.tables import generated_record, is_reached


def gives_its_maxima(seed, folder):
    path, maxima = generated_record(seed, folder)

    def is_right(found):
        mm = 25.4 if found.headings[-1] == "depth_in" else 1
        return len(found.headings) == 2 and {year: mm * depth for year, depth in found.rows} == pytest.approx(maxima)

    return is_reached(lambda options: actions.maxima([path], options), is_right, Options())


def test_generated_records(folder):
    assert [seed for seed in range(80) if not gives_its_maxima(seed, folder)] == []


def test_a_line_of_units_under_headings_that_spaces_separate(saved):
    rows = "".join(f"{2001 + number} 0 {1.5 + number * 7 % 5} 31\n" for number in range(8))
    found = actions.maxima([saved(f"Year Code Rain Tmax\n(yyyy) () (in) (C)\n{rows}")])
    assert found.headings == ["year", "depth_in"] and found.rows[:2] == [(2001, 1.5), (2002, 3.5)]
