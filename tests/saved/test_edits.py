"""Studies after the edits that people make. Format 1's cases and their right answers are in ../shared/cases."""

import docx
import openpyxl
import pytest

from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import freeze
from pmpxl.reports.study import Study
from pmpxl.saved import edits, leftovers
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.calc import Home
from tests.support.helpers import ROOT, lacking

EXAMPLES = [ROOT / "workbooks" / f"{name}.xlsx" for name in ("central_park", "colorado", "jfk_physical", "jfk_idf")]
PARK, COLORADO, PHYSICAL, IDF = EXAMPLES
BOULDER = 39.992, -105.267


def case(name):
    path = ROOT.parent / "shared" / "cases" / "workbooks" / f"{name}.xlsx"
    if not path.exists():
        lacking("needs the edited studies in ../shared/cases")
    return path


def typed_over(source, name, value, target):
    book = Workbook.open(source)
    cell = book.locate(name)
    book.sheets[cell.sheet].put((cell.top, cell.left), value)
    target.write_bytes(book.to_bytes())
    return f"{cell.sheet}!{cell.cells}"


def position(book, station):
    row = [name for (name,) in book.read("out_stations")].index(station)
    return pytest.approx([book.read(name)[row][0] for name in ("out_latitudes", "out_longitudes")], abs=1e-3)


@pytest.mark.parametrize(
    "path", [*EXAMPLES, *sorted(ROOT.glob("tests/fixtures/format_*/*.xlsx"))], ids=lambda path: path.stem
)
def test_an_unedited_study_has_nothing_to_name(path):
    book = Workbook.open(path)
    assert edits.review(book) == leftovers.listing(book) == []


@pytest.mark.parametrize(
    ("name", "command", "output", "reason"),
    [
        ("values_only_edited", "report", "r.docx", "does not compute"),
        ("column_deleted", "map", "m.png", "column was inserted or deleted"),
        ("station_row_deleted", "map", "m.png", "row was inserted or deleted"),
        ("station_row_deleted", "report", "r.docx", "row was inserted or deleted"),
    ],
)
def test_format_1_is_refused_where_it_would_give_a_stale_or_shifted_number(
    pmpxl, folder, name, command, output, reason
):
    refusal = pmpxl(command, case(name), "-o", folder / output, fails=True).err
    assert reason in refusal and "pmpxl upgrade" in refusal and not (folder / output).exists()


def test_format_1_with_a_row_on_top_or_a_cover_sheet():
    assert "Data!B13" in edits.review(Workbook.open(case("row_on_top")))[0]
    covered = Study(case("cover_sheet"))
    (caution,) = covered.cautions
    assert covered.text("title") == "Design rainfall study" and "exponent of 0.5, which errs low" in caution


def test_format_1_overtyped_is_named_and_an_upgrade_restores_it(pmpxl, folder):
    assert "Fits!B9" in edits.review(Workbook.open(case("overtyped")))[0]
    run = pmpxl("upgrade", case("overtyped"), "-o", folder / "new.xlsx")
    assert "Fits!B9" in run.err and "out_design_depth: from 250 to 213.9" in run.out and "from none" not in run.out


@pytest.mark.sweep
def test_format_1_upgraded_after_a_station_s_row_was_deleted(pmpxl, folder):
    pmpxl("upgrade", case("station_row_deleted"), "-o", folder / "new.xlsx")
    assert position(Workbook.open(folder / "new.xlsx"), "Boulder") == BOULDER


@pytest.mark.sweep
def test_an_overtyped_formula_is_named_in_the_report(pmpxl, folder):
    cell = typed_over(PARK, "out_design_depth", 250.0, folder / "typed.xlsx")
    assert cell in pmpxl("report", folder / "typed.xlsx", "-o", folder / "r.docx").err
    assert any(cell in paragraph.text for paragraph in docx.Document(folder / "r.docx").paragraphs)


