"""The cells of one worksheet part."""

import io
import re
from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from lxml import etree
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from pmpxl.xlsx.addresses import Area, Position, address, column_letters, column_number
from pmpxl.xlsx.package import Element, Package, sibling_tag

_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_PLAIN_ATTRIBUTES = ["r", "s"]  # an address and a format, and no type


@dataclass(frozen=True)
class ErrorValue:
    code: str

    def __str__(self) -> str:
        return self.code


Stored = float | str | bool | ErrorValue | None


class Formula(NamedTuple):
    """A formula of a sheet, and the cells that it fills.

    `area` is one cell, or an array formula's range. A shared formula has the `text` that holds in its cell.
    """

    area: Area
    text: str
    is_array: bool
    is_dynamic: bool
    element: Element


class _Shared:
    """A formula that several cells share."""

    def __init__(self, text: str, origin: str) -> None:
        self._translator = Translator(f"={text}", origin)

    def text_at(self, cell: str) -> str:
        try:
            return str(self._translator.translate_formula(cell)[1:])
        except TranslatorError:
            raise ValueError("the formula would refer beyond the sheet") from None


def escape(text: str) -> str:
    """Spell what XML cannot hold as _xHHHH_, and protect text that already looks like that."""
    if text.isprintable() and "_x" not in text:
        return text
    return _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", _LOOKS_ESCAPED.sub("_x005F_", text))


