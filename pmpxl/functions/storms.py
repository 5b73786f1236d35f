"""From a design depth to a design storm."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from pmpxl.core.fitting.models import Model
from pmpxl.core.network import Network
from pmpxl.core.numerics import Floats, Parameters, Real, floats
from pmpxl.core.sample import require_spread
from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.core.storms import hyetograph as storms
from pmpxl.core.storms import idf, warming
from pmpxl.core.storms.nesting import USUAL_EXPONENT, Assumption, DepthCurve
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import Depth, FixedShape, Hours, Location, ReturnPeriod, Scale, Shape, positive
from pmpxl.functions.machinery.cells import Value
from pmpxl.functions.machinery.example_data import DURATIONS, NESTED, STEPS
from pmpxl.functions.machinery.kinds import Number, Whole, Word, aligned, read_depths, read_record
from pmpxl.functions.machinery.network_kind import read_network
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Step, plain

declare = declarer("Design storms")

_KNOWN = "KNOWN.{}(known_hours,known_depths)".format
_TANGENTS = f"{_KNOWN('hours')},{_KNOWN('depth')},{_KNOWN('tangent')}"
_OWN_AREAS = "OWN_AREAS.{}(own_areas_km2,own_factors)".format

Exponent = Annotated[float, Number("Depth grows as duration to this power.", 0, 1, cure="It is usually 0.2 to 0.5.")]
Theta = Annotated[float, Number("Theta, in hours.", 0, 1000)]
RatioHours = Annotated[Floats, Whole("The durations of your own ratios, in hours.", read_depths)]
Ratios = Annotated[Floats, Whole("Each of those durations' depth, as a ratio to any one of them.", read_depths)]
KnownHours = Annotated[Floats, Whole("The durations whose depths are known, in hours.", read_depths)]
KnownDepths = Annotated[Floats, Whole("The depth at each of them; a blank leaves it out.", read_depths)]
Scaling = Annotated[
    str, Word('"exponent", or "wmo" for the ratios of a PMP from 1 to 24 h. Your own come first.', ("exponent", "wmo"))
]
TimeStep = Annotated[float, positive("The time step in hours: 5/60 for 5 minutes.")]


def _table(**ranges: Floats | None) -> list[Floats] | None:
    """A user's optional table of two columns."""
    given = {name: column for name, column in ranges.items() if column is not None}
    if len(given) == 1:
        raise WrongKind(f"Only one of {' and '.join(ranges)} is given. Give both, or neither.")
    return aligned(2, **given) if given else None


def _assumption(exponent: float, scaling: str, ratio_hours: Floats | None, ratios: Floats | None) -> Assumption:
    table = _table(ratio_hours=ratio_hours, ratios=ratios) or []
    return Assumption(exponent, scaling == "wmo", *(tuple(column.tolist()) for column in table))


def _curve(known_hours: Floats, known_depths: Floats, assumption: Assumption) -> DepthCurve:
    hours, depths = aligned(1, known_hours=known_hours, known_depths=known_depths)
    return DepthCurve.through(hours, depths, assumption)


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
    duration is not recorded.

    The exponent 0.5 is that of Koutsoyiannis (1999), eq. 17. Ratios are interpolated on log-log axes.
    """
    if abs(to_h / from_h - 1) < 1e-9:
        return depth
    start, end = _assumption(exponent, "exponent", ratio_hours, ratios).growth(floats([from_h, to_h]))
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
        "assumed",
        "Carried to the duration",
        "IF(ABS(duration_h/nearest-1)<=1E-6,there,there*GROWTH(duration_h,exponent,scaling,ratio_hours,ratios)"
        "/GROWTH(nearest,exponent,scaling,ratio_hours,ratios))",
    ),
    Step("before", "Known durations up to it", f"SUMPRODUCT(--({_KNOWN('hours')}<=duration_h))"),
    Step("held", "Under the tangent before", f"UNDER_TANGENT(assumed,duration_h,before,{_TANGENTS})"),
    Step("depth", "Depth", f"UNDER_TANGENT(held,duration_h,before+1,{_TANGENTS})"),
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
    never falls as the duration grows.

    Known depths are joined on log-log axes, and one below a shorter duration's is raised to it. "wmo" puts 34% of
    a 24-hour depth in 1 hour and 84% in 6: figure 4.8 of WMO-No. 1045, second-hand.
    """
    curve = _curve(known_hours, known_depths, _assumption(exponent, scaling, ratio_hours, ratios))
    return float(curve.at(floats([duration_h]))[0])


