import numpy as np
import pytest
from scipy import stats

from pmpxl.core.fitting import bootstrap
from pmpxl.core.fitting.models import FAMILIES, Model
from pmpxl.core.series import record_checks
from tests.support.helpers import SERIES, cells, refusal, series, simulated

TRUE_100 = stats.genextreme(-0.15, 50, 15).isf(0.01)


@pytest.mark.parametrize("name", SERIES)
def test_profile_limits_against_r(name):
    record, expected = series(name)
    limits = cells("DESIGN_INTERVAL", record, 100, 0.95, "gev", "ml", None, "profile")
    assert limits == pytest.approx(expected["gev_profile95_T100"]["interval"], rel=1e-5)


@pytest.mark.parametrize(("count", "shape"), [(30, None), (100, None), (30, 0.15)])
@pytest.mark.sweep
def test_the_bootstrap_holds_the_true_depth(count, shape):
    limits = np.array(
        [cells("DESIGN_INTERVAL", simulated(count, seed), 100, 0.95, "gev", "lmom", shape) for seed in range(600)]
    )
    assert 0.92 <= ((limits[:, 0] < TRUE_100) & (limits[:, 1] > TRUE_100)).mean() <= 0.975


@pytest.mark.parametrize("distribution", FAMILIES)
def test_limits_enclose_the_depth_scale_with_units_and_never_change(distribution):
    record = simulated(60)
    lower, upper = cells("DESIGN_INTERVAL", record, 100, 0.9, distribution)
    assert lower < cells("DESIGN_RAINFALL", record, 100, distribution) < upper
    assert cells("DESIGN_INTERVAL", record[::-1] / 25.4, 100, 0.9, distribution) == pytest.approx(
        [lower / 25.4, upper / 25.4]
    )


def test_resamples_with_no_likelihood_fit_are_refitted_not_dropped():
    record, model = simulated(15, 3), Model("gev", "ml")
    with np.errstate(all="ignore"):
        assert np.isnan(model.estimator(bootstrap.simulated(record, model)).scale).sum() > 10
        assert np.isfinite(bootstrap.refits(record, model).scale).sum() == 1000


def test_what_an_interval_refuses():
    assert '"ml"' in refusal("DESIGN_INTERVAL", simulated(30), 100, None, None, None, None, "profile")
    assert "give 0.95" in refusal("DESIGN_INTERVAL", simulated(30), 100, 95)
    assert "Lower the confidence" in refusal("DESIGN_INTERVAL", simulated(30), 100, 0.9999)


def test_quality_against_scipy():
    record = simulated(40, 2)
    ks, _, ks_p, known, _, ad, ad_p, rmse, aic = (value for _, value in cells("FIT_QUALITY", record, "gumbel", "ml"))
    fitted = stats.gumbel_r(*stats.gumbel_r.fit(record))
    for statistic, value, p in (("ks", ks, ks_p), ("ad", ad, ad_p)):
        peer = stats.goodness_of_fit(stats.gumbel_r, record, statistic=statistic, n_mc_samples=1500, rng=1)
        assert (value, p) == (pytest.approx(peer.statistic), pytest.approx(peer.pvalue, abs=0.05))
    assert known == pytest.approx(stats.kstwo.isf(0.05, 40), rel=3e-3)
    assert aic == pytest.approx(4 - 2 * fitted.logpdf(record).sum())
    assert rmse == pytest.approx(np.sqrt(np.mean((np.sort(record) - fitted.ppf((np.arange(40) + 0.56) / 40.12)) ** 2)))


def test_prediction_limits_against_the_beta_distribution_of_ranks():
    record = simulated(30)
    location, scale, shape = cells("GEV_FIT", record)
    table, ranks = np.array(cells("PREDICTION_LIMITS", record)[1:]), np.arange(1, 31)
    for column, chance in ((3, 0.975), (5, 0.025)):
        exact = stats.genextreme(-shape, location, scale).isf(stats.beta(ranks, 31 - ranks).ppf(chance))
        assert table[:, column] == pytest.approx(exact, rel=0.02)


def test_reduced_variates_by_their_formulas():
    assert cells("REDUCED_VARIATE", 100, ["gev", "pareto"]) == pytest.approx(
        [((-np.log(0.99)) ** -0.15 - 1) / 0.15, (100**0.15 - 1) / 0.15]
    )
    assert cells("PLOTTING_POSITION", 1, 9, ["weibull", "cunnane"]) == pytest.approx([0.1, 0.6 / 9.2])


SOUND = np.round(simulated(60, 5), 1)


def warned(record, *more):
    return {subject for subject, verdict, _ in cells("RECORD_CHECK", record, *more) if verdict == "Warning"}


@pytest.mark.parametrize(
    ("record", "subject"),
    [
        (SOUND[:15], "Record length"),
        ([*SOUND, -999], "Missing-value codes"),
        ([*SOUND, 999.9], "Missing-value codes"),
        (SOUND / 25.4, "Units"),
        (SOUND * 10, "Units"),
        ([*SOUND, *SOUND[:6]], "Repeated values"),
        ([*SOUND, 55, 55, 55], "Repeated values"),
        ([*SOUND, 700], "Outliers"),
        ([*SOUND, 4], "Outliers"),
        (SOUND + np.arange(60) * 0.7, "Trend"),
        (SOUND + 25 * (np.arange(60) >= 30), "Change point"),
        (np.sort(SOUND), "Serial correlation"),
    ],
)
def test_a_planted_fault_is_found(record, subject):
    assert warned(SOUND) == warned(SOUND / 25.4, 24, "in") == set()
    assert subject in warned(record)


def test_mann_kendall_against_scipy():
    assert record_checks.mann_kendall(SOUND)[1] == pytest.approx(stats.kendalltau(range(60), SOUND).pvalue, abs=0.006)
