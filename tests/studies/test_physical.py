"""The physical study, on JFK's hourly record and on typed storms."""

import pandas as pd
import pytest
from lmoments3 import distr

from tests.support.helpers import ROOT, cells, shared, shared_table
from tests.support.studies import GAUGES, filled

BLANK = ROOT / "templates" / "physical.xlsx"
WATER_20, WATER_24 = 53.10, 75.72  # MetPy, in mm; 15.26 and 19.48 of them are below 1,000 m
TYPED = {
    "in_storms": ["A", "B"],
    "in_storm_depths": [100, 120],
    "in_storm_dew_points": [20, 24],
    "in_max_dew_points": [24, 24],
    "in_storm_winds": [10, 0],
    "in_max_winds": [12, 12],
}


def test_jfk_against_pandas(studies):
    book = studies.make("physical", shared("series/hourly_jfk.csv"), in_season_months="")
    rows = shared_table("series/hourly_jfk.csv")
    hourly = rows.groupby(pd.to_datetime(rows["datetime_lst"]).dt.floor("h")).last().asfreq("h")
    totals, held = hourly["precip_in"].rolling(24).sum(), hourly["dewpoint_c"].rolling(12).min()
    ends = pd.to_datetime(filled(book["in_storms"])).floor("h")
    assert ends[0] == totals.round(6).idxmax() and ends.sort_values().diff().min() >= pd.Timedelta("48h")
    assert filled(book["in_storm_depths"]) == pytest.approx(list(totals[ends]))
    assert filled(book["in_storm_dew_points"]) == [held[end - pd.Timedelta("12h") : end].max() for end in ends]
    yearly = held.groupby(held.index.year).max().drop(2018)  # that year ends before August
    assert book["out_max_dew_points"][0] == pytest.approx(distr.gum.ppf(0.98, **distr.gum.lmom_fit(yearly)), abs=0.01)
    assert book["out_pmp_physical"] == max(filled(book["out_maximised"]))
    assert "The weather record is short: about 9 years" in book.text("Summary")
    assert {"Physical", "Hershfield", "GEV"} <= set(book.text("Summary").replace(",", " ").split())


def test_three_hourly_readings_and_a_sector(studies):
    """Constructed: one storm a year, whose wind is southerly, and a stronger northerly at other times."""
    times = pd.date_range("2001", "2006", freq="3h", inclusive="left")
    wet = (times.month == 7) & (times.day == 10)
    table = {"date": times, "rain (mm)": wet * (times.year - 1995), "dew point (C)": wet * 10 + times.year - 1995}
    table |= {"wind speed (m/s)": 20 - 12 * wet, "wind direction": wet * 180}
    path = studies.file("3-hourly.csv", pd.DataFrame(table).to_csv(index=False))
    book = studies.make("physical", path, "--sector", "90-270", "--storms", "2", "--persisting", "24")
    assert "held through 24 consecutive" in book.text("Checks") and "12 hours" not in book.text("Checks")
    assert book["table_storms"][0][:5] == ["2005-07-10 21:00", 7, 80, 20, 8]
    assert book["in_monthly_winds"][0] == [0] * 6 + [8] + [0] * 5


def test_typed_storms_follow_eq_3_to_5_and_a_calm_divides_nothing(studies):
    book = studies.edit(BLANK, **TYPED, in_use_wind="yes")
    assert filled(book["out_maximised"]) == pytest.approx([120 * WATER_24 / WATER_20, 120], rel=1e-3)
    assert book["out_controlling_storm"] == "A"
    assert "in a calm or with no wind, which get no wind factor: 1" in book.text("Summary")
    capped = studies.edit(BLANK, **TYPED, in_cap=1.1)
    assert (capped["out_controlling_storm"], capped["out_pmp_physical"]) == ("B", 120)


def test_transposition_and_barrier(studies):
    book = studies.edit(BLANK, **TYPED, in_basin_dew_point=20, in_barrier_m=1000)
    assert book["out_maximised"][1] == pytest.approx(120 * (WATER_20 - 15.26) / WATER_24, rel=1e-3)
    assert "does not exceed the largest observation" in book.text("Summary")


