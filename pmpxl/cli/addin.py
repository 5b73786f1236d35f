"""The commands that connect pmpxl to a spreadsheet program."""

from pathlib import Path
from typing import Annotated

import typer

from pmpxl import actions
from pmpxl.actions.addin import PROGRAMS, Program, usual_program
from pmpxl.cli.options import Force
from pmpxl.cli.printing import print_outcome, to_standard_output
from pmpxl.errors import PmpxlError

Excel = Annotated[bool, typer.Option("--excel", help="Excel for Windows. The default on Windows.")]
LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="LibreOffice Calc. The default elsewhere.")]
Folder = Annotated[Path | None, typer.Option("--to", help="A folder for the files, in place of the program's own.")]


def _named(excel: bool, libreoffice: bool) -> list[Program]:
    return [program for program, is_named in zip(PROGRAMS, (excel, libreoffice), strict=True) if is_named]


def install(excel: Excel = False, libreoffice: LibreOffice = False, to: Folder = None, force: Force = False) -> None:
    """Add the functions to Excel or LibreOffice. Run it again after an upgrade."""
    for program in _named(excel, libreoffice) or [usual_program()]:
        print_outcome(actions.install(program, to, force=force))
    if not to:
        print("To check it, open the workbook that this writes: pmpxl new self-test -o self_test.xlsx")


def uninstall(excel: Excel = False, libreoffice: LibreOffice = False, to: Folder = None) -> None:
    """Remove what install added. From both programs, unless one is named."""
    print_outcome(actions.uninstall(_named(excel, libreoffice) or PROGRAMS, to))


def doctor(excel: Excel = False, libreoffice: LibreOffice = False) -> None:
    """Check the installation, and say how to mend it."""
    faults = 0
    for finding in actions.doctor(_named(excel, libreoffice) or [usual_program()]):
        with to_standard_output():
            print(finding)
        faults += not finding.is_sound
    if faults:
        raise PmpxlError(f"Faults found: {faults}. Mend the first, and run pmpxl doctor again.")
    print("No fault found. The last check is the self-test workbook: pmpxl new self-test -o self_test.xlsx")
