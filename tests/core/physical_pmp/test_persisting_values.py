"""Persisting dew points and winds."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr

from tests.support.helpers import cells, column, refusal


@given(st.lists(st.one_of(st.none(), *[st.integers(-5, 28)] * 9), min_size=4, max_size=60))
def test_persistence_against_pandas_rolling_minimum(readings):
    expected = pd.Series(readings, dtype=float).rolling(4).min().max()
    if np.isnan(expected):
        assert refusal("PERSISTING_DEW_POINT", column(readings), 12, 3).startswith("#")
    else:
        assert cells("PERSISTING_DEW_POINT", column(readings), 12, 3) == expected


def test_an_absent_row_is_a_gap():
    hours, readings = [0, 1, 2, 3, 4, 6, 7], [18, 19, 20, 25, 25, 25, 25]
    times = [f"2001-07-01 {hour:02}:00" for hour in hours]
    assert cells("PERSISTING_DEW_POINT", readings, 3) == 25
    assert cells("PERSISTING_DEW_POINT", readings, 3, "", times) == 20


def test_a_sector_runs_clockwise_and_may_span_north():
    speeds, directions = [30, 30, 30, 12, 14, 13], [180, 180, 180, 350, 0, 20]
    assert cells("PERSISTING_WIND", speeds, 3, 1, "", directions, 315, 45) == 12
    assert cells("PERSISTING_WIND", speeds, 3, 1, "", directions, 45, 315) == 30
    assert "both its bounds" in refusal("PERSISTING_WIND", speeds, 3, 1, "", directions, 315)


def test_fahrenheit_is_refused():
    assert "Fahrenheit" in refusal("PERSISTING_DEW_POINT", [68] * 12)


@pytest.mark.parametrize(("month", "season"), [("", range(12)), (1, [11, 0, 1]), (7, [5, 6, 7])])
def test_the_rare_value_of_a_year_or_a_season_against_lmoments3(month, season):
    monthly = np.random.RandomState(0).gumbel(10, 1.5, (30, 12)) + np.arange(12)
    fit = distr.gum.lmom_fit(monthly[:, list(season)].max(axis=1))
    assert cells("PERSISTING_EXTREME", monthly, 50, month) == pytest.approx(distr.gum.ppf(0.98, **fit))
