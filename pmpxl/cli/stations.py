"""The commands that read station files."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force, Output, Settings, Units, check_output
from pmpxl.cli.workbooks import compute, print_headlines


def study(
    file: Path,
    output: Output,
    template: str = "station",
    settings: Settings = None,
    units: Units = None,
    force: Force = False,
) -> None:
    """Make a live, computed workbook from station files."""
    from pmpxl.records.annual import as_maxima
    from pmpxl.records.reading import read
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    check_output(output, (".xlsx",), force)
    book = Workbook(templates.template(template).build(as_maxima(read(file, units))))
    compute(book, settings)
    files.write_bytes(output, book.to_bytes())
    print_headlines(book)
    print(f"Wrote {output}")


def maxima(file: Annotated[Path, typer.Argument(help="A station file.")], units: Units = None) -> None:
    """Print a station file's annual maxima as CSV."""
    from pmpxl.records.annual import as_maxima
    from pmpxl.records.reading import read

    record = as_maxima(read(file, units))
    print(f"year,depth_{record.units}")
    for each in record.maxima:
        print(f"{each.year},{each.depth:.10g}")
    for note in record.notes:
        print(note.text, file=sys.stderr)
