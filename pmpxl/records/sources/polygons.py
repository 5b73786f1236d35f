"""The rings of the polygons in GeoJSON, KML and KMZ, unchecked and as the file has them."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note
from pmpxl.records.sources.opening import tidy

Rings = list[Any]  # the outer ring and then the holes, each a list of positions

_NOT_AREAS = ("Point", "MultiPoint", "LineString", "MultiLineString")
_NAME_FIELDS = ("name", "basin_name", "catchment", "watershed", "nombre", "nome", "nom", "nama", "basin")
_NEAR_WGS_84 = re.compile(r"(CRS:?8[34]|\D(4326|4979|4269|4258|4283|7844|4674|4167|4617))$")


@dataclass
class Feature:
    """One named feature of a map file, with its polygons. `others` counts its points and lines."""

    name: str
    polygons: list[Rings] = field(default_factory=list)
    others: int = 0


def name_among(fields: Mapping[str, object]) -> str:
    texts = {key.casefold(): tidy(value) for key, value in fields.items() if isinstance(value, str)}
    return next((texts[key] for key in _NAME_FIELDS if texts.get(key)), "")


def add_geometry(feature: Feature, geometry: Any) -> None:
    """Add a geometry, in GeoJSON's form, to a feature."""
    if geometry["type"] == "GeometryCollection":
        for part in geometry["geometries"]:
            add_geometry(feature, part)
    elif geometry["type"] in _NOT_AREAS:
        feature.others += 1
    else:
        coordinates = geometry["coordinates"]
        polygons = {"Polygon": [coordinates], "MultiPolygon": coordinates}[geometry["type"]]
        feature.polygons += [list(filter(None, rings)) for rings in polygons if any(rings)]


def _features(item: Any) -> Iterator[Feature]:
    if item.get("type") == "FeatureCollection":
        for each in item["features"]:
            yield from _features(each)
        return
    properties = item.get("properties")
    feature = Feature(name_among(properties) if isinstance(properties, dict) else "")
    if geometry := item.get("geometry", None if item.get("type") == "Feature" else item):
        add_geometry(feature, geometry)
    yield feature


def from_geojson(text: str, place: str, notes: list[Note]) -> list[Feature]:
    try:
        whole = json.loads(text, strict=False)
        features = list(_features(whole))
    except json.JSONDecodeError as error:
        raise PmpxlError(
            f"{place}, line {error.lineno}: the GeoJSON is cut short or mistyped ({error.msg}). Export it again."
        ) from None
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError):
        raise PmpxlError(
            f"{place} is not a GeoJSON polygon, though it is JSON. Export the outline as GeoJSON, in WGS 84."
        ) from None
    system = whole.get("crs")
    properties = system.get("properties") if isinstance(system, dict) else None
    if isinstance(properties, dict) and not _NEAR_WGS_84.search(named := str(properties.get("name", "CRS84"))):
        notes.append(Note(f'{place} names the system "{named[:60]}", but was read as degrees in WGS 84.', True))
    return features


def _kml_rings(polygon: Any) -> Rings:
    boundaries = [
        *polygon.iterfind("{*}outerBoundaryIs//{*}coordinates"),
        *polygon.iterfind("{*}innerBoundaryIs//{*}coordinates"),
    ]
    tidied = (re.sub(r"\s*,\s*", ",", "".join(each.itertext())) for each in boundaries)
    return [[position.split(",") for position in ring.split()] for ring in tidied]


def from_kml(content: bytes, place: str) -> list[Feature]:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True, remove_comments=True)
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise PmpxlError(f"{place}, line {error.lineno}: the KML is cut short or mistyped. Export it again.") from None
    marks = list(root.iter("{*}Placemark"))
    if not marks and root.find(".//{*}NetworkLink") is not None:
        raise PmpxlError(f"{place} holds only a link to another file. Save the polygon itself as KML.")
    return [
        Feature(
            tidy(mark.findtext("{*}name") or "")
            or name_among({each.get("name", ""): each.text for each in mark.iter("{*}SimpleData")}),
            [rings for polygon in mark.iter("{*}Polygon") if any(rings := _kml_rings(polygon))],
            len(list(mark.iter("{*}Point", "{*}LineString", "{*}Track"))) + len(mark.findall("{*}LinearRing")),
        )
        for mark in marks
    ]


def unzipped(content: bytes, place: str, suffixes: tuple[str, ...]) -> dict[str, bytes]:
    """Unpack the files with those endings, by name, without the hidden copies that a Mac adds."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            wanted = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(suffixes) and not re.search(r"(^|/)\._", member.filename)
            ]
            if sum(member.file_size for member in wanted) > files.MAX_FILE_BYTES:
                raise PmpxlError(f"{place} unpacks to more than 1,000 MB. Export the one catchment alone.")
            return {member.filename: archive.read(member) for member in wanted}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError):
        raise PmpxlError(f"{place} is cut short, or has a password. Copy it again, or unpack it.") from None
