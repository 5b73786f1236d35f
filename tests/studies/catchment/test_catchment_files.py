"""Catchment studies from files: the Colorado gauges against reference_extensions.json, and constructed records."""

import json

import numpy as np
import pandas as pd
import pytest

from pmpxl import actions
from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.records.options import Options
from tests.support.books import Stored
from tests.support.helpers import cells, extensions, shared, shared_table
from tests.support.studies import filled

BOULDER = "basins/boulder_creek.geojson"
RING = [[-105.2, 40], [-105, 40], [-105, 40.2], [-105.2, 40.2], [-105.2, 40]]
PLACES = {"West": (40.1, -105.15), "East": (40.1, -105.05), "Beyond": (40.1, -104.9)}
FURTHER = "storms/stageiv_florence.csv", "agency/atlas14_pfds_ann_arbor.csv", "patterns/atlas14_temporal_v10_r2_24h.csv"


@pytest.fixture(scope="module")
def boulder(tmp_path_factory):
    """With every kind of file that the study takes."""
    names = "series/daily_colorado_aproct_mm.csv", "series/network_colorado_stations.csv", *FURTHER
    names += ("patterns/arr_ECnorth_Increments.csv",)
    options = Options(basin=shared(BOULDER), rule=YearRule(4, 7), units="mm")
    return actions.study(list(map(shared, names)), tmp_path_factory.mktemp("boulder") / "study.xlsx", options)


