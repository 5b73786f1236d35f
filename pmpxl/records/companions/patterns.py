"""Temporal patterns as they are downloaded: NOAA Atlas 14's distributions, and ARR's increments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pmpxl import files
from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import values
from pmpxl.records.record import Note
from pmpxl.records.sources import opening
from pmpxl.records.sources.grid import Grid

_CASES = re.compile(
    r"(?:cumulative percentages of total precipitation for )?((?:first|second|third|fourth) quartile|all)(?: cases)?"
)
_ACROSS = "percent of duration"
_ROUNDING = 0.3  # percent: ARR's longest patterns have 56 increments, each rounded to 0.01
_EVEN = 0.0011  # of the storm: times are rounded to 0.1% of it, not always to the nearest
_AGAIN = "Download the file again."


@dataclass(frozen=True)
class Pattern:
    """A storm's temporal pattern.

    `cumulative` is the share that has fallen at equal parts of the storm: 0 at its start, and 1 at its end.
    """

    name: str
    duration_h: float
    cumulative: Floats
    notes: tuple[Note, ...] = ()


def _filled(grid: Grid, row: int) -> list[str]:
    """Read a row's cells, without the blank ones before and after."""
    cells = grid.row(row)
    used = [index for index, cell in enumerate(cells) if cell]
    return cells[used[0] : used[-1] + 1] if used else []


def _figures(cells: list[str], place: str) -> Floats:
    found = [values.number(cell) for cell in cells]
    if None in found:
        cell = cells[found.index(None)]
        raise PmpxlError(
            f"{place}: " + (f'"{cell[:40]}" is not a number. ' if cell else "a value is missing. ") + _AGAIN
        )
    return np.array(found, dtype=float)


def _shares(percents: Floats, name: str, places: list[str]) -> Floats:
    """Turn cumulative percentages into shares, and refuse any that do not rise from 0 to 100.

    `places` has the line of each value.
    """
    if (dips := np.flatnonzero(np.diff(percents) < 0)).size:
        before, after = percents[dips[0] : dips[0] + 2]
        raise PmpxlError(
            f'{places[dips[0] + 1]}: the pattern "{name}" dips from {before:g}% to {after:g}%, which would be '
            f"negative rain. {_AGAIN}"
        )
    if percents[0] != 0:
        raise PmpxlError(f'{places[0]}: the pattern "{name}" starts at {percents[0]:g}%, not 0. {_AGAIN}')
    if abs(percents[-1] - 100) > _ROUNDING:
        raise PmpxlError(f'{places[-1]}: the pattern "{name}" sums to {percents[-1]:g}%, not 100%. {_AGAIN}')
    return np.asarray(percents / percents[-1])


def _arr_heading(grid: Grid) -> int | None:
    for row in range(min(30, len(grid.cells))):
        headings = [words.plain(cell).replace(" ", "") for cell in _filled(grid, row)]
        if headings[:4] == ["eventid", "duration", "timestep", "region"]:
            return row
    return None


def _arr(grid: Grid, heading: int) -> Iterator[tuple[int, Pattern]]:
    """Read ARR's patterns, of which each has a row.

    The fifth column is the class of AEP or, for areal patterns, the area.
    """
    headings = _filled(grid, heading)
    area_unit = " km2" if len(headings) > 4 and words.means("area", headings[4]) else ""
    for row in range(heading + 1, len(grid.cells)):
        cells, place = _filled(grid, row), grid.at(row)
        if not cells or cells == headings:
            continue
        if len(cells) < 6:
            raise PmpxlError(f'{place}: "{cells[0][:40]}" has no increments. {_AGAIN}')
        minutes, step = _figures(cells[1:3], place)
        increments = _figures(cells[5:], place)
        length = f"{minutes:g} min" if minutes < 60 else f"{minutes / 60:g} h"
        name = opening.tidy(f"{cells[0].removesuffix('.0')} ({length}, {cells[4].lower()}{area_unit})")
        if step <= 0 or increments.size * step != minutes:
            raise PmpxlError(
                f'{place}: the pattern "{name}" has {increments.size} increments of {step:g} minutes, which do not '
                f"make its {minutes:g} minutes. {_AGAIN}"
            )
        shares = _shares(np.append(0, increments.cumsum()), name, [place] * (increments.size + 1))
        yield row, Pattern(name, float(minutes / 60), shares)


def _atlas_titles(grid: Grid) -> dict[int, str]:
    """Find the row of each table's title, and the cases that it is for."""
    titles = {}
    for row in range(min(2000, len(grid.cells))):
        first = next(filter(None, grid.row(row)), "")
        if first[:1].isalpha() and (found := _CASES.fullmatch(words.plain(first))):
            titles[row] = "All cases" if found[1] == "all" else found[1].capitalize()
    return titles


def _chance(cell: str, place: str) -> str:
    """Read a chance as a percentage, allowing that a spreadsheet turns "50%" into 0.5."""
    figure = float(_figures([cell.removesuffix("%")], place)[0])
    return f"{figure if cell.endswith('%') or figure >= 1 else round(100 * figure, 6):g}%"


