"""NOAA's GHCN-Daily .dly format: a line for each month and element, with 31 values and their flags."""

import re

import numpy as np
from numpy.typing import NDArray

from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import dates
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.sources.grid import coded

_LINE = re.compile(r"^[A-Z]{2}[0-9A-Za-z_-]{9}\d{4}(0[1-9]|1[0-2])[A-Z][A-Z0-9*]{3}[ \d-]{4}\d", re.MULTILINE)
_MISSING, _WIDTH = -9999, 269
_DAY = np.dtype([("value", "U5"), ("flags", "U2"), ("source", "U1")])
_FIELDS = np.dtype([("station", "U11"), ("year", "U4"), ("month", "U2"), ("element", "U4"), ("days", _DAY, 31)])


def recognises(text: str) -> bool:
    return bool(_LINE.search(text[:2000]))


def _numbers(fields: NDArray[np.str_], lines: list[int], place: str) -> NDArray[np.int64]:
    """Read fixed-width fields as whole numbers, with a row for each of the `lines`. Each distinct text is read once."""
    codes, distinct = coded(fields.ravel().astype(object))
    codes, numbers = codes.reshape(fields.shape), []
    for code, text in enumerate(distinct):
        try:
            numbers.append(int(text))
        except ValueError:
            line = lines[np.argwhere(codes == code)[0, 0]]
            raise PmpxlError(f"{place}, line {line} is damaged or cut short. Download the file again.") from None
    return np.array(numbers)[codes]


def _element(text: list[str], element: str, place: str) -> dict[str, tuple[Readings, NDArray[np.str_]]]:
    """Read each station's values of one element, such as PRCP.

    Each value has two flags: how it was measured, and any check that it failed.
    """
    found: dict[str, list[int]] = {}
    for number, line in enumerate(text, start=1):
        if line[17:21] == element:
            found.setdefault(line[:11], []).append(number)
    stations = {}
    for station, lines in found.items():
        rows = np.array([text[number - 1].ljust(_WIDTH) for number in lines], f"U{_WIDTH}").view(_FIELDS)
        years, months, tenths = (
            _numbers(each, lines, place) for each in (rows["year"], rows["month"], rows["days"]["value"])
        )
        times = dates.compose(years[:, None], months[:, None], np.arange(1, 32))
        if (damaged := np.isnat(times[:, 0]) | ((tenths < 0) & (tenths != _MISSING)).any(axis=1)).any():
            raise PmpxlError(f"{place}, line {lines[damaged.argmax()]} is damaged. Download the file again.")
        real = ~np.isnat(times)
        depths = np.where(tenths == _MISSING, np.nan, tenths)[real]
        readings = Readings(place, times[real], depths, "D", "0.1mm", np.repeat(lines, real.sum(axis=1)), station)
        stations[station] = readings, rows["days"]["flags"][real]
    return stations


def read(text: str, place: str, notes: list[Note]) -> list[Readings]:
    lines = text.split("\n")
    stations, totals = _element(lines, "PRCP", place), _element(lines, "MDPR", place)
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
