"""Design rainfall and probable maximum precipitation in a spreadsheet.

The names in `__all__`, and the worksheet functions in `pmpxl.udfs`, are public. All else may change.
"""

from typing import Any

from pmpxl.errors import PmpxlError

__all__ = ["PmpxlError", "__version__", "evaluate"]
__version__ = "0.3.0"


def evaluate(name: str, /, *arguments: object, **named: object) -> Any:
    """Call a worksheet function. Gives a value, a list (a row) or a list of rows, or raises PmpxlError."""
    from pmpxl.functions.machinery import calling

    return calling.evaluate(name, arguments, named)
