"""The module that xlwings imports: one function for each declaration in `pmpxl.functions`.

Each takes cells and returns a value or a list of rows. A failure is returned as text such as
"#NUM! reason", which the pmpxl add-in turns into a real error value, and which stays readable under
xlwings' stock wrapper.
"""

import atexit
import sys
from inspect import Parameter, Signature
from typing import Any

from pmpxl.functions import FUNCTIONS, call
from pmpxl.functions.machinery.cells import CellError
from pmpxl.functions.machinery.registry import Argument, Function

# COM sends an error cell as this integer plus Excel's error number; true numbers come as floats. xlwings
# names the seven oldest errors and lets the others through as integers.
_COM_ERROR = -2146828288
_NEWER_ERRORS = {2045: "#SPILL!", 2050: "#CALC!"}


def _from_com(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_from_com(item) for item in value]
    if isinstance(value, int) and 2000 <= value - _COM_ERROR < 2100:
        return CellError(_NEWER_ERRORS.get(value - _COM_ERROR, "#VALUE!"))
    return value


def _parameter(argument: Argument) -> Parameter:
    if argument.repeats:
        return Parameter(argument.host_name, Parameter.VAR_POSITIONAL)
    default = None if argument.optional else Parameter.empty
    return Parameter(argument.host_name, Parameter.POSITIONAL_OR_KEYWORD, default=default)


def _wrap(function: Function) -> Any:
    # No annotations: xlwings would take them for converters.
    signature = Signature([_parameter(argument) for argument in function.arguments])

    def run(*cells: object, **named: object) -> object:
        if named:
            bound = signature.bind(*cells, **named)
            bound.apply_defaults()
            cells = bound.args
        result = call(function.name, *map(_from_com, cells))
        rows = [[str(cell) if isinstance(cell, CellError) else cell for cell in row] for row in result]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    udf: Any = run
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__signature__, udf.__annotations__ = function.description, signature, {}
    # Only xlwings reads its marks, and it is loaded before it imports this module. Importing it for anyone else
    # would load pandas and Matplotlib too.
    if xw := sys.modules.get("xlwings"):
        for argument in function.arguments:
            udf = xw.arg(argument.host_name, ndim=2, err_to_str=True, doc=argument.help)(udf)
        udf = xw.func(category=function.category)(udf)
    return udf


# A server that xlwings' own add-in started, or an older one of pmpxl's, has xlwings' exit hook, which force-kills
# every Excel with no workbook window.
if _windows := sys.modules.get("xlwings._xlwindows"):
    atexit.unregister(_windows.cleanup)

globals().update({name: _wrap(function) for name, function in FUNCTIONS.items()})
