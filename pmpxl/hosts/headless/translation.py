"""A formula as the engine must be given it, to get the answer that a spreadsheet gets.

Formulas that differ only in their cells and whole numbers are translated once, with numbered marks for those.
"""

import re
from functools import lru_cache
from itertools import count, groupby, pairwise
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token

from pmpxl.functions import FUNCTIONS
from pmpxl.hosts import formulas
from pmpxl.hosts.formulas import CELL_MARK, Call, Expression
from pmpxl.hosts.headless import builtins, constants
from pmpxl.hosts.headless.corrections import TESTS
from pmpxl.hosts.headless.references import down_to
from pmpxl.hosts.headless.single_values import STAND_INS
from pmpxl.hosts.headless.watches import watched

NUMBER_MARK = "\x02"
WHOLE_NUMBER = r"[2-9]|[1-9]\d+"  # 0 and 1 can change how a call is translated
_MARK = re.compile("[\x01\x02](\\w+)\x03")  # holds a number, or the name of a field
_SHEET, _LAST_ROW = "\x01sheet\x03", "\x01last_row\x03"
_WITHOUT_SHEET = re.compile(r"(\x01\d+\x03|\$?[A-Z]{1,3}:\$?[A-Z]{1,3})(:|$)")
_TYPED_NUMBER = re.compile(r"[\d.]{1,15}|\x02\d+\x03")
_NUMBER = re.compile(r"[\d.\x02]")  # the tokenizer takes the start of 25E-2 for a name
_AMONG_OPERATORS = re.compile(rf"(?<=[-+*/<>=,(])(?<![Ee][-+])({WHOLE_NUMBER})(?=[-+*/<>=,)])")

_COMPARISONS = frozenset(["=", "<>", "<", ">", "<=", ">="])
_ARITHMETIC = frozenset("+-*/^%")
_SEPARATORS = frozenset(",;")
_BOUNDS = frozenset(("1E15", "1E+15", "-1E15", "-1E+15"))  # what stands for no limit, in a portable copy
_SHEET_ROWS = 1_048_576
_EXACT = frozenset(("", "0", "FALSE"))


class Translation(NamedTuple):
    """A formula's pattern, rewritten for the engine.

    `text` is for `str.format`. `doubts` are what the engine cannot do in it, whatever the cells hold.
    """

    text: str
    called: frozenset[str]
    may_spill: bool
    doubts: frozenset[str]


@lru_cache(maxsize=4096)
def _without_numbers(marked: str) -> tuple[str, list[str]]:
    pieces = _AMONG_OPERATORS.split(marked)
    return NUMBER_MARK.join(pieces[::2]), pieces[1::2]


def pattern(formula: str) -> tuple[str, list[str], list[str]]:
    """Return the formula with marks, and the addresses and numbers that they stand for."""
    marked, addresses = formulas.pattern(formula)
    marked, numbers = _without_numbers(marked)
    return marked, addresses, numbers


def _numbered(marked: str) -> str:
    cells, numbers = count(), count(marked.count(CELL_MARK))
    return re.sub("[\x01\x02]", lambda mark: f"{mark[0]}{next(cells if mark[0] == CELL_MARK else numbers)}\x03", marked)


def _without_spaces(expression: Expression) -> Expression:
    return [part for part in expression if isinstance(part, Call) or part.type != Token.WSPACE]


def _split(expression: Expression, operators: frozenset[str]) -> list[Expression]:
    """Split an expression into operands and operators, by turns."""
    return [
        list(run) for _, run in groupby(expression, lambda part: isinstance(part, Token) and part.value in operators)
    ]


def _sole_token(expression: Expression) -> Token | None:
    parts = _without_spaces(expression)
    return parts[0] if len(parts) == 1 and isinstance(parts[0], Token) else None


def _is_text(expression: Expression) -> bool:
    first, *others = _without_spaces(expression)
    is_text = (
        builtins.bare(first.name) in builtins.GIVE_TEXT if isinstance(first, Call) else first.subtype == Token.TEXT
    )
    return is_text and not others


def _as_text(expression: Expression, written: str) -> str:
    return f"PMPXL_AS_TEXT({written})" if written.strip() and not _is_text(expression) else written


def _compares_exactly(expression: Expression) -> bool:
    """Return whether neither a 16th digit nor the case of an accented letter can change a comparison with this."""
    if "".join(getattr(part, "value", "(") for part in expression) in _BOUNDS:
        return True
    token = _sole_token(expression)
    return bool(
        token and (token.value in ("0", "TRUE", "FALSE") or (token.subtype == Token.TEXT and token.value.isascii()))
    )


