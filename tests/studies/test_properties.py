"""Whole studies, with varied records and inputs. Each expectation is a law of rain or of arithmetic."""

from functools import cache

import docx
import numpy as np
import pytest

from tests.support.helpers import cells, near
from tests.support.studies import filled
from tests.support.varied import IDF_HOURS, Computed, OpenStudy, in_inches, record, worst

TEMPLATES = ("station", "regional", "physical", "idf", "catchment")
WITH_STORMS = ("station", "physical", "idf")
# The tests of a seed share its open studies, so they go to one worker.
SEEDS = [
    pytest.param(seed, marks=[pytest.mark.xdist_group(f"seed {seed}"), *([pytest.mark.sweep] if seed > 1 else [])])
    for seed in (1, 2, 3)
]
seeded = pytest.mark.parametrize("seed", SEEDS)
# For the gauge's readings in a duration: WMO-No. 1045, figure 4.5.
INTERVAL_FACTORS = {1: 1.13, 2: 1.059, 3: 1.039, 6: 1.02, 12: 1.01, 24: 1.01}


@pytest.fixture(scope="module")
def opened():
    """The open study of a template and a seed."""
    return cache(lambda template, seed: OpenStudy(template, **record(template, seed)))


def rises(values):
    steps = np.diff(values, axis=0)
    return steps.size > 0 and (steps > 0).all()


def moved(before, after):
    """The results that differ, without their prefix."""
    return {name[4:] for name in before if after[name] != [near(each, 1e-9) for each in before[name]]}


@seeded
@pytest.mark.parametrize("template", TEMPLATES)
def test_inches_equal_millimetres(opened, template, seed):
    area = {} if template == "regional" else {"in_area_km2": 300}
    metric = opened(template, seed).given(**area)
    imperial = OpenStudy(template, **in_inches(record(template, seed)), **area).given()
    inches = imperial.results()
    for name, found in metric.results().items():
        for mm, inch in zip(found, inches[name], strict=True):
            if isinstance(mm, float):
                factors = (1, 25.4, 1 / 25.4) if name == "out_envelope_b" else (1, 25.4)
                assert any(mm == pytest.approx(inch * factor, rel=1e-6, abs=1e-9) for factor in factors), name
    key = {"regional": "out_pmp_modified_highest"}.get(template, "out_storm_depth")
    assert metric[key] == pytest.approx(25.4 * imperial[key])


@seeded
@pytest.mark.parametrize("template", ["station", "regional", "idf"])
def test_depth_rises_with_the_return_period(opened, template, seed):
    books = [opened(template, seed).given(in_return_period=years) for years in (10, 50, 1000)]
    names = ["out_design_depths"] if template == "regional" else ["out_design_depth", "out_storm_depth"]
    assert all(rises([book[name] for book in books]) for name in names)
    if template == "regional":
        assert books[1]["out_design_depths"] == pytest.approx(books[0]["out_depths_50"])
    elif template == "station":
        assert rises(books[0]["out_design_depths"])
        assert books[1]["out_design_depth"] == pytest.approx(books[0]["out_design_depths"][4])
    else:
        table = books[0]["out_idf_depths"].reshape(-1, 6)
        assert rises(table) and rises(table.T)


@pytest.mark.sweep
@seeded
@pytest.mark.parametrize("template", WITH_STORMS)
def test_a_storm_rises_with_duration_and_falls_with_area(opened, template, seed):
    study, basis = opened(template, seed), {"in_storm_basis": "pmp physical"} if template == "physical" else {}
    by_duration = [study.given(**basis, in_storm_duration_h=hours) for hours in (0.5, 1.49, 1.51, 12, 48)]
    assert rises([book["out_storm_depth"] for book in by_duration])
    by_area = [study.given(**basis, in_area_km2=area) for area in (900, 100)]
    assert rises([book["out_storm_depth"] for book in by_area])
    for book in by_duration + by_area:
        assert book["out_hyetograph"].sum() == pytest.approx(book["out_storm_depth"])
        assert book["out_hyetograph"].min() >= 0


