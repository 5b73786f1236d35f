"""Settling a table's plan: one column for each role, or a question where two fit or none does."""

import math
import re

from pmpxl.errors import PmpxlError, Question
from pmpxl.records import units, words
from pmpxl.records.companions import across, asking, figures, measures, planning, roles
from pmpxl.records.companions.given_roles import GivenRoles
from pmpxl.records.companions.planning import MOST_STORMS, Plan
from pmpxl.records.companions.roles import KINDS, LABELS, ROLES
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.opening import tidy

_ANGLES = ("latitude", "longitude")
_ROUNDING, _ROUNDING_DEGREES = 0.02, 0.02


def cell(plan: Plan, row: int, index: int, role: str) -> str:
    """Read a cell. An angle takes in the columns that follow it with its minutes, seconds and hemisphere."""
    table = plan.block.table
    parts = [index]
    while role in _ANGLES and table.roles.get(parts[-1] + 1) == role:
        parts.append(parts[-1] + 1)
    return tidy(" ".join(table.grid.cells[row, parts]))


def _add_parts_of_angles(plan: Plan) -> None:
    """Give an angle's role to the columns beside it that hold its minutes, its seconds or its hemisphere."""
    block, table = plan.block, plan.block.table
    for role, letters in zip(_ANGLES, ("NS", "EW"), strict=True):
        for index in range(plan.fitting[role][0] + 1, len(table.headings)) if role in plan.fitting else ():
            cells = [each for each in block.sample(index) if each]
            is_part = re.search(r"\b(min|mins|minutes?|sec|secs|seconds?)$", words.plain(table.headings[index]))
            is_part = is_part or re.search("['\"]", table.headings[index])
            is_hemisphere = all(each.upper() in (*letters,) for each in cells)
            if index in table.roles or not cells or not (is_part or is_hemisphere):
                break
            table.roles[index] = role


def _agree(plan: Plan, role: str, columns: list[int]) -> bool:
    """Whether columns give the same values, perhaps in different units, so that it matters not which is read."""
    table, reader, found = plan.block.table, figures.Reader(plan), []
    try:
        for index in columns:
            unit = measures.of_heading(plan, role, index) or measures.Unit("")
            read = [reader.figure(text, role, index, "") or (math.inf, None) for text in table.column(index)]
            found.append([number * (own or unit).factor + (own or unit).offset for number, own in read])
    except PmpxlError:
        return False
    relative, absolute = (0, _ROUNDING_DEGREES) if role in _ANGLES else (_ROUNDING, 0)
    pairs = (pair for other in found[1:] for pair in zip(found[0], other, strict=True))
    return all(math.isclose(*pair, rel_tol=relative, abs_tol=absolute) for pair in pairs)


def what_runs_across(plan: Plan, doubt: str) -> Question:
    """Ask what the bare numbers are that head the columns of depths."""
    possible = [role for role in KINDS[plan.kind].across if role not in plan.fitting]
    answers = [
        asking.answer(said, plan.prefix, {index: f"depth ({text})" for index, text in headings.items()})
        for said, headings in (across.meanings(plan.spread, possible) if plan.spread else {}).items()
    ]
    return asking.ask(plan, doubt, answers)


