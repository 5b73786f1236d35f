"""The station study's maxima of 2 and 3 days. Expected maxima are pandas's rolling sums of NOAA's record."""

import hashlib
from functools import cache

import numpy as np
import pandas as pd
import pytest

from pmpxl.hosts.recalc import recalculate
from pmpxl.saved import upgrade
from pmpxl.studies import templates
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.helpers import ROOT, cells, shared, shared_table
from tests.support.studies import filled

EXAMPLE = ROOT / "workbooks" / "central_park.xlsx"
FACTORS = {1: 1.13, 2: 1.059, 3: 1.039}  # WMO's, by the readings in the duration


@cache
def rolled(days):
    daily = shared_table("series/daily_central_park.csv")
    depths = pd.Series(daily.iloc[:, 1].to_numpy(), pd.to_datetime(daily.iloc[:, 0]))
    return depths.rolling(days).sum().groupby(depths.index.year).max().loc[:2019].to_numpy()


def maxima(days):
    """The example's input files, which the first test compares with the rolling sums."""
    name, place = ("central_park.csv", 1) if days == 1 else ("central_park_longer.csv", days - 1)
    return pd.read_csv(ROOT / "workbooks" / "inputs" / name, comment="#", encoding="utf-8").iloc[:, place].to_numpy()


def design_depth(record):
    return cells("DESIGN_RAINFALL", record, 100, "gev", "lmom", 0.15)


def edited(*entries, **values):
    """The example with a storm of 72 h. An entry is a name, a row of it and a value."""
    book = Workbook.open(EXAMPLE)
    for name, row, value in [
        *((name, 0, each) for name, each in ({"in_storm_duration_h": 72.0} | values).items()),
        *entries,
    ]:
        area = book.locate(name)
        book.sheets[area.sheet].put((area.top + row, area.left), value)
    assert recalculate(book, explain=0) == []
    return book


def column(book, name):
    return filled(cell for (cell,) in book.read(name))


def warned(book):
    return " ".join(templates.warnings(book))


def test_a_daily_record_gives_a_72_hour_storm_that_nests_its_own_depths(studies):
    book = studies.make("station", shared("agency/USW00094728.dly"), in_storm_duration_h=72, in_storm_step_min=60)
    assert book["out_storm_depth"] == pytest.approx(265, abs=0.5)
    assert book["out_warning_count"] == 1 and "Depths of 1 h to 12 h are assumed" in book.text("Summary")
    for days, factor in FACTORS.items():
        worst = np.convolve(filled(book["out_hyetograph"]), np.ones(24 * days)).max()
        assert worst == pytest.approx(factor * design_depth(rolled(days)))
        assert maxima(days) == pytest.approx(rolled(days))
    for made in (book, Stored(EXAMPLE)):
        assert filled(made["calc_record_48h"]) == pytest.approx(rolled(2))
        assert filled(made["calc_record_72h"]) == pytest.approx(rolled(3))


def test_a_pmp_is_carried_by_the_ratio_of_the_means_and_says_so():
    book = edited(in_storm_basis="PMP WMO")
    expected = book.value("out_pmp_wmo") / 1.13 * maxima(3).mean() / maxima(1).mean() * 1.039
    assert book.value("out_storm_depth") == pytest.approx(expected)
    assert "the PMP storm is an assumption" in warned(book)


@pytest.mark.sweep
def test_a_storm_of_the_study_s_own_duration_owes_nothing_to_them():
    """WMO's ratios put 84% of 24 h in the worst 6."""
    book = edited(in_storm_basis="PMP WMO", in_storm_duration_h=24.0)
    assert column(book, "out_storm_worst")[2] == pytest.approx(0.84 * book.value("out_pmp_wmo"))
    assert column(book, "out_nested_hours") == [24] and len(templates.warnings(book)) == 1
    assert warned(book).startswith("Depths of 1 h to 12 h are assumed")


@pytest.mark.sweep
def test_a_year_that_is_left_out_and_an_own_factor_are_followed_and_survive_an_upgrade():
    book = edited(("in_leave_out", 13, "yes"), ("in_longer_intervals", 1, 1.1))
    new = upgrade.carry(book).book
    recalculate(new, explain=0)
    for each in (book, new):
        assert each.value("out_storm_depth") == pytest.approx(1.1 * design_depth(np.delete(maxima(3), 13)))


