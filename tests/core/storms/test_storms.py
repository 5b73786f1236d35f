"""IDF curves and design storms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr

from tests.support.helpers import cells, refusal, shared_table, simulated, table

MONTREAL_HOURS = [5 / 60, 10 / 60, 0.25, 0.5, 1, 2, 6, 12, 24]
UCCLE_HOURS = [1 / 60, 10 / 60, 1, 24]


def maxima(name):
    return table([column.dropna() for _, column in shared_table(f"series/multiduration_{name}.csv").items()][1:])


def test_the_model_recovers_the_curve_that_made_the_data():
    record, hours = simulated(40), np.array([0.1, 0.5, 1, 6, 24])
    fit = distr.gev.lmom_fit(np.tile(record, 5))
    found = cells("IDF_FIT", np.outer(record, hours / (hours + 0.2) ** 0.75), hours)
    assert found == pytest.approx([fit["loc"], fit["scale"], -fit["c"], 0.2, 0.75], rel=1e-4)


def test_montreal_s_model_lies_close_to_the_agency_s_separate_fits():
    """Within 12%: a separate 100-year depth from 79 years has a standard error of about 7%."""
    published = shared_table("series/published_gumbel_montreal.csv")
    model = cells("IDF_FIT", maxima("montreal"), MONTREAL_HOURS, "gumbel")
    for period in (2, 10, 100):
        assert cells("IDF_DEPTH", MONTREAL_HOURS, period, *model) == pytest.approx(
            list(published[f"T{period}"]), rel=0.12
        )


def test_uccle_s_model_keeps_each_duration_s_mean():
    """The Gumbel's mean is its 2.328-year depth."""
    model = cells("IDF_FIT", maxima("uccle"), UCCLE_HOURS, "gumbel")
    means = shared_table("series/multiduration_uccle.csv").mean().iloc[1:]
    assert cells("IDF_DEPTH", UCCLE_HOURS, 2.328, *model) == pytest.approx(list(means), rel=0.05)


@pytest.mark.parametrize(("name", "hours"), [("montreal", MONTREAL_HOURS), ("uccle", UCCLE_HOURS)])
def test_depth_never_falls_as_duration_or_return_period_grows(name, hours):
    model = cells("IDF_FIT", maxima(name), hours)
    depths = np.array(cells("IDF_DEPTH", np.geomspace(0.01, 72, 30)[:, None], np.geomspace(1.5, 1e6, 20), *model))
    assert (np.diff(depths, axis=0) > 0).all() and (np.diff(depths, axis=1) > 0).all()


def test_intensities_given_for_depths_are_refused():
    assert "not intensities" in refusal("IDF_FIT", np.outer(simulated(20), [4, 2, 1]), [1, 4, 16])


def test_the_user_s_ratios_and_areal_table_are_read_between_rows_and_not_beyond():
    assert cells("SCALE_DURATION", 100, 24, 6, "", [1.5, 24], [0.25, 1]) == pytest.approx(50)
    assert "Add rows" in refusal("SCALE_DURATION", 100, 24, 1, "", [1.5, 24], [0.25, 1])
    assert cells("AREAL_REDUCTION", [50, 300], 24, [100, 500], [0.9, 0.7]) == pytest.approx([0.95, 0.8])
    assert "Add rows" in refusal("AREAL_REDUCTION", 600, 24, [100, 500], [0.9, 0.7])


def test_the_uplift_is_off_by_default():
    assert cells("CLIMATE_UPLIFT", 100) == 100
    assert "For 7%, give 7" in refusal("CLIMATE_UPLIFT", 100, 2, 0.07)


