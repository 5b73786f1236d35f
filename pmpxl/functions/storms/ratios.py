"""A duration's depth as a share of the 24-hour depth."""

from typing import Annotated

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.core.storms import ratios
from pmpxl.errors import WrongKind
from pmpxl.functions.machinery.arguments import Hours
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_depths, read_kept, require_maxima
from pmpxl.functions.machinery.registry import Example, Sample
from pmpxl.functions.plain.declaring import Step, plain, require
from pmpxl.functions.storms.arguments import declare

Rule = Annotated[
    str,
    Word(
        'Below 24 h: "hour ratio", "cetesb", "one-third rule", "exponent", or "wmo" for a PMP.',
        ratios.RULES,
        {"one-third": "one-third rule"},
    ),
]
HourRatio = Annotated[
    float,
    Number("The 1-hour depth over the 24-hour one.", 1 / 24, 1, exclusive=True, cure="Most gauges have 0.25 to 0.58."),
]
PowerOfDuration = Annotated[
    float, Number('Beyond 24 h, where empty is 0.25, and below it too by the rule "exponent".', 0, 1)
]
_HOURLY = Sample.column("hour_maxima", (18, 25, 21, 30, 26))
_DAILY = Sample.column("day_maxima", (45, 60, 55, 80, 60))


def _bell(minutes: str) -> str:
    return f"({ratios.BELL_FACTOR}*{minutes}^{ratios.BELL_POWER}-{ratios.BELL_OFFSET})"


@declare(Example((6,), 0.705877, "0.45^(ln(24 / 6) / ln(24))"))
@plain(
    require("It has its exponent", 'OR(rule<>"exponent",exponent<>"")'),
    Step("covered", "Hours, from 5 minutes", f"MAX({ratios.SHORTEST_H!r},duration_h)"),
    Step("of_hour", "Bell's share of the hour", f"{_bell('MIN(60,60*covered)')}/{_bell('60')}"),
    Step(
        "of_day",
        "Share of the day",
        'IF(rule="cetesb",EXP(LEVEL_BEYOND(LN(covered),CETESB.x,CETESB.y)),of_hour*IF(rule="wmo",'
        "EXP(LEVEL_BEYOND(LN(covered),PMP_RATIOS.x,PMP_RATIOS.y)),hour_ratio^(LN(24/MAX(1,covered))/LN(24))))",
    ),
    Step(
        "ratio",
        "Ratio",
        f'IF(OR(duration_h>=24,rule="exponent"),(duration_h/24)^OWN_OR(exponent,{ratios.LONG_EXPONENT}),'
        f'IF(rule="one-third rule",(duration_h/24)^(1/3),of_day*(duration_h/covered)^{ratios.SHORTEST_EXPONENT!r}))',
    ),
)
def duration_ratio(
    duration_h: Hours,
    rule: Rule = "hour ratio",
    hour_ratio: HourRatio = ratios.USUAL_HOUR_RATIO,
    exponent: PowerOfDuration | None = None,
) -> float:
    """A duration's design depth as a share of the true 24-hour one, for a site with only a daily gauge. It is an
    assumption: a recording gauge nearby is better.

    Multiply by the 24-hour depth with its interval factor. By "hour ratio", depth is a power of duration from 1 to
    24 h, and follows Bell (1969) from 5 minutes to 1 h. Of 279 Canadian gauges, 8 in 10 have an hour ratio of 0.25
    to 0.58; wet windward coasts have about 0.2. "cetesb" is Brazil's table, and "one-third rule" is duration^(1/3).
    "wmo" has 0.34 in 1 h and 0.84 in 6, with Bell's curve below. Those three sources are second-hand, and below 5
    minutes their depths fall as duration^(2/3).
    """
    return ratios.by_rule(duration_h, rule, hour_ratio, exponent)


@declare(Example((_HOURLY, _DAILY, 1), 0.4, "120 / 300"))
def maxima_ratio(
    maxima: Annotated[Floats, Whole("A recording gauge's annual maxima of one duration.", read_depths)],
    day_maxima: Annotated[Floats, Whole("Its annual maxima of 24 h, in the same rows.", read_depths)],
    duration_h: Hours,
    leave_out: Annotated[list[bool], Whole('A cell for each row: any word but "no" leaves it out.', read_kept)]
    | None = None,
) -> float:
    """A recording gauge's mean maximum of one duration over that of 24 h, from the years that have both. A daily
    gauge nearby can borrow it.

    It needs 5 such years, and refuses a ratio that rain cannot have. It applies no interval factor.
    """
    if leave_out is not None:
        if not len(leave_out) == maxima.size == day_maxima.size:
            raise WrongKind("maxima, day_maxima and leave_out differ in length. Select the same rows of each.")
        maxima, day_maxima = maxima[leave_out], day_maxima[leave_out]
    for name, depths in (("maxima", maxima), ("day_maxima", day_maxima)):
        require_maxima(depths[~np.isnan(depths)], name)
    return ratios.recorded(maxima, day_maxima, duration_h)
