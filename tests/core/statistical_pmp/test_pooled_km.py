"""The pooled fit of Km, the forms of Km that feed it, and its measured error."""

import numpy as np
import pytest
from scipy import optimize, stats

from pmpxl.core.statistical_pmp import pooled_km
from pmpxl.functions import call
from tests.benchmarks.pooling import SHAPE, fitted, simulated_kms
from tests.support.helpers import cells, column, constructed, refusal, simulated

MIXED = pooled_km.HERSHFIELD_LENGTHS[20::41]


def fit(lengths, kms, *method):
    return np.ravel(cells("HERSHFIELD_POOLED_FIT", column(lengths), column(kms), *method))


def test_the_adjusted_km_by_hand():
    """The others have mean 90 and SD 30 against 100 and 50, so the ratios 0.9 and 0.6 are readings of the charts."""
    years, ratio = 20, 0.6
    largest = years * 100 - (years - 1) * 90
    sd = np.sqrt((largest - 100) ** 2 * years / (years - 1) / (years - 1 - (years - 2) * ratio**2))
    expected = (largest - 100 * 0.941 * 1.02) / (sd * 0.69 * 1.078)
    for form in ("adjusted", "pooling"):
        assert cells("HERSHFIELD_KM_FROM_STATS", years, 100, sd, largest, form) == pytest.approx(expected)
        assert cells("HERSHFIELD_KM", column(constructed(years, 100, sd, largest)), form) == pytest.approx(expected)
    assert cells("HERSHFIELD_KM_FROM_STATS", years, 100, sd, largest) == pytest.approx((largest - 90) / (ratio * sd))


@pytest.mark.parametrize(
    ("record", "reason"),
    [([*range(40, 59), 400], "off the WMO charts"), (list(range(200, 210)), "varies so little")],
)
def test_a_record_with_no_adjusted_km_is_pooled_with_its_own(record, reason):
    assert reason in refusal("HERSHFIELD_KM", record, "adjusted")
    own = (record[-1] - np.mean(record[:-1])) / np.std(record[:-1], ddof=1)
    assert cells("HERSHFIELD_KM", record, "pooling") == pytest.approx(own)


@pytest.mark.parametrize("form", ["adjusted", "pooling"])
def test_nine_years_are_too_few_to_adjust(form):
    assert "adjustments need 10" in refusal("HERSHFIELD_KM", column(simulated(9)), form)


@pytest.mark.parametrize(("years", "shape", "offset"), [(10, 0.6, 0), (10, -0.5, 400), (33, 0.6, 0), (80, 0.1, 0)])
def test_the_simulation_pools_the_km_that_a_sheet_does(years, shape, offset):
    records = offset + np.array([simulated(years, seed, shape) for seed in range(150)])
    expected = [cells("HERSHFIELD_KM", column(record), "pooling") for record in records]
    assert pooled_km.pooling_kms(records) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_the_fit_is_the_optimum_that_scipy_finds(seed):
    """The largest of n values has the density n F^(n - 1) f, and lies below 1.5 with the chance F(1.5)^n."""
    kms = simulated_kms(MIXED, 1, seed)["true"][0]

    def misfit(parameters):
        year = stats.genextreme(-parameters[2], *parameters[:2])
        return -np.where(kms > 1.5, (MIXED - 1) * year.logcdf(kms) + year.logpdf(kms), MIXED * year.logcdf(1.5)).sum()

    best = optimize.minimize(misfit, [0, 1, 0.01], method="Nelder-Mead", options={"xatol": 1e-6, "fatol": 1e-9})
    assert fit(MIXED, kms) == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize("shape", [-0.2, 0, 0.13, 0.4])
def test_a_network_free_of_chance_gives_back_its_distribution(shape):
    """Evenly spaced quantiles of F^n, for three record lengths."""
    lengths = np.repeat([17, 37, 57], 4000)
    kms = stats.genextreme(-shape, 0.44, 0.6).ppf(np.tile(np.arange(0.5, 4000) / 4000, 3) ** (1 / lengths))
    assert fit(lengths, kms) == pytest.approx([0.44, 0.6, shape], abs=0.005)


def test_with_the_true_mean_and_sd_the_fit_has_no_bias():
    """The tolerance is three standard errors of the mean of 40 shapes whose SD is 0.017."""
    lengths = pooled_km.HERSHFIELD_LENGTHS
    shapes, _ = fitted(lengths, simulated_kms(lengths, 40)["true"])
    assert shapes.size == 40
    assert shapes.mean() == pytest.approx(SHAPE, abs=0.008)


def test_how_far_a_km_lies_below_the_paper_s_range_does_not_matter():
    kms = simulated_kms(MIXED, 1)["true"][0]
    assert fit(MIXED, [0.1, *kms[1:]]) == pytest.approx(fit(MIXED, [1.4, *kms[1:]]))


def test_the_paper_s_least_squares_on_dhar_and_kamte_s_stations():
    """The expected shape is from a search with SciPy."""
    kms = np.repeat(2.5 + np.arange(10), (31, 103, 58, 25, 8, 1, 1, 1, 1, 1))
    assert fit([70] * 230, kms, "paper")[2] == pytest.approx(0.3257738, rel=1e-4)


def test_km_values_that_fit_no_curve_are_refused():
    assert "4 different Km" in refusal("HERSHFIELD_POOLED_FIT", [30] * 21, [2, 3, 4] * 7)
    assert "No GEV" in refusal("HERSHFIELD_POOLED_FIT", [30] * 20, [2, 3, 4, *[5] * 17])


def test_the_stated_error_is_that_of_networks_drawn_by_scipy():
    """Tolerances are three standard errors of the difference between two simulations of 500 networks."""
    lengths = np.full(64, 60.0)
    shapes, chances = fitted(lengths, simulated_kms(lengths, 500)["pooling"])
    bias, sd, low, high, true = np.ravel(cells("HERSHFIELD_POOLED_ERROR", column(lengths)))
    assert bias == pytest.approx(shapes.mean() - SHAPE, abs=0.021)
    assert sd == pytest.approx(shapes.std(ddof=1), abs=0.015)
    assert [(chances > 1 / low).mean(), (chances < 1 / high).mean()] == pytest.approx([0.05, 0.05], abs=0.04)
    year = stats.genextreme(-SHAPE)
    assert true == pytest.approx(1 / year.sf(year.mean() + 15 * year.std()))


def test_the_error_ignores_blanks_and_the_stations_order():
    lengths = MIXED.tolist()
    assert call("HERSHFIELD_POOLED_ERROR", [None, *lengths[::-1], ""]) == call("HERSHFIELD_POOLED_ERROR", lengths)


@pytest.mark.parametrize(
    ("lengths", "reason"),
    [([30] * 19, "at least 20"), ([9] + [30] * 20, "from 10 to 1,000"), ([10] * 20, "the error is unknown")],
)
def test_the_error_is_refused_where_it_cannot_be_measured(lengths, reason):
    assert reason in refusal("HERSHFIELD_POOLED_ERROR", lengths)
