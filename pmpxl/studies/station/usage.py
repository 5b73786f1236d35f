"""The Data sheet's record as it is used, for the hidden Workings sheet."""

from math import fsum

from pmpxl.records.record import Record
from pmpxl.studies.kit.frame import UNIT, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.station.data import MOST_YEARS


def _sameness(page: Page, record: Record) -> None:
    """Whether the Data sheet still holds what was read from the file."""
    depths = [each.depth for each in record.maxima]
    whole = f"AND(COUNTA(in_maxima)={len(depths)},ABS(SUM(in_maxima)-{fsum(depths)!r})<0.00001)"
    opening = "+".join(f"(INDEX(in_maxima,{i})={depth!r})" for i, depth in enumerate(depths[:5], start=1))
    page.field("Depths as read", F(f"IFERROR({whole},FALSE)" if depths else "TRUE"), "right", "calc_as_read")
    same = f"IFERROR({opening}>{len(depths[:5]) // 2},FALSE)" if depths else "TRUE"
    page.field("Same record, edited or not", F(same), "right", "calc_same_record")


def write(page: Page, record: Record) -> None:
    _sameness(page, record)
    leave_out = 'AND(TRIM(INDEX(in_leave_out,@#))<>"",TRIM(INDEX(in_leave_out,@#))<>"no")'
    used = f'IF(@#>ROWS(in_maxima),"",IF(OR(ISBLANK(INDEX(in_maxima,@#)),{leave_out}),"",INDEX(in_maxima,@#)))'
    page.section("The record as used")
    columns = [
        Column("As entered", F(used), name="calc_record"),
        Column("As read", Array('IFERROR(RECORD_DEPTHS(calc_record),"")'), name="calc_depths"),
    ]
    page.table(columns, MOST_YEARS, open_ended=True)


def statistics(page: Page) -> None:
    page.section("The record")
    page.field("Years used", F("COUNT(calc_depths)"), "count", "out_years")
    page.field("Mean", quiet("AVERAGE(calc_depths)"), "depth", "out_mean", UNIT)
    page.field("Standard deviation", quiet("_xlfn.STDEV.S(calc_depths)"), "depth", "out_sd", UNIT)
    page.field("Largest", F('IF(out_years>0,MAX(calc_depths),"")'), "depth", "out_largest", UNIT)
