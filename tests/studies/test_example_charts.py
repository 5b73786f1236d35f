"""Every native chart of every shipped example shows something, whether its sheet is printed or not."""

import math
from xml.etree import ElementTree

import pandas as pd
import pytest
from openpyxl.utils import rows_from_range

from tests.support.books import Stored, parts
from tests.support.helpers import ROOT, shared_table
from tests.support.studies import filled

EXAMPLES = sorted((ROOT / "workbooks").glob("*.xlsx"))
WITHOUT_CHARTS = ("published_results", "self_test")
DAY = pd.Timedelta(days=1)


def within(axis):
    low, high = (axis.find(f"{{*}}scaling/{{*}}{end}") for end in ("min", "max"))
    low, high = (
        -math.inf if low is None else float(low.get("val")),
        math.inf if high is None else float(high.get("val")),
    )
    is_log = axis.find("{*}scaling/{*}logBase") is not None
    return lambda value: isinstance(value, int | float) and low <= value <= high and (value > 0 or not is_log)


def values(cells, reference):
    sheet, _, addresses = reference.rpartition("!")
    return [cells.get((sheet.strip("'"), address)) for row in rows_from_range(addresses) for address in row]


def most_points(cells, chart):
    """Of any one series: its distinct points inside both axes. A depth of 0 alone is a curve with no value."""
    on_x, on_y = map(within, chart.iterfind(".//{*}valAx"))
    counts = []
    for series in chart.iterfind(".//{*}ser"):
        xs, ys = (values(cells, series.findtext(f"{{*}}{side}Val//{{*}}f")) for side in "xy")
        counts.append(len({(x, y) for x, y in zip(xs, ys, strict=True) if on_x(x) and on_y(y) and y}))
    return max(counts)


def charts(path):
    return {name: xml for name, xml in parts(path).items() if name.startswith("xl/charts/chart")}


def empty_charts(path):
    cells = Stored(path).cells()
    return [name for name, xml in charts(path).items() if most_points(cells, ElementTree.fromstring(xml)) < 2]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_example_has_an_empty_chart(path):
    assert bool(charts(path)) == (path.stem not in WITHOUT_CHARTS)
    assert empty_charts(path) == []


def test_the_charts_of_a_blank_template_count_as_empty():
    path = ROOT / "templates" / "physical.xlsx"
    assert len(empty_charts(path)) == len(charts(path)) > 0


def largest_apart(daily, years):
    """As many days as years, the wettest first, passing over any day next to one that is taken; and one more."""
    taken = {}
    for day, depth in daily[daily.index.year.isin(years)].dropna().sort_values(ascending=False, kind="stable").items():
        if not {day - DAY, day + DAY} & taken.keys():
            taken[day] = depth
        if len(taken) > len(years):
            break
    return list(taken.values())


def daily_record(name):
    table = shared_table(f"series/{name}.csv")
    return table.set_index(pd.to_datetime(table.pop(table.columns[0])))


def test_central_park_s_peaks_are_those_of_noaa_s_daily_record_and_are_drawn():
    book, daily = Stored(ROOT / "workbooks" / "central_park.xlsx"), daily_record("daily_central_park").iloc[:, 0]
    *peaks, threshold = largest_apart(daily, filled(book["in_years"]))
    assert filled(book["in_peak_depths"]) == list(daily[pd.to_datetime(filled(book["in_peak_dates"]))])
    assert sorted(filled(book["in_peak_depths"]), reverse=True) == peaks
    assert (book["in_peak_threshold"], book["in_peak_years"]) == (threshold, book["out_years"])
    assert (max(book["plot_peaks_y"]), min(book["plot_peaks_y"])) == (peaks[0], peaks[-1])


def test_colorado_s_peaks_are_those_of_noaa_s_daily_records_and_are_drawn():
    book, daily = Stored(ROOT / "workbooks" / "colorado.xlsx"), daily_record("daily_colorado_aproct_mm")
    maxima = pd.read_csv(ROOT / "workbooks" / "inputs" / "colorado_maxima.csv", skiprows=2, index_col=0)
    stations = shared_table("series/network_colorado_stations.csv")
    codes = dict(zip(stations["name"].str.casefold(), stations["station"], strict=True))
    peaks = dict(zip(book["in_network_names"][0], zip(*book["in_peaks"], strict=True), strict=True))
    for name, column in maxima.items():
        assert filled(peaks[name]) == largest_apart(daily[codes[name.casefold()]], column.dropna().index)[:-1]
    assert len({depth for depth in book["plot_region_peaks_y"] if depth > 0.1}) > 20
