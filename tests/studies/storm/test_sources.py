"""Where each duration's depth comes from. The storm's steps are judged by what was typed, or by the files given."""

import numpy as np
import pytest

from pmpxl.saved import upgrade
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.helpers import CENTRAL_PARK, ROOT, cells, shared, shared_table, simulated
from tests.support.studies import filled
from tests.support.varied import Computed, record, worst

STATION = record("station", 1)
DAY = 1.13 * cells("DESIGN_RAINFALL", STATION["in_maxima"], 100, shape=0.15)  # with WMO's factor for one reading
DAILY = list(simulated(12, 3).round(1))
IDF_FROM_A_DAY = {"in_durations_h": [24], "in_duration_maxima": [STATION["in_maxima"]], "in_step_h": 24}
ASSUMED = "are assumed"


def bursts(book, *hours):
    steps = book["out_hyetograph"] if isinstance(book, Computed) else filled(book["out_hyetograph"])
    return [worst(steps, round(each * len(steps) / book["calc_storm_h"])) for each in hours]


def sources(book):
    rows = book.book.read("table_targets") if isinstance(book, Computed) else book["table_targets"]
    return {row[0]: row[1] for row in rows if row[0]}


def gauges(**shares):
    """For the Nearby sheet: each gauge's maxima are fixed shares, by hours, of its maxima of 24 h."""
    columns = [(name, hours, share) for name, own in shares.items() for hours, share in (own | {24: 1}).items()]
    return {
        "in_nearby_gauges": [name for name, *_ in columns],
        "in_nearby_hours": [hours for _, hours, _ in columns],
        "in_nearby_maxima": [[share * depth for depth in DAILY] for *_, share in columns],
    }


@pytest.mark.parametrize("template", ["station", "idf"])
@pytest.mark.parametrize(
    ("edits", "hour", "six_hours", "rule"),
    [
        ({}, 0.45, 0.45 ** (np.log(4) / np.log(24)), "an hour ratio of 0.45"),
        ({"in_hour_ratio": "cetesb"}, 0.42, 0.72, "CETESB"),
        pytest.param(
            {"in_hour_ratio": 0.3, "in_exponent": 0.1},
            0.3,
            0.3 ** (np.log(4) / np.log(24)),
            "ratio of 0.3",
            marks=pytest.mark.sweep,
        ),
        pytest.param(
            {"in_hour_ratio": "One-third rule"}, 24 ** (-1 / 3), 4 ** (-1 / 3), "one-third", marks=pytest.mark.sweep
        ),
        pytest.param({"in_exponent": 0.5}, 24**-0.5, 0.5, "the exponent 0.5", marks=pytest.mark.sweep),
    ],
)
def test_a_daily_gauge_alone_follows_the_rule_and_the_summary_warns(template, edits, hour, six_hours, rule):
    book = Computed(template, **(STATION if template == "station" else IDF_FROM_A_DAY), **edits)
    assert bursts(book, 1, 6, 24) == pytest.approx([hour * DAY, six_hours * DAY, DAY])
    summary = book.book.sheets["Summary"]
    (warning,) = (text for text in map(summary.value, summary.positions()) if ASSUMED in str(text))
    assert all(words in warning for words in (rule, f"{hour:.2f} of the day", "0.25 to 0.58", "Nearby sheet"))


def test_beyond_a_day_the_exponent_is_a_quarter_and_warns():
    book = Computed("station", **STATION, in_storm_duration_h=72, in_storm_step_min=5)
    assert len(book["out_hyetograph"]) == 864
    assert bursts(book, 1, 24, 72) == pytest.approx([0.45 * DAY, DAY, 3**0.25 * DAY])
    assert "48 h to 72 h are assumed, by the exponent 0.25" in book.warnings


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ({"in_hour_ratio": 45}, "hour_ratio is 45"),
        ({"in_hour_ratio": "Exponent"}, "no exponent is given"),
        ({"in_ratio_hours": [1, 6, 24], "in_ratios": [0.8, 0.7, 1]}, "never fall"),
        ({"in_ratio_hours": [1], "in_ratios": [0.4]}, "at least 2"),
    ],
)
def test_a_faulty_source_gives_no_storm_and_no_guess(edits, cause):
    book = Computed("station", **STATION, **edits)
    assert book["out_storm_sum"] == "n/a" and cause in book.warnings


def test_each_duration_takes_the_best_source_and_names_it():
    book = Computed(
        "station",
        **STATION,
        **gauges(A={0.25: 0.2, 1: 0.4, 6: 0.9}, B={0.25: 0.3, 1: 0.6, 6: 0.9}),
        in_ratio_hours=[1, 24],
        in_ratios=[30, 100],
        in_storm_step_min=5,
    )
    found = sources(book)
    assert [found[each] for each in ("24 h", "6 h", "15 min", "5 min")] == [
        "The study's own",
        "Your ratios",
        "Gauges nearby",
        "Assumed",
    ]
    assert book["out_targets"][[2, 4]] == pytest.approx([0.3 * DAY * 0.25 / 0.5, 0.3 * DAY])
    assert "Depths of 5 min to 10 min are assumed" in book.warnings and "0.52 to 0.73 of the hour" in book.warnings


