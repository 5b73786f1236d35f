"""Updating a study. The judge is the study that `pmpxl study` makes from the whole record, which merges nothing."""

import json
from dataclasses import replace
from functools import lru_cache
from unittest import mock

import numpy as np
import pytest

from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.errors import PmpxlError, Question
from pmpxl.records import kept_flags
from pmpxl.records.options import Options
from pmpxl.saved import entries, leftovers, upgrade
from pmpxl.saved.settings import set_inputs
from pmpxl.saved.update import recording, steps
from pmpxl.studies import templates
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored
from tests.support.helpers import ROOT

YEARS = range(1990, 2012)
DAYS = np.arange("1989-10-01", "2011-10-01", dtype="datetime64[D]")
taken = lru_cache(maxsize=1)(upgrade.take)


def table(path, headings, rows):
    path.write_text("\n".join(",".join(map(str, row)) for row in [headings, *rows]) + "\n", encoding="utf-8")
    return path


def rain(seed, size):
    random = np.random.default_rng(seed)
    return (random.exponential(11, size) * (random.random(size) < 0.3)).round(1)


def daily(path, gauges, first="1900", end="2100"):
    """Each gauge's rain depends on its name alone, so any part of it can be written again."""
    kept = (np.datetime64(first) <= DAYS) & (np.datetime64(end) > DAYS)
    rows = [
        (name, day, depth)
        for name in gauges
        for day, depth in zip(DAYS[kept], rain(list(name.encode()), DAYS.size)[kept], strict=True)
    ]
    return table(path, ["Station", "Date", "Rain (mm)"], rows)


def maximum(name, year):
    return round(np.random.default_rng([year, *name.encode()]).gumbel(50, 12), 1)


def network(path, names, years, scale=1, unit="mm"):
    rows = [(name, year, maximum(name, year) * scale) for name in names for year in years]
    return table(path, ["Station", "Year", f"24 h maximum ({unit})"], rows)


def laid_out(template, paths, options=None, *settings):
    """A study as `pmpxl study` makes it, but not yet computed."""
    book = Workbook(templates.from_files(template, paths, options or Options()))
    recording.record_reading(book, options or Options())
    set_inputs(book, settings)
    return book


def updated(book, *paths, **options):
    """The updated study as it would be saved, and all that is said of it."""
    with mock.patch.object(leftovers, "listing", return_value=[]):  # slow, and the upgrade's own tests cover it
        result = steps.with_files(taken(book), paths, Options(**options))
    new = result.carried.book
    assert result.carried.not_carried == []
    return new, "\n".join([*result.changes, *(str(text) for (text,) in new.read("doc_notes"))])


def filled(book, *names):
    """The cells of each input that are not empty, by their places."""
    return {
        (name, down, across): cell
        for name in names or [name for name in entries.areas(book) if name != "in_accepted_reasons"]
        for down, row in enumerate(book.read(entries.areas(book)[name]))
        for across, cell in enumerate(row)
        if cell not in (None, "")
    }


def by_key(book, block, *headings):
    """A block's values by year and heading."""
    years = book.read(book.locate(block).column(-1))
    columns = list(zip(*(book.read(each)[0] for each in headings), strict=True))
    return {(years[down][0], *columns[across]): cell for (_, down, across), cell in filled(book, block).items()}


def column(book, keys, name):
    return {key: cell for (key,), (cell,) in zip(book.read(keys), book.read(name), strict=True) if cell is not None}


def test_a_station_s_water_years_with_the_user_s_edits(pmpxl, folder):
    """The first file ends in the middle of water year 2006. The user sorts nothing, and leaves out the third year."""
    first, whole = daily(folder / "first.csv", ["Ash"], end="2006-03-01"), daily(folder / "whole.csv", ["Ash"])
    edits = ["--set", "in_return_period=500", "--set", "in_leave_out=,,yes" + "," * 14]
    old, new, expected = (folder / f"{name}.xlsx" for name in ("old", "new", "expected"))
    pmpxl("study", first, "-o", old, "--first-month", 10, *edits[:3], f"{edits[3]}incomplete")
    pmpxl("study", whole, "-o", expected, "--first-month", 10, *edits)
    book = Workbook.open(old)
    row = next(at for at, (_, result, _) in enumerate(book.read("table_checks")) if result == "Warning")
    subject = book.read("table_checks")[row][0]
    book.set_input("in_accepted_reasons", [None] * row + ["Agreed with the reviewer"])
    old.write_bytes(before := book.to_bytes())

    _, said, warned = pmpxl("update", old, whole, "-o", new)
    assert "Not carried" not in warned and "Out of date" not in warned
    made, wanted = Stored(new), Stored(expected)
    results = [
        name
        for name in wanted.names
        if name.startswith("out_") and not name.startswith(("out_w", "out_find", "out_acc"))
    ]
    assert len(results) > 50 and {name: made[name] for name in results} == {name: wanted[name] for name in results}
    assert filled(Workbook.open(new)) == filled(Workbook.open(expected))
    assert [subject, "Accepted"] in [check[:2] for check in made["table_checks"]]
    assert made["doc_source"] == "first.csv, whole.csv" and len(made["doc_checksum"].split()) == 2
    assert made["calc_as_read"] is True and made["doc_fingerprints"] == wanted["doc_fingerprints"]
    for words in ("Years added: 2007 to 2011.", "taken back: 2006.", "Peaks over a threshold renewed.", "  was  "):
        assert words in said
    assert old.read_bytes() == before
    assert "would be lost" in pmpxl("update", old, whole, "-o", old, "--force", fails=True).err


