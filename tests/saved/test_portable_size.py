"""What keeps a portable copy light. The counts are of formulas, by hand; tests/benchmarks/portable.py has the times."""

import pytest
import xlsxwriter

from pmpxl.errors import PmpxlError
from pmpxl.hosts import formulas
from pmpxl.hosts.recalc import recalculate
from pmpxl.saved.portable import MOST_FITS, portable_copy, require_possible
from pmpxl.saved.portable.reading import Reader
from pmpxl.saved.portable.staleness import Reach
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT

# Microsoft's list, in "Excel Recalculation".
VOLATILE = {"NOW", "TODAY", "RAND", "RANDBETWEEN", "OFFSET", "INDIRECT", "INFO", "CELL"}


def reached_by_volatile(book):
    """How many formulas are computed after every edit: the volatile ones, and all that depend on them."""
    every = [formula for sheet in book.sheets.values() for formula in sheet.formulas()]
    sources = [formula.area for formula in every if not VOLATILE.isdisjoint(formulas.called(formula.text))]
    if not sources:
        return 0
    reader = Reader(book)
    return len(Reach({each.area: reader.read(each.text, each.area) for each in every}, sources).formulas)


def own_workbook(path, columns):
    with xlsxwriter.Workbook(path) as own:
        sheet = own.add_worksheet("Own")
        for column, cells in enumerate([[10, 20, 30, 45], *columns]):
            sheet.write_column(0, column, cells)
    return Workbook.open(path)


def test_only_an_array_formula_that_cannot_be_moved_is_volatile_with_what_follows_from_it(folder):
    """C1 asks for its own row, and two formulas follow from it."""
    movable = ["{=MAX(IF(A1:A4<25,A1:A4))}", "=B1*2"]
    own_row = ["{=SUM(IF(A1:A4>15*ROW(),A1:A4))}", "=C1+B2", "=SUM(C2:C2,A1:A4)"]
    recalculate(live := own_workbook(folder / "own.xlsx", [movable, own_row]))
    copy = portable_copy(live)
    assert copy.read("Own!B1:C2") == [[20, 95], [40, 135]]
    assert (reached_by_volatile(live), reached_by_volatile(copy)) == (0, 3)


def test_the_walk_finds_that_a_live_study_asks_for_its_add_in_before_every_check():
    """Each copy is walked in test_portable.py, and has no volatile formula."""
    live = Workbook.open(ROOT / "workbooks" / "jfk_physical.xlsx")
    assert reached_by_volatile(live) > live.locate("calc_results").shape[0]


def test_too_many_records_are_refused_before_anything_is_computed(folder):
    fits, others = ["=DESIGN_RAINFALL(A1:A4,100)"] * MOST_FITS, ["=GUMBEL_QUANTILE(100,A1,A2)"] * 5
    require_possible(own_workbook(folder / "most.xlsx", [fits, others]))
    with pytest.raises(PmpxlError, match="1,001 of its formulas fit a record, and the limit is 1,000"):
        portable_copy(own_workbook(folder / "more.xlsx", [fits, ["=PMP_GEV(A1:A4)"]]))