def test_gauges_nearby_stay_live():
    nearby = gauges(A={1: 0.4, 6: 0.7}, B={1: 0.5, 6: 0.8})
    book = Computed("station", **STATION, **nearby)
    assert bursts(book, 1, 6) == pytest.approx([0.45 * DAY, 0.75 * DAY]) and ASSUMED not in book.warnings
    hourly = Computed("station", **STATION, **nearby, in_nearby_uses=["Left out"], in_nearby_steps_h=[None] * 3 + [1])
    assert bursts(hourly, 1, 6) == pytest.approx([0.5 * DAY * 1.13 / 1.01, 0.8 * DAY * 1.02 / 1.01], rel=1e-5)


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ({"in_nearby_hours": [1, 12]}, "no column of 24 h"),
        ({"in_nearby_hours": [60, 24]}, "duration in hours"),
        ({"in_nearby_hours": [None, 24]}, "no duration"),
        ({"in_nearby_steps_h": [6]}, "read at least once"),
        ({"in_nearby_uses": ["maybe"]}, "choose: Nearby"),
    ],
)
@pytest.mark.sweep
def test_a_faulty_gauge_is_named_and_lends_nothing(edits, cause):
    book = Computed("idf", **IDF_FROM_A_DAY, **gauges(A={1: 0.3}) | edits)
    assert cause in book.warnings and ASSUMED in book.warnings
    assert bursts(book, 1) == pytest.approx([0.45 * DAY])


GIVEN = {"in_given_periods": [10, 100], "in_given_hours": [1, 6], "in_given_depths": [[40, 60], [0.5 * DAY, 0.8 * DAY]]}


def test_typed_depths_stand_as_they_are_and_take_no_interval_factor():
    book = Computed("station", **STATION, **GIVEN, in_given_source="=Town's manual")
    assert bursts(book, 1, 6, 24) == pytest.approx([0.5 * DAY, 0.8 * DAY, DAY])
    assert sources(book)["1 h"] == "Given: =Town's manual" and ASSUMED not in book.warnings


def test_typed_depths_are_read_between_their_columns_and_carried_beyond_with_a_warning():
    def variate(years):
        return -np.log(-np.log(1 - 1 / years))

    book = Computed("idf", **IDF_FROM_A_DAY, **GIVEN, in_return_periods=[10, 25, 100, 1000])
    hour = book.book.read("out_idf_design_depths")[4]
    rarer = 1.13 * cells("DESIGN_RAINFALL", STATION["in_maxima"], 1000, shape=0.15)
    between = np.interp(variate(25), [variate(10), variate(100)], [40, 0.5 * DAY])
    assert hour[:4] == pytest.approx([40, between, 0.5 * DAY, 0.5 * rarer])
    assert "do not reach every return period" in book.warnings


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ({"in_given_periods": [10, None]}, "Head each column"),
        ({"in_given_periods": [100, 100]}, "Head each column"),
        ({"in_given_hours": ["short", 6]}, "beside a duration"),
        ({"in_given_hours": [6, 6]}, "only once"),
        ({"in_given_hours": [1, 24], "in_given_depths": [[1, 3], [2, 5]]}, "Check their unit"),
        ({"in_given_extent": "Basin"}, "not on its list"),
        ({"in_ratio_hours": [0.25, 0.5], "in_ratios": [0.7, 1]}, "stop short"),
    ],
)
@pytest.mark.sweep
def test_a_faulty_table_of_depths_warns(edits, cause):
    assert cause in Computed("idf", **IDF_FROM_A_DAY, **GIVEN | edits).warnings


def test_atlas_14_s_download_fills_in_a_daily_gauge(studies):
    """Its 100-year depths, in inches, are read here from the file's own lines."""
    atlas = shared("agency/atlas14_pfds_ann_arbor.csv")
    lines = [line.split(",") for line in atlas.read_text(encoding="cp1252").splitlines()]
    published = {row[0]: 25.4 * float(row[7]) for row in reversed(lines) if row[0] in ("15-min:", "60-min:")}
    book = studies.make("idf", CENTRAL_PARK, atlas, in_period_kind="Recurrence interval", in_storm_step_min=15)
    assert [book["out_idf_design_depths"][row][5] for row in (2, 4)] == pytest.approx(
        [published["15-min:"], published["60-min:"]]
    )
    assert bursts(book, 0.25) == pytest.approx([published["15-min:"]])
    assert sources(book)["1 h"] == "Given: NOAA Atlas 14" and atlas.name in book["doc_source"]
    assert "Check their unit and their place" in studies.run.err, "Michigan is not New York"


