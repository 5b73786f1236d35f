"""Frequency analysis of a network of stations."""

from math import isnan
from typing import Annotated

import numpy as np

from pmpxl.core import network as networks
from pmpxl.core.fitting.models import FROM_LMOMENTS, Model, fit
from pmpxl.core.network import Network
from pmpxl.core.numerics import Floats, Parameters
from pmpxl.core.regions import index_flood, unified_record
from pmpxl.core.series import record_checks
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import FixedShape, GevMethod, Hours, ReturnPeriod, Units
from pmpxl.functions.machinery.cells import Cell, Value
from pmpxl.functions.machinery.example_data import NETWORK
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_line
from pmpxl.functions.machinery.network_kind import (
    Headings,
    LeaveOut,
    Stations,
    chosen_columns,
    in_order_of,
    read_columns,
    without,
)
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Regions")

Scaling = Annotated[
    str, Word('"mean" (the corrected mean) or "mean_sd" (mean and SD).', ("mean", "mean_sd"), {"sd": "mean_sd"})
]
Growth = Annotated[str, Word('"gev", "gumbel", "glo", "gno" or "pe3".', FROM_LMOMENTS)]
Peaks = Annotated[Network, Whole("A column of peaks over a threshold for each station.", read_columns)]
PeakColumns = Annotated[
    tuple[Cell, ...],
    Whole(
        "The station's name for each column of the peaks, if they are not in the network's order.",
        lambda grid, name: tuple(read_line(grid, name)),
    ),
]
_STATISTICS = ("Station", "Years", "Mean", "SD", "Largest", "L-CV", "L-skewness", "L-kurtosis", "GEV shape")


def _measures(records: Floats) -> Floats:
    """Measure records of one length: a row for each of _STATISTICS from the years on, with NaN where there is none."""
    years, found = records.shape[-1], np.full((len(_STATISTICS) - 1, len(records)), np.nan)
    found[0] = years or np.nan
    if years > 1:
        found[1:4] = records.mean(axis=-1), records.std(axis=-1, ddof=1), records.max(axis=-1)
    if years >= networks.FEWEST_YEARS and (varies := np.ptp(records, axis=-1) > 0).any():
        ratios = networks.ratios(records[varies]).T
        found[4:, varies] = *ratios, unified_record.station_shapes(ratios[1])
    return found


@declare(Example((NETWORK,), 54.25, "651 / 12", cell=(2, 3)))
def regional_statistics(
    network: Stations, leave_out: LeaveOut | None = None, columns: Headings | None = None
) -> list[tuple[Value, ...]]:
    """Returns a heading, then a row for each station: name, years, mean, SD, largest, L-CV, L-skewness,
    L-kurtosis and GEV shape by L-moments (positive is a heavy upper tail).

    A statistic is empty where the record is too short for it.
    """
    stations = without(network, leave_out)
    found = networks.of_each(stations.records, _measures).T.tolist()
    rows = [
        (name, *("" if isnan(value) else value for value in values))
        for name, values in zip(stations.names, found, strict=True)
    ]
    return chosen_columns([_STATISTICS, *rows], columns, leave_out)


@declare(Example((NETWORK,), "Record length", "the 12 years of station C", cell=(4, 2)))
def regional_check(
    network: Stations,
    duration_h: Hours = 24,
    units: Units = "mm",
    leave_out: LeaveOut | None = None,
    columns: Headings | None = None,
) -> list[tuple[Value, ...]]:
    """RECORD_CHECK at every station. Returns a heading, then a row for each station: name, the checks that warn,
    and their findings."""
    stations = without(network, leave_out)
    table: list[tuple[Value, ...]] = [("Station", "Warnings", "Findings")]
    for name, record in zip(stations.names, stations.records, strict=True):
        findings = record_checks.screen(record, duration_h, units) if record.size else {}
        warned = {subject: finding.text for subject, finding in findings.items() if finding.is_warning}
        table.append((name, ", ".join(warned), " ".join(warned.values())))
    return chosen_columns(table, columns, leave_out)


@declare(Example((NETWORK,), 0.1472619, "lmoments3 on the rescaled values", cell=(1, 3)))
def regional_fit(
    network: Stations,
    method: GevMethod = "lmom",
    shape: FixedShape | None = None,
    scaling: Scaling = "mean",
    leave_out: LeaveOut | None = None,
) -> Parameters:
    """The GEV of all the stations' maxima, rescaled and unified. Returns a row: location, scale, shape
    (positive is a heavy upper tail). Multiply its quantiles by a station's CORRECTED_MEAN.

    Koutsoyiannis (2004), table 5. "mean_sd" uses Hershfield's adjusted SD, and needs 10 years at each station.
    """
    return fit(
        unified_record.unified_record(without(network, leave_out), scaling), Model("gev", method, shape)
    ).parameters


