"""Telling the kind of a table that goes with a study: its headings propose roles, and its cells must bear them out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.records import units, words
from pmpxl.records.companions import across, blocks, roles
from pmpxl.records.companions.blocks import FEWEST_OF_A_RECORD, Block
from pmpxl.records.companions.given_roles import GivenRole, GivenRoles
from pmpxl.records.companions.roles import KINDS, LABELS, PMP, ROLES
from pmpxl.records.layouts import dates
from pmpxl.records.sources.grid import Grid

MOST_STORMS = 60
_SEARCHED = 60
_LONGEST_STORM_DAYS = 20
_OF_STATIONS = ("coordinates", "weights", "statistics")
_OF_RECORDS = ("year", "date", "station", "latitude", "storm", "isohyet", "dew_point")
_OF_SHARES = re.compile(r"\b(cumulative percent\w*|temporal (distribution|pattern)s?|quartile|reduction factors)\b")
_POSITION_IN_A_TITLE = re.compile(r"\blat(itude)?\b[\s:=]*[-−+]?\d+[.,°]\d", re.I)
_OBSERVED = re.compile(r"\b(rank|observed|recorded|measured)\b")


@dataclass
class Plan:
    """What each column of a table could be, if the table is of that kind.

    Attributes:
        kind: Its key in KINDS.
        block: The table.
        prefix: How a --role for this table starts.
        given: The roles set by hand, by column.
        fitting: For each role, the columns whose heading proposes it and whose cells bear it out.
        unfit: For each role that has no such column, those whose heading proposes it.
        spread: The columns that are headed by the values of a role, such as "24 h" and "48 h".
    """

    kind: str
    block: Block
    prefix: str
    given: dict[int, GivenRole]
    fitting: dict[str, list[int]] = field(default_factory=dict)
    unfit: dict[str, list[int]] = field(default_factory=dict)
    spread: across.Spread | None = None

    def has(self, role: str) -> bool:
        return role in self.fitting or role in self.unfit or bool(self.spread and self.spread.role == role)

    @property
    def free(self) -> list[int]:
        """The columns that hold something and have no role."""
        taken = {index for columns in self.fitting.values() for index in columns} | self.given.keys()
        return [
            index for index in range(len(self.block.lowest)) if index not in taken and any(self.block.sample(index))
        ]


def _given_columns(block: Block, given: GivenRoles) -> dict[int, GivenRole]:
    """Find the columns that --role names. A later one for a column adds to an earlier one of that role."""
    found: dict[int, GivenRole] = {}
    for column, new in given.columns:
        is_number = column.isdecimal() and 1 <= int(column) <= len(block.lowest)
        index = int(column) - 1 if is_number else block.table.asked_for(column)
        if (old := found.get(index)) and old.role == new.role:
            new = replace(old, **{name: value for name, value in vars(new).items() if value})
        found[index] = new
    return found


def _is_wordy(block: Block, index: int) -> bool:
    """Whether a column is mostly of names, and not of figures or dates."""
    cells = [cell for cell in block.sample(index) if cell]
    return 2 * sum(not (roles.is_figure(cell) or dates.is_date(cell)) for cell in cells) > len(cells)


def _variety(block: Block, index: int) -> int:
    return len(set(block.table.column(index)) - {""})


def _likeliest_depths(plan: Plan, columns: list[int]) -> list[int]:
    """Prefer the columns that name rain or a depth to those of rates, and to a bare "Max" or "Value"."""
    headings = plan.block.table.headings

    def is_plain(heading: str) -> bool:
        is_named = words.means("rain", heading) or re.search(r"\b(depth|total|pmp)\b", words.plain(heading))
        return bool(is_named or units.depth_unit(heading)) and (units.hours_of_rate(heading) or 24) >= 24

    def is_peak_rate(heading: str) -> bool:
        return bool(units.hours_of_rate(heading)) and (words.means("maximum", heading) or "peak" in heading.casefold())

    usable = [index for index in columns if plan.kind == "published" or not is_peak_rate(headings[index])]
    return [index for index in usable if is_plain(headings[index])] or usable


def _propose(plan: Plan, role: str) -> None:
    """Give a role the free columns whose headings propose it."""
    block, headings = plan.block, plan.block.table.headings
    headed = [index for index in plan.free if roles.proposes(headings[index], role)]
    if role == "depth":
        timed = [index for index in plan.free if across.names_only_a_duration(headings[index])]
        headed = _likeliest_depths(plan, headed or timed)
    fitting = [index for index in headed if roles.bear_out(block.sample(index), role)]
    if fitting and ROLES[role].quantity in LABELS and role != "name":
        fitting = [max(fitting, key=lambda index: _variety(block, index))] if role == "storm" else fitting[:1]
    if fitting:
        plan.fitting[role] = fitting
    elif ROLES[role].quantity not in LABELS:
        empty = [index for index, each in enumerate(headings) if index not in plan.given and roles.proposes(each, role)]
        if filled := [index for index in headed if not all(map(roles.is_blank, block.sample(index)))]:
            plan.unfit[role] = filled
        elif empty := [index for index in empty if all(map(roles.is_blank, block.sample(index)))]:
            plan.fitting[role] = empty[:1]


def _add_names(plan: Plan) -> None:
    """Find the columns that name the stations, of which any may match a record, or the one that names the storms."""
    block, found = plan.block, plan.fitting
    if plan.kind == "storms" and "storm" not in found and (named := found.get("date") or found.pop("name", None)):
        found["storm"] = named[:1]
    if "station" not in KINDS[plan.kind].roles:
        return
    others = [index for index in plan.free if roles.proposes(block.table.headings[index], "station")]
    names = sorted([*found.pop("name", []), *others])
    if plan.kind in _OF_STATIONS and not names and not any(_is_wordy(block, at) for at in found.get("station", ())):
        distinct = [index for index in plan.free if 2 * _variety(block, index) > block.table.rows.size]
        names = [index for index in distinct if _is_wordy(block, index)]
        if not names and "station" not in found and 0 in distinct and not blocks.is_dated(block.table.grid):
            names = [0]
    if "station" not in found and names:
        found["station"] = [names.pop(0)]
    if names:
        found["name"] = names


def _planned(name: str, block: Block, given: GivenRoles) -> Plan | None:
    """Plan a table as one of that kind, or return None if it lacks a role by which that kind is known."""
    kind, plan = KINDS[name], Plan(name, block, given.prefix, _given_columns(block, given))
    for index, each in sorted(plan.given.items()):
        if each.role != "ignored":
            plan.fitting.setdefault(each.role, []).append(index)
    if plan.fitting.keys() - kind.roles:
        return None
    headings = {index: each.heading for index, each in plan.given.items() if each.heading}
    by_hand = plan.fitting.get(kind.value, [])
    if not any(role in plan.fitting for role in kind.across if name != "published"):
        plan.spread = across.find(name, block, by_hand or plan.free, headings, taken=tuple(plan.fitting))
    if plan.spread:
        plan.fitting[kind.value] = list(plan.spread.headings)
    for role in kind.roles:
        if not plan.has(role):
            _propose(plan, role)
    _add_names(plan)
    return plan if all(map(plan.has, kind.marks)) else None


def _could_be_headed(name: str, headings: list[str], title: str) -> bool:
    """Tell from the headings alone, which is quick, whether a table could be of that kind."""
    kind = KINDS[name]
    lacking = {role for role in kind.marks if not any(roles.proposes(each, role) for each in headings if each)}
    if name == "monthly" and lacking == {"month", "dew_point"}:
        return words.means("dew_point", title)
    if name == "published" and lacking:
        down = any(roles.proposes(each, role) for each in headings for role in (*kind.across, "source"))
        return down and sum(bool(re.search(r"\d|PMP", each)) for each in headings) > 0
    return not lacking - {"station"}


def _is_series(plan: Plan, fewest: int) -> bool:
    """Whether a table's dates mostly follow one another within a day, as a record's do and storms' do not."""
    if "date" not in plan.fitting:
        return False
    texts = plan.block.table.column(plan.fitting["date"][0])[:2000]
    for order in ("day-first", "month-first"):
        times = dates.parse(texts, "", order, [])
        steps = np.diff(np.unique(times[~np.isnat(times)]))
        if steps.size >= fewest and np.mean(steps <= np.timedelta64(1, "D")) > 0.85:
            return True
    return False


