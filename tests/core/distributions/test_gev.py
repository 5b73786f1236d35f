import numpy as np
import pytest
from scipy.stats import genextreme, skew

from pmpxl.core.distributions import gev
from tests.support.helpers import SERIES, cells, constructed, refusal, series


@pytest.mark.parametrize("shape", [-0.6, -0.1, 0, 0.15, 0.3])
def test_distribution_against_scipy(shape):
    peer = genextreme(-shape, 40, 12)
    assert cells("GEV_QUANTILE", [2, 100, 1e9], 40, 12, shape) == pytest.approx(peer.isf([0.5, 0.01, 1e-9]))
    assert cells("GEV_CDF", [0, 55, 500], 40, 12, shape) == pytest.approx(peer.cdf([0, 55, 500]))
    assert cells("GEV_PDF", [0, 55, 500], 40, 12, shape) == pytest.approx(peer.pdf([0, 55, 500]))
    assert cells("GEV_RETURN_PERIOD", 55, 40, 12, shape) == pytest.approx(1 / peer.sf(55))


@pytest.mark.parametrize("shape", [-0.5, -0.041, -0.039, 0, 0.02, 0.039, 0.041, 0.3])
def test_moments_against_scipy(shape):
    mean, variance, skewness = genextreme.stats(-shape, moments="mvs")
    ours = gev.standard_mean(shape), gev.standard_sd(shape) ** 2, gev.skewness(shape)
    assert ours == pytest.approx((mean, variance, skewness), rel=1e-8)


def test_constants_of_koutsoyiannis_2004():
    ours = 1 / gev.standard_sd(0.15), 1 / gev.standard_l2(0.15), gev.standard_mean(0.15)
    assert ours == pytest.approx((0.610, 1.231, 0.750), abs=5e-4)


@pytest.mark.parametrize("name", SERIES)
def test_lmoment_fits_against_r(name):
    record, expected = series(name)
    parameters = expected["gev_lmom"]["params"]
    assert cells("GEV_FIT", record) == pytest.approx(
        [parameters["xi"], parameters["alpha"], -parameters["k"]], abs=1e-5
    )
    assert cells("GUMBEL_FIT", record) == pytest.approx(list(expected["gumbel_lmom"]["params"].values()))


@pytest.mark.parametrize("name", SERIES)
def test_a_fit_by_moments_has_the_record_s_moments_according_to_scipy(name):
    record, _ = series(name)
    location, scale, shape = cells("GEV_FIT", record, "mom")
    expected = record.mean(), record.var(ddof=1), skew(record, bias=False)
    assert genextreme.stats(-shape, location, scale, moments="mvs") == pytest.approx(expected, rel=1e-6)


def test_a_fixed_shape_follows_eq_9_and_10_of_koutsoyiannis_2004():
    record, expected = series("central_park")
    scale = 1.231 * expected["lmoments"]["l_2"]
    assert cells("GEV_FIT", record, "lmom", 0.15) == pytest.approx(
        [record.mean() - 0.750 * scale, scale, 0.15], rel=4e-4
    )


@pytest.mark.parametrize(
    ("statistics", "printed"),
    [
        ((37, 114.1, 79.8, 424.8), [101.0, 171.5, 218.2, 263.0, 321.0, 364.4, 407.7, 464.8, 508.0]),
        ((31, 124.3, 94.8, 430), [108.7, 192.5, 247.9, 301.1, 369.9, 421.5, 472.9, 540.7, 591.9]),
    ],
)
def test_bhavnagar_by_moments(statistics, printed):
    """Vivekanandan and Roy, tables 4 and 5, on constructed records."""
    periods = [2, 5, 10, 20, 50, 100, 200, 500, 1000]
    assert cells("DESIGN_RAINFALL", constructed(*statistics), periods, "gumbel", "mom") == pytest.approx(
        printed, abs=0.3
    )


def test_many_records_are_fitted_at_once():
    records = np.random.default_rng(1).gumbel(50, 10, (4, 30))
    for estimator in (gev.fit_lmoments, gev.fit_moments):
        assert np.transpose(estimator(records)) == pytest.approx(np.array([estimator(row) for row in records]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("GEV_QUANTILE", 1, 40, 12, 0.1), "#NUM! return_period is 1, and must be above 1"),
        (("GEV_QUANTILE", 100, 40, 0, 0.1), "#NUM! scale is 0"),
        (("GEV_QUANTILE", 100, 40, 12, 15), "#NUM! shape is 15"),
        (("GUMBEL_QUANTILE", 1.001, 10, 12), "no rainfall depth"),
        (("GEV_RETURN_PERIOD", 200, 40, 12, -0.1), "above the upper bound"),
        (("GEV_FROM_MOMENTS", 50, 20, 0.5), "no standard deviation"),
        (("GEV_FIT", [10, 10, 50]), "too many equal values"),
        (
            ("DESIGN_RAINFALL", [10, 20, 50], 100, "gumbel", "lmom", 0.15),
            "#VALUE! Gumbel takes no fixed shape",
        ),
    ],
)
def test_refusals(call, message):
    assert message in refusal(*call)
