"""Ordinary work on a catchment study: slips in pasting, adding a year, leaving a gauge out, and reading the warnings.

Expected values are worked here with NumPy, from what was entered.
"""

import numpy as np
import pytest
from scipy import stats

from tests.studies.catchment.test_catchment_files import files, rain
from tests.support.helpers import cells, column
from tests.support.varied import Computed, record

VALUES = record("catchment", 1)
MAXIMA = VALUES["in_gauge_maxima"]
INTERVALS = np.array([1.13, 1.059, 1.039])  # WMO-No. 1045, figure 4.5, for 1, 2 and 3 readings
NO_OUTLINE = {"in_outline_latitudes": None, "in_outline_longitudes": None, "in_area_km2": 500}
YEARS = list(range(1961, 2021))


def study(**edits):
    return Computed("catchment", **VALUES | edits)


def warning(book, subject):
    """The one warning on a subject, or "" if there is none."""
    found = [
        finding for name, result, finding in book.book.read("table_checks") if (name, result) == (subject, "Warning")
    ]
    assert len(found) < 2
    return "".join(found)


def means(maxima, weights):
    return weights @ np.array([np.mean(each) for each in maxima]).reshape(-1, 3) * INTERVALS


def test_durations_are_read_as_people_type_them_in_every_table():
    numbers = {
        "in_published_hours": [48],
        "in_published_depths": [900],
        "in_areal_hours": [72],
        "in_areal_factors": [0.8],
        "in_adopted_hours": [72],
        "in_adopted_depths": [1500],
        "in_table_storms": ["A"],
        "in_table_hours": [48],
        "in_table_steps": [0.5],
        "in_table_areas": [100, 1000],
        "in_table_depths": [[600], [400]],
        "in_storm_dew_points": [18],
        "in_max_dew_points": [23],
        "in_pattern_names": ["Front"],
        "in_pattern_hours": [48],
        "in_pattern_shares": [[0], [0.9], [1]],
        "in_storm_pattern": "Front",
    }
    words = {24: "1 day", 48: "48 h", 72: "3 days", 0.5: "30 min"}
    entered = VALUES | numbers
    worded = {name: [words[each] for each in entered[name]] for name in entered if "_hours" in name or "_steps" in name}
    book = study(**numbers | worded)
    assert len(worded) == 10 and book.results() == study(**numbers).results()
    assert book["out_pmps_adopted"][2] == 1500 and book["out_pmp_areal_factors"][2] == 0.8
    assert book["out_tabled_maximised"].size == 1 and book["calc_storm_h"] == 48


def test_a_year_with_blanks_and_an_incomplete_depth_loses_those_values_alone():
    added = [70, None, 95, "incomplete 400", 80, 90, None, None, None]
    weights = [0.5, 0.3, 0.2]
    book = study(
        **NO_OUTLINE,
        in_weights=weights,
        in_gauge_maxima=[[*each, new] for each, new in zip(MAXIMA, added, strict=True)],
    )
    kept = [[*each, new] if isinstance(new, int) else each for each, new in zip(MAXIMA, added, strict=True)]
    assert book["out_means"] == pytest.approx(means(kept, weights))
    assert book["out_gauge_pmps_gev"][1] == pytest.approx(cells("PMP_GEV", column(MAXIMA[3])))
    assert book["out_design_uppers"].size == 3 and "not used" not in book.warnings


def test_an_incomplete_year_stands_on_the_data_sheet_and_its_cell_takes_it_back(studies):
    frame = rain()
    frame.loc["2005-09":"2005-12", "West (mm)"] = None
    book = studies.make("catchment", *files(studies, frame))
    west = book["in_maxima_gauges"][0].index("West")
    assert book["in_gauge_maxima"][5][west] == "incomplete 200" and book["out_gauge_years"][west] == 11
    assert 'clear the word "incomplete"' in studies.run.err and book["out_gauge_largests"][west] < 200


def test_a_gauge_left_out_of_typed_weights_leaves_the_others_in_proportion():
    book = study(**NO_OUTLINE, in_weights=[0.6, 0.38, 0.02], in_leave_out=[None, None, "yes"])
    assert book["out_means"] == pytest.approx(means(MAXIMA[:6], np.array([0.6, 0.38]) / 0.98))
    assert "add up to 0.980" in warning(book, "Your own weights, scaled")
    assert warning(book, "Gauges left out").endswith(": East.")


