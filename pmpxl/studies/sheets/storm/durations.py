"""The table of durations, on the Workings sheet: every duration's depth from the best source at hand.

Some rows are known: the study's own depths, and those that are given. Every row is also linked to the one before it
by a ratio, from the best source that covers both. The other rows follow those links from the nearest known row, or
between two known rows.
"""

from dataclasses import replace

from pmpxl.core.storms.nesting import ABOVE_TABLE, BELOW_TABLE
from pmpxl.core.storms.ratios import RULES
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.entries import rows_of
from pmpxl.studies.kit.formulas import (
    NO_VALUE,
    attempt,
    either,
    for_each,
    given,
    numbers,
    provided,
    when,
    with_data,
    with_unit,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.sheets.storm import own_tables
from pmpxl.studies.sheets.storm.basis import (
    ASSUMED,
    BETWEEN,
    BY_ARR,
    NEARBY,
    OWN,
    OWN_RATIOS,
    YOUR_RATIOS,
    Basis,
    by_rule,
    in_minutes,
    next_longer,
)

ROWS = 48
_USUAL_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 4320)
_CETESB_MINUTES = (20, 25, 480, 600)
_WIDEST_GAP = 24  # between two known durations further apart than an hour and a day, the rest is an assumption
_MINUTES, _HOURS, _KIND = "@[calc_grid_minutes]", "@[calc_grid_hours]", "@[calc_grid_kinds]"


def _each_row(formula: str) -> F:
    return for_each(_MINUTES, formula)


def _own_depths(page: Page, basis: Basis) -> None:
    page.section("The study's own depths")
    factored = for_each("@hours", given("@depth", "@interval", then="@depth*@interval"))
    columns = [
        Column("Duration (h)", basis.hours, "hours", key="hours", name="out_nested_hours"),
        Column(with_unit("Before any factor"), basis.known, "depth", key="depth"),
        Column("Its interval factor", basis.intervals, "factor", key="interval", name="calc_own_intervals"),
        Column(with_unit("With that factor"), factored, "depth", name="out_nested_depths"),
    ]
    if basis.over_catchment:
        columns[1:] = [
            Column(with_unit("Depth"), basis.known, "depth", name="out_nested_depths"),
            Column("Its areal factor", basis.factors, "factor", name="calc_own_areals", aside=True),
        ]
    columns.append(Column("Minutes", in_minutes("@hours"), "hours", "minutes", "calc_own_minutes", aside=True))
    page.table(columns, len(basis.hours), name="table_nested", open_ended=True)


def _given_rows(page: Page) -> None:
    page.section("Each row of the given depths")
    used = f"IF(@has,@minutes,{when('@count>0', NO_VALUE)})"
    columns = [
        Column("Minutes", in_minutes("@[calc_given_hours]"), "hours", "minutes"),
        Column(
            "Depths",
            for_each("@minutes", 'COUNTIF(INDEX(in_given_depths,@#,0),">0")'),
            key="count",
            name="calc_given_counts",
        ),
        Column("Rows alike", for_each("@minutes", "COUNTIF(@@minutes,@minutes)"), name="calc_given_row_repeats"),
        Column("It has the storm's", for_each("@minutes", own_tables.has_depth("@#")), key="has"),
        Column("Minutes, if it is used", for_each("@minutes", used), "hours", name="calc_given_minutes"),
    ]
    page.table(columns, rows_of(page, "in_given_hours"), open_ended=True)


def _candidates(page: Page, basis: Basis) -> None:
    page.section("The durations that need a row")

    def each_of(name: str) -> list[F]:
        return [F(f"INDEX({name},{row + 1})") for row in range(rows_of(page, name))]

    by_cetesb = f'UPPER(calc_scaling)="{RULES["cetesb"]}"'
    in_hours = ["calc_storm_h", "calc_step_h", *basis.durations]
    minutes = [
        *(in_minutes("@hours") for _ in in_hours),
        *(
            in_minutes(cell.cells)
            for cell in map(page.book.names["calc_ratio_hours"].row, range(own_tables.RATIO_ROWS))
        ),
        *(with_data(str(each)) for each in _USUAL_MINUTES),
        *(when(by_cetesb, str(each)) for each in _CETESB_MINUTES),
        *(() if basis.durations else each_of("calc_own_minutes")),
        *each_of("calc_given_minutes"),
        *each_of("calc_lent_minutes"),
        *(each_of("calc_published_minutes") if basis.over_catchment else ()),
    ]
    columns = [
        Column("Hours, if it is given so", [*map(F, in_hours)], "hours", "hours"),
        Column("Minutes", minutes, "hours", "minutes", "calc_candidates"),
    ]
    cells = page.table(columns, len(minutes))["minutes"]
    page.book.define("calc_storm_minutes", cells.row(0))
    page.book.define("calc_step_minutes", cells.row(1))


