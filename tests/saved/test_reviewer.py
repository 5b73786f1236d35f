"""Studies in real LibreOffice, as people open and edit them. Expected values are the study's own before the edit."""

import pytest

from tests.support.books import Stored
from tests.support.calc import Home
from tests.support.helpers import ROOT
from tests.support.studies import filled

pytestmark = pytest.mark.xdist_group("reviewer")
EXAMPLES = ("central_park", "colorado", "jfk_physical", "jfk_idf", "boulder_creek")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return Home(tmp_path_factory.mktemp("reviewer"))


def test_without_the_add_in_the_summary_says_so_first_and_no_check_passes(tmp_path):
    with Home(tmp_path).calc() as calc:
        for example in EXAMPLES:
            calc.open(ROOT / "workbooks" / f"{example}.xlsx")
            for _ in ("as it opens", "after an edit"):
                assert calc.get("A1") == "The pmpxl add-in is not working" and "pmpxl doctor" in calc.get("A2")
                assert {result for _, result, _ in calc.rows("table_checks")} == {"Not checked"}
                assert calc.get("calc_no_warning") == "No check was made, for want of the add-in."
                calc.set("in_units", ["in"])


@pytest.fixture(scope="module")
def calc(home):
    home.pmpxl("install", "--libreoffice")
    with home.calc() as calc:
        yield calc


def opened(calc, example):
    calc.open(ROOT / "workbooks" / f"{example}.xlsx")
    assert "add-in" not in calc.get("A1")


def warnings(calc):
    return " ".join(finding for _, result, finding in calc.rows("table_checks") if result == "Warning")


def stations(calc):
    """Name: latitude, mean, own Km and L-skewness."""
    names = ("out_stations", "out_latitudes", "out_means", "out_station_kms", "out_l_skewness")
    return {
        name: rest
        for name, *rest in zip(*([cell for (cell,) in calc.rows(each)] for each in names), strict=True)
        if name
    }


@pytest.mark.sweep
def test_rows_inserted_in_and_deleted_from_the_record(calc):
    opened(calc, "central_park")
    calc.reshape("in_maxima", "Rows", "insert", 5)
    calc.enter("in_maxima", 5, 0, 300)
    assert (calc.get("out_years"), calc.get("out_largest")) == (152, 300)
    calc.reshape("in_maxima", "Rows", "remove", 5)
    calc.reshape("in_maxima", "Rows", "remove", 5)
    assert (calc.get("out_years"), calc.get("out_largest")) == (150, 210.3) and "outside" not in warnings(calc)
    calc.reshape("in_maxima", "Rows", "insert", 0)
    calc.enter("in_maxima", -1, 0, 300)
    assert "entries outside its table" in warnings(calc)


@pytest.mark.sweep
def test_an_overtyped_wmo_step_is_caught(calc):
    opened(calc, "central_park")
    calc.enter("calc_adjusted_mean", 0, 0, 90)
    assert "A step has been overtyped" in warnings(calc)


@pytest.mark.sweep
def test_stations_keep_their_own_values_when_another_is_deleted(calc, folder, pmpxl):
    opened(calc, "colorado")
    before, first, second = stations(calc), *(name for (name,) in calc.rows("in_names")[1:3])
    calc.reshape("in_network", "Columns", "remove", 1)
    del before[first]
    assert stations(calc) == before and f"Stations sheet that match no record: {first}." in warnings(calc)
    assert f"have no column for {first}." in warnings(calc) and calc.get("out_peak_shapes") == "n/a"
    calc.reshape("in_peaks", "Columns", "remove", 1)
    assert "peaks" not in warnings(calc) and 0 < calc.get("out_peak_shapes") < 0.3
    calc.reshape("in_names", "Rows", "remove", 1)
    assert stations(calc) == before and "Stations sheet" not in warnings(calc)
    calc.reshape("in_names", "Rows", "remove", 1)
    before[second][0] = ""
    assert stations(calc) == before and f"not on the Stations sheet: {second}." in warnings(calc)
    calc.save(folder / "edited.xlsx")
    pmpxl("recalc", folder / "edited.xlsx", "-o", folder / "again.xlsx", "--strict")


