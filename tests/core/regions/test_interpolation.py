"""Depths between stations and over areas."""

import numpy as np
import pytest

from tests.support.helpers import cells, refusal

KM_PER_DEGREE = 111.195


def test_distances_are_true_ones_not_degrees():
    """At 60 degrees north, a degree of longitude is half a degree of latitude: these four are equally far."""
    latitudes, longitudes = [60.1, 59.9, 60, 60], [10, 10, 10.2, 9.8]
    assert cells("SPATIAL_INTERPOLATE", 60, 10, latitudes, longitudes, [100, 100, 200, 200]) == pytest.approx(150)


def test_the_date_line_is_no_edge():
    found = cells("SPATIAL_INTERPOLATE", 0, 180, [0.1, -0.1, 0, 0], [180, 180, 179.9, -179.9], [10, 20, 30, 40])
    assert found == pytest.approx(25)


def test_the_surface_passes_through_each_station_and_stops_at_the_network_s_edge():
    latitudes, longitudes, depths = np.random.RandomState(1).uniform((39, -106, 50), (40, -105, 300), (30, 3)).T
    assert cells("SPATIAL_INTERPOLATE", latitudes, longitudes, latitudes, longitudes, depths) == pytest.approx(depths)
    assert "outside the network" in refusal("SPATIAL_INTERPOLATE", 39.5, -104, latitudes, longitudes, depths)


def test_the_leave_one_out_error_is_that_of_leaving_each_out():
    """By weights of 1 / distance^2, on a ring at the equator."""
    angles = np.arange(6) * np.pi / 3
    latitudes, longitudes, depths = 0.1 * np.sin(angles), 0.1 * np.cos(angles), np.array([10.0, 40, 20, 90, 30, 50])
    distances = np.hypot(latitudes[:, None] - latitudes, longitudes[:, None] - longitudes) + np.diag([np.inf] * 6)
    errors = distances**-2 @ depths / (distances**-2).sum(axis=1) - depths
    found = dict(cells("SPATIAL_ERROR", latitudes, longitudes, depths))
    assert [found["RMSE"], found["MAE"]] == pytest.approx([np.sqrt(np.mean(errors**2)), np.abs(errors).mean()])


def test_a_conical_storm_from_its_gauges_and_from_its_isohyets():
    """Depth 200 - 3 r has a mean of 200 - 2 R within the radius R."""
    north, east = (each.ravel() for each in np.meshgrid(*[np.linspace(-40, 40, 21)] * 2))
    gauges = 60 + north / KM_PER_DEGREE, east / (KM_PER_DEGREE / 2), 200 - 3 * np.hypot(north, east)
    rings, radii = np.arange(0, 41, 2.0), np.array([10, 20, 35])
    expected = 200 - 2 * radii
    assert cells("DEPTH_AREA_GAUGES", *gauges, np.pi * radii**2) == pytest.approx(expected, rel=0.005)
    assert cells("DEPTH_AREA", 200 - 3 * rings, np.pi * rings**2, np.pi * radii**2) == pytest.approx(
        expected, rel=0.002
    )


@pytest.mark.parametrize(
    ("areas", "area", "message"), [([0, 100, 500], 501, "mapped over 500 km2"), ([0, 400, 100], 50, "not the band")]
)
def test_isohyets_are_neither_extrapolated_nor_misread(areas, area, message):
    assert message in refusal("DEPTH_AREA", [200, 150, 100], areas, area)
