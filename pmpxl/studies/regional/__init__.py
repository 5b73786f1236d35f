"""The regional study: the envelope of Km, PMP at every station, and the region's distribution."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional import data, growth, inputs, km, km_plots, matching, plots, pmp, scatter, summary, texts

_SHEETS = ("Stations", "Data", "Peaks", "Records", "PMP", "Km", "Km plots", "Growth", "Ratios", "Scatter")


def build(region: inputs.Region | None = None) -> bytes:
    """The workbook, or the blank template. Its values are not yet computed."""
    region = region or inputs.Region()
    book = StudyBook("regional", "Regional rainfall study", _SHEETS, has_data="COUNTA(in_network,in_mean)>0")
    count = data.room(region)
    data.write(book, region)
    matching.write(book, count)
    pmp.write(book, count)
    km.write(book)
    km_plots.write(book)
    growth.write(book, count)
    scatter.write(book)
    plots.write(book.workings, count)
    return book.close(
        summary.write(book), checks=texts.CHECKS, methods=texts.METHODS, references=texts.REFERENCES, notes=region.notes
    )


def from_files(paths: Sequence[Path], options: Options, already_read: inputs.Stations | None = None) -> bytes:
    if options.nearby:
        raise PmpxlError(
            "--nearby is for a study that has a design storm, and a regional one has none. Choose one gauge with "
            "--station, or give the others as files of the region."
        )
    return build(inputs.read(paths, options, already_read))


HEADLINES = (
    ("Stations", "{out_station_count}, for {in_duration_h} h; the largest observation is {out_largest_observed:depth}"),
    ("Envelope Km", "{out_km_adopted}. {doc_envelope}"),
    ("Envelope Km", "{out_envelope_km}, at {out_controlling_station}"),
    ("Highest PMP", "{out_pmp_modified_highest:depth} modified; {out_pmp_standard_highest:depth} standard"),
    ("Growth factor", "{out_growth_factor} at {in_return_period} years; heterogeneity H1 {out_h1}"),
)