def test_next_year_s_maximum_alone_moves_the_72_hour_storm_little():
    book = edited(("in_years", 151, 2020.0), ("in_maxima", 151, 80.0), in_return_period=1000.0)
    expected = 1.039 * cells("DESIGN_RAINFALL", maxima(3), 1000, "gev", "lmom", 0.15)
    assert book.value("out_storm_depth") == pytest.approx(expected)
    assert column(book, "out_longer_ratios")[1] == pytest.approx(maxima(3).mean() / maxima(1).mean())
    assert "72 h" not in warned(book)


def test_a_blank_or_a_bad_value_is_lost_alone_and_its_year_is_named():
    """The rows start at 1869. The year with no maximum of its own keeps its longer ones."""
    book = edited(
        ("in_maxima_72h", 2, 3.0),
        ("in_maxima_72h", 5, None),
        ("in_maxima_72h", 7, 9999.0),
        ("in_maxima_48h", 9, "a note"),
        ("in_maxima", 11, None),
        ("in_years", 20, 1870.0),
        ("in_longer_intervals", 1, 104.0),
    )
    kept = [np.delete(maxima(2), 9), np.delete(maxima(3), [2, 5, 7])]
    assert column(book, "out_longer_depths") == pytest.approx([design_depth(each) for each in kept])
    assert book.value("out_storm_depth") == pytest.approx(1.039 * design_depth(kept[1]))
    three_days, one_day = (np.delete(maxima(days), [2, 5, 7, 11]) for days in (3, 1))
    assert column(book, "out_longer_ratios")[1] == pytest.approx(three_days.mean() / one_day.mean())
    for words in ("48 h of 1878 (a note). 72 h of 1871 (3) and 1 more.", "1870 more than once", "104, is not from 1"):
        assert words in warned(book)


def whole(name, depths):
    return [(name, row, depth) for row, depth in enumerate([*map(float, depths), *[None] * 151][:151])]


@pytest.mark.parametrize(
    ("three_days", "reason"),
    [
        (lambda: maxima(3)[:9], "Fewer than 10 years"),
        pytest.param(lambda: maxima(3)[::-1], "Many do not fit", marks=pytest.mark.sweep),
        pytest.param(lambda: maxima(1) * 0 + 400, "deeper than", marks=pytest.mark.sweep),
        pytest.param(lambda: maxima(3)[::-1] / 4 + 260, "do not rise and fall", marks=pytest.mark.sweep),
    ],
)
def test_a_duration_that_is_set_aside_gives_its_own_depth_and_the_storm_s_without_it(three_days, reason):
    book = edited(*whole("in_maxima_72h", three_days()))
    without = 1.059 * design_depth(maxima(2)) * 1.5**0.25
    assert book.value("out_storm_depth") == pytest.approx(without)
    (said,) = (each for each in templates.warnings(book) if each.startswith("The 72 h maxima are not used"))
    assert reason in said and f"has {without:.1f} mm" in said and "48 h maxima" not in warned(book)
    if reason.startswith("Fewer"):
        assert f"a design depth of {design_depth(three_days()):.1f} mm" in said


def test_a_short_run_of_longer_maxima_gives_both_depths_and_is_checked_as_a_record():
    three_days = maxima(3)[:40].copy()
    three_days[[3, 4, 5, 20]] = 200.0, 200.0, 200.0, 700.0
    book = edited(*whole("in_maxima_72h", three_days))
    by_ratio = design_depth(maxima(1)) * three_days.mean() / maxima(1)[:40].mean()
    both = f"Their fit is used: {design_depth(three_days):.1f} mm. The ratio of the means gives {by_ratio:.1f} mm."
    assert f"Only 40 of the 151 years have a 72 h maximum. {both}" in warned(book)
    assert "In 72 h: The value 200 is repeated 3 times" in warned(book)
    assert "In 72 h: The largest value, 700, is an outlier" in warned(book)


