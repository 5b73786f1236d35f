"""Australia's Bureau of Meteorology: design rainfalls for a point, from its Design Rainfall Data System (2016)."""

import math
import re
from itertools import pairwise

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.agencies import depth_tables
from pmpxl.records.agencies.depth_tables import AGAIN, PublishedDepths
from pmpxl.records.layouts import values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid
from pmpxl.records.units import hours_in

NAME = "Bureau of Meteorology"

_TITLE = re.compile(r"(?:(?:all|ifd|rare|(?:very )?frequent) )?design rainfall (depth|intensit|coefficient)\w*", re.I)
_UNIT = re.compile(r" ?\(mm(/hr?)?\)", re.I)
_CELL, _REQUESTED, _LABEL = "nearest grid cell", "requested coordinate", "location label"
_PROBABILITY = re.compile(r"1 ?in ?(\d{1,3}(?:[, ]000)+|\d+)|(\d*[.,]?\d+) ?(%|ey)?")
_PERCENTAGES = (0.632, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)  # the Bureau's own, as a workbook holds them
_ONCE_A_YEAR = -1 / math.expm1(-1)
_NO_ESTIMATE = "-"
_LONGEST_H = 168
_MOST_LINES = 1000
_GREATEST_FALL = 0.2  # of a depth, from one duration to the next: far more than rounding explains
_FARTHEST_CELL = 0.025  # degrees: the spacing of the grid


def _period(heading: str) -> float | None:
    """Read a heading such as "1%", "1 in 200" or "0.5EY" as 1 / AEP.

    It may have a footnote's mark. Any other heading gives None.
    """
    if not (found := _PROBABILITY.fullmatch(heading.casefold().strip("'#*^ "))):
        return None
    if found[1]:
        years = float(re.sub(r"\D", "", found[1]))
        return years if 1 < years < math.inf else None
    figure = float(found[2].replace(",", "."))
    if found[3] == "ey":
        return -1 / math.expm1(-figure) if figure else None
    chance = figure / 100 if found[3] else figure
    if not (0 < chance < 1 if found[3] else chance in _PERCENTAGES):
        return None
    return _ONCE_A_YEAR if round(chance, 3) == _PERCENTAGES[0] else round(1 / chance, 8)


def _is_heading(cells: list[str]) -> bool:
    return [words.plain(cell) for cell in cells[:2]] == ["duration", "duration in min"]


def _stated(lines: list[list[str]], label: str) -> list[str]:
    return next((cells[1:] for cells in lines if cells and words.plain(cells[0]) == label), [])


def recognises(grid: Grid) -> bool:
    """Tell whether a table is the Bureau's.

    It has the Bureau's headings, or else its title and a position, as the file of coefficients has.
    """
    lines = [cells for cells in depth_tables.lines(grid, 30) if cells]
    return any(_is_heading(cells) and any(map(_period, cells[2:])) for cells in lines) or (
        any(_TITLE.match(cells[0]) for cells in lines) and bool(_stated(lines, _CELL) or _stated(lines, _REQUESTED))
    )


def _title(grid: Grid, lines: list[list[str]], notes: list[Note]) -> tuple[str, bool]:
    """Find the table's title, and tell whether it is of intensities."""
    titles = [(row, found) for row, cells in enumerate(lines) if cells and (found := _TITLE.match(" ".join(cells)))]
    if len(titles) > 1:
        raise PmpxlError(f"{grid.at(titles[1][0])} starts a second table of design rainfalls. Keep one in a file.")
    if not titles:
        raise PmpxlError(
            f'{grid.place} has lost its title, such as "IFD Design Rainfall Depth (mm)", which tells depths from '
            f"intensities. {AGAIN}"
        )
    row, title = titles[0]
    kind = title[1].casefold()
    if kind == "coefficient":
        raise PmpxlError(
            f"{grid.at(row)}: these are the coefficients of the Bureau's curves, and not depths. Download the table "
            "of depths instead."
        )
    unit = _UNIT.match(title.string, title.end())
    if not unit or bool(unit[1]) == (kind == "depth"):
        raise PmpxlError(f"{grid.at(row)}: the title gives neither depths in mm nor intensities in mm/h. {AGAIN}")
    if added := title.string[unit.end() :].strip(" -"):
        notes.append(
            Note(f'{grid.at(row)} adds "{added[:60]}" to the title. Check that the depths are unaltered.', True)
        )
    return title.string[: unit.end()], bool(unit[1])


def _check_preamble(grid: Grid, preamble: list[list[str]], notes: list[Note]) -> None:
    """Refuse depths for winter, and warn if the file does not name the Bureau.

    Other programs write this layout too, with depths of their own.
    """
    said = {row: " ".join(cells).casefold() for row, cells in enumerate(preamble)}
    for row, line in said.items():
        if re.search(r"\bwinter\b", line) and not line.startswith(_LABEL):
            raise PmpxlError(
                f"{grid.at(row)} speaks of winter, so the depths may not be the whole year's. Download them without "
                "the winter factor."
            )
    if not any(NAME.casefold() in line for line in said.values()):
        text = (
            f"{grid.place} has the layout of the {NAME} but does not name it. Check that the depths are the Bureau's."
        )
        notes.append(Note(text, True))


