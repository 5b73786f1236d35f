"""The studies' limits, trends, peaks and uplift, as a user edits them."""

import numpy as np
import pytest

from tests.support.helpers import cells, column, extensions, maxima_by_year, series, shared, shared_table
from tests.support.studies import filled
from tests.support.varied import Computed, record, worst

HISTORY = {"in_history_lower": [210.3, 186.2, 188], "in_history_threshold": 150, "in_history_years": 108}


def summary(book):
    sheet = book.book.sheets["Summary"]
    return [sheet.value(position) for position in sheet.positions()]


def test_uccle_s_summary_leads_with_the_limits_that_allow_for_the_shape():
    book = Computed("station", in_maxima=list(series("uccle_1day")[0]), in_return_period=10_000)
    expected = extensions()["bayesian_gev"]["cases"]["uccle/wide"]["quadrature"]["T10000"]
    assert (book["out_bayes_lower"], book["out_bayes_upper"]) == pytest.approx(
        (expected["2.5"], expected["97.5"]), 0.01
    )
    assert (book["out_design_lower"], book["out_design_upper"]) == pytest.approx((156, 315), abs=1)
    shown = summary(book)
    assert shown.index(book["out_bayes_upper"]) < shown.index(book["out_design_upper"])
    assert book["out_bayes_uppers"][-2] == book["out_bayes_upper"] == pytest.approx(book["plot_bayes_high_y"][-1], 1e-5)
    assert "leave out the doubt about Km" in " ".join(map(str, shown))


@pytest.mark.parametrize(("kind", "uppers"), [("exact", HISTORY["in_history_lower"]), ("count", [])])
def test_historical_storms_move_the_limits_and_not_the_adopted_fit(kind, uppers):
    maxima = list(series("central_park")[0][-40:])
    history = HISTORY | {"in_history_upper": uppers} | ({} if uppers else {"in_history_lower": [150] * 3})
    book = Computed("station", in_maxima=maxima, **history)
    expected = extensions()["bayesian_gev"]["cases"][f"central_park_1980+history_{kind}/wide"]["quadrature"]["T100"]
    assert book["out_bayes_upper"] == pytest.approx(expected["97.5"], rel=0.005)
    assert book["out_design_depth"] == pytest.approx(cells("DESIGN_RAINFALL", maxima, 100, shape=0.15))
    assert "istorical" not in book.warnings


@pytest.mark.parametrize(
    ("edits", "warnings"),
    [
        (
            {
                "in_history_lower": [8],
                "in_history_storms": ["1901"],
                "in_years": [1901],
                "in_method": "mom",
                "in_shape": None,
            },
            ["limits are too high", "Check their unit", "counts twice", "only about 91%"],
        ),
        (
            {
                "in_method": "Weighted least squares",
                "in_shape": None,
                "in_history_threshold": 200,
                "in_uplift_method": "AR",
            },
            ["one 30-year record in six", "go together", "not on its list"],
        ),
        (
            {
                "in_shape": 0.3,
                "in_prior_mean": 0,
                "in_prior_sd": 0.01,
                "in_join_method": "Parabola",
                "in_join_period": 1e7,
            },
            ["outside the limits that allow", "turn back"],
        ),
    ],
)
def test_doubtful_choices_are_warned_of(edits, warnings):
    found = Computed("station", **record("station", 1), **edits).warnings
    assert [each for each in warnings if each not in found] == []


