"""Brazil's ANA (HidroWeb): a row for each month, which may come both raw and checked, with a status for each day."""

import numpy as np

from pmpxl.records.layouts import calendars, dates
from pmpxl.records.layouts.clocks import Clock
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Table

_ESTIMATED, _DOUBTFUL, _ACCUMULATED = "2", "3", "4"


def recognises(table: Table) -> bool:
    return all(table.named(heading) is not None for heading in ("NivelConsistencia", "Chuva01", "Chuva31Status"))


def read(table: Table, clock: Clock, options: Options, notes: list[Note]) -> Readings:
    months = clock.times.astype("datetime64[M]")
    checked = dates.each(table.column(table.named("NivelConsistencia") or 0), lambda text: text.strip() == "2") > 0
    wanted = checked | ~np.isin(months, months[checked])
    table.rows = table.rows[wanted]
    notes.append(
        Note(f"Checked rows were used for {checked.sum():,} months, and raw ones for {(wanted & ~checked).sum():,}.")
    )
    first_day, first_status = table.named("Chuva01") or 0, table.named("Chuva01Status") or 0
    found = calendars.month_by_day(
        table, Clock(clock.times[wanted], "M"), list(range(first_day, first_day + 31)), options, notes
    )
    days = (found.times.astype("datetime64[D]") - found.times.astype("datetime64[M]")).astype(np.int64)
    status = np.array([text.strip() for text in table.grid.cells[found.lines - 1, first_status + days]])
    for code, kind in ((_ESTIMATED, "estimated"), (_DOUBTFUL, "doubtful")):
        if (marked := (status == code) & ~np.isnan(found.depths)).any():
            fate = "used" if code == _ESTIMATED else "taken as missing"
            notes.append(
                Note(f"Marked as {kind}, and {fate}: {marked.sum():,} values, up to {found.depths[marked].max():g} mm.")
            )
    order = np.argsort(found.times)
    gathered = (status == _ACCUMULATED)[order]
    # A run of accumulated days with no total of its own has it on the next day.
    gathered[1:] |= (gathered & np.isnan(found.depths[order]))[:-1]
    for index in order[gathered & (found.depths[order] > 0)]:
        found.accumulations.append((found.times[index], float(found.depths[index])))
    for index in np.flatnonzero((status == _DOUBTFUL) & (found.depths > 0)):
        found.doubtful.append((found.times[index], float(found.depths[index])))
    found.depths[order[gathered]] = found.depths[status == _DOUBTFUL] = np.nan
    found.units, found.station = "mm", table.grid.cells[table.rows[0], table.named("EstacaoCodigo") or 0].strip()
    return found
