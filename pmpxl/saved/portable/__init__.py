"""A copy of a workbook that recalculates with no add-in.

Each pmpxl call gives way to the plain form declared beside its function. A call that has none keeps its stored
value for as long as what it reads is unchanged. The copy is computed, and refused unless it agrees with the original.
"""

import gc
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.kinds import Whole, read_maxima
from pmpxl.functions.plain import load_parts
from pmpxl.functions.plain.declaring import PLAIN_FORMS
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import Calculation
from pmpxl.hosts.recalc import store_values
from pmpxl.saved.portable import agreement
from pmpxl.saved.portable.arrays import volatile
from pmpxl.saved.portable.reading import Reader
from pmpxl.saved.portable.rewriting import Rewriter
from pmpxl.saved.portable.sheets import ADDED, FORMS, INPUTS, OUT_OF_DATE, Computed
from pmpxl.saved.portable.stored import Watches, note_calls
from pmpxl.saved.portable.summary import Summary
from pmpxl.saved.portable.trees import ONE, Tree, our_calls
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.new_sheets import NewCell, NewSheet
from pmpxl.xlsx.styles import Styles
from pmpxl.xlsx.workbook import Workbook

MARKER = "doc_portable"
MOST_FITS = 1000
_STORED_COLOUR = "7030A0"


def is_portable(book: Workbook) -> bool:
    return MARKER in book.names()


def _is_stale(value: object) -> bool:
    return isinstance(value, str) and value.startswith(OUT_OF_DATE)


def first_stale_cell(book: Workbook) -> str:
    """Find the first out-of-date cell of a computed portable copy, outside the added sheets, or return ""."""
    sheets = [sheet for name, sheet in book.sheets.items() if is_portable(book) and name not in ADDED]
    for sheet in sheets:
        for formula in sheet.formulas():
            for position in formula.area.positions():
                if _is_stale(sheet.value(position)):
                    return f"{quoted(sheet.name)}!{address(*position)}"
    return ""


class _Draft(NamedTuple):
    """A portable copy that has yet to be computed.

    The formulas of its `added` sheets are not yet in the `book`: they are most of the copy, and as XML they would
    take several times the memory. `in_reach` are the formulas that could ever be out of date.
    """

    book: Workbook
    added: list[NewSheet]
    in_reach: set[Area]
    watches: Watches
    tolerance: float


def _read(book: Workbook, summary: Summary) -> dict[Area, Tree]:
    reader, trees = Reader(book), {}
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            try:
                trees[formula.area] = reader.read(summary.source(formula), formula.area)
            except formulas.UnreadableFormula as error:
                raise PmpxlError(f"{quoted(sheet.name)}!{formula.area.cells}: {error} Mend it.") from None
    return trees


def _rewrite(book: Workbook, trees: dict[Area, Tree], rewriter: Rewriter, summary: Summary) -> None:
    rewritten: dict[str, list[tuple[Area, Computed]]] = defaultdict(list)
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            area, is_fixed_array = formula.area, formula.is_array and not formula.is_dynamic
            must_change = area in rewriter.reach.formulas or summary.changes(area) or any(our_calls(trees[area]))
            if must_change or (is_fixed_array and area.shape == ONE):
                rewritten[sheet.name] += rewriter.rewrite(formula, trees[area])
            elif is_fixed_array:
                rewritten[sheet.name].append((area, Computed(volatile(formula.text), is_array=True)))
    rewriter.sheets.settle()
    for name, cells in rewritten.items():
        written = [
            (area, rewriter.sheets.written(summary.worded(area, each.formula), name), each.is_array)
            for area, each in cells
        ]
        new_sheets.put_formulas(book.sheets[name], written)


def _draft(live: Workbook, summary: Summary) -> _Draft:
    trees = _read(live, summary)
    last_rows = {name: max((row for row, _ in sheet.positions()), default=1) for name, sheet in live.sheets.items()}
    guarded = {area: tree for area, tree in trees.items() if area not in summary.tally}
    rewriter = Rewriter(guarded, note_calls(live, trees), last_rows)
    for sheet in live.sheets.values():
        sheet.release()
    book = Workbook(live.package.to_bytes(compress=False), live.label)
    _rewrite(book, trees, rewriter, summary)
    del trees, guarded  # to make room
    book.forget_add_in(formulas.uses_pmpxl)
    added, styles = rewriter.sheets.hand_over(), Styles(book)
    for new in added:
        new_sheets.add(book, new.without_formulas(), styles)
    new_sheets.define(book, MARKER, Area(FORMS, 1, 1, 1, 1))
    return _Draft(book, added, rewriter.reach.formulas, rewriter.watches, rewriter.rows.tolerance)


