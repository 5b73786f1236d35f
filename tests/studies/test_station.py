"""The main job, from a station file to a recalculated workbook."""

import re

import pandas as pd
import pytest

from tests.support.books import Stored, formulas, parts, settings
from tests.support.helpers import CENTRAL_PARK, ROOT, cells, reference, series, shared

EXAMPLE = ROOT / "workbooks" / "central_park.xlsx"


@pytest.fixture
def edited(pmpxl, folder):
    def recalculate(source=EXAMPLE, **values):
        pmpxl("recalc", source, "-o", folder / "edited.xlsx", "--force", *settings(**values))
        return Stored(folder / "edited.xlsx")

    return recalculate


def test_central_park_from_the_agency_s_file_against_r(pmpxl, folder):
    run = pmpxl("study", shared("agency/USW00094728.dly"), "-o", folder / "s.xlsx", "--set", "in_shape=")
    book = Stored(folder / "s.xlsx")
    assert (book["out_years"], book["out_largest"]) == (151, 210.3)
    assert book["out_design_depth"] == pytest.approx(183.35, abs=0.005)
    assert "151 annual maxima" in run.out and "183.3 mm" in run.out
    assert "2020" in book.text("Checks")
    assert book.errors() == []
    assert {"Summary", "Data", "Fits", "PMP", "Checks"} <= {sheet for sheet, _ in book.cells()}


def test_the_named_cells_are_the_functions_of_the_inputs():
    book, (record, _) = Stored(EXAMPLE), series("central_park")
    assert [book[f"in_{name}"] for name in ("distribution", "method", "shape", "return_period")] == [
        "GEV",
        "L-moments",
        0.15,
        100,
    ]
    assert len(book["in_maxima"]) == record.size + 50
    assert len(Stored(ROOT / "templates" / "station.xlsx")["in_maxima"]) == 500
    assert book["out_design_depth"] == pytest.approx(cells("DESIGN_RAINFALL", record, 100, "gev", "lmom", 0.15))
    assert book["out_pmp_wmo"] == pytest.approx(cells("PMP_WMO", record, 24, 1))
    assert book["out_pmp_gev"] == pytest.approx(cells("PMP_GEV", record))
    assert book["out_pmp_gev_factored"] == pytest.approx(1.13 * book["out_pmp_gev"])


def test_an_edit_changes_the_depth_to_r_s_and_nothing_but_values(edited, folder):
    book = edited(in_return_period=1000, in_shape="")
    expected = reference()["series"]["central_park"]["gev_lmom"]["quantiles"]["1000"]
    assert book["out_design_depth"] == pytest.approx(expected, rel=1e-6)
    before, after = parts(EXAMPLE), parts(folder / "edited.xlsx")
    assert list(before) == list(after)
    for name in before:
        if name.startswith("xl/worksheets/sheet"):
            layout = [
                re.sub(rb' t="\w+"|<v/>|<v>.*?</v>|</c>|/(?=>)', b"", each[name], flags=re.S)
                for each in (before, after)
            ]
            assert layout[0] == layout[1]
        else:
            assert before[name] == after[name]
    assert after["xl/charts/chart1.xml"].count(b"<c:pt ") == 1, "only the axis title has a copy, which is kept fresh"


def test_another_distribution_takes_no_shape(edited):
    book = edited(in_distribution="Gumbel")
    expected = reference()["series"]["central_park"]["gumbel_lmom"]["quantiles"]["100"]
    assert book["out_design_depth"] == pytest.approx(expected)
    assert "only the GEV takes one" in book.text("Summary")


