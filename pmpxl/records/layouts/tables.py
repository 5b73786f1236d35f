"""Finding the table in a grid: its headings, its rows, and the parts of its plan that flags have set."""

import re
from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import dates, time_columns, values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Grid, NoTable, Table

_SEARCHED = 400


def is_key(text: str) -> bool:
    """Tell whether a text is a date or a year."""
    return bool(dates.year_of(text)) or dates.is_date(text)


def _headed(rows: dict[int, list[str]]) -> Iterator[tuple[int, int, int]]:
    """Find each heading such as "Year" or "Fecha" that has a time under it: its row, that time's row, its column."""
    numbers = list(rows)
    for position, number in enumerate(numbers):
        heading, below = rows[number], numbers[position + 1 : position + 5]
        if sum(map(bool, heading)) < 2 or any(map(is_key, heading)):
            continue
        for column, cell in enumerate(heading):
            if len(cell) > 40 or not (words.means("year", cell) or words.means("date", cell)):
                continue
            is_time = dates.could_be_year if words.means("year", cell) else dates.is_count
            if not any(is_key(rows[each][column]) or is_time(rows[each][column]) for each in below):
                continue
            top = next(each for each in below if re.search(r"\d", rows[each][column]))
            between = (rows[each] for each in below if each < top)
            if not any(sum(map(bool, row)) > sum(map(bool, heading)) and row[column] for row in between):
                yield number, top, column


def _under_a_heading(rows: dict[int, list[str]]) -> tuple[int | None, int] | None:
    """Find the rows of the headings and of the first data.

    A few lines about the station, such as the first and last dates of its periods, give way to a longer table.
    """
    if (first := next(_headed(rows), None)) is None:
        return None
    heading, top, column = first
    run = list(takewhile(lambda number: is_key(rows[number][column]), [each for each in rows if each >= top][:12]))
    are_periods = len(run) < 12 and all(sum(map(dates.is_date, rows[number])) > 1 for number in run)
    after = {number: row for number, row in rows.items() if run and number > run[-1]}
    if not after or (len(run) > 2 and not are_periods) or _is_figures(after[min(after)]):
        return heading, top
    own, later = next((each[:2] for each in _headed(after)), None) or _by_structure(after) or (None, 0)
    if own is None or rows[own][column] == rows[heading][column] or any(map(str.isdecimal, after[min(after)])):
        return heading, top
    return (own, later) if sum(number >= later for number in rows) > 3 * len(run) else (heading, top)


def _is_figures(row: list[str]) -> bool:
    """Tell whether a row is mostly figures, such as a row of means.

    Whole numbers do not count, since headings may be whole numbers.
    """
    return sum(values.number(cell) is not None and not cell.isdecimal() for cell in row) > sum(map(bool, row)) / 2


def _heading_above(rows: dict[int, list[str]], top: int, column: int) -> int | None:
    """Find the headings, which are the nearest row of words above the data.

    If that row has none over the dates it holds subheadings, under a row that may.
    """
    above = [number for number in rows if number < top and not _is_figures(rows[number])][-3:]
    for number in reversed(above) if above and not rows[above[-1]][column] else ():
        if rows[number][column] and sum(map(bool, rows[number])) >= max(2, sum(map(bool, rows[above[-1]]))):
            return number
    return above[-1] if above else None


def _by_structure(rows: dict[int, list[str]]) -> tuple[int | None, int] | None:
    """Find the rows of the headings and of the first data, where no heading names a time.

    Three dates or years in a row start a table, and the row above is its heading unless it has one too.
    """
    numbers = list(rows)
    for position in range(len(numbers)):
        run = [rows[number] for number in numbers[position : position + 3]]
        for column in range(len(run[0]) if len(run) > 1 else 0):
            if all(is_key(row[column]) for row in run):
                while position and re.match(r"\d+\W\d+\W\d|\d+[-/]\d|\d{4}", rows[numbers[position - 1]][column]):
                    if not any(values.number(cell) is not None for cell in rows[numbers[position - 1]]):
                        break
                    position -= 1
                return _heading_above(rows, numbers[position], column), numbers[position]
    return None


