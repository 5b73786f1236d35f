"""The station study: design rainfall and statistical PMP from one gauge's annual maxima."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.record import Record
from pmpxl.records.series import annual, selection
from pmpxl.records.series.longer import Longer, beside
from pmpxl.studies.kit.parts import F
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge import data, pmp, record
from pmpxl.studies.sheets.storm import borrowed
from pmpxl.studies.station import (
    checks,
    design,
    fits,
    gumbel,
    limits,
    longer,
    longer_maxima,
    methods,
    peaks,
    plots,
    summary,
    trend,
    updating,
    upgrading,
)
from pmpxl.studies.station.figures import FIGURES

_TABS = (
    Tab("Data", Job.TYPING, "The annual maxima, with those of 2 and 3 days"),
    Tab("Design", Job.RESULTS, "Design depths by return period, and risk"),
    Tab("Limits", Job.RESULTS, "Limits that allow for the shape; historical storms"),
    Tab("PMP", Job.RESULTS, "Three statistical PMPs, step by step"),
    *storm.TABS,
    Tab("Fits", Job.RESULTS, "Other distributions and methods, side by side"),
    Tab("Gumbel", Job.RESULTS, "Gumbel's distribution by five methods"),
    Tab("Trend and peaks", Job.RESULTS, "A test of a changing climate, and a fit to the peaks"),
    Tab("Peaks", Job.TYPING, "Peaks over a threshold"),
    Tab("Covariate", Job.TYPING, "A yearly covariate for the trend"),
    Tab("Record", Job.WORKINGS, "The record as it is used"),
)


def _cross_checks(book: StudyBook, maxima: Record) -> None:
    page = book.page("Trend and peaks", [30, 13] + [11] * 6)
    page.title("Trend and peaks", "Checks only: no design value uses them.")
    trend.write(book, page)
    book.print_rows(page, F(f'IF({peaks.HAS_PEAKS},"all",{page.row - 1})'))
    peaks.write(book, page, maxima)


def build(
    maxima: Record | None = None,
    longer_ones: Longer | None = None,
    lent: storm.Borrowed | None = None,
    entered: Entered | None = None,
) -> bytes:
    """Lay out the workbook for a record of annual maxima, or the blank template. Its values are not yet computed."""
    maxima, longer_ones = maxima or Record("", "mm"), longer_ones or Longer({}, [])
    lent = lent or storm.Borrowed()
    book = StudyBook("station", "Design rainfall study", _TABS, has_data="COUNTA(in_maxima)>0", entered=entered)
    data.write(book, lent.credited(maxima), {hours: longer_ones.depths.get(hours, []) for hours in longer_maxima.HOURS})
    record.write(book, [*longer_maxima.columns(), trend.COVARIATES])
    fits.write(book)
    gumbel.write(book)
    design.write(book)
    _cross_checks(book, maxima)
    limits.write(book)
    pmp.write(book, confidence="in_confidence")
    plots.write(book.workings)
    storm_checks = storm.write(book, longer.storm_basis(), lent)
    return book.close(
        summary.write(book, maxima.title),
        checks=[*checks.CHECKS, *storm_checks, *longer.CHECKS],
        methods=methods.METHODS,
        references=methods.REFERENCES,
        notes=[*maxima.notes, *longer_ones.notes, *lent.notes],
        notes_apply="calc_same_record",
    )


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    """Read one station's files, and lay out its workbook."""
    durations = selection.one_station(reading.read(borrowed.records_among(paths, options), options), options)
    maxima = selection.one_duration(durations, options)
    lent = borrowed.read(maxima, paths, options)
    lent.lenders[:0] = borrowed.own_record(durations, options, longest_h=24)
    return build(
        annual.with_peaks(maxima, options.rule), beside(maxima, durations, longer_maxima.HOURS, options.rule), lent
    )


def _rebuild(saved: SavedStudy) -> bytes:
    return build(data.saved_record(saved), entered=saved.entered)


TEMPLATE = Template(
    name="station",
    label="Station",
    title="Design rainfall study",
    blank=build,
    from_files=from_files,
    headlines=(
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
    ),
    figures=FIGURES,
    upgrade=Upgrade(rebuild=_rebuild, rearrange=upgrading.rearrange),
    update=updating.UPDATE,
    has_storm=True,
)
