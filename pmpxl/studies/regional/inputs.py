"""What a regional study is made from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.records import reading
from pmpxl.records.companions import side_tables
from pmpxl.records.options import Options
from pmpxl.records.record import Gaps, Note, Record, listed
from pmpxl.records.series import annual, selection
from pmpxl.records.sources import sheets
from pmpxl.studies.kit import by_year
from pmpxl.studies.kit.parts import Content

MOST_STATIONS = 5000

Stations = list[list[Record]]  # each one's records, one for each duration


@dataclass
class Station:
    """A station of the region. `statistics` are years, mean, SD and largest, for one that has no maxima."""

    name: str
    aliases: tuple[str, ...] = ()
    position: tuple[float | None, float | None] = (None, None)
    maxima: dict[int, Content] = field(default_factory=dict)
    peaks: list[float] = field(default_factory=list)
    statistics: tuple[float | None, ...] = (None,) * 4


@dataclass
class Region:
    stations: list[Station] = field(default_factory=list)
    units: str = "mm"
    duration_h: float | None = None
    observation_units: int | None = None
    notes: list[Note] = field(default_factory=list)
    source: str = ""
    checksum: str = ""


def _station(record: Record, options: Options) -> Station:
    station = Station(record.station, (record.station, record.name), record.position or (None, None))
    station.maxima = by_year.cells_of(record)
    if peaks := annual.with_peaks(record, options.rule).peaks:
        station.peaks = peaks.depths.tolist()
    return station


def _stations(sources: list[reading.Source], options: Options, already_read: Stations | None) -> Stations:
    """Return each station's records, and read the files again only if that could change them.

    One table that held several stations would be read the same way again. Several sheets or files might not.
    """
    if already_read and len(sources) == 1 and not sheets.is_workbook(sources[0].content):
        for record in chain.from_iterable(already_read):
            record.notes = [note for note in record.notes if not isinstance(note, Gaps)]
        return already_read
    return selection.by_station(reading.read_sources(sources, replace(options, many_stations=True)), options)


def _from_records(stations: Stations, options: Options) -> Region:
    records, notes = selection.network(stations, options)
    first = records[0]
    notes += selection.notes_of(records)
    readings = {record.observation_units or 1 for record in records}
    if len(readings) > 1:
        notes.append(
            Note("The gauges are read at different steps. The coarsest sets the interval factor for all.", True)
        )
    return Region([_station(each, options) for each in records], first.units, first.duration_h, min(readings), notes)


def _add_statistics(region: Region, listing: side_tables.Listing, options: Options) -> None:
    """Add the stations of a table of statistics, which must be of the study's duration."""
    stated = sorted(set(filter(None, listing.hours())))
    if not region.stations:
        region.units, region.duration_h = listing.unit("mean") or "mm", options.duration_h or next(iter(stated), None)
    if others := [f"{hours:g} h" for hours in stated if hours != (region.duration_h or 24)]:
        raise PmpxlError(
            f"{listing.place} has statistics of {listed(others)}, and the study is of {region.duration_h or 24:g} h. "
            "Keep only those of the study's duration."
        )
    listing.require_each_once("years", "mean", "sd", "maximum")
    columns = [listing.numbers("years"), *(listing.depths(region.units, role) for role in ("mean", "sd", "maximum"))]
    names = list(zip(*listing.aliases(), strict=True))
    for aliases, position, *statistics in zip(names, listing.positions_of(names), *columns, strict=True):
        region.stations.append(Station(aliases[0], aliases, position or (None, None), statistics=tuple(statistics)))


def _add_coordinates(region: Region, listing: side_tables.Listing) -> None:
    positions = listing.positions_of([station.aliases for station in region.stations])
    for station, position in zip(region.stations, positions, strict=True):
        station.position = position or station.position
    if lacking := [station.name for station in region.stations if None in station.position]:
        region.notes.append(Note(f"Not in {listing.source.path.name}, and so not on a map: {listed(lacking)}.", True))


def read(paths: Sequence[Path], options: Options, already_read: Stations | None = None, *, fewest: int = 2) -> Region:
    """Read a region's files. `already_read` is what the same files gave when one station was expected."""
    sources = [reading.Source.open(path) for path in paths]
    found, others = side_tables.sort_out(sources, options, ("statistics", "coordinates"))
    region = _from_records(_stations(others, options, None if found else already_read), options) if others else Region()
    if "statistics" in found:
        _add_statistics(region, found["statistics"], options)
    if "coordinates" in found:
        _add_coordinates(region, found["coordinates"])
    if not fewest <= len(region.stations) <= MOST_STATIONS:
        raise PmpxlError(
            f"A regional study takes 2 to {MOST_STATIONS:,} stations, and the files hold {len(region.stations):,}. "
            "For one, use --template station. If each column is a station, give --across stations."
        )
    region.notes += [note for listing in found.values() for note in listing.source.notes]
    region.source, region.checksum = reading.provenance(sources)
    return region
