"""Which of a workbook's sheets the flags are about, and the notes on those that were passed over."""

from dataclasses import replace
from itertools import filterfalse

from pmpxl.errors import PmpxlError
from pmpxl.records import by_hand, words
from pmpxl.records.layouts import dates, rain_columns, tables, values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid, NoTable

_MOST_ROWS_OF_NOTES = 3


def without_ignored(grids: list[Grid], options: Options) -> tuple[list[Grid], Options]:
    """Leave out the sheets that --ignore names, and return the others with the options that are about columns."""
    named = [each for each in options.ignore if each.startswith(by_hand.SHEET)]
    ignored = {each.removeprefix(by_hand.SHEET).casefold() for each in named}
    if not (kept := [grid for grid in grids if not grid.sheet or grid.sheet.casefold() not in ignored]):
        raise PmpxlError(f"{grids[0].place} is left out by --ignore, and so is every other sheet. Keep one.")
    return kept, replace(options, ignore=tuple(each for each in options.ignore if each not in named))


def for_sheet(grid: Grid, grids: list[Grid], options: Options) -> Options:
    """Drop from the options the columns to ignore, and that of flags, where only other sheets have them.

    A sheet that lacks the column which is named as the rain has no record.
    """

    def has(sheet: Grid, column: str) -> bool:
        texts = (words.plain(cell) for cells in tables.first_rows(sheet, 60).values() for cell in cells)
        return any(
            (text and words.plain(column).startswith(text)) or text.startswith(words.plain(column)) for text in texts
        )

    def is_elsewhere(column: str | None) -> bool:
        if column is None or len(grids) < 2:
            return False
        if (number := column.removeprefix("#")).isdecimal():
            return len(grid.cells[0]) < int(number) <= max(len(each.cells[0]) for each in grids)
        return not has(grid, column) and any(has(other, column) for other in grids)

    if is_elsewhere(options.column):
        raise (rain_columns.NoDepths if len(grid.cells) > _MOST_ROWS_OF_NOTES else NoTable)(
            f'{grid.place} has no column "{options.column}".'
        )
    flag_column = None if is_elsewhere(options.flag_column) else options.flag_column
    return replace(options, flag_column=flag_column, ignore=tuple(filterfalse(is_elsewhere, options.ignore)))


def note_passed(passed: dict[str, PmpxlError], notes: list[Note]) -> None:
    """Name the sheets that were passed over. One that has times and values gets a warning, with the cause."""
    causes = {
        sheet: getattr(refusal, "doubt", str(refusal))
        for sheet, refusal in passed.items()
        if isinstance(refusal, values.NotRain | rain_columns.NoDepths)
    }
    if empty := [sheet for sheet in passed if sheet not in causes]:
        notes.append(Note(f"Sheets with no record, passed over: {listed(empty)}.", any(map(dates.year_of, empty))))
    if causes:
        first = next(iter(causes.values())).partition(". ")[0].removesuffix(".")
        text = f"Sheets whose values do not look like rain, passed over: {listed(causes)}. {first}."
        notes.append(Note(f"{text} To read one, give --sheet.", is_warning=True))
