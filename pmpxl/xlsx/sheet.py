"""The cells of one worksheet part."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lxml import etree

from pmpxl.xlsx.addresses import Area, Position, address, column_number
from pmpxl.xlsx.package import Element, Package, local_name, sibling_tag


@dataclass(frozen=True)
class ErrorValue:
    code: str

    def __str__(self) -> str:
        return self.code


Stored = float | str | bool | ErrorValue | None


@dataclass(frozen=True)
class Formula:
    """`area` is one cell, or an array formula's range. `text` is empty where it repeats a shared formula."""

    area: Area
    text: str
    is_array: bool
    is_dynamic: bool
    element: Element


def escape(text: str) -> str:
    """Spell what XML cannot hold as _xHHHH_, and protect text that already looks like that."""
    text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: f"_x{ord(found[0]):04X}_", text)


def unescape(text: str) -> str:
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)


def text_of(item: Element) -> str:
    """A shared or inline string, without its formatting and phonetic hints."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return unescape("".join(run.text or "" for run in runs))


class Sheet:
    def __init__(self, package: Package, part: str, name: str, shared_strings: Sequence[str]) -> None:
        self.name, self.part = name, part
        self._package, self._strings = package, shared_strings
        self._data = package.xml(part).find("{*}sheetData")
        if self._data is None:
            raise package.damaged()
        self._rows: dict[int, Element] = {}
        self._cells: dict[Position, Element] = {}
        try:
            self._index()
        except ValueError:
            raise package.damaged() from None

    def _index(self) -> None:
        """Addresses are optional in the file: a row or cell without one follows the one before."""
        row = 0
        for line in self._data.iterfind("{*}row"):
            row = int(line.get("r", row + 1))
            line.set("r", str(row))
            self._rows[row], column = line, 0
            for cell in line.iterfind("{*}c"):
                if (where := cell.get("r")) is None:
                    column += 1
                    cell.set("r", address(row, column))
                else:
                    column = column_number(where.rstrip("0123456789"))
                self._cells[row, column] = cell

    def positions(self) -> list[Position]:
        return list(self._cells)

    def formulas(self) -> Iterator[Formula]:
        for (row, column), cell in list(self._cells.items()):
            element = cell[0] if len(cell) and local_name(cell[0]) == "f" else None
            if element is None:
                continue
            is_array = element.get("t") == "array"
            area = Area.parse(element.get("ref", ""), self.name) if is_array else None
            area = area or Area(self.name, row, column, row, column)
            yield Formula(area, element.text or "", is_array, is_array and "cm" in cell.attrib, element)

    def value(self, position: Position) -> Stored:
        cell = self._cells.get(position)
        if cell is None:
            return None
        kind, text = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return "".join(text_of(item) for item in cell.iterfind("{*}is"))
        if kind in ("str", "d"):
            return unescape(text or "")
        if not text:
            return None
        if kind == "e":
            return ErrorValue(text)
        try:
            return self._strings[int(text)] if kind == "s" else text == "1" if kind == "b" else float(text)
        except (ValueError, IndexError):
            raise self._package.damaged() from None

    def style(self, position: Position) -> int:
        """The index of the cell's format; an absent cell takes its row's or its column's."""
        if position in self._cells:
            return int(self._cells[position].get("s", 0))
        row = self._rows.get(position[0])
        if row is not None and row.get("customFormat") in ("1", "true"):
            return int(row.get("s", 0))
        for span in self._package.xml(self.part).iterfind("{*}cols/{*}col"):
            if int(span.get("min")) <= position[1] <= int(span.get("max")):
                return int(span.get("style", 0))
        return 0

    def _cell(self, position: Position) -> Element:
        if position in self._cells:
            return self._cells[position]
        row, column = position
        if row not in self._rows:
            line = etree.Element(sibling_tag(self._data, "row"), r=str(row))
            self._data.insert(bisect(sorted(self._rows), row), line)
            self._rows[row] = line
        line = self._rows[row]
        cell = etree.Element(sibling_tag(line, "c"), r=address(row, column))
        if style := self.style(position):
            cell.set("s", str(style))
        if (row, column - 1) in self._cells:
            self._cells[row, column - 1].addnext(cell)
        else:
            columns = [column_number(each.get("r").rstrip("0123456789")) for each in line.iterfind("{*}c")]
            line.insert(bisect(columns, column), cell)
        line.attrib.pop("spans", None)
        self._cells[position] = cell
        self._widen(position)
        return cell

    def _widen(self, position: Position) -> None:
        """Streaming readers trust the sheet's stated extent."""
        stated = self._package.xml(self.part).find("{*}dimension")
        if stated is not None and (old := Area.parse(stated.get("ref", ""))):
            row, column = position
            new = Area("", min(old.top, row), min(old.left, column), max(old.bottom, row), max(old.right, column))
            stated.set("ref", new.cells)

    def put(self, position: Position, value: Stored, *, computed: bool = False) -> None:
        """Set a constant or, with `computed`, the stored value of whatever formula covers the cell."""
        if value is None and position not in self._cells:
            return
        self._package.edit(self.part)
        cell = self._cell(position)
        for child in list(cell):
            if local_name(child) in (("v", "is") if computed else ("v", "is", "f")):
                cell.remove(child)
        for attribute in ("t", "vm") if computed else ("t", "vm", "cm"):
            cell.attrib.pop(attribute, None)
        if value is None:
            return
        inline = isinstance(value, str) and not computed
        holder = etree.Element(sibling_tag(cell, "is" if inline else "v"))
        cell.insert(int(len(cell) > 0 and local_name(cell[0]) == "f"), holder)
        if isinstance(value, str):
            cell.set("t", "inlineStr" if inline else "str")
            holder = etree.SubElement(holder, sibling_tag(cell, "t")) if inline else holder
            holder.text = escape(value)
            if value != value.strip():
                holder.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif isinstance(value, bool | ErrorValue):
            cell.set("t", "b" if isinstance(value, bool) else "e")
            holder.text = str(int(value)) if isinstance(value, bool) else value.code
        else:
            holder.text = repr(float(value)).removesuffix(".0")

    def put_formula(self, position: Position, text: str) -> None:
        self.put(position, None)
        cell = self._cell(position)
        etree.SubElement(cell, sibling_tag(cell, "f")).text = text

    def rewrite(self, formula: Formula, text: str) -> None:
        self._package.edit(self.part)
        formula.element.text = text

    def freeze(self) -> None:
        """Replace every formula by its stored value."""
        for formula in self.formulas():
            for position in formula.area.positions():
                value = self.value(position)
                self.put(position, None if value == "" else value)
