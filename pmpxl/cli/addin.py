"""The commands that connect pmpxl to a spreadsheet program."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force
from pmpxl.errors import PmpxlError

Excel = Annotated[bool, typer.Option("--excel", help="Excel for Windows. The default on Windows.")]
LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="LibreOffice Calc. The default elsewhere.")]
Folder = Annotated[Path | None, typer.Option("--to", help="A folder for the files, in place of the program's own.")]


def _hosts(excel: bool, libreoffice: bool) -> tuple[bool, bool]:
    on_windows = sys.platform == "win32"
    return (excel, libreoffice) if excel or libreoffice else (on_windows, not on_windows)


def install(excel: Excel = False, libreoffice: LibreOffice = False, to: Folder = None, force: Force = False) -> None:
    """Add the functions to Excel or LibreOffice. Run it again after an upgrade."""
    from pmpxl.hosts.excel import install as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    excel, libreoffice = _hosts(excel, libreoffice)
    if excel:
        print(f"Wrote {for_excel.write(to, force=force)}" if to else for_excel.install(force=force))
    if libreoffice and to:
        files.make_folder(to)
        print(f"Wrote {for_libreoffice.write(to)}")
    elif libreoffice:
        print(for_libreoffice.install())
    if not to:
        print("To check it, open the workbook that this writes: pmpxl new self-test -o self_test.xlsx")


def uninstall(excel: Excel = False, libreoffice: LibreOffice = False, to: Folder = None) -> None:
    """Remove what install added. From both programs, unless one is named."""
    from pmpxl.hosts.excel import install as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    done = for_excel.uninstall(to) if excel or not libreoffice else []
    if libreoffice or not excel:
        done += for_libreoffice.remove_file(to) if to else for_libreoffice.uninstall()
    print("\n".join(done) or "Nothing of pmpxl's was installed.")


def doctor(excel: Excel = False, libreoffice: LibreOffice = False) -> None:
    """Check the installation, and say how to mend it."""
    from pmpxl.hosts.diagnosis import diagnose_python
    from pmpxl.hosts.excel import checks as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    excel, libreoffice = _hosts(excel, libreoffice)
    faults = 0
    for wanted, diagnose in (
        (True, diagnose_python),
        (excel, for_excel.diagnose),
        (libreoffice, for_libreoffice.diagnose),
    ):
        for finding in diagnose() if wanted else ():
            print(finding, flush=True)
            faults += not finding.is_sound
    if faults:
        raise PmpxlError(f"Faults found: {faults}. Mend the first, and run pmpxl doctor again.")
    print("No fault found. The last check is the self-test workbook: pmpxl new self-test -o self_test.xlsx")
