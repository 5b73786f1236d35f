"""The station study's keyed tables, into which newer files are merged."""

from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.sheets import updating

_PEAKS = Keyed(
    what="Peaks over a threshold",
    data=dict.fromkeys(("in_peak_depths", "in_peak_dates", "in_peak_threshold", "in_peak_years"), ""),
    depths=("in_peak_depths", "in_peak_threshold"),
    role="peaks",
)
UPDATE = Update(
    tables=(updating.gauge_record(48, 72), _PEAKS, updating.NEARBY, updating.GIVEN_DEPTHS),
    prepare=updating.match_lenders,
    step="in_observation_units",
    is_of_one_gauge=True,
)
