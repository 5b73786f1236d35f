"""From a record to its annual maxima, saying what was dropped on the way."""

from dataclasses import replace

import numpy as np

from pmpxl.core.maxima import Year, YearRule, annual_maxima
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Maximum, Note, Record, listed


def _dropped_notes(years: list[Year], rule: YearRule, units: str | None) -> list[Note]:
    notes = []
    if dropped := [year for year in years if not year.kept]:
        notes.append(
            Note(
                f"Dropped as incomplete ({min(rule.gappy_months, rule.months)} or more months each lack more "
                f"than {rule.gap_days:g} days): {listed((year.year for year in dropped), 60)}."
            )
        )
    if empty := sorted(set(range(years[0].year, years[-1].year)) - {year.year for year in years}):
        notes.append(Note(f"No data in {listed(empty, 60)}."))
    kept = sorted((year.depth for year in years if year.kept), reverse=True)
    large = kept[min(len(kept), max(3, len(kept) // 10)) - 1]
    for year in years:
        if year.at_least >= large and not (year.kept and year.at_least <= year.depth):
            cause = "has a total that spans a gap" if year.kept else "was dropped as incomplete, yet has a depth"
            notes.append(
                Note(
                    f"{year.year} {cause} of {year.at_least:g} {units}, which would be among the largest. "
                    "Consider entering it on the Data sheet.",
                    is_warning=True,
                )
            )
    return notes


def as_maxima(record: Record, hours: float | None = None, rule: YearRule | None = None) -> Record:
    """The record's annual maxima for a duration; by default 24 h, or one step if that is longer."""
    series, rule = record.series, rule or YearRule()
    if series is None:
        return replace(record, duration_h=record.duration_h or hours)
    hours = hours or series.usual_hours
    window = series.steps_in(hours)
    years = annual_maxima(series, window, rule)
    if not any(year.kept for year in years):
        raise PmpxlError(
            f"{record.source} has no year complete enough for an annual maximum. If dry days are left out "
            "of it, enter them as 0."
        )
    maxima = [
        Maximum(year.year, year.depth, year.ends.astype("datetime64[s]").item(), year.completeness)
        for year in years
        if year.kept and not np.isnan(year.depth)
    ]
    notes = record.notes + _dropped_notes(years, rule, record.units)
    return replace(record, maxima=maxima, duration_h=hours, observation_units=window, notes=notes)
