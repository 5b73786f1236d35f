"""The pseudo-adiabat as tables, which core computes, read by cubics in both directions."""

from collections.abc import Callable
from math import log

import numpy as np

from pmpxl.core.physical_pmp import moisture
from pmpxl.functions.plain.declaring import TABLES, Readings, Step, Table, part, shorthand

_DEW_POINTS = np.arange(moisture.COLDEST_DEW_POINT, moisture.WARMEST_DEW_POINT + 1).tolist()
_HEIGHTS = np.arange(-500, moisture.HIGHEST_M + 1, 500).tolist()


def _log_water() -> Readings:
    rows = [[log(moisture.precipitable_water(dew_point, height)) for height in _HEIGHTS] for dew_point in _DEW_POINTS]
    return Readings(_DEW_POINTS, _HEIGHTS, rows)


def _dew_points_1000mb() -> Readings:
    """Tabulate the 1000 mb dew point for each dew point and height.

    The table runs on beyond the dew points that air has, so that the cubics hold up to those.
    """
    from scipy.interpolate import CubicSpline

    at_1000mb = np.arange(-50.0, 60.0)
    columns = [
        CubicSpline([moisture.temperature(each, height) for each in at_1000mb], at_1000mb)(_DEW_POINTS)
        for height in _HEIGHTS
    ]
    return Readings(_DEW_POINTS, _HEIGHTS, np.transpose(columns).tolist())


def _declare(name: str, title: str, read: Callable[[], Readings]) -> None:
    TABLES[name] = Table(title, "Dew point (C), by height (m)", read)
    shorthand(f"READ_{name}(dew_point,height)", f"ON_ADIABAT(dew_point,height,{name}.x,{name}.across,{name}.y)")


_declare("LOG_WATER", "ln(precipitable water in mm)", _log_water)
_declare("REDUCED", "Dew point at 1000 mb (C)", _dew_points_1000mb)
shorthand("WATER(dew_point,height)", "EXP(READ_LOG_WATER(dew_point,height))")

# Lagrange's cubic through values at 0, 1, 2 and 3.
shorthand("CUBIC(t,a,b,c,d)", "(t-2)*(t-3)*(3*t*b-(t-1)*a)/6+t*(t-1)*((t-2)*d-3*(t-3)*c)/6")
shorthand("FIRST_OF_FOUR(x,axis)", "MEDIAN(1,MATCH(x,axis,1)-1,COUNT(axis)-3)")
_ON_ROW = "CUBIC(across," + ",".join(f"INDEX(table,row+{{0}},column+{step})" for step in range(4)) + ")"

part(
    "ON_ADIABAT(dew_point,height,dew_points,heights,table)",
    "Reading a table of the pseudo-adiabat, by cubics through the nearest four rows and columns",
    Step("row", "From row", "FIRST_OF_FOUR(dew_point,dew_points)"),
    Step("down", "Rows down", "SHARE(dew_point,dew_points,row)"),
    Step("column", "From column", "FIRST_OF_FOUR(height,heights)"),
    Step("across", "Columns across", "SHARE(height,heights,column)"),
    *(Step(f"on_{row}", f"On row {row + 1} of 4", _ON_ROW.format(row).replace("+0", "")) for row in range(4)),
    Step("reading", "Reading", "CUBIC(down,on_0,on_1,on_2,on_3)"),
)
