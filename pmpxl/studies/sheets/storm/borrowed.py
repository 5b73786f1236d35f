"""What a study borrows for the durations that its record lacks: recording gauges, and a table of published depths."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from pathlib import Path

from pmpxl.core.regions.interpolation import distance_km
from pmpxl.core.storms.ratios import FEWEST_YEARS
from pmpxl.errors import PmpxlError
from pmpxl.records import reading
from pmpxl.records.companions import published, side_tables
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Record, listed
from pmpxl.records.series import annual, selection
from pmpxl.records.sources import netcdf

Position = tuple[float, float]
PMP = "PMP"  # the heading of a column of PMPs
MOST_GAUGES, NEAREST = 10, 3  # of a larger network, only the nearest are taken
_FAR_KM = 100


@dataclass
class Lender:
    """Holds a gauge that lends its ratios. `maxima` are by duration in hours, and then by year."""

    name: str
    maxima: dict[float, dict[int, float]]
    step_h: float | None = None
    is_own: bool = False
    position: Position | None = None
    notes: list[Note] = field(default_factory=list)


@dataclass
class Given:
    """Holds a table of published depths, with a row for each duration in hours and a depth for each period."""

    source: str = ""
    periods: list[float | str] = field(default_factory=list)
    depths: dict[float, list[float | None]] = field(default_factory=dict)
    are_intervals: bool = False  # the periods are average recurrence intervals
    over_catchment: bool = False


@dataclass
class Borrowed:
    """Holds all that a study borrows, with the notes and the files from reading it."""

    lenders: list[Lender] = field(default_factory=list)
    given: Given = field(default_factory=Given)
    notes: list[Note] = field(default_factory=list)
    sources: list[reading.Source] = field(default_factory=list)

    def credited(self, record: Record) -> Record:
        """Return the record with the borrowed files added to its provenance."""
        if not self.sources:
            return record
        names, checksums = reading.provenance(self.sources)
        return replace(record, source=f"{record.source}, {names}", checksum=f"{record.checksum} {checksums}")


def lender(records: list[Record], options: Options) -> Lender | None:
    """Return one gauge as a lender, or None unless enough years have maxima of both 24 h and another duration."""
    try:
        found = selection.all_durations(records, replace(options, duration_h=None))
    except annual.NoCompleteYear:
        return None
    maxima = {float(each.duration_h or 24): each.depths_by_year for each in found}
    days = maxima.get(24, {}).keys()
    kept = {hours: depths for hours, depths in maxima.items() if len(depths.keys() & days) >= FEWEST_YEARS}
    if len(kept) < 2:
        return None
    first = found[0]
    notes = [*first.notes, *(note for each in found for note in each.notes if note.is_warning)]
    if short := [f"{hours:.3g}" for hours in maxima if hours not in kept]:
        notes.append(Note(f"Its maxima of {listed(short)} h have under {FEWEST_YEARS} years, and lend no ratio."))
    step_h = (first.duration_h or 24) / (first.observation_units or 1)
    return Lender(first.station, kept, step_h, position=first.position, notes=list(dict.fromkeys(notes)))


def own_record(records: list[Record], options: Options, longest_h: float = inf) -> list[Lender]:
    """Return the study's own gauge as a lender if it has maxima of less than a day, and otherwise an empty list."""
    series = records[0].series
    if (series and series.step_minutes >= 1440) or not (found := lender(records, options)) or min(found.maxima) >= 24:
        return []
    maxima = {hours: depths for hours, depths in found.maxima.items() if hours <= longest_h}
    return [replace(found, maxima=maxima, is_own=True, notes=[])]


def _read_gauges(source: reading.Source, options: Options) -> list[Record]:
    """Read the records in a file of gauges nearby.

    The reading flags describe the study's own file, so another is read with them only if it cannot be read without.
    """
    try:
        return reading.read_sources([source], Options(rule=options.rule))
    except PmpxlError:
        at = options.at if netcdf.is_netcdf(source.path) else None
        return reading.read_sources([replace(source, notes=[])], replace(options, station=None, duration_h=None, at=at))


def nearby_gauges(borrowed: Borrowed, paths: Sequence[Path], options: Options) -> list[Lender]:
    """Return every gauge in those files that has ratios to lend, and note the others in `borrowed`."""
    sources = [reading.Source.open(path) for path in paths]
    borrowed.sources += sources
    lists, others = side_tables.sort_out(sources, Options(role=options.role), ("coordinates",))
    records = [record for source in others for record in _read_gauges(source, options)]
    found = {each[0].station: lender(each, options) for each in selection.by_station(records, Options())}
    if idle := [name for name, each in found.items() if each is None]:
        text = (
            f"Not used as gauges nearby: {listed(idle)}. Each needs {FEWEST_YEARS} years of maxima of 24 h and of "
            "another duration."
        )
        borrowed.notes.append(Note(text, is_warning=len(found) <= MOST_GAUGES or len(idle) == len(found)))
    lenders = list(filter(None, found.values()))
    if listing := lists.get("coordinates"):
        for each, position in zip(lenders, listing.positions_of([(each.name,) for each in lenders]), strict=True):
            each.position = position or each.position
        borrowed.notes += listing.source.notes
    return lenders


