"""The reading plan in words: what each line and column of a table was taken for."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Table, Texts

_ROLES = {
    "date": "Time",
    "year": "Time",
    "month": "Time",
    "day": "Time",
    "day_number": "Time",
    "hour": "Time",
    "minute": "Time",
    "zone": "Time zone",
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
    "dew_point": "Dew point",
    "wind": "Wind speed",
    "direction": "Wind direction",
    "ignored": "Ignored",
}
_SAMPLE, _MOST_NAMED, _LONGEST_CELL = 2000, 6, 24


class Column(NamedTuple):
    """What one column was taken for, in words: its `role` is such as "Rain", and its `measure` "depths in mm"."""

    label: str
    role: str = "Ignored"
    measure: str = ""


def of_columns(opening: str, columns: Iterable[Column]) -> Note:
    """Write the plan of any table. The roles come in the order first met, and the ignored columns last."""
    groups: dict[tuple[str, str], list[str]] = {}
    for column in sorted(columns, key=lambda column: column.role == "Ignored"):
        groups.setdefault((column.role, column.measure), []).append(column.label)
    parts = [opening]
    for (role, measure), labels in groups.items():
        is_a_run = len(labels) > _MOST_NAMED and role.startswith("Rain,")
        named = f"the {len(labels):,} from {labels[0]} to {labels[-1]}" if is_a_run else listed(labels, 30)
        parts.append(f"{role}: {named}" + (f", as {measure}" if measure else ""))
    return Note(f"Plan: {'. '.join(parts)}.")


def few_values(cells: Sequence[str] | Texts, count: int = 3) -> str:
    """Show the first few different cells of a column, by which a user can tell what it holds."""
    shown: list[str] = []
    for cell in chain(cells[:_SAMPLE], cells[:: max(1, len(cells) // _SAMPLE)]):
        if (text := " ".join(cell.split())[:_LONGEST_CELL]) and text not in shown:
            shown.append(text)
            if len(shown) == count:
                break
    return ("; " if any("," in cell for cell in shown) else ", ").join(shown) or "empty"


def with_values(table: Table, index: int) -> str:
    """Name a column, with a few of its values."""
    return f"{table.label(index)} ({few_values(table.column(index))})"


def in_use(table: Table) -> list[int]:
    """List the columns that have a heading or hold anything."""
    return [
        index for index, heading in enumerate(table.headings) if heading or (table.column(index)[:_SAMPLE] != "").any()
    ]


def describe(table: Table, measures: Mapping[int, str] | None = None) -> Note:
    """Write the note of how a record's table was read. `measures` has the quantity and unit of each column of values.

    Every column that holds anything is named. The file is not, so that files of one layout share one plan.
    """
    grid, order, measures = table.grid, list(_ROLES.values()), measures or {}
    opening = "No headings"
    if table.heading_row is not None:
        opening = f"Headings on {grid.row_word} {grid.line(np.array(table.heading_row))}"
    opening += ", under a title" if table.preamble.strip() else ""
    columns = [
        Column(table.label(index), _ROLES[table.roles.get(index, "ignored")], measures.get(index, ""))
        for index in sorted({*in_use(table), *table.roles})
    ]
    return of_columns(opening, sorted(columns, key=lambda column: order.index(column.role)))
