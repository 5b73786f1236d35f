"""A table that goes with a study, once planned: its names, and its numbers in known units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pmpxl.core.physical_pmp.moisture import WARMEST_DEW_POINT
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records import plan as plans
from pmpxl.records import units, words
from pmpxl.records.companions import asking, figures, measures, roles, settling
from pmpxl.records.companions.figures import Figure
from pmpxl.records.companions.measures import FRACTION, PERCENT, PROPORTION, Unit
from pmpxl.records.companions.planning import Plan
from pmpxl.records.companions.roles import KINDS, LABELS, ROLES
from pmpxl.records.layouts import dates
from pmpxl.records.options import Options
from pmpxl.records.reading import Source
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.opening import tidy

Position = tuple[float, float]
_ASSUMED = {"duration": Unit("hours"), "area": Unit("km2"), "temperature": Unit("C"), "period": Unit("years")}
_CARRIED_DOWN = ("duration", "date", "return_period", "area")


@dataclass
class Listing:
    """A table whose entries are its rows or, where durations or such run across it, its cells.

    Nothing is asked or refused until it is first read. Its notes go to `source`. `further` has the tables of positions
    that other workbooks hold beside their records.
    """

    source: Source
    plan: Plan
    options: Options
    further: list["Listing"] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return self.plan.kind

    @property
    def place(self) -> str:
        return self.plan.block.table.grid.place

    def note(self, said: str, *, is_warning: bool = True) -> None:
        """Note, once, what the table "has" or "does"."""
        if (note := Note(f"{self.place} {said}.", is_warning)) not in self.source.notes:
            self.source.notes.append(note)

    @cached_property
    def _entries(self) -> list[tuple[int, int | None]]:
        """Each entry's row and, where values run across, its column."""
        settling.settle(self.plan, self.source.notes)
        table, spread = self.plan.block.table, self.plan.spread
        if not spread:
            return [(row, None) for row in table.rows.tolist()]
        cells = ((row, index) for row in table.rows.tolist() for index in spread.headings)
        filled = [(row, index) for row, index in cells if not roles.is_blank(table.grid.cells[row, index])]
        if empty := table.rows.size * len(spread.headings) - len(filled):
            self.note(f"has cells with no value, which were passed over: {empty:,}", is_warning=False)
        return [*filled]

    def where(self, entry: int) -> str:
        return self.plan.block.table.grid.at(self._entries[entry][0])

    def _columns(self, role: str) -> list[int | None]:
        """Find the column that holds a role for each entry."""
        entries, found = self._entries, self.plan.fitting.get(role)
        if self.plan.spread and role == KINDS[self.kind].value:
            return [index for _, index in entries]
        return [found[0] if found else None] * len(entries)

    def heading(self, role: str) -> str:
        index = next(iter(self._columns(role)), None)
        return "" if index is None else self.plan.block.table.headings[index]

    def _own_texts(self, role: str) -> list[str]:
        if self._entries and (spread := self.plan.spread) and spread.role == role:
            return [spread.headings[index or 0] for _, index in self._entries]
        pairs = zip(self._entries, self._columns(role), strict=True)
        return ["" if index is None else settling.cell(self.plan, row, index, role) for (row, _), index in pairs]

    def texts(self, role: str) -> list[str]:
        """Read the cells of a role, or blanks if no column has it.

        A row with no storm or source goes on with the one above, as where merged cells were saved as text.
        """
        texts, key = self._own_texts(role), "source" if self.kind == "published" else "storm"
        is_carried = role == key or (role in _CARRIED_DOWN and (role, self.kind) != ("area", "isohyets"))
        if is_carried and key in self.plan.fitting and self.kind != "storms":
            for entry, name in enumerate(self._own_texts(key)):
                if entry and not name and not texts[entry] and texts[entry - 1]:
                    texts[entry] = texts[entry - 1]
                    self.note(f"has rows with no {roles.in_words(role)}, which took the one above them")
        return texts

    def _default(self, role: str, index: int | None, found: list[Figure]) -> Unit | None:
        """Find the unit of numbers whose cells and heading name none."""
        quantity, columns = ROLES[role].quantity, self.plan.fitting.get(role, [])
        bare = [number for number, unit in found if not unit]
        if quantity == "depth":
            others = [
                (each, at) for each, ats in self.plan.fitting.items() if ROLES[each].quantity == "depth" for at in ats
            ]
            if len(beside := {measures.of_heading(self.plan, *each) for each in others} - {None}) == 1:
                return beside.pop()
        if unit := measures.of_title(self.plan, role, columns):
            return unit
        if quantity not in ("duration", "period") and len(own := {unit for each, unit in found if each and unit}) == 1:
            return own.pop()
        if quantity == "depth":
            return measures.alone(self.options.units, "depth") if self.options.units else None
        if quantity == "temperature" and index is not None and max(bare) > WARMEST_DEW_POINT:
            doubt = f"{self.place} has dew points of up to {max(bare):g}, too warm for Celsius. What are they in?"
            raise measures.which_unit(self.plan, role, columns, doubt)
        if quantity in ("duration", "area") and any(bare):
            self.note(f"does not state the unit of its {role}s, which were read as {_ASSUMED[quantity].name}")
        return _ASSUMED.get(quantity)

    def _share(self, index: int, stated: Unit | None, bare: list[float]) -> Unit:
        """Tell whether weights are fractions or percentages. A workbook holds 25% as 0.25, under any heading."""
        total, is_given = sum(bare), index in self.plan.given and bool(self.plan.given[index].unit)
        if stated == PROPORTION:
            return Unit(PROPORTION.name, 1 / (total or 1))
        if stated and (is_given or stated == FRACTION or max(bare) > 1):
            return stated
        if (abs(total - 1) <= 0.005 and sum(map(bool, bare)) > 1) or (not stated and max(bare) <= 1):
            return FRACTION
        if abs(total - 100) <= 0.5 or (stated and not self.plan.block.table.grid.sheet):
            return PERCENT
        doubt = (
            f"{self.place}: the weights in {asking.shown(self.plan.block, index)} add up to {total:g}. What are they?"
        )
        raise measures.which_unit(self.plan, "weight", [index], doubt)

    def _chance(self, index: int | None, heading: str, stated: Unit | None, bare: list[float]) -> Unit | None:
        """Tell whether bare numbers under "AEP" are years, percentages or fractions."""
        is_given = index in self.plan.given and bool(self.plan.given[index].unit)
        if is_given or not (re.search(r"\b(aep|exceed\w*)\b", words.plain(heading)) or stated == PERCENT):
            return stated
        if stated and (stated != PERCENT or max(bare) > 1 or not self.plan.block.table.grid.sheet):
            return stated
        doubt = (
            f'{self.place}: under "{heading}", {bare[0]:g} could be a fraction or a percentage, or years. Which is it?'
        )
        if index is None:
            raise settling.what_runs_across(self.plan, doubt)
        raise measures.which_unit(self.plan, "return_period", [index], doubt)

    def _unit(self, role: str, index: int | None, found: list[Figure]) -> Unit | None:
        """Find the unit of those numbers of a column, or of the headings if `index` is None, that have none."""
        quantity, bare = ROLES[role].quantity, [number for number, unit in found if not unit]
        if not bare or quantity not in measures.OFFERED:
            return None
        if index is None:
            heading = self.plan.spread.above if self.plan.spread else ""
            stated = measures.named_in(heading, quantity)
        else:
            heading, stated = self.plan.block.table.headings[index], measures.of_heading(self.plan, role, index)
        if quantity == "period":
            stated = self._chance(index, heading, stated, bare)
        unit = stated or self._default(role, index, found)
        is_given = index in self.plan.given and bool(self.plan.given[index].unit)
        if quantity == "depth" and "intensity" in words.plain(heading) and not (is_given or (unit and unit.per_hours)):
            doubt = f"{self.place} does not give the unit of its intensities. Which is it?"
            raise measures.which_unit(self.plan, role, self.plan.fitting[role], doubt)
        return self._share(index, unit, bare) if quantity == "share" and index is not None else unit

    def _read(self, role: str, reader: figures.Reader) -> list[Figure | None]:
        """Read each entry's number for a role, with its unit."""
        columns, texts = self._columns(role), self.texts(role)
        if role == "depth" and "unit" in self.plan.fitting:
            pairs = zip(texts, self.texts("unit"), strict=True)
            texts = [f"{text} {unit}" if text[-1:].isdigit() else text for text, unit in pairs]
        read = [
            reader.figure(text, role, columns[at], self.where(at)) if text else None for at, text in enumerate(texts)
        ]
        for index in dict.fromkeys(columns):
            own = {at: figure for at, figure in enumerate(read) if figure and columns[at] == index}
            unit = self._unit(role, index, list(own.values()))
            for at, (number, named) in own.items():
                read[at] = number, named or unit
        return read

    @cached_property
    def _figures(self) -> dict[str, list[Figure | None]]:
        """Every role's numbers. Reading them writes the plan."""
        reader = figures.Reader(self.plan)
        found = {
            role: self._read(role, reader) for role in KINDS[self.kind].roles if ROLES[role].quantity not in LABELS
        }
        table, columns = self.plan.block.table, []
        for index in plans.in_use(table):
            role = table.roles.get(index, "ignored")
            names = sorted({each[1].name for each in found.get(role, ()) if each and each[1]})
            measure = {"angle": "degrees"}.get(ROLES[role].quantity, " or ".join(names)) if role in ROLES else ""
            said = roles.in_words(role)
            if self.plan.spread and index in self.plan.spread.headings:
                said += f", a column for each {roles.in_words(self.plan.spread.role)}"
            columns.append(plans.Column(table.label(index), said[0].upper() + said[1:], measure))
        headings = (
            "no headings"
            if table.heading_row is None
            else f"headings on {table.grid.at(table.heading_row).rpartition(', ')[2]}"
        )
        opening = f"{self.place} is a table of {KINDS[self.kind].words}, with {headings}"
        self.source.notes.insert(0, plans.of_columns(opening, columns))
        return found

    def _of(self, role: str) -> list[Figure | None]:
        return self._figures.get(role) or [None] * len(self._entries)

    def numbers(self, role: str) -> list[float | None]:
        """Read a role's numbers in hours, km2, degrees, Celsius, years or as fractions. Winds are as written."""
        found: list[float | None] = []
        for entry, figure in enumerate(self._of(role)):
            number, unit = (figure[0], figure[1] or Unit("")) if figure else (None, Unit(""))
            if number is not None:
                number = number * unit.factor + unit.offset
                number = 1 / number if role == "return_period" and unit.name != "years" else number
                number = round(number, 2 if role == "dew_point" else 12)
                if (role == "dew_point" and not -90 < number <= WARMEST_DEW_POINT) or (role == "weight" and number > 1):
                    doubt = f'{self.where(entry)}: no {roles.in_words(role)} can be "{self.texts(role)[entry]}" as '
                    doubt += f"{unit.name}. Mend it, or say what the column is in."
                    raise measures.which_unit(self.plan, role, self.plan.fitting[role], doubt)
            found.append(number)
        return found

    def hours(self) -> list[float | None]:
        """Find each entry's duration: in its column, in the heading of its depths, or else in the title."""
        value = KINDS[self.kind].value
        own = self.numbers("duration")
        heading = self.heading(value)
        headed = units.hours_in(re.sub(r"/\s*\d+", "/", heading), bare_m=False)
        if self.plan.has("duration") and not (headed and self.kind == "storms" and not self.plan.spread):
            return own
        if any(roles.proposes(self.plan.block.table.headings[at], "duration") for at in self.plan.given):
            return [headed] * len(own)
        clauses = [words.plain(each) for each in self.plan.block.clauses]
        of_rain = (each for each in clauses if re.search(r"\b(depth|rain|total|maxim|isohyet|duration)", each))
        titled = {units.hours_in(each, bare_m=False) for each in of_rain if not re.search("dew|persist|wind", each)}
        if not headed and len(titled := titled - {None}) == 1:
            headed = titled.pop()
            self.note(f"has its duration, {headed:g} h, in its title", is_warning=False)
        return [headed] * len(own)

    def unit(self, role: str) -> str | None:
        """Say whether depths are metric or in inches, as "mm" or "in", or in which unit winds are."""
        found = list(dict.fromkeys(each[1].family or each[1].name for each in self._of(role) if each and each[1]))
        if role == "wind" and len(found) > 1:
            raise PmpxlError(f"{self.place} has winds in {listed(found)}. Use one unit.")
        return next(iter(found), None)

    def depths(self, wanted: str, role: str = "depth") -> list[float | None]:
        """Read a role's depths in the unit `wanted`. Those that state none are taken to be in it, with a warning."""
        found: list[float | None] = []
        for entry, (figure, hours) in enumerate(zip(self._of(role), self.hours(), strict=True)):
            depth, unit = figure or (None, None)
            if depth and not unit:
                self.note(f"does not state the unit of its depths, which were read as {wanted}")
            elif depth and unit:
                if unit.per_hours and not hours and unit.per_hours != 24:
                    raise PmpxlError(f"{self.where(entry)} has a rate in {unit.name}, but no duration. Give depths.")
                steps = hours / unit.per_hours if hours and unit.per_hours else 1
                depth = round(depth * unit.factor * steps / MM_PER_UNIT[wanted], 8)
            found.append(depth)
        return found

    def months(self) -> list[int | None]:
        """Read each entry's month, from a column of months or else of dates."""
        if self.plan.has("month"):
            return [None if each is None else int(each) for each in self.numbers("month")]
        texts = self.texts("date" if self.plan.has("date") else "storm")
        times = dates.parse(
            np.array(texts, dtype=object), self.place, self.options.dates, self.source.notes, months_matter=True
        )
        named = (next(filter(None, map(words.MONTHS.get, words.plain(text).split())), None) for text in texts)
        return [
            (month if re.search(r"\d{4}", text) else None) if np.isnat(time) else int(str(time)[5:7])
            for time, month, text in zip(times, named, texts, strict=True)
        ]

    def aliases(self) -> list[list[str]]:
        """Read every column that names the stations, starting with the main one."""
        cells, main = self.plan.block.table.grid.cells, self.texts("station")
        return [main, *([tidy(cells[row, at]) for row, _ in self._entries] for at in self.plan.fitting.get("name", ()))]

    def rows_of(self, stations: Sequence[Sequence[str]]) -> list[int | None]:
        """Find for each station the entry that has the first of its names, however that is spelt."""
        return matched(stations, self.aliases()[::-1])

    def require_each_once(self, *numbered: str) -> None:
        """Refuse a station that is listed again with other numbers in those roles."""
        seen: dict[str, list[float | None]] = {}
        for entry, (name, *numbers) in enumerate(zip(self.texts("station"), *map(self.numbers, numbered), strict=True)):
            if name and seen.setdefault(words.plain(name) or name, numbers) != numbers:
                raise PmpxlError(f"{self.where(entry)} lists {name} again, with other values. Keep one row for it.")

    def positions(self) -> list[Position | None]:
        """Read each entry's latitude and longitude."""
        pairs = zip(self.numbers("latitude"), self.numbers("longitude"), strict=True)
        return [None if north is None or east is None else (north, east) for north, east in pairs]

    def positions_of(self, stations: Sequence[Sequence[str]]) -> list[Position | None]:
        """Find each station's position by any of its names, here or in the `further` tables."""
        self.require_each_once("latitude", "longitude")
        own, rows = self.positions(), self.rows_of(stations)
        found = [None if row is None else own[row] for row in rows]
        if at_zero := [names[0] for names, position in zip(stations, found, strict=True) if position == (0, 0)]:
            self.note(f"puts {listed(at_zero)} at 0, 0, which is in the sea and may stand for no position. Check it")
        for other in self.further:
            found = [first or second for first, second in zip(found, other.positions_of(stations), strict=True)]
            self.source.notes += [note for note in other.source.notes if note not in self.source.notes]
        return found


def matched(sought: Sequence[Sequence[str]], columns: Sequence[Sequence[str]]) -> list[int | None]:
    """Find for each set of names the row of `columns` that has one of them.

    An exact spelling is preferred to any other.
    """
    exact = {name: row for names in columns for row, name in enumerate(names) if name}
    loose = {key: row for name, row in exact.items() if (key := words.plain(name))}
    rows = ([*map(exact.get, names), *(loose.get(words.plain(name)) for name in names)] for names in sought)
    return [next((row for row in found if row is not None), None) for found in rows]