@given(st.integers(1, 100), st.floats(0, 1), st.floats(0.05, 0.9), st.floats(0, 2))
def test_alternating_blocks_hold_every_shorter_duration_s_depth_about_the_peak(count, peak, exponent, theta):
    steps = np.array(cells("HYETOGRAPH", 150, count / 4, 0.25, peak, "", exponent, theta)[1:])
    blocks, hours = steps[:, 2], steps[:, 1]
    assert (blocks >= 0).all() and blocks.sum() == pytest.approx(150) == steps[-1, 3]
    assert abs(blocks.argmax() + 0.5 - peak * count) <= 0.5 + 1e-6
    growth = hours / (hours + theta) ** (1 - exponent)
    wettest = [np.convolve(blocks, np.ones(width), "valid").max() for width in range(1, count + 1)]
    assert wettest == pytest.approx(150 * growth / growth[-1])


@pytest.mark.parametrize("pattern", [[1, 3], [0, 0.25, 1], [0, 25, 100]])
def test_a_pattern_of_shares_or_a_cumulative_one(pattern):
    assert [row[2] for row in cells("HYETOGRAPH", 80, 4, 1, "", pattern)[1:]] == pytest.approx([10, 10, 30, 30])


def test_a_step_must_divide_the_storm():
    assert "not a whole number" in refusal("HYETOGRAPH", 80, 24, 5)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ([0, 0.08, 0.35, 0.82, 0.81, 0.94, 1], "dips from 0.82 to 0.81 at value 5"),
        ([0, 8, 35, 82, 8.4, 94, 100], "dips from 82 to 8.4"),
        ([0, 0.3, 1.4, 3.3, 3.7, 4.1], "ends at 4.1"),
        ([0.3, 1.4, 3.3, 3.7, 4.1], "does not start at 0"),
    ],
)
def test_a_faulty_cumulative_pattern_is_not_taken_for_shares(pattern, cause):
    assert cause in refusal("HYETOGRAPH", 80, 6, 1, "", pattern)


@pytest.mark.parametrize(
    ("pattern", "depths"),
    [
        ([0, 1, 3, 3.5, 4], [1, 2, 0.5, 0.5]),
        ([1, 2, 3, 4], [0.4, 0.8, 1.2, 1.6]),
        ([0, 20, 40, 40], [0, 0.8, 1.6, 1.6]),
    ],
)
def test_a_curve_that_ends_at_the_depth_is_cumulative_and_rising_shares_are_shares(pattern, depths):
    assert [row[2] for row in cells("HYETOGRAPH", 4, 4, 1, "", pattern)[1:]] == pytest.approx(depths)


@pytest.mark.parametrize("seed", range(30))
def test_a_storm_holds_each_known_depth_at_any_step(seed):
    """Known depths whose rate falls from one to the next, as rain's does."""
    random, hours = np.random.RandomState(seed), np.array([1, 2, 6, 12, 24])
    known = np.cumsum(np.diff(hours, prepend=0) * 30 * np.cumprod(random.uniform(0.4, 0.95, 5)))
    duration, steps = random.choice([6, 24, 48]), random.choice([1, 4, 12])
    depth = cells("NESTED_DEPTH", duration, hours, known)
    from_one_step = {"known_hours": [1 / steps, *hours], "known_depths": [known[0] / steps, *known]}
    rows = cells("HYETOGRAPH", depth, duration, 1 / steps, random.rand(), **from_one_step)
    storm = np.array([row[2] for row in rows[1:]])
    found = [np.convolve(storm, np.ones(each * steps)).max() for each in hours[hours <= duration]]
    assert found == pytest.approx(known[hours <= duration]) and storm.sum() == pytest.approx(depth)
    assert cells("WORST_DEPTH", storm, 1 / steps, 2) == pytest.approx(known[1])


def test_a_nested_depth_never_falls_as_the_duration_grows():
    depths = cells("NESTED_DEPTH", np.geomspace(0.1, 72, 200), [24, 1, 2, 6], [90, 40, 38, 70])
    assert (np.diff(depths) >= 0).all() and cells("NESTED_DEPTH", 2, [1, 2], [40, 38]) == pytest.approx(40)
