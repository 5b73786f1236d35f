"""Reading a `network` argument: a column of annual maxima for each station."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain
from typing import Annotated

import numpy as np

from pmpxl.core.network import Network
from pmpxl.core.numerics import Floats
from pmpxl.errors import WrongKind
from pmpxl.functions.machinery.cells import Cell, Grid, Value, describe
from pmpxl.functions.machinery.kinds import (
    Whole,
    Word,
    in_order_of_years,
    is_heading,
    is_missing,
    read_kept,
    read_line,
    read_numbers,
    read_years,
    require_maxima,
)

LEAVE_OUT = "Leave out?"
_MOST_LISTED = 12


def _are_years(values: np.typing.NDArray[np.float64]) -> bool:
    return (
        values.size > 2
        and bool(((values >= 1600) & (values <= 2400) & (values % 1 == 0)).all())
        and bool(np.median(np.abs(np.diff(values))) == 1)
    )


def _without_years_left_out(table: Grid, name: str) -> tuple[Grid, Floats]:
    """Split a whole table into its stations' columns, with the rows that are left out emptied, and its years."""
    kept = [True, *read_kept([row[-1:] for row in table[1:]], name)]
    empty: list[Cell] = [None] * (len(table[0]) - 2)
    columns = [row[1:-1] if is_kept else empty for row, is_kept in zip(table, kept, strict=True)]
    return columns, read_years([row[:1] for row in table], name)


def read_columns(grid: Grid, name: str) -> Network:
    """Read a block that has a column of depths for each station.

    If any cell of the first row is a heading, all are, so a station may be named by a number. A block whose last column
    is headed "Leave out?" is a whole table, with the years in its first column.
    """
    headed, years = any(is_heading(cell) and not is_missing(cell) for cell in grid[0]), None
    if len(grid) > 1 and grid[0][-1] == LEAVE_OUT:
        grid, years = _without_years_left_out(grid, name)
    names, records = [], []
    for number, cells in enumerate(zip(*grid, strict=True), start=1):
        heading = f"{cells[0]:.15g}" if isinstance(cells[0], float) else str(cells[0] or "")
        names.append(heading if headed and heading else f"Station {number}")
        depths = read_numbers([None, *cells[1:]] if headed else list(cells), f"column {number} of {name}", low=0)
        records.append(in_order_of_years(depths, years))
        if _are_years(records[-1]):
            raise WrongKind(f"Column {number} of {name} holds years. Select the stations' columns alone.")
    return Network(tuple(names), tuple(records))


@dataclass(frozen=True)
class _Block:
    """A range that equals another only if each cell is of the same type too: Python takes TRUE for 1."""

    rows: tuple[tuple[Cell, ...], ...]
    types: tuple[type, ...]


@lru_cache(maxsize=2)  # a study gives the same network to some twenty functions
def _read_once(block: _Block, name: str) -> Network:
    network = read_columns(list(map(list, block.rows)), name)
    for number, record in enumerate(network.records, start=1):
        require_maxima(record, f"Column {number} of {name}")
    return network


def read_network(grid: Grid, name: str) -> Network:
    """Read columns of annual maxima. One that is plainly a daily or hourly series is refused."""
    return _read_once(_Block(tuple(map(tuple, grid)), tuple(map(type, chain.from_iterable(grid)))), name)


@lru_cache(maxsize=4)  # so that each cell of a range of return periods meets the same network
def without(network: Network, leave_out: tuple[Cell, ...] | None) -> Network:
    if leave_out is None:
        return network
    count = len(network.records)
    if any(leave_out[count:]) or any(record.size for record in network.records[len(leave_out) :]):
        raise WrongKind(f"leave_out has {len(leave_out)} cells for {count} stations. Give one for each.")
    leave_out = (*leave_out, *[None] * count)[:count]  # blank cells or empty columns at the end do no harm
    marks = [cell.casefold() if isinstance(cell, str) else cell for cell in leave_out]
    for number, mark in enumerate(marks, start=1):
        if mark not in (None, "no", "yes", False, True):
            raise WrongKind(f'Cell {number} of leave_out is {describe(mark)}. Use "yes", "no" or a blank.')
    kept = (
        record[:0] if mark in ("yes", True) else record for record, mark in zip(network.records, marks, strict=True)
    )
    return replace(network, records=tuple(kept))


def _as_name(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell or "").split())


def in_order_of(stations: Network, peaks: Network, headings: tuple[Cell, ...] | None) -> Network:
    """Give each station the column of peaks that has its name, or the one in its own place if that has no name."""
    if headings is None:
        return peaks
    if len(headings) != len(peaks.records):
        raise WrongKind(f"peak_columns has {len(headings)} cells for {len(peaks.records)} columns. Give one for each.")
    names, wanted = ([_as_name(cell).casefold() for cell in each] for each in (headings, stations.names))
    known = {"", *wanted}
    if strays := [_as_name(cell) for cell, name in zip(headings, names, strict=True) if name not in known]:
        listed = ", ".join(strays[:_MOST_LISTED]) + (" and others" if strays[_MOST_LISTED:] else "")
        raise WrongKind(
            f"The annual maxima have no column for {listed}. Spell each name as it is there, or clear its peaks."
        )
    by_name, none = dict(zip(names, peaks.records, strict=True)), np.empty(0)
    records = []
    for place, (name, maxima) in enumerate(zip(wanted, stations.records, strict=True)):
        here = names[place] if place < len(names) else None
        is_here = here == name or (here == "" and name not in by_name)
        records.append(none if not maxima.size else peaks.records[place] if is_here else by_name.get(name, none))
    return replace(stations, records=tuple(records))


def chosen_columns(
    table: list[tuple[Value, ...]], columns: tuple[Cell, ...] | None, leave_out: tuple[Cell, ...] | None
) -> list[tuple[Value, ...]]:
    """Pick the named columns from a table that has a heading and a row for each station.

    Chosen columns have no heading, and line up with `leave_out`.
    """
    if columns is None:
        return table
    headings = Word("", [str(heading).casefold() for heading in table[0]])
    places = [list(headings.choices).index(headings.read(cell, "columns")) for cell in columns]
    rows = [tuple(row[place] for place in places) for row in table[1:]]
    return (rows + [("",) * len(places)] * len(leave_out))[: len(leave_out)] if leave_out else rows


Headings = Annotated[
    tuple[Cell, ...],
    Whole("Headings of the result, to get those columns alone.", lambda grid, name: tuple(read_line(grid, name))),
]
Stations = Annotated[
    Network,
    Whole(
        "A column of annual maxima for each station; a heading row is optional. Or a whole table: the years first, "
        'and last a column headed "Leave out?".',
        read_network,
    ),
]
LeaveOut = Annotated[
    tuple[Cell, ...],
    Whole('A cell for each station: "yes" leaves it out.', lambda grid, name: tuple(read_line(grid, name))),
]
