"""NOAA Atlas 14's estimates for a point, as its Precipitation Frequency Data Server delivers them."""

import re

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError
from pmpxl.records.agencies import depth_tables
from pmpxl.records.agencies.depth_tables import AGAIN, PublishedDepths
from pmpxl.records.layouts import values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid
from pmpxl.records.units import hours_in

NAME = "NOAA Atlas 14"

_HEADING = re.compile(r"by duration for (ari|aep)", re.I)


def recognises(grid: Grid) -> bool:
    return any(
        _HEADING.match(cells[0]) or cells[0].lower().startswith("point precipitation frequency estimates (")
        for cells in depth_tables.lines(grid, 30)
        if cells
    )


def _stated(preamble: str, label: str) -> str:
    found = re.search(rf"(?im)^{label}[^:\n]*:[ ,]*(.*)", preamble)
    return "" if not found or found[1].strip() in ("None", "-") else found[1].strip()


def _degrees(preamble: str, label: str) -> float | None:
    found = re.match(r"[-−]?\d+([.,]\d+)?", _stated(preamble, label))
    return values.number(found[0]) if found else None


def _periods(cells: list[str], is_aep: bool, place: str) -> Floats:
    """Read the return periods in the headings. Annual exceedance probabilities are written '1/2, '1/5 and so on."""
    ungrouped = cells[:-1] + [re.sub(r"1[,. ]000$", "1000", last) for last in cells[-1:]]
    spelt = [re.fullmatch(r"'?1/(\d+)" if is_aep else r"(\d+)(?:[.,]00?)?", cell) for cell in ungrouped]
    periods = np.array([float(found[1]) if found else 0 for found in spelt])
    if not periods.size or (np.diff(periods, prepend=0) <= 0).any():
        raise PmpxlError(f"{place}: the headings are not return periods in rising order: {listed(cells)}. {AGAIN}")
    return periods


def _estimates_heading(grid: Grid, lines: list[list[str]], headings: list[int]) -> int:
    """Choose the row that heads the one table of estimates, among the tables of their confidence limits."""
    if not headings:
        raise PmpxlError(f'{grid.place} has no line that starts "by duration for". {AGAIN}')
    titles = {row: next((" ".join(cells) for cells in lines[:row][::-1] if cells), "") for row in headings}
    estimates = [row for row in headings if not re.search("bound|limit|confidence", titles[row], re.I)]
    if not estimates:
        raise PmpxlError(f"{grid.place} has confidence limits, but no table of the estimates. Download those.")
    if len(estimates) > 1:
        raise PmpxlError(f"{grid.at(estimates[1])} starts a second table of estimates. Keep one point in a file.")
    return estimates[0]


def _rows(
    grid: Grid, lines: list[list[str]], heading: int, count: int, *, are_rates: bool
) -> tuple[dict[float, Floats], dict[float, float]]:
    """Read the `count` figures of each duration under the heading, and the share by which rounding may move them."""
    rows: dict[float, Floats] = {}
    errors: dict[float, float] = {}
    for row, cells in enumerate(lines[heading + 1 :], start=heading + 1):
        if not cells:
            continue
        if re.match(r"(?i)precipitation frequency|date/time|pyruntime", cells[0]):
            break
        hours = hours_in(cells[0])
        if not hours or hours <= max(rows, default=0):
            raise PmpxlError(f'{grid.at(row)}: "{cells[0][:40]}" is not the next longer duration. {AGAIN}')
        rows[hours] = depth_tables.rising(cells[1:], grid.at(row))
        depth_tables.require_count(cells[1:], count, grid.at(row))
        errors[hours] = depth_tables.rounding_error(cells[1:], rows[hours][0])
        if not are_rates and not rows[hours][0]:
            raise PmpxlError(f"{grid.at(row)} has a depth of 0. {AGAIN}")
    return rows, errors


def read(grid: Grid, source: str, checksum: str, notes: list[Note]) -> PublishedDepths:
    """Read the file's estimates, and pass over their confidence limits."""
    lines = depth_tables.lines(grid, 200)
    headings = [row for row, cells in enumerate(lines) if cells and _HEADING.match(cells[0])]
    heading = _estimates_heading(grid, lines, headings)
    preamble = "\n".join(", ".join(cells) for cells in lines[: headings[0]])
    unit = re.search(r"(?i)frequency estimates \((inches|millimeters)(/hour)?\)", preamble)
    if not unit:
        raise PmpxlError(f"{grid.place} has lost its first line, which gives its unit. {AGAIN}")
    is_aep = "aep" in lines[heading][0].lower()
    periods = _periods(lines[heading][1:], is_aep, grid.at(heading))
    rows, errors = _rows(grid, lines, heading, periods.size, are_rates=bool(unit[2]))
    if not rows:
        raise PmpxlError(f"{grid.place} is cut short: it has no depths. {AGAIN}")
    if max(rows) < 24 * 60:
        notes.append(Note(f"{source} stops at {max(rows):g} hours, where Atlas 14 goes on to 60 days."))
    rows = depth_tables.from_intensities(rows, errors, source, notes) if unit[2] else rows
    depths = depth_tables.stacked(rows, source, notes)
    volume = re.search(r"NOAA Atlas[^\n]*", preamble)
    location = _stated(preamble, "location name") or _stated(preamble, "station name")
    return PublishedDepths(
        source=source,
        checksum=checksum,
        title=", ".join(filter(None, [volume[0] if volume else NAME, location])),
        units="in" if unit[1].lower() == "inches" else "mm",
        series="annual" if is_aep or "annual" in _stated(preamble, "time series type").lower() else "partial",
        latitude=_degrees(preamble, "latitude"),
        longitude=_degrees(preamble, "longitude"),
        hours=np.array(list(rows)),
        return_periods=periods,
        depths=depths,
        notes=notes,
    )
