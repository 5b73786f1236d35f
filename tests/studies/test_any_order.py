"""Rows and columns in any order, years left out, and the warnings that list stations and durations.

Expected values are those of the same depths in their plain order, or come from NumPy.
"""

import numpy as np
import pytest

from tests.support.helpers import cells, column, refusal, simulated, table
from tests.support.varied import IDF_HOURS, Computed, record

YEARS = list(range(1981, 2021))
NAMES = ["Alto", "Boulder*", 50848, "Cheesman", "Boulder 2"]
NETWORK = [list(simulated(40, seed).round(1)) for seed in range(5)]
RISING = [30.0 + 2 * index + index * 7 % 5 for index in range(40)]


def names_in(book, name):
    return [cell for (cell,) in book.book.read(name) if cell]


def test_a_record_is_checked_in_the_order_of_its_years():
    assert "falling trend" in str(cells("RECORD_CHECK", column(RISING[::-1])))
    assert "rising trend" in str(cells("RECORD_CHECK", column(RISING[::-1]), 24, "mm", column(YEARS[::-1])))


def test_a_ratio_skips_the_rows_that_are_left_out():
    hour, day = column([10] * 6 + [99]), column([40] * 6 + [100])
    assert cells("MAXIMA_RATIO", hour, day, 1, column([None] * 5 + ["no", "yes"])) == pytest.approx(0.25)
    assert "differ in length" in refusal("MAXIMA_RATIO", hour, day, 1, column(["yes", None]))


def test_peaks_go_to_the_station_of_their_name_or_else_of_their_place():
    peaks = [sorted(each)[5:] for each in NETWORK[:3]]
    network = table([name, *each] for name, each in zip(["Alto", "Deer  Creek", 50848], NETWORK, strict=False))
    plain = cells("REGIONAL_PEAKS_FIT", table(peaks), network)
    given = table(peaks[::-1]), network, "lmom", None, None
    assert cells("REGIONAL_PEAKS_FIT", *given, [[50848, None, "ALTO "]]) == pytest.approx(plain)
    assert cells("REGIONAL_PEAKS_FIT", *given, [["50848", "deer creek", "Alto"]]) == pytest.approx(plain)
    assert cells("REGIONAL_PEAKS_FIT", *given) != pytest.approx(plain)
    assert "no column for Al*." in refusal("REGIONAL_PEAKS_FIT", *given, [[50848, None, "Al*"]])
    assert "2 cells for 3 columns" in refusal("REGIONAL_PEAKS_FIT", *given, [[50848, "Alto"]])


def test_stations_peaks_and_years_are_matched_by_name_and_each_warning_lists_its_stations():
    network = [[*each] for each in NETWORK]
    network[0][3], network[1][:25], network[4][:25] = "incomplete 12", [None] * 25, [None] * 25
    peaks = [sorted(each)[5:] for each in NETWORK]
    book = Computed(
        "regional",
        in_network_names=NAMES,
        in_network=network,
        in_network_years=YEARS,
        in_network_left_out=[None] * 38 + ["yes", "no"],
        in_names=["Typed", "Boulder 2", "cheesman ", 50848, "Boulder*", "Alto", "Nowhere"],
        in_latitudes=[1, 2, 3, 4, 5, 6],
        in_leave_out=[None, None, "yes"],
        **{"in_years": [40, 40], "in_mean": [50, 77], "in_sd": [20, 20], "in_largest": [120, 130]},
        calc_peak_headings=NAMES[::-1],
        in_peaks=peaks[::-1],
    )
    used = [[depth for depth in [*each[:38], each[39]] if isinstance(depth, float)] for each in network]
    del used[3], peaks[3]
    assert names_in(book, "out_stations") == [*map(str, NAMES), "Typed"]
    assert list(book["out_latitudes"]) == [6, 5, 4, 3, 2, 1]
    assert book["out_means"] == pytest.approx([*map(np.mean, used), 50])
    assert book["out_sds"] == pytest.approx([*(np.std(each, ddof=1) for each in used), 20])
    assert book["out_largests"] == pytest.approx([*map(max, used), 120])
    assert book["out_growth_factor"] == pytest.approx(cells("REGIONAL_GROWTH", table(used), 100))
    assert book["out_peak_shapes"][0] == pytest.approx(cells("REGIONAL_PEAKS_FIT", table(peaks), table(used))[2])
    for words in (
        "left out by the user: Cheesman.",
        "on the Data sheet: 2019.",
        "WMO advises: Boulder*, Boulder 2.",
        "match no record: Nowhere.",
        f"at Boulder 2. The first has a mean of {np.mean(used[-1]):.1f} mm, and not 77.0 mm",
    ):
        assert words in book.warnings
    assert "holds text" not in book.warnings and "outside its table" not in book.warnings


