"""The areal factors of ARR, FEH and TP-29, within core's ranges, and a user's own table of them."""

from functools import partial

from pmpxl.core.statistical_pmp import wmo_charts
from pmpxl.core.storms import areal_factors as areal
from pmpxl.functions.plain.declaring import TABLES, Each, Readings, Step, Table, part, require, shorthand

_COEFFICIENTS = "abcdefghi"
_SHORT_H, _LONG_H = areal.ARR_SHORT_H, areal.ARR_LONG_H
_SMALL_KM2 = areal.ARR_SMALL_KM2
_ARR_SHORT = "1-{}*(area^{}-{}*LN(minutes)/LN(10))/minutes^{}+{}*area^{}*minutes^{}*rarity".format(*areal.ARR_SHORT)
_ARR_SHORT_LAST_TERM = "{}*area^{}*10^(-{}*(minutes-{})^2/1440)*rarity".format(*areal.ARR_SHORT_LAST_TERM)
_ARR_SMALL = f"1-{areal.ARR_SMALL_MULTIPLIER}*(1-between)*(area_km2^{areal.ARR_SMALL_POWER}-1)"
_FEH_IS_MIDDLE = "AND(area_km2>{},area_km2<{})".format(*areal.FEH_MIDDLE_KM2)
_FEH_B = "IF(area_km2<{0},{2},IF(area_km2<{1},{3},{4}))".format(
    *areal.FEH_B_LIMITS_KM2, *(f"{multiplier}*area_km2^{power}" for multiplier, power in areal.FEH_B)
)
_TP29 = "1-EXP(-{}*hours^{})*(1-EXP(-{}*area_km2/{}))".format(*areal.TP29, areal.KM2_PER_SQUARE_MILE)


def _within_reach(method: str) -> Step:
    shortest, longest, largest = areal.REACH[method]
    return require("Within its range", f"AND(hours>={shortest!r},hours<={longest!r},area_km2<={largest!r})")


