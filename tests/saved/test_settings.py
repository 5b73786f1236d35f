"""--set reads a value's unit. The expected values follow from the units' definitions."""

import pytest

from pmpxl.errors import PmpxlError
from pmpxl.saved.settings import set_inputs
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT


@pytest.fixture(scope="module")
def book():
    return Workbook.open(ROOT / "templates" / "catchment.xlsx")


@pytest.mark.parametrize(
    ("settings", "values"),
    [
        (["in_area_km2=100 sq mi"], [160.9344**2 / 100]),
        (["in_area_km2=250ha"], [2.5]),
        (["in_storm_duration_h=3 days"], [72]),
        (["in_storm_step_min=1 h"], [60]),
        (["in_barrier_m=5000 ft"], [1524]),
        (["in_basin_dew_point=77 °F"], [25]),
        (["in_uplift_percent=9%"], [9]),
        (["in_weights=90%,10%"], [0.9, 0.1]),
        (["in_longitudes=105°15' W,-105.5"], [-105.25, -105.5]),
        (["in_published_depths=10 in,25 cm,,300", "in_units=mm"], [254, 250, None, 300]),
        (["in_published_depths=254 mm", "in_units=in"], [10]),
        (["in_project=3 days"], ["3 days"]),
    ],
)
def test_a_value_is_put_in_its_input_s_own_unit(book, settings, values):
    set_inputs(book, settings)
    cells = [cell for row in book.read(settings[0].partition("=")[0]) for cell in row]
    assert cells[: len(values)] == pytest.approx(values)


@pytest.mark.parametrize("setting", ["in_area_km2=5 days", "in_published_depths=300 est", "in_latitudes=40 W"])
def test_a_unit_that_does_not_fit_is_refused(book, setting):
    with pytest.raises(PmpxlError, match=f"--set {setting.partition('=')[0]} has .* Write a bare number"):
        set_inputs(book, [setting])
