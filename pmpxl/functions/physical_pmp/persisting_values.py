"""Persisting dew points and winds."""

from math import isnan
from typing import Annotated

import numpy as np

from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.core.numerics import Floats
from pmpxl.core.physical_pmp import persisting_values
from pmpxl.core.physical_pmp.moisture import WARMEST_DEW_POINT
from pmpxl.core.series.annual_maxima import Series, Times
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import ReturnPeriod
from pmpxl.functions.machinery.cells import Grid
from pmpxl.functions.machinery.example_data import MONTHLY, READINGS
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_depths, read_line, read_numbers
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Each, Step, plain
from pmpxl.functions.series.annual_maxima import as_series, read_times

declare = declarer("Physical PMP")

_MONTHS = range(1, 13)

Held = Annotated[float, Number("The hours through which it must hold.", 0.1, 240)]
TimeStep = Annotated[float, Number("The hours between readings. Not used if times are given.", 0.02, 24)]
When = Annotated[Times, Whole("The time of each reading, so that absent rows are seen as gaps.", read_times)]
Bearing = Annotated[
    float, Number("A bound of the sector, in degrees; it runs clockwise from one to the other.", 0, 360)
]


def _read_dew_points(grid: Grid, name: str) -> Floats:
    dew_points = read_numbers(read_line(grid, name), name, low=-90)
    if (warm := np.flatnonzero(dew_points > WARMEST_DEW_POINT)).size:
        raise OutOfRange(
            f"Cell {warm[0] + 1} of {name} is {dew_points[warm[0]]:g}. Is it in Fahrenheit? Give degrees Celsius."
        )
    return dew_points


def _series(values: Floats, step_h: float, times: Times | None, name: str) -> Series:
    return (
        Series(np.datetime64(0, "m"), round(step_h * 60), values) if times is None else as_series(times, values, name)
    )


def _highest(series: Series, hours: float) -> float:
    level = persisting_values.highest(persisting_values.levels(series, hours))
    if isnan(level):
        raise OutOfRange(f"No {hours:g} hours are recorded without a gap. Select more readings, or check step_h.")
    return level


@declare(Example((READINGS, 12, 3), 20, "reading the sample: the three 25s follow a gap"))
def persisting_dew_point(
    dew_points: Annotated[
        Floats, Whole("Dew points in order of time, in Celsius. A blank is a gap.", _read_dew_points)
    ],
    hours: Held = persisting_values.HOURS,
    step_h: TimeStep = 1,
    times: When | None = None,
) -> float:
    """The highest dew point held through 12 hours: the maximum of a rolling minimum, never across a gap.

    Each reading stands for one step, so 12 hours are twelve hourly readings or four 3-hourly ones.
    """
    return _highest(_series(dew_points, step_h, times, "dew_points"), hours)


@declare(Example((READINGS, 3), 25, "reading the sample"))
def persisting_wind(
    speeds: Annotated[Floats, Whole("Wind speeds in order of time. A blank is a gap.", read_depths)],
    hours: Held = persisting_values.HOURS,
    step_h: TimeStep = 1,
    times: When | None = None,
    directions: Annotated[Floats, Whole("The direction of each wind, in degrees.", read_depths)] | None = None,
    sector_from: Bearing | None = None,
    sector_to: Bearing | None = None,
) -> float:
    """The highest wind speed held through 12 hours, never across a gap; within a sector if one is given.

    Wind from outside the sector counts as none, and wind with no direction as a gap.
    """
    series = _series(speeds, step_h, times, "speeds")
    if sector_from is None and sector_to is None:
        return _highest(series, hours)
    if directions is None or sector_from is None or sector_to is None or directions.size != speeds.size:
        raise WrongKind("A sector needs both its bounds, and a direction for each speed. Give all three, or none.")
    if (directions > 360).any():
        raise OutOfRange("A direction is above 360. If it marks a variable wind, clear it.")
    bearings = _series(directions, step_h, times, "directions").depths
    return _highest(persisting_values.within_sector(series, bearings, sector_from, sector_to), hours)


def _read_months(grid: Grid, name: str) -> Floats:
    if len(grid[0]) != 12:
        raise WrongKind(f"{name} has {len(grid[0])} columns. Select twelve, January to December, without the years.")
    columns = enumerate(zip(*grid, strict=True), start=1)
    return np.column_stack([read_numbers(list(cells), f"column {number} of {name}", -90) for number, cells in columns])


@declare(Example((MONTHLY, 50), 25.19771, "lmoments3"))
@plain(
    *(
        Step(
            f"uses_{month}", f"Month {month} counts", f'IF(month="",1,IF(6-ABS(6-ABS(month-{month}))<=either_side,1,0))'
        )
        for month in _MONTHS
    ),
    Step("allowed", "Months that a year may lack", 'IF(OR(month="",either_side=6),1,0)'),
    Each(
        "yearly",
        "The season's highest",
        "IF("
        + "+".join(f'uses_{month}*(monthly_{month}="")' for month in _MONTHS)
        + '>allowed,"",MAX('
        + ",".join(f'IF(uses_{month}*(monthly_{month}<>""),monthly_{month},-99)' for month in _MONTHS)
        + "))",
    ),
    Step("location", "Location", "DISTRIBUTION_FIT.location(yearly,distribution)"),
    Step("scale", "Scale", "DISTRIBUTION_FIT.scale(yearly,distribution)"),
    Step("shape", "Shape", "DISTRIBUTION_FIT.fitted(yearly,distribution)"),
    Step("variate", "Gumbel variate", "GUMBEL_VARIATE(return_period)"),
    Step("value", "Value", "location+scale*STRETCH(variate,shape)"),
    only={"distribution": ("gumbel", "gev")},
    split={"monthly": 12},
)
def persisting_extreme(
    monthly: Annotated[Floats, Whole("A row of twelve monthly persisting values for each year.", _read_months)],
    return_period: ReturnPeriod,
    month: Annotated[int, Number("The storm's month; empty for the whole year.", 1, 12, whole=True)] | None = None,
    either_side: Annotated[int, Number("The months either side that make up its season.", 0, 6, whole=True)] = 1,
    distribution: Annotated[
        str, Word('"gumbel", "gev", "glo", "gno" or "pe3", by L-moments.', FROM_LMOMENTS)
    ] = "gumbel",
) -> float:
    """The persisting dew point or wind for a return period, over the whole year or a storm's season.

    A year counts if it lacks at most one month of twelve, or none of a season.
    """
    return persisting_values.extreme(monthly, return_period, month, either_side, distribution)
