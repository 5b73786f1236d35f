"""The report of an IDF study."""

from pmpxl import evaluate
from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.storms.nesting import USUAL_EXPONENT
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts import common, frequency, storm
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted
from pmpxl.studies.kit.inputs import PERIOD_KINDS


def _fit(draft: Draft) -> Fitted:
    found = (draft.study.number(f"out_idf_{name}") for name in ("location", "scale", "shape"))
    return Fitted(*frequency.chosen(draft), *found)


def _record_names(draft: Draft) -> tuple[str, str]:
    """Name the hours and the maxima that were used. Formats 1 and 2 use the Data sheet's as they stand."""
    return ("calc_own_h", "calc_maxima") if draft.is_named("calc_maxima") else ("in_durations_h", "in_duration_maxima")


def _nearest_h(draft: Draft) -> float:
    """Find the duration within the record's range that is nearest to the study's."""
    recorded = draft.numbers(_record_names(draft)[0])
    return min(max(recorded), max(min(recorded), draft.study.number("in_duration_h")))


def _is_assumed(draft: Draft) -> bool:
    return abs(_nearest_h(draft) - draft.study.number("in_duration_h")) > 1e-9


def _durations(draft: Draft) -> str:
    recorded = draft.numbers(_record_names(draft)[0])
    shortest, longest = (
        f"{each:g} h" if each >= 1 else f"{60 * each:.3g} minutes" for each in (min(recorded), max(recorded))
    )
    return f"{len(recorded)} durations, from {shortest} to {longest}" if recorded[1:] else f"one duration, {longest}"


def _period(draft: Draft) -> str:
    """Name the cell of the design return period. From format 3, it may be converted from a recurrence interval."""
    return "calc_return_period" if draft.is_named("calc_return_period") else "in_return_period"


def _are_intervals(draft: Draft) -> bool:
    return draft.said("in_period_kind").casefold() == PERIOD_KINDS[1].casefold()


def _adopted_rows(draft: Draft) -> list[list[str]]:
    """Give the summary's rows, as patterns of quantity, value and basis."""
    depth = "{in_return_period}-year depth in {in_duration_h} h ({unit})"
    if draft.is_named("out_design_depth_factored"):
        return [
            [depth, "{out_design_depth_factored}", "With every factor. Source: {out_design_source}"],
            ["Its intensity ({unit}/h)", "{out_design_intensity_factored}", "The mean over that duration"],
            ["That depth at the gauge ({unit})", "{out_design_depth}", "Before any factor"],
            ["Fixed-interval factor", "{out_interval_factor}", "Included in the first two"],
        ]
    basis = "An assumption: that duration is not recorded" if _is_assumed(draft) else "At the gauge, before any factor"
    return [
        [depth, "{out_design_depth}", basis],
        ["Its intensity ({unit}/h)", "{out_design_intensity}", "The mean over that duration"],
        ["Fixed-interval factor", "{out_interval_factor}", "Not included in those two"],
    ]


def summary(draft: Draft) -> None:
    if draft.is_named("out_design_depth_factored"):
        result = "{out_design_depth_factored:depth}, with every factor. [adopted] has the values."
    else:
        result = "{out_design_depth:depth}. [adopted] has the values; the study gives them no limits."
    draft.text(
        "This report gives rainfall intensity by duration and frequency (IDF), from {out_years} years of annual "
        "maxima for {durations}. One model serves every duration, with the {fit}. The {in_return_period}-year depth in "
        f"{{in_duration_h}} h is {result} {{intervals}}",
        durations=_durations(draft),
        fit=_fit(draft).words,
        intervals="Its years, and those of the tables, are average recurrence intervals."
        if _are_intervals(draft)
        else "",
    )
    rows = _adopted_rows(draft)
    rows = [[*map(draft.fill, row)] for row in rows]
    rows += [[f"{name} ({draft.study.unit})", depth, words] for name, depth, _, words in storm.summary_rows(draft)]
    draft.own_table("adopted", "Adopted values", ["Quantity", "Value", "Basis"], rows)
    common.end_summary(draft, "figure_idf")


