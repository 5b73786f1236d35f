"""The checks of the depth-area curves: entries that are not used, and results that could come by either of two ways."""

from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row
from pmpxl.studies.kit.formulas import attempt, either, for_each, numbers
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F

KINDS = ("isohyet", "gauge")
_NEAR = 0.05  # the share by which the envelope may move the basin's PMP without a warning


def _unlisted(kind: str) -> Check:
    """Return the check for isohyets or gauges that belong to no curve."""
    count = Step("Rows of no curve", f"calc_stray_{kind}s", f"COUNTA(in_{kind}_depths)-SUM(calc_{kind}_counts)")
    return Check(
        f"{kind.title()}s of no curve",
        f"{count.name}>0",
        f"Rows of the {kind.title()}s sheet that are not used: {{{count.name}}}. List each storm and duration on the "
        "Depth-area sheet, spelt alike, and clear any row of headings.",
        applies=f"COUNTA(in_{kind}_depths)>0",
        steps=[count],
    )


def _in_words(depth: str) -> F:
    return either(numbers(depth), f"{{{depth}:depth}}", "nothing")


def write(workings: Page, count: int) -> list[Check]:
    """Write the steps for `count` curves, and return the checks."""
    workings.section("Curves that have both isohyets and gauges, and curves that the envelope lacks")
    both = F("IF(@[calc_isohyet_counts]*@[calc_gauge_counts]>0,1,0)")
    has_basin = numbers("@[calc_curve_0]")
    unlisted = F(f"IF({has_basin},IF(COUNTIF(plot_envelope_hours,@[calc_curve_hours])=0,1,0),0)")
    columns = [Column("Has both", both, name="calc_has_both"), Column("Lacks a row", unlisted, name="calc_unenveloped")]
    workings.table(columns, count)
    row = first_row("The first with both", "calc_both_row", "1", "calc_has_both")
    depths = [
        Step(f"By its {kind}s", f"calc_by_{kind}s", for_each(row.name, _in_words(f"INDEX(calc_{kind}_0,{row.name})")))
        for kind in KINDS
    ]
    by_factor = Step("By the areal factor", "calc_by_factor", attempt("out_pmp_physical_factored*out_area_factor"))
    reach = Step("Areas that the envelope reaches", "calc_reach", "COUNT(INDEX(out_envelope,1,0))")
    last = attempt(f"INDEX(out_envelope,1,MAX(1,{reach.name}))*out_interval_factor")
    at_last = Step("Its depth at the last of them", "calc_at_reach", last)
    ends = f"which ends with {{{at_last.name}:depth}} at {{INDEX(in_curve_areas,1,{reach.name})}} km2"
    ends_at = Step("In words", "calc_reach_in_words", either(f"{reach.name}>0", ends, "which is empty"))
    return [
        *map(_unlisted, KINDS),
        Check(
            "Isohyets and gauges of one storm",
            f'{row.name}<>""',
            f"{{INDEX(in_curve_storms,{row.name})}} has isohyets, which are used, and gauges. Over the basin they "
            f"give {{{depths[0].name}}} and {{{depths[1].name}}}, as observed.",
            applies="COUNTA(in_curve_storms)>0",
            steps=[row, *depths],
            gravity=Gravity.ASSUMPTION,
        ),
        Check(
            "Envelope at the basin's area",
            "COUNT(out_basin_envelope)=0",
            f"The basin's PMP is by the areal factor, {{{by_factor.name}:depth}}, and not by the envelope of "
            f"{{in_duration_h}} h, {{{ends_at.name}}}. Map a storm of that duration over the basin's area.",
            needs=numbers(by_factor.name),
            applies="COUNTA(in_curve_storms)>0",
            steps=[by_factor, reach, at_last, ends_at],
        ),
        Check(
            "Envelope against the areal factor",
            f"ABS(out_pmp_basin/{by_factor.name}-1)>{_NEAR}",
            f"The basin's PMP is by the depth-area envelope, {{out_pmp_basin:depth}}. With no curves it would be "
            f"{{{by_factor.name}:depth}}, by the areal factor.",
            applies=numbers("out_basin_envelope", by_factor.name),
            steps=[by_factor],
            gravity=Gravity.ASSUMPTION,
        ),
        Check(
            "Durations of the envelope",
            "SUM(calc_unenveloped)>0",
            "The envelope has no row for the curve of {INDEX(calc_curve_hours,MATCH(1,calc_unenveloped,0))} h, so the "
            "design storm lacks that depth. Type its duration under the envelope's others.",
            applies="COUNTA(in_curve_storms)>0",
        ),
    ]