def _is_headed(plan: Plan, *meanings: str) -> bool:
    return any(words.means(meaning, each) for each in plan.block.table.headings for meaning in meanings)


def _repeats_its_stations(plan: Plan) -> bool:
    """Whether a table of positions, weights or statistics has years across it, or a row for each time."""
    block, table = plan.block, plan.block.table
    if sum(bool(dates.year_of(each)) or dates.is_date(each) for each in block.lowest) > 2:
        return True
    varies = {role: 2 * _variety(block, found[0]) > table.rows.size for role, found in plan.fitting.items()}
    is_each_once = varies.get("station") and (varies.get("latitude", True) or varies.get("longitude"))
    return not is_each_once and (_is_headed(plan, "year", "date") or blocks.is_dated(table.grid, table.top))


def _is_weather(plan: Plan) -> bool:
    """Whether a table with dew points has a row for each time, and not for each storm."""
    table, is_named = plan.block.table, _is_headed(plan, "storm")
    if (_is_headed(plan, "year") and not is_named) or sum(map(bool, table.headings)) < 3:
        return True
    if table.rows.size <= MOST_STORMS:
        return not is_named and _is_series(plan, FEWEST_OF_A_RECORD)
    if "date" in plan.fitting:
        return table.rows.size > 10 * MOST_STORMS or _is_series(plan, FEWEST_OF_A_RECORD)
    return not is_named or _is_headed(plan, "hour", "day")