def _compute(draft: _Draft, live: agreement.Values) -> dict[str, list[Position]]:
    """Give a draft's formulas their values, and return the cells that would be out of date if every input changed."""
    added = {sheet.name: sheet.formulas() for sheet in draft.added}
    calculation = Calculation(draft.book, instead=added, watches_text=False)
    store_values(draft.book, calculation, explain=0)
    agreement.require_agreement(live, draft.book, draft.tolerance)
    for sheet in draft.added:
        for position, (_, look, formula, is_array) in sheet.cells.items():
            if formula:
                sheet.cells[position] = NewCell(calculation.value(sheet.name, *position), look, formula, is_array)
    stored: dict[str, list[Position]] = defaultdict(list)
    if switches := draft.watches.unchanged_cells():
        calculation.suppose(INPUTS, dict.fromkeys(switches, False))
        for area in draft.in_reach:
            stored[area.sheet] += [at for at in area.positions() if _is_stale(calculation.value(area.sheet, *at))]
    return stored


def _numbers_in_reach(live: agreement.Values, in_reach: Iterable[Area]) -> dict[str, list[Position]]:
    """Find the cells that are as wide as a number, and may have to show words."""
    found: dict[str, list[Position]] = defaultdict(list)
    for area in in_reach:
        found[area.sheet] += [at for at in area.positions() if isinstance(live[area.sheet, at], float)]
    return found


def _require_current_study(book: Workbook) -> None:
    """Refuse a study of format 1, whose formulas turn a failure into a blank."""
    if "doc_format_version" in book.names() and book.value("doc_format_version") == 1:
        raise PmpxlError(
            f"{book.label} is a study of format 1, which has no portable copy. Carry it into today's template with "
            "pmpxl upgrade, and make the copy from that."
        )


def _require_free_names(book: Workbook, names: Iterable[str]) -> None:
    for name in book.sheets:
        if name.casefold() in map(str.casefold, names):
            raise PmpxlError(f'{book.label} has a sheet named "{name}", which a portable copy needs. Rename it.')


def _require_few_enough_fits(book: Workbook) -> None:
    """Refuse a workbook with too many formulas that fit a record. Each becomes hundreds, and other calls a few."""
    fitting = {
        name
        for name in PLAIN_FORMS
        for argument in FUNCTIONS[name].arguments
        if isinstance(argument.kind, Whole) and argument.kind.read is read_maxima
    }
    texts = (formula.text for sheet in book.sheets.values() for formula in sheet.formulas())
    count = sum(not fitting.isdisjoint(formulas.mentioned(text)) for text in texts)
    if count > MOST_FITS:
        raise PmpxlError(
            f"{book.label} is too large for a portable copy: {count:,} of its formulas fit a record, and the limit is "
            f"{MOST_FITS:,}. In a catchment study that is about {MOST_FITS // 2} records, and a gauge has one for each "
            "duration. Make the study from fewer gauges, or send a copy made with --values-only."
        )


def require_possible(book: Workbook) -> None:
    """Refuse a workbook that can have no portable copy, as far as that can be told without computing it."""
    if is_portable(book):
        return
    _require_current_study(book)
    if not any(sheet.formulas() for sheet in book.sheets.values()):
        raise PmpxlError(f"{book.label} holds values only, so no copy of it can recalculate. Use the live workbook.")
    _require_free_names(book, ADDED)
    load_parts()
    _require_few_enough_fits(book)


def portable_copy(book: Workbook) -> Workbook:
    """Make a portable copy of a computed workbook, which is left as it is."""
    if is_portable(book):
        return book
    require_possible(book)
    collects_garbage = gc.isenabled()
    gc.disable()  # Python would search millions of new objects for garbage that is not there
    try:
        return _copy(book)
    finally:
        if collects_garbage:
            gc.enable()


def _copy(book: Workbook) -> Workbook:
    summary, live = Summary(book), agreement.computed_values(book)
    draft = _draft(book, summary)
    copy, stored = draft.book, _compute(draft, live)
    styles = Styles(copy)
    for name, positions in _numbers_in_reach(live, draft.in_reach).items():
        styles.shrink(copy.sheets[name], positions)
    for name, positions in stored.items():
        styles.italicise(copy.sheets[name], positions, _STORED_COLOUR)
    summary.write_status(copy)
    while draft.added:  # each is let go once it is written; the snapshots are taken from all the others
        sheet = draft.added.pop(0)
        new_sheets.rewrite(copy, draft.watches.with_snapshots(copy) if sheet.name == INPUTS else sheet, styles)
    return copy
