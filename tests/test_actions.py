"""Actions give back data and print nothing."""

import subprocess
import sys

import pytest

from pmpxl import actions
from pmpxl.errors import Question
from pmpxl.records.options import Options
from tests.support.helpers import CENTRAL_PARK, ROOT

DAYS = "date,rain (mm)\n" + "".join(
    f"{year}-{month:02}-{day:02},{(year + 7 * month + 19 * day) % 41 * (day % 3 == 0)}\n"
    for year in (2001, 2002)
    for month in range(1, 13)
    for day in range(1, 29)
)


@pytest.fixture(autouse=True)
def silence(capfd):
    yield
    assert tuple(capfd.readouterr()) == ("", "")


def test_a_study_and_what_is_made_from_it(folder):
    steps, book, options = [], folder / "study.xlsx", Options()
    made = actions.study([CENTRAL_PARK], book, options, None, ["in_units=mm"], progress=lambda *at: steps.append(at))
    assert made.written == [book] and made.problems == [] and made.headlines
    assert [step[1:] for step in steps] == [(0, 3), (1, 3), (2, 3)]
    assert options == Options(), "the caller's options are left alone"
    assert actions.recalc(book, folder / "copy.xlsx", values_only=True).headlines == made.headlines
    assert ("unit", "value", "mm") in actions.fields(book).rows
    assert "HEC-HMS" in actions.storm(book, folder / "storm.csv").notes[-1]
    assert actions.report(book, folder / "report.docx").written[0].read_bytes().startswith(b"PK")


def test_a_map(folder):
    drawn = actions.isohyets(ROOT / "workbooks" / "colorado.xlsx", folder / "map.png")
    assert [path.name for path in drawn.written] == ["map.png", "map.geojson"]
    assert drawn.notes[0].startswith("Leave-one-out error")


def test_a_blank_study_has_no_headlines(folder):
    made = actions.new("idf", folder / "blank.xlsx")
    assert (made.headlines, made.warnings, made.problems) == ([], [], [])


def test_maxima_and_peaks_are_rows(folder):
    assert actions.maxima([CENTRAL_PARK]).rows[0] == (1869, 66)
    (folder / "days.csv").write_text(DAYS, encoding="utf-8")
    found = actions.peaks([folder / "days.csv"], Options(blank="dry"), threshold=39.5)
    assert found.headings == ["date", "depth_mm"] and {depth for _, depth in found.rows} == {40}


def test_a_doubt_is_a_question_that_each_of_its_answers_settles(folder):
    path = folder / "twice.csv"
    path.write_text("year,max (mm)\n2001,40\n2002,55\n2002,65\n2003,48\n2004,51\n", encoding="utf-8")
    with pytest.raises(Question) as asked:
        actions.maxima([path])
    answered = {each.flags[1]: Options().answered(each.flags) for each in asked.value.answers}
    found = {answer: dict(actions.maxima([path], options).rows) for answer, options in answered.items()}
    assert {answer: depths.get(2002) for answer, depths in found.items()} == {
        "first": 55,
        "last": 65,
        "larger": 65,
        "missing": None,
    }


def test_the_add_in(folder):
    (written,) = actions.install("excel", folder).written
    assert actions.uninstall(to=folder).notes == [f"Removed {written}."]
    assert next(actions.doctor([])).subject == "Python"


def test_the_command_line_starts_without_the_heavy_packages():
    code = "import sys, pmpxl.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"docxtpl", "formualizer", "lxml", "matplotlib", "openpyxl", "pandas", "xlsxwriter"}.isdisjoint(loaded)
