"""Sets of storms, read back by SWMM's engine, hecdss and pandas.

Expected depths are derived here: Gumbel's depth by moments for 24 hours, times Hershfield's 1.13 for a daily gauge,
times (duration / 24 h) to the exponent that the study is given. Nested blocks hold that depth for every duration.
"""

import re
import shutil
from contextlib import chdir
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hecdss import HecDss

from pmpxl import actions
from pmpxl.reports.model_files import set_lists, swmm
from pmpxl.reports.model_files.storm import Delivery, Storm
from tests.support.books import Stored, settings
from tests.support.helpers import ROOT
from tests.support.swmm import rain_in_swmm

START = datetime(2031, 12, 31, 22, 30)  # so that the storms cross a year's end
MAXIMA = [31, 55, 42, 38, 90, 47, 61, 35, 44, 73, 52, 40]  # a short record, which is warned of
EXPONENT = 0.4
SET = {f"{years}yr_{hours}h": (years, hours) for years in (10, 100) for hours in (1, 72)}
# These never change, and have room for 288 steps.
IDF, PHYSICAL, CATCHMENT = (
    ROOT / "tests" / "fixtures" / "format_2" / f"{name}.xlsx" for name in ("idf", "physical", "catchment")
)


def depth(years, hours):
    variate = -np.log(-np.log(1 - 1 / years))
    daily = np.mean(MAXIMA) + np.std(MAXIMA, ddof=1) * np.sqrt(6) / np.pi * (variate - np.euler_gamma)
    return 1.13 * daily * (hours / 24) ** EXPONENT


def assert_is_the_storm(fallen, name, factor=1):
    """In steps of 5 minutes from the start, with nothing after its end and its peak in the middle."""
    years, hours = SET[name]
    fallen = np.array(fallen) * factor
    assert np.flatnonzero(fallen).tolist() == list(range(12 * hours))
    assert fallen.argmax() == 6 * hours - 1
    found = fallen.sum(), fallen.max(), np.convolve(fallen, np.ones(12)).max()
    assert found == pytest.approx([depth(years, each) for each in (hours, 5 / 60, 1)], abs=1e-3)


@pytest.fixture(scope="module")
def station(tmp_path_factory):
    path = tmp_path_factory.mktemp("station") / "gauge.csv"
    rows = "".join(f"{year},{each}\n" for year, each in enumerate(MAXIMA, start=2001))
    path.write_text(f"year,max (mm)\n{rows}", encoding="utf-8")
    inputs = ["in_distribution=Gumbel", "in_method=moments", f"in_exponent={EXPONENT}"]
    return actions.study([path], path.with_suffix(".xlsx"), settings=inputs).written[0]


@pytest.fixture
def export(pmpxl, station):
    """The set of 1 and 72 hours, whose common step is 5 minutes."""
    lists = "--durations", "3d,60min", "--return-periods", "100, 10", "--start", f"{START:%Y-%m-%d %H:%M}"
    return lambda path, *flags: pmpxl("storm", station, "-o", path, *lists, *flags)


