"""`pmpxl map`."""

import json

import numpy as np
import pytest
import shapely

from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.clicks import gauged_storms
from tests.support.helpers import ROOT, cells
from tests.support.studies import filled

EXAMPLE = ROOT / "workbooks" / "colorado.xlsx"


def basin(studies, west, south, east, north):
    return studies.file("basin.geojson", shapely.to_geojson(shapely.box(west, south, east, north)))


def test_a_map_of_the_current_values_with_true_areas(pmpxl, studies, folder):
    outline = basin(studies, -105.6, 39.6, -105.1, 40.1)
    flags = "--value", "design", "--basin", outline, "--set", "in_return_period=1000"
    run = pmpxl("map", EXAMPLE, "-o", folder / "map.png", *flags)
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")
    features = {}
    for each in json.loads((folder / "map.geojson").read_text(encoding="utf-8"))["features"]:
        shape = shapely.geometry.shape(each["geometry"])
        features.setdefault(each["properties"]["kind"], []).append((each["properties"], shape))

    book = studies.edit(EXAMPLE, in_return_period=1000)
    stations = [filled(book[name]) for name in ("in_latitudes", "in_longitudes", "out_design_depths")]
    drawn = np.array([(point.y, point.x, properties["depth"]) for properties, point in features["station"]])
    assert drawn == pytest.approx(np.array(stations).T)
    assert f"(RMSE): {dict(cells('SPATIAL_ERROR', *stations))['RMSE']:.1f} mm" in run.out

    on_a_sphere = 6371.007**2 * np.radians(0.5) * np.ptp(np.sin(np.radians([39.6, 40.1])))
    assert features["basin"][0][0]["area_km2"] == pytest.approx(on_a_sphere, rel=1e-4)
    hull = shapely.multipoints(drawn[:, 1::-1]).convex_hull
    assert all(band.is_valid and hull.buffer(0.3).contains(band) for _, band in features["band"])
    for properties, line in features["isohyet"]:
        longest = max(shapely.get_parts(line), key=lambda part: part.length)
        middle = longest.interpolate(0.5, normalized=True)
        assert cells("SPATIAL_INTERPOLATE", middle.y, middle.x, *stations) == pytest.approx(
            properties["depth"], rel=0.02
        )


def test_a_basin_with_its_coordinates_swapped_is_refused(pmpxl, studies, folder):
    run = pmpxl("map", EXAMPLE, "-o", folder / "m.png", "--basin", basin(studies, 39, -80, 40, -79), fails=True)
    assert "outside the network" in run.err


def test_a_map_needs_a_regional_study_with_positions(pmpxl, folder):
    station = ROOT / "workbooks" / "central_park.xlsx"
    assert "needs a regional one" in pmpxl("map", station, "-o", folder / "m.png", fails=True).err
    assert "Enter latitudes" in pmpxl("map", EXAMPLE, "-o", folder / "m.png", "--set", "in_latitudes=", fails=True).err


def test_km_is_mapped_with_no_unit(pmpxl, folder):
    path = ROOT / "workbooks" / "colorado.xlsx"
    printed = pmpxl("map", path, "--value", "km", "-o", folder / "km.png").out
    found = json.loads((folder / "km.geojson").read_bytes())
    kms = [each["properties"]["depth"] for each in found["features"] if each["properties"]["kind"] == "station"]
    assert kms == pytest.approx(filled(Stored(path)["out_station_kms"])) and " mm" not in printed + found["name"]


def test_one_storm_s_isohyets_pass_between_its_gauges(pmpxl, folder):
    path = gauged_storms(folder)
    assert "A in 24 h, B in 6 h" in pmpxl("map", path, "-o", folder / "storm.png", fails=True).err
    pmpxl("map", path, "--storm", "a", "-o", folder / "storm.png")
    found = [each["properties"] for each in json.loads((folder / "storm.geojson").read_bytes())["features"]]
    assert [each["depth"] for each in found if each["kind"] == "station"] == [9, 8, 7]
    levels = [each["depth"] for each in found if each["kind"] == "isohyet"]
    assert 7 <= min(levels) < 8 < max(levels) <= 9


def test_a_gauge_with_a_duration_of_0_is_refused_by_its_row(pmpxl, folder):
    path, durations = gauged_storms(folder), "in_gauge_hours=24,24,0,6,6,6"
    row = Workbook.open(path).locate("table_gauges").top + 2
    run = pmpxl("map", path, "--set", durations, "--storm", "A", "-o", folder / "storm.png", fails=True)
    assert f"row {row} of the Gauges sheet has a duration of 0 h" in run.err
