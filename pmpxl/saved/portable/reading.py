"""Reading a workbook's formulas into trees."""

import re
from collections.abc import Iterator
from functools import cache

from openpyxl.formula.tokenizer import Token
from openpyxl.utils import range_boundaries

from pmpxl.hosts import formulas
from pmpxl.saved.portable.trees import Call, Part, Reference, Tree, walk, write
from pmpxl.xlsx import tables
from pmpxl.xlsx.addresses import Area, address, quoted
from pmpxl.xlsx.workbook import Workbook

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_COMPUTE_A_REFERENCE = frozenset({"OFFSET", "INDIRECT", "_XLFN.ANCHORARRAY"})


def _area(text: str, sheet: str) -> Area | None:
    """Read an address as an area, even one of whole rows or columns."""
    named, mark, cells = text.rpartition("!")
    if re.fullmatch(r"\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}|\$?\d+:\$?\d+", cells):
        left, top, right, bottom = range_boundaries(cells)
        cells = f"{address(top or 1, left or 1)}:{address(bottom or LAST_ROW, right or LAST_COLUMN)}"
    return Area.parse(named + mark + cells, sheet)


def _bounds(tree: Tree) -> Area | None:
    """Return the box round the areas in a computed range, if they are on one sheet."""
    ends = [part.arguments[0][0] if isinstance(part, Call) and part.name == "INDEX" else part for part in tree[::2]]
    areas = [end.area for end in ends if isinstance(end, Reference) and end.area]
    if len(areas) < len(ends) or len({area.sheet for area in areas}) > 1:
        return None
    _, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    return Area(areas[0].sheet, min(tops), min(lefts), max(bottoms), max(rights))


def _computed(tree: Tree, area: Area | None) -> Reference:
    return Reference(write(tree, here=True), write(tree), area, tree)


def _filled(text: str, addresses: Iterator[str]) -> str:
    """Put the next addresses in place of the marks in a piece of a formula's pattern."""
    while formulas.CELL_MARK in text:
        text = text.replace(formulas.CELL_MARK, next(addresses), 1)
    return text


class Reader:
    """Reads a workbook's formulas into trees. A name that stands for a formula is read as that formula."""

    def __init__(self, book: Workbook) -> None:
        self._sheets = {name.casefold(): name for name in book.sheets}
        self._tables = book.tables()
        order = [entry.get("name") for entry in book.package.xml(book.part).iterfind("{*}sheets/{*}sheet")]
        self._names: dict[tuple[str, str], str] = {}
        for element in book.name_elements():
            scope = order[int(element.get("localSheetId"))] if element.get("localSheetId") else ""
            self._names[scope, element.get("name").casefold()] = element.text or ""
        self._open_names: set[str] = set()
        self._parse = cache(formulas.parse)
        self._references: dict[tuple[str, str, int], Part] = {}

    def read(self, text: str, cell: Area) -> Tree:
        """Read a cell's formula. Those that differ only in their addresses are tokenised once."""
        marked, addresses = formulas.pattern(text)
        return self._tree(self._parse(marked if formulas.marks_only_cells(marked) else text), cell, iter(addresses))

    def _tree(self, expression: formulas.Expression, cell: Area, addresses: Iterator[str]) -> Tree:
        parts: list[Part] = []
        for part in self._parts(expression, cell, addresses):
            if len(parts) > 1 and parts[-1] == ":":
                ends = parts[-2], ":", part
                parts[-2:] = [_computed(ends, _bounds(ends))]
            else:
                parts.append(part)
        return tuple(parts)

    def _parts(self, expression: formulas.Expression, cell: Area, addresses: Iterator[str]) -> Iterator[Part]:
        """Yield the parts of an expression's tree.

        The tokenizer leaves a range's colon stuck to what follows it. Spaces go, except between two ranges.
        """
        for index, token in enumerate(expression):
            if isinstance(token, formulas.Call):
                start, colon, opening = _filled(token.opening, addresses).rpartition(":")
                if colon and ".xlam" not in token.opening.casefold():
                    yield from [self._reference(start, cell), ":"] if start else [":"]
                arguments = [self._tree(each, cell, addresses) for each in token.arguments]
                found = Call(token.name, opening, tuple(arguments))
                found = found._replace(opening=f"{found.name}(") if found.is_ours else found
                yield _computed((found,), None) if token.name in _COMPUTE_A_REFERENCE else found
            elif token.subtype == Token.RANGE:
                if token.value.startswith(":"):
                    yield ":"
                yield self._reference(_filled(token.value, addresses).removeprefix(":"), cell)
            elif token.type != Token.WSPACE:
                yield _filled(token.value, addresses)
            elif 0 < index < len(expression) - 1 and all(
                isinstance(each, formulas.Call) or each.subtype == Token.RANGE
                for each in (expression[index - 1], expression[index + 1])
            ):
                yield " "

    def _reference(self, text: str, cell: Area) -> Part:
        """Read a reference. Only one to a table can mean other cells in another row."""
        if (key := (text, cell.sheet, cell.top if self._tables else 0)) not in self._references:
            self._references[key] = self._meaning(text, cell)
        return self._references[key]

    def _meaning(self, text: str, cell: Area) -> Part:
        named, _, name = text.casefold().rpartition("!")
        scope = self._sheets.get(named.strip("'").replace("''", "'"), "") if named else cell.sheet
        local = self._names.get((scope, name))
        meaning = local or self._names.get(("", name))
        area = _area(meaning or tables.resolve(text, self._tables, cell.top), cell.sheet)
        if area and area.sheet.casefold() in self._sheets:
            area = area._replace(sheet=self._sheets[area.sheet.casefold()])
            if not (meaning or "[" in text or name in self._tables) and "!" not in text:
                return Reference(text, f"{quoted(area.sheet)}!{text}" if ":" in text else str(area), area)
            return Reference(text, str(area) if local or "[" in text else text, area)
        if not meaning or name in self._open_names:
            return Reference(text, text, None)
        return self._named_formula(text, name, meaning, cell)

    def _named_formula(self, text: str, name: str, meaning: str, cell: Area) -> Part:
        """Read a name as the formula that it stands for, unless that has a relative address."""
        self._open_names.add(name)
        tree = self.read(meaning, cell)
        self._open_names.remove(name)
        if any(
            isinstance(part, Reference) and part.area and not part.behind and _is_relative(part) for part in walk(tree)
        ):
            return Reference(text, text, None)
        return tree[0] if len(tree) == 1 else Call("", "(", (tree,))


def _is_relative(reference: Reference) -> bool:
    """Return whether an address is relative. In a name, such an address moves with the cell that uses the name."""
    return "!" in reference.here and reference.here.count("$") < 2
