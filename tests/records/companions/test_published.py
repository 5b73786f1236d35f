"""Published depths. The real download is read by eye; the small ones are made up, in the agencies' forms."""

import zipfile

import pandas as pd
import pytest

from pmpxl.errors import PmpxlError
from pmpxl.records.companions.published import PublishedValue, looks_like, read_atlas14, read_published
from tests.support.helpers import shared

ATLAS = """Point precipitation frequency estimates (millimeters)
NOAA Atlas 14 Volume 8 Version 2
Data type: Precipitation depth
Time series type: Annual maximum
Location name (ESRI Maps): None
Station Name: -
Latitude: 40.0 Degree
Longitude: -105.25 Degree


PRECIPITATION FREQUENCY ESTIMATES
by duration for AEP:, '1/2,'1/100,'1/1000
30-min:, 20,50,75
6-hr:, 36,90,138
2-day:, 48,144,240

Date/time (GMT):  Thu Jul 11 21:12:30 2019
"""
BUREAU = """Copyright Commonwealth of Australia 2016 Bureau of Meteorology

All Design Rainfall Depth (mm)
Issued:,01 March 2021
Location Label:,Winter Creek
Requested coordinate:,Latitude,-30.01,Longitude,150.02
Nearest grid cell:,Latitude,30.0125 (S),Longitude,150.0125 (E)

,,Exceedances per Year (EY),Annual Exceedance Probability (AEP)
Duration,Duration in min,12EY,2EY,63.2%,50%,0.5EY,1%,1 in 2000
30 min,30,6.50,12.5,16.0,18.0,20.0,45.5,70.0
1.5 hour,90.0,9.00,18.0,24.0,27.0,30.0,66.0,105
168 hour,10080,33.6,67.2,84.0,101,118,252,420
"""
# 1 / AEP. For 1 and 0.5 EY, the AEPs are 1 - exp(-1) = 0.632121 and 1 - exp(-0.5) = 0.393469.
BUREAU_PERIODS = [1.581977, 2, 2.541494, 100, 2000]
BUREAU_DEPTHS = {0.5: [16, 18, 20, 45.5, 70], 1.5: [24, 27, 30, 66, 105], 168: [84, 101, 118, 252, 420]}
BUREAU_VALUES = [
    PublishedValue("Bureau of Meteorology", hours, depth, pytest.approx(period), 0, False)
    for hours, row in BUREAU_DEPTHS.items()
    for period, depth in zip(BUREAU_PERIODS, row, strict=True)
]
HEADINGS = "Source,Duration (h),Depth (mm),Return period,Area (km2)\n"


@pytest.fixture
def write(folder):
    def write(text):
        (folder / "depths.csv").write_text(text, encoding="utf-8")
        return folder / "depths.csv"

    return write


def warnings_of(found):
    return " ".join(note.text for note in found.notes if note.is_warning)


def test_ann_arbor_gives_the_estimates_and_not_their_limits():
    path = shared("agency/atlas14_pfds_ann_arbor.csv")
    atlas = read_atlas14(path)
    assert (atlas.units, atlas.series, atlas.latitude, atlas.longitude) == ("in", "partial", 42.2919, -83.7218)
    assert atlas.title == "NOAA Atlas 14 Volume 8 Version 2, Ann Arbor, Michigan, USA"
    assert atlas.depths.shape == (19, 10) and not atlas.notes
    assert atlas.hours[[0, 4, 9, -1]] == pytest.approx([5 / 60, 1, 24, 1440])
    assert (atlas.return_periods[6], atlas.depths[9, 6]) == (100, 5.11)
    values = read_published(path, "mm").values
    assert len(values) == 190 and values[96] == PublishedValue("NOAA Atlas 14", 24, 129.794, 100, 0, True)


