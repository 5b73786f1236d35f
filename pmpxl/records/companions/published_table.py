"""A user's own table of published depths, with a row for each."""

import re
from collections.abc import Container
from dataclasses import dataclass
from itertools import pairwise

from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.layouts import dates, tables, values
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import opening
from pmpxl.records.sources.grid import Grid
from pmpxl.records.units import DEPTHS, depth_unit, hours_in, hours_of_rate, km2_per_unit

_PMP = re.compile(r"\b(pmp|probable max\w*)\b")
# A heading takes the first role that it fits.
_ROLES = {
    "period": re.compile(
        r"\b(return|recurrence|ari|aep|retorno|retour|wiederkehr\w*|ulang)\b|^(t|tr|rp)( y\w*| a\w*)?$"
    ),
    "duration": re.compile(rf"{words.ROLES['duration'].pattern}|^(h|hrs?|minutes|days)$"),
    "area": words.ROLES["area"],
    "source": re.compile(r"\b(source|reference|publication|study|report|fuente|fonte|quelle|sumber)\b"),
    "unit": words.ROLES["unit"],
    "depth": re.compile(rf"{_PMP.pattern}|\bintensity\b|{words.ROLES['rain'].pattern}|{words.ROLES['depth'].pattern}"),
}
_OF_RECORDS = ("year", "date", "station", "latitude", "storm", "isohyet", "dew_point")
_OBSERVED = re.compile(r"\b(rank|observed|recorded|measured)\b")
_FIGURE = re.compile(r"([-+−]?[.,]?\d[\d.,]*(?:[ \xa0\u202f]\d{3}\b[\d.,]*)*(?:[eE][-+]?\d+)?)[\s-]*(\D*|\D+2)")
_BLANK = ("", "-", "–", "—", "n/a", "na")
_FEWEST_OF_A_RECORD = 5
_LONGEST_LABEL = 60
_LONGEST_RECORD_H = 360


@dataclass(frozen=True)
class PublishedValue:
    """One published depth.

    `return_period` is None for a PMP, and `area_km2` is 0 for a point.

    `is_partial`: the period is an average recurrence interval, from a partial-duration series.
    """

    source: str
    hours: float
    depth: float
    return_period: float | None = None
    area_km2: float = 0.0
    is_partial: bool = False


def _role(heading: str) -> str:
    plain = words.plain(heading) if len(heading) < 60 else ""
    return next((role for role, pattern in _ROLES.items() if pattern.search(plain)), "")


def find_headings(grid: Grid) -> int | None:
    rows = tables.first_rows(grid, 30)
    return next((row for row, cells in rows.items() if {"duration", "depth"} <= set(map(_role, cells))), None)


def is_dated(grid: Grid, top: int = 0, of_figures: Container[int] = ()) -> bool:
    """Whether dates or years run down a column from the row `top`. In `of_figures`, 2000 is no year."""
    columns = enumerate(grid.cells[top : top + 60, :8].T)
    return any(
        sum(dates.is_date(cell) or (index not in of_figures and bool(dates.year_of(cell))) for cell in column)
        >= _FEWEST_OF_A_RECORD
        for index, column in columns
    )


def _heads_a_record(headings: list[str]) -> bool:
    """Whether the headings tell when, where or in which storm the rain fell."""
    others = [each for each in headings if _role(each) in ("", "depth")]
    return (
        any(words.means(role, each) for role in _OF_RECORDS for each in others)
        or any(_OBSERVED.search(words.plain(each)) for each in others)
        or sum(bool(re.search(r"\b(18|19|20)\d\d\b(?![ -]?y)", each)) for each in others) > 1
    )


def _has_a_record_below(grid: Grid, row: int) -> bool:
    """Whether the row is only a line of a record's title, such as "Source: NOAA, Duration: 24 h, Rain in mm"."""
    roles = [_role(each) for each in grid.row(row)]
    below = [cells for number, cells in tables.first_rows(grid, row + 60).items() if number > row]
    own = [roles.index("duration"), roles.index("depth")]
    fitting = sum(all(re.search(r"\d", cells[index]) for index in own) for cells in below)
    return (
        (len(below) >= _FEWEST_OF_A_RECORD and not fitting)
        or any(words.means("year", cells[0]) and any(cells[1:]) for cells in below[:-_FEWEST_OF_A_RECORD])
        or is_dated(grid, row + 1, [index for index, role in enumerate(roles) if role not in ("", "unit")])
    )