def _degrees(cells: list[str]) -> tuple[float, float] | None:
    """Read a latitude and a longitude.

    The Bureau takes any latitude as south and any longitude as east, whatever its sign.
    """
    figure = r"[-−]?(\d+(?:[.,]\d+)?)°? ?"
    spelt = rf"latitude:? {figure}(?:\(?([ns])\)?)? longitude:? {figure}(?:\(?([ew])\)?)?"
    if not (found := re.fullmatch(spelt, " ".join(cells).casefold())):
        return None
    latitude, longitude = (float(found[group].replace(",", ".")) for group in (1, 3))
    if not (0 < latitude <= 90 and 0 < longitude <= 180):
        return None
    return latitude if found[2] == "n" else -latitude, -longitude if found[4] == "w" else longitude


def _position(preamble: list[list[str]], place: str, notes: list[Note]) -> tuple[float, float] | None:
    """Read the position of the grid cell, since the point that was asked for may be an easting and a northing."""
    cell, requested = (_degrees(_stated(preamble, label)) for label in (_CELL, _REQUESTED))
    if cell and requested and np.abs(np.abs(cell) - np.abs(requested)).max() > _FARTHEST_CELL:
        notes.append(
            Note(f"In {place}, the grid cell is not at the requested point. The cell's position was used.", True)
        )
    elif requested and not cell:
        notes.append(Note(f"{place} has no grid cell that can be read, so the requested point was used."))
    elif not cell:
        notes.append(Note(f"{place} has no position that can be read. Check that it is for the study's site.", True))
    return cell or requested


def _columns(headings: list[str], place: str, notes: list[Note]) -> list[tuple[float, int]]:
    """Find the return period and the index of each column of 1 EY or rarer, in rising order."""
    columns = []
    for index, heading in enumerate(headings):
        if not (period := _period(heading)):
            raise PmpxlError(
                f'{place}: the heading "{heading[:40]}" is not a probability such as "1%", "1 in 200" or "0.5EY". '
                "Remove that column, or download the file again."
            )
        columns.append((period, index))
    if not (kept := sorted(column for column in columns if column[0] >= _ONCE_A_YEAR)):
        raise PmpxlError(f"{place} has no column of 1 EY or rarer. Download the IFDs or the rare design rainfalls.")
    if frequent := [headings[index] for period, index in columns if period < _ONCE_A_YEAR]:
        notes.append(Note(f"{place}: columns more frequent than 1 EY were passed over: {listed(frequent)}."))
    if bare := [heading for heading in headings if values.number(heading)]:
        notes.append(Note(f"{place}: the headings {listed(bare)} were read as fractions, so that 0.01 is 1% AEP."))
    return kept


def _ungrouped(lines: list[list[str]]) -> list[list[str]]:
    """Remove the thousands separators, if a row such as "24 hour; 1.440" shows which mark that is."""
    for label, minutes, *_ in (cells for cells in lines if cells[1:]):
        found = re.fullmatch(r"(\d+)([,. ])(\d{3})", minutes)
        if found and hours_in(label) == float(found[1] + found[3]) / 60:
            mark = re.compile(rf"^([1-9]\d?)[{found[2]}](?=\d{{3}}\b)")
            return [[mark.sub(r"\1", cell) for cell in cells] for cells in lines]
    return lines


def _hours(cells: list[str], place: str) -> float:
    """Read a row's duration in hours. The row gives it twice, in words and in minutes, and the two must agree."""
    hours, minutes = hours_in(cells[0]), values.number(cells[1]) if cells[1:] else None
    if not hours or not minutes or not math.isclose(hours * 60, minutes, rel_tol=0.005):
        given = listed(f'"{cell[:40]}"' for cell in cells[:2])
        raise PmpxlError(f"{place} does not start with a duration and the same in minutes, but with {given}. {AGAIN}")
    return minutes / 60


