"""The way out of any doubt about a table: every column that could be the rain, and each role set by hand."""

from dataclasses import dataclass, field

import numpy as np

from pmpxl.errors import Answer, ByHand, PmpxlError, Question
from pmpxl.records import plan
from pmpxl.records.layouts import contents, rain_columns, tables, values
from pmpxl.records.sources.grid import Grid, NoTable, Table

SHEET = "sheet:"  # before a name given to --ignore, when that is a sheet's

_ROLES = {
    "The only column of rain": "column",
    "The date, with or without the time": "date_column",
    "The year": "year_column",
    "The month": "month_column",
    "The day of the month": "day_column",
    "The day of the year": "day_number_column",
    "The time of day": "time_column",
    "The time zone": "zone_column",
    "The station": "station_column",
    "The duration": "duration_column",
    "The rain's quality flags": "flag_column",
    "Nothing that is needed": "ignore",
}
_OF_LAYOUT = {
    "--heading-row",
    "--where",
    "--across",
    "--durations",
    "--sheet",
    "--blocks",
    "--duplicates",
    "--mistyped",
}
_OF_LAYOUT |= {f"--{flag.replace('_', '-')}" for flag in _ROLES.values()}
_ADVICE = (
    "give --heading-row, then name columns by heading or number with --column (the rain), --date-column, "
    "--year-column, --month-column, --day-column, --day-number-column, --time-column, --zone-column, "
    "--station-column, --duration-column, --flag-column and --ignore."
)
_TIPS = ((0.1, "mm"), (0.2, "mm"), (0.25, "mm"), (0.5, "mm"), (1, "mm"), (0.01, "in"))
_MOST_HEADING_ROWS, _SEARCHED, _SHOWN_ROWS = 25, 400, 2000


class NoRecord(Question, NoTable):
    """The question asked of a file in which no record was found."""


@dataclass
class Attempt:
    """How far the reading of one grid got. `table` is set once one is found, and `sheets` are all the file's."""

    grid: Grid
    sheets: list[Grid] = field(default_factory=list)
    table: Table | None = None


def sheet_with_values(grid: Grid) -> str:
    """Name a sheet, with the start of its first and last rows."""
    filled = np.flatnonzero((grid.cells[:_SHOWN_ROWS] != "").any(axis=1)).tolist()
    rows = dict.fromkeys(plan.few_values(grid.row(row)) for row in (*filled[:1], *filled[-1:]))
    return f'"{grid.sheet}" ({" ... ".join(rows)})'


def _of_sheets(grids: list[Grid]) -> ByHand:
    """Make the questions of which sheets hold rain, and of whether those are one station's."""
    each = (
        Question(
            f"What does the sheet {sheet_with_values(grid)} hold?",
            [Answer("Rain", ()), Answer.of("Nothing that is needed", ignore=f"{SHEET}{grid.sheet}")],
        )
        for grid in grids
    )
    together = Question(
        "Whose are the sheets of rain?",
        [Answer.of("One station's", blocks="join"), Answer.of("Each is a station", blocks="stations")],
    )
    advice = (
        f"choose one sheet with --sheet, leave one out with --ignore {SHEET}NAME, or give --blocks join or stations."
    )
    return ByHand((*each, together), advice)


def _is_of_figures(cells: list[str]) -> bool:
    return sum(cell[:1].isdigit() or values.number(cell) is not None for cell in cells) >= sum(map(bool, cells)) / 2


def _heading_question(grid: Grid, rows: dict[int, list[str]], found: int | None) -> Question:
    """Ask for the row of headings, among the rows of words and those just above the first figures."""
    wordy = [row for row, cells in rows.items() if not _is_of_figures(cells)]
    likely = dict.fromkeys([*([] if found is None else [found]), *wordy[-_MOST_HEADING_ROWS:], *list(rows)[:5]])
    lines = {int(grid.line(np.array(row))): plan.few_values(grid.row(row), 6) for row in likely}
    answers = [
        Answer.of(f"{grid.row_word.title()} {line} ({shown})", heading_row=line) for line, shown in lines.items()
    ]
    return Question(f"{grid.place}: where are the headings?", [*answers, Answer.of("There are none", heading_row=0)])


def _as_laid_out(attempt: Attempt, rows: dict[int, list[str]]) -> Table:
    """Give the table as it stands in the file. If none was found there, it starts at the first row of figures."""
    grid, table = attempt.grid, attempt.table
    if table and table.grid is grid:
        return Table(grid, table.headings, table.top, "", np.arange(table.top, len(grid.cells)), {}, table.heading_row)
    widest = max((sum(map(bool, cells)) for cells in rows.values()), default=0)
    top = next((row for row, cells in rows.items() if _is_of_figures(cells) and sum(map(bool, cells)) > widest / 2), 0)
    heading = max((row for row in rows if row < top), default=None)
    headings = [""] * grid.cells.shape[1] if heading is None else rows[heading]
    return Table(grid, headings, top, "", np.arange(top, len(grid.cells)), {}, heading)


