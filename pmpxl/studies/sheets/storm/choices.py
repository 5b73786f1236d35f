"""The design storm's inputs, at the top of its sheet."""

from pmpxl.core.storms.ratios import LONG_EXPONENT, RULES, USUAL_HOUR_RATIO
from pmpxl.studies.kit.formulas import (
    attempt,
    for_each,
    own_or,
    when,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F, Rule, between, one_of, suggested
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.storm.basis import BY_ARR, MOST_STEPS, PATTERNS, UPLIFTS, Basis

_NAMED_RULES = [RULES[word] for word in ("cetesb", "one-third rule", "exponent")]


def _inputs(page: Page, basis: Basis) -> None:
    page.section("The storm")
    choices = [basis.automatic[0], *basis.depths] if basis.automatic else list(basis.depths)
    page.input("Based on", "in_storm_basis", choices[0], note=f"One of: {', '.join(choices)}.", rule=one_of(choices))
    note = "Empty: the pattern's, or else the longest to 72 h." if basis.over_catchment else "Empty: the study's own."
    page.input("Duration", "in_storm_duration_h", unit="hours", note=note, rule=between(0.01, 720))
    usual = "24 equal steps, or hourly ones if shorter" if basis.over_catchment else "24 equal steps"
    note = f"Empty: {usual}. There is room for {MOST_STEPS}."
    page.input("Time step", "in_storm_step_min", unit="minutes", note=note, rule=between(0.1, 1440))
    note = "Or, for 24 hours: NRCS II or III, or NOAA A to D."
    if basis.over_catchment:
        note += " Or one of the Patterns sheet."
    rule: Rule = {"validate": "list", "source": "=calc_pattern_list"} if basis.over_catchment else one_of(PATTERNS)
    page.input("Pattern", "in_storm_pattern", PATTERNS[0], style="hours", note=note, rule=rule)
    note = "0 is the start, and 1 the end. A pattern has its own."
    page.input("Position of the peak", "in_peak_position", 0.5, style="ratio", note=note, rule=between(0, 1))
    note = f"1 h over 24 h, where nothing better is known. Empty: {USUAL_HOUR_RATIO}. Or a rule from the list."
    page.input("Hour ratio", "in_hour_ratio", style="hours", note=note, rule=suggested(_NAMED_RULES))
    note = f"Beyond 24 h; empty is {LONG_EXPONENT}. With no hour ratio, it is used below 24 h too."
    page.input("Exponent", "in_exponent", style="ratio", note=note, rule=between(0.01, 1))
    page.input("Warming", "in_warming_c", 0, unit="C", note="0 leaves the depth as it is.", rule=between(0, 10))
    page.input("Uplift for each degree", "in_uplift_percent", 7, unit="%", note="Compounded.", rule=between(0.5, 30))
    note = "ARR: Australia's rates in its place, from 15% at 1 h to 8% at 24 h (second-hand)."
    page.input("Uplift by", "in_uplift_method", UPLIFTS[0], note=note, rule=one_of(UPLIFTS))


def _rule(workings: Page) -> str:
    """Write the steps that choose the rule for assumed depths, and return the formula for the rule that is used.

    A PMP keeps WMO's ratios, unless an exponent is chosen.
    """
    workings.section("The rule for assumed depths")
    workings.field("The storm is a PMP", F('LEFT(calc_storm_basis,3)="PMP"'), name="calc_is_pmp")
    ratio = F(f"IF(ISNUMBER(in_hour_ratio),in_hour_ratio,{USUAL_HOUR_RATIO})")
    workings.field("Hour ratio", ratio, "ratio", "calc_hour_ratio")
    by_ratio, by_exponent = (f'"{RULES[word]}"' for word in ("hour ratio", "exponent"))
    unnamed = f'IF(OR(ISNUMBER(in_hour_ratio),in_exponent=""),{by_ratio},{by_exponent})'
    chosen = F(f'IF(OR(ISNUMBER(in_hour_ratio),TRIM(in_hour_ratio)=""),{unnamed},TRIM(in_hour_ratio))')
    workings.field("As chosen", chosen, name="calc_chosen_rule")
    return f'IF(AND(calc_is_pmp,calc_chosen_rule<>{by_exponent}),"{RULES["wmo"]}",calc_chosen_rule)'


def _as_used(workings: Page, page: Page, basis: Basis) -> None:
    page.section("As it is used")
    chosen = "TRIM(in_storm_basis)"
    if basis.automatic:
        chosen = f'IF({chosen}="{basis.automatic[0]}",{basis.automatic[1]},{chosen})'
    page.field("Based on", F(chosen), name="calc_storm_basis")
    page.field("Duration", own_or("in_storm_duration_h", basis.duration), name="calc_storm_h", unit="hours")
    usual = "calc_storm_h/MAX(24,ROUNDUP(calc_storm_h,0))" if basis.over_catchment else "calc_storm_h/24"
    step = attempt(f'IF(in_storm_step_min="",{usual},in_storm_step_min/60)')
    page.field("Time step", step, "factor", "calc_step_h", unit="hours")
    standard = when(f'TRIM(in_storm_pattern)<>"{PATTERNS[0]}"', "UPPER(TRIM(in_storm_pattern))")
    standard = when("calc_parts_row=0", standard) if basis.over_catchment else standard
    page.field("Standard pattern", standard, name="calc_pattern", note="Empty: none.")
    page.field("Assumed depths by", F(_rule(workings)), name="calc_scaling", note="Where there is no other source.")
    own = for_each("in_uplift_percent", "in_uplift_percent")
    rate = F(f"IF({BY_ARR},{attempt('ARR_UPLIFT_RATE(calc_storm_h)')},{own})")
    page.field("Uplift for each degree", rate, "tenths", "calc_uplift_percent", unit="%", note="For the whole storm.")


def write(book: StudyBook, page: Page, basis: Basis) -> None:
    """Write the storm's inputs, and under them the values that it uses."""
    _inputs(page, basis)
    _as_used(book.workings, page, basis)
