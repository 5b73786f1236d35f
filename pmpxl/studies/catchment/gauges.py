"""From the gauges' records to those that the study holds, with their annual maxima."""

from dataclasses import replace

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.regions.catchment import Catchment
from pmpxl.core.statistical_pmp.wmo import FEWEST_YEARS
from pmpxl.errors import PmpxlError
from pmpxl.records.companions import side_tables
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Record, listed
from pmpxl.records.series import annual, selection
from pmpxl.studies.catchment.basin import USUAL_HOURS, Gauge

Records = dict[str, list[Record]]  # by gauge: its series, or its maxima of each duration
MINOR_WEIGHT = 0.05  # a gauge is minor under this weight, if it also has under half of the mean weight


def places(gauges: list[Gauge]) -> tuple[Floats, Floats]:
    latitudes, longitudes = np.array([gauge.position for gauge in gauges], dtype=float).T
    return latitudes, longitudes


def described(records: Records, listings: list[side_tables.Listing]) -> list[Gauge]:
    """Return the gauges, with what their files and the lists of positions or weights say of them."""
    gauges = []
    for name, (record, *_) in records.items():
        step_h = record.series.step_minutes / 60 if record.series else None
        gauges.append(Gauge(name, record.name, record.position, step_h))
    for listing in listings:
        aliases = [(gauge.name, gauge.title) for gauge in gauges]
        rows, titles = listing.rows_of(aliases), listing.texts("name")
        names, weights = listing.texts("station"), listing.numbers("weight")
        listing.require_each_once("weight")
        used = {names[row] for row in rows if row is not None}
        if strays := [name for name, weight in zip(names, weights, strict=True) if weight and name not in used]:
            raise PmpxlError(
                f"{listing.source.path.name} gives a weight to gauges that have no record: {listed(strays)}. Add their "
                f"records, or spell them as the records do: {listed(records)}."
            )
        for gauge, row, position in zip(gauges, rows, listing.positions_of(aliases), strict=True):
            gauge.position = position or gauge.position
            if row is None:
                continue
            if weights[row] is not None:
                gauge.weight = weights[row]
            if not gauge.title and titles[row] != gauge.name:
                gauge.title = titles[row]
    return gauges


def _records_of_maxima(records: list[Record], options: Options) -> list[Record]:
    """Return a gauge's maxima for each duration. A series gives the usual ones that are whole numbers of its steps."""
    if not (series := records[0].series):
        return selection.all_durations(records, options)
    wanted = sorted({*USUAL_HOURS, options.duration_h or 24}, key=lambda hours: (hours != 24, hours))
    hours = [each for each in wanted if round(each * 60) % series.step_minutes == 0] or [series.usual_hours]
    return [annual.as_maxima(records[0], each, options.rule) for each in hours]


def leave_out_short(gauges: list[Gauge], records: Records, options: Options) -> list[Gauge]:
    """Mark as left out, and return, the gauges that are too short for a PMP, provided that another is long enough."""
    years, refusals = dict[str, int](), []
    for gauge in gauges:
        try:
            years[gauge.name] = len(annual.as_maxima(records[gauge.name][-1], None, options.rule).maxima)
        except annual.NoCompleteYear as refusal:
            years[gauge.name] = 0
            refusals.append(refusal)
    if len(refusals) == len(gauges):
        raise refusals[0]
    fewest = FEWEST_YEARS if max(years.values()) >= FEWEST_YEARS else 1
    for gauge in gauges:
        gauge.is_left_out = years[gauge.name] < fewest and gauge.weight is None
    return [gauge for gauge in gauges if gauge.is_left_out]


def _with_a_share(gauges: list[Gauge], catchment: Catchment) -> list[Gauge]:
    """Return the gauges that have a Thiessen weight, the heaviest first."""
    weights = catchment.weights(*places(gauges))
    return [gauges[index] for index in np.argsort(-weights, kind="stable") if weights[index] > 0]


def weighted(gauges: list[Gauge], catchment: Catchment | None) -> set[str]:
    """Return the names of the gauges that start with a weight, or may be given one."""
    used = [gauge for gauge in gauges if not gauge.is_left_out]
    placed = [gauge for gauge in used if gauge.position]
    sharing = _with_a_share(placed, catchment) if catchment and placed else used
    return {gauge.name for gauge in (*sharing, *(gauge for gauge in gauges if gauge.weight))}