def add_lenders(borrowed: Borrowed, lenders: list[Lender], km_to: Callable[[Position], float] | None) -> None:
    """Add all of a few gauges to `borrowed`, or the nearest of many, and warn of any that is far away."""
    km = {each.name: km_to(each.position) for each in lenders if km_to and each.position}
    if len(lenders) > MOST_GAUGES:
        if len(km) < len(lenders):
            raise PmpxlError(
                f"There are {len(lenders):,} recording gauges, and the nearest cannot be told without their positions "
                f"and the site's. Give at most {MOST_GAUGES}, or add a table with the headings Station, Latitude and "
                "Longitude."
            )
        count, lenders = len(lenders), sorted(lenders, key=lambda each: km[each.name])[:NEAREST]
        borrowed.notes.append(Note(f"Of {count:,} recording gauges, the {NEAREST} nearest lend their ratios."))
    for each in lenders:
        if km.get(each.name, 0) > _FAR_KM:
            text = f"{each.name} lends its ratios from {km[each.name]:,.0f} km away. Check that its climate is alike."
            borrowed.notes.append(Note(text, is_warning=True))
        borrowed.notes += [note._replace(text=f"{each.name}: {note.text}") for note in each.notes]
    borrowed.lenders += lenders


def by_source(values: Sequence[published.PublishedValue]) -> list[Given]:
    """Sort published values into a table for each source and area."""
    groups: dict[tuple[str, float], list[published.PublishedValue]] = defaultdict(list)
    for value in values:
        groups[value.source, value.area_km2].append(value)
    tables = []
    for (source, area_km2), group in groups.items():
        depths = {(each.hours, each.return_period): each.depth for each in group}
        periods = sorted({period for _, period in depths}, key=lambda period: period or inf)
        durations = sorted({hours for hours, _ in depths})
        rows = {hours: [depths.get((hours, period)) for period in periods] for hours in durations}
        tables.append(Given(source, [each or PMP for each in periods], rows, group[0].is_partial, area_km2 > 0))
    return tables


def _add_given(borrowed: Borrowed, paths: Sequence[Path], units: str, site: Position | None, options: Options) -> None:
    found = [published.read_published(path, units, options) for path in paths]
    values = [value for each in found for value in each.values]
    if len(tables := by_source(values)) > 1:
        raise PmpxlError(
            f"{listed(path.name for path in paths)}: the published depths are of {len(tables)} sources or areas, and "
            "the design storm takes one. Keep the rows of one source, for a point or for the catchment."
        )
    borrowed.given = tables[0]
    borrowed.sources += map(reading.Source.open, paths)
    borrowed.notes += [note for each in found for note in each.notes]
    if area_km2 := values[0].area_km2:
        text = f"The published depths are for {area_km2:,g} km2, and take no areal factor. Check that it is the area."
        borrowed.notes.append(Note(text, is_warning=True))
    for each in found:
        if site and each.position and (km := distance_km(site, each.position)) > 10:
            borrowed.notes.append(Note(f"{each.source} is for a point {km:,.0f} km from the gauge. Check it.", True))


def records_among(paths: Sequence[Path], options: Options) -> list[Path]:
    """Return the files that are not published depths, and raise an error if there is none."""
    if not (records := [path for path in paths if not published.looks_like(path, options)]):
        raise PmpxlError(
            f"{listed(path.name for path in paths)} holds published depths, which fill in the durations that a record "
            "lacks. Add the gauge's own record."
        )
    return records


def _listed_position(site: Record, paths: Sequence[Path], options: Options) -> Position | None:
    lists, _ = side_tables.sort_out([*map(reading.Source.open, paths)], Options(role=options.role), ("coordinates",))
    return lists["coordinates"].positions_of([(site.station, site.name)])[0] if lists else None


def read(site: Record, other_paths: Sequence[Path], options: Options) -> Borrowed:
    """Read what a study of one gauge borrows: published depths, and the gauges of --nearby.

    The published depths may be among the study's own files, or among those of --nearby.
    """
    borrowed, paths = Borrowed(), list(dict.fromkeys([*other_paths, *options.nearby]))
    tables = [path for path in paths if published.is_among_the_sheets(path, options)]
    gauges = [path for path in options.nearby if path not in tables]
    position = site.position or _listed_position(site, gauges, options)
    if tables:
        _add_given(borrowed, tables, site.units, position, options)
    if gauges:
        km_to = (lambda other: distance_km(position, other)) if position else None
        add_lenders(borrowed, nearby_gauges(borrowed, gauges, options), km_to)
    return borrowed
