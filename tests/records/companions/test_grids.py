"""Gridded storms. Florence's table is from reference_extensions.json; the small storm is constructed."""

import sys
from datetime import datetime

import numpy as np
import pandas as pd
import pyproj
import pytest
import xarray

from pmpxl.core.physical_pmp.depth_area import from_cells
from pmpxl.errors import PmpxlError
from pmpxl.records.companions.grids import looks_like, read_grid
from tests.support.helpers import extensions, shared, shared_table

LATITUDES, LONGITUDES = 35 + 0.1 * np.arange(4), -78 + 0.1 * np.arange(5)
TIMES = pd.date_range("2018-09-13 21:00", periods=6, freq="3h")
RAIN = np.zeros((6, 4, 5))
RAIN[:, 1:3, 1:4] = np.random.default_rng(1).integers(1, 400, (6, 2, 3)) / 8
DEPTHS = RAIN.reshape(6, -1).T
WET = 6  # the first cell with rain


def dataset(values=RAIN, name="precip", times=TIMES, **attributes):
    rain = (("time", "lat", "lon"), values, {"units": "mm"} | attributes)
    return xarray.Dataset({name: rain}, {"time": times, "lat": LATITUDES, "lon": LONGITUDES})


def long(heading="depth (mm)", values=RAIN):
    return dataset(values, heading).to_dataframe().reset_index()


def wide(values=RAIN, spelling="%Y-%m-%d %H:%M"):
    table = long("rain", values).pivot(index=["lat", "lon"], columns="time", values="rain")
    return table.rename(columns=lambda time: time.strftime(spelling)).reset_index()


@pytest.fixture
def save(folder):
    def save(data, **options):
        if isinstance(data, pd.DataFrame):
            data.to_csv(folder / "storm.csv", index=False, **options)
            return folder / "storm.csv"
        (folder / "storm.nc").write_bytes(data.to_netcdf(engine="netcdf4", **options))
        return folder / "storm.nc"

    return save


def warnings_of(storm):
    return " ".join(note.text for note in storm.notes if note.is_warning and "state its unit," not in note.text)


def assert_is_the_storm(path, warning=""):
    storm = read_grid(path)
    assert looks_like(path)
    assert (storm.start, storm.step_h, storm.units) == (datetime(2018, 9, 13, 21), 3, "mm")
    order = np.lexsort((storm.longitudes, storm.latitudes))
    assert storm.depths[order] == pytest.approx(DEPTHS)
    assert storm.longitudes[order[:5]] == pytest.approx(LONGITUDES)
    # PROJ's area of the first cell, on the sphere with the earth's area.
    corners = [-78.05, -77.95, -77.95, -78.05], [34.95, 34.95, 35.05, 35.05]
    area_m2, _ = pyproj.Geod(a=6371007, f=0).polygon_area_perimeter(*corners)
    assert storm.areas_km2[order[0]] == pytest.approx(area_m2 / 1e6, rel=1e-3)
    assert warning in warnings_of(storm) if warning else not warnings_of(storm)


@pytest.mark.parametrize("name", ["stageiv_florence.csv", "stageiv_florence.nc"])
def test_florence(name):
    storm, expected = read_grid(shared(f"storms/{name}")), extensions()["depth_area_duration"]
    for hours, depths in expected["wettest_cells"].items():
        found = from_cells(storm.depths, storm.areas_km2, int(hours[:-1]), expected["areas_km2"])
        assert found == pytest.approx(depths, abs=0.01)
    assert (storm.start, storm.step_h, storm.units) == (datetime(2018, 9, 13, 19), 1, "mm")
    assert "runs off the edge" in warnings_of(storm)


def test_a_projected_grid_needs_its_areas_or_its_rows_and_columns(save):
    table = shared_table("storms/stageiv_florence.csv").query("40 < row < 70 and 30 < col < 60")
    assert read_grid(save(table.drop(columns="area_km2"))).areas_km2 == pytest.approx(
        table.area_km2.to_numpy(), rel=5e-3
    )
    assert "runs off the edge" in warnings_of(read_grid(save(table.drop(columns=["row", "col"]))))
    with pytest.raises(PmpxlError, match="gives no areas"):
        read_grid(save(table.drop(columns=["row", "col", "area_km2"])))


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (wide(), {}),
        (wide(), {"sep": ";", "decimal": ",", "encoding": "utf-16"}),
        (wide(spelling="%m/%d/%Y %H:%M").iloc[::-1, ::-1], {"sep": "\t"}),
        (wide(RAIN / 10, "%Y%m%d%H (cm)"), {}),
        (long(), {}),
        (long().sample(frac=1, random_state=1), {"date_format": "%Y-%m-%dT%H:%M:%SZ"}),
        (long("Total_precipitation_surface"), {}),
        (long().assign(lon=long().lon + 360), {}),
        (long().assign(date=long().time.dt.date, hour=long().time.dt.hour).drop(columns="time"), {}),
    ],
)
def test_layouts(save, table, options):
    assert_is_the_storm(save(table, **options))


