"""The tables that go with a study, in any layout. Expected values are the invented ones, or follow from a unit."""

import random

import pytest

from pmpxl.errors import PmpxlError, Question
from pmpxl.records import reading
from pmpxl.records.companions import published, side_tables
from pmpxl.records.options import Options
from pmpxl.studies import templates
from pmpxl.studies.catchment import inputs as catchment
from pmpxl.studies.physical import inputs as physical
from pmpxl.studies.regional import inputs as regional
from tests.support import companion_tables as tables
from tests.support.helpers import shared

PLACES = "station,latitude,longitude\nAlder,40,-105\nBirch,41,-104\n"
MAXIMA = [["Year", "Alder (mm)", "Birch (mm)"], *([1990 + n, 30 + n * 7 % 40, 35 + n * 11 % 50] for n in range(15))]
RECORD = "\n".join(",".join(map(str, row)) for row in MAXIMA)
STORMS = "storm,month,depth (mm),dew point (C)\n"


def case(name):
    return shared(f"../cases/49a8cfb/{name}")


def warnings_of(notes):
    return " ".join(note.text for note in notes if note.is_warning)


def basin_of(*names):
    paths = [case(f"studies/{name}") for name in ("gauges.csv", *names)]
    return catchment.read(paths, Options(basin=case("studies/basin.geojson")))


def asked(read):
    with pytest.raises(Question) as raised:
        read()
    return raised.value


@pytest.mark.parametrize("kind", tables.TABLES)
def test_any_layout_gives_the_same_values_and_only_a_true_rival_is_a_question(folder, kind):
    for seed in range(20):
        chance = random.Random(f"{kind}{seed}")
        rows = tables.laid_out(kind, chance)
        rivals = sum(cell.startswith(("Radar", "Old")) for row in rows for cell in row)
        count = tables.questions_to_right(tables.saved(rows, folder / "table", chance), kind)
        assert count is not None and count <= rivals, rows


@pytest.mark.parametrize("kind", tables.TABLES)
@pytest.mark.parametrize("has_headings", [True, False])
def test_roles_set_by_hand_tell_the_kind_of_a_table_in_any_language(saved, kind, has_headings):
    own = tables.TABLES[kind]
    rows = [[f"столбец {letter}" for letter in "абвгд"[: len(own)]]] * has_headings + [*zip(*own.values(), strict=True)]
    path = saved("\n".join(",".join(map(str, row)) for row in rows), "t.csv")
    options = Options(role=tuple(f"t.csv:{number}={role}" for number, role in enumerate(own, start=1)))
    assert tables.is_right(tables.read(path, kind, options), kind)


def test_a_table_with_unknown_headings_is_asked_about(saved):
    paths = [saved(RECORD), saved("Punkt,X,Y\nAlder,-105,40\nBirch,-104,41\n", "xy.csv")]
    first = asked(lambda: templates.from_files("regional", paths, Options()))
    options = Options().answered(first.answers[-1].flags)
    question = asked(lambda: templates.from_files("regional", paths, options))
    pairs = zip(question.by_hand.questions, ("station", "longitude", "latitude"), strict=True)
    by_hand = [flag for each, role in pairs for answer in each.answers if role in answer.words for flag in answer.flags]
    for flags in (question.answers[0].flags, by_hand):
        stations = regional.read(paths, options.answered(flags)).stations
        assert [each.position for each in stations] == [(40, -105), (41, -104)]


@pytest.mark.parametrize(
    ("role", "said"),
    [
        ("places.csv", "FILE:COLUMN=ROLE"),
        ("other.csv:2=latitude", "none of the files given: gauge.csv, places.csv"),
        ("places.csv:9=latitude", 'no column "9"'),
        ("places.csv:2=northing", "no known role"),
        ("places.csv:2=isohyet", "no table that goes with a study"),
        ("places.csv:2=latitude (furlongs)", "Use one of: degrees"),
    ],
)
def test_a_role_that_cannot_be_used(saved, role, said):
    with pytest.raises(PmpxlError, match=said):
        templates.from_files("regional", [saved(RECORD), saved(PLACES, "places.csv")], Options(role=(role,)))


