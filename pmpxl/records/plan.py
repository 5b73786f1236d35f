"""The reading plan in words: what each line and column of a table was taken for."""

import numpy as np

from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Table

_ROLES = {
    "date": "Time",
    "year": "Time",
    "month": "Time",
    "day": "Time",
    "day_number": "Time",
    "hour": "Time",
    "minute": "Time",
    "station": "Station",
    "name": "Station",
    "latitude": "Position",
    "longitude": "Position",
    "duration": "Duration",
    "filter": "Choice of rows",
    "unit": "Unit",
    "rain": "Rain",
    "decimals": "Rain",
    "stations": "Rain, a column for each station",
    "months": "Rain, a column for each month",
    "days": "Rain, a column for each day",
    "hours": "Rain, a column for each hour",
    "flags": "Quality flags",
    "dew_point": "Weather",
    "wind": "Weather",
    "direction": "Weather",
    "ignored": "Ignored",
}
_SAMPLE = 2000


def describe(table: Table) -> Note:
    """Write the note of how a table was read.

    Every column that holds anything is named. The file is not, so that files of one layout share one plan.
    """
    grid, groups = table.grid, {words: list[str]() for words in _ROLES.values()}
    for index, heading in enumerate(table.headings):
        if index in table.roles or heading or (table.column(index)[:_SAMPLE] != "").any():
            groups[_ROLES[table.roles.get(index, "ignored")]].append(table.label(index))
    parts = ["No headings"]
    if table.heading_row is not None:
        parts = [f"Headings on {grid.row_word} {grid.line(np.array(table.heading_row))}"]
    parts[0] += ", under a title" if table.preamble.strip() else ""
    for words, labels in groups.items():
        if len(labels) > 6 and words.startswith("Rain,"):
            parts.append(f"{words}: the {len(labels):,} from {labels[0]} to {labels[-1]}")
        elif labels:
            parts.append(f"{words}: {listed(labels, 30)}")
    return Note(f"Plan: {'. '.join(parts)}.")
