"""The unit of a table's depths, from its cells, a column of units, the heading, the title or a footnote."""

import re
from collections import Counter
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import Answer, Question
from pmpxl.records import units, words
from pmpxl.records.layouts import tables, values
from pmpxl.records.options import Options
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Coded, Grid

NAMES = {
    "mm": "mm",
    "in": "inches",
    "cm": "cm",
    "m": "metres",
    "0.1mm": "tenths of a mm",
    "0.01in": "hundredths of an inch",
}
_MOST_FOOTNOTES, _SEARCHED = 40, 2000
_FIGURE = r"[\d.,]*\d ?(?:mm|cm|inch(?:es)?|in)\b"
_THRESHOLD = re.compile(
    rf"(?:[<>≤≥]|\b(?:less|under|below|traces?|resolution|nearest|accura\w+|precision|tips?)\b)[^\d(\[]*{_FIGURE}"
    rf"|{_FIGURE} (?:resolution|precision|(?:per |a )?tip|bucket)",
    re.I,
)
_AMOUNT = re.compile(r"(?<![\d.,/])(?!0[.,]0?1\b)\d+(?:[.,]\d+)? ?(?:mm|cm|inch|in\b(?! ?\w))", re.I)


class Unit(NamedTuple):
    """A unit by its name in `units.DEPTHS`, or None where none is stated. A rate has the hours that it is per."""

    name: str | None = None
    per_hours: float | None = None

    @classmethod
    def named_in(cls, text: str, *, is_heading: bool = True) -> "Unit":
        name = units.depth_unit(text, is_heading=is_heading)
        return cls(name, units.hours_of_rate(text) if name else None)

    def in_words(self, options: Options) -> str:
        """Give the quantity and its unit, for the plan."""
        name = NAMES[self.name or options.units or "mm"] + ("" if self.name or options.units else " (assumed)")
        if options.values == "running-total":
            return f"a running total in {name}"
        if options.values == "intensities" or (self.per_hours and not options.values):
            return f"intensities in {name} per {self.per_hours or 1:.3g} h"
        return f"depths in {name}"


def _which_unit(doubt: str) -> Question:
    return Question(
        f"{doubt} What are the depths in?", (Answer.of(f"In {said}", units=name) for name, said in NAMES.items())
    )


def _mm_in(name: str) -> float:
    unit, factor = units.DEPTHS[name]
    return factor * MM_PER_UNIT[unit]


def _is_of_data(cells: list[str]) -> bool:
    """Whether a row is a reading's, or a day's in a table of day by month."""
    filled = list(filter(None, cells))
    figures = [values.number(cell) is not None or tables.is_key(cell) for cell in filled]
    return sum(figures) > 1 and (figures[0] or any(map(tables.is_key, filled))) and sum(figures) >= len(filled) / 3


def footnotes(grid: Grid, last_row: int) -> str:
    """Give the text under a grid's last table, but for what quotes an amount, such as "The gauge is 5 inches wide".

    What stands between two tables is the later one's title. `last_row` is that of the table being read.
    """
    below = np.arange(max(last_row + 1, len(grid.cells) - _SEARCHED), len(grid.cells))
    filled = below[(grid.cells[below] != "").any(axis=1)][::-1].tolist()
    rows = list(takewhile(lambda row: not _is_of_data(grid.row(row)), filled[:_MOST_FOOTNOTES]))
    lines = (grid.text(row, row + 1) for row in reversed(rows))
    return "\n".join(line for line in lines if _THRESHOLD.search(line) or not _AMOUNT.search(line))


def _in_prose(text: str, heading: str) -> dict[Unit, str]:
    """Find the units that a title or a footnote gives for the rain, each with the clause that gives it.

    A clause about the rain outranks one about nothing in particular, and one about another variable does not count.
    A threshold, as in "T: under 0.1 mm", is the weakest, and says mm, not tenths.
    """
    ranks: list[dict[Unit, str]] = [{}, {}, {}, {}]
    for clause in re.split(r"[\n;]|,(?!\d)(?![^(\[]*[)\]])|\. (?=[A-Z])", text):
        unit = Unit.named_in(_THRESHOLD.sub("", clause), is_heading=False)
        if is_threshold := not unit.name and bool(_THRESHOLD.search(clause)):
            unit = Unit.named_in(re.sub(r"[\d.,]+ ?(\w+)", r"(\1)", clause), is_heading=False)
        is_own = bool(words.plain(heading)) and words.plain(clause).startswith(f"{words.plain(heading)} ")
        is_of_rain = words.means("rain", clause)
        if unit.name and (is_own or is_of_rain or not words.means("variable", clause)):
            ranks[3 if is_threshold else 0 if is_own else 1 if is_of_rain else 2].setdefault(unit, clause.strip())
    found = next(filter(None, ranks), {})
    exact = {unit: clause for unit, clause in found.items() if unit.per_hours or unit.name in ("0.1mm", "0.01in")}
    return exact if exact and len({units.DEPTHS[unit.name or "mm"][0] for unit in found}) == 1 else found


