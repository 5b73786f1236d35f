"""The exported storms in SWMM's own engine, set up as the command advises. Expected depths are the workbook's."""

from datetime import datetime

import pytest

from tests.support.books import Stored, settings
from tests.support.helpers import ROOT, simulated
from tests.support.studies import filled
from tests.support.swmm import rain_in_swmm

START = datetime(2031, 12, 31, 22, 30)  # so that the storm crosses a year's end
MM = {"mm": 1, "in": 25.4}
PROJECT_UNIT = {"CFS": "in", "CMS": "mm"}


@pytest.fixture
def export(pmpxl, tmp_path):
    """Gives the storm's steps as the workbook has them, and what the command printed."""

    def run(unit, *flags, **values):
        record = list((simulated(30) / MM[unit]).round(2))
        inputs = settings(in_maxima=record, in_units=unit, **values)
        pmpxl("recalc", ROOT / "templates" / "station.xlsx", "-o", tmp_path / "study.xlsx", "--force", *inputs)
        start = f"{START:%Y-%m-%d %H:%M}"
        done = pmpxl("storm", tmp_path / "study.xlsx", "-o", tmp_path / "storm.dat", "--start", start, *flags)
        return filled(Stored(tmp_path / "study.xlsx")["out_hyetograph"]), done.out

    return run


@pytest.mark.parametrize(("unit", "hours", "minutes"), [("mm", 24, 60), ("in", 6, 5), ("mm", 72, 1440)])
def test_a_gage_file_gives_the_storm_in_us_and_si_projects(export, tmp_path, unit, hours, minutes):
    depths, advice = export(unit, "--format", "swmm-gage", in_storm_duration_h=hours, in_storm_step_min=minutes)
    assert f"Rain Units {unit.upper()}" in (tmp_path / "storm.dat").read_text(encoding="utf-8").splitlines()[0]
    for flow, project_unit in PROJECT_UNIT.items():
        expected = [depth * MM[unit] / MM[project_unit] for depth in depths]
        ((fallen, total),) = rain_in_swmm(tmp_path / "storm.dat", advice, flow, START, len(depths), minutes)
        assert fallen == pytest.approx(expected, abs=0.003)  # the file has four decimals, and 0.0001 in is 0.00254 mm
        assert total == pytest.approx(sum(expected), abs=0.003)


@pytest.mark.parametrize(("unit", "right_flow", "hours", "minutes"), [("mm", "CMS", 24, 60), ("in", "CFS", 1, 2.5)])
def test_a_time_series_names_the_only_projects_that_read_it_rightly(export, tmp_path, unit, right_flow, hours, minutes):
    depths, advice = export(unit, in_storm_duration_h=hours, in_storm_step_min=minutes)
    for text in (advice, (tmp_path / "storm.dat").read_text(encoding="utf-8").splitlines()[0]):
        assert {"mm": "depths are in millimetres", "in": "depths are in inches"}[unit] in text
        assert [flow for flow in PROJECT_UNIT if flow in text] == [right_flow] and "--format swmm-gage" in text
    for flow in PROJECT_UNIT:  # the same numbers in either unit, which is what the advice warns of
        ((fallen, total),) = rain_in_swmm(tmp_path / "storm.dat", advice, flow, START, len(depths), minutes)
        assert fallen == pytest.approx(depths, abs=1e-4) and total == pytest.approx(sum(depths), abs=0.001)


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("a.dat", ["--format", "swmm-gage", "--set", "in_storm_duration_h=1"], "2.5 minutes"),
        ("a.dat", ["--format", "swmm-gage", *settings(in_storm_duration_h=1, in_storm_step_min=0.5)], "whole minutes"),
        ("a.csv", ["--format", "swmm-gage"], "End it in .dat"),
        ("a.dat", ["--format", "tuflow"], "hec-hms, swmm, swmm-gage, dss"),
        ("a.dss", ["--start", "0999-01-01"], "1000 or later"),
        ("a.csv", ["--start", "9999-12-31"], "earlier year"),
        ("a.dss", settings(in_storm_duration_h=18), "4, 5, 6, 10, 12, 15, 20, 30, 60, 120, 180, 360, or write"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(pmpxl, folder, name, flags, message):
    study = [ROOT / "templates" / "station.xlsx", *settings(in_maxima=list(simulated(30).round(1)))]
    assert message in pmpxl("storm", *study, "-o", folder / name, *flags, fails=True).err
    assert list(folder.iterdir()) == []


def test_a_step_that_is_rounded_is_warned_of(pmpxl, folder):
    """15 minutes in 24 steps."""
    inputs = settings(in_maxima=list(simulated(30).round(1)), in_storm_duration_h=0.25, in_storm_step_min=0.625)
    run = pmpxl("storm", ROOT / "templates" / "station.xlsx", "-o", folder / "storm.csv", *inputs)
    assert "The step of 37.5 s is written as 38 s" in run.err
