"""Published depths to set beside a study's own: an agency's download, or a table that the user made."""

import math
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pmpxl import files
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records.agencies import atlas14_depths, bom_depths
from pmpxl.records.agencies.depth_tables import PublishedDepths
from pmpxl.records.companions import blocks, given_roles, planning, published_table, side_tables
from pmpxl.records.companions.given_roles import GivenRoles
from pmpxl.records.companions.listing import Listing
from pmpxl.records.companions.published_table import PublishedValue
from pmpxl.records.options import Options
from pmpxl.records.reading import Source
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import opening
from pmpxl.records.sources.grid import Grid

__all__ = ["Published", "PublishedDepths", "PublishedValue", "looks_like", "read_atlas14", "read_published"]

_LARGEST_SHEET_BYTES = 1_000_000  # unpacked: some thousands of rows


class Published(NamedTuple):
    values: list[PublishedValue]
    notes: list[Note]
    source: str
    checksum: str
    position: tuple[float, float] | None = None  # of the point that they are for


def _is_download(grid: Grid) -> bool:
    return atlas14_depths.recognises(grid) or bom_depths.recognises(grid)


def _has_a_long_sheet(path: Path) -> bool:
    """Whether a workbook's index shows a sheet as long as a record, which would be slow to open."""
    try:
        with zipfile.ZipFile(path) as archive:
            sheets = [each for each in archive.infolist() if "worksheets/" in each.filename]
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
    return any(each.file_size > _LARGEST_SHEET_BYTES for each in sheets)


def _kind(grid: Grid, given: GivenRoles) -> str:
    """Tell which kind of table a grid has, or return an empty text if it has none that goes with a study."""
    if _is_download(grid) and not given.columns:
        return "published"
    plan = None if given.is_ignored else planning.find(grid, given, ())
    return plan.kind if plan else ""


def looks_like(path: Path, options: Options | None = None) -> bool:
    """Whether a file is of published depths. A workbook that also has a gauge's record is the gauge's."""
    return _sheets_of(path, options or Options()) == {"published"}


def is_among_the_sheets(path: Path, options: Options) -> bool:
    """Whether a file has published depths, perhaps beside other tables, but no record."""
    return "published" in (kinds := _sheets_of(path, options)) and "record" not in kinds


def _sheets_of(path: Path, options: Options) -> set[str]:
    """List the kinds of table in a small file, with "record" for a sheet of dates or years."""
    grids = [] if _has_a_long_sheet(path) else opening.glance(path)
    if grids and given_roles.names(path, options):
        grids = opening.grids(files.read_bytes(path), path.name, options.encoding)
    pairs = zip(grids, given_roles.by_sheet(path, grids, options) if grids else [], strict=True)
    return {_kind(grid, given) or ("record" if blocks.is_dated(grid) else "") for grid, given in pairs} - {""}


def read_atlas14(path: Path) -> PublishedDepths:
    content = files.read_bytes(path)
    notes: list[Note] = []
    grid = opening.the_one(opening.grids(content, path.name), atlas14_depths.recognises, "estimates", notes)
    if not grid:
        raise PmpxlError(f"{path.name} is not NOAA Atlas 14's estimates for a point. Give its CSV file as downloaded.")
    return atlas14_depths.read(grid, path.name, opening.checksum(content), notes)


def _from_download(grid: Grid, source: str, checksum: str, units: str, notes: list[Note]) -> Published:
    is_atlas = atlas14_depths.recognises(grid)
    agency, read = (atlas14_depths.NAME, atlas14_depths.read) if is_atlas else (bom_depths.NAME, bom_depths.read)
    table = read(grid, source, checksum, notes)
    depths = np.round(table.depths * MM_PER_UNIT[table.units] / MM_PER_UNIT[units], 8)
    values = [
        PublishedValue(agency, hours, depth, period, is_partial=table.series == "partial")
        for hours, row in zip(table.hours.tolist(), depths.tolist(), strict=True)
        for period, depth in zip(table.return_periods.tolist(), row, strict=True)
        if not math.isnan(depth)
    ]
    position = None if table.latitude is None or table.longitude is None else (table.latitude, table.longitude)
    at = f", at {table.latitude}, {table.longitude}" if position else ""
    return Published(values, [Note(f"{source} is {table.title}{at}."), *notes], source, checksum, position)


def read_published(path: Path, units: str, options: Options | None = None) -> Published:
    """Read a file of published depths, and give them in `units`, "mm" or "in".

    A table that states no unit is taken to be in them, with a warning. Of the `options`, --role counts.
    """
    source = Source.open(path)
    options = Options(role=options.role, encoding=options.encoding) if options else Options()
    grids, notes = opening.grids(source.content, path.name, options.encoding), source.notes
    pairs = [
        pair for pair in zip(grids, given_roles.by_sheet(path, grids, options), strict=True) if not pair[1].is_ignored
    ]
    unmarked = [grid for grid, given in pairs if not given.columns]
    if grid := opening.the_one(unmarked, _is_download, "published depths", notes):
        return _from_download(grid, path.name, source.checksum, units, notes)
    own = [pair for pair in pairs if _kind(*pair) == "published"] or pairs
    if not (plans := [plan for pair in own if (plan := planning.find(*pair, ["published"], is_sure=True))]):
        raise PmpxlError(
            f"{path.name} has no table of published depths, or no depths under its headings. Head its columns "
            '"Source", "Duration (h)" and "Depth (mm)", and if need be "Return period" and "Area (km2)". Or give the '
            "file of NOAA Atlas 14 or Australia's Bureau of Meteorology as downloaded."
        )
    listing = Listing(source, side_tables.the_only(plans), options)
    values = published_table.values(listing, units)
    if others := [grid.sheet for grid in grids if grid is not listing.plan.block.table.grid]:
        notes.append(Note(f"The published depths are those of {listing.place}, and not of: {listed(others)}."))
    return Published(values, notes, path.name, source.checksum)
