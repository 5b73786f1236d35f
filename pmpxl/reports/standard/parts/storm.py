"""The design storm, which several studies share."""

from pmpxl.core.storms.nesting import USUAL_EXPONENT
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts import tidying
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.statistical import AREAL, INTERVAL
from pmpxl.studies.sheets.storm.basis import ASSUMED, NEARBY, OWN, OWN_RATIOS

_MOST_LISTED = 96
_BASES = {
    "design depth": "the design depth",
    "pmp wmo": "the PMP by the WMO procedure",
    "pmp hershfield": "the PMP by Hershfield's plain form",
    "pmp gev": "the PMP as a GEV quantile",
    "pmp adopted": "the adopted PMP",
    "pmp physical": "the physical PMP",
}


def in_words(choice: str) -> str:
    return _BASES.get(choice.casefold(), choice)


def basis(draft: Draft) -> str:
    return in_words(draft.said("calc_storm_basis" if draft.is_named("calc_storm_basis") else "in_storm_basis"))


def summary_rows(draft: Draft) -> list[list[str]]:
    """Give the summary's row for the design storm: quantity, depth, limits and basis."""
    if not draft.has("out_storm_sum"):
        return []
    words = f"From {basis(draft)}, with all its factors"
    return [[draft.fill("Design storm of {calc_storm_h} h"), draft.fields.text("out_storm_depth"), "", words]]


def _climate(draft: Draft) -> None:
    rate = draft.number("calc_uplift_percent", draft.number("in_uplift_percent", 7))
    draft.equation(
        "climate",
        "The climate factor compounds a rise for each degree of warming:",
        "f_C = (1 + r/100)**w",
        f_C=draft.factor("the climate factor", "out_storm_uplift"),
        r=Symbol("the rise in percent for each degree", rate, 1),
        w=draft.factor("the warming in °C", "in_warming_c", 1),
    )


def _factors(draft: Draft) -> dict[str, Symbol]:
    """Make the symbols of the storm's interval, areal and climate factors.

    A catchment study's depths have the first two already.
    """
    names = {"f_I": (INTERVAL, "interval"), "f_A": (AREAL, "areal"), "f_C": ("the climate factor", "uplift")}
    cells = {symbol: (meaning, f"out_storm_{name}") for symbol, (meaning, name) in names.items()}
    return {symbol: draft.factor(meaning, cell) for symbol, (meaning, cell) in cells.items() if draft.is_named(cell)}


def _target(draft: Draft) -> None:
    """Write the equation of the shortest burst's target, as an example of them all."""
    duration = draft.said("out_target_durations")
    point, areal, target = (draft.numbers(f"out_{name}")[0] for name in ("target_points", "target_areals", "targets"))
    draft.equation(
        "burst",
        "Each shorter burst has its own factors. The target of the shortest is:",
        "P_b = f_A*f_C*P_p",
        P_b=draft.depth(f"the target for {duration}", target),
        f_A=Symbol("the areal factor for that duration", areal),
        f_C=Symbol("its climate factor", draft.numbers("out_target_uplifts")[0]),
        P_p=draft.depth("its depth at a point", point),
    )


def _scaling(draft: Draft) -> None:
    """Write the equation of the shortest burst, in a study of format 1 or 2 where an exponent gives its depth."""
    if draft.value("calc_scaling") != "Exponent" or draft.has("in_ratios") or draft.number("calc_arr_c", 0):
        return
    hours, target = (draft.study.column(name)[0] for name in ("out_burst_hours", "out_storm_targets"))
    known = zip(draft.study.column("out_nested_hours"), draft.study.column("out_nested_depths"), strict=True)
    shortest, depth = min((at, depth) for at, depth in known if isinstance(at, float) and isinstance(depth, float))
    if isinstance(hours, float) and isinstance(target, float) and hours < shortest:
        areal = {name: symbol for name, symbol in _factors(draft).items() if name == "f_A"}
        draft.equation(
            "burst",
            "The depth of a burst shorter than the study's durations is assumed (Koutsoyiannis 1999, eq. 17):",
            "P_b = f_A*f_C*P_s*(b/s)**n" if areal else "P_b = f_C*P_s*(b/s)**n",
            P_b=draft.depth("the depth of the burst", target),
            f_C=draft.factor("the climate factor", "out_storm_uplift"),
            P_s=draft.depth("the depth for the study's shortest duration, with its interval factor", depth),
            b=Symbol("the burst's duration in hours", hours, 0),
            s=Symbol("that shortest duration", shortest, 0),
            n=Symbol("the exponent", draft.number("in_exponent", USUAL_EXPONENT), 2),
            **areal,
        )


