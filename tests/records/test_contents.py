"""Columns, flags, units and sheets are known by what they hold. Expected maxima are pandas', of the rain put in."""

import random

import numpy as np
import pytest

from pmpxl import actions
from pmpxl.errors import Question
from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.sources.grid import NoTable
from tests.support.gauge_files import DAYS, EXPECTED, RAIN, day_by_month, lines, maxima, workbook

DATES, DEPTHS = DAYS.strftime("%Y-%m-%d").tolist(), RAIN.tolist()
DRAW = np.random.RandomState(4)
SEASON = np.sin(2 * np.pi * np.arange(DAYS.size) / 365)
OTHERS = {
    "cold": np.round(3 + 10 * SEASON + DRAW.normal(size=DAYS.size), 1).tolist(),
    "warm": np.round(28 + 3 * SEASON + DRAW.normal(size=DAYS.size), 1).tolist(),
    "wind": np.round(15 * DRAW.weibull(2, DAYS.size), 1).tolist(),
    "sun": np.round(np.clip(DRAW.uniform(-3, 12, DAYS.size), 0, None), 1).tolist(),
    "flow": np.round(3 + DRAW.lognormal(0, 0.8, DAYS.size), 2).tolist(),
    "row": list(range(1, DAYS.size + 1)),
}
# A mark on the wettest day, and the maxima that are left if it rejects that day.
ON_WETTEST = ["S" if day == RAIN.idxmax() else "" for day in DAYS]
WITHOUT_WETTEST = RAIN.drop(RAIN.idxmax()).groupby(lambda day: day.year).max().to_dict()
UNMARKED = [""] * DAYS.size


def rows(*columns):
    """Make a table of the dates, and of columns that are each a heading and its cells."""
    return [
        ["Date", *(heading for heading, _ in columns)],
        *map(list, zip(DATES, *(c for _, c in columns), strict=True)),
    ]


def asked(path, **flags):
    with pytest.raises(Question) as raised:
        maxima(path, **flags)
    return raised.value


def typed(question):
    return [answer.typed for answer in question.answers]


def in_mm(path, options):
    listing = actions.maxima([path], options)
    return {year: depth * {"depth_mm": 1, "depth_in": 25.4}[listing.headings[1]] for year, depth in listing.rows}


@pytest.mark.parametrize(
    "decoys",
    [
        {"mintem": "cold", "maxtem": "warm"},
        {"Max": "warm", "Value (km/h)": "wind"},
        {"Rain sensor (°C)": "warm", "P (hPa)": "flow"},
        {"sol": "sun", "lp": "row"},
    ],
)
def test_the_cells_find_the_rain_under_a_heading_that_says_nothing(saved, decoys):
    columns = [(heading, OTHERS[kind]) for heading, kind in decoys.items()]
    assert maxima(saved(lines(rows(*columns, ("opad", DEPTHS))))) == EXPECTED


@pytest.mark.parametrize("kind", ["cold", "warm", "wind", "sun"])
def test_a_heading_of_rain_over_other_values_is_a_question_that_shows_the_rain(saved, kind):
    question = asked(saved(lines(rows(("Rain", OTHERS[kind]), ("Evap", DEPTHS)))))
    (answer,) = (each for each in question.answers if each.typed == "--column Evap")
    assert str(DEPTHS[0]) in answer.words and question.by_hand


@pytest.mark.parametrize("kind", OTHERS)
def test_another_variable_alone_is_never_read_as_rain(saved, kind):
    question = asked(saved(lines(rows(("x", OTHERS[kind])))))
    assert '"x"' in question.doubt and question.by_hand


@pytest.mark.parametrize("heading", ["Gauge", "Station", "Name"])
def test_depths_are_not_taken_for_the_names_of_stations(saved, heading):
    assert maxima(saved(lines(rows(("Battery", OTHERS["warm"]), (heading, DEPTHS))))) == EXPECTED


def test_a_model_s_rounding_below_zero_is_dry(saved):
    noisy = [depth or f"-{1 + day % 40}e-7" for day, depth in enumerate(DEPTHS)]
    assert maxima(saved(lines(rows(("Rain", noisy))))) == EXPECTED