def _settle_role(plan: Plan, role: str) -> None:
    kind, block, name = KINDS[plan.kind], plan.block, roles.in_words(role)
    table, columns = block.table, plan.fitting.get(role, [])
    if role in plan.unfit:
        index = plan.unfit[role][0]
        cells = zip(table.rows.tolist(), map(tidy, table.column(index)), strict=True)
        row, text = next((row, text) for row, text in cells if not (roles.is_blank(text) or roles.fits(text, role)))
        fault = figures.unreadable(table.grid.at(row), role, text)
        raise asking.which_column(plan, role, f"{fault} Or does another column hold the {name}?")
    if role in kind.needs and not plan.has(role):
        if role == "duration" and units.hours_in(f"{table.headings[plan.fitting['depth'][0]]}", bare_m=False):
            return
        headed = f"{table.grid.place} is a table of {kind.words}, but no heading names the {name}. Which column has it?"
        raise asking.which_column(plan, role, headed)
    if len(columns) < 2 or role == "name" or (plan.spread and role == kind.value):
        return
    if columns[0] in plan.given and not _agree(plan, role, columns):
        labels = listed(map(table.label, columns))
        each = ', or say what each is for, as in "depth (24 h)" or "depth (100 years)"' if role == "depth" else ""
        raise PmpxlError(f"--role gives the {name} of {table.grid.place} to {labels}. Give it to one of them{each}.")
    if ROLES[role].quantity not in LABELS and not _agree(plan, role, columns):
        doubt = f"{table.grid.place}: {len(columns)} columns could be the {name}. Which is it?"
        raise asking.which_column(plan, role, doubt, columns)
    del columns[1:]


def _require_one_table(plan: Plan, notes: list[Note]) -> None:
    """Refuse a second table of the same kind under the first, and warn of whatever else is passed over."""
    block, grid = plan.block, plan.block.table.grid
    kind = KINDS[plan.kind]
    if block.retitled is not None and "station" not in kind.needs:
        raise PmpxlError(
            f"{grid.at(block.retitled)} starts a second table of {kind.words}, under a title of its own. Make them "
            "one table, with a column for what their titles say."
        )
    if block.later is not None:
        if planning.find(grid, GivenRoles(plan.prefix), [plan.kind], block.later, is_sure=True):
            raise PmpxlError(
                f"{grid.at(block.later)} starts a second table of {kind.words}, with other headings. Put all the rows "
                "under one row of headings, in the same units."
            )
        said = "starts another table, which was not read. To use it, give it a sheet or a file of its own."
        notes.append(Note(f"{grid.at(block.later)} {said}", True))
    if passed := [tidy(next(filter(None, grid.row(row)))[:40]) for row in block.passed]:
        notes.append(Note(f"Passed over in {grid.place}, as totals or notes: {listed(passed)}.", True))


def _require_tidy_rows(plan: Plan) -> None:
    """Refuse a line of text with more cells than there are headings, and more storms than a study holds."""
    table = plan.block.table
    width = max((index + 1 for index, heading in enumerate(table.headings) if heading), default=len(table.headings))
    spilt = [row for row in table.rows.tolist() if any(table.grid.row(row)[width:])]
    is_moved = table.grid.separator == "," and any(
        roles.is_figure(each) or each == "PMP" for row in spilt for each in table.grid.row(row)[width:]
    )
    if spilt and (is_moved or table.grid.by_spaces) and max(plan.given, default=0) < width:
        raise PmpxlError(
            f"{table.grid.at(spilt[0])} has more cells than there are headings. Give each column a heading, put a text "
            "that has a comma or a space in quotes, and write numbers without commas."
        )
    if plan.kind == "storms" and table.rows.size > MOST_STORMS:
        raise PmpxlError(
            f"{table.grid.place} lists {table.rows.size:,} storms, and a study takes {MOST_STORMS} at most. Keep the "
            "largest."
        )


def settle(plan: Plan, notes: list[Note]) -> None:
    """Leave one column for each role, and record the roles in the plan's table."""
    table = plan.block.table
    _require_one_table(plan, notes)
    _require_tidy_rows(plan)
    if plan.spread and plan.spread.is_doubtful:
        numbers = listed(plan.spread.headings.values())
        raise what_runs_across(plan, f"{table.grid.place} has columns headed {numbers}. What are those numbers?")
    if plan.spread and not plan.spread.above and any(text.isdecimal() for text in plan.spread.headings.values()):
        notes.append(Note(f"The numbers that head the columns of {table.grid.place} were taken as years.", True))
    for role in KINDS[plan.kind].roles:
        _settle_role(plan, role)
    table.roles = {index: role for role, columns in reversed(plan.fitting.items()) for index in columns}
    _add_parts_of_angles(plan)