@pytest.mark.parametrize("text", [ATLAS, ATLAS.replace(",", ";"), ATLAS.replace("'", "").replace("\n", ",,\r\n")])
def test_annual_maxima_in_millimetres(write, text):
    atlas = read_atlas14(write(text))
    assert looks_like(write(text))
    assert (atlas.units, atlas.series, atlas.longitude) == ("mm", "annual", -105.25)
    assert (atlas.hours.tolist(), atlas.return_periods.tolist()) == ([0.5, 6, 48], [2, 100, 1000])
    assert read_published(write(text), "in").values[-1] == PublishedValue("NOAA Atlas 14", 48, 9.4488189, 1000)


def test_intensities_become_depths_unless_rounding_has_spoilt_them(write):
    text = ATLAS.replace("(millimeters)", "(millimeters/hour)").replace("20,50,75", "40,100,150")
    atlas = read_atlas14(write(text.replace("36,90,138", "6.00,15.0,23.0").replace("48,144,240", "1,3,5")))
    assert atlas.depths.tolist() == [[20, 50, 75], [36, 90, 138]]
    assert "for 48 hours are rounded too coarsely" in warnings_of(atlas)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("36,90,138", "36,90", "line 14 has 2 values for 3"),
        ("36,90,138", "36,90,13", "line 14: a value is negative, or falls"),
        ("36,90,138", "36,9O,138", 'line 14: "9O" is not a number'),
        ("6-hr", "6-min", "line 14.*not the next longer duration"),
        ("'1/2,", "2-Jan,", "line 12: the headings are not return periods"),
        ("ESTIMATES\n", "ESTIMATES AT UPPER BOUND OF 90% CONFIDENCE INTERVAL\n", "has confidence limits, but no"),
        (" (millimeters)", "", "gives its unit"),
        ("Date/time", f"{ATLAS}Date/time", "second table of estimates"),
    ],
)
def test_a_damaged_download(write, old, new, message):
    with pytest.raises(PmpxlError, match=message):
        read_published(write(ATLAS.replace(old, new)), "mm")


def bureau_with(headings, *rows, title="Depth (mm)"):
    top = BUREAU.partition("12EY")[0].replace("Depth (mm)", title)
    return top + "\n".join([headings, *rows])


@pytest.mark.parametrize(
    "text",
    [
        BUREAU,
        BUREAU.replace("63.2%", "1EY"),
        BUREAU.replace("63.2%", "63.20%").replace("\n", ",,\r\n"),
        BUREAU.replace("63.2%,50%", "0.632,0.5").replace("1%", "0.01"),
        BUREAU.replace(",", ";").replace(".", ","),
        BUREAU.replace("50%,0.5EY", "50%#,0.5EY*") + "\nNote:\n# 50% AEP is not the 2 year ARI, but 1.44 years.\n",
        BUREAU.replace("Latitude,-30.01,Longitude,150.02", "Easting,212500,Northing,6676400,Zone,56"),
        BUREAU.replace("-30.01", "30.01"),
    ],
)
def test_the_bureau_s_depths(write, text):
    found = read_published(write(text), "mm")
    assert looks_like(write(text)) and not warnings_of(found)
    assert (found.values, found.position) == (BUREAU_VALUES, (-30.0125, 150.0125))
    assert any("passed over: 12EY, 2EY." in note.text for note in found.notes)


def test_the_bureau_s_file_as_a_workbook_holds_percentages_as_fractions(folder):
    rows = [(line + "," * 8).split(",")[:9] for line in BUREAU.splitlines()]
    rows[9] = [float(cell[:-1]) / 100 if cell.endswith("%") else cell for cell in rows[9]]
    pd.DataFrame(rows).to_excel(path := folder / "ifd.xlsx", header=False, index=False)
    assert looks_like(path) and read_published(path, "mm").values == BUREAU_VALUES


@pytest.mark.parametrize("mark", ",. ")
def test_the_bureau_s_minutes_show_which_mark_groups_thousands(write, mark):
    text = bureau_with("1%,1 in 200", "1 hour,60,120,140", f'72 hour,"4{mark}320","1{mark}040","1{mark}200"')
    assert [value.depth for value in read_published(write(text), "mm").values] == [120, 140, 1040, 1200]


