"""Tables that are folded or turned to suit a page, rearranged into one with a row for each time."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from pmpxl.records import words
from pmpxl.records.layouts import dates, tables
from pmpxl.records.record import Note
from pmpxl.records.sources.grid import Grid, Integers, Texts

_SEARCHED, _MOST_TURNED, _DAYS = 20, 2000, 365


def _rebuilt(grid: Grid, heading: int, headings: list[str], blocks: list[Texts]) -> Grid:
    """Make a grid in which the blocks stand one under another. The lines above the headings are kept."""
    top = np.full((heading + 1, len(headings)), "", dtype=object)
    top[:heading, 0], top[heading] = [grid.text(row, row + 1) for row in range(heading)], headings
    rows: Integers = np.concatenate([np.arange(heading + 1), *[np.arange(heading + 1, len(grid.cells))] * len(blocks)])
    return replace(grid, cells=np.concatenate([top, *blocks]), coded={}, times={}, widths=[], lines=grid.line(rows))


def _side_by_side(grid: Grid, heading: int, cells: list[str]) -> Grid | None:
    """Stack blocks of columns that each begin with the same heading of a year or a date, or return None."""
    first = next((cell for cell in cells if words.means("year", cell) or words.means("date", cell)), None)
    starts = [index for index, cell in enumerate(cells) if cell == first]
    steps = {later - earlier for earlier, later in pairwise(starts)}
    if len(steps) != 1 or min(steps) < 2 or grid.times or grid.by_spaces:
        return None
    left, step = min(starts[0], next(index for index, cell in enumerate(cells) if cell)), steps.pop()
    width = len(list(filter(None, cells[left : left + step])))
    lefts = [left + number * step for number in range(len(starts))]
    if lefts[-1] + width > len(cells):
        return None
    titles = [cells[each + width - 1] for each in lefts]
    are_stations, blocks = len(set(titles)) > 1, []
    for number, each in enumerate(lefts):
        block = grid.cells[heading + 1 :, each : each + width]
        label = np.where((block != "").any(axis=1), titles[number] if are_stations else f"block {number + 1}", "")
        blocks.append(np.column_stack([block, label.astype(object)]))
    return _rebuilt(grid, heading, [*cells[left : left + width], "Station" if are_stations else "Block"], blocks)


def _times_across(cells: list[str]) -> list[int]:
    """Find the columns of a row that is a run of years or dates, after at most a few labels."""
    years = [(index, year) for index, cell in enumerate(cells) if (year := dates.year_of(cell))]
    if len(years) > 2 and np.median(np.abs(np.diff([year for _, year in years]))) == 1:
        found = [index for index, _ in years]
    else:
        found = [index for index, cell in enumerate(cells) if dates.is_date(cell)]
    return found if len(found) > max(2, 0.6 * sum(map(bool, cells))) else []


def _a_column_a_year(grid: Grid, heading: int, years: list[int]) -> Grid:
    """Stack a table that has a column for each year.

    The days of the year run down the side: as a month and a day, a day number, or such as "1 Jan".
    """
    cells, body = grid.row(heading), grid.cells[heading + 1 :]
    side, blocks = body[:, : years[0]], []
    is_named = years[0] == 1 and dates.is_date(f"{side[0, 0]} 2000")
    for index in years:
        year = np.full(len(body), cells[index], dtype=object)
        when = [side[:, 0] + " " + year] if is_named else [year, side]
        blocks.append(np.where((body[:, index] != "")[:, None], np.column_stack([*when, body[:, index]]), ""))
    headings = ["Date"] if is_named else ["Year", *(cells[: years[0]] if years[0] > 1 else ["Day of year"])]
    return _rebuilt(grid, heading, [*headings, "Value"], blocks)


def _turned(grid: Grid, heading: int) -> Grid:
    """Turn each column into a row, whose place in the file is then that of the row of times."""
    body = grid.cells[heading:].T
    top = np.full((heading, body.shape[1]), "", dtype=object)
    top[:, 0] = [grid.text(row, row + 1) for row in range(heading)]
    rows = np.minimum(np.arange(heading + len(body)), heading)
    return replace(grid, cells=np.concatenate([top, body]), coded={}, times={}, lines=grid.line(rows))


def _times_run_down(grid: Grid, row: int) -> bool:
    """Tell whether the rows under this one have their own headings, over a column of dates or of years in step."""
    below = [cells for number, cells in tables.first_rows(grid, row + _SEARCHED).items() if number > row]
    for heading, *cells in zip(*below, strict=True):
        years = [year for cell in cells if (year := dates.year_of(cell))]
        is_timed = len(set(filter(dates.is_date, cells))) > 2 or (len(years) > 2 and set(np.abs(np.diff(years))) == {1})
        if is_timed and not tables.is_key(heading) and sum(map(tables.is_key, cells)) > len(cells) / 2:
            return True
    return False


def upright(grid: Grid, notes: list[Note]) -> Grid:
    """Rearrange a grid so that it has a row for each time. One that has already is returned as it is."""
    for row, cells in tables.first_rows(grid, _SEARCHED).items():
        below = len(grid.cells) - row - 1
        if stacked := _side_by_side(grid, row, cells):
            notes.append(Note("The table's blocks stand side by side, and were read one after another."))
            return stacked
        if (
            (across := _times_across(cells))
            and below
            and not any(map(dates.is_date, grid.row(row + 1)[across[0] + 1 :]))
            and not _times_run_down(grid, row)
        ):
            if below >= _DAYS and across[0] and dates.year_of(cells[across[0]]) and below < _DAYS + 30:
                notes.append(Note("The table has a column for each year, and a row for each day."))
                return _a_column_a_year(grid, row, across)
            if below < _MOST_TURNED and not any(map(dates.year_of, grid.cells[row + 1 : row + 3, 0])):
                notes.append(Note("The table's times run across it, so each row was read as a column."))
                return _turned(grid, row)
        if any(dates.is_date(cell) or dates.year_of(cell) for cell in cells[:1]):
            break
    return grid
