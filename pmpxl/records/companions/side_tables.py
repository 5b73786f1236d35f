"""Sorting out the small tables that go with a record: positions, weights, statistics, storms and their depths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import reading, words
from pmpxl.records.agencies import ghcn
from pmpxl.records.companions import asking, blocks, given_roles, planning
from pmpxl.records.companions.blocks import Block
from pmpxl.records.companions.given_roles import WHOLE_SHEET, GivenRoles
from pmpxl.records.companions.listing import Listing, matched
from pmpxl.records.companions.planning import Plan
from pmpxl.records.companions.roles import KINDS
from pmpxl.records.options import Options
from pmpxl.records.reading import Source
from pmpxl.records.record import Note, listed
from pmpxl.records.sources import opening, sheets
from pmpxl.records.sources.grid import Grid, NoTable

__all__ = [
    "Listing",
    "are_of_a_region",
    "ask_for_roles",
    "ask_what_it_is",
    "matched",
    "refuse_unused",
    "sort_out",
    "the_only",
]

_LARGEST_BYTES, _LARGEST_STATION_LIST_BYTES = 3_000_000, 500_000


@dataclass
class _OtherSheets(Source):
    """A workbook without the sheets that were taken for tables."""

    taken: tuple[str, ...] = ()

    def grids(self, options: Options, decoded: str | None = None) -> list[Grid]:
        return [grid for grid in super().grids(options, decoded) if grid.sheet not in self.taken]


def _grids(source: Source, options: Options) -> list[Grid]:
    """Open a file that is small enough to be such a table. What cannot be opened is for a record's reader to refuse."""
    if not 0 < len(source.content) <= _LARGEST_BYTES:
        return []
    try:
        if not sheets.is_workbook(source.content) and ghcn.recognises(source.text(options)):
            return []
        return opening.grids(source.content, source.path.name, options.encoding)
    except PmpxlError:
        return []


def _sheet(plan: Plan) -> str:
    return plan.block.table.grid.sheet


def _holds_a_record(rest: _OtherSheets, grids: list[Grid], options: Options) -> bool:
    """Whether the other sheets of a workbook hold a gauge's record, and not only notes and workings."""
    others = [grid for grid in grids if grid.sheet not in rest.taken and not grid.is_hidden]
    if not others or (options.sheet and options.sheet.casefold() in map(str.casefold, rest.taken)):
        return False
    is_chosen = any(grid.sheet.casefold() == (options.sheet or "").casefold() for grid in others)
    try:
        records = reading.read_sources(
            [replace(rest, notes=[])], options if is_chosen else replace(options, sheet=None)
        )
    except NoTable:
        return False
    except PmpxlError as refusal:
        return isinstance(refusal, Question) or any(map(blocks.is_dated, others))
    return any(record.series or any(each.year for each in record.maxima) for record in records)


def the_only(plans: list[Plan]) -> Plan:
    """Return the one table of a kind in a workbook, and ask which if several sheets have one."""
    if len(plans) == 1:
        return plans[0]
    answers = []
    for plan in plans:
        flags = (("--role", f"{each.prefix}{WHOLE_SHEET}=ignore") for each in plans if each is not plan)
        shown = ", ".join(asking.shown(plan.block, columns[0]) for columns in list(plan.fitting.values())[:3])
        answers.append(Answer(f'"{_sheet(plan)}", with {shown}', tuple(each for pair in flags for each in pair)))
    name, names = plans[0].prefix.partition(":")[0], listed(map(_sheet, plans))
    raise Question(f"{name} has {KINDS[plans[0].kind].words} on several sheets: {names}. Which is to be read?", answers)


def _may_be_a_record(plan: Plan) -> bool:
    """Whether a table of storms could be a gauge's maxima, with more columns than those need."""
    meanings = ("year", "date") if plan.kind == "storms" else ("year",) if plan.kind in ("totals", "gauges") else ()
    headings = plan.block.table.headings
    return not plan.given and any(words.means(meaning, each) for meaning in meanings for each in headings)


def _unused(plan: Plan) -> PmpxlError:
    *others, last = KINDS[plan.kind].studies
    takers = f"{', '.join(others)} or {last}" if others else last
    return PmpxlError(
        f"{plan.block.table.grid.place} is a table of {KINDS[plan.kind].words}, which is not used here. Leave it out, "
        f"or give it to a {takers} study, as with: pmpxl study --template {last}."
    )


