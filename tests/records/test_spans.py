"""Readings are added only when their spans meet. One simulated rain is reported in many ways, and pandas totals it."""

import json

import numpy as np
import pandas as pd
import pytest

from pmpxl import actions
from pmpxl.core.series import running_totals
from pmpxl.errors import PmpxlError, Question
from pmpxl.records.options import Options
from tests.support.helpers import shared

CASES = "../cases/49a8cfb/records"
JULY = "--first-month 7 --months 1"


def showers(seed=0, start="2001-06-29", end="2001-08-02"):
    """Depths at each minute, in tips of 0.2 mm, that come in showers of a few hours."""
    random, times = np.random.default_rng(seed), pd.date_range(start, end, freq="min")
    rates = np.zeros(times.size)
    for first in random.integers(0, times.size, times.size // 2000):
        rates[first : first + random.integers(30, 400)] += random.gamma(1, 0.2)
    return pd.Series(0.2 * random.poisson(rates), times).round(1)


RAIN = showers()


def read_at(times, rain=RAIN):
    """The rain since the reading before, at each of those times."""
    return rain.cumsum()[times].diff().dropna().round(1)


def every(step, offset="0min"):
    return pd.date_range(RAIN.index[0] + pd.Timedelta(offset), RAIN.index[-1], freq=step)


def largest(depths, hours=24):
    return depths.rolling(f"{hours}h").sum()["2001-07"].max()


def since(depths, period, offset="0min"):
    """Totals that start again just after each `period`."""
    return depths.groupby((depths.index - pd.Timedelta(offset)).ceil(period)).cumsum().round(1)


def table(depths, heading="Rain (mm)"):
    return depths.rename(heading).rename_axis("Time").to_csv()


def listing(path, flags=""):
    return actions.maxima([path], Options().answered(flags.split()))


def maximum(path, flags=""):
    return dict(listing(path, f"{JULY} {flags}").rows)[2001]


def answered(path, answer, flags=JULY):
    """Expect a question that offers the answer, and that no answer brings back."""
    with pytest.raises(Question) as asked:
        listing(path, flags)
    assert answer in [each.typed for each in asked.value.answers], asked.value
    for other in (each.typed for each in asked.value.answers if each.typed != answer):
        try:
            listing(path, f"{flags} {other}")
        except PmpxlError as later:
            assert getattr(later, "doubt", "") != asked.value.doubt
    return dict(listing(path, f"{flags} {answer}").rows)


@pytest.mark.parametrize(
    ("name", "answer"),
    [("specials_within_the_hour.csv", "--uneven drop"), ("total_since_midnight.csv", "--values running-total")],
)
def test_cases(name, answer):
    case = json.loads(shared(f"{CASES}/expected.json").read_text(encoding="utf-8"))[name]
    found = answered(shared(f"{CASES}/{name}"), answer, case["flags"])
    assert {str(year): depth for year, depth in found.items()} == pytest.approx(case["maxima"])


def test_some_hours_of_each_day_give_no_maximum():
    with pytest.raises(PmpxlError, match="cover only about 7 hours in 24"):
        answered(shared(f"{CASES}/some_hours_of_each_day.csv"), "--span 1h", "")


@pytest.mark.parametrize("minute", [0, 53])
def test_special_reports_are_not_added_to_the_routine_ones(saved, minute):
    routine = every("h", f"{minute}min")
    extra = RAIN.index[np.random.default_rng(1).random(RAIN.size) < 0.004]
    parts = read_at(routine.union(extra))
    path = saved(table(since(parts, "h", f"{minute}min")))
    expected = largest(read_at(routine))
    assert answered(path, "--uneven drop")[2001] == pytest.approx(expected)
    assert maximum(path, "--span 1h") == pytest.approx(expected)
    assert maximum(saved(table(parts))) == pytest.approx(expected)  # true parts of the hour are totalled, unasked


@pytest.mark.parametrize(
    ("step", "period", "offset"),
    [("h", "24h", "0h"), ("h", "24h", "9h"), ("3h", "24h", "0h"), ("20min", "h", "0h"), ("30min", "h", "0h")],
)
def test_totals_since_a_fixed_time(saved, step, period, offset):
    depths = read_at(every(step))
    path = saved(table(since(depths, period, offset)))
    assert answered(path, "--values running-total")[2001] == pytest.approx(largest(depths))
    assert maximum(saved(table(depths))) == pytest.approx(largest(depths))


def test_a_total_starts_again_at_its_hour_even_if_it_does_not_fall(saved):
    depths = read_at(every("h"))
    depths["2001-07-10 01:00":"2001-07-11 00:00"] = 0
    depths["2001-07-11 00:00"], depths["2001-07-11 01:00"] = 90, 100
    path = saved(table(since(depths, "24h")))
    assert maximum(path, "--values running-total --duration 1") == 100


def test_a_total_that_starts_again_each_month_or_is_read_twice_a_day(saved):
    rain = showers(1, "2001-01-01", "2001-12-31")
    hourly, twice = (read_at(rain.index[::minutes], rain) for minutes in (60, 720))
    by_month = hourly.groupby(hourly.index.month).cumsum().round(1)
    for totals, depths in ((by_month, hourly), (since(twice, "24h"), twice)):
        assert answered(saved(table(totals)), "--values running-total")[2001] == pytest.approx(largest(depths))


def test_rows_that_come_more_often_than_the_values(saved):
    hourly = read_at(every("h", "53min"))
    path = saved(table(hourly.reindex(hourly.index.union(every("5min")))))
    assert answered(path, "--span 1h")[2001] == pytest.approx(largest(hourly))


def test_depths_are_not_taken_for_running_totals():
    for seed in range(4):
        rain = showers(seed)
        for step in (10, 30, 60, 180, 360):
            depths = rain.resample(f"{step}min").sum().round(1)
            assert not running_totals.sign(step * np.arange(depths.size), depths.to_numpy()), (seed, step)
            assert not running_totals.moving_window(depths.to_numpy()), (seed, step)


@pytest.mark.parametrize("hours", [(7, 14, 21), (6, 9, 12, 15, 18), tuple(range(6, 19))])
def test_a_gauge_read_at_uneven_hours_is_totalled_without_cutting_a_reading(saved, hours):
    depths = read_at(every("h")[every("h").hour.isin(hours)])
    ends = depths.rolling("24h").sum()["2001-07"]
    found = answered(saved(table(depths)), "--uneven total")[2001]
    assert found == pytest.approx(ends[ends.index.hour.isin((7,) if 7 in hours[:1] else (6, 18))].max())


def test_a_heading_that_names_another_span_is_asked_about(saved):
    hourly = read_at(every("h"))
    path = saved(table(hourly.rolling("3h").sum().round(1), "Rain 3 h (mm)"))
    assert answered(path, "--span 3h")[2001] == pytest.approx(largest(read_at(every("3h"))))
    with pytest.raises(PmpxlError, match="cover only about 8 hours in 24"):
        answered(saved(table(hourly[::3], "Rain in last 1 h (mm)")), "--span 1h")


def test_a_moving_total_is_known_by_its_values(saved):
    path = saved(table(read_at(every("10min")).rolling("1h").sum().round(1).abs()))
    assert answered(path, "--span 1h")[2001] == pytest.approx(largest(read_at(every("h"))))
    spread = (read_at(every("h")) / 6).resample("10min").bfill()
    assert maximum(saved(table(spread))) == pytest.approx(largest(spread))


@pytest.mark.parametrize("flags", ["", "--column 3 --values running-total", "--column 3"])
def test_a_counter_s_service_rows_add_no_rain(saved, flags):
    tips = RAIN.index.repeat(np.round(RAIN / 0.2).astype(int))
    visits = pd.DataFrame({"Time": every("7h")})
    rows = pd.concat([pd.DataFrame({"Time": tips, "Event": np.arange(tips.size) + 1}), visits])
    rows = rows.sort_values("Time", kind="stable", ignore_index=True).rename(index=lambda row: row + 1)
    path = saved(rows.to_csv(index_label="#"))
    assert maximum(path, f"--tip 0.2 --blank dry {flags}") == pytest.approx(largest(RAIN))


def test_tips_counted_in_each_step_and_two_counters(saved):
    depths = read_at(every("h"))
    tips = (depths / 0.2).round().astype(int)
    assert maximum(saved(table(tips, "Tips")), "--tip 0.2") == pytest.approx(largest(depths))
    path = saved(pd.DataFrame({"A": tips, "B": 2 * tips}).rename_axis("Time").to_csv())
    assert answered(path, "--column A", f"{JULY} --tip 0.2")[2001] == pytest.approx(largest(depths))


DAYS = pd.date_range("2001-01-01", "2006-12-31")
DAILY = pd.Series(np.random.default_rng(2).gamma(0.15, 30, DAYS.size).round(1), DAYS)


@pytest.mark.parametrize("as_cells", [False, True])
@pytest.mark.parametrize("outage", [("2003-01-01", "2003-12-31"), ("2003-03-01", "2003-06-30")])
def test_blank_dry_leaves_an_outage_missing(saved, outage, as_cells):
    wet = DAILY.where(DAILY > 0)
    wet[outage[0] : outage[1]] = np.nan
    found = listing(saved(table(wet if as_cells else wet.dropna())), "--blank dry")
    expected = DAILY.groupby(DAYS.year).max().drop(2003).to_dict()
    assert dict(found.rows) == expected
    assert any(note.is_warning and "Too long without a reading" in note.text for note in found.notes)


def test_blank_dry_keeps_a_dry_season_and_a_year_of_written_zeros(saved):
    rain = DAILY.where(DAYS.month.isin((1, 2, 3, 11, 12)) & (DAYS.year != 2003), 0)
    found = listing(saved(table(rain[(rain > 0) | (DAYS.year == 2003)])), "--blank dry")
    assert dict(found.rows) == rain.groupby(DAYS.year).max().to_dict()
    assert not any(note.is_warning for note in found.notes)