def test_a_values_only_copy_is_read_until_it_is_edited(pmpxl, folder):
    copy, edited = folder / "copy.xlsx", folder / "edited.xlsx"
    pmpxl("recalc", IDF, "-o", copy, "--values-only")
    assert Study(copy).number("out_design_depth") == pytest.approx(Stored(IDF)["out_design_depth"])
    assert "values only" in pmpxl("recalc", copy, "-o", edited, "--portable", fails=True).err
    for name in ("in_return_period", "in_duration_maxima", "out_design_depth"):
        typed_over(copy, name, 1000.0, edited)
        with pytest.raises(PmpxlError, match="edited since it was made"):
            Study(edited)


@pytest.mark.parametrize(
    ("template", "edited"),
    [
        ("idf", "in_return_period"),
        pytest.param("station", "in_maxima", marks=pytest.mark.sweep),
        pytest.param("regional", "in_return_period", marks=pytest.mark.sweep),
        pytest.param("physical", "in_storm_depths", marks=pytest.mark.sweep),
    ],
)
def test_a_values_only_copy_of_format_1_is_read_while_its_results_follow_from_its_inputs(folder, template, edited):
    book = Workbook.open(ROOT / "tests" / "fixtures" / "format_1" / f"{template}.xlsx")
    freeze(book)
    (folder / "copy.xlsx").write_bytes(book.to_bytes())
    assert "could not be checked" in Study(folder / "copy.xlsx").cautions[0]
    typed_over(folder / "copy.xlsx", edited, 20.0, folder / "edited.xlsx")
    with pytest.raises(PmpxlError, match="do not follow from its inputs"):
        Study(folder / "edited.xlsx")


def test_a_cover_sheet_is_followed_and_listed(folder):
    book = openpyxl.load_workbook(PARK)
    book.create_sheet("Cover", 0)["A1"] = "A firm's name"
    book.save(folder / "covered.xlsx")
    study = Study(folder / "covered.xlsx")
    assert (study.text("title"), study.cautions) == ("Design rainfall study", [])
    assert leftovers.listing(study.book) == ["Added sheets: Cover."]


@pytest.mark.sweep
def test_a_portable_copy_is_no_edit_but_typing_over_it_is(pmpxl, folder):
    pmpxl("recalc", IDF, "-o", folder / "copy.xlsx", "--portable")
    copy = Workbook.open(folder / "copy.xlsx")
    assert edits.review(copy) == leftovers.listing(copy) == []
    cell = typed_over(folder / "copy.xlsx", "out_design_depth", 9.0, folder / "typed.xlsx")
    (warning,) = edits.review(Workbook.open(folder / "typed.xlsx"))
    assert f"cleared in {cell}, so" in warning


@pytest.mark.sweep
def test_rows_and_columns_changed_in_libreoffice(pmpxl, folder, tmp_path):
    with Home(tmp_path).calc() as calc:
        calc.open(PARK)
        calc.reshape("in_maxima", "Rows", "insert", 0)
        calc.enter("in_maxima", -1, 0, 300)
        calc.save(folder / "on_top.xlsx")
        calc.open(COLORADO)
        calc.reshape("in_network", "Columns", "remove", 1)
        calc.reshape("in_names", "Rows", "remove", 0)
        calc.save(folder / "fewer.xlsx")
        calc.open(PHYSICAL)
        calc.reshape("in_storms", "Rows", "remove", 0)
        calc.save(folder / "storms.xlsx")
    storms = Study(folder / "storms.xlsx")
    assert storms.cautions == []
    others = [depth for depth in Stored(PHYSICAL)["out_maximised"][1:] if depth]
    assert storms.number("out_pmp_physical") == pytest.approx(max(others))
    (warning,) = Study(folder / "on_top.xlsx").cautions
    assert "just outside a table of inputs" in warning
    fewer = Study(folder / "fewer.xlsx")
    assert fewer.cautions == [] and position(fewer.book, "Boulder") == BOULDER
    pmpxl("upgrade", folder / "fewer.xlsx", "-o", folder / "new.xlsx")
    assert position(Workbook.open(folder / "new.xlsx"), "Boulder") == BOULDER