def _as_compared(expression: Expression, written: str) -> str:
    """Wrap one side of a comparison so that it is compared as a spreadsheet would.

    A count, or a number that is typed into the formula, has no 16th digit, and is left alone.
    """
    parts = _without_spaces(expression)
    if len(parts) == 1 and isinstance(part := parts[0], Call):
        is_exact = part.name in ("COLUMN", "COLUMNS", "COUNT", "COUNTA", "ROW", "ROWS")
    else:
        is_exact = not parts or bool(_TYPED_NUMBER.fullmatch(written.strip()))
    return written if is_exact else f"PMPXL_AS_COMPARED({written})"


def _is_operand(part: Token | Call) -> bool:
    return isinstance(part, Call) or part.type == Token.OPERAND


def _starts_with_colon(part: Token | Call) -> bool:
    return (part.opening if isinstance(part, Call) else part.value).startswith(":")


def _in_line(reference: str) -> str:
    """Write a reference to the range's cell in the formula's own row or column.

    The engine's @ would turn a blank into 0.
    """
    if "[" in reference:  # the engine does not know the row of a linked range
        return f"(@{reference})"
    row, column = (f"PMPXL_PLACE({line}()-{line}({reference}),{line}S({reference}))" for line in ("ROW", "COLUMN"))
    return f"INDEX({down_to(_SHEET_ROWS, reference)},{row},{column})"


def _single_arguments(name: str, given: int) -> tuple[range, range]:
    """Return the places of a function's arguments that take one value.

    First are those that can take each of a range in turn, and then those that cannot.
    """
    is_single = name in builtins.OF_SINGLE_VALUES or name in TESTS
    single = slice(None) if is_single else builtins.WITH_SINGLE_VALUES.get(name, slice(0))
    return range(given)[single], range(given)[builtins.WITH_ONLY_SINGLE_VALUES.get(name, slice(0))]


class _Place(NamedTuple):
    """Where a part of a formula stands.

    Outside arrays, a range where one value is wanted gives one cell: Excel shows an @ there, and does not save it.
    """

    on_arrays: bool
    wants_one: bool = False
    in_our_call: bool = False