def _is_record(plan: Plan) -> bool:
    """Whether a table with the headings of its kind is a gauge's record all the same."""
    block, table = plan.block, plan.block.table
    if block.later is not None and blocks.is_dated(table.grid, block.later) and table.rows.size < FEWEST_OF_A_RECORD:
        return True  # under a title that describes its station
    match plan.kind:
        case "isohyets":
            return False
        case "storms":
            return _is_weather(plan)
        case "monthly":
            return _is_headed(plan, "day", "storm", "hour") or any(roles.proposes(h, "depth") for h in table.headings)
        case "totals" | "gauges":
            is_timed = plan.kind == "gauges" or plan.has("duration") or any(map(units.hours_in, table.headings))
            return _is_series(plan, _LONGEST_STORM_DAYS) or (not is_timed and _is_headed(plan, "year", "date"))
        case _:
            return _repeats_its_stations(plan)


def is_plainly_published(plan: Plan) -> bool:
    """Whether a table can only be of published depths. Durations and depths alone could be a gauge's maxima."""
    block, table = plan.block, plan.block.table
    if plan.given and not plan.given.keys() <= {index for index, each in plan.given.items() if each.role == "ignored"}:
        return True
    own = {index for role, found in plan.fitting.items() if role != "depth" for index in found}
    others = [each for index, each in enumerate(table.headings) if index not in own]
    figures = tuple(index for role, found in plan.fitting.items() if role != "unit" for index in found)
    if (
        _OF_SHARES.search(words.plain(table.preamble))
        or any(
            words.means(role, each) for role in _OF_RECORDS for each in others if not across.names_only_a_duration(each)
        )
        or any(_OBSERVED.search(words.plain(each)) for each in others)
        or sum(bool(re.search(r"\b(18|19|20)\d\d\b(?![ -]?y)", each)) for each in others) > 1
        or blocks.is_dated(table.grid, table.top, figures if block.later is None else ())
        or (table.rows.size >= FEWEST_OF_A_RECORD and {"duration", "depth"} & plan.unfit.keys())
    ):
        return False
    if plan.has("return_period") or any(PMP.search(words.plain(each)) for each in table.headings):
        return True
    names_pmp = bool(PMP.search(words.plain(table.grid.text(0, min(table.top + 30, len(table.grid.cells))))))
    if any(words.means("maximum", each) for each in table.headings) or plan.spread:
        return names_pmp or bool(plan.spread and plan.spread.is_doubtful)
    return plan.has("source") or (names_pmp and plan.has("area"))