class TestSeventyTwoHoursAtFiveMinutes:
    def test_a_table_has_a_column_and_a_printed_line_for_each_storm(self, export, folder):
        run = export(folder / "set.csv")
        table = pd.read_csv(folder / "set.csv", index_col="time", parse_dates=True, date_format="%d%b%Y %H:%M")
        assert list(table) == [f"{name}_depth_mm" for name in SET]
        assert list(table.index) == [START + timedelta(minutes=5 * step) for step in range(1, 865)]
        for name, (years, hours) in SET.items():
            assert_is_the_storm(table[f"{name}_depth_mm"], name)
            assert re.search(rf"(?m)^{name} +{depth(years, hours):.1f} mm, {12 * hours} steps$", run.out)
        assert "every storm takes 5 min" in run.out and run.err.count("The record is short") == 1

    @pytest.mark.parametrize(("file_format", "flow", "factor"), [("swmm", "CMS", 1), ("swmm-gage", "CFS", 25.4)])
    def test_swmm_rains_each_storm_by_its_name(self, export, tmp_path, file_format, flow, factor):
        advice = export(tmp_path / "set.dat", "--format", file_format).out
        rain = rain_in_swmm(tmp_path / "set.dat", advice, flow, START, 870, 5, SET)
        for name, (fallen, total) in zip(SET, rain, strict=True):
            assert_is_the_storm(fallen, name, factor)
            assert total * factor == pytest.approx(depth(*SET[name]), abs=1e-3)

    def test_dss_has_a_pathname_for_each_storm(self, export, tmp_path):
        export(tmp_path / "set.dss")
        with chdir(tmp_path), HecDss("set.dss") as file:
            found = {path.B: file.get(str(path)) for path in file.get_catalog()}
        assert found.keys() == SET.keys()
        for name, series in found.items():
            assert (series.data_type, series.units) == ("PER-CUM", "MM")
            assert series.times == [START + timedelta(minutes=5 * (step + 1)) for step in range(12 * SET[name][1])]
            assert_is_the_storm(series.values, name)

    def test_a_single_storm_is_written_and_its_worst_depths_are_printed(self, pmpxl, station, folder):
        inputs = settings(in_storm_duration_h=72, in_storm_step_min=5)
        printed = pmpxl("storm", station, "-o", folder / "storm.csv", *inputs).out
        assert_is_the_storm(pd.read_csv(folder / "storm.csv")["depth_mm"], "100yr_72h")
        bursts = {"5 min": 5 / 60, "15 min": 0.25, **{f"{hours} h": hours for hours in (1, 3, 6, 12, 24, 48)}}
        worst = "; ".join(f"{depth(100, hours):.1f} mm in {words}" for words, hours in bursts.items())
        assert f"Its worst depths: {worst}.\n" in printed

    def test_an_earlier_format_is_told_its_room_and_both_cures(self, pmpxl, folder):
        """The study's short record is warned of, and is not the cause."""
        inputs = settings(in_storm_duration_h=72, in_storm_step_min=5)
        said = pmpxl("storm", IDF, "-o", folder / "storm.csv", *inputs, fails=True).err
        for words in ("needs 864", "room for 288", "to 15 minutes", "pmpxl upgrade gives room for 864"):
            assert words in said
        assert "record" not in said


def test_worst_depths_are_of_whole_steps_and_shorter_than_the_storm():
    """Six hours in steps of 20 minutes, summed by eye."""
    storm = Storm("", START, 1200, [9.0, 0, 0, *[1.0] * 10, 4.0, 5.0, 3.0, 0, 0], "mm")
    assert storm.worst == {3600: 12, 3 * 3600: 18}


@pytest.mark.parametrize(
    ("book", "flags", "counts"),
    [
        (IDF, ["--return-periods", "10,1.582"], {"1.582yr_24h": 24, "10yr_24h": 24}),
        (IDF, ["--durations", "0.083,.5h"], {"100yr_5min": 5, "100yr_30min": 30}),
        (IDF, ["--durations", "1,72"], {"100yr_1h": 4, "100yr_72h": 288}),
        (IDF, ["--durations", "1.5,9", *settings(in_storm_step_min=4.5)], {"100yr_1.5h": 20, "100yr_9h": 120}),
        (IDF, ["--durations", "1d", *settings(in_storm_pattern="NRCS II")], {"100yr_24h": 24}),
        (PHYSICAL, ["--durations", "6,24"], {"PMP_6h": 12, "PMP_24h": 48}),
    ],
)
def test_either_list_may_stand_alone_and_the_storms_share_a_step(pmpxl, folder, book, flags, counts):
    """The longest step, to an hour, that gives 12 steps; the shortest that fits where none does; or the typed one."""
    run = pmpxl("storm", book, "-o", folder / "set.dat", "--format", "swmm", *flags)
    series = pd.read_csv(folder / "set.dat", sep=" ", comment=";", skiprows=1, header=None)
    assert (series.groupby(0, sort=False).size() - 1).to_dict() == counts  # each is closed by a zero
    assert ("has few steps" in run.err) == (min(counts.values()) < 6)
    assert ("no time step typed" in run.out) == ("in_storm_step_min" not in str(flags))


