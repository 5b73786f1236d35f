"""Runs xlwings' own Windows code for calling and converting, over stand-ins for pywin32.

Run as a script, because it alters the interpreter. Reads a pickled list of (name, arguments) from standard
input, and writes the results and xlwings' stock VBA. COM marshalling itself is not covered.
"""

import atexit
import ctypes
import datetime
import io
import pickle
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import numpy  # noqa: F401  (these, and xlwings, must load before the stand-ins)
import pandas  # noqa: F401


class Cells:
    """An Excel range, as COM hands it over."""

    def __init__(self, value):
        self.Value = value
        rows = value if isinstance(value, tuple) else ((value,),)
        self.Rows, self.Columns = SimpleNamespace(Count=len(rows)), SimpleNamespace(Count=len(rows[0]))
        self.Row = self.Column = 1
        self.Worksheet = MagicMock()


def stand_in_for_pywin32():
    names = "pywintypes pythoncom win32api win32con win32gui win32process win32event win32timezone win32com"
    names += " win32com.client win32com.server win32com.server.util win32com.server.dispatcher win32com.server.policy"
    for name in names.split():
        sys.modules[name] = module = MagicMock(__file__=__file__)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, module)
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["pywintypes"].com_error = OSError
    sys.modules["win32com.server.util"].unwrap.side_effect = TypeError
    sys.modules["win32com.server.policy"].DesignatedWrapPolicy = object
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()


def stand_in_for_windows():
    sys.modules["matplotlib"] = None  # as the add-in starts it
    import xlwings

    stand_in_for_pywin32()
    from xlwings import _xlwindows, udfs

    atexit.unregister(_xlwindows.cleanup)
    _xlwindows.is_range_instance = lambda value: isinstance(value, Cells)
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def main():
    stand_in_for_windows()
    from xlwings import com_server, udfs

    import pmpxl.udfs

    server, results = com_server.XLPython(), []
    for name, arguments, *from_add_in in pickle.load(sys.stdin.buffer):
        if from_add_in:  # which sends values, and neither a workbook nor a caller
            results.append(server.CallUDF("pmpxl.udfs", name, arguments))
            continue
        sent = [Cells(each["range"]) if isinstance(each, dict) else each for each in arguments]
        results.append(server.CallUDF("pmpxl.udfs", name, sent, None, Cells(None)))
    vba = io.StringIO()
    udfs.generate_vba_wrapper("pmpxl.udfs", pmpxl.udfs, vba, SimpleNamespace(Name="book.xlsm"))
    declared = {name: each.__xlfunc__ for name, each in vars(pmpxl.udfs).items() if hasattr(each, "__xlfunc__")}
    pickle.dump({"results": results, "vba": vba.getvalue(), "declared": declared}, sys.stdout.buffer)


if __name__ == "__main__":
    main()
