"""The cells of one sheet. Rows and columns count from 1."""

import textwrap
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from types import NoneType
from typing import Any

from pmpxl.studies.kit.file import File
from pmpxl.studies.kit.parts import Content, F, Rule
from pmpxl.studies.kit.styles import INPUT_FILL, RULE
from pmpxl.xlsx.addresses import Area

_LINE_POINTS = 12.75
_A4 = 9
_IN_INCHES, _HUNDREDTHS = 'calc_unit="in"', {"num_format": "#,##0.00"}
_SHADE = {"bg_color": INPUT_FILL, "border": 1, "border_color": RULE}
_LONGEST_ARRAY = 255  # the add-in's repair re-enters array formulas through VBA, which takes no more


class Cells:
    def __init__(self, book: File, name: str, widths: Sequence[float], landscape: bool) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.sheet = sheet = book.writer.get_worksheet_by_name(name) or book.writer.add_worksheet(name)
        self._lines: dict[int, int] = {}
        self._depths: list[Area] = []
        self._shaded: dict[Area, str] = {}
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
        look, where, cell = self.book.format(style), (row - 1, column - 1), self.area(row, column)
        if span > 1:
            self.sheet.merge_range(*where, row - 1, column + span - 2, "", look)
        if isinstance(content, F):
            self.sheet.write_formula(*where, f"={content}", look, "")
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
            self.holds_depths(cell)
        return cell

    def _write_text(self, row: int, column: int, text: str, look: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
            text += " "
        self.sheet.write_string(row - 1, column - 1, text, look)

    def fill_down(self, column: Area, contents: Sequence[Content], style: str) -> None:
        """Fill a column with numbers, with blanks, or with one formula as it stands in each row."""
        look = self.book.format(style)
        for row, content in enumerate(contents, start=column.top - 1):
            if content is None:
                self.sheet.write_blank(row, column.left - 1, None, look)
            elif isinstance(content, str):
                self.sheet.write_formula(row, column.left - 1, f"={content}", look, "")
            else:
                self.sheet.write_number(row, column.left - 1, content, look)
        if "depth" in style.split():
            self.holds_depths(column)

    def put_down(self, column: Area, contents: Sequence[Content], style: str) -> None:
        """Write each cell of a column as `put` does, but faster for runs of numbers or of blanks."""
        row = column.top
        for kind, alike in groupby(contents, type):
            run = list(alike)
            if kind in (float, int, NoneType):
                self.fill_down(self.area(row, column.left, len(run)), run, style)
            else:
                for offset, content in enumerate(run):
                    self.put(row + offset, column.left, content, style)
            row += len(run)

    def put_array(self, area: Area, formula: str, style: str) -> None:
        """Write an array formula. The cells after the first are placeholders, which may be restyled with a 0."""
        assert len(formula) < _LONGEST_ARRAY, formula
        corners = area.top - 1, area.left - 1, area.bottom - 1, area.right - 1
        self.sheet.write_array_formula(*corners, f"{{={formula}}}", self.book.format(style), "")
        if "depth" in style.split():
            self.holds_depths(self.area(area.top, area.left))

    def holds_depths(self, area: Area) -> None:
        """Mark cells as depths, so that they show two decimals when the unit is inches."""
        self._depths.append(area)

    def make_room(self, row: int, lines: int) -> None:
        self._lines[row] = max(lines, self._lines.get(row, 1))

    def validate(self, area: Area, rule: Rule) -> None:
        self.sheet.data_validation(area.cells, dict(rule))

    def highlight(self, area: Area, condition: str, **look: object) -> None:
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.writer.add_format(look)}
        self.sheet.conditional_format(area.cells, rule)

    def shade(self, area: Area, condition: str) -> None:
        """Give cells the input colour while a condition holds."""
        self._shaded[area] = condition

    def shade_entries(self, area: Area, used_rows: str) -> None:
        """Give an open-ended table the input colour down to a little past what is in it."""
        self.shade(area, f"ROW()-{area.top}<MAX(20,{used_rows}+3)")

    def _depth_runs(self) -> list[Area]:
        runs: list[Area] = []
        for area in sorted(self._depths, key=lambda area: (area.left, area.top)):
            if runs and (runs[-1].left, runs[-1].right, runs[-1].bottom + 1) == (area.left, area.right, area.top):
                runs[-1] = runs[-1]._replace(bottom=area.bottom)
            else:
                runs.append(area)
        return runs

    def finish(self) -> None:
        """Set the rows' heights and the conditional formats.

        LibreOffice applies one conditional format to a cell, so shaded depths need a rule that does both.
        """
        for row, lines in self._lines.items():
            if lines > 1:
                self.sheet.set_row(row - 1, lines * _LINE_POINTS + 3)
        runs = self._depth_runs()
        for area, is_shaded in self._shaded.items():
            for part in [area] if area in runs else map(area.column, range(area.shape[1])):
                if part in runs:
                    self.highlight(part, f"AND({_IN_INCHES},{is_shaded})", **_SHADE, **_HUNDREDTHS)
                self.highlight(part, is_shaded, **_SHADE)
        for run in runs:
            self.highlight(run, _IN_INCHES, **_HUNDREDTHS)
