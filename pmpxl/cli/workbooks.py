"""The commands that make and recalculate workbooks."""

import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force, Output, Settings, check_output
from pmpxl.errors import PmpxlError

if TYPE_CHECKING:
    from pmpxl.xlsx.workbook import Workbook

_MOST_LISTED = 50
_OTHER_TEMPLATES = {
    "self-test": "pmpxl.studies.self_test",
    "report": "pmpxl.reports.documents.default_template",
    "firm": "pmpxl.reports.documents.firm_example",
}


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
    template: Annotated[str, typer.Argument(help="station, regional, physical or idf; report, firm or self-test.")],
    output: Output,
    force: Force = False,
) -> None:
    """Write a blank study, a report template or the self-test."""
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    name = template.strip().casefold().replace("_", "-")
    check_output(output, (".docx",) if name == "report" else (".xlsx",), force)
    if name in _OTHER_TEMPLATES:
        content = import_module(_OTHER_TEMPLATES[name]).build()
    else:
        book = Workbook(templates.template(template).build())
        compute(book, None)
        content = book.to_bytes()
    files.write_bytes(output, content)
    print(f"Wrote {output}")
