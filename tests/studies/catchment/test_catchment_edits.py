"""A constructed catchment under a user's edits. Expected values are worked here, from the inputs, with NumPy."""

import numpy as np
import pytest
from lmoments3 import distr

from tests.support.helpers import cells, column
from tests.support.varied import Computed, record, worst

VALUES = record("catchment", 1)
INTERVALS = np.array([1.13, 1.059, 1.039])  # WMO-No. 1045, figure 4.5, for 1, 2 and 3 readings
TYPED = {"in_outline_latitudes": None, "in_outline_longitudes": None, "in_area_km2": 500, "in_weights": [0.5, 0.3, 0.2]}
DEW_POINTS = {"in_storm_dew_points": [18], "in_max_dew_points": [23]}


def study(**edits):
    return Computed("catchment", **VALUES | edits)


def by_gauge(statistic, values=VALUES):
    """A row for each gauge, and a column for each duration."""
    return np.array([statistic(np.array(each)) for each in values["in_gauge_maxima"]]).reshape(3, 3)


def hershfield(weights, areal):
    return weights @ by_gauge(lambda maxima: maxima.mean() + 15 * maxima.std(ddof=1)) * INTERVALS * areal


@pytest.fixture(scope="module")
def plain():
    return study()


def test_each_duration_has_its_own_interval_and_areal_factor(plain):
    area, weights = plain["out_area_km2"], plain["out_gauge_weights"]
    wmo, feh = cells("AREAL_REDUCTION", area, 24), np.array(cells("AREAL_REDUCTION", area, [24, 48, 72], method="feh"))
    areal = 1 - (1 - wmo) * (1 - feh) / (1 - feh[0])  # WMO's reduction, continued in proportion to FEH's
    assert plain["out_durations_h"].tolist() == [24, 48, 72] and weights.sum() == pytest.approx(1)
    assert plain["out_pmps_hershfield"] == pytest.approx(hershfield(weights, areal))
    assert "FEH's factors" in plain.warnings


def test_design_depths_against_lmoments3():
    book = study(**TYPED, in_shape=None, in_areal_method="FEH", in_return_period=200)
    depths = by_gauge(lambda maxima: distr.gev.ppf(1 - 1 / 200, **distr.gev.lmom_fit(maxima)))
    assert book["out_design_depths"] == pytest.approx(
        [0.5, 0.3, 0.2] @ depths * INTERVALS * book["out_areal_factors"], rel=1e-5
    )
    assert (book["out_design_lowers"] < book["out_design_depths"]).all()
    assert (book["out_design_depths"] < book["out_design_uppers"]).all()


def test_the_charts_are_read_to_24_hours_and_their_km_is_held_beyond(plain):
    """Each gauge's maxima of 2 and 3 days are 1.25 and 1.4 times those of 1 day, so its PMP is too."""
    days = VALUES["in_gauge_maxima"][::3]
    at_gauges = {"wmo": [cells("PMP_WMO", column(each), 24, 1) / 1.13 for each in days]}
    at_gauges["gev"] = [cells("PMP_GEV", column(each)) for each in days]
    for key, pmps in at_gauges.items():
        expected = plain["out_gauge_weights"] @ pmps * INTERVALS * [1, 1.25, 1.4]
        assert plain[f"out_point_{key}"] == pytest.approx(expected, rel=1e-3)
    assert [row[0] for row in plain.book.read("out_km_bases")][:3] == ["Its duration", "24 h, held", "24 h, held"]


def test_one_typed_weight_leaves_the_rest_in_proportion(plain):
    book, thiessen = study(in_weights=[0.6]), plain["out_gauge_weights"]
    assert book["out_gauge_weights"] == pytest.approx([0.6, *0.4 * thiessen[1:] / thiessen[1:].sum()])
    assert book["out_pmps_hershfield"] == pytest.approx(
        hershfield(book["out_gauge_weights"], book["out_pmp_areal_factors"])
    )
    assert book["out_storm_means"] == pytest.approx(VALUES["in_storm_totals"] @ book["out_gauge_weights"])
    assert "in place of Thiessen's: 1" in book.warnings


