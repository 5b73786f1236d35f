"""The commands that make and recalculate workbooks."""

from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.cli.options import Force, Output, Settings
from pmpxl.cli.printing import print_outcome
from pmpxl.errors import PmpxlError
from pmpxl.studies import NAMES


def recalc(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm that uses pmpxl's functions.")],
    output: Output,
    settings: Settings = None,
    values_only: Annotated[
        bool, typer.Option("--values-only", help="Keep no formulas, so that the copy needs no add-in.")
    ] = False,
    portable: Annotated[
        bool, typer.Option("--portable", help="Write a copy that recalculates with no add-in, in any spreadsheet.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if any cell is an error.")] = False,
    force: Force = False,
) -> None:
    """Compute a workbook and store the values in it."""
    outcome = actions.recalc(workbook, output, settings or [], values_only=values_only, portable=portable, force=force)
    print_outcome(outcome)
    if strict and outcome.problems:
        raise PmpxlError(f"{output} has the errors listed above. Mend their inputs.")


def upgrade(
    workbook: Annotated[Path, typer.Argument(metavar="OLD.xlsx", help="A study. It is left as it is.")],
    output: Output,
    force: Force = False,
) -> None:
    """Carry a study's data and inputs into today's template, and list what changed."""
    print_outcome(actions.upgrade(workbook, output, force=force))


def explain(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm that uses pmpxl's functions.")],
    cell: Annotated[str, typer.Argument(help="A named cell, or such as Fits!C9.")],
) -> None:
    """Say why a cell shows an error or n/a, and where that begins."""
    print_outcome(actions.explain(workbook, cell))


def new(
    template: Annotated[str, typer.Argument(help=f"{', '.join(NAMES)}; report, firm or self-test.")],
    output: Output,
    force: Force = False,
) -> None:
    """Write a blank study, a report template or the self-test."""
    print_outcome(actions.new(template, output, force=force))
