"""The design storm's checks."""

from pmpxl.core.statistical_pmp.wmo_charts import AREAS_KM2, LONGEST_HOURS, POINT_AREA_KM2
from pmpxl.core.storms.ratios import LONG_EXPONENT, RULES, USUAL_HOUR_RATIO
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.checks import Check, Gravity, refusal
from pmpxl.studies.kit.choosing import place_among
from pmpxl.studies.kit.formulas import attempt, either, numbers, own_or, provided, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F
from pmpxl.studies.sheets.storm import durations, nearby, own_tables
from pmpxl.studies.sheets.storm.basis import BY_ARR, MOST_STEPS, OWN_AREAL, UPLIFT, UPLIFTS, Basis, by_rule, hyetograph
from pmpxl.studies.sheets.storm.results import TARGET_ROWS

_MOST_RAISED, _ROUNDING = 0.03, 0.001
_HAS_BASE = "COUNT(calc_grid_own_rows)>0"
_SHORT, _LONG = "calc_assumed_short", "calc_assumed_long"
_BETTER = "Add a recording gauge (Nearby sheet) or published depths (Own tables)."


def _write_assumed(page: Page) -> None:
    """Write, in words, the assumed durations below the last known one and those beyond it."""
    for side, rows in (("short", _SHORT), ("long", _LONG)):
        first, last = (f"INDEX(calc_grid_words,{extreme}({rows}))" for extreme in ("MIN", "MAX"))
        span = when(f"COUNT({rows})>0", f'{first}&IF(COUNT({rows})>1," to "&{last},"")')
        page.field(f"Assumed durations, {side}", span, name=f"calc_{side}_span")
    in_a_day = F('COUNTIFS(calc_grid_assumed,">=1",calc_grid_assumed,"<24")')
    page.field("Assumed rows from 1 h to a day", in_a_day, name="calc_assumed_in_day")
    by_wmo = call("DURATION_RATIO", 1, rule=text(RULES["wmo"]))
    usual = attempt(f"IF(calc_is_pmp,{by_wmo},{USUAL_HOUR_RATIO})")
    page.field("The hour's share, with no exponent", usual, "ratio", "calc_usual_hour")
    first_long = when(f"COUNT({_LONG})>0", f"INDEX(calc_grid_hours,MIN({_LONG}))")
    page.field("The first long one", first_long, "hours", "calc_first_long_h", unit="hours")


def _write_areas(page: Page, basis: Basis) -> None:
    lacking = '(calc_grid_found_areals="n/a")*ISNUMBER(calc_grid_areals)'
    is_held = attempt(f"SUMPRODUCT({lacking}*(calc_grid_minutes>=calc_shortest_used))>0")
    page.field("A burst borrows its areal factor", is_held, name="calc_areal_is_held")
    if not basis.over_catchment:
        is_too_long = f"AND(in_area_km2>{POINT_AREA_KM2},calc_storm_h>{LONGEST_HOURS:g})"
        is_beyond = attempt(f"OR(in_area_km2>{AREAS_KM2[-1]},{is_too_long})")
        page.field("It is beyond WMO's areal curves", is_beyond, name="calc_beyond_curves")


def _write_worst_hours(page: Page) -> None:
    """Write whether any burst is too far below or above its target, and the furthest of each in words."""
    has_ratios = "COUNT(out_target_ratios)>0"
    least = f"IF(calc_by_pattern,{1 - _MOST_RAISED},{1 - _ROUNDING})"
    is_low, is_high = f"MIN(out_target_ratios)<{least}", f"MAX(out_target_ratios)>{1 + _MOST_RAISED}"
    page.field("A burst is below its target", provided(has_ratios, is_low), name="calc_is_below")
    page.field("A burst is above its target", provided(has_ratios, is_high), name="calc_is_above")
    for side, extreme in (("low", "MIN"), ("high", "MAX")):
        ratio = f"{extreme}(out_target_ratios)"
        words = f"worst {{INDEX(out_target_durations,MATCH({ratio},out_target_ratios,0))}} hold {{{ratio}:2}} times"
        page.field(f"The {side}est against its target", when(has_ratios, sentence(words)), "wrap", f"calc_{side}_burst")


def write(workings: Page, basis: Basis) -> None:
    """Write the steps that the storm's checks read."""
    workings.section("For the checks of the design storm")
    _write_assumed(workings)
    _write_areas(workings, basis)
    _write_worst_hours(workings)


def _in_a_day(span: str) -> str:
    return (
        f"Depths of {{{span}}} are assumed, by {{calc_rule_words}}: the hour is {{calc_assumed_hour:2}} of the day, "
        f"where 8 in 10 real gauges have 0.25 to 0.58. {_BETTER}"
    )


_IN_AN_HOUR = (
    "Depths of {calc_short_span} are assumed, by {calc_rule_words}. At 8 in 10 real gauges, 15 minutes hold 0.52 to "
    f"0.73 of the hour. {_BETTER}"
)
_BEYOND_A_DAY = (
    f"Depths of {{calc_long_span}} are assumed, by the exponent {{{own_or('in_exponent', str(LONG_EXPONENT))}}}. At "
    "real gauges, 72 h hold about 1.2 to 1.4 times the day, an exponent of 0.15 to 0.31. Add longer maxima, or "
    "published depths (Own tables)."
)
# These come first among a study's assumptions, since they can change a storm the most.
# docs/validation.md has the ranges.
ASSUMPTIONS = [
    Check(
        "Assumed depths, short",
        f"COUNT({_SHORT})>0",
        either("calc_assumed_in_day>0", _in_a_day("calc_short_span"), _IN_AN_HOUR),
        applies=numbers("calc_assumed_hour"),
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Assumed depths, long",
        f"COUNT({_LONG})>0",
        either("calc_first_long_h<=24", _in_a_day("calc_long_span"), _BEYOND_A_DAY),
        applies=numbers("calc_assumed_hour"),
        gravity=Gravity.ASSUMPTION,
    ),
]


