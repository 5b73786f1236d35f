"""Each agency's file against values worked out separately here, with pandas or plain Python."""

import io
import re

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from tests.support.helpers import shared, shared_table

ECCC = "idf_v3-40_2025_12_5_702_QC_702S006_MONTREAL_PIERRE_ELLIOTT_TRUDEAU_INTL.txt"


@pytest.fixture
def maxima(pmpxl):
    def read(name, *flags):
        run = pmpxl("maxima", shared(f"agency/{name}") if isinstance(name, str) else name, *flags)
        table = pd.read_csv(io.StringIO(run.out), index_col=0)
        return table.columns[0], table.iloc[:, 0].to_dict(), run.err

    return read


def by_year(daily):
    """Koutsoyiannis's rule, on a series indexed by date."""
    daily = daily.reindex(pd.date_range(f"{daily.index.min().year}", f"{daily.index.max().year}-12-31"))
    gappy = (daily.isna().groupby([daily.index.year, daily.index.month]).sum() > 5).groupby(level=0).sum()
    return pytest.approx(daily.groupby(daily.index.year).max()[gappy < 2].to_dict())


def table(name, **options):
    return pd.read_csv(shared(f"agency/{name}"), skipinitialspace=True, encoding="cp1252", **options)


def dated(values, texts, spelling="%Y%m%d"):
    return values.set_axis(pd.to_datetime(texts.astype(str), format=spelling))


@pytest.mark.parametrize(
    ("name", "series", "note"),
    [
        ("USW00094728.dly", "ams_central_park.csv", "2020"),
        ("IDCJAC0009_066062_1800_Data.csv", "ams_sydney.csv", "0.4 mm on 2008-04-26"),
    ],
)
def test_central_park_and_sydney_match_the_tidy_series(maxima, name, series, note):
    heading, found, notes = maxima(name)
    assert (heading, found) == ("depth_mm", shared_table(f"series/{series}").set_index("year").precip_mm.to_dict())
    assert note in notes


def test_climate_data_online(maxima):
    daily = table("2239075.csv", low_memory=False)
    assert maxima("2239075.csv", "--units", "in")[:2] == (
        "depth_in",
        by_year(dated(daily.PRCP, daily.DATE, "%Y-%m-%d")),
    )
    assert "Is the record in inches?" in maxima("2239075.csv")[2]


def test_local_climatological_data(maxima, pmpxl):
    reports = table("3876540.csv", dtype=str).query("REPORT_TYPE == 'FM-15'")
    hourly = pd.to_numeric(reports.HourlyPrecipitation.replace("T", "0"), errors="coerce")
    found = maxima("3876540.csv", "--gap-days", "31", "--duration", "6")
    assert found[:2] == ("depth_in", {2020: pytest.approx(hourly.rolling(6).sum().max())})
    assert "suspect" in found[2]
    assert "--gap-days" in pmpxl("maxima", shared("agency/3876540.csv"), fails=True).err


def test_eca_and_d(maxima):
    daily = table("RR_STAID000027.txt", skiprows=19)
    assert maxima("RR_STAID000027.txt")[:2] == (
        "depth_mm",
        by_year(dated(daily.RR[daily.Q_RR == 0] / 10, daily.DATE[daily.Q_RR == 0])),
    )


def test_knmi(maxima):
    daily = table("neerslaggeg_ESBEEK_831.txt", skiprows=23)
    assert maxima("neerslaggeg_ESBEEK_831.txt")[1] == by_year(dated(daily.RD / 10, daily.YYYYMMDD))
    hourly = table("uurgeg_260_1991-2000.txt", skiprows=31).RH.clip(lower=0) / 10
    assert maxima("uurgeg_260_1991-2000.txt")[1] == {2000: pytest.approx(hourly.rolling(24).sum().max())}


def test_ana_prefers_checked_rows_and_leaves_out_doubtful_and_accumulated_days(maxima):
    rows = table("chuvas_C_02854003.csv", sep=";", skiprows=12, index_col=False)
    daily = {}
    for _, row in rows.sort_values("NivelConsistencia").iterrows():
        month = pd.to_datetime(row.Data, dayfirst=True)
        for day in range(1, month.days_in_month + 1):
            sound = row[f"Chuva{day:02}Status"] in (1, 2)
            daily[month.replace(day=day)] = row[f"Chuva{day:02}"] if sound else float("nan")
    _, found, notes = maxima("chuvas_C_02854003.csv")
    assert found == by_year(pd.Series(daily))
    assert "accumulated over several days" in notes and "doubtful" in notes


@pytest.mark.parametrize(("duration", "column"), [("5min", "mm_5min"), ("1", "mm_1h"), ("24h", "mm_24h")])
def test_environment_canada(maxima, duration, column):
    expected = shared_table("series/multiduration_montreal.csv").set_index("year")[column].to_dict()
    assert maxima(ECCC, "--duration", duration)[:2] == ("depth_mm", expected)


def test_taiwan(maxima):
    expected = table("466920.csv", index_col=0)
    assert maxima("466920.csv")[1] == expected["1440"].to_dict()
    assert maxima("466920.csv", "--duration", "3")[1] == expected["180"].to_dict()


def test_atlas_14(maxima, pmpxl):
    expected = shared_table("series/network_houston_1h_ams.csv").query("station == '41-0569'")
    found = maxima("dur01h_ams_na14v11.txt", "--station", "41-0569")
    assert found[:2] == ("depth_in", expected.set_index("year").precip_in.to_dict())
    assert pmpxl("maxima", shared("agency/dur01h_ams_na14v11.txt")).out.partition("\n")[0].count(",") == 322


def test_the_indonesian_sheet_against_its_own_row_of_maxima(maxima):
    rows = CalamineWorkbook.from_path(str(shared("agency/day_by_month_2006.xls"))).get_sheet_by_index(0).to_python()
    own = next(row for row in rows if " Max" in row)
    heading, found, notes = maxima("day_by_month_2006.xls")
    assert (heading, found) == ("depth_mm", {2006: max(cell for cell in own if isinstance(cell, float))})
    assert "--dash missing" in notes and "file's name" in notes


@pytest.mark.parametrize(
    ("name", "first_line", "flags"),
    [
        ("RR_STAID000027.txt", rb" SOUID,", ()),
        ("neerslaggeg_ESBEEK_831.txt", rb"STN,", ()),
        ("uurgeg_260_1991-2000.txt", rb"# STN,", ()),
        ("chuvas_C_02854003.csv", rb"EstacaoCodigo", ()),
        (ECCC, rb" +Year  5", ()),
        ("dur01h_ams_na14v11.txt", rb"60-0011", ("--station", "60-0011")),
    ],
)
def test_a_copy_without_its_preamble(maxima, folder, name, first_line, flags):
    content = shared(f"agency/{name}").read_bytes()
    (folder / "cut.txt").write_bytes(content[re.search(b"(?m)^" + first_line, content).start() :])
    assert maxima(folder / "cut.txt", *flags)[:2] == maxima(name, *flags)[:2]
