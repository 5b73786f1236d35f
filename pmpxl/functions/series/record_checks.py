"""Statistics and checks of a record."""

from typing import Annotated

import numpy as np

from pmpxl.core import sample
from pmpxl.core.numerics import Floats
from pmpxl.core.series import record_checks
from pmpxl.errors import WrongKind
from pmpxl.functions.machinery.arguments import Data, Hours, Units
from pmpxl.functions.machinery.cells import Grid, Value
from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.functions.machinery.kinds import Whole, in_order_of_years, read_line, read_numbers, read_years
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Step, plain

declare = declarer("Records")

_VERDICTS = {True: "Warning", False: "OK", None: "Not checked"}


@declare(Example((MAXIMA,), 0.5958564, "lmoments3", cell=(1, 3)))
@plain(
    *(Step(name, name, f"RECORD.{name}(data)") for name in ("n", "mean", "b1", "b2", "l2", "t3")),
    Step(
        "b3",
        "b3",
        "SUMPRODUCT(RECORD.ordered(data)*RECORD.below(data)*(RECORD.below(data)-1)*(RECORD.below(data)-2))"
        "/(n*(n-1)*(n-2)*(n-3))",
    ),
    Step("t4", "t4", "(20*b3-30*b2+12*b1-mean)/l2"),
    result=[("mean", "l2", "t3", "t4")],
)
def lmoments(data: Data) -> tuple[Floats, ...]:
    """The unbiased sample L-moments. Returns a row: l1 (the mean), l2, t3 (L-skewness), t4 (L-kurtosis)."""
    sample.require_spread(data, 4)
    return sample.lmoments(data)


@declare(Example((MAXIMA,), 67.98206, "the equation, with Python's statistics module"))
@plain(
    formula="(1+{}/RECORD.n(data)^{})*RECORD.mean(data)-RECORD.largest(data)/RECORD.n(data)^{}".format(
        *sample.CORRECTED_MEAN
    )
)
def corrected_mean(data: Data) -> float:
    """An estimate of the mean annual maximum that the largest value sways less.

    Koutsoyiannis (2004), eq. 7.
    """
    sample.require_spread(data)
    return float(sample.corrected_mean(data.mean(), data.max(), data.size))


def _read_with_codes(grid: Grid, name: str) -> Floats:
    numbers = read_numbers(read_line(grid, name), name)
    if np.isnan(numbers).all():
        raise WrongKind(f"{name} holds no numbers. Select a row or column of depths.")
    return numbers


@declare(Example((MAXIMA,), "Warning", "306 mm, over twice the next value, being an outlier", cell=(5, 2)))
def record_check(
    data: Annotated[Floats, Whole("Annual maxima, in the order of their years.", _read_with_codes)],
    duration_h: Hours = 24,
    units: Units = "mm",
    years: Annotated[Floats, Whole("Each depth's year, to put them in that order if all have one.", read_years)]
    | None = None,
) -> list[tuple[Value, ...]]:
    """Checks a record's length, missing-value codes, units, repeats, outliers, trend, change point and serial
    correlation. Returns 8 rows of subject, "OK" or "Warning", and the finding in words.

    A negative value or a daily series, which is an error elsewhere, is reported here. A 0 counts as a dry year.
    See [methods](methods.md#record-checks).
    """
    findings = record_checks.screen(in_order_of_years(data, years), duration_h, units)
    return [(subject, _VERDICTS[finding.is_warning], finding.text) for subject, finding in findings.items()]