def _has_figures(plan: Plan) -> bool:
    """Whether any column that should hold numbers mostly does, which is not so under a line of a title."""
    found = (*plan.fitting.items(), *plan.unfit.items())
    columns = (plan.block.sample(at) for role, each in found if ROLES[role].quantity not in LABELS for at in each)
    return any(2 * sum(bool(re.search(r"\d", cell)) for cell in cells) >= len(cells) > 0 for cells in columns)


def _of_block(block: Block, given: GivenRoles, names: Sequence[str], *, is_sure: bool) -> Plan | None:
    """Plan a block as the first of those kinds that it can be."""
    for name in names:
        if not (plan := _planned(name, block, given)) or not _has_figures(plan):
            continue
        if name == "published":
            if is_sure or is_plainly_published(plan):
                return plan
        elif name in ("coordinates", "weights") and not plan.given and _planned("gauges", block, given):
            continue
        elif plan.given or not _is_record(plan):
            return plan
    return None


def _by_headings(grid: Grid, prefix: str, names: Sequence[str], start: int, *, is_sure: bool) -> Plan | None:
    for row in range(start, min(start + _SEARCHED, len(grid.cells))):
        cells = grid.row(row)
        if len(set(cells) - {""}) < 2 or not re.search(r"[^\W\d]{2}|^T", "".join(cells[:40])):
            continue
        if sum(map(dates.is_date, cells[:3])) or dates.year_of(cells[0]):
            continue
        if _POSITION_IN_A_TITLE.search(" ".join(cells[:40])):
            continue
        block = blocks.headed_at(grid, row)
        table = block.table
        if possible := [name for name in names if _could_be_headed(name, table.headings[:60], table.preamble)]:
            if table.rows.size > 20_000 and not {*possible} & {"gauges", "totals"}:
                return None
            blocks.keep_entries(block)
            if plan := _of_block(block, GivenRoles(prefix), possible, is_sure=is_sure):
                return plan
    return None


def find(grid: Grid, given: GivenRoles, wanted: Sequence[str], start: int = 0, *, is_sure: bool = False) -> Plan | None:
    """Find the table in a grid from the row `start`, and plan it. Return None for anything else, such as a record.

    The kinds that are `wanted` are tried first. With `is_sure` no other is, and durations and depths alone will do as
    published depths.
    """
    names = [name for name in KINDS if name in wanted] + [name for name in KINDS if name not in wanted and not is_sure]
    plan = _by_headings(grid, given.prefix, names, start, is_sure=is_sure)
    if not given.columns:
        return plan
    if plan:
        names.insert(0, plan.kind)
    block = plan.block if plan else blocks.by_structure(grid)
    plan = _of_block(block, given, names, is_sure=is_sure) if block else None
    if not plan and not all(each.role == "ignored" for _, each in given.columns):
        needs = (
            f"{KINDS[name].words}: {', '.join(map(roles.spelt, KINDS[name].marks + KINDS[name].needs))}"
            for name in wanted or KINDS
        )
        raise PmpxlError(
            f"With the roles given, {grid.place} is no table that goes with a study. Give --role for each column that "
            f"its kind needs, and no role of another kind. For {'; for '.join(needs)}."
        )
    return plan