def test_the_bureau_s_intensities_in_inches(write):
    """50.8 mm/h for half an hour is 1 inch. 0.5 in 101 is the worst that three figures can hide."""
    text = bureau_with("1%,1 in 200", "30 min,30,50.8,101", "2 hour,120,25.4,38.1", title="Intensity (mm/h)")
    found = read_published(write(text), "in")
    assert [value.depth for value in found.values] == pytest.approx([1, 50.5 / 25.4, 2, 3])
    assert "may move a depth by 0.5%" in found.notes[-1].text and not warnings_of(found)


def test_the_bureau_s_tables_joined_side_by_side_give_each_probability_once(write):
    text = bureau_with("1EY,0.5EY,63.2%,1%,1 in 100", "1 hour,60,20,26,20,60,60")
    assert [value.depth for value in read_published(write(text), "mm").values] == [20, 26, 60]
    with pytest.raises(PmpxlError, match="line 11 has different values in two columns"):
        read_published(write(text.replace("60,60", "60,61")), "mm")


@pytest.mark.parametrize(
    ("old", "new", "count", "warning"),
    [
        ("168 hour", "1 day winter factor,,-,-,0.8,0.8,0.8,0.7,0.7\n168 hour", 15, "rows for winter"),
        ("45.5,70.0", "45.5,-", 14, "dashes, which were left out, at 0.5 hours"),
        ("Bureau of Meteorology", "", 15, "does not name it"),
        ("(mm)", "(mm) - 2090 climate", 15, 'adds "2090 climate"'),
        ("30.0125", "31.0125", 15, "not at the requested point"),
        ("Latitude", "", 15, "no position"),
        ("66.0,105", "66.0,425", 15, "fall as the duration grows to 168 h"),
    ],
)
def test_doubts_about_the_bureau_s_file_are_warnings(write, old, new, count, warning):
    found = read_published(write(BUREAU.replace(old, new)), "mm")
    assert len(found.values) == count and warning in warnings_of(found)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BUREAU.partition(",,Exc")[0].replace("Depth (mm)", "Coefficients"), "line 3.*Download the table of depths"),
        (BUREAU.replace("All Design Rainfall Depth (mm)", ""), "lost its title"),
        (BUREAU.replace("(mm)", "(mm/h)"), "line 3: the title gives neither"),
        (BUREAU.replace("(mm)", "(mm) with winter factor"), "line 3 speaks of winter"),
        (BUREAU.replace("Duration in min,", ""), "no headings that start"),
        (BUREAU.replace(",1%", ",1"), 'line 10: the heading "1" is not a probability'),
        (BUREAU.replace("50%,0.5EY", "0.5EY,50%"), "line 11: a value is negative, or falls"),
        (BUREAU.replace("27.0", ""), "line 12 has 6 values for 7"),
        (BUREAU.replace("27.0", "2T.0"), 'line 12: "2T.0" is not a number'),
        (BUREAU.replace("24.0", "0"), "line 12 has a value of 0"),
        (BUREAU.replace("1.5 hour", "15 hour"), "line 12 does not start with a duration and the same"),
        (BUREAU.replace("1.5 hour", "hour"), "line 12 does not start with a duration and the same"),
        (BUREAU.replace("1.5 hour,90.0", "30 min,30"), "line 12 gives other values for the duration of line 11"),
        (BUREAU.replace("66.0,105", "66.0,1050"), "line 13: a depth for 168 h is far less"),
        (bureau_with("1%", "1 hour,60,90", "2 hour,120,60"), "line 12.*the title may have been changed"),
        (BUREAU[:-2], "line 13: a value is negative, or falls"),
        (BUREAU + BUREAU, "line 16 starts a second table"),
        (bureau_with("1%"), "cut short"),
        (bureau_with("1%", "1 hour,60,-"), "dashes in place of its depths"),
        (bureau_with("12EY,2EY", "1 hour,60,9,15"), "line 10 has no column of 1 EY or rarer"),
    ],
)
def test_the_bureau_s_file_is_claimed_and_refused(write, text, message):
    assert looks_like(write(text))
    with pytest.raises(PmpxlError, match=message):
        read_published(write(text), "mm")


