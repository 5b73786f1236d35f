"""Columns of quality flags: which of them are the rain's, and the readings that they reject."""

import re

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES
from pmpxl.errors import Answer, Question
from pmpxl.records import plan, words
from pmpxl.records.agencies.agency import Agency
from pmpxl.records.layouts import values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.sources.grid import Table

_REJECTING = r"s|suspect|bad|invalid|missing|m|a|acc(?!ept|ura)\w*"
_MOST_REJECTED = 0.3  # of the readings: a commoner mark may well mean "approved" or "manual"


def marked(table: Table, index: int | None, pattern: str) -> NDArray[np.bool_]:
    """Find the rows whose cell in a column matches a pattern. There are none if there is no such column."""
    if index is None:
        return np.zeros(table.rows.size, dtype=bool)
    codes, distinct = table.coded(index)
    return np.array([bool(re.fullmatch(pattern, text.strip().casefold())) for text in distinct], dtype=bool)[codes]


def _subject(heading: str) -> set[str]:
    """Give the words by which a heading names its variable."""
    named = words.plain(re.sub(r"\((mm|in)\)", "", heading)).split()
    return {word for word in named if not words.means("flag", word)}


def _named_by(table: Table, flag: int, variables: list[int]) -> list[int]:
    """List the columns of values that a flag's heading names best, which may be none."""
    subject = _subject(table.headings[flag])
    shared = {index: len(subject & _subject(table.headings[index])) for index in variables}
    if most := max(shared.values(), default=0):
        best = {index: len(_subject(table.headings[index])) for index in variables if shared[index] == most}
        return [index for index, length in best.items() if length == min(best.values())]
    if words.means("rain", table.headings[flag]):
        return [index for index in variables if table.roles.get(index) == "rain"]
    return []


def owners(table: Table) -> dict[int, int | None]:
    """Map each column of flags to the column of values that it names or else stands beside.

    A flag follows its values, unless the table has a flag before its first values and none after its last. One that
    names a variable which the table lacks is left out. A lone one that names nothing may be the whole row's: None.
    """
    open_to_it = [index for index in range(len(table.headings)) if table.roles.get(index, "ignored") == "ignored"]
    rain = [index for index, role in table.roles.items() if role in ("rain", "stations")]
    flags = [index for index in open_to_it if words.means("flag", table.headings[index])]
    if not flags:
        return {}
    others = [index for index in open_to_it if index not in flags and values.is_numeric(table.column(index))]
    variables = sorted(rain + others)
    lead = flags[0] == variables[0] - 1 and flags[-1] < variables[-1]
    found: dict[int, int | None] = {}
    for flag in (index for index in flags if index not in table.roles):
        named = _named_by(table, flag, variables)
        if not named and words.means("variable", table.headings[flag]):
            continue
        side = [index for index in named or variables if (index > flag) == lead] or named or variables
        nearest = min(side, key=lambda index: abs(index - flag))
        is_alone = not named and len(flags) == 1 and (nearest not in rain or flag > max(rain) > min(rain))
        found[flag] = None if is_alone else nearest
    return found


def _reject(table: Table, index: int, rejected: NDArray[np.bool_], found: Readings, notes: list[Note]) -> None:
    if not rejected.any():
        return
    largest = found.depths[rejected].max()
    is_large = bool(largest >= np.nanquantile(found.depths[found.depths > 0], 0.995)) if largest else False
    count = f"{rejected.sum():,} values, up to {largest:g} as written"
    notes.append(Note(f"Flagged in {table.label(index)}, and taken as missing: {count}.", is_large))
    found.depths[rejected] = np.nan


def _do_they_reject(table: Table, flag: int, rain: int, rejected: NDArray[np.bool_]) -> Question:
    reference, marks = table.reference(flag), listed(dict.fromkeys(table.column(flag)[rejected]), 4)
    return Question(
        f"{table.grid.place}: {plan.with_values(table, flag)} marks {rejected.sum():,} rows with {marks}. Does that "
        f"reject their values in {table.label(rain)}?",
        [Answer.of("Yes: take them as missing", flag_column=reference), Answer.of("No: use them", ignore=reference)],
    )


def apply_usual(
    table: Table, rain: int, owned: dict[int, int | None], found: Readings, options: Options, notes: list[Note]
) -> None:
    """Take as missing the readings of one column that its own flags reject, in a table that is no agency's."""
    given = table.asked_for(options.flag_column) if options.flag_column else None
    for flag in [given] if given is not None else [flag for flag, owner in owned.items() if owner in (rain, None)]:
        known = ~np.isnan(found.depths)
        rejected = marked(table, flag, _REJECTING) & known
        is_unsure = given is None and owned[flag] is None
        is_too_common = given is None and rejected.sum() > max(3, _MOST_REJECTED * known.sum())
        if is_too_common or (is_unsure and rejected.any()):
            raise _do_they_reject(table, flag, rain, rejected)
        if not is_unsure:
            table.roles[flag] = "flags"
        _reject(table, flag, rejected, found, notes)


def _without_accumulations(table: Table, found: Readings, total: int, length: int, where: values.Where) -> None:
    """Mark as missing each total over several days, and the days that it covers."""
    totals, days = (values.read_numbers(table.column(index), where) for index in (total, length))
    for row in np.flatnonzero((days > 1) & ~np.isnan(totals)):
        span = np.timedelta64(int(min(days[row], 1000)) * DAY_MINUTES, "m")
        found.depths[(found.times <= found.times[row]) & (found.times > found.times[row] - span)] = np.nan
        found.accumulations.append((found.times[row], float(totals[row])))


def apply_of_agency(table: Table, found: Readings, agency: Agency, where: values.Where, notes: list[Note]) -> None:
    """Apply the flags of an agency's table, but for those that --ignore names."""

    def taken(heading: str) -> int | None:
        index = table.named(heading)
        return None if index is None or table.roles.setdefault(index, "flags") == "ignored" else index

    rejecting, unchecking, total, length = map(taken, (agency.rejected[0], agency.unchecked[0], *agency.accumulated))
    if rejecting is not None:
        _reject(table, rejecting, marked(table, rejecting, agency.rejected[1]) & ~np.isnan(found.depths), found, notes)
    if unchecked := int((marked(table, unchecking, agency.unchecked[1]) & ~np.isnan(found.depths)).sum()):
        notes.append(Note(f"Not yet checked by the agency, and used: {unchecked:,} values."))
    if total is not None and length is not None:
        _without_accumulations(table, found, total, length, where)