def test_what_a_paste_can_bring_to_the_regional_study_is_warned_of():
    typed = [f"T{number}" for number in range(14)]
    book = Computed(
        "regional",
        in_network_names=["A", "B"],
        in_network=[[*NETWORK[0][:39], "M"], NETWORK[1]],
        in_network_years=[*YEARS[:39], "Mean"],
        in_names=typed,
        **{"in_years": [15] * 14, "in_mean": [50] * 14, "in_sd": [20] * 14, "in_largest": [100] * 14},
        calc_listed_headings=["Name", "Lon", "Lat"],
        calc_peak_headings=["C"],
        in_peaks=[NETWORK[0]],
    )
    own = 50 + 20 * cells("FREQUENCY_FACTOR", 100, 0.15)
    for words in (
        "holds text at A.",
        "holds more than years",
        "not on the Stations sheet: A, B.",
        f"WMO advises: {', '.join(typed[:12])} and 2 more.",
        f"At T0 it gives {50 * book['out_growth_factor']:.1f} mm, and its own statistics {own:.1f} mm",
        "headings of the Stations sheet are out of place",
        "no column for C.",
    ):
        assert words in book.warnings


def test_an_idf_table_in_another_order_gives_the_same_and_every_duration_is_checked():
    plain = record("idf", 1)
    maxima, count = plain["in_duration_maxima"], len(plain["in_duration_maxima"][0])
    maxima[2][4], maxima[3][5], maxima[4][6] = None, 999.9, 999.9
    order, years = [5, 3, 0, 4, 1, 2], [*range(1950, 1950 + count), 2030, 2031]
    book = Computed(
        "idf",
        in_durations_h=[*(f"{IDF_HOURS[each]} hr" for each in order), None, 72],
        in_duration_maxima=[*([*maxima[each], 500, 1][::-1] for each in order), [None, None, 40]],
        in_duration_years=years[::-1],
        in_duration_left_out=["incomplete", "yes"],
    )
    fit = cells("IDF_FIT", table(maxima), list(IDF_HOURS), "gev", 0.15)
    assert [book[f"out_idf_{each}"] for each in ("location", "scale", "shape", "theta", "eta")] == pytest.approx(fit)
    assert (book["out_years"], book["calc_longest_h"]) == (count, 24)
    assert [row[2] for row in book.book.read("calc_maxima")[:count]] == maxima[0]
    for words in ("codes, at 6 h, 12 h. At 6 h: These", "on the Data sheet: 2030.", "that are not used: 1."):
        assert words in book.warnings


def test_the_storm_s_tables_read_their_headings_and_a_change_of_source_gives_both_values():
    daily = NETWORK[0]
    book = Computed(
        "idf",
        in_durations_h=[24],
        in_duration_maxima=[daily],
        in_nearby_gauges=["A", None, "B"],
        in_nearby_hours=["1 day", "6h", "6h", "24 h"],
        in_nearby_maxima=[[*daily, 900], [*(0.7 * each for each in daily), 90], [0.8 * each for each in daily], daily],
        in_nearby_years=[*YEARS, 2020],
        in_nearby_left_out=[None] * 40 + ["yes"],
        in_given_periods=["10-yr", "100 years"],
        in_given_hours=["120 min", "3 h"],
        in_given_depths=[[41, 50], [None, 70]],
        in_exponent=0.3,
    )
    assert book["out_nearby_ratios"] == pytest.approx([0.75, 1])
    points = dict(zip(book["calc_grid_minutes"], book["calc_grid_points_0"], strict=True))
    assert points[180] == pytest.approx(70)
    for words in (
        "gap at 120 minutes, where the design storm reads it.",
        f"It takes {points[120]:.1f} mm (Assumed). That row has 41.0",
        f"the hour is {24**-0.3:.2f} of the day, in place of 0.45",
        "Nearby sheet has a year twice",
        "on the Nearby sheet: 1 in all",
    ):
        assert words in book.warnings
