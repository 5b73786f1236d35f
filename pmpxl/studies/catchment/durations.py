"""The durations that the gauges have, and the interval and areal factors of each."""

from collections.abc import Mapping

from pmpxl.core.storms import areal_factors
from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.lists import Listed, write_lists
from pmpxl.studies.catchment.pasting import watch
from pmpxl.studies.kit.by_duration import HOURS, duration_column, per_duration
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row, in_row, refusal
from pmpxl.studies.kit.entries import all_used, entry, entry_table, has_number, looked_up, room, rows_of
from pmpxl.studies.kit.formulas import attempt, for_each, provided, sentence, when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between, one_of
from pmpxl.studies.kit.study import StudyBook

_AUTOMATIC, _OWN = areal_factors.CONTINUED_TITLE, "Your own"
_METHODS = tuple(areal_factors.TITLES.values())


def areal_call(hours: str, method: str, period: str) -> F:
    """Return the call for the catchment's areal factor by a method. For a PMP the return period is ""."""
    return call("AREAL_REDUCTION", "out_area_km2", hours, method=method, return_period=period, region="in_arr_region")


def areal_factor(hours: str, method: str, own: str, period: str = '""') -> F:
    """Return one duration's factor by its method, which may be the user's `own`. A PMP has no return period."""
    return F(f'IF({method}="{_OWN}",{own},{attempt(areal_call(hours, method, period))})')


def own_factor_columns(hours: str, name: str) -> list[Column]:
    """Return the columns that find the user's own areal factor for a duration, and refuse one that is out of range."""
    entry = hours, "calc_areal_hours", "calc_areal_entries"
    typed = for_each(hours, when(has_number(*entry), looked_up(*entry)))
    in_range = for_each(hours, provided("AND(N(@typed)>0,N(@typed)<=1)", "@typed"))
    return [
        Column("Your own areal factor", typed, "factor", "typed", f"{name}_typed"),
        Column("If it is in range", in_range, "factor", name=name),
    ]


def _is_complete(values: str) -> str:
    """Return the name of the column that says whether every gauge of a duration has one of these values."""
    return f"calc_all_{values.partition('_')[2]}"


def write_completeness(workings: Page, purpose: str, columns: Mapping[str, Content]) -> None:
    """Write the table that `weighted` needs for some columns of the Each gauge sheet, given with their headings."""
    workings.section(f"Whether every gauge of a duration has each value, for {purpose}")
    table = [duration_column()]
    for values, heading in columns.items():
        has_all = per_duration(f'COUNTIFS(calc_gauge_hours,{HOURS},{values},">=0")=@[calc_gauge_counts]')
        table.append(Column(heading, has_all, name=_is_complete(values)))
    workings.table(table, rows_of(workings, "out_durations_h"))


def weighted(values: str) -> F:
    """Return the mean of the gauges' values for this duration, each with its weight and its interval factor.

    It is "n/a" unless every gauge has a value, because a gauge that a method refuses is often the wettest.
    """
    mean = attempt(f"@[calc_scales]*SUMPRODUCT(--(calc_gauge_hours={HOURS}),calc_gauge_factors,{values})")
    return per_duration(provided(f"@[{_is_complete(values)}]", mean))


def _durations(page: Page, count: int) -> None:
    page.section("Their durations, from the Data sheet")
    so_far = "SUMPRODUCT(ISNUMBER(calc_gauge_hours)*(calc_gauge_hours<=N(@^hours)))"
    hours = for_each("@^hours", when("N(@^hours)<MAX(calc_gauge_hours)", f"SMALL(calc_gauge_hours,{so_far}+1)"))
    day_part = per_duration("SUMIF(calc_gauge_hours,@hours,calc_day_parts)")
    scale = provided("ISNUMBER(@interval)", f"IF(ABS(@share-1)<0.000001,1,{attempt('calc_day_mean/@day_part')})")
    is_sound = 'AND(MAX(calc_column_repeats)=1,COUNTIFS(calc_gauge_hours,@hours,calc_gauge_factors,">0")=@count)'
    interval = provided(is_sound, "SUMIF(calc_gauge_hours,@hours,calc_gauge_factors)/@share")
    share = per_duration("SUMIF(calc_gauge_hours,@hours,calc_weights)")
    columns = [
        Column("Duration (h)", hours, "left", "hours", "out_durations_h"),
        Column("Gauges", per_duration("COUNTIF(calc_gauge_hours,@hours)"), "count", "count", "calc_gauge_counts"),
        Column("Their weight", share, "factor", "share", "calc_duration_shares"),
        Column("Scale", per_duration(scale), "factor", "scale", "calc_scales"),
        Column("Interval factor", per_duration(interval), "factor", "interval", "out_interval_factors"),
        Column("Their part of the 24 h mean", day_part, "depth", "day_part", aside=True),
    ]
    page.table(columns, count, name="table_durations")
    page.text(
        "Where only some gauges have a duration, the scale carries their values to the whole catchment by the ratio "
        "of the mean maxima in 24 h. Each gauge has its own interval factor, and this is their weighted mean."
    )


