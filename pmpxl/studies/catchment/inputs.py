"""Reading the files of a catchment study. Each is known by what it holds, so they may come in any order."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np

from pmpxl.core.numerics import floats
from pmpxl.core.regions.catchment import Catchment
from pmpxl.core.regions.interpolation import distance_km
from pmpxl.core.storms.catchment_storms import Redrawing, in_proportion
from pmpxl.errors import PmpxlError
from pmpxl.records import reading
from pmpxl.records.companions import given_roles, grids, outlines, patterns, published, side_tables
from pmpxl.records.options import Options
from pmpxl.records.record import INCOMPLETE, Note, Record, listed
from pmpxl.records.series import selection
from pmpxl.studies.catchment import events, gauges
from pmpxl.studies.catchment.basin import Basin, Gauge
from pmpxl.studies.kit.entries import Row
from pmpxl.studies.sheets.storm import borrowed

MOST_CORNERS = 1000
MOST_GAUGES = 500
_SHORTEST_PUBLISHED_PERIOD = 50


def _corners(outline: outlines.Outline, notes: list[Note]) -> list[Row]:
    """Return the outline as rows of latitude and longitude.

    A long outline is simplified, since every cell that uses it reads it whole.
    """
    import shapely

    shape, degrees = outline.shape, 1e-5
    while shapely.get_num_coordinates(shape) > MOST_CORNERS and degrees < 0.01:
        shape, degrees = outline.shape.simplify(degrees), 1.5 * degrees
    if shape is not outline.shape:
        change = shape.area / outline.shape.area - 1
        counts = " to ".join(f"{shapely.get_num_coordinates(each):,}" for each in (outline.shape, shape))
        text = f"The outline was simplified from {counts} corners, which changes its area by {change:.3%}."
        notes.append(Note(text, is_warning=abs(change) > 0.002))
    rows: list[Row] = []
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        rows += [*((latitude, longitude) for longitude, latitude in ring.coords), (None, None)]
    return rows[:-1]


def _sorted_out(paths: Sequence[Path], options: Options) -> dict[ModuleType, list[Path]]:
    """Group the files by the module that reads each. A workbook may have published depths beside other tables."""
    readers = outlines, grids, patterns
    found: dict[ModuleType, list[Path]] = {reader: [] for reader in (*readers, published, reading)}
    for path in paths:
        own = (reader for reader in readers if not given_roles.names(path, options) and reader.looks_like(path))
        if reader := next(own, None):
            found[reader].append(path)
            continue
        if published.is_among_the_sheets(path, options):
            found[published].append(path)
        if not published.looks_like(path, options):
            found[reading].append(path)
    return found


def _type_weights(chosen: list[Gauge], weights: Sequence[float]) -> None:
    """Give the gauges the user's weights, in a study with no outline. A single gauge needs none."""
    if weights and len(weights) != len(chosen):
        raise PmpxlError(
            f"in_weights has {len(weights)} values for {len(chosen)} gauges. Give one for each, in this order: "
            f"{listed(gauge.name for gauge in chosen)}."
        )
    if not weights and len(chosen) == 1:
        weights = [1.0]
    for gauge, weight in zip(chosen, weights, strict=False):
        gauge.weight = weight


def _redrawing(basin: Basin, used: list[Gauge], catchment: Catchment | None) -> Redrawing:
    typed = floats([gauge.weight or 0 for gauge in used])
    if catchment and typed.sum() < 0.995:
        return partial(catchment.redrawn, *gauges.places(used))
    if not typed.any():
        text = "No weights were given, so the storms were chosen by the plain mean of the gauges."
        basin.notes.append(Note(text, is_warning=True))
    return in_proportion(typed if typed.any() else np.ones(len(used)))


def _notes(records: list[Record], weighted: set[str], minor: set[str]) -> list[Note]:
    """Collect the records' notes.

    A doubt about a gauge that has no weight is noted, but is no warning. Nor is an incomplete year at a minor gauge.
    """
    idle = tuple(f"{record.station}: " for record in records if record.station not in weighted)
    slight = tuple(f"{name}: " for name in minor)

    def is_harmless(text: str) -> bool:
        return text.startswith(idle) or (text.startswith(slight) and INCOMPLETE in text)

    return [Note(note.text) if is_harmless(note.text) else note for note in selection.notes_of(records)]


