"""Depth against duration, and a user's own table of ratios."""

from math import log

from pmpxl.core.storms.nesting import ABOVE_TABLE, BELOW_TABLE, WMO_RATIOS
from pmpxl.core.storms.ratios import CETESB
from pmpxl.functions.plain.declaring import Each, Step, curve, part, require, shorthand

shorthand("IN_ORDER(list,position)", 'IF(position>COUNT(list),"",SMALL(list,position))')
shorthand("BESIDE(key,keys,values)", 'IF(key="","",INDEX(values,MATCH(key,keys,0)))')
shorthand("LN_OF(value)", 'IF(value="","",LN(value))')

curve(
    "PMP_RATIOS",
    "WMO: share of a 24-hour PMP",
    "ln(hours)",
    [log(hours) for hours in WMO_RATIOS],
    "ln(share)",
    [log(share) for share in WMO_RATIOS.values()],
)

curve(
    "CETESB",
    "CETESB: share of 24 hours",
    "ln(hours)",
    [log(hours) for hours in CETESB],
    "ln(share)",
    [log(share) for share in CETESB.values()],
)

part(
    "OWN_RATIOS(hours,ratios)",
    "Your own ratios, in order of duration",
    Each("ordered", "Hours, in order", "IN_ORDER(ALL(PAIRS.kept(hours,ratios)),position)"),
    Each("ratio", "Ratio", "BESIDE(ordered,ALL(PAIRS.kept(hours,ratios)),ALL(ratios))"),
    Each(
        "fault",
        "Repeats or falls",
        'IF(OR(position=1,ordered=""),0,IF(OR(ordered=PREVIOUS(ordered),ratio<PREVIOUS(ratio)),1,0))',
    ),
    Each("ln_hours", "ln(hours)", "LN_OF(ordered)"),
    Each("ln_ratio", "ln(ratio)", "LN_OF(ratio)"),
    require("Above 0, never falling", "AND(MIN(ordered)>0,MIN(ratio)>0,SUM(fault)=0)"),
    Step("shortest", "Shortest (h)", "MIN(ordered)"),
    Step("longest", "Longest (h)", "MAX(ordered)"),
)
_OWN = "OWN_RATIOS.{}(ratio_hours,ratios)".format
part(
    "GROWTH(hours,exponent,scaling,ratio_hours,ratios)",
    "The assumed growth of depth with duration: by your own ratios, else by WMO's, else by a power",
    Step("own", "Your own ratios", "OWN_ROWS(ratio_hours,ratios)"),
    require(
        "Within them",
        f"IF(own=0,TRUE,AND(hours>={BELOW_TABLE}*{_OWN('shortest')},hours<={ABOVE_TABLE}*{_OWN('longest')}))",
    ),
    Step(
        "growth",
        "In proportion to depth",
        f"IF(own>0,EXP(LEVEL_BEYOND(LN(hours),{_OWN('ln_hours')},{_OWN('ln_ratio')})),"
        'IF(scaling="wmo",EXP(LEVEL_BEYOND(LN(hours),PMP_RATIOS.x,PMP_RATIOS.y))'
        f"*(hours/MEDIAN({min(WMO_RATIOS)},hours,{max(WMO_RATIOS)}))^exponent,hours^exponent))",
    ),
)

_KEPT = "ALL(PAIRS.kept(known_hours,known_depths))"
part(
    "KNOWN(known_hours,known_depths)",
    "The known depths, in order of duration, each at least the depth of any shorter one",
    Step("pairs", "Pairs", "PAIRS(known_hours,known_depths)"),
    require("None is 0", "AND(pairs>0,MIN(PAIRS.kept(known_hours,known_depths))>0,MIN(known_depths)>0)"),
    Each("ordered", "Hours, in order", f"IN_ORDER({_KEPT},position)"),
    Each(
        "distinct",
        "Without repeats",
        f'IF(position>=COUNT({_KEPT}),ordered,IF(SMALL({_KEPT},position+1)>ordered*(1+1E-6),ordered,""))',
    ),
    Each("hours", "Hours", "IN_ORDER(ALL(distinct),position)"),
    Each("given", "Depth given, or 0", "N(known_depths)"),
    Each("depth", "Depth", f'IF(hours="","",SUMPRODUCT(MAX(({_KEPT}<=hours)*ALL(given))))'),
    Each("ln_hours", "ln(hours)", "LN_OF(hours)"),
    Each("ln_depth", "ln(depth)", "LN_OF(depth)"),
    Step("count", "Durations", "COUNT(hours)"),
)
