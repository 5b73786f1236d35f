"""A formula as the engine must be given it, to get the answer that a spreadsheet gets."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token

from pmpxl.functions import FUNCTIONS
from pmpxl.hosts import formulas
from pmpxl.hosts.formulas import CELL_MARK, Call, Expression
from pmpxl.hosts.headless.corrections import TESTS
from pmpxl.xlsx.tables import Table, resolve


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These take their arguments as arrays, even outside an array formula.
_ON_ARRAYS = _names("LOOKUP SUMPRODUCT")
# Given a range, the engine applies these to its first cell only, or gives an error.
_CELL_BY_CELL = _names(
    """ABS ACOS ASIN ATAN CEILING COS DATE DAY EXACT EXP FIXED FLOOR GAMMALN HOUR INT ISEVEN ISODD LEFT LEN LN LOG LOG10
    LOWER MID MOD MONTH NORMSDIST NORMSINV NOT POWER PROPER RADIANS REPT RIGHT ROUND ROUNDDOWN ROUNDUP SIGN SIN SQRT
    SUBSTITUTE TAN TRIM TRUNC UPPER VALUE WEEKDAY YEAR _XLFN.GAMMA _XLFN.NORM.S.INV"""
)
_FIRST_CELL_ONLY = _names("COLUMN N ROW")
# Likewise these arguments, counted from 0, of functions whose other arguments are whole ranges.
_ONE_VALUE = {
    **dict.fromkeys(("CHOOSE", "HLOOKUP", "MATCH", "RANK", "VLOOKUP"), slice(0, 1)),
    **dict.fromkeys(("AVERAGEIF", "COUNTIF", "LARGE", "PERCENTILE", "SMALL", "SUMIF"), slice(1, 2)),
    **dict.fromkeys(("AVERAGEIFS", "SUMIFS"), slice(2, None, 2)),
    "COUNTIFS": slice(1, None, 2),
}
# The arguments in which a number becomes text.
_TEXT_ARGUMENTS = {
    **dict.fromkeys(("LEFT", "LEN", "MID", "RIGHT", "SUBSTITUTE"), slice(0, 1)),
    **dict.fromkeys(("CONCATENATE", "_XLFN.CONCAT"), slice(None)),
    "_XLFN.TEXTJOIN": slice(2, None),
}
_GIVE_TEXT = _names("FIXED LOWER REPT TEXT TRIM UPPER") | (_TEXT_ARGUMENTS.keys() - {"LEN"})
_CORRECTED = _ON_ARRAYS | _TEXT_ARGUMENTS.keys() | _names("COUNT MATCH TEXT")
_JOINS_AND_LOOSER = _names("& = <> < > <= >= , ;")


class Translation(NamedTuple):
    """Of a `formulas.pattern`. The cells' addresses keep their order, so `text % addresses` is a formula."""

    text: str
    uses_pmpxl: bool
    mentioned: frozenset[str]
    doubtful: frozenset[str]


def _without_spaces(expression: Expression) -> Expression:
    return [part for part in expression if isinstance(part, Call) or part.type != Token.WSPACE]


def _is_text(expression: Expression) -> bool:
    first, *others = _without_spaces(expression)
    return not others and (first.name in _GIVE_TEXT if isinstance(first, Call) else first.subtype == Token.TEXT)


def _is_operand(expression: Expression) -> bool:
    parts = _without_spaces(expression)
    return len(parts) <= 1 and not any(isinstance(part, Call) or part.subtype == Token.ERROR for part in parts)


def _as_text(expression: Expression, written: str) -> str:
    return f"PMPXL_AS_TEXT({written})" if written.strip() and not _is_text(expression) else written


class _Writer:
    def __init__(self) -> None:
        self.doubtful: set[str] = set()

    def expression(self, expression: Expression, on_arrays: bool) -> str:
        """Of all operators only the comparisons bind more loosely than &, so its operands reach as far as them."""
        runs = groupby(expression, lambda part: isinstance(part, Token) and part.value in _JOINS_AND_LOOSER)
        terms = [list(run) for _, run in runs]
        written = ["".join(self._part(part, on_arrays) for part in term) for term in terms]
        return "".join(
            _as_text(term, text) if text != "&" and "&" in written[max(index - 1, 0) : index + 2] else text
            for index, (term, text) in enumerate(zip(terms, written, strict=True))
        )

    def _part(self, part: Token | Call, on_arrays: bool) -> str:
        return self._call(part, on_arrays or part.name in _ON_ARRAYS) if isinstance(part, Call) else str(part.value)

    def _call(self, call: Call, on_arrays: bool) -> str:
        name = call.name
        arguments = [self.expression(argument, on_arrays) for argument in call.arguments]
        if name in FUNCTIONS:  # the engine would pass a skipped argument as 0
            skipped = '""' if len(arguments) > 1 else ""
            return f"{name}({','.join(text if text.strip() else skipped for text in arguments)})"
        if name == "COUNT" and not all(map(_is_operand, call.arguments)):  # it would fail on an error
            return f"({'+'.join(f'IFERROR(COUNT({text}),0)' for text in arguments if text.strip())})"
        if name == "LOOKUP" and len(arguments) in (2, 3):
            return f"PMPXL_LOOKUP({','.join(arguments)})"
        if name == "MATCH" and len(arguments) > 1 and [text.strip() for text in arguments[2:]] in ([], ["1"]):
            return f"PMPXL_MATCH({','.join(arguments[:2])})"
        if name in _TEXT_ARGUMENTS:
            places = _TEXT_ARGUMENTS[name]
            arguments[places] = map(_as_text, call.arguments[places], arguments[places])
        if name == "TEXT" or (on_arrays and name in _CELL_BY_CELL):
            return f'PMPXL_EACH("{name}",{",".join(arguments)})'
        if on_arrays and name in TESTS:
            return f"PMPXL_{name}({','.join(arguments)})"
        if on_arrays and name in _ONE_VALUE:
            places = _ONE_VALUE[name]
            arguments[places] = [f'PMPXL_ONE("{name}",{text})' for text in arguments[places]]
        if on_arrays and name in _FIRST_CELL_ONLY and arguments[0].strip() not in ("", CELL_MARK):
            self.doubtful.add(name)
        return f"{call.opening}{','.join(arguments)}{call.closing}"


@lru_cache(maxsize=8192)
def translate(pattern: str, is_array: bool) -> Translation:
    mentioned, writer, text = formulas.mentioned(pattern), _Writer(), pattern
    uses_pmpxl = not mentioned.isdisjoint(FUNCTIONS)
    if is_array or uses_pmpxl or "&" in pattern or not mentioned.isdisjoint(_CORRECTED):
        expression = formulas.parse(pattern)
        mentioned = frozenset(call.name for call in formulas.calls(expression) if call.name)
        uses_pmpxl = not mentioned.isdisjoint(FUNCTIONS)
        text = writer.expression(expression, is_array)
    return Translation(
        text.replace("%", "%%").replace(CELL_MARK, "%s"), uses_pmpxl, mentioned, frozenset(writer.doubtful)
    )


def without_tables(formula: str, tables: Mapping[str, Table], this_row: int) -> str:
    """With addresses in place of structured references, most kinds of which the engine cannot follow."""
    if not any(name in formula.casefold() for name in tables):
        return formula
    return "".join(
        resolve(token.value, tables, this_row) if token.subtype == Token.RANGE else token.value
        for token in formulas.tokens(formula)
    )