def _add_lenders(
    basin: Basin, everyone: list[Gauge], records: gauges.Records, catchment: Catchment | None, options: Options
) -> None:
    """Add the recording gauges that lend their ratios to the design storm, even those outside the outline."""
    lenders = [
        replace(each, is_own=False, position=gauge.position)
        for gauge in everyone
        for each in borrowed.own_record(records[gauge.name], options)
    ]
    files = [path for path in options.nearby if not published.looks_like(path, options)]
    nearby = borrowed.nearby_gauges(basin.lent, files, options) if files else []

    def km_to(position: borrowed.Position) -> float:
        if catchment:
            return float(catchment.distances_km(*floats([position]).T)[0])
        return min(distance_km(position, gauge.position) for gauge in basin.gauges if gauge.position)

    is_placed = catchment or any(gauge.position for gauge in basin.gauges)
    distinct = {each.name: each for each in (*lenders, *nearby)}
    borrowed.add_lenders(basin.lent, list(distinct.values()), km_to if is_placed else None)


def _add_gauges(
    basin: Basin, sources: list[reading.Source], catchment: Catchment | None, options: Options, known: list[Gauge]
) -> None:
    lists, others = side_tables.sort_out(sources, options, ("coordinates", "weights", "totals"))
    if not others:
        raise PmpxlError(
            "A catchment study needs its gauges' records. Add their daily or hourly rain, or their maxima."
        )
    found = reading.read_sources(others, replace(options, many_stations=True, weather=True))
    records = {each[0].station: each for each in selection.by_station(found, options)}
    everyone = gauges.described(records, [lists[kind] for kind in ("coordinates", "weights") if kind in lists])
    if not catchment and not known:
        _type_weights(everyone, options.weights)
    elif catchment and options.weights:
        raise PmpxlError(
            "With an outline the study chooses its gauges and their order, so in_weights cannot be set yet. Add a "
            "table with the headings Station and Weight, or type the weights on the finished study's Catchment sheet."
        )
    gauges.leave_out_short(everyone, records, options)
    basin.units = found[0].units
    if known:
        basin.gauges = gauges.beside_known(everyone, known, catchment, basin.notes)
    else:
        basin.gauges = gauges.around(everyone, catchment, basin.notes) if catchment else everyone
    if len(basin.gauges) > MOST_GAUGES:
        raise PmpxlError(f"There are {len(basin.gauges):,} gauges, and room for {MOST_GAUGES}. Give those nearest.")
    if short := [gauge.name for gauge in basin.gauges if gauge.is_left_out]:
        text = f"Marked to be left out on the Catchment sheet, for too few complete years: {listed(short)}."
        basin.notes.append(Note(text, is_warning=True))
    kept = [gauges.add_maxima(gauge, records[gauge.name], options) for gauge in basin.gauges]
    basin.notes += _notes(kept, gauges.weighted(basin.gauges, catchment), gauges.minor(basin.gauges, catchment))
    if options.rule.months < 12 and kept[0].series:
        text = f"The maxima are of {options.rule.months} months of each year. A storm of another season may be larger."
        basin.notes.append(Note(text, is_warning=True))
    used = [(gauge, each) for gauge, each in zip(basin.gauges, kept, strict=True) if not gauge.is_left_out]
    _add_lenders(basin, everyone, records, catchment, options)
    if "totals" in lists:
        events.add_totals(basin, lists["totals"])
    elif timed := [(gauge, each) for gauge, each in used if each.series]:
        redraw = _redrawing(basin, [gauge for gauge, _ in timed], catchment)
        events.find(basin, [each for _, each in timed], redraw, options)
    basin.notes += [note for listing in lists.values() for note in listing.source.notes]


