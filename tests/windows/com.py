"""Calls xlwings' server as the add-in's VBA does: through xlwings' DLL, with raw VARIANTs and no pywin32."""

import ctypes
import re
import struct
from ctypes import POINTER, byref, c_long, c_uint, c_ulong, c_void_p, c_wchar_p
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from pmpxl.hosts.excel import server, xlam
from pmpxl.hosts.excel.server import Variant

EMPTY, LONG, DOUBLE, CURRENCY, DATE, TEXT, ERROR, BOOLEAN, VARIANT, ARRAY = 0, 3, 5, 6, 7, 8, 10, 11, 12, 0x2000
_GET_IDS_OF_NAMES, _INVOKE, _METHOD = 5, 6, 1
_NO_INTERFACE = bytes(16)


class Error(NamedTuple):
    """CVErr of Excel's number, such as 2042 for #N/A."""

    number: int


class _Parameters(ctypes.Structure):
    _fields_ = (("values", POINTER(Variant)), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


def _automation(name, *arguments):
    function = getattr(ctypes.windll.oleaut32, name)
    function.restype = c_void_p
    return function(*arguments)


def _scalar(kind, code, value):
    return Variant(kind, value=int.from_bytes(struct.pack(code, value), "little"))


def _array(first, shape, item_at):
    bounds = (c_long * (2 * len(shape)))(*(each for size in shape for each in (size, first)))
    array = _automation("SafeArrayCreate", VARIANT, len(shape), bounds)
    for place in product(*map(range, shape)):
        indices = (c_long * len(shape))(*(first + index for index in place))
        _automation("SafeArrayPutElement", c_void_p(array), indices, byref(encode(item_at(*place))))
    return Variant(ARRAY | VARIANT, value=array)


def encode(value):
    """A list of rows is a range's Value, counted from 1. A tuple is VBA's Array(), counted from 0."""
    match value:
        case None:
            return Variant(EMPTY)
        case Error():
            return _scalar(ERROR, "<I", 0x800A0000 + value.number)
        case bool():
            return _scalar(BOOLEAN, "<h", -value)
        case int() | float():
            return _scalar(DOUBLE, "<d", value)
        case Decimal():
            return _scalar(CURRENCY, "<q", int(value * 10_000))
        case datetime():
            return _scalar(DATE, "<d", (value - datetime(1899, 12, 30)) / timedelta(days=1))
        case str():
            return Variant(TEXT, value=_automation("SysAllocString", c_wchar_p(value)))
        case tuple():
            return _array(0, [len(value)], lambda index: value[index])
    return _array(1, [len(value), len(value[0])], lambda row, column: value[row][column])


def _items(array):
    spans = []
    for dimension in range(1, ctypes.windll.oleaut32.SafeArrayGetDim(array) + 1):
        _automation("SafeArrayGetLBound", array, dimension, byref(low := c_long()))
        _automation("SafeArrayGetUBound", array, dimension, byref(high := c_long()))
        spans.append(range(low.value, high.value + 1))

    def item(*place):
        if len(place) < len(spans):
            return [item(*place, index) for index in spans[len(place)]]
        _automation("SafeArrayGetElement", array, (c_long * len(place))(*place), byref(found := Variant()))
        return decode(found)

    return item()


def decode(variant):
    if variant.kind == ARRAY | VARIANT:
        return _items(c_void_p(variant.value))
    if variant.kind == TEXT:
        return ctypes.wstring_at(variant.value) if variant.value else ""
    code = {LONG: "<i", DOUBLE: "<d", BOOLEAN: "<?"}[variant.kind]  # so None, which a cell would show as 0, fails
    return struct.unpack_from(code, (variant.value or 0).to_bytes(8, "little"))[0]


class Server:
    def __init__(self, add_in, python):
        """The command line is read out of the add-in."""
        line = re.search(r'\(server, """" & python & "(.*)", 1\)', xlam.read_modules(add_in)["PmpxlPython"])[1]
        self._address = server.activate(f'"{python}' + line.replace('""', '"'))
        self._member = c_long()
        self._method(_GET_IDS_OF_NAMES, _NO_INTERFACE, byref(c_wchar_p("CallUDF")), 1, 0, byref(self._member))

    def _method(self, index, *arguments):
        table = ctypes.cast(self._address, POINTER(POINTER(c_void_p)))[0]
        kinds = [c_ulong if isinstance(each, int) else c_void_p for each in arguments]
        ctypes.WINFUNCTYPE(ctypes.HRESULT, c_void_p, *kinds)(table[index])(self._address, *arguments)

    def call(self, module, name, arguments):
        values = (Variant * 3)(encode(tuple(arguments)), encode(name), encode(module))  # last first
        given, result = _Parameters(values, None, 3, 0), Variant()
        self._method(_INVOKE, self._member.value, _NO_INTERFACE, 0, _METHOD, byref(given), byref(result), None, None)
        return decode(result)

    def cell(self, name, *arguments):
        return self.call("pmpxl.udfs", name, arguments)