@pytest.mark.parametrize(
    ("headings", "flags_of_rain"),
    [
        (["Temp", "Temp flag", "Precip", "Precip flag"], 3),
        (["Temp", "Flag", "Precip", "Flag"], 3),
        (["Precip", "Flag", "Temp", "Flag"], 1),
        (["Flag", "Temp", "Flag", "Precip"], 2),
        (["Precip", "Temp", "QC temp", "QC rain"], 3),
        (["Total Snow", "Total Snow Flag", "Total Precip", "Total Precip Flag"], 3),
        (["Precip", "Wind flag", "Temp", "Temp flag"], None),
    ],
)
def test_a_flag_belongs_to_the_variable_that_it_names_or_stands_beside(saved, headings, flags_of_rain):
    places = [place for place, heading in enumerate(headings) if "flag" in heading.lower() or "QC" in heading]
    for marked in places:
        columns = [
            (heading, (ON_WETTEST if place == marked else UNMARKED) if place in places else values)
            for place, heading in enumerate(headings)
            for values in [DEPTHS if "Precip" in heading else OTHERS["cold"]]
        ]
        path = saved(lines(rows(*columns)))
        assert maxima(path) == (WITHOUT_WETTEST if marked == flags_of_rain else EXPECTED)
        assert maxima(path, ignore=(str(marked + 2),)) == EXPECTED
        assert maxima(path, flag_column=str(marked + 2)) == WITHOUT_WETTEST


def test_a_mark_on_most_rows_is_asked_about(saved):
    path = saved(lines(rows(("Rain", DEPTHS), ("Status", ["A"] * DAYS.size))))
    assert "--ignore Status" in typed(asked(path)) and maxima(path, ignore=("Status",)) == EXPECTED


def inches(depth):
    return round(depth / 25.4, 7)


IN_INCHES = list(map(inches, DEPTHS))
MIXED = [f"{inches(depth)} in" if day % 2 else f"{depth} mm" for day, depth in enumerate(DEPTHS)]
HALVES = ["in"] * 700 + ["mm"] * (DAYS.size - 700)
UNITS = {
    "cells": rows(("Rain", [f"{depth} in" for depth in IN_INCHES])),
    "mixed cells": rows(("Rain", MIXED)),
    "cells against the heading": rows(
        ("Rain (mm)", [f"{depth / 10:g}cm" if depth > 50 else depth for depth in DEPTHS])
    ),
    "a column that changes": rows(("Rain", IN_INCHES[:700] + DEPTHS[700:]), ("Unit", HALVES)),
    "the nearer column": rows(
        ("Temp", OTHERS["warm"]), ("Unit", ["C"] * DAYS.size), ("Rain", IN_INCHES), ("Unit", ["in"] * DAYS.size)
    ),
    "metres": rows(("tp [m]", [round(depth / 1000, 6) for depth in DEPTHS])),
    "a footnote": [*rows(("Rain", IN_INCHES)), [], ["Note: all depths are in inches"]],
    "a title of two variables": [["Snow in cm"], ["Rain in inches"], *rows(("Rain", IN_INCHES))],
    "a threshold in the title": [["T means under 0.1 mm"], *rows(("Rain", DEPTHS))],
    "a threshold beside the unit": [["Rain (0.1 mm) (T for <0.05 mm)"], *rows(("Rain", [10 * x for x in DEPTHS]))],
    "an amount in a footnote": [*rows(("Rain", DEPTHS)), [], ["Note: the funnel is 5 inches wide"]],
}


@pytest.mark.parametrize("name", UNITS)
def test_a_unit_is_kept_wherever_it_stands(saved, name):
    assert in_mm(saved(lines(UNITS[name])), Options()) == pytest.approx(EXPECTED, abs=1e-4)


def test_a_later_table_s_title_is_no_footnote_of_the_first(saved):
    first, later = rows(("Rain", DEPTHS)), rows(("Rain", IN_INCHES))
    path = saved(lines([*first[:701], [], ["Rain in inches"], later[0], *later[701:]]))
    assert in_mm(path, Options(blocks="join")) == pytest.approx(EXPECTED, abs=1e-4)


