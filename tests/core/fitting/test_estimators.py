"""Every estimator against R, SciPy, the papers, and the properties that all must have."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, stats

from pmpxl.core.fitting import gumbel
from pmpxl.core.fitting.models import FAMILIES, Model, fit
from pmpxl.core.numerics import Parameters
from pmpxl.functions import call
from pmpxl.functions.machinery.cells import CellError
from tests.support.helpers import SERIES, cells, reference, refusal, series, shared_table, simulated

PAIRINGS = [(name, method) for name, family in FAMILIES.items() for method in family.estimators]
PERIODS = [2, 10, 100, 1000, 10000]
R_FITS = {"gev_ml": 1e-3, "gumbel_ml": 1e-3} | dict.fromkeys(
    ["gev_lmom", "gumbel_lmom", "glo_lmom", "gno_lmom", "pe3_lmom", "lp3_lmom_log10"], 1e-4
)


@pytest.mark.parametrize("name", SERIES)
def test_against_r(name):
    record, expected = series(name)
    for key, tolerance in R_FITS.items():
        distribution, method = key.split("_")[:2]
        depths = cells("DESIGN_RAINFALL", record, PERIODS, distribution, method)
        assert depths == pytest.approx(list(expected[key]["quantiles"].values()), rel=tolerance), key
        if method == "ml":
            location, scale, shape = cells("DISTRIBUTION_FIT", record, distribution, "ml")
            assert -1e-4 < stats.genextreme.nnlf((-shape, location, scale), record) - expected[key]["nll"] < 1e-8
    assert cells("LMOMENTS", record) == pytest.approx(list(expected["lmoments"].values())[:4])


@pytest.mark.parametrize("name", ["sw_england", "fort_collins", "central_park"])
def test_pareto_against_r(name):
    expected = reference()["gpd"][name]
    daily, threshold = shared_table(expected["file"]).iloc[:, 1].dropna().to_numpy(), expected["threshold"]
    peaks = daily[daily > threshold]
    _, scale, shape = cells("GPD_FIT", peaks, threshold, "ml")
    assert -1e-4 < stats.genpareto.nnlf((shape, threshold, scale), peaks) - expected["ml"]["nll"] < 1e-8
    depths = cells("GPD_QUANTILE", PERIODS, threshold, scale, shape, expected["rate_per_year"])
    assert depths == pytest.approx(list(expected["ml"]["return_levels"].values()), rel=1e-3)
    xi, alpha, k = expected["lmom_known_bound"].values()
    assert cells("GPD_FIT", peaks, threshold) == pytest.approx([xi, alpha, -k], rel=1e-6)
    for method in ("lmom", "ml", "mom"):  # the exponential's scale is the mean excess
        assert cells("GPD_FIT", peaks, threshold, method, 0)[1] == pytest.approx((peaks - threshold).mean())
    _, scale, shape = cells("GPD_FIT", peaks, threshold, "mom")
    assert stats.genpareto(shape, threshold, scale).stats() == pytest.approx((peaks.mean(), peaks.var(ddof=1)))
    assert "below the threshold" in refusal("GPD_FIT", daily, threshold)


def test_annual_maxima_of_poisson_peaks_are_the_linked_gev():
    """P(no peak above x in a year) = exp(-1 / the peaks' return period)."""
    years = cells("GPD_RETURN_PERIOD", 90, 30, 8, 0.2, 3.5)
    assert cells("GEV_CDF", 90, *cells("GPD_TO_GEV", 30, 8, 0.2, 3.5)) == pytest.approx(np.exp(-1 / years))


def test_montreal_s_published_gumbel_depths():
    maxima = shared_table("series/multiduration_montreal.csv")
    for _, row in shared_table("series/published_gumbel_montreal.csv").iterrows():
        record = maxima[f"mm_{row.duration}"].dropna().to_numpy()
        depths = cells("DESIGN_RAINFALL", record, [2, 5, 10, 25, 50, 100, 200], "gumbel", "mom")
        assert depths == pytest.approx(list(row.iloc[1:8]), abs=0.1)


def test_the_hard_fits_reach_evd_s_optimum():
    for row in shared_table("hard_fits.csv").itertuples():
        depth = cells("DESIGN_RAINFALL", [float(each) for each in row.data.split()], 100, "gev", "ml")
        assert depth == pytest.approx(row.evd_q100, rel=1e-3), row.id


# Vivekanandan and Roy, tables 4 and 5: n, method, the 2-year and 500-year depths, and their SEs.
@pytest.mark.parametrize(
    ("n", "method", "depths", "errors"),
    [
        (37, "mom", (101.0, 464.8), (12.0, 68.5)),
        (37, "mlm", (100.2, 364.2), (8.7, 39.1)),
        (37, "mls", (100.7, 495.5), (13.0, 74.3)),
        (37, "osa", (100.6, 402.1), (10.0, 51.2)),
        (37, "pwm", (102.4, 426.7), (10.7, 54.0)),
        (31, "osa", (108.4, 445.2), (12.2, 61.4)),
    ],
)
def test_bhavnagar_s_standard_errors(n, method, depths, errors):
    scale = (depths[1] - depths[0]) / np.diff(stats.gumbel_r.isf([1 / 2, 1 / 500]))[0]
    assert cells("GUMBEL_SE", [2, 500], scale, n, method) == pytest.approx(errors, abs=0.08)


def test_order_statistics_by_lieblein_s_table():
    table, record = shared_table("charts/lieblein_weights.csv"), simulated(37)
    groups = [np.sort(group) for group in np.split(record, range(5, 37, 5))]
    expected = sum(g.size / 37 * g @ table[table.n == g.size].iloc[:, 2:].to_numpy() for g in groups)
    assert cells("GUMBEL_FIT", record, "osa") == pytest.approx(expected, rel=1e-5)
    assert [gumbel.groups(n) for n in (31, 30, 32, 7, 4)] == [
        [(5, 5), (1, 6)], [(5, 6)], [(5, 6), (1, 2)], [(1, 5), (1, 2)], [(1, 4)]
    ]  # fmt: skip


def test_least_squares_against_scipy():
    record, ranks = np.sort(simulated(40)), np.arange(1, 41)
    line = stats.linregress(record, stats.gumbel_r.ppf((ranks - 0.44) / 40.12))
    assert cells("GUMBEL_FIT", record, "ls") == pytest.approx([-line.intercept / line.slope, 1 / line.slope])

    def residuals(p):
        return np.sqrt(record) * (record - stats.genextreme.ppf(ranks / 41, -p[2], p[0], p[1]))

    best = optimize.least_squares(residuals, [50, 15, 0.1], xtol=1e-14, ftol=1e-14).x
    assert cells("GEV_FIT", record, "wls") == pytest.approx(best, rel=1e-5)
    assert cells("GEV_FIT", record, "wls", best[2]) == pytest.approx(best, rel=1e-5)


def test_frechet_against_scipy():
    record = simulated(60)
    c, _, scale = stats.invweibull.fit(record, floc=0)
    assert cells("DISTRIBUTION_FIT", record, "frechet", "ml") == pytest.approx([scale, scale / c, 1 / c], rel=1e-4)
    location, _, shape = cells("DISTRIBUTION_FIT", record, "frechet", "mom")
    assert stats.invweibull(1 / shape, 0, location).stats() == pytest.approx((record.mean(), record.var(ddof=1)))
    location, _, shape = cells("DISTRIBUTION_FIT", record, "frechet")
    frechet = stats.invweibull(1 / shape, 0, location)
    l2 = frechet.expect(lambda x: x * (2 * frechet.cdf(x) - 1))
    assert [frechet.mean(), l2] == pytest.approx(stats.lmoment(record, [1, 2]), rel=1e-6)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("shape", [-0.2, 0.0, 5e-4, 0.3])
def test_each_density_is_the_slope_of_its_distribution(name, shape):
    family = FAMILIES[name]
    parameters = Parameters(1.7, 0.15, shape) if name == "lp3" else Parameters(50.0, 12.0, shape)
    slope = (family.exceedance(69.999, parameters) - family.exceedance(70.001, parameters)) / 0.002
    assert np.exp(family.log_density(70.0, parameters)) == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize(("distribution", "method"), PAIRINGS)
@given(seed=st.integers(0, 10**6), factor=st.sampled_from([1 / 25.4, 10.0]))
def test_units_order_and_inversion(distribution, method, seed, factor):
    record = simulated(50, seed)
    assume(method != "wls" or cells("PMP_WHY", "GEV_FIT", record, method) == "OK")  # it refuses some records
    depths = cells("DESIGN_RAINFALL", record, [2, 100, 1e9], distribution, method)
    other = record * factor if method == "osa" else record[::-1] * factor
    assert cells("DESIGN_RAINFALL", other, [2, 100, 1e9], distribution, method) == pytest.approx(
        np.multiply(depths, factor), rel=1e-6
    )
    periods = cells("RAINFALL_RETURN_PERIOD", record, depths, distribution, method)
    assert periods == pytest.approx([2, 100, 1e9], rel=1e-5)


@pytest.mark.parametrize("method", FAMILIES["gev"].estimators)
def test_nothing_jumps_as_the_shape_passes_zero(method):
    shapes = [-1.1e-3, -9e-4, -1e-6, -1e-13, 0, 1e-13, 1e-6, 9e-4, 1.1e-3]
    depths = cells("DESIGN_RAINFALL", simulated(50), 1000, "gev", method, shapes)
    assert depths == pytest.approx(np.polyval(np.polyfit(shapes, depths, 2), shapes), rel=1e-7)


@pytest.mark.parametrize("name", ["glo", "gno", "pe3"])
def test_nothing_jumps_as_the_skewness_passes_zero(name):
    tilts = [-0.1, -0.01, -1e-5, 0, 1e-5, 0.01, 0.1]
    depths = [cells("DESIGN_RAINFALL", [*range(20, 60), 60 + tilt], 1000, name) for tilt in tilts]
    assert depths == pytest.approx(np.polyval(np.polyfit(tilts, depths, 2), tilts), rel=1e-7)


@pytest.mark.parametrize(("distribution", "method"), PAIRINGS)
@pytest.mark.parametrize("record", [[40] * 20, [40] * 19 + [90], [40] + [90] * 19, [40, 40, 90, 90], [30, 45, 80]])
def test_a_degenerate_record_gets_an_error_or_a_sane_depth(distribution, method, record):
    ((depth,),) = call("DESIGN_RAINFALL", record, 100, distribution, method)
    assert depth.code == "#NUM!" if isinstance(depth, CellError) else 40 < depth < 10 * max(record)


def test_a_pairing_that_does_not_exist_lists_those_that_do():
    assert '"lmom"' in refusal("DESIGN_RAINFALL", simulated(30), 100, "pe3", "ml")
    assert '"wls"' in refusal("GEV_FIT", simulated(30), "osa")


def test_no_maximum_is_said_in_words():
    assert "L-moments" in refusal("GEV_FIT", [10, 48, 49, 49.5, 49.8, 50], "ml")


def test_a_stack_of_records_is_fitted_as_each_alone():
    stack = np.array([simulated(45, seed) for seed in range(2, 7)])
    for pairing in PAIRINGS:
        together = np.array(np.broadcast_arrays(*Model(*pairing).estimator(stack))).T
        assert together == pytest.approx(np.array([fit(each, Model(*pairing)).parameters for each in stack]), rel=1e-6)
