"""The IDF study's keyed tables, into which newer files are merged."""

from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.sheets import updating

_DURATIONS = Keyed(
    what="Durations",
    keys=("in_durations_h",),
    hours={"in_durations_h": "calc_column_hours"},
    across=True,
    is_sorted=True,
)
UPDATE = Update(
    tables=(
        updating.annual_maxima("in_duration_maxima", _DURATIONS, "in_duration_left_out"),
        updating.NEARBY,
        updating.GIVEN_DEPTHS,
    ),
    prepare=updating.match_lenders,
    step="in_step_h",
    is_of_one_gauge=True,
)
