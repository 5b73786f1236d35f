"""What the sheets of one workbook are to each other: stations, periods of one station, or summaries of another."""

import re

import numpy as np

from pmpxl.records import words
from pmpxl.records.layouts import dates
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Readings, listed
from pmpxl.records.units import hours_in

Sheets = dict[str, list[Readings]]

SHARED = 0.25  # of their times, beyond which sheets or files are not parts of one record
_MOST_AT_A_JOIN = 2  # readings that two periods of a series may both have, with different values


def overlap(groups: list[list[Readings]]) -> float:
    """Measure the share of the first readings of several sheets or files whose times are in an earlier one too."""
    times = np.concatenate([np.unique(parts[0].times) for parts in groups]) if len(groups) > 1 else np.zeros(1)
    return 1 - np.unique(times).size / max(1, times.size)


def _is_finer(one: Readings, other: Readings) -> bool:
    return "YMD".index(one.period) > "YMD".index(other.period)


def _summarises(coarse: Readings, fine: Readings) -> str:
    """Say whether annual or monthly values are the "totals" or the "maxima" of a finer record. Empty if neither."""
    periods, places = np.unique(fine.times.astype(f"datetime64[{coarse.period}]"), return_inverse=True)
    depths, largest = np.nan_to_num(fine.depths), np.zeros(periods.size)
    np.maximum.at(largest, places, depths)
    wet = coarse.depths > 0
    _, own, theirs = np.intersect1d(coarse.times[wet].astype(periods.dtype), periods, return_indices=True)
    # Of a few years, most may be cut short. One must then agree more closely.
    needed, tolerance = (0.6 * own.size, 0.005) if own.size > 3 else (1, 1e-4)
    for kind, worked_out in (("totals", np.bincount(places, depths)), ("maxima", largest)):
        if np.isclose(coarse.depths[wet][own], worked_out[theirs], rtol=tolerance).sum() >= needed:
            return kind
    return ""


def without_summaries(found: Sheets, notes: list[Note]) -> Sheets:
    """Leave out each sheet of totals, or of maxima that only repeat other sheets."""
    kept = dict(found)
    for sheet, (first, *_) in found.items():
        finer = {other: parts[0] for other, parts in kept.items() if _is_finer(parts[0], first)}
        kinds = {other: kind for other, part in finer.items() if (kind := _summarises(first, part))}
        title = f"{first.title} {sheet}"
        is_of_totals = first.period == "M" and words.means("total", title) and not words.means("maximum", title)
        if kinds:
            kind = next(iter(kinds.values()))
            years = set(dates.years_of(first.times[first.depths > 0]).tolist())
            years -= {year for other in kinds for year in np.unique(dates.years_of(finer[other].times)).tolist()}
            has_more = kind == "maxima" and bool(years)
            more = (
                f" It has more years, {listed(sorted(years), 6)}: to read it instead, give --sheet." if has_more else ""
            )
            notes.append(
                Note(f'The sheet "{sheet}" was passed over, as the {kind} of {listed(kinds)}.{more}', has_more)
            )
        elif is_of_totals and finer:
            notes.append(Note(f'The sheet "{sheet}" was passed over, as monthly totals.'))
        else:
            continue
        del kept[sheet]
    return kept


def _continue_one_another(sheets: list[list[Readings]]) -> bool:
    """Whether sheets are periods of one record: they share few times, and agree on those."""
    if not (shared := overlap(sheets)):
        return True
    times, depths = (np.concatenate([getattr(parts[0], name) for parts in sheets]) for name in ("times", "depths"))
    order = np.argsort(times, kind="stable")
    clashes = ((times[order][1:] == times[order][:-1]) & (np.abs(np.diff(depths[order])) > 1e-9)).sum()
    allowed = _MOST_AT_A_JOIN * (len(sheets) - 1) if all(parts[0].period == "D" for parts in sheets) else 0
    return shared < SHARED and bool(clashes <= allowed)


def _without_years(sheet: str) -> str:
    return re.sub(r"(?<!\d)(1[789]|20)\d\d(?:[-_/]\d\d(?!\d))?(?!\d)", "", sheet).strip(" _-.()")


def _take_durations(found: Sheets, notes: list[Note]) -> bool:
    """Give maxima the durations that their sheets are named after. Return whether every sheet has its own."""
    hours = {sheet: hours_in(sheet) for sheet in found if words.names_rain_alone(sheet)}
    if len(set(hours.values()) - {None}) < len(found) or any(parts[0].period == "D" for parts in found.values()):
        return False
    for sheet, parts in found.items():
        for part in parts:
            part.duration_h = part.duration_h or hours[sheet]
    notes.append(Note(f"The sheets {listed(found, 30)} were read as durations."))
    return True


def name_stations(found: Sheets, options: Options, notes: list[Note]) -> None:
    """Name each sheet's readings after it, unless the sheets are one station's.

    They are one station's if they continue one another, or are named after years or durations. Sheets such as
    "Alto 1990" and "Alto 1991" are one among several.
    """
    if len(found) < 2 or options.blocks == "join":
        return
    names = {sheet: sheet for sheet in found}
    if options.blocks != "stations":
        if _take_durations(found, notes):
            return
        stems = {sheet: _without_years(sheet) for sheet in found}
        if not any(stems.values()) or _continue_one_another(list(found.values())):
            if len({part.station or part.name for parts in found.values() for part in parts}) == 1:
                notes.append(Note("The sheets were joined as periods of one record. If not, give --blocks stations."))
            return
        for stem in set(stems.values()):
            alike = [sheet for sheet in found if stems[sheet] == stem]
            if len(alike) > 1 and _continue_one_another([found[sheet] for sheet in alike]):
                names |= dict.fromkeys(alike, stem or f"{alike[0]} to {alike[-1]}")
    for sheet, parts in found.items():
        for part in parts:
            part.station = part.station or names[sheet]
