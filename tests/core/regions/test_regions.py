"""Networks of stations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr
from scipy import stats

from pmpxl.core.network import tabulated
from tests.support.helpers import NETWORKS, cells, column, network, reference, refusal, simulated, table


@pytest.mark.parametrize("name", NETWORKS)
def test_hosking_and_wallis_against_r_s_lmomrfa(name):
    expected, stations = reference()["regional"][name], network(name)
    statistics = {row[0]: row for row in cells("REGIONAL_STATISTICS", stations)}
    discordancy = {row[0]: row[1:] for row in cells("REGIONAL_DISCORDANCY", stations)}
    assert len(statistics) == len(expected["sites"]) + 1
    for site in expected["sites"]:
        row = statistics[site["name"]]
        assert [*row[1:3], *row[5:8]] == pytest.approx([site[key] for key in ("n", "l_1", "t", "t_3", "t_4")])
        assert discordancy[site["name"]] == [pytest.approx(site["D"]), "discordant" * (site["D"] > 3)]
    for distribution, fit in expected["fits"].items():
        growth = cells("REGIONAL_GROWTH", stations, list(map(float, fit["growth"])), distribution)
        assert growth == pytest.approx(list(fit["growth"].values()), rel=1e-4)

    found = dict(cells("REGIONAL_HETEROGENEITY", stations))
    assert [found[f"V{number}"] for number in "123"] == pytest.approx(expected["V_observed"])
    # Both simulate. With 1,000 runs, a standardised measure m has a standard error of sqrt((1 + m^2 / 2) / 1000).
    simulated_measures = dict(zip(("H1", "H2", "H3"), expected["H"], strict=True))
    simulated_measures |= {f"Z, {each}": expected["Z"][each] for each in expected["fits"]}
    for label, measure in simulated_measures.items():
        assert found[label] == pytest.approx(measure, abs=3 * np.sqrt((1 + measure**2 / 2) / 1000)), label


def test_the_unified_record_against_lmoments3():
    """Koutsoyiannis (2004), eq. 7."""
    records = [simulated(30 + 5 * seed, seed) * (1 + seed) for seed in range(6)]
    rescaled = [x / ((1 + 0.94 / x.size**0.7) * x.mean() - x.max() / x.size**0.87) for x in records]
    fit = distr.gev.lmom_fit(np.concatenate(rescaled))
    assert cells("REGIONAL_FIT", table(records)) == pytest.approx([fit["loc"], fit["scale"], -fit["c"]], rel=1e-5)


@pytest.mark.parametrize("method", ["lmom", "ml", "mom", "wls"])
def test_rescaling_by_mean_and_sd_is_the_paper_s_transformation(method):
    records = [simulated(40, seed, 0.1) * (1 + seed) for seed in range(8)]
    means = [cells("CORRECTED_MEAN", x) for x in records]
    sds = [
        {row[0]: row[1] for row in cells("PMP_WMO_STEPS", x, 24, 1, 0, "", "", "", "", "", 15)}["Adjusted SD"]
        for x in records
    ]
    rescaled = [
        np.mean(sds) / np.mean(means) * (x - mean) / sd + 1 for x, mean, sd in zip(records, means, sds, strict=True)
    ]
    expected = cells("GEV_FIT", np.concatenate(rescaled), method)
    assert cells("REGIONAL_FIT", table(records), method, "", "mean_sd") == pytest.approx(expected)


@pytest.mark.parametrize("method", ["lmom", "ml", "mom", "wls"])
def test_the_peaks_give_the_parameters_of_the_annual_maxima(method):
    """Pareto peaks at one a year go with a GEV of the same parameters: Koutsoyiannis (2004), eq. 1 and 4."""
    maxima = [simulated(100, seed, 0.1) for seed in range(150)]
    peaks = [stats.genpareto.rvs(0.1, 50, 15, 100, random_state=1000 + seed) for seed in range(150)]
    mean = stats.genextreme(-0.1, 50, 15).mean()
    threshold, scale, shape = cells("REGIONAL_PEAKS_FIT", table(peaks), table(maxima), method)
    assert [threshold, scale] == pytest.approx([50 / mean, 15 / mean], rel=0.05)
    assert shape == pytest.approx(0.1, abs=0.03)


def test_the_shape_test_tells_chance_from_a_real_difference():
    alike = [simulated(80, seed, 0.1) for seed in range(40)]
    unlike = [simulated(80, seed, 0.3 if seed % 2 else -0.1) for seed in range(40)]
    assert dict(cells("REGIONAL_SHAPE_TEST", table(alike)))["p-value"] > 0.05
    assert dict(cells("REGIONAL_SHAPE_TEST", table(unlike)))["p-value"] < 0.01


def test_leaving_a_station_out_is_removing_its_column():
    records = [simulated(30, seed) for seed in range(4)]
    assert cells("REGIONAL_GROWTH", table(records), 100, "", ["", "Yes", "no", ""]) == pytest.approx(
        cells("REGIONAL_GROWTH", table(records[:1] + records[2:]), 100)
    )


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([range(1990, 2020), simulated(30)], "Column 1 of network holds years"),
        ([simulated(30), [40, 50, 60]], "Station 2: "),
        ([simulated(30), [40, 50, -999, 60, 70]], "Cell 3 of column 2 of network is -999"),
    ],
)
def test_a_bad_network_is_refused_by_its_place(records, message):
    assert message in refusal("REGIONAL_GROWTH", table(records), 100)


@given(st.lists(st.tuples(st.integers(20, 200), st.floats(1.5, 15)), min_size=2, max_size=30))
def test_the_envelope_touches_a_station_never_rises_and_is_exceeded_by_none(stations):
    means, kms = map(list, zip(*stations, strict=True))
    curve = np.array(cells("HERSHFIELD_ENVELOPE", means, kms, "curve", means))
    assert (curve / kms).min() == pytest.approx(1)
    assert (np.diff(curve[np.argsort(means)]) <= 1e-9).all()
    assert cells("HERSHFIELD_ENVELOPE", means, kms, "constant", 1000) == max(kms)


def test_the_envelope_is_not_extrapolated():
    assert "runs from a mean of 30 to 90" in refusal("HERSHFIELD_ENVELOPE", [30, 60, 90], [9, 6, 3], "curve", 120)


def test_pooling_recovers_the_distribution_that_hershfield_s_stations_gave():
    """The largest of n values has the distribution F^n, so its quantiles make a network free of chance."""
    lengths = np.repeat([17, 37, 57], 1500)
    chances = np.tile(np.arange(1, 1501) / 1501, 3)
    kms = stats.genextreme(-0.13, 0.438, 0.6).ppf(chances ** (1 / lengths))
    observed, fitted, lower, upper = cells("HERSHFIELD_POOLED_CURVE", column(lengths), column(kms), 5)
    assert observed == pytest.approx(1 / stats.genextreme(-0.13, 0.438, 0.6).sf(5), rel=0.005)
    assert fitted == pytest.approx(1 / stats.genextreme(-0.13, 0.438, 0.6).sf(5), rel=0.1)
    spread = 2.575829 * np.sqrt((1 - 1 / fitted) / fitted / lengths.sum())  # the paper's section 2
    assert [1 / lower, 1 / upper] == pytest.approx([1 / fitted + spread, 1 / fitted - spread])


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.15, 0.6])
def test_a_tabulated_quantile_function_agrees_with_the_exact_one(shape):
    """Against SciPy, whose shape has the other sign."""
    exact = stats.genextreme(-shape, 3.34).isf
    chances = np.concatenate([np.random.RandomState(0).random_sample(20_000), [1e-12, 0.01, 0.99, 1 - 1e-12]])
    assert tabulated(exact)(chances) == pytest.approx(exact(chances), rel=3e-7)
