"""A gauge's position in its file's header. The titles follow agencies' layouts, with one invented position."""

import pytest

from pmpxl.records import reading
from pmpxl.records.agencies.positions import in_title
from tests.support.gauge_files import daily, lines
from tests.support.helpers import shared

PLACE = 40.5, -105.25


@pytest.mark.parametrize(
    "title",
    [
        "Latitude: 40.5 N  Longitude: 105.25 W",
        "Latitude:  40 30'N    Longitude: 105 15'W    Elevation/Altitude: 32 m",
        "LATITUDE:\t40,5\nLONGITUDE:\t-105,25\nALTITUDE:\t12",
        "Location: Latitude  40.5   Longitude -105.25 Elevation 1600",
        "LATITUD   : 040.500°\nLONGITUD  : -105.250°",
        "Lat. 40°30'00\" North, Long. 105°15'00\" West",
        "Latitude (°N)\t40.5\nLongitude (°W)\t105.25",
        "lat=40.5 lon=254.75",
        "Lat/Lon: 40.5, -105.25",
        "Gauge 7 (40.5°N, 105.25°W)",
        "# STN      LON(east)   LAT(north)     ALT(m)  NAME\n# 235:   -105.250   40.500   1.20  LONG HILL\n#",
        "latitude\tlongitude\televation\n40.5\t-105.25\t38",
    ],
)
def test_titles(title):
    assert in_title(title) == PLACE


@pytest.mark.parametrize(
    "title",
    [
        "Latitude: 40.5",
        "Latitude: 4480000 Longitude: 478000",
        "Latitude: 140.5 Longitude: 35.2",
        "Latitude 40.5 Longitude 105.25 O",
        "Latitude: -15\t78 Longitude: -47\t92",
        "Latitude 40 deg 30 min N Longitude 105 deg 15 min W",
        "Latitud 33.5 Sur Longitud 70.6 Oeste",
        "Long 30 year record, flat 12",
        "Lat 40.5 Lon -105.25\nLat 41.5 Lon -105.25",
        "STN LON(east) LAT(north) NAME\n1 4.7 52.9 A\n2 5.1 52.1 B",
    ],
)
def test_no_position_is_guessed(title):
    assert in_title(title) is None


def test_the_position_is_in_the_record_and_its_plan(saved):
    titled = lines([["Latitude: 40.5 N  Longitude: 105.25 W"], *daily()])
    repeated = lines([["LATITUDE", "LONGITUDE", *daily()[0]], *([*PLACE, *row] for row in daily()[1:])])
    for content in (titled, repeated):
        (record,) = reading.read([saved(content)])
        assert record.position == PLACE
        assert "Plan: the gauge is at 40.5 N, 105.25 W." in [note.text for note in record.notes]


def test_environment_canada():
    """Its header has 45 28'N and 73 44'W."""
    path = shared("agency/idf_v3-40_2025_12_5_702_QC_702S006_MONTREAL_PIERRE_ELLIOTT_TRUDEAU_INTL.txt")
    assert reading.read([path])[0].position == pytest.approx((45 + 28 / 60, -73 - 44 / 60))