def _covers(hours: str) -> str:
    """Return the condition that a table of ratios reaches this row and the one before."""
    return f"AND(COUNT({hours})>1,@before>={BELOW_TABLE}*MIN({hours}),@hours<={ABOVE_TABLE}*MAX({hours}))"


def _links(page: Page) -> None:
    """Write each duration's ratio to the one before, from the first table of ratios that covers both, or by rule."""
    page.section("The durations, each linked to the one before")
    tables = {
        OWN_RATIOS: ("calc_own_ratio_hours", "out_own_ratios"),
        YOUR_RATIOS: ("calc_ratio_hours", "calc_ratios"),
        NEARBY: ("calc_lent_ratio_hours", "out_nearby_ratios"),
    }
    within, by_tables, ratio = [], [], "@share/@^share"
    for index, (words, (hours, ratios)) in enumerate(tables.items()):
        covers = _covers(hours)
        if words == YOUR_RATIOS:  # a table that is refused covers every row, so that nothing stands in for it unseen
            covers = f'IF(ISNUMBER(calc_ratios_tried),{covers},calc_ratios_tried<>"")'
        within.append(Column(f"Within: {words}", for_each("@before", covers), key=f"within{index}"))
        scaled = call("SCALE_DURATION", depth=1, from_h="@@before", to_h="@@hours", ratio_hours=hours, ratios=ratios)
        by_table = Array(attempt(when(f'@@source="{words}"', scaled)))
        by_tables.append(Column(f"By: {words}", by_table, "factor", f"by{index}"))
        ratio = f'IF(@source="{words}",@by{index}+0,{ratio})'
    source = f'IF(@within0,"{OWN_RATIOS}",IF(@within1,"{YOUR_RATIOS}",IF(@within2,"{NEARBY}","{ASSUMED}")))'
    words = 'IF(@minutes<60,ROUND(@minutes,2)&" min",ROUND(@hours,2)&" h")'
    columns = [
        Column("Minutes", next_longer("calc_candidates"), "hours", "minutes", "calc_grid_minutes"),
        Column("Hours", for_each("@minutes", "@minutes/60"), "factor", "hours", "calc_grid_hours"),
        Column("In words", for_each("@minutes", words), "right", name="calc_grid_words"),
        Column("Share, by the rule", Array(attempt(for_each("@@hours", by_rule("@@hours")))), "factor", "share"),
        Column("The one before (h)", when("COUNT(@^hours,@hours)=2", "@^hours"), "factor", "before"),
        *within,
        Column("Linked by", for_each("@before", source), "hours", "source", "calc_grid_links"),
        *by_tables,
        Column("Over the one before", for_each("@source", attempt(ratio)), "factor", "ratio"),
        Column(
            "Over the shortest",
            for_each("@minutes", f'IF(@before="",1,{given("@^growth", "@ratio", then="@^growth*@ratio")})'),
            "factor",
            "growth",
            "calc_grid_growths",
        ),
        Column(
            "Assumed links so far",
            for_each("@minutes", f'N(@^assumed)+IF(@source="{ASSUMED}",1,0)'),
            key="assumed",
            name="calc_grid_assumed_links",
        ),
    ]
    page.table(columns, ROWS, open_ended=True)