def test_each_pmp_has_limits_on_its_own_basis_and_the_chart_joins_the_chosen_one():
    values = record("station", 2)
    edits = {"in_area_km2": 500, "in_interval_factor": 1.2, "in_km": 12, "in_wmo_km": 14, "in_confidence": 0.9}
    book = Computed("station", **values, **edits, in_join_pmp="PMP Hershfield", in_join_period=1e6)
    plain = np.array(cells("PMP_INTERVAL", values["in_maxima"], 24, 1, 0.9, km=12)) / 1.13
    assert [book["out_pmp_hershfield_lower"], book["out_pmp_hershfield_upper"]] == pytest.approx(plain * 1.2 * 0.903)
    for key in ("wmo", "gev"):
        assert book[f"out_pmp_{key}_lower"] < book[f"out_pmp_{key}_factored"] < book[f"out_pmp_{key}_upper"]
    assert book["plot_pmp_limits_y"] == pytest.approx(plain)
    assert book["plot_joined_x"][[0, -1]] == pytest.approx([1000, 1e6])
    assert book["plot_joined_y"][[0, -1]] == pytest.approx([book["out_design_depths"][8], book["out_pmp_hershfield"]])


def test_central_park_against_global_temperature_as_in_r():
    years, maxima = maxima_by_year("series/ams_central_park.csv").tolist()
    listed, anomalies = shared_table("series/global_temperature.csv").iloc[::-1, :2].to_numpy().T.tolist()
    entered = {"in_years": years, "in_maxima": maxima, "in_covariate_years": listed, "in_covariates": anomalies}
    book = Computed("station", **entered)
    expected = extensions()["nonstationary_gev"]["scaled_by_global_temperature"]["cases"]["central_park"]
    found = np.log1p([book[f"out_trend_{name}"] for name in ("change", "lower", "upper")])
    assert found == pytest.approx([expected["rate_per_degree"], *expected["rate_profile95"]], rel=0.002)
    assert "cannot replace a guideline" in book["doc_trend"] and "steady" not in book.warnings
    lacking = Computed("station", **entered | {"in_covariate_years": listed[:50], "in_covariates": anomalies[:50]})
    assert "Cell 1 of covariate is empty" in lacking.warnings
    assert f"needs one row, with a number, for {years[0]:.0f}" in lacking.warnings


def test_a_trend_by_year_is_warned_of():
    maxima = np.array(record("station", 1)["in_maxima"])
    years = np.arange(maxima.size)
    book = Computed("station", in_years=list(1900 + years), in_maxima=list(maxima * 1.02**years))
    assert "A steady climate is rejected" in book.warnings and "for each century" in book.warnings


@pytest.mark.parametrize("template", ["station", "idf"])
def test_by_arr_each_duration_of_the_storm_rises_at_its_own_rate(template):
    values = record(template, 1) | {"in_storm_step_min": 30}
    before, after = Computed(template, **values), Computed(template, **values, in_warming_c=2, in_uplift_method="ARR")
    rises = [worst(after["out_hyetograph"], steps) / worst(before["out_hyetograph"], steps) for steps in (2, 12, 48)]
    assert rises == pytest.approx(np.square([1.15, 1.102, 1.08]), rel=0.005)
    assert "worst hours" not in after.warnings


def test_gumbel_s_tables_by_moments_follow_eq_11_of_vivekanandan_and_roy():
    maxima = np.array(record("station", 3)["in_maxima"])
    book = Computed("station", in_maxima=list(maxima)).book
    depths, errors = (np.array([row[2:] for row in book.read(f"table_gumbel_{each}")]) for each in ("depths", "errors"))
    periods, scale = np.array(book.read("in_gumbel_periods")[0]), maxima.std(ddof=1) * 6**0.5 / np.pi
    variates = -np.log(-np.log(1 - 1 / periods))
    assert depths[0] == pytest.approx(maxima.mean() + scale * (variates - np.euler_gamma))
    assert errors[0] == pytest.approx(scale * np.sqrt((1.1589 + 0.1919 * variates + 1.1 * variates**2) / maxima.size))
    assert (depths + errors)[:, 5] == pytest.approx([row[0] for row in book.read("out_gumbel_plus_se")])
    pmp = maxima.mean() + cells("HERSHFIELD_KM", maxima) * maxima.std(ddof=1)
    assert [row[4] for row in book.read("table_gumbel_pmp")] == pytest.approx((depths + errors)[:, 8] / pmp - 1)