def _as_xml(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _column(cell: Element) -> int:
    return column_number(cell.get("r").rstrip("0123456789"))


def text_of(item: Element) -> str:
    """Return a shared or inline string, without its formatting and phonetic hints."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return unescape("".join(run.text or "" for run in runs))


class Sheet:
    """The cells of a worksheet. Its XML is not read until it is wanted."""

    def __init__(self, package: Package, part: str, name: str, shared_strings: Sequence[str], namespace: str) -> None:
        self.name, self.part = name, part
        self._package, self._strings = package, shared_strings
        self._c, self._f, self._v, self._is = (f"{{{namespace}}}{name}" for name in ("c", "f", "v", "is"))
        self._formulas: list[Formula] | None = None

    @classmethod
    def read(cls, package: Package, part: str, name: str, shared_strings: Sequence[str]) -> "Sheet":
        """Read a sheet at once, so that one that is damaged is refused."""
        sheet = cls(package, part, name, shared_strings, etree.QName(package.xml(part)).namespace)
        try:
            sheet.positions()
        except ValueError:
            raise package.damaged() from None
        return sheet

    @cached_property
    def _data(self) -> Element:
        if (data := self._package.xml(self.part).find("{*}sheetData")) is None:
            raise self._package.damaged()
        return data

    @cached_property
    def _rows(self) -> dict[int, Element]:
        """The rows by number. Addresses are optional in the file: a row without one follows the one before."""
        rows, row = {}, 0
        for line in self._data.iterfind("{*}row"):
            row = int(line.get("r", row + 1))
            line.set("r", str(row))
            rows[row] = line
        return rows

    @cached_property
    def _cells(self) -> dict[Position, Element]:
        """The cells by position. One without an address follows the one before."""
        cells = {}
        for line in self._data.iterfind("{*}row") if self._rows else ():
            row, column = int(line.get("r")), 0
            for cell in line.iterchildren(self._c):
                if (where := cell.get("r")) is None:
                    column += 1
                    cell.set("r", address(row, column))
                else:
                    column = column_number(where.rstrip("0123456789"))
                cells[row, column] = cell
        return cells

    def release(self) -> None:
        """Free the memory that the sheet's XML takes, until it is next wanted. The sheet is unchanged."""
        self._package.release(self.part)
        self._formulas = None
        for name in ("_data", "_rows", "_cells"):
            vars(self).pop(name, None)

    def positions(self) -> list[Position]:
        return list(self._cells)

    @property
    def last_row(self) -> int:
        return max(self._rows, default=1)

    @property
    def has_hidden_rows(self) -> bool:
        return any(line.get("hidden") in ("1", "true") for line in self._rows.values())

    def formulas(self) -> list[Formula]:
        """List the sheet's formulas as they are now. An edit does not change a list already given."""
        if self._formulas is None:
            try:
                self._formulas = self._find_formulas()
            except (KeyError, IndexError, TokenizerError, ValueError):
                raise self._package.damaged() from None
        return self._formulas

    def _find_formulas(self) -> list[Formula]:
        """Read every formula from the sheet's XML.

        Of the cells that share a formula, only the first holds its text. A data table has none.

        Excel puts an empty formula in each further cell of a volatile array. Those are left out.
        """
        found, places = [], dict(zip(self._cells.values(), self._cells, strict=True))
        shared: dict[str, _Shared] = {}
        for element in self._data.iter(self._f):
            cell, kind, text = element.getparent(), element.get("t"), element.text or ""
            if not text and kind in (None, "normal"):
                continue
            row, column = places[cell]
            if kind is None:
                found.append(Formula(Area(self.name, row, column, row, column), text, False, False, element))
                continue
            area = Area.parse(element.get("ref", ""), self.name) if kind == "array" else None
            if kind == "shared" and text:
                shared[element.get("si")] = _Shared(text, cell.get("r"))
            elif kind == "shared":
                text = shared[element.get("si")].text_at(cell.get("r"))
            area = area or Area(self.name, row, column, row, column)
            found.append(Formula(area, text, kind == "array", kind == "array" and "cm" in cell.attrib, element))
        return found

    def _stored_text(self, cell: Element) -> str | None:
        """Return the text of a cell's stored value, as `findtext` does but several times faster."""
        if not len(cell):
            return None
        last = cell[-1]
        return last.text if last.tag == self._v else cell.findtext(self._v)  # type: ignore[no-any-return]

    def value(self, position: Position) -> Stored:
        cell = self._cells.get(position)
        if cell is None:
            return None
        kind, text = cell.get("t"), self._stored_text(cell)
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

    def values(self, area: Area) -> list[list[Stored]]:
        """Return an area's values by row. Most of a large block of inputs is empty, and is passed over quickly."""
        cells, columns = self._cells, range(area.left, area.right + 1)
        return [
            [self.value(at) if (at := (row, column)) in cells else None for column in columns]
            for row in range(area.top, area.bottom + 1)
        ]

    def style(self, position: Position) -> int:
        """Return the index of the cell's format; an absent cell takes its row's or its column's."""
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
        cell = etree.Element(self._c, r=address(row, column))
        if style := self.style(position):
            cell.set("s", str(style))
        if (row, column - 1) in self._cells:
            self._cells[row, column - 1].addnext(cell)
        else:
            line.insert(bisect(list(map(_column, line.iterchildren(self._c))), column), cell)
        line.attrib.pop("spans", None)
        self._cells[position] = cell
        self._widen(position)
        return cell

    def _widen(self, position: Position) -> None:
        """Extend the sheet's stated extent to hold a cell, because streaming readers trust it."""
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
        if computed and value is not None and len(cell) and (holder := cell[-1]).tag == self._v:
            if "vm" in cell.attrib:
                del cell.attrib["vm"]
            self._fill(cell, holder, value)
            return
        for child in list(cell):
            if child.tag == self._f and not computed:
                self._unshare(child)
                self._formulas = None
                cell.remove(child)
            elif child.tag in (self._v, self._is):
                cell.remove(child)
        for attribute in ("t", "vm") if computed else ("t", "vm", "cm"):
            cell.attrib.pop(attribute, None)
        if value is None:
            return
        inline = isinstance(value, str) and not computed
        holder = etree.Element(self._is if inline else self._v)
        cell.insert(int(len(cell) > 0 and cell[0].tag == self._f), holder)
        self._fill(cell, etree.SubElement(holder, sibling_tag(cell, "t")) if inline else holder, value)
        if inline:
            cell.set("t", "inlineStr")

    def store_first(self, position: Position, value: Stored) -> bool:
        """Store a computed value in a cell whose place for one is empty or 0, and return whether that was so.

        It is faster than `put`, and every formula of a new study is such a cell.
        """
        cell = self._cells.get(position)
        if value is None or cell is None or not len(cell) or (holder := cell[-1]).tag != self._v:
            return False
        if ((held := holder.text) and (held != "0" or value == 0)) or cell.keys() != _PLAIN_ATTRIBUTES:
            return False
        self._package.edit(self.part)
        if type(value) is float:
            holder.text = repr(value).removesuffix(".0")
        else:
            self._fill(cell, holder, value)
        return True

    @staticmethod
    def _fill(cell: Element, holder: Element, value: float | str | ErrorValue) -> None:
        if isinstance(value, str):
            cell.set("t", "str")
            holder.text = escape(value)
            if value != value.strip():
                holder.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif isinstance(value, (bool, ErrorValue)):
            cell.set("t", "b" if isinstance(value, bool) else "e")
            holder.text = str(int(value)) if isinstance(value, bool) else value.code
        else:
            cell.attrib.pop("t", None)
            holder.text = repr(float(value)).removesuffix(".0")

    def _unshare(self, element: Element) -> None:
        """Before a shared formula is changed, give every such cell of the sheet its own text."""
        if element.get("t") == "shared":
            for formula in self.formulas():
                if formula.element.get("t") == "shared":
                    formula.element.attrib.clear()
                    formula.element.text = formula.text

    def put_formula(self, position: Position, text: str, array: Area | None = None) -> None:
        """Set a cell's formula, which is an array formula if it is given the cells of an `array`."""
        self._package.edit(self.part)
        self.put(position, None)
        entry = {"t": "array", "ref": array.cells} if array else {}
        etree.SubElement(self._cell(position), self._f, entry).text = text
        self._formulas = None

    def rewrite(self, formula: Formula, text: str) -> None:
        self._package.edit(self.part)
        self._unshare(formula.element)
        formula.element.text = text
        self._formulas = None

    def resize(self, formula: Formula, area: Area) -> Formula:
        """Give an array formula another range, and clear the values in its old one."""
        for position in formula.area.positions():
            self.put(position, None, computed=position == formula.area[1:3])
        formula.element.set("ref", area.cells)
        self._formulas = None
        return formula._replace(area=area)

    def bare_xml(self, formulas: Mapping[Position, str]) -> bytes:
        """Write XML of the sheet's constants and these formulas, without formats or stored results.

        An empty formula clears its cell.
        """
        xml = io.BytesIO()
        xml.write(f'<worksheet xmlns="{etree.QName(self._data).namespace}"><sheetData>'.encode())
        contents = {
            position: self._bare_value(cell, position)
            for position, cell in self._cells.items()
            if position not in formulas
        }
        texts = _as_xml("\0".join(formulas.values())).split("\0")  # all at once, for speed
        contents |= {position: text and f"><f>{text}</f>" for position, text in zip(formulas, texts, strict=False)}
        for row, positions in groupby(sorted(contents), itemgetter(0)):
            cells = [
                f'<c r="{column_letters(at[1])}{row}"{content}</c>' for at in positions if (content := contents[at])
            ]
            if cells:
                xml.write(f'<row r="{row}">{"".join(cells)}</row>'.encode())
        xml.write(b"</sheetData></worksheet>")
        return xml.getvalue()

    def _bare_value(self, cell: Element, position: Position) -> str:
        """Write the XML that follows a cell's address, or nothing for an empty cell."""
        kind, text = cell.get("t"), self._stored_text(cell)
        if kind is None:
            return f"><v>{_as_xml(text)}</v>" if text else ""
        if kind in ("inlineStr", "str"):
            text = _as_xml(escape(str(self.value(position))))
            return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
        return f' t="{kind}"><v>{_as_xml(text)}</v>' if text else ""

    def freeze(self) -> None:
        """Replace every formula by its stored value."""
        for formula in self.formulas():
            for position in formula.area.positions():
                value = self.value(position)
                self.put(position, None if value == "" else value)