def test_each_change_of_method_is_warned_of_with_both_values():
    """East has too few years for the WMO procedure and none of 72 h, and did not report the storm."""
    weights, maxima = np.array([0.7, 0.28, 0.02]), [*MAXIMA[:6], MAXIMA[6][:8], MAXIMA[7], []]
    totals = [each[:2] for each in VALUES["in_storm_totals"]]
    book = study(in_weights=weights.tolist(), in_gauge_maxima=maxima, in_storm_totals=totals)
    others = weights[:2] / 0.98

    wmo = others @ [cells("PMP_WMO", column(each), 24, 1) for each in maxima[:6:3]] * book["out_pmp_areal_factors"][0]
    said = warning(book, "Estimates behind the highest")
    assert f"for 24 h, {book['out_pmps_adopted'][0]:,.1f} mm" in said and f"WMO would give {wmo:,.1f} mm" in said

    day = np.array([np.mean(each) for each in maxima[::3]])
    theirs = means(maxima[:6], others)[2]
    carried = theirs * (weights @ day) / (others @ day[:2])
    said = warning(book, "Gauges for each duration")
    assert f"{theirs:.1f} mm, is carried to the catchment as {carried:.1f} mm" in said and said.endswith(": East.")

    said = warning(book, "Your own weights in a storm")  # North and South lie alike about the middle
    shared, redrawn = (float(each.split()[-1]) for each in said.split(" mm")[:2])
    assert any((shared, redrawn) == pytest.approx((others @ each, np.mean(each)), rel=0.001) for each in totals)
    assert f"North (0.700 for {book['calc_thiessen'][0]:.3f})" in warning(book, "Your own weights")


def sound_maxima():
    """Nine columns of Gumbel quantiles, in an order that passes every record check."""
    day = stats.gumbel_r.ppf((np.arange(60) + 0.5) / 60, 60, 15)[np.random.RandomState(0).permutation(60)]
    return [(day * growth).round(2).tolist() for _ in range(3) for growth in (1, 1.25, 1.4)]


def test_the_record_checks_run_on_every_duration_and_list_their_gauges_and_years():
    maxima = sound_maxima()
    maxima[2][10], maxima[4][20], maxima[7][30], maxima[8][30] = 900, 3, 800, 850
    maxima[1][40:43] = maxima[5][40:43] = [88.0] * 3
    maxima[6].sort()
    book = study(**NO_OUTLINE, in_weights=[0.6, 0.38, 0.02], in_gauge_maxima=maxima, calc_data_years=YEARS)
    assert "High at North (1971), East (1991). Low at South (1981). For North in 72 h" in warning(book, "Outliers")
    assert "at North, South. For North in 48 h: The value 88" in warning(book, "Repeated values")
    assert ["Trend", "OK", "Only at minor gauges: see Each gauge."] in book.book.read("table_checks")
    assert "Trend" in book.book.read("calc_record_warnings")[6][0]
    assert warning(book, "Km against the gauges' own").startswith(
        "Km is 15.0, which is not an envelope of North, East."
    )
    assert not any(warning(book, subject) for subject in ("Years", "Order of the years", "Gauges' positions"))


def test_slips_in_pasting_are_named():
    book = study(
        in_latitudes=[40.18, 40.02, -105.02],
        in_longitudes=[-105.15, 105.15, 40.1],
        calc_data_years=[1999, *YEARS[1:-2], 61.5, "Mean"],
        in_storm_totals=[[*each, 90] for each in VALUES["in_storm_totals"]],
        in_published_hours=["a while"],
        in_total_steps=[15, 30, 60],
        table_patterns_headings=[["Front"], [24]],
    )
    assert "gauges: South, East." in warning(book, "Gauges' positions")
    assert "years: 1999, 61.5, Mean." in warning(book, "Years") and warning(book, "Order of the years")
    said = warning(book, "Durations as typed")
    assert 'Published sheet: "a while" is no duration' in said and "Storm totals sheet are read as minutes" in said
    assert ["Trend", "Not checked", ""] in book.book.read("table_checks")
    assert warning(book, "Gauges of the storm totals") and "headings of the patterns" in warning(
        book, "Entries outside the tables"
    )


def test_positions_one_column_to_the_left_and_a_duration_that_has_no_weight_are_named():
    book = study(
        **NO_OUTLINE,
        in_weights=[0.6, 0.4, 0],
        in_latitudes=VALUES["in_longitudes"],
        in_longitudes=None,
        in_maxima_hours=[24, 48, 72, 24, 48, 72, 24, 48, 96],
    )
    assert "3 gauges have a latitude, and 0 a longitude" in warning(book, "Gauges' columns")
    assert "have maxima of 96 h" in warning(book, "Durations with no weight")
