"""Starting xlwings' COM server as the add-in does, through xlwings' DLL. Only Windows can run this."""

import ctypes
import struct
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

# -E, -P and the change of folder: neither the environment nor a workbook's folder can supply code.
# xlwings loads Matplotlib if it can, and the first cell would wait for it.
SERVER_ARGUMENTS = (
    "-B -E -P -c \"import os, sys; os.chdir(sys.prefix); sys.modules['matplotlib'] = None; "
    "from pmpxl.hosts.excel.exit_hook import load_xlwings; xlwings = load_xlwings(); "
    "xlwings.serve('$(CLSID)')\""
)
DLL_NAME = f"xlwings{8 * struct.calcsize('P')}-{version('xlwings')}.dll"


class Variant(ctypes.Structure):
    """COM's VARIANT structure, in which xlwings' DLL returns its result."""

    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("value", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


def dll_path() -> Path | None:
    """Find xlwings' DLL where the add-in looks for it: beside Python, and a folder above."""
    beside = (folder / DLL_NAME for folder in Path(sys.executable).parents[:2])
    return next((path for path in beside if path.is_file()), None)


def activate(command: str) -> int:
    """Start the server, and return the address of its IDispatch. The DLL stops it when this process ends."""
    if sys.platform == "win32":
        ctypes.windll.ole32.CoInitialize(None)
        result = Variant()
        if ctypes.WinDLL(str(dll_path())).XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), 1):
            raise OSError(" ".join(ctypes.wstring_at(result.value).split()))
        return int(result.value)
    raise OSError("xlwings' DLL runs on Windows only.")


def dispatch(address: int) -> Any:
    import pythoncom
    from win32com.client import dynamic

    server = dynamic.DumbDispatch(pythoncom.ObjectFromAddress(address, pythoncom.IID_IDispatch))
    server._FlagAsMethod("CallUDF")
    return server


def probe() -> float:
    """Compute the Gumbel depth that `pmpxl doctor` asks for, by the route that a cell's call takes."""
    server = dispatch(activate(f'"{sys.executable}" {SERVER_ARGUMENTS}'))
    return float(server.CallUDF("pmpxl.udfs", "GUMBEL_QUANTILE", (100.0, 40.0, 12.0)))
