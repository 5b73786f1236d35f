import pytest

from tests.support.helpers import cells, refusal, shared_table


def test_precipitable_water_against_metpy_and_the_wmo_table():
    table = shared_table("charts/precipitable_water.csv")
    assert cells("PRECIPITABLE_WATER", table["dew_point_c"]) == pytest.approx(list(table["metpy_mm"]), rel=0.005)
    assert cells("PRECIPITABLE_WATER", table["dew_point_c"], 0, "wmo") == pytest.approx(list(table["wmo_mm"]))


def test_water_below_a_height_against_metpy():
    table = shared_table("charts/precipitable_water_below_height.csv").set_index("dewpoint_1000mb_C")
    heights = [int(heading[6:-1]) for heading in table.columns]
    for dew_point, below in table.iterrows():
        whole, *above = cells("PRECIPITABLE_WATER", dew_point, [0, *heights])
        assert [whole - each for each in above] == pytest.approx(list(below), rel=0.01)


def test_maximisation_follows_eq_3_to_5_of_afzali_gorouh():
    """MetPy gives 53.10 and 75.72 mm at 20 and 24 C, of which 15.26 and 19.48 are below 1,000 m."""
    assert cells("PMP_PHYSICAL", 100, 20, 24) == pytest.approx(100 * 75.72 / 53.10, rel=1e-3)
    assert cells("PMP_PHYSICAL", 100, 20, 24, 8, 10) == pytest.approx(125 * 75.72 / 53.10, rel=1e-3)
    assert cells("PMP_PHYSICAL", 100, 20, 24, "", "", 1000) == pytest.approx(100 * 56.24 / 37.84, rel=1e-3)
    assert cells("PMP_PHYSICAL", 100, 20, 24, 8, 10, 0, 1.5) == pytest.approx(150)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((100, 68, 75), "Fahrenheit"),
        ((100, 24, 20), "below the storm's own"),
        ((100, 20, 24, 0, 10), "calm"),
        ((100, 20, 24, 8), "Give both, or neither"),
        ((100, 20, 24, "", "", 9000), "feet"),
    ],
)
def test_refusals(arguments, message):
    assert message in refusal("PMP_PHYSICAL", *arguments)


def test_dew_points_come_down_metpy_s_moist_adiabat():
    table = shared_table("charts/dew_point_at_height.csv")
    for at_1000mb, *aloft in table.itertuples(index=False):
        heights = [int("".join(filter(str.isdigit, heading))) for heading in table.columns[1:]]
        assert cells("DEW_POINT_1000MB", aloft, heights) == pytest.approx([at_1000mb] * len(heights), abs=0.1)
