"""A series is refused wherever maxima are wanted; pooled and arid records are not. Each input is known by origin."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pmpxl.core.series.series_signs import series_doubt
from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Sample
from tests.support.helpers import NETWORKS, SERIES, cells, column, network, refusal, series, shared_table, simulated

# Invented: 25 years in a desert, nine of them dry.
ARID = [0, 0, 2.1, 0, 14, 5.5, 0, 0.8, 31, 3.2, 0, 7.4, 1.1, 0, 48, 9.6, 0, 2.5, 18, 0, 4.4, 0.5, 12, 0, 6]
_RANDOM = np.random.RandomState(1)
DAYS = (_RANDOM.gamma(0.7, 12, 2200) * (_RANDOM.rand(2200) < 0.3)).round(1)
TAKING_MAXIMA = [
    (name, index)
    for name, function in FUNCTIONS.items()
    for index, argument in enumerate(function.arguments)
    if argument.name in ("data", "network", "maxima") and name not in ("RECORD_CHECK", "RECORD_DEPTHS")
]


def findings(record):
    return {subject: (verdict, text) for subject, verdict, text in cells("RECORD_CHECK", record)}


@pytest.mark.parametrize(("name", "index"), TAKING_MAXIMA)
def test_every_function_of_maxima_refuses_a_series(name, index):
    arguments = [each.rows if isinstance(each, Sample) else each for each in FUNCTIONS[name].example.arguments]
    for depths in (DAYS, DAYS[DAYS > 0]):
        arguments[index] = column(depths)
        said = refusal(name, *arguments)
        assert said.startswith("#VALUE!") and "daily or hourly series" in said and "ANNUAL_MAXIMA" in said


def test_a_network_s_refusal_names_the_column():
    assert "Column 2 of network has 365 values" in refusal("REGIONAL_FIT", np.c_[simulated(365), DAYS[:365]])


def test_peaks_and_plain_depths_may_be_many_and_uneven():
    wet = DAYS[DAYS > 0]
    assert cells("GPD_FIT", wet, 0, "mom", 0)[1] == pytest.approx(wet.mean())  # an exponential's scale is its mean
    assert cells("RECORD_DEPTHS", DAYS) == column(DAYS)
    assert cells("REGIONAL_PEAKS_FIT", np.c_[wet, wet] + 30, np.c_[simulated(40), simulated(40, 1)])


@pytest.mark.parametrize("depths", [DAYS, DAYS[DAYS > 0], np.tile(DAYS, 30), [*DAYS, -999]])
def test_the_record_check_reports_a_series(depths):
    (verdict, text), *others = findings(depths).values()
    assert verdict == "Warning" and "daily or hourly series" in text
    assert [verdict for verdict, _ in others] == ["Not checked"] * 7


@pytest.mark.parametrize(
    ("name", "year"),
    [("daily_central_park", 365), ("daily_fort_collins", 365), ("daily_sw_england", 365), ("hourly_jfk", 8760)],
)
def test_real_series_are_recognised_whole_and_by_the_year(name, year):
    readings = shared_table(f"series/{name}.csv").filter(regex="precip_(mm|in)").iloc[:, 0]
    depths = pd.to_numeric(readings, errors="coerce").dropna().to_numpy()
    for scale in (1, 25.4, 1 / 25.4):
        for length in (year, 3 * year, depths.size):
            for start in range(0, depths.size - length + 1, length):
                piece = depths[start : start + length] * scale
                assert series_doubt(piece) and (length == year or series_doubt(piece[piece > 0]))


def test_real_maxima_are_accepted_alone_and_pooled():
    records = [series(name)[0] for name in SERIES]
    for name in NETWORKS:
        records.append(np.array([depth for row in network(name)[1:] for depth in row if depth is not None]))
    assert [series_doubt(record) for record in records] == [""] * len(records)


def test_pooled_records_of_thousands_are_fitted():
    """The GEV that `simulated` draws from has 149.4 at 100 years."""
    assert cells("DESIGN_RAINFALL", simulated(5000), 100) == pytest.approx(149.4, rel=0.04)
    climates = np.repeat(np.geomspace(0.4, 3, 100), 50)
    assert cells("LMOMENTS", simulated(5000) * climates)[0] == pytest.approx((simulated(5000) * climates).mean())


@pytest.mark.parametrize("years", [25, 100, 140, 3000])
def test_arid_records_are_accepted(years):
    record = np.random.RandomState(years).choice(ARID, years)
    assert cells("LMOMENTS", record)[0] == pytest.approx(record.mean())


def test_dry_years_count_in_every_check():
    found = findings(ARID)
    assert "only 25 years" in found["Record length"][1]
    assert "of 2.1 mm" in found["Units"][1] and "desert" in found["Units"][1]  # the median of all 25
    assert found["Repeated values"][0] == "OK" and "Not checked" not in [verdict for verdict, _ in found.values()]
    drying = [*simulated(20).round(1), *[0] * 10]
    assert stats.kendalltau(range(30), drying).pvalue < 0.01
    assert "falling trend" in findings(drying)["Trend"][1]


def test_the_advice_is_to_clear_only_the_years_that_are_missing():
    verdict, text = findings([*ARID, -999])["Missing-value codes"]
    assert verdict == "Warning" and "not depths: -999. Clear them." in text
    assert "9 of the 26 years are 0, counted as dry. Clear only those that are missing" in text
    assert "Clear a 0 only if its year is missing" in refusal("DESIGN_RAINFALL", ARID, 100, "lp3")


@pytest.mark.parametrize("record", [[0] * 12, [0] * 11 + [5], [0] * 10 + [5, 7]])
def test_a_record_with_hardly_any_rain_is_still_checked(record):
    assert findings(record)["Missing-value codes"][0] == "Warning"