@pytest.mark.parametrize(("name", "units"), [("uccle_1day", "mm"), ("sydney", "mm"), ("fort_collins", "in")])
def test_pasting_a_shorter_a_longer_or_an_inch_record_updates_everything(edited, name, units):
    record, expected = series(name)
    book = edited(in_maxima=list(record), in_units=units, in_shape="")
    assert book["out_design_depth"] == pytest.approx(expected["gev_lmom"]["quantiles"]["100"], rel=1e-6)
    assert book["out_pmp_wmo"] == pytest.approx(cells("PMP_WMO", record, 24, 1, 0, units))
    points = set(zip(book["plot_observed_x"], book["plot_observed_y"], strict=True))
    assert points == {((record.size + 1) / rank, depth) for rank, depth in enumerate(sorted(record)[::-1], 1)}
    assert book["plot_adopted_y"][-1] == pytest.approx(expected["gev_lmom"]["quantiles"]["1000"], rel=1e-5)
    assert book["plot_observed"] == f"Observed ({units})"
    assert "edited or replaced" in book["doc_edited"]
    assert "Clear whatever is left" in book.text("Summary")
    assert book.errors() == []


def test_numbers_stored_as_text_count_everywhere(edited):
    book = edited(ROOT / "templates" / "station.xlsx", in_maxima=["Depth", 10, "'20", "NA", 30])
    assert (book["out_years"], book["out_mean"], book["out_pmp_hershfield"]) == (3, 20, 170)
    assert "at least 10 are needed" in book.text("Summary")


def test_a_bad_depth_stops_the_results_and_says_where(edited):
    book = edited(in_maxima=[50, 60, -999, 70, 80])
    assert book["out_design_depth"] == "#VALUE!"
    assert "Cell 3 of data is -999" in book.text("Summary")
    assert [where for where in book.errors() if where[0] == "Summary"] == []


def test_a_year_is_left_out_by_one_cell(edited):
    record, _ = series("central_park")
    book = edited(in_leave_out=["yes", "no"])
    assert book["out_pmp_wmo"] == pytest.approx(cells("PMP_WMO", record[1:], 24, 1))
    assert "left out by the user on the Data sheet: 1" in book.text("Summary")


def test_overrides_and_area_put_all_estimates_on_one_basis(edited):
    book = edited(in_area_km2=500, in_interval_factor=1.1)
    assert book["out_pmp_hershfield_factored"] == pytest.approx(book["out_pmp_hershfield"] * 1.1 * 0.903)
    assert book["out_pmp_wmo"] == pytest.approx(Stored(EXAMPLE)["out_pmp_wmo"] / 1.13 * 1.1 * 0.903)
    assert "set by the user: 1" in book.text("Summary")


@pytest.mark.parametrize(
    ("values", "warning"),
    [({"in_km": 1}, "does not exceed the largest"), ({"in_units": "in"}, "exceeds the world record")],
)
def test_an_implausible_pmp_is_warned_of(edited, values, warning):
    assert warning in edited(**values).text("Summary")


def test_values_only(pmpxl, folder):
    pmpxl("recalc", EXAMPLE, "-o", folder / "client.xlsx", "--values-only")
    book = Stored(folder / "client.xlsx")
    assert formulas(folder / "client.xlsx") == {}
    assert book["out_design_depth"] == Stored(EXAMPLE)["out_design_depth"]
    assert book["doc_status"].startswith("Values only")
    assert parts(folder / "client.xlsx")["xl/charts/chart1.xml"] == parts(EXAMPLE)["xl/charts/chart1.xml"]


@pytest.mark.parametrize("station", ["=1+1", "007", 'A & B <"dam">', "_x000D_ \x07"])
def test_a_station_s_name_stays_text(pmpxl, folder, station):
    from pmpxl.xlsx.workbook import Workbook

    pmpxl("study", CENTRAL_PARK, "-o", folder / "s.xlsx", *settings(in_station=station))
    assert Workbook.open(folder / "s.xlsx").value("in_station") == station
    assert "=1+1" not in formulas(folder / "s.xlsx").values()


def test_each_n_a_of_a_short_record_has_its_reason_beside_it(edited):
    book = edited(ROOT / "templates" / "station.xlsx", in_maxima=[50, 71, 44, 95])
    assert "n/a: The record has 4 years, and a test of trend needs 20." in book.text("Trend and peaks")
    assert "n/a: There is no PMP to join: PMP WMO" in book.text("Limits")
    assert "n/a: The record has 4 values and at least 5" in book.text("Limits")
    assert "n/a: The record has 4 values, and limits need 5" in book.text("PMP")
    assert "No limits: see the PMP sheet." in book.text("Summary")
    assert not any(str(cell).startswith("n/a:") for cell in Stored(EXAMPLE).cells().values())


