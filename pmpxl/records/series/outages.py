"""What --blank dry does: times with no reading are dry, unless they last too long to be a dry spell."""

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Series
from pmpxl.records.record import Note, Readings, is_blank, listed

_YEAR = 365
_SHORTEST_OUTAGE_DAYS = 30
_WET_DAYS_MISSED = 25  # no dry spell passes over dates that have so many wet days in other years
_DOUBTFUL_WET_DAYS, _DOUBTFUL_DAYS = 12, 90


def _wet_days_elsewhere(wet_days: NDArray[np.int64], first: int, last: int, record: tuple[int, int]) -> float | None:
    """Count the wet days that the same dates usually have, in the other years that the record spans, if it has any."""
    reach = (record[1] - record[0]) // _YEAR + 1
    shifts = np.round(365.25 * np.arange(-reach, reach + 1)).astype(np.int64)
    shifts = shifts[(shifts != 0) & (first + shifts >= record[0]) & (last + shifts <= record[1])]
    counts = wet_days.searchsorted(last + shifts, "right") - wet_days.searchsorted(first + shifts)
    return float(np.median(counts)) if shifts.size else None


def fill_dry(found: Readings, series: Series, notes: list[Note]) -> None:
    """Make the series' absent times and empty cells dry, but leave its outages missing, and say what was done.

    An outage is a year or more with no reading, or a month or more of dates that are often wet in the other years.
    """
    steps = series.first_steps(found.times)
    written = steps[~is_blank(found.depths)]
    is_unwritten = np.ones(series.depths.size, dtype=bool)
    is_unwritten[written] = False
    series.depths[is_unwritten] = 0
    edges = np.concatenate([[-1], written, [series.depths.size]])
    lengths = (np.diff(edges) - 1) * series.step_minutes / DAY_MINUTES
    days = found.times.astype("datetime64[D]").astype(np.int64)
    wet_days = np.unique(days[found.depths > 0])
    outages, doubtful = [], []
    for gap in np.flatnonzero(lengths >= _SHORTEST_OUTAGE_DAYS):
        first, last = (series.time(step).astype("datetime64[D]") for step in (edges[gap] + 1, edges[gap + 1] - 1))
        usual = _wet_days_elsewhere(wet_days, first.astype(int), last.astype(int), (days[0], days[-1]))
        if lengths[gap] >= _YEAR - 1 or (usual or 0) >= _WET_DAYS_MISSED:
            series.depths[edges[gap] + 1 : edges[gap + 1]] = np.nan
            outages.append(f"{first} to {last}")
            lengths[gap] = 0
        elif lengths[gap] >= _DOUBTFUL_DAYS if usual is None else usual >= _DOUBTFUL_WET_DAYS:
            doubtful.append(f"{first} to {last}")
    count = np.count_nonzero(series.depths[is_unwritten] == 0)
    notes.append(
        Note(
            f"By --blank dry, {count:,} empty cells and absent times were taken as 0. The longest such spell is "
            f"{lengths.max():.3g} days."
        )
    )
    if outages:
        said = f"Too long without a reading to be dry, and taken as missing: {listed(outages, 6)}."
        notes.append(Note(f"{said} If no rain fell then, the record needs zeros for those dates.", is_warning=True))
    if doubtful:
        said = f"Long spells with no reading were taken as dry: {listed(doubtful, 6)}."
        notes.append(Note(f"{said} If the gauge was out of order then, a maximum may be missed.", is_warning=True))