def _known_rows(page: Page, basis: Basis) -> None:
    page.section("Which of them are known, and from which known rows the others follow")
    own_row = f"MATCH({_MINUTES},calc_own_minutes,0)"
    own = f'IFERROR(IF(N(INDEX(out_nested_depths,{own_row}))>0,{own_row},""),"")'
    outside = f"OR({_HOURS}<MIN(@@own_hours),{_HOURS}>MAX(@@own_hours))"
    ratios = "calc_own_ratio_hours"
    by_own_ratios = f"AND({outside},COUNT({ratios})>1,{_HOURS}>=MIN({ratios}),{_HOURS}<=MAX({ratios}))"
    others = '""'
    if basis.over_catchment:
        others = f'IF(COUNTIF(calc_published_minutes,{_MINUTES})>0,"published","")'
    kind = f'IF(@own<>"","own",IF(@by_ratios,"ratio",IF(@given<>"","given",{others})))'
    is_known = "COUNT(@@own)>0"
    before = when(is_known, 'IF(@kind<>"",@#,IF(@#<MIN(@@known),MIN(@@known),@^before))')
    after = when(is_known, 'IF(@kind<>"",@#,IF(@#>MAX(@@known),MAX(@@known),@>after))')
    shorter, longer = "INDEX(calc_grid_hours,@before)", "INDEX(calc_grid_hours,@after)"
    share = f"IF(@before=@after,0,LN({_HOURS}/{shorter})/LN({longer}/{shorter}))"
    shape = attempt(f"@[calc_grid_growths]/{_blend('calc_grid_growths')}")
    columns = [
        Column("Minutes", F(_MINUTES), "hours"),
        Column("Row of the own depths", _each_row(own), key="own", name="calc_grid_own_rows"),
        Column("Its hours", for_each("@own", _HOURS), "hours", "own_hours", "calc_grid_own_hours"),
        Column(
            "Row of the given depths",
            _each_row(f'IFERROR(MATCH({_MINUTES},calc_given_minutes,0),"")'),
            key="given",
            name="calc_grid_given_rows",
        ),
        Column("By own ratios", _each_row(by_own_ratios), key="by_ratios"),
        Column("Known as", _each_row(when(is_known, kind)), "right", "kind", "calc_grid_kinds"),
        Column("Its row", for_each("@kind", "@#"), key="known", name="calc_grid_known_rows"),
        Column("From row", _each_row(before), key="before", name="calc_grid_befores"),
        Column("To row", _each_row(after), key="after", name="calc_grid_afters"),
        Column("Share of the way", for_each("@before", share), "factor", name="calc_grid_shares"),
        Column("The links' shape", for_each("@before", f'IF(@kind<>"",1,{shape})'), "factor", name="calc_grid_shapes"),
        Column(
            "Nearest own row",
            for_each(
                "@before", f"MATCH(IF({_HOURS}<MIN(@@own_hours),MIN(@@own_hours),MAX(@@own_hours)),@@own_hours,0)"
            ),
            name="calc_grid_edges",
        ),
    ]
    page.table(columns, ROWS, open_ended=True)
    for side, extreme in (("first", "MIN"), ("last", "MAX")):
        hours = f"INDEX(calc_grid_hours,{extreme}(calc_grid_known_rows))"
        found = provided("COUNT(calc_grid_known_rows)>0", hours)
        page.field(f"The {side} known duration", found, "hours", f"calc_{side}_known_h", unit="hours")


def _blend(column: str) -> str:
    """Return the formula for a column's value between this row's two known rows, on log-log axes."""
    before, after, share = "@[calc_grid_befores]", "@[calc_grid_afters]", "@[calc_grid_shares]"
    return f"(INDEX({column},{before})^(1-{share})*INDEX({column},{after})^{share})"