@pytest.mark.parametrize(
    ("dew_point", "warning"), [(26, "factor below 1, which is used as 1: 1"), (5, "implausible: 1")]
)
def test_a_doubtful_factor_is_flagged(studies, dew_point, warning):
    book = studies.edit(BLANK, **TYPED | {"in_storm_dew_points": [dew_point, 24]})
    assert warning in book.text("Summary") and book["out_maximised"][0] >= 100


def test_depth_area_curves_their_envelope_and_the_basin_s_pmp(studies):
    book = studies.with_mapped_storms()
    first, second = 175 * WATER_24 / WATER_20, cells("DEPTH_AREA_GAUGES", *zip(*GAUGES, strict=True), 500)
    assert filled(book["out_curve_basin_depths"]) == pytest.approx([first, first / 2, second], rel=1e-3)
    assert book["out_pmp_basin"] == pytest.approx(1.13 * first, rel=1e-3) == book["out_storm_sum"]
    assert book["out_envelope"][0][5] == pytest.approx(cells("DEPTH_AREA_GAUGES", *zip(*GAUGES, strict=True), 1000))
    assert "may be too low" not in book.text("Summary")
    unmapped = studies.edit(studies.path, in_storm_depths=[200, 240, 260])
    assert "no depth-area curve: 1, first C" in unmapped.text("Summary")


def test_a_daily_record_has_no_persisting_values(studies):
    path = shared("agency/USW00094728.dly")
    assert "no dew points" in studies.pmpxl("study", path, "--template", "physical", "-o", studies.path, fails=True).err


def test_a_table_of_storms_with_a_total_a_gap_and_ambiguous_dates(studies, pmpxl):
    path = studies.file(
        "storms.csv", "date,depth (mm),dew point (C)\n01/07/2001,100,20\n02/08/2002,,21\nTotal,100,41\nSource: a log\n"
    )
    assert "--dates" in pmpxl("study", path, "--template", "physical", "-o", studies.path, fails=True).err
    book = studies.make("physical", path, "--dates", "day-first", in_max_dew_points=[24, 24])
    assert (filled(book["in_storms"]), filled(book["in_storm_months"])) == (["01/07/2001", "02/08/2002"], [7, 8])
    assert "as totals or notes: Total, Source: a log" in studies.run.err
    assert "for want of a depth: 1" in studies.run.err


def test_an_area_with_a_thousands_separator_is_not_read_as_a_decimal(studies, pmpxl):
    storms = studies.file("storms.csv", "storm,month,depth (mm),dew point (C)\nA,7,200,20\n")
    areas = studies.file("areas.csv", 'storm,area (km2),isohyet (mm)\nA,0,200\nA,"1,250",100\n')
    run = pmpxl("study", storms, areas, "--template", "physical", "-o", studies.path, fails=True)
    assert 'line 3: in "1,250"' in run.err


def test_jfk_s_summary_says_that_its_storms_are_a_lower_bound_and_exports_the_highest_estimate(studies):
    book = studies.edit(ROOT / "workbooks" / "jfk_physical.xlsx")
    assert all(words in book.text("Summary") for words in ("a lower bound", "differ widely", "first estimate"))
    assert book["out_storm_depth"] == pytest.approx(max(filled(book["out_point_pmps"])))
    assert book["out_storm_depth"] > 2 * book["out_pmp_physical_factored"]


def test_the_depth_area_chart_draws_the_areal_factors_that_an_unmapped_study_uses(studies):
    """WMO's chart reads 1 up to 25 km2, and 0.903 at 500 km2 for 24 h. Beyond 24 h it has only the former."""
    book = studies.edit(BLANK, **TYPED, in_area_km2=500)
    curve = dict(zip(book["plot_reduced_x"], book["plot_reduced_y"], strict=True))
    assert curve[25] == book["out_pmp_physical"] and curve[500] == pytest.approx(0.903 * curve[25])
    assert book["out_pmp_basin"] == pytest.approx(curve[500] * book["out_interval_factor"]) and max(curve) == 1000
    assert book["plot_reduced"] == "Controlling storm x WMO's areal factors (mm)"
    assert set(studies.edit(BLANK, **TYPED, in_duration_h=48)["plot_reduced_x"]) == {10, 25}
