"""Units as people write them. The factors follow from the units' definitions."""

import pytest

from pmpxl.records import units

MILE_KM, YARD_KM = 1.609344, 0.0009144


def test_depths():
    spellings = {
        "mm": [
            "Rain (mm)",
            "prcp_mm",
            "Pluie [millimètres]",
            "pr (kg m-2)",
            "Regen l/m²",
            "Max 10 min (mm)",
            "mm_10min",
        ],
        "in": ["Rain (in)", "Depth, inches", "rain_in", 'Rain (")', "Intensity in/hr", "Rain (in h-1)"],
        "cm": ["Rain (cm)", "rain cms"],
        "m": ["tp (m)", "precip_m", "Rain [metres]", "tp (m of water equivalent)"],
        "0.1mm": ["RR (0.1 mm)", "Rain, tenths of a mm", "RR (1/10 mm)", "RR (mm/10)"],
        "0.01in": ["Rain (0.01 in)", "hundredths of an inch"],
        None: ["Rain", "Date (dd/mm/yyyy)", "Rain in Spain", "Rain (mm or inches)", "Max 30 m", "Wind (m/s)"],
    }
    for unit, headings in spellings.items():
        assert {each: units.depth_unit(each) for each in headings} == dict.fromkeys(headings, unit)


def test_metres_in_a_title_are_a_depth_only_if_they_are_said_of_the_rain():
    titles = {"Elevation (m): 320": None, "Height 32 m": None, "Precipitation in metres": "m", "Units: m": "m"}
    assert {each: units.depth_unit(each, is_heading=False) for each in titles} == titles


def test_rates():
    hourly = ["mm/h", "mm/hr", "mm h-1", "mm h^-1", "mm·h⁻¹", "mm.h-1", "mmh-1", "mm hr**-1", "mm per hour", "in/hour"]
    rates = dict.fromkeys(hourly, 1) | {"mm/day": 24, "mm d-1": 24, "mm/3hr": 3, "mm/10 min": 1 / 6, "mm": None}
    rates |= {"kg m-2 s-1": 1 / 3600, "kg/m2/s": 1 / 3600, "mm min-1": 1 / 60}
    for unit, hours in rates.items():
        for text in (unit, f"Rain ({unit})", f"Intensity {unit}"):
            assert units.hours_of_rate(text) == pytest.approx(hours), text
            assert units.depth_unit(text) == ("in" if unit.startswith("in") else "mm"), text


def test_durations():
    durations = {"mm_30min": 0.5, "3 days": 72, "Two-day maximum": 48, "Twenty-four hour": 24, "Half-hour": 0.5}
    durations |= {"3 h (mm h-1)": 3, "mm h-1 3 h": 3, "6-hourly": 6, "Hourly": None, "1 h and 2 h": None, "0 h": None}
    assert {each: units.hours_in(each) for each in durations} == pytest.approx(durations)
    in_words = {"Hourly maximum": 1, "Daily maximum": 24, "6 h, from hourly readings": 6, "Hourly or daily": None}
    assert {each: units.hours_in(each, in_words=True) for each in in_words} == in_words
    headings = {"Duration (days)": 24, "dur_min": 1 / 60, "Hours": 1, "Duration": None}
    assert {each: units.hours_per_unit(each) for each in headings} == headings


def test_areas():
    areas = {"Area (km²)": 1, "area_sqkm": 1, "area (sq mi)": MILE_KM**2, "mi2": MILE_KM**2, "Area (ha)": 0.01}
    areas |= {"acres": 4840 * YARD_KM**2, "m2": 1e-6, "Area": None, "Area (sq ft)": None}
    assert {each: units.km2_per_unit(each) for each in areas} == pytest.approx(areas)


@pytest.mark.parametrize(
    ("axis", "angle", "spellings"),
    [
        ("latitude", 40.02, ["40.02", "40,02", "40.02 N", "N40.02", "40.02°N", "40°01'12\"", "40 01 12 N", "40° 1.2′"]),  # noqa: RUF001
        ("latitude", -0.5, ["-0.5", "0°30'S", "-0 30", "−0.5", "0:30:00 S", "0°30' LS", "0º30' s"]),
        ("longitude", -105.275, ["105.275 W", "105°16'30\" W", "-105 16 30", "105-16-30W", "105d 16m 30 W"]),
        ("latitude", None, ["", "north", "95", "40.02 W", "40°61'", "-40.02 N", "4002", "40.5 30", "N 40 S"]),
        ("longitude", None, ["3.7 O", "40 N", "500000"]),
    ],
)
def test_positions(axis, angle, spellings):
    assert {each: units.degrees(each, axis) for each in spellings} == pytest.approx(dict.fromkeys(spellings, angle))


def test_a_heading_can_give_the_hemisphere():
    assert [units.degrees("105.3", "longitude", each) for each in ("Lon (°W)", "Lon (°E)")] == [-105.3, 105.3]


def test_a_bracketed_unit_that_is_not_known_is_reported():
    unknown = {
        ("Rain (pts)", "depth"): "pts",
        ("Rain (mm/week)", "depth"): "mm/week",
        ("Max (km/h)", "depth"): "km/h",
        ("Area (sq ft)", "area"): "sq ft",
        ("Area (rai)", "area"): "rai",
        ("Area (1000 km2)", "area"): "1000 km2",
        ("Area (10³ km²)", "area"): "10³ km²",
        ("Depth (0.1 in)", "depth"): "0.1 in",
        ("Depth (tenths of an inch)", "depth"): "tenths of an inch",
        ("Duration (weeks)", "duration"): "weeks",
        ("Weight (km2)", "share"): "km2",
    }
    known = [
        ("Rain (mm)", "depth"),
        ("Rain (24 h)", "depth"),
        ("Rain (total)", "depth"),
        ("Rain (mm) (gauge A)", "depth"),
    ]
    known += [("Rain", "depth"), ("Area (ha)", "area"), ("Weight (%)", "share"), ("Latitude (°N)", "angle")]
    assert {each: units.unknown_unit(*each) for each in [*unknown, *known]} == unknown | dict.fromkeys(known)


def test_what_a_unit_measures():
    found = {
        "Max (°C)": "temperature",
        "Gust (m/s)": "speed",
        "RH (%)": "share",
        "Q (m³/s)": "flow",
        "P (hPa)": "pressure",
    }
    found |= {"tp (m)": "depth", "I (mm h-1)": "rate", "D (min)": "duration", "A (ha)": "area", "Rain (Alder)": None}
    assert {each: units.quantity_of(each) for each in found} == found
