"""The faults of IDF studies of earlier formats."""

from collections.abc import Iterator

from pmpxl.studies.kit.saved_values import numbers_in
from pmpxl.studies.sheets.storm import earlier
from pmpxl.xlsx.workbook import Workbook


def _has_part_of_a_reading(book: Workbook) -> bool:
    hours, step = book.value("calc_storm_h"), book.value("in_step_h")
    if not (isinstance(hours, float) and isinstance(step, float) and hours > step > 0):
        return False
    return abs(hours / step - round(hours / step)) > 0.01


def faults(book: Workbook) -> Iterator[str]:
    """Yield, in words, each fault of an earlier format that touches a computed study's design storm."""
    if not earlier.uses_early_storm(book):
        return
    if not numbers_in(book, "in_pattern"):
        yield "its design storm does not match its IDF table at the shorter durations"
    if _has_part_of_a_reading(book):
        yield "its storm's interval factor is for the nearest whole number of readings"
