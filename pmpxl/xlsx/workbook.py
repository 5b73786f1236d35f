"""An existing workbook: its sheets, its names, and the edits that pmpxl makes to it."""

import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.package import Element, Package, relationship_id
from pmpxl.xlsx.sheet import Sheet, Stored, text_of
from pmpxl.xlsx.tables import Table

_BUILT_IN_FORMATS = {"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "49": "@"}


class Workbook:
    def __init__(self, content: bytes, label: str = "The workbook") -> None:
        self.label = label
        self.package = package = Package(content, label)
        main = package.related("", "officeDocument")
        if not main or not main[0].endswith(".xml") or package.xml(main[0]).find("{*}sheets") is None:
            raise PmpxlError(f"{label} is not an Excel workbook. Save it as .xlsx.")
        self.part = main[0]
        strings = [
            text_of(item)
            for part in package.related(self.part, "sharedStrings")
            for item in package.xml(part).iterfind("{*}si")
        ]
        links = package.relationships(self.part)
        self.sheets: dict[str, Sheet] = {}
        for entry in package.xml(self.part).iterfind("{*}sheets/{*}sheet"):
            link = links.get(relationship_id(entry))
            if link and link.kind == "worksheet":
                self.sheets[entry.get("name")] = Sheet.read(package, link.target, entry.get("name"), strings)

    @classmethod
    def open(cls, path: Path) -> "Workbook":
        return cls(files.read_bytes(path), str(path))

    def to_bytes(self) -> bytes:
        return self.package.to_bytes()

    def name_elements(self) -> list[Element]:
        return list(self.package.xml(self.part).iterfind("{*}definedNames/{*}definedName"))

    def names(self) -> dict[str, Area]:
        """Return the names that stand for cells, in lower case. A workbook's own name hides a sheet's."""
        return self._names

    def forget_names(self) -> None:
        """Have the names read again, after one has been defined."""
        vars(self).pop("_names", None)

    @cached_property
    def _names(self) -> dict[str, Area]:
        elements = sorted(self.name_elements(), key=lambda element: element.get("localSheetId") is None)
        areas = {element.get("name").casefold(): Area.parse(element.text or "") for element in elements}
        return {name: area for name, area in areas.items() if area and area.sheet in self.sheets}

    def tables(self) -> dict[str, Table]:
        """The workbook's tables, by their names in lower case."""
        found = {}
        for sheet in self.sheets.values():
            for element in map(self.package.xml, self.package.related(sheet.part, "table")):
                if area := Area.parse(element.get("ref", ""), sheet.name):
                    found[element.get("displayName", "").casefold()] = Table.read(element, area)
        return found

    def locate(self, target: str) -> Area:
        """Return the cells of a name, or of an address such as Data!B7."""
        names = self.names()
        area = names.get(target.strip().casefold()) or Area.parse(target)
        for sheet in self.sheets:
            if area and area.sheet.casefold() == sheet.casefold():
                return area._replace(sheet=sheet)
        nearest = get_close_matches(target.casefold(), names, n=1, cutoff=0.5)
        cure = f"Did you mean {nearest[0]}?" if nearest else "Give a defined name, or an address such as Data!B7."
        raise PmpxlError(f'{self.label} has no cell named "{target}". {cure}')

    def read(self, target: str | Area) -> list[list[Stored]]:
        area = self.locate(target) if isinstance(target, str) else target
        return self.sheets[area.sheet].values(area)

    def value(self, target: str) -> Stored:
        return self.read(self.locate(target).row(0))[0][0]

    @cached_property
    def _number_formats(self) -> list[str]:
        found = []
        for part in self.package.related(self.part, "styles"):
            styles = self.package.xml(part)
            codes = _BUILT_IN_FORMATS | {
                each.get("numFmtId"): each.get("formatCode") for each in styles.iterfind("{*}numFmts/{*}numFmt")
            }
            found += [codes.get(style.get("numFmtId"), "General") for style in styles.iterfind("{*}cellXfs/{*}xf")]
        return found

    def number_format(self, area: Area) -> str:
        """Return the number format of an area's first cell."""
        index = self.sheets[area.sheet].style((area.top, area.left))
        return self._number_formats[index] if index < len(self._number_formats) else "General"

    def holds_text(self, area: Area) -> bool:
        """Return whether the first cell is formatted as text, so that "007" typed there is not a number."""
        return self.number_format(area) == "@"

    def set_input(self, target: str, values: Sequence[Stored]) -> None:
        """Fill a cell or range with constants, row by row, and clear what is left of it."""
        area = self.locate(target)
        sheet, positions = self.sheets[area.sheet], list(area.positions())
        if len(values) > len(positions):
            raise PmpxlError(f"{target} has room for {len(positions)} values, not {len(values)}. Give fewer.")
        computed = {position for formula in sheet.formulas() for position in formula.area.positions()}
        if not computed.isdisjoint(positions):
            raise PmpxlError(f"{target} holds a formula, which would be lost. Set an input cell instead.")
        for index, position in enumerate(positions):
            sheet.put(position, values[index] if index < len(values) else None)

    def freeze(self, needs_add_in: Callable[[str], bool]) -> None:
        """Leave values only. A few live formulas among frozen ones would answer an edit by halves."""
        for sheet in self.sheets.values():
            sheet.freeze()
        self.forget_add_in(needs_add_in)

    def forget_add_in(self, needs_add_in: Callable[[str], bool]) -> None:
        """Once the cells' formulas are replaced, take out what would bring them back or ask for the add-in."""
        package = self.package
        for sheet in self.sheets.values():
            for table in package.related(sheet.part, "table"):
                for formula in package.xml(table).findall(".//{*}calculatedColumnFormula"):
                    package.edit(table)
                    formula.getparent().remove(formula)
        for part in package.related(self.part, "calcChain"):
            package.remove(self.part, part)
        for element in self.name_elements():
            if needs_add_in(element.text or ""):
                package.edit(self.part)
                element.text = "#N/A"
        self._drop_add_in_links()

    def _drop_add_in_links(self) -> None:
        """Links are referred to by position, so they go only when all of them are to the add-in."""
        package = self.package
        links = package.related(self.part, "externalLink")
        targets = [link.target for part in links for link in package.relationships(part).values()]
        if links and all(re.search(r"pmpxl\.xlam$", target, re.IGNORECASE) for target in targets):
            for part in links:
                package.remove(self.part, part)
            root = package.edit(self.part)
            for element in root.findall("{*}externalReferences"):
                root.remove(element)
            for element in self.name_elements():
                if re.search(r"\[\d+\]", element.text or ""):
                    element.text = "#N/A"
