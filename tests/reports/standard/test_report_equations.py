"""The report's equations. Each is worked out again from its own XML, and must give the workbook's result."""

import pytest

from pmpxl.reports.figures import charts, maps
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.documents import Report
from tests.support.helpers import ROOT, logo, shared

EXAMPLES, FORMAT_1 = ROOT / "workbooks", ROOT / "tests" / "fixtures" / "format_1"
STATION = EXAMPLES / "central_park.xlsx"
# For each study, the symbols that must end at its named cells.
PMPS = [("PMP", "out_pmp_hershfield_factored"), ("PMP", "out_pmp_gev_factored"), ("P", "out_storm_depth")]
RESULTS = {
    "station": [("xT", "out_design_depth"), ("xI", "out_design_depth_factored"), ("PMP", "out_pmp_wmo"), *PMPS],
    "regional": [("PMP", "out_pmp_modified_highest"), ("PMP", "out_pmp_standard_highest"), ("qT", "out_growth_factor")],
    "physical": [("Pmax", "out_pmp_physical"), ("PMP", "out_pmp_physical_factored"), *PMPS],
    "idf": [("x xD", "out_design_depth"), ("P", "out_storm_depth")],
}


@pytest.fixture
def report(pmpxl, folder, monkeypatch):
    """Without drawing its figures, which is slow."""
    for module in (charts, maps):
        monkeypatch.setattr(module, "draw", lambda *_: logo())

    def make(book):
        run = pmpxl("report", book, "-o", folder / "report.docx", "--force")
        return Report(folder / "report.docx"), run.err

    return make


def check(report, path):
    (found, warnings), book = report(path), Stored(path)
    lines = found.worked()
    assert [line for line in lines if not line.is_true] == [] and "but its equation" not in warnings
    for symbols, name in RESULTS[book["doc_template"]]:
        printed = [line.printed for line in lines if line.symbol in symbols.split()]
        assert any(f"{book[name]:.{len(each.partition('.')[2])}f}" == each for each in printed), (name, printed)
    return found


def sweep(*arguments):
    return pytest.param(*arguments, marks=pytest.mark.sweep)


@pytest.mark.parametrize(
    ("name", "edits"),
    [
        ("central_park", {"in_shape": "", "in_return_period": 2.33, "in_area_km2": 400, "in_warming_c": 2.5}),
        sweep("central_park", {"in_method": "moments", "in_shape": -0.12, "in_pmp_shape": -0.05, "in_km": 12.5}),
        sweep("central_park", {"in_distribution": "Gumbel", "in_pmp_shape": 0, "in_wmo_km": 17, "in_exponent": 0.3}),
        sweep("central_park", {"in_distribution": "GNO", "in_method": "L-moments"}),
        sweep("central_park", {"in_method": "Maximum likelihood", "in_shape": ""}),
        sweep("central_park", {"in_distribution": "GLO", "in_join_method": "Parabola", "in_join_period": 30_000}),
        sweep("central_park", {"in_distribution": "LP3", "in_storm_basis": "PMP WMO", "in_duration_h": 6}),
        sweep("colorado", {"in_envelope": "curve", "in_distribution": "GNO", "in_return_period": 1000}),
        sweep("colorado", {"in_own_km": 12, "in_depth_model": "own statistics", "in_shape": 0.1}),
        ("jfk_physical", {"in_use_wind": "yes", "in_cap": "", "in_area_km2": 300, "in_barrier_m": 900}),
        sweep("jfk_physical", {"in_cap": 1.2, "in_basin_elevation_m": 500, "in_basin_dew_point": 23}),
        ("jfk_idf", {"in_duration_h": 0.25, "in_distribution": "Gumbel", "in_return_period": 20}),
        sweep(
            "jfk_idf", {"in_duration_h": 0.5, "in_given_periods": 100, "in_given_hours": 0.5, "in_given_depths": 2.2}
        ),
        sweep("jfk_idf", {"in_duration_h": 3, "in_warming_c": 2, "in_uplift_method": "ARR"}),
    ],
)
def test_the_numbers_give_the_results_after_an_edit(studies, report, name, edits):
    studies.edit(EXAMPLES / f"{name}.xlsx", **edits)
    check(report, studies.folder / "edited.xlsx")


@pytest.mark.sweep
@pytest.mark.parametrize("template", RESULTS)
def test_a_study_of_format_1_has_its_equations_and_no_codes(report, template):
    found = check(report, FORMAT_1 / f"{template}.xlsx")
    assert not {"gev", "lmom", "ml", "mom", "glo", "pe3"} & set(found.text.replace(",", " ").split())
    assert "\nRevision\n\nPrepared by\n\nChecked by\n\n" in found.text


@pytest.mark.sweep
def test_peaks_and_mapped_storms_have_their_equations(studies, report):
    book = studies.make("station", shared("agency/USW00094728.dly"))
    assert round(book["calc_implied_scales"][0], 1) in check(report, studies.path).results("λ")
    book = studies.with_mapped_storms()
    found, warnings = report(studies.path)
    assert "but its equation" not in warnings
    assert all(line.is_true for line in found.worked()) and found.results("PMPA") == [round(book["out_pmp_basin"], 1)]
    assert "B*: observed depth in 24 h" in found.text


def test_a_result_that_was_typed_over_is_not_passed_off_as_its_equation_s(report, folder):
    book = Workbook.open(STATION)
    right, cell = book.value("out_design_depth"), book.locate("out_design_depth")
    book.sheets[cell.sheet].put((cell.top, cell.left), 250.0)
    (folder / "typed.xlsx").write_bytes(book.to_bytes())
    found, warnings = report(folder / "typed.xlsx")
    fault = f"For the design depth the workbook holds 250.0 mm, but its equation gives {right:.1f} mm."
    assert fault in warnings and fault in found.section("Summary") and fault in found.section("Methods")
    assert all(line.is_true for line in found.worked()) and 250 not in found.results("xT")
