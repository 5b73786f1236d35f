"""Tables pasted into the station and physical blanks in real LibreOffice, judged against what was pasted."""

import numpy as np
import pytest

from tests.support.helpers import ROOT, cells, simulated

pytestmark = [pytest.mark.sweep, pytest.mark.xdist_group("libreoffice")]
YEARS = np.arange(1971, 2021)
ORDER = np.random.default_rng(7).permutation(YEARS.size)


def shuffled(*columns):
    return np.column_stack(columns)[ORDER].tolist()


def column(calc, name):
    return [cell for cell, *_ in calc.rows(name) if cell != ""]


def warned(calc):
    return " ".join(finding for _, result, finding in calc.rows("table_checks") if result == "Warning")


def design_depth(record):
    return cells("DESIGN_RAINFALL", record, 100, "gev", "lmom", 0.15)


def test_the_station_blank(calc):
    """The record rises through its years, and is pasted in no order, under a row of headings."""
    day = np.round(simulated(50, 3, 0.1) * np.linspace(0.6, 1.6, 50), 1)
    two, three = np.round(day * 1.2, 1), np.round(day * 1.3, 1)
    rows = shuffled(YEARS, day, two, three)
    rows[3][1], rows[5][3], rows[8][2] = str(rows[3][1]), None, "lost"
    calc.open(ROOT / "templates" / "station.xlsx")
    calc.paste("in_years", [["Year", "24 h", "48 h", "72 h"], *rows])
    assert calc.get("out_design_depth") == pytest.approx(design_depth(day))
    kept = [np.delete(two, ORDER[8]), np.delete(three, ORDER[5])]
    assert column(calc, "out_longer_depths") == pytest.approx([design_depth(each) for each in kept])
    assert column(calc, "out_longer_ratios")[1] == pytest.approx(kept[1].mean() / np.delete(day, ORDER[5]).mean())
    assert "a rising trend" in warned(calc) and "48 h of Year (48 h) and 1 more" in warned(calc)
    assert calc.rows("table_record")[1] == [*rows[0][:2], "", "", ""]

    calc.paste("in_years", [["Year", 24, 48, 72]])
    assert "have no year beside them: 1" in warned(calc)
    calc.paste("in_years", [[None] * 4])
    by_year = calc.get("out_trend_p")
    calc.paste("in_covariate_years", [["Year", "Index"], *shuffled(YEARS, (YEARS - 2000) / 10)[::-1]])
    assert calc.get("calc_covariate") == "your own" and calc.get("out_trend_p") == pytest.approx(by_year, rel=1e-3)

    calc.paste("in_peak_dates", [[f"{year:.0f}-06-01", depth] for year, depth in shuffled(YEARS, day)])
    assert (calc.get("calc_peak_threshold"), calc.get("calc_peak_rate")) == pytest.approx((day.min(), 1))
    calc.paste("in_history_storms", [[1935, 400, 500], [1903, 350, 350]])
    calc.enter_all([("in_history_threshold", 0, 0, 300), ("in_history_years", 0, 0, 80)])
    expected = cells("GEV_BAYES", day, 100, None, None, None, [[350, 350], [400, 500]], 300, 80)
    assert calc.get("out_bayes_median") == pytest.approx(np.ravel(expected)[0])
    assert "text among" not in warned(calc)
    calc.paste("in_peak_dates", [["Date", "Peak"]], 50)
    calc.paste("in_history_storms", [[1890, "380", "380"]], 2)
    assert "Peaks sheet has text among" in warned(calc) and "historical storms have text among" in warned(calc)


def test_the_physical_blank(calc):
    """Storm A's isohyets fall evenly from 200 to 100 mm over 1,000 km2, so their mean over 500 km2 is 175."""
    random = np.random.default_rng(2)
    dew_points, winds = np.round(random.normal(22, 1, (50, 12)), 1), np.round(random.normal(15, 2, (50, 12)), 1)
    gauges = [(40, -105, 140), (40.3, -105, 100), (40, -104.6, 120), (40.3, -104.6, 80)]
    calc.open(ROOT / "templates" / "physical.xlsx")
    calc.paste("in_monthly_dew_points", shuffled(YEARS, dew_points), 0, -1)
    calc.paste("in_monthly_winds", shuffled(YEARS, winds), 0, -1)
    calc.paste("in_storms", [["B", 8, 140, 23, 12], ["A", 7, 200, 20, 10]])
    calc.paste("in_years", shuffled(YEARS, day := np.round(simulated(50, 3, 0.1), 1)))
    highest = cells("PERSISTING_EXTREME", dew_points, 50, 7, 1)
    factor = cells("MOISTURE_FACTOR", 20, highest)
    assert (calc.get("out_controlling_storm"), calc.get("out_pmp_physical")) == ("A", pytest.approx(200 * factor))
    assert column(calc, "calc_fitted_winds")[1] == pytest.approx(cells("PERSISTING_EXTREME", winds, 100, 7, 1))
    assert calc.get("out_mean") == pytest.approx(day.mean())

    isohyets = [["A", "24 h", 1000, 100], ["A", "6 h", 0, 100], ["A", "1 day", 0, 200], ["A", 6, 1000, 50]]
    calc.paste("in_isohyet_storms", isohyets)
    calc.paste("in_gauge_storms", [["B", "24", *each] for each in gauges[::-1]])
    assert "Isohyets sheet that are not used: 4" in warned(calc) and "Gauges sheet that are not used: 4" in warned(calc)
    calc.paste("in_curve_storms", [["B", "1 day"], ["A", "6h"], ["A", 24]])
    calc.enter("in_area_km2", 0, 0, 500)
    assert "not used" not in warned(calc) and "no row for the curve of 6 h" in warned(calc)
    calc.paste("in_envelope_hours", [["360 min"]])
    assert column(calc, "calc_basin_envelopes") == pytest.approx([175 * factor, 87.5 * factor], rel=1e-3)
    by_gauges = cells("DEPTH_AREA_GAUGES", *zip(*gauges, strict=True), 500)
    assert calc.get("out_curve_basin_depths") == pytest.approx(by_gauges * calc.get("out_curve_factors"))
    assert "no row for the curve" not in warned(calc)

    calc.paste("in_monthly_winds", [["Year", *range(1, 13)]], 50, -1)
    calc.paste("in_monthly_dew_points", [[1980, *dew_points[0].tolist()]], 50, -1)
    calc.paste("in_storms", [["C", "7", "150", "21"]], 2)
    for words in ("winds has no year", "dew points have 1980 more than once", "text where numbers belong, in 3 cells"):
        assert words in warned(calc)
