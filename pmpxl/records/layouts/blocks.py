"""Tables one under another, each to be read with its own title and headings."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.layouts import dates, model_calendars, tables, values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.sources import merged
from pmpxl.records.sources.grid import Table
from pmpxl.records.units import depth_unit, hours_in, hours_of_rate

_MOST_BLANKS = 5000
_OF_A_PAGE = re.compile(
    r"(?i)\b(?:page|p[aá]g(?:ina)?|seite|sheet|halaman)\W*\d+(?: ?(?:of|de|von|/) ?\d+)?|\bcont(?:inu\w+|'?d)?\b"
    r"|\d+[-/.:]\d+[-/.:]\d+|\d+:\d\d"
)


class _Block(NamedTuple):
    """A run of rows, with the title and the headings that stand over it. `has_headings` if they are its own."""

    table: Table
    title: str
    has_headings: bool


def _is_data(table: Table, row: int, key: int) -> bool:
    cells = table.grid.row(row)
    if cells[key]:
        is_alone = sum(map(bool, cells)) == 1  # as a station's number is in a title
        return tables.is_key(cells[key]) or (values.number(cells[key]) is not None and not is_alone)
    return values.number(next(filter(None, cells), "")) is not None or any(map(dates.is_date, cells))


def _gaps(table: Table, key: int) -> list[range]:
    """Find the runs of rows that are not data, and have data above and below. `key` is a column of times."""
    grid = table.grid
    stop = len(grid.cells) - max((times.size for times in grid.times.values()), default=0)
    initials = grid.cells[table.top : stop, key].astype("U1")
    is_odd, is_blank = (initials < "0") | (initials > "9"), initials == ""
    if is_blank.sum() > _MOST_BLANKS:
        is_odd &= ~is_blank
    found: list[range] = []
    for row in (table.top + np.flatnonzero(is_odd)).tolist():
        if (found and row < found[-1].stop) or _is_data(table, row, key):
            continue
        start = next((each for each in range(row, table.top, -1) if _is_data(table, each - 1, key)), table.top)
        end = next((each for each in range(row, len(grid.cells)) if _is_data(table, each, key)), len(grid.cells))
        found.append(range(start, end))
    return [gap for gap in found if gap.start > table.top and gap.stop < len(grid.cells)]


def _is_heading(cells: list[str], key: int, first: Table) -> bool:
    if sum(map(bool, cells)) < 2 or any(map(tables.is_key, cells)) or cells[key].endswith(":"):
        return False
    if first.heading_row is not None and cells[key] and cells[key] == first.grid.row(first.heading_row)[key]:
        return True
    return words.means("year", cells[key]) or (len(cells[key]) < 25 and words.means("date", cells[key]))


def _is_of_position(text: str) -> bool:
    return words.means("latitude", text) or words.means("longitude", text)


def _is_title(cells: list[str]) -> bool:
    """Tell whether a row between blocks may be a title, and is no footnote, total or mistyped reading."""
    first, *others = [cell for cell in cells if cell] or [""]
    if words.station_in("\t".join([first, *others])) or _is_of_position(first):
        return True
    has_figures = any(values.number(cell) is not None and not dates.year_of(cell) for cell in others)
    is_footing = words.means("footing", first[:12]) and not (hours_in(first) or depth_unit(first, is_heading=False))
    return bool(re.match(r"[#\s]*\w", first)) and not has_figures and not is_footing


def _block(first: Table, above: Table, gap: range, key: int) -> _Block:
    grid = first.grid
    rows = {row: cells for row in range(gap.start, gap.stop + 1) if any(cells := grid.row(row))}
    heading = next((row for row in rows if row < gap.stop and _is_heading(rows[row], key, first)), None)
    titles = [row for row in rows if row < (heading or gap.stop) and _is_title(rows[row])]
    table = replace(above, top=gap.stop, roles={})
    if heading is not None:
        table.headings, table.heading_row = tables.headings(grid, rows, heading, gap.stop), heading
    elif titles and not rows[titles[-1]][key]:  # perhaps a row of units alone
        units = [cell if len(cell) < 9 and depth_unit(f"({cell.strip('()[]')})") else "" for cell in rows[titles[-1]]]
        table.headings = [
            f"{_without_units(old)} ({unit.strip('()[]')})" if unit else old
            for old, unit in zip(above.headings, units, strict=True)
        ]
    return _Block(table, "\n".join(grid.text(row, row + 1) for row in titles), heading is not None)


def _without_units(text: str) -> str:
    """Reduce a text to its words, without any unit of depth or duration."""
    text = re.sub(r"[(\[][^)\]]*[)\]]", lambda found: "" if depth_unit(found[0]) else found[0], text)
    plain = re.sub(r"\b(?:mm|cm|in|inch(?:es)?|millimet\w+)\b", "", words.plain(text))
    if hours_in(text, bare_m=False):
        plain = re.sub(r"\b\d[\d.,]* (?:min\w*|h|hrs?|hours?|d|days?)\b", "", plain)
    return " ".join(plain.split())


def _own_words(title: str) -> set[str]:
    """Find the words of a title that could name a place. Pages, dates, units and durations do not."""
    plain = _without_units(_OF_A_PAGE.sub("", title)).split()
    return {word for word in plain if word not in words.MONTHS and not words.means("year", word)}


def _new_words(block: _Block, first: Table, key: int) -> set[str]:
    """Find the words that a block's title adds to the first one's, other than the years of its own rows."""
    ends = " ".join(block.table.grid.cells[block.table.rows[[0, -1]], key])
    years = [int(year) for year in re.findall(r"(?<!\d)(?:1[789]|20)\d\d", ends)] or [1800, 2100]
    return _own_words(block.title) - _own_words(first.preamble) - set(map(str, range(min(years) - 1, max(years) + 2)))


def _require_its_unit(block: _Block) -> None:
    """Refuse a block whose title speaks of another unit than the one in which it would be read."""
    table, said = block.table, re.sub(r"\d[\d.,]* ?[^\W\d]+", "", block.title)
    own = ({depth_unit(text) for text in table.headings} - {None}) or {_measure(table.preamble)[0]}
    if (unit := depth_unit(said, is_heading=False)) and unit not in own:
        raise PmpxlError(
            f'{table.grid.at(table.top)} comes after "{" ".join(block.title.split())[:60]}", which speaks of another '
            "unit. If the unit changes there, repeat the headings at that place with the new unit. If not, give "
            "--blocks join."
        )


def _measure(title: str) -> tuple[str | None, float | None, float | None]:
    unit = depth_unit(title, is_heading=False)
    return unit, hours_of_rate(title) if unit else None, hours_in(title, bare_m=False)


def _preamble(title: str, above: str) -> str:
    """Join a block's title to those lines of the title above that it does not overrule. No position is lent."""
    stated = _measure(title)
    kept = [
        line
        for line in above.split("\n")
        if not _is_of_position(line) and not any(new and old for new, old in zip(stated, _measure(line), strict=True))
    ]
    station = words.station_in(title) or words.station_in(above)
    return "\n".join(dict.fromkeys([f"Station: {station}" if station else "", *title.split("\n"), *kept])).strip()


