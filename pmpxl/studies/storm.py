"""The Design storm sheet, which the station, physical and IDF studies share."""

from collections.abc import Mapping
from typing import NamedTuple

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, Check, only_if, quiet, refusal, warning
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of

MOST_STEPS = 288
RATIOS = "in_ratio_hours,in_ratios"
_OWN_ROWS = 24
_ARGUMENTS = (
    "out_storm_depth,calc_storm_h,calc_step_h,in_peak_position,in_pattern,calc_storm_exponent,calc_storm_theta,"
    "calc_storm_hours,calc_storm_ratios"
)
_SCALING = f"out_storm_base,in_duration_h,calc_storm_h,in_exponent,{RATIOS}"
_AREAL = "in_area_km2+0,calc_storm_h,in_own_areas,in_own_area_factors"


class Basis(NamedTuple):
    """Formulas from the study. `depths` are at the gauge before any factor, by the word that chooses each.

    A study that has its own curve of depth against duration gives its `exponent` and `theta`, and depths that
    are already for the storm's duration. `areal` is a factor that takes the place of WMO's curves, or "".
    """

    depths: Mapping[str, str]
    interval: str = "out_interval_factor"
    areal: str = 'IF(in_area_factor="","",in_area_factor)'
    exponent: str = ""
    theta: str = "0"


def _inputs(page: Page, basis: Basis) -> None:
    page.section("The storm")
    choices = list(basis.depths)
    page.field(
        "Based on",
        choices[0],
        "input right",
        "in_storm_basis",
        note=f"One of: {', '.join(choices)}.",
        rule=one_of(choices),
    )
    page.field(
        "Duration",
        None,
        "input number",
        "in_storm_duration_h",
        "hours",
        "Empty: the study's own.",
        rule=between(0.01, 720),
    )
    note = f"Empty: 24 equal steps. There is room for {MOST_STEPS}."
    page.field("Time step", None, "input number", "in_storm_step_min", "minutes", note, rule=between(0.1, 1440))
    page.field(
        "Position of the peak",
        0.5,
        "input ratio",
        "in_peak_position",
        note="0 is the start, and 1 the end.",
        rule=between(0, 1),
    )
    note = "Depth grows as duration to this power, where the record cannot tell."
    page.field("Exponent", 0.5, "input ratio", "in_exponent", note=note, rule=between(0.01, 1))
    page.field("Warming", 0, "input number", "in_warming_c", "C", "0 leaves the depth as it is.", rule=between(0, 10))
    page.field(
        "Uplift for each degree", 7, "input number", "in_uplift_percent", "%", "Compounded.", rule=between(0.5, 30)
    )


def _steps(page: Page, basis: Basis) -> None:
    page.section("Its depth")
    words = ",".join(f'"{word}"' for word in basis.depths)
    chosen = f"CHOOSE(MATCH(TRIM(in_storm_basis),{{{words}}},0),{','.join(basis.depths.values())})+0"
    page.field("At the gauge", quiet(chosen), "depth", "out_storm_base", UNIT, "Before any factor.")
    scaled = f"SCALE_DURATION({_SCALING})"
    note = F('IF(calc_storm_assumed,"An assumption: by the exponent, or by your ratios.","")')
    page.field(
        "For the storm's duration",
        quiet("out_storm_base+0" if basis.exponent else scaled),
        "depth",
        "out_storm_scaled",
        UNIT,
        note,
    )
    page.field("Fixed-interval factor", quiet(basis.interval), "factor", "out_storm_interval")
    areal = f'IF(AND(COUNT(in_own_areas)=0,{basis.areal}<>""),{basis.areal},AREAL_REDUCTION({_AREAL}))'
    page.field(
        "Areal factor", quiet(areal), "factor", "out_storm_areal", note="By your own table below, if it has entries."
    )
    page.field(
        "Climate factor", quiet("CLIMATE_UPLIFT(1,in_warming_c,in_uplift_percent)"), "factor", "out_storm_uplift"
    )
    product = "out_storm_scaled*out_storm_interval*out_storm_areal*out_storm_uplift"
    page.field("Design storm depth", quiet(product), "key depth", "out_storm_depth", UNIT)
    known = "calc_curve_fitted" if basis.exponent else "FALSE"
    blocks = f'"Alternating blocks; shorter durations\' depths are "&IF({known},"the model\'s.","an assumption.")'
    how = f'IF(COUNT(in_pattern)>0,"By your own pattern.",{blocks})'
    page.field(
        "Sum of its steps",
        F('IF(COUNT(out_hyetograph)=0,"",SUM(out_hyetograph))'),
        "depth",
        "out_storm_sum",
        UNIT,
        F(how),
        lines=2,
    )
    page.book.define("doc_storm_shape", page.area(page.row - 1, 4))


