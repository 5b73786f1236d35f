"""One sheet, written from the top down."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, Any

from pmpxl.studies.kit.charts import Figure, native
from pmpxl.studies.kit.parts import Array, Column, Content, F, Rule
from pmpxl.studies.kit.styles import INPUT_FILL, RULE
from pmpxl.xlsx.addresses import Area, column_letters, quoted

if TYPE_CHECKING:
    from pmpxl.studies.kit.book import Book

_ROW_POINTS, _LINE_POINTS = 15, 12.75
_A4 = 9
# LibreOffice computes long runs of like formulas together with the columns beside them, and can then report a
# circular reference where there is none. Fixed row numbers make the formulas unlike.
_GROUPED_ROWS = 100


class Page:
    """Rows and columns count from 1. `row` is the next free row."""

    def __init__(self, book: "Book", name: str, widths: Sequence[float], landscape: bool) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.row = 1
        self.sheet = sheet = book.writer.add_worksheet(name)
        self._lines: dict[int, int] = {}
        self._figures: list[tuple[Figure, int, int]] = []
        self._depths: list[Area] = []
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width, book.format(""))
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_margins(0.6, 0.6, 0.6, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&8&A&R&8Page &P of &N")
        if landscape:
            sheet.set_landscape()

    def area(self, row: int, column: int, height: int = 1, width: int = 1) -> Area:
        return Area(self.name, row, column, row + height - 1, column + width - 1)

    def put(self, row: int, column: int, content: Content, style: str = "", span: int = 1) -> Area:
        """Write one cell; a `span` of 0 runs to the last column."""
        span = span or len(self.widths) - column + 1
        look, where = self.book.format(style), (row - 1, column - 1)
        if span > 1:
            self.sheet.merge_range(*where, row - 1, column + span - 2, "", look)
        if isinstance(content, F):
            self.sheet.write_formula(*where, f"={content.text}", look, "")
        elif isinstance(content, datetime):
            self.sheet.write_datetime(*where, content, look)
        elif content is None or content == "":
            self.sheet.write_blank(*where, None, look)
        elif isinstance(content, str):
            self._write_text(row, column, content, look)
            if look.text_wrap:
                room = sum(self.widths[column - 1 : column - 1 + span]) * 11.6 / look.font_size
                self.make_room(row, len(textwrap.wrap(content, max(4, int(room) - 1))))
        else:
            self.sheet.write_number(*where, content, look)
        if "depth" in style.split():
            self._depths.append(self.area(row, column))
        return self.area(row, column)

    def _write_text(self, row: int, column: int, text: str, look: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
            text += " "
        self.sheet.write_string(row - 1, column - 1, text, look)

    def make_room(self, row: int, lines: int) -> None:
        self._lines[row] = max(lines, self._lines.get(row, 1))

    def title(self, title: str, subtitle: Content = None) -> None:
        span = min(len(self.widths), 16)
        self.sheet.set_row(self.row - 1, 28)
        self.put(self.row, 1, title, "title", span)
        self.row += 1
        self.sheet.set_row(self.row - 1, 21)
        self.put(self.row, 1, subtitle, "subtitle top", span)
        self.row += 1

    def section(self, title: Content, *, new_page: bool = False) -> None:
        if new_page:
            self.sheet.set_h_pagebreaks([*self.sheet.hbreaks, self.row - 1])
        self.sheet.set_row(self.row - 1, 24)
        self.put(self.row, 1, title, "section", 0)
        self.row += 1

    def text(self, content: Content, style: str = "note", lines: int = 1, name: str = "") -> Area:
        """A paragraph across the page. Only a formula needs to be told its `lines`."""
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
        style: str,
        name: str = "",
        unit: Content = None,
        note: Content = None,
        *,
        rule: Rule | None = None,
        lines: int = 1,
    ) -> Area:
        """A row of label, value, unit and note. A value in the style "text" or "wrap" takes the whole width."""
        words = style.split()
        self.put(self.row, 1, label, "ruled key" if "key" in words else "ruled")
        wide = "text" in words or "wrap" in words
        cell = self.put(self.row, 2, content, f"ruled {style}", 0 if wide else 1)
        if not wide:
            self.put(self.row, 3, unit, "ruled note indent")
            self.put(self.row, 4, note, "ruled note", 0)
        if name:
            self.book.define(name, cell)
        if rule:
            self.validate(cell, rule)
        self.make_room(self.row, lines)
        self.row += 1
        return cell

    def validate(self, area: Area, rule: Rule) -> None:
        self.sheet.data_validation(area.cells, dict(rule))

    def table(
        self,
        columns: Sequence[Column],
        rows: int,
        *,
        name: str = "",
        lines: int = 1,
        open_ended: bool = False,
    ) -> dict[str, Area]:
        """A heading row and `rows` rows. Returns each keyed column's cells.

        An `open_ended` table is mostly unused rows, which get no lines and so are not printed.
        """
        top, lefts = self.row + 1, [1]
        for column in columns:
            lefts.append(lefts[-1] + column.span)
        areas = [self.area(top, left, rows) for left in lefts[:-1]]
        keyed = {column.key: area for column, area in zip(columns, areas, strict=True) if column.key}
        source: list[Area] = []
        for column, area in zip(columns, areas, strict=True):
            if isinstance(array := column.content, Array):
                formula = re.sub(r"@@(\w+)", lambda found: str(keyed[found[1]]), array.text)
                block = self.book.array(formula, rows + array.headed, array.skip + array.width)
                source = [block._replace(top=1 + array.headed).column(array.skip + i) for i in range(array.width)]
            if source:
                shown = source.pop(0)
                column = replace(column, content=[F(str(shown.row(index))) for index in range(rows)])
            self._column(column, area, keyed, open_ended)
        for row in range(top, top + rows) if lines > 1 else ():
            self.make_room(row, lines)
        if name:
            self.book.define(name, self.area(top, 1, rows, lefts[-1] - 1))
            self.book.define(f"{name}_headings", self.area(self.row, 1, 1, lefts[-1] - 1))
        self.row = top + rows
        return keyed

    def _column(self, column: Column, area: Area, keyed: dict[str, Area], open_ended: bool) -> None:
        def reference(found: re.Match[str]) -> str:
            """With a null character where the row's number goes."""
            if found[1]:
                return str(keyed[found[1]]).rpartition("!")[2]
            target = keyed[found[3]] if found[3] else self.book.names[found[4]]
            target = target._replace(top=target.top - bool(found[2]))
            sheet = "" if target.sheet == self.name else f"{quoted(target.sheet)}!"
            return f"{sheet}{column_letters(target.left)}{'$' * (area.shape[0] >= _GROUPED_ROWS)}\0{target.top}\0"

        @cache
        def pieces(text: str) -> list[str]:
            return re.sub(r"@@(\w+)|@(\^?)(\w+)|@\[(\w+)\]", reference, text).replace("@#", "\0001\0").split("\0")

        def expand(text: str, index: int) -> str:
            return "".join(str(int(piece) + index) if at % 2 else piece for at, piece in enumerate(pieces(text)))

        rows, content = area.shape[0], column.content
        styles = [column.style] * rows if isinstance(column.style, str) else list(column.style)
        words = set(styles[0].split())
        side = "indent" if "indent" in words else "left" if words & {"left", "text", "wrap", "note"} else "right"
        self.put(area.top - 1, area.left, column.heading, f"heading {side}", column.span)
        if isinstance(column.heading, F):
            self.make_room(area.top - 1, 2)
        assert not isinstance(content, Array)
        for index in range(rows):
            cell = content if isinstance(content, F) else content[index] if index < len(content) else None
            cell = F(expand(cell.text, index)) if isinstance(cell, F) else cell
            style = styles[index] if open_ended else f"ruled {styles[index]}"
            self.put(area.top + index, area.left, cell, style, column.span)
        if column.name:
            self.book.define(column.name, area)
        if column.rule:
            self.validate(area, column.rule)

    def entries(
        self, headings: Sequence[Content], columns: Sequence[Sequence[Content]], rows: int, left: int = 1
    ) -> Area:
        """A block of inputs that may be very large, so that only its filled cells are written."""
        for index, heading in enumerate(headings):
            self.sheet.set_column(
                left + index - 1, left + index - 1, self.widths[left + index - 1], self.book.format("entry")
            )
            self.put(self.row, left + index, heading, "heading right")
            for row, content in enumerate(columns[index] if index < len(columns) else (), start=self.row + 1):
                if content is not None:
                    self.put(row, left + index, content, "entry")
        return self.area(self.row + 1, left, rows, len(headings))

    def shade_entries(self, area: Area, used_rows: str) -> None:
        """Give an open-ended table the input colour down to a little past what is in it."""
        look = self.book.writer.add_format({"bg_color": INPUT_FILL, "border": 1, "border_color": RULE})
        self.highlight(area, f"ROW()-{area.top}<MAX(20,{used_rows}+3)", look)

    def highlight(self, area: Area, condition: str, look: Any) -> None:
        self.sheet.conditional_format(area.cells, {"type": "formula", "criteria": f"={condition}", "format": look})

    def keep_headings(self, row: int) -> None:
        """Repeat a table's heading row on each printed page."""
        self.sheet.repeat_rows(row - 1)

    def place(self, figure: Figure, rows: int) -> None:
        """A chart across the page. It is drawn at the end, when all its names exist."""
        self._figures.append((figure, self.row, rows))
        for row in range(self.row, self.row + rows):
            self.sheet.set_row(row - 1, _ROW_POINTS)
        self.row += rows

    def finish(self) -> None:
        for figure, row, rows in self._figures:
            chart = native(figure, self.book.writer, self.book.names)
            chart.set_size({"width": sum(int(each * 7) + 5 for each in self.widths) - 8, "height": rows * 20 - 8})
            self.sheet.insert_chart(row - 1, 0, chart, {"y_offset": 4, "description": figure.caption})
        for row, lines in self._lines.items():
            if lines > 1:
                self.sheet.set_row(row - 1, lines * _LINE_POINTS + 3)
        runs: list[Area] = []
        for cell in sorted(self._depths, key=lambda area: (area.left, area.top)):
            if runs and (runs[-1].left, runs[-1].bottom + 1) == (cell.left, cell.top):
                runs[-1] = runs[-1]._replace(bottom=cell.top)
            else:
                runs.append(cell)
        hundredths = self.book.writer.add_format({"num_format": "#,##0.00"})
        for run in runs:
            self.highlight(run, 'calc_unit="in"', hundredths)