def six(spelling):
    return "".join(spelling.format(n=n) + "\n" for n in range(1, 7))


@pytest.mark.parametrize(
    "text",
    [
        "Source: NOAA,Duration: 24 hours,Rain in mm\nDate,Rain\n" + six("2020-01-0{n},3"),
        "Rain in mm,Duration: 24 hours,Source: NOAA\nYear,Maximum\n" + six("199{n},50"),
        "# Rainfall by duration from the annual report\nyear 1h 2h 6h\n" + six("199{n} 20 30 40"),
        "# To compare with Point precipitation frequency estimates\nYear,Rain (mm)\n" + six("199{n},50"),
        "Design rainfall depths from the gauge\nYear,1 h,24 h\n" + six("199{n},20,50"),
        "Report date,Hours,Rain (mm)\n" + six("2020-01-0{n},24,3"),
        "Start,Duration (h),Depth (mm),ARI\n" + six("2020-01-0{n} 09:00,6,40,2"),
        "Season,Duration (h),Depth (mm),Source\n" + six("199{n},24,50,Logger"),
        "Rank,Duration (h),Depth (mm),Return period\n" + six("{n},24,50,2"),
        "Duration (h),Maximum (mm),Source\n" + six("{n},5{n},Logger"),
        "Duration (h),1990 (mm),1991 (mm),Source\n" + six("{n},5{n},6{n},Logger"),
        "Duration,Duration in min,1990,1991\n" + six("{n} hour,60,20,30"),
        "Storm,Depth (mm),Dew point (C),Duration (h),Source\n" + six("S{n},200,21,24,Report"),
    ],
)
def test_what_a_gauge_measured_is_not_claimed(write, text):
    assert not looks_like(write(text))


def test_figures_that_look_like_years_do_not_make_a_record(write):
    assert looks_like(write(HEADINGS + six("2016,{n},19{n}0,2000,2000")))


def test_a_long_workbook_is_not_opened(folder, monkeypatch):
    with zipfile.ZipFile(path := folder / "daily.xlsx", "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", "<row/>" * 200_000)
    monkeypatch.delattr("pmpxl.records.sources.opening.glance")
    assert not looks_like(path)


def test_a_workbook_with_a_record_is_the_gauge_s(folder):
    with pd.ExcelWriter(path := folder / "gauge.xlsx") as book:
        pd.DataFrame({"Year": range(1990, 2000), "Maximum (mm)": 50}).to_excel(book, sheet_name="Record", index=False)
        pd.DataFrame({"Duration (h)": [24], "PMP (mm)": [508]}).to_excel(book, sheet_name="PMP", index=False)
    assert not looks_like(path)


@pytest.mark.parametrize(
    "text",
    [
        HEADINGS + "HMR 55A,24,635,PMP,25.9\nState,0.5,63.5,10000,0",
        "Depths of 2019\nChecked 2020\nRev 3\n\n" + HEADINGS + 'HMR 55A,24,635,pmp,25.9\nState,0.5,63.5,"10,000",',
        "source;duration;depth;T;area\nHMR 55A;1 day;25 in;PMP;10 mi2\nState;30-min;6,35 cm;1 in 10000;point",
        "Area (sq mi),AEP,Rainfall (in),Duration (min),Reference\n10,PMP,25,1440,HMR 55A\n0,0.01%,2.5,30,State",
        "Source,Duration,Depth,ARI,Area\n,h,in,years,km2\nHMR 55A,24,25,PMP,25.9\nState,0.5,2.5,10000-year,0",
        "Source,Hours,Depth,Unit,T,Area (ha)\nHMR 55A,24,25,in,PMP,2590\nState,0.5,127,mm/h,1:10000,0",
    ],
)
def test_a_table_as_users_type_it(write, text):
    found = read_published(write(text), "mm")
    assert looks_like(write(text)) and not warnings_of(found)
    assert found.values == [
        PublishedValue("HMR 55A", 24, 635, None, pytest.approx(25.9, rel=1e-5)),
        PublishedValue("State", 0.5, 63.5, 10000, 0),
    ]


