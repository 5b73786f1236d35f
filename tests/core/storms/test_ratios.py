"""Ratios by duration, the areal factor that continues WMO's curves, and targets that cannot all be nested."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.benchmarks import hindcast
from tests.support.helpers import cells, refusal


def worst(rows, steps):
    return np.convolve([row[2] for row in rows[1:]], np.ones(steps), "valid").max()


@pytest.mark.parametrize(
    ("rule", "hours", "shares"),
    [
        # Bell's 0.54 x minutes^0.25 - 0.50 is 0.3075, 0.5627, 0.7638 and 1.0029 at 5, 15, 30 and 60 minutes.
        ("hour ratio", [5 / 60, 0.25, 0.5, 1, 24**0.5, 24], [0.1380, 0.2525, 0.3427, 0.45, 0.45**0.5, 1]),
        # CETESB's table as shares of 24 h, from a Brazilian program that lists them so.
        ("CETESB", [5 / 60, 10 / 60, 0.25, 25 / 60], [0.106, 0.168, 0.218, 0.283]),
        ("CETESB", [0.5, 1, 6, 12], [0.311, 0.42, 0.72, 0.85]),
        ("one-third rule", [3, 24 / 27], [1 / 2, 1 / 3]),
        ("wmo", [0.5, 1, 6], [0.34 * 0.7638 / 1.0029, 0.34, 0.84]),
    ],
)  # fmt: skip
def test_each_rule_gives_its_source_s_shares_and_a_quarter_power_beyond_a_day(rule, hours, shares):
    assert cells("DURATION_RATIO", hours, rule) == pytest.approx(shares, abs=5e-4)
    assert cells("DURATION_RATIO", 24 * 16, rule) == pytest.approx(2)
    assert cells("DURATION_RATIO", 96, rule, "", 0.5) == pytest.approx(2)
    assert (np.diff(cells("DURATION_RATIO", np.geomspace(0.01, 200, 300), rule)) > 0).all()


def test_a_rule_s_own_number_is_used_and_a_wrong_one_refused():
    assert cells("DURATION_RATIO", [1, 6], "exponent", "", 0.5) == pytest.approx([24**-0.5, 0.5])
    assert cells("DURATION_RATIO", 1, "", 0.2) == pytest.approx(0.2)
    assert "no exponent is given" in refusal("DURATION_RATIO", 1, "exponent")
    assert "Most gauges have" in refusal("DURATION_RATIO", 1, "", 45)


def test_a_recorded_ratio_is_of_the_years_that_have_both_maxima():
    hours, days = [10, None, 20, 30, 10, 30, 90], [50, 500, 50, 50, 50, 50, None]
    assert cells("MAXIMA_RATIO", hours, days, 1) == pytest.approx(100 / 250)
    assert "5 are needed" in refusal("MAXIMA_RATIO", hours[:5], days[:5], 1)
    assert "not intensities" in refusal("MAXIMA_RATIO", [120] * 5, [50] * 5, 5 / 60)
    assert "duration in hours" in refusal("MAXIMA_RATIO", [20] * 5, [50] * 5, 60)
    assert "missing year" in refusal("MAXIMA_RATIO", [20, 20, 0, 20, 20], [50] * 5, 1)


@pytest.mark.parametrize("hours", [0.5, 1, 6, 24, 25, 72, 192])
def test_depth_never_rises_with_area_and_has_no_step(hours):
    areas = sorted({*range(0, 1100), *np.geomspace(1100, 10_000, 50).round()})
    factors = np.array(cells("AREAL_REDUCTION", areas, hours, method="wmo-feh"))
    assert (np.diff(factors) <= 0).all() and factors[0] == 1
    assert factors[1001] == pytest.approx(factors[1000], rel=1e-3)
    assert (factors >= cells("AREAL_REDUCTION", areas, max(0.5, hours - 1), method="wmo-feh")).all()


def test_wmo_s_curves_are_kept_and_continued_in_proportion_to_feh_s():
    """0.865 is the chart's end at 24 h. FEH's equation gives 0.8921 at 1,000 km2 and 0.8756 at 2,000."""
    assert cells("AREAL_REDUCTION", [200, 1000], 24, method="wmo-feh") == pytest.approx([0.934, 0.865])
    assert cells("AREAL_REDUCTION", 2000, 24, method="WMO, then FEH") == pytest.approx(0.865 * 0.8756 / 0.8921, 2e-4)
    assert "10,000 km2" in refusal("AREAL_REDUCTION", 10_001, 24, "", "", "wmo-feh")


@pytest.mark.parametrize("two_days", [440, 660])
def test_a_deeper_long_duration_never_cuts_a_burst(two_days):
    """WMO puts 34% of 24 h in 1 h, and 84% in 6."""
    known = {"known_hours": [24, 48], "known_depths": [412, two_days], "scaling": "wmo"}
    assert cells("NESTED_DEPTH", 6, **known) == pytest.approx(0.84 * 412)
    rows = cells("HYETOGRAPH", two_days, 48, 1, **known)
    assert [worst(rows, 1), worst(rows, 6), worst(rows, 48)] == pytest.approx([0.34 * 412, 0.84 * 412, two_days])
    assert worst(rows, 24) >= 412 - 1e-9
    assert cells("NESTED_DEPTH", 12, [6, 24, 48], [200, 400, two_days]) == pytest.approx(200 * 2**0.5)


@given(st.lists(st.floats(0, 60), min_size=7, max_size=7), st.sampled_from([1, 4, 12]), st.floats(0, 1))
def test_no_target_is_cut_and_none_beyond_the_storm_shapes_it(rises, steps, peak):
    hours, depths = np.array([1, 2, 6, 12, 24, 48, 72]), 5 + np.cumsum(rises)
    storm = cells("HYETOGRAPH", depths[4], 24, 1 / steps, peak, known_hours=hours, known_depths=depths)
    found = np.array([worst(storm, each * steps) for each in hours[:5]])
    assert (found >= depths[:5] * (1 - 1e-9)).all() and found[-1] == pytest.approx(depths[4])
    assert worst(storm, 1) >= depths[0] / steps**0.5 * (1 - 1e-9)
    assert storm == cells("HYETOGRAPH", depths[4], 24, 1 / steps, peak, known_hours=hours[:5], known_depths=depths[:5])


def test_withheld_canadian_years_exceed_the_short_100_year_depths_rarely():
    """One percent is ideal. The square root, which fails the same test, shows that it can fail."""
    percent, gauges, _ = hindcast.exceedance(range(3))
    assert gauges == 90
    for method in (hindcast.NEIGHBOURS, hindcast.DEFAULT):
        assert percent.loc[method, 15:].between(0.4, 2.5).all(), percent
    assert percent.loc["The exponent 0.5", 60] > 20
