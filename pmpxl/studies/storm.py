"""The Design storm sheet, which the station, physical and IDF studies share."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, Check, only_if, quiet, refusal, warning
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of

MOST_STEPS = 288
RATIOS = "in_ratio_hours,in_ratios"
BURST_HOURS = (1, 3, 6, 12)
_OWN_ROWS = 24
_ASSUMPTION = f"in_exponent,calc_storm_scaling,{RATIOS}"
_ARGUMENTS = f'out_storm_depth,calc_storm_h,calc_step_h,in_peak_position,in_pattern,in_exponent,"",{RATIOS}'
_KNOWN = "out_nested_hours,out_nested_depths,calc_storm_scaling"
_SCALING = f"calc_storm_h,out_nested_hours,calc_known_depths,{_ASSUMPTION}"
_AREAL = "in_area_km2+0,calc_storm_h,in_own_areas,in_own_area_factors"


class Basis(NamedTuple):
    """Formulas from the study. `depths` are at the gauge before any factor, by the word that chooses each.

    `hours`, `known` and `intervals` are columns: the durations that the study has, its depth at each, and each
    one's fixed-interval factor. `areal` is a factor that takes the place of WMO's curves, or "". `automatic` is a
    further word, the starting one, with a formula for the word that it stands for.
    """

    depths: Mapping[str, str]
    hours: Sequence[F] = (F("in_duration_h"),)
    known: Sequence[F] = (F("out_storm_base"),)
    intervals: Sequence[F] = (quiet("out_interval_factor"),)
    areal: str = 'IF(in_area_factor="","",in_area_factor)'
    automatic: tuple[str, str] | None = None


def _inputs(page: Page, basis: Basis) -> None:
    page.section("The storm")
    choices = [*(basis.automatic or ())[:1], *basis.depths]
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
    note = "Where the study has no depth. Empty: 0.5, and for a PMP WMO's ratios (second-hand)."
    page.field("Exponent", None, "input ratio", "in_exponent", note=note, rule=between(0.01, 1))
    page.field("Warming", 0, "input number", "in_warming_c", "C", "0 leaves the depth as it is.", rule=between(0, 10))
    page.field(
        "Uplift for each degree", 7, "input number", "in_uplift_percent", "%", "Compounded.", rule=between(0.5, 30)
    )


def _steps(page: Page, basis: Basis) -> None:
    page.section("Its depth")
    words = ",".join(f'"{word}"' for word in basis.depths)
    chosen = f"CHOOSE(MATCH(calc_storm_basis,{{{words}}},0),{','.join(basis.depths.values())})+0"
    page.field("At the gauge", quiet(chosen), "depth", "out_storm_base", UNIT, F('"The "&calc_storm_basis&"."'))
    note = F('IF(calc_storm_assumed,"An assumption: the study has no such duration.","")')
    page.field("For the storm's duration", quiet(f"NESTED_DEPTH({_SCALING})"), "depth", "out_storm_scaled", UNIT, note)
    true_depth = f"NESTED_DEPTH(calc_storm_h,out_nested_hours,out_nested_depths,{_ASSUMPTION})"
    page.field("Fixed-interval factor", quiet(f"{true_depth}/out_storm_scaled"), "factor", "out_storm_interval")
    areal = f'IF(AND(COUNT(in_own_areas)=0,{basis.areal}<>""),{basis.areal},AREAL_REDUCTION({_AREAL}))'
    page.field(
        "Areal factor", quiet(areal), "factor", "out_storm_areal", note="By your own table below, if it has entries."
    )
    page.field(
        "Climate factor", quiet("CLIMATE_UPLIFT(1,in_warming_c,in_uplift_percent)"), "factor", "out_storm_uplift"
    )
    product = "out_storm_scaled*out_storm_interval*out_storm_areal*out_storm_uplift"
    page.field("Design storm depth", quiet(product), "key depth", "out_storm_depth", UNIT)
    outside = (
        'IF(COUNT(in_ratios)>0,"your ratios",IF(calc_storm_scaling="wmo","WMO\'s ratios, second-hand",'
        '"the exponent "&IF(in_exponent="",0.5,in_exponent)))'
    )
    blocks = f'"Alternating blocks of the study\'s own depths; other durations by "&{outside}&"."'
    page.field(
        "Sum of its steps",
        F('IF(COUNT(out_hyetograph)=0,"",SUM(out_hyetograph))'),
        "depth",
        "out_storm_sum",
        UNIT,
        F(f'IF(COUNT(in_pattern)>0,"By your own pattern.",{blocks})'),
        lines=2,
    )
    page.book.define("doc_storm_shape", page.area(page.row - 1, 4))


def _bursts(page: Page) -> None:
    page.section("Its worst hours")
    nested = f"NESTED_DEPTH(@hours,out_nested_hours,out_nested_depths,{_ASSUMPTION})*out_storm_areal*out_storm_uplift"
    is_own = "AND(@hours>=MIN(out_nested_hours),@hours<=MAX(out_nested_hours))"
    source = f"""IF(@worst="","Not whole steps within the storm",IF({is_own},"The study's own","An assumption"))"""
    page.table(
        [
            Column("Duration (h)", BURST_HOURS, "left", "hours", "out_burst_hours"),
            Column(
                frame.with_unit("Worst in the storm"),
                quiet("WORST_DEPTH(out_hyetograph,calc_step_h,@hours)"),
                "key depth",
                "worst",
                "out_storm_worst",
            ),
            Column(
                frame.with_unit("Should match"),
                quiet(f'IF(@hours>calc_storm_h,"",{nested})'),
                "depth",
                "target",
                "out_storm_targets",
            ),
            Column("Ratio", quiet("@worst/@target"), "ratio", name="out_burst_ratios"),
            Column("That depth is", frame.gated(source), "note indent"),
        ],
        len(BURST_HOURS),
        name="table_bursts",
    )


def _known(page: Page, basis: Basis) -> None:
    page.section("The study's own depths, which the storm nests", new_page=True)
    page.table(
        [
            Column("Duration (h)", basis.hours, "hours", "hours", "out_nested_hours"),
            Column(frame.with_unit("Before any factor"), basis.known, "depth", "depth", "calc_known_depths"),
            Column("Its interval factor", basis.intervals, "factor", "interval"),
            Column(frame.with_unit("With that factor"), quiet("@depth*@interval"), "depth", name="out_nested_depths"),
        ],
        len(basis.hours),
        name="table_nested",
        open_ended=True,
    )


def _tables(page: Page) -> None:
    page.section("Your own tables, all optional")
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
    steps = Array(f'IFERROR(HYETOGRAPH({_ARGUMENTS},calc_step_numbers,{_KNOWN}),"")', 4)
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
    _bursts(page)
    page.place(FIGURES["figure_hyetograph"], 16)
    _known(page, basis)
    _tables(page)


def write_workings(page: Page, basis: Basis) -> None:
    page.section("The design storm")
    page.field("Duration", F('IF(in_storm_duration_h="",in_duration_h,in_storm_duration_h)'), "number", "calc_storm_h")
    page.field("Step", quiet('IF(in_storm_step_min="",calc_storm_h/24,in_storm_step_min/60)'), "number", "calc_step_h")
    word, meaning = basis.automatic or ("", '""')
    chosen = f'IF(TRIM(in_storm_basis)="{word}",{meaning},LOWER(TRIM(in_storm_basis)))'
    page.field("Based on", quiet(chosen), "right", "calc_storm_basis")
    scaling = 'IF(AND(in_exponent="",LEFT(calc_storm_basis,3)="pmp"),"wmo","exponent")'
    page.field("Other durations by", F(scaling), "right", "calc_storm_scaling")
    beyond = "OR(calc_storm_h<0.999*MIN(out_nested_hours),calc_storm_h>1.001*MAX(out_nested_hours))"
    assumed = f"IFERROR(AND(calc_has_data,{beyond}),FALSE)"
    page.field("Its depth is an assumption", F(assumed), "right", "calc_storm_assumed")
    page.field("Legend", frame.with_unit("Design storm"), "right", "plot_hyetograph")
    page.field("Steps", F("COUNT(out_hyetograph)"), "count", "calc_steps")
    page.table([Column("Step", list(range(1, MOST_STEPS + 1)), name="calc_step_numbers")], MOST_STEPS, open_ended=True)
    step = "MIN(calc_steps,INT((@#+1)/2))"
    at_start = "AND(@#<=2*calc_steps,INT(@#/2)<@#/2)"
    time = F(f"IF(calc_steps=0,0,IF({at_start},INDEX(out_hyetograph_starts,{step}),INDEX(out_hyetograph_ends,{step})))")
    depth = F(f"IF(calc_steps=0,0,INDEX(out_hyetograph,{step}))")
    outline = [Column("Time", time, name="plot_hyetograph_x"), Column("Depth", depth, name="plot_hyetograph_y")]
    page.table(outline, 2 * MOST_STEPS, open_ended=True)


CHECKS: list[Check] = [
    only_if("ISNUMBER(out_storm_base)", refusal("Storm duration", "out_storm_scaled", "NESTED_DEPTH", _SCALING)),
    only_if("ISNUMBER(out_storm_base)", refusal("Storm's areal factor", "out_storm_areal", "AREAL_REDUCTION", _AREAL)),
    refusal("Climate factor", "out_storm_uplift", "CLIMATE_UPLIFT", "1,in_warming_c,in_uplift_percent"),
    only_if(
        "ISNUMBER(out_storm_depth)", refusal("Hyetograph", "out_storm_sum", "HYETOGRAPH", f'{_ARGUMENTS},"",{_KNOWN}')
    ),
    warning(
        "Room for the storm",
        "ABS(out_storm_sum-out_storm_depth)>0.000001*out_storm_depth",
        f"The design storm has more than {MOST_STEPS} steps, and is cut short. Lengthen the time step.",
    ),
    warning(
        "Storm's worst hours",
        "IF(COUNT(out_burst_ratios)=0,FALSE,OR(MAX(out_burst_ratios)>1.02,MIN(out_burst_ratios)<0.98))",
        "The design storm's worst hours hold {FIXED(MIN(out_burst_ratios),2)} to {FIXED(MAX(out_burst_ratios),2)} "
        "times the depths that they should match. See the Design storm sheet.",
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
    "each. It nests the study's own depths, each with its own interval factor. Outside them depths are an "
    "assumption: the user's ratios, or duration to the stated exponent (0.5 in Koutsoyiannis 1999). A PMP starts "
    "from WMO's figure 4.8, read second-hand: 34% of 24 hours in the worst hour, and 84% in the worst six. The "
    "areal factor is that of the whole storm. A user's pattern replaces the blocks.",
)
