"""What the IDF study gives the table of durations, from which its own tables and its design storm are both read."""

from pmpxl.studies.idf import curves, tables
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.idf.figures import IDF_CURVES
from pmpxl.studies.kit.formulas import attempt, for_each, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.storm import durations
from pmpxl.studies.sheets.storm.basis import area_of_a_station, in_minutes


def storm_basis(workings: Page) -> storm.Basis:
    """Return what the study gives the table of durations, and write the steps that it needs.

    The model gives a depth in every row that lies within the recorded durations.
    """
    workings.section("The rows of the table of durations that the model covers")
    for side in ("shortest", "longest"):
        workings.field(f"The {side}", in_minutes(f"calc_{side}_h"), "hours", f"calc_{side}_minutes", unit="minutes")
    first = attempt("MATCH(calc_shortest_minutes,calc_grid_minutes,0)")
    workings.field("From row", when("calc_durations>0", first), name="calc_first_modelled")
    row = "calc_first_modelled+@#-1"
    is_covered = f"IFERROR(INDEX(calc_grid_minutes,{row})+0<=calc_longest_minutes,FALSE)"
    workings.field(
        "The summary's duration", in_minutes("in_duration_h"), "hours", "calc_design_minutes", unit="minutes"
    )
    return storm.Basis(
        depths={"Design depth": "calc_storm_model_depth"},
        hours=[when(is_covered, f"INDEX(calc_grid_hours,{row})")] * durations.ROWS,
        known=[for_each("@hours", attempt(curves.depth("@hours", "calc_return_period")))] * durations.ROWS,
        intervals=[for_each("@hours", curves.interval("@hours"))] * durations.ROWS,
        durations=[
            "in_duration_h",
            *(f"INDEX(calc_own_h,{row + 1})" for row in range(MOST_DURATIONS)),
            *(f"INDEX(calc_table_hours,{row + 1})" for row in range(tables.ROWS)),
        ],
        area=area_of_a_station('""'),
        period="calc_return_period",
        other_periods=[curves.period(index) for index in range(IDF_CURVES)],
        growth=lambda *_: "@[calc_longest_depths]/@[calc_longest_at_edges]",
        needs=("MIN(calc_table_keys,calc_design_minutes)", "MAX(calc_table_keys,calc_design_minutes)"),
    )


def _growth(workings: Page, basis: storm.Basis) -> None:
    """Write the two depths whose ratio carries the given depths on, from their last return period to one beyond."""
    workings.section("The model's depth for the longest duration, where the given depths are carried on")
    period, edge = "@[calc_given_periods]", "@[calc_given_edges]"
    wanted, at_edge = (for_each(edge, attempt(curves.depth("calc_longest_h", each))) for each in (period, edge))
    columns = [
        Column("Return period", for_each(edge, period), "years"),
        Column("At that period", wanted, "depth", name="calc_longest_depths"),
        Column("Where the given depths end", at_edge, "depth", name="calc_longest_at_edges"),
    ]
    workings.table(columns, 1 + len(basis.other_periods))


def write_other_periods(workings: Page, basis: storm.Basis) -> None:
    """Write the depths of the table of durations at each return period of the IDF tables."""
    _growth(workings, basis)
    workings.section("The table of durations, at each return period of the IDF tables")
    columns = [Column("Minutes", F("@[calc_grid_minutes]"), "hours")]
    for index, period in enumerate(basis.other_periods, start=1):
        own = f"{curves.depth('@[calc_grid_hours]', period)}*INDEX(calc_own_intervals,@[calc_grid_own_rows])"
        columns += durations.point_columns(basis, own, index)
    workings.table(columns, durations.ROWS, open_ended=True)
