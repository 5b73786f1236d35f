"""The regional study, on real networks and on a paper's statistics."""

from unittest.mock import Mock

import numpy as np
import pytest

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.studies import templates
from pmpxl.xlsx.package import Package
from tests.support.helpers import ROOT, cells, reference, shared, shared_table, simulated
from tests.support.studies import filled

EXAMPLE = ROOT / "workbooks" / "colorado.xlsx"
# Afzali-Gorouh and others (2018), table 2.
QAREH_SU = """station,years,mean (mm),SD (mm),maximum (mm)
Siah Ab,33,53.6,25.6,150.2
Kord Kooy,33,59.9,21.8,104.7
Ghaz Mahalleh,33,54.4,23.4,132.0
Shast Kelateh,33,51.3,15.2,92.0
Edareh Gorgan,33,47.3,24.2,139.0
Gorgan,33,50.9,17.2,95.0
"""


def own_km(depths):
    """Dhar and Kamte, eq. 5."""
    *others, largest = sorted(depths)
    return (largest - np.mean(others)) / np.std(others, ddof=1)


@pytest.mark.parametrize(
    ("name", "places", "flags"),
    [("colorado_aproct", "colorado", ()), ("houston_1h", "houston_1h", ("--duration", "1"))],
)
def test_a_real_network_against_r_and_pandas(studies, name, places, flags):
    expected = reference()["regional"][name]
    book = studies.make("regional", shared(expected["file"]), shared(f"series/network_{places}_stations.csv"), *flags)
    rows = shared_table(expected["file"])
    depths = rows.groupby("station")[rows.filter(like="precip").columns[0]]
    kms = depths.agg(own_km)
    assert book["out_station_count"] == len(expected["sites"]) == len(filled(book["in_latitudes"]))
    assert (book["out_envelope_km"], book["out_controlling_station"]) == (pytest.approx(kms.max()), kms.idxmax())
    pmps = dict(zip(filled(book["out_stations"]), filled(book["out_pmps_modified"]), strict=True))
    assert pmps == pytest.approx((1.13 * (depths.mean() + kms.max() * depths.std())).to_dict())
    assert sum(book["out_km_counts"]) == kms.size
    assert book["out_growth_factor"] == pytest.approx(expected["fits"]["gev"]["growth"]["100"], rel=1e-5)
    assert sorted(filled(book["out_discordancy"])) == pytest.approx(sorted(site["D"] for site in expected["sites"]))
    assert ("is heterogeneous" in book.text("Summary")) == (expected["H"][0] >= 2)


def test_one_cell_switches_a_station_out_of_everything(studies):
    before = studies.edit(EXAMPLE, in_envelope="curve")
    kms = filled(before["out_station_kms"])
    assert min(np.divide(filled(before["out_envelope_kms"]), kms)) == pytest.approx(1)
    marks = ["yes" if km == max(kms) else "no" for km in kms]
    book = studies.edit(EXAMPLE, in_leave_out=marks)
    assert book["out_envelope_km"] == pytest.approx(sorted(kms)[-2])
    kept = [[row[index] for index, mark in enumerate(marks) if mark == "no"] for row in book["in_network"]]
    assert book["out_growth_factor"] == pytest.approx(cells("REGIONAL_GROWTH", kept, 100))
    assert f"left out by the user: {before['out_controlling_station']}." in book.text("Checks")


def test_statistics_alone_give_afzali_gorouh_s_modified_pmp(studies):
    book = studies.make("regional", studies.file("Qareh-Su.csv", QAREH_SU))
    assert book["out_controlling_station"] == "Edareh Gorgan"
    assert filled(book["out_station_kms"]) == pytest.approx([5.2, 2.2, 4.2, 3.1, 5.3, 2.9], abs=0.07)
    assert filled(book["out_pmps_modified"]) == pytest.approx([212.6, 197.1, 200.7, 148.3, 197.1, 159.7], rel=0.0025)
    assert "rests on 198 station-years" in book.text("Summary")
    assert "not safety" in book.text("Km")


