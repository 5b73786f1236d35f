"""A workbook's links to other workbooks, of which it stores the cells that it uses."""

from pathlib import PureWindowsPath
from typing import NamedTuple

from pmpxl.xlsx.package import Package, relationship_id


class Link(NamedTuple):
    """A link to another workbook.

    `names` are the other workbook's, in lower case, each with the cells that it stands for.
    """

    file: str
    names: dict[str, str]
    stored_sheets: set[str]
    last_row: int

    @classmethod
    def read(cls, package: Package, part: str) -> "Link":
        root, targets = package.xml(part), [link.target for link in package.relationships(part).values()]
        sheets = {str(index): each.get("val", "") for index, each in enumerate(root.iterfind(".//{*}sheetName"))}
        stored = [each.get("sheetId") for each in root.iterfind(".//{*}sheetData") if len(each)]
        names = [each for each in root.iterfind(".//{*}definedName") if each.get("sheetId") is None]
        return cls(
            PureWindowsPath(targets[0]).name if targets else "another workbook",
            {each.get("name", "").casefold(): each.get("refersTo", "").removeprefix("=") for each in names},
            {sheets[index].casefold() for index in stored if index in sheets},
            max((int(row.get("r", 1)) for row in root.iterfind(".//{*}row")), default=1),
        )


def read_links(package: Package, workbook_part: str) -> dict[str, Link]:
    """Read a workbook's links, keyed by the number that formulas know them by, as in [2]Sheet1!A1."""
    parts = package.relationships(workbook_part)
    listed = map(relationship_id, package.xml(workbook_part).iterfind("{*}externalReferences/{*}externalReference"))
    return {
        str(number): Link.read(package, parts[identifier].target)
        for number, identifier in enumerate(listed, start=1)
        if identifier in parts
    }
