"""Equations in Office Math (OMML), which Word edits as its own."""

import ast
from xml.sax.saxutils import escape

from pmpxl.reports.equations import Line
from pmpxl.reports.word.word_xml import run

_GREEK = {
    "beta": "\N{GREEK SMALL LETTER BETA}",
    "eta": "\N{GREEK SMALL LETTER ETA}",
    "kappa": "\N{GREEK SMALL LETTER KAPPA}",
    "lam": "\N{GREEK SMALL LETTER LAMDA}",
    "mu": "\N{GREEK SMALL LETTER MU}",
    "pi": "\N{GREEK SMALL LETTER PI}",
    "sigma": "\N{GREEK SMALL LETTER SIGMA}",
    "theta": "\N{GREEK SMALL LETTER THETA}",
    "Gamma": "\N{GREEK CAPITAL LETTER GAMMA}",
}
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_SERIF = '<w:rFonts w:ascii="Cambria" w:hAnsi="Cambria"/>'  # to match Cambria Math, which would spread the lines
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def _tag(name: str, *inner: str) -> str:
    return f"<m:{name}>{''.join(inner)}</m:{name}>"


def _run(text: str, *, is_word: bool = False) -> str:
    look = "<m:rPr><m:nor/></m:rPr>" if is_word else ""
    return _tag("r", look, _FONT, f'<m:t xml:space="preserve">{escape(text)}</m:t>')


def _brackets(inner: str) -> str:
    return _tag("d", _tag("e", inner))


def _spelt(name: str) -> tuple[str, bool, str]:
    """Split a symbol's name into its letters, whether they have a bar, and its subscript."""
    base, _, subscript = name.partition("_")
    letters = base.removesuffix("bar")
    return _GREEK.get(letters, letters), letters != base, _GREEK.get(subscript, subscript)


def _symbol(name: str) -> str:
    letters, has_bar, subscript = _spelt(name)
    found = _run(letters, is_word=len(letters) > 1 or name == "Gamma")
    if has_bar:
        found = _tag("bar", '<m:barPr><m:pos m:val="top"/></m:barPr>', _tag("e", found))
    below = _run(subscript, is_word=len(subscript) > 1)
    return _tag("sSub", _tag("e", found), _tag("sub", below)) if subscript else found


def in_text(name: str) -> str:
    """Write a symbol as runs of text, for use within a sentence."""
    letters, has_bar, subscript = _spelt(name)
    slant = "<w:i/>" if len(letters) == 1 and name != "Gamma" else ""
    runs = run(letters + "\N{COMBINING MACRON}" if has_bar else letters, _SERIF + slant)
    if subscript:
        slant = "<w:i/>" if len(subscript) == 1 and subscript.isalpha() else ""
        runs += run(subscript, f'{_SERIF}{slant}<w:vertAlign w:val="subscript"/>')
    return runs


class _Writer:
    """A writer of expressions in Office Math.

    Symbols multiply by standing side by side, and numbers by a cross. In a power, a fraction is on one line.
    """

    def __init__(self, has_numbers: bool, is_raised: bool = False) -> None:
        self._has_numbers, self._is_raised = has_numbers, is_raised

    def _rank(self, node: ast.expr) -> int:
        match node:
            case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.UnaryOp():
                return _SUM
            case ast.Constant(number) if str(number).startswith("-"):
                return _SUM
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                return _PRODUCT
            case ast.BinOp():
                return _POWER
        return _ATOM

    def _bound(self, node: ast.expr, least: int) -> str:
        return self.write(node) if self._rank(node) >= least else _brackets(self.write(node))

    def _product(self, left: ast.expr, right: ast.expr) -> str:
        first = right
        while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Pow):
            first = first.left
        sign = _run("×") if self._has_numbers or isinstance(first, ast.Constant) else ""
        return self._bound(left, _PRODUCT) + sign + self._bound(right, _PRODUCT)

    def write(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(number):
                return _run(str(number).replace("-", "−"))
            case ast.Name(name):
                return _symbol(name)
            case ast.UnaryOp(_, operand):
                return _run("−") + self._bound(operand, _PRODUCT)
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                return self.write(left) + _run("+" if isinstance(sign, ast.Add) else "−") + self._bound(right, _PRODUCT)
            case ast.BinOp(left, ast.Mult(), right):
                return self._product(left, right)
            case ast.BinOp(left, ast.Div(), right) if self._is_raised:
                return self.write(left) + _run("/") + self._bound(right, _POWER)
            case ast.BinOp(left, ast.Div(), right):
                return _tag("f", _tag("num", self.write(left)), _tag("den", self.write(right)))
            case ast.BinOp(left, ast.Pow(), right):
                power = _Writer(self._has_numbers, is_raised=True).write(right)
                return _tag("sSup", _tag("e", self._bound(left, _ATOM)), _tag("sup", power))
            case ast.Call(ast.Name("sqrt"), [argument]):
                return _tag("rad", '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>', _tag("e", self.write(argument)))
            case ast.Call(ast.Name("Sum"), [argument]):
                look = '<m:naryPr><m:chr m:val="\N{N-ARY SUMMATION}"/><m:supHide m:val="1"/></m:naryPr>'
                return _tag(
                    "nary", look, _tag("sub", _run("i")), "<m:sup/>", _tag("e", self._bound(argument, _PRODUCT))
                )
            case ast.Call(ast.Name(name), arguments):
                inside = _brackets(_run(", ", is_word=True).join(map(self.write, arguments)))
                return _tag("func", _tag("fName", _symbol(name)), _tag("e", inside))
        raise NotImplementedError(ast.unparse(node))


def displayed(line: Line, *, has_numbers: bool) -> str:
    sides = _run("=").join(map(_Writer(has_numbers).write, line.sides))
    unit = _run(f" {line.unit}", is_word=True) if line.unit else ""
    return _tag("oMathPara", '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>', _tag("oMath", sides, unit))
