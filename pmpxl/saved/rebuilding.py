"""Today's template for a saved study: with its provenance and with room for its entries, but not yet with those."""

import re
from collections.abc import Callable, Mapping
from math import nan

from pmpxl.records.record import Maximum, Note, Record
from pmpxl.saved.entries import PEAK_HEADINGS, Rows, extent, persisting_hours
from pmpxl.studies import templates
from pmpxl.studies.catchment.basin import Basin, Gauge, Storm, Totals
from pmpxl.studies.physical.inputs import Evidence
from pmpxl.studies.regional.inputs import Region, Station
from pmpxl.studies.sheets.gauge.data import MOST_YEARS
from pmpxl.studies.sheets.storm.borrowed import Borrowed, Given, Lender
from pmpxl.xlsx.workbook import Workbook

Entries = Mapping[str, Rows]


def _text(book: Workbook, name: str) -> str:
    return str(book.value(name) or "")


def _rows(entries: Entries, *prefixes: str) -> int:
    """The most that are used by any range whose name starts so."""
    return max((extent(rows)[0] for name, rows in entries.items() if name.startswith(prefixes)), default=0)


def _notes(book: Workbook) -> list[Note]:
    """Those that are warnings come first, and each of them has a row among the checks."""
    warned = sum(row[0] == "Reading the file" for row in book.read("table_checks"))
    texts = [str(row[0]) for row in book.read("doc_notes") if row[0]]
    return [Note(text, index < warned) for index, text in enumerate(texts)]


def _record(book: Workbook) -> Record:
    return Record("", "mm", notes=_notes(book), source=_text(book, "doc_source"), checksum=_text(book, "doc_checksum"))


def _station(book: Workbook, entries: Entries) -> Record:
    record = _record(book)
    depths = (row[0] for row in entries["in_maxima"][:MOST_YEARS])
    record.maxima = [Maximum(None, depth) for depth in depths if isinstance(depth, float)]
    return record


def _durations(book: Workbook, entries: Entries) -> list[Record]:
    record = _record(book)
    years = _rows(entries, "in_duration_maxima", "the years beside in_duration_maxima")
    record.maxima = [Maximum(year, 0.0) for year in range(1, years + 1)]
    return [record]


def _region(book: Workbook, entries: Entries) -> Region:
    columns = (extent(entries[name])[1] for name in ("in_network", "in_network_names", "in_peaks", PEAK_HEADINGS))
    listed = _rows(
        entries, "in_names", "in_lat", "in_lon", "in_leave_out", "in_years", "in_mean", "in_sd", "in_largest"
    )
    stations = [Station("") for _ in range(max(listed, *columns))]
    if stations:
        years = max(_rows(entries, "the years"), extent(entries["in_network"])[0])
        stations[0].maxima = dict.fromkeys(range(years), 0.0)
        stations[0].peaks = [0.0] * extent(entries["in_peaks"])[0]
    record = _record(book)
    return Region(stations, notes=record.notes, source=record.source, checksum=record.checksum)


def _lent(entries: Entries) -> Borrowed:
    """Only a study of format 3 or later has any."""
    if "in_nearby_maxima" not in entries:
        return Borrowed()
    columns = max(extent(rows)[1] for name, rows in entries.items() if name.startswith("in_nearby_"))
    years = dict.fromkeys(range(_rows(entries, "in_nearby_maxima", "the years beside in_nearby_maxima")), 0.0)
    periods = max(extent(entries[name])[1] for name in ("in_given_periods", "in_given_depths"))
    given = Given("", [0] * periods, {row: [] for row in range(_rows(entries, "in_given_hours", "in_given_depths"))})
    return Borrowed([Lender("", {0: years})] * columns, given)


