"""A workbook's tables, and the cells that a structured reference such as Table1[Rain] stands for."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.package import Element
from pmpxl.xlsx.sheet import unescape

# The innermost brackets. An apostrophe protects the character after it.
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])+)\]", re.DOTALL)


class Table(NamedTuple):
    area: Area
    heading_rows: int
    total_rows: int
    columns: list[str]

    @classmethod
    def read(cls, element: Element, area: Area) -> "Table":
        columns = [unescape(each.get("name", "")).casefold() for each in element.iterfind("{*}tableColumns/{*}*")]
        return cls(area, int(element.get("headerRowCount", 1)), int(element.get("totalsRowCount", 0)), columns)

    def _rows(self, keyword: str, this_row: int) -> range:
        top, end = self.area.top, self.area.bottom + 1
        data = range(top + self.heading_rows, end - self.total_rows)
        return {
            "#all": range(top, end),
            "#data": data,
            "#headers": range(top, data.start),
            "#totals": range(data.stop, end),
            "#this row": range(this_row, this_row + (this_row in data)),
        }.get(keyword, range(0))

    def cells(self, items: list[str], this_row: int) -> Area | None:
        """Return the cells that keywords and column names pick out. None if the table has no such cells."""
        keywords = [item for item in items if item.startswith("#")] or ["#data"]
        names = [re.sub("'(.)", r"\1", item) for item in items if not item.startswith("#")]
        rows = [span for keyword in keywords if (span := self._rows(keyword, this_row))]
        if not rows or not set(names) <= set(self.columns):
            return None
        columns = [self.area.left + self.columns.index(name) for name in names] or [self.area.left, self.area.right]
        top, bottom = min(span[0] for span in rows), max(span[-1] for span in rows)
        return Area(self.area.sheet, top, min(columns), bottom, max(columns))


def resolve(reference: str, tables: Mapping[str, Table], this_row: int) -> str:
    """Turn a structured reference into an address, and leave any other as it is.

    `tables` has its names in lower case.
    """
    name, bracket, rest = reference.casefold().partition("[")
    if name not in tables or (bracket and not rest.endswith("]")):
        return reference
    if ends := re.fullmatch(r"(.+\]):([\w.]+\[.*)", reference):
        return ":".join(resolve(end, tables, this_row) for end in ends.groups())
    return str(tables[name].cells(_ITEM.findall(bracket + rest), this_row) or "#REF!")
