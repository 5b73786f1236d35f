"""The Bayesian GEV, against a reference quadrature, RMC-BestFit's published example and a plain grid with SciPy."""

from math import inf

import numpy as np
import pytest
from scipy import stats

from pmpxl.core.fitting.bayes import History, Prior, posterior
from tests.support.helpers import cells, column, extensions, maxima_by_year, refusal, simulated

NORMAL_PRIORS = [
    *(f"{name}/{prior}" for name in ("central_park", "uccle", "maiquetia_to1998") for prior in ("narrow", "wide")),
    *(f"central_park_1980{history}/wide" for history in ("", "+history_exact", "+history_count")),
    "maiquetia_to1999/wide",
    "kamp_4/wide",
]


def case(name):
    found = extensions()["bayesian_gev"]["cases"][name]
    years, depths = maxima_by_year(found["inputs"]["file"])
    first, last = found["inputs"]["years"]
    return depths[(years >= first) & (years <= last)], found


@pytest.mark.parametrize("name", NORMAL_PRIORS)
def test_against_the_reference_quadrature(name):
    record, found = case(name)
    given, prior = found["inputs"], found["inputs"]["shape_prior"]
    history = given.get("intervals") or column(given.get("hist_exact", [None]))
    rest = prior["mean"], prior["sd"], history, given.get("threshold"), given.get("years_below")
    rows = cells("GEV_BAYES", record, column([100, 10_000]), 0.95, *rest)
    for row, period, within in zip(rows, ("T100", "T10000"), (0.005, 0.01), strict=True):
        expected = [found["quadrature"][period][key] for key in ("50", "2.5", "97.5", "predictive")]
        assert row == pytest.approx(expected, rel=within)


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_the_kamp_against_bestfit_s_published_limits(number):
    record, found = case(f"kamp_{number}/flat")
    given = found["inputs"]
    storms = tuple(map(tuple, given.get("intervals", ())))
    history = History(storms, given.get("threshold", inf), given.get("years_below", 0))
    fitted = posterior(record, Prior(0, inf, flat_on_scale=True), history)
    for period in (100, 1000):
        printed = found["published_rmc_bestfit"][f"T{period}"]
        assert fitted.depths(period, (0.05, 0.95))[:2] == pytest.approx([printed["5"], printed["95"]], rel=0.01)


def test_a_short_record_that_is_mostly_history_against_a_plain_grid():
    """The hardest case for the gamma that stands for the rate: each kind of evidence, and few measured years."""
    record, bounds = simulated(8, 3), [[90, None], [40, None], [70, 140], [0, 60], [120, 120]]
    axes = np.linspace(20, 90, 71), np.linspace(1.5, 4.2, 72), np.linspace(-0.45, 0.65, 73)
    location, log_scale, shape = np.meshgrid(*axes, indexing="ij")
    gev = stats.genextreme(-shape, location, np.exp(log_scale))
    weights = stats.norm.pdf(shape, 0.1, 0.122) * gev.cdf(130) ** 20 * np.prod([gev.pdf(x) for x in (*record, 120)], 0)
    weights *= gev.sf(90) * gev.sf(40) * (gev.cdf(140) - gev.cdf(70)) * (gev.cdf(60) - gev.cdf(0))
    weights /= weights.sum()
    *percentiles, predictive = cells("GEV_BAYES", record, 100, 0.9, None, None, bounds, 130, 20)
    assert [weights[gev.isf(0.01) < each].sum() for each in percentiles] == pytest.approx([0.5, 0.05, 0.95], abs=0.002)
    assert (weights * gev.sf(predictive)).sum() == pytest.approx(0.01, rel=0.002)


@pytest.mark.parametrize(
    "record",
    [
        simulated(5),
        simulated(3000),
        simulated(40, 1, -0.4),
        simulated(40, 2, 0.6),
        np.append(simulated(30), 5000),
        np.append(simulated(30) + 1000, 1),
        np.append(simulated(25) - 25, [0, 0, 0]),
        simulated(60).round(-1),
    ],
    ids=["short", "long", "bounded", "heavy", "high outlier", "low outlier", "dry years", "coarse"],
)
def test_an_odd_record_gives_the_same_ordered_limits_in_inches(record):
    rows = np.array(cells("GEV_BAYES", record, column([2, 100, 10_000])))
    median, lower, upper, predictive = rows.T
    assert (lower < median).all() and (median < upper).all() and (np.diff(rows, axis=0) > 0).all()
    assert predictive[-1] > median[-1]
    assert 25.4 * np.array(cells("GEV_BAYES", record / 25.4, column([2, 100, 10_000]))) == pytest.approx(rows, rel=1e-6)


def test_a_long_record_under_a_narrow_prior_has_the_limits_of_a_known_shape():
    record = simulated(2000)
    profile = cells("DESIGN_INTERVAL", record, 100, 0.95, "gev", "ml", 0.15, "profile")
    assert cells("GEV_BAYES", record, 100, 0.95, 0.15, 0.001)[1:3] == pytest.approx(profile, rel=0.001)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((simulated(4), 100), "at least 5"),
        (([0] * 30 + [3, 9, 20], 100), "No posterior"),
        ((simulated(6), 1e9, 0.95, 0, 5), "says nothing useful"),
        ((simulated(30), 100, None, None, 0), "DESIGN_INTERVAL"),
        ((simulated(30), 100, None, None, None, [[1821, 230]]), "lower bound first, and no years"),
        ((simulated(30), 100, None, None, None, [[None, 230]]), "no lower bound"),
        ((simulated(30), 100, None, None, None, [[200, 210, 220]]), "3 columns"),
        ((simulated(30), 100, None, None, None, None, 150), "go together"),
        ((simulated(30), 100, None, None, None, None, None, 100), "go together"),
        ((simulated(30), 100, None, None, None, None, 6, 100), "Check its unit"),
    ],
)
def test_refusals(arguments, reason):
    assert reason in refusal("GEV_BAYES", *arguments)