def test_a_storm_of_a_set_is_what_the_workbook_gives_with_those_inputs(pmpxl, folder):
    inputs = settings(in_area_km2=200, in_warming_c=2, in_storm_step_min=30)
    pmpxl("storm", IDF, "-o", folder / "set.csv", "--durations", "6,12", "--return-periods", "10,50", *inputs)
    pmpxl("recalc", IDF, "-o", folder / "one.xlsx", *inputs, *settings(in_storm_duration_h=6, in_return_period=50))
    expected = Stored(folder / "one.xlsx")["out_hyetograph"][:12] + [0] * 12
    assert pd.read_csv(folder / "set.csv")["50yr_6h_depth_in"].tolist() == pytest.approx(expected, abs=1e-4)


def test_each_warning_is_given_once_and_those_of_the_storms_go_into_the_file(pmpxl, folder):
    """The study's record starts at 1 hour, so only the shorter storms are an assumption."""
    own = settings(in_area_km2=50, in_own_areas=[0, 100], in_own_area_factors=[1, 0.8])
    run = pmpxl("storm", IDF, "-o", folder / "set.dat", "--durations", "30min,2", "--return-periods", "10,100", *own)
    comments = (folder / "set.dat").read_text(encoding="utf-8")
    for text in (run.err, comments):
        assert text.count("depth is an assumption") == text.count("For the 30min storms: The design storm's") == 1
        assert text.count("Your own table of areal factors is for one duration") == 1
    assert "Warning: The record is short" in run.err and "record is short" not in comments
    assert "for one duration" not in pmpxl("storm", IDF, "-o", folder / "a.csv", "--return-periods", "5,10", *own).err


def test_an_earlier_format_s_fault_goes_into_a_single_storm_s_file(pmpxl, folder):
    pmpxl("storm", ROOT / "tests" / "fixtures" / "format_1" / "idf.xlsx", "-o", folder / "storm.dat")
    lines = (folder / "storm.dat").read_text(encoding="utf-8").splitlines()
    assert any(line.startswith("; Warning") and "does not match its IDF table" in line for line in lines)


@pytest.mark.parametrize("names", [[], ["10yr_1h", "100yr_1h"]])
@pytest.mark.parametrize("write", [swmm.time_series, swmm.rain_gage])
def test_no_warning_however_long_or_odd_changes_the_rain(tmp_path, write, names):
    """Control-Z ends a text file on Windows."""
    readings = "\n01/01/2032 00:00:00 99\r\nPMPXL 2032 01 01 00 00 99\u2028[OPTIONS]\x1a\x00"
    warnings = [f"A name{readings}", "雨" * 900, "word " * 400, *["Another."] * 5, "The last."]
    storms = [Storm("", START, 1200, [1.0, 5.0, 2.0], "mm", name) for name in names or [""]]
    content, advice = write(Delivery(storms, warnings))
    assert max(map(len, content.splitlines())) < 1023 and b"\x1a" not in content
    assert content.decode().count("雨") == 900 and b"The last." in content
    (tmp_path / "storm.dat").write_bytes(content)
    for fallen, total in rain_in_swmm(tmp_path / "storm.dat", " ".join(advice), "CMS", START, 6, 20, names):
        assert [*fallen, total] == pytest.approx([1, 5, 2, 0, 0, 0, 8], abs=1e-4)


def test_swmm_stops_with_an_error_if_a_set_is_linked_as_one_series(tmp_path):
    content, advice = swmm.time_series(Delivery([Storm("", START, 1200, [1.0, 5.0], "mm", name) for name in "AB"]))
    (tmp_path / "set.dat").write_bytes(content)
    with pytest.raises(Exception, match="ERROR"):
        rain_in_swmm(tmp_path / "set.dat", " ".join(advice), "CMS", START, 2, 20)


def test_durations_are_read_as_they_are_meant():
    assert set_lists.durations("2d, 30 min,0.167,.25h,1.5") == [600, 900, 1800, 5400, 172800]


