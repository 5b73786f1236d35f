"""The catchment study: design depths and PMP over an area, for several durations, and the value that is adopted."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records.options import Options
from pmpxl.studies.catchment import (
    compare,
    data,
    depth_area,
    design,
    design_storm,
    durations,
    each_gauge,
    inputs,
    pasting,
    pmp,
    published,
    screening,
    storm_data,
    storms,
    summary,
    texts,
    updating,
    weights,
)
from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.figures import FIGURES
from pmpxl.studies.kit.formulas import sentence
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.sheets import storm

_TABS = (
    Tab("Catchment", Job.TYPING, "The area and the gauges"),
    Tab("Data", Job.TYPING, "The gauges' annual maxima"),
    Tab("Outline", Job.TYPING, "The corners of the catchment"),
    Tab("Storm totals", Job.TYPING, "Observed storms at the gauges"),
    Tab("Storms", Job.TYPING, "Their dew points, and mapped storms by area"),
    Tab("Dew points", Job.TYPING, "Each month's highest dew point"),
    Tab("Published", Job.TYPING, "Published PMPs and design depths"),
    Tab("Patterns", Job.TYPING, "Temporal patterns"),
    Tab("PMP", Job.RESULTS, "Every estimate side by side, and the one adopted"),
    Tab("Design", Job.RESULTS, "Design depths, and the areal factors"),
    Tab("Depth-area", Job.RESULTS, "Observed storms, maximised, and their curves"),
    Tab("Each gauge", Job.RESULTS, "Weights, a map, and each gauge's fit and checks"),
    *storm.TABS,
)


def _write_gauges(book: StudyBook, basin: Basin) -> None:
    page = book.page("Each gauge", [20] + [9.5] * 7 + [15, 9.5, 9.5])
    page.title("Each gauge", "Its weight, and then a row for each of its columns on the Data sheet.")
    weights.write(book, basin, page)
    data.write(book, basin)
    durations.write(book, basin, page)
    each_gauge.write(book, page)
    screening.write(book, page)


def _write_storms(book: StudyBook, basin: Basin) -> None:
    page = book.page("Depth-area", depth_area.WIDTHS, landscape=True)
    page.title("Storms by depth, area and duration", sentence("Mean depths ({calc_unit}) over the wettest area."))
    storm_data.write(book, basin)
    depth_area.write_results(book, page)
    storms.write(book, basin, page)
    depth_area.write_curves(page)


def _write_pmps(book: StudyBook, basin: Basin) -> None:
    page = book.page("PMP", [24] + [11] * 10, landscape=True)
    page.title("Compare, then adopt", "Choose an estimate on the Summary, and give the reason there.")
    compare.write(book, page)
    pmp.write(book, page)
    published.write(book, basin, page)


def build(basin: Basin | None = None, entered: Entered | None = None) -> bytes:
    """Lay out the workbook, or the blank template. Its values are not yet computed."""
    basin = basin or Basin()
    book = StudyBook("catchment", "Catchment PMP study", _TABS, has_data="COUNTA(in_gauge_maxima)>0", entered=entered)
    _write_gauges(book, basin)
    design.write(book)
    _write_storms(book, basin)
    _write_pmps(book, basin)
    storm_checks = design_storm.write(book, basin)
    pasting.join_checks(book, "Entries outside the tables", "calc_stray_entries", ("Entries on", "Table of"))
    pasting.join_checks(book, "Durations as typed", "calc_duration_doubts", ("Durations o", "Times between"))
    # Warnings of one gravity keep this order, so the causes of a lacking result come before their effects.
    entries = [*weights.CHECKS, *data.CHECKS, *each_gauge.CHECKS, *durations.CHECKS]
    results = [*compare.CHECKS, *pmp.CHECKS, *design.CHECKS]
    doubts = [durations.BEYOND_WMO, *storms.CHECKS, *depth_area.CHECKS, *published.CHECKS, *storm_checks]
    return book.close(
        summary.write(book, basin.name),
        checks=[*entries, *results, *doubts, *screening.CHECKS],
        methods=texts.METHODS,
        references=texts.REFERENCES,
        notes=[*basin.notes, *basin.lent.notes],
    )


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(inputs.read(paths, options))


def _rebuild(saved: SavedStudy) -> bytes:
    read, extraction = saved.provenance(), saved.text("doc_extraction")
    return build(
        Basin(extraction=extraction, notes=read.notes, source=read.source, checksum=read.checksum), saved.entered
    )


TEMPLATE = Template(
    name="catchment",
    label="Catchment PMP",
    title="Catchment PMP study",
    blank=build,
    from_files=from_files,
    headlines=(
        ("Catchment", "{out_area_km2:area}; gauges with a weight: {out_gauge_count}"),
        ("PMP", "{doc_adopted}"),
        ("Status", "{out_review_status}"),
        ("Design storm", "{out_storm_depth:depth} in {calc_storm_h} h"),
    ),
    figures=FIGURES,
    upgrade=Upgrade(rebuild=_rebuild),
    update=updating.described(build),
    place="in_catchment",
    map="catchment",
    has_storm=True,
    takes_outline=True,
)
