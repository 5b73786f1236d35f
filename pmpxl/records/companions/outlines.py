"""A catchment's outline, from GeoJSON, KML, KMZ, a shapefile or a GeoPackage."""

import re
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from pmpxl import files
from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import gis, opening, polygons, text
from pmpxl.records.sources.polygons import Feature

_SUFFIXES = (".geojson", ".kml", ".kmz", ".shp", ".gpkg")
_ZIPPED = (".shp", ".gpkg", ".kml", ".geojson")
_FORMATS = "Give GeoJSON, KML, KMZ, a shapefile or a GeoPackage."
_SAME_AREA = 1e-9


@dataclass(frozen=True)
class Outline:
    """A catchment's outline, and the file that it came from.

    `shape` is a valid Shapely Polygon or MultiPolygon, in WGS 84 longitude and latitude.

    One that lies across the antimeridian stays in one piece: its longitudes run on past 180.
    """

    shape: Any
    name: str
    source: str
    checksum: str
    notes: list[Note]


def looks_like(path: Path) -> bool:
    start = opening.first_bytes(path, 4000)
    if path.suffix.lower() in _SUFFIXES or start.startswith(gis.SHAPEFILE_SIGNATURE):
        return True
    if start.startswith(b"PK"):
        try:
            with zipfile.ZipFile(path) as archive:
                return any(name.lower().endswith(_ZIPPED) for name in archive.namelist())
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            return False
    return bool(
        re.match(rb'(?s)\W*(<.*<kml|\{.*"((Multi)?Polygon|Feature(Collection)?)"|<kml)', start.replace(b"\0", b""))
    )


def _from_archive(content: bytes, place: str, notes: list[Note]) -> list[Feature]:
    members = polygons.unzipped(content, place, (*_ZIPPED, *gis.SHAPEFILE_PARTS))
    names = [name for name in members if name.lower().endswith(_ZIPPED)]
    if not names:
        raise PmpxlError(f"{place} holds no outline. {_FORMATS}")
    if drawn := [name for name in names if not gis.has_no_polygons(members[name])]:
        if others := [name for name in names if name not in drawn]:
            notes.append(Note(f"Passed over in {place}, as points or lines: {listed(others)}."))
        names = drawn
    if len(names) > 1:
        raise PmpxlError(
            f"{place} holds {len(names)} files that could be the outline: {listed(names)}. Unpack it, and name one."
        )
    only = PurePosixPath(names[0].lower())
    if only.suffix == ".shp":
        paths = {PurePosixPath(name.lower()): part for name, part in members.items()}
        parts = {path.suffix: part for path, part in paths.items() if path.with_suffix(".shp") == only}
        return gis.from_shapefile(parts, place, notes)
    return _from_one_file(members[names[0]], place, notes)


def _from_one_file(content: bytes, place: str, notes: list[Note]) -> list[Feature]:
    if content.startswith(gis.GEOPACKAGE_SIGNATURE):
        return gis.from_geopackage(content, place, notes)
    try:
        decoded = text.decode(content, place, None, []).strip()
    except PmpxlError:
        raise PmpxlError(f"{place} is damaged, or is not an outline. {_FORMATS}") from None
    if not decoded:
        raise PmpxlError(f"{place} is empty. Export the catchment's polygon again.")
    if decoded.startswith("<"):
        return polygons.from_kml(re.sub(r"^<\?xml.*?\?>", "", decoded).encode("utf-8", "replace"), place)
    if decoded.startswith(("{", "[")):
        return polygons.from_geojson(decoded, place, notes)
    raise PmpxlError(f"{place} is not an outline. {_FORMATS}")


def _features(path: Path, content: bytes, notes: list[Note]) -> list[Feature]:
    if path.suffix.lower() in gis.SHAPEFILE_PARTS[1:]:
        raise PmpxlError(f"{path.name} is only a part of a shapefile. Name {path.stem}.shp instead.")
    if content.startswith(gis.SHAPEFILE_SIGNATURE):
        return gis.from_shapefile(gis.parts_beside(path) | {".shp": content}, path.name, notes)
    return (_from_archive if content.startswith(b"PK") else _from_one_file)(content, path.name, notes)


def _at(longitude: float, latitude: float) -> str:
    return f"longitude {longitude:.5f}, latitude {latitude:.5f}"


def _ring(positions: Any, place: str) -> Floats:
    try:
        ring = np.array([(float(each[0]), float(each[1])) for each in positions]).reshape(-1, 2)
    except (TypeError, ValueError, LookupError, OverflowError):
        ring = np.full((1, 2), np.nan)
    if not np.isfinite(ring).all():
        raise PmpxlError(f"{place} has a position that is not a longitude and a latitude. Export it again.")
    if (np.abs(ring) > (360, 180)).any():
        east, north = ring[np.abs(ring).max(axis=1).argmax()]
        raise PmpxlError(
            f"{place} has the position {east:.0f}, {north:.0f}, which is in a projection, and not in longitude and "
            "latitude. Export it in WGS 84 (EPSG:4326), or as a shapefile or GeoPackage that states its projection."
        )
    if (np.abs(ring[:, 1]) > 90).any():
        raise PmpxlError(
            f"{place} has a latitude of {ring[np.abs(ring[:, 1]).argmax(), 1]:g}, so longitude and latitude seem to "
            "be swapped. Put the longitude first."
        )
    if len(ring) > 2 and (ring[0] != ring[-1]).any():
        raise PmpxlError(
            f"{place} is not closed: a ring starts at {_at(*ring[0])} and ends at {_at(*ring[-1])}. Repeat its first "
            "position at its end."
        )
    if len(ring) < 3:
        raise PmpxlError(f"{place} has a ring with fewer than three corners. Remove it, or draw it again.")
    return ring