def data(draft: Draft) -> None:
    draft.heading("The record")
    common.source(draft)
    hours, maxima = _record_names(draft)
    columns = zip(draft.study.column(hours), zip(*draft.study.book.read(maxima), strict=True), strict=True)
    records = [
        (duration, depths)
        for duration, column in columns
        if isinstance(duration, float) and (depths := [cell for cell in column if isinstance(cell, float)])
    ]
    rows = [
        [f"{60 * duration:,.6g}", str(len(depths)), *map(draft.depth_text, (sum(depths) / len(depths), max(depths)))]
        for duration, depths in sorted(records)
    ]
    headings = "Duration (minutes)", "Years", "Mean ({unit})", "Largest ({unit})"
    says = f"The record has annual maxima for {_durations(draft)} ([])."
    draft.own_table("record", "The annual maxima of each duration", headings, rows, says)
    common.checks(draft)


def _depth(draft: Draft) -> None:
    hours = _nearest_h(draft)
    symbols = {
        "x": draft.depth("the depth", None if _is_assumed(draft) else "out_design_depth"),
        "a_T": Symbol("the factor of the return period"),
        "d": Symbol(
            "the nearest recorded duration in hours" if _is_assumed(draft) else "the duration in hours", hours, 0
        ),
        "theta": draft.factor("a fitted time in hours", "out_idf_theta"),
        "eta": draft.factor("a fitted exponent", "out_idf_eta"),
    }
    fit, period = _fit(draft), _period(draft)
    quantile = fit.entry.quantile(fit.shape, draft.study.number(period))
    draft.equation(
        "model",
        "The depth for a duration and a return period is (Koutsoyiannis 1999, eq. 12):",
        *quantile.steps,
        f"a_T = {quantile.expression}",
        "x = a_T*d/(d + theta)**eta",
        T=frequency.period(draft, period),
        **frequency.parameters(fit, draft.study.unit),
        **quantile.symbols,
        **symbols,
    )


def methods(draft: Draft) -> None:
    draft.heading("The model")
    draft.omit("The model")
    draft.text(
        "One curve relates intensity to duration. Its two parameters are fitted to the mean intensities by least "
        "squares in logarithms, with the exponent at most 1. Every maximum is then brought to one scale, and "
        f"described by the {{fit}}. Koutsoyiannis (2004) advises a shape of {USUAL_SHAPE:g}.",
        fit=_fit(draft).words,
    )
    _depth(draft)
    if _are_intervals(draft):
        draft.method("Recurrence intervals")
    draft.omit("Recurrence intervals")
    if not draft.is_named("out_idf_sources"):
        _scaling(draft)
    elif _is_assumed(draft):
        _beyond_the_record(draft)
    draft.method("Fixed-interval factor")
    storm.methods(draft)


def _nearest_depth(draft: Draft) -> Symbol:
    curve = (draft.study.number(f"out_idf_{name}") for name in ("theta", "eta"))
    depth = evaluate("IDF_DEPTH", _nearest_h(draft), draft.study.number(_period(draft)), *_fit(draft)[3:], *curve)
    return draft.depth("the depth for the nearest recorded duration", depth)


def _at_duration(draft: Draft, column: str, hours: float) -> float:
    """Return a duration's value in a column of the study's table of durations."""
    minutes = draft.numbers("calc_grid_minutes")
    row = min(range(len(minutes)), key=lambda each: abs(minutes[each] - 60 * hours))
    if not isinstance(value := draft.study.column(column)[row], float):
        raise draft.study.refusal("out_design_depth", "has no value")
    return value


