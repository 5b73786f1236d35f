"""Carrying a study's entries and provenance into today's template."""

from collections.abc import Iterator
from typing import NamedTuple

from pmpxl.core.fitting.models import FAMILIES
from pmpxl.core.storms.ratios import LONG_EXPONENT, USUAL_HOUR_RATIO
from pmpxl.hosts.recalc import recalculate
from pmpxl.saved import accepted, changes, entries, faults, leftovers
from pmpxl.saved.outline import READING, SAMENESS
from pmpxl.studies import templates
from pmpxl.studies.kit.checks_sheet import REASONS
from pmpxl.studies.kit.inputs import METHOD_NAMES
from pmpxl.studies.kit.saved_values import Entered, Rows, SavedStudy, extent, has_numbers, is_blank
from pmpxl.studies.sheets.storm.earlier import has_early_storm
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook

_DISTRIBUTIONS = {code: family.title for code, family in FAMILIES.items()}
# The codes that an earlier format's lists held, as today's lists name them.
_NAMED = {
    **dict.fromkeys(("in_distribution", "in_fit_distributions", "in_weather_distribution"), _DISTRIBUTIONS),
    **dict.fromkeys(("in_method", "in_fit_methods"), METHOD_NAMES),
    "in_technique": {"bootstrap": "Bootstrap", "profile": "Profile"},
}


class Taken(NamedTuple):
    """A study's entries as today's template arranges them, its results, and what could not be arranged so."""

    saved: SavedStudy
    before: dict[str, Rows]
    not_carried: list[str]


class Carried(NamedTuple):
    """A study in today's template. `book` is not yet computed, and `before` are the old study's results."""

    book: Workbook
    before: dict[str, Rows]
    new_defaults: list[str]
    not_carried: list[str]


def _take_new_defaults(old: Workbook, new: Workbook, entered: dict[str, Rows]) -> Iterator[str]:
    """Drop the entries that are old defaults, and say what changes.

    A cell that still holds a default which has since changed was not the user's choice.
    """
    own = templates.of(old).upgrade
    defaults = {"in_exponent": 0.5, **own.old_defaults(old)} if has_early_storm(old) else own.old_defaults(old)
    for name, default in defaults.items():
        if entered.get(name) == [[default]]:
            del entered[name]
            today = new.value(name)
            yield f"{name} held the old default, {default}, and is now {'empty' if today is None else today}."
    if any(faults.square_root_faults(old)):
        if entered.get("in_exponent") == [[0.5]]:
            yield "in_exponent keeps your 0.5, which errs low below a day and high beyond it. Consider clearing it."
        else:
            yield (
                f"Durations that are not recorded followed the exponent 0.5. They now follow an hour ratio of "
                f"{USUAL_HOUR_RATIO} (in_hour_ratio), or for a PMP WMO's ratios, and beyond 24 h the exponent "
                f"{LONG_EXPONENT}."
            )
    if any(faults.area_faults(old)):
        yield (
            "Each burst of the design storm now takes its own duration's areal factor, and WMO's curves are continued "
            "in proportion to FEH's."
        )
    yield from own.remarks(old, entered)


def _fill(book: Workbook, area: Area, rows: Rows) -> None:
    """Write every cell of the area, so that none keeps the template's default."""
    sheet = book.sheets[area.sheet]
    for position in area.positions():
        row, column = position[0] - area.top, position[1] - area.left
        value = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
        value = None if is_blank(value) else value
        if value != sheet.value(position):
            sheet.put(position, value)


def _carry_entries(new: Workbook, entered: dict[str, Rows]) -> Iterator[str]:
    targets = entries.areas(new)
    for name, rows in entered.items():
        if (area := targets.get(name)) is None:
            continue  # a name of the user's own, which the leftovers list
        height, width = extent(rows)
        if height > area.shape[0] or width > area.shape[1]:
            yield f"The end of {name}: today's template has room for {area.shape[0]} rows of {area.shape[1]}."
        if any(isinstance(cell, ErrorValue) for row in rows for cell in row):
            yield f"The right value of {name}, which holds an error. Type it again."
        if named := _NAMED.get(name):
            rows = [[named.get(str(cell), cell) for cell in row] for row in rows]
        _fill(new, area, rows)


def _is_as_frozen(old: Workbook) -> bool:
    """Whether a values-only copy still holds the depths that its results came from."""
    rows = zip(*(old.read(name) for name in ("in_maxima", "calc_record", "in_leave_out")), strict=False)
    return all(left_out or (depth or 0) == (used or 0) for (depth,), (used,), (left_out,) in rows)


def _carry_provenance(saved: SavedStudy, new: Workbook) -> None:
    """Copy the provenance that laying out the template has not already put there."""
    for name in filter(saved.text, ("doc_time_step", *READING)):
        entries.put_text(new, name, saved.text(name))


def _carry_sameness(old: Workbook, new: Workbook) -> None:
    for name in filter(old.names().__contains__, SAMENESS):
        source, target = old.locate(name), new.locate(name)
        text = next((each.text for each in old.sheets[source.sheet].formulas() if each.area == source), "")
        if text or not (old.value(name) and _is_as_frozen(old)):
            new.sheets[target.sheet].put_formula((target.top, target.left), text or "FALSE")


def _results_as_seen(old: Workbook) -> dict[str, Rows]:
    """Return a study's results as its user last saw them.

    Where none were saved, by a program that keeps no values or for want of the add-in, they are computed.
    """
    has_values = "calc_has_data" in old.names() and isinstance(old.value("calc_has_data"), bool)
    if "calc_addin_works" in old.names():
        has_values = old.value("calc_addin_works") is True
    saved = changes.results(old) if has_values else {}
    recalculate(old, explain=0)
    return changes.results(old) | {name: rows for name, rows in saved.items() if has_numbers(rows)}


def take(old: Workbook) -> Taken:
    """Read a study's entries and results. It recalculates `old`, in memory only."""
    templates.identify(old)
    entries.require_inputs(old)
    before = _results_as_seen(old)
    entered = entries.read(old)
    entered.pop(REASONS, None)
    not_carried = list(templates.of(old).upgrade.rearrange(old, entered))
    return Taken(SavedStudy(old, Entered(entered)), before, not_carried)


def lay_out(taken: Taken) -> Carried:
    """Put the entries that were taken from a study into today's template."""
    old, entered = taken.saved.book, dict(taken.saved.entered.entries)
    new = Workbook(templates.of(old).upgrade.rebuild(taken.saved), "Today's template")
    new_defaults = list(_take_new_defaults(old, new, entered))
    not_carried = [*taken.not_carried, *_carry_entries(new, entered), *accepted.carry(old, new)]
    _carry_provenance(taken.saved, new)
    return Carried(new, taken.before, new_defaults, [*not_carried, *leftovers.listing(old)])


def carry(old: Workbook) -> Carried:
    """Put a study's entries into today's template. It recalculates `old`, in memory only."""
    carried = lay_out(take(old))
    _carry_sameness(old, carried.book)
    return carried
