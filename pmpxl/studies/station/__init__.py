"""The station study: design rainfall and statistical PMP from one gauge's annual maxima."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.record import Record
from pmpxl.records.series import selection
from pmpxl.studies import storm
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.station import checks, data, design, fits, methods, pmp, summary, workings

_STORM = storm.Basis({"design depth": "out_design_depth", **pmp.AT_THE_GAUGE})


def build(record: Record | None = None) -> bytes:
    """The workbook for a record of annual maxima, or the blank template. Its values are not yet computed."""
    record = record or Record("", "mm")
    book = Book("Design rainfall study")
    summary_page = book.page("Summary", [32, 12, 7, 47])
    data.write(book, record)
    fits.write(book)
    design.write(book)
    pmp.write(book)
    storm.write(book, _STORM)
    checks_page = frame.checks_sheet(book)
    frame.methods_page(book, methods.METHODS, methods.REFERENCES)
    workings_page = workings.write(book, record)
    fits.write_workings(workings_page)
    pmp.write_workings(workings_page)
    storm.write_workings(workings_page, _STORM)
    frame.checks_page(checks_page, workings_page, [*checks.CHECKS, *storm.CHECKS], record.notes, "calc_same_record")
    summary.write(summary_page, record.title)
    return book.to_bytes()


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(selection.one_duration(selection.one_station(reading.read(paths, options), options), options))


HEADLINES = (
    ("Station", "{in_station}"),
    ("Record", "{out_years} annual maxima of {in_duration_h} h; the largest is {out_largest:depth}"),
    ("Design depth", "{out_design_depth:depth} at {in_return_period} years, before any factor"),
    ("Its limits", "{out_design_lower:depth} to {out_design_upper:depth}, at a confidence of {in_confidence}"),
    ("PMP, WMO procedure", "{out_pmp_wmo:depth}, with interval factor {out_interval_factor}"),
    ("PMP, GEV", "{out_pmp_gev_factored:depth} on that basis; {out_pmp_gev:depth} before any factor"),
)