def test_montreal_s_hour_from_its_daily_maxima_alone_and_with_its_recording_gauge(studies):
    """The official 100-year hour is 48.6 mm. The exponent 0.5 gives 28."""
    days = shared_table("series/multiduration_montreal.csv").iloc[:, [0, -1]].dropna()
    daily = studies.file("daily.csv", "year,24 h (mm)\n" + days.to_csv(header=False, index=False))
    fit = {"in_distribution": "Gumbel", "in_observation_units": 288}
    assert bursts(studies.make("station", daily, **fit), 1) == pytest.approx([48.6], rel=0.06)
    assert ASSUMED in studies.run.err
    book = studies.make("station", daily, "--nearby", shared("series/multiduration_montreal.csv"), **fit)
    assert bursts(book, 1) == pytest.approx([48.6], rel=0.06)
    assert ASSUMED not in studies.run.err and sources(book)["1 h"] == "Gauges nearby"

    carried = upgrade.carry(Workbook.open(studies.path))
    assert carried.not_carried == []
    assert carried.book.read("in_nearby_maxima") == Workbook.open(studies.path).read("in_nearby_maxima")


def test_a_station_study_uses_its_own_short_durations_until_its_record_is_replaced(studies):
    path = ROOT / "workbooks" / "inputs" / "jfk_durations.csv"
    maxima = np.loadtxt([line for line in path.read_text("utf-8").splitlines() if line[:1] == "2"], delimiter=",")
    book = studies.make("station", path)
    ratio = maxima[:, 1].mean() / maxima[:, 6].mean()
    assert bursts(book, 1) == pytest.approx([1.13 * ratio * book["out_design_depth"]], rel=1e-5)
    assert sources(book)["1 h"] == "Own record's ratios" and ASSUMED not in studies.run.err
    other = studies.edit(studies.path, in_maxima=[round(each / 25.4, 2) for each in STATION["in_maxima"]])
    assert sources(other)["1 h"] == "Assumed" and "the Data sheet now holds another" in studies.run.err
    assert f"Its 1 h held {ratio:.2f} of the day, and the storm's holds 0.45" in " ".join(studies.run.err.split())


@pytest.mark.sweep
def test_a_catchment_borrows_from_a_recording_gauge_outside_its_outline(studies):
    inputs = ROOT / "workbooks" / "inputs"
    rows = "".join(f"Far,{year},{0.5 * day:.2f},{0.8 * day:.2f},{day}\n" for year, day in enumerate(DAILY, start=2001))
    far = studies.file("far.csv", "station,year,1 h (mm),6 h (mm),24 h (mm)\n" + rows)
    places = (inputs / "colorado_places.csv").read_text("utf-8")
    heading = next(line for line in places.splitlines() if not line.startswith("#")).lower().split(",")
    place = {"latitude": "39.6", "longitude": "-104.6"}
    listed = studies.file(
        "places.csv", places + ",".join(place.get(each, "Far" * (each == heading[0])) for each in heading)
    )
    book = studies.make(
        "catchment",
        inputs / "boulder_maxima.csv",
        far,
        listed,
        inputs / "boulder_outline.geojson",
        in_storm_duration_h=24,
    )
    assert "Far" not in book["in_gauges"] and sources(book)["1 h"] == "Gauges nearby"
    points = filled(book["out_target_points"])
    assert points[0] / points[-1] == pytest.approx(0.5 * 1.13 / 1.01, rel=1e-3)


@pytest.mark.sweep
def test_of_a_large_network_the_three_nearest_lend(studies, pmpxl):
    rows = "".join(
        f"G{gauge},{year},{(0.3 + gauge / 100) * day:.3f},{day}\n"
        for gauge in range(12)
        for year, day in enumerate(DAILY, start=2001)
    )
    network = studies.file("network.csv", "station,year,1 h (mm),24 h (mm)\n" + rows)
    site = studies.file("Site.csv", "year,24 h (mm)\n" + "".join(f"{y},{d}\n" for y, d in enumerate(DAILY, start=2001)))
    assert "Station, Latitude" in pmpxl("study", site, "--nearby", network, "-o", studies.path, fails=True).err
    places = "station,latitude,longitude\nSite,45.5,-73\n" + "".join(f"G{n},{45 + n / 10},-73\n" for n in range(12))
    book = studies.make("idf", site, "--nearby", network, "--nearby", studies.file("places.csv", places))
    assert set(filled(book["in_nearby_gauges"][0])) == {"G4", "G5", "G6"}
    assert filled(book["out_nearby_ratios"]) == pytest.approx([0.35 * 1.13 / 1.01, 1], rel=1e-3)


def test_a_gauge_with_nothing_to_lend_is_named(studies):
    studies.make("idf", CENTRAL_PARK, "--nearby", ROOT / "workbooks" / "inputs" / "jfk_maxima.csv")
    assert "Not used as gauges nearby: New York JFK" in studies.run.err
    assert Stored(studies.path)["out_idf_sources"][0] == "Assumed"
