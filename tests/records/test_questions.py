"""Every question that the reader can ask, with every one of its answers followed."""

import ast
import io
import re
import shlex
import sys

import numpy as np
import pandas as pd
import pytest

from pmpxl import actions, errors
from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.errors import PmpxlError, Question
from pmpxl.records.options import Options
from tests.support.gauge_files import DATED, EXPECTED, RAIN, daily, day_by_month, lines, maxima, year_by_month
from tests.support.helpers import ROOT, simulated

DAYS, PLAIN = daily()[1:], lines(daily())
ANNUAL = dict(zip(range(1981, 2001), np.round(simulated(20), 1).tolist(), strict=True))
WARM = np.round(20 + 3 * np.random.RandomState(0).normal(size=len(DAYS)), 1)


def annual(heading, change=lambda depth: [depth]):
    return lines([["Year", *heading], *([year, *change(depth)] for year, depth in ANNUAL.items())])


def two_kinds(heading, first, second):
    return lines(
        [["Date", heading, "Value"], *(row for d, x in DAYS for row in ([d, first, x], [d, second, 7 + x / 2]))]
    )


# Each file, the answer that is true of it, and the maxima that this answer must give. None: it holds no such maxima.
DOUBTS = {
    "two columns": (lines([["Date", "A", "B"], *([d, x, x / 2] for d, x in DAYS)]), "--column A", EXPECTED),
    "Rain Hill": (lines([["Date", "Rain Hill", "Alto"], *([d, x / 2, x] for d, x in DAYS)]), "--column Alto", EXPECTED),
    "a column of stations": (two_kinds("Ort", "Au", "Berg"), "--where Ort=Au", EXPECTED),
    "units": (two_kinds("Unit", "mm", "in"), "--where Unit=mm", EXPECTED),
    "dashes": (PLAIN.replace(",0.0\n", ",-\n", 300), "--dash dry", EXPECTED),
    "repeats": (PLAIN + "2000-05-05,400\n", "--duplicates first", EXPECTED),
    "months": (lines(year_by_month("Lluvia")), "--monthly maxima", EXPECTED),
    "wet days": (lines(row for row in daily() if row[1]), "--blank dry", EXPECTED),
    "a word": (PLAIN.replace(",3.3\n", ",lost\n"), "--missing lost", EXPECTED),
    "a negative": (PLAIN.replace(",3.3\n", ",-7\n"), "--missing=-7", EXPECTED),
    "a code": (PLAIN.replace(",3.3\n", ",888\n"), "--missing 888", EXPECTED),
    "impossible": (PLAIN.replace(",3.3\n", ",5555\n"), "--missing 5555", EXPECTED),
    "mistyped": (PLAIN.replace(",3.3\n", ",3..3\n").replace("2000-05-05", "2000-15-05"), "--mistyped skip", EXPECTED),
    "letters": (PLAIN.replace(f",{RAIN.max()}\n", f",{RAIN.max()}e\n"), "--footnoted keep", EXPECTED),
    "day or month": ("Date,Rain\n01/02/2000,1\n02/02/2000,2\n03/02/2000,3\n", "--dates day-first", None),
    "thousands": (annual(["Max"]).replace(",", ";") + "2001;1,234\n", "--decimal comma", {**ANNUAL, 2001: 1.234}),
    "cut in two": (annual(["Max", "Flag"], lambda x: [str(x).replace(".", ","), "ok"]), "--ignore 3", None),
    "running": (
        lines([daily()[0], *zip([d for d, _ in DAYS], RAIN.cumsum().round(1), strict=True)]),
        "--values running-total",
        EXPECTED,
    ),
    "warm days": (lines([["Date", "Value"], *zip([d for d, _ in DAYS], WARM, strict=True)]), "--values depths", None),
    "tenths": (lines([["Date", "Rain"], *([d, round(10 * x)] for d, x in DAYS)]), "--units 0.1mm", EXPECTED),
    "headed totals": (annual(["Annual rainfall"]), '--column "Annual rainfall"', ANNUAL),
    "large years": (annual(["Rain"], lambda x: [round(10 * x)]), "--units 0.1mm", ANNUAL),
    "warm years": (annual(["Value"], lambda x: [round(30 + x / 50, 1)]), "--values depths", None),
    "falling": (annual(["1 h", "24 h"], lambda x: [x / 3, x / 24]), "--values intensities", ANNUAL),
    "rates": (annual(["Max (mm/h)"], lambda x: [x / 6]), "--duration 6h", ANNUAL),
    "no 24 h": (annual(["1 h", "6 h"], lambda x: [x / 3, x]), "--duration 6", ANNUAL),
    "unknown durations": (annual(["1 godz", "24 godz"], lambda x: [x / 3, x]), "--durations 1h,24h", ANNUAL),
    "between steps": (PLAIN + "2000-05-05 07:00,25\n", "--uneven drop", EXPECTED),
    "an unknown unit": (
        annual(["Rain (pts)"], lambda x: [x / 0.254]),
        "--units 0.01in",
        {y: x / 25.4 for y, x in ANNUAL.items()},
    ),
    "an unknown unit in a column": (annual(["Rain", "Unit"], lambda x: [x, "l"]), "--units mm", ANNUAL),
    "metres": (annual(["tp"], lambda x: [round(x / 1000, 4)]), "--units m", ANNUAL),
    "hourly": (annual(["Max from hourly readings"]), "--duration 24h", ANNUAL),
    "another variable": (annual(["Max"]).replace("Year", "Wind speed\nYear"), "--values depths", ANNUAL),
    "a river": (lines([["Date", "x"], *([d, 2 + x] for d, x in DAYS)]), "--values depths", None),
    "below zero": (
        lines([daily()[0], *([d, x or -(n < 20) * (n + 2)] for n, (d, x) in enumerate(DAYS))]),
        "--mistyped skip",
        EXPECTED,
    ),
    "a row's flag": (
        lines([["Date", "Rain", "Tmax", "Flag"], *([d, x, 20, "S" * (x > 50)] for d, x in DAYS)]),
        "--ignore Flag",
        EXPECTED,
    ),
    "titled totals": ("Annual totals\n" + annual(["Rain"]), "--values depths", ANNUAL),
    "two tables": (
        "Alder\n" + annual(["Max"]) + "\nBirch\nYear,Max\n2001,50.5\n2002,61.5\n",
        "--blocks join",
        {**ANNUAL, 2001: 50.5, 2002: 61.5},
    ),
    "two dates": (
        lines([["A", "B", "Rain"], *([d, e, x] for (d, x), (e, _) in zip(DAYS, DAYS[::-1], strict=True))]),
        "--date-column A",
        EXPECTED,
    ),
    "short years": (
        lines([["Jr", "Max"], *([year % 100, x] for year, x in ANNUAL.items() if year < 2000)]),
        "--year-column Jr",
        {y: x for y, x in ANNUAL.items() if y < 2000},
    ),
    "two calendars": (
        lines([["Alder 2000"], *day_by_month(2000), ["Birch 2001"], *day_by_month(2001)]),
        "--blocks join",
        {year: EXPECTED[year] for year in (2000, 2001)},
    ),
    "stations": (two_kinds("Station", "Au", "Berg").replace("Value", "Rain"), "--station Au", EXPECTED),
}