def test_a_workbook_s_cover_is_passed_over_but_two_tables_are_refused(folder):
    path, table = folder / "National PMP.xlsx", pd.DataFrame({"Duration (h)": [24], "PMP (mm)": [508]})
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Project": ["Dam"]}).to_excel(book, sheet_name="Cover")
        table.to_excel(book, sheet_name="Summer", index=False, startrow=2, startcol=1)
    assert looks_like(path) and read_published(path, "in").values == [PublishedValue("National PMP", 24, 20)]
    with pd.ExcelWriter(path, mode="a", engine="openpyxl") as book:
        table.to_excel(book, sheet_name="Winter", index=False)
    with pytest.raises(PmpxlError, match="Summer, Winter"):
        read_published(path, "in")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Duration,PMP (mm)\n24,500", "read as hours"),
        ("Duration (h),PMP\n24,500", "read as mm"),
        ("Duration (h),PMP (mm),Area\n24,500,10", "read as km2"),
        ("Source,Duration (h),Depth (mm)\nA,24,500", "taken as PMPs"),
        ("Duration (h),PMP (mm),Season\n24,500,Summer", "not read: Season"),
        (HEADINGS + "A,24,500,PMP,0\nTotal,24,500,,0", "as totals or notes: Total"),
    ],
)
def test_what_is_assumed_is_a_warning(write, text, warning):
    found = read_published(write(text), "mm")
    assert [(value.hours, value.depth, value.return_period) for value in found.values] == [(24, 500, None)]
    assert warning in warnings_of(found)


def test_implausible_depths_are_warned_of(write):
    assert "world record" in warnings_of(read_published(write("Duration (h),PMP (in)\n24,500"), "mm"))
    assert "less for 48 h than for 24 h" in warnings_of(read_published(write("Hours,PMP (mm)\n48,1.120\n24,900"), "mm"))


def test_a_return_period_in_the_heading_is_no_pmp(write):
    (value,) = read_published(write("Source,Duration (h),100-year depth (mm)\nA,24,120"), "mm").values
    assert value.return_period == 100


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADINGS + "A,24,,PMP,0", "line 2: the depth is missing"),
        (HEADINGS + "A,24,-5,PMP,0", 'line 2: the depth "-5"'),
        (HEADINGS + "A,24,400-500,PMP,0", 'line 2: the depth "400-500"'),
        (HEADINGS + "A,2 weeks,500,PMP,0", 'line 2: the duration "2 weeks"'),
        (HEADINGS + "A,24,500,0.01,0", 'line 2: the return period "0.01"'),
        (HEADINGS + "A,72,1,120,PMP,0", "line 2 has more cells"),
        (HEADINGS + 'A,24,500,PMP,"1,191"', "line 2.*decimals or thousands"),
        (HEADINGS.replace(",", ";") + "A;24;500,5;PMP;1.191", "line 2.*decimals or thousands"),
        (HEADINGS + "A,24,500,PMP,0\nA,24,510,PMP,0", "line 3 gives a second depth"),
        ("Duration (h),Depth (mm),AEP\n24,500,0.5", "fraction or a percentage"),
        ("Duration (h),PMP (mm),Depth (in)\n24,508,12", "could be the depth"),
        (HEADINGS, "no depths under its headings"),
        ("Year,Rain (mm)\n1990,50", "no table of published depths"),
    ],
)
def test_a_table_that_is_refused(write, text, message):
    with pytest.raises(PmpxlError, match=message):
        read_published(write(text), "mm")