def test_later_years_alone_leave_the_peaks_stale_and_a_split_year_marked(folder):
    first, later = daily(folder / "a.csv", ["Ash"], end="2006-07-01"), daily(folder / "b.csv", ["Ash"], "2006-07-01")
    old, whole = laid_out("station", [first]), laid_out("station", [daily(folder / "all.csv", ["Ash"])])
    new, said = updated(old, later)
    assert filled(new, "in_years", "in_maxima", "in_dates") == filled(whole, "in_years", "in_maxima", "in_dates")
    assert column(new, "in_years", "in_leave_out") == dict.fromkeys([1989, 2006, 2011], "incomplete")
    assert filled(new, "in_peak_depths") == filled(old, "in_peak_depths")
    assert "the peaks over a threshold lack the newer data" in said and "each hold only part of 2006" in said
    new, said = updated(new, folder / "all.csv")
    assert filled(new) == filled(whole) and "Out of date" not in said


def test_a_disagreement_is_asked_about_only_if_the_study_was_edited(folder):
    first = network(folder / "first.csv", ["Ash", "Elm"], YEARS)
    later = table(folder / "later.csv", ["Station", "Year", "24 h (mm)"], [("Elm", 1990, 99), ("Elm", 2012, 61)])
    new, said = updated(laid_out("regional", [first]), later)
    assert f"1990, Elm: from {maximum('Elm', 1990):g} to 99." in said and new.read("in_network")[0][1] == 99

    edited = laid_out("regional", [first])
    area = edited.locate("in_network")
    edited.sheets[area.sheet].put((area.top, area.left + 1), 77.0)
    with pytest.raises(Question, match="1990, Elm: 77 in the study, 99 in the files") as asked:
        updated(edited, later)
    for answer, depth in zip(asked.value.answers, (77, 99), strict=True):
        new = updated(edited, later, keep=Options().answered(answer.flags).keep)[0]
        cells = by_key(new, "in_network", "in_network_names")
        assert (cells[1990, "Elm"], cells[2012, "Elm"]) == (depth, 61)
        if depth == 77:  # the correction must be asked about again at the next update
            with pytest.raises(Question, match="77 in the study"):
                updated(new, later)


def test_a_region_grows_beyond_its_room_in_another_order_and_unit(folder):
    names, years = [f"Gauge {letter}{digit}" for letter in "ABCD" for digit in range(8)], range(1940, 2012)
    first = network(folder / "first.csv", names[:4], years[:20])
    old = laid_out("regional", [first], None, "in_leave_out=,yes", "in_network_left_out=,,yes", "in_latitudes=,41.5")
    later = network(folder / "later.csv", names[:0:-1], years[:9:-1], 1 / 25.4, "in")
    new, said = updated(old, later)
    expected = {(year, name): maximum(name, year) for name in names[:4] for year in years[:20]}
    expected |= {(year, name): maximum(name, year) for name in names[1:] for year in years[10:]}
    assert by_key(new, "in_network", "in_network_names") == pytest.approx(expected, abs=1e-6)
    assert column(new, "in_names", "in_leave_out") == {names[1]: "yes"}
    assert column(new, "in_names", "in_latitudes") == {names[1]: 41.5}
    assert column(new, "in_network_years", "in_network_left_out") == {1942: "yes"}
    assert "Years added: 1960 to 2011." in said and "from in to mm" in said and "revised" not in said


def test_durations_are_matched_as_the_study_reads_them(folder):
    def depths(path, minutes, years):
        rows = [(year, *(round(maximum("Ash", year) * (each / 1440) ** 0.3, 1) for each in minutes)) for year in years]
        return table(path, ["Year", *(f"{each} min (mm)" for each in minutes)], rows)

    old = laid_out("idf", [depths(folder / "a.csv", [15, 60, 1440], YEARS[:15])])
    old.set_input("in_durations_h", [15.0, 60.0, 1440.0])
    new = updated(old, depths(folder / "b.csv", [1440, 30, 60, 15], YEARS[::-1]))[0]
    whole = laid_out("idf", [depths(folder / "all.csv", [15, 30, 60, 1440], YEARS)])
    assert filled(new, "in_duration_maxima") == filled(whole, "in_duration_maxima")
    assert new.read("in_durations_h")[0][:4] == [15, "0.5 h", 60, 1440]