def test_a_pmp_below_an_observation_or_above_the_world_record_shows_on_the_summary(studies):
    typed = {"in_names": ["A", "B"], "in_years": [40, 40], "in_mean": [50, 60], "in_sd": [20, 20]}
    typed["in_largest"] = [120, 130]
    blank = ROOT / "templates" / "regional.xlsx"
    assert "exceeds the world record" in studies.edit(blank, in_units="in", **typed).text("Summary")
    assert "no standard PMP: A, B." in studies.edit(blank, in_duration_h=48, **typed).text("Summary")
    low = studies.edit(blank, **typed | {"in_mean": [400, 60], "in_sd": [100, 20], "in_largest": [1000, 130]})
    assert "observation at A. Do not adopt it there" in low.text("Summary")


def test_daily_files_give_the_series_over_threshold_too(studies):
    paths = shared("agency/USW00094728.dly"), shared("agency/RR_STAID000027.txt")
    studies.pmpxl("study", *paths, "-o", studies.path)
    book = studies.edit(studies.path)
    assert book["doc_template"] == "regional"
    years = filled(book["out_record_years"])
    assert [len(filled(row[index] for row in book["in_peaks"])) for index in (0, 1)] == pytest.approx(years, abs=3)
    assert book["out_peak_shapes"][0] == pytest.approx(
        cells("REGIONAL_PEAKS_FIT", book["in_peaks"], book["in_network"])[2]
    )


def test_stations_named_like_other_weather_are_kept(studies):
    names = ["Snowden", "Temple", "Dewey", "Wind River", "Minot"]
    rows = [
        ",".join([str(1990 + year), *(f"{simulated(12, seed)[year]:.1f}" for seed in range(5))]) for year in range(12)
    ]
    book = studies.make("regional", studies.file("maxima.csv", "\n".join([",".join(["Year", *names]), *rows])))
    assert filled(book["in_network_names"][0]) == names


def test_snow_and_temperature_are_neither_rain_nor_a_station(studies, pmpxl):
    rows = [f"{1990 + year},{40 + year * 7 % 31},{50 + year * 5 % 33},{year},{20 + year}" for year in range(12)]
    path = studies.file("maxima.csv", "\n".join(["Year,North,South,snowdepth,tempmax", *rows]))
    assert filled(studies.make("regional", path)["in_network_names"][0]) == ["North", "South"]
    alone = studies.file("snow.csv", "Year,snowpack\n" + "".join(f"{1990 + year},{year + 5}\n" for year in range(12)))
    assert "no column of depths" in pmpxl("maxima", alone, fails=True).err


@pytest.mark.sweep
def test_colorado_s_depths_share_one_model_and_ralston_s_storm_is_warned_of(studies):
    book = studies.edit(EXAMPLE)
    assert (np.array(filled(book["out_depths_50"])) < filled(book["out_design_depths"])).all()
    assert "first estimate" in book.text("Summary") and "depth is below the largest" not in book.text("Checks")
    rare = studies.edit(EXAMPLE, in_return_period=10_000)
    assert "10,000-year depth is below the largest observation" in rare.text("Summary")
    assert "Ralston" in rare.text("Summary").partition("furthest at")[2].title()
    own = studies.edit(EXAMPLE, in_depth_model="own statistics", in_shape=0)
    chow = -(6**0.5) / np.pi * (np.euler_gamma + np.log(np.log(100 / 99)))  # Dhar and Kamte, eq. 2
    assert own["out_design_depths"][0] == pytest.approx(own["out_means"][0] + chow * own["out_sds"][0])


@pytest.mark.parametrize("is_wide", [False, True])
def test_a_network_is_read_once_and_gives_the_same_study_with_no_template_named(tmp_path, monkeypatch, is_wide):
    names = ["Alto", "alto.", *(f"Gauge {letter}" for letter in "BCDEFG")]  # the first two earn a warning
    depths = {name: [f"{depth:.1f}" for depth in simulated(30, seed)] for seed, name in enumerate(names)}
    depths["Gauge B"][7] = ""  # and this a note, were the station alone
    wide = [("year", *names), *zip(map(str, range(1950, 1980)), *depths.values(), strict=True)]
    long = [(name, str(year), depth) for name in names for year, depth in enumerate(depths[name], start=1950)]
    path = tmp_path / "network.csv"
    path.write_text("\n".join(map(",".join, wide if is_wide else [("station", "year", "rain"), *long])), "utf-8")
    named = templates.from_files("regional", [path], Options())
    monkeypatch.setattr(reading, "read_sources", counted := Mock(wraps=reading.read_sources))
    unnamed = templates.from_files(None, [path], Options())
    assert Package(unnamed, "unnamed").parts == Package(named, "named").parts
    assert counted.call_count == 1
