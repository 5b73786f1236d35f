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
from pmpxl.records.companions import published_table
from pmpxl.records.companions.published_table import PublishedValue
from pmpxl.records.record import Note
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


def looks_like(path: Path) -> bool:
    """Whether a file is of published depths. A workbook that also has a gauge's record is the gauge's."""
    grids = [] if _has_a_long_sheet(path) else opening.glance(path)
    others = [grid for grid in grids if not (_is_download(grid) or published_table.is_plainly_published(grid))]
    return len(others) < len(grids) and not any(map(published_table.is_dated, others))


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


def read_published(path: Path, units: str) -> Published:
    """Read a file of published depths, and give them in `units`, "mm" or "in".

    A table that states no unit is taken to be in them, with a warning.
    """
    content = files.read_bytes(path)
    checksum = opening.checksum(content)
    notes: list[Note] = []
    grid = opening.the_one(
        opening.grids(content, path.name),
        lambda each: _is_download(each) or published_table.find_headings(each) is not None,
        "published depths",
        notes,
    )
    if grid and _is_download(grid):
        return _from_download(grid, path.name, checksum, units, notes)
    if not grid or (heading_row := published_table.find_headings(grid)) is None:
        raise PmpxlError(
            f'{path.name} has no table of published depths. Head its columns "Source", "Duration (h)" and '
            '"Depth (mm)", and if need be "Return period" and "Area (km2)". Or give the file of NOAA Atlas 14 or '
            "Australia's Bureau of Meteorology as downloaded."
        )
    return Published(
        published_table.Reader(grid, heading_row, units, notes).values(path.stem), notes, path.name, checksum
    )