def _unknown_in_title(title: str) -> str | None:
    """Find a word in brackets just after the word for rain, as in "Rainfall (points)". A capital makes it a name."""
    bracketed = re.finditer(r"(\w+) ?[(\[][a-z][^\s()\[\]]*[)\]]", title)
    return next((units.unknown_unit(each[0], "depth") for each in bracketed if words.means("rain", each[1])), None)


def stated(place: str, heading: str, title: str, footnote: str, options: Options, notes: list[Note]) -> Unit:
    """Find the unit in a heading, or else in the title, or else in a footnote. Ask if two are named."""
    unit, below = Unit.named_in(heading), _in_prose(footnote, heading)
    found = {unit: heading} if unit.name else _in_prose(title, heading)
    if not (found or options.units) and len(found := below) == 1:
        clause = next(iter(below.values()))
        has_years = bool(re.search(r"\d{4}", clause))
        notes.append(Note(f'The unit of every row was taken from the footnote "{clause[:80]}".', has_years))
    if len(found) > 1 and not options.units:
        clauses = listed(f'"{clause[:60]}"' for clause in found.values())
        raise _which_unit(f"{place} names several units: {clauses}.")
    unit = next(iter(found)) if len(found) == 1 else Unit()
    if not (unit.name or options.units) and (unknown := _unknown_in_title(title)):
        raise _which_unit(f'{place}: "{unknown}" in the title is not a known unit of rain.')
    for other, clause in below.items():
        if (used := unit.name or options.units) and other.name != used and not _THRESHOLD.search(clause):
            notes.append(Note(f'A footnote says "{clause[:80]}", but every row was read in {NAMES[used]}.', True))
    return unit


def require_known(place: str, heading: str, unit: Unit, options: Options) -> None:
    """Ask about what a heading has in brackets, if it could be a unit and is not known as one of rain."""
    if options.units or (unit.name and not units.depth_unit(heading)):
        return
    if unknown := units.unknown_unit(heading, "depth"):
        raise _which_unit(f'{place}: "{unknown}" in "{heading}" is not a known unit of rain.')


def _converted(named: list[Unit], target: Unit) -> Floats:
    """Give the factor from each of the units to the target. A cell that names none is in the target already."""
    return np.array([_mm_in(unit.name) / _mm_in(target.name or "mm") if unit.name else 1.0 for unit in named])


def _common(named: list[Unit], unit: Unit, has_bare: bool, place: str, options: Options) -> Unit:
    """Choose the unit for cells that name their own: that of the bare numbers among them, or else the commonest."""
    counts = Counter(each for each in named if each.name)
    commonest, count = counts.most_common(1)[0]
    if name := unit.name or options.units:
        return Unit(name, commonest.per_hours or unit.per_hours)
    if has_bare and (len(counts) > 1 or (commonest.name != "mm" and count < len(named) / 2)):
        said = listed(NAMES[each.name or "mm"] for each in counts)
        raise _which_unit(f"{place} has some depths in {said}, and others with no unit.")
    return commonest._replace(name="mm") if len(counts) > 1 else commonest


def read(
    column: Coded,
    unit: Unit,
    where: values.Where,
    options: Options,
    notes: list[Note],
    *,
    is_series: bool,
    unit_cells: Coded | None = None,
) -> tuple[Floats, Unit]:
    """Read a column of text as depths in one unit, and return them with it.

    `unit` is what the table states. A cell's own unit outranks it, and so does its row's in `unit_cells`.
    """
    codes, distinct = column
    figures, own = values.without_units(distinct)
    depths = values.read_depths((codes, figures), where, options, notes, values.Marks(), is_series=is_series)
    if own:
        named = [Unit(*own.get(place, ())) for place in range(distinct.size)]
    elif unit_cells:
        codes, named = unit_cells[0], [Unit(*(units.rain_unit(text) or Unit.named_in(text))) for text in unit_cells[1]]
    if not (own or unit_cells) or not any(each.name for each in named):
        return depths, unit
    wet = [named[code] for code in np.unique(codes[depths > 0])]
    place = where(0).rpartition(",")[0]
    target = _common(
        [*wet, *(each for each in named if each.name and each not in wet)], unit, Unit() in wet, place, options
    )
    if others := {NAMES[each.name] for each in named if each.name and each.name != target.name}:
        notes.append(
            Note(f"The depths given in {listed(sorted(others))} were converted to {NAMES[target.name or 'mm']}.")
        )
        depths = np.round(depths * _converted(named, target)[codes], 8)
    return depths, target
