"""The commands that read station files."""

import csv
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force, Output, Settings, check_output, progress
from pmpxl.cli.reading_flags import hours, reads_station_files
from pmpxl.cli.workbooks import compute, print_headlines
from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options
from pmpxl.records.record import Note

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Station files.", show_default=False)]


def _settings_as_flags(settings: list[str], options: Options, template: str | None) -> list[str]:
    """The unit and the duration decide how the file is read: they are never just a new label on the same depths.

    An IDF study holds every duration, so there the duration is an ordinary input.
    """
    from pmpxl.hosts.recalc import split_setting

    rest = []
    for setting in settings:
        name, text = split_setting(setting)
        if name.casefold() == "in_units":
            options.units = options.units or Options(units=text).units
        elif name.casefold() == "in_duration_h" and (template or "").strip().casefold() != "idf":
            options.duration_h = options.duration_h or hours(text)
        else:
            rest.append(setting)
    return rest


def _sector(text: str) -> tuple[float, float]:
    found = re.fullmatch(r"\s*([0-9]{1,3})\s*[-,:]\s*([0-9]{1,3})\s*", text)
    if not found or max(map(int, found.groups())) > 360:
        raise PmpxlError(f'--sector is "{text}". Give two directions in degrees, clockwise, such as 90-225.')
    return float(found[1]), float(found[2])


@reads_station_files
def study(
    paths: Files,
    output: Output,
    options: Options,
    template: Annotated[
        str | None, typer.Option(help="station, regional, physical or idf. Default: station, or regional for many.")
    ] = None,
    settings: Settings = None,
    force: Force = False,
    storms: Annotated[int, typer.Option(min=1, max=200, help="Physical: the storms to select.")] = Options.storms,
    persisting: Annotated[
        float, typer.Option(min=1, help="Physical: the hours a value must hold.")
    ] = Options.persisting_h,
    sector: Annotated[str | None, typer.Option(help="Physical: wind directions, clockwise, such as 90-225.")] = None,
) -> None:
    """Make a live, computed workbook from station files."""
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    check_output(output, (".xlsx",), force)
    settings = _settings_as_flags(settings or [], options, template)
    options.storms, options.persisting_h, options.sector = storms, persisting, _sector(sector) if sector else None
    with progress(3) as step:
        step("Reading the files and laying out the workbook")
        book = Workbook(templates.from_files(template, paths, options))
        step("Computing")
        compute(book, settings)
        step("Writing")
        files.write_bytes(output, book.to_bytes())
    print_headlines(book)
    print(f"Wrote {output}")


def _print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], notes: Iterable[Note]) -> None:
    """A heading that a spreadsheet would take for a formula gets an apostrophe before it."""
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["'" * heading.startswith(("=", "+", "-", "@")) + heading for heading in headings])
    table.writerows([f"{cell:.10g}" if isinstance(cell, float) else cell for cell in row] for row in rows)
    for note in dict.fromkeys(notes):
        print(f"{'Warning: ' * note.is_warning}{note.text}", file=sys.stderr)


@reads_station_files
def maxima(paths: Files, options: Options) -> None:
    """Print annual maxima as CSV, with a column for each station. Notes go to standard error."""
    from pmpxl.records import reading
    from pmpxl.records.series import annual, selection

    records, notes = selection.network(selection.by_station(reading.read(paths, options), options), options)
    notes += [note for record in records for note in (*record.notes, *annual.unit_warnings(record))]
    if len(records) == 1:
        rows = [(each.year, each.depth) for each in records[0].maxima]
        return _print_table(["year", f"depth_{records[0].units}"], rows, notes)
    depths = [{each.year: each.depth for each in record.maxima} for record in records]
    years = sorted({year or 0 for station in depths for year in station})
    headings = ["year", *(f"{record.station} ({record.units})" for record in records)]
    return _print_table(headings, ([year, *(station.get(year) for station in depths)] for year in years), notes)


@reads_station_files
def peaks(
    paths: Files,
    options: Options,
    threshold: Annotated[float | None, typer.Option(min=0, help="Default: as many peaks as years.")] = None,
    separation: Annotated[float, typer.Option(min=0, help="The least hours between two events.")] = 24,
) -> None:
    """Print the independent peaks over a threshold as CSV."""
    from pmpxl.core.series.annual_maxima import peaks as find_peaks
    from pmpxl.records import reading
    from pmpxl.records.series import selection

    record = selection.one_station(reading.read(paths, options), options)[0]
    if (series := record.series) is None:
        raise PmpxlError(f"{record.source} holds maxima only. Peaks need a daily or finer record.")
    found = find_peaks(series, series.steps_in(options.duration_h or series.usual_hours), separation, threshold)
    summary = Note(f"Threshold {found.threshold:g} {record.units}; {found.events_per_year:.4f} events a year.")
    rows = zip(map(series.stamp, found.ends), found.depths.tolist(), strict=True)
    _print_table(["date", f"depth_{record.units}"], rows, [*record.notes, summary])