def _add_published(basin: Basin, path: Path, catchment: Catchment | None, options: Options) -> None:
    """Add a file's published depths to the basin.

    The Published sheet takes every PMP, and the design depths that can be compared: those of the study's durations, at
    the rarer return periods. The first design depths at a point also fill in the other durations.
    """
    found = published.read_published(path, basin.units, options)
    kept = [
        each
        for each in found.values
        if not each.return_period
        or each.area_km2
        or (each.hours in basin.hours and each.return_period >= _SHORTEST_PUBLISHED_PERIOD)
    ]
    basin.published += [
        (each.source, each.hours, each.return_period, each.area_km2 or None, each.depth) for each in kept
    ]
    basin.notes += found.notes
    tables = borrowed.by_source([each for each in found.values if each.return_period and not each.area_km2])
    for table in (each for each in tables if each.depths.keys() - basin.hours):
        if basin.lent.given.depths:
            text = (
                f"The design storm takes other durations from {basin.lent.given.source}, and not from {table.source}."
            )
            basin.notes.append(Note(text, is_warning=True))
        else:
            basin.lent.given = table
    if passed := len(found.values) - len(kept):
        text = (
            f"Not compared, from {path.name}: {passed} values for other durations than the study's, or for return "
            f"periods under {_SHORTEST_PUBLISHED_PERIOD} years."
        )
        basin.notes.append(Note(text, is_warning=not kept and basin.lent.given not in tables))
    if catchment and found.position:
        km = catchment.distances_km(*floats([found.position]).T)[0]
        if km > 10:
            basin.notes.append(Note(f"{path.name} is for a point {km:,.0f} km from the catchment. Check it.", True))


def _add_patterns(basin: Basin, path: Path) -> None:
    found = patterns.read_patterns(path)
    wanted = {*basin.hours, *(each.duration_h for each in found if len({each.duration_h for each in found}) == 1)}
    kept = [each for each in found if each.duration_h in wanted]
    basin.patterns += [(each.name, each.duration_h, *map(float, each.cumulative)) for each in kept]
    basin.notes += [note for each in kept for note in each.notes]
    if passed := len(found) - len(kept):
        text = f"Passed over in {path.name}: {passed} patterns for other durations than the study's."
        basin.notes.append(Note(text, is_warning=not kept))


def _add_outline(basin: Basin, paths: list[Path]) -> Catchment | None:
    if len(paths) > 1:
        raise PmpxlError(f"There is more than one outline: {listed(path.name for path in paths)}. Give one.")
    if not paths:
        return None
    outline = outlines.read_outline(paths[0])
    basin.name, basin.outline = outline.name, _corners(outline, basin.notes)
    basin.notes += outline.notes
    return _enclosed(basin, basin.outline)


def _enclosed(basin: Basin, outline: list[Row]) -> Catchment:
    """Return the catchment inside an outline, and add its area to those of the basin's depth-area tables."""
    catchment = Catchment(*np.array(outline, dtype=float).T)
    basin.table_areas = tuple(sorted({*basin.table_areas, catchment.area_km2}))
    return catchment


def read(paths: Sequence[Path], options: Options, known: Basin | None = None) -> Basin:
    """Read the files of a study.

    `known` has the outline and the gauges of a study that is being updated, which the files need not give again.
    """
    basin, found = Basin(), _sorted_out(paths, options)
    found[published] += [path for path in options.nearby if published.looks_like(path, options)]
    given = list(dict.fromkeys([*found[outlines], *filter(None, [options.basin])]))
    catchment = _add_outline(basin, given)
    if known and known.outline and not catchment:
        catchment = _enclosed(basin, known.outline)
    sources = [reading.Source.open(path) for path in found[reading]]
    _add_gauges(
        basin,
        sources,
        catchment,
        replace(options, span=None) if found[grids] else options,
        known.gauges if known else [],
    )
    for path in found[grids]:
        events.add_grid(basin, grids.read_grid(path, options.units, options.span))
    for path in found[published]:
        _add_published(basin, path, catchment, options)
    for path in found[patterns]:
        _add_patterns(basin, path)
    if len({storm.name for storm in basin.storms}) < len(basin.storms):
        raise PmpxlError("Two storms have one name. A gridded storm is named after its file, so rename that.")
    others = (*given, *found[grids], *found[published], *found[patterns])
    basin.source, basin.checksum = reading.provenance(
        [*sources, *basin.lent.sources, *map(reading.Source.open, others)]
    )
    return basin
