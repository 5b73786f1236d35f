"""Working plain forms out on the added sheets: a call to a row, and a step to a column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.kinds import Number
from pmpxl.functions.machinery.registry import Argument
from pmpxl.functions.plain.declaring import PARTS, PLAIN_FORMS, TABLES, Each, Form, Step
from pmpxl.saved.portable import arguments, steps
from pmpxl.saved.portable.arguments import REFUSED, Listed, Scalar, Value, every
from pmpxl.saved.portable.sheets import (
    FORMS,
    NO_FORM,
    OUT_OF_DATE,
    POSITION,
    ROW_ABOVE,
    THIS_ROW,
    AddedSheets,
    Computed,
    Section,
)
from pmpxl.saved.portable.steps import Choice, Name, Operand, Piece, Pieces, Use
from pmpxl.saved.portable.trees import constant_in, quote

ANY_STALE = quote(f"{OUT_OF_DATE}*")
_FUNCTION_RANK, _PART_RANK, _TABLE_RANK = 0, 1, 3


@dataclass(frozen=True)
class Row:
    """The row on which one call is worked out. Its `last` cell is a number, or else says why the call has no result."""

    values: Mapping[str, Value]
    result: str
    last: str

    def step(self, name: str) -> Value:
        """Return one of its steps, for another form."""
        value = self.values[name or self.result]
        if isinstance(value, Listed):
            return value
        text = f"IF(ISNUMBER({self.last}),{value.text},#NUM!)"
        return Scalar(text, text, is_number=True)


class _Scope(NamedTuple):
    """The names that a step's formula may use.

    `by_row` holds in an `Each`, where a list's name is its cell in the same row.
    """

    names: Mapping[str, Value]
    by_row: bool = False

    def scalar(self, value: Value) -> Scalar:
        """Return a value as a formula names it."""
        if isinstance(value, Scalar):
            return value
        text = f"{value.column.letters}{THIS_ROW}" if self.by_row and value.column else value.whole
        return Scalar(text, text)


@cache
def parameters(name: str) -> list[tuple[str, Argument | None]]:
    """List the parameters of a form or a part, each with its argument.

    A block that is split has a parameter for each of its columns. Those of a part have no kind.
    """
    if name in PARTS:
        return [(each, None) for each in PARTS[name].parameters]
    found: list[tuple[str, Argument | None]] = []
    for argument in FUNCTIONS[name].arguments:
        count = PLAIN_FORMS[name].split.get(argument.name, 0)
        found += [(f"{argument.name}_{each + 1}", argument) for each in range(count)] or [(argument.name, argument)]
    return found


def holds(cells: str, words: str) -> str:
    """Write the test of whether a cell, or one of a row of cells, holds some words.

    COUNTIF would be shorter, but the engine's takes time and memory in proportion to the whole sheet's height.
    """
    return f"ISNUMBER(MATCH({words},{cells},0))"


def _steps(form: Form) -> tuple[Step | Each, ...]:
    return form.steps or (Step("result", "Result", form.formula),)


def _gate(form: Form, cells: str, tests: list[str], values: Mapping[str, Value]) -> str:
    """Write the formula that is 1 if the form can take its arguments.

    They must be up to date, within their limits, and choices that the form has.
    """
    covered = [
        every("OR", [f"{value.text}={quote(word)}" for word in words])
        for name, words in form.only.items()
        if isinstance(value := values[name], Scalar) and constant_in(value.same) not in words
    ]
    formula = f"IF({every('AND', covered)},1,{quote(NO_FORM)})" if covered else "1"
    formula = f"IF({every('AND', tests)},{formula},{REFUSED})" if tests else formula
    words = f"IF({holds(cells, quote(NO_FORM))},{quote(NO_FORM)},{quote(OUT_OF_DATE)})"
    return f"IF({holds(cells, ANY_STALE)},{words},IF({holds(cells, REFUSED)},{REFUSED},{formula}))"


class Rows:
    """The rows on which plain forms are worked out.

    Calls with the same arguments share a row. `place` is the cell that is being rewritten.
    """

    def __init__(self, sheets: AddedSheets) -> None:
        self.place = ""
        self.tolerance = 0.0
        self._sheets = sheets
        self._sections: dict[str, Section] = {}
        self._rows: dict[tuple[str, ...], Row] = {}
        self._readings: dict[tuple[str, str], str] = {}
        self._tables: dict[str, dict[str, Listed]] = {}

    def _section(self, name: str, form: Form) -> Section:
        if name not in self._sections:
            labels = [step.label for step in _steps(form) if isinstance(step, Step)]
            headings = ["First used in", *(each for each, _ in parameters(name)), "Arguments accepted", *labels]
            if name in PARTS:
                rank, title = (_PART_RANK, list(PARTS).index(name)), form.title
            else:
                rank, title = (_FUNCTION_RANK, list(FUNCTIONS).index(name)), FUNCTIONS[name].description.split(". ")[0]
            self._sections[name] = self._sheets.section(FORMS, rank, f"{name}. {title.rstrip('.')}.", [*headings])
        return self._sections[name]

    def _reading(self, argument: Argument | None, given: Value) -> tuple[str, str]:
        """Return an argument's formula, and how that value is known: "" if it has not been read before."""
        if isinstance(given, Listed):
            state = given.state or (f"COUNT({given.whole})" if given.column else quote("table"))
            return state, f"{given.whole} {state}"
        typed = constant_in(given.same)
        if argument is not None and typed is not None:
            return (arguments.constant_as_read(argument, typed),) * 2
        if argument is None or (given.is_number and isinstance(argument.kind, Number)):
            return given.same if steps.is_simple(given.same) else f"IFERROR({given.same},{REFUSED})", given.same
        reading = arguments.reading(argument)
        if first := self._readings.get((given.same, reading)):
            return first, first
        formula = f"IFERROR({reading.format(given.same)},{REFUSED})"
        return f"IF({holds(given.same, ANY_STALE)},{given.same},{formula})" if given.may_be_stale else formula, ""

    def call(self, name: str, given: Sequence[Value]) -> Row:
        """Return the row of a function's form, or of a part."""
        form, named = PARTS.get(name) or PLAIN_FORMS[name], parameters(name)
        given = [*given, *[Scalar('""', '""')] * (len(named) - len(given))]
        readings = [self._reading(argument, value) for (_, argument), value in zip(named, given, strict=True)]
        if found := self._rows.get((name, *(same for _, same in readings))):
            return found
        self.tolerance = max(self.tolerance, form.tolerance)
        section = self._section(name, form)
        row = section.add_row(self.place)
        values: dict[str, Value] = {}
        key, tests = [name], []
        for index, (parameter, argument) in enumerate(named):
            value, (formula, same), cell = given[index], readings[index], section.cell(row, index + 1)
            if not same:
                assert argument is not None and isinstance(value, Scalar)
                reading, same = arguments.reading(argument), cell
                self._readings[value.same, reading] = self._readings[cell, reading] = cell
            section.rows[row].append(Computed(formula) if (typed := constant_in(formula)) in (None, "") else typed)
            if isinstance(value, Scalar):
                is_read = argument is not None and isinstance(argument.kind, Number)
                is_read = is_read and argument is not None and (argument.default is not None or not argument.optional)
                value = Scalar(cell, same, is_read or value.is_number)
            values[parameter] = value
            key.append(same)
            tests += arguments.checks(argument, value) if argument else []
        section.rows[row].append(Computed(_gate(form, section.cells(row, 1, row, len(named)), tests, values)))
        self._rows[tuple(key)] = found = self._work(name, form, section, row, values)
        return found

    def _work(self, name: str, form: Form, section: Section, row: int, values: dict[str, Value]) -> Row:
        """Write a form's steps along its row.

        Each step passes on the words of the one before it, so the last tells how the call ended.
        """
        cells, result = section.rows[row], ""
        last = section.cell(row, len(cells) - 1)
        lengths = [value.column.length for value in values.values() if isinstance(value, Listed) and value.column]
        for step in _steps(form):
            if isinstance(step, Each):
                column = self._sheets.column(max(lengths), f"{name}, for {self.place}", step.label)
                values[step.name] = Listed(column.whole, column)
                scope = _Scope(values | {"position": Scalar(POSITION, POSITION)}, by_row=True)
                column.fill(f"IFERROR({self._scalar(steps.read(step.formula), scope).text},{REFUSED})")
                continue
            worked = self._scalar(steps.read(step.formula), _Scope(values))
            cells.append(Computed(f"IF(ISNUMBER({last}),IFERROR({worked.text},{REFUSED}),{last})"))
            last = section.cell(row, len(cells) - 1)
            if step.name:
                values[step.name], result = Scalar(last, worked.same if worked.is_number else last, True), step.name
        return Row(values, result, last)

    def inline(self, name: str, given: Sequence[str]) -> str:
        """Write out a form of one formula on these cells."""
        names = {each: Scalar(text, text) for (each, _), text in zip(parameters(name), given, strict=True)}
        return self._scalar(steps.read(PLAIN_FORMS[name].formula), _Scope(names)).text

    def _scalar(self, pieces: Pieces, scope: _Scope) -> Scalar:
        return scope.scalar(self._value(pieces, scope))

    def _value(self, pieces: Pieces, scope: _Scope) -> Value:
        if len(pieces) == 1:
            return self._piece(pieces[0], scope)
        text = same = ""
        for piece in pieces:
            if isinstance(piece, str):
                text, same = text + piece, same + piece
            else:
                value = scope.scalar(self._piece(piece, scope))
                text, same = text + value.text, same + value.same
        return Scalar(text, same)

    def _piece(self, piece: Piece, scope: _Scope) -> Value:
        if isinstance(piece, Name):
            return scope.names.get(piece.name) or self._table(*piece.name.split("."))
        if isinstance(piece, Operand):
            return _in_brackets(scope.scalar(self._piece(piece.piece, scope)))
        if isinstance(piece, Use):
            return self._used(piece, scope)
        if isinstance(piece, Choice):
            return self._chosen(piece, scope)
        return Scalar(piece, piece)

    def _used(self, use: Use, scope: _Scope) -> Value:
        given = [self._value(argument, scope) for argument in use.arguments]
        if use.name in steps.REACHES:
            text = _reach(use.name, given[0])
            return Scalar(text, text)
        if use.name in PARTS:
            given = [each._replace(state="") if isinstance(each, Listed) else each for each in given]
        return self.call(use.name, given).step(use.step)

    def _chosen(self, choice: Choice, scope: _Scope) -> Scalar:
        """Write the branch that a typed argument chooses, or the whole IF if its test depends on a cell."""
        left, right = self._scalar(choice.left, scope).same, self._scalar(choice.right, scope).same
        if not right.startswith('"') or constant_in(left) is None:
            return self._scalar(choice.undecided, scope)
        return _in_brackets(self._scalar(choice.if_same if left == right else choice.if_different, scope))

    def _table(self, name: str, axis: str) -> Listed:
        if name not in self._tables:
            table = TABLES[name]
            x, across, y = table.read()
            rank = _TABLE_RANK, list(TABLES).index(name)
            section = self._sheets.section(FORMS, rank, f"Table. {table.title}.", [table.x_label, *across])
            section.is_table = True
            for at, readings in zip(x, y, strict=True):
                section.add_row(at, *readings)
            self._tables[name] = {
                "x": Listed(section.cells(0, 0, len(x) - 1, 0)),
                "across": Listed(section.cells(-1, 1, -1, len(across))),
                "y": Listed(section.cells(0, 1, len(x) - 1, len(across))),
            }
        return self._tables[name][axis]


def _reach(how: str, listed: Value) -> str:
    assert isinstance(listed, Listed) and listed.column
    previous = f"{listed.column.letters}{ROW_ABOVE}"
    return {"ALL": listed.whole, "ABOVE": listed.column.above, "PREVIOUS": previous, "FILLED": listed.filled}[how]


def _in_brackets(value: Scalar) -> Scalar:
    return Scalar(steps.bracketed(value.text), steps.bracketed(value.same), value.is_number)
