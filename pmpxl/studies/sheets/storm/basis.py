"""What a study gives its design storm, and the formulas that the storm's sheets share."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from pmpxl.core.storms import patterns
from pmpxl.core.storms.areal_factors import CONTINUED_TITLE
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import attempt, for_each
from pmpxl.studies.kit.parts import F

MOST_STEPS = 864  # 72 hours at 5 minutes
BURST_HOURS = (1, 3, 6, 12)
UPLIFTS = ("One rate", "ARR")
PATTERNS = ("Nested", *patterns.TITLES.values())
BY_ARR = 'TRIM(in_uplift_method)="ARR"'
UPLIFT = "CLIMATE_UPLIFT(1,in_warming_c,calc_uplift_percent)"
OWN_AREAL = call(
    "AREAL_REDUCTION", "in_area_km2+0", "calc_storm_h", own_areas_km2="in_own_areas", own_factors="in_own_area_factors"
)
# The sources of a depth, in the words of the tables.
OWN, OWN_RATIOS, YOUR_RATIOS, NEARBY = "The study's own", "Own record's ratios", "Your ratios", "Gauges nearby"
BETWEEN, ASSUMED = "Interpolated", "Assumed"


class Area(NamedTuple):
    """Describes how the rain at a point becomes that over the catchment.

    `method` gives the call for a duration. `own` is a factor of the study's or the user's, or "", which holds at the
    duration `own_hours`. Other durations then take it in proportion to the method's.
    """

    method: Callable[[str], str]
    own: F
    own_hours: str


def area_of_a_station(override: str) -> Area:
    """Return the areal factors of a study of one gauge, which are WMO's curves continued by FEH's.

    They are scaled to the user's table if there is one, or else to the `override` for the study's duration.
    """
    return Area(
        lambda hours: call("AREAL_REDUCTION", "in_area_km2+0", hours, method=text(CONTINUED_TITLE)),
        F(f"IF(calc_has_areal_table,calc_areal_by_table,{override})"),
        "IF(calc_has_areal_table,calc_storm_h,in_duration_h)",
    )


class Basis(NamedTuple):
    """Holds the formulas that a study gives its design storm.

    `depths` are at the gauge before any factor, by the words that choose each.

    `hours`, `known` and `intervals` are columns: the durations that the study has, its depth at each, and each
    one's fixed-interval factor. A study whose model gives a depth at any duration lists the `durations` that need
    one, and takes its `hours` from the table of durations.

    `period` is the design return period, and `other_periods` those of a table. `growth` gives the study's depth at one
    return period over that at another, if the study has return periods. `needs` are the shortest and longest durations
    that the study uses outside the storm. `same_record`, if given, holds while the record is the one that was read.

    `automatic` is a further choice of depth, the starting one, with a formula for the words that it stands for.
    `duration` is the storm's unless one is typed.

    A catchment's depths have their areal factors already, which are its `factors`. Its pattern may come from a
    Patterns sheet, and further depths from its Published sheet.
    """

    depths: Mapping[str, str]
    hours: Sequence[F] = (F("in_duration_h"),)
    known: Sequence[F] = (F("out_storm_base"),)
    intervals: Sequence[F] = (F("out_interval_factor"),)
    factors: Sequence[F] = ()
    durations: Sequence[str] = ()
    area: Area = area_of_a_station(for_each("in_area_factor", "in_area_factor"))
    period: str = '""'
    other_periods: Sequence[str] = ()
    growth: Callable[[str, str], str] | None = None
    needs: tuple[str, str] | None = None
    same_record: str = ""
    automatic: tuple[str, str] | None = None
    burst_hours: Sequence[float] = BURST_HOURS
    duration: str = "in_duration_h"

    @property
    def over_catchment(self) -> bool:
        """Return whether the study's depths have their areal factors already."""
        return bool(self.factors)

    @property
    def parts(self) -> str:
        """Return the name of the range that holds a pattern other than the standard ones."""
        return "calc_parts" if self.over_catchment else "in_pattern"

    @property
    def has_pattern(self) -> str:
        """Return the condition that the storm follows a pattern, and not alternating blocks."""
        return f'OR(calc_pattern<>"",COUNT({self.parts})>0)'


def in_minutes(hours: str) -> F:
    """Return hours as the minutes by which tables find a duration, or "" for what is no duration.

    Hours typed as 0.083 are 5 minutes.
    """
    whole = f"ROUND(60*{hours},0)"
    return F(f'IF(N({hours})>0.001,IF(ABS(60*{hours}-{whole})<0.03,{whole},ROUND(60*{hours},6)),"")')


def next_longer(minutes: str) -> F:
    """Return the formula of a column that lists each of a range's durations once, shortest first.

    The column's key must be "minutes".
    """
    so_far = f"SUMPRODUCT(ISNUMBER({minutes})*({minutes}<=N(@^minutes)))"
    return F(f'IF(OR(@^minutes="",N(@^minutes)>=MAX({minutes})),"",SMALL({minutes},{so_far}+1))')


def at_duration(column: str, minutes: str) -> F:
    """Return the formula that reads a column of the table of durations at a duration, or "n/a" if it has no row."""
    return attempt(f"INDEX({column},MATCH({minutes},calc_grid_minutes,0))")


def by_rule(hours: str) -> F:
    """Return the call that gives a duration's share of the 24-hour depth, by the rule for assumed depths."""
    return call("DURATION_RATIO", hours, rule="calc_scaling", hour_ratio="calc_hour_ratio", exponent="in_exponent")


def hyetograph(basis: Basis, steps: str = '""', target_hours: str = "out_target_hours") -> F:
    """Return the call that gives those steps of the design storm, or all of them."""
    return call(
        "HYETOGRAPH",
        depth="out_storm_depth",
        duration_h="calc_storm_h",
        step_h="calc_step_h",
        peak_position="in_peak_position",
        pattern=basis.parts,
        step_number=steps,
        known_hours=target_hours,
        known_depths="out_targets",
        standard_pattern="calc_pattern",
    )