@declare(Example((500, 24), 0.903, "the WMO chart's reading at 500 km2"))
@plain(
    Step("own", "Your own factors", "OWN_ROWS(own_areas_km2,own_factors)"),
    Step("first", "Their first area", f"IF(own=0,0,{_OWN_AREAS('first_area')})"),
    Step(
        "factor",
        "Factor",
        f"IF(own=0,CHARTED_AREA(area_km2,duration_h),IF(area_km2>first,"
        f"ON_CURVE(area_km2,{_OWN_AREAS('area')},{_OWN_AREAS('factor')}),"
        f"BLEND(IF(first=0,1,area_km2/first),1,{_OWN_AREAS('first_factor')})))",
    ),
)
def areal_reduction(
    area_km2: Annotated[float, Number("Catchment area in km2.", low=0)],
    duration_h: Hours,
    own_areas_km2: Annotated[Floats, Whole("The areas of your own table for that duration.", read_depths)]
    | None = None,
    own_factors: Annotated[Floats, Whole("The factor at each of them.", read_depths)] | None = None,
) -> float:
    """The factor from point rainfall to the mean over an area, by WMO's curves (western United States) or by
    your own table, which is taken to start from 1 at a point."""
    table = _table(own_areas_km2=own_areas_km2, own_factors=own_factors)
    if table is None:
        return wmo_charts.area_factor(area_km2, duration_h)
    areas, factors = np.array(sorted({0.0: 1.0, **dict(zip(*table, strict=True))}.items())).T
    if (np.diff(factors, prepend=1) > 0).any() or not factors.all():
        raise OutOfRange("Your areal factors must lie between 0 and 1, and never rise with area. For 90%, give 0.9.")
    if area_km2 > areas[-1]:
        raise OutOfRange(f"The area is {area_km2:g} km2, and your table ends at {areas[-1]:g}. Add rows.")
    return float(np.interp(area_km2, areas, factors))


@declare(Example((100, 2), 114.49, "100 x 1.07^2"))
@plain(formula="IF(AND(percent_per_degree>0,percent_per_degree<0.5),#NUM!,depth*(1+percent_per_degree/100)^warming_c)")
def climate_uplift(
    depth: Depth,
    warming_c: Annotated[float, Number("The warming, in degrees Celsius.", 0, 10)] = 0,
    percent_per_degree: Annotated[float, Number("The rise for each degree, in percent.", 0, 30)] = 7,
) -> float:
    """A depth raised by a percentage for each degree of warming, compounded. With no warming it is unchanged.

    Saturated air holds about 7% more water for each degree. Follow your national guidance where it has a rate.
    """
    if 0 < percent_per_degree < 0.5:
        raise OutOfRange(f"percent_per_degree is {percent_per_degree:g}, which looks like a fraction. For 7%, give 7.")
    return float(depth * (1 + percent_per_degree / 100) ** warming_c)


@declare(Example((6,), 10.2, "ARR's table, at 6 h"))
@plain(formula="LEVEL_BEYOND(LN(duration_h),ARR.x,ARR.y)")
def arr_uplift_rate(duration_h: Hours) -> float:
    """Australian Rainfall and Runoff's rise for each degree of warming, in percent, for CLIMATE_UPLIFT: from 15 at
    1 h or less to 8 at 24 h or more.

    The table is second-hand, after Wasko and others (2024), and is interpolated in the logarithm of duration.
    """
    return float(warming.arr_rate(duration_h))