@seeded
@pytest.mark.parametrize(("hours", "minutes"), [(24, 5), (24, 60), (6, 15), (3, 20), (48, 30)])
def test_an_idf_storm_nests_the_table_at_any_step(opened, seed, hours, minutes):
    edits = {"in_storm_duration_h": hours, "in_storm_step_min": minutes, "in_peak_position": 0.2 * seed}
    study = opened("idf", seed)
    book, durations = study.given(**edits), filled(cell for (cell,) in study.book.read("in_table_minutes"))
    table = dict(zip(np.divide(durations, 60), book["out_idf_depths"][5::6], strict=True))
    for each in (each for each in IDF_HOURS if each <= hours):
        found = worst(book["out_hyetograph"], each * 60 // minutes)
        assert found == pytest.approx(table[each] * INTERVAL_FACTORS[each], rel=1e-6), each
    assert book["out_storm_worst"].size > 0 and book["out_storm_worst"] == pytest.approx(book["out_storm_targets"])


@seeded
@pytest.mark.parametrize("hours", [24, 72])
def test_a_pmp_storm_from_a_daily_gauge_has_wmo_s_ratios_unless_an_exponent_is_given(opened, seed, hours):
    edits = {"in_storm_basis": "pmp wmo", "in_storm_step_min": 30, "in_area_km2": 200}
    book = Computed("station", **record("station", seed), **edits, in_storm_duration_h=hours, in_area_factor=0.9)
    found = [worst(book["out_hyetograph"], 2 * each) / book["out_pmp_wmo"] for each in (1, 6, 24)]
    by_area = np.array([0.752, 0.905, 0.934]) / 0.934  # WMO's chart at 200 km2, in proportion to the override
    assert found[:2] == pytest.approx([0.34, 0.84] * by_area[:2], rel=1e-3)
    assert found[2] == pytest.approx(1) if hours == 24 else 1 <= found[2] < 1.03, "a longer storm raises the day"
    assert "second-hand" in book["doc_storm_shape"] and "worst hours" not in book.warnings
    by_power = opened("station", seed).given(**edits, in_exponent=0.5)
    assert worst(by_power["out_hyetograph"], 12) == pytest.approx(by_power["out_pmp_wmo"] / 2 * by_area[1])


@seeded
def test_a_physical_storm_nests_its_own_envelope(opened, seed):
    study = opened("physical", seed)
    book = study.given(in_area_km2=500, in_storm_basis="pmp physical", in_storm_step_min=20)
    day, six_hours = book["out_curve_basin_depths"]
    assert worst(book["out_hyetograph"], 18) == pytest.approx(six_hours * INTERVAL_FACTORS[6])
    assert book["out_storm_sum"] == pytest.approx(day * INTERVAL_FACTORS[24]) == book["out_pmp_basin"]
    highest = study.given(in_area_km2=500)
    assert highest["out_storm_sum"] == pytest.approx(highest["out_basin_pmps"].max())


@seeded
@pytest.mark.parametrize("basis", ["design depth", "pmp wmo", "pmp hershfield", "pmp gev"])
def test_each_factor_is_applied_once(opened, seed, basis):
    book = opened("station", seed).given(in_storm_basis=basis, in_area_km2=500, in_warming_c=2)
    maxima = record("station", seed)["in_maxima"]
    at_the_gauge = {
        "design depth": cells("DESIGN_RAINFALL", maxima, 100, shape=0.15),
        "pmp wmo": cells("PMP_WMO", maxima, 24, 1, interval_factor=1),
        "pmp hershfield": np.mean(maxima) + 15 * np.std(maxima, ddof=1),
        "pmp gev": cells("PMP_GEV", maxima),
    }
    assert book["out_storm_sum"] == pytest.approx(at_the_gauge[basis] * 1.13 * 0.903 * 1.07**2)


# Template, the edit, results that must move, and results that must not.
MOVES = [
    ("station", {"in_return_period": 500}, "design_depth risk storm_depth", "pmp_wmo pmp_gev design_depths"),
    ("station", {"in_shape": 0.05}, "design_depth design_upper design_depths", "pmp_wmo pmp_gev fit_depths"),
    ("station", {"in_confidence": 0.8}, "design_lower design_upper", "design_depth storm_depth"),
    ("station", {"in_area_km2": 400}, "pmp_wmo pmp_gev_factored storm_depth", "design_depth pmp_gev point_pmps"),
    ("station", {"in_km": 12}, "pmp_hershfield", "pmp_wmo pmp_gev station_km"),
    ("station", {"in_wmo_km": 12}, "pmp_wmo", "pmp_hershfield pmp_gev"),
    ("station", {"in_observation_units": 24}, "pmp_wmo design_depth_factored storm_depth", "design_depth pmp_gev"),
    ("station", {"in_interval_factor": 1.2}, "pmp_wmo pmp_gev_factored storm_depth", "design_depth pmp_hershfield"),
    ("station", {"in_warming_c": 1}, "storm_depth storm_worst", "design_depth pmp_wmo"),
    ("station", {"in_peak_position": 0.2}, "hyetograph", "storm_depth storm_worst"),
    ("regional", {"in_shape": 0.3}, "design_depths depths_50 growth_factor", "pmps_modified pmps_standard"),
    ("regional", {"in_distribution": "glo"}, "design_depths depths_50", "pmps_modified means"),
    ("regional", {"in_depth_model": "own statistics"}, "design_depths depths_50", "pmps_modified growth_factor"),
    ("regional", {"in_interval_factor": 1.2}, "pmps_modified pmps_standard", "design_depths envelope_km"),
    ("regional", {"in_observation_units": 24}, "pmps_modified pmps_standard", "design_depths envelope_km"),
    ("physical", {"in_cap": 1.05}, "pmp_physical pmp_basin", "moisture_factors pmp_wmo"),
    ("physical", {"in_barrier_m": 500}, "pmp_physical pmp_basin", "moisture_factors pmp_wmo"),
    ("physical", {"in_area_km2": 400}, "pmp_basin pmp_wmo storm_depth", "pmp_physical pmp_physical_factored"),
    ("idf", {"in_storm_step_min": 15}, "hyetograph", "storm_depth storm_worst design_depth"),
    ("idf", {"in_exponent": 0.3}, "idf_depths", "storm_depth storm_worst design_depth"),
    ("idf", {"in_step_h": None}, "storm_depth interval_factor", "design_depth idf_depths"),
    ("idf", {"in_duration_h": 6}, "design_depth storm_depth", "idf_depths idf_eta"),
    ("catchment", {"in_return_period": 500}, "design_depths design_uppers", "pmps_adopted rare_depths"),
    ("catchment", {"in_shape": 0.05}, "design_depths catchment_depths", "pmps_wmo pmps_gev areal_factors"),
    ("catchment", {"in_confidence": 0.8}, "design_lowers design_uppers", "design_depths pmps_adopted"),
    ("catchment", {"in_km": 12}, "pmps_hershfield", "pmps_wmo pmps_gev design_depths"),
    ("catchment", {"in_pmp_return_period": 1e5}, "pmps_gev", "pmps_wmo pmps_hershfield design_depths"),
    ("catchment", {"in_area_km2": 900}, "design_depths pmps_wmo storm_depth", "point_wmo gauge_weights storm_means"),
    ("catchment", {"in_areal_method": "FEH"}, "areal_factors design_depths", "pmp_areal_factors pmps_adopted"),
    ("catchment", {"in_pmp_areal_method": "FEH"}, "pmp_areal_factors pmps_adopted", "areal_factors design_depths"),
    ("catchment", {"in_weights": [0.6, 0.3, 0.1]}, "design_depths pmps_wmo storm_means", "gauge_means areal_factors"),
    ("catchment", {"in_adopted_estimate": "Hershfield"}, "pmps_adopted storm_depth", "pmps_statistical design_depths"),
    ("catchment", {"in_warming_c": 1}, "storm_depth storm_worst", "pmps_adopted design_depths"),
    ("catchment", {"in_peak_position": 0.2}, "hyetograph", "storm_depth storm_worst"),
]


@pytest.mark.sweep
@pytest.mark.parametrize("template", TEMPLATES)
def test_each_input_moves_what_it_should_and_nothing_else(template):
    """The last edit is also computed afresh, to show that an open study gives what a whole recalculation gives."""
    rows = [row for row in MOVES if row[0] == template]
    assert rows, "each template needs rows in MOVES"
    study = OpenStudy(template, **record(template, 4))
    before = study.given().results()
    with_numbers = {name[4:] for name, found in before.items() if any(isinstance(each, float) for each in found)}
    for _, edit, moving, still in rows:
        assert set(still.split()) - with_numbers == set(), "a result that holds no number cannot move"
        after = study.given(**edit).results()
        found = moved(before, after)
        assert (set(moving.split()) - found, set(still.split()) & found) == (set(), set()), edit
    assert moved(Computed(template, **record(template, 4) | edit).results(), after) == set()


@pytest.mark.sweep
@pytest.mark.parametrize("template", WITH_STORMS)
def test_the_summary_the_report_and_the_exported_storm_agree(pmpxl, folder, template):
    edits = {"in_area_km2": 150, "in_storm_duration_h": 12, "in_storm_step_min": 30, "in_warming_c": 1.5}
    book = Computed(template, **in_inches(record(template, 5)), **edits)
    path = book.save(folder / "study.xlsx")
    printed = pmpxl("storm", path, "-o", folder / "storm.csv").out
    exported = [float(line.split(",")[1]) for line in (folder / "storm.csv").read_text("utf-8").splitlines()[1:]]
    assert exported == pytest.approx(book["out_hyetograph"], abs=1e-4)
    assert f"{sum(exported):.2f} in" in printed
    pmpxl("report", path, "-o", folder / "report.docx")
    report = "\n".join("".join(each.itertext()) for each in docx.Document(folder / "report.docx").element.iter("{*}t"))
    key = "out_pmp_basin" if template == "physical" else "out_design_depth"
    summary = book.book.sheets["Summary"]
    assert book[key] in [summary.value(position) for position in summary.positions()]
    for depth in (book[key], sum(exported), worst(exported, 2), worst(exported, 12)):
        assert f"{depth:.2f}" in report
    assert ("first estimate, and can be well below" in report) == (template != "idf")
