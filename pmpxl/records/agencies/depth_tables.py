"""What agencies' tables of design depths share: a row for each duration, and a column for each return period."""

import re
from dataclasses import dataclass

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid
from pmpxl.records.sources.opening import tidy

AGAIN = "Download the file again."
_NOTICED, _TOO_COARSE = 0.01, 0.05  # the error that rounding an intensity may bring


@dataclass(frozen=True)
class PublishedDepths:
    """An agency's design depths for one point.

    `depths` has a row for each of `hours`, and a column for each of `return_periods`. NaN: the agency gives none.

    `series` is "annual", whose periods are 1 / AEP, or "partial", whose periods are average recurrence intervals.
    """

    source: str
    checksum: str
    title: str
    units: str
    series: str
    latitude: float | None
    longitude: float | None
    hours: Floats
    return_periods: Floats
    depths: Floats
    notes: list[Note]


def lines(grid: Grid, count: int) -> list[list[str]]:
    """The filled cells of each of the first rows."""
    return [[tidy(cell) for cell in grid.row(row) if cell] for row in range(min(count, len(grid.cells)))]


def require_count(cells: list[str], count: int, place: str) -> None:
    if len(cells) != count:
        raise PmpxlError(f"{place} has {len(cells)} values for {count} return periods. {AGAIN}")


def rising(cells: list[str], place: str) -> Floats:
    """Read one duration's figures, which must rise with their return periods."""
    figures = [values.number(cell) for cell in cells]
    if None in figures:
        raise PmpxlError(f'{place}: "{cells[figures.index(None)][:40]}" is not a number. {AGAIN}')
    row = np.array(figures, dtype=float)
    if (np.diff(row, prepend=0) < 0).any():
        raise PmpxlError(f"{place}: a value is negative, or falls as the return period grows. {AGAIN}")
    return row


def rounding_error(cells: list[str], least: float) -> float:
    """Estimate the share by which the least of a row may be out, judged by the row's decimals."""
    decimals = max(len(re.sub(r"^\d*[.,]?", "", cell)) for cell in cells)
    return 0.5 / 10.0**decimals / least if least else np.inf


def from_intensities(
    rates: dict[float, Floats], errors: dict[float, float], place: str, notes: list[Note]
) -> dict[float, Floats]:
    """Turn intensities into depths, and leave out the durations that rounding has spoilt.

    Whole mm/h say little of a day's depth.
    """
    kept = {hours: hours * row for hours, row in rates.items() if errors[hours] <= _TOO_COARSE}
    cure = "Download the depths instead."
    if not kept:
        raise PmpxlError(f"{place} has intensities that are rounded too coarsely to give depths. {cure}")
    if dropped := [f"{hours:g}" for hours in rates if hours not in kept]:
        said = (
            f"The intensities in {place} for {listed(dropped, 19)} hours are rounded too coarsely, and were left out."
        )
        notes.append(Note(f"{said} {cure}", True))
    worst = max(errors[hours] for hours in kept)
    said = f"{place} gives intensities, which were multiplied by their durations."
    notes.append(Note(f"{said} Their rounding may move a depth by {worst:.1%}.", worst > _NOTICED))
    return kept


def stacked(rows: dict[float, Floats], place: str, notes: list[Note], slack: float = 0.0) -> Floats:
    """Stack the rows as one table, and warn if a depth falls by more than the share `slack` as the duration grows."""
    depths = np.array(list(rows.values()))
    if (falls := (depths[1:] < depths[:-1] * (1 - slack)).any(axis=1)).any():
        notes.append(
            Note(f"In {place}, depths fall as the duration grows to {list(rows)[falls.argmax() + 1]:g} h.", True)
        )
    return depths