def _hold_the_same(one: Table, other: Table) -> bool:
    """Tell whether two blocks' headings name the same things, in whatever unit, or at least the same rain."""
    names = [[_without_units(heading) for heading in table.headings if heading] for table in (one, other)]
    rain = [[name for name in each if words.means("rain", name)] for each in names]
    return set(names[0]) == set(names[1]) or (bool(rain[0]) and rain[0] == rain[1])


def _cover_the_same_times(one: Table, other: Table, key: int) -> bool:
    """Tell whether two blocks give different rows for mostly the same times, with no column to tell them apart."""
    if any(one.find(role) is not None for role in ("station", "name", "duration", "month", "hour")):
        return False
    rows = [{table.grid.cells[row, key]: table.grid.row(row) for row in table.rows[:400]} for table in (one, other)]
    differing = sum(rows[0].get(time, cells) != cells for time, cells in rows[1].items())
    return len(rows[1]) == min(400, other.rows.size) > 2 and differing > len(rows[1]) / 2


def _doubt(block: _Block, above: Table, first: Table, key: int, options: Options) -> str:
    """Say why a block may not continue the one above, if the file does not name it as another station."""
    table, station = block.table, words.station_in(block.title)
    if not _hold_the_same(first, table):
        return f"has other headings ({listed(filter(None, table.headings), 6)})"
    if station and words.station_in(first.preamble):
        return ""
    may_be_title = first.preamble.strip() or any(_measure(block.title))
    is_set_apart = block.has_headings or (may_be_title and not any(table.grid.row(int(above.rows[-1]) + 1)))
    is_set_apart = is_set_apart or (first.top > 0 and tables.is_caption(table.grid.row(first.top - 1)))
    is_labelled = first.find("station") is not None or first.find("name") is not None
    if (station or is_set_apart) and not is_labelled and _new_words(block, first, key):
        return f'has another title ("{" ".join(block.title.split())[:60]}")'
    is_alike = table.headings == above.headings and _measure(table.preamble) == _measure(above.preamble)
    if block.has_headings and is_alike and not options.duplicates and _cover_the_same_times(above, table, key):
        return "has other values for the same times"
    return ""