def is_plainly_published(grid: Grid) -> bool:
    """Whether a table can only be of published depths. Durations and depths alone could be a gauge's maxima."""
    if (row := find_headings(grid)) is None:
        return False
    headings = grid.row(row)
    if _heads_a_record(headings) or _has_a_record_below(grid, row):
        return False
    if any(_role(each) == "period" or _PMP.search(words.plain(each)) for each in headings):
        return True
    of_maxima = any(words.means("maximum", each) for each in headings)
    names_pmp = _PMP.search(words.plain(grid.text(0, min(row + 30, len(grid.cells)))))
    return "source" in map(_role, headings) and (not of_maxima or bool(names_pmp))


class Reader:
    def __init__(self, grid: Grid, heading_row: int, units: str, notes: list[Note]) -> None:
        self.grid, self.units, self.notes = grid, units, notes
        self.headings, top = opening.with_units(grid, heading_row)
        self.preamble = grid.text(0, heading_row)
        self.columns: dict[str, int] = {}
        for index, heading in enumerate(self.headings):
            if (role := _role(heading)) and self.columns.setdefault(role, index) != index:
                raise PmpxlError(
                    f'{grid.at(heading_row)}: both "{self.heading(role)}" and "{heading}" could be the {role}. Keep '
                    "one such column, with a row for each depth."
                )
        if unused := [heading for heading in self.headings if heading and not _role(heading)]:
            self.warn(f"has columns that were not read: {listed(unused)}")
        self.rows = [
            row for row in range(top, len(grid.cells)) if any(cells := grid.row(row)) and cells != grid.row(heading_row)
        ]
        width = max(index for index, heading in enumerate(self.headings) if heading) + 1
        if not grid.sheet and (spilt := [row for row in self.rows if any(grid.row(row)[width:])]):
            raise PmpxlError(
                f"{grid.at(spilt[0])} has more cells than there are headings. Put a text that has a comma in quotes, "
                "and write numbers without commas."
            )
        figures = " ".join(self.cell(row, role) for row in self.rows for role in ("duration", "depth", "area"))
        self.may_group_by_points = grid.separator == ";" or bool(re.search(r"\d,\d", figures))

    def warn(self, said: str) -> None:
        if (note := Note(f"{self.grid.place} {said}.", True)) not in self.notes:
            self.notes.append(note)

    def heading(self, role: str) -> str:
        return self.headings[self.columns[role]] if role in self.columns else ""

    def cell(self, row: int, role: str) -> str:
        text = opening.tidy(self.grid.cells[row, self.columns[role]]) if role in self.columns else ""
        return "" if text.casefold() in _BLANK else text

    def refusal(self, row: int, role: str, cure: str) -> PmpxlError:
        text = self.cell(row, role)
        fault = f'the {role} "{text[:40]}" cannot be read' if text else f"the {role} is missing"
        return PmpxlError(f"{self.grid.at(row)}: {fault}. {cure}")

    def figure(self, row: int, role: str, cure: str) -> tuple[float, str]:
        """Read a cell as a number that is not negative, and the unit that follows it."""
        found = _FIGURE.fullmatch(self.cell(row, role).lstrip("'"))
        figure = values.number(re.sub(r"\s", "", found[1])) if found else None
        if not found or figure is None or figure < 0:
            raise self.refusal(row, role, cure)
        grouped = re.fullmatch(r"[1-9]\d{0,2}([,.])\d{3}", found[1])
        if grouped and (grouped[1] == "," or self.may_group_by_points):
            raise PmpxlError(
                f'{self.grid.at(row)}: in "{found[1]}", "{grouped[1]}" could mark decimals or thousands. '
                "Write the number without a thousands separator, or with fewer decimals."
            )
        return figure, found[2]

    def hours(self, row: int) -> float:
        cure = 'Write it as "24 h", "30 min" or "3 days".'
        figure, own = self.figure(row, "duration", cure)
        stated = (hours_in(f"1 {word}") for word in words.plain(own or self.heading("duration")).split())
        unit = next(filter(None, stated), None)
        if not figure or (own and not unit):
            raise self.refusal(row, "duration", cure)
        if not unit:
            self.warn("does not state the unit of its durations, which were read as hours")
        return figure * (unit or 1)

    def depth(self, row: int, hours: float) -> float:
        cure = "Give one depth above 0, in mm or inches."
        figure, own = self.figure(row, "depth", cure)
        own = own.replace('"', "in") or self.cell(row, "unit")
        said = f"({own})" if own else self.heading("depth")
        per_hours = hours_of_rate(said)
        stated = depth_unit(re.sub(r"/\s*\w+", "", said))
        if not figure or (own and not stated):
            raise self.refusal(row, "depth", cure)
        if not per_hours and "intensity" in words.plain(self.heading("depth")):
            raise PmpxlError(
                f'{self.grid.place} does not give the unit of its intensities. Head them "Intensity (mm/h)".'
            )
        if not (stated := stated or depth_unit(self.preamble, is_heading=False)):
            self.warn(f"does not state the unit of its depths, which were read as {self.units}")
        unit, factor = DEPTHS[stated or self.units]
        depth_mm = figure * factor * MM_PER_UNIT[unit] * (hours / per_hours if per_hours else 1)
        if 1 / 60 <= hours <= _LONGEST_RECORD_H and depth_mm > world_record_mm(hours):
            self.warn(f"has {depth_mm:,.0f} mm in {hours:g} h, which is above the world record. Check the units")
        return round(depth_mm / MM_PER_UNIT[self.units], 8)

    def _implied_period(self, source: str) -> float | None:
        """Find the return period of a row that gives none, in the heading or the source. Without one it is a PMP."""
        if years := re.search(r"(\d[\d,]*)[ -]?(years?|yr)\b", f"{self.heading('depth')} {source}", re.I):
            self.warn(f'gives no return period beside "{years[0]}", so that was taken as one')
            return float(years[1].replace(",", ""))
        if not _PMP.search(words.plain(f"{self.heading('depth')} {source} {self.preamble}")):
            self.warn("has depths with no return period, which were taken as PMPs")
        return None

    def period(self, row: int, source: str) -> float | None:
        text, heading = self.cell(row, "period"), self.heading("period")
        if _PMP.search(words.plain(text)):
            return None
        if not text:
            return self._implied_period(source)
        spelt = r"(1 ?(?:in|:|/) ?)?(?:(\d{1,3}(?:[,. ]000)+)|(\d*[.,]?\d+)) ?-?(%|y|yrs?|years?)?(?: (?:aep|ari))?"
        cure = 'Write it in years, or as "1 in 100", "1%" or "PMP".'
        if not (found := re.fullmatch(spelt, text.casefold())):
            raise self.refusal(row, "period", cure)
        one_in, grouped, plain, unit = found.groups()
        figure = float(re.sub(r"\D", "", grouped) if grouped else plain.replace(",", "."))
        is_chance = "aep" in words.plain(heading).split() and not re.search(r"1 ?(in|:|/)", heading)
        if is_chance and not (one_in or unit) and ("%" not in heading or self.grid.sheet):
            raise self.refusal(row, "period", f"It could be a fraction or a percentage. {cure}")
        is_percent = unit == "%" or (is_chance and not one_in and not unit)
        period = 100 / figure if is_percent and figure else figure
        if period < 1 or (grouped and (is_percent or re.fullmatch(r"\d+\.000", grouped))):
            raise self.refusal(row, "period", cure)
        return period

    def area_km2(self, row: int) -> float:
        if words.plain(self.cell(row, "area")) in ("", "point"):
            return 0.0
        cure = 'Give it in km2 or mi2, or write "point".'
        figure, own = self.figure(row, "area", cure)
        unit = km2_per_unit(own or self.heading("area"))
        if own and not unit:
            raise self.refusal(row, "area", cure)
        if figure and not unit:
            self.warn("does not state the unit of its areas, which were read as km2")
        return figure * (unit or 1)

    def check_order(self, found: list[PublishedValue]) -> None:
        def curve(value: PublishedValue) -> tuple[str, float, float]:
            return value.source, value.return_period or 0, value.area_km2

        for shorter, longer in pairwise(sorted(found, key=lambda value: (curve(value), value.hours))):
            if curve(shorter) == curve(longer) and longer.depth < shorter.depth:
                self.warn(f"gives less for {longer.hours:g} h than for {shorter.hours:g} h, under {longer.source}")

    def values(self, label: str) -> list[PublishedValue]:
        """Read the value in each row. `label` is the source of the rows that name none."""
        found: dict[tuple[object, ...], PublishedValue] = {}
        source = ""
        for row in self.rows:
            filled = list(filter(None, self.grid.row(row)))
            if opening.is_total(filled) or (len(filled) == 1 and not _FIGURE.fullmatch(filled[0])):
                self.warn(f'has "{opening.tidy(filled[0][:40])}", which was passed over as a note or a total')
                continue
            if source and not self.cell(row, "source"):
                self.warn("has depths with no source, which took the one above them")
            source = self.cell(row, "source") or source
            hours = self.hours(row)
            short = source if len(source) <= _LONGEST_LABEL else source[: _LONGEST_LABEL - 1] + "…"
            value = PublishedValue(
                short or label, hours, self.depth(row, hours), self.period(row, source), self.area_km2(row)
            )
            if found.setdefault((source, hours, value.return_period, value.area_km2), value) != value:
                raise PmpxlError(
                    f"{self.grid.at(row)} gives a second depth for the same source, duration, return period and "
                    "area. Keep one, or give each its own source."
                )
        if not found:
            raise PmpxlError(f"{self.grid.place} has no depths under its headings. Add a row for each.")
        self.check_order(list(found.values()))
        return list(found.values())
