"""What the menu asks, writes and says, with no spreadsheet program."""

import re
import shutil

import pytest

from pmpxl import actions
from pmpxl.actions.asking import BY_HAND
from pmpxl.actions.menu_entries import entries
from pmpxl.errors import PmpxlError, Question
from pmpxl.menu.entries import ENTRIES
from pmpxl.menu.screen import pages
from pmpxl.reports.figures.mapped import VALUES
from pmpxl.reports.model_files.storm_files import FORMATS
from pmpxl.studies.templates import NAMES
from tests.support.books import Stored
from tests.support.clicks import COLORADO, COMMANDS, FIRST_CHOICES, PARK, use
from tests.support.helpers import ROOT
from tests.support.user import click

SAVED = ROOT / "tests" / "fixtures" / "format_2"
YEARS = dict(zip(range(2001, 2013), [31, 55, 42, 38, 90, 47, 61, 35, 44, 73, 52, 40], strict=True))
MAXIMA = "year,max (mm)\n" + "".join(f"{year},{depth}\n" for year, depth in YEARS.items())


def saved(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_the_list_offers_all_that_the_actions_can_do():
    choices = {entry.name: set(entry.choices) for entry in entries()}
    assert choices.keys() == ENTRIES.keys()
    assert (choices["blank"], choices["map"], choices["storm"]) == (
        set(NAMES),
        {*VALUES, "storm", "catchment"},
        set(FORMATS),
    )
    assert choices["storms"] == set(FORMATS)


@pytest.mark.sweep
@pytest.mark.parametrize("command", [command for command in COMMANDS if command not in FIRST_CHOICES])
def test_every_choice(command, folder):
    """The first choice of each entry is used in the same way through the ribbon, in tests/hosts/test_ribbon.py."""
    use(command, click, folder)


@pytest.mark.parametrize("program", ["excel", "libreoffice"])
def test_the_reader_s_question_is_a_choice(folder, program):
    path = saved(folder / "gauge.csv", MAXIMA + "2005,120\n")
    typed = ["seven", "9"] * (program == "excel")
    user = click("study.usual", [path], folder / "study.xlsx", *typed, "2", program=program)
    assert "two different values, 90 and 120" in user.saw("choose", "type")
    assert "Take the last" in str(user.shown) and Stored(folder / "study.xlsx")["out_largest"] == 120
    assert "Computing" in user.saw("work")


def test_a_refusal_that_names_a_flag_asks_for_it(folder):
    path = saved(folder / "gauge.csv", MAXIMA.replace("max (mm)", "O'Neil\\1 max"))
    mistakes = ["--colour 2", "--column O'Neil\\1 max", '--column "O', "--units furlongs"]
    user = click(
        "study.options", [path], mistakes[0], folder / "s.xlsx", *mistakes[1:], '--column "O\'Neil\\1 max" --units mm'
    )
    for said in ("--colour", '"max" belongs to none', "never closed", "Use one of: mm"):
        assert said in user.saw("type")
    assert Stored(folder / "s.xlsx")["out_largest"] == 90


def test_a_long_list_of_answers_is_paged_in_excel(folder):
    rows = "".join(f"Gauge number {n},{year},{depth + n}\n" for n in range(60) for year, depth in YEARS.items())
    path = saved(folder / "gauges.csv", "station,year,max (mm)\n" + rows)
    user = click("study.options", [path], "--template station", folder / "s.xlsx", "+", "+", "", program="excel")
    assert len({text for kind, text, _ in user.shown[-3:]}) == 3 and not (folder / "s.xlsx").exists()
    assert max(len(text) for _, text, _ in user.shown) <= 1024


def test_pages_lose_no_word():
    lines = ["word " * 500, "", *map(str, range(70))]
    assert " ".join(pages(lines)).split() == " ".join(lines).split()
    assert max(map(len, pages(lines))) <= 900


@pytest.mark.parametrize("program", ["excel", "libreoffice"])
def test_nothing_is_replaced_unasked(folder, program):
    """LibreOffice's picker asks about the name that is picked, but not about one that gains a suffix."""
    mine = saved(folder / "mine.csv", "mine")
    user = click("storm.hec-hms", folder / "mine", "no", "", workbook=PARK, program=program)
    assert mine.read_text(encoding="utf-8") == "mine" and "already exists" in user.saw("confirm")
    if program == "excel":
        click("storm.hec-hms", mine, "yes", workbook=PARK, program=program)
        assert mine.read_text(encoding="utf-8").startswith("time,depth_mm")


def test_nor_is_the_file_beside_a_map_an_input_or_an_open_workbook(folder):
    layers, book = saved(folder / "map.geojson", "mine"), shutil.copy(PARK, folder / "park.xlsx")
    assert "map.geojson already" in click("map.pmp", "no", folder / "map.png", "", workbook=COLORADO).saw("confirm")
    assert "being read" in click("map.pmp", "yes", layers, folder / "map.png", "", workbook=COLORADO).saw("refuse")
    assert "on the screen" in click("copy.values", book, "", workbook=book).saw("refuse")
    saved(folder / ".~lock.park.xlsx#", "")
    assert "open in LibreOffice" in click("blank.idf", book, "").saw("refuse")
    assert layers.read_bytes() == b"mine" and book.read_bytes() == PARK.read_bytes()


@pytest.mark.parametrize(
    ("command", "screen", "said"),
    [
        ("report.standard", {}, "No workbook is open"),
        ("map.pmp", {"workbook": PARK}, "central_park.xlsx is a station study. A map needs"),
        ("storm.swmm", {"workbook": COLORADO}, "colorado.xlsx is a regional study"),
        ("upgrade", {"workbook": "C:\\old.xls", "program": "excel"}, "Save it as an Excel Workbook"),
        ("upgrade", {"workbook": ROOT / "workbooks" / "self_test.xlsx"}, "self_test.xlsx is not one of pmpxl's"),
        ("upgrade", {"workbook": "https://example.org/a/Book 1.xlsx", "on_screen": ROOT / "LICENSE"}, "Book 1.xlsx is"),
        ("explain", {"workbook": PARK}, "No cell is selected"),
        ("print", {}, "This menu is from another version"),
    ],
)
def test_a_refusal_is_in_words_and_names_no_scratch_folder(command, screen, said):
    refusal = click(command, **screen).saw("refuse")
    assert said in refusal and "/" not in refusal and "pmpxl study" not in refusal


def test_a_warning_advises_the_menu_s_own_entry(folder, opened_outside):
    user = click("storm.swmm", folder / "storm", workbook=ROOT / "tests" / "fixtures" / "format_1" / "idf.xlsx")
    assert "use pmpxl > Upgrade" in user.saw("say") and "Export storm > SWMM rain gage file" in user.saw("say")
    assert opened_outside == [folder]


@pytest.mark.parametrize("program", ["excel", "libreoffice"])
def test_a_list_for_a_set_of_storms_is_asked_for_again_until_it_can_be_used(folder, program):
    replies = "1 6", "1, 10", folder / "set.csv", "1, 6", "2, 10"
    user = click("storms.hec-hms", *replies, workbook=SAVED / "idf.xlsx", program=program)
    assert [detail for kind, _, detail in user.shown if kind == "type"] == ["1, 3, 6, 12, 24", "100", "1 6", "1, 10"]
    assert 'The list of durations has "1 6"' in user.saw("type") and "--" not in user.saw("type", "say", "confirm")
    heading = (folder / "set.csv").read_text(encoding="utf-8").splitlines()[0]
    assert heading == "time,2yr_1h_depth_in,2yr_6h_depth_in,10yr_1h_depth_in,10yr_6h_depth_in"


def test_a_set_of_pmps_is_asked_for_no_return_period(folder):
    said = click("storms.swmm", "6", folder / "set", workbook=SAVED / "physical.xlsx").saw("say")
    assert "PMP_6h: " in said and "Export storm set > SWMM rain gage file" in said


@pytest.mark.parametrize(("number", "template"), list(enumerate(["station", "idf", "physical", "catchment"], start=1)))
def test_nearby_gauges_reach_the_study_apart_from_its_own_files(folder, monkeypatch, number, template):
    asked = []

    def study(paths, output, options, template, *_, **__):
        asked.append((paths, options.nearby, template))
        raise PmpxlError("Far enough.")

    monkeypatch.setattr(actions, "study", study)
    own, nearby = [folder / "own.csv"], [folder / "a.csv", folder / "b.csv"]
    click("study.nearby", number, own, nearby, *["no"] * (template == "catchment"), folder / "study.xlsx")
    assert asked == [(own, tuple(nearby), template)]


def test_help_opens_a_manual_whose_links_lead_somewhere(opened_outside):
    click("help")
    (contents,) = opened_outside
    pages = list(contents.parent.rglob("*.html"))
    assert len(pages) > 5
    for page in pages:
        for link in re.findall(r'(?:href|src)="(?!https:)([^"]+)', page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = (page.parent / (name or page.name)).read_bytes()
            assert not anchor or f'id="{anchor}"'.encode() in target
    assert "<table>" in contents.read_text(encoding="utf-8")


def test_each_column_s_role_can_be_set_by_hand(folder):
    """Two columns could be the rain, and the user passes over the answers offered."""
    rows = "".join(f"{year},{depth + 100},{depth}\n" for year, depth in YEARS.items())
    path = saved(folder / "gauge.csv", f"A,B,C\n{rows}")
    with pytest.raises(Question) as asked:
        actions.maxima([path])
    wanted = ["Line 1", "The year", "Nothing", "The only column of rain"]
    replies = [
        next(number for number, answer in enumerate(each.answers, start=1) if answer.words.startswith(words))
        for each, words in zip(asked.value.by_hand.questions, wanted, strict=True)
    ]
    user = click("study.usual", [path], folder / "study.xlsx", len(asked.value.answers) + 1, *replies)
    assert BY_HAND in str(user.shown) and Stored(folder / "study.xlsx")["out_largest"] == 90
