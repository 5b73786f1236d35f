"""The GEV with a trend, against R's evd and ismev."""

import numpy as np
import pytest

from tests.support.helpers import cells, extensions, maxima_by_year, refusal, simulated


def fitted(*arguments):
    return dict(cells("GEV_TREND", *arguments))


@pytest.mark.parametrize("name", ["central_park", "montreal_1h", "fremantle"])
def test_by_year(name):
    expected = extensions()["nonstationary_gev"]["by_year"][name]
    years, depths = maxima_by_year(expected["file"])
    for model, own, trend in (("scaled", "scaled", "rate"), ("location", "linear_location", "slope")):
        found, by_r = fitted(depths, years, model), expected[own]
        assert 100 * found["trend"] == pytest.approx(by_r[f"{trend}_per_century"], rel=0.002)
        assert (found["p"], found["shape"]) == pytest.approx((by_r["p"], by_r["shape"]), rel=0.002)
        assert -found["log-likelihood"] == pytest.approx(by_r["nll"], abs=1e-4)
    scaled = fitted(depths, years)
    assert [100 * scaled["lower"], 100 * scaled["upper"]] == pytest.approx(
        expected["scaled"]["rate_profile95"], rel=0.002
    )


def test_a_known_trend_moves_the_estimate_by_itself_and_a_gap_keeps_the_pairs():
    record, years = simulated(60), np.arange(60.0)
    grown = fitted(record * np.exp(0.02 * years), years)
    assert grown["trend"] == pytest.approx(fitted(record, years)["trend"] + 0.02, abs=1e-7) and grown["p"] < 0.001
    assert fitted([None, *record[1:]], years) == fitted(record[1:], years[1:])


@pytest.mark.parametrize(
    ("record", "covariate", "reason"),
    [
        (simulated(19), range(19), "at least 20"),
        (simulated(30), range(29), "differ in length"),
        (simulated(30), [1] * 30, "one that varies"),
        (simulated(30), [*range(29), None], "Cell 30 of covariate"),
        (np.arange(30.0) + 1, range(30), "no proper maximum"),
    ],
)
def test_refusals(record, covariate, reason):
    assert reason in refusal("GEV_TREND", record, covariate, "location")
