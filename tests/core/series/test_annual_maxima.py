import numpy as np
import pandas as pd
import pytest

from tests.support.helpers import cells, refusal

DAYS = pd.date_range("2000-01-01", "2005-12-31")
RAIN = pd.Series(np.round(np.random.RandomState(0).gamma(0.3, 20, DAYS.size), 1), DAYS)
SERIALS = (DAYS - pd.Timestamp("1899-12-30")).days.to_numpy()


@pytest.mark.parametrize("dates", [SERIALS, list(DAYS.to_pydatetime()), list(DAYS.strftime("%Y-%m-%d"))])
def test_sliding_maxima_against_pandas(dates):
    table = cells("ANNUAL_MAXIMA", dates, RAIN.to_numpy(), 72)[1:]
    expected = RAIN.rolling(3).sum().groupby(DAYS.year)
    assert [row[1] for row in table] == pytest.approx(list(expected.max()))
    assert [row[2] for row in table] == list(expected.idxmax().dt.strftime("%Y-%m-%d"))


def test_water_years_seasons_and_the_completeness_rule():
    water = {row[0]: row[1] for row in cells("ANNUAL_MAXIMA", SERIALS, RAIN.to_numpy(), 24, 10)[1:]}
    assert (water[2000], water[2002], water[2006]) == ("", RAIN["2001-10":"2002-09"].max(), "")
    assert cells("ANNUAL_MAXIMA", SERIALS, RAIN.to_numpy(), 24, 6, 3)[1][1] == RAIN["2000-06":"2000-08"].max()
    for lacking, is_dropped in ((5, False), (6, True)):
        kept = ~((DAYS.year == 2003) & (DAYS.month < 3) & (DAYS.day <= lacking))
        assert ("Dropped" in cells("ANNUAL_MAXIMA", SERIALS[kept], RAIN[kept].to_numpy())[4][4]) == is_dropped


def test_peaks_are_independent_and_as_many_as_the_years():
    assert [row[1] for row in cells("PEAKS_OVER_THRESHOLD", range(1, 9), [9, 8, 7, 0, 6, 0, 0, 5], 4)[1:]] == [
        9,
        7,
        6,
        5,
    ]
    assert [row[1] for row in cells("PEAKS_OVER_THRESHOLD", range(1, 9), [9, 8, 7, 0, 6, 0, 0, 5], 4, 72)[1:]] == [9, 6]
    table = cells("PEAKS_OVER_THRESHOLD", SERIALS, RAIN.to_numpy(), None, 0)[1:]
    assert sorted(row[1] for row in table) == sorted(RAIN.nlargest(6))
    assert table[0][2:] == pytest.approx([RAIN.nlargest(7).min(), 1], rel=1e-3)


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        ([1, 2, 2, 3], "occurs twice"),
        ([1, 2, 3, 3.4], "falls between"),
        ([1, 2, None, 4], "has no date"),
        ([1, 2], "same rows"),
    ],
)
def test_bad_dates(dates, message):
    assert message in refusal("ANNUAL_MAXIMA", dates, [1, 2, 3, 4])
