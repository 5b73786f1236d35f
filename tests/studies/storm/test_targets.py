"""The storm against its targets. Its worst hours are summed here, from the steps."""

import docx
import numpy as np
import pytest

from pmpxl.hosts.recalc import recalculate
from pmpxl.reports.study import Study
from pmpxl.studies.idf.figures import FIGURES
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT, cells
from tests.support.studies import filled
from tests.support.varied import Computed, enter, record, worst

JFK = ROOT / "workbooks" / "jfk_idf.xlsx"
CATCHMENT = record("catchment", 1)
NATIONAL = {1: 45, 6: 150, 12: 220, 24: 290, 48: 345, 72: 370}
# WMO's chart at 200 km2, for 1, 6 and 24 h.
AT_200 = np.array([0.752, 0.905, 0.934])


def bursts(steps, per_hour, *hours):
    return [worst(steps, round(each * per_hour)) for each in hours]


def test_a_published_pmp_that_is_adopted_is_the_storm(studies):
    rows = "".join(f"National PMP,{hours},{depth},PMP,1148\n" for hours, depth in NATIONAL.items())
    table = studies.file("national.csv", "Source,Duration (h),Depth (mm),Return period,Area (km2)\n" + rows)
    inputs = [ROOT / "workbooks" / "inputs" / name for name in ("boulder_maxima.csv", "colorado_places.csv")]
    outline = ROOT / "workbooks" / "inputs" / "boulder_outline.geojson"
    book = studies.make("catchment", *inputs, outline, table, in_adopted_estimate="Published")
    assert bursts(filled(book["out_hyetograph"]), 1, *NATIONAL) == pytest.approx([*NATIONAL.values()])
    assert "are assumed" not in studies.run.err and "cannot all be nested" not in studies.run.err

    other = studies.edit(studies.path, in_adopted_estimate="WMO", in_storm_duration_h=24)
    day = other["out_pmps_wmo"][0]
    assert bursts(filled(other["out_hyetograph"]), 1, 1, 12) == pytest.approx([day * 45 / 290, day * 220 / 290])
    assert other["out_target_sources"][0] == "Published, in proportion"


def test_ratios_are_for_a_point_and_are_never_cut():
    adopted = {"in_adopted_hours": [24, 48, 72], "in_adopted_depths": [400, 640, 700]}
    ratios = {"in_ratio_hours": [1, 6, 12, 24], "in_ratios": [0.3, 0.75, 0.92, 1]}
    typed = {"in_outline_latitudes": None, "in_outline_longitudes": None, "in_weights": [0.5, 0.3, 0.2]}
    book = Computed("catchment", **CATCHMENT | adopted | ratios | typed, in_area_km2=200)
    point = 400 / AT_200[2]
    twelve_hours = 0.92 * point * (AT_200[1] + AT_200[2]) / 2
    found = bursts(book["out_hyetograph"], 1, 1, 6, 12, 24, 48, 72)
    assert found[:2] == pytest.approx(np.array([0.3, 0.75]) * point * AT_200[:2])
    assert found[2] >= twelve_hours and found[3] > 1.03 * 400 and found[4:] == pytest.approx([640, 700])
    assert book["out_targets"][4:] == pytest.approx([twelve_hours, 400, 640, 700]), "the targets stay as they were"
    assert f"its worst 24 h hold {found[3] / 400:.2f} times the target" in book.warnings


def test_a_shorter_depth_above_a_longer_one_deepens_the_storm():
    given = {"in_given_periods": ["PMP"], "in_given_hours": [12], "in_given_depths": [[2000]]}
    book = Computed("station", **record("station", 1), **given, in_storm_basis="PMP GEV")
    assert book["out_storm_sum"] == pytest.approx(2000) == worst(book["out_hyetograph"], 12)
    assert "cannot all be nested" in book.warnings


def test_the_check_sums_the_steps_and_so_fails_if_one_is_typed_over():
    book = Workbook.open(JFK)
    steps = book.locate("out_hyetograph")
    enter(book, {"in_pattern": [1] * 24})
    recalculate(book, explain=0)
    assert "pattern falls short of a target: its worst 1 h" in str(book.read("out_findings"))

    book = Workbook.open(JFK)
    (formula,) = (each for each in book.sheets[steps.sheet].formulas() if "HYETOGRAPH(" in each.text)
    halved = formula.text.replace("HYETOGRAPH(out_storm_depth,", "HYETOGRAPH(out_storm_depth/2,")
    new_sheets.put_formulas(book.sheets[steps.sheet], [(formula.area, halved, True)])
    book = Workbook(book.to_bytes())
    recalculate(book, explain=0)
    assert "hold 0.50 times that depth. Restore" in str(book.read("out_findings"))


@pytest.mark.parametrize("template", ["station", "physical", "idf"])
def test_each_burst_takes_its_own_areal_factor_once(template):
    values = record(template, 1) | ({"in_storm_basis": "PMP GEV"} if template == "physical" else {})
    point, area = (Computed(template, **values, in_area_km2=km2)["out_hyetograph"] for km2 in (None, 200))
    assert bursts(area, 1, 1, 6, 24) == pytest.approx(AT_200 * bursts(point, 1, 1, 6, 24), rel=1e-6)


