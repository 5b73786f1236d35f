"""The links between Excel and Python, as far as they can be checked from outside Excel."""

import os
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from pmpxl.hosts.diagnosis import Finding, try_python
from pmpxl.hosts.excel import install, xlam

LOAD_SERVER = "from pmpxl.hosts.excel.exit_hook import load_xlwings; load_xlwings('xlwings.com_server')"
_REINSTALL = "Close Excel and run: pmpxl install"
_CHILD_PROCESS_RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
_DEFENDER_RULES = [
    rf"SOFTWARE\{policies}Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    for policies in ("Policies\\", "")
]


def machine_setting(key: str, name: str) -> str:
    """A value under HKEY_LOCAL_MACHINE, or empty."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
                return str(winreg.QueryValueEx(opened, name)[0])
        except OSError:
            pass
    return ""


def _fits_code_page(path: str) -> bool:
    """xlwings' DLL starts Python with the ANSI form of its path."""
    try:
        path.encode("mbcs" if sys.platform == "win32" else "cp1252")
    except UnicodeEncodeError:
        return False
    return True


def _add_in(folder: Path | None) -> Iterator[Finding]:
    target = folder / xlam.NAME if folder else None
    if target is None or not xlam.is_ours(target):
        yield Finding("Excel add-in", False, f"not in {folder or 'XLSTART: this is not Windows'}", _REINSTALL)
        return
    yield Finding("Excel add-in", True, str(target), "")
    fresh = xlam.is_current(target, sys.executable)
    said = "this pmpxl, xlwings and Python" if fresh else "another pmpxl or xlwings, or a Python that is elsewhere"
    yield Finding("The add-in was built for", fresh, said, _REINSTALL)


def _bridge() -> Iterator[Finding]:
    python, dll = Path(sys.executable), f"xlwings64-{version('xlwings')}.dll"
    found = next((folder / dll for folder in python.parents[:2] if (folder / dll).is_file()), None)
    cure = "Make a virtual environment and install pmpxl there, without --user."
    yield Finding("xlwings' DLL", bool(found), str(found or f"{dll} is not beside Python"), cure)
    ran, said = try_python(LOAD_SERVER)
    cure = "Run: python -m pip install --force-reinstall pywin32"
    yield Finding("xlwings' COM server", ran, "it loads" if ran else said, cure)
    fits = _fits_code_page(sys.executable)
    said = "Windows can start it" if fits else "it has letters outside the system's code page"
    yield Finding("Python's path", fits, said, r"Install pmpxl in a folder such as C:\pmpxl.")


def _obstacles() -> Iterator[Finding]:
    """Each of these shows in Excel as "Could not activate Python COM server"."""
    store_python = "windowsapps" in sys.base_prefix.casefold()
    said = "from the Microsoft Store, which Excel cannot reach" if store_python else "not from the Microsoft Store"
    yield Finding("Python's edition", not store_python, said, "Install Python from python.org, then pmpxl in it.")
    packages = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")
    store_excel = any(packages.glob("Microsoft.Office.Desktop_*"))
    said = "from the Microsoft Store, which cannot reach Python" if store_excel else "not from the Microsoft Store"
    yield Finding("Excel's edition", not store_excel, said, "Remove it, and install Office from office.com.")
    blocked = any(machine_setting(key, _CHILD_PROCESS_RULE) == "1" for key in _DEFENDER_RULES)
    said = (
        "it stops Office from starting other programs" if blocked else "no rule found that stops Excel starting Python"
    )
    cure = f"Ask your administrator to exempt {sys.executable} from rule {_CHILD_PROCESS_RULE}, or use pmpxl recalc."
    yield Finding("Microsoft Defender", not blocked, said, cure)


def diagnose() -> Iterator[Finding]:
    yield from _add_in(install.startup_folder())
    yield from _bridge()
    yield from _obstacles()
