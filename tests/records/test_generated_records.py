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