def _source_columns(basis: Basis) -> list[Column]:
    """Return the columns that say where each row's depth comes from. The last is calc_grid_sources."""
    before, after, links = "@[calc_grid_befores]", "@[calc_grid_afters]", "calc_grid_assumed_links"
    link = f"INDEX(calc_grid_links,IF(@#<{before},@#+1,@#))"
    outside = f'IF(@[{links}]<>INDEX({links},{before}),"{ASSUMED}",{link})'
    is_outside = f'AND({before}<>"",{before}={after},{_KIND}="")'
    is_wide = f"INDEX(calc_grid_hours,{after})>{_WIDEST_GAP}.01*INDEX(calc_grid_hours,{before})"
    between = either(f"AND({is_wide},INDEX({links},{after})>INDEX({links},{before}))", ASSUMED, BETWEEN)
    named = "calc_given_words"
    if basis.over_catchment:
        named = f'IF({_KIND}="given",{named},calc_published_words)'
    known = f'IF({_KIND}="own","{OWN}",IF({_KIND}="ratio","{OWN_RATIOS}",{named}))'
    source = for_each(before, f'IF({_KIND}<>"",{known},IF({before}={after},@outside,@between))')
    return [
        Column("If outside the known rows", when(is_outside, outside), "hours", "outside"),
        Column("If between two", when(f"{before}<>{after}", between), "hours", "between"),
        Column("Source", source, "hours", name="calc_grid_sources"),
    ]


def _areal_columns(basis: Basis) -> list[Column]:
    """Return the steps from the method's areal factor to the one that each row uses, calc_grid_areals."""
    by_method = Array(attempt(for_each("calc_grid_hours", basis.area.method("calc_grid_hours"))))
    in_proportion = given("@method", "calc_own_areal", then="MIN(1,calc_own_areal*@method/calc_method_areal)")
    scaled = f'IF(calc_own_areal="",@method,IF({numbers("calc_method_areal")},{in_proportion},calc_own_areal))'
    columns = [
        Column("Areal factor, by the method", by_method, "factor", "method"),
        Column("In proportion to the own", _each_row(scaled), "factor", "scaled"),
    ]
    if basis.over_catchment:
        own_row = "@[calc_grid_own_rows]"
        listed = f"N(INDEX(calc_own_areals,{own_row}))"
        own_or_scaled = f'IF(IF({own_row}="",FALSE,{listed}>0),{listed},@scaled)'
        columns.append(Column("Or the study's own there", _each_row(own_or_scaled), "factor"))
    columns[-1] = replace(columns[-1], name="calc_grid_found_areals")
    found = "@[calc_grid_found_areals]"
    held = f"IF(ISNUMBER({found}),{found},{provided(numbers('@>areal'), '@>areal')})"
    return [*columns, Column("Or the next longer's", _each_row(held), "factor", "areal", "calc_grid_areals")]


def _factors(page: Page, basis: Basis) -> None:
    page.section("Their sources and factors")
    area = basis.area
    page.field("An areal factor of the study's own", area.own, "factor", "calc_own_areal", note="Empty: none.")
    page.field("Its duration", F(area.own_hours), "hours", "calc_own_areal_h", unit="hours")
    page.field("The method's there", attempt(area.method("calc_own_areal_h")), "factor", "calc_method_areal")
    columns = [
        Column("Minutes", F(_MINUTES), "hours"),
        *_source_columns(basis),
        *_areal_columns(basis),
        Column(
            "ARR's uplift (%)",
            Array(attempt(for_each("calc_grid_hours", "ARR_UPLIFT_RATE(calc_grid_hours)"))),
            "tenths",
            "arr",
        ),
        Column("Uplift (%)", _each_row(f"IF({BY_ARR},@arr,calc_uplift_percent)"), "tenths", "rate"),
        Column(
            "Climate factor",
            Array(attempt(for_each("calc_grid_hours", "CLIMATE_UPLIFT(1,in_warming_c,@@rate)"))),
            "factor",
            name="calc_grid_uplifts",
        ),
    ]
    if not basis.over_catchment:
        own_row, edge = "@[calc_grid_own_rows]", "INDEX(calc_grid_own_rows,@[calc_grid_edges])"
        known = f'IF({_KIND}="given",1,INDEX(calc_own_intervals,IF({_KIND}="own",{own_row},{edge})))'
        interval = for_each("@[calc_grid_befores]", attempt(_blend("@@known")))
        columns += [
            Column("Interval factor, if known", for_each(_KIND, known), "factor", "known"),
            Column("Interval factor", interval, "factor", name="calc_grid_intervals"),
        ]
    page.table(columns, ROWS, open_ended=True)