def _parts(source: Source, options: Options, kinds: Sequence[str]) -> tuple[list[Plan], Source | None, list[Note]]:
    """Plan the tables on a file's sheets. Return them, the part of the file that is a record, and notes of the rest."""
    grids = _grids(source, options)
    if len(source.content) > _LARGEST_BYTES and given_roles.names(source.path, options):
        raise PmpxlError(
            f"--role names {source.path.name}, which is over 3 MB, the limit for a table that goes with a study. Keep "
            "only the rows needed. The columns of a record are named with --column and its like."
        )
    chosen = [grid for grid in grids if grid.sheet.casefold() == (options.sheet or "?").casefold()]
    plans, ignored = [], []
    for grid, given in zip(grids, given_roles.by_sheet(source.path, grids, options) if grids else [], strict=True):
        if given.is_ignored:
            ignored.append(grid.sheet)
        elif not grid.is_hidden or given.columns or any(grid is each for each in chosen):
            plan = planning.find(grid, given, kinds)
            plans += [plan] if plan and (plan.kind in kinds or not _may_be_a_record(plan)) else []
    plans = [plan for plan in plans if chosen and _sheet(plan) == chosen[0].sheet] or plans
    if not (plans or ignored):
        return [], source, []
    rest = _OtherSheets(source.path, source.content, source.notes, taken=(*map(_sheet, plans), *ignored))
    if not plans or _holds_a_record(rest, grids, options):
        plans = [plan for plan in plans if plan.kind in kinds and (plan.given or plan.kind != "statistics")]
        if unread := [sheet for sheet in rest.taken if sheet not in map(_sheet, plans)]:
            rest.notes = [*rest.notes, Note(f"Sheets of {source.path.name} that were not read: {listed(unread, 30)}.")]
        return plans, rest, []
    plans = [plan for plan in plans if plan.kind in kinds] or plans[:1]
    unread = [grid.sheet for grid in grids if grid.sheet not in map(_sheet, plans)]
    notes = [Note(f"Sheets of {source.path.name} that were not read: {listed(unread, 30)}.")] if unread else []
    return plans, None, notes


def sort_out(
    sources: list[Source], options: Options, kinds: tuple[str, ...]
) -> tuple[dict[str, Listing], list[Source]]:
    """Separate the tables of the kinds wanted from the records. A table of another kind is refused.

    A workbook may hold several kinds on its sheets, and a record too.
    """
    found: dict[str, Listing] = {}
    others = []
    for source in sources:
        plans, rest, notes = _parts(source, options, kinds)
        others += [rest] if rest else []
        for kind in dict.fromkeys(plan.kind for plan in plans):
            if kind not in kinds:
                raise _unused(plans[0])
            plan = the_only([plan for plan in plans if plan.kind == kind])
            listing = Listing(Source(source.path, source.content, [*notes, *source.notes * (not rest)]), plan, options)
            if kind not in found:
                found[kind] = listing
            elif kind == "coordinates" and any(each.path in (source.path, found[kind].source.path) for each in others):
                first, second = (found[kind], listing) if rest else (listing, found[kind])
                found[kind], first.further, second.further = first, [*first.further, second, *second.further], []
            else:
                raise PmpxlError(
                    f"{listing.place} is a second table of {KINDS[kind].words}, after {found[kind].place}. Join the "
                    "two in one file."
                )
    return found, others


def _small(paths: Sequence[Path]) -> list[Source]:
    return [Source.open(path) for path in paths if path.is_file() and path.stat().st_size < _LARGEST_STATION_LIST_BYTES]


def refuse_unused(paths: Sequence[Path], options: Options) -> None:
    """Refuse any file that is only such a table, for a study that takes none."""
    sort_out(_small(paths), options, ())


def are_of_a_region(paths: Sequence[Path], options: Options) -> bool:
    """Whether the files include one that is only a table of stations' positions or statistics."""
    for source in _small(paths):
        plans, rest, _ = _parts(source, options, ("statistics", "coordinates"))
        kinds = {plan.kind for plan in plans if not rest}
        if "statistics" in kinds or ("coordinates" in kinds and len(paths) > 1):
            return True
    return False


def _unplanned(path: Path, options: Options, kinds: Sequence[str]) -> list[tuple[Block, GivenRoles]]:
    """List the tables of a small file whose kind neither their headings nor --role tell."""
    grids = [grid for source in _small([path]) for grid in _grids(source, options)]
    pairs = zip(grids, given_roles.by_sheet(path, grids, options) if grids else [], strict=True)
    unknown = ((grid, given) for grid, given in pairs if not (given.is_ignored or planning.find(grid, given, kinds)))
    return [(block, given) for grid, given in unknown if (block := blocks.by_structure(grid))]


def ask_for_roles(paths: Sequence[Path], options: Options, kinds: Sequence[str]) -> None:
    """Ask what the columns hold of a table that is only said to go with the study."""
    for path in (path for path in paths if given_roles.names(path, options)):
        for block, given in _unplanned(path, options, kinds):
            if given.is_table:
                known = " or ".join(KINDS[kind].words for kind in kinds)
                doubt = f"The headings of {block.table.grid.place} name no table of {known}. What do its columns hold?"
                raise asking.which_kind(block, given.prefix, kinds, doubt)


def ask_what_it_is(paths: Sequence[Path], options: Options, kinds: Sequence[str], refusal: PmpxlError) -> None:
    """Add to the doubt about a record's columns the answer that the file is a table that goes with the study."""
    answers = [
        Answer.of(
            f"{block.table.grid.place} is no record, but a table of {' or '.join(KINDS[kind].words for kind in kinds)}",
            role=f"{given.prefix}{WHOLE_SHEET}=table",
        )
        for path in paths
        if str(refusal).startswith(path.name)
        for block, given in _unplanned(path, options, kinds)
    ]
    if answers and isinstance(refusal, Question):
        raise Question(refusal.doubt, [*refusal.answers, *answers], refusal.by_hand) from None
    if answers:
        raise Question(f"{refusal} Or:", answers) from None
