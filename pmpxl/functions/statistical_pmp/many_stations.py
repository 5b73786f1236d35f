"""Statistical PMP from many stations."""

from math import inf, isfinite, sqrt
from typing import Annotated

import numpy as np
from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.numerics import Floats, Parameters
from pmpxl.core.statistical_pmp import hershfield, km_envelope, pooled_km
from pmpxl.errors import OutOfRange
from pmpxl.functions.machinery.arguments import Confidence, positive
from pmpxl.functions.machinery.cells import CellError, Value
from pmpxl.functions.machinery.example_data import KMS, LARGEST, LENGTHS, MEANS, PMPS, UTTAR_PRADESH
from pmpxl.functions.machinery.kinds import Number, Whole, Word, aligned, read_depths, read_record
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Each, Step, plain, require

declare = declarer("Statistical PMP")

_ENVELOPE_LABELS = "Km of the controlling station", "Its position in the range", "a", "b"

Kms = Annotated[Floats, Whole("Each station's own Km; a blank leaves the station out.", read_depths)]
Lengths = Annotated[Floats, Whole("Each station's years of record.", read_depths)]
PooledKms = Annotated[
    Floats, Whole('Each station\'s Km, best in the "pooling" form; a blank leaves the station out.', read_depths)
]
Method = Annotated[str, Word('"likelihood", or "paper" for its least squares, which is biased.', pooled_km.METHODS)]
_ENDLESS = CellError("#NUM!", "The return period is beyond what this many station-years can show. Use a lower Km.")


def _require_above_zero(**ranges: Floats) -> None:
    for name, values in ranges.items():
        if not values.all():
            raise OutOfRange(f"{name} holds a 0. Clear it if that station has no value.")


@declare(Example((MEANS, KMS), 5.3, "Afzali-Gorouh and others (2018), table 2", cell=(1, 2)))
@plain(
    require("2 or more, none of them 0", "AND(PAIRS(means,kms)>=2,MIN(kms)>0)"),
    Step("decay", "b", 'IF(form="curve",BRIDGE.decay(means,kms),0)'),
    require("The means differ enough", "decay*MAX(PAIRS.kept(means,kms))<=300"),
    Each("at_zero", "Km x exp(b x mean)", 'IF(kms="","",kms*EXP(decay*means))'),
    Step("level", "a", "MAX(at_zero)"),
    Step("control", "Controlling station", 'IF(form="curve",BRIDGE.control(means,kms),MATCH(MAX(kms),kms,0))'),
    Step("km", "Its Km", "INDEX(kms,control)"),
    result=[
        (f'"{label}"', step) for label, step in zip(_ENVELOPE_LABELS, ("km", "control", "level", "decay"), strict=True)
    ],
    omitted=("mean",),
)
def hershfield_envelope(
    means: Annotated[Floats, Whole("Each station's mean annual maximum.", read_depths)],
    kms: Kms,
    form: Annotated[str, Word('"constant" or "curve".', ("constant", "curve"))] = "constant",
    mean: Annotated[float, positive("A mean at which to read the envelope.")] | None = None,
) -> float | list[tuple[Value, Value]]:
    """The envelope of a region's Km values: a constant, or a curve a x exp(-b x mean) that no station exceeds.
    Returns 4 rows of label and value or, given a mean, the Km there.

    Dhar and Kamte; Afzali-Gorouh and others (2018). The curve never rises, and is the lowest such at the
    stations' average mean. A region of few station-years gives too low an envelope.
    """
    places = np.flatnonzero(~np.isnan(kms))
    means, kms = aligned(2, means=means, kms=kms)
    _require_above_zero(kms=kms)
    found = km_envelope.curve(means, kms) if form == "curve" else km_envelope.constant(kms)
    if mean is None:
        values = kms[found.control], places[found.control] + 1, found.level, found.decay
        return list(zip(_ENVELOPE_LABELS, values, strict=True))
    if found.decay and not means.min() <= mean <= means.max():
        raise OutOfRange(f'The curve runs from a mean of {means.min():g} to {means.max():g}. Outside, use "constant".')
    return found.at(mean)


@declare(Example((LARGEST, PMPS), 64.35714, "450.5 / 7, from Afzali-Gorouh and others (2018), table 2", cell=(1, 2)))
def pmp_criteria(
    observed: Annotated[Floats, Whole("Each station's largest observation.", read_depths)],
    estimated: Annotated[Floats, Whole("Each station's PMP; a blank leaves the station out.", read_depths)],
) -> list[tuple[Value, Value]]:
    """Returns rows of label and value: MAE, MSE, RMSE, MAPE (in percent), r, R2. They measure closeness to the
    largest observation, not safety: the best score goes to the lowest PMP.

    Afzali-Gorouh and others (2018), eq. 6 to 11.
    """
    observed, estimated = aligned(2, observed=observed, estimated=estimated)
    _require_above_zero(observed=observed)
    flat = CellError("#NUM!", "One of the ranges does not vary, so there is no correlation. Check the ranges.")
    return [
        (label, value if isfinite(value) else flat)
        for label, value in km_envelope.criteria(observed, estimated).items()
    ]


def _pairs(record_lengths: Floats, kms: Floats) -> list[Floats]:
    pairs = aligned(20, record_lengths=record_lengths, kms=kms)
    _require_above_zero(record_lengths=pairs[0])
    return pairs


