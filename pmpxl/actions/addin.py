"""The actions that connect pmpxl to a spreadsheet program."""

import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Literal

from pmpxl import files
from pmpxl.actions.outcome import Outcome
from pmpxl.hosts.diagnosis import Finding, diagnose_python

Program = Literal["excel", "libreoffice"]
PROGRAMS: tuple[Program, ...] = ("excel", "libreoffice")


def usual_program() -> Program:
    return "excel" if sys.platform == "win32" else "libreoffice"


def install(program: Program, to: Path | None = None, *, force: bool = False) -> Outcome:
    """Add the functions to a program or, with `to`, only write its add-in into that folder."""
    from pmpxl.actions.menu_entries import MENU
    from pmpxl.hosts.excel import install as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    if to is None:
        return Outcome(
            notes=[for_excel.install(MENU, force=force) if program == "excel" else for_libreoffice.install(MENU)]
        )
    files.make_folder(to)
    return Outcome([for_excel.write(MENU, to, force=force) if program == "excel" else for_libreoffice.write(MENU, to)])


def uninstall(programs: Collection[Program] = PROGRAMS, to: Path | None = None) -> Outcome:
    """Remove what `install` added."""
    from pmpxl.hosts.excel import install as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    done = for_excel.uninstall(to) if "excel" in programs else []
    if "libreoffice" in programs:
        done += for_libreoffice.remove_file(to) if to else for_libreoffice.uninstall()
    return Outcome(notes=done or ["Nothing of pmpxl's was installed."])


def doctor(programs: Collection[Program]) -> Iterator[Finding]:
    """Check each link from Python to the programs. Some checks are slow, so each finding comes as it is made."""
    from pmpxl.actions.menu_entries import MENU
    from pmpxl.hosts.excel import checks as for_excel
    from pmpxl.hosts.libreoffice import install as for_libreoffice

    yield from diagnose_python()
    if "excel" in programs:
        yield from for_excel.diagnose(MENU)
    if "libreoffice" in programs:
        yield from for_libreoffice.diagnose(MENU)
