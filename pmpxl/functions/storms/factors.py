"""The factors on a design depth, for area and for warming."""

from typing import Annotated

from pmpxl.core.numerics import Floats
from pmpxl.core.storms import areal_factors, warming
from pmpxl.errors import OutOfRange
from pmpxl.functions.machinery.arguments import Depth, Hours, ReturnPeriod
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_depths
from pmpxl.functions.machinery.registry import Example
from pmpxl.functions.plain.declaring import Step, plain
from pmpxl.functions.storms.arguments import declare, read_table

_OWN_AREAS = "OWN_AREAS.{}(own_areas_km2,own_factors)".format

ArealMethod = Annotated[
    str,
    Word(
        '"wmo", "arr", "feh", "tp29", or "wmo-feh" for WMO continued by FEH. Your own table comes first.',
        (*areal_factors.TITLES, areal_factors.CONTINUED),
        {"tp-29": "tp29", areal_factors.CONTINUED_TITLE.casefold(): areal_factors.CONTINUED},
    ),
]
ArrRegion = Annotated[str, Word('For "arr" beyond 12 h: its region, such as "SE Coast".', areal_factors.ARR_BY_WORD)]


@declare(Example((500, 24), 0.903, "the WMO chart's reading at 500 km2"))
@plain(
    Step("own", "Your own factors", "OWN_ROWS(own_areas_km2,own_factors)"),
    Step("first", "Their first area", f"IF(own=0,0,{_OWN_AREAS('first_area')})"),
    Step(
        "factor",
        "Factor",
        "IF(own=0,AREA_BY_METHOD(method,area_km2,duration_h,return_period,region),IF(area_km2>first,"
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
    method: ArealMethod = "wmo",
    return_period: ReturnPeriod | None = None,
    region: ArrRegion | None = None,
) -> float:
    """The factor from point rainfall to the mean over an area, by WMO's curves, ARR, FEH or TP-29, or by your own
    table, which is taken to start from 1 at a point. Each is refused outside its range.

    "wmo" (western United States) covers 1 to 24 h and 1,000 km2, and "tp29" (United States) 0.5 to 24 h and
    1,000 km2. "feh" (United Kingdom) is held to 0.5 to 192 h and 10,000 km2. "arr" (Australia) covers 168 h and
    30,000 km2, but 1,000 km2 up to 12 h. It alone uses the return period, from 2 to 2,000 years, and is not for a
    PMP. Its regions are East Coast North, Semi-arid Inland QLD, Tasmania, SW WA, Central NSW, SE Coast, Southern
    Semi-arid, Southern Temperate, Northern Coastal and Inland Arid. All four are second-hand. "wmo-feh" is WMO's
    curves where they reach, continued in proportion to FEH's over FEH's range, so that it has no step.
    """
    if table := read_table(own_areas_km2=own_areas_km2, own_factors=own_factors):
        return areal_factors.by_own_table(area_km2, *table)
    return areal_factors.by_method(method, area_km2, duration_h, return_period, region)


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
