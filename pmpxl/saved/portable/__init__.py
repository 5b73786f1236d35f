"""A copy of a workbook that recalculates with no add-in.

Each pmpxl call gives way to the plain form declared beside its function. A call that has none keeps its stored
value for as long as what it reads is unchanged. The copy is computed, and refused unless it agrees with the original.
"""

from collections import defaultdict
from collections.abc import Iterable

from pmpxl.errors import PmpxlError
from pmpxl.functions.plain import load_parts
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import Calculation
from pmpxl.hosts.recalc import store_values
from pmpxl.saved.portable import agreement
from pmpxl.saved.portable.reading import Reader
from pmpxl.saved.portable.rewriting import Rewriter
from pmpxl.saved.portable.sheets import FORMS, INPUTS, OUT_OF_DATE, RANGES, Computed, volatile
from pmpxl.saved.portable.stored import note_calls
from pmpxl.saved.portable.summary import Summary
from pmpxl.saved.portable.trees import Tree, our_calls
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.styles import Styles
from pmpxl.xlsx.workbook import Workbook

MARKER = "doc_portable"
_STORED_COLOUR = "7030A0"


def is_portable(book: Workbook) -> bool:
    return MARKER in book.names()


def _is_stale(value: object) -> bool:
    return isinstance(value, str) and value.startswith(OUT_OF_DATE)


def first_stale_cell(book: Workbook) -> str:
    """Find the first out-of-date cell of a computed portable copy, outside the added sheets, or return ""."""
    for (sheet, position), value in agreement.computed_values(book).items() if is_portable(book) else ():
        if _is_stale(value) and sheet not in (FORMS, RANGES, INPUTS):
            return f"{quoted(sheet)}!{address(*position)}"
    return ""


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
            if formula.area in rewriter.reach.formulas or any(our_calls(trees[formula.area])):
                rewritten[sheet.name] += rewriter.rewrite(formula, trees[formula.area])
            elif formula.is_array and not formula.is_dynamic:
                rewritten[sheet.name].append((formula.area, Computed(formula.text, is_array=True)))
    rewriter.sheets.settle()
    for name, cells in rewritten.items():
        written = []
        for area, each in cells:
            text = rewriter.sheets.written(summary.worded(area, each).formula, name)
            written.append((area, volatile(text) if each.is_array else text, each.is_array))
        new_sheets.put_formulas(book.sheets[name], written)


def _stored_cells(calculation: Calculation, rewriter: Rewriter) -> dict[str, list[Position]]:
    """Find the cells that would be out of date if every input changed."""
    found: dict[str, list[Position]] = defaultdict(list)
    if switches := rewriter.watches.unchanged_cells():
        calculation.suppose(INPUTS, dict.fromkeys(switches, False))
        for area in rewriter.reach.formulas:
            found[area.sheet] += [at for at in area.positions() if _is_stale(calculation.value(area.sheet, *at))]
    return found


def _numbers_in_reach(live: agreement.Values, rewriter: Rewriter) -> dict[str, list[Position]]:
    """Find the cells that are as wide as a number, and may have to show words."""
    found: dict[str, list[Position]] = defaultdict(list)
    for area in rewriter.reach.formulas:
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


def portable_copy(book: Workbook) -> Workbook:
    """Make a portable copy of a computed workbook, which is left as it is."""
    if is_portable(book):
        return book
    _require_current_study(book)
    if not any(sheet.formulas() for sheet in book.sheets.values()):
        raise PmpxlError(f"{book.label} holds values only, so no copy of it can recalculate. Use the live workbook.")
    _require_free_names(book, (FORMS, RANGES, INPUTS))
    load_parts()
    summary = Summary(book)
    live, trees = agreement.computed_values(book), _read(book, summary)
    last_rows = {name: max((row for row, _ in sheet.positions()), default=1) for name, sheet in book.sheets.items()}
    rewriter = Rewriter(
        {area: tree for area, tree in trees.items() if area not in summary.tally}, note_calls(book, trees), last_rows
    )

    draft = Workbook(book.package.to_bytes(compress=False), book.label)
    _rewrite(draft, trees, rewriter, summary)
    draft.forget_add_in(formulas.uses_pmpxl)
    styles = Styles(draft)
    for sheet in rewriter.sheets.all():
        new_sheets.add(draft, sheet, styles)
    new_sheets.define(draft, MARKER, Area(FORMS, 1, 1, 1, 1))

    copy = Workbook(draft.package.to_bytes(compress=False), book.label)
    calculation = Calculation(copy)
    store_values(copy, calculation, explain=0)
    agreement.require_agreement(live, copy, rewriter.rows.tolerance)
    styles = Styles(copy)
    for name, positions in _numbers_in_reach(live, rewriter).items():
        styles.shrink(copy.sheets[name], positions)
    for name, positions in _stored_cells(calculation, rewriter).items():
        styles.italicise(copy.sheets[name], positions, _STORED_COLOUR)
    summary.write_status(copy)
    if INPUTS in copy.sheets:
        rewriter.watches.take_snapshots(copy, rewriter.watched)
        new_sheets.rewrite(copy, rewriter.sheets.sectioned(INPUTS), styles)
    return copy
