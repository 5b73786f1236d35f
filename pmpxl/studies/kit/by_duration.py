"""Formulas for a table that has a row for each of a study's durations, which are named out_durations_h."""

from pmpxl.studies.kit.formulas import for_each, numbers, provided
from pmpxl.studies.kit.parts import Column, F

DURATION = "@[out_durations_h]"  # this row's duration, in the study's list of them
HOURS = "@hours"  # the same, in the table's own `duration_column`


def duration_column() -> Column:
    """Return the table's first column, which repeats the study's durations."""
    return Column("Duration (h)", F(DURATION), "left", "hours")


def per_duration(formula: str) -> F:
    """Return a formula that is empty in the rows that have no duration."""
    return for_each(HOURS, formula)


def from_numbers(*cells: str, then: str) -> F:
    """Return a step in a duration's row, which is "n/a" unless each of the cells holds a number."""
    return per_duration(provided(numbers(*cells), then))


def falls(key: str) -> F:
    """Return a formula that is 1 where the column `key` is below its value for the duration before, and else 0."""
    return for_each(f"@{key}", f"IF(COUNT(@{key},@^{key})=2,IF(@{key}<@^{key},1,0),0)")
