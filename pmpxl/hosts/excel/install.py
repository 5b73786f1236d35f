"""Putting the add-in where Excel loads it, and taking it out."""

import os
import sys
from pathlib import Path

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.hosts.excel import xlam
from pmpxl.hosts.menus import Menu


def startup_folder() -> Path | None:
    """Return Excel's XLSTART folder, or None where there is no Excel for Windows.

    Excel opens whatever is in it, and trusts it.
    """
    roaming = os.environ.get("APPDATA")
    return Path(roaming, "Microsoft", "Excel", "XLSTART") if roaming else None


def write(menu: Menu, folder: Path, *, force: bool = False) -> Path:
    target = folder / xlam.NAME
    if target.exists() and not (force or xlam.is_ours(target)):
        raise PmpxlError(f"{target} is not pmpxl's add-in. Move it away, or add --force to replace it.")
    files.make_folder(folder)
    files.write_bytes(target, xlam.build(sys.executable, menu))
    return target


def install(menu: Menu, *, force: bool = False) -> str:
    folder = startup_folder()
    if folder is None:
        raise PmpxlError(
            "The Excel add-in runs on Windows only. Use --libreoffice here, or --excel --to DIR to build it."
        )
    return f"Installed {write(menu, folder, force=force)}. It works from the next start of Excel."


def uninstall(folder: Path | None = None) -> list[str]:
    folder = folder or startup_folder()
    if folder is None or not xlam.is_ours(target := folder / xlam.NAME):
        return []
    files.remove(target)
    return [f"Removed {target}."]
