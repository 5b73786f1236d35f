"""Pasting into the blank catchment study in real LibreOffice. Expected values are worked from what was pasted."""

from itertools import zip_longest

import numpy as np
import pytest

from tests.studies.catchment.test_catchment_work import MAXIMA, VALUES, YEARS, means
from tests.support.helpers import ROOT, cells


def filled(calc, name):
    return [cell for (cell,) in calc.rows(name) if cell != ""]


@pytest.mark.sweep
@pytest.mark.xdist_group("libreoffice")
def test_every_table_of_the_blank_is_pasted_into_with_its_rows_in_another_order(calc):
    """Two gauges lie alike about the middle of a rectangle, and the third is too far away to have a share."""
    calc.open(ROOT / "templates" / "catchment.xlsx")
    calc.paste("in_outline_latitudes", [[40.2, -105], [40, -105], [40, -105.2], [40.2, -105.2]])
    gauges = [["East", "Mill", 40.1, -104.7], ["South", "Dam", 40.02, -105.1], ["North", "Pass", 40.18, -105.1]]
    calc.paste("in_gauges", [[*each, "1 day"] for each in gauges])
    by_year = list(zip_longest(YEARS, *MAXIMA))
    rows = [list(by_year[row]) for row in np.random.RandomState(0).permutation(len(by_year))]
    calc.paste("in_maxima_gauges", [["Year", *VALUES["in_maxima_gauges"]], *rows], 0, -1)
    calc.paste("in_maxima_hours", [["24 h", "2 days", 72] * 3])
    totals = [["Station", "July", "May"], ["North", 200, 90], ["East", 10, 500], ["South", 100, 70]]
    calc.paste("in_total_storms", totals, 0, -1)
    calc.paste("in_total_hours", [["1 day", "24 h"], ["24 h", 24]])
    calc.paste("in_storm_names", [["Grid", None, 20, 20], ["May", 5, 15], ["July", 7, 18, 23]])
    calc.paste("in_table_areas", [[100, 1000, *[None] * 12]])
    calc.paste("in_table_storms", [["Grid", "3 days", "1 h", 700, 700], ["Grid", "2 days", "60 min", 600, 600]])
    dew_points = [[year, *[16 + year % 5] * 12] for year in range(2019, 1999, -1)]
    calc.paste("in_monthly_dew_points", dew_points, 0, -1)
    calc.paste("in_published_sources", [["Atlas", "3 days", None, None, 1000], ["Atlas", "24 hr", None, None, 800]])
    calc.paste("in_areal_hours", [["72 h", 0.9], ["1 day", 0.8]])
    calc.paste("in_adopted_hours", [["3 days", None, 1500], ["24 h", "Published"]])
    calc.paste("in_pattern_names", [["Late", "1 day", 0, 0.1, 1], ["Early", "3 days", 0, 0.8, 1]])
    calc.enter("in_storm_pattern", 0, 0, "Early")

    assert filled(calc, "out_gauge_weights") == pytest.approx([0, 0.5, 0.5], abs=0.001)
    assert filled(calc, "out_means") == pytest.approx(means(MAXIMA[:6], [0.5, 0.5]), rel=0.001)
    assert filled(calc, "out_storm_means") == pytest.approx([150, 80], rel=0.001)
    highest = cells("PERSISTING_EXTREME", [each[1:] for each in dew_points], 50, 5, 1)
    factors = [1, cells("MOISTURE_FACTOR", 15, highest), cells("MOISTURE_FACTOR", 18, 23)]
    assert filled(calc, "out_storm_factors") == pytest.approx(factors)
    assert filled(calc, "out_tabled_maximised") == pytest.approx([707, 606])
    assert filled(calc, "out_pmps_published") == pytest.approx([640, "n/a", 900])
    assert filled(calc, "out_pmps_adopted")[::2] == pytest.approx([640, 1500])
    assert sum(filled(calc, "out_hyetograph")[:36]) == pytest.approx(0.8 * 1500)
    warned = [subject for subject, result, _ in calc.rows("table_checks") if result == "Warning"]
    assert "Order of the years" in warned
    assert not [each for each in warned if each.startswith(("Entries", "Durations", "Gauges'", "Years"))]

    calc.paste("in_storm_names", [[f"Storm {number}"] for number in range(9)])
    calc.paste("in_latitudes", [[-105.1, 40.02]], 1, 0)
    findings = {subject: finding for subject, result, finding in calc.rows("table_checks") if result == "Warning"}
    assert "gauges: South." in findings["Gauges' positions"]
    assert "of the storms or past their table" in findings["Entries outside the tables"]