def test_a_workbook_with_a_row_of_units(folder):
    units = pd.DataFrame([["UTC", "deg", "deg", "cm"]], columns=["time", "lat", "lon", "rain"])
    pd.concat([units, long("rain", RAIN / 10)]).to_excel(folder / "storm.xlsx", index=False)
    assert_is_the_storm(folder / "storm.xlsx")


def test_a_long_file_keeps_every_row_s_time(save):
    """Files of this size are read by a quicker way."""
    values = np.random.default_rng(2).integers(0, 99, (500, 4, 5)) / 10
    table = dataset(values, times=pd.date_range("2018-09-13", periods=500, freq="h")).to_dataframe().reset_index()
    assert read_grid(save(table)).depths == pytest.approx(values.reshape(500, -1).T)


def test_day_and_month_are_told_apart_only_by_even_steps(save):
    table = wide()
    table.columns = ["lat", "lon", *(f"{day:02}/09/2013" for day in range(5, 11))]
    assert read_grid(save(table)).start == datetime(2013, 9, 5)
    table.columns = ["lat", "lon", *(f"05/09/2013 {hour:02}:00" for hour in range(6))]
    with pytest.raises(PmpxlError, match="day or month first"):
        read_grid(save(table))


def test_units(save):
    assert "was read as mm" in read_grid(save(wide())).notes[-1].text
    assert read_grid(save(wide(RAIN / 25.4)), "in").units == "in"
    assert read_grid(save(long()), "in").units == "mm"
    assert_is_the_storm(save(long("rain (mm/h)", RAIN / 3)), "holds rates")
    assert read_grid(save(wide().assign(**{"area (mi2)": 39.0}))).areas_km2 == pytest.approx(39 * 1.609344**2)
    assert "their spacing gives 101 km2" in warnings_of(read_grid(save(wide().assign(area_km2=39.0))))
    with pytest.raises(PmpxlError, match="above the world record"):
        read_grid(save(wide()), "in")


@pytest.mark.parametrize(
    ("unit", "per_mm", "warning"),
    [
        ("kg m**-2", 1, ""),
        ("m", 0.001, ""),
        ("mm/3hr", 1, ""),
        ("mm/hr", 1 / 3, "holds rates"),
        ("mm day-1", 8, "holds rates"),
        ("kg m-2 s-1", 1 / 10800, "holds rates"),
        ("m s^-1", 1 / 10800000, "holds rates"),
    ],
)
def test_netcdf_units(save, unit, per_mm, warning):
    assert_is_the_storm(save(dataset(RAIN * per_mm, units=unit)), warning)


def test_netcdf_layouts(save):
    turned = dataset().rename(lat="latitude", lon="longitude", time="valid_time").expand_dims(level=[0]).transpose()
    assert_is_the_storm(save(turned.isel(latitude=slice(None, None, -1))))
    packed = {"precip": {"dtype": "int16", "scale_factor": 0.125, "_FillValue": -32768}}
    assert_is_the_storm(save(dataset(), format="NETCDF3_CLASSIC", encoding=packed))
    assert_is_the_storm(save(dataset().assign(t2m=dataset(units="K").precip)))
    assert_is_the_storm(save(dataset().assign(convective_rain=dataset().precip / 2)), "and not: convective_rain")


@pytest.mark.parametrize("mark", [np.nan, -9999, -1, 9999])
@pytest.mark.parametrize("layout", [wide, dataset])
def test_what_is_missing_is_said(save, layout, mark):
    values = RAIN.copy()
    values[:, 0, 0] = values[2, 1, 1] = mark
    storm = read_grid(save(layout(values)))
    expected = DEPTHS.copy()
    expected[WET, 2] = 0
    assert storm.depths == pytest.approx(expected[1:])
    assert "1 of the 20 cells" in warnings_of(storm) and "lacks 1 values" in warnings_of(storm)
    values[3] = mark
    with pytest.raises(PmpxlError, match="no value in any cell at 2018-09-14 06:00"):
        read_grid(save(layout(values)))


