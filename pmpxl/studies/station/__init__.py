"""The station study: design rainfall and statistical PMP from one gauge's annual maxima."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.record import Record
from pmpxl.records.series import annual, selection
from pmpxl.studies import storm
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.station import (
    checks,
    data,
    design,
    fits,
    gumbel,
    limits,
    methods,
    peaks,
    plots,
    pmp,
    record,
    summary,
    trend,
)

_SHEETS = ("Data", "Record", "Trend", "Fits", "Gumbel", "Design", "Peaks", "Limits", "PMP", *storm.SHEETS)


def build(maxima: Record | None = None) -> bytes:
    """The workbook for a record of annual maxima, or the blank template. Its values are not yet computed."""
    maxima = maxima or Record("", "mm")
    book = StudyBook("station", "Design rainfall study", _SHEETS, has_data="COUNTA(in_maxima)>0")
    data.write(book, maxima)
    record.write(book, [trend.COVARIATES])
    trend.write(book)
    fits.write(book)
    gumbel.write(book)
    design.write(book)
    peaks.write(book, maxima)
    limits.write(book)
    pmp.write(book, confidence="in_confidence")
    plots.write(book.workings)
    storm_checks = storm.write(book, storm.Basis({"Design depth": "out_design_depth", **pmp.AT_THE_GAUGE}))
    return book.close(
        summary.write(book, maxima.title),
        checks=[*checks.CHECKS, *storm_checks],
        methods=methods.METHODS,
        references=methods.REFERENCES,
        notes=maxima.notes,
        notes_apply="calc_same_record",
    )


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    maxima = selection.one_duration(selection.one_station(reading.read(paths, options), options), options)
    return build(annual.with_peaks(maxima, options.rule))


HEADLINES = (
    ("Station", "{in_station}"),
    ("Record", "{out_years} annual maxima of {in_duration_h} h; the largest is {out_largest:depth}"),
    ("Design depth", "{out_design_depth:depth} at {in_return_period} years, before any factor"),
    ("Its limits", "{out_bayes_lower:depth} to {out_bayes_upper:depth} at {in_confidence}, allowing for the shape"),
    ("Its limits", "{out_design_lower:depth} to {out_design_upper:depth}, at a confidence of {in_confidence}"),
    (
        "PMP, WMO procedure",
        "{out_pmp_wmo:depth}; interval factor {out_interval_factor}, areal factor {out_area_factor}",
    ),
    ("Its sampling limits", "{out_pmp_wmo_lower:depth} to {out_pmp_wmo_upper:depth}, without the doubt about Km"),
    ("PMP, GEV", "{out_pmp_gev_factored:depth} on that basis; {out_pmp_gev:depth} before any factor"),
)
