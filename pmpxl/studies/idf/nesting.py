"""The durations at which the design storm takes its depths from the IDF model."""

from pmpxl.studies import storm
from pmpxl.studies.idf import curves
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.kit.formulas import attempt, for_each, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F


def storm_basis(workings: Page) -> storm.Basis:
    """Every duration that the study shows anywhere, within those recorded: each once, shortest first."""
    candidates = [
        *(f"INDEX(calc_own_h,{row + 1})" for row in range(MOST_DURATIONS)),
        *(f"INDEX(calc_table_nearest,{row + 1})" for row in range(curves.ROWS)),
        *map(str, storm.BURST_HOURS),
        "calc_storm_h",
    ]
    workings.section("The durations that the storm may nest")
    within = [F(curves.within(each)) for each in candidates]
    workings.table([Column("Hours", within, name="calc_candidates")], len(within))
    earlier = "SUMPRODUCT(--(calc_candidates<1.001*@^hours))"
    later = for_each("@^hours", when("1.001*@^hours<=MAX(calc_candidates)", f"SMALL(calc_candidates,1+{earlier})"))
    count = len(candidates)
    return storm.Basis(
        depths={"Design depth": "calc_storm_model_depth"},
        hours=[when("calc_durations>0", "calc_shortest_h"), *[later] * (count - 1)],
        known=[for_each("@hours", attempt(f"IDF_DEPTH(@hours,in_return_period,{curves.MODEL})"))] * count,
        intervals=[for_each("@hours", curves.interval("@hours"))] * count,
        areal=F('""'),
    )
