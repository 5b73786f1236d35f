"""A table: a heading row, and columns that each repeat one formula or hold their own entries."""

import re
from collections.abc import Sequence
from itertools import accumulate, groupby

from pmpxl.studies.kit.cells import Cells
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.xlsx.addresses import Area, column_letters, quoted

# LibreOffice computes long runs of like formulas together with the columns beside them, and can then report a
# circular reference where there is none. Fixed row numbers make the formulas unlike.
_GROUPED_ROWS = 100
_SHIFTS = {"^": -1, ">": 1}
_REFERENCE = re.compile(r"@@(?P<column>\w+)|@(?P<shift>[\^>]?)(?P<key>\w+)|@\[(?P<name>\w+)\]|@#")


class Table:
    """A table on a page, whose names exist at once.

    Its cells are written last, so that a formula may use a later table's names.
    """

    def __init__(self, page: Cells, top: int, columns: Sequence[Column], rows: int, ruled: bool) -> None:
        self._page, self._columns, self._rows, self._ruled = page, columns, rows, "ruled " if ruled else ""
        lefts = accumulate((column.span for column in columns[:-1]), initial=1)
        self._areas = [page.area(top, left, rows) for left in lefts]
        self._patterns: dict[str, tuple[str, list[int]]] = {}
        self.keyed = {column.key: area for column, area in zip(columns, self._areas, strict=True) if column.key}
        self.area = page.area(top, 1, rows, sum(column.span for column in columns if not column.aside))
        for column, area in zip(columns, self._areas, strict=True):
            if column.name:
                page.book.define(column.name, area)
            if column.rule:
                page.validate(area, column.rule)

    def _resolve(self, found: re.Match[str]) -> list[str | int]:
        """Turn a reference such as @key into text, and the number that it has in the first row and rises from."""
        if found[0] == "@#":
            return [1]
        if found["column"]:
            return [str(self.keyed[found["column"]]).rpartition("!")[2]]
        target = self.keyed[found["key"]] if found["key"] else self._page.book.names[found["name"]]
        sheet = "" if target.sheet == self._page.name else f"{quoted(target.sheet)}!"
        fixed = "$" if self._rows >= _GROUPED_ROWS else ""
        return [f"{sheet}{column_letters(target.left)}{fixed}", target.top + _SHIFTS.get(found["shift"], 0)]

    def _in_rows(self, formula: str, indices: range) -> list[F]:
        """Return the formula as it stands in each of those rows of the table."""
        if formula not in self._patterns:
            pattern: list[str | int] = []
            start = 0
            for found in _REFERENCE.finditer(formula):
                pattern += [formula[start : found.start()], *self._resolve(found)]
                start = found.end()
            pattern.append(formula[start:])
            text = "".join(each.replace("%", "%%") if isinstance(each, str) else "%d" for each in pattern)
            self._patterns[formula] = text, [each for each in pattern if isinstance(each, int)]
        text, first_rows = self._patterns[formula]
        numbers = zip(*(range(row + indices.start, row + indices.stop) for row in first_rows), strict=True)
        return [F(text % each) for each in (numbers if first_rows else [()] * len(indices))]

    def _in_row(self, formula: str, index: int) -> F:
        return self._in_rows(formula, range(index, index + 1))[0]

    def _style(self, column: Column, index: int) -> str:
        return self._ruled + (column.style if isinstance(column.style, str) else column.style[index])

    def _heading_style(self, column: Column) -> str:
        words = set(self._style(column, 0).split())
        side = "indent" if "indent" in words else "left" if words & {"left", "text", "wrap", "note"} else "right"
        return f"heading {side}"

    def _write_column(self, column: Column, area: Area) -> None:
        content = column.content
        assert not isinstance(content, Array)
        is_uniform = isinstance(column.style, str) and column.span == 1
        if isinstance(content, F) and is_uniform:
            self._page.fill_down(area, self._in_rows(content, range(self._rows)), self._style(column, 0))
            return
        given = [content] * self._rows if isinstance(content, F) else [*content, *[None] * self._rows][: self._rows]
        cells = [self._in_row(cell, index) if isinstance(cell, F) else cell for index, cell in enumerate(given)]
        if is_uniform:
            self._page.put_down(area, cells, self._style(column, 0))
            return
        for index, cell in enumerate(cells):
            self._page.put(area.top + index, area.left, cell, self._style(column, index), column.span)

    def _write_array(self, array: Array, columns: Sequence[Column], first: Area) -> None:
        if array.each_row and array.width == 1:
            for index, formula in enumerate(self._in_rows(array.formula, range(self._rows))):
                cell = self._page.area(first.top + index, first.left)
                self._page.put_array(cell, formula, self._style(columns[0], index))
            return
        whole = first._replace(top=first.top - array.headed, right=first.left + array.width - 1)
        blocks = [whole.row(index) for index in range(self._rows)] if array.each_row else [whole]
        for index, block in enumerate(blocks):
            for offset, column in enumerate(columns[: array.width]):
                styles = [
                    self._heading_style(column) if row < first.top else self._style(column, row - first.top)
                    for row in range(block.top, block.bottom + 1)
                ]
                if not offset:
                    self._page.put_array(block, self._in_row(array.formula, index), styles.pop(0))
                row = block.bottom + 1 - len(styles)
                for style, alike in groupby(styles):
                    zeros = [0] * len(list(alike))
                    self._page.fill_down(self._page.area(row, block.left + offset, len(zeros)), zeros, style)
                    row += len(zeros)

    def write(self) -> None:
        for column, area in zip(self._columns, self._areas, strict=True):
            self._page.put(area.top - 1, area.left, column.heading, self._heading_style(column), column.span)
            if isinstance(column.heading, F):
                self._page.make_room(area.top - 1, 2)
        place = 0
        while place < len(self._columns):
            column, area = self._columns[place], self._areas[place]
            if isinstance(column.content, Array):
                self._write_array(column.content, self._columns[place:], area)
                place += column.content.width
            else:
                self._write_column(column, area)
                place += 1
