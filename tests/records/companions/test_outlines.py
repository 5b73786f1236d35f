"""Outlines. The shapes are constructed, so that what they enclose is known; the real one states its own area."""

import hashlib
import json
import sys
import zipfile

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from pmpxl.errors import PmpxlError
from pmpxl.records.companions.outlines import looks_like, read_outline
from tests.support.helpers import shared


def ring(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


EDGE, HOLE = ring(-105.6, 39.9, -105.2, 40.1), ring(-105.5, 39.95, -105.4, 40.0)
BASIN = shapely.Polygon(EDGE, [HOLE])
BOW_TIE = [[10, 50], [11, 51], [11, 50], [10, 51], [10, 50]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def collection(**geometries):
    features = [
        {"type": "Feature", "properties": {"Name": name}, "geometry": each} for name, each in geometries.items()
    ]
    return {"type": "FeatureCollection", "features": features}


def kml(edge=EDGE, name="Río Frío"):
    def boundary(side, positions):
        spelt = "\n ".join(f"{east}, {north},0" for east, north in positions)
        return f"<{side}BoundaryIs><LinearRing><coordinates>{spelt}</coordinates></LinearRing></{side}BoundaryIs>"

    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>'
        f"<Placemark><name>{name}</name>"
        f"<Polygon>{boundary('outer', edge)}{boundary('inner', HOLE)}</Polygon></Placemark>"
        "<Placemark><name>Dam</name><Point><coordinates>-105.2,40</coordinates></Point></Placemark>"
        "</Folder></Document></kml>"
    )


@pytest.fixture
def write(folder):
    def write(content, name="basin.geojson", encoding="utf-8"):
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content), encoding=encoding)
        return folder / name

    return write


def export(path, system="EPSG:26913", shape=BASIN, layer=None, stated=None):
    """As a GIS would, by GDAL."""
    transformer = pyproj.Transformer.from_crs("EPSG:4326", system, always_xy=True)
    moved = shapely.transform(shape, lambda at: np.column_stack(transformer.transform(*at.T.tolist())))
    pyogrio.raw.write(
        str(path),
        np.array([moved.wkb], dtype=object),
        [np.array(["Río Frío"], dtype=object)],
        ["NAME"],
        layer=layer,
        geometry_type=shape.geom_type,
        crs=stated or system,
    )
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def warnings_of(outline):
    return " ".join(note.text for note in outline.notes if note.is_warning)


def assert_is_the_basin(path):
    outline = read_outline(path)
    assert looks_like(path)
    assert (outline.name, outline.source) == ("Río Frío", path.name)
    assert outline.checksum == hashlib.sha256(path.read_bytes()).hexdigest()
    assert outline.shape.is_valid and len(outline.shape.interiors) == 1
    assert outline.shape.hausdorff_distance(BASIN) < 1e-6
    assert not warnings_of(outline)


