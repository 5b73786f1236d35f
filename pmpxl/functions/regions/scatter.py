"""How a network's stations differ."""

from typing import Annotated

import numpy as np

from pmpxl.core.fitting.models import METHOD_TITLES
from pmpxl.core.numerics import Floats
from pmpxl.core.regions import station_scatter
from pmpxl.functions.machinery.cells import CellError, Value
from pmpxl.functions.machinery.example_data import NETWORK
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.network_kind import LeaveOut, Stations, without
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Regions")

_STATISTICS = [name.casefold() for name in station_scatter.STATISTICS]
_MEASURES = ("mean", "SD", "least", "greatest")
_LABELS = (
    *(f"{parameter}: {measure}" for parameter in ("Shape", "Lambda", "Psi") for measure in _MEASURES),
    "Shapes above 0 (%)",
    "Stations fitted",
)
_TOO_FEW = CellError("#NUM!", "This method fits fewer than two of the stations. Use longer records.")


def _summary(fits: Floats) -> list[Value]:
    if fits.shape[1] < 2:
        return [*[_TOO_FEW] * (len(_LABELS) - 1), fits.shape[1]]
    measures = [float(each) for row in fits for each in (row.mean(), row.std(ddof=1), row.min(), row.max())]
    return [*measures, float(100 * (fits[0] > 0).mean()), fits.shape[1]]


@declare(Example((NETWORK,), 0.1867155, "lmoments3", cell=(2, 4)))
def regional_methods(network: Stations, leave_out: LeaveOut | None = None) -> list[tuple[Value, ...]]:
    """Each station's GEV by likelihood, moments and L-moments. Returns a heading and 14 rows: the mean, SD and range
    of the shape (positive is a heavy upper tail), lambda and psi.

    Koutsoyiannis (2004), table 4. Lambda is the scale, and psi the location over the scale. The last row counts the
    stations that each method could fit, and the others are of those alone.
    """
    stations, methods = without(network, leave_out), station_scatter.METHODS
    columns = [_summary(station_scatter.station_fits(stations, method)) for method in methods]
    titles = [METHOD_TITLES[method][0].upper() + METHOD_TITLES[method][1:] for method in methods]
    return [("Over the stations", *titles), *zip(_LABELS, *columns, strict=True)]


@declare(Example((NETWORK, "Largest / mean", 1), 1.979381, "112 over station E's mean", cell=(1, 1)))
def regional_scatter(
    network: Stations,
    statistic: Annotated[str, Word(f"One of: {', '.join(station_scatter.STATISTICS)}.", _STATISTICS)],
    share: Annotated[float, Number("The share of the stations that are below the value.", 0, 1, cure="For 90%: 0.9.")],
    leave_out: LeaveOut | None = None,
) -> tuple[float, ...]:
    """A percentile of a statistic over the stations. Returns a row: as observed, as simulated with one common GEV,
    and as simulated with a shape and psi that vary.

    Koutsoyiannis (2004), fig. 8. Where the first two agree, chance explains the scatter. The common GEV has the
    stations' mean shape and psi by L-moments; the varying ones are uniform, with the stations' SDs.
    It needs 5 stations.
    """
    row = _STATISTICS.index(statistic)
    ordered = (each[row] for each in station_scatter.scatter(without(network, leave_out)))
    return tuple(float(np.interp(share * (each.size - 1), np.arange(each.size), each)) for each in ordered)