@declare(Example((LENGTHS, UTTAR_PRADESH), 0.0786321, "a search with SciPy", cell=(1, 3), tolerance=1e-4))
def hershfield_pooled_fit(record_lengths: Lengths, kms: PooledKms, method: Method = "likelihood") -> Parameters:
    """The GEV of one year's standardised maximum, from the Km of records of different lengths. Returns a row:
    location, scale, shape (positive is a heavy upper tail).

    Koutsoyiannis (1999), eq. 6, for 20 stations or more; a Km below 1.5 counts only as being below it. By the
    paper's least squares on eq. 2 and 6 to 8, Hershfield's stations gave 0.44, 0.6 and 0.13.
    `HERSHFIELD_POOLED_ERROR` measures the likelihood fit's error.
    """
    lengths, kms = _pairs(record_lengths, kms)
    return pooled_km.pooled_fit(lengths, kms, method)


def _return_periods(*chances: float, endless: CellError = _ENDLESS) -> tuple[Value, ...]:
    return tuple(1 / chance if chance > 1e-15 else endless for chance in chances)


def _require_simulable(lengths: Floats) -> None:
    if lengths.min() < 10 or lengths.max() > 1000 or (lengths % 1).any():
        raise OutOfRange("Record lengths must be whole years from 10 to 1,000. Leave out the others.")


@declare(Example((LENGTHS,), 58_600, "Koutsoyiannis (1999), section 3", cell=(1, 5), tolerance=1e-3))
def hershfield_pooled_error(
    record_lengths: Annotated[Floats, Whole("Years at each station in the fit; blanks are skipped.", read_record)],
    shape: Annotated[
        float, Number("The true GEV shape. Positive is a heavy upper tail.", -0.3, 0.4)
    ] = hershfield.WORLD_SHAPE,
) -> tuple[Value, ...]:
    """The error of HERSHFIELD_POOLED_FIT on "pooling" Km, in simulated networks of these lengths. Returns a row:
    the shape's bias and SD; the 5% and 95% points of the fitted years for Km = 15; and the true years.

    A positive bias is a fitted shape that is too high. It takes 80 to 500 networks, fewer for more station-years,
    of independent stations with one shape and a coefficient of variation of 0.38, so a real network errs more.
    A return period that has run off to infinity is an error in its own cell.
    """
    _require_simulable(record_lengths)
    (lengths,) = aligned(20, record_lengths=record_lengths)
    bias, sd, *chances = pooled_km.pooled_error(np.sort(lengths), shape)
    never = CellError("#NUM!", "A tail this light never reaches Km = 15. Add stations, or raise the shape.")
    return bias, sd, *_return_periods(*chances, endless=never)


@declare(Example((LENGTHS, UTTAR_PRADESH, 4), 129.0406, "eq. 2 and 6: 1 / (1 - (134 / 231)^(1 / 70))", cell=(1, 1)))
def hershfield_pooled_curve(
    record_lengths: Lengths,
    kms: PooledKms,
    km: Annotated[float, positive("A value of Km.", 100)],
    confidence: Confidence = 0.99,
    method: Method = "likelihood",
) -> tuple[Value, ...]:
    """The return period of a Km in the pooled records. Returns a row: observed, fitted, and the fit's lower and
    upper confidence curves.

    Koutsoyiannis (1999), fig. 4. A curve that has run off to infinity is an error in its own cell.
    """
    lengths, kms = _pairs(record_lengths, kms)
    observed = 1 - float(pooled_km.pooled_cdf(lengths, kms, np.array(km))) if km <= kms.max() + 0.5 else 0
    fitted = float(gev.exceedance(km, pooled_km.pooled_fit(lengths, kms, method)))
    spread = -special.ndtri((1 - confidence) / 2) * sqrt(fitted * (1 - fitted) / lengths.sum())
    return _return_periods(observed, fitted, min(1, fitted + spread), fitted - spread)


@declare(Example((0.13,), 7.1, "Koutsoyiannis (1999), table 2, case 0", cell=(4, 2), tolerance=0.02))
def hershfield_simulation(
    shape: Annotated[
        float, Number("The stations' mean GEV shape. Positive is a heavy upper tail.", -0.3, 0.4)
    ] = hershfield.WORLD_SHAPE,
    shape_sd: Annotated[float, Number("The SD of their shapes.", 0, 0.2)] = 0,
    shape_skewness: Annotated[
        float, Number("The skewness of their shapes, which are drawn from a gamma distribution.", 0.01, 3)
    ] = 1.2,
    record_lengths: Annotated[Floats, Whole("Years at each station; empty for Hershfield's 2,645.", read_record)]
    | None = None,
    runs: Annotated[int, Number("The networks to simulate.", 2, 1000, whole=True)] = 60,
) -> list[tuple[Value, ...]]:
    """The largest Km that chance alone gives a network. Returns a heading, then for methods A, B and C: its
    mean, its SD between runs, and the return period of Km = 15.

    Koutsoyiannis (1999), table 2. A uses the true mean and SD, B the sample's with Hershfield's adjustments, and
    C the sample's alone. For B the records have a coefficient of variation of 0.38, and one that is off a chart
    takes its end value. Shapes are held below 0.5.
    """
    lengths = pooled_km.HERSHFIELD_LENGTHS if record_lengths is None else record_lengths
    _require_simulable(lengths)
    found = pooled_km.simulate(lengths, shape, shape_sd, shape_skewness, runs).tolist()
    return [
        ("Method", "Largest Km", "Its SD", "Return period of 15"),
        *(
            (method, km, sd, years if years < inf else "not reached")
            for method, (km, sd, years) in zip("ABC", found, strict=True)
        ),
    ]