@pytest.mark.sweep
def test_a_joined_depth_beyond_the_pmp_and_a_trend_with_no_years_say_why(edited):
    book = edited(ROOT / "templates" / "station.xlsx", in_maxima=list(series("sydney")[0]), in_join_period=30_000)
    assert book["out_joined_depths"][3] == "n/a" and "50" in book["doc_not_joined"]
    assert "has no years" in book["doc_no_trend"]


@pytest.mark.sweep
def test_a_standard_pattern_is_named_and_its_deep_burst_is_warned_of(edited):
    """Type II has 23.5% by hour 11 and 66.3% by hour 12, where the exponent gives the worst hour 1 / sqrt(24)."""
    book = edited(in_storm_pattern="NRCS II", in_exponent=0.5)
    assert book["out_hyetograph"][11] == pytest.approx(0.428 * book["out_storm_depth"])
    assert book["doc_storm_shape"] == "By the standard 24-hour pattern NRCS II."
    assert f"its worst 1 h hold {0.428 * 24**0.5:.2f} times" in book.text("Summary")
    assert "is a 24-hour pattern" in edited(in_storm_pattern="NOAA C", in_storm_duration_h=72).text("Summary")


@pytest.mark.parametrize(
    ("years", "hours", "reason"), [(6, 24, "at least 10 are needed"), (151, 48, "The duration is 48 h")]
)
def test_a_refused_wmo_pmp_is_no_error_and_leaves_the_rest_of_the_summary(studies, years, hours, reason):
    record = series("central_park")[0][:years]
    book = studies.edit(ROOT / "templates" / "station.xlsx", in_maxima=list(record), in_duration_h=hours)
    assert book["out_pmp_wmo"] == book["out_pmp_wmo_factored"] == "n/a" and reason in book.text("Summary")
    assert book["out_design_depth"] == pytest.approx(cells("DESIGN_RAINFALL", record, 100, "gev", "lmom", 0.15))
    assert book["out_storm_depth"] == pytest.approx(1.13 * book["out_design_depth"])
    assert book["out_pmp_hershfield"] == pytest.approx(record.mean() + 15 * record.std(ddof=1))
    assert "#" not in studies.run.out + studies.run.err


def test_both_summaries_quote_the_limits_of_a_pmp_and_the_curve_joins_the_pmp_chosen(edited):
    book, physical = edited(in_join_pmp=" pmp gev"), Stored(ROOT / "workbooks" / "jfk_physical.xlsx")
    assert f"Limits {book['out_pmp_gev_lower']:.1f} mm to {book['out_pmp_gev_upper']:.1f} mm. " in book.text("Summary")
    limits = f"GEV {physical['out_pmp_gev_lower']:.2f} in to {physical['out_pmp_gev_upper']:.2f} in. "
    assert limits in physical.text("Summary")
    assert book["calc_join_pmp"] == book["out_pmp_gev"]
    assert book["plot_pmp_limits_y"] == pytest.approx([book[f"out_pmp_gev_{end}"] / 1.13 for end in ("lower", "upper")])


def test_the_peaks_command_says_how_it_counts_the_years_of_a_gappy_record(studies):
    """By hand: 2001 to 2006 have 2,191 days, and three of the years lack the 120 from January to April."""
    days = pd.date_range("2001-01-01", "2006-12-31")
    daily = pd.Series(days.day % 7 * (days.year - 1998.0), days, name="rain (mm)").rename_axis("date")
    daily[days.year.isin([2002, 2003, 2005]) & (days.month <= 4)] = None
    run = studies.pmpxl("peaks", studies.file("daily.csv", daily.to_csv()), "--values", "depths")
    assert f"the time that has readings, {(2191 - 360) / 365.25:.2f} years" in run.err
    assert len(run.out.splitlines()) == 1 + 5 and "A study takes only the years" in run.err