def _area_checks(basis: Basis) -> list[Check]:
    is_held = Check(
        "Storm's shortest bursts",
        "calc_areal_is_held",
        "The areal factors do not reach the shortest durations in use. Those take the factor of the next duration that "
        "has one, which errs high. See the Design storm sheet.",
        applies=numbers("out_storm_depth"),
        gravity=Gravity.ASSUMPTION,
    )
    if basis.over_catchment:
        return [is_held]
    by_table = refusal("Storm's areal factor", "out_storm_areal", OWN_AREAL).says
    by_method = refusal("Storm's areal factor", "out_storm_areal", basis.area.method("calc_storm_h")).says
    why = F(f"IF(calc_has_areal_table,{by_table},{by_method})")
    return [
        Check("Storm's areal factor", "COUNT(out_storm_areal)=0", why, applies=numbers("calc_last_target")),
        is_held,
        Check(
            "Storm beyond WMO's areal curves",
            "calc_beyond_curves",
            "WMO's areal curves end at 24 h and 1,000 km2. The design storm continues them in proportion to FEH's, "
            "which come from British gauges. Check that they suit this climate.",
            applies=f'AND({numbers("out_storm_depth", "in_area_km2")},calc_own_areal="")',
            gravity=Gravity.ASSUMPTION,
        ),
    ]


def _depth_checks(basis: Basis) -> list[Check]:
    no_base = "The design storm has no depth to start from: {calc_storm_basis} has no value, or is not on its list."
    return [
        Check(
            "Storm's basis", f"OR(NOT({_HAS_BASE}),ISERROR({place_among('calc_storm_basis', basis.depths)}))", no_base
        ),
        Check("Storm duration", 'calc_storm_minutes=""', "Storm duration: it must be a number of hours above 0."),
        refusal("Storm's hour ratio", "calc_assumed_hour", by_rule("1")),
        Check(
            "Exponent below a day",
            f"COUNT({_SHORT})>0",
            "With no hour ratio, the exponent shapes the short durations too: the hour is {calc_assumed_hour:2} of the "
            "day, in place of {calc_usual_hour:2}. Type an hour ratio to keep the exponent beyond 24 h.",
            applies='AND(in_exponent<>"",TRIM(in_hour_ratio)="",ISNUMBER(calc_assumed_hour))',
            gravity=Gravity.ADVICE,
        ),
        *own_tables.CHECKS,
        *nearby.CHECKS,
        Check(
            "Storm's durations",
            f"OR(MAX(calc_candidates)>MAX(calc_grid_minutes),N(calc_last_target)-N(calc_first_target)>={TARGET_ROWS})",
            f"The study's tables have more durations than there is room for: {durations.ROWS} in all, and "
            f"{TARGET_ROWS} within the storm. Clear some rows on the Own tables sheet.",
        ),
        *_area_checks(basis),
        refusal("Climate factor", "out_storm_uplift", UPLIFT),
        Check(
            "Storm's targets",
            'COUNTIF(out_targets,"n/a")>0',
            'The design storm has no target depth for {INDEX(out_target_durations,MATCH("n/a",out_targets,0))}. Mend '
            "the source or the factor that shows n/a on its sheet.",
            applies=_HAS_BASE,
        ),
    ]


def _worst_hours() -> Check:
    deeper = either(
        "calc_is_above", "The storm's pattern holds a burst deeper than its target: its {calc_high_burst} that. "
    )
    short = either("calc_is_below", "The pattern falls short of a target: its {calc_low_burst} that depth. ")
    by_pattern = f'{deeper}&{short}&"See the Design storm sheet."'
    by_blocks = either(
        "calc_is_below",
        "The design storm falls short of a target: its {calc_low_burst} that depth. Restore any overtyped formula.",
        "The storm's targets cannot all be nested, so some are raised: its {calc_high_burst} the target. None is cut. "
        "See the Design storm sheet.",
    )
    return Check(
        "Storm's worst hours",
        "OR(calc_is_below,calc_is_above)",
        F(f"IF(calc_by_pattern,{by_pattern},{by_blocks})"),
        needs="COUNT(out_target_ratios)>0",
        gravity=Gravity.ASSUMPTION,
    )


def of(basis: Basis) -> list[Check]:
    """Return the storm's checks, other than the ASSUMPTIONS."""
    elsewhere = "The tables with every factor have one too." if basis.other_periods else "Nothing else does."
    return [
        *_depth_checks(basis),
        Check(
            "Choice of uplift",
            f'NOT(OR({BY_ARR},TRIM(in_uplift_method)="{UPLIFTS[0]}",in_uplift_method=""))',
            f'"Uplift by" is not on its list, and one rate is used. Choose: {", ".join(UPLIFTS)}.',
        ),
        refusal("Hyetograph", "out_storm_sum", hyetograph(basis), applies=numbers("out_storm_depth")),
        Check(
            "Room for the storm",
            f"AND(calc_steps>0,calc_last>{MOST_STEPS})",
            f"The design storm has {{calc_last}} steps and room for {MOST_STEPS}, so it is cut short. Lengthen the "
            "time step.",
        ),
        _worst_hours(),
        Check(
            "Climate uplift",
            "out_storm_uplift<>1",
            f"The design storm includes a climate factor of {{out_storm_uplift:3}}. {elsewhere}",
            needs=numbers("out_storm_uplift"),
            gravity=Gravity.ADVICE,
        ),
    ]
