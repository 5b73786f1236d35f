"""Each reader knows its own files, claims no gauge's, and meets damage with a refusal."""

import contextlib
import random

import pytest

from pmpxl.errors import PmpxlError
from pmpxl.records.companions import grids, outlines, patterns, published
from tests.support.helpers import shared

READERS = {
    outlines: outlines.read_outline,
    grids: grids.read_grid,
    patterns: patterns.read_patterns,
    published: lambda path: published.read_published(path, "mm"),
}
OWNERS = {
    "bear_creek.geojson": outlines,
    "boulder_creek.geojson": outlines,
    "stageiv_florence.csv": grids,
    "stageiv_florence.nc": grids,
    "arr_ECnorth_Increments.csv": patterns,
    "atlas14_temporal_v10_r2_24h.csv": patterns,
    "atlas14_pfds_ann_arbor.csv": published,
    "published_gumbel_montreal.csv": published,
}


def claimants(path):
    return [reader for reader in READERS if reader.looks_like(path)]


def test_real_files():
    for folder in ("agency", "series", "basins", "storms", "patterns", "../cases/files"):
        for path in shared(folder).iterdir():
            assert claimants(path) == ([OWNERS[path.name]] if path.name in OWNERS else []), path


def rows(spelling):
    return "".join(spelling.format(n=n, half=n // 2, odd=n % 2, day=day) + "\n" for n in range(6) for day in (1, 2))


@pytest.mark.parametrize(
    "text",
    [
        "date,lat,lon,rain\n" + rows("2020-0{day}-1{n},40.1,-105.2,3"),
        "date,lat,lon,rain\n" + rows("2020-01-0{day},40.{n}1,-105.{n}7,3"),
        "date,x,y,lat,lon,rain\n" + rows("2020-01-0{day},4{n}1,5{n}3,40.{n}1,-105.{n}7,3"),
        "station,date,lat,lon,rain\n" + rows("G{n},2020-01-0{day},40.{half},-105.{odd},3"),
        "name,lat,lon,area,2020-01-01,2020-01-02\n" + rows("G{n}{day},40.{n},-105.{day},50,3,4"),
        "id,lat,lon,area_km2\n" + rows("{n}{day},40.{n},-105.{day},50"),
        "year,duration,depth,source\n" + rows("199{n},{day},30,Agency"),
        "station,duration,depth,return period\n" + rows("G{n},{day},30,5"),
        "storm,duration,isohyet (mm),area,source\n" + rows("A,{day},{n}0,5,Report"),
        "duration,depth\n" + rows("{day},3{n}"),
        "",
    ],
)
def test_gauges_are_left_alone(folder, text):
    (folder / "gauges.csv").write_text(text, encoding="utf-8")
    assert claimants(folder / "gauges.csv") == []


def test_what_cannot_be_opened_is_not_claimed(folder):
    assert claimants(folder) == claimants(folder / "absent.csv") == []


@pytest.mark.parametrize("name", sorted(OWNERS.keys() - {"stageiv_florence.nc", "boulder_creek.geojson"}))
def test_damage_is_read_or_refused_and_never_a_crash(folder, name):
    whole = next(shared("").glob(f"*/{name}")).read_bytes()[:5000]
    chance, path = random.Random(1), folder / name
    for _ in range(25):
        start = chance.randrange(chance.choice([600, len(whole)]))
        stray = chance.choice([b"", b",", b"\n", b'"', b"-", b"\xff", b"x", b"9e99", b";"])
        path.write_bytes(whole[:start] + stray + whole[start + chance.choice([0, 1, 40, 9000]) :])
        assert claimants(path) in ([], [OWNERS[name]])
        with contextlib.suppress(PmpxlError):
            READERS[OWNERS[name]](path)