def write_choices(book: StudyBook, page: Page) -> None:
    """Write the choice of areal methods, and the table of the user's own factors."""
    count = rows_of(page, "out_durations_h")
    page.section("From a point to the catchment")
    note = "WMO's curves, continued in proportion to FEH's."
    page.input("For design depths", "in_areal_method", _AUTOMATIC, note=note, rule=one_of((_AUTOMATIC, *_METHODS)))
    for_pmp = one_of([each for each in (_AUTOMATIC, *_METHODS) if each != "ARR"])
    page.input("For the PMP", "in_pmp_areal_method", _AUTOMATIC, note="ARR's are not for a PMP.", rule=for_pmp)
    page.input("ARR's region", "in_arr_region", style="text", rule=one_of(areal_factors.ARR_REGIONS))
    page.text("Your own factor for a duration takes the place of both.")
    columns = [
        Column("Duration (h)", style="input left", name="in_areal_hours"),
        Column("Your own areal factor", style="input factor", name="in_areal_factors", rule=between(0.01, 1)),
    ]
    entry_table(book, page, columns, [], count, "table_own_areal")
    watch(book, "areal factors", book.names["table_own_areal"], below=1)
    page.row += 1
    read_durations(book, "in_areal_hours", "calc_areal_hours", "Durations of your own areal factors")
    entered = when("@#<=ROWS(in_areal_factors)", entry("in_areal_factors"))
    book.workings.table([Column("Their factors", entered, name="calc_areal_entries")], count, open_ended=True)


def _workings(page: Page, count: int) -> None:
    page.section("Steps of the durations and their factors")
    all_have_a_day = "ABS(SUMIF(calc_gauge_hours,24,calc_weights)-1)<0.000001"
    day_mean = provided(all_have_a_day, "SUMIF(calc_gauge_hours,24,calc_day_parts)")
    page.field("Mean maximum in 24 h", day_mean, "depth", "calc_day_mean", note="If every gauge has that duration.")
    for label, key in (("Areal method for design depths", "areal"), ("Areal method for the PMP", "pmp_areal")):
        typed = f"TRIM(in_{key}_method)"
        page.field(label, F(f'IF({typed}="","{_AUTOMATIC}",{typed})'), "wrap", f"calc_{key}_choice")
    page.table([duration_column(), *own_factor_columns(HOURS, "calc_user_areals")], count)
    columns = "SUMPRODUCT((calc_column_gauges=@[out_gauges])*ISNUMBER(calc_gauge_hours))"
    lacks = f"IF(N(@[out_gauge_weights])>0,{columns}<COUNT(out_durations_h),FALSE)"
    lacking = Listed("Gauges that lack a duration", "calc_lacking_gauges", "@lacks", "@[out_gauges]")
    write_lists(page, [Column("It lacks one", F(lacks), key="lacks")], [lacking], rows_of(page, "out_gauges"))


def _method(choice: str) -> F:
    """Return a duration's method: the user's own factor if there is one, and else the method chosen."""
    chosen = f'IF(AND({choice}="{_AUTOMATIC}",ISNUMBER(@WMO)),"WMO",{choice})'
    return per_duration(f'IF(ISNUMBER(@[calc_user_areals_typed]),"{_OWN}",{chosen})')


def write_factors(page: Page) -> None:
    """Write each duration's areal factor by every method, and those that the design depths and the PMP take."""
    page.section("The areal factors by each method", new_page=True)
    each_method = [
        Column(
            title,
            Array(attempt(for_each("out_durations_h", areal_call("out_durations_h", text(title), "in_return_period")))),
            "factor",
            key=title.replace("-", ""),
        )
        for title in _METHODS
    ]
    design = per_duration(areal_factor(HOURS, "@design", "@[calc_user_areals]", "in_return_period"))
    pmp = per_duration(areal_factor(HOURS, "@pmp", "@[calc_user_areals]"))
    columns = [
        duration_column(),
        *each_method,
        Column("Design depths by", _method("calc_areal_choice"), "hours", "design", "out_areal_methods"),
        Column("Their factor", design, "key factor", name="out_areal_factors"),
        Column("The PMP by", _method("calc_pmp_areal_choice"), "hours", "pmp", "out_pmp_areal_methods"),
        Column("Its factor", pmp, "key factor", name="out_pmp_areal_factors"),
    ]
    page.table(columns, rows_of(page, "out_durations_h"), name="table_areal")
    page.text("n/a: outside that method's range, or for ARR with no region. ARR's is at the design return period.")


