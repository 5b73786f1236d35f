"""NOAA's GHCN-Daily .dly format: a line for each month and element, with 31 values and their flags."""

import re

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import dates
from pmpxl.records.record import Note, Readings, listed

_LINE = re.compile(r"^[A-Z]{2}[0-9A-Za-z_-]{9}\d{4}(0[1-9]|1[0-2])[A-Z][A-Z0-9*]{3}[ \d-]{4}\d", re.MULTILINE)
_MISSING = -9999


def recognises(text: str) -> bool:
    return bool(_LINE.search(text[:2000]))


def _element(text: str, element: str, place: str) -> dict[str, tuple[Readings, np.typing.NDArray[np.str_]]]:
    """Each station's values, with the two flags of each: how it was measured, and any check that it failed."""
    found: dict[str, list[tuple[int, int, int, list[int], list[str]]]] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        if line[17:21] == element:
            whole = line.ljust(269)
            fields = [whole[start : start + 8] for start in range(21, 269, 8)]
            try:
                row = (
                    number,
                    int(line[11:15]),
                    int(line[15:17]),
                    [int(field[:5]) for field in fields],
                    [f[5:7] for f in fields],
                )
            except ValueError:
                raise PmpxlError(f"{place}, line {number} is damaged or cut short. Download the file again.") from None
            found.setdefault(line[:11], []).append(row)
    stations = {}
    for station, rows in found.items():
        lines, years, months, tenths, flags = (np.array(column) for column in zip(*rows, strict=True))
        times = dates.compose(years[:, None], months[:, None], np.arange(1, 32))
        if (damaged := np.isnat(times[:, 0]) | ((tenths < 0) & (tenths != _MISSING)).any(axis=1)).any():
            raise PmpxlError(f"{place}, line {lines[damaged][0]} is damaged. Download the file again.")
        real = ~np.isnat(times)
        depths = np.where(tenths == _MISSING, np.nan, tenths)[real]
        readings = Readings(place, times[real], depths, "D", "0.1mm", np.repeat(lines, real.sum(axis=1)), station)
        stations[station] = readings, flags[real]
    return stations


def read(text: str, place: str, notes: list[Note]) -> list[Readings]:
    stations, totals = _element(text, "PRCP", place), _element(text, "MDPR", place)
    if not stations:
        raise PmpxlError(f"{place} has no rainfall (PRCP) lines. Choose a station that measures rain.")
    for station, (found, flags) in stations.items():
        failed, presumed = ~np.char.endswith(flags, " "), np.char.startswith(flags, "P")
        if failed.any():
            days = listed(found.times[failed].astype("datetime64[D]"))
            notes.append(Note(f"Failed NOAA's quality checks, and taken as missing: {days}."))
            found.doubtful += list(zip(found.times[failed], found.depths[failed].tolist(), strict=True))
        if presumed.any():
            notes.append(Note(f"Not reported but presumed dry by NOAA, and taken as missing: {presumed.sum():,} days."))
        found.depths[failed | presumed] = np.nan
        if station in totals:
            gathered = totals[station][0].subset(np.flatnonzero(~np.isnan(totals[station][0].depths)))
            found.accumulations += list(zip(gathered.times, gathered.depths.tolist(), strict=True))
            found.depths[np.isin(found.times, gathered.times)] = np.nan
    return [found for found, _ in stations.values()]
