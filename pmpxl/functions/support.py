"""Functions that show what the others see: why a call fails, and which cells count as depths."""

from math import isnan
from typing import Annotated

from pmpxl.core.numerics import Floats
from pmpxl.functions.machinery.calling import call, first_error
from pmpxl.functions.machinery.cells import Grid, Value
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Text, Whole, read_depths
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import plain

declare = declarer("Support")


@declare(Example(("GEV_QUANTILE", 100, 40, 12, 0.1), "OK", "the definition"))
def pmp_why(
    function_name: Annotated[str, Text('The name of a pmpxl function, such as "GEV_QUANTILE".')],
    *arguments: Annotated[Grid, Whole("That function's arguments, in order.", lambda grid, _: grid)],
) -> str:
    """Makes the same call as another pmpxl function, and returns the reason for its error in words, or "OK"."""
    error = first_error(call(function_name, *arguments))
    return error.reason if error else "OK"


@declare(Example((MAXIMA,), 306, "the 15th value of the record", cell=(15, 1)))
@plain(formula="data")
def record_depths(
    data: Annotated[Floats, Whole("One row or column of depths.", read_depths)],
) -> list[tuple[Value]]:
    """The depths that pmpxl reads from a range, as a column with empty text where it skips a cell.

    AVERAGE and STDEV.S ignore numbers stored as text. On this column they agree with pmpxl.
    """
    return [("" if isnan(depth) else depth,) for depth in data]
