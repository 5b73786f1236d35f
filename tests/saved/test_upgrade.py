"""Upgrading saved studies. Expected values are the old study's own, or those of the example built from its files."""

import shutil

import docx
import pytest

from pmpxl.hosts.recalc import apply_settings, recalculate
from pmpxl.saved import changes, entries, faults, upgrade
from pmpxl.studies.kit.saved_values import is_blank
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, settings
from tests.support.helpers import ROOT

OLD = ROOT / "tests" / "fixtures" / "format_1"
EXAMPLES = {
    "station": "central_park",
    "regional": "colorado",
    "physical": "jfk_physical",
    "idf": "jfk_idf",
    "catchment": "boulder_creek",
}


def example(template):
    return Workbook.open(ROOT / "workbooks" / f"{EXAMPLES[template]}.xlsx")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.sweep)


@pytest.mark.parametrize(
    ("template", "said"),
    [
        ("station", "followed the exponent 0.5. They now follow an hour ratio"),
        ("regional", "in_shape held the old default, 0.15, and is now empty."),
        ("physical", "in_storm_basis held the old default, pmp physical, and is now Highest PMP."),
        ("idf", "  out_hyetograph: 24 of 24 values"),
    ],
)
def test_format_1_becomes_the_study_that_its_files_make_today(pmpxl, folder, template, said):
    old = folder / "old.xlsx"
    shutil.copy(OLD / f"{template}.xlsx", old)
    run = pmpxl("upgrade", old, "-o", folder / "new.xlsx")
    assert said in run.out and "Not carried" not in run.err and "earlier pmpxl" not in run.err
    assert old.read_bytes() == (OLD / f"{template}.xlsx").read_bytes()
    before, new = Workbook.open(old), Workbook.open(folder / "new.xlsx")
    changed = changes.between(changes.results(example(template)), changes.results(new))
    later_data = "out_longer_", "out_peak_", "out_pareto_"  # which the examples of format 1 did not hold
    assert [name for name in changed if not name.startswith(later_data)] == []
    for name in ("doc_source", "doc_checksum", "in_project", "in_client"):
        assert new.value(name) == before.value(name) is not None


@pytest.mark.parametrize("template", ["physical", *map(slow, ("station", "regional", "idf", "catchment"))])
def test_every_input_of_today_s_format_is_carried(template):
    old = example(template)
    for number, area in enumerate(entries.areas(old).values(), start=1):
        if old.read(area)[0][0] is None:
            old.sheets[area.sheet].put((area.top, area.left), float(number))

    def filled(book):
        return {
            (name, row, column): cell
            for name, rows in entries.read(book).items()
            for row, cells in enumerate(rows)
            for column, cell in enumerate(cells)
            if not is_blank(cell)
        }

    carried = upgrade.carry(old)
    assert filled(carried.book) == filled(old) and carried.not_carried == carried.new_defaults == []


def test_the_old_file_is_never_replaced_and_another_only_by_force(pmpxl, folder):
    old = shutil.copy(OLD / "idf.xlsx", folder)
    assert "it would be lost" in pmpxl("upgrade", old, "-o", old, "--force", fails=True).err
    (folder / "new.xlsx").write_bytes(b"mine")
    assert "--force" in pmpxl("upgrade", old, "-o", folder / "new.xlsx", fails=True).err
    other = ROOT / "workbooks" / "self_test.xlsx"
    assert "not one of pmpxl's studies" in pmpxl("upgrade", other, "-o", folder / "x.xlsx", fails=True).err


def test_overrides_are_carried_and_the_user_s_own_cells_are_named(pmpxl, folder):
    old = Workbook.open(OLD / "station.xlsx")
    apply_settings(old, ["in_km=12", "in_exponent=0.4", "in_station==1+1"])
    old.sheets["Data"].put((3, 9), "Checked against the gauge book")
    (folder / "old.xlsx").write_bytes(old.to_bytes())
    run = pmpxl("upgrade", folder / "old.xlsx", "-o", folder / "new.xlsx")
    new = Stored(folder / "new.xlsx")
    assert (new["in_km"], new["in_exponent"], new["in_station"]) == (12, 0.4, "=1+1")
    assert "Cells added or reworded: Data!I3." in run.err and "old default" not in run.out


