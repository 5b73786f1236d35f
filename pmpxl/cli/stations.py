"""The commands that read station files."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.cli.options import Force, Output, Settings
from pmpxl.cli.printing import print_csv, print_outcome, progress_bar
from pmpxl.cli.reading_flags import reads_station_files, take_options
from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options
from pmpxl.studies import NAMES

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Station files.", show_default=False)]
Basin = Annotated[
    Path | None, typer.Option(help="Catchment: its outline, as GeoJSON, KML, a shapefile or a GeoPackage.")
]
Nearby = Annotated[
    list[Path] | None,
    typer.Option(help="A file of recording gauges nearby, which lend their ratios by duration. May be repeated."),
]


def _sector(text: str | None) -> tuple[float, float] | None:
    if not text:
        return None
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
        str | None,
        typer.Option(help=f"One of {', '.join(NAMES)}. Default: station, or regional for many."),
    ] = None,
    settings: Settings = None,
    force: Force = False,
    storms: Annotated[
        int, typer.Option(min=1, max=200, help="Physical and catchment: the storms to select.")
    ] = Options.storms,
    persisting: Annotated[
        float, typer.Option(min=1, help="Physical and catchment: the hours a value must hold.")
    ] = Options.persisting_h,
    sector: Annotated[str | None, typer.Option(help="Physical: wind directions, clockwise, such as 90-225.")] = None,
    basin: Basin = None,
    nearby: Nearby = None,
) -> None:
    """Make a live, computed workbook from station files."""
    options.storms, options.persisting_h, options.sector = storms, persisting, _sector(sector)
    options.basin, options.nearby = basin, tuple(nearby or ())
    with progress_bar() as progress:
        outcome = actions.study(paths, output, options, template, settings or [], force=force, progress=progress)
    print_outcome(outcome)


@reads_station_files
def update(
    workbook: Annotated[Path, typer.Argument(metavar="STUDY.xlsx", help="A study. It is left as it is.")],
    paths: Files,
    output: Output,
    options: Options,
    force: Force = False,
    keep: Annotated[str | None, typer.Option(help="study or files: whose value stands where the two disagree.")] = None,
    basin: Basin = None,
    nearby: Nearby = None,
) -> None:
    """Put newer files into a copy of a study, keeping your own entries, and list what changed.

    The files may hold the whole record or only later years. They are read with the flags that made the study, unless
    you give others.
    """
    options = replace(options, keep=options.keep or keep, basin=basin, nearby=tuple(nearby or ()))
    with progress_bar() as progress:
        outcome = actions.update(workbook, paths, output, options, force=force, progress=progress)
    print_outcome(outcome)


def parse_study_flags(words: list[str]) -> tuple[Options, str | None, list[str]]:
    """Read flags of `study` as options, a template and settings. It is for the menu, which has picked the files."""
    alone = typer.Typer(add_completion=False, add_help_option=False)
    alone.command(add_help_option=False)(study)
    try:
        given = typer.main.get_command(alone).make_context("study", ["picked", "-o", "picked", *words]).params
    except Exception as error:  # Typer's usage errors, whose class it does not export
        said = error.format_message() if hasattr(error, "format_message") else error
        raise PmpxlError(f"Those --options cannot be read. {said}") from None
    if stray := [str(path) for path in (*given["paths"], given["output"]) if str(path) != "picked"]:
        raise PmpxlError(f'"{stray[0]}" belongs to none of the --options. Put a value with spaces in double quotes.')
    options = take_options(given)
    options.storms, options.persisting_h, options.sector = (
        given["storms"],
        given["persisting"],
        _sector(given["sector"]),
    )
    options.basin = Path(given["basin"]) if given["basin"] else None
    options.nearby = tuple(map(Path, given["nearby"] or ()))
    return options, given["template"], list(given["settings"] or ())


@reads_station_files
def maxima(paths: Files, options: Options) -> None:
    """Print annual maxima as CSV, with a column for each station. Notes go to standard error."""
    print_csv(actions.maxima(paths, options))


@reads_station_files
def peaks(
    paths: Files,
    options: Options,
    threshold: Annotated[float | None, typer.Option(min=0, help="Default: as many peaks as years.")] = None,
    separation: Annotated[float, typer.Option(min=0, help="The least hours between two events.")] = 24,
) -> None:
    """Print the independent peaks over a threshold as CSV."""
    print_csv(actions.peaks(paths, options, threshold, separation))