def asked(path, options=None):
    with pytest.raises(Question) as raised:
        maxima(path, **vars(options or Options()))
    return raised.value


@pytest.mark.parametrize("name", DOUBTS)
def test_every_answer_settles_its_question(saved, pmpxl, name):
    content, true, expected = DOUBTS[name]
    question = asked(path := saved(content))
    assert true in [answer.typed for answer in question.answers], question
    for answer in question.answers:
        options = Options().answered(answer.flags)
        try:
            found = maxima(path, **vars(options))
        except PmpxlError as later:
            assert getattr(later, "doubt", "") != question.doubt, answer
            assert answer.typed != true or expected is None, later
            continue
        assert answer.typed != true or expected is None or found == pytest.approx(expected)
        printed = pmpxl("maxima", path, *shlex.split(answer.typed)).out.splitlines()[1:]
        assert [float(line.split(",")[1]) for line in printed] == pytest.approx(list(found.values()))


TESTED_ELSEWHERE = {"by_hand.py", "spans.py", "tips.py"}


def sources():
    return {path: path.read_text(encoding="utf-8") for path in (ROOT / "pmpxl" / "records").rglob("*.py")}


def test_those_are_all_the_questions(saved, monkeypatch):
    """Of the modules that have no tests of their own questions."""
    kinds, made = {"Question", "NotRain", "NoTime", "WhichRain", "Incomplete", "SeveralStations"}, set()
    written = {
        (path.name, node.lineno)
        for path, source in sources().items()
        if path.name not in TESTED_ELSEWHERE and path.parent.name not in ("companions", "sources")
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in kinds
    }
    make = errors.Question.__init__

    def noted(self, *arguments):
        caller = sys._getframe(1)
        made.add((re.split(r"[\\/]", caller.f_code.co_filename)[-1], caller.f_lineno))
        make(self, *arguments)

    monkeypatch.setattr(errors.Question, "__init__", noted)
    for content, *_ in DOUBTS.values():
        asked(saved(content))
    asked(saved(DATED, "gauge.xlsx"), Options(sheet="Snow"))
    assert len(written) > 25 and written <= made


