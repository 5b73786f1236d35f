"""The results of calls that have no plain form, and the watch that is kept on what they were computed from."""

from collections.abc import Iterable, Mapping
from math import prod
from typing import Any, NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.functions.machinery.cells import as_grid
from pmpxl.functions.machinery.kinds import Word
from pmpxl.functions.plain.declaring import PLAIN_FORMS
from pmpxl.hosts.headless import Calculation, values
from pmpxl.saved.portable.arrays import relay
from pmpxl.saved.portable.shapes import Shapes, paired
from pmpxl.saved.portable.sheets import INPUTS, AddedSheets, Computed, Content
from pmpxl.saved.portable.trees import ONE, Call, Part, Tree, call, our_calls, quote, write
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.new_sheets import NewSheet
from pmpxl.xlsx.sheet import ErrorValue, Formula, Stored
from pmpxl.xlsx.workbook import Workbook

_NOTE = "PMPXL_NOTE"
_AN_ERROR = "an error"


def pick(rows: list[list[Stored]], row: int, column: int) -> Stored:
    """Pick a cell of a result as an array formula does.

    A single row or column repeats, and cells beyond the result are #N/A.
    """
    row, column = row if len(rows) > 1 else 0, column if len(rows[0]) > 1 else 0
    return rows[row][column] if row < len(rows) and column < len(rows[0]) else ErrorValue("#N/A")