@pytest.mark.xdist_group("boulder")
class TestBoulderCreek:
    def test_its_area_weights_and_the_storm_of_2013(self, boulder):
        book, expected = Stored(boulder.written[0]), extensions()["catchment_mean_colorado"][BOULDER]
        weights = {name: each for name, each in zip(book["out_gauges"], book["out_gauge_weights"], strict=True) if each}
        assert book.errors() == [] and book["out_area_km2"] == pytest.approx(expected["area_km2"], abs=0.1)
        assert weights == pytest.approx(expected["weights"], abs=0.003)
        daily = pd.Series(expected["daily_mean_mm_september_2013"])
        assert book["out_total_storms"][:3] == ["2013-09-12"] * 3 and filled(book["out_durations_h"]) == [24, 48, 72]
        assert book["out_storm_means"][:3] == pytest.approx(
            [daily.rolling(n).sum().max() for n in (1, 2, 3)], rel=0.002
        )
        curves = np.array([filled(row[3:]) for row in book["table_gauged_curves"][:3]])
        assert (np.diff(curves) < 0).all() and (np.diff(curves, axis=0) > 0).all()

    def test_its_pmp_against_pandas(self, boulder):
        """The study drops a few incomplete years, which pandas keeps, and those move it by under 1%."""
        book, weights = Stored(boulder.written[0]), extensions()["catchment_mean_colorado"][BOULDER]["weights"]
        days = shared_table("series/daily_colorado_aproct_mm.csv").set_index("date")[list(weights)]
        days = days.set_axis(pd.to_datetime(days.index)).asfreq("D")
        for row, (count, interval) in enumerate({1: 1.13, 2: 1.059, 3: 1.039}.items()):
            maxima = days.rolling(count).sum().groupby(days.index.year).max()
            point = (maxima.mean() + 15 * maxima.std()) @ pd.Series(weights) * interval
            areal = cells("AREAL_REDUCTION", 1191.3, 24 * count, method="wmo-feh")
            assert book["out_pmps_hershfield"][row] == pytest.approx(point * areal, rel=0.01)

    def test_no_dew_point_is_invented(self, boulder):
        book = Stored(boulder.written[0])
        assert filled(book["in_storm_dew_points"]) == filled(book["out_pmps_physical"]) == []

    def test_florence_s_table(self, boulder):
        book, expected = Stored(boulder.written[0]), extensions()["depth_area_duration"]
        places = [book["in_table_areas"][0].index(area) for area in expected["areas_km2"]]
        found = {f"{row[1]}h": [row[3 + at] for at in places] for row in book["table_storm_tables"] if row[0]}
        assert found == {hours: pytest.approx(row, abs=0.01) for hours, row in expected["wettest_cells"].items()}

    def test_atlas_14_is_compared_and_its_place_is_doubted(self, boulder):
        """Its file has 5.11, 5.76 and 6.11 inches at 100 years, for Ann Arbor."""
        book = Stored(boulder.written[0])
        expected = np.array([5.11, 5.76, 6.11]) * 25.4 * filled(book["out_areal_factors"])
        assert filled(book["out_design_published"]) == pytest.approx(expected)
        assert any("km from the catchment" in warning for warning in boulder.warnings)

    @pytest.mark.sweep
    def test_downloaded_patterns_and_a_maximised_grid_reach_the_exported_storm(self, boulder, folder):
        book = Stored(boulder.written[0])
        patterns = dict(zip(book["in_pattern_hours"], enumerate(book["in_pattern_names"]), strict=True))
        for hours in (24, 72):
            row, name = patterns[hours]
            settings = [f"in_storm_pattern={name}", f"in_storm_step_min={hours * 60 // 24}"]
            path = actions.storm(boulder.written[0], folder / f"{hours}.csv", settings=settings).written[0]
            shares = filled(book["in_pattern_shares"][row])
            expected = np.interp(np.arange(1, 25) / 24, np.linspace(0, 1, len(shares)), shares)
            adopted = book["out_pmps_adopted"][hours // 24 - 1]
            assert pd.read_csv(path)["depth_mm"].cumsum().tolist() == pytest.approx(adopted * expected, abs=1e-3)
        spare = "," * (len(filled(book["in_storm_names"])) - 1)
        settings = [f"in_storm_dew_points={spare}23", f"in_max_dew_points={spare}25"]
        moved = Stored(actions.recalc(boulder.written[0], folder / "moved.xlsx", settings).written[0])
        at_basin = book["calc_tabled_0"][book["out_tabled_hours"].index(23)]
        assert filled(moved["out_pmps_physical"]) == pytest.approx([at_basin * 1.01 * cells("MOISTURE_FACTOR", 23, 25)])


def rain(step="D", years=12, names=PLACES):
    """Showers of under 60 mm a day, and one storm of 3 July 2005."""
    times = pd.date_range("2000-01-01", f"{1999 + years}-12-31 23:00", freq=step)
    random, size = np.random.RandomState(2), (times.size, len(names))
    depths = random.exponential(5 if step == "D" else 2, size) * (random.rand(*size) < 0.2 / (1 + 9 * (step == "h")))
    frame = pd.DataFrame(depths.round(1), times.rename("date"), [f"{name} (mm)" for name in names])
    frame.loc["2005-06-28":"2005-07-08"] = 0
    frame.loc[pd.Timestamp("2005-07-03")] = [200, 100, 40][: len(names)]
    return frame


def files(studies, frame, places=PLACES, ring=RING):
    listed = "station,latitude,longitude\n" + "".join(f"{name},{a},{b}\n" for name, (a, b) in places.items())
    outline = studies.file("cuenca río.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return studies.file("rain.csv", frame.to_csv()), studies.file("places.csv", listed), "--basin", outline


def test_the_weights_are_redrawn_for_the_gauges_that_reported(studies):
    """Without East, the line between West and Beyond lies seven eighths of the way across."""
    frame = rain()
    frame.loc["2005-07-03", "East (mm)"] = None
    book = studies.make("catchment", *files(studies, frame))
    assert filled(book["out_gauge_weights"]) == pytest.approx([0.5, 0.5, 0], abs=0.001)
    assert book["out_total_storms"][0] == "2005-07-03" and book["out_total_shares"][0] == pytest.approx(0.5, abs=0.001)
    assert book["out_storm_means"][0] == pytest.approx(7 / 8 * 200 + 40 / 8, rel=0.001)


@pytest.mark.parametrize("typed", ["by a setting", "in a table"])
def test_an_area_and_typed_weights_need_no_outline(studies, typed):
    table = [studies.file("w.csv", "Station,Weight (%)\nEast,30\nWest,60\nBeyond,10\n")] * (typed == "in a table")
    weights = {} if table else {"in_weights": [0.6, 0.3, 0.1]}
    book = studies.make("catchment", studies.file("rain.csv", rain().to_csv()), *table, in_area_km2=200, **weights)
    assert filled(book["out_gauge_weights"]) == pytest.approx([0.6, 0.3, 0.1])
    assert book["out_storm_means"][0] == pytest.approx(154) and len(filled(book["out_pmps_adopted"])) == 3


def test_a_short_record_is_left_out_in_plain_sight(studies):
    frame = rain()
    frame.loc[:"2004", "East (mm)"] = None
    book = studies.make("catchment", *files(studies, frame))
    assert dict(zip(book["in_gauges"], book["in_leave_out"], strict=True))["East"] == "yes"
    assert filled(book["out_gauge_weights"]) == pytest.approx([7 / 8, 1 / 8], abs=0.001)
    assert "too few complete years: East" in studies.run.err


@pytest.mark.sweep
def test_an_hourly_gauge_beside_daily_ones_gives_the_shorter_durations(studies):
    _, *others = files(studies, rain())
    daily = studies.file("daily.csv", rain().drop(columns="West (mm)").to_csv())
    hourly = studies.file("West.csv", rain("h", names=["Rain"]).to_csv())
    book = studies.make("catchment", daily, hourly, *others)
    assert filled(book["out_durations_h"]) == [1, 3, 6, 12, 24, 48, 72]
    assert book["out_interval_factors"][4] == pytest.approx((1.01 + 1.13) / 2, abs=0.001)
    means = dict(zip(book["out_total_hours"][:7], book["out_storm_means"], strict=False))
    assert (means[1], means[24]) == pytest.approx((200, 150), rel=0.001)


@pytest.mark.sweep
def test_dew_points_in_the_record_are_those_of_the_physical_study(studies):
    physical = studies.make("physical", shared("series/hourly_jfk.csv"))
    book = studies.make("catchment", shared("series/hourly_jfk.csv"), in_area_km2=20)
    assert book["in_storm_dew_points"][0] == physical["in_storm_dew_points"][0]
    day = book["out_durations_h"].index(24)
    assert book["out_gauged_maximised"][day] == pytest.approx(physical["out_maximised"][0] * 1.01)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"ring": [RING[0], RING[2], RING[1], RING[3], RING[0]]}, "cross"),
        ({"ring": [corner[::-1] for corner in RING]}, "swapped"),
        ({"places": {name: place[::-1] for name, place in PLACES.items()}}, "swapped"),
        ({"places": {name: (a + 3, b) for name, (a, b) in PLACES.items()}}, "km from the outline"),
        ({"places": dict(list(PLACES.items())[:2])}, "no position, which an outline needs: Beyond"),
    ],
)
def test_refusals(studies, change, said):
    run = studies.pmpxl("study", *files(studies, rain(years=6), **change), "-o", studies.path, fails=True)
    assert said in run.err and not studies.path.exists()


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("West,0.6\nEats,0.4", "w.csv gives a weight to gauges that have no record: Eats"),
        ("West,0.6\nEast,0.3\nWest,0.1", "w.csv, line 4 lists West again"),
        ("", "in_weights cannot be set yet"),
    ],
)
def test_a_weight_that_cannot_be_placed_is_refused(studies, rows, said):
    weights = [studies.file("w.csv", f"Station,Weight\n{rows}\n")] if rows else ["--set", "in_weights=0.2,0.5,0.3"]
    run = studies.pmpxl("study", *weights, *files(studies, rain(years=6)), "-o", studies.path, fails=True)
    assert said in run.err and not studies.path.exists()


def test_storm_totals_find_their_gauges_in_any_spelling(studies):
    rows = "Storm,Duration (h),Station,Depth (mm)\nJuly,24,WEST,200\nJuly,24,east.,100\nJuly,24,Elsewhere,7\n"
    book = studies.make("catchment", studies.file("totals.csv", rows), *files(studies, rain()))
    assert book["out_storm_means"][0] == pytest.approx(150, rel=0.001)
    assert "not in the study: Elsewhere." in studies.run.err