def _body(grid: Grid, lines: list[list[str]], heading: int, notes: list[Note]) -> dict[float, int]:
    """Find the row of each duration, from the shortest."""
    rows: dict[float, int] = {}
    winter, remarks = [], []
    for row, cells in enumerate(lines[heading + 1 :], start=heading + 1):
        if not cells or cells == lines[heading]:
            continue
        if _is_heading(cells):
            raise PmpxlError(f"{grid.at(row)} starts a second table of design rainfalls. Keep one in a file.")
        if "winter" in cells[0].casefold():
            winter.append(f'"{cells[0][:40]}"')
        elif not cells[0][0].isdigit() and all(values.number(cell) is None for cell in cells[1:]):
            remarks.append(f'"{", ".join(cells)[:60]}"')
        elif lines[first := rows.setdefault(_hours(cells, grid.at(row)), row)][2:] != cells[2:]:
            raise PmpxlError(
                f"{grid.at(row)} gives other values for the duration of {grid.row_word} {grid.line(np.array(first))}. "
                "Keep one point in a file."
            )
    if winter:
        said = f"{grid.place} has rows for winter, which were passed over: {listed(winter)}."
        notes.append(Note(f"{said} If the winter factor was applied to the depths, download them without it.", True))
    if remarks:
        notes.append(Note(f"{grid.place} has footnotes, which were passed over: {listed(remarks)}."))
    if not rows:
        raise PmpxlError(f"{grid.place} is cut short: it has no depths. {AGAIN}")
    if max(rows) < _LONGEST_H:
        notes.append(Note(f"{grid.place} stops at {max(rows):g} hours, where the Bureau goes on to {_LONGEST_H}."))
    return dict(sorted(rows.items()))


def _figures(cells: list[str], periods: Floats, place: str) -> tuple[Floats, float]:
    """Read a row's figure for each distinct return period, with NaN for a dash.

    Also return the share by which rounding may have moved one.
    """
    given = [cell for cell in cells if cell != _NO_ESTIMATE]
    row = np.full(periods.size, np.nan)
    row[[cell != _NO_ESTIMATE for cell in cells]] = figures = depth_tables.rising(given, place)
    if not figures.all():
        raise PmpxlError(f"{place} has a value of 0. {AGAIN}")
    _, first, same = np.unique(periods, return_index=True, return_inverse=True)
    if not np.array_equal(row[first][same], row, equal_nan=True):
        raise PmpxlError(f"{place} has different values in two columns for the same probability. Keep one of them.")
    if not given:
        return row[first], 0.0
    third_digit = 10 ** (np.floor(np.log10(figures)) - 2)  # the Bureau gives three significant figures
    return row[first], max(depth_tables.rounding_error(given, figures[0]), (third_digit / 2 / figures).max())


def _require_growth(depths: dict[float, Floats], rows: dict[float, int], grid: Grid) -> None:
    for shorter, longer in pairwise(depths):
        if (depths[longer] < depths[shorter] * (1 - _GREATEST_FALL)).any():
            raise PmpxlError(
                f"{grid.at(rows[longer])}: a depth for {longer:g} h is far less than that for {shorter:g} h. A figure "
                f"or the title may have been changed. {AGAIN}"
            )


def read(grid: Grid, source: str, checksum: str, notes: list[Note]) -> PublishedDepths:
    """Read the depths of 1 EY and rarer, in mm, with return periods of 1 / AEP."""
    lines = _ungrouped(depth_tables.lines(grid, _MOST_LINES))
    title, is_intensity = _title(grid, lines, notes)
    if (grid.cells[_MOST_LINES:] != "").any():
        raise PmpxlError(f"{grid.place} has over {_MOST_LINES:,} {grid.row_word}s. Keep only the Bureau's table in it.")
    if (heading := next((row for row, cells in enumerate(lines) if _is_heading(cells)), None)) is None:
        raise PmpxlError(f'{grid.place} has no headings that start "Duration, Duration in min". {AGAIN}')
    _check_preamble(grid, lines[:heading], notes)
    latitude, longitude = _position(lines[:heading], grid.place, notes) or (None, None)
    columns = _columns(lines[heading][2:], grid.at(heading), notes)
    periods = np.array([period for period, _ in columns])
    rows: dict[float, Floats] = {}
    errors: dict[float, float] = {}
    body = _body(grid, lines, heading, notes)
    for hours, row in body.items():
        cells = lines[row][2:]
        depth_tables.require_count(cells, len(lines[heading]) - 2, grid.at(row))
        rows[hours], errors[hours] = _figures([cells[index] for _, index in columns], periods, grid.at(row))
    if is_intensity:
        rows = depth_tables.from_intensities(rows, errors, source, notes)
    _require_growth(rows, body, grid)
    if all(np.isnan(row).all() for row in rows.values()):
        raise PmpxlError(f"{grid.place} has dashes in place of its depths. Download them for a point on land.")
    if lacking := [f"{hours:g}" for hours, row in rows.items() if np.isnan(row).any()]:
        notes.append(Note(f"{grid.place} has dashes, which were left out, at {listed(lacking)} hours.", True))
    slack = 2 * max(errors[hours] for hours in rows) if is_intensity else 0.0
    return PublishedDepths(
        source=source,
        checksum=checksum,
        title=", ".join([f"the {NAME}'s {title}", *_stated(lines[:heading], _LABEL)]),
        units="mm",
        series="annual",
        latitude=latitude,
        longitude=longitude,
        hours=np.array(list(rows)),
        return_periods=np.unique(periods),
        depths=depth_tables.stacked(rows, source, notes, slack),
        notes=notes,
    )
