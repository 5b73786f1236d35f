"""Working plain forms out on the added sheets: a call to a row, and a step to a column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.kinds import Number
from pmpxl.functions.machinery.registry import Argument
from pmpxl.functions.plain.declaring import PARTS, PLAIN_FORMS, TABLES, Each, Form, Step
from pmpxl.hosts import formulas
from pmpxl.saved.portable import arguments
from pmpxl.saved.portable.arguments import REFUSED, Listed, Scalar, Value, every
from pmpxl.saved.portable.sheets import (
    FORMS,
    MARK,
    NO_FORM,
    OUT_OF_DATE,
    POSITION,
    ROW_ABOVE,
    THIS_ROW,
    AddedSheets,
    Computed,
    Section,
)
from pmpxl.saved.portable.trees import constant_in, quote

ANY_STALE = quote(f"{OUT_OF_DATE}*")
_FUNCTION_RANK, _PART_RANK, _TABLE_RANK = 0, 1, 3
_NEEDS_NO_BRACKETS = re.compile(rf'{MARK.pattern}|[\w.$!\x04-\x06]+|"[^"]*"')

_parse = cache(formulas.parse)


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


class _Pending(NamedTuple):
    """A shorthand's argument, which is worked out only if it is used."""

    expression: formulas.Expression
    scope: "_Scope"


