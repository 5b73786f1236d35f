"""Tables pasted whole into the regional and IDF blanks in real LibreOffice, judged against what was pasted."""

import numpy as np
import pytest

from tests.support.helpers import COLORADO, ROOT, cells, simulated, table

pytestmark = [pytest.mark.sweep, pytest.mark.xdist_group("libreoffice")]


def filled(calc, name):
    return [cell for row in calc.rows(name) for cell in row if cell != ""]


def warnings(calc):
    return " ".join(finding for _, result, finding in calc.rows("table_checks") if result == "Warning")


def test_a_network_and_its_stations_pasted_in_different_orders(calc):
    header, *lines = (line.split(",") for line in COLORADO.read_text("utf-8").splitlines()[2:])
    names = header[1:9]
    rows = [[int(line[0]), *(float(cell) if cell else None for cell in line[1:9])] for line in lines][::-1]

    def records(without_year=None):
        kept = [row for row in rows if row[0] != without_year]
        return {name: [row[at] for row in kept if row[at] is not None] for at, name in enumerate(names, start=1)}

    def highest_pmp(network):
        """Dhar and Kamte, eqs. 4 and 5, with WMO's factor for one reading."""
        km = max((max(each) - np.mean(sorted(each)[:-1])) / np.std(sorted(each)[:-1], ddof=1) for each in network)
        return max(1.13 * (np.mean(each) + km * np.std(each, ddof=1)) for each in network)

    calc.open(ROOT / "templates" / "regional.xlsx")
    calc.paste("in_network_years", [["Water year", *names], *rows], -1, 0)
    positions = {name: 38 + at / 10 for at, name in enumerate(names)}
    calc.paste("in_names", [["Name", "Lat", "Lon"], *([name, positions[name], -105] for name in names[::-1])], -1, 0)
    peaks = {name: sorted(depths)[5:] for name, depths in records().items()}
    calc.paste("in_peaks", table([name, *peaks[name]] for name in (*names[3:], *names[:3])), -1, 0)
    assert dict(zip(filled(calc, "out_stations"), filled(calc, "out_latitudes"), strict=True)) == positions
    assert calc.get("out_pmp_modified_highest") == pytest.approx(highest_pmp(records().values()))
    fit = cells("REGIONAL_PEAKS_FIT", table(peaks.values()), table(records().values()))
    assert calc.get("out_peak_shapes") == pytest.approx(fit[2])
    assert "sheet" not in warnings(calc).replace("Ratios sheet", "")

    calc.enter("in_leave_out", 1, 0, "yes")
    calc.enter("in_network_left_out", 6, 0, "yes")
    kept = [depths for name, depths in records(rows[6][0]).items() if name != names[-2]]
    assert filled(calc, "out_means") == pytest.approx([*map(np.mean, kept)])
    assert calc.get("out_pmp_modified_highest") == pytest.approx(highest_pmp(kept))
    assert calc.get("out_growth_factor") == pytest.approx(cells("REGIONAL_GROWTH", table(kept), 100))
    assert f"by the user: {names[-2]}." in warnings(calc) and f"Data sheet: {rows[6][0]}." in warnings(calc)


def test_durations_in_minutes_and_the_storm_s_tables_pasted_with_their_headings(calc):
    minutes, day = [1440, 60, 120, 360, 720], simulated(30, 2)
    maxima = [list((day * (each / 1440) ** 0.3).round(1)) for each in minutes]
    rows = [[1990 + at, *map(float, depths)] for at, depths in enumerate(zip(*maxima, strict=True))]
    calc.open(ROOT / "templates" / "idf.xlsx")
    calc.paste("in_duration_years", [[None, *minutes], *rows[15:], *rows[:15]], -1, 0)
    fit = cells("IDF_FIT", table(maxima), [each / 60 for each in minutes], "gev", 0.15)
    assert calc.get("out_design_depth") == pytest.approx(cells("IDF_DEPTH", 24, 100, *fit))
    assert "Data sheet" not in warnings(calc)

    lent = [[year, depth, 0.4 * depth, 0.3 * depth] for year, depth, *_ in rows[::-1]]
    calc.paste("in_nearby_years", [["Gauge", "Airport"], ["Year", "1 day", "1h", "30 min"], *lent], -2, 0)
    assert filled(calc, "out_nearby_ratios") == pytest.approx([0.3, 0.4, 1])
    calc.paste("in_given_hours", [["Duration", "100-yr", "2-yr"], ["10 min", 27, 9], ["5 min", 18, 6]], -1, 0)
    assert [row[5] for row in calc.rows("out_idf_design_depths")[:2]] == pytest.approx([18, 27])
    assert "Nearby sheet" not in warnings(calc) and "outside its table" not in warnings(calc)
