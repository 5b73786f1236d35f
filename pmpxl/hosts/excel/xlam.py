"""Building pmpxl.xlam in a copy of xlwings' own empty add-in, and reading one back."""

import tempfile
from importlib.metadata import distribution
from pathlib import Path

from pyopenvba import ExcelFile

from pmpxl.hosts.excel import modules, ribbon
from pmpxl.hosts.menus import Menu
from pmpxl.xlsx.package import Package
from pmpxl.xlsx.workbook import Workbook

NAME = "pmpxl.xlam"


def _windows_lines(text: str) -> str:
    return text.replace("\n", "\r\n")


def _titled(content: bytes, menu: Menu) -> bytes:
    """Give the add-in its own name and ribbon, and clear the sheet of xlwings settings, which it does not read."""
    book = Workbook(content)
    package: Package = book.package
    for sheet in book.sheets.values():
        for position in sheet.positions():
            sheet.put(position, None)
    package.edit(book.part).find("{*}sheets/{*}sheet").set("name", "pmpxl")
    package.replace(ribbon.PART, ribbon.xml(menu))
    properties = package.edit("docProps/core.xml")
    for name in ("title", "creator", "lastModifiedBy"):
        for element in properties.iterfind(f"{{*}}{name}"):
            element.text = "pmpxl"
    return book.to_bytes()


def build(interpreter: str, menu: Menu) -> bytes:
    """Build the add-in for a Python interpreter, and return the file's content.

    xlwings' own VBA is left out: it takes the interpreter's path from whichever workbook is open.
    """
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch) / NAME
        with ExcelFile(str(distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam"))) as addin:
            project = addin.vba_project()
            for name in addin.module_names():
                if name != "ThisWorkbook" and not name.startswith("Sheet"):
                    project.delete_module(name)
            for name, text in modules.standard_modules(interpreter).items():
                project.add_module(name, _windows_lines(f'Attribute VB_Name = "{name}"\n{text}'))
            events = addin.get_module("ThisWorkbook") + _windows_lines(modules.source("ThisWorkbook.cls"))
            addin.set_module("ThisWorkbook", events)
            addin.save(target)
        return _titled(target.read_bytes(), menu)


def read_modules(path: Path) -> dict[str, str]:
    """Read an add-in's VBA modules, by name. There are none if the file is not an add-in that can be read."""
    try:
        with ExcelFile(path) as addin:
            return {name: addin.get_module(name).replace("\r\n", "\n") for name in addin.module_names()}
    except Exception:  # a foreign file can fail in the zip, the container or the project
        return {}


def is_ours(path: Path) -> bool:
    return "PmpxlSettings" in read_modules(path)


def is_current(path: Path, interpreter: str, menu: Menu) -> bool:
    found = read_modules(path)
    if not all(text in found.get(name, "") for name, text in modules.standard_modules(interpreter).items()):
        return False
    return Workbook.open(path).package.parts.get(ribbon.PART) == ribbon.xml(menu)
