"""The rows of a tipping bucket's logger: a row for each tip, or a column that counts them."""

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.series import running_totals
from pmpxl.core.series.annual_maxima import Times
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records.layouts import values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Integers, Table


def _counts_up(numbers: Floats) -> bool:
    """Whether numbers in the order of their times rise by one same amount, and hardly ever fall."""
    steps = np.diff(numbers[~np.isnan(numbers)]).round(6)
    rises = steps[steps > 0]
    return bool(rises.size > 5 * (steps < 0).sum() and (rises == rises.min()).mean() > 0.3)


def _numbers_the_rows(numbers: Floats) -> bool:
    return bool(np.nanmin(numbers) > 0 and (np.abs(np.diff(numbers)) == 1).mean() > 0.99)


def _counts_each_step(numbers: Floats) -> bool:
    known = numbers[~np.isnan(numbers)]
    return bool(known.min() == 0 < known.max() and (known == 0).mean() > 0.5 and not (known % 1).any())


def _column(table: Table, order: Integers) -> tuple[int, Floats] | None:
    """Find the column that counts the tips, if any does, and read its numbers in the order of their times."""
    named, found = table.having("rain"), {}
    for index in table.free if named is None else [named]:
        try:
            numbers = values.read_numbers(table.column(index), lambda row: table.grid.at(int(table.rows[row])))
        except PmpxlError:
            continue  # words, such as "Tip" or "Logged"
        if np.isnan(numbers).all() or (named is None and _numbers_the_rows(numbers)):
            continue
        is_steady = np.nanmin(numbers) == np.nanmax(numbers) > 0
        if _counts_up(numbers[order]) or _counts_each_step(numbers) or (named is not None and not is_steady):
            found[index] = numbers
    if len(found) > 1:
        raise Question(
            f"{table.grid.place} has several columns that could count the tips. Which does?",
            (
                Answer.of(
                    f"{table.label(index)}: {listed(f'{each:g}' for each in numbers[numbers > 0][:4])}",
                    column=table.reference(index),
                )
                for index, numbers in found.items()
            ),
        )
    return next(((index, numbers[order]) for index, numbers in found.items()), None)


def depths(table: Table, times: Times, options: Options, notes: list[Note]) -> Floats:
    """Give the depth in each row: one tip, unless a column counts them.

    A counter is followed where there is one, so that the rows of a visit, or of another sensor, add no rain.
    """
    tip = options.tip or 0
    order = (
        np.argsort(times, kind="stable")
        if times[0] <= times[-1]
        else times.size - 1 - times[::-1].argsort(kind="stable")
    )
    if not (found := _column(table, order)):
        notes.append(Note(f"Each row was taken as one tip of {tip:g}."))
        return np.full(times.size, tip)
    index, numbers = found
    table.roles[index] = "rain"
    rows, counts = order[~np.isnan(numbers)], numbers[~np.isnan(numbers)]
    is_counter = options.values == "running-total" or _counts_up(counts)
    if is_counter:
        counts = running_totals.depths(times[rows].astype(np.int64), counts, None)[0]
    wet = counts[1:][counts[1:] > 0]
    if (counts % 1).any() and wet.size:  # the logger has multiplied by a depth of its own
        counts = np.round(counts / wet.min())
    if is_counter and counts[0] > 1:  # the counter was already running
        counts[0] = 1
    rain = np.zeros(times.size)
    rain[rows] = np.round(counts * tip, 8)
    notes.append(
        Note(
            f"{table.label(index)} was read as a {'running ' if is_counter else ''}count of tips: "
            f"{counts.sum():,.0f} of {tip:g} each. Rows with no tip: {(rain == 0).sum():,}."
        )
    )
    if not is_counter:
        rain[order[np.isnan(numbers)]] = 0 if options.blank == "dry" else np.nan
    return rain
