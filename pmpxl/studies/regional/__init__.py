"""The regional study: the envelope of Km, PMP at every station, and the region's distribution."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.errors import PmpxlError as PmpxlError
from pmpxl.records.options import Options
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.regional import (
    data,
    growth,
    inputs,
    km,
    matching,
    plots,
    pmp,
    scatter,
    summary,
    texts,
    updating,
    upgrading,
)
from pmpxl.studies.regional.figures import FIGURES

_TABS = (
    Tab("Data", Job.TYPING, "A column of annual maxima for each station"),
    Tab("Stations", Job.TYPING, "Positions, statistics, and stations to leave out"),
    Tab("Peaks", Job.TYPING, "Peaks over a threshold"),
    Tab("PMP", Job.RESULTS, "Each station's PMPs and design depth"),
    Tab("Km", Job.RESULTS, "The envelope, the pooled Km, and their plots"),
    Tab("Growth", Job.RESULTS, "The regional growth curve"),
    Tab("Ratios", Job.RESULTS, "L-moment ratios and discordancy"),
    Tab("Scatter", Job.RESULTS, "Whether the stations share one shape"),
    Tab("Records", Job.WORKINGS, "How each column is matched to its station"),
)


def build(region: inputs.Region | None = None, entered: Entered | None = None) -> bytes:
    """Lay out the workbook, or the blank template. Its values are not yet computed."""
    region = region or inputs.Region()
    book = StudyBook(
        "regional", "Regional rainfall study", _TABS, has_data="COUNTA(in_network,in_mean)>0", entered=entered
    )
    count = data.station_rows(book, region)
    data.write(book, region)
    matching.write(book, count)
    pmp.write(book, count)
    km.write(book)
    growth.write(book, count)
    scatter.write(book)
    plots.write(book.workings, count)
    texts.write_steps(book.workings)
    return book.close(
        summary.write(book), checks=texts.CHECKS, methods=texts.METHODS, references=texts.REFERENCES, notes=region.notes
    )


def from_files(paths: Sequence[Path], options: Options, already_read: inputs.Stations | None = None) -> bytes:
    return build(inputs.read(paths, options, already_read))


def _rebuild(saved: SavedStudy) -> bytes:
    read = saved.provenance()
    return build(inputs.Region(notes=read.notes, source=read.source, checksum=read.checksum), saved.entered)


TEMPLATE = Template(
    name="regional",
    label="Regional",
    title="Regional study",
    blank=build,
    from_files=from_files,
    headlines=(
        (
            "Stations",
            "{out_station_count}, for {in_duration_h} h; the largest observation is {out_largest_observed:depth}",
        ),
        ("Envelope Km", "{out_km_adopted}. {doc_envelope}"),
        ("Envelope Km", "{out_envelope_km}, at {out_controlling_station}"),
        ("Highest PMP", "{out_pmp_modified_highest:depth} modified; {out_pmp_standard_highest:depth} standard"),
        ("Growth factor", "{out_growth_factor} at {in_return_period} years; heterogeneity H1 {out_h1}"),
    ),
    figures=FIGURES,
    upgrade=Upgrade(
        rebuild=_rebuild,
        rearrange=upgrading.match_stations,
        faults=upgrading.faults,
        old_defaults=upgrading.old_defaults,
        remarks=upgrading.remarks,
    ),
    update=updating.described(build),
    place="in_region",
    map="stations",
)
