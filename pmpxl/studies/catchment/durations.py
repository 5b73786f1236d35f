"""The Durations sheet: the durations that the gauges have, and the factors of each."""

from pmpxl.core.storms import areal_factors
from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.layout import HOURS, duration_column, per_duration
from pmpxl.studies.kit.checks import Check, refusal
from pmpxl.studies.kit.entries import all_used, entry_table, has_number, looked_up, room
from pmpxl.studies.kit.formulas import attempt, for_each, provided, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook

_AUTOMATIC, _OWN = areal_factors.CONTINUED_TITLE, "Your own"
_METHODS = tuple(areal_factors.TITLES.values())


def areal_call(hours: str, method: str, period: str) -> str:
    return f'AREAL_REDUCTION(out_area_km2,{hours},"","",{method},{period},in_arr_region)'


def areal_factor(hours: str, method: str, period: str = '""') -> F:
    """By one duration's method. With no return period it is for a PMP."""
    own = looked_up(hours, "in_areal_hours", "in_areal_factors")
    return F(
        f'IF({method}="{_OWN}",{provided(f"AND({own}>0,{own}<=1)", own)},{attempt(areal_call(hours, method, period))})'
    )


def _durations(page: Page, count: int) -> None:
    page.section("The durations, from the Data sheet")
    so_far = "SUMPRODUCT(ISNUMBER(calc_gauge_hours)*(calc_gauge_hours<=N(@^hours)))"
    hours = for_each("@^hours", when(f"{so_far}<COUNT(calc_gauge_hours)", f"SMALL(calc_gauge_hours,{so_far}+1)"))
    has_all, in_a_day = "ABS(@share-1)<0.000001", "SUMIF(calc_gauge_hours,24,calc_weights)"
    by_day = attempt("SUMIF(calc_gauge_hours,24,calc_day_parts)/SUMIF(calc_gauge_hours,@hours,calc_day_parts)")
    scale = provided("ISNUMBER(@interval)", f"IF({has_all},1,{provided(f'ABS({in_a_day}-1)<0.000001', by_day)})")
    is_sound = 'AND(MAX(calc_column_repeats)=1,COUNTIFS(calc_gauge_hours,@hours,calc_gauge_factors,">0")=@count)'
    interval = provided(is_sound, "SUMIF(calc_gauge_hours,@hours,calc_gauge_factors)/@share")
    share = per_duration("SUMIF(calc_gauge_hours,@hours,calc_weights)")
    columns = [
        Column("Duration (h)", hours, "left", "hours", "out_durations_h"),
        Column("Gauges", per_duration("COUNTIF(calc_gauge_hours,@hours)"), "count", "count", "calc_gauge_counts"),
        Column("Their weight", share, "factor", "share", "calc_duration_shares"),
        Column("Scale", per_duration(scale), "factor", "scale", "calc_scales"),
        Column("Interval factor", per_duration(interval), "factor", "interval", "out_interval_factors"),
    ]
    page.table(columns, count, name="table_durations")
    page.text(
        "Where only some gauges have a duration, the scale carries their values to the whole catchment by the ratio "
        "of the mean maxima in 24 h. Each gauge has its own interval factor, and this is their weighted mean."
    )


def _choices(book: StudyBook, page: Page, count: int) -> None:
    page.section("From a point to the catchment")
    note = "WMO's curves, continued in proportion to FEH's."
    page.input("For design depths", "in_areal_method", _AUTOMATIC, note=note, rule=one_of((_AUTOMATIC, *_METHODS)))
    for_pmp = one_of([each for each in (_AUTOMATIC, *_METHODS) if each != "ARR"])
    page.input("For the PMP", "in_pmp_areal_method", _AUTOMATIC, note="ARR's are not for a PMP.", rule=for_pmp)
    page.input("ARR's region", "in_arr_region", style="text", rule=one_of(areal_factors.ARR_REGIONS))
    page.text("Your own factor for a duration takes the place of both.")
    columns = [
        Column("Duration (h)", style="input left", name="in_areal_hours", rule=between(0.01, 720)),
        Column("Your own areal factor", style="input factor", name="in_areal_factors", rule=between(0.01, 1)),
    ]
    entry_table(book, page, columns, [], count, "table_own_areal")


def chosen_method(choice: str) -> str:
    return f'IF(TRIM({choice})="","{_AUTOMATIC}",TRIM({choice}))'


