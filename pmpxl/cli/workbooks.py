"""The commands that make and recalculate workbooks."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force, Output, Settings, check_output
from pmpxl.errors import PmpxlError

if TYPE_CHECKING:
    from pmpxl.xlsx.workbook import Workbook

_MOST_LISTED = 50


def compute(book: "Workbook", settings: list[str] | None) -> bool:
    """Set the inputs, recalculate and list the problems. True if there were none."""
    from pmpxl.hosts.recalc import apply_settings, recalculate

    apply_settings(book, settings or [])
    problems = recalculate(book, explain=_MOST_LISTED)
    for problem in problems[:_MOST_LISTED]:
        print(problem, file=sys.stderr)
    if len(problems) > _MOST_LISTED:
        print(f"And {len(problems) - _MOST_LISTED:,} more cells with errors.", file=sys.stderr)
    return not problems


def print_headlines(book: "Workbook") -> None:
    """For one of pmpxl's own studies; any other workbook has none."""
    from pmpxl.studies import templates

    if "doc_template" not in book.names() or book.value("calc_has_data") is not True:
        return
    lines = templates.headlines(book)
    width = max(len(label) for label, _ in lines)
    for label, text in lines:
        print(f"{label:<{width}}  {text}")
    for warning in templates.warnings(book):
        print(f"Warning: {warning}", file=sys.stderr)


def recalc(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm that uses pmpxl's functions.")],
    output: Output,
    settings: Settings = None,
    values_only: Annotated[
        bool, typer.Option("--values-only", help="Keep no formulas, so that the copy needs no add-in.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if any cell is an error.")] = False,
    force: Force = False,
) -> None:
    """Compute a workbook and store the values in it."""
    from pmpxl.hosts.recalc import freeze
    from pmpxl.xlsx.workbook import Workbook

    book = Workbook.open(workbook)
    check_output(output, (".xlsm",) if workbook.suffix.lower() == ".xlsm" else (".xlsx",), force)
    clean = compute(book, settings)
    if values_only:
        freeze(book)
    files.write_bytes(output, book.to_bytes())
    print_headlines(book)
    print(f"Wrote {output}")
    if strict and not clean:
        raise PmpxlError(f"{output} has the errors listed above. Mend their inputs.")


def new(
    template: Annotated[str, typer.Argument(help="station, regional, physical or idf; or self-test.")],
    output: Output,
    force: Force = False,
) -> None:
    """Write a blank template, or the workbook that checks an installation."""
    from pmpxl.studies import self_test, templates
    from pmpxl.xlsx.workbook import Workbook

    check_output(output, (".xlsx",), force)
    if template.casefold().replace("_", "-") == "self-test":
        book = Workbook(self_test.build())
    else:
        book = Workbook(templates.template(template).build())
        compute(book, None)
    files.write_bytes(output, book.to_bytes())
    print(f"Wrote {output}")