def _question(block: _Block, doubt: str) -> Question:
    table = block.table
    return Question(
        f'{table.grid.at(table.top)} starts a second table, which {doubt}. Its first row is "'
        f'{listed(filter(None, table.grid.row(table.top)), 5)}". What are the tables?',
        [
            Answer.of("Parts of one station's record", blocks="join"),
            Answer.of("A station each", blocks="stations"),
            Answer.of("Only the first is the record", blocks="first"),
        ],
    )


def _name_the_stations(blocks: list[_Block]) -> None:
    """Name each block's station: as its title does, or by the line or heading that differs, or by its number."""
    texts = [[*block.title.split("\n"), *block.table.headings] for block in blocks]
    lines = [[" ".join(line.strip("# ").split()) for line in own if line.strip("# ")] for own in texts]
    names = [
        words.station_in(block.title) or next((line for line in own if any(line not in each for each in lines)), "")
        for block, own in zip(blocks, lines, strict=True)
    ]
    for number, (block, name) in enumerate(zip(blocks, names, strict=True), start=1):
        own = name.rpartition(": ")[2] if len(set(names)) > 1 else ""
        block.table.preamble = f"Station: {own or f'Table {number}'}\n{block.table.preamble}"


def _all_blocks(table: Table, key: int) -> list[_Block]:
    blocks = [_Block(replace(table, roles={}), table.preamble, True)]
    start = table.top
    for gap in _gaps(table, key):
        above = blocks[-1].table
        block = _block(table, above, gap, key)
        if block.title or block.has_headings or block.table.headings != above.headings:
            is_note = not (block.has_headings or words.station_in(block.title)) and any(table.grid.row(gap.start))
            block.table.preamble = _preamble("" if is_note else block.title, above.preamble)
            above.rows, start = np.arange(start, gap.start), gap.stop
            blocks.append(block)
    blocks[-1].table.rows = np.arange(start, len(table.grid.cells))
    return blocks


def _reading(table: Table) -> tuple[object, ...]:
    return table.headings, words.plain(words.station_in(table.preamble)), _measure(table.preamble)


def cut(table: Table, options: Options, notes: list[Note]) -> list[Table]:
    """Cut a table wherever a later title or heading changes its station, unit or columns. Pages stay joined."""
    cells = table.grid.row(table.top)
    keys = [index for index, cell in enumerate(cells) if tables.is_key(cell)]
    if not keys or len(blocks := _all_blocks(table, keys[0])) == 1:
        return [table]
    if options.blocks == "stations":
        _name_the_stations([block for block in blocks if block.has_headings or block.title])
    found, named = [blocks[0].table], words.station_in(table.preamble)
    for above, block in pairwise(blocks):
        doubt, later = _doubt(block, above.table, table, keys[0], options), block.table
        if doubt and not options.blocks:
            raise _question(block, doubt)
        if not options.blocks:
            _require_its_unit(block)
        if options.blocks == "join" and (own := words.station_in(later.preamble)) != named:
            later.preamble = (
                _preamble(f"Station: {named}", later.preamble) if named else later.preamble.replace(own, "")
            )
        if options.blocks == "first" and (doubt or _reading(later) != _reading(table)):
            notes.append(Note(f"By --blocks first, nothing was read from {table.grid.at(later.top)} on."))
            return found
        if not doubt and _reading(later) == _reading(found[-1]):
            found[-1].rows = np.arange(found[-1].top, later.rows[-1] + 1)
        else:
            found.append(later)
    if len(found) > 1:
        tops = listed(table.grid.line(np.array([each.top for each in found])))
        notes.append(
            Note(f"Tables start on {table.grid.row_word}s {tops}. Each was read by its own title and headings.")
        )
    return found


def completed(block: Table, found: list[Readings], options: Options, notes: list[Note]) -> list[Readings]:
    """Finish a block's readings by what its layout showed: moved headings, merged totals and a model's calendar."""
    tables.note_moved_headings(block, notes)
    for part in found:
        merged.set_totals_aside(block.grid, part)
    return [model_calendars.fill(part, block.calendar or "standard", options, notes) for part in found]