TABLES["ARR_REGIONS"] = Table(
    "ARR: areal factors from 24 h",
    "Region",
    partial(Readings, list(areal.ARR_REGIONS), list(_COEFFICIENTS), list(areal.ARR_REGIONS.values())),
)
part(
    "ARR_LONG(area,minutes,rarity,region)",
    "ARR's regional equation for the areal factor, from 24 h",
    Step("row", "Region's row", "MATCH(region,ARR_REGIONS.x,0)"),
    *(Step(f"k_{name}", name, f"INDEX(ARR_REGIONS.y,row,{at})") for at, name in enumerate(_COEFFICIENTS, start=1)),
    Step(
        "factor",
        "Factor",
        "MIN(1,1-k_a*(area^k_b-k_c*LN(minutes)/LN(10))/minutes^k_d+k_e*area^k_f*minutes^k_g*rarity"
        "+k_h*10^(k_i*area*minutes/1440)*rarity)",
    ),
)
part(
    "ARR_EQUATIONS(area_km2,hours,return_period,region)",
    "The areal factor by Australian Rainfall and Runoff",
    _within_reach("arr"),
    require("And that for short storms", f"OR(hours>{_SHORT_H},area_km2<={areal.ARR_LARGEST_SHORT_KM2})"),
    Step("area", f"Area, at least {_SMALL_KM2} km2", f"MAX(area_km2,{_SMALL_KM2})"),
    Step("rarity", f"{areal.ARR_RARITY_OFFSET} + log AEP", f"{areal.ARR_RARITY_OFFSET}-LN(return_period)/LN(10)"),
    Step("minutes", "Minutes, up to 12 h", f"60*MIN(hours,{_SHORT_H})"),
    Step("short", "Up to 12 h", f"MIN(1,{_ARR_SHORT}+{_ARR_SHORT_LAST_TERM})"),
    Step("share", "Weight of the next", f"MEDIAN(0,(hours-{_SHORT_H})/{_LONG_H - _SHORT_H},1)"),
    Step("long", "From 24 h", f"IF(share>0,ARR_LONG(area,60*MAX(hours,{_LONG_H}),rarity,region),0)"),
    Step("between", "At the duration", "BLEND(share,short,long)"),
    require("Above 0", "between>0"),
    Step("factor", "Factor", f"IF(area_km2<{_SMALL_KM2},{_ARR_SMALL},between)"),
)
_IN_ARR_PERIODS = "AND(N(years)>={},N(years)<={})".format(*areal.ARR_RETURN_PERIODS)
shorthand(
    "ARR_AREA(area_km2,hours,years,region)",
    f"IF({_IN_ARR_PERIODS},IF(area_km2<=1,1,ARR_EQUATIONS(area_km2,hours,years,region)),#NUM!)",
)
part(
    "FEH_AREA(area_km2,hours)",
    "The areal factor by the Flood Estimation Handbook",
    _within_reach("feh"),
    Step("spread", f"From ln(area) to {areal.FEH_CENTRE_LN_KM2}", f"ABS({areal.FEH_CENTRE_LN_KM2}-LN(area_km2))"),
    Step(
        "k_a",
        "a",
        f"{areal.FEH_A_PEAK}-IF({_FEH_IS_MIDDLE},{areal.FEH_A_MIDDLE_FALL}*spread^2,{areal.FEH_A_OUTER_FALL}*LN(spread))",
    ),
    Step("k_b", "b", _FEH_B),
    Step("factor", "Factor", "1-k_b/hours^k_a"),
)
part(
    "TP_AREA(area_km2,hours)",
    "The areal factor by TP-29",
    _within_reach("tp29"),
    Step("factor", "Factor", _TP29),
)
part(
    "CONTINUED_AREA(area_km2,hours)",
    "The areal factor by WMO's curves, continued in proportion to FEH's",
    Step("km2", "Area on the chart", f"MIN(area_km2,{wmo_charts.AREAS_KM2[-1]})"),
    Step("charted", "Hours on the chart", f"MEDIAN(1,hours,{wmo_charts.LONGEST_HOURS:g})"),
    Step("longer", "For the duration", "(1-FEH_AREA(km2,hours))/(1-FEH_AREA(km2,charted))"),
    Step("larger", "For the area", "FEH_AREA(area_km2,hours)/FEH_AREA(km2,hours)"),
    Step("factor", "Factor", "(1-(1-AREA_CURVES(km2,charted))*longer)*larger"),
)
shorthand(
    "AREA_BY_METHOD(method,area_km2,hours,years,region)",
    'IF(method="wmo",CHARTED_AREA(area_km2,hours),IF(method="arr",ARR_AREA(area_km2,hours,years,region),'
    f'IF(method="{areal.CONTINUED}",IF(area_km2<={wmo_charts.POINT_AREA_KM2},1,CONTINUED_AREA(area_km2,hours)),'
    'IF(area_km2=0,1,IF(method="feh",FEH_AREA(area_km2,hours),TP_AREA(area_km2,hours))))))',
)

part(
    "OWN_AREAS(areas,factors)",
    "Your own areal factors, in order of area. Of two for one area, the later counts",
    Each("kept", "Area given", "PAIRS.kept(areas,factors)"),
    Each("last", "Without repeats", 'IF(kept="","",IF(COUNTIF(ALL(kept),kept)>COUNTIF(ABOVE(kept),kept)+1,"",kept))'),
    Each("area", "Area, in order", "IN_ORDER(ALL(last),position)"),
    Each("factor", "Factor", "BESIDE(area,ALL(last),ALL(factors))"),
    Each("fault", "Rises", 'IF(area="",0,IF(factor>IF(position=1,1,PREVIOUS(factor)),1,0))'),
    require("Above 0, never rising", "AND(MIN(factor)>0,SUM(fault)=0)"),
    Step("first_area", "First area", "INDEX(area,1)"),
    Step("first_factor", "Its factor", "INDEX(factor,1)"),
)