@pytest.mark.parametrize(
    ("book", "flags", "message"),
    [
        (PHYSICAL, ["--return-periods", "10"], "has no return period, since its storm is a PMP"),
        (CATCHMENT, ["--return-periods", "10"], 'based on "PMP adopted", which has no return period'),
        (IDF, ["--return-periods", "1,10"], "the 1.582-year return period"),
        (IDF, ["--return-periods", "10,10.0"], "10 and 10.0, which are the same"),
        (IDF, ["--return-periods", "10,000"], "none inside a number"),
        (IDF, ["--return-periods", "nan"], '"nan", which cannot be used'),
        (IDF, ["--durations", "1,60min"], "1 and 60min, which are the same"),
        (IDF, ["--durations", ""], "has a gap"),
        *[(IDF, [f"--durations={each}"], "cannot be used") for each in ("1/2h", "1 6 24h", "0", "-1", "3 weeks")],
        (IDF, ["--durations", "6", *settings(IN_STORM_DURATION_H=3)], "both set in_storm_duration_h"),
        (IDF, ["--return-periods", "10", *settings(in_return_period=5)], "both set in_return_period"),
        (IDF, ["--durations", "1,6", *settings(in_storm_step_min=45)], "does not divide 1 h. Clear it, or make it"),
        (IDF, ["--durations", "1,72", *settings(in_storm_step_min=5)], "needs 864 of them"),
        (IDF, ["--durations", "5min,3d"], "as two sets"),
        (IDF, ["--durations", "0.17"], "10.2 min is not a whole number of minutes"),
        (IDF, ["--durations", "6,24", *settings(in_storm_pattern="nrcs ii")], "never stretched to 6 h"),
        (IDF, ["--durations", "6,48", *settings(in_area_km2=100)], "100yr_48h cannot be made"),
    ],
)
def test_a_set_that_cannot_be_made_is_refused_and_nothing_is_written(pmpxl, folder, book, flags, message):
    assert message in pmpxl("storm", book, "-o", folder / "set.csv", *flags, fails=True).err
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(
    ("book", "inputs", "cause"),
    [
        (IDF, {"in_storm_step_min": 7}, "Hyetograph: 24 h is not a whole number"),
        (IDF, {"in_warming_c": "warm"}, "Climate factor: "),
        (IDF, {"in_return_period": 0.5}, "return_period is 0.5"),
        (PHYSICAL, {"in_storm_basis": "PMP WMO"}, "WMO PMP: The record has 8 values"),
    ],
)
def test_a_storm_with_no_value_cites_its_own_check(pmpxl, folder, book, inputs, cause):
    """Each study warns first of its short record."""
    said = pmpxl("storm", book, "-o", folder / "storm.csv", *settings(**inputs), fails=True).err
    assert cause in said and "is short" not in said


def test_a_study_that_takes_recurrence_intervals_names_its_storms_by_them(pmpxl, folder):
    """By Langbein's conversion, an interval of a year is the return period 1 / (1 - exp(-1))."""
    book, inputs = ROOT / "workbooks" / "jfk_idf.xlsx", settings(in_period_kind="Recurrence interval")
    pmpxl("storm", book, "-o", folder / "intervals.csv", "--return-periods", "0.5,1", *inputs)
    pmpxl("storm", book, "-o", folder / "period.csv", "--return-periods", 1 / (1 - np.exp(-1)))
    intervals, period = (pd.read_csv(folder / f"{name}.csv", index_col="time") for name in ("intervals", "period"))
    assert list(intervals) == ["0.5yrARI_24h_depth_in", "1yrARI_24h_depth_in"]
    assert intervals.iloc[:, 1].sum() == pytest.approx(period.iloc[:, 0].sum(), abs=1e-3)


def test_a_copy_of_values_gives_no_set(pmpxl, folder):
    pmpxl("recalc", IDF, "-o", folder / "copy.xlsx", "--values-only")
    run = pmpxl("storm", folder / "copy.xlsx", "-o", folder / "set.csv", "--durations", "1,6", fails=True)
    assert "holds values only" in run.err


@pytest.mark.parametrize(
    ("name", "flag", "message"),
    [
        ("calc_storm_h", "--durations", "duration stays 24 h"),
        ("out_storm_depth", "--return-periods", "do not follow the return period"),
    ],
)
def test_a_formula_that_was_typed_over_gives_no_storm_a_false_name(pmpxl, folder, name, flag, message):
    book = openpyxl.load_workbook(shutil.copy(IDF, folder / "typed.xlsx"))
    sheet, cell = next(book.defined_names[name].destinations)
    book[sheet][cell] = 24
    book.save(folder / "typed.xlsx")
    assert message in pmpxl("storm", folder / "typed.xlsx", "-o", folder / "set.csv", flag, "6,12", fails=True).err
