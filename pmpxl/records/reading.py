"""Reading a station file."""

import hashlib
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd

from pmpxl import files
from pmpxl.core.maxima import DAY_MINUTES, Series
from pmpxl.errors import PmpxlError
from pmpxl.records import ghcn
from pmpxl.records.record import Maximum, Note, Record


def _table(text: str, path: Path) -> Record:
    """A heading row, then a year or an ISO date in the first column and a depth in the second."""
    try:
        table = pd.read_csv(io.StringIO(text), comment="#")
        when, depths = table.iloc[:, 0], table.iloc[:, 1].to_numpy(dtype=float)
        years = when.dtype.kind == "i"
        times = when if years else pd.to_datetime(when, format="%Y-%m-%d")
    except (ValueError, IndexError) as error:
        raise PmpxlError(f"{path} is not a table of year or date, then depth ({error}).") from None
    if times.duplicated().any() or (depths < 0).any():
        raise PmpxlError(f"{path} has a repeated year or date, or a negative depth. Mend it.")
    unit = re.search(r"(?<![a-z])(mm|in)(?![a-z])", str(table.columns[1]).lower())
    record = Record(path.stem, unit[1] if unit else None)
    if years:
        record.maxima = [Maximum(int(y), float(d)) for y, d in zip(when, depths, strict=True) if not np.isnan(d)]
    else:
        record.series = Series.of(times.to_numpy(), depths, DAY_MINUTES)
    return record


def read(path: Path, units: str | None = None) -> Record:
    content = files.read_bytes(path)
    text = content.decode("utf-8-sig", errors="replace")
    record = ghcn.read(text, str(path)) if ghcn.recognises(text) else _table(text, path)
    record.source, record.checksum = path.name, hashlib.sha256(content).hexdigest()
    if units and record.units and units != record.units:
        raise PmpxlError(f"{path} says that its depths are in {record.units}, not {units}. Leave out the unit.")
    if not (units or record.units):
        record.notes.append(Note("The file does not state its unit, and was read as mm.", is_warning=True))
    record.units = record.units or units or "mm"
    return record