def _sources(draft: Draft) -> list[str]:
    """List the sources of the depths in the storm, and in any IDF table. A study of format 1 or 2 names none."""
    names = filter(draft.is_named, ("out_target_sources", "out_idf_sources"))
    return [str(cell) for name in names for cell in draft.study.column(name) if cell]


def methods(draft: Draft) -> None:
    if not draft.has("out_storm_sum"):
        draft.omit("Design storm")
        return
    draft.heading("Design storm")
    has_pattern = draft.has("in_pattern") or draft.has("calc_parts") or bool(draft.said("calc_pattern"))
    used = {
        "^A PMP starts": draft.value("calc_scaling") == "WMO",
        "^By the hour ratio": draft.value("calc_scaling") == "Hour ratio" and ASSUMED in _sources(draft),
        "^A (user's )?pattern": has_pattern,
        "^With warming": draft.number("in_warming_c", 0),
    }
    unused = [start for start, is_used in used.items() if not is_used]
    if set(_sources(draft)) - {OWN}:
        draft.method("Durations not recorded", without=unused)
    draft.omit("Durations not recorded")
    draft.method("Design storm", without=unused)
    if draft.value("calc_nests_longer") == "yes":
        draft.method("Maxima of 2 and 3 days", without=["no longer match"])
    factors = _factors(draft)
    state = "before any factor" if "f_A" in factors else "over the catchment"
    draft.equation(
        "storm",
        "The storm's depth is:",
        f"P = {'*'.join(factors)}*P_d",
        P=draft.depth("the depth of the design storm", "out_storm_depth"),
        P_d=draft.depth(f"{basis(draft)} for {draft.said('calc_storm_h')} h, {state}", "out_storm_scaled"),
        **factors,
    )
    if draft.number("in_warming_c", 0):
        _climate(draft)
    if not has_pattern and draft.is_named("out_targets"):
        _target(draft)
    elif not has_pattern:
        _scaling(draft)


def results(draft: Draft) -> None:
    if not draft.has("out_storm_sum"):
        return
    draft.heading("Design storm")
    steps = draft.study.number("calc_steps")
    says = (
        "The design storm is based on {basis}. It holds {out_storm_depth:depth} over {calc_storm_h} h ([storm]), in "
        "{calc_steps} steps, of which the wettest has {peak:depth}. Its shape: {shape}"
    )
    if draft.value("calc_storm_assumed") is True:
        says += " That depth is an assumption, since the study has no such duration."
    draft.text(
        says,
        basis=basis(draft),
        peak=draft.depth_text(max(draft.numbers("out_hyetograph"))),
        shape=(shape := tidying.typeset(draft.said("doc_storm_shape")))[:1].lower() + shape[1:],
    )
    listed = ", and [storm_steps] lists its steps." if steps <= _MOST_LISTED else ". The workbook lists its steps."
    draft.figure("figure_hyetograph", f"[] shows the storm{listed}")
    if draft.is_named("table_targets"):
        draft.table("table_targets", "[] has each duration's target and its source, beside the storm's worst hours.")
    else:
        draft.table("table_bursts", "[] sets its worst hours beside the depths for those durations.")
    if {NEARBY, OWN_RATIOS} & set(_sources(draft)):
        gauges = dict.fromkeys(str(name) for name in draft.study.column("calc_nearby_used") if name)
        draft.text("The ratios between durations come from the maxima at {gauges}.", gauges=tidying.joined([*gauges]))
        draft.table("table_nearby", "[] has them.")
    if draft.value("calc_nests_longer") == "yes":
        draft.table("table_longer_storm", "[] has the longer durations that it nests. {doc_longer}")
    elif len(draft.numbers("out_nested_depths")) > 1 and draft.has("out_storm_base") and not draft.has("out_targets"):
        draft.table("table_nested", "[] has the study's own depths, from which the storm is built.")


def appendix(draft: Draft) -> None:
    if draft.has("out_storm_sum") and draft.study.number("calc_steps") <= _MOST_LISTED:
        draft.appendix("storm_steps", "The design storm")
        draft.table("table_hyetograph", "[] is for the flood model. It includes all the storm's factors.")
