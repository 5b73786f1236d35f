"""The command that hands a study's design storm, or a set of storms, to a flood model."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.actions.storms import STORM_START
from pmpxl.cli.deliverables import Book
from pmpxl.cli.options import Force, Settings
from pmpxl.cli.printing import print_outcome, progress_bar


def storm(
    workbook: Book,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .csv or .dss for HEC-HMS, or a .dat for SWMM.")],
    start: Annotated[
        datetime, typer.Option(formats=["%Y-%m-%d", "%Y-%m-%d %H:%M"], help="When it begins.")
    ] = STORM_START,
    settings: Settings = None,
    force: Force = False,
    file_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            help="hec-hms (the default for .csv), swmm (a time series, the default for .dat), swmm-gage "
            "(a rain gage file, whose unit SWMM converts), or dss (the default for .dss).",
        ),
    ] = None,
    durations: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Write a set of storms, one for each of these: hours, or as in 30min,6,2d."),
    ] = None,
    return_periods: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Write a set of storms, one for each of these years, as in 10,100."),
    ] = None,
) -> None:
    """Write a study's design storm for a flood model, or a set of storms in one file."""
    with progress_bar() as progress:
        outcome = actions.storm(
            workbook,
            output,
            file_format,
            start,
            settings or [],
            force=force,
            durations=durations,
            return_periods=return_periods,
            progress=progress,
        )
    print_outcome(outcome)
