"""The IDF study, and the design storm that three studies share."""

from itertools import pairwise

import numpy as np
import pytest

from tests.support.helpers import CENTRAL_PARK, ROOT, cells, reference, shared, shared_table, simulated
from tests.support.studies import filled

STATION = ROOT / "workbooks" / "central_park.xlsx"


def test_montreal_from_the_agency_s_file(studies):
    (path,) = shared("agency").glob("idf_*.txt")
    book = studies.make("idf", path, in_distribution="gumbel")
    published = shared_table("series/published_gumbel_montreal.csv")
    assert filled(book["out_own_minutes"]) == [5, 10, 15, 30, 60, 120, 360, 720, 1440]
    assert book["out_design_depth"] == pytest.approx(published["T100"].iloc[-1], rel=0.12)
    depths = np.array(book["out_idf_depths"][:10])
    assert (np.diff(depths, axis=0) > 0).all() and (np.diff(depths, axis=1) > 0).all()
    assert book["out_idf_intensities"][0] == pytest.approx(12 * depths[0])
    assert set(filled(book["out_idf_basis"])) == {"Fitted"}
    assert max(filled(book["out_hyetograph"])) == pytest.approx(depths[4, 5] * book["out_storm_interval"])


def test_uccle_s_separate_fit_is_r_s(studies):
    book = studies.make("idf", shared("series/multiduration_uccle.csv"), in_shape="")
    expected = reference()["series"]["uccle_1day"]["gev_lmom"]["quantiles"]["100"]
    assert filled(book["out_own_minutes"]) == [1, 10, 60, 1440]
    assert filled(book["out_own_depths"])[-1] == pytest.approx(expected, rel=1e-5)


def test_separate_fits_that_cross_are_named(studies):
    rows = zip(range(1981, 2011), np.linspace(10, 90, 30), np.linspace(75, 100, 30), strict=True)
    text = "year,1 h (mm),2 h (mm)\n" + "".join(f"{year},{short:.1f},{long:.1f}\n" for year, short, long in rows)
    book = studies.make("idf", studies.file("two.csv", text))
    assert "120 minutes gives less rain than a shorter duration" in book.text("Summary")


def test_with_daily_data_alone_every_other_duration_is_marked_as_an_assumption(studies):
    book = studies.make("idf", CENTRAL_PARK, in_shape="", in_duration_h=6)
    daily = reference()["series"]["central_park"]["gev_lmom"]["quantiles"]["100"]
    assert book["out_design_depth"] == pytest.approx(daily * 0.45 ** (np.log(4) / np.log(24)), rel=1e-5)
    assert filled(book["out_idf_basis"]) == ["Assumed"] * 9 + ["Fitted"]
    assert "An assumption" in book.text("Summary")
    own = studies.edit(studies.path, in_ratio_hours=[0.25, 6, 24], in_ratios=[0.2, 0.7, 1])
    assert own["out_design_depth"] == pytest.approx(0.7 * daily, rel=1e-5)


def test_a_pmp_storm_shows_each_factor_and_sums_to_their_product(studies):
    book = studies.edit(STATION, in_storm_basis="pmp wmo", in_area_km2=500, in_warming_c=2, in_peak_position=0.25)
    steps = filled(book["out_hyetograph"])
    assert sum(steps) == pytest.approx(book["out_pmp_wmo"] * 1.07**2)
    assert steps.index(max(steps)) == 5 and min(steps) > 0
    assert "includes a climate factor of 1.145" in book.text("Summary")


@pytest.mark.parametrize("hours", [5 / 60, 0.5, 1, 6])
def test_short_durations(studies, hours):
    record = (simulated(40) * (hours / 24) ** 0.5).round(1)
    book = studies.edit(ROOT / "templates" / "station.xlsx", in_maxima=list(record), in_duration_h=hours)
    assert book["out_pmp_wmo"] == pytest.approx(cells("PMP_WMO", record, hours, 1))
    assert ("scaled by the square root" in book.text("Checks")) == (hours < 1)


@pytest.mark.sweep
def test_the_storm_for_hec_hms_and_swmm(pmpxl, studies, folder):
    book = studies.edit(STATION, in_storm_step_min=30, in_return_period=1000)
    for name in ("storm.csv", "storm.dat"):
        pmpxl("storm", folder / "edited.xlsx", "-o", folder / name, "--start", "2030-06-01")
    heading, *rows = (line.split(",") for line in (folder / "storm.csv").read_text(encoding="utf-8").splitlines())
    assert heading == ["time", "depth_mm"] and (rows[0][0], rows[-1][0]) == ("01Jun2030 00:30", "02Jun2030 00:00")
    depths = [float(row[1]) for row in rows]
    assert depths == pytest.approx(filled(book["out_hyetograph"]), abs=1e-4)
    assert sum(depths) == pytest.approx(1.13 * book["out_design_depth"], abs=1e-4)
    comment, warning, *lines = (folder / "storm.dat").read_text(encoding="utf-8").splitlines()
    assert comment.startswith(";") and warning.startswith("; Warning") and lines[0].startswith("06/01/2030 00:00:00 ")
    assert [float(line.split()[2]) for line in lines] == [*depths, 0]
    assert all(earlier < later for earlier, later in pairwise(lines))


def test_a_storm_cut_short_is_not_exported(pmpxl, folder):
    run = pmpxl("storm", STATION, "-o", folder / "storm.csv", "--set", "in_storm_step_min=1", fails=True)
    assert "Lengthen the time step" in run.err and list(folder.iterdir()) == []


@pytest.mark.parametrize("edit", [{"in_storm_step_min": 60}, {"in_storm_step_min": 15}, {"in_duration_h": 6}])
def test_jfk_s_worst_hour_is_its_table_s_at_any_step(studies, edit):
    book = studies.edit(ROOT / "workbooks" / "jfk_idf.xlsx", **edit)
    assert book["out_storm_worst"][0] == pytest.approx(1.13 * book["out_idf_depths"][4][5])
