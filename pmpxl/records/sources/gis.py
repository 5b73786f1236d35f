"""The polygons of a shapefile or a GeoPackage, brought to longitude and latitude. They need the extra "gis"."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.records import extras
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.polygons import Feature, add_geometry, name_among

SHAPEFILE_SIGNATURE, GEOPACKAGE_SIGNATURE = b"\0\0\x27\x0a", b"SQLite format 3\0"
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_POINTS_AND_LINES = (1, 3, 8, 11, 13, 18, 21, 23, 28)  # the shape types of ESRI's specification (1998)
_OTHERWISE = "export the outline as GeoJSON or KML, in WGS 84"


def parts_beside(path: Path) -> dict[str, bytes]:
    """Read all the files of a shapefile, by their endings."""
    found = (path.with_suffix(spelt) for suffix in SHAPEFILE_PARTS for spelt in (suffix.upper(), suffix))
    return {each.suffix.lower(): files.read_bytes(each) for each in found if each.is_file()}


def has_no_polygons(content: bytes) -> bool:
    """Whether a file is a shapefile whose header says that it holds points or lines."""
    return content.startswith(SHAPEFILE_SIGNATURE) and int.from_bytes(content[32:36], "little") in _POINTS_AND_LINES


def from_shapefile(parts: dict[str, bytes], place: str, notes: list[Note]) -> list[Feature]:
    extras.require("gis", f"{place} is a shapefile", _OTHERWISE)
    for suffix, purpose in {".shp": "shapes", ".shx": "index", ".prj": "projection"}.items():
        if not parts.get(suffix, b"").strip():
            raise PmpxlError(
                f"{place} comes without its {suffix} file, which holds its {purpose}. Keep all the files of a "
                "shapefile together, under one name, or export it again."
            )
    if not parts[".shp"].startswith(SHAPEFILE_SIGNATURE):
        raise _damaged(place)
    if len(parts[".shp"]) < 2 * int.from_bytes(parts[".shp"][24:28], "big"):  # its own length, in pairs of bytes
        raise _damaged(place)
    return _read(parts, ".shp", place, notes)


def from_geopackage(content: bytes, place: str, notes: list[Note]) -> list[Feature]:
    extras.require("gis", f"{place} is a GeoPackage", _OTHERWISE)
    if not content.startswith(GEOPACKAGE_SIGNATURE):
        raise _damaged(place)
    return _read({".gpkg": content}, ".gpkg", place, notes)


def _damaged(place: str) -> PmpxlError:
    return PmpxlError(f"{place} is damaged or cut short. Copy or export it again.")


def _layer(layers: list[tuple[str, str | None]], place: str, notes: list[Note]) -> str:
    drawn = {name: kind for name, kind in layers if kind}
    areas = [name for name, kind in drawn.items() if "Point" not in kind and "Line" not in kind] or list(drawn)[:1]
    if not areas:
        raise PmpxlError(f"{place} is empty: it has no layer of shapes. Export the catchment's polygon again.")
    if len(areas) > 1:
        raise PmpxlError(
            f"{place} has {len(areas)} layers that could be the outline: {listed(areas)}. Export the one alone."
        )
    if others := [name for name in drawn if name != areas[0]]:
        notes.append(Note(f'Of {place}, the layer "{areas[0]}" was read, and not: {listed(others)}.', True))
    return areas[0]


def _to_degrees(shapes: Any, system: str | None, place: str, notes: list[Note]) -> Any:
    import pyproj
    import shapely

    unknown = PmpxlError(
        f"{place} does not say which projection it is in, or names one that is unknown. Assign it in your GIS, and "
        "export the outline again."
    )
    try:
        own = pyproj.CRS.from_user_input(system or "")
        if own.name.lower().startswith("undefined") or not (own.is_projected or own.is_geographic):
            raise unknown
        transformer = pyproj.Transformer.from_crs(own, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise unknown from None
    moved = shapely.transform(shapes, lambda at: np.column_stack(transformer.transform(*at.T.tolist())))
    own_points, points = shapely.get_coordinates(shapes), shapely.get_coordinates(moved)
    seems_degrees = own.is_projected and own_points.size and (np.abs(own_points) <= (180, 90)).all()
    if seems_degrees or not np.isfinite(points).all():
        raise PmpxlError(
            f"{place} has coordinates that do not suit its projection, {own.name}. Assign the right one in your GIS, "
            "and export the outline again."
        )
    if own.to_epsg() != 4326:
        notes.append(Note(f"{place} was brought to WGS 84 from {own.name}."))
    return moved


def _read(parts: dict[str, bytes], suffix: str, place: str, notes: list[Note]) -> list[Feature]:
    """Read the features from a copy under a plain name, since GDAL gives meanings to some characters in a path."""
    import pyogrio
    import shapely

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL's, of faults that are refused below
        for ending, content in parts.items():
            files.write_bytes(Path(folder, f"outline{ending}"), content)
        copy = Path(folder, f"outline{suffix}")
        try:
            layer = _layer(pyogrio.list_layers(copy).tolist(), place, notes)
            about, _, geometries, columns = pyogrio.raw.read(copy, layer=layer, force_2d=True)
        except pyogrio.errors.CRSError:
            about, geometries, columns = {"crs": None}, [], []
        except (RuntimeError, ValueError):
            raise _damaged(place) from None
    try:
        shapes = shapely.from_wkb(geometries)
    except (shapely.errors.ShapelyError, NotImplementedError):
        raise PmpxlError(f"{place} has a ring that is not closed, or a broken shape. Repair it in your GIS.") from None
    features = []
    for index, shape in enumerate(_to_degrees(shapes, about["crs"], place, notes)):
        fields = {heading: column[index] for heading, column in zip(about["fields"], columns, strict=True)}
        features.append(Feature(name_among(fields)))
        if shape is not None:
            add_geometry(features[-1], shape.__geo_interface__)
    return features