def is_caption(row: list[str]) -> bool:
    """Tell whether a row is a lone name at the left, as a station's is over its rows, and no heading."""
    first, *others = row
    is_of_time = words.means("year", first) or words.means("date", first) or re.fullmatch(r"(?i)[ymdhs\W]+", first)
    return bool(re.match(r"[^\W\d]", first)) and not any(others) and not is_of_time


def _heading_lines(grid: Grid, rows: dict[int, list[str]], heading: int | None, top: int) -> list[list[str]]:
    """Keep the rows from the heading to the data that hold headings, and not figures, a title or a rule."""
    lines = [rows[number] for number in rows if heading is not None and heading <= number < top]
    filled = max(sum(map(bool, rows[number])) for number in list(rows)[list(rows).index(top) :][:3])
    lines = lines[:1] + [line for line in lines[1:] if not _is_figures(line) and not is_caption(line)]
    if grid.by_spaces:  # a heading can be placed only if it has a word for each column
        lines = [line for line in lines if sum(map(bool, line)) == filled]
    elif lines and sum(map(bool, lines[0])) == 1 < filled and lines[0][0]:
        lines = []  # a title
    return [line for line in lines if not re.fullmatch(r"[-=_ +]*", "".join(line))]


def _over_their_cells(grid: Grid, names: list[str], heading: int, top: int) -> list[str]:
    """Move headings that a stray separator, or a first column with no heading, has put beside their cells.

    That shows in a line of headings that is longer or shorter than the lines of data.
    """
    lengths = set(grid.widths[top : top + 20]) - {1}
    if len(lengths) != 1 or grid.lines is not None:
        return names
    length, cells, named = lengths.pop(), grid.row(top), list(filter(None, names))
    if len(named) == length and any(names[length:]):
        return named + [""] * (len(names) - length)
    times = [index for index, name in enumerate(names[:-1]) if words.means("year", name) or words.means("date", name)]
    if grid.widths[heading] == length - 1 and times and not is_key(cells[times[0]]) and is_key(cells[times[0] + 1]):
        return ["", *names[:-1]]
    return names


def headings(grid: Grid, rows: dict[int, list[str]], heading: int | None, top: int) -> list[str]:
    """Join the rows of headings into one text for each column. `rows` are the grid's rows that hold anything."""
    if heading is None or not (lines := _heading_lines(grid, rows, heading, top)):
        return [""] * len(rows[top])
    names = [" ".join(filter(None, cells)).lstrip("# ") for cells in zip(*lines, strict=True)]
    for index, cell in enumerate(lines[0]):
        if any(words.means(role, cell) for role in ("year", "month", "day")):
            names[index] = cell.lstrip("# ")
    return _over_their_cells(grid, names, heading, top)


def _table(grid: Grid, rows: dict[int, list[str]], heading: int | None, top: int) -> Table:
    names = headings(grid, rows, heading, top)
    heading = heading if any(names) else None
    preamble = grid.text(0, top if heading is None else heading)
    between = range(top if heading is None else heading + 1, top)
    captions = [grid.text(row, row + 1) for row in between if is_caption(grid.row(row))]
    preamble = "\n".join([preamble, *captions])
    return Table(grid, names, top, preamble, np.arange(top, len(grid.cells)), heading_row=heading)


def _is_formats(row: list[str]) -> bool:
    """Tell whether a row gives each column's width and type, as "5s 20d 14n" does in an RDB file."""
    cells = list(filter(None, row))
    return all(re.fullmatch(r"\d+[sdn]", cell) for cell in cells) and any(cell[-1] != "d" for cell in cells)


def first_rows(grid: Grid, count: int = _SEARCHED) -> dict[int, list[str]]:
    """Return those of a grid's first rows that hold anything, by their numbers."""
    rows = ((number, grid.row(number)) for number in range(min(count, len(grid.cells))))
    return {number: row for number, row in rows if any(row) and not _is_formats(row)}


