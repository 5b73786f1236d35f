"""Portable copies. The expected values are those of the live study, which core computes by other means."""

import random
import re
from functools import cache

import pytest
import xlsxwriter

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.plain.declaring import PLAIN_FORMS
from pmpxl.hosts import formulas
from pmpxl.hosts.recalc import recalculate
from pmpxl.saved.portable import portable_copy
from pmpxl.saved.portable.agreement import computed_values
from pmpxl.saved.portable.rewriting import WHY
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook
from tests.saved.test_portable_size import reached_by_volatile
from tests.support import edits
from tests.support.books import Stored, settings
from tests.support.calc import Home
from tests.support.helpers import ROOT, near
from tests.test_generated_files import BUILT_IN

pytestmark = pytest.mark.sweep

STALE, NO_FORM = "out of date", "out of date: no plain form"
BOOKS = {
    "station": "central_park",
    "regional": "colorado",
    "physical": "jfk_physical",
    "idf": "jfk_idf",
    "catchment": "boulder_creek",
}
# A study that maximises storms reads the adiabat from tables.
TOLERANCE = {"station": 1e-6, "regional": 1e-6, "physical": 5e-4, "idf": 1e-6, "catchment": 5e-4}
_PMPS = "pmp_wmo pmp_hershfield pmp_gev point_pmps area_factor interval_factor station_km storm_depth"
LIVE = {
    "station": f"location scale shape design_depth design_depths risk risk_return_period risk_depth {_PMPS}",
    "regional": "record_years means sds largests station_kms envelope_kms controlling_station pmps_modified "
    "pmps_standard",
    "physical": "moisture_factors wind_factors transposition_factors barrier_factors maximised pmp_physical "
    f"pmp_basin {_PMPS}",
    "idf": "idf_depths idf_intensities design_depth design_intensity storm_depth",
    "catchment": "gauge_weights durations_h areal_factors pmp_areal_factors catchment_depths pmps_wmo pmps_hershfield "
    "pmps_gev storm_means storm_factors pmps_physical pmps_published pmps_adopted storm_depth",
}
# What the plain forms use beyond the templates. All are in Excel 2016 and in LibreOffice.
ALSO_SHARED = {"EXACT", "FIND", "ISLOGICAL", "MEDIAN", "SIGN", "SKEW", "STDEV", "SUBSTITUTE", "_XLFN.NUMBERVALUE"}
ALSO_SHARED |= {"LEN", "MID", "MOD", "MODE", "VALUE"}
STORED = {
    "station": "out_design_upper",
    "regional": "out_h1",
    "physical": "out_storm_sum",
    "idf": "out_storm_sum",
    "catchment": "out_design_uppers",
}


def with_copy(template):
    """A copy is slow to make, so the tests that use the same one go to one worker."""
    return pytest.mark.xdist_group(f"portable {template}")


def live_study(template):
    return Workbook.open(ROOT / "workbooks" / f"{BOOKS[template]}.xlsx")


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portable")

    @cache
    def copy(template):
        path = folder / f"{template}.xlsx"
        path.write_bytes(portable_copy(live_study(template)).to_bytes())
        return path

    return copy


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    """With no extension."""
    with Home(tmp_path_factory.mktemp("bare")).calc() as calc:
        yield calc


def enter(book, entries):
    for name, row, column, value in entries:
        area = book.locate(name)
        value = value or None if isinstance(value, str) else float(value)
        book.sheets[area.sheet].put((area.top + row, area.left + column), value)
    recalculate(book, explain=0)


def check_live_warnings(calc, live):
    """While some checks are out of date, the summary lists the warnings of the others. Returns the cells that do."""
    if "out_warning_count" not in live.names() or not str(calc.get("out_warning_count")).startswith(STALE):
        return set()
    checks = enumerate(
        zip(calc.rows("calc_results"), calc.rows("out_findings"), strict=True), live.locate("calc_results").top
    )
    warnings = [f"{finding} (Checks, row {row})" for row, ((result,), (finding,)) in checks if result == "Warning"]
    lines = [each.area for each in live.sheets["Summary"].formulas() if "calc_warning_numbers" in each.text]
    assert lines, "the summary lists its warnings from calc_warning_numbers"
    shown = [calc.get(line.cells) for line in lines]
    assert shown[: len(warnings)] == warnings[: len(lines)]
    assert [line for line in shown[len(warnings) :] if line and not line.startswith(STALE)] == []
    return {(area.sheet, *at) for area in (*lines, live.locate("calc_warning_numbers")) for at in area.positions()}