def _method(choice: str) -> F:
    chosen = f'IF(AND({chosen_method(choice)}="{_AUTOMATIC}",ISNUMBER(@WMO)),"WMO",{chosen_method(choice)})'
    return per_duration(f'IF({has_number(HOURS, "in_areal_hours", "in_areal_factors")},"{_OWN}",{chosen})')


def _factors(page: Page, count: int) -> None:
    page.section("The areal factors")
    each_method = [
        Column(
            title,
            Array(
                attempt(for_each("out_durations_h", areal_call("out_durations_h", f'"{title}"', "in_return_period")))
            ),
            "factor",
            key=title.replace("-", ""),
        )
        for title in _METHODS
    ]
    design = per_duration(areal_factor(HOURS, "@design", "in_return_period"))
    columns = [
        duration_column(),
        *each_method,
        Column("Design depths by", _method("in_areal_method"), "hours", "design", "out_areal_methods"),
        Column("Their factor", design, "key factor", name="out_areal_factors"),
        Column("The PMP by", _method("in_pmp_areal_method"), "hours", "pmp", "out_pmp_areal_methods"),
        Column("Its factor", per_duration(areal_factor(HOURS, "@pmp")), "key factor", name="out_pmp_areal_factors"),
    ]
    page.table(columns, count, name="table_areal")
    page.text("n/a: outside that method's range, or for ARR with no region. ARR's is at the design return period.")


def write(book: StudyBook, basin: Basin) -> None:
    recorded = {*basin.hours, *book.entered.numbers("in_maxima_hours")}
    count = room(max(len(recorded), book.entered.rows("in_areal_hours", "in_areal_factors", "in_adopted_hours")), 2, 8)
    page = book.page("Durations", [20, 15, 10, 10, 10, 13, 10, 13, 10])
    page.title("Durations and their factors", "Every result of the study is for true durations, over the catchment.")
    _durations(page, count)
    _choices(book, page, count)
    _factors(page, count)


def _refusal(subject: str, factors: str, methods: str, period: str) -> Check:
    row = f'MATCH("n/a",{factors},0)'
    method = f"INDEX({methods},{row})"
    why = refusal(subject, factors, areal_call(f"INDEX(out_durations_h,{row})", method, period)).says
    own = f'"{subject}: your own must be above 0 and at most 1, with one for each duration."'
    return Check(
        subject,
        f'COUNTIF({factors},"n/a")>0',
        F(f'IF({method}="{_OWN}",{own},{why})'),
        applies="ISNUMBER(out_area_km2)",
    )


_LEAST_SHARE = "MIN(calc_duration_shares)"
_FEWEST = f"{{INDEX(out_durations_h,MATCH({_LEAST_SHARE},calc_duration_shares,0))}} h"
CHECKS = [
    Check(
        "Gauges' records",
        "MAX(calc_duration_shares)<0.999999",
        "Gauges' records: a gauge that has a weight has no maxima on the Data sheet. Add them, or leave it out.",
        applies="calc_has_weights",
    ),
    Check(
        "Room for the durations",
        "SUM(calc_gauge_counts)<COUNT(calc_gauge_hours)",
        "The Data sheet has more durations than the study has room for, and the longest are not used. Make it again.",
    ),
    Check(
        "Gauges for each duration",
        f"{_LEAST_SHARE}<0.999999",
        f"Only {{100*{_LEAST_SHARE}:0}}% of the weight has maxima of {_FEWEST}. They are carried to the catchment by "
        "the ratio to 24 h, if every gauge has that.",
        needs="COUNT(calc_duration_shares)>0",
    ),
    _refusal("Areal factor of the PMP", "out_pmp_areal_factors", "out_pmp_areal_methods", '""'),
    _refusal("Areal factor of the design depth", "out_areal_factors", "out_areal_methods", "in_return_period"),
    all_used(
        "Your own areal factors",
        "COUNTA(in_areal_factors)",
        f'COUNTIF(out_areal_methods,"{_OWN}")',
        "Each needs a number, beside one of the study's durations.",
    ),
]
BEYOND_WMO = Check(
    "Beyond WMO's areal curves",
    f'COUNTIF(out_pmp_areal_methods,"{_AUTOMATIC}")>0',
    "WMO's areal curves end at 24 h and 1,000 km2. Beyond them the PMP follows FEH's factors, which come from British "
    "gauges. Check that they suit this climate.",
    applies=f'{chosen_method("in_pmp_areal_method")}="{_AUTOMATIC}"',
)
