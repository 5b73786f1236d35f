"""A cell of a NetCDF file as a record. The grids are constructed, and pandas finds their maxima."""

import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray

from pmpxl import actions
from pmpxl.errors import PmpxlError, Question
from pmpxl.records import reading
from pmpxl.records.companions.grids import read_grid
from pmpxl.records.options import Options
from tests.support.books import Stored
from tests.support.helpers import shared

CASES = "../cases/49a8cfb/records"
DAYS = pd.date_range("2001-01-01", "2004-12-31")
LATITUDES, LONGITUDES = np.array([40.5, 40.0, 39.5]), np.array([-106.0, -105.5, -105.0, -104.5])
RAIN = np.random.default_rng(1).gamma(0.15, 30, (DAYS.size, 3, 4)).round(1)
SITE, CELL = "40.1,-105.1", RAIN[:, 1, 2]
EXPECTED = pd.Series(CELL).groupby(DAYS.year).max().to_dict()


def grid(values=RAIN, times=DAYS, name="pr", **attributes):
    rain = ("time", "lat", "lon"), values.astype("f4"), {"units": "mm"} | attributes
    return xarray.Dataset({name: rain}, {"time": times, "lat": LATITUDES, "lon": LONGITUDES})


def counted(counts, unit, calendar):
    return xarray.Variable("time", counts, {"units": unit, "calendar": calendar})


def curvilinear():
    north, east = np.meshgrid(LATITUDES, LONGITUDES, indexing="ij")
    data = grid().rename(lat="y", lon="x").drop_vars(["y", "x"])
    return data.assign_coords(XLAT=(("y", "x"), north + 0.1 * (east + 105)), XLONG=(("y", "x"), east))


def bounded(data, hours):
    ends = data.time.values
    data = data.assign(time_bnds=(("time", "ends"), np.column_stack([ends - np.timedelta64(hours, "h"), ends])))
    data.time.attrs["bounds"], data.time.encoding["units"] = "time_bnds", "hours since 2000-01-01"
    return data


@pytest.fixture
def save(saved):
    return lambda data, name="région.nc": saved(bytes(data.to_netcdf(engine="netcdf4")), name)


def maxima(*paths, **flags):
    return dict(actions.maxima(paths, Options(**flags)).rows)


def test_the_case():
    case = json.loads(shared(f"{CASES}/expected.json").read_text(encoding="utf-8"))["grid_long_series.nc"]
    found = maxima(shared(f"{CASES}/grid_long_series.nc"), at="10.125,20.125")
    assert {str(year): depth for year, depth in found.items()} == pytest.approx(case["maxima"], abs=0.051)


@pytest.mark.parametrize(
    ("data", "at"),
    [
        (grid(), "40°06' N, 105°06' W"),
        (grid().assign_coords(lon=LONGITUDES + 360).transpose("lon", "time", "lat"), SITE),
        (grid(), "40.1,254.9"),
        (curvilinear(), SITE),
        (grid(RAIN / 86400, units="kg m-2 s-1"), SITE),
        (bounded(grid(RAIN / 1000, name="tp", units="m"), 24), SITE),
        (grid(times=counted(np.arange(DAYS.size), "days since 2001-01-01", "julian")), SITE),
        (grid().isel(lat=1, lon=2), None),
        (grid().isel(lat=[1], lon=[2]), SITE),
        (grid().isel(lat=1, lon=2, drop=True), None),
        (grid().stack(point=("lat", "lon")).reset_index("point"), SITE),
    ],
)
def test_layouts_and_units(save, data, at):
    assert maxima(save(data), at=at) == pytest.approx(EXPECTED, abs=1e-4)


def test_several_files_are_one_record(save):
    paths = [save(grid().sel(time=str(year)), f"{year}.nc") for year in (2003, 2001, 2004, 2002)]
    assert maxima(*paths, at=SITE) == EXPECTED
    assert reading.read(paths, Options(at=SITE))[0].position == (40, -105)


@pytest.mark.parametrize(("calendar", "days"), [("noleap", 365), ("360_day", 360)])
def test_a_model_s_calendar_loses_no_day(save, calendar, days):
    rain = RAIN[: 4 * days].copy()
    rain[59, 1, 2], rain[3 * days - 1, 1, 2], rain[3 * days, 1, 2] = 300, 301, 302
    path = save(grid(rain, counted(np.arange(4 * days) + 0.5 + 151 * days, "days since 1850-01-01", calendar)))
    assert maxima(path, at=SITE) == dict(enumerate(rain[:, 1, 2].reshape(4, days).max(axis=1), 2001))
    assert maxima(path, at=SITE, duration_h=48)[2004] == 301 + 302


