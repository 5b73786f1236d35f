"""The templates by name, and a computed study's headline values."""

import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType

from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options
from pmpxl.records.series.selection import SeveralStations
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

NAMES = ("station", "regional", "physical", "idf")


def template(name: str) -> ModuleType:
    """Its `build()` gives the blank workbook, and its `HEADLINES` what is printed of a study."""
    wanted = name.strip().casefold()
    if wanted not in NAMES:
        raise PmpxlError(f'There is no template "{name}". Use one of: {", ".join(NAMES)}.')
    return import_module(f"pmpxl.studies.{wanted}")


def from_files(name: str | None, paths: Sequence[Path], options: Options) -> bytes:
    """A study of station files, not yet computed. With no template named, several stations make a regional one."""
    try:
        return bytes(template(name or "station").from_files(paths, options))
    except SeveralStations:
        if name:
            raise
    return from_files("regional", paths, options)


def depth_text(depth: float, unit: Stored) -> str:
    return f"{depth:,.{2 if unit == 'in' else 1}f} {unit}"


def headlines(book: Workbook) -> list[tuple[str, str]]:
    """Label and text. In a pattern, {name} is a named cell, and {name:depth} has its unit too."""

    def cell(found: re.Match[str]) -> str:
        value = book.value(found[1])
        if not isinstance(value, float):
            return str(value or "-")
        return depth_text(value, book.value("calc_unit")) if found[2] else f"{round(value, 3):,.10g}"

    patterns = template(str(book.value("doc_template"))).HEADLINES
    return [(label, re.sub(r"\{(\w+)(:depth)?\}", cell, pattern)) for label, pattern in patterns]


def warnings(book: Workbook) -> list[str]:
    return [str(finding) for _, result, finding in book.read("table_checks") if result == "Warning"]
