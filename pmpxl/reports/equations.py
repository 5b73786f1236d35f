"""An equation in symbols, and again with a study's numbers put in.

It is written once, as Python would have it, and that one text is both printed and worked out. So the printed numbers
give the printed result, or the report says that they do not. A name is a symbol: `x_T` has a subscript, `kappa` is
Greek and `xbar` has a bar.
"""

import ast
import copy
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ln": math.log,
    "log_10": math.log10,
    "exp": math.exp,
    "erf": math.erf,
    "sqrt": math.sqrt,
    "Gamma": math.gamma,
    "min": min,
    "max": max,
}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_MOST_EXTRA_DIGITS = 10


class Symbol(NamedTuple):
    """A symbol of an equation, with its meaning and its value in this study.

    One with no value stays a symbol, unless a line works it out. One with no meaning is explained elsewhere.
    """

    meaning: str
    value: float | None = None
    decimals: int = 3
    unit: str = ""


class Line(NamedTuple):
    """One line of an equation, as expressions that are equal.

    A number that was put in is a constant of text, with the digits to print.
    """

    sides: tuple[ast.expr, ...]
    unit: str = ""


class Equation(NamedTuple):
    """An equation ready to print: its lines in symbols, their meanings, and its lines with numbers.

    `faults` say where the workbook's result is not the equation's. Such a line is not among the `worked`.
    """

    key: str
    general: list[Line]
    meanings: dict[str, str]
    worked: list[Line]
    faults: list[str]


def _value(node: ast.expr) -> float:
    """Work out an expression of numbers, or raise LookupError if a symbol is left."""
    match node:
        case ast.Constant(str() | int() | float() as number):
            return float(number)
        case ast.Name("pi"):
            return math.pi
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand)
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*map(_value, arguments))
    raise LookupError(ast.unparse(node))


def _digits(value: float, decimals: int, extra: int) -> str:
    """Write a number with `extra` more decimals than usual.

    Zeros at the end are kept only where they tell how it was rounded.
    """
    text = f"{value:.{decimals + extra}f}"
    is_exact = math.isclose(float(text), value, rel_tol=1e-12)
    return text.rstrip("0").removesuffix(".") if is_exact and "." in text else text


def _with_numbers(expression: ast.expr, symbols: Mapping[str, Symbol], extra: int) -> ast.expr:
    class Numbers(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            symbol = symbols.get(node.id)
            if symbol is None or symbol.value is None:
                return node
            return ast.Constant(_digits(symbol.value, symbol.decimals, extra))

    found: ast.expr = Numbers().visit(copy.deepcopy(expression))
    return found


def _worked(name: ast.Name, expression: ast.expr, symbols: Mapping[str, Symbol]) -> Line | None:
    """Put numbers into a line, with the fewest digits that give the result as it is printed.

    Return None if no number of digits does.
    """
    _, value, decimals, unit = symbols[name.id]
    result = f"{value:.{decimals}f}"
    for extra in range(_MOST_EXTRA_DIGITS + 1):
        numbers = _with_numbers(expression, symbols, extra)
        try:
            if abs(_value(numbers) - float(result)) <= 0.500001 * 10**-decimals:
                return Line((name, numbers, ast.Constant(result)), unit)
        except (ArithmeticError, ValueError):  # such as a small shape, rounded to 0
            continue
    return None


def _names(lines: Sequence[Line]) -> list[str]:
    """List the symbols in the lines, in the order of reading."""
    sides = (side for line in lines for side in line.sides)
    found = ([node for node in ast.walk(side) if isinstance(node, ast.Name)] for side in sides)
    return [node.id for nodes in found for node in sorted(nodes, key=lambda node: node.col_offset)]


def equation(key: str, lines: Sequence[str], symbols: Mapping[str, Symbol]) -> Equation:
    """Build an equation, and check each line against the value of its result.

    Each line is "name = expression", and may use the results of those before it.
    """
    general = [Line(tuple(ast.parse(side, mode="eval").body for side in line.split(" = "))) for line in lines]
    known, worked, faults = dict(symbols), [], []
    for (name, expression), _ in general:
        try:
            exact = _value(_with_numbers(expression, known, _MOST_EXTRA_DIGITS))
        except LookupError:
            if ast.dump(numbers := _with_numbers(expression, known, 0)) != ast.dump(expression):
                worked.append(Line((name, numbers)))
            continue
        except (ArithmeticError, ValueError):
            exact = math.nan
        assert isinstance(name, ast.Name)
        if known[name.id].value is None:
            known[name.id] = known[name.id]._replace(value=exact)
        if line := _worked(name, expression, known):
            worked.append(line)
        else:
            meaning, value, decimals, unit = known[name.id]
            held, given = (f"{each:,.{decimals}f} {unit}".strip() for each in (value, exact))
            faults.append(
                f"For {meaning} the workbook holds {held}, but its equation gives "
                f"{'no value' if math.isnan(exact) else given}. Look for a formula that was changed or typed over."
            )
    meanings = {name: symbols[name].meaning for name in _names(general) if name in symbols}
    meanings = {name: meaning for name, meaning in meanings.items() if meaning}
    return Equation(key, general, meanings, worked, faults)