def _column_question(table: Table, index: int, is_number_taken: bool) -> Question:
    reference = f"#{index + 1}" if is_number_taken else str(index + 1)
    answers = [Answer.of(words, **{flag: reference}) for words, flag in _ROLES.items()]
    answers += [
        Answer.of("The rain at one of several stations", across="stations"),
        Answer("The rain of one of several durations, months, days or hours", ()),
        Answer("A position, a unit, the dew point or the wind, as its heading says", ()),
    ]
    return Question(f"What does {plan.with_values(table, index)} hold?", answers)


def _of_columns(attempt: Attempt) -> ByHand:
    """Make the questions of which sheets are meant, where the headings are, and what each column holds."""
    grid, rows = attempt.grid, tables.first_rows(attempt.grid, _SEARCHED)
    table = _as_laid_out(attempt, rows)
    heading = _heading_question(grid, rows, table.heading_row)
    above = (cell for row, cells in rows.items() if row <= table.top for cell in cells)
    taken = {values.number(cell) for cell in above}
    questions = [heading, *(_column_question(table, index, index + 1 in taken) for index in plan.in_use(table))]
    if len(attempt.sheets) < 2:
        return ByHand(tuple(questions), _ADVICE)
    others = (
        Question(
            f"What does the sheet {sheet_with_values(other)} hold?",
            [
                Answer.of("Nothing that is needed", ignore=f"{SHEET}{other.sheet}"),
                Answer(f'Rain, laid out as in "{grid.sheet}"', ()),
            ],
        )
        for other in attempt.sheets
        if other is not grid
    )
    return ByHand((*others, *questions), f"choose the sheet with --sheet, {_ADVICE}")


def _could_be_the_rain(table: Table | None, doubt: str) -> list[Answer]:
    """Offer as the rain each column of numbers that is not the time, and the rows as tips if they only count up."""
    if table is None:
        return []
    doubted = ("", "stations", "flags", "dew_point", "wind", "direction", "station", "name", "duration", "rain")
    roles = {index: table.roles.get(index, "") for index in range(len(table.headings))}
    numeric = [index for index, role in roles.items() if role in doubted and values.is_numeric(table.column(index))]
    odd = [index for index in numeric if roles[index] == "stations" and f"in {table.label(index)}" in doubt]
    answers = [Answer.of(f"{table.label(index)} is no station's rain", ignore=table.reference(index)) for index in odd]
    answers += [rain_columns.only(table, index) for index in numeric if roles[index] != "rain" and index not in odd]
    if table.having("date") is not None and all(contents.counts_up(table.column(index)) for index in numeric):
        answers += [
            Answer.of(f"Each row is a bucket's tip of {tip} {unit}", tip=tip, units=unit) for tip, unit in _TIPS
        ]
    return answers


def of_stations(attempt: Attempt) -> ByHand:
    """Give the way to say by hand what was read as several stations: a workbook's sheets, or one table's columns."""
    return _of_sheets(attempt.sheets) if len(attempt.sheets) > 1 else _of_columns(attempt)


def completed(refusal: PmpxlError, attempt: Attempt) -> PmpxlError:
    """Give a refusal or a question about a table's layout every way forward. Any other is returned as it is."""
    if isinstance(refusal, Question):
        flags = {flag for answer in refusal.answers for flag in answer.flags[::2]}
        if refusal.by_hand or not (isinstance(refusal, values.WhichRain | NoTable) or flags & _OF_LAYOUT):
            return refusal
        kind, doubt, answers = type(refusal), refusal.doubt, list(refusal.answers)
    elif isinstance(refusal, NoTable):
        kind, doubt, answers = NoRecord, str(refusal), []
    else:
        return refusal
    if isinstance(refusal, values.WhichRain | rain_columns.NoDepths):
        offered = {answer.flags for answer in answers}
        answers += [answer for answer in _could_be_the_rain(attempt.table, doubt) if answer.flags not in offered]
    if len(attempt.sheets) > 1:
        others = [other for other in attempt.sheets if other is not attempt.grid]
        answers.append(Answer.of("Leave out this sheet", ignore=f"{SHEET}{attempt.grid.sheet}"))
        answers += [Answer.of(f"Read only the sheet {sheet_with_values(other)}", sheet=other.sheet) for other in others]
    return kind(doubt, answers, _of_columns(attempt))
