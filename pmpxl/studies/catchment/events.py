"""The study's storms: found in the gauges' records, listed as totals, or read from a grid."""

from math import isnan, lcm

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.physical_pmp import depth_area, persisting_values
from pmpxl.core.series.annual_maxima import Series
from pmpxl.core.storms import catchment_storms
from pmpxl.core.storms.catchment_storms import Burst, Redrawing
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records.companions import side_tables
from pmpxl.records.companions.grids import GriddedStorm
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Record, listed
from pmpxl.studies.catchment.basin import USUAL_HOURS, Basin, Storm, Totals

_COARSEST_DEW_POINT_MINUTES = 360


def _clocks(series: list[Series], durations: list[float]) -> dict[float, list[Series]]:
    """Total the gauges, for each duration, in the finest step that serves those which are read often enough."""
    by_step: dict[int, list[Series]] = {}
    clocks = {}
    for hours in durations:
        minutes = round(hours * 60)
        if steps := [each.step_minutes for each in series if minutes % each.step_minutes == 0]:
            step = lcm(*steps, 1 if minutes % 60 else 60)
            if step not in by_step:
                by_step[step] = catchment_storms.on_one_clock(series, step)
            clocks[hours] = by_step[step]
    return clocks


def _stamp(burst: Burst) -> str:
    return str(burst.ends).replace("T", " ")[: 10 if burst.step_h >= 24 else 16]


def _dew_points(records: list[Record]) -> Record | None:
    """Return the first record that has dew points often enough, if any does."""
    having = (record for record in records if "dew_point" in record.weather)
    return next(
        (each for each in having if each.weather["dew_point"].step_minutes <= _COARSEST_DEW_POINT_MINUTES), None
    )


def _persisting(dew_points: Series, burst: Burst, hours: float) -> float | None:
    ends = burst.ends + np.timedelta64(round(burst.step_h * 60), "m")
    start, stop = dew_points.first_steps(np.array([ends - np.timedelta64(round(burst.hours * 60), "m"), ends]))
    held = persisting_values.Storm(burst.ends, 0, max(0, start), max(0, stop)).persisting(dew_points, hours)
    return None if isnan(held) else held


def _gap_notes(name: str, burst: Burst, records: list[Record], weights: Floats) -> list[Note]:
    wetter = (weights > 0) & (burst.partial > np.nanmax(burst.totals))
    return [
        Note(
            f"{records[index].station} has a gap in the {burst.hours:g} h of storm {name}, and is not used there. Yet "
            f"it recorded {burst.partial[index]:g} {records[index].units}, more than any other. Consider entering it "
            "on the Storm totals sheet.",
            is_warning=True,
        )
        for index in np.flatnonzero(wetter)
    ]


def find(basin: Basin, records: list[Record], redraw: Redrawing, options: Options) -> None:
    """Find the largest storms over the catchment, and add them to the basin. Each record must have a series."""
    series = [record.series for record in records if record.series]
    weights = redraw(np.ones((1, len(series)), dtype=bool))[0]
    moist = _dew_points(records)
    for bursts in catchment_storms.largest_storms(_clocks(series, basin.hours), redraw, options.storms):
        day = min(bursts, key=lambda burst: abs(burst.hours - 24))
        name = _stamp(day)[:10]
        dew_point = _persisting(moist.weather["dew_point"], day, options.persisting_h) if moist else None
        basin.storms.append(Storm(name, int(name[5:7]), dew_point))
        for burst in bursts:
            totals = zip(records, burst.totals.tolist(), strict=True)
            depths = {record.station: round(depth, 6) for record, depth in totals if not isnan(depth)}
            basin.totals.append(Totals(name, burst.hours, burst.step_h, _stamp(burst), depths))
            basin.notes += _gap_notes(name, burst, records, weights)
    basin.extraction = (
        f"The {len(basin.storms)} largest storms over the catchment were found in the gauges' records, by the weights "
        "that the study was made with. Each is named by its wettest day."
    )
    if moist:
        basin.monthly_dew_points = persisting_values.monthly_highest(moist.weather["dew_point"], options.persisting_h)
        basin.extraction += f" Dew points are those that persist for {options.persisting_h:g} h at {moist.station}."
    if len({each.step_minutes for each in series}) > 1:
        text = "The gauges are read at different steps. For the storms, finer ones were totalled from midnight."
        basin.notes.append(Note(text))


def add_totals(basin: Basin, listing: side_tables.Listing) -> None:
    """Add the storms of a table that has a row for each storm, duration and gauge."""
    steps = {gauge.name: gauge.step_h or 24 for gauge in basin.gauges}
    found: dict[tuple[str, float], Totals] = {}
    given = list(zip(*listing.aliases(), strict=True))
    known = [gauge.title for gauge in basin.gauges], [*steps]
    places = side_tables.matched(given, known)
    names = [own[0] if at is None else basin.gauges[at].name for own, at in zip(given, places, strict=True)]
    rows = zip(
        listing.texts("storm"),
        listing.hours(),
        listing.texts("date"),
        names,
        listing.depths(basin.units),
        strict=True,
    )
    for index, (storm, hours, ends, gauge, depth) in enumerate(rows):
        if not (storm and hours and gauge) or ((storm, hours) in found and gauge in found[storm, hours].depths):
            raise PmpxlError(f"{listing.where(index)} lacks a storm, a duration or a gauge, or repeats one. Mend it.")
        if gauge in steps and depth is not None:
            totals = found.setdefault((storm, hours), Totals(storm, hours, None, ends, {}))
            totals.depths[gauge] = depth
            found[storm, hours] = totals._replace(step_h=min(hours, max(totals.step_h or 0, steps[gauge])))
    if unknown := dict.fromkeys(gauge for gauge in names if gauge not in steps):
        text = f"Passed over in {listing.source.path.name}, as gauges that are not in the study: {listed(unknown)}."
        basin.notes.append(Note(text, is_warning=True))
    basin.totals += found.values()
    basin.storms += map(Storm, dict.fromkeys(storm for storm, _ in found))


def add_grid(basin: Basin, grid: GriddedStorm) -> None:
    """Add a gridded storm as its depth-area-duration table, as far as the grid reaches."""
    whole_h = grid.depths.shape[1] * grid.step_h
    wanted = sorted({*USUAL_HOURS, 18, *basin.hours, min(whole_h, max(USUAL_HOURS))})
    areas = floats([area for area in basin.table_areas if area <= grid.areas_km2.sum()])
    to_study = MM_PER_UNIT[grid.units] / MM_PER_UNIT[basin.units]
    for hours in wanted:
        steps = hours / grid.step_h
        if hours <= whole_h and abs(steps - round(steps)) < 1e-6:
            depths = depth_area.from_cells(grid.depths, grid.areas_km2, round(steps), areas) * to_study
            basin.tables.append((grid.name, float(hours), grid.step_h, *depths.round(6).tolist()))
    basin.storms.append(Storm(grid.name))
    basin.notes += grid.notes
