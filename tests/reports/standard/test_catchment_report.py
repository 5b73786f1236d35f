"""A catchment study's report. Its equations are worked out again from their own XML."""

import pytest

from pmpxl.reports.fields import Fields
from pmpxl.reports.figures import charts
from pmpxl.reports.figures.catchment_map import CatchmentMap
from pmpxl.reports.standard import sections
from pmpxl.reports.study import Study
from tests.support.books import settings
from tests.support.documents import Report
from tests.support.helpers import ROOT, logo
from tests.support.studies import filled

EXAMPLE = ROOT / "workbooks" / "boulder_creek.xlsx"
REASON = "The 2013 storm {in_km} & its [neighbours] <exceed> WMO's"


@pytest.fixture
def report(pmpxl, studies, folder, monkeypatch):
    """The edited workbook and its report, without drawing the figures, which is slow."""
    monkeypatch.setattr(charts, "draw", lambda *_: logo())
    monkeypatch.setattr(CatchmentMap, "draw", lambda *_: logo())

    def make(**edits):
        book = studies.edit(EXAMPLE, **edits)
        run = pmpxl("report", folder / "edited.xlsx", "-o", folder / "report.docx", "--force")
        found = Report(folder / "report.docx")
        assert all(line.is_true for line in found.worked()) and "but its equation" not in run.err
        return book, found

    return make


def test_an_adopted_estimate_is_printed_with_its_reason(report):
    book, found = report(in_adopted_estimate="Hershfield", in_adoption_reason=REASON, in_km=17, in_area_km2=300)
    summary, pmps = found.section("Summary"), filled(book["out_pmps_hershfield"])
    assert f"Adopted by the engineer. The reason given is: {REASON}" in summary and "reviewed" not in summary
    assert all(f"{hours}\n{pmp:.1f}\nHershfield\n" in summary for hours, pmp in zip((24, 48, 72), pmps, strict=True))
    assert found.results("PMPH") == [round(pmps[0], 1)] and found.results("P") == [round(pmps[2], 1)]
    for symbol, name in (("PMPW", "out_pmps_wmo"), ("PMPG", "out_pmps_gev")):
        assert found.results(symbol) == [round(book[name][row], 1) for row in (0, 2)]
    assert found.results("fA") == [round(book["out_pmp_areal_factors"][1], 3)]  # FEH's, beyond WMO's 24 h

    table = next(
        each for each in found.document.tables if each.cell(0, 0).text == "Gauge" and "SD" in each.cell(0, 4).text
    )
    *gauges, whole = [[cell.text for cell in row.cells][1:] for row in table.rows[1:]]
    for column in range(2, len(whole)):
        weighted = sum(float(row[0]) * float(row[1]) * float(row[column]) for row in gauges)
        assert weighted == pytest.approx(float(whole[column]), rel=2e-3)  # the table's numbers are rounded


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"in_areal_method": "TP-29", "in_area_km2": 15}, "No engineer has chosen an estimate"),
        (
            {"in_areal_method": "ARR", "in_arr_region": "Tasmania", "in_adopted_estimate": "WMO"},
            "no engineer has given the reason",
        ),
    ],
)
def test_without_a_choice_and_its_reason_it_is_marked_as_not_yet_reviewed(report, edits, words):
    book, found = report(**edits)
    assert "Not yet reviewed. " in found.section("Summary") and words in found.section("Summary")
    assert "Status of the PMP: Not yet reviewed" in found.text
    assert "Not yet reviewed" in found.document.sections[0].footer.paragraphs[0].text
    assert round(book["out_areal_factors"][0], 3) in found.results("fA")
    assert found.results("PT") == [round(book["out_design_depths"][0], 1)]


def test_thiessen_s_weight_is_worked_from_the_outline(monkeypatch):
    """The cell's area is measured on the map, so a weight that is not its share is found out."""
    monkeypatch.setattr(charts, "draw", lambda *_: logo())
    monkeypatch.setattr(CatchmentMap, "draw", lambda *_: logo())
    study = Study(EXAMPLE)
    right, cell = max(filled(study.column("calc_thiessen"))), study.book.locate("calc_thiessen")
    study.book.sheets[cell.sheet].put((cell.top + study.column("calc_thiessen").index(right), cell.left), 0.9)
    sections.build(Fields(study))
    (fault,) = study.cautions
    assert f"the workbook holds 0.9000, but its equation gives {right:.4f}." in fault


@pytest.mark.sweep
def test_a_maximised_storm_has_its_equations(report):
    """The dew points are constructed."""
    weather = {"in_storm_dew_points": [17], "in_max_dew_points": [24], "in_storm_heights": [1700], "in_cap": 1.8}
    book, found = report(**weather, in_basin_elevation_m=2300, in_barrier_m=2600, in_weights=[0.5])
    assert round(max(filled(book["out_pmps_physical"])), 1) in found.results("PMP")
    for symbol, name in (("fM", "moisture"), ("fT", "transposition"), ("fB", "barrier")):
        assert found.results(symbol) == [round(book[f"out_{name}_factors"][0], 3)]
    assert "The user set some weights, so the cells do not show them." in found.text


@pytest.mark.sweep
def test_an_estimate_that_has_no_value_cannot_be_reported(pmpxl, folder):
    flags = settings(in_adopted_estimate="Physical")
    assert "No PMP is adopted for 24 h" in pmpxl("report", EXAMPLE, "-o", folder / "r.docx", *flags, fails=True).err
