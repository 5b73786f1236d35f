"""A study is a place to work: what its first screen, its tabs and its input tables offer, read with openpyxl."""

import re
from collections import defaultdict
from functools import cache

import openpyxl
import pytest
from openpyxl.utils import range_boundaries

from pmpxl.studies.kit.tabs import Job
from pmpxl.studies.templates import NAMES
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT
from tests.support.interface import EXAMPLES

every_template = pytest.mark.parametrize("template", NAMES)
FIRST_SCREEN = 480  # points: what a window 800 pixels high shows of a sheet
LONG_TABLE, MOST_FROZEN = 30, 200  # rows; points
USUAL_INPUTS = {"physical": "in_use_wind"}


@cache
def example(template):
    return openpyxl.load_workbook(ROOT / "workbooks" / f"{EXAMPLES[template]}.xlsx")


@cache
def stored(template):
    return Workbook.open(ROOT / "workbooks" / f"{EXAMPLES[template]}.xlsx")


def job(sheet):
    return next(each for each in Job if sheet.sheet_properties.tabColor.rgb[2:] == each.colour[1:])


def points_down_to(sheet, row):
    return sum(sheet.row_dimensions[each].height or 15 for each in range(1, row + 1))


def input_tables(template):
    """Each table of inputs as its sheet, its rows and its columns. Inputs that share their rows are one table."""
    tables = defaultdict(set)
    for name, area in stored(template).names().items():
        if name.startswith("in_") and area.shape[0] > 2 and area.sheet != "Checks":
            tables[area.sheet, range(area.top, area.bottom + 1)] |= set(range(area.left, area.right + 1))
    return [(example(template)[sheet], rows, columns) for (sheet, rows), columns in tables.items()]


@every_template
def test_the_tabs_are_few_and_in_the_order_of_their_jobs(template):
    book = example(template)
    released = Workbook.open(ROOT / "tests" / "fixtures" / "format_2" / f"{template}.xlsx")
    assert len(book.sheetnames) <= len(released.sheets)
    jobs = [list(Job).index(job(sheet)) for sheet in book]
    assert jobs == sorted(jobs) and set(jobs) == {0, 1, 2, 3}
    links = [cell.hyperlink.location for row in book["Summary"].iter_rows() for cell in row if cell.hyperlink]
    assert [link.partition("!")[0].strip("'") for link in links] == book.sheetnames[1:]


@every_template
def test_the_first_screen_has_the_state_then_results_and_inputs_and_no_project_block(template):
    names, summary = stored(template).names(), example(template)["Summary"]
    first_result = min(area.top for name, area in names.items() if area.sheet == "Summary" and name[:4] == "out_")
    usual = names[USUAL_INPUTS.get(template, "in_return_period")].top
    assert names["calc_state"].top == 3 < first_result < usual < names["in_project"].top
    assert points_down_to(summary, usual) < FIRST_SCREEN


@every_template
def test_no_formula_or_merged_cell_lies_among_a_table_s_inputs(template):
    faults = []
    for sheet, rows, columns in input_tables(template):
        among = range(min(columns), max(columns) + 1)
        if job(sheet) is Job.TYPING:  # a table is pasted at the sheet's first column
            among = range(1, among.stop)
        faults += [
            f"{sheet.title}!{cell.coordinate}"
            for cell in sheet[rows[0]]
            if cell.column in among and cell.data_type == "f"
        ]
        for merged in sheet.merged_cells.ranges:
            left, top, right, _ = range_boundaries(str(merged))
            if top == rows[0] and left < among.stop and right >= among.start:
                faults.append(f"{sheet.title}!{merged}")
    assert faults == []


@every_template
def test_a_long_table_s_headings_are_frozen_and_leave_room_for_it(template):
    faults = []
    for sheet, rows, _ in input_tables(template):
        frozen = int(sheet.sheet_view.pane.ySplit or 0) if sheet.sheet_view.pane else 0
        if len(rows) > LONG_TABLE and not (frozen == rows[0] - 1 and points_down_to(sheet, frozen) <= MOST_FROZEN):
            faults.append((sheet.title, rows[0], frozen))
    assert faults == []


@every_template
def test_no_number_typed_into_a_table_can_be_completed_to_a_text(template):
    """A spreadsheet completes what is typed from the texts of its column: 120 to a checksum, or 48 to "48 h"."""
    book, faults = stored(template), []
    inputs = {(area.sheet, *at) for name, area in book.names().items() if name[:3] == "in_" for at in area.positions()}
    for sheet, rows, columns in input_tables(template):
        above = ((row, column) for row in range(1, rows[0]) for column in columns)
        texts = (book.sheets[sheet.title].value(at) for at in above if (sheet.title, *at) not in inputs)
        faults += [(sheet.title, text) for text in texts if isinstance(text, str) and re.match(r"\d", text)]
    assert faults == []


@every_template
def test_no_switch_stands_outside_the_workings(template):
    book = stored(template)
    shown = [sheet.title for sheet in example(template) if job(sheet) is not Job.WORKINGS]
    switches = {
        name for name in shown for at in book.sheets[name].positions() if type(book.sheets[name].value(at)) is bool
    }
    assert switches == set()