def _in_one_piece(rings: list[Floats], place: str, notes: list[Note]) -> None:
    """Move longitudes by whole turns, in place, so that they run from -180 to 180 unless that cuts the outline."""
    for ring in rings:
        ring[:, 0] -= 360 * np.sign(ring[:, 0]) * (np.abs(ring[:, 0]) > 180)
    longitudes = np.concatenate(rings)[:, 0]
    if np.ptp(longitudes) > 180 > np.ptp(longitudes % 360) > 0:
        for ring in rings:
            ring[:, 0] %= 360
        notes.append(Note(f"{place} lies across the antimeridian, so its longitudes were carried on past 180."))


def _areas_of(shape: Any) -> list[Any]:
    import shapely

    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area]


def _valid(rings: list[Floats], place: str, mend: bool, notes: list[Note]) -> list[Any]:
    """Make valid polygons from the rings, and refuse an outline that crosses itself unless `mend` is set.

    A ring that only touches itself, as those traced from a terrain grid do, leaves no doubt of what is inside.
    """
    import shapely

    polygon = shapely.Polygon(rings[0], rings[1:])
    if polygon.is_valid:
        return [polygon]
    parts = _areas_of(shapely.make_valid(polygon))
    if parts and abs(sum(part.area for part in parts) - polygon.area) <= _SAME_AREA * polygon.area:
        notes.append(Note(f"{place} touches itself, and was redrawn with the same area."))
        return parts
    reason = shapely.is_valid_reason(polygon)
    spot = re.search(r"\[(\S+) (\S+?)[ \]]", reason)
    fault = "crosses itself" if "intersection" in reason else "has a hole outside its edge, or within another hole,"
    fault = f"{fault if parts else 'encloses no area'} at {_at(*(map(float, spot.groups()) if spot else rings[0][0]))}"
    if not mend:
        raise PmpxlError(f"{place} {fault}. Mend it there in your GIS, and export it again.")
    notes.append(Note(f"{place} {fault}, and was mended. Check its shape.", True))
    return parts


def _describe(shape: Any, place: str) -> list[Note]:
    import shapely

    parts = _areas_of(shape)
    notes = []
    if len(parts) > 1:
        share = max(part.area for part in parts) / shape.area
        said = f"{place} is in {len(parts):,} separate parts, which all count. The largest is {share:.1%} of the area."
        notes.append(Note(said, share < 0.99))
    if holes := [shapely.Polygon(hole).area for part in parts for hole in part.interiors]:
        share = sum(holes) / (shape.area + sum(holes))
        count = "a hole" if len(holes) == 1 else f"{len(holes):,} holes"
        notes.append(Note(f"{place} has {count}, so {share:.1%} of the area within its edge does not count."))
    return notes


def _with_polygons(features: list[Feature], place: str, notes: list[Note]) -> list[Feature]:
    """Keep the features that have a polygon, and note what else the file holds."""
    drawn = [feature for feature in features if feature.polygons]
    others = sum(feature.others for feature in features)
    if not drawn and others:
        raise PmpxlError(
            f"{place} has only lines or points, and no polygon. Make a polygon of the outline in your GIS."
        )
    if others:
        notes.append(Note(f"The lines and points in {place} ({others:,}) were passed over."))
    if blank := sum(not feature.polygons and not feature.others for feature in features):
        notes.append(Note(f"Features with no shape in {place} ({blank:,}) were passed over.", True))
    return drawn


def _polygons(drawn: list[Feature], labels: list[str], place: str, mend: bool, notes: list[Note]) -> list[Any]:
    """Check the features' rings, and make valid polygons of them. `labels` name the features in a refusal."""
    places = [f"{place} ({label})" for label in labels] if len(drawn) > 1 else [place] * len(drawn)
    found = [
        (where, [_ring(ring, where) for ring in rings])
        for where, feature in zip(places, drawn, strict=True)
        for rings in feature.polygons
    ]
    if found:
        _in_one_piece([ring for _, rings in found for ring in rings], place, notes)
    return [part for where, rings in found for part in _valid(rings, where, mend, notes)]


def read_outline(path: Path, *, mend: bool = False) -> Outline:
    """Read a catchment's outline from a file.

    With `mend`, an outline that crosses itself is repaired with a warning. That will do for a map, but not for an area
    that a study rests on.
    """
    import shapely

    content, place = files.read_bytes(path), path.name
    notes: list[Note] = []
    features = _features(path, content, notes)
    drawn = _with_polygons(features, place, notes)
    labels = [feature.name or f"feature {number}" for number, feature in enumerate(drawn, start=1)]
    parts = _polygons(drawn, labels, place, mend, notes)
    if not parts:
        raise PmpxlError(f"{place} is empty: it has no polygon. Export the catchment's polygon again.")
    shape = parts[0] if len(parts) == 1 else shapely.union_all(parts)
    if len(drawn) > 1:
        said = f"{place} has {len(drawn):,} polygon features, which were joined into one outline: {listed(labels, 6)}."
        notes.append(Note(f"{said} If only one is the catchment, export it alone.", True))
    if sum(part.area for part in parts) > 1.001 * shape.area:
        notes.append(Note(f"Polygons overlap in {place}. What they share counts once.", True))
    notes += _describe(shape, place)
    name = drawn[0].name if len(drawn) == 1 else ""
    return Outline(shape, name or path.stem, place, opening.checksum(content), list(dict.fromkeys(notes)))