@pytest.mark.sweep
def test_a_catchment_needs_no_outline_or_positions_again(folder):
    """The later file also has a gauge that the study lacks, and that has no position."""
    places = [("Ash", 40.02, -105.08), ("Elm", 40.08, -105.03), ("Oak", 40.03, -105.01)]
    ring = [[-105.1, 40], [-105, 40], [-105, 40.1], [-105.1, 40.1], [-105.1, 40]]
    (outline := folder / "basin.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}), "utf-8")
    beside = [table(folder / "places.csv", ["Station", "Latitude", "Longitude"], places), outline]
    names, options = ["Ash", "Elm", "Oak"], Options(storms=3)
    old = laid_out("catchment", [daily(folder / "a.csv", names, end="2002-07-01"), *beside], options)
    everything = daily(folder / "all.csv", names[::-1])
    whole, new = laid_out("catchment", [everything, *beside], options), updated(old, everything)[0]
    record = "in_gauge_maxima", "in_maxima_gauges", "in_maxima_hours"
    totals = "in_storm_totals", "in_total_storms", "in_total_hours"
    assert by_key(new, *record) == by_key(whole, *record)
    assert by_key(new, *totals) == by_key(whole, *totals) != by_key(old, *totals)
    kept = "in_outline_latitudes", "in_gauges", "in_latitudes", "in_weights", "in_leave_out"
    assert filled(new, *kept) == filled(old, *kept)

    new, said = updated(old, daily(folder / "b.csv", ["Yew", "Elm"], "2002"))
    theirs = {key: cell for key, cell in by_key(whole, *record).items() if key[1] == "Elm" and key[0] >= 2002}
    assert by_key(new, *record) == by_key(old, *record) | theirs and filled(new, *kept) == filled(old, *kept)
    assert by_key(new, *totals) == by_key(old, *totals) and "the storms are those of the earlier record" in said
    assert "gauges that the study lacks: Yew." in said


@pytest.mark.sweep
def test_a_physical_study_keeps_an_override_with_its_storm(folder):
    headings = ["Storm", "Month", "Depth (mm)", "Dew point (C)"]
    storms = [("Agnes", 6, 180, 21), ("Belle", 8, 120, 22), ("Carol", 9, 210, 20)]
    files = [table(folder / "storms.csv", headings, storms[:2]), network(folder / "a.csv", ["Ash"], YEARS[:15])]
    old = laid_out("physical", files, None, "in_max_dew_points=,25.5")
    new = updated(old, table(folder / "more.csv", headings, storms[:0:-1]))[0]
    new, said = updated(new, network(folder / "b.csv", ["Ash"], YEARS[15:]))
    assert column(new, "in_storms", "in_storm_depths") == {name: depth for name, _, depth, _ in storms}
    assert column(new, "in_storms", "in_max_dew_points") == {"Belle": 25.5}
    assert column(new, "in_years", "in_maxima") == {year: maximum("Ash", year) for year in YEARS}
    assert "the storms are those of the earlier record" in said


def test_files_that_do_not_belong_are_refused(folder):
    old = laid_out("station", [network(folder / "a.csv", ["Ash"], YEARS)])
    later = [(year, 50 + year % 7) for year in range(2012, 2018)]
    cases = {
        'study is of "Ash", and the files are of "Elm"': network(folder / "elm.csv", ["Elm"], range(2012, 2018)),
        r"differ in \d+ of the 22 years": table(
            folder / "other.csv", ["Year", "24 h (mm)"], [(year, maximum("Elm", year)) for year in YEARS]
        ),
        "a study of 24 h, and the files were read as maxima of 1 h": table(
            folder / "b.csv", ["Year", "1 h (mm)"], later
        ),
        "in the study, and 2.1. in the files": table(
            folder / "c.csv", ["Year", "24 h (mm)"], [(year, round(depth / 25.4, 2)) for year, depth in later]
        ),
        "files have no years": table(folder / "d.csv", ["Maximum (mm)"], [row[1:] for row in later]),
    }
    for words, path in cases.items():
        with pytest.raises(PmpxlError, match=words):
            updated(old, path)
    said = updated(old, daily(folder / "elm.csv", ["Elm"], "2010"), station="Elm", keep="study")[1]
    assert "does not say which months make its years" in said and "Values kept against the files: 1." in said


def test_an_earlier_format(folder):
    old = Workbook.open(ROOT / "tests" / "fixtures" / "format_1" / "station.xlsx")
    before = column(old, "in_years", "in_maxima")
    new, said = updated(old, table(folder / "b.csv", ["Year", "24 h (mm)"], [(2031, 70), (2030, 80)]))
    assert column(new, "in_years", "in_maxima") == before | {2030: 80, 2031: 70}
    assert "Years added: 2030, 2031." in said


def test_the_kept_flags_read_back_but_never_date_a_later_file():
    rule = YearRule(first_month=10, gap_days=2.5)
    options = Options(units="in", column="Bob's rain", missing=("-9", "x"), duration_h=0.5, rule=rule, sector=(90, 225))
    assert kept_flags.from_text(kept_flags.as_text(replace(options, start="1990-01-01", year=1990))) == options