def reads_alike(ours, theirs, tolerance):
    """Two sentences, whose decimals could be roundings of numbers within the tolerance of each other."""
    one, other = (re.split(r"(\d+\.\d+)", str(each)) for each in (ours, theirs))
    return one[::2] == other[::2] and all(
        abs(float(a) - float(b)) <= tolerance * float(a) + 10.0 ** -len(a.partition(".")[2])
        for a, b in zip(one[1::2], other[1::2], strict=True)
    )


def compare(calc, live, tolerance):
    """Every formula shows the live study's value, or else is out of date. Returns those that are."""
    shown, stale, different = calc.values([name for name, sheet in live.sheets.items() if sheet.formulas()]), set(), []
    passed_over = check_live_warnings(calc, live)
    for (sheet, (row, column)), value in computed_values(live).items():
        theirs = shown[sheet][row - 1][column - 1]
        value = str(value) if isinstance(value, ErrorValue) else float(value) if isinstance(value, bool) else value
        if str(theirs).startswith(STALE):
            stale.add((sheet, row, column))
        elif (sheet, row, column) in passed_over:
            continue
        elif isinstance(value, str) and value.startswith("#"):
            different += [] if str(theirs).startswith("#") else [(sheet, row, column, value, theirs)]
        elif isinstance(value, str) and tolerance > 1e-6 and reads_alike(value, theirs, tolerance):
            continue
        elif theirs != near(value, rel=tolerance, abs=tolerance / 1000) and not str(theirs).endswith(WHY):
            different.append((sheet, row, column, value, theirs))
    assert different[:10] == []
    return stale


def stale_results(live, template, stale):
    areas = {name: live.locate(f"out_{name}") for name in LIVE[template].split()}
    return [name for name, area in areas.items() if any((area.sheet, *at) in stale for at in area.positions())]


def edit_at_random(calc, copies, template, seeds):
    """As a reviewer does: the first edit comes before any recalculation, and none is forced after it."""
    live = live_study(template)
    calc.open(copies(template))
    for seed in seeds:
        entries = getattr(edits, template)(random.Random(seed))
        calc.enter_all(entries)
        enter(live, entries)
        assert stale_results(live, template, compare(calc, live, TOLERANCE[template])) == [], seed
    assert calc.get(STORED[template]) == STALE


def check_formulas(copies, template):
    live, copy = live_study(template), Workbook.open(copies(template))
    texts = {formula.text for sheet in copy.sheets.values() for formula in sheet.formulas()}
    called = set().union(*map(formulas.called, texts))
    assert called.isdisjoint(FUNCTIONS)
    assert called - set(BUILT_IN.split()) - ALSO_SHARED == set()
    assert reached_by_volatile(copy) == 0
    assert max(map(len, texts)) < 8192  # Excel's limit
    names = {name: area for name, area in live.names().items() if not name.startswith("_xlnm")}
    assert names.items() <= copy.names().items()


@pytest.mark.parametrize("template", [pytest.param(each, marks=with_copy(each)) for each in BOOKS])
def test_each_template_agrees_as_it_is_and_after_many_edits(calc, copies, template):
    check_formulas(copies, template)
    calc.open(copies(template))
    calc.calculate_bare()
    assert compare(calc, live_study(template), TOLERANCE[template]) == set()
    edit_at_random(calc, copies, template, range(1, 7))


@with_copy("idf")
def test_idf_tables_are_out_of_date_with_their_parameters(calc, copies):
    calc.open(copies("idf"))
    calc.enter("in_duration_maxima", 2, 3, 9.0)
    assert [calc.get(f"out_{name}") for name in ("idf_eta", "design_depth", "storm_depth")] == [STALE] * 3


@with_copy("station")
def test_stored_values_look_different_and_come_back_when_an_edit_is_undone(calc, copies):
    stored = Stored(copies("station"))
    fonts = {}
    for name in ("out_design_upper", "out_design_depth"):
        sheet, cell = next(stored.book.defined_names[name].destinations)
        fonts[name] = stored.book[sheet][cell.replace("$", "")].font
    assert (fonts["out_design_upper"].i, fonts["out_design_upper"].color.rgb) == (True, "FF7030A0")
    assert not fonts["out_design_depth"].i

    calc.open(copies("station"))
    assert calc.get("A1") == "Design rainfall study"
    calc.enter("in_maxima", 0, 0, 66.001)
    assert [calc.get("out_design_upper"), calc.get("out_warning_count")] == [STALE] * 2
    calc.enter("in_maxima", 0, 0, 66)
    assert calc.get("out_design_upper") == near(live_study("station").value("out_design_upper"))


