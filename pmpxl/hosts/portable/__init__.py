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
from pmpxl.hosts.portable import agreement
from pmpxl.hosts.portable.reading import Reader
from pmpxl.hosts.portable.rewriting import Rewriter
from pmpxl.hosts.portable.sheets import FORMS, INPUTS, OUT_OF_DATE, RANGES, Computed
from pmpxl.hosts.portable.stored import note_calls
from pmpxl.hosts.portable.trees import Tree, our_calls
from pmpxl.hosts.recalc import STATUS_CELL, recalculate
from pmpxl.xlsx import new_sheets
from pmpxl.xlsx.addresses import Area, Position, address, quoted
from pmpxl.xlsx.styles import Styles
from pmpxl.xlsx.workbook import Workbook

MARKER = "doc_portable"
_STORED_COLOUR = "7030A0"
_STATUS = (
    "Portable copy: it recalculates with no add-in. Purple italic values need Python, so they are stored, and say "
    f'"{OUT_OF_DATE}" once an input behind them changes. So does a choice with no plain form, such as maximum '
    "likelihood. After an edit, read the warnings on the Checks sheet."
)


def is_portable(book: Workbook) -> bool:
    return MARKER in book.names()


def _is_stale(value: object) -> bool:
    return isinstance(value, str) and value.startswith(OUT_OF_DATE)


def first_stale_cell(book: Workbook) -> str:
    """In a computed portable copy, outside the added sheets; "" if there is none."""
    for (sheet, position), value in agreement.computed_values(book).items() if is_portable(book) else ():
        if _is_stale(value) and sheet not in (FORMS, RANGES, INPUTS):
            return f"{quoted(sheet)}!{address(*position)}"
    return ""


def _read(book: Workbook) -> dict[Area, Tree]:
    reader, trees = Reader(book), {}
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            try:
                trees[formula.area] = reader.read(formula.text, formula.area)
            except formulas.UnreadableFormula as error:
                raise PmpxlError(f"{quoted(sheet.name)}!{formula.area.cells}: {error} Mend it.") from None
    return trees


def _rewrite(book: Workbook, trees: dict[Area, Tree], rewriter: Rewriter) -> None:
    rewritten: dict[str, list[tuple[Area, Computed]]] = defaultdict(list)
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            if formula.area in rewriter.reach.formulas or any(our_calls(trees[formula.area])):
                rewritten[sheet.name] += rewriter.rewrite(formula, trees[formula.area])
    rewriter.sheets.settle()
    for name, cells in rewritten.items():
        written = [(area, rewriter.sheets.written(each.formula, name), each.is_array) for area, each in cells]
        new_sheets.put_formulas(book.sheets[name], written)


def _stored_cells(content: bytes, label: str, rewriter: Rewriter) -> dict[str, list[Position]]:
    """Those that would be out of date if every input changed."""
    found: dict[str, list[Position]] = defaultdict(list)
    if switches := rewriter.watches.unchanged_cells():
        trial = Workbook(content, label)
        for position in switches:
            trial.sheets[INPUTS].put(position, False)
        calculation = Calculation(trial)
        for area in rewriter.reach.formulas:
            found[area.sheet] += [at for at in area.positions() if _is_stale(calculation.value(area.sheet, *at))]
    return found


def _require_free_names(book: Workbook, names: Iterable[str]) -> None:
    for name in book.sheets:
        if name.casefold() in map(str.casefold, names):
            raise PmpxlError(f'{book.label} has a sheet named "{name}", which a portable copy needs. Rename it.')


def portable_copy(book: Workbook) -> Workbook:
    """Of a computed workbook, which is left as it is."""
    if is_portable(book):
        return book
    _require_free_names(book, (FORMS, RANGES, INPUTS))
    load_parts()
    live, trees = agreement.computed_values(book), _read(book)
    last_rows = {name: max((row for row, _ in sheet.positions()), default=1) for name, sheet in book.sheets.items()}
    rewriter = Rewriter(trees, note_calls(book, trees), last_rows)

    draft = Workbook(book.package.to_bytes(compress=False), book.label)
    _rewrite(draft, trees, rewriter)
    draft.forget_add_in(formulas.uses_pmpxl)
    styles = Styles(draft)
    for sheet in rewriter.sheets.all():
        new_sheets.add(draft, sheet, styles)
    new_sheets.define(draft, MARKER, Area(FORMS, 1, 1, 1, 1))
    content = draft.package.to_bytes(compress=False)

    copy = Workbook(content, book.label)
    recalculate(copy, explain=0)
    agreement.require_agreement(live, copy, rewriter.rows.tolerance)
    styles = Styles(copy)
    for name, positions in _stored_cells(content, book.label, rewriter).items():
        styles.italicise(copy.sheets[name], positions, _STORED_COLOUR)
    if STATUS_CELL in copy.names():
        copy.set_input(STATUS_CELL, [_STATUS])
        new_sheets.set_height(copy, copy.locate(STATUS_CELL), 40)
    if INPUTS in copy.sheets:
        rewriter.watches.take_snapshots(copy, rewriter.watched)
        new_sheets.rewrite(copy, rewriter.sheets.sectioned(INPUTS), styles)
    return copy