def test_a_calendar_takes_its_unit_from_a_footnote(saved):
    path = saved(lines([["Year 2000"], *day_by_month(2000), ["Rainfall in tenths of a mm"]]))
    assert in_mm(path, Options()) == pytest.approx({2000: EXPECTED[2000] / 10})


def test_a_later_year_s_calendar_keeps_its_own_station_and_unit(saved):
    titles = [["Station: Alder"], ["Year 2000 (mm)"]], [["Station: Birch"], ["Year 2001 (0.1 mm)"]]
    path = saved(lines([*titles[0], *day_by_month(2000), *titles[1], *day_by_month(2001)]))
    assert maxima(path, station="Alder") == {2000: EXPECTED[2000]}
    assert maxima(path, station="Birch") == pytest.approx({2001: EXPECTED[2001] / 10})
    path = saved(lines([["Alder 2000"], *day_by_month(2000), ["Birch 2001"], *day_by_month(2001)]))
    assert maxima(path, blocks="stations", station="Birch") == {2001: EXPECTED[2001]}


def test_a_footnote_against_the_heading_is_a_warning(saved):
    path = saved(lines([*rows(("Rain (mm)", DEPTHS)), ["Note: in inches before 2000"]]))
    assert any(note.is_warning and "footnote" in note.text for note in actions.maxima([path]).notes)


@pytest.mark.parametrize(("cell", "footnote"), [("{} in", ""), ("{}", "All in inches")])
def test_a_list_with_no_years_keeps_its_unit(saved, cell, footnote):
    (record,) = reading.read([saved(lines([["Max"], *([cell.format(x)] for x in (2.5, 3.1, 1.9)), [footnote]]))])
    assert (record.units, [each.depth for each in record.maxima]) == ("in", [2.5, 3.1, 1.9])


def test_a_column_among_stations_is_judged_by_its_values(saved):
    gauges = [(f"Alto ({letter})", DEPTHS) for letter in "ABC"]
    path, options = saved(lines(rows(*gauges, ("TT", OTHERS["warm"])))), Options(many_stations=True)
    assert "--ignore TT" in typed(asked(path, many_stations=True))
    found = reading.read([path], options.answered(["--ignore", "TT"]))
    assert [record.station for record in found] == [heading for heading, _ in gauges]


def test_an_hourly_maximum_is_of_one_hour(saved):
    path = saved(lines([["Year", "Hourly maximum (mm)"], *EXPECTED.items()]))
    assert reading.read([path])[0].duration_h == 1
    path = saved(lines([["Year", "Hourly max", "Daily max"], *([year, x / 3, x] for year, x in EXPECTED.items())]))
    assert [record.duration_h for record in reading.read([path])] == [1, 24]


def test_periods_are_one_station_and_other_sheets_are_none(saved):
    arid = rows(("Rain", [depth / 10 for depth in DEPTHS]))
    sheets = {
        "Early": arid[:701],
        "Late": arid[:1] + arid[700:],
        "Blad3": [["Year", "Rain"], *(RAIN.groupby(DAYS.year).sum() / 10).items()],
        "Blad4": rows(("Value", OTHERS["wind"]))[:200],
        "Wind speed": [["Year", "Max"], *zip(EXPECTED, [61, 88, 70, 103], strict=True)],
    }
    path = saved(workbook(sheets), "gauge.xlsx")
    assert maxima(path) == pytest.approx({year: depth / 10 for year, depth in EXPECTED.items()})
    said = " ".join(note.text for note in actions.maxima([path]).notes)
    assert all(sheet in said for sheet in sheets)


def annual(factor, years=EXPECTED):
    return [["Year", "Max (mm)"], *([year, factor * EXPECTED[year]] for year in years)]


def test_sheets_of_stations_periods_and_durations(saved):
    early, late = list(EXPECTED)[:2], list(EXPECTED)[2:]
    sheets = {"Alto 1999": annual(1, early), "Alto 2001": annual(1, late), "Wind River": annual(2)}
    path = saved(workbook(sheets), "stations.xlsx")
    question = asked(path)
    assert typed(question) == ["--station Alto", '--station "Wind River"'] and len(question.by_hand.questions) > 3
    assert maxima(path, station="Alto") == maxima(path, ignore=("sheet:Wind River",)) == EXPECTED
    assert maxima(saved(workbook({"1 h": annual(0.3), "24 h": annual(1)}), "durations.xlsx")) == EXPECTED