@with_copy("station")
def test_the_summary_gives_live_warnings_and_counts_the_checks_that_are_out_of_date(calc, copies):
    def summary():
        return "\n".join(str(cell) for row in calc.rows("A1:A90") for cell in row)

    def rows_with(wanted):
        return [row for row, (result,) in enumerate(calc.rows("calc_results")) if result == wanted]

    def accept_all():
        calc.enter_all([("in_accepted_reasons", row, 0, "Looked into") for row in rows_with("Warning")])

    calc.open(copies("station"))
    assert calc.get("calc_state") == live_study("station").value("calc_state")
    calc.enter("in_maxima", 0, 0, 67)
    count, warnings = len(rows_with(STALE)), len(rows_with("Warning"))
    stale = f"{STALE}: {count} of the checks."
    assert calc.get("calc_state") == f"{stale} Warnings from the others: {warnings}."
    calc.enter("in_km", 0, 0, 2)
    assert "does not exceed the largest observation" in summary()
    warnings = len(rows_with("Warning"))
    assert calc.get("calc_state") == f"{stale} Warnings from the others: {warnings}."

    accept_all()
    assert calc.get("calc_state") == f"{stale} Warnings from the others: 0. Accepted: {warnings}."
    for untrue in ("does not exceed the largest observation", "None.", "No warnings", "Every check"):
        assert untrue not in summary()
    calc.enter_all([("in_maxima", 0, 0, 66), ("in_km", 0, 0, live_study("station").value("in_km"))])
    accept_all()
    assert calc.get("calc_state") == f"No open warnings. Accepted on the Checks sheet: {len(rows_with('Accepted'))}."
    assert STALE not in summary().replace(calc.get("doc_status"), "")


@with_copy("station")
def test_a_choice_with_no_plain_form_says_so_and_shows_no_number(calc, copies):
    calc.open(copies("station"))
    calc.enter("in_method", 0, 0, "Maximum likelihood")
    assert [calc.get(name) for name in ("out_scale", "out_design_depth", "out_design_depths")] == [NO_FORM] * 3
    assert calc.get("out_storm_depth").startswith(STALE)
    assert NO_FORM in [cell for row in calc.rows("B1:B30") for cell in row]
    calc.enter_all([("in_method", 0, 0, "L-moments"), ("in_distribution", 0, 0, "LP3")])
    assert calc.get("out_design_depth") == NO_FORM


@pytest.mark.parametrize("entry", [("in_maxima", 5, 0, "12 mm?"), ("in_maxima", 5, 0, -999), ("in_units", 0, 0, "cm")])
@with_copy("station")
def test_what_the_live_study_refuses_has_no_number_in_the_copy(calc, copies, entry):
    live = live_study("station")
    calc.open(copies("station"))
    calc.enter(*entry)
    enter(live, [entry])
    compare(calc, live, 1e-6)
    assert not isinstance(calc.get("out_pmp_wmo"), float)


@with_copy("station")
def test_rows_deleted_from_the_record_and_inserted_in_it_are_followed(calc, copies):
    live = live_study("station")
    calc.open(copies("station"))
    calc.reshape("in_maxima", "Rows", "remove", 4)
    calc.reshape("in_maxima", "Rows", "insert", 20)
    calc.enter("in_maxima", 20, 0, 300)
    enter(live, [("in_maxima", 4, 0, 300)])
    for name in ("out_design_depth", "out_pmp_wmo", "out_pmp_gev"):
        assert calc.get(name) == near(live.value(name))
    assert calc.get("out_design_upper") == STALE


