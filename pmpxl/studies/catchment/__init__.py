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
    pmp,
    published,
    storm_data,
    storms,
    summary,
    texts,
    weights,
)
from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.figures import FIGURES
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.sheets import storm

_TABS = (
    Tab("Catchment", Job.TYPING, "The area, and the gauges with their weights"),
    Tab("Data", Job.TYPING, "The gauges' annual maxima"),
    Tab("Outline", Job.TYPING, "The corners of the catchment"),
    Tab("Storm totals", Job.TYPING, "Observed storms at the gauges"),
    Tab("Storm tables", Job.TYPING, "Mapped storms, by area and duration"),
    Tab("Dew points", Job.TYPING, "Each month's highest dew point"),
    Tab("Published", Job.TYPING, "Published PMPs and design depths"),
    Tab("Patterns", Job.TYPING, "Temporal patterns"),
    Tab("Compare", Job.RESULTS, "Every estimate of the PMP, side by side"),
    Tab("Design", Job.RESULTS, "Design depths over the catchment"),
    Tab("PMP", Job.RESULTS, "Statistical PMPs over the catchment"),
    Tab("Storms", Job.RESULTS, "Observed storms, maximised"),
    Tab("Depth-area", Job.RESULTS, "Depth-area-duration curves"),
    *storm.TABS,
    Tab("Durations", Job.WORKINGS, "Each duration's interval and areal factors"),
    Tab("Each gauge", Job.WORKINGS, "Each gauge's fit and PMPs"),
)


def build(basin: Basin | None = None, entered: Entered | None = None) -> bytes:
    """Lay out the workbook, or the blank template. Its values are not yet computed."""
    basin = basin or Basin()
    book = StudyBook("catchment", "Catchment PMP study", _TABS, has_data="COUNTA(in_gauge_maxima)>0", entered=entered)
    weights.write(book, basin)
    data.write(book, basin)
    each_gauge.write(book)
    durations.write(book, basin)
    design.write(book)
    pmp.write(book)
    storm_data.write(book, basin)
    storms.write(book, basin)
    depth_area.write(book)
    published.write(book, basin)
    compare.write(book)
    storm_checks = design_storm.write(book, basin)
    # The Summary shows the first few warnings, so the causes of a lacking result come before their effects.
    faults = [*weights.CHECKS, *each_gauge.DATA_CHECKS, *durations.CHECKS, *compare.CHECKS, *pmp.CHECKS, *design.CHECKS]
    doubts = [durations.BEYOND_WMO, *storms.CHECKS, *depth_area.CHECKS, *published.CHECKS, *storm_checks]
    return book.close(
        summary.write(book, basin.name),
        checks=[*faults, *doubts, *each_gauge.SCREENING],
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
    place="in_catchment",
    map="catchment",
    has_storm=True,
    takes_outline=True,
)