def minor(gauges: list[Gauge], catchment: Catchment | None) -> set[str]:
    """Return the names of the gauges that start with so little weight that a year more or less hardly matters."""
    used = [gauge for gauge in gauges if not gauge.is_left_out]
    weights = np.array([gauge.weight or 0.0 for gauge in used])
    if catchment and used and all(gauge.position for gauge in used) and not weights.any():
        weights = catchment.weights(*places(used))
    least = min(MINOR_WEIGHT, 0.5 / max(1, int(np.count_nonzero(weights))))
    return {gauge.name for gauge, weight in zip(used, weights, strict=True) if 0 < weight < least}


def _require_positions(gauges: list[Gauge]) -> None:
    if lacking := [gauge.name for gauge in gauges if not gauge.position]:
        raise PmpxlError(
            f"These gauges have no position, which an outline needs: {listed(lacking)}. Add a table with the "
            "headings Station, Latitude and Longitude, and a row for each."
        )


def around(gauges: list[Gauge], catchment: Catchment, notes: list[Note]) -> list[Gauge]:
    """Return the gauges that have a share of the catchment, then those that would if the first had not reported."""
    _require_positions(gauges)
    sharing = _with_a_share([gauge for gauge in gauges if not gauge.is_left_out], catchment)
    names = {gauge.name for gauge in sharing}
    distances = catchment.distances_km(*places(gauges))
    near = [gauge for gauge, km in zip(gauges, distances, strict=True) if km <= catchment.reach_km]
    others = [gauge for gauge in near if gauge.name not in names and not gauge.is_left_out]
    standing_by = _with_a_share(others, catchment) if others else []
    short = [gauge for gauge in _with_a_share(gauges, catchment) if gauge.is_left_out]
    typed = [gauge for gauge in gauges if gauge.weight]
    kept = {gauge.name: gauge for gauge in (*sharing, *typed, *standing_by, *short)}
    if unused := [gauge.name for gauge in gauges if gauge.name not in kept]:
        notes.append(Note(f"Not in the study, since other gauges are nearer to the catchment: {listed(unused)}."))
    for gauge, km in zip(gauges, distances, strict=True):
        if km > 4 * catchment.reach_km and (slip := catchment.slip(*places([gauge]))):
            notes.append(Note(f"{gauge.name} is {km:,.0f} km from the catchment. Check whether {slip}.", True))
    return list(kept.values())


def beside_known(
    gauges: list[Gauge], known: list[Gauge], catchment: Catchment | None, notes: list[Note]
) -> list[Gauge]:
    """Return the gauges that a saved study has, as it describes them, and the new ones that it would have chosen."""
    held = {gauge.name.casefold(): gauge for gauge in known}
    for gauge in gauges:
        if saved := held.get(gauge.name.casefold()):
            gauge.position, gauge.is_left_out = gauge.position or saved.position, saved.is_left_out
            gauge.weight = saved.weight if gauge.weight is None else gauge.weight
    new = [gauge for gauge in gauges if gauge.name.casefold() not in held]
    if catchment and new:
        if len(new) == len(gauges):
            _require_positions(new)
        if unplaced := [gauge.name for gauge in new if not gauge.position]:
            cure = "To have them considered, give a table of their positions too."
            notes.append(Note(f"Passed over, as gauges that the study lacks: {listed(unplaced)}. {cure}", True))
        chosen = around([gauge for gauge in (*known, *new) if gauge.position], catchment, [])
        return [gauge for gauge in gauges if gauge.name.casefold() in held or gauge in chosen]
    return gauges


def add_maxima(gauge: Gauge, records: list[Record], options: Options) -> Record:
    """Give a gauge its maxima, and return its record with the notes of its first duration and the warnings of all."""
    try:
        first, *others = found = _records_of_maxima(records, options)
    except annual.NoCompleteYear:
        return records[0]
    found.sort(key=lambda record: record.duration_h or 24)
    gauge.maxima = {float(record.duration_h or 24): record.depths_by_year for record in found}
    gauge.incomplete = {
        float(record.duration_h or 24): {each.year: each.depth for each in record.incomplete if each.year}
        for record in found
    }
    gauge.step_h = gauge.step_h or (first.duration_h or 24) / (first.observation_units or 1)
    further = [
        note._replace(text=f"In {record.duration_h:g} h: {note.text}")
        for record in others
        for note in record.notes
        if note.is_warning and note not in first.notes
    ]
    return replace(first, notes=[*first.notes, *further])
