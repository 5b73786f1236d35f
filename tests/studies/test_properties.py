"""Whole studies, with varied records and inputs. Each expectation is a law of rain or of arithmetic."""

import docx
import numpy as np
import pytest

from tests.support.helpers import cells, near
from tests.support.varied import IDF_HOURS, Computed, in_inches, record, worst

TEMPLATES = ("station", "regional", "physical", "idf", "catchment")
WITH_STORMS = ("station", "physical", "idf")
SEEDS = (1, *(pytest.param(seed, marks=pytest.mark.sweep) for seed in (2, 3)))
seeded = pytest.mark.parametrize("seed", SEEDS)
# For the gauge's readings in a duration: WMO-No. 1045, figure 4.5.
INTERVAL_FACTORS = {1: 1.13, 2: 1.059, 3: 1.039, 6: 1.02, 12: 1.01, 24: 1.01}


def rises(values):
    return (np.diff(values, axis=0) > 0).all()


@seeded
@pytest.mark.parametrize("template", TEMPLATES)
def test_inches_equal_millimetres(template, seed):
    values = record(template, seed) | ({} if template == "regional" else {"in_area_km2": 300})
    metric, imperial = Computed(template, **values), Computed(template, **in_inches(values))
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
def test_depth_rises_with_the_return_period(template, seed):
    books = [Computed(template, **record(template, seed), in_return_period=years) for years in (10, 50, 1000)]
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
def test_a_storm_rises_with_duration_and_falls_with_area(template, seed):
    values = record(template, seed) | ({"in_storm_basis": "pmp physical"} if template == "physical" else {})
    by_duration = [Computed(template, **values, in_storm_duration_h=hours) for hours in (0.5, 1.49, 1.51, 12, 48)]
    assert rises([book["out_storm_depth"] for book in by_duration])
    by_area = [Computed(template, **values, in_area_km2=area) for area in (900, 100)]
    assert rises([book["out_storm_depth"] for book in by_area])
    for book in by_duration + by_area:
        assert book["out_hyetograph"].sum() == pytest.approx(book["out_storm_depth"])
        assert book["out_hyetograph"].min() >= 0


@seeded
@pytest.mark.parametrize(("hours", "minutes"), [(24, 5), (24, 60), (6, 15), (3, 20), (48, 30)])
def test_an_idf_storm_nests_the_table_at_any_step(seed, hours, minutes):
    edits = {"in_storm_duration_h": hours, "in_storm_step_min": minutes, "in_peak_position": 0.2 * seed}
    book = Computed("idf", **record("idf", seed), **edits)
    table = dict(zip(book["in_table_minutes"] / 60, book["out_idf_depths"][5::6], strict=True))
    for each in (each for each in IDF_HOURS if each <= hours):
        found = worst(book["out_hyetograph"], each * 60 // minutes)
        assert found == pytest.approx(table[each] * INTERVAL_FACTORS[each], rel=1e-6), each
    assert book["out_storm_worst"] == pytest.approx(book["out_storm_targets"])


@seeded
@pytest.mark.parametrize("hours", [24, 72])
def test_a_pmp_storm_from_a_daily_gauge_has_wmo_s_ratios_unless_an_exponent_is_given(seed, hours):
    values = record("station", seed) | {"in_storm_basis": "pmp wmo", "in_storm_step_min": 30, "in_area_km2": 200}
    book = Computed("station", **values, in_storm_duration_h=hours, in_area_factor=0.9)
    found = [worst(book["out_hyetograph"], 2 * each) / book["out_pmp_wmo"] for each in (1, 6, 24)]
    by_area = np.array([0.752, 0.905, 0.934]) / 0.934  # WMO's chart at 200 km2, in proportion to the override
    assert found[:2] == pytest.approx([0.34, 0.84] * by_area[:2], rel=1e-3)
    assert found[2] == pytest.approx(1) if hours == 24 else 1 <= found[2] < 1.03, "a longer storm raises the day"
    assert "second-hand" in book["doc_storm_shape"] and "worst hours" not in book.warnings
    by_power = Computed("station", **values, in_exponent=0.5)
    assert worst(by_power["out_hyetograph"], 12) == pytest.approx(by_power["out_pmp_wmo"] / 2)


@seeded
def test_a_physical_storm_nests_its_own_envelope(seed):
    values = record("physical", seed)
    book = Computed("physical", **values, in_area_km2=500, in_storm_basis="pmp physical", in_storm_step_min=20)
    day, six_hours = book["out_curve_basin_depths"]
    assert worst(book["out_hyetograph"], 18) == pytest.approx(six_hours * INTERVAL_FACTORS[6])
    assert book["out_storm_sum"] == pytest.approx(day * INTERVAL_FACTORS[24]) == book["out_pmp_basin"]
    highest = Computed("physical", **values, in_area_km2=500)
    assert highest["out_storm_sum"] == pytest.approx(highest["out_basin_pmps"].max())


@seeded
@pytest.mark.parametrize("basis", ["design depth", "pmp wmo", "pmp hershfield", "pmp gev"])
def test_each_factor_is_applied_once(seed, basis):
    values = record("station", seed)
    book = Computed("station", **values, in_storm_basis=basis, in_area_km2=500, in_warming_c=2)
    maxima = values["in_maxima"]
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
]


@pytest.mark.sweep
@pytest.mark.parametrize("template", TEMPLATES)
def test_each_input_moves_what_it_should_and_nothing_else(template):
    values = record(template, 4)
    before = Computed(template, **values).results()
    for _, edit, moving, still in (row for row in MOVES if row[0] == template):
        after = Computed(template, **values | edit).results()
        moved = {name[4:] for name in before if after[name] != [near(each, 1e-9) for each in before[name]]}
        assert (set(moving.split()) - moved, set(still.split()) & moved) == (set(), set()), edit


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