def _heading_and_body(grid: Grid, cases: str, rows: range, lines: dict[int, list[str]]) -> tuple[int, list[int]]:
    """Find the row of a table's headings and the rows under it, which must all be as wide."""
    heading = next((row for row, cells in lines.items() if words.plain(cells[0]) in ("hours", _ACROSS)), None)
    body = [row for row in lines if heading is not None and row > heading]
    if heading is None or not body or len(lines[heading]) < 2:
        raise PmpxlError(f'{grid.at(rows.start)}: the table "{cases}" has no headings, or no rows. {_AGAIN}')
    width = len(lines[heading])
    if uneven := [row for row in body if len(lines[row]) != width]:
        raise PmpxlError(f"{grid.at(uneven[0])} does not have a value under each of the {width} headings. {_AGAIN}")
    return heading, body


def _require_rising(grid: Grid, times: Floats, end: float, rows: list[int]) -> None:
    """Refuse times that do not rise from 0 to the storm's end. `rows` has the row of each time."""
    is_astray = np.append(times[0] != 0, np.diff(times) <= 0)
    is_astray[-1] |= times[-1] != end or times.size < 2
    if is_astray.any():
        row = rows[is_astray.argmax()]
        raise PmpxlError(f"{grid.at(row)}: the times do not rise from 0 to {end:g}. {_AGAIN}")


def _atlas_table(grid: Grid, cases: str, rows: range, stated_h: float | None) -> Iterator[tuple[int, Pattern]]:
    """Read the patterns in one of Atlas 14's tables.

    Most volumes have a row for each time, in hours. The first have a column for each, in percent of the storm.
    """
    lines = {row: cells for row in rows if (cells := _filled(grid, row))}
    heading, body = _heading_and_body(grid, cases, rows, lines)
    curves = np.array([_figures(lines[row][1:], grid.at(row)) for row in body])
    if is_across := words.plain(lines[heading][0]) == _ACROSS:
        times = _figures(lines[heading][1:], grid.at(heading))
        chances = [_chance(lines[row][0], grid.at(row)) for row in body]
        if not stated_h:
            raise PmpxlError(f'{grid.place} has lost its line that says "for the 24-hour duration", or such. {_AGAIN}')
    else:
        times = np.concatenate([_figures(lines[row][:1], grid.at(row)) for row in body])
        chances, curves = [_chance(cell, grid.at(heading)) for cell in lines[heading][1:]], curves.T
    end = 100 if is_across else stated_h or times[-1]
    _require_rising(grid, times, end, [heading] * times.size if is_across else body)
    parts = np.linspace(0, 1, times.size)
    is_even = np.abs(times / end - parts).max() <= _EVEN
    for index, (chance, curve) in enumerate(zip(chances, curves, strict=True)):
        name, own_rows = f"{cases}, {chance}", [body[index]] * times.size if is_across else body
        shares = _shares(curve, name, [grid.at(row) for row in own_rows])
        notes = () if is_even else (Note(f'The times of "{name}" are uneven, so it was interpolated.'),)
        shares = shares if is_even else np.interp(parts, times / end, shares)
        yield own_rows[0], Pattern(name, float(stated_h or end), shares, notes)


def _atlas(grid: Grid, titles: dict[int, str]) -> Iterator[tuple[int, Pattern]]:
    stated = re.search(r"for the (\d+) hour duration", words.plain(grid.text(0, min(titles))))
    for start, stop in zip(titles, [*list(titles)[1:], len(grid.cells)], strict=True):
        yield from _atlas_table(grid, titles[start], range(start, stop), float(stated[1]) if stated else None)


def _has_patterns(grid: Grid) -> bool:
    if _arr_heading(grid) is not None:
        return True
    start = words.plain(grid.text(0, min(20, len(grid.cells)))[:4000])
    return bool(re.search(f"temporal distribution data|cumulative percentages of total precip|{_ACROSS}", start))


def looks_like(path: Path) -> bool:
    return any(map(_has_patterns, opening.glance(path)))


def read_patterns(path: Path) -> list[Pattern]:
    """Read all the temporal patterns in a file, in the file's order."""
    grid = opening.the_one(opening.grids(files.read_bytes(path), path.name), _has_patterns, "patterns", [])
    found: dict[str, Pattern] = {}
    if grid:
        heading = _arr_heading(grid)
        titles = _atlas_titles(grid) if heading is None else {}
        for row, pattern in _arr(grid, heading) if heading is not None else _atlas(grid, titles) if titles else ():
            if found.setdefault(pattern.name, pattern) is not pattern:
                raise PmpxlError(f'{grid.at(row)}: the pattern "{pattern.name}" is given twice. Keep one.')
    if not found:
        raise PmpxlError(
            f"{path.name} holds no temporal patterns. Give NOAA Atlas 14's temporal distributions, or ARR's "
            "Increments.csv, as downloaded."
        )
    return list(found.values())