def test_an_earlier_format_s_longer_maxima_are_matched_by_year():
    old = Workbook.open(ROOT / "tests" / "fixtures" / "format_2" / "station.xlsx")
    names = "in_longer_years", "in_longer_repeated", "in_maxima_48h", "in_maxima_72h"
    for name in names:
        old.set_input(name, column(old, name)[::-1])
    old.set_input(names[0], [1700.0, *column(old, names[0])[1:]])
    carried = upgrade.carry(old)
    new = carried.book
    assert column(new, "in_maxima_72h") == pytest.approx(maxima(3)[:-1])
    assert column(new, "in_longer_repeated") == column(new, "in_maxima") == pytest.approx(maxima(1))
    assert "72 h maxima that have no row of their own year on the Data sheet: 1700." in " ".join(carried.not_carried)


def test_an_incomplete_year_stands_marked_and_one_cell_takes_it_back(studies):
    """By hand: each year has 30 + year and then 10 on two days running. 2005 lacks its last three months."""
    daily = pd.Series(0.0, pd.date_range("2001-01-01", "2012-12-31"), name="rain (mm)").rename_axis("date")
    daily.iloc[::5] = 2.0
    for year in range(1, 13):
        daily[f"{2000 + year}-06-01" : f"{2000 + year}-06-06"] = [0, 0, 30.0 + year, 10, 0, 0]
    daily["2005-10-01":"2005-12-31"] = np.nan
    book = studies.make("station", studies.file("daily.csv", daily.to_csv()))
    row = [book[name][4] for name in ("in_years", "in_maxima", "in_maxima_48h", "in_leave_out")]
    assert row == [2005, 35, 45, "incomplete"] and book["out_years"] == 11
    assert "left out by the user" not in book.text("Checks") and "replaced or moved" not in book.text("Checks")
    back = studies.edit(studies.path, in_leave_out="")
    assert (back["out_years"], back["out_mean"]) == (12, 36.5)
    assert back["out_longer_ratios"] == pytest.approx([46.5 / 36.5] * 2)
    newest_first = {"in_years": list(range(2012, 2000, -1)), "in_maxima": list(range(42, 30, -1))}
    pasted_over = studies.edit(studies.path, **newest_first)
    assert pasted_over["calc_same_record"] is True and "replaced or moved" in pasted_over.text("Checks")


@pytest.mark.sweep
def test_they_can_be_declined():
    assert edited(in_nest_longer="no").value("out_storm_depth") == pytest.approx(
        1.13 * design_depth(maxima(1)) * 3**0.25
    )


@pytest.mark.sweep
def test_depths_that_fall_with_duration_are_warned_of():
    book = edited(in_interval_factor=1.4)
    assert book.value("out_storm_depth") == pytest.approx(1.4 * design_depth(maxima(1)))
    assert "below that of a shorter duration" in warned(book)


@pytest.mark.sweep
def test_a_storm_beside_a_gap_stays_in_the_longer_maxima(studies):
    """By hand: each year has 30 + year and 10 on two days running. In 2003 the days on both sides are missing."""
    daily = pd.Series(0.0, pd.date_range("2001-01-01", "2006-12-31"), name="rain (mm)").rename_axis("date")
    daily.iloc[::5] = 2.0
    for year in range(1, 7):
        daily[f"200{year}-06-01" : f"200{year}-06-06"] = [0, 0, 30.0 + year, 10, 0, 0]
    daily[["2003-06-02", "2003-06-05"]] = np.nan
    path = studies.file("daily.csv", daily.to_csv())
    studies.pmpxl("study", path, "-o", studies.path, "--duration", "48")
    book = Stored(studies.path)
    assert filled(book["in_maxima_72h"]) == [41, 42, 43, 44, 45, 46] and filled(book["in_maxima_48h"]) == []
    assert "spans a gap, and is the rain recorded, in 2003" in book.text("Checks")


def test_the_file_of_the_longer_maxima_is_among_the_sources():
    names = "central_park.csv", "central_park_longer.csv"
    checksums = (hashlib.sha256((ROOT / "workbooks" / "inputs" / name).read_bytes()).hexdigest() for name in names)
    book = Stored(EXAMPLE)
    assert (book["doc_source"], book["doc_checksum"]) == (", ".join(names), " ".join(checksums))
