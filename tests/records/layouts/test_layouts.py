"""One constructed record, saved in many ways. Its maxima are worked out by pandas."""

import io
import subprocess

import openpyxl
import pandas as pd
import pytest

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.hosts.libreoffice import install
from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.sources import grid
from tests.support.books import Stored, formulas
from tests.support.calc import require_libreoffice
from tests.support.gauge_files import (
    DATED,
    EXPECTED,
    RAIN,
    TEXTS,
    YEARS,
    daily,
    day_by_month,
    lines,
    maxima,
    workbook,
    year_by_month,
)


@pytest.mark.parametrize("name", TEXTS)
def test_text(saved, name):
    assert maxima(saved(TEXTS[name])) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(saved, encoding):
    assert maxima(saved(TEXTS["French"].replace("\n", "\r\n").encode(encoding))) == EXPECTED


def test_workbooks(saved, folder):
    assert maxima(saved(DATED, "a.xlsx")) == EXPECTED
    assert maxima(saved(workbook({str(year): day_by_month(year) for year in YEARS}), "b.xlsx")) == EXPECTED
    require_libreoffice()
    for kind in ("xls", "ods"):
        command = [
            "soffice",
            f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}",
            "--convert-to",
            kind,
            "a.xlsx",
            "b.xlsx",
        ]
        subprocess.run(command, cwd=folder, env=install.environment(), check=True, capture_output=True)
        assert maxima(folder / f"a.{kind}") == maxima(folder / f"b.{kind}") == EXPECTED


@pytest.mark.parametrize("change", [",T\n", ",\n", "\n", ",0\n\n", ",0,9\n"])
def test_the_quick_way_through_a_long_file_gives_the_same(saved, change):
    text = TEXTS["hourly"].replace("2002-03-04 05:00,0.0\n", f"2002-03-04 05:00{change}")
    assert text != TEXTS["hourly"] and maxima(saved(text)) == EXPECTED
    with pytest.raises(PmpxlError, match='line 27799: "y" is not a depth'):
        maxima(saved(TEXTS["hourly"].replace("2002-03-04 05:00,0.0", "2002-03-04 05:00,y")))


def test_several_files_of_one_station(saved):
    assert maxima(saved(lines(daily()[:500]), "a.csv"), saved(lines(daily()[:1] + daily()[500:]), "b.csv")) == EXPECTED


def test_a_column_for_each_station(saved):
    path = saved(lines([["Date", "Alto", "Wind River"], *([*row, row[1] / 2] for row in daily()[1:])]))
    assert [record.station for record in reading.read([path], Options(many_stations=True))] == ["Alto", "Wind River"]
    assert maxima(path, station="alto") == EXPECTED


@pytest.mark.parametrize(
    ("content", "flag", "settled"),
    [
        (lines([["Date", "A", "B"], *([*row, row[1] / 2] for row in daily()[1:])]), "--column", {"column": "A"}),
        (lines(daily()).replace(",0.0\n", ",-\n", 300), "--dash", {"dash": "dry"}),
        (lines([*daily(), ["2000-05-05", 400]]), "--duplicates", {"duplicates": "first"}),
        (lines(year_by_month("Lluvia")), "--monthly", {"monthly": "maxima"}),
        (lines(year_by_month("Totales mensuales")), "--monthly", {"monthly": "maxima"}),
        (lines(row for row in daily() if row[1]), "--blank", {"blank": "dry", "gap": 31}),
        (lines(daily()).replace(",3.3\n", ",lost\n"), "--missing", {"missing": ("lost",)}),
        (lines(daily()).replace(",3.3\n", ",-7\n"), "--missing", {"missing": ("-7",)}),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_doubt_names_the_flag_that_settles_it(saved, content, flag, settled):
    with pytest.raises(PmpxlError, match=flag):
        maxima(saved(content))
    settled.pop("gap", None)
    assert maxima(saved(content), **settled) == EXPECTED


def test_day_or_month_first(saved):
    path = saved("Date,Rain\n01/02/2000,1\n02/02/2000,2\n03/02/2000,3\n")
    with pytest.raises(PmpxlError, match="--dates day-first"):
        reading.read([path])
    assert str(reading.read([path], Options(dates="day-first"))[0].series.start) == "2000-02-01T00:00"


def test_missing_is_never_zero_and_a_dropped_large_year_is_pointed_out(saved, pmpxl):
    wettest = RAIN.idxmax()
    gappy = [row if not row[0].startswith(f"{wettest.year}") or row[1] > 20 else [row[0], ""] for row in daily()]
    run = pmpxl("maxima", saved(lines(gappy)))
    assert f"\n{wettest.year}," not in run.out
    assert f"Warning: {wettest.year} was dropped as incomplete, yet has a depth of {RAIN.max():g} mm" in run.err


def test_peaks_as_csv(saved, pmpxl):
    printed = pd.read_csv(io.StringIO(pmpxl("peaks", saved(TEXTS["plain"]), "--threshold", 60, "--separation", 0).out))
    assert list(printed.depth_mm) == list(RAIN[RAIN > 60])


def test_setting_the_duration_reads_that_duration(saved, pmpxl, folder):
    pmpxl("study", saved(TEXTS["plain"]), "-o", folder / "s.xlsx", "--set", "in_duration_h=48")
    book = Stored(folder / "s.xlsx")
    assert (book["out_largest"], book["in_observation_units"]) == (pytest.approx(RAIN.rolling(2).sum().max()), 2)


def test_a_station_s_name_stays_text(saved, pmpxl, folder):
    path = saved(
        lines([["Station", "Year", "mm"], *([name, *row] for name in ("=1+1", "B") for row in EXPECTED.items())])
    )
    assert pmpxl("maxima", path).out.startswith("year,'=1+1 (mm),B (mm)\n")
    pmpxl("study", path, "--station", "=1+1", "-o", folder / "s.xlsx")
    assert Stored(folder / "s.xlsx")["in_station"] == "=1+1" and "=1+1" not in formulas(folder / "s.xlsx").values()


def far_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (DATED[:-200], "cut short"),
        (files.OLE_SIGNATURE + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        (b"\x1f\x8b\x08\x00\x00\x00" + bytes(range(256)), "compressed with gzip"),
        (far_cell(), "the limits are"),
        (TEXTS["plain"].replace("2000-03-04", "2000-13-04"), 'line 430: "2000-13-04" is not a date'),
        (TEXTS["plain"][:-9], "is not a date"),
        (TEXTS["plain"].replace("2000-03-04", '"2000-03-04'), "never closed"),
        ("Year,Rain (mm/h)\n1990,5\n1991,6\n", "intensities"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_damaged_file_gets_a_plain_message(saved, content, message):
    with pytest.raises(PmpxlError, match=message):
        maxima(saved(content))


@pytest.mark.parametrize(
    ("module", "limit", "content"),
    [(files, "MAX_FILE_BYTES", DATED), (files, "MAX_UNPACKED_BYTES", DATED), (grid, "MOST_ROWS", TEXTS["plain"])],
    ids=["size", "unpacked", "rows"],
)
def test_limits(saved, monkeypatch, module, limit, content):
    monkeypatch.setattr(module, limit, 1000)
    with pytest.raises(PmpxlError, match="Keep only"):
        maxima(saved(content))
