"""Recalculating a workbook: set its inputs, compute it, and store the values in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import isclose
from typing import Literal

from pmpxl.errors import PmpxlError
from pmpxl.functions.machinery.cells import as_number
from pmpxl.hosts import formulas
from pmpxl.hosts.headless import Calculation
from pmpxl.xlsx.addresses import quoted
from pmpxl.xlsx.sheet import ErrorValue, Formula, Sheet, Stored
from pmpxl.xlsx.workbook import Workbook

STATUS_CELL = "doc_status"
_LINKED = "That file was not opened. Formulas that link to it used the values stored when the link was last updated."


@dataclass(frozen=True)
class Problem:
    """A cell that ended in an error, a reason to doubt what was computed, or a link whose stored values were used."""

    place: str
    reason: str
    kind: Literal["error", "doubt", "link"] = "error"

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


def split_setting(setting: str) -> tuple[str, str]:
    name, equals, text = setting.partition("=")
    if not (equals and name.strip()):
        raise PmpxlError(f'--set "{setting}" is not NAME=VALUE. Write it like --set in_return_period=1000.')
    return name.strip(), text


def typed(text: str) -> Stored:
    """Read text as if it were typed into a cell, except that nothing becomes a formula or a date."""
    text = text.strip()
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    number = as_number(text.removesuffix("%"))
    if number is None:
        return text.removeprefix("'") or None
    return number / 100 if text.endswith("%") else number


def pieces(book: Workbook, name: str, text: str) -> list[str]:
    """Split a setting's text into a value for each cell. Only a range's is split, at its commas."""
    return [text] if book.locate(name).shape == (1, 1) else text.split(",")


def apply_settings(book: Workbook, settings: Iterable[str]) -> None:
    """Put settings, each NAME=VALUE, into a workbook's cells.

    An empty value clears the cell. A range takes values separated by commas.
    """
    for name, text in map(split_setting, settings):
        as_text = book.holds_text(book.locate(name))
        book.set_input(name, [piece or None if as_text else typed(piece) for piece in pieces(book, name, text)])


def _store(calculation: Calculation, sheet: Sheet, formula: Formula) -> ErrorValue | None:
    """Store what a formula gave in the cells that it fills. Returns the first error among them."""
    error = None
    for position in formula.area.positions() if formula.is_array else (formula.area[1:3],):
        value = calculation.value(sheet.name, *position)
        if not sheet.store_first(position, value) and not _stands(sheet.value(position), value):
            sheet.put(position, value, computed=True)
        if isinstance(value, ErrorValue):
            error = error or value
    return error


def _stands(stored: Stored, computed: Stored) -> bool:
    """Return whether a stored value can stay, so that a sheet whose values have not changed keeps every byte."""
    if isinstance(stored, float) and isinstance(computed, float):
        return isclose(stored, computed, rel_tol=1e-14)
    return type(stored) is type(computed) and stored == computed


def recalculate(book: Workbook, explain: int = 50, *, watches_text: bool = True) -> list[Problem]:
    """Store every formula's value in the workbook. List the errors, the first `explain` with reasons.

    A workbook that nobody has typed into has no text in place of a number, so it is not worth the time to watch for it.
    """
    return store_values(book, Calculation(book, watches_text=watches_text), explain)


def store_values(book: Workbook, calculation: Calculation, explain: int) -> list[Problem]:
    """Do as `recalculate` does, for a caller that has more to ask of the calculation."""
    failed, problems = [], []
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            if formula.is_dynamic and (extent := calculation.extent(formula)) != formula.area:
                formula = sheet.resize(formula, extent)
            if error := _store(calculation, sheet, formula):
                failed.append((f"{quoted(sheet.name)}!{formula.area.cells} {error}", formula))
            elif not formula.is_array and calculation.spills(formula):
                reason = "It uses a range where one cell is expected. Name that cell."
                problems.append(Problem(f"{quoted(sheet.name)}!{formula.area.cells}", reason, "doubt"))
    problems += [Problem(place, reason, "doubt") for place, reason in calculation.doubts()]
    problems += [Problem(file, _LINKED, "link") for file in calculation.linked_files()]
    failed.sort(key=lambda entry: not formulas.uses_pmpxl(entry[1].text))  # causes before consequences
    return problems + [
        Problem(place, calculation.reason(formula) if index < explain else "")
        for index, (place, formula) in enumerate(failed)
    ]


def freeze(book: Workbook) -> None:
    """Make a computed workbook a copy that needs no add-in."""
    book.freeze(formulas.uses_pmpxl)