def _evidence(book: Workbook, entries: Entries) -> Evidence:
    evidence = Evidence(_station(book, entries), extraction=_text(book, "doc_extraction"), lent=_lent(entries))
    evidence.persisting_h = persisting_hours(book)
    headings = " ".join(map(str, book.read("table_storms_headings")[0]))
    if unit := re.search(r"Persisting wind \((.+?)\)", headings):
        evidence.record.wind_unit = unit[1]
    storms = _rows(entries, "in_storms", "in_storm_months", "in_storm_de", "in_storm_winds", "in_max_")
    evidence.storms = [(None,) * 5] * storms
    for key in ("dew_point", "wind"):
        years = _rows(entries, f"in_monthly_{key}s", f"the years beside in_monthly_{key}s")
        evidence.monthly[key] = {year: [nan] * 12 for year in range(years)}
    # The template makes room for a curve of each storm and duration that these hold, and an envelope of each duration.
    curves, durations = _rows(entries, "in_curve_storms", "in_curve_hours"), _rows(entries, "in_envelope_hours")
    evidence.isohyets = [(str(at), None, None, None) for at in range(curves)]
    evidence.isohyets[:durations] = [(str(at), at + 0.5, None, None) for at in range(durations)]
    filler = evidence.isohyets[0] if evidence.isohyets else (None,) * 4
    evidence.isohyets += [filler] * (_rows(entries, "in_isohyet_") - len(evidence.isohyets))
    evidence.gauges = [(*filler, None)] * _rows(entries, "in_gauge_")
    return evidence


def _gauges(entries: Entries) -> list[Gauge]:
    """Between them they have as many durations, columns and years as the study."""
    hours = {cell for cell in entries["in_maxima_hours"][0] if isinstance(cell, float)}
    durations = max(len(hours), _rows(entries, "in_areal_hours", "in_areal_factors", "in_adopted_hours"), 1)
    columns = max(extent(entries[name])[1] for name in ("in_gauge_maxima", "in_maxima_gauges", "in_maxima_hours"))
    listed = _rows(entries, "in_gauges", "in_lat", "in_lon", "in_weights", "in_total_gauges", "in_storm_totals")
    years = dict.fromkeys(range(_rows(entries, "in_gauge_maxima", "the years beside in_gauge_maxima")), 0.0)
    gauges = [Gauge("") for _ in range(max(listed, -(-columns // durations)))]
    for column in range(columns):
        gauges[column // durations].maxima[column % durations] = years
    return gauges


def _basin(book: Workbook, entries: Entries) -> Basin:
    record, points = _record(book), extent(entries["in_pattern_shares"])[1]
    totals = max(extent(entries[name])[1] for name in ("in_storm_totals", "in_total_storms", "in_total_hours"))
    months = _rows(entries, "in_monthly_dew_points", "the years beside in_monthly_dew_points")
    return Basin(
        outline=[(None, None)] * _rows(entries, "in_outline_"),
        gauges=_gauges(entries),
        storms=[Storm("")] * _rows(entries, "in_storm_names", "in_storm_dew_points"),
        totals=[Totals("", 0, None, "", {})] * totals,
        tables=[()] * _rows(entries, "in_table_storms", "in_table_depths"),
        monthly_dew_points={year: [nan] * 12 for year in range(months)},
        published=[()] * _rows(entries, "in_published_"),
        patterns=[(None,) * (points + 2)] * _rows(entries, "in_pattern_"),
        lent=_lent(entries),
        extraction=_text(book, "doc_extraction"),
        notes=record.notes,
        source=record.source,
        checksum=record.checksum,
    )


STAND_INS: dict[str, Callable[[Workbook, Entries], object]] = {
    "station": _station,
    "regional": _region,
    "physical": _evidence,
    "idf": _durations,
    "catchment": _basin,
}


def template_for(book: Workbook, entries: Entries) -> Workbook:
    """Its input cells hold stand-ins, which only set the size of each table."""
    name = templates.name_of(book)
    lent = {"lent": _lent(entries)} if name in ("station", "idf") else {}
    return Workbook(templates.template(name).build(STAND_INS[name](book, entries), **lent), "Today's template")