@pytest.mark.parametrize(
    ("template", "edits", "fault"),
    [
        ("station", "in_storm_basis=pmp wmo;in_pattern=1,2,5,2;in_storm_duration_h=6", "exponent of 0.5"),
        slow("station", "in_storm_basis=pmp wmo", "exponent of 0.5"),
        slow("station", "in_storm_basis=pmp gev;in_exponent=0.4;in_storm_duration_h=6", ""),
        slow("station", "in_storm_basis=pmp gev;in_exponent=0.4;in_area_km2=200", "areal factor of a longer"),
        slow(
            "station", "in_storm_duration_h=48;in_storm_step_min=30;in_warming_c=2;in_distribution=gumbel", "errs low"
        ),
        slow("idf", "in_pattern=1,2,5,2;in_exponent=0.4", ""),
        slow("idf", "in_pattern=1,2,5,2;in_duration_h=2.5", "whole number of readings"),
        slow("physical", "in_exponent=0.4", "only a lower bound"),
        slow("physical", "in_storm_basis=pmp gev;in_exponent=0.4", ""),
        slow("regional", "in_interval_factor=1.2", "not the standard one"),
    ],
)
def test_an_old_study_is_warned_of_exactly_when_an_upgrade_moves_its_numbers(template, edits, fault):
    old = Workbook.open(OLD / f"{template}.xlsx")
    apply_settings(old, edits.split(";"))
    recalculate(old, explain=0)
    warned, carried = " ".join(faults.warnings(old)), upgrade.carry(old)
    recalculate(carried.book, explain=0)
    moved = changes.between(carried.before, changes.results(carried.book)).keys() - {"out_warning_count"}
    assert fault in warned and bool(moved) == bool(warned) == bool(fault)


@pytest.mark.parametrize(
    ("template", "edits", "fault", "listed"),
    [
        ("station", "in_return_period=100", "exponent of 0.5, which errs low", "now follow an hour ratio of 0.45"),
        slow("idf", "in_exponent=0.5", "exponent of 0.5, which errs low", "keeps your 0.5"),
        slow("idf", "in_exponent=0.3;in_area_km2=200", "areal factor of a longer", "own duration's areal factor"),
        slow("physical", "in_storm_duration_h=72", "exponent of 0.5, which errs high", "the exponent 0.25"),
        slow("catchment", "in_return_period=100", "steps up from WMO's to FEH's", "in proportion to FEH's"),
        slow("station", "in_ratio_hours=1,24;in_ratios=0.4,1", "", ""),
        slow("physical", "in_storm_step_min=60", "", ""),
    ],
)
def test_format_2_is_told_of_its_storm_s_faults_and_an_upgrade_lists_the_change(template, edits, fault, listed):
    old = Workbook.open(OLD.with_name("format_2") / f"{template}.xlsx")
    apply_settings(old, edits.split(";"))
    recalculate(old, explain=0)
    warned, carried = " ".join(faults.warnings(old)), upgrade.carry(old)
    assert fault in warned and bool(warned) == bool(fault) == ("pmpxl upgrade" in warned)
    assert listed in " ".join(carried.new_defaults) and bool(carried.new_defaults) == bool(listed)
    if not fault:
        recalculate(carried.book, explain=0)
        moved = changes.between(carried.before, changes.results(carried.book))
        assert moved.keys() <= {"out_warning_count"}


@pytest.mark.parametrize(
    ("template", "command", "output", "fault"),
    [
        ("idf", "recalc", "now.xlsx", "does not match its IDF table"),
        ("idf", "storm", "storm.csv", "does not match its IDF table"),
        ("idf", "report", "report.docx", "does not match its IDF table"),
        slow("regional", "map", "map.png", "mixes two models"),
    ],
)
def test_each_command_names_a_mended_fault(pmpxl, folder, template, command, output, fault):
    run = pmpxl(command, OLD / f"{template}.xlsx", "-o", folder / output, *settings(in_return_period=200))
    assert fault in run.err and "pmpxl upgrade" in run.err
    if command == "report":
        assert any(fault in paragraph.text for paragraph in docx.Document(folder / output).paragraphs)
