"""A gridded storm in a table: a row for each cell and a column for each time, or a row for each cell and time."""

import re
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates, tables, values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import grid_cells, opening
from pmpxl.records.sources.grid import Grid, Integers, Texts, coded, require_size
from pmpxl.records.sources.grid_cells import Cells, Lattice
from pmpxl.records.units import depth_unit, hours_of_rate, km2_per_unit

# A heading takes the first role that it fits.
_ROLES = {
    "latitude": words.ROLES["latitude"],
    "longitude": words.ROLES["longitude"],
    "area": re.compile(rf"^(?!.*{words.ROLES['rain'].pattern}).*{words.ROLES['area'].pattern}"),  # not "surface rain"
    "row": re.compile(r"^(row|j|iy|y|northing)( k?m)?$"),
    "column": re.compile(r"^(col|column|i|ix|x|easting)( k?m)?$"),
    "depth": re.compile(rf"{words.ROLES['rain'].pattern}|{words.ROLES['depth'].pattern}|^(tp|pr|qpe|intensity)\b"),
    "hour": words.ROLES["hour"],
    "date": words.ROLES["date"],
    "unit": words.ROLES["unit"],
}
_UNIT_IN_HEADING = re.compile(r"\s*[(\[][^)\]]*[)\]]$|[ _](mm|in)$")
_FEWEST_CELLS = 4


class Layout(NamedTuple):
    """Where a gridded table's headings and body are, and the role of each column.

    `steps` are the columns that are headed by a time, and are none in the long layout.
    """

    heading_row: int
    top: int
    headings: list[str]
    columns: dict[str, list[int]]
    steps: list[int]


def _is_time(heading: str) -> bool:
    return dates.is_date(_UNIT_IN_HEADING.sub("", heading)) or (dates.is_serial(heading) and float(heading) > 10_000)


def layout(grid: Grid) -> Layout | None:
    """Find the layout of a gridded table, or return None if no row is headed with a latitude and a longitude."""
    for row, headings in tables.first_rows(grid, 30).items():
        steps = [index for index, heading in enumerate(headings) if _is_time(heading)]
        columns: dict[str, list[int]] = {}
        for index in sorted(set(range(len(headings))) - set(steps)):
            plain = words.plain(headings[index]) if len(headings[index]) < 60 else ""
            role = next((role for role, pattern in _ROLES.items() if pattern.search(plain)), "")
            columns.setdefault(role, []).append(index)
        if "latitude" in columns and "longitude" in columns:
            headings, top = opening.with_units(grid, row)
            return Layout(row, top, headings, columns, steps)
    return None


def is_gridded(grid: Grid) -> bool:
    """Tell whether a table is of grid cells, and not of gauges.

    Gauges have names, or stand alone or scattered. Cells have areas, or line up.
    """
    found = layout(grid)
    if not found or not (found.steps or ("depth" in found.columns and {"date", "hour"} & found.columns.keys())):
        return False
    others = [found.headings[index] for index in found.columns.get("", [])]
    if any(words.means(role, each) for role in ("station", "name") for each in others if words.plain(each) != "id"):
        return False

    def places(*roles: str) -> set[tuple[str, str]]:
        pairs = grid.cells[found.top :, [found.columns[role][0] for role in roles]].tolist()
        return {(first, second) for first, second in pairs if values.number(first) is not None}

    def line_up(pairs: set[tuple[str, str]]) -> bool:
        return len(pairs) >= _FEWEST_CELLS and 2 * min(len(set(axis)) for axis in zip(*pairs, strict=True)) <= len(
            pairs
        )

    positions = places("latitude", "longitude")
    if "area" in found.columns:
        return len(positions) >= _FEWEST_CELLS
    return line_up(positions) or ({"row", "column"} <= found.columns.keys() and line_up(places("row", "column")))


def _parsed(texts: Texts, place: str, notes: list[Note]) -> Times:
    """Read texts as times.

    Where the day or the month could come first, only one order may give a storm's even steps.
    """
    try:
        return dates.parse(texts, place, None, notes, months_matter=True)
    except Question:
        readings = [dates.parse(texts, place, order, notes) for order in ("day-first", "month-first")]
    if np.array_equal(readings[0], readings[1], equal_nan=True):
        return readings[0]
    steps = [np.unique(np.diff(np.unique(times))) for times in readings]
    even = [times for times, step in zip(readings, steps, strict=True) if step.size == 1 and step[0] < 28 * 1440]
    if len(even) != 1:
        raise PmpxlError(
            f'{place}: times such as "{texts[0]}" could have the day or month first. Write them as 2018-09-13 19:00.'
        )
    notes.append(Note(f'In {place}, "{texts[0]}" was read as {even[0][0].item():%d %B %Y}, which gives even steps.'))
    return even[0]