def test_boulder_creek_has_the_area_that_its_publisher_states():
    outline = read_outline(shared("basins/boulder_creek.geojson"))
    area, _ = pyproj.Geod(ellps="WGS84").geometry_area_perimeter(outline.shape)
    # SHAPE_Area is in UTM, whose scale here is 0.9996 each way.
    assert abs(area) * 0.9996**2 == pytest.approx(1190388983, rel=1e-4)
    assert (outline.name, outline.notes) == ("Boulder Creek", [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_geojson_and_kml(write, encoding):
    assert_is_the_basin(write(collection(**{"Río Frío": polygon(EDGE, HOLE)}), "basin.json", encoding))
    assert_is_the_basin(write(kml(), "basin.xml", encoding))


def test_kmz(folder):
    assert_is_the_basin(zipped(folder / "basin.KMZ", {"doc.kml": kml(), "files/pin.png": b"x"}))


@pytest.mark.parametrize("name", ["basin.shp", "basin.gpkg"])
@pytest.mark.parametrize("system", ["EPSG:26913", "EPSG:2231", "EPSG:3857", "EPSG:4326"])  # 2231 is in feet
def test_any_projection(folder, name, system):
    assert_is_the_basin(export(folder / name, system))


def test_a_shapefile_zipped_in_a_folder_on_a_mac_or_named_in_capitals(folder):
    parts = sorted(export(folder / "basin.shp").parent.glob("basin.*"))
    members = {f"GIS/{part.name}": part.read_bytes() for part in parts} | {"__MACOSX/GIS/._basin.shp": b"x"}
    assert_is_the_basin(zipped(folder / "download.zip", members))
    with pytest.raises(PmpxlError, match=r"2 files that could be the outline: GIS/basin\.shp, other\.shp"):
        read_outline(zipped(folder / "two.zip", members | {"other.shp": b"x"}))
    for part in parts:
        part.rename(folder / f"OLD{part.suffix.upper()}")
    assert_is_the_basin(folder / "OLD.SHP")


@pytest.mark.parametrize("suffix", [".prj", ".shx"])
def test_a_shapefile_that_lacks_a_part(folder, suffix):
    export(folder / "basin.shp").with_suffix(suffix).unlink()
    with pytest.raises(PmpxlError, match=f"basin.shp comes without its {suffix}"):
        read_outline(folder / "basin.shp")


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
def test_a_projection_that_is_unknown_or_wrong(folder):
    export(folder / "basin.shp").with_suffix(".prj").write_text("UTM, I think", encoding="ascii")
    shape = np.array([BASIN.wkb], dtype=object)
    pyogrio.raw.write(str(folder / "bare.gpkg"), shape, [], [], geometry_type="Polygon")
    for name in ("basin.shp", "bare.gpkg"):
        with pytest.raises(PmpxlError, match="does not say which projection"):
            read_outline(folder / name)
    with pytest.raises(PmpxlError, match="do not suit its projection"):
        read_outline(export(folder / "degrees.shp", "EPSG:4326", stated="EPSG:26913"))
    with pytest.raises(PmpxlError, match="in a projection"):
        read_outline(export(folder / "metres.shp", "EPSG:26913", stated="EPSG:4326"))


@pytest.mark.parametrize("name", ["basin.shp", "basin.gpkg"])
def test_a_file_cut_short(folder, name):
    path = export(folder / name)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(PmpxlError, match="damaged or cut short"):
        read_outline(path)


def test_layers_are_never_picked_silently(folder):
    path = export(folder / "study.gpkg", shape=shapely.LineString(EDGE[:3]), layer="rivers")
    with pytest.raises(PmpxlError, match="only lines or points"):
        read_outline(path)
    assert '"basin" was read, and not: rivers' in warnings_of(read_outline(export(path, layer="basin")))
    with pytest.raises(PmpxlError, match="2 layers that could be the outline: basin, lakes"):
        read_outline(export(path, layer="lakes"))


@pytest.mark.parametrize("package", ["pyogrio", "pyproj"])
def test_without_the_extra(folder, write, monkeypatch, package):
    paths = export(folder / "basin.shp"), export(folder / "basin.gpkg")
    monkeypatch.setitem(sys.modules, package, None)
    for path in paths:
        assert looks_like(path)
        with pytest.raises(PmpxlError, match=r"extra pmpxl\[gis\].*pip install pyogrio pyproj.*GeoJSON"):
            read_outline(path)
    assert_is_the_basin(write(kml(), "basin.kml"))


def test_several_features_are_joined_with_a_warning(write):
    halves = collection(Upper=polygon(ring(10, 50, 11, 51)), Lower=polygon(ring(11, 50, 12, 51)))
    outline = read_outline(write(halves))
    assert outline.shape.equals(shapely.box(10, 50, 12, 51)) and outline.name == "basin"
    assert "joined into one outline: Upper, Lower" in warnings_of(outline)
    nested = read_outline(write(collection(Whole=polygon(EDGE), Part=polygon(HOLE))))
    assert "overlap" in warnings_of(nested)
    apart = read_outline(write({"type": "MultiPolygon", "coordinates": [[EDGE], [ring(-104, 40, -103.9, 40.1)]]}))
    assert apart.shape.geom_type == "MultiPolygon" and "2 separate parts" in warnings_of(apart)


def test_a_ring_traced_from_a_terrain_grid_may_touch_itself(write):
    corners = [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (2, 2), (2, 3), (0, 3), (0, 0)]
    outline = read_outline(write(polygon(corners)))
    assert outline.shape.is_valid and outline.shape.area == 7 and not warnings_of(outline)


@pytest.mark.parametrize(
    "geometry",
    [
        polygon(ring(179.5, -17, -179.5, -16)),
        polygon(ring(179.5, -17, 180.5, -16)),
        {"type": "MultiPolygon", "coordinates": [[ring(179.5, -17, 180, -16)], [ring(-180, -17, -179.5, -16)]]},
    ],
)
def test_across_the_antimeridian(write, geometry):
    assert read_outline(write(geometry)).shape.equals(shapely.box(179.5, -17, 180.5, -16))


@pytest.mark.parametrize(
    ("content", "area", "west"),
    [
        (polygon(BOW_TIE), 0.5, 10),
        (polygon(ring(254, 40, 255, 41)), 1, -106),
        (polygon(ring(359, 50, 1, 51)), 2, -1),
        (polygon([[*position, 1600] for position in ring(10, 50, 11, 51)], []), 1, 10),
        (collection(a=polygon(ring(10, 50, 11, 51)), b={"type": "Point", "coordinates": [0, 0]}, c=None), 1, 10),
        (collection(a=polygon(ring(10, 50, 11, 51)), b=polygon([[0, 0], [1, 1], [0, 0]]), c=polygon()), 1, 10),
        ({"type": "FeatureCollection", "features": [{"geometry": polygon(ring(10, 50, 11, 51))}]}, 1, 10),
        ({"type": "GeometryCollection", "geometries": [polygon(ring(10, 50, 11, 51))]}, 1, 10),
    ],
)
def test_what_a_map_accepts(write, content, area, west):
    shape = read_outline(write(content, "basin.txt"), mend=True).shape
    assert shape.is_valid and (shape.area, shape.bounds[0]) == (area, west)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (polygon(BOW_TIE), r"crosses itself at longitude 10\.50000, latitude 50\.50000"),
        (collection(Good=polygon(EDGE), Bad=polygon(BOW_TIE)), r"\(Bad\) crosses itself"),
        (polygon(HOLE, ring(0, 0, 0.01, 0.01)), "hole outside its edge"),
        (polygon(EDGE[:-1]), r"not closed.*ends at longitude -105\.60000, latitude 40\.10000"),
        (kml(EDGE[:-1]), "not closed"),
        (polygon([[0, 0], [1, 1], [2, 2], [0, 0]]), "encloses no area"),
        (polygon([position[::-1] for position in EDGE]), r"latitude of -105\.6.*swapped"),
        (polygon(ring(450000, 4420000, 480000, 4440000)), "in a projection"),
        (polygon([[0, 0], [1, "north"], [1, 1], [0, 0]]), "not a longitude and a latitude"),
        ({"type": "LineString", "coordinates": EDGE}, "only lines or points"),
        (collection(), "is empty"),
        ("", "is empty"),
        (json.dumps(polygon(EDGE))[:-9], "line 1: the GeoJSON is cut short"),
        (kml()[:-30], "the KML is cut short"),
        ({"rings": [EDGE]}, "not a GeoJSON polygon"),
        ("lon,lat\n1,2\n", "not an outline"),
        ("<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>", "only a link"),
    ],
)
def test_refusals(write, content, message):
    with pytest.raises(PmpxlError, match=rf"basin\.geojson.*{message}"):
        read_outline(write(content))
