"""From a record to its annual maxima, saying what was dropped on the way."""

from dataclasses import replace
from datetime import datetime
from typing import cast

import numpy as np

from pmpxl.core.series.annual_maxima import Series, Year, YearRule, annual_maxima, peaks_of_years
from pmpxl.core.series.record_checks import unit_doubt
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records.record import INCOMPLETE, Maximum, Note, Record, listed

_TO_TAKE_BACK = f'To use it in a study, clear the word "{INCOMPLETE}" beside it.'


class NoCompleteYear(PmpxlError):
    """The refusal of a record that gives no annual maximum. In a network, such a station is left out with a note."""


class Incomplete(NoCompleteYear, Question):
    """The question asked of a series whose every year has too many gaps."""


def _ways_on(series: Series, rule: YearRule) -> list[Answer]:
    """List the answers for a series with no complete year. A record of one season is offered that season."""
    times = series.start + (np.flatnonzero(~np.isnan(series.depths)) * series.step_minutes).astype("timedelta64[m]")
    counts = np.bincount(times.astype("datetime64[M]").astype(np.int64) % 12, minlength=12)
    held = counts > counts.max() / 10
    firsts, answers = np.flatnonzero(held & ~np.roll(held, 1)), []
    if firsts.size == 1 and rule.months == 12 and series.years > 0.6:
        first, months = int(firsts[0]) + 1, int(held.sum())
        answers.append(
            Answer.of(f"It is of a season: {months} months from month {first}", first_month=first, months=months)
        )
    if times.size < series.depths.size:
        answers.append(Answer.of("Dry times are left out or empty", blank="dry"))
    return [*answers, Answer.of("Keep the incomplete years", gap_days=31)]


def _among_the_largest(years: list[Year]) -> float:
    kept = sorted((year.depth for year in years if year.kept), reverse=True)
    return kept[min(len(kept), max(3, len(kept) // 10)) - 1]


def _dropped_notes(years: list[Year], rule: YearRule, units: str) -> list[Note]:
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
    large = _among_the_largest(years)
    for year in years:
        if year.at_least >= large and not (year.kept and year.at_least <= year.depth):
            cause = "has a total that spans a gap" if year.kept else "was dropped as incomplete, yet has a depth"
            cure = "Consider entering it on the Data sheet." if year.kept else _TO_TAKE_BACK
            notes.append(
                Note(
                    f"{year.year} {cause} of {year.at_least:g} {units}, which would be among the largest. {cure}",
                    is_warning=True,
                )
            )
    return notes


def _unused_notes(record: Record, years: list[Year], rule: YearRule) -> list[Note]:
    """Note the totals over several days and the doubtful values, which were not used.

    One that tops its year's maximum is a warning.
    """
    maxima = {year.year: year.depth for year in years if year.kept}
    notes = []

    def shown(entries: list[tuple[np.datetime64, float]]) -> str:
        return listed((f"{depth:g} {record.units} on {str(time)[:10]}" for time, depth in entries), 6)

    if record.accumulations:
        largest_first = sorted(record.accumulations, key=lambda entry: -entry[1])
        notes.append(
            Note(f"Totals accumulated over several days, not used as one day's depth: {shown(largest_first)}.")
        )
    for kind, entries in (("A total over several days", record.accumulations), ("A doubtful value", record.doubtful)):
        if larger := [(time, depth) for time, depth in entries if depth > maxima.get(rule.year_of(time), np.inf)]:
            notes.append(Note(f"{kind}, not used, exceeds its year's maximum: {shown(larger)}.", is_warning=True))
    return notes


def _end_of(year: Year) -> datetime | None:
    """Return when a year's greatest recorded depth ended, which is known only if it spans no gap."""
    return cast(datetime, year.ends.item()) if year.depth == year.at_least else None


def _from_series(record: Record, hours: float | None, rule: YearRule) -> Record:
    assert record.series
    hours = hours or record.series.usual_hours
    window = record.series.steps_in(hours)
    years = annual_maxima(record.series, window, rule)
    if not any(year.kept for year in years):
        best = max(years, key=lambda year: year.completeness, default=None)
        found = (
            f" The fullest, {best.year}, has {best.completeness:.0%} of its readings and a maximum of "
            f"{best.at_least:g} {record.units}."
            if best
            else ""
        )
        if not best or rule.gap_days >= 31:
            raise NoCompleteYear(f"{record.source} has no {hours:g} h without a gap. Check its column of rain.")
        raise Incomplete(
            f"{record.source} has no year complete enough for an annual maximum.{found} Why is that?",
            _ways_on(record.series, rule),
        )
    maxima = [
        Maximum(year.year, year.depth, cast(datetime, year.ends.item()), year.completeness)
        for year in years
        if year.kept
    ]
    incomplete = [
        Maximum(year.year, year.at_least, _end_of(year), year.completeness)
        for year in years
        if not (year.kept or np.isnan(year.at_least))
    ]
    notes = record.notes + _dropped_notes(years, rule, record.units) + _unused_notes(record, years, rule)
    if (rule.first_month, rule.months) != (1, 12):
        notes.append(
            Note(
                f"Each year is {rule.months} months from month {rule.first_month}, named after the year in which "
                "it ends."
            )
        )
    return replace(
        record, maxima=maxima, incomplete=incomplete, duration_h=hours, observation_units=window, notes=notes
    )


def as_maxima(record: Record, hours: float | None = None, rule: YearRule | None = None) -> Record:
    """Return the record with its annual maxima for a duration: by default 24 h, or one step if that is longer."""
    if record.series:
        return _from_series(record, hours, rule or YearRule())
    if not record.maxima:
        raise NoCompleteYear(f"{record.source} holds no annual maximum. Check the column, or name it with --column.")
    if record.duration_h or hours:
        return replace(record, duration_h=record.duration_h or hours)
    assumed = Note("The file does not state its duration, which was taken as 24 h. If it is not, give --duration.")
    return replace(record, duration_h=24, notes=[*record.notes, assumed])


def with_peaks(maxima: Record, rule: YearRule) -> Record:
    """Add the peaks over a threshold of the same years, if the annual maxima came from a series."""
    if not (maxima.series and maxima.observation_units):
        return maxima
    peaks = peaks_of_years(maxima.series, maxima.observation_units, list(maxima.depths_by_year), rule)
    return replace(maxima, peaks=peaks)


def unit_warnings(record: Record) -> list[Note]:
    """Warn if the maxima seem to be in another unit. This is for output that has no Checks sheet."""
    doubt = unit_doubt(float(np.median([each.depth for each in record.maxima])), record.duration_h or 24, record.units)
    return [Note(f"{doubt} If so, give --units.", is_warning=True)] if doubt else []
