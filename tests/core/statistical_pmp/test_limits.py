"""The sampling error of a PMP, and the curve that joins one."""

import numpy as np
import pytest
from scipy import stats

from tests.support.helpers import cells, column, extensions, refusal, series, simulated

TRUTH = stats.genextreme(-0.15, 50, 15)


@pytest.mark.parametrize("years", [10, 30, 100])
@pytest.mark.parametrize("km", [None, 15])
def test_the_limits_hold_the_pmp_of_the_true_mean_and_sd(years, km):
    """Of 400 records, 95% should, with a standard error of 1.1 points."""
    pmp = 1.13 * (TRUTH.mean() + (km or cells("HERSHFIELD_KM_CHART", TRUTH.mean())) * TRUTH.std())
    records = [
        each for seed in range(400) if cells("PMP_WHY", "PMP_WMO", each := simulated(years, seed), 24, 1) == "OK"
    ]
    limits = [cells("PMP_INTERVAL", record, 24, 1, km=km) for record in records]
    assert np.mean([lower < pmp < upper for lower, upper in limits]) == pytest.approx(0.95, abs=0.033)


def test_central_park_s_decades_hold_the_pmp_of_its_whole_record():
    record, _ = series("central_park")
    whole, (lower, upper) = cells("PMP_WMO", record, 24, 1), cells("PMP_INTERVAL", record, 24, 1)
    decades = np.array([cells("PMP_INTERVAL", record[start : start + 10], 24, 1) for start in range(0, 150, 10)])
    assert lower < whole < upper and (np.diff(np.log(decades)) > 2 * np.log(upper / lower)).all()
    assert ((decades[:, 0] < whole) & (whole < decades[:, 1])).sum() in (13, 14, 15)  # 14.25 are expected


def test_units_and_the_interval_factor_scale_the_limits():
    record = simulated(30)
    inches = np.array(cells("PMP_INTERVAL", record / 25.4, 24, 24, 0.9, "in"))
    assert inches * 25.4 * 1.13 / 1.01 == pytest.approx(cells("PMP_INTERVAL", record, 24, 1, 0.9))
    assert "at least 10" in refusal("PMP_INTERVAL", record[:9], 24, 1)
    assert "Lower the confidence" in refusal("PMP_INTERVAL", record, 24, 1, 0.9999)


@pytest.mark.parametrize("number", [0, 1, 2])
def test_the_curve_to_a_pmp_against_bryan(number):
    case = extensions()["curve_to_pmp"]["cases"][number]
    anchors = [case[key] for key in ("depth_1000", "depth_2000", "pmp", "pmp_return_period")]
    periods = [1000, 2000, *case["return_periods"], anchors[3]]
    expected = [*anchors[:2], *case["gev_through_three_points"], anchors[2]]
    assert cells("CURVE_TO_PMP", periods, *anchors) == pytest.approx(expected, rel=1e-5)
    if case["monotone"]:
        expected[2:-1] = case["parabola"]
        assert cells("CURVE_TO_PMP", periods, *anchors, "parabola") == pytest.approx(expected, rel=1e-5)
    else:
        assert "turn back" in refusal("CURVE_TO_PMP", column(periods), *anchors, "parabola")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((500, 300, 335, 900, 1e7), "does not reach"),
        ((1e8, 300, 335, 900, 1e7), "does not reach"),
        ((1e4, 300, 335, 320, 1e7), "must rise"),
        ((1500, 300, 335, 900, 2000), "above 2,000"),
        ((1e4, 300, 335, 335.01, 1e7), "No GEV"),
    ],
)
def test_the_curve_is_never_extrapolated(arguments, reason):
    assert reason in refusal("CURVE_TO_PMP", *arguments)