def _beyond_the_record(draft: Draft) -> None:
    """Write the equation of the design depth, for a duration that the model does not cover."""
    hours, result = draft.study.number("in_duration_h"), draft.depth("the design depth", "out_design_depth")
    if draft.has("in_given_depths"):
        draft.equation(
            "scaling",
            "The design duration is not recorded, and its depth comes from those that were given. As a gauge reads it:",
            "x_D = P/f_I",
            x_D=result,
            P=draft.depth("the true depth at a point", _at_duration(draft, "calc_grid_points_0", hours)),
            f_I=draft.factor("the fixed-interval factor", "out_interval_factor"),
        )
        return
    design, recorded = (_at_duration(draft, "calc_grid_growths", each) for each in (hours, _nearest_h(draft)))
    draft.equation(
        "scaling",
        "The design duration is not recorded. Its depth follows from the nearest that is:",
        "x_D = x*R",
        x_D=result,
        x=_nearest_depth(draft),
        R=Symbol(f"the ratio of their depths (source: {draft.said('out_design_source')})", design / recorded, 4),
    )


def _scaling(draft: Draft) -> None:
    """Describe how a study of format 1 or 2 reaches the durations that are not recorded."""
    if _is_assumed(draft) or "Assumed" in draft.study.column("out_idf_basis") or draft.value("calc_storm_assumed"):
        draft.method("Durations not recorded")
    draft.omit("Durations not recorded")
    if _is_assumed(draft) and not draft.has("in_ratios"):
        draft.equation(
            "scaling",
            "The design depth is scaled in that way (Koutsoyiannis 1999, eq. 17):",
            "x_D = x*(D/d)**n",
            x_D=draft.depth("the design depth", "out_design_depth"),
            x=_nearest_depth(draft),
            D=draft.factor("the design duration in hours", "in_duration_h", 0),
            d=Symbol("the recorded one", _nearest_h(draft), 0),
            n=Symbol("the assumed exponent", draft.number("in_exponent", USUAL_EXPONENT), 2),
        )


def results(draft: Draft) -> None:
    draft.heading("The fitted model")
    labels = {
        "location": "Location",
        "scale": "Scale",
        "shape": "Shape",
        "theta": "Time \N{GREEK SMALL LETTER THETA} (hours)",
        "eta": "Exponent \N{GREEK SMALL LETTER ETA}",
    }
    row = [draft.fields.text(f"out_idf_{name}") for name in labels]
    says = f"[] has the parameters of [model], for durations in hours and depths in {draft.study.unit}."
    draft.own_table("parameters", "The parameters of the model", [*labels.values()], [row], says)
    draft.figure("figure_idf_fits", "[] compares it with each duration fitted alone, and [own_fits] has those fits.")
    draft.heading("Depths and intensities")
    if draft.is_named("table_idf_design_depths"):
        says = "[] gives the depths, and [table_idf_design_intensities] the intensities. Both have every factor."
        draft.table("table_idf_design_depths", says)
        draft.table("table_idf_design_intensities")
    else:
        says = "[] gives the depths, and [table_idf_intensities] the intensities. Both are before any factor."
        draft.table("table_idf_depths", says, caption="Depth by duration and return period ({unit})")
        draft.table("table_idf_intensities", caption="Intensity by duration and return period ({unit}/h)")
    draft.figure("figure_idf", "[] draws the intensities.")
    if draft.has("out_idf_lowers"):
        says = "[] and [table_idf_uppers] have the depths' {calc_confidence_words} limits. {doc_idf_limits}"
        draft.table("table_idf_lowers", says)
        draft.table("table_idf_uppers")
    storm.results(draft)


def appendices(draft: Draft) -> None:
    draft.appendix("own_fits", "Each duration fitted alone")
    note = "A duration's own fit crosses when it gives less than a shorter duration's, which rain cannot do."
    says = "[] sets the model beside them at the design return period of {in_return_period} years."
    draft.table("table_own_fits", says, caption="Depths by each duration's own fit ({unit})", note=note)
    storm.appendix(draft)
