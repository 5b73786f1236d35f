"""Cells that were selected in a spreadsheet, kept as a file so that they are read as any other file is.

The file has one sheet. Its rows keep their numbers, so that a message names the row that the user sees.
"""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note
from pmpxl.records.sources import merged
from pmpxl.records.sources.grid import Grid, Texts
from pmpxl.records.sources.merged import Corners
from pmpxl.xlsx.addresses import address, column_number

SIGNATURE = b"pmpxl selected cells\n"
_CORNER = re.compile(r"([A-Z]{0,3})(\d*)")


class Selected(NamedTuple):
    content: bytes
    notes: list[Note]


def _corners(cells: str, height: int, width: int) -> Corners:
    """Read an address such as $B$3:$C$9, $B:$C or $3:$9 as its corners, which count from 0."""
    ends = [_CORNER.fullmatch(end) for end in cells.replace("$", "").strip().split(":")]
    first, last = ends[0], ends[-1]
    if not (first and last and first[0] and last[0]):
        raise PmpxlError(f'The selection "{cells}" cannot be read. Select one block of cells, and try again.')
    top, left = int(first[2] or 1), column_number(first[1] or "A")
    bottom, right = int(last[2] or height), column_number(last[1]) if last[1] else width
    return (top - 1, left - 1), (bottom - 1, right - 1)


def _address(corners: Corners) -> str:
    return ":".join(address(row + 1, column + 1) for row, column in corners)


def _part(corners: Corners) -> tuple[slice, slice]:
    (top, left), (bottom, right) = corners
    return slice(top, bottom + 1), slice(left, right + 1)


def _table_around(corners: Corners, is_filled: NDArray[np.bool_]) -> Corners:
    """Widen a range until only empty rows and columns touch it, as Ctrl+* does."""
    (top, left), (bottom, right) = corners
    while True:
        before = top, left, bottom, right
        rows = np.asarray(is_filled[:, max(left - 1, 0) : right + 2].any(axis=1))
        while top > 0 and rows[top - 1 : top].any():
            top -= 1
        while bottom + 1 < len(rows) and rows[bottom + 1]:
            bottom += 1
        columns = np.asarray(is_filled[max(top - 1, 0) : bottom + 2].any(axis=0))
        left -= int(left > 0 and columns[left - 1 : left].any())
        right += int(columns[right + 1 : right + 2].any())
        if (top, left, bottom, right) == before:
            return (top, left), (bottom, right)


def _beyond(table: Corners, is_filled: NDArray[np.bool_], cells: Texts) -> list[Note]:
    """Warn if an empty row may have cut the table short: a row with numbers lies beyond it, in the same columns."""
    (top, _), (bottom, _) = table
    columns = _part(table)[1]
    for row in np.flatnonzero(is_filled[:, columns].sum(axis=1) >= min(2, columns.stop - columns.start)):
        if not top <= row <= bottom and any(text[:1].isdigit() for text in cells[row, columns]):
            text = (
                f"The table around the selected cell is {_address(table)}. Row {row + 1} has numbers too, beyond an "
                "empty row, and was not read. If it belongs to the record, select all the cells or the whole columns."
            )
            return [Note(text, is_warning=True)]
    return []


def _kept_merges(cells: Texts, merges: Sequence[Corners], is_chosen: NDArray[np.bool_], kept: Texts) -> list[Corners]:
    """Cut each merged cell down to what is selected of it, and put its text in the first of those cells in `kept`."""
    places, found = np.cumsum(is_chosen.any(axis=0)) - 1, []
    for merge in merges:
        inside = np.argwhere(is_chosen[_part(merge)]) + merge[0]
        if inside.size:
            (top, left), (bottom, right) = inside.min(axis=0).tolist(), inside.max(axis=0).tolist()
            kept[top, left] = cells[merge[0]]
            found.append(((top, int(places[left])), (bottom, int(places[right]))))
    return found


def cut_out(cells: Texts, merges: Sequence[Corners], sheet: str, selection: str) -> Selected:
    """Keep only the selected cells of a sheet. One cell stands for the table around it.

    `selection` is one address, or several with commas between them. The columns between those are closed up.
    """
    height, width = cells.shape
    is_filled = cells != ""
    for merge in merges:
        is_filled[_part(merge)] = is_filled[_part(merge)].any()
    areas, notes = [_corners(each, height, width) for each in selection.split(",")], []
    if len(areas) == 1 and (areas[0] in merges or (areas[0][0] == areas[0][1] and ":" not in selection)):
        areas = [_table_around(areas[0], is_filled)]
        notes = _beyond(areas[0], is_filled, cells)
    is_chosen = np.zeros_like(is_filled)
    for area in areas:
        is_chosen[_part(area)] = True
    if not (rows := np.flatnonzero((is_chosen & is_filled).any(axis=1))).size:
        raise PmpxlError(
            f'The selected cells of sheet "{sheet}" are empty. Select the table with its headings, or one cell in it.'
        )
    is_chosen[rows[-1] + 1 :] = False
    kept = np.where(is_chosen, cells, "")
    kept_merges = _kept_merges(cells, merges, is_chosen, kept)
    ends = int(rows[-1]), width - 1
    used = [(first, (min(last[0], ends[0]), min(last[1], ends[1]))) for first, last in areas]
    place = f'sheet "{sheet}", cells ' + " and ".join(_address(area) for area in used if area[0] <= area[1])
    parts = place, [sheet, kept[: rows[-1] + 1, is_chosen.any(axis=0)].tolist(), kept_merges]
    return Selected(SIGNATURE + "\n".join(map(json.dumps, parts)).encode("ascii"), notes)


def title(content: bytes, name: str) -> str:
    """Return a file's name, with the sheet and the range if it holds selected cells."""
    return f"{name}, {json.loads(content.splitlines()[1])}" if content.startswith(SIGNATURE) else name


def grid(content: bytes, name: str) -> Grid:
    sheet, rows, merges = json.loads(content.splitlines()[2])
    return merged.fill(Grid(title(content, name), np.array(rows, dtype=object), sheet), merges)