def test_a_season_has_as_many_peaks_as_maxima_and_an_edit_of_the_maxima_is_noticed(studies):
    book = studies.make("station", shared("agency/USW00094728.dly"), "--first-month", "11", "--months", "5")
    peaks, maxima = filled(book["in_peak_depths"]), filled(book["calc_record"])
    assert len(peaks) == len(maxima) and {int(date[5:7]) for date in filled(book["in_peak_dates"])} == {11, 12, 1, 2, 3}
    assert {depth for depth in maxima if depth > book["in_peak_threshold"]} <= set(peaks)
    scale = 0.85 * (np.mean(peaks) - book["in_peak_threshold"])  # of a Pareto of shape 0.15, from its mean
    expected = book["in_peak_threshold"] + scale * ((-np.log(0.99)) ** -0.15 - 1) / 0.15
    assert book["out_peak_depths"][5] == pytest.approx(expected) and "Peaks do not follow" not in book.text("Checks")
    assert "Peaks do not follow" in studies.edit(studies.path, in_leave_out=["yes"]).text("Checks")


def test_your_own_km_replaces_the_envelope_and_carries_its_limits():
    values = record("regional", 1)
    book = Computed("regional", **values, in_own_km=12, in_envelope="curve", in_interval_factor=1.2)
    assert book["out_pmps_modified"] == pytest.approx(1.2 * (book["out_means"] + 12 * book["out_sds"]))
    assert set(book["plot_envelope_y"]) == {12} and book["out_km_adopted"] == 12 != book["out_envelope_km"]
    for kind, km in (("modified", 12), ("standard", None)):
        lower, upper = cells("PMP_INTERVAL", values["in_network"][2], 24, 1, km=km)
        found = book[f"out_lowers_{kind}"][2], book[f"out_uppers_{kind}"][2]
        assert found == pytest.approx((lower * 1.2 / 1.13, upper * 1.2 / 1.13))
    assert "not an envelope" not in book.warnings
    assert "not an envelope: Gauge" in Computed("regional", **values, in_own_km=2).warnings
    said = str(summary(book))
    assert "By the Km set by the user;" in said and "By the envelope" not in said
    assert "By the envelope;" in str(summary(Computed("regional", **values)))
    mistyped = Computed("regional", **values, in_own_km="about 12").warnings
    assert "Your own Km on the summary is not a number" in mistyped and "not an envelope" not in mistyped


def test_the_network_s_figures_follow_the_papers_equations():
    values = record("regional", 2)
    peaks = [sorted(each)[len(each) // 4 :] for each in values["in_network"]]
    book = Computed("regional", **values, in_peaks=peaks)
    kms, years = book["out_pooling_kms"], book["out_record_years"]
    for name, own in (("all", years > 0), ("3", (years >= 30) & (years < 50))):
        chances = [(kms[own] <= km).sum() / (own.sum() + 1) for km in book[f"plot_class_{name}_y"]]  # 1999, eq. 2
        assert chances and book[f"plot_class_{name}_x"] == pytest.approx(-np.log(-np.log(chances)))
    assert book["plot_class_3_one"] == pytest.approx(
        -np.log(-np.log(np.power(chances, 1 / years[own].mean())))
    )  # eq. 6
    exponent = np.polyfit(np.log(book["out_means"]), np.log(book["out_largests"]), 1)[0]
    assert book["out_power_exponent"] == pytest.approx(exponent)
    largest = max(max(each) / cells("CORRECTED_MEAN", column(each)) for each in values["in_network"])
    assert book["plot_region_peaks_y"].max() == pytest.approx(largest, rel=0.01)
    location, scale, shape = book["out_unified_fits"][:3]
    pareto = location + scale * (book["plot_region_period"] ** shape - 1) / shape  # 2004, eq. 4
    assert book["plot_region_lmom"] == pytest.approx(pareto)