@pytest.mark.parametrize(
    ("kind", "text", "role", "words", "expected"),
    [
        ("isohyets", "area (rai),isohyet (mm)\n200,50", "area", "In ha", [2]),
        ("isohyets", 'area (km2),isohyet (mm)\n"1,250",50', "area", "Thousands", [1250]),
        ("isohyets", "area (km2),isohyet (points)\n5,100", "isohyet", "In 0.01in", [25.4]),
        ("isohyets", "Rain in mm\nRain in inches\narea (km2),isohyet\n5,2", "isohyet", "In in", [50.8]),
        ("storms", "storm,depth (mm),dew point\nA,100,68", "dew_point", "In F", [20]),
        ("storms", "storm,catch,gain,dew point\nA,100,7,20", "depth", '"catch" (100)', [100]),
        ("weights", "station,weight\nA,30\nB,10", "weight", "In proportion", [0.25, 0.75]),
        ("coordinates", "station,lat,north,lon\nA,4430000,40,-105", "latitude", '"north" (40)', [40]),
        ("coordinates", "station,lat,lon\nA,-105,40", "latitude", "The two are swapped", [40]),
        ("totals", "storm,station,1,3\nJuly,A,50,70", "duration", "Durations, in days", [24, 72]),
    ],
)
def test_a_doubt_is_a_question_whose_answer_settles_it(saved, kind, text, role, words, expected):
    path = saved(text)
    question = asked(lambda: tables.read(path, kind, roles=[role]))
    (answer,) = (each for each in question.answers if each.words == words)
    found = tables.read(path, kind, Options().answered(answer.flags), [role])
    assert [each for (each,) in found] == pytest.approx(expected) and question.by_hand.questions


@pytest.mark.parametrize(
    ("kind", "text", "role", "expected"),
    [
        ("coordinates", "site,lat deg,lat min,NS,lon\nA,40,30,S,9", "latitude", [-40.5]),
        ("coordinates", "site,lat,Longitude (°W)\nA,40,105.5", "longitude", [-105.5]),
        ("coordinates", "site,lat,lon,first year,end date\nA,40,9,1950,2020-01-01", "latitude", [40]),
        ("coordinates", "site,lat,lon\n**A**,4.05E+01,9", "latitude", [40.5]),
        ("monthly", "year,month,dew point\n2001.0,7.0,20", "month", [7]),
        ("weights", "station,weight (%)\nA,0.25\nB,0.75", "weight", [0.25, 0.75]),
        ("storms", "storm,rain (mm),rain (in),dew point\nA,254,10,20", "depth", [254]),
        ("totals", "storm,station,duration,rain (mm/h)\nA,B,Two-day,2", "depth", [96]),
        ("isohyets", "storm,duration (h),area (km2),isohyet (mm)\nA,6,0,90\n,,50,70", "duration", [6, 6]),
        ("monthly", "Highest dew points (°F)\nYear,Jan,Feb\n2001,41,50", "dew_point", [5, 10]),
    ],
)
def test_what_a_table_says_is_not_asked(saved, kind, text, role, expected):
    assert [each for (each,) in tables.read(saved(text), kind, roles=[role])] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Duration,AEP (%),\n,2,1\n24 h,5 in,10 in", [(24, 50, 0, 127), (24, 100, 0, 254)]),
        ("Intensity (mm/h)\nDuration (min),T10,T100\n30,40,60", [(0.5, 10, 0, 20), (0.5, 100, 0, 30)]),
        ("Return period,1 h (mm),1 day (mm)\n100,40,90", [(1, 100, 0, 40), (24, 100, 0, 90)]),
        ("Depths (mm)\nARI,30m,1h\n100,30,40", [(0.5, 100, 0, 30), (1, 100, 0, 40)]),
        ("PMP (mm)\nArea (ha),6 h,24 h\n2600,300,420", [(6, None, 26, 300), (24, None, 26, 420)]),
        ("Source,Area (km2),Hours,PMP (mm)\nA,474,24,540\n,,48,660", [(24, None, 474, 540), (48, None, 474, 660)]),
    ],
)
def test_published_depths_as_reports_print_them(saved, text, expected):
    found = published.read_published(saved(text), "mm").values
    assert published.looks_like(saved(text))
    assert [(each.hours, each.return_period, each.area_km2, each.depth) for each in found] == expected


def test_the_plan_names_each_role_and_unit_and_what_was_ignored(saved):
    listing = tables.listing_of(saved("area (acres),isohyet (in),drawn by\n640,2,hand"), "isohyets")
    assert listing.numbers("area") == pytest.approx([tables.MILE])
    said = 'Area: "area (acres)", as acres. Isohyet: "isohyet (in)", as in. Ignored: "drawn by".'
    assert listing.source.notes[0].text.endswith(said)


def test_a_later_table_is_never_joined_to_the_first(saved):
    evidence = physical.read([saved(f"{STORMS}A,7,200,20\n\ngauge,opened,height,type\nAlder,7,30,2")], Options())
    assert len(evidence.storms) == 1 and "line 4 starts another table" in warnings_of(evidence.record.notes)
    with pytest.raises(PmpxlError, match="line 3 starts a second table of storms, with other headings"):
        physical.read([saved(f"{STORMS}A,7,200,20\n{STORMS.replace('mm', 'in')}B,7,9,20")], Options())
    with pytest.raises(PmpxlError, match="line 4 starts a second table of isohyets, under a title"):
        tables.read(saved("Storm A\narea,isohyet\n5,90\nStorm B\narea,isohyet\n5,70"), "isohyets")