def test_jfk_s_hour_is_the_same_inside_a_day_s_storm_and_alone(studies):
    inside = studies.edit(JFK, in_area_km2=200)
    alone = studies.edit(JFK, in_area_km2=200, in_storm_duration_h=1, in_storm_step_min=5)
    assert (
        max(filled(inside["out_hyetograph"])) == pytest.approx(alone["out_storm_sum"]) == pytest.approx(3.2, abs=0.05)
    )
    assert "next duration that has one" in studies.run.err, "no method has a factor for 5 minutes"


def test_depths_given_for_the_catchment_take_no_factor():
    given = {"in_given_periods": [100], "in_given_hours": [1], "in_given_depths": [[50]], "in_area_km2": 200}
    for extent, hour in (("A point", 50 * AT_200[0]), ("The catchment", 50)):
        book = Computed("station", **record("station", 1), **given, in_given_extent=extent)
        assert book["out_hyetograph"].max() == pytest.approx(hour)


@pytest.mark.sweep
def test_a_catchment_s_depths_do_not_rise_where_wmo_s_curves_end():
    typed = {"in_outline_latitudes": None, "in_outline_longitudes": None, "in_weights": [0.5, 0.3, 0.2]}
    smaller, larger = (Computed("catchment", **CATCHMENT | typed, in_area_km2=km2) for km2 in (1000, 1001))
    for name in ("out_pmps_adopted", "out_design_depths", "out_targets"):
        assert (larger[name] < smaller[name]).all() and larger[name] == pytest.approx(smaller[name], rel=1e-3)


def test_the_idf_table_has_every_factor_and_equals_the_storm_s_bursts():
    edits = {"in_area_km2": 150, "in_warming_c": 2, "in_uplift_method": "ARR", "in_storm_step_min": 5}
    book = Computed("idf", **record("idf", 2), **edits, in_return_period=25)
    minutes = book["in_table_minutes"]
    depths, intensities, lowers, uppers, plain = (
        book[f"out_idf_{name}"].reshape(-1, 6)[:, 3]
        for name in ("design_depths", "design_intensities", "lowers", "uppers", "depths")
    )
    assert bursts(book["out_hyetograph"], 12, *minutes / 60) == pytest.approx(depths)
    assert intensities == pytest.approx(depths * 60 / minutes)
    assert depths[4] == pytest.approx(plain[4] * 1.13 * (0.826 + 0.752) / 2 * 1.15**2)
    hourly = record("idf", 2)["in_duration_maxima"][0]
    alone = np.array(cells("DESIGN_INTERVAL", hourly, 25, shape=0.15)) / cells(
        "DESIGN_RAINFALL", hourly, 25, shape=0.15
    )
    assert [lowers[4], uppers[4]] == pytest.approx(alone * depths[4])
    assert ((lowers < depths) & (depths < uppers)).all()


def test_a_one_year_storm_by_langbein_s_conversion():
    """1 / (1 - exp(-1)) is 1.582, and 1 / (1 - exp(-1 / 2)) is 2.541."""
    values = record("idf", 1)
    intervals = Computed(
        "idf", **values, in_period_kind="Recurrence interval", in_return_period=1, in_return_periods=[1, 2]
    )
    periods = Computed("idf", **values, in_return_period=1.581977, in_return_periods=[1.581977, 2.541494])
    for name in ("out_hyetograph", "out_idf_design_depths", "out_idf_uppers"):
        assert intervals[name] == pytest.approx(periods[name], rel=1e-5)
    assert "choose Recurrence interval" in Computed("idf", **values, in_return_period=1).warnings


def test_assumed_durations_are_dashed_in_the_figure():
    study = Study(JFK)
    drawn = {"line": set(), "dashes": set()}
    for series in FIGURES["figure_idf"].series:
        drawn[series.look] |= {x for x, _ in zip(study.column(series.x), study.column(series.y), strict=True)}
    assert min(drawn["line"]) == 60 and drawn["dashes"] - drawn["line"] == {5, 10, 15, 30}


@pytest.mark.sweep
def test_a_firm_s_template_gets_the_marks_and_the_units(pmpxl, folder):
    names = ("design_depths", "design_intensities", "lowers", "uppers", "depths", "intensities")
    template = docx.Document()
    for name in (*(f"table_idf_{name}" for name in names), "warnings"):
        template.add_paragraph(f"{{{{ {name} }}}}")
    template.save(folder / "firm.docx")
    pmpxl("report", JFK, "--template", folder / "firm.docx", "-o", folder / "report.docx")
    tables = [
        [[cell.text for cell in row.cells] for row in each.rows]
        for each in docx.Document(folder / "report.docx").tables
    ]
    assert len(tables) == len(names)
    for headings, *rows in tables:
        assert ["Assumed" in row for row in rows] == [True] * 4 + [False] * 8
        assert headings[1].endswith(("(in)", "(in/h)")) or rows[0][-1] in ("in", "in/h")


@pytest.mark.sweep
def test_the_report_and_the_export_warn_of_an_assumed_storm(pmpxl, folder):
    study = ROOT / "workbooks" / "central_park.xlsx"
    assert "0.25 to 0.58" in pmpxl("storm", study, "-o", folder / "storm.dat").err
    assert "0.25 to 0.58" in (folder / "storm.dat").read_text("utf-8")
    pmpxl("report", study, "-o", folder / "report.docx")
    paragraphs = [each.text for each in docx.Document(folder / "report.docx").paragraphs]
    warned = next(index for index, text in enumerate(paragraphs) if "0.25 to 0.58" in text)
    assert warned < max(index for index, text in enumerate(paragraphs) if text.endswith("The data"))
