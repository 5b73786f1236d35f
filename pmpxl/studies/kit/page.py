"""One sheet, written from the top down."""

from collections.abc import Sequence
from itertools import groupby

from pmpxl.studies.kit.cells import Cells
from pmpxl.studies.kit.charts import Figure, native
from pmpxl.studies.kit.file import File
from pmpxl.studies.kit.parts import Column, Content, Rule
from pmpxl.studies.kit.tables import Table
from pmpxl.xlsx.addresses import Area

_ROW_POINTS = 15


class Page(Cells):
    """A sheet that is written from the top down. `row` is the next free row."""

    def __init__(self, book: File, name: str, widths: Sequence[float], landscape: bool) -> None:
        super().__init__(book, name, widths, landscape)
        self.row = 1
        self._tables: list[Table] = []
        self._figures: list[tuple[Figure, int, int]] = []

    def title(self, title: Content, subtitle: Content = None, *, left: int = 1) -> None:
        span = min(len(self.widths) - left + 1, 12)
        self.sheet.set_row(self.row - 1, 28)
        self.put(self.row, left, title, "title", span)
        self.sheet.set_row(self.row, 21)
        self.put(self.row + 1, left, subtitle, "subtitle top", span)
        self.row += 2

    def section(self, title: Content, *, new_page: bool = False) -> None:
        if new_page:
            self.sheet.set_h_pagebreaks([*self.sheet.hbreaks, self.row - 1])
        self.sheet.set_row(self.row - 1, 24)
        self.put(self.row, 1, title, "section", 0)
        self.row += 1

    def text(self, content: Content, style: str = "note", lines: int = 1, name: str = "") -> Area:
        """Write a paragraph across the page. Only a formula needs to be told its `lines`."""
        cell = self.put(self.row, 1, content, style, 0)
        self.make_room(self.row, lines)
        self.row += 1
        if name:
            self.book.define(name, cell)
        return cell

    def field(
        self,
        label: Content,
        content: Content,
        style: str = "number",
        name: str = "",
        *,
        unit: Content = None,
        note: Content = None,
        lines: int = 1,
    ) -> Area:
        """Write a row of label, value, unit and note. A value in the style "text" or "wrap" takes the whole width."""
        words = style.split()
        self.put(self.row, 1, label, "ruled key" if "key" in words else "ruled")
        wide = "text" in words or "wrap" in words
        cell = self.put(self.row, 2, content, f"ruled {style}", 0 if wide else 1)
        if not wide:
            self.put(self.row, 3, unit, "ruled note indent")
            self.put(self.row, 4, note, "ruled note", 0)
        if name:
            self.book.define(name, cell)
        self.make_room(self.row, lines)
        self.row += 1
        return cell

    def input(
        self,
        label: str,
        name: str,
        start: Content = None,
        *,
        rule: Rule | None = None,
        style: str = "number",
        unit: Content = None,
        note: Content = None,
    ) -> None:
        cell = self.field(label, start, f"input {style}", name, unit=unit, note=note)
        if rule:
            self.validate(cell, rule)

    def table(
        self, columns: Sequence[Column], rows: int, *, name: str = "", lines: int = 1, open_ended: bool = False
    ) -> dict[str, Area]:
        """Write a heading row and `rows` rows, and return each keyed column's cells.

        An `open_ended` table is mostly unused rows, which get no lines.
        """
        table = Table(self, self.row + 1, columns, rows, ruled=not open_ended)
        self._tables.append(table)
        for row in range(table.area.top, table.area.bottom + 1) if lines > 1 else ():
            self.make_room(row, lines)
        if name:
            self.book.define(name, table.area)
            self.book.define(f"{name}_headings", table.area.row(-1))
        self.row = table.area.bottom + 1
        return table.keyed

    def entries(
        self, headings: Sequence[Content], columns: Sequence[Sequence[Content]], rows: int, left: int = 1
    ) -> Area:
        """Write a block of inputs, and return its cells. It may be very large, so only those filled are written."""
        look = self.book.format("entry")
        for index, heading in enumerate(headings):
            column = left + index
            self.sheet.set_column(column - 1, column - 1, self.widths[column - 1], look)
            self.put(self.row, column, heading, "heading right")
            row = self.row + 1
            for kind, alike in groupby(columns[index] if index < len(columns) else (), type):
                contents = list(alike)
                if issubclass(kind, float):
                    self.fill_down(self.area(row, column, len(contents)), contents, "entry")
                elif contents[0] is not None:
                    for offset, content in enumerate(contents):
                        self.put(row + offset, column, content, "entry")
                row += len(contents)
        return self.area(self.row + 1, left, rows, len(headings))

    def keep_headings(self, *, first_column: bool = False, frozen: bool = False) -> None:
        """Repeat the next table's heading row on each printed page, and perhaps its first column.

        If `frozen`, they stay on the screen too, with all the rows above them. So keep those few.
        """
        if frozen:
            self.sheet.freeze_panes(self.row, int(first_column))
        self.sheet.repeat_rows(self.row - 1)
        if first_column:
            self.sheet.repeat_columns(0)

    def place(self, figure: Figure, rows: int) -> None:
        """Reserve rows for a chart across the page. It is drawn at the end, when all its names exist."""
        self._figures.append((figure, self.row, rows))
        for row in range(self.row, self.row + rows):
            self.sheet.set_row(row - 1, _ROW_POINTS)
        self.row += rows

    def finish(self) -> None:
        for table in self._tables:
            table.write()
        for figure, row, rows in self._figures:
            chart = native(figure, self.book.writer, self.book.names)
            chart.set_size({"width": sum(int(each * 7) + 5 for each in self.widths) - 8, "height": rows * 20 - 8})
            self.sheet.insert_chart(row - 1, 0, chart, {"y_offset": 4, "description": figure.caption})
        super().finish()