def test_a_workbook_may_hold_the_record_and_its_tables(folder):
    places = [line.split(",") for line in PLACES.split()]
    older = [places[0], ["Alder", "1", "2"]]
    path = tables.workbook(folder / "all.xlsx", Older=older, Rain=MAXIMA, Places=places)
    question = asked(lambda: regional.read([path], Options()))
    stations = regional.read([path], Options().answered(question.answers[1].flags)).stations
    assert [(each.position, len(each.maxima)) for each in stations] == [((40, -105), 15), ((41, -104), 15)]


@pytest.mark.parametrize(
    "text",
    [
        "station,lat,lon\nAlder,40,-105\n\ndate,rain\n" + "".join(f"2020-01-0{n},3\n" for n in range(1, 9)),
        "station,lat,lon,date,rain\n" + "".join(f"Alder,40,-105,2020-01-0{n},3\n" for n in range(1, 9)),
        "station,lat,lon,1990,1991,1992\nAlder,40,-105,50,60,70\n",
        "time,rain,dew point\n" + "".join(f"2020-01-01 0{n}:00,3,12\n" for n in range(9)),
        "station,date,event,rain\n" + "".join(f"Alder,2020-01-0{n},Fog,3\n" for n in range(1, 9)),
        "event,lat,lon,date,rain\n" + "".join(f"Fog,40,-105,2020-01-{n},3\n" for n in range(10, 32)),
        "time,bucket weight,rain\n" + "".join(f"2020-01-0{n},3{n},1\n" for n in range(1, 9)),
    ],
)
def test_a_record_is_not_taken_for_such_a_table(saved, text):
    sources = [reading.Source.open(saved(text))]
    assert side_tables.sort_out(sources, Options(), tuple(tables.TABLES)) == ({}, sources)


@pytest.mark.parametrize(
    ("template", "names", "said"),
    [
        ("physical", ["storms_61.csv"], "lists 61 storms, and a study takes 60"),
        ("physical", ["storms_durations.csv"], "storm A is of 72 h, and the study of 24 h"),
        ("station", ["maxima.csv", "totals_hours.csv"], "table of storm totals.*--template catchment"),
        ("station", ["maxima.csv", "basin.geojson"], "is an outline, which a station study does not use"),
        ("regional", ["gauges.csv", "published_dad.csv"], "which a regional study does not use"),
        ("catchment", ["gauges.csv", "storms_physical.csv"], "table of storms.*--template physical"),
    ],
)
def test_a_refusal_names_the_true_cause(template, names, said):
    with pytest.raises(PmpxlError, match=said):
        templates.from_files(template, [case(f"studies/{name}") for name in names], Options())


def test_a_storm_s_duration_is_honoured(saved):
    path = case("studies/storms_durations.csv")
    for answer in asked(lambda: physical.read([path], Options())).answers:
        evidence = physical.read([path], Options().answered(answer.flags))
        assert ("B (24 h)" in warnings_of(evidence.record.notes)) == (evidence.record.duration_h == 72)
    several = saved("storm,month,6 h (mm),24 h (mm),72 h (mm),dew point\nA,7,90,200,300,20")
    assert physical.read([several], Options()).storms == [("A", 7, 200, 20, None)]
    assert physical.read([saved("storm,3-day rain (mm),dew point\nA,300,20")], Options()).record.duration_h == 72


def test_a_trailing_minus_is_not_dropped(saved):
    with pytest.raises(PmpxlError, match='line 2: the dew point "2-"'):
        physical.read([saved(f"{STORMS}A,1,200,2-")], Options())


def test_a_region_s_station_listed_twice(saved):
    with pytest.raises(PmpxlError, match="line 4 lists Alder again"):
        regional.read([saved(RECORD), saved(f"{PLACES}Alder,42,-105", "places.csv")], Options())


def test_a_catchment_s_weights_positions_and_merged_published_depths():
    basin = basin_of("positions_nw.csv", "weight_percent.csv", "published_merged.xlsx")
    assert [(each.position, each.weight) for each in basin.gauges if each.name == "Alder"] == [((40.02, -105.45), 0.01)]
    assert [row[3:] for row in basin.published] == [(474, 540), (474, 660), (474, 770)]
    assert "puts Birch at 0, 0" in warnings_of(basin_of("positions_zero.csv").notes)
    question = asked(lambda: basin_of("positions.csv", "totals_two_depths.csv"))
    assert [answer.flags[1][-7:] for answer in question.answers] == ["5=depth", "6=depth"]


def test_an_outline_zipped_with_its_outlet_and_depths_under_a_position():
    """The area is that of the cases' own list of answers."""
    paths = [case(f"records/{name}.csv") for name in ("with_gauges", "with_places", "published_depths_by_probability")]
    basin = catchment.read(paths, Options(basin=case("records/outline_and_outlet_point.zip")))
    assert pytest.approx(3029.4, abs=0.05) in basin.table_areas
    assert (24, 100, None, 197) in [row[1:] for row in basin.published]
