"""What a study gives its design storm, and the formulas that the storm's sheets share."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from pmpxl.core.storms import patterns
from pmpxl.core.storms.areal_factors import CONTINUED_TITLE
from pmpxl.studies.kit.formulas import attempt, for_each
from pmpxl.studies.kit.parts import F

MOST_STEPS = 864  # 72 hours at 5 minutes
BURST_HOURS = (1, 3, 6, 12)
UPLIFTS = ("One rate", "ARR")
PATTERNS = ("Nested", *patterns.TITLES.values())
BY_ARR = 'TRIM(in_uplift_method)="ARR"'
UPLIFT = "CLIMATE_UPLIFT(1,in_warming_c,calc_uplift_percent)"
OWN_AREAL = "AREAL_REDUCTION(in_area_km2+0,calc_storm_h,in_own_areas,in_own_area_factors)"
# The sources of a depth, in the words of the tables.
OWN, OWN_RATIOS, YOUR_RATIOS, NEARBY = "The study's own", "Own record's ratios", "Your ratios", "Gauges nearby"
BETWEEN, ASSUMED = "Interpolated", "Assumed"


class Area(NamedTuple):
    """How the rain at a point becomes that over the catchment.

    `method` gives the call for a duration. `own` is a factor of the study's or the user's, or "", which holds at the
    duration `own_hours`. Other durations then take it in proportion to the method's.
    """

    method: Callable[[str], str]
    own: F
    own_hours: str


def area_of_a_station(override: str) -> Area:
    """WMO's curves continued by FEH's, unless there is an `override` for the study's duration, or the user's table."""
    has_table = "COUNTA(in_own_areas,in_own_area_factors)>0"
    return Area(
        lambda hours: f'AREAL_REDUCTION(in_area_km2+0,{hours},"","","{CONTINUED_TITLE}")',
        F(f"IF({has_table},{attempt(OWN_AREAL)},{override})"),
        f"IF({has_table},calc_storm_h,in_duration_h)",
    )


class Basis(NamedTuple):
    """Formulas from the study. `depths` are at the gauge before any factor, by the words that choose each.

    `hours`, `known` and `intervals` are columns: the durations that the study has, its depth at each, and each
    one's fixed-interval factor. A study whose model gives a depth at any duration lists the `durations` that need
    one, and takes its `hours` from the table of durations.

    `period` is the design return period, and `other_periods` those of a table. `growth` gives the study's depth at one
    return period over that at another. `needs` are the shortest and longest durations that the study uses outside
    the storm. `same_record` holds while the record is the one that was read.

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
    growth: Callable[[str, str], str] = lambda period, other: "1"
    needs: tuple[str, str] | None = None
    same_record: str = "TRUE"
    automatic: tuple[str, str] | None = None
    burst_hours: Sequence[float] = BURST_HOURS
    duration: str = "in_duration_h"

    @property
    def over_catchment(self) -> bool:
        return bool(self.factors)

    @property
    def parts(self) -> str:
        """The name of the pattern that is not a standard one."""
        return "calc_parts" if self.over_catchment else "in_pattern"

    @property
    def has_pattern(self) -> str:
        return f'OR(calc_pattern<>"",COUNT({self.parts})>0)'


def in_minutes(hours: str) -> F:
    """The key by which tables find a duration, or "" for what is none. Hours typed as 0.083 are 5 minutes."""
    whole = f"ROUND(60*{hours},0)"
    return F(f'IF(N({hours})>0.001,IF(ABS(60*{hours}-{whole})<0.03,{whole},ROUND(60*{hours},6)),"")')


def next_longer(minutes: str) -> F:
    """For a column with the key "minutes": each of a range's durations once, shortest first."""
    so_far = f"SUMPRODUCT(ISNUMBER({minutes})*({minutes}<=N(@^minutes)))"
    return F(f'IF(OR(@^minutes="",N(@^minutes)>=MAX({minutes})),"",SMALL({minutes},{so_far}+1))')


def at_duration(column: str, minutes: str) -> F:
    """A value from the table of durations."""
    return attempt(f"INDEX({column},MATCH({minutes},calc_grid_minutes,0))")


def by_rule(hours: str) -> str:
    return f"DURATION_RATIO({hours},calc_scaling,calc_hour_ratio,in_exponent)"


def hyetograph(basis: Basis, steps: str) -> str:
    return (
        f'HYETOGRAPH(out_storm_depth,calc_storm_h,calc_step_h,in_peak_position,{basis.parts},"","","","",{steps},'
        'out_target_hours,out_targets,"","",calc_pattern)'
    )
