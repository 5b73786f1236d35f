"""Putting the extension into LibreOffice, checking it, and taking it out."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.hosts.diagnosis import PROBE_FORMULA, PROBE_RESULT, Finding
from pmpxl.hosts.libreoffice import oxt
from pmpxl.hosts.menus import Menu

_USUAL_PLACES = ("/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program")
_PROFILES = ("libreoffice/4/user", "LibreOffice/4/user")
# What unopkg leaves in the profile of an extension that it has removed.
_COPIES = ("extensions/tmp/extensions/*/pmpxl.oxt", "uno_packages/cache/uno_packages/*/pmpxl.oxt")
_REINSTALL = "Close LibreOffice and run: pmpxl install --libreoffice"
_PROBE = f"""<?xml version="1.0" encoding="UTF-8"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2"
 office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:body><office:spreadsheet><table:table table:name="probe"><table:table-row>
<table:table-cell table:formula="of:={PROBE_FORMULA.replace(",", ";")}"/>
</table:table-row></table:table></office:spreadsheet></office:body></office:document>
"""


def program_folder() -> Path | None:
    search = os.pathsep.join([os.environ.get("PATH", ""), *_USUAL_PLACES])
    found = shutil.which("soffice", path=search) or shutil.which("libreoffice", path=search)
    return Path(found).resolve().parent if found else None


def _program() -> Path:
    if folder := program_folder():
        return folder
    raise PmpxlError("LibreOffice was not found. Install it, or put the folder of soffice on the PATH.")


def environment() -> dict[str, str]:
    """Return the environment for LibreOffice's programs, whose own Python must not meet ours."""
    clean = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONHOME")}
    if sys.platform == "linux":
        clean["PATH"] = f"/usr/bin:/bin:{clean.get('PATH', '')}"
    return clean


def _run(program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [shutil.which(program, path=_program()) or program, *arguments]
    try:
        return subprocess.run(
            command, env=environment(), input="", capture_output=True, encoding="utf-8", errors="replace", timeout=180
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise PmpxlError(f"LibreOffice's {program} did not run ({error}). Close LibreOffice and try again.") from None


def _unopkg(action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """Run unopkg, LibreOffice's extension manager.

    It gives root no installation of its own, only the one for all users.
    """
    is_root = sys.platform != "win32" and os.geteuid() == 0
    return _run("unopkg", action, *(["--shared"] if is_root else []), *arguments)


def _change(action: str, *arguments: str) -> None:
    result = _unopkg(action, *arguments)
    if result.returncode:
        said = " ".join(line.strip() for line in (result.stderr + result.stdout).splitlines() if "javaldx" not in line)
        raise PmpxlError(
            f"LibreOffice refused to {action} the extension: {said.strip()[:300]} Close LibreOffice, check that it "
            "has Python scripting (Debian and Ubuntu: python3-uno), and try again."
        )


def _system_python() -> str:
    """Return the name of the system's Python, such as "python3.11", if LibreOffice runs it, or "" if it has its own."""
    settings = _program() / "pythonloader.unorc"
    text = settings.read_text(encoding="utf-8", errors="replace") if settings.is_file() else ""
    version = re.search(r"python3\.\d+", text)
    return version[0] if version and "PYUNO_LOADER_PYTHONHOME" not in text else ""


def installed_folder() -> Path | None:
    """Find where LibreOffice has unpacked the extension."""
    found = re.search(r"URL: vnd\.sun\.star\.expand:\$(\w+)/(\S+)", _unopkg("list", oxt.IDENTIFIER).stdout)
    if not found:
        return None
    own = unquote(os.environ.get(found[1], "")).removeprefix("file://")
    roots = [*_profiles(), _program().parent / "share", _program().parent / "Resources"]
    caches = [Path(own)] if own else [root / "uno_packages" / "cache" for root in roots]
    folders = [cache / unquote(found[2]) for cache in caches]
    return next((folder for folder in folders if folder.is_dir()), folders[0])


def _profiles() -> list[Path]:
    """List the user's LibreOffice profiles. LibreOffice passes over XDG_CONFIG_HOME if that folder does not exist."""
    bases = [os.environ.get("XDG_CONFIG_HOME"), "~/.config", "~/Library/Application Support", "~/AppData/Roaming"]
    folders = [Path(base).expanduser() / profile for base in bases if base for profile in _PROFILES]
    return [folder for folder in folders if folder.is_dir()]


def write(menu: Menu, folder: Path) -> Path:
    target = folder / "pmpxl.oxt"
    files.write_bytes(target, oxt.build(menu, _system_python() if program_folder() else ""))
    return target


def remove_file(folder: Path) -> list[str]:
    target = folder / "pmpxl.oxt"
    if not target.is_file():
        return []
    files.remove(target)
    return [f"Removed {target}."]


def install(menu: Menu) -> str:
    _program()
    with tempfile.TemporaryDirectory() as scratch:
        _change("add", "--force", str(write(menu, Path(scratch))))
    return "Installed the LibreOffice extension. It works from the next start of LibreOffice."


def uninstall() -> list[str]:
    """Remove the extension and its Basic module, and say what was removed.

    The Basic module is normally gone at each exit, but a crash can leave it in the profile.
    """
    done = []
    if program_folder() and installed_folder():
        _change("remove", oxt.IDENTIFIER)
        for copy in [each for profile in _profiles() for place in _COPIES for each in profile.glob(place)]:
            shutil.rmtree(copy.parent, ignore_errors=True)
        done.append("Removed the LibreOffice extension.")
    for library in (profile / "basic" / "Standard" for profile in _profiles()):
        module, index = library / "pmpxl.xba", library / "script.xlb"
        if module.is_file() and b"org.pmpxl.Call" in module.read_bytes():
            files.write_bytes(index, re.sub(rb'\s*<library:element library:name="pmpxl"/>', b"", index.read_bytes()))
            module.unlink()
            done.append(f"Removed {module}.")
    return done


def _computed() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        probe = Path(scratch) / "probe.fods"
        probe.write_text(_PROBE, encoding="utf-8")
        _run("soffice", "--headless", "--convert-to", "csv", "--outdir", scratch, str(probe))
        result = probe.with_suffix(".csv")
        return result.read_text(encoding="utf-8", errors="replace").strip() if result.is_file() else "nothing"


def _is_current(folder: Path, menu: Menu) -> bool:
    try:
        key = json.loads((folder / "settings.json").read_bytes())["key"]
        contents = oxt.contents(menu, _system_python(), key)
        return all((folder / name).read_bytes() == text.encode("utf-8") for name, text in contents.items())
    except (OSError, ValueError, KeyError):
        return False


def diagnose(menu: Menu) -> Iterator[Finding]:
    program = program_folder()
    yield Finding("LibreOffice", bool(program), str(program or "not found"), "Install it, or put soffice on the PATH.")
    if not program:
        return
    folder = installed_folder()
    yield Finding("LibreOffice extension", bool(folder), "installed" if folder else "not installed", _REINSTALL)
    if not folder:
        return
    if folder.is_dir():
        fresh = _is_current(folder, menu)
        said = "this pmpxl and this Python" if fresh else "another version of pmpxl, or another Python"
        yield Finding("The extension was built for", fresh, said, _REINSTALL)
    computed = _computed()
    cure = (
        f"{_REINSTALL}. If that fails, install its Python scripting (python3-uno), and in Tools > Customize > "
        "Events clear any macro of your own from Start Application."
    )
    yield Finding("A formula in LibreOffice", computed == PROBE_RESULT, f"={PROBE_FORMULA} gave {computed}", cure)
