"""AREAL_REDUCTION's plain form against core, which computes it by other means, inside and outside each range."""

import random

import pytest
import xlsxwriter

from pmpxl.core.storms.areal_factors import ARR_REGIONS
from pmpxl.functions import call
from pmpxl.hosts.recalc import recalculate
from pmpxl.saved.portable import portable_copy
from pmpxl.xlsx.workbook import Workbook
from tests.support.calc import Home
from tests.support.helpers import near

pytestmark = pytest.mark.sweep

ROWS = 60
AREAS = [0, 0.5, 1, 4, 10, 20, 21, 99.5, 100, 260, 500, 999, 1000, 1191, 10_000, 12_000, 30_000, 30_001]
HOURS = [0.01, 1 / 30, 0.25, 0.5, 1, 3, 12, 13, 18, 24, 24, 48, 72, 168, 192, 200]
METHODS = ["", "WMO", "arr", "ARR", "ARR", " Arr", "FEH", "feh", "tp29", "TP-29", "other"]
PERIODS = ["", 1.5, 2, 10, 100, 100, 500, 2000, 1e6]


def test_a_copy_gives_core_s_factor_or_refuses_as_core_does(folder):
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        sheet = own.add_worksheet("Own")
        own.define_name("cases", f"=Own!$A$1:$E${ROWS}")
        for row in range(1, ROWS + 1):
            sheet.write_row(f"A{row}", [100, 24, "ARR", 100, "Tasmania"])
            sheet.write(f"F{row}", f'=IFERROR(AREAL_REDUCTION(A{row},B{row},"","",C{row},D{row},E{row}),"refused")')
    live = Workbook.open(folder / "own.xlsx")
    recalculate(live)
    (folder / "copy.xlsx").write_bytes(portable_copy(live).to_bytes())

    draw, accepted = random.Random(0), set()
    with Home(folder / "bare").calc() as calc:
        calc.open(folder / "copy.xlsx")
        for _ in range(8):
            lists = AREAS, HOURS, METHODS, PERIODS, ["", *ARR_REGIONS]
            cases = [[draw.choice(each) for each in lists] for _ in range(ROWS)]
            calc.enter_all([("cases", row, *each) for row, case in enumerate(cases) for each in enumerate(case)])
            for case, (shown,) in zip(cases, calc.rows(f"F1:F{ROWS}"), strict=True):
                ((expected,),) = call("AREAL_REDUCTION", *case[:2], "", "", *case[2:])
                assert shown == (near(expected, rel=1e-9) if isinstance(expected, float) else "refused"), case
                if isinstance(expected, float) and expected < 1:
                    accepted.add(case[2])
    assert accepted == set(METHODS) - {"other"}