def test_a_sheet_that_raises_a_question_can_be_left_out(saved):
    both = [["Year", "A", "B"], *([year, depth, depth + 5] for year, depth in EXPECTED.items())]
    question = asked(path := saved(workbook({"Notes": both, "Rain": annual(1)}), "gauge.xlsx"))
    for answer in ("--ignore sheet:Notes", "--sheet Rain"):
        assert answer in typed(question)
        assert maxima(path, **vars(Options().answered(answer.split()))) == EXPECTED


def test_a_file_with_no_record_is_a_question_and_still_no_table(saved):
    question = asked(saved("a,b\nx,1\ny,2\n"))
    assert isinstance(question, NoTable) and len(question.by_hand.questions) == 3


MISLEADING = [
    "Rain (mm)",
    "Date",
    "Year",
    "Flag",
    "Station",
    "Max",
    "Time",
    "Wind (km/h)",
    "Unit",
    "Lat",
    "1",
    "2",
    "3",
    "",
]


def set_by_hand(question, roles):
    """Answer each question of the way by hand: the headings are on line 2, and each column has the flag in `roles`."""
    heading, *columns = question.by_hand.questions
    chosen = [next(answer for answer in heading.answers if answer.typed == "--heading-row 2")]
    for column, role in zip(columns, roles, strict=True):
        chosen.append(next(answer for answer in column.answers if answer.flags[:1] == (role,)))
    return Options(units="mm").answered([flag for answer in chosen for flag in answer.flags])


@pytest.mark.parametrize("seed", range(24))
def test_every_role_can_be_set_by_hand_whatever_the_headings_say(saved, seed):
    draw = random.Random(seed)
    times = [
        [("--date-column", DATES)],
        [("--year-column", DAYS.year), ("--month-column", DAYS.month), ("--day-column", DAYS.day)],
        [("--year-column", DAYS.year), ("--day-number-column", DAYS.day_of_year)],
    ]
    decoys = [*OTHERS.values(), ["1950-01-01"] * DAYS.size, [2 * depth for depth in DEPTHS], ["M"] * DAYS.size]
    columns = [*draw.choice(times), ("--column", DEPTHS), ("--flag-column", ON_WETTEST)]
    columns += [("--ignore", cells) for cells in draw.sample(decoys, 3)]
    draw.shuffle(columns)
    headings = draw.sample(MISLEADING, len(columns))
    path = saved(lines([["A gauge"], headings, *zip(*(cells for _, cells in columns), strict=True)]))
    # Whatever the reader makes of such headings, a row that is not there always leads to a question.
    question = asked(path, heading_row=5000)
    assert maxima(path, **vars(set_by_hand(question, [role for role, _ in columns]))) == WITHOUT_WETTEST, headings


RAIN_HEADINGS = {
    "Rain (mm)": 1,
    "precip_in": 25.4,
    "RR [0.1 mm]": 0.1,
    "opad (cm)": 10,
    "Rain gauge no 2 (mm)": 1,
    "sade": 1,
}
DECOYS = {
    "Max": "warm",
    "tn": "cold",
    "Gust (km/h)": "wind",
    "Sun": "sun",
    "Q (m3/s)": "flow",
    "lp": "row",
    "Value": "wind",
}


@pytest.mark.parametrize("seed", range(24))
def test_among_decoys_the_rain_is_read_or_is_on_offer(saved, seed):
    draw = random.Random(seed)
    heading = draw.choice(list(RAIN_HEADINGS))
    columns = [(heading, [round(depth / RAIN_HEADINGS[heading], 7) for depth in DEPTHS])]
    columns += [(each, OTHERS[DECOYS[each]]) for each in draw.sample(list(DECOYS), 3)]
    draw.shuffle(columns)
    path = saved(lines(rows(*columns), draw.choice(",;\t")))
    try:
        found = in_mm(path, Options())
    except Question as question:
        found = in_mm(
            path, Options().answered(next(a for a in question.answers if a.flags == ("--column", heading)).flags)
        )
    assert found == pytest.approx(EXPECTED, abs=1e-4)