def point_columns(basis: Basis, own: str, period: int) -> list[Column]:
    """Return the steps to calc_grid_points_N: each true depth at a point, at one of the basis's return periods.

    `own` is the study's own depth in a row that has one.
    """
    areal, edge = "@[calc_grid_areals]", "@[calc_grid_edges]"
    own_key, given_key, known_key = (f"{key}{period}" for key in ("own", "given", "known"))
    columns = [
        Column("The study's own", for_each("@[calc_grid_own_rows]", attempt(own)), "depth", own_key),
        *own_tables.depth_columns("@[calc_grid_given_rows]", period, given_key),
    ]
    borrowed = f"@{given_key}/IF({own_tables.OVER_CATCHMENT},{areal},1)"
    if basis.over_catchment:
        published = f"SUMPRODUCT(MAX((calc_published_minutes={_MINUTES})*calc_published_lent))"
        at_a_point = when(
            f'OR({_KIND}="given",{_KIND}="published")', attempt(f'IF({_KIND}="given",{borrowed},{published}/{areal})')
        )
        columns.append(Column("Or published, at a point", at_a_point, "depth", f"borrowed{period}"))
        borrowed = f"@borrowed{period}"
    by_ratio = f"INDEX(@@{own_key},{edge})*@[calc_grid_growths]/INDEX(calc_grid_growths,{edge})"
    known = f'IF({_KIND}="ratio",{by_ratio},{borrowed})'
    point = _each_row(attempt(f"@[calc_grid_shapes]*{_blend(f'@@{known_key}')}"))
    return [
        *columns,
        Column("Known", for_each(_KIND, f'IF({_KIND}="own",@{own_key},{attempt(known)})'), "depth", known_key),
        Column("At a point", point, "depth", f"point{period}", f"calc_grid_points_{period}"),
    ]


def _depths(page: Page, basis: Basis) -> None:
    page.section("Their depths")
    areal, uplift, source = "@[calc_grid_areals]", "@[calc_grid_uplifts]", "@[calc_grid_sources]"
    own = "INDEX(out_nested_depths,@[calc_grid_own_rows])" + (f"/{areal}" if basis.over_catchment else "")
    target = _each_row(given("@point0", areal, uplift, then=f"@point0*{areal}*{uplift}"))
    against = attempt(f"@given0/@own0/IF({own_tables.OVER_CATCHMENT},{areal},1)")
    is_used = f"AND({_MINUTES}>=calc_shortest_used,{_MINUTES}<=calc_longest_used)"
    columns = [
        Column("Minutes", F(_MINUTES), "hours"),
        *point_columns(basis, own, 0),
        Column("With every factor", target, "depth", name="calc_grid_targets"),
        Column("Given / own", when("COUNT(@given0,@own0)=2", against), "ratio", name="calc_given_against_own"),
        Column("Hours, if assumed", when(f'{source}="{ASSUMED}"', _HOURS), "factor", "assumed", "calc_grid_assumed"),
        Column(
            "Its row, if short and used",
            for_each("@assumed", when(f"AND({is_used},@assumed<calc_last_known_h)", "@#")),
            name="calc_assumed_short",
        ),
        Column(
            "Its row, if long and used",
            for_each("@assumed", when(f"AND({is_used},@assumed>calc_last_known_h)", "@#")),
            name="calc_assumed_long",
        ),
    ]
    page.table(columns, ROWS, open_ended=True)
    page.field("The storm follows a pattern", F(basis.has_pattern), name="calc_by_pattern")
    shortest = "IF(calc_by_pattern,N(calc_storm_minutes),MIN(calc_step_minutes,calc_storm_minutes))"
    longest = "N(calc_storm_minutes)"
    if basis.needs:
        shortest, longest = f"MIN({shortest},{basis.needs[0]})", f"MAX({longest},{basis.needs[1]})"
    page.field("The shortest in use", F(shortest), "hours", "calc_shortest_used", unit="minutes")
    page.field("The longest in use", F(longest), "hours", "calc_longest_used", unit="minutes")


def write(page: Page, basis: Basis) -> None:
    """Write the table of durations, in parts that each have a row for every duration."""
    _own_depths(page, basis)
    _given_rows(page)
    _candidates(page, basis)
    _links(page)
    _known_rows(page, basis)
    _factors(page, basis)
    _depths(page, basis)