def _from_row(grid: Grid, heading_row: int) -> Table:
    """Find the table under the headings that a flag names. It starts at the first row that is mostly figures."""
    heading = int(np.searchsorted(grid.line(np.arange(len(grid.cells))), heading_row)) if heading_row else -1
    rows = first_rows(grid, heading + _SEARCHED)
    figures = (
        number
        for number, row in rows.items()
        if number > heading
        and (any(map(is_key, row)) or sum(values.number(cell) is not None for cell in row) > sum(map(bool, row)) / 2)
    )
    if (top := next(figures, None)) is None:
        raise NoTable(f"{grid.place} has no figures under {grid.row_word} {heading_row}. Check --heading-row.")
    return _table(grid, rows, heading if heading_row else None, top)


def bare(grid: Grid) -> Table:
    """Find a table with no column of times. It starts at the first of three rows of figures."""
    rows = first_rows(grid)
    figures = [all(values.number(cell) is not None for cell in row if cell) for row in rows.values()]
    place = next((place for place in range(len(rows)) if figures[place : place + 3] == [True] * 3), None)
    if place is None:
        raise NoTable(f"{grid.place} has no {time_columns.NO_TIMES}")
    numbers = list(rows)
    return _table(grid, rows, numbers[place - 1] if place else None, numbers[place])


def find(grid: Grid, options: Options) -> Table:
    if options.heading_row is not None:
        return _from_row(grid, options.heading_row)
    for search, count in ((_under_a_heading, 40), (_under_a_heading, _SEARCHED), (_by_structure, _SEARCHED)):
        rows = first_rows(grid, count)
        if found := search(rows):
            return _table(grid, rows, *found)
    if re.match(r'<[?!a-zA-Z]|\{\s*("|$)|\[\s*(\{|$)', next(filter(None, next(iter(rows.values()), [])), "")):
        raise NoTable(f"{grid.place} is a web page, XML or JSON, and not a table. Save its table as CSV or .xlsx.")
    if options.date_column or options.year_column:
        return bare(grid)
    raise time_columns.none_found(bare(grid))


def _same(cell: str, wanted: str) -> bool:
    number = values.number(wanted)
    return cell.strip().casefold() == wanted.strip().casefold() or (
        number is not None and values.number(cell) == number
    )


def _filter(table: Table, condition: str, notes: list[Note]) -> None:
    column, equals, wanted = condition.partition("=")
    if not equals:
        raise PmpxlError(f'--where is "{condition}". Write it as COLUMN=VALUE, such as --where element=PRCP.')
    index = table.asked_for(column.strip())
    codes, distinct = table.coded(index)
    kept = np.array([_same(cell, wanted) for cell in distinct])[codes]
    if not kept.any():
        raise PmpxlError(
            f'{table.grid.place} has no row with "{wanted}" in {table.label(index)}. It has: '
            f"{listed(filter(None, distinct))}."
        )
    notes.append(
        Note(f'Only the rows with "{wanted}" in {table.label(index)} were read; {(~kept).sum():,} others were not.')
    )
    table.rows = table.rows[kept]
    table.roles.setdefault(index, "filter")


def note_moved_headings(table: Table, notes: list[Note]) -> None:
    """Say so if the headings were not read where they stand."""
    if (row := table.heading_row) is None:
        return
    if _over_their_cells(table.grid, table.grid.row(row), row, table.top) != table.grid.row(row):
        pairs = zip(table.headings, table.grid.row(table.top), strict=True)
        shown = listed((f"{name} = {cell}" for name, cell in pairs if name), 6)
        notes.append(Note(f"The headings stand beside their columns, and were moved over them: {shown}.", True))


def apply_flags(table: Table, options: Options, notes: list[Note]) -> None:
    """Give columns the roles that flags have named, and keep the rows that pass each --where."""
    for role in ("date", "year", "month", "day", "day_number", "time", "station", "duration", "zone"):
        if column := getattr(options, f"{role}_column"):
            table.roles[table.asked_for(column)] = "hour" if role == "time" else role
    table.calendar = options.calendar
    if options.column:
        table.roles.setdefault(table.asked_for(options.column), "rain")
    for column in options.ignore:
        table.roles[table.asked_for(column)] = "ignored"
    for condition in options.where:
        _filter(table, condition, notes)