def test_only_one_cell_is_loaded(folder):
    rain = np.zeros((DAYS.size, 60, 60), "f4")
    rain[:, 0, 0] = CELL
    data = xarray.Dataset({"pr": (("time", "lat", "lon"), rain)}, {"time": DAYS, "lat": range(60), "lon": range(60)})
    (folder / "wide.nc").write_bytes(data.to_netcdf(engine="netcdf4"))
    tracemalloc.start()
    try:
        assert maxima(folder / "wide.nc", at="0,0") == EXPECTED
        assert tracemalloc.get_traced_memory()[1] < rain.nbytes / 4
    finally:
        tracemalloc.stop()


SEA = RAIN.copy()
SEA[:, 1, 2] = np.nan


@pytest.mark.parametrize(
    ("data", "at", "message"),
    [
        (grid(), None, "grid of 12 cells.*--at"),
        (grid(), "40.1,105.1", "is outside"),
        (grid(), "40.8,-105", "is outside"),
        (curvilinear(), "40,-104.2", "is outside"),
        (grid().isel(lat=1, lon=2), "45,-105", "is outside"),
        (grid(), "-105.1,40.1", "latitude and then the longitude"),
        (grid(SEA), SITE, "no data in the cell"),
        (grid().resample(time="MS").sum(), SITE, "a value a month"),
        (bounded(grid(), 6), SITE, "cover only about 6 hours in 24"),
    ],
)
def test_refusals(save, data, at, message):
    with pytest.raises(PmpxlError, match=message):
        maxima(save(data), at=at)


def test_at_needs_a_grid(saved):
    with pytest.raises(PmpxlError, match="Leave out --at"):
        maxima(saved("Year,Max (mm)\n2001,30\n2002,45\n2003,38\n"), at=SITE)


def answers(path, **flags):
    with pytest.raises(Question) as asked:
        maxima(path, **flags)
    return [answer.typed for answer in asked.value.answers]


def test_two_variables_are_a_question(save):
    path = save(grid(name="rain_a").assign(rain_b=grid(2 * RAIN).pr))
    assert answers(path, at=SITE) == ["--column rain_a", "--column rain_b"]
    assert maxima(path, at=SITE, column="rain_a") == EXPECTED


def test_era5_s_hours_and_era5_land_s_totals(save):
    hours = pd.date_range("2001-01-01 01:00", periods=8760, freq="h")
    random = np.random.default_rng(2)
    hourly = pd.Series(random.gamma(0.5, 2, 8760).round(2) * (random.random(8760) < 0.1), hours)
    expected = pytest.approx(hourly.rolling(24).sum()["2001"].max(), abs=1e-3)

    def as_era5(depths):
        values = np.broadcast_to(depths.to_numpy()[:, None, None] / 1000, (depths.size, 3, 4))
        return save(grid(values, depths.index, "tp", units="m", GRIB_stepType="accum"))

    assert maxima(as_era5(hourly), at=SITE)[2001] == expected
    path = as_era5(hourly.groupby(hours.ceil("D")).cumsum())
    assert "--values running-total" in answers(path, at=SITE)
    assert maxima(path, at=SITE, values="running-total")[2001] == expected
    path = as_era5(hourly[::3])
    assert answers(path, at=SITE)[:2] == ["--span 1h", "--span 3h"]
    with pytest.raises(PmpxlError, match="cover only about 8 hours in 24"):
        maxima(path, at=SITE, span="1h")
    assert maxima(path, at=SITE, span="3h")[2001] == pytest.approx(hourly[::3].rolling(8).sum().max(), abs=1e-3)


@pytest.mark.parametrize("name", ["grid_total_since_midnight.nc", "grid_julian_calendar.nc"])
def test_a_storm_of_100_mm(name):
    assert read_grid(shared(f"{CASES}/{name}")).depths.sum(axis=1).max() == pytest.approx(100)


def test_a_storm_kept_for_every_third_hour():
    path = shared(f"{CASES}/every_third_hour.nc")
    with pytest.raises(Question, match="--span 1h"):
        read_grid(path)
    with pytest.raises(PmpxlError, match="do not add up to the storm"):
        read_grid(path, span="1h")
    assert read_grid(path, span="3h").step_h == 3


def test_the_warning_reaches_the_study(folder):
    path, study = shared(f"{CASES}/grid_long_series.nc"), folder / "study.xlsx"
    assert "understate extremes" in actions.peaks([path], Options(at="10.1,20.1")).notes[2].text
    outcome = actions.study([path], study, Options(at="10.1,20.1"), "idf")
    assert any("understate extremes" in warning for warning in outcome.warnings)
    assert Stored(study)["in_station"] == "Cell at 10.125 N, 20.125 E"
