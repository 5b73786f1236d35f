"""Merged cells: which of them hold for every cell that they cover."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pmpxl.records import units, words
from pmpxl.records.layouts import dates, values
from pmpxl.records.record import Readings
from pmpxl.records.sources.grid import Grid, Texts

Corners = tuple[tuple[int, int], tuple[int, int]]


def _is_figure(text: str) -> bool:
    return values.number(text) is not None or dates.is_date(text) or dates.minutes_of(text) >= 0


def _is_depth(text: str) -> bool:
    """Tell whether a cell is a depth with its unit, such as "540 mm"."""
    parts = units.figure_and_unit(text)
    return parts is not None and units.quantity(parts[1]) == "depth" and parts[1] != "m"  # "30 m" may head minutes


def _runs_through_time(cells: Texts) -> bool:
    """Tell whether cells are different dates or times, or count by ones as days and years do."""
    if all(cell.isdecimal() for cell in cells):
        return all(abs(int(later) - int(earlier)) == 1 for earlier, later in pairwise(cells))
    return len(set(cells)) == len(cells) and all(dates.is_date(cell) or dates.minutes_of(cell) >= 0 for cell in cells)


def _heads_columns(cells: Texts, top: int, bottom: int, across: slice) -> bool:
    """Tell whether a merged text is a heading over sub-headings, and not a title."""
    if bottom + 1 >= len(cells) or np.count_nonzero(cells[top] != "") < 2:
        return False
    under = cells[bottom + 1, across]
    are_a_calendar = len(under) >= 12 and (len(under) in (24, 31) or all(map(words.month_number, under)))
    return all(under) and not are_a_calendar and not cells[bottom + 1, 0] and not any(map(_is_figure, cells[top]))


def fill(grid: Grid, ranges: Iterable[Corners]) -> Grid:
    """Write each merged cell into the rows that it covers, and a merged heading over each of its sub-headings.

    An amount that covers several times is their total, so it is not repeated. It is listed in the grid's `totals`.
    """
    cells, (height, width), totals = grid.cells.copy(), grid.cells.shape, []
    for (top, left), (bottom, right) in ranges:
        if top >= height or left >= width or not (text := grid.cells[top, left]):
            continue
        down, across, amount = slice(top, bottom + 1), slice(left, right + 1), values.number(text)
        if bottom == top and amount is not None:
            totals += [(top, amount)] if amount and width > 24 else []  # in a row of days or of hours
        elif amount and any(_runs_through_time(grid.cells[down, column]) for column in range(left)):
            totals.append((top, amount))
        elif right > left and _heads_columns(grid.cells, top, bottom, across):
            cells[top, across] = text
        elif any(_is_figure(cell) or _is_depth(cell) for cell in grid.cells[top]):
            is_used = (grid.cells[down] != "").any(axis=1)
            cells[top + np.flatnonzero(is_used), left] = text
    return replace(grid, cells=cells, totals=[(row + 1, amount) for row, amount in totals])


def set_totals_aside(grid: Grid, found: Readings) -> None:
    """Make each depth that is merged over several times an accumulation, so that no one time has it."""
    for line, amount in grid.totals if found.period == "D" else ():
        for index in np.flatnonzero((found.lines == line) & (found.depths == amount))[:1]:
            found.accumulations.append((found.times[index], amount))
            found.depths[index] = np.nan