@pytest.mark.parametrize("command", ["study", "maxima", "peaks"])
def test_advice_names_only_flags_that_the_command_has(pmpxl, command):
    texts = [
        node.value
        for path, source in sources().items()
        if command == "study" or (path.parent.name != "companions" and path.name not in ("units.py", "kept_flags.py"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    advised = {flag for text in texts for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]+", text)}
    assert len(advised) > 15 and advised <= set(re.findall(r"--[a-z-]+", pmpxl(command, "--help").out))


def test_duplicates_is_only_for_true_repeats(saved):
    question = asked(saved(DOUBTS["a column of stations"][0]), Options(duplicates="larger"))
    assert '"Ort" tells them apart' in question.doubt


def test_mistyped_rows_are_listed_at_once_and_skipped_with_a_warning(saved):
    path = saved(DOUBTS["mistyped"][0])
    assert asked(path).doubt.count("is not a d") == PLAIN.count(",3.3\n") + 1
    notes = actions.maxima([path], Options(mistyped="skip")).notes
    assert [note.text[:19] for note in notes if note.is_warning] == ["Skipped as mistyped"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_is_asked_and_told_the_whole_command(saved, pmpxl, monkeypatch):
    path, screen = saved(DOUBTS["dashes"][0] + "2000-05-05,400\n"), Terminal()
    monkeypatch.setattr(sys, "stdin", Terminal("7\n1\n1\n"))
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(sys, "argv", ["pmpxl", "maxima", str(path)])
    first = pmpxl("maxima", path).out
    assert screen.getvalue().count("Type a number") == 3
    command = screen.getvalue().rpartition("next time: ")[2]
    assert command == f'pmpxl maxima "{path}" --dash dry --duplicates first\n'
    assert pmpxl(*shlex.split(command.replace("\\", "/"))[1:]).out == first


def test_the_plan_names_every_column(saved):
    path = saved(
        lines([["Gauge 7"], ["Tmax", "Date", "Precip", "Flag", "Observer"], *([21, *row, "", "A"] for row in DAYS)])
    )
    assert [note.text for note in actions.maxima([path]).notes if note.text.startswith("Plan")] == [
        'Plan: Headings on line 2, under a title. Time: "Date". Rain: "Precip", as depths in mm (assumed). '
        'Quality flags: "Flag". Ignored: "Tmax", "Observer".',
        "Plan: depths in mm, at a step of 24 h.",
    ]


def test_a_table_in_an_unknown_language_is_read_by_flags(saved):
    rows = ([day.day, "RR", day.year, depth, day.month] for day, depth in RAIN.items())
    path = saved(lines([["观测站"], ["日", "要素", "年", "值", "月"], *rows, [1, "TX", 1999, 25, 1]]))
    columns = {"year_column": "年", "month_column": "月", "day_column": "日", "column": "值"}
    assert maxima(path, heading_row=2, where=("要素=RR",), **columns) == EXPECTED


def test_bare_values_and_a_bucket_s_tips(saved):
    assert maxima(saved(lines([depth] for depth in RAIN)), start="1999-01-01", step="1d") == EXPECTED
    tips = [day + pd.Timedelta(minutes=600 + 2 * tip) for day, depth in RAIN.items() for tip in range(round(depth))]
    found = maxima(saved(lines([["Time"], *([tip] for tip in tips)])), tip=1, blank="dry", duration_h=12)
    assert found == {year: round(depth) for year, depth in EXPECTED.items()}


@pytest.mark.parametrize("hours", [1, 24, 72])
def test_a_world_record_among_ordinary_years_passes(saved, hours):
    depths = {**ANNUAL, 2001: round(world_record_mm(hours))}
    assert maxima(saved(lines([["Year", "Max (mm)"], *depths.items()])), duration_h=hours) == depths


def test_a_small_reading_between_the_steps_is_left_out_with_a_warning(saved):
    listing = actions.maxima([saved(PLAIN + "2000-05-05 07:00,1.5\n")])
    assert dict(listing.rows) == EXPECTED
    assert any(note.is_warning and "--uneven total" in note.text for note in listing.notes)
