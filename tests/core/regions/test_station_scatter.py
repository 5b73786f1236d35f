"""Table 4 and figure 8 of Koutsoyiannis (2004), for a network."""

import numpy as np
import pytest
from lmoments3 import distr
from scipy import stats

from tests.support.helpers import cells, simulated, table

RECORDS = [simulated(40 + 10 * (seed % 4), seed) * (1 + seed / 9) for seed in range(12)]


def test_the_methods_against_lmoments3_and_scipy():
    found = {label: row for label, *row in cells("REGIONAL_METHODS", table(RECORDS))}
    by_lmoments = np.array([list(distr.gev.lmom_fit(each).values()) for each in RECORDS])
    starts = zip(RECORDS, by_lmoments, strict=True)
    by_likelihood = np.array([stats.genextreme.fit(each, c, loc=at, scale=by) for each, (c, at, by) in starts])
    for place, (c, location, scale) in ((0, by_likelihood.T), (2, by_lmoments.T)):
        assert found["Shape: mean"][place] == pytest.approx(-c.mean(), abs=1e-4)
        assert found["Lambda: SD"][place] == pytest.approx(scale.std(ddof=1), rel=1e-4)
        assert found["Psi: least"][place] == pytest.approx((location / scale).min(), rel=1e-4)
        assert found["Shapes above 0 (%)"][place] == pytest.approx(100 * (c < 0).mean())
    assert found["Stations fitted"] == [12] * 3


def test_a_station_that_a_method_cannot_fit_is_counted_out():
    found = cells("REGIONAL_METHODS", table([*RECORDS, [1, 9.7, 9.8, 9.9, 10]]))
    assert found[-1][1] == 12 and found[1][1] == cells("REGIONAL_METHODS", table(RECORDS))[1][1]


@pytest.mark.parametrize("statistic", ["CV", "Skewness", "Shape"])
def test_one_gev_explains_the_scatter_of_records_that_come_from_one(statistic):
    records = [simulated(100, seed, 0.1) for seed in range(400)]
    low, high = np.array(cells("REGIONAL_SCATTER", table(records), statistic, [[0.1], [0.9]]))
    observed, common, varying = high - low
    assert observed == pytest.approx(common, rel=0.12) and varying > 1.2 * common
    if by_scipy := {"CV": lambda x: stats.variation(x, ddof=1), "Skewness": lambda x: stats.skew(x, bias=False)}.get(
        statistic
    ):
        assert low[0] == pytest.approx(np.quantile([by_scipy(each) for each in records], 0.1))
