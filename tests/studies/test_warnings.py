"""Warnings that get read: the gravest first, each kind once, and accepted with a reason."""

import pytest

from pmpxl.records.record import Note
from pmpxl.studies.kit.notes import gathered, kind
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.documents import Report
from tests.support.varied import Computed, record

DROPPED = "{}{} was dropped as incomplete, yet has a depth of {} mm, which would be among the largest."


def top_of_the_summary(book):
    return [row[0] for row in book.read("Summary!A3:A4")]


def accept(book, subject, reason):
    subjects = [row[0] for row in book.read("table_checks")]
    return f"Checks!D{book.locate('table_checks').top + subjects.index(subject)}={reason}"


def test_inches_pasted_as_mm_are_the_first_thing_that_the_summary_says():
    inches = [round(depth / 25.4, 2) for depth in record("station", 1)["in_maxima"]]
    study = Computed("station", in_maxima=inches)
    state, gravest = top_of_the_summary(study.book)
    assert study["out_warning_count"] > 1 and state.startswith(f"{study['out_warning_count']:.0f} warnings.")
    assert "inches" in gravest
    row = int(gravest.removesuffix(")").rpartition("row ")[2])
    assert study.book.read(f"Checks!A{row}:B{row}") == [["Units", "Warning"]]


def test_each_kind_of_note_is_given_once_with_its_gauges_and_years():
    notes = [
        Note(DROPPED.format("Alder: ", 2005, 51.3), True),
        Note("Plan: annual maxima in mm."),
        Note(DROPPED.format("Birch 2: In 48 h: ", 2009, 64), True),
        Note("The file does not state its unit, and was read as mm.", True),
        Note(DROPPED.format("Birch 2: In 48 h: ", 1998, 2001.5), True),
        Note(DROPPED.format("Cedar: ", 1998, 70), True),
    ]
    found = gathered(notes)
    assert [note.text for note in found if note.is_warning] == [
        f"{notes[0].text} The same holds for Birch 2 in 48 h (2009, 1998), Cedar (1998).",
        notes[3].text,
    ]
    assert {note.text for note in notes[1:]} < {note.text for note in found}, "nothing is lost"
    assert gathered(found) == found and kind(found[0].text) == kind(notes[-1].text)


@pytest.fixture
def accepted(studies, pmpxl):
    """A daily gauge whose file states no unit, with that warning and the one of its short durations accepted."""
    depths = record("station", 1)["in_maxima"]
    rows = "".join(f"{1950 + number},{depth}\n" for number, depth in enumerate(depths))
    studies.make("station", studies.file("gauge.csv", f"year,maximum\n{rows}"))
    before, book = studies.run.err, Workbook.open(studies.path)
    reasons = {"Assumed depths, short": "The dam's basin answers in a day.", "Reading the file": "=Seen in the book"}
    flags = [part for each in reasons.items() for part in ("--set", accept(book, *each))]
    after = pmpxl("recalc", studies.path, "-o", studies.path, "--force", *flags).err
    return studies.path, before, after, reasons


def test_an_accepted_warning_leaves_the_count_and_is_reported_and_upgraded_with_its_reason(accepted, pmpxl, folder):
    path, before, after, reasons = accepted
    for words in ("are assumed", "does not state its unit"):
        assert before.count(words) == 1 and words not in after
    book = Stored(path)
    assert (book["out_warning_count"], book["out_accepted_count"]) == (before.count("Warning:") - 2, 2)
    assert "Accepted on the Checks sheet: 2." in book["calc_state"]

    assert "are assumed" not in pmpxl("report", path, "-o", folder / "report.docx").err
    limitations = Report(folder / "report.docx").section("Limitations")
    assert all(words in limitations for words in (*reasons.values(), "are assumed", "does not state its unit"))

    pmpxl("storm", path, "-o", folder / "storm.dat")
    assert "are assumed" in (folder / "storm.dat").read_text(encoding="utf-8"), "the modeller has not accepted it"

    assert "Not carried" not in pmpxl("upgrade", path, "-o", folder / "new.xlsx").err
    new = Stored(folder / "new.xlsx")
    assert {row[0] for row in new["table_checks"] if row[1] == "Accepted"} == set(reasons)
