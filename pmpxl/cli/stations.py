"""The commands that read station files."""

import re
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.cli.options import Force, Output, Settings
from pmpxl.cli.printing import print_csv, print_outcome, progress_bar
from pmpxl.cli.reading_flags import reads_station_files
from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Station files.", show_default=False)]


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
    options.storms, options.persisting_h, options.sector = storms, persisting, _sector(sector) if sector else None
    with progress_bar() as progress:
        outcome = actions.study(paths, output, options, template, settings or [], force=force, progress=progress)
    print_outcome(outcome)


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