class _Scope(NamedTuple):
    """The names that a step's formula may use.

    `by_row` holds in an `Each`, where a list's name is its cell in the same row.
    """

    names: Mapping[str, Value | _Pending]
    by_row: bool = False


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
    words = f"IF(COUNTIF({cells},{quote(NO_FORM)}),{quote(NO_FORM)},{quote(OUT_OF_DATE)})"
    return f"IF(COUNTIF({cells},{ANY_STALE}),{words},IF(COUNTIF({cells},{REFUSED}),{REFUSED},{formula}))"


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
            steps = [step.label for step in _steps(form) if isinstance(step, Step)]
            headings = ["First used in", *(each for each, _ in parameters(name)), "Arguments accepted", *steps]
            if name in PARTS:
                rank, title = (_PART_RANK, list(PARTS).index(name)), form.title
            else:
                rank, title = (_FUNCTION_RANK, list(FUNCTIONS).index(name)), FUNCTIONS[name].description.split(". ")[0]
            self._sections[name] = self._sheets.section(FORMS, rank, f"{name}. {title.rstrip('.')}.", [*headings])
        return self._sections[name]

    def _reading(self, argument: Argument | None, given: Value) -> tuple[str, str]:
        """Return an argument's formula, and how that value is known: "" if it has not been read before."""
        if isinstance(given, Listed):
            state = given.state or f"COUNT({given.whole})"
            return state, f"{given.whole} {state}"
        typed = constant_in(given.same)
        if argument is not None and typed is not None:
            return (arguments.constant_as_read(argument, typed),) * 2
        if argument is None or (given.is_number and isinstance(argument.kind, Number)):
            is_simple = _NEEDS_NO_BRACKETS.fullmatch(given.same)
            return given.same if is_simple else f"IFERROR({given.same},{REFUSED})", given.same
        reading = arguments.reading(argument)
        if first := self._readings.get((given.same, reading)):
            return first, first
        formula = f"IFERROR({reading.format(given.same)},{REFUSED})"
        return f"IF(COUNTIF({given.same},{ANY_STALE}),{given.same},{formula})" if given.may_be_stale else formula, ""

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
            section.rows[row].append(constant_in(formula) or Computed(formula))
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
                column.fill(f"IFERROR({self._scalar(_parse(step.formula), scope).text},{REFUSED})")
                continue
            worked = self._scalar(_parse(step.formula), _Scope(values))
            cells.append(Computed(f"IF(ISNUMBER({last}),IFERROR({worked.text},{REFUSED}),{last})"))
            last = section.cell(row, len(cells) - 1)
            if step.name:
                values[step.name], result = Scalar(last, worked.same if worked.is_number else last, True), step.name
        return Row(values, result, last)

    def inline(self, name: str, given: Sequence[str]) -> str:
        """Write out a form of one formula on these cells."""
        names = {each: Scalar(text, text) for (each, _), text in zip(parameters(name), given, strict=True)}
        return self._scalar(_parse(PLAIN_FORMS[name].formula), _Scope(names)).text

    def _scalar(self, expression: formulas.Expression, scope: _Scope) -> Scalar:
        value = self._value(expression, scope)
        if isinstance(value, Scalar):
            return value
        text = f"{value.column.letters}{THIS_ROW}" if scope.by_row and value.column else value.whole
        return Scalar(text, text)

    def _value(self, expression: formulas.Expression, scope: _Scope) -> Value:
        if len(expression) != 1:
            pieces = [self._operand(token, scope) for token in expression]
            return Scalar("".join(each.text for each in pieces), "".join(each.same for each in pieces))
        token = expression[0]
        if isinstance(token, formulas.Call):
            return self._called(token, scope)
        if token.subtype != Token.RANGE:
            return Scalar(token.value, token.value)
        if "." in token.value:
            return self._table(*token.value.split("."))
        value = scope.names[token.value]
        return self._value(*value) if isinstance(value, _Pending) else value

    def _operand(self, token: Token | formulas.Call, scope: _Scope) -> Scalar:
        """Write a value that stands beside an operator, where a shorthand or its argument may need brackets."""
        value = self._scalar([token], scope)
        is_written_out = token.name in PARTS if isinstance(token, formulas.Call) else token.subtype == Token.RANGE
        return Scalar(_bracketed(value.text), _bracketed(value.same)) if is_written_out else value

    def _called(self, token: formulas.Call, scope: _Scope) -> Value:
        name, _, step = token.opening.removesuffix("(").partition(".")
        if name in ("ALL", "ABOVE", "PREVIOUS", "FILLED"):
            text = _reach(name, self._value(token.arguments[0], scope))
            return Scalar(text, text)
        if name in PARTS and PARTS[name].formula:
            pending = [_Pending(argument, scope) for argument in token.arguments]
            inner = _Scope(dict(zip(PARTS[name].parameters, pending, strict=True)), scope.by_row)
            return self._value(_parse(PARTS[name].formula), inner)
        if name in PARTS or name in PLAIN_FORMS:
            given = [self._value(argument, scope) for argument in token.arguments]
            if name in PARTS:
                given = [replace(each, state="") if isinstance(each, Listed) else each for each in given]
            return self.call(name, given).step(step)
        if name == "IF" and (decided := self._decided(token.arguments[0], scope)) is not None:
            chosen = self._scalar(token.arguments[1 if decided else 2], scope)
            return replace(chosen, text=_bracketed(chosen.text), same=_bracketed(chosen.same))
        inside = [self._scalar(argument, scope) for argument in token.arguments]
        texts, sames = (",".join(each) for each in zip(*((each.text, each.same) for each in inside), strict=True))
        return Scalar(f"{token.opening}{texts})", f"{token.opening}{sames})")

    def _decided(self, condition: formulas.Expression, scope: _Scope) -> bool | None:
        """Decide a test such as form="own" on what is typed in the call, so that the other branch needs no rows.

        It is None for a test that depends on a cell.
        """
        if len(condition) != 3 or not all(isinstance(token, Token) for token in condition):
            return None
        left, operator, right = (self._scalar([token], scope).same for token in condition)
        if operator not in ("=", "<>") or constant_in(left) is None or not right.startswith('"'):
            return None
        return (left == right) == (operator == "=")

    def _table(self, name: str, axis: str) -> Listed:
        if name not in self._tables:
            table = TABLES[name]
            x, across, y = table.read()
            rank = _TABLE_RANK, list(TABLES).index(name)
            section = self._sheets.section(FORMS, rank, f"Table. {table.title}.", [table.x_label, *across])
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


def _bracketed(text: str) -> str:
    """Put brackets round a formula, unless it is one value, one range or one call."""
    depth = 0
    for character in re.sub(rf"{MARK.pattern}|\"[^\"]*\"|'[^']*'", "", text):
        depth += (character == "(") - (character == ")")
        if not depth and character in "+-*/^&<>=":
            return f"({text})"
    return text
