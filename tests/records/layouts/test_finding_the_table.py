"""Finding a table and its time by what the cells hold. The right maxima are worked out by pandas, or written in."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pmpxl.errors import PmpxlError, Question
from pmpxl.records import reading
from pmpxl.records.layouts import zones
from pmpxl.records.options import Options
from pmpxl.records.series.annual import as_maxima
from pmpxl.records.sources import sheets
from tests.support.gauge_files import EXPECTED, RAIN, daily, lines, maxima

DAYS = list(zip(RAIN.index.to_pydatetime(), RAIN.tolist(), strict=True))
RANDOM = np.random.RandomState(4)
CLOCKS = [f"{minute // 60:02}:{minute % 60:02}" for minute in RANDOM.randint(1440, size=len(DAYS))]
HOURS = pd.date_range("2017-11-03", periods=120, freq="h")  # Chicago's clocks went back on the 5th
HOURLY = np.round(RANDOM.gamma(0.2, 4, HOURS.size), 1).tolist()
PLAIN = lines(daily())


def each_day(heading, row):
    rows = (row.format(d=day, x=depth, t=clock) for (day, depth), clock in zip(DAYS, CLOCKS, strict=True))
    return "\n".join([heading, *rows])


def years(first, last, heading="Year,Rain (mm)", factor=1):
    return heading + "\n" + lines([year, round(depth_of(year) / factor, 5)] for year in range(first, last))


def depth_of(year):
    return 30.5 + year * 37 % 61


def by_station(path, **flags):
    return {record.station: record.depths_by_year for record in reading.read([path], Options(**flags))}


def right(first, last):
    return pytest.approx({year: depth_of(year) for year in range(first, last)}, abs=1e-3)


PERIODS = "From date;To date;Height\n" + "".join(f"19{n}0-01-01;19{n}9-12-31;45.5\n" for n in range(5, 9))
DECOYS = {
    "time of the gust": each_day("Date,Time,Rain (mm)", "{d:%Y-%m-%d},{t},{x}"),
    "date of the gust": each_day("Time of gust,Obs,Rain (mm)", "{d:%Y-%m-%d} {t},{d:%Y-%m-%d},{x}"),
    "opening date": each_day("Date opened,Obs,Rain (mm)", "1970-03-15,{d:%d/%m/%Y},{x}"),
    "opening date and parts": each_day("Start date,Year,Month,Day,Rain (mm)", "1970-03-15,{d:%Y,%m,%d},{x}"),
    "a height like a year": each_day("Z,Rok,M,D,Rain (mm)", "1850,{d:%Y,%m,%d},{x}"),
    "parts before the year": each_day("D,M,R,Rain (mm)", "{d:%d,%m,%Y},{x}"),
    "periods above": PERIODS + each_day("Dygn;Rain (mm)", "{d:%Y-%m-%d};{x}"),
    "years above": each_day(",1999,2000,2001\nDate,Rain (mm),Reader,Day", "{d:%Y-%m-%d},{x},A,{d.day}"),
    "a stray tab": each_day("Date\t\tRain (mm)\tEvap", "{d:%Y-%m-%d}\t{x}\t3.5"),
    "row names": each_day("Date,Rain (mm)", "r{d:%j},{d:%Y-%m-%d},{x}"),
    "empty last column": each_day(",Date,Rain (mm),Notes", "{d:%j},{d:%Y-%m-%d},{x},"),
    "semicolons in a name": each_day("Station,Date,Rain (mm)", "Alder; CO,{d:%Y-%m-%d},{x}"),
    "NUL": PLAIN.replace("Rain", "Ra\0in").replace("2000-03-04", "\0\0" + "2000-03-04") + "\0" * 900,
    "full-width digits": PLAIN.replace("2", "\uff12"),
    "pages": PLAIN.replace("2001-01-01", "Total,55\n\nPage 2 of 2, January 2001\nDate,Rain (mm)\n2001-01-01"),
}


@pytest.mark.parametrize("name", DECOYS)
def test_the_cells_decide_what_the_time_is(saved, name):
    assert maxima(saved(DECOYS[name])) == EXPECTED


def test_two_dates_that_fit_are_both_offered(saved):
    pairs = zip(daily()[1:], daily()[:0:-1], strict=True)
    path = saved(lines([["Date", "B", "Rain (mm)"], *([other[0], *row] for row, other in pairs)]))
    with pytest.raises(Question, match="1999-01-01, 1999-01-02") as asked:
        maxima(path)
    assert [answer.typed for answer in asked.value.answers] == ["--date-column Date", "--date-column B"]
    assert maxima(path, date_column="B") == EXPECTED


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Date,Time,Obs", "{d:%Y-%m-%d},{t},{d:%H:%M}"),
        ("Year,Day of year,Klo", "{d:%Y,%j,%H%M}"),
        ("Date,Hour", "{d:%Y-%m-%d,%I %p}"),
        ("Date,Hour", "{d:%Y-%m-%d,%H%M} UTC"),
        ("Time", "{d:%H:%M:%S %d.%m.%Y}"),
        ("Time", "{d:%Y%m%dT%H%M%SZ}"),
        ("Time", "{d:%d%b%Y:%H:%M:%S}"),
        ("Time", "{d:%a %b %d %H:%M:%S %Y}"),
        ("Time", "{unix}"),
        ("Time", "{unix}000"),
        ("Time", "{local:%Y-%m-%d %H:%M %Z}"),
        ("Time,Q", "{local:%Y-%m-%d %H:%M,%Z}"),
        ("Date,Time,UTC offset", "{local:%Y-%m-%d,%H:%M,%z}"),
    ],
)
def test_every_hour_keeps_its_place(saved, heading, row):
    local = HOURS.tz_localize("Etc/GMT+6").tz_convert("America/Chicago")
    rows = (
        [row.format(d=hour, t=CLOCKS[n], unix=int(hour.timestamp()), local=local[n]), HOURLY[n]]
        for n, hour in enumerate(HOURS)
    )
    (record,) = reading.read([saved(lines([[heading, "Rain (mm)"], *rows]))])
    assert (record.series.start, record.series.step_minutes) == (np.datetime64("2017-11-03T00:00"), 60)
    assert record.series.depths.tolist() == HOURLY


def test_a_zone_with_several_meanings_is_used_only_where_they_agree():
    assert zones.minutes_ahead(["IST", "GMT"], "") == {"IST": 60, "GMT": 0}  # Ireland's summer time
    with pytest.raises(PmpxlError, match="CST cannot be told"):
        zones.minutes_ahead(["CST", "UTC"], "")


@pytest.mark.parametrize("heading", ["Year,Rain (in)", ",inches"])
def test_a_later_block_is_read_in_its_own_unit(saved, heading):
    assert maxima(saved(years(1981, 2001) + years(2001, 2009, heading, 25.4))) == right(1981, 2009)


def test_a_note_of_another_unit_is_not_passed_over(saved):
    with pytest.raises(PmpxlError, match=r"line 23 .* another unit"):
        maxima(saved(years(1981, 2001) + years(2001, 2009, "From here on all the depths are in inches", 25.4)))


def test_a_remark_among_the_years_is_no_title(saved):
    assert maxima(saved(years(1981, 2001) + years(2001, 2009, "2 days missing"))) == right(1981, 2009)


def test_blocks_under_two_stations_are_two_records(saved):
    path = saved(f"Station: Alder\n{years(1981, 2001)}\nStation: Birch\n{years(2001, 2009)}")
    assert by_station(path) == {"Alder": right(1981, 2001), "Birch": right(2001, 2009)}
    assert by_station(path, blocks="join") == {"Alder": right(1981, 2009)}


@pytest.mark.parametrize(("one", "other"), [("Alder", "Birch"), ("Gauge 1901", "Gauge 1902"), ("40101", "40102")])
def test_another_title_is_a_question(saved, one, other):
    path = saved(f"{one}\n{years(1981, 2001)}\n{other}\n{years(2001, 2009)}")
    with pytest.raises(Question, match="another title"):
        maxima(path)
    assert by_station(path, blocks="stations") == {one: right(1981, 2001), other: right(2001, 2009)}
    assert maxima(path, blocks="join") == right(1981, 2009)


def test_a_name_over_each_station_s_rows_is_a_title(saved):
    path = saved("Year,Rain (mm)\n" + years(1981, 2001, "Alder") + years(2001, 2009, "Birch"))
    with pytest.raises(Question, match="another title"):
        maxima(path)
    assert by_station(path, blocks="stations") == {"Alder": right(1981, 2001), "Birch": right(2001, 2009)}


def test_a_summary_under_the_record_can_be_left_out(saved):
    path = saved(PLAIN + "\nYear,Total\n1999,800\n2000,900\n")
    with pytest.raises(Question, match="other headings"):
        maxima(path)
    assert maxima(path, blocks="first") == EXPECTED


@pytest.mark.parametrize("calendar", ["360-day", "no-leap"])
def test_a_model_s_calendar_loses_no_depth_and_breaks_no_storm(saved, calendar):
    lengths = [30] * 12 if calendar == "360-day" else [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    days = [(y, m, d) for y in range(2052, 2057) for m in range(1, 13) for d in range(1, lengths[m - 1] + 1)]
    rain = pd.Series(RAIN.tolist() + RAIN.tolist()[: len(days) - RAIN.size], pd.MultiIndex.from_tuples(days))
    for storm in (2052, 2, lengths[1]), (2053, 7, lengths[6]):  # each runs on into the next month
        rain.iloc[days.index(storm) - 1 : days.index(storm) + 2] = 90.5, 150.5, 80.5
    rows = (["{}-{:02}-{:02}".format(*day), depth] for day, depth in rain.items())
    (record,) = reading.read([saved(lines([["Date", "Rain (mm)"], *rows]))])
    assert record.series.depths[record.series.depths > 0].tolist() == rain[rain > 0].tolist()
    assert any(calendar in note.text and note.is_warning for note in record.notes)
    for window in (1, 3):
        found = as_maxima(record, 24 * window)
        assert found.depths_by_year == pytest.approx(rain.rolling(window).sum().groupby(level=0).max().to_dict())
        assert {each.completeness for each in found.maxima} == {1}


def workbook(rows, merges):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merges.split():
        book.active.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def test_a_merged_cell_holds_for_its_rows_and_its_sub_headings():
    rows = [["Title"], ["Area", "PMP (in)"], [None, "Low", "High"], [474, 6, 7], [None, 8, 9]]
    (grid,) = sheets.read(workbook(rows, "A1:C1 A2:A3 B2:C2 A4:A5"), "")
    assert grid.cells[:, 0].tolist() == ["Title", "Area", "", "474", "474"]
    assert grid.cells[:2, 2].tolist() == ["", "PMP (in)"]


def test_a_depth_merged_over_days_is_an_accumulation(saved):
    rows = daily()[:366]
    rows[10][1] = 300
    (record,) = reading.read([saved(workbook(rows, "B11:B13"), "gauge.xlsx")])
    assert np.isnan(record.series.depths[9:12]).all()
    assert record.accumulations == [(np.datetime64("1999-01-10T00:00"), 300)]


def zipped(name):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(name, PLAIN)
    return content.getvalue()


KINDS = {
    "gzip": gzip.compress(PLAIN.encode()),
    "zip archive of rain.csv": zipped("rain.csv"),
    "a document": zipped("word/document.xml"),
    "a PDF": b"%PDF-1.7\n1 0 obj\n",
    "a web page": b"<html>\n<tr><td>2001</td><td>4</td></tr>\n",
    "neither text nor": bytes([0, 0, 0, 1, 0, 0, 0, 2]) * 99,
    "line 430 has a quotation mark": PLAIN.replace("2000-03-04", '"2000-03-04'),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_refusal_names_the_true_cause(saved, kind):
    with pytest.raises(PmpxlError, match=kind) as refusal:
        maxima(saved(KINDS[kind]))
    assert "damaged" not in str(refusal.value) and "cut short" not in str(refusal.value)
