"""Depth against duration: IDF curves, scaling, and the curve through known depths."""

import re
from typing import Annotated

import numpy as np

from pmpxl.core.fitting.models import Model
from pmpxl.core.network import Network
from pmpxl.core.numerics import Floats, Parameters, Real, floats
from pmpxl.core.sample import require_spread
from pmpxl.core.storms import idf
from pmpxl.core.storms.nesting import USUAL_EXPONENT
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import Depth, FixedShape, Hours, Location, ReturnPeriod, Scale, Shape, positive
from pmpxl.functions.machinery.example_data import DURATIONS, NESTED, STEPS
from pmpxl.functions.machinery.kinds import Number, Text, Whole, Word, aligned, read_depths
from pmpxl.functions.machinery.network_kind import read_network
from pmpxl.functions.machinery.registry import Example
from pmpxl.functions.plain.declaring import Step, plain
from pmpxl.functions.storms.arguments import (
    Exponent,
    KnownDepths,
    KnownHours,
    RatioHours,
    Ratios,
    Scaling,
    Theta,
    declare,
    read_assumption,
    read_curve,
)

_KNOWN = "KNOWN.{}(known_hours,known_depths)".format


@declare(
    Example(
        (NESTED, DURATIONS, "gumbel"), 0.5, "the sample, whose depths double as the duration quadruples", cell=(1, 5)
    )
)
def idf_fit(
    maxima: Annotated[Network, Whole("A column of annual maximum depths for each duration.", read_network)],
    durations_h: Annotated[Floats, Whole("Each column's duration in hours.", read_depths)],
    distribution: Annotated[str, Word('"gev" or "gumbel".', ("gev", "gumbel"))] = "gev",
    shape: FixedShape | None = None,
) -> tuple[Real, ...]:
    """Fits intensity = a(T) / (duration + theta)^eta across durations. Returns a row: the location, scale and
    shape (positive is a heavy upper tail) of a, then theta and eta.

    Koutsoyiannis (1999), eq. 12. Theta and eta come from the mean intensities, and a from all the maxima
    together by L-moments.
    """
    lengths = np.array([record.size or np.nan for record in maxima.records])
    hours, _ = aligned(2, durations_h=durations_h, maxima=lengths)
    if not hours.all() or np.unique(hours).size < hours.size:
        raise OutOfRange("durations_h holds a 0, or one duration twice. Give each column its own, in hours.")
    records = [maxima.records[index] for index in maxima.used]
    for record in records:
        require_spread(record)
    parameters, curve = idf.fit_model(hours, records, Model(distribution, "lmom", shape))
    return (*parameters, *curve)


@declare(Example((4, 100, 40, 12, 0.1, 0, 0.5), 220.1834, "twice GEV_QUANTILE's example"))
@plain(formula="GEV_QUANTILE(return_period,location,scale,shape)*duration_h/(duration_h+theta)^eta")
def idf_depth(
    duration_h: Hours,
    return_period: ReturnPeriod,
    location: Location,
    scale: Scale,
    shape: Shape,
    theta: Theta,
    eta: Annotated[float, Number("Eta, from 0 to 1.", 0, 1)],
) -> float:
    """The depth for a duration and return period, from IDF_FIT's parameters. A positive shape is a heavy upper
    tail. Use it only within the durations fitted.

    Divide by the duration for the intensity.
    """
    return idf.depth(duration_h, return_period, Parameters(location, scale, shape), idf.Curve(theta, eta))