def test_a_gauge_that_is_left_out_or_did_not_report_gives_its_area_to_its_neighbours():
    """The other two lie alike about the middle of the rectangle."""
    north, south, _ = np.transpose(VALUES["in_storm_totals"])
    left_out = study(in_leave_out=[None, None, "yes"])
    silent = study(in_storm_totals=[each[:2] for each in VALUES["in_storm_totals"]])
    assert left_out["out_gauge_weights"] == pytest.approx([0.5, 0.5], abs=0.001)
    for book in (left_out, silent):
        assert book["out_storm_means"] == pytest.approx((north + south) / 2, rel=0.001)


def test_a_duration_that_one_gauge_has_is_carried_by_its_ratio_to_24_hours():
    hourly = (np.array(VALUES["in_gauge_maxima"][0]) * 0.4).tolist()
    book = study(
        **TYPED,
        in_steps_h=[1, 24, 24],
        in_maxima_gauges=[*VALUES["in_maxima_gauges"], "North"],
        in_maxima_hours=[*VALUES["in_maxima_hours"], 1],
        in_gauge_maxima=[*VALUES["in_gauge_maxima"], hourly],
    )
    assert book["out_durations_h"].tolist() == [1, 24, 48, 72]
    assert book["out_means"][0] / book["out_means"][1] == pytest.approx(0.4 * 1.13 / 1.01)
    assert "Only 50% of the weight has maxima of 1 h" in book.warnings


def test_a_storm_is_maximised_and_transposed_with_its_own_values(plain):
    assert plain["out_pmps_physical"].size == 0
    book = study(
        **DEW_POINTS, in_storm_heights=[500], in_basin_elevation_m=1500, in_basin_dew_point=22, in_barrier_m=2000
    )
    water = {each: cells("PRECIPITABLE_WATER", *each) for each in ((18, 500), (22, 2000))}
    observed = np.maximum(book["out_storm_means"], book["calc_gauged_0"] if book["calc_gauged_0"].size else 0)
    assert book["out_pmps_physical"] == pytest.approx(observed * INTERVALS * water[22, 2000] / water[18, 500])


def test_the_physical_estimate_is_the_envelope_of_the_storms():
    table = {"in_table_storms": ["B"], "in_table_hours": [48], "in_table_steps": [1], "in_table_areas": [100, 1000]}
    weather = {"in_storm_names": ["A", "B"], "in_storm_dew_points": [18, 23], "in_max_dew_points": [23, 23]}
    book, alone = study(**TYPED, **table, **weather, in_table_depths=[[600], [400]]), study(**TYPED, **DEW_POINTS)
    tabled = (600 - 200 * np.log10(5)) * 1.01
    assert book["out_pmps_physical"] == pytest.approx(np.maximum(alone["out_pmps_physical"], [0, tabled, tabled]))
    assert [row[0] for row in book.book.read("out_pmp_storms")][:2] == ["A", "B"]


def test_published_values_are_brought_to_the_catchment():
    book = study(
        **TYPED,
        in_areal_method="ARR",
        in_arr_region="Tasmania",
        in_published_hours=[24, 48, 24, 72, 6],
        in_published_depths=[900, 1000, 200, 1100, 500],
        in_published_periods=[None, None, 100],
        in_published_areas=[None, 510, None, 25],
    )
    assert book["out_pmps_published"] == pytest.approx([900 * 0.903, 1000])  # WMO's chart, at 500 km2
    assert book["out_design_published"] == pytest.approx(
        [200 * cells("AREAL_REDUCTION", 500, 24, "", "", "arr", 100, "Tasmania")]
    )
    assert "not used: 1, first in row 4" in book.warnings
    assert book["out_published_depths"][-1] == pytest.approx(500 * 0.851), "6 h is not one of the study's durations"


def test_the_highest_statistical_estimate_stands_until_one_is_chosen_with_a_reason(plain):
    highest = np.max([plain[f"out_pmps_{key}"] for key in ("wmo", "hershfield", "gev")], axis=0)
    assert plain["out_pmps_adopted"] == pytest.approx(highest)
    unexplained = study(in_adopted_estimate="WMO")
    for book in (plain, unexplained):
        assert book["out_review_status"] == "Not yet reviewed" and "Not yet reviewed" in book.warnings
    book = study(
        in_adopted_estimate="WMO",
        in_adoption_reason="=1+1",
        in_adopted_hours=[72, 48],
        in_adopted_depths=[2000],
        in_adopted_estimates=[None, "GEV"],
    )
    assert book["out_pmps_adopted"] == pytest.approx([plain["out_pmps_wmo"][0], plain["out_pmps_gev"][1], 2000])
    assert book["out_review_status"] == "Adopted by the engineer" and "Not yet reviewed" not in book.warnings
    assert book["out_storm_depth"] == pytest.approx(2000)


