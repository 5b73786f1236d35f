"""The links between Excel and Python, as far as they can be checked from outside Excel."""

import os
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from pmpxl.hosts.diagnosis import PROBE_RESULT, Finding, try_python
from pmpxl.hosts.excel import install, server, xlam
from pmpxl.hosts.menus import Menu

LOAD_SERVER = "from pmpxl.hosts.excel.exit_hook import load_xlwings; load_xlwings('xlwings.com_server')"
_START_SERVER = "from pmpxl.hosts.excel.server import probe; print(round(probe()))"
_REINSTALL = "Close Excel and run: pmpxl install"
# Defender's attack surface reduction rules: what each stops, and the file that an administrator would exempt.
_DEFENDER_RULES = {
    "D4F940AB-401B-4EFC-AADC-AD5F3C50688A": ("Office from starting other programs", sys.executable),
    "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B": ("Office's macros from calling Windows", xlam.NAME),
}
_BLOCKING_MODES = ("1", "6")  # block, and warn
_RULE_KEYS = [
    rf"SOFTWARE\{policies}Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    for policies in ("Policies\\", "")
]
_INTUNE_KEY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_SYSTEM_KEY = r"SYSTEM\CurrentControlSet\Control\Session Manager\Environment"


def machine_setting(key: str, name: str) -> str:
    """Read a value under HKEY_LOCAL_MACHINE, or return "" if there is none."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
                return str(winreg.QueryValueEx(opened, name)[0])
        except OSError:
            pass
    return ""


def _fits_code_page(path: str) -> bool:
    """Return whether a path can be written in the ANSI code page, in which xlwings' DLL starts Python."""
    try:
        path.encode("mbcs" if sys.platform == "win32" else "cp1252")
    except UnicodeEncodeError:
        return False
    return True


def _add_in(folder: Path | None, menu: Menu) -> Iterator[Finding]:
    target = folder / xlam.NAME if folder else None
    if target is None or not xlam.is_ours(target):
        yield Finding("Excel add-in", False, f"not in {folder or 'XLSTART: this is not Windows'}", _REINSTALL)
        return
    yield Finding("Excel add-in", True, str(target), "")
    fresh = xlam.is_current(target, sys.executable, menu)
    said = "this pmpxl, xlwings and Python" if fresh else "another pmpxl or xlwings, or a Python that is elsewhere"
    yield Finding("The add-in was built for", fresh, said, _REINSTALL)


def _bridge() -> Iterator[Finding]:
    dll = server.dll_path()
    cure = "Install pmpxl with pipx, or in a virtual environment, without --user."
    yield Finding("xlwings' DLL", bool(dll), str(dll or f"{server.DLL_NAME} is not beside Python"), cure)
    loads, said = try_python(LOAD_SERVER)
    cure = f'Run: "{sys.executable}" -m pip install --force-reinstall pywin32'
    yield Finding("xlwings' COM server", loads, "it loads" if loads else said, cure)
    if dll and loads:
        ran, said = try_python(_START_SERVER)
        answers = ran and said == PROBE_RESULT
        cure = "Mend any fault below. If there is none, ask whether security software stops Python from starting."
        yield Finding("A call through the DLL", answers, "the server starts and answers" if answers else said, cure)
    fits = _fits_code_page(sys.executable)
    said = "Windows can start it" if fits else "it has letters outside the system's code page"
    yield Finding("Python's path", fits, said, r"Install pmpxl in a folder such as C:\pmpxl.")


def _obstacles() -> Iterator[Finding]:
    """Check for what stops Excel from starting Python.

    Each of these shows in Excel as "Could not activate Python COM server".
    """
    store_python = "windowsapps" in sys.base_prefix.casefold()
    said = "from the Microsoft Store, which Excel cannot reach" if store_python else "not from the Microsoft Store"
    yield Finding("Python's edition", not store_python, said, "Install Python from python.org, then pmpxl in it.")
    packages = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")
    store_excel = any(packages.glob("Microsoft.Office.Desktop_*"))
    said = "from the Microsoft Store, which cannot reach Python" if store_excel else "not from the Microsoft Store"
    yield Finding("Excel's edition", not store_excel, said, "Remove it, and install Office from office.com.")


def _defender() -> Iterator[Finding]:
    """Check whether Microsoft Defender's rules block the add-in.

    Group policy gives each rule a value of its own. Intune lists them in one, as RULE=MODE|RULE=MODE.
    """
    from_intune = machine_setting(_INTUNE_KEY, "ASRRules").upper().replace(" ", "").split("|")
    for rule, (stopped, exempt) in _DEFENDER_RULES.items():
        modes = [machine_setting(key, rule) for key in _RULE_KEYS]
        blocks = any(mode in modes or f"{rule}={mode}" in from_intune for mode in _BLOCKING_MODES)
        said = f"{'a rule' if blocks else 'no rule was found that'} stops {stopped}"
        cure = f"Ask your administrator to exempt {exempt} from rule {rule}, or use the commands."
        yield Finding("Microsoft Defender", not blocks, said, cure)


def _processor() -> Iterator[Finding]:
    """Check that Windows on ARM has an x64 Python.

    The registry names the true processor, even to a Python that Windows emulates.
    """
    if machine_setting(_SYSTEM_KEY, "PROCESSOR_ARCHITECTURE").upper() == "ARM64":
        is_x64 = sysconfig.get_platform() == "win-amd64"
        said = f"this Python is {'' if is_x64 else 'not '}the x64 build, which pmpxl's formula engine needs"
        cure = 'Install the "Windows installer (64-bit)" from python.org, which Windows on ARM runs, and pmpxl in it.'
        yield Finding("Windows on ARM", is_x64, said, cure)


def diagnose(menu: Menu) -> Iterator[Finding]:
    yield from _processor()
    yield from _add_in(install.startup_folder(), menu)
    yield from _bridge()
    yield from _obstacles()
    yield from _defender()