@declare(Example((100, 24, 6), 50, "100 x (6 / 24)^0.5"))
@plain(
    Step(
        "ratio",
        "Ratio of the depths",
        'IF(ABS(to_h/from_h-1)<1E-9,1,GROWTH(to_h,exponent,"exponent",ratio_hours,ratios)'
        '/GROWTH(from_h,exponent,"exponent",ratio_hours,ratios))',
    ),
    Step("scaled", "Depth", "depth*ratio"),
)
def scale_duration(
    depth: Depth,
    from_h: Annotated[float, positive("The duration of that depth, in hours.")],
    to_h: Annotated[float, positive("The duration wanted, in hours.")],
    exponent: Exponent = USUAL_EXPONENT,
    ratio_hours: RatioHours | None = None,
    ratios: Ratios | None = None,
) -> float:
    """The depth for another duration, by an exponent or by your own ratios. It is an assumption, for when that
    duration is not recorded. The exponent 0.5 errs low below a day: prefer DURATION_RATIO.

    That exponent is from Koutsoyiannis (1999), eq. 17. At most gauges it gives half the true hour. Ratios are
    interpolated on log-log axes.
    """
    if abs(to_h / from_h - 1) < 1e-9:
        return depth
    start, end = read_assumption(exponent, "exponent", ratio_hours, ratios).growth(floats([from_h, to_h]))
    return float(depth * end / start)


@declare(Example((8, DURATIONS, STEPS), 28.28427, "20 x (8 / 4)^0.5, on the line from 4 to 16 h"))
@plain(
    Step("own", "Your own ratios", "OWN_ROWS(ratio_hours,ratios)"),
    Step("count", "Known durations", _KNOWN("count")),
    Step("nearest", "Nearest within them (h)", f"MEDIAN(MIN({_KNOWN('hours')}),duration_h,MAX({_KNOWN('hours')}))"),
    Step(
        "there",
        "Depth there",
        f"IF(count=1,MAX({_KNOWN('depth')}),EXP(LEVEL_BEYOND(LN(nearest),{_KNOWN('ln_hours')},{_KNOWN('ln_depth')})))",
    ),
    Step(
        "depth",
        "Carried to the duration",
        "IF(ABS(duration_h/nearest-1)<=1E-6,there,there*GROWTH(duration_h,exponent,scaling,ratio_hours,ratios)"
        "/GROWTH(nearest,exponent,scaling,ratio_hours,ratios))",
    ),
)
def nested_depth(
    duration_h: Hours,
    known_hours: KnownHours,
    known_depths: KnownDepths,
    exponent: Exponent = USUAL_EXPONENT,
    scaling: Scaling = "exponent",
    ratio_hours: RatioHours | None = None,
    ratios: Ratios | None = None,
) -> float:
    """The depth for a duration, through the depths that are known, and by an assumption only outside them. It
    never falls as the duration grows. The exponent 0.5 errs low below a day: see DURATION_RATIO.

    Known depths are joined on log-log axes, and one below a shorter duration's is raised to it. "wmo" puts 34% of
    a 24-hour depth in 1 hour and 84% in 6: figure 4.8 of WMO-No. 1045, second-hand.
    """
    curve = read_curve(known_hours, known_depths, read_assumption(exponent, scaling, ratio_hours, ratios))
    return float(curve.at(floats([duration_h]))[0])


@declare(Example(("30 min",), 0.5, "the definition"))
def duration_hours(heading: Annotated[str, Text('A duration with its unit, such as "5 min" or "2 days".')]) -> float:
    """The hours in a duration that is written with its unit, as a column is headed.

    It reads "5 min", "1h", "24 hr", "Two-day" and "Max 6-hour (mm)" as the readers of files do. It refuses a heading
    with no unit of time, with two numbers, or of an intensity.
    """
    from pmpxl.records import units, words

    text = re.sub(r"(?<!\w)\.(?=\d)", "0.", re.sub(r"(?<=[1-9]),(?=\d{3}\b)", "", heading))
    hours = units.hours_in(text, in_words=True)
    if hours is None or sum(word[0].isdigit() for word in words.plain(text).split()) > 1:
        raise WrongKind(f'"{heading[:40]}" is not one duration. Give a number and its unit, such as "30 min".')
    if units.hours_of_rate(text) not in (None, hours):
        raise WrongKind(f'"{heading[:40]}" heads intensities. Give depths, under a heading such as "30 min".')
    return hours