@pytest.mark.parametrize("minutes", [None, 15, 180])
def test_the_storm_nests_the_adopted_depths(minutes):
    book = study(in_storm_step_min=minutes, in_peak_position=0.3)
    steps = book["out_hyetograph"]
    assert steps.size == 72 * 60 / (minutes or 60)
    assert [worst(steps, steps.size * days // 3) for days in (1, 2, 3)] == pytest.approx(book["out_pmps_adopted"])


def test_a_pattern_takes_its_own_duration_and_warns_of_a_deep_burst(plain):
    standard = study(in_storm_pattern="NRCS II")
    assert standard["out_hyetograph"].sum() == pytest.approx(plain["out_pmps_adopted"][0])
    assert "holds a burst deeper" in standard.warnings
    own = {"in_pattern_names": ["Front"], "in_pattern_hours": [72], "in_pattern_shares": [[0], [0.9], [0.95], [1]]}
    book = study(**own, in_storm_pattern="Front")
    assert book["out_hyetograph"][:24].sum() == pytest.approx(0.9 * plain["out_pmps_adopted"][2])
    assert "its worst 24 h" in book.warnings
    stretched = study(**own, in_storm_pattern="Front", in_storm_duration_h=48)
    assert stretched["out_hyetograph"].size == 0 and "never stretched" in stretched.warnings


def mistyped(cell):
    return [[cell, *VALUES["in_gauge_maxima"][0][1:]], *VALUES["in_gauge_maxima"][1:]]


@pytest.mark.parametrize(
    ("edits", "said", "adopted"),
    [
        ({"in_adopted_hours": [48], "in_adopted_depths": [300]}, "falls with duration: that of 48 h", 3),
        ({"in_adopted_hours": [24], "in_adopted_depths": [100]}, "24 h is below an observed storm", 3),
        ({"in_adopted_hours": [24], "in_adopted_depths": [250]}, "below the 10000-year design depth", 3),
        ({"in_adopted_hours": [12], "in_adopted_depths": [250]}, "single durations that are not used: 1", 3),
        ({"in_adopted_estimate": "Physical"}, "No PMP is adopted for 24 h", 0),
        ({"in_pmp_areal_method": "ARR"}, "not for a PMP", 0),
        ({"in_pmp_areal_method": "WMO"}, "Areal factor of the PMP: ", 1),
        ({"in_areal_hours": [24], "in_areal_factors": [90]}, "at most 1", 2),
        ({"in_weights": [0.5, 0.3, 0.1]}, "add up to 0.900", 0),
        ({"in_weights": [60]}, "add up to 60.000", 0),
        ({"in_weights": ["half"]}, "have no weights", 0),
        ({"in_latitudes": [40.18, 40.02], "in_longitudes": [-105.15, -105.15]}, "every gauge's position", 0),
        ({"in_longitudes": [105.15, 105.15, 105.02]}, "wrong sign", 0),
        ({"in_gauges": ["North", "North", "East"]}, "listed twice", 0),
        ({"in_gauges": ["Nord", "South", "East"]}, "has no maxima", 0),
        ({"in_maxima_hours": [24, 24, 72] * 3}, "two columns for North in 24 h", 0),
        ({"in_steps_h": [24, None, 24]}, "none for South in 24 h", 0),
        ({"in_gauge_maxima": mistyped(-999)}, "North in 24 h hold text or a negative number", 2),
        ({"in_gauge_maxima": mistyped("12 mm")}, "North in 24 h hold text or a negative number", 2),
        (TYPED | {"in_area_km2": None}, "has no area", 0),
        (TYPED | {"in_area_km2": 20_000}, "Areal factor of the PMP: ", 0),
        ({"in_storm_dew_points": [65], "in_max_dew_points": [72]}, "cannot be maximised", 3),
        ({"in_total_gauges": ["North", "South", "West"]}, "storm totals are not used", 3),
    ],
)
def test_a_slip_is_named_and_gives_no_wrong_number(edits, said, adopted):
    book = study(**edits)
    assert said in book.warnings
    assert book["out_pmps_adopted"].size == adopted and book.problems == []
