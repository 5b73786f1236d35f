"""Formulas that the catchment study's sheets share, most of them for a table with a row for each duration."""

from pmpxl.studies.kit.formulas import attempt, for_each, provided
from pmpxl.studies.kit.parts import Column, F

# In a table that has a row for each of the study's durations: that duration, and its `duration_column`.
DURATION, HOURS = "@[out_durations_h]", "@hours"
HAS_OUTLINE = "COUNTA(in_outline_latitudes,in_outline_longitudes)>0"
OUTLINE = "in_outline_latitudes,in_outline_longitudes"


def duration_column() -> Column:
    return Column("Duration (h)", F(DURATION), "left", "hours")


def per_duration(formula: str) -> F:
    return for_each(HOURS, formula)


def from_numbers(*cells: str, then: str) -> F:
    """A step in a duration's row."""
    return per_duration(provided(f"COUNT({','.join(cells)})={len(cells)}", then))


def weighted(values: str) -> F:
    """The gauges' values for this duration, each with its weight and its interval factor. It is "n/a" unless every
    gauge has one, because a gauge that a method refuses is often the wettest."""
    mean = attempt(f"@[calc_scales]*SUMPRODUCT(--(calc_gauge_hours={HOURS}),calc_gauge_factors,{values})")
    return per_duration(provided(f'COUNTIFS(calc_gauge_hours,{HOURS},{values},">=0")=@[calc_gauge_counts]', mean))


def greatest(*depths: str) -> F:
    """In an array formula: of the numbers among those depths, each an IF that picks some from a column."""
    return provided(f"COUNT({','.join(depths)})>0", f"MAX({','.join(depths)})")