class _Reader:
    def __init__(self, grid: Grid, found: Layout, notes: list[Note]) -> None:
        self.grid, self.found, self.notes = grid, found, notes
        body = grid.cells[found.top :]
        north, east = (self.index(role) or 0 for role in ("latitude", "longitude"))
        is_row = body[:, north] != grid.cells[found.heading_row, north]  # the headings may be repeated
        is_odd = dates.each(body[:, east], lambda text: not text.strip())
        is_odd |= dates.each(body[:, 0], lambda text: text[:1].isalpha() and opening.is_total([text]))
        for index in np.flatnonzero(is_odd).tolist():
            filled = list(filter(None, grid.row(found.top + index)))
            is_row[index] = len(filled) > 1 and not opening.is_total(filled)
            if filled and not is_row[index]:
                notes.append(Note(f'{grid.at(found.top + index)} was passed over: "{filled[0][:40]}".', True))
        self.rows = found.top + np.flatnonzero(is_row)
        if not self.rows.size:
            raise PmpxlError(f"{grid.place} has no cells under its headings. Check that it was saved whole.")

    def index(self, role: str) -> int | None:
        indices = self.found.columns.get(role, [])
        if len(indices) > 1:
            raise PmpxlError(
                f"{self.grid.place} has several columns that could be the {role}: "
                f"{listed(self.found.headings[index] for index in indices)}. Keep one."
            )
        return indices[0] if indices else None

    def heading(self, role: str) -> str:
        index = self.index(role)
        return "" if index is None else self.found.headings[index]

    def texts(self, role: str) -> Texts:
        return np.asarray(self.grid.cells[self.rows, self.found.columns[role][0]])

    def where(self, index: int) -> str:
        return self.grid.at(int(self.rows[index]))

    def numbers(self, role: str) -> Floats:
        """Read the numbers of a column that must be filled."""
        texts = self.texts(role)
        is_position = role in ("latitude", "longitude")  # 35,125 is no thousands
        found = values.read_numbers(texts, self.where) if is_position else opening.numbers(texts, self.where)
        if np.isnan(found).any():
            raise PmpxlError(f"{self.where(int(np.isnan(found).argmax()))} has no {role}. Give it, or remove the row.")
        return found

    def depths(self, columns: list[int]) -> Floats:
        block = self.grid.block(self.rows, columns)
        return opening.numbers(block.ravel(), lambda index: self.where(index // len(columns))).reshape(block.shape)

    def areas_km2(self) -> Floats | None:
        if not (heading := self.heading("area")):
            return None
        areas = self.numbers("area")
        if (areas <= 0).any():
            raise PmpxlError(f"{self.where(int((areas <= 0).argmax()))}: a cell's area must be above 0. Mend it.")
        if not (unit := km2_per_unit(heading)):
            self.notes.append(
                Note(f"{self.grid.place} does not state the unit of its areas, and was read as km2.", True)
            )
        return areas * (unit or 1)

    def lattice(self, firsts: Integers) -> Lattice | None:
        if not (self.heading("row") and self.heading("column")):
            return None
        return grid_cells.lattice_of(self.numbers("row")[firsts], self.numbers("column")[firsts])

    def times(self) -> Times:
        """Read the time of each row, in the long layout."""
        role = "date" if self.heading("date") else "hour"
        column, texts = self.found.columns[role][0], self.texts(role)
        codes, distinct = coded(texts)
        times = _parsed(np.array([each.strip() for each in distinct], object), self.grid.place, self.notes)[codes]
        if (ready := self.grid.times.get(column)) is not None:
            offsets = self.rows - (len(self.grid.cells) - ready.size)
            times[offsets >= 0] = ready[offsets[offsets >= 0]]
        if role == "date" and self.heading("hour"):
            clock = self.texts("hour")
            minutes = dates.each(clock, lambda text: dates.minutes_of(text if ":" in text else f"{text.strip()}:00"))
            times = np.where(minutes < 0, np.datetime64("NaT", "m"), times + minutes.astype("timedelta64[m]"))
        if np.isnat(times).any():
            raise PmpxlError(
                f"{self.where(int(np.isnat(times).argmax()))}: the time cannot be read. Write it as 2018-09-13 19:00."
            )
        return times

    def require_once(self, keys: Integers, what: str) -> None:
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
        if firsts.size < keys.size:
            second = int((firsts[which] != np.arange(keys.size)).argmax())
            first = self.grid.line(self.rows[firsts[which[second]]])
            raise PmpxlError(f"{self.where(second)} repeats the {what} of {self.grid.row_word} {first}. Keep one.")

    def wide(self, cells: Integers) -> tuple[Times, Floats]:
        self.require_once(cells, "cell")
        headings, steps = self.found.headings, self.found.steps
        for index in self.found.columns.get("", []):
            is_among = steps[0] < index and (index < steps[-1] or not headings[index])
            if (is_among or headings[index][:1].isdigit()) and any(self.grid.cells[self.rows, index]):
                raise PmpxlError(
                    f'{self.grid.at(self.found.heading_row)}: the heading "{headings[index][:40]}" of column '
                    f"{index + 1} is not a time. Write it as 2018-09-13 19:00, and check that no row is too long."
                )
        texts = np.array([_UNIT_IN_HEADING.sub("", headings[index]) for index in steps], dtype=object)
        times = _parsed(texts, self.grid.place, self.notes)
        if np.isnat(times).any():
            raise PmpxlError(
                f'{self.grid.place}: there is no such time as "{texts[np.isnat(times).argmax()]}". Mend it.'
            )
        return times, self.depths(steps)

    def long(self, cells: Integers) -> tuple[Times, Floats]:
        depth = self.index("depth")
        if depth is None or not (self.heading("date") or self.heading("hour")):
            raise PmpxlError(
                f'{self.grid.place} has no times, or no depths. Head a column of depths with each time, as "2018-09-13 '
                '19:00"; or give columns "time" and "depth (mm)", with a row for each cell and time.'
            )
        times, steps = np.unique(self.times(), return_inverse=True)
        self.require_once(cells * times.size + steps, "cell and the time")
        require_size(self.grid.place, int(cells.max()) + 1, times.size)
        depths = np.zeros((cells.max() + 1, times.size))
        depths[cells, steps] = self.depths([depth])[:, 0]
        if absent := depths.size - cells.size:
            said = f"{self.grid.place} has no row for {absent:,} of its {depths.size:,} pairs of a cell and a time."
            self.notes.append(Note(f"{said} They count as dry.", True))
        return times, depths

    def unit(self) -> tuple[str | None, float | None]:
        """Find the unit of depth and, for a rate, the hours in its unit."""
        said = {
            found[0] for index in self.found.steps if (found := _UNIT_IN_HEADING.search(self.found.headings[index]))
        }
        said |= {f"({text})" for text in set(self.texts("unit"))} if self.heading("unit") else set()
        if len(said) > 1:
            raise PmpxlError(f"{self.grid.place} has several units: {listed(sorted(said))}. Use one.")
        own = said.pop() if said else "" if self.found.steps else self.heading("depth")
        preamble = self.grid.text(0, self.found.heading_row)
        for text, is_heading in ((re.sub(r"(mm|in)[_ ](h|hr)\b", r"\1/h", own), True), (preamble, False)):
            if unit := depth_unit(re.sub(r"/\s*[a-z]+", "", text), is_heading=is_heading):
                if hours_of_rate(text) or not re.search(r"(mm|in)\s*/|\b(rate|intensity)\b", text.replace("_", " ")):
                    return unit, hours_of_rate(text)
                raise PmpxlError(f'{self.grid.place}: "{text[:60]}" is a rate of no known unit. Give depths, or mm/h.')
        if re.search(r"\b(rate|intensity|m|s)\b", words.plain(own)):
            raise PmpxlError(f'{self.grid.place}: "{own}" is in no known unit. Give depths in mm or inches, or mm/h.')
        return None, None


def read(grid: Grid, found: Layout, notes: list[Note]) -> Cells:
    """Read the cells of a gridded table. The cells keep the order in which they first come."""
    import pandas as pd

    reader = _Reader(grid, found, notes)
    latitudes, longitudes = reader.numbers("latitude"), reader.numbers("longitude")
    cells = pd.factorize(latitudes + 1j * longitudes)[0]
    firsts = np.unique(cells, return_index=True)[1]
    times, depths = reader.wide(cells) if found.steps else reader.long(cells)
    unused = found.columns.get("", []) + (found.columns.get("depth", []) if found.steps else [])
    if headings := [found.headings[index] for index in unused if found.headings[index]]:
        notes.append(Note(f"Columns of {grid.place} that were not read: {listed(headings)}."))
    areas = reader.areas_km2()
    unit, per_hours = reader.unit()
    return Cells(
        latitudes[firsts],
        longitudes[firsts],
        times,
        depths,
        unit=unit,
        per_hours=per_hours,
        areas_km2=None if areas is None else areas[firsts],
        lattice=reader.lattice(firsts),
    )
