"""NOAA's GHCN-Daily .dly format: a line for each month and element, with 31 values and their flags."""

import re

import numpy as np

from pmpxl.core.maxima import DAY_MINUTES, Series
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note, Record, listed

_LINE = re.compile(r"^[A-Z]{2}[0-9A-Za-z_-]{9}\d{4}(0[1-9]|1[0-2])[A-Z][A-Z0-9*]{3}[ \d-]{4}\d", re.MULTILINE)
_MISSING = -9999


def recognises(text: str) -> bool:
    return bool(_LINE.search(text[:2000]))


def read(text: str, label: str) -> Record:
    days, tenths, failed, stations = [], [], [], set()
    for number, line in enumerate(text.splitlines(), start=1):
        if line[17:21] != "PRCP":
            continue
        try:
            month = np.datetime64(f"{line[11:15]}-{line[15:17]}")
            dates = np.arange(month, month + 1, dtype="datetime64[D]")
            fields = [line.ljust(269)[21 + 8 * day : 29 + 8 * day] for day in range(dates.size)]
            values = [int(field[:5]) for field in fields]
        except ValueError:
            raise PmpxlError(f"{label}, line {number} is damaged. Download the file again.") from None
        stations.add(line[:11])
        failed += [date for date, field in zip(dates, fields, strict=True) if field[6] != " "]
        days.append(dates)
        tenths += [np.nan if v == _MISSING or f[6] != " " else v for v, f in zip(values, fields, strict=True)]
    if len(stations) != 1:
        raise PmpxlError(f"{label} has rainfall (PRCP) for {len(stations)} stations. Give one station's file.")
    notes = [Note(f"Failed NOAA's quality checks, and taken as missing: {listed(failed)}.")] if failed else []
    series = Series.of(np.concatenate(days), np.array(tenths) / 10, DAY_MINUTES)
    return Record(stations.pop(), "mm", series, notes=notes)