@declare(Example((100, 4, 1), 50, "100 x (1 / 4)^0.5", cell=(3, 3)))
def hyetograph(
    depth: Depth,
    duration_h: Hours,
    step_h: TimeStep,
    peak_position: Annotated[float, Number("Where the peak falls: 0 is the start, and 1 the end.", 0, 1)] = 0.5,
    pattern: Annotated[Floats, Whole("Your own shares of equal parts of the storm, in place of blocks.", read_record)]
    | None = None,
    exponent: Exponent = USUAL_EXPONENT,
    theta: Theta = 0,
    ratio_hours: RatioHours | None = None,
    ratios: Ratios | None = None,
    step_number: Annotated[int, Number("One step, to get its row alone.", low=1, whole=True)] | None = None,
    known_hours: KnownHours | None = None,
    known_depths: KnownDepths | None = None,
    scaling: Scaling = "exponent",
    arr_warming_c: Annotated[
        float, Number("Degrees of warming by which the known depths rise, each duration at ARR's own rate.", 0, 10)
    ] = 0,
) -> list[tuple[Value, ...]]:
    """A design storm, by alternating blocks or your own pattern. Returns a heading, then each step's start and
    end in hours, its depth, and the depth so far. The steps sum to the depth.

    Given known depths, the blocks nest those of NESTED_DEPTH, in proportion. Otherwise they follow your ratios,
    WMO's, or depth = d / (d + theta)^(1 - exponent). A pattern that rises from 0 to 1, to 100 or to the depth is
    read as cumulative; one that only looks so is an error. `arr_warming_c` sharpens the blocks, and changes neither
    the whole depth nor a pattern.
    """
    count = storms.step_count(duration_h, step_h)
    if step_number and step_number > count:
        raise OutOfRange(f"step_number is {step_number}, and the storm has {count} steps. Give a lower one.")
    step_h, assumption = duration_h / count, _assumption(exponent, scaling, ratio_hours, ratios)
    if pattern is not None:
        shares = storms.from_pattern(pattern, count, depth)
    elif known_hours is not None and known_depths is not None and not theta:
        known = replace(_curve(known_hours, known_depths, assumption), arr_warming_c=arr_warming_c)
        shares = storms.nested_blocks(known, count, step_h, peak_position)
    elif known_hours is not None or known_depths is not None:
        raise WrongKind("Known depths need both known_hours and known_depths, and no theta. Give both, or neither.")
    elif arr_warming_c:
        raise WrongKind("arr_warming_c raises known depths. Give known_hours and known_depths, or leave it out.")
    else:
        curve = assumption if assumption.ratios or assumption.by_wmo else idf.Curve(theta, 1 - exponent)
        shares = storms.alternating_blocks(curve.growth(floats(step_h * np.arange(1, count + 1))), peak_position)
    so_far, wanted = depth * shares.cumsum(), [step_number - 1] if step_number else range(count)
    rows: list[tuple[Value, ...]] = [(i * step_h, (i + 1) * step_h, depth * shares[i], so_far[i]) for i in wanted]
    return rows if step_number else [("From (h)", "To (h)", "Depth", "So far"), *rows]


@declare(Example((STEPS, 1, 2), 60, "20 + 40"))
def worst_depth(
    depths: Annotated[Floats, Whole("The depth in each step of a storm, in order.", read_depths)],
    step_h: TimeStep,
    duration_h: Hours,
) -> float:
    """The greatest depth that a storm holds within a duration, which must be a whole number of its steps."""
    steps, given = storms.step_count(duration_h, step_h), np.flatnonzero(~np.isnan(depths))
    if given.size < steps:
        raise OutOfRange(f"The storm has {given.size} steps, and {duration_h:g} h takes {steps}. Give a shorter time.")
    if given[-1] - given[0] >= given.size:
        raise WrongKind("A step inside the storm is empty. Type 0 if it is dry.")
    return storms.worst_depth(depths[given], steps)