class _Writer:
    def __init__(
        self,
        range_names: frozenset[str],
        keys: frozenset[str],
        names_sheet: bool,
        has_constants: bool,
        watches_text: bool,
    ) -> None:
        self._range_names, self._keys = range_names, keys
        self._names_sheet, self._has_constants = names_sheet, has_constants
        self._watches_text = watches_text
        self.doubts: set[str] = set()
        self.may_spill = False

    def _is_range(self, part: Token | Call | None) -> bool:
        if not isinstance(part, Token) or part.subtype != Token.RANGE or part.value.startswith(":"):
            return False
        return ":" in part.value or part.value.rpartition("!")[2].casefold() in self._range_names

    def _may_be_many(self, expression: Expression) -> bool:
        """Return whether an expression may give a range. One of LET's names may stand for a range."""
        return any(isinstance(part, Call) or "_xlpm." in part.value or self._is_range(part) for part in expression)

    def whole(self, expression: Expression, is_array: bool) -> str:
        text = self.expression(expression, _Place(is_array, wants_one=True))
        parts = _without_spaces(expression)
        tokens = {index: part for index, part in enumerate(parts) if isinstance(part, Token)}
        operators = {index: token.value for index, token in tokens.items() if token.type == Token.OP_IN}
        signs = [index for index, operator in operators.items() if operator in ("+", "-")]
        if is_array or not signs or not (_COMPARISONS | {"&"}).isdisjoint(operators.values()):
            return text
        return f"PMPXL_WITHOUT_NOISE({text},{self.expression(parts[signs[-1] + 1 :], _Place(False, True))})"

    def expression(self, expression: Expression, place: _Place) -> str:
        """Write an expression for the engine. Comparisons bind most loosely, then &, and then the rest."""
        if len(expression) == 1 and _is_operand(expression[0]):
            return self._part(expression[0], place)
        parts = _without_spaces(expression)
        if any(isinstance(part, Token) and part.value in _SEPARATORS for part in parts):
            self.doubts.add("join ranges with a comma")
        elif any(_is_operand(a) and _is_operand(b) and not _starts_with_colon(b) for a, b in pairwise(parts)):
            self.doubts.add("intersect ranges with a space")
            place = place._replace(wants_one=False)
        elif not all(map(_is_operand, parts)):
            place = place._replace(wants_one=True)
        sides = _split(expression, _COMPARISONS)
        written = [self._joined(side, place) for side in sides]
        if len(sides) == 3 and not any(map(_compares_exactly, sides)):
            written[::2] = map(_as_compared, sides[::2], written[::2])
        return "".join(written)

    def _joined(self, expression: Expression, place: _Place) -> str:
        terms = _split(expression, frozenset("&"))
        written = [self._term(term, place) for term in terms]
        if len(terms) > 1:
            written[::2] = map(_as_text, terms[::2], written[::2])
        return "".join(written)

    def _term(self, term: Expression, place: _Place) -> str:
        """Write a term that has no comparison or &.

        Arithmetic on what may be text is watched, because the engine reads only the plainest numbers.
        """
        written = [self._part(part, place) for part in term]
        operators = [part for part in _without_spaces(term) if not _is_operand(part)]
        if (
            self._watches_text
            and operators
            and _ARITHMETIC.issuperset(getattr(each, "value", "") for each in operators)
        ):
            for index, part in enumerate(term):
                is_text = _is_text([part]) if _is_operand(part) else False
                is_cell = isinstance(part, Token) and part.subtype == Token.RANGE and not _NUMBER.match(part.value)
                if (is_text or is_cell) and not any(map(_starts_with_colon, term)):
                    written[index] = f"PMPXL_OPERAND({written[index]})"
        return "".join(written)

    def _with_sheet(self, text: str) -> str:
        """Give a reference its sheet's name, where the formula needs that.

        The engine joins two ends with a colon only if both name their sheet, or neither.
        """
        start = int(text.startswith(":"))
        return (
            f"{text[:start]}{_SHEET}!{text[start:]}"
            if self._names_sheet and _WITHOUT_SHEET.match(text, start)
            else text
        )

    def _part(self, part: Token | Call, place: _Place) -> str:
        if isinstance(part, Call):
            return self._call(part, place)
        text = self._with_sheet(part.value) if part.subtype == Token.RANGE else str(part.value)
        if not self._is_range(part):
            return text
        self.may_spill |= ":" in text
        if place.on_arrays:  # the engine would cut each whole column to a length of its own
            return down_to(_LAST_ROW, text) if place.wants_one else text
        return _in_line(text) if place.wants_one and not place.in_our_call else text

    def _call(self, call: Call, place: _Place) -> str:
        name, opening = builtins.bare(call.name), self._with_sheet(call.opening)
        if call.opening == "{":
            return f"{{{''.join(str(part.value) for part in call.arguments[0] if isinstance(part, Token))}}}"
        if not name:
            return f"{opening}{self.expression(call.arguments[0], place)})"
        if name in FUNCTIONS:
            return self._our_call(name, call, place)
        return self._builtin_call(name, opening, call, place)

    def _our_call(self, name: str, call: Call, place: _Place) -> str:
        """Write a call of a pmpxl function. A skipped argument becomes "", since the engine would pass it as 0."""
        given = [self._our_argument(each, place) for each in call.arguments]
        skipped = '""' if len(given) > 1 else ""
        return f"{name}({','.join(text if text.strip() else skipped for text in given)})"

    def _builtin_call(self, name: str, opening: str, call: Call, place: _Place) -> str:
        """Write a call of one of the spreadsheet's own functions."""
        if self._has_constants and any(each.opening == "{" for each in formulas.calls([call])):
            place = place._replace(on_arrays=True)
        single, only_single = _single_arguments(name, len(call.arguments))
        arguments = self._arguments(name, call, place)
        many = {index for index, each in enumerate(call.arguments) if place.on_arrays and self._may_be_many(each)}
        for index in many.intersection(only_single):
            arguments[index] = f'PMPXL_ONE("{name}",{arguments[index]})'
        gives_line = name == "INDEX" and not _EXACT.isdisjoint(map(str.strip, arguments))
        self.may_spill |= place.wants_one and (gives_line or name in ("INDIRECT", "OFFSET"))
        if name == "INDEX" and len(arguments) > 1 and arguments[1].strip() not in _EXACT:
            # Otherwise a row below the last in use would be #REF!.
            arguments[0] = down_to(_SHEET_ROWS, arguments[0].strip())
        if other_form := _nearest_match(name, arguments) or self._other_form(name, call, arguments, bool(many)):
            return other_form
        if name in STAND_INS or many.intersection(single):
            kinds = "".join("v" if index in single else "r" for index in range(len(arguments)))
            return f'PMPXL_EACH("{name}","{kinds}",{",".join(arguments)})'
        return watched(name, arguments, f"{opening}{','.join(arguments)})")

    def _our_argument(self, argument: Expression, place: _Place) -> str:
        token = _sole_token(argument)
        if token and (key := constants.key(token.value)) in self._keys:
            return f'"{key}"'
        return self.expression(argument, _Place(place.on_arrays, in_our_call=True))

    def _arguments(self, name: str, call: Call, place: _Place) -> list[str]:
        """Write the arguments of one of the spreadsheet's own functions."""
        single, only_single = _single_arguments(name, len(call.arguments))
        has_criteria = name in builtins.WITH_SINGLE_VALUES and name.endswith(("IF", "IFS"))
        written = []
        for index, argument in enumerate(call.arguments):
            is_one = index in single or index in only_single
            on_arrays = place.on_arrays or (name in builtins.ON_ARRAYS and not is_one)
            goes_by_cell = name == "SUMPRODUCT" or (name == "IF" and (on_arrays or index == 0))
            wants_one = is_one or goes_by_cell or (place.wants_one and name in builtins.GIVE_AN_ARGUMENT)
            text = self.expression(argument, _Place(on_arrays, wants_one, place.in_our_call))
            is_inexact = has_criteria and is_one and not _compares_exactly(argument)
            written.append(_as_compared(argument, text) if is_inexact else text)
        if texts := builtins.TEXT_ARGUMENTS.get(name):
            written[texts] = map(_as_text, call.arguments[texts], written[texts])
        return written

    def _other_form(self, name: str, call: Call, arguments: list[str], has_many: bool) -> str:
        """Write a call that the engine needs in another form altogether, or return "" for any other call."""
        first, listed = arguments[0], ",".join(arguments)
        if name == "COUNT" and not all(_is_plain(each) for each in call.arguments):  # it would fail on an error
            return f"({'+'.join(f'IFERROR(COUNT({text}),0)' for text in arguments if text.strip())})"
        if name in TESTS and has_many and first.startswith("PMPXL_EACH(") and len(call.arguments[0]) == 1:
            return first.replace("PMPXL_EACH(", f'PMPXL_TEST_EACH("{name}",', 1)  # errors are slow to hand over
        if name == "SUMPRODUCT" or (name in TESTS and has_many):
            return f"PMPXL_{name}({listed})"
        if name in ("ROW", "COLUMN") and has_many:
            return f"SEQUENCE({f'ROWS({first}),1' if name == 'ROW' else f'1,COLUMNS({first})'},{name}({first}))"
        if name == "SINGLE":
            return _in_line(first) if self._is_range(_sole_token(call.arguments[0])) else f"(@({first}))"
        if name == "ANCHORARRAY":  # to the engine, one cell is no spill
            return f"IF(ISREF(ANCHORARRAY({first})),ANCHORARRAY({first}),{first})"
        return ""