def write(book: StudyBook, basin: Basin, page: Page) -> None:
    """Write the table of the study's durations, which sets the size of every other table by duration."""
    entered = (cell for row in book.entered.entries.get("in_maxima_hours", ()) for cell in row if cell)
    recorded = {*basin.hours, *entered}
    count = room(max(len(recorded), book.entered.rows("in_areal_hours", "in_areal_factors", "in_adopted_hours")), 2, 8)
    _durations(page, count)
    _workings(book.workings, count)


def _refusal(subject: str, key: str, period: str) -> Check:
    """Return the check that says why a duration has no areal factor. `key` is "areal" or "pmp_areal"."""
    factors = f"out_{key}_factors"
    row = first_row("First duration with no factor", f"calc_no_{key}_row", text("n/a"), factors)
    hours = in_row("Its hours", f"calc_no_{key}_h", "out_durations_h", row)
    method = in_row("Its method", f"calc_no_{key}_method", f"out_{key}_methods", row)
    why = refusal(subject, factors, areal_call(hours.name, method.name, period)).says
    own = f'"{subject}: your own must be above 0 and at most 1, with one for each duration."'
    return Check(
        subject,
        f'COUNTIF({factors},"n/a")>0',
        F(f'IF({method.name}="{_OWN}",{own},{why})'),
        applies="ISNUMBER(out_area_km2)",
        steps=[row, hours, method],
    )


_LEAST_SHARE = "MIN(calc_duration_shares)"
_FEWEST = first_row("Duration with the least weight", "calc_fewest_row", _LEAST_SHARE, "calc_duration_shares")
_CARRIED = in_row("Its mean maximum", "calc_fewest_mean", "out_means", _FEWEST)
_SCALE = in_row("Its scale", "calc_fewest_scale", "calc_scales", _FEWEST)
_BOTH_MEANS = sentence(
    f"Their mean maximum, {{{_CARRIED.name}/{_SCALE.name}/{_LEAST_SHARE}:depth}}, is carried to the catchment as "
    f"{{{_CARRIED.name}:depth}} by the ratio to 24 h."
)
_HOW_CARRIED = Step(
    "How it is carried",
    "calc_fewest_words",
    f'IF(ISNUMBER({_CARRIED.name}),{_BOTH_MEANS},"It has no result unless every gauge has sound maxima of 24 h.")',
)
CHECKS = [
    Check(
        "Gauges' records",
        "MAX(calc_duration_shares)<0.999999",
        "Gauges' records: a gauge that has a weight has no maxima on the Data sheet. Add them, or leave it out.",
        applies="calc_has_weights",
        gravity=Gravity.DATA,
    ),
    Check(
        "Room for the durations",
        "SUM(calc_gauge_counts)<COUNT(calc_gauge_hours)",
        "The Data sheet has more durations than the study has room for, and the longest are not used. Run pmpxl "
        "upgrade, which makes room.",
    ),
    Check(
        "Gauges for each duration",
        f"{_LEAST_SHARE}<0.999999",
        f"Only {{100*{_LEAST_SHARE}:0}}% of the weight has maxima of {{INDEX(out_durations_h,{_FEWEST.name})}} h. "
        f"{{{_HOW_CARRIED.name}}} Gauges that lack a duration: {{calc_lacking_gauges}}.",
        needs="COUNT(calc_duration_shares)>0",
        steps=[_FEWEST, _CARRIED, _SCALE, _HOW_CARRIED],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Durations with no weight",
        'calc_lost_hours<>""',
        "Only gauges that have no weight have maxima of {calc_lost_hours} h, so the study has no results for those "
        "durations. The design storm takes them from other sources, or is shorter.",
        applies="calc_has_weights",
    ),
    _refusal("Areal factor of the PMP", "pmp_areal", '""'),
    _refusal("Areal factor of the design depth", "areal", "in_return_period"),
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
    applies=f'calc_pmp_areal_choice="{_AUTOMATIC}"',
    gravity=Gravity.ASSUMPTION,
)