@declare(Example((NETWORK, NETWORK, "mom", 0), 0.3314108, "the mean excess, with NumPy", cell=(1, 2)))
def regional_peaks_fit(
    peaks: Peaks,
    network: Stations,
    method: GevMethod = "lmom",
    shape: FixedShape | None = None,
    leave_out: LeaveOut | None = None,
    peak_columns: PeakColumns | None = None,
) -> Parameters:
    """The Pareto distribution of all the stations' rescaled peaks, at one event a year. Returns a row:
    threshold, scale, shape (positive is a heavy upper tail), to compare with REGIONAL_FIT.

    Koutsoyiannis (2004), fig. 10. It is fitted above the highest of the stations' rescaled thresholds.
    """
    peaks = in_order_of(network, peaks, peak_columns)
    return unified_record.fit_peaks(without(peaks, leave_out), without(network, leave_out), method, shape)


@declare(Example((NETWORK, 73), 2.111934, "112 over station E's corrected mean"))
def regional_observed(
    network: Stations,
    return_period: ReturnPeriod,
    scaling: Scaling = "mean",
    leave_out: LeaveOut | None = None,
    peaks: Peaks | None = None,
    peak_columns: PeakColumns | None = None,
) -> float:
    """The unified record's own value at a return period, between its Weibull positions: for a probability plot.

    Given `peaks`, it is that of the stations' peaks over their corrected means, as in Koutsoyiannis (2004), fig. 10.
    """
    stations = without(network, leave_out)
    if peaks is None:
        values = unified_record.unified_record(stations, scaling)
        years = values.size
    elif scaling == "mean":
        peaks = in_order_of(network, peaks, peak_columns)
        rescaled, years = unified_record.rescaled_peaks(without(peaks, leave_out), stations)
        values = np.concatenate(rescaled)
    else:
        raise WrongKind('Peaks are rescaled by the corrected mean alone. Use the scaling "mean".')
    rank = (years + 1) / return_period
    if not 1 - 1e-9 <= rank <= values.size:
        raise OutOfRange(f"The unified record has {values.size:,} values, and does not reach that. Use REGIONAL_FIT.")
    return float(np.interp(rank, np.arange(1, values.size + 1), np.sort(values)[::-1]))


@declare(Example((NETWORK,), 0.1867155, "lmoments3", cell=(1, 2)))
def regional_shape_test(network: Stations, leave_out: LeaveOut | None = None) -> list[tuple[Value, Value]]:
    """Whether the stations' GEV shapes differ by more than chance. Returns 5 rows of label and value; the last
    is a p-value, and below 0.05 they do.

    Koutsoyiannis (2004), fig. 8, from 1,000 simulated networks, or 199 beyond 20,000 station-years.
    Stations are taken as independent.
    """
    return list(unified_record.shape_test(without(network, leave_out).require(3)).items())


@declare(Example((NETWORK, 100), 2.201945, "lmoments3"))
def regional_growth(
    network: Stations,
    return_period: ReturnPeriod,
    distribution: Growth = "gev",
    leave_out: LeaveOut | None = None,
    shape: FixedShape | None = None,
) -> float:
    """The growth factor of Hosking and Wallis, weighted by record length. Multiply it by a station's mean."""
    return index_flood.growth_curve(without(network, leave_out), distribution, shape).depth(return_period)


@declare(Example((NETWORK,), 1.359622, "eq. 3.3 on lmoments3's ratios", cell=(2, 2)))
def regional_discordancy(
    network: Stations, leave_out: LeaveOut | None = None, columns: Headings | None = None
) -> list[tuple[Value, ...]]:
    """How far each station's L-moment ratios lie from the others'. Returns a heading, then a row for each
    station: name, D, and "discordant" where D passes its critical value. It needs 5 stations.

    Hosking and Wallis (1997), chapter 3. In `columns`, the last is "Verdict".
    """
    stations = without(network, leave_out)
    measures, critical = index_flood.discordancy(stations.require(5))
    found = {index: (d, "discordant" if d > critical else "") for index, d in zip(stations.used, measures, strict=True)}
    rows = [(name, *found.get(index, ("", ""))) for index, name in enumerate(stations.names)]
    return chosen_columns(
        [("Station", "D", "Verdict" if columns else f"Above {critical:g}"), *rows], columns, leave_out
    )


@declare(Example((NETWORK,), 0.01180332, "eq. 4.4 on lmoments3's ratios", cell=(4, 2)))
def regional_heterogeneity(network: Stations, leave_out: LeaveOut | None = None) -> list[tuple[Value, Value]]:
    """Whether the stations form one region. Returns 13 rows of label and value: H1 to H3, V1 to V3, the regional
    ratios, and Z for four distributions. H1 below 1 is homogeneous, and 2 or more is not.

    Hosking and Wallis (1997), chapters 4 and 5, by simulation. A distribution fits if Z is within 1.64 of 0.
    """
    return list(index_flood.heterogeneity(without(network, leave_out).require(2)).items())


@declare(Example((0.3, "glo"), 0.2416667, "(1 + 5 x 0.3^2) / 6"))
def lmoment_kurtosis(
    l_skewness: Annotated[float, Number("L-skewness, t3.", -0.3, 0.7)],
    distribution: Annotated[str, Word('"gev", "glo", "gno" or "pe3".', index_flood.CANDIDATES)] = "gev",
) -> float:
    """A distribution's L-kurtosis at an L-skewness: its curve on the L-moment ratio diagram."""
    return index_flood.l_kurtosis(distribution, l_skewness)