def _is_plain(expression: Expression) -> bool:
    token = _sole_token(expression)
    return token.subtype != Token.ERROR if token else not _without_spaces(expression)


def _nearest_match(name: str, arguments: list[str]) -> str:
    """Write a lookup that may want the nearest match as a call of its stand-in, or return "" for any other call."""
    last = arguments[-1].strip().upper()
    if name == "LOOKUP" and len(arguments) in (2, 3):
        return f"PMPXL_LOOKUP({','.join(arguments)})"
    if name == "MATCH" and (len(arguments) == 2 or last in ("1", "TRUE")):
        return f"PMPXL_MATCH({','.join(arguments[:2])})"
    if name in ("VLOOKUP", "HLOOKUP") and (len(arguments) == 3 or (len(arguments) == 4 and last not in _EXACT)):
        near = f"PMPXL_{name}({','.join(arguments[:3])})"
        is_near = len(arguments) == 3 or last in ("1", "TRUE")
        return near if is_near else f"IF({arguments[3]},{near},{name}({','.join(arguments[:3])},FALSE))"
    return ""


@lru_cache(maxsize=8192)
def translate(
    marked: str, is_array: bool, range_names: frozenset[str], keys: frozenset[str], watches_text: bool
) -> Translation:
    """Rewrite a formula's pattern for the engine. `keys` are those of the workbook's `constants`."""
    expression = formulas.parse(_numbered(marked))
    calls = list(formulas.calls(expression))
    names_sheet = "):" in marked or any(":" in call.opening for call in calls)
    writer = _Writer(range_names, keys, names_sheet, has_constants="{" in marked, watches_text=watches_text)
    text = writer.whole(expression, is_array).replace("{", "{{").replace("}", "}}")
    called = frozenset(builtins.bare(call.name) for call in calls if call.name)
    return Translation(_MARK.sub(r"{\1}", text), called, writer.may_spill, frozenset(writer.doubts))
