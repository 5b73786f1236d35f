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
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.sheets import storm

_RESULTS = ("Compare", "Catchment", "Durations", "Design", "PMP", "Each gauge", "Storms", "Depth-area")
_ENTRIES = ("Published", "Data", "Storm totals", "Storm tables", "Dew points", "Patterns", "Outline")


def build(basin: Basin | None = None, entered: Entered | None = None) -> bytes:
    """Lay out the workbook, or the blank template. Its values are not yet computed."""
    basin = basin or Basin()
    sheets = (*_RESULTS, *storm.SHEETS, *_ENTRIES)
    book = StudyBook("catchment", "Catchment PMP study", sheets, has_data="COUNTA(in_gauge_maxima)>0", entered=entered)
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