def typed(value: Stored) -> str:
    """Write a value as it is typed in a formula."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0").upper() if value >= 0 else f"({value!r})".upper()
    return quote(value) if isinstance(value, str) else str(value).upper()


class Noted(NamedTuple):
    """What a call gave in the live workbook, and what it was given for the arguments that its form limits."""

    result: list[list[Stored]]
    choices: list[list[list[Stored]]]

    def lacks_form(self, ours: Call, row: int, column: int) -> bool:
        """Return whether the choices at that place in its ranges have no plain form."""
        only = PLAIN_FORMS[ours.name].only
        limited = [argument for argument, _ in paired(ours) if argument.name in only]
        for argument, rows in zip(limited, self.choices, strict=True):
            choice = pick(rows, row, column)
            cell = as_grid(choice)[0][0] if isinstance(choice, str) else None
            assert isinstance(argument.kind, Word)
            try:
                if cell is not None and argument.kind.read(cell, "") not in only[argument.name]:
                    return True
            except PmpxlError:
                return False
        return False


def note_calls(book: Workbook, trees: Mapping[Area, Tree]) -> dict[str, Noted]:
    """Compute again the formulas whose calls may need storing, and hear those calls. They go by their text.

    Every other cell holds its stored value. A call in a branch that is not taken has no result.
    """
    keys: dict[str, int] = {}
    heard: dict[int, Noted] = {}
    shapes = Shapes(lambda _: None)

    def may_be_stored(ours: Call) -> bool:
        return not (form := shapes.form(ours)) or bool(form.only)

    def listening(part: Part) -> Part:
        if not isinstance(part, Call):
            return part
        inner = part._replace(arguments=tuple(tuple(map(listening, each)) for each in part.arguments))
        if not (part.is_ours and may_be_stored(part)):
            return inner
        only = PLAIN_FORMS[part.name].only if part.name in PLAIN_FORMS else {}
        choices = [tree or ('""',) for argument, tree in paired(part) if argument.name in only]
        return call(_NOTE, str(keys.setdefault(write((part,)), len(keys))), (inner,), *choices)

    def note(key: float, *given: Any) -> Any:
        grids = (each if isinstance(each, list) else [[each]] for each in given)
        result, *choices = (values.each_cell(values.as_stored, grid) for grid in grids)
        heard[int(key)] = Noted(result, choices)
        return given[0]

    listeners: dict[str, list[Formula]] = {name: [] for name in book.sheets}
    for name, sheet in book.sheets.items():
        for formula in sheet.formulas():
            tree = trees[formula.area]
            if any(map(may_be_stored, our_calls(tree))):
                listeners[name].append(formula._replace(text=write(tuple(map(listening, tree)), here=True)))
            elif formula.is_dynamic:
                listeners[name].append(formula)
    if keys:
        Calculation(book, {_NOTE: note}, instead=listeners)
    return {text: heard[key] for text, key in keys.items() if key in heard}


class Watches:
    """The cells that watch the inputs of stored calls.

    Each stored call has a cell that is TRUE while all that it reads is as it was.
    """

    def __init__(self, sheets: AddedSheets) -> None:
        self._sheets = sheets
        self._calls = sheets.section(INPUTS, (0, 0), "Stored calls.", ["First used in", "Up to date", "Function"])
        headings: list[Stored] = ["Cells", "Unchanged", "As it was", "Range compared"]
        self._inputs = sheets.section(INPUTS, (1, 0), "What they read.", headings)
        self.areas: dict[str, Area] = {}  # of the references that are not to the added sheets
        self._rows: dict[str, int] = {}
        self._fresh: dict[tuple[str, ...], str] = {}

    def _unchanged(self, reference: str) -> str:
        if reference not in self._rows:
            self._rows[reference] = self._inputs.add_row(None, True)
        return self._inputs.cell(self._rows[reference], 1)

    def fresh(self, place: str, name: str, references: Iterable[str]) -> str:
        key = name, *dict.fromkeys(map(self._unchanged, references))
        if key not in self._fresh:
            every = Computed(f"AND({','.join(key[1:]) or 'TRUE'})", value=True)
            self._fresh[key] = self._calls.cell(self._calls.add_row(place, every, name), 1)
        return self._fresh[key]

    def unchanged_cells(self) -> list[tuple[int, int]]:
        """List the cells that say whether an input is unchanged. They hold TRUE until the snapshots are taken."""
        return [(self._inputs.top + row, 2) for row in self._rows.values()]

    def with_snapshots(self, book: Workbook) -> NewSheet:
        """Record the present values of every watched range, and return the sheet of stored inputs.

        They come from the computed copy, so that what a table gives is compared with what the table gave.
        """
        for reference, row in self._rows.items():
            label = self._sheets.written(reference, "")
            area = self.areas.get(reference) or book.locate(label)
            cells = self._inputs.rows[row]
            cells[0] = label.replace("$", "").replace("'", "")
            if area.shape == ONE:
                value = book.read(area)[0][0]
                cells.append(_AN_ERROR if isinstance(value, ErrorValue) else value)
                differs = _differences(reference, self._inputs.cell(row, 2), isinstance(value, ErrorValue))
                cells[1] = Computed(f"IFERROR({differs}=0,FALSE)", value=True)
            else:
                test = self._snapshot(book, reference, area, str(cells[0]))
                cells[1] = Computed(relay(self._inputs.cell(row, 3), test), value=True)
                cells += ["below", Computed(test, is_array=True, value=True)]
        self._sheets.settle()
        return self._sheets.sectioned(INPUTS)

    def _snapshot(self, book: Workbook, reference: str, area: Area, label: str) -> str:
        """Keep a copy of a range, and return the formula that tests whether it is unchanged.

        Only the part in use is kept. A count shows whether anything has been put beyond it.
        """
        sheet = book.sheets[area.sheet]
        cells_in_use = sheet.positions()
        used = [
            (row, column)
            for row, column in (area.positions() if prod(area.shape) < len(cells_in_use) else cells_in_use)
            if area.top <= row <= area.bottom and area.left <= column <= area.right
            if sheet.value((row, column)) not in (None, "")
        ]
        tests = [f"ROWS({reference})={area.shape[0]}", f"COLUMNS({reference})={area.shape[1]}"]
        if not used:
            return f'IFERROR(AND({",".join(tests)},SUM(IF({reference}&""="",0,1))=0),FALSE)'
        part = area._replace(bottom=max(row for row, _ in used), right=max(column for _, column in used))
        rows = book.read(part)
        has_errors = any(isinstance(cell, ErrorValue) for cells in rows for cell in cells)
        section = self._sheets.section(INPUTS, (2, len(self._rows)), f"{label}, as it was.", [])
        for cells in rows:
            kept: list[Content] = [_AN_ERROR if isinstance(cell, ErrorValue) else cell for cell in cells]
            section.add_row(*kept)
        snapshot = section.cells(0, 0, part.shape[0] - 1, part.shape[1] - 1)
        if part != area:
            now = f'IFERROR({reference}&"","?")' if has_errors else f'{reference}&""'
            tests += [f"ROWS({part})={part.shape[0]}", f'SUM(IF({now}="",0,1))={len(used)}']
        tests.append(f"SUM({_differences(str(part), snapshot, has_errors)})=0")
        return f"IFERROR(AND({','.join(tests)}),FALSE)"


def _differences(now: str, then: str, has_errors: bool) -> str:
    """Write the formula that is 0 where two cells are the same, and otherwise 1 or an error.

    They are compared to the digits in which spreadsheet programs agree.
    """
    text = f'IFERROR({now}&"","{_AN_ERROR}")' if has_errors else f'{now}&""'
    return f'IF({text}={then}&"",0,IF(({now}/{then}-1)^2<1E-18,0,1))'