@with_copy("station")
def test_commands_use_a_copy_only_as_far_as_it_is_up_to_date(pmpxl, copies, folder):
    copy, report = copies("station"), folder / "report.docx"
    pmpxl("storm", copy, "-o", folder / "copy.csv")
    pmpxl("storm", ROOT / "workbooks" / "central_park.xlsx", "-o", folder / "live.csv")
    assert (folder / "copy.csv").read_bytes() == (folder / "live.csv").read_bytes()
    refusal = pmpxl("report", copy, "-o", report, *settings(in_return_period=1000), fails=True).err
    assert "portable copy" in " ".join(refusal.split()) and not report.exists()

    run = pmpxl("recalc", copy, "-o", folder / "edited.xlsx", *settings(in_return_period=1000))
    live, edited = live_study("station"), Stored(folder / "edited.xlsx")
    enter(live, [("in_return_period", 0, 0, 1000)])
    assert (edited["out_design_depth"], edited["out_design_upper"]) == (near(live.value("out_design_depth")), STALE)
    assert "portable copy" in " ".join((run.out + run.err).split())


def test_what_has_no_portable_copy_is_refused_with_a_cure(pmpxl, folder):
    output, old = folder / "copy.xlsx", ROOT / "tests" / "fixtures" / "format_1" / "idf.xlsx"
    assert "pmpxl upgrade" in " ".join(pmpxl("recalc", old, "-o", output, "--portable", fails=True).err.split())
    pmpxl("recalc", ROOT / "workbooks" / "jfk_idf.xlsx", "-o", folder / "values.xlsx", "--values-only")
    assert "values" in pmpxl("recalc", folder / "values.xlsx", "-o", output, "--portable", fails=True).err
    assert "Choose" in pmpxl("recalc", old, "-o", output, "--portable", "--values-only", fails=True).err
    assert not output.exists()


def test_a_function_with_no_plain_form_is_stored_and_no_guard_hides_that_it_is_out_of_date(pmpxl, folder, monkeypatch):
    """10, 20 and 30 have mean 20 and SD 10, so the PMP with Km 15 is 170."""
    monkeypatch.delitem(PLAIN_FORMS, "PMP_HERSHFIELD")
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        sheet = own.add_worksheet("Own")
        sheet.write_column("A1", [10, 20, 30])
        guarded = ["=IFERROR(B1*2,0)", "=MAX(B1,1)", '=IF(ISNUMBER(B1),"Warning","OK")', "=COUNT(B1:B3)"]
        sheet.write_column("B1", ["=PMP_HERSHFIELD(A1:A3)", *guarded])
    pmpxl("recalc", folder / "own.xlsx", "-o", folder / "copy.xlsx", "--portable")
    copy = Workbook.open(folder / "copy.xlsx")
    assert copy.read("Own!B1:B5") == [[near(170)], [near(340)], [near(170)], ["Warning"], [3]]
    enter(copy, [("Own!A1", 0, 0, 11)])
    assert copy.read("Own!B1:B5") == [[STALE]] * 5


def test_every_function_gives_its_example_in_a_copy_of_the_self_test(calc, folder):
    """So a new plain form is checked as soon as it is declared. In a copy, every refusal is #NUM!."""
    live = Workbook.open(ROOT / "workbooks" / "self_test.xlsx")
    live.sheets["Samples"].put(live.locate("challenge")[1:3], 4.5)
    tests = live.sheets["Self-test"]
    (kind_of_error,) = (each.area for each in tests.formulas() if "ERROR.TYPE(PMP_HERSHFIELD(mistyped))" in each.text)
    tests.put(kind_of_error[1:3], 3.0)
    recalculate(live)
    (folder / "copy.xlsx").write_bytes(portable_copy(live).to_bytes())
    calc.open(folder / "copy.xlsx")
    calc.calculate_bare()
    assert compare(calc, live, TOLERANCE["physical"]) == set()
    assert calc.get("out_verdict") == "PASS"


def test_an_array_formula_passes_on_the_very_first_edit(calc, folder):
    """LibreOffice would leave B2 at 40, the double of the largest below 25, if B1 were an array formula."""
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        sheet = own.add_worksheet("Own")
        sheet.write_column("A1", [10, 20, 30])
        sheet.write_column("B1", ["{=MAX(IF(A1:A3<25,A1:A3))}", "=B1*2", "{=SUM(IF(A1:A3<B2,1,0))*B1}", "=B3+1"])
    recalculate(live := Workbook.open(folder / "own.xlsx"))
    (folder / "copy.xlsx").write_bytes(portable_copy(live).to_bytes())
    calc.open(folder / "copy.xlsx")
    calc.enter("A2", 0, 0, 12)
    assert [calc.get("B4"), calc.get("B2")] == [25, 24]