@pytest.mark.sweep
def test_a_column_inserted_in_the_network(calc):
    opened(calc, "colorado")
    before = stations(calc)
    calc.reshape("in_network", "Columns", "insert", 2)
    assert stations(calc) == before
    calc.reshape("in_network", "Columns", "insert", 0)
    calc.enter("in_network", 0, -1, 50)
    assert "entries outside its table" in warnings(calc)


def test_a_storm_s_row_deleted(calc):
    opened(calc, "jfk_physical")
    _, *others = (depth for (depth,) in calc.rows("out_maximised") if depth)
    calc.reshape("in_storms", "Rows", "remove", 0)
    assert [depth for (depth,) in calc.rows("out_maximised") if depth != ""] == others
    assert calc.get("out_pmp_physical") == max(others)


def test_a_duration_s_column_deleted(calc):
    opened(calc, "jfk_idf")
    first, _, *others = calc.rows("out_own_depths")
    calc.reshape("in_duration_maxima", "Columns", "remove", 1)
    assert calc.rows("out_own_depths") == [first, *others, [""]]
    assert calc.get("out_storm_sum") == pytest.approx(calc.get("out_storm_depth"))


def adopted(calc):
    return [depth for (depth,) in calc.rows("out_pmps_adopted") if depth != ""]


@pytest.mark.sweep
def test_a_gauge_s_row_deleted_is_that_gauge_left_out(calc, folder, pmpxl):
    opened(calc, "boulder_creek")
    before = adopted(calc)
    calc.enter("in_leave_out", 1, 0, "yes")
    without, storms = adopted(calc), calc.rows("out_largest_storms")
    opened(calc, "boulder_creek")
    calc.reshape("in_gauges", "Rows", "remove", 1)
    assert adopted(calc) == pytest.approx(without) and without != pytest.approx(before)
    assert list(calc.rows("out_largest_storms")[0]) == ["n/a"] and "storm totals are not used" in warnings(calc)
    assert "Depths on the Data sheet that are not used: 90" in warnings(calc)
    calc.reshape("in_total_gauges", "Rows", "remove", 1)
    assert calc.rows("out_largest_storms")[0] == pytest.approx(storms[0])
    calc.save(folder / "edited.xlsx")
    pmpxl("recalc", folder / "edited.xlsx", "-o", folder / "again.xlsx", "--strict")
    pmpxl("upgrade", folder / "edited.xlsx", "-o", folder / "upgraded.xlsx")
    for name in ("again", "upgraded"):
        assert filled(Stored(folder / f"{name}.xlsx")["out_pmps_adopted"]) == pytest.approx(without)


@pytest.mark.sweep
def test_a_catchment_s_columns_and_storms_inserted_and_deleted(calc):
    opened(calc, "boulder_creek")
    before, means = adopted(calc), [mean for (mean,) in calc.rows("out_storm_means") if mean != ""]
    calc.reshape("in_gauge_maxima", "Columns", "insert", 4)
    calc.reshape("in_gauges", "Rows", "insert", 2)
    calc.reshape("in_storm_totals", "Rows", "insert", 2)
    calc.reshape("in_storm_totals", "Columns", "remove", 1)
    assert adopted(calc) == pytest.approx(before)
    assert [mean for (mean,) in calc.rows("out_storm_means") if mean != ""] == pytest.approx(means[:1] + means[2:])
    calc.reshape("in_gauge_maxima", "Columns", "remove", 2)
    assert adopted(calc)[:2] == pytest.approx(before[:2]) and "Only 67% of the weight has maxima of 72" in warnings(
        calc
    )
    calc.reshape("in_gauge_maxima", "Columns", "remove", 0)
    calc.reshape("in_gauge_maxima", "Columns", "remove", 0)
    assert set(adopted(calc)) == {"n/a"} and "a gauge that has a weight has no maxima" in warnings(calc)