def test_rows_left_out_of_a_long_table_are_dry_with_a_warning(save):
    assert_is_the_storm(save(long().drop(index=[20, 21])), "no row for 2 of its 120")


def test_the_edge_note_gives_the_area_within_the_closed_isohyets(save):
    values = RAIN.copy()
    values[:, 0, 2] = np.sort(RAIN.sum(axis=0).ravel())[-3] / 6 + 0.01  # two cells of 101 km2 are wetter
    assert "over more than about 200 km2" in warnings_of(read_grid(save(wide(values))))


def bounded(hours):
    data = dataset().assign(bounds=(("time", "ends"), np.column_stack([TIMES - pd.to_timedelta(hours, "h"), TIMES])))
    data.time.attrs["bounds"], data.time.encoding["units"] = "bounds", "hours since 2018-01-01"
    return data


def test_one_step_needs_its_bounds(save):
    assert read_grid(save(bounded(24).isel(time=[0]))).step_h == 24


DAYS = np.tile(RAIN, (4, 1, 1)).cumsum(axis=0) / 10
SCATTERED = np.random.default_rng(3).uniform(0, 1, (2, 20)).round(2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (wide(RAIN.cumsum(axis=0)), "running totals"),
        (dataset(np.vstack([DAYS, DAYS]), times=pd.date_range("2018-09-13", periods=48, freq="h")), "running totals"),
        (bounded(np.arange(3, 21, 3)), "cover from 3 to 18 hours"),
        (bounded(6), "every 3 h, but says that each covers 6 h"),
        (wide().drop(columns="2018-09-14 03:00"), "uneven times: 2018-09-14 06:00 comes 6 h after"),
        (wide().rename(columns={"2018-09-14 03:00": "2018-09-14 00:00"}), "2018-09-14 00:00 twice"),
        (wide().rename(columns={"2018-09-14 03:00": "3 am"}), '"3 am" of column 5 is not a time'),
        (wide().rename(columns={"2018-09-14 12:00": "2018-09-14 12:0O"}), "column 8 is not a time"),
        (wide().iloc[:, :3], "only one time"),
        (pd.concat([wide(), wide().iloc[[3]]]), "line 22 repeats the cell of line 5"),
        (pd.concat([long(), long().iloc[[3]]]), "line 122 repeats the cell and the time of line 5"),
        (wide().astype(object).replace({DEPTHS[WET, 0]: "1O"}), 'line 8: "1O" is not a number'),
        (wide().assign(lat=wide().lat + 70), "not on earth"),
        (wide().assign(lat=35 + SCATTERED[0], lon=SCATTERED[1]), "gives no areas"),
        (wide().assign(area_km2=0), "line 2: a cell's area must be above 0"),
        (wide(0 * RAIN), "no rain in any cell"),
        (long("rain rate"), "no known unit"),
        (long().assign(precip=1), "several columns that could be the depth"),
        (dataset(units="dBZ"), '"dBZ", which is no depth'),
        (dataset(name="t2m", units="K"), "no rain by time and cell"),
        (dataset(name="rain_a").assign(rain_b=dataset().precip), "several variables"),
        (dataset().expand_dims(member=[1, 2]), 'also runs along "member"'),
        (dataset().rename(lat="y", lon="x"), "no latitude"),
        (dataset(times=np.arange(6)), "no dates"),
    ],
)
def test_refusals(save, data, message):
    with pytest.raises(PmpxlError, match=rf"storm\.(csv|nc).*{message}"):
        read_grid(save(data))


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_cut_short_is_not_read_as_dry(folder, tmp_path, kind):
    data = dataset()
    xarray.Dataset(coords=data.coords).assign(precip=data.precip).to_netcdf(tmp_path / "whole.nc", format=kind)
    (folder / "storm.nc").write_bytes((tmp_path / "whole.nc").read_bytes()[:-200])
    with pytest.raises(PmpxlError, match="damaged or cut short"):
        read_grid(folder / "storm.nc")


@pytest.mark.parametrize("package", ["xarray", "netCDF4"])
def test_without_the_extra(save, monkeypatch, package):
    paths = save(dataset()), save(wide())
    monkeypatch.setitem(sys.modules, package, None)
    assert looks_like(paths[0])
    with pytest.raises(PmpxlError, match=r"extra pmpxl\[netcdf\].*pip install xarray netCDF4.*CSV"):
        read_grid(paths[0])
    assert_is_the_storm(paths[1])
