"""The commands that make something for others from a study."""

from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.cli.options import Force, Output, Settings
from pmpxl.cli.printing import print_notes, print_outcome, to_standard_output

Book = Annotated[Path, typer.Argument(metavar="BOOK.xlsx", help="A study.", show_default=False)]


def report(
    workbook: Book,
    output: Output,
    template: Annotated[Path | None, typer.Option(help="A firm's own .docx or .xlsx, with placeholders.")] = None,
    settings: Settings = None,
    force: Force = False,
    paper: Annotated[
        str | None, typer.Option(help="The default report's page size: A4 (the default) or Letter.")
    ] = None,
) -> None:
    """Write the report, or fill a firm's own template."""
    print_outcome(actions.report(workbook, output, template, settings or [], force=force, paper=paper))


def fields(workbook: Book) -> None:
    """List what a template can place from a study."""
    listing = actions.fields(workbook)
    with to_standard_output():
        for name, kind, shown in listing.rows:
            print(f"{name:<30}{kind:<8}{shown:.70}".rstrip())
    print_notes(listing.notes)


def isohyets(
    workbook: Book,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .png or .geojson; the other is written beside it.")],
    value: Annotated[str, typer.Option(help="pmp, pmp-standard, design, 50-year, mean, largest or km.")] = "pmp",
    basin: Annotated[
        Path | None, typer.Option(help="The basin's outline: GeoJSON, KML, a shapefile or a GeoPackage.")
    ] = None,
    settings: Settings = None,
    force: Force = False,
    storm: Annotated[str | None, typer.Option(help="For a physical study: a storm of its Gauges sheet.")] = None,
    duration: Annotated[float | None, typer.Option(help="That storm's duration in hours, if it has several.")] = None,
) -> None:
    """Map a regional study's isohyets, a physical study's storm or a catchment's gauges, as PNG and as GeoJSON."""
    print_outcome(
        actions.isohyets(
            workbook, output, value, basin, settings or [], storm_name=storm, duration_h=duration, force=force
        )
    )
