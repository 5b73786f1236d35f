"""The UNO services that the Basic functions and the menu call. This runs in LibreOffice's Python."""

import json
import os
import re
import struct
import threading
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.sheet import XFunctionAccess
from com.sun.star.task import XJob
from pmpxl_client import Client, Unavailable
from pmpxl_menu import Window
from pmpxl_skips import Ambiguous, restore_skips

_ERROR_NUMBERS = {"#NUM!": 503, "#VALUE!": 519, "#N/A": 32767}

_FOLDER = Path(unohelper.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__).parent
_SETTINGS = json.loads((_FOLDER / "settings.json").read_text(encoding="utf-8"))
_CLIENT = Client(_SETTINGS["python"], float(os.environ.get("PMPXL_TIMEOUT", "30")))
_MENU_IN_USE = threading.Lock()


def _error(code: str) -> Any:
    """Return Calc's value for an error, which is a NaN with the error's number in its low bits."""
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | _ERROR_NUMBERS[code]))[0]


class Call(unohelper.Base, XFunctionAccess, XJob):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._documents = context.getByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")

    def _formulas(self, pattern: str) -> list[str]:
        """Find the formulas in any open workbook, in cells or names, that match a regular expression."""
        found = []
        for document in self._documents:
            if not document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
                continue
            found += [name.Content for name in document.NamedRanges if re.search(pattern, name.Content, re.I | re.S)]
            for sheet in document.Sheets:
                search = sheet.createSearchDescriptor()
                search.SearchString, search.SearchRegularExpression = f"(?s){pattern}", True
                for cells in sheet.findAll(search) or ():
                    found += [formula for row in cells.getFormulaArray() for formula in row]
        return found

    def execute(self, request: Any) -> Any:
        """Return the number of calls so far."""
        return _CLIENT.calls

    def callFunction(self, name: str, arguments: Any) -> Any:
        """Call a pmpxl function, and return one cell, or a table's height, width and cells.

        The cells are in one sequence, because Basic is slow to take a sequence for each row.
        """
        try:
            rows = _CLIENT.ask(name, restore_skips(name, arguments, _SETTINGS["zeros"], self._formulas))
        except Unavailable as reason:
            return f"{reason} Run: pmpxl doctor" if name == "PMP_WHY" else _error("#N/A")
        except Ambiguous as reason:
            return str(reason) if name == "PMP_WHY" else _error("#VALUE!")
        cells = tuple(_error(cell["error"]) if isinstance(cell, dict) else cell for row in rows for cell in row)
        return cells[0] if len(cells) == 1 else (len(rows), len(rows[0]), cells)


class Menu(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, request: Any) -> None:
        """Carry out a click on the menu.

        The request is one named value: the command, with the key that only the installed menu has.
        """
        if request[0].Value == _SETTINGS["key"] and _MENU_IN_USE.acquire(blocking=False):
            try:
                Window(self._context).converse(_SETTINGS["python"], request[0].Name)
            finally:
                _MENU_IN_USE.release()


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Call, "org.pmpxl.Call", ("org.pmpxl.Call",))
g_ImplementationHelper.addImplementation(Menu, "org.pmpxl.Menu", ("org.pmpxl.Menu",))
