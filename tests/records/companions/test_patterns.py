"""Temporal patterns. The real downloads are read by eye; the small ones are made up, in the same forms."""

import numpy as np
import pytest

from pmpxl.errors import PmpxlError
from pmpxl.records.companions.patterns import looks_like, read_patterns
from tests.support.helpers import shared

ATLAS = """Tabulated temporal distribution data for NOAA Atlas 14
Cases for the 6-hour duration.

CUMULATIVE PERCENTAGES OF TOTAL PRECIPITATION FOR FIRST-QUARTILE CASES
Time,Percent of occurrence
hours,90%,50%
0,0,0
2.0,40,60
4.0,70,90
6.0,100,100
"""
FIRST_VOLUMES = """Tabulated Temporal Distribution Data,
Cases for the 6-hour duration.  ,

First Quartile,
,
percent of duration,0.0,33.3,66.7,100.0,
90%,0,40,70,100,
50%,0,60,90,100,
"""
ARR = (
    "EventID, Duration, TimeStep, Region, AEP, Increments,,,\n1,90,30,North,rare,20,50,30,\n2,10,5,North,rare,60,40,,\n"
)


@pytest.fixture
def write(folder):
    def write(text):
        (folder / "patterns.csv").write_text(text, encoding="utf-8")
        return folder / "patterns.csv"

    return write


@pytest.mark.parametrize(
    ("file", "count", "name", "hours", "parts", "first_share"),
    [
        ("atlas14_temporal_v10_r2_24h.csv", 45, "First quartile, 50%", 24, 48, 0.0208),
        ("atlas14_temporal_v10_r2_24h.csv", 45, "Second quartile, 10%", 24, 48, 0.0183),
        ("arr_ECnorth_Increments.csv", 720, "5077 (168 h, rare)", 168, 56, 0.0439),
    ],
)
def test_downloads(file, count, name, hours, parts, first_share):
    found = {pattern.name: pattern for pattern in read_patterns(shared(f"patterns/{file}"))}
    assert len(found) == count
    assert (found[name].duration_h, found[name].cumulative.size - 1) == (hours, parts)
    assert found[name].cumulative[1] == pytest.approx(first_share)
    for pattern in found.values():
        assert pattern.cumulative[[0, -1]].tolist() == [0, 1] and (np.diff(pattern.cumulative) >= 0).all()


@pytest.mark.parametrize("text", [ATLAS, FIRST_VOLUMES, ATLAS.replace("90%,50%", "0.9,0.5").replace(",", ";")])
def test_atlas_14_s_layouts(write, text):
    assert looks_like(write(text))
    assert [
        (each.name, each.duration_h, each.cumulative.tolist(), each.notes) for each in read_patterns(write(text))
    ] == [
        ("First quartile, 90%", 6, [0, 0.4, 0.7, 1], ()),
        ("First quartile, 50%", 6, [0, 0.6, 0.9, 1], ()),
    ]


def test_uneven_times_are_interpolated_with_a_note(write):
    pattern = read_patterns(write(FIRST_VOLUMES.replace("33.3,66.7", "40,70")))[0]
    assert pattern.cumulative == pytest.approx([0, 1 / 3, 2 / 3, 1]) and "uneven" in pattern.notes[0].text


def test_arr_s_point_and_areal_patterns(write):
    first, second = read_patterns(write(ARR))
    assert (first.name, first.duration_h, second.name) == ("1 (1.5 h, rare)", 1.5, "2 (10 min, rare)")
    assert first.cumulative == pytest.approx([0, 0.2, 0.7, 1])
    assert read_patterns(write(ARR.replace("AEP", "Area").replace("rare", "500")))[0].name == "1 (1.5 h, 500 km2)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ATLAS.replace("70,90", "70,59"), 'line 9: the pattern "First quartile, 50%" dips from 60% to 59%'),
        (FIRST_VOLUMES.replace("60,90", "60,59"), "line 8.*dips"),
        (ATLAS.replace("100,100", "98,100"), "line 10.*sums to 98%"),
        (ATLAS.replace("0,0,0", "0,0,1"), "line 7.*starts at 1%"),
        (ATLAS.replace("6.0,100,100\n", ""), "line 9: the times do not rise from 0 to 6"),
        (ATLAS.replace("70,90", "70"), "line 9 does not have a value under each"),
        (FIRST_VOLUMES.replace("for the 6-hour duration", ""), "has lost its line"),
        (ARR.replace("20,50,30", "20,50,25"), "line 2.*sums to 95%"),
        (ARR.replace("20,50,30", "60,-10,50"), "line 2.*dips"),
        (ARR.replace("20,50,30", "50,50,"), "line 2.*2 increments of 30 minutes"),
        (ARR.replace("20,50,30", "50,,50"), "line 2: a value is missing"),
        (ARR + "2,10,5,North,rare,50,50,,\n", "line 4.*twice"),
        ("date,rain\n2020-01-01,5\n", "holds no temporal patterns"),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(PmpxlError, match=message):
        read_patterns(write(text))