def _tables(page: Page) -> None:
    page.section("Your own tables, all optional", new_page=True)
    page.text(
        "Ratios: each duration's depth over that of any one duration. Pattern: the share of the depth in each of "
        "some equal parts of the storm."
    )
    own = {
        "in_ratio_hours": "Ratios: duration (h)",
        "in_ratios": "Ratio",
        "in_own_areas": "Area (km2)",
        "in_own_area_factors": "Areal factor",
        "in_pattern": "Pattern",
    }
    page.table(
        [Column(heading, (), "input number", name=name, rule=between(0, 1e6)) for name, heading in own.items()],
        _OWN_ROWS,
    )
    page.section("The hyetograph")
    steps = Array(f'IFERROR(HYETOGRAPH({_ARGUMENTS},calc_step_numbers),"")', 4)
    page.table(
        [
            Column("From (h)", steps, "ratio", name="out_hyetograph_starts"),
            Column("To (h)", (), "ratio", name="out_hyetograph_ends"),
            Column(frame.with_unit("Depth"), (), "factor", name="out_hyetograph"),
            Column(frame.with_unit("So far"), (), "ratio"),
        ],
        MOST_STEPS,
        name="table_hyetograph",
        open_ended=True,
    )


def write(book: Book, basis: Basis) -> None:
    page = book.page("Design storm", [28, 14, 12, 14, 34])
    page.title("Design storm", "For the flood model. pmpxl storm writes it out for HEC-HMS or SWMM.")
    _inputs(page, basis)
    _steps(page, basis)
    page.place(FIGURES["figure_hyetograph"], 20)
    _tables(page)


def write_workings(page: Page, basis: Basis) -> None:
    page.section("The design storm")
    page.field("Duration", F('IF(in_storm_duration_h="",in_duration_h,in_storm_duration_h)'), "number", "calc_storm_h")
    page.field("Step", quiet('IF(in_storm_step_min="",calc_storm_h/24,in_storm_step_min/60)'), "number", "calc_step_h")
    page.field(
        "Exponent", quiet(basis.exponent or 'IF(in_exponent="",0.5,in_exponent)'), "number", "calc_storm_exponent"
    )
    page.field("Theta", quiet(basis.theta), "number", "calc_storm_theta")
    assumed = "calc_storm_off_range" if basis.exponent else "calc_storm_h<>in_duration_h"
    page.field("Its depth is an assumption", F(assumed), "right", "calc_storm_assumed")
    page.field("Legend", frame.with_unit("Design storm"), "right", "plot_hyetograph")
    page.field("Steps", F("COUNT(out_hyetograph)"), "count", "calc_steps")
    unused = "calc_curve_fitted" if basis.exponent else "FALSE"
    ratios = [
        Column(name, F(f'IF(OR({unused},@[{source}]=""),"",@[{source}])'), name=name)
        for name, source in (("calc_storm_hours", "in_ratio_hours"), ("calc_storm_ratios", "in_ratios"))
    ]
    page.table(ratios, _OWN_ROWS)
    page.table([Column("Step", list(range(1, MOST_STEPS + 1)), name="calc_step_numbers")], MOST_STEPS, open_ended=True)
    step = "MIN(calc_steps,INT((@#+1)/2))"
    at_start = "AND(@#<=2*calc_steps,INT(@#/2)<@#/2)"
    time = F(f"IF(calc_steps=0,0,IF({at_start},INDEX(out_hyetograph_starts,{step}),INDEX(out_hyetograph_ends,{step})))")
    depth = F(f"IF(calc_steps=0,0,INDEX(out_hyetograph,{step}))")
    outline = [Column("Time", time, name="plot_hyetograph_x"), Column("Depth", depth, name="plot_hyetograph_y")]
    page.table(outline, 2 * MOST_STEPS, open_ended=True)


CHECKS: list[Check] = [
    only_if("ISNUMBER(out_storm_base)", refusal("Storm duration", "out_storm_scaled", "SCALE_DURATION", _SCALING)),
    only_if("ISNUMBER(out_storm_base)", refusal("Storm's areal factor", "out_storm_areal", "AREAL_REDUCTION", _AREAL)),
    refusal("Climate factor", "out_storm_uplift", "CLIMATE_UPLIFT", "1,in_warming_c,in_uplift_percent"),
    only_if("ISNUMBER(out_storm_depth)", refusal("Hyetograph", "out_storm_sum", "HYETOGRAPH", _ARGUMENTS)),
    warning(
        "Room for the storm",
        "ABS(out_storm_sum-out_storm_depth)>0.000001*out_storm_depth",
        f"The design storm has more than {MOST_STEPS} steps, and is cut short. Lengthen the time step.",
    ),
    warning(
        "Storm's depth",
        "calc_storm_assumed",
        "The design storm's depth is an assumption: it is scaled to a duration that the record does not have.",
    ),
    warning(
        "Climate uplift",
        "out_storm_uplift+0<>1",
        "The design storm, and nothing else, includes a climate factor of {FIXED(out_storm_uplift,3)}.",
    ),
]
METHOD = (
    "Design storm",
    "Alternating blocks place the depth of every shorter duration around the peak, so the storm is as rare over "
    "each. Where the record has no such durations, their depths are an assumption: they grow as duration to the "
    "stated exponent (0.5 in Koutsoyiannis 1999), or by the user's ratios. A user's pattern replaces the blocks.",
)
