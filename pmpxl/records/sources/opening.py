"""Opening a file that is no gauge record: all of its cells, or a glance at the first."""

import csv
import hashlib
import io
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import sheets, text
from pmpxl.records.sources.grid import Grid, Texts, coded
from pmpxl.records.units import depth_unit

_LARGEST_GLANCED_WORKBOOK = 3_000_000
_SMALL_TEXT = 200_000


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def tidy(name: str) -> str:
    """Put a name on one line, without the control characters that a workbook cannot hold."""
    spaced = "".join(" " if unicodedata.category(each) in ("Cc", "Cs") else each for each in name)
    return " ".join(unicodedata.normalize("NFC", spaced).split())


def first_bytes(path: Path, count: int) -> bytes:
    """Read the first bytes of a file, or return none if it cannot be read."""
    try:
        with path.open("rb") as file:
            return file.read(count)
    except (OSError, ValueError):
        return b""


def _split(decoded: str, place: str) -> Grid:
    """Split a text into a grid of cells.

    In a short table under a long title, most lines have no separator, so the separator is also sought by its count.
    """
    grid = text.split(decoded, place)
    separator = max(";\t,", key=decoded[:_SMALL_TEXT].count)
    if not grid.by_spaces or len(decoded) > _SMALL_TEXT or decoded.count(separator) < 2:
        return grid
    try:
        rows = list(csv.reader(io.StringIO(decoded), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return grid
    width = max(map(len, rows))
    return Grid(place, np.array([row + [""] * (width - len(row)) for row in rows], dtype=object), separator=separator)


def grids(content: bytes, place: str, encoding: str | None = None) -> list[Grid]:
    """Read a workbook's sheets, or a text's one table."""
    if sheets.is_workbook(content):
        return sheets.read(content, place)
    return [_split(text.decode(content, place, encoding, []), place)]


@lru_cache(maxsize=2)  # each reader glances at the same file in turn
def _glanced(content: bytes, is_whole: bool) -> list[Grid]:
    for spare in range(1 if is_whole else 4):  # a cut may fall inside a character
        try:
            if is_whole:
                return grids(content, "")
            return [_split(text.decode(content[: len(content) - spare], "", None, []).rpartition("\n")[0], "")]
        except PmpxlError:
            continue
    return []


def glance(path: Path, count: int = 16_000) -> list[Grid]:
    """Read the whole lines in a text's first bytes, or the sheets of a small workbook. Any other file gives nothing."""
    content = first_bytes(path, count)
    if sheets.is_workbook(content):
        content = first_bytes(path, _LARGEST_GLANCED_WORKBOOK)
        return _glanced(content, True) if len(content) < _LARGEST_GLANCED_WORKBOOK else []
    return _glanced(content, len(content) < count)


def is_total(cells: list[str]) -> bool:
    """Whether a row is a total under a table."""
    return words.plain(next(filter(None, cells), "")) in ("total", "totals", "sum", "mean", "average")


def with_units(grid: Grid, heading_row: int) -> tuple[list[str], int]:
    """Return a table's headings, with the units from any row below them, and the first row of its body."""
    headings = grid.row(heading_row)
    below = grid.row(heading_row + 1) if heading_row + 1 < len(grid.cells) else []
    if not any(below) or any(len(cell) > 15 or re.search(r"(?<![a-z^-])\d", cell) for cell in below):
        return headings, heading_row + 1
    if sum(map(bool, below)) < 2 and not any(depth_unit(f"({cell})") for cell in below):
        return headings, heading_row + 1
    pairs = zip(headings, (cell.strip("()[]") for cell in below), strict=True)
    return [f"{name} ({unit})" if unit and f"({unit})" not in name else name for name, unit in pairs], heading_row + 2


def the_one(found: list[Grid], fits: Callable[[Grid], object], what: str, notes: list[Note]) -> Grid | None:
    """Choose the only sheet that fits, or return None if there is none. Several are refused."""
    fitting = [grid for grid in found if fits(grid)]
    if len(fitting) > 1:
        raise PmpxlError(
            f"{fitting[0].place} is one of several with {what}: {listed(grid.sheet for grid in fitting)}. Keep one "
            "such sheet in the file."
        )
    if fitting and len(found) > 1:
        others = listed(grid.sheet for grid in found if grid is not fitting[0])
        notes.append(Note(f"Only {fitting[0].place} was read, and not: {others}."))
    return fitting[0] if fitting else None


def numbers(texts: Texts, where: values.Where) -> Floats:
    """Read a column of numbers, with NaN for a blank or a mark of no value.

    `where` names the place of a cell, by its index.
    """
    try:
        plain = texts.astype(float)
        if not np.isinf(plain).any():
            return plain
    except ValueError:
        pass
    codes, distinct = coded(texts)
    values.require_one_decimal_mark(
        [each.strip() for each in distinct], lambda index: where(int(np.argmax(codes == index)))
    )
    return values.read_numbers(texts, where)
