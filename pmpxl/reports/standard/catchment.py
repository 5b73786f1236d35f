"""The report of a catchment study."""

import textwrap

from pmpxl.reports.pieces import Paragraph, Reference
from pmpxl.reports.standard.catchment_methods import methods
from pmpxl.reports.standard.parts import common, storm, tidying
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.rows import Row

__all__ = ["appendices", "data", "methods", "results", "summary"]

_LONGEST_REASON = 600  # letters, on the summary's page. The results have it whole
_MOST_STORM_ROWS = 24  # a longer table goes in an appendix


def _review(draft: Draft, *, is_brief: bool) -> None:
    """Write the engineer's reason for the adopted PMP, or say that there is none yet."""
    reason, status = draft.said("in_adoption_reason"), draft.said("out_review_status")
    if draft.value("calc_is_reviewed") is True:
        words = "The reason given is: "
    elif draft.value("calc_is_chosen") is True:
        words = "An estimate has been chosen, but no engineer has given the reason for it."
    else:
        words = "No engineer has chosen an estimate, so the highest statistical one stands for now."
        if reason:
            words += " A reason was entered without a choice: "
    if is_brief and (len(reason) > _LONGEST_REASON or reason.count("\n") > 3):
        start = textwrap.wrap(" ".join(reason.split()), _LONGEST_REASON)[0]
        parts = f"{words}{start} … (given in full under ", Reference("table_adoption"), ")"
        draft.pieces.append(Paragraph(parts, status))
    else:
        draft.pieces.append(Paragraph(words + reason, status))


def _gauges(draft: Draft) -> str:
    return "one gauge" if (count := draft.study.number("out_gauge_count")) == 1 else f"{count:.0f} gauges"


def summary(draft: Draft) -> None:
    says = (
        "This report gives the probable maximum precipitation (PMP) and the design rainfall over a catchment of "
        "{out_area_km2} km2, from {gauges}. The PMP is {depths} ([adopted])."
    )
    if draft.has("out_storm_sum"):
        says += " The design storm is {basis}: {out_storm_depth:depth} over {calc_storm_h} h."
    draft.text(
        says,
        gauges=_gauges(draft),
        depths=tidying.joined(draft.said("doc_adopted").replace(" in in ", " inches in ").split("; ")),
        basis=storm.basis(draft),
    )
    _review(draft, is_brief=True)
    rows = [
        [
            *map(row.text, ("out_durations_h", "out_pmps_adopted", "out_adopted_bases", "out_design_depths")),
            row.between("out_design_lowers", "out_design_uppers"),
            row.text("out_largest_storms"),
        ]
        for row in Row.having(draft.study, "out_durations_h")
    ]
    design = "{in_return_period}-year depth", f"Its {common.confidence(draft)} limits"
    headings = "Duration (h)", "PMP", "Basis of the PMP", *design, "Largest storm"
    draft.own_table("adopted", "Adopted values, over the catchment ({unit})", headings, rows)
    draft.text("{doc_pmp_caution} The study gives the PMP no limits.")
    common.end_summary(draft, "figure_comparison")


def data(draft: Draft) -> None:
    draft.heading("The catchment and its gauges")
    how = "as the user gave it" if draft.has("in_area_km2") else "inside its outline"
    draft.text(
        f"The catchment's area is {{out_area_km2}} km2, {how}. Its rainfall comes from {{gauges}}.",
        gauges=_gauges(draft),
    )
    draft.figure("figure_map", "[] is its map.")
    columns = {
        "Gauge": "out_gauges",
        "Name": "in_gauge_titles",
        "Latitude": "calc_latitudes",
        "Longitude": "calc_longitudes",
        "Read every (h)": "calc_steps_h",
    }
    if draft.has("calc_own_weights"):
        columns["Thiessen's weight"] = "calc_thiessen"
    columns["Weight"] = "out_gauge_weights"
    weighted = [row for row in Row.having(draft.study, "out_gauge_weights") if row["out_gauge_weights"]]
    rows = [[*map(row.text, columns.values())] for row in weighted]
    says = "[] lists the gauges that have a weight."
    if others := len(draft.numbers("out_gauge_weights")) - len(weighted):
        says += f" The study holds {others} more, which serve only for the storms."
    draft.own_table("weights", "The gauges and their weights", [*columns], rows, says)
    draft.heading("The records")
    common.source(draft)
    years = draft.numbers("out_gauge_years")
    span = " to ".join(dict.fromkeys(f"{each:.0f}" for each in (min(years), max(years))))
    says = f"The records are {span} years long. [] has their durations, and [gauges] each gauge's statistics."
    is_partial = min(draft.numbers("calc_duration_shares")) < 0.999999
    draft.table("table_durations", says, without=[] if is_partial else ["Their weight", "Scale"])
    if draft.has("out_published_depths"):
        draft.table("table_published", "[] brings the published values to the catchment.")
    common.checks(draft)


def _has_many_storms(draft: Draft) -> bool:
    return len(draft.numbers("out_total_hours")) > _MOST_STORM_ROWS


def _storms(draft: Draft) -> None:
    draft.heading("Observed storms")
    if _has_many_storms(draft):
        draft.text("[storms] gives each storm's mean over the catchment, and [table_comparison] the largest.")
        draft.text("{doc_extraction}")
    else:
        draft.table("table_storm_means", "[] gives each storm's mean over the catchment. {doc_extraction}")
    if draft.has("out_storm_envelope"):
        says = (
            "[] and [figure_storm_curves] give the envelope of the storms' depth-area curves, and [curves] each curve."
        )
        caption = "The envelope of the observed depth-area curves, before any factor ({unit})"
        draft.table(
            "table_storm_envelope", says, caption=caption, note=_beyond(draft, "table_storm_envelope"), in_order=True
        )
        draft.figure("figure_storm_curves")
    if draft.has("out_pmps_physical"):
        draft.table(
            "table_storm_values", "[] has the storms' dew points and heights, and [table_storm_factors] their factors."
        )
        draft.table("table_storm_factors")
        caption = "The physical estimate ({unit})"
        draft.table(
            "table_physical", "[] gives the physical estimate. {doc_physical}", without=["Curves"], caption=caption
        )
    elif draft.has("out_storm_envelope"):
        draft.text("No storm was maximised, so the study has no physical estimate. That needs each storm's dew points.")


def _beyond(draft: Draft, name: str) -> str:
    table = draft.read(name)
    if table and any("n/a" in row for row in table.rows):
        return "n/a: the storm's data do not reach that area."
    return ""


def results(draft: Draft) -> None:
    draft.heading("Areal factors")
    note = "A method is left out, or shows n/a, where it does not reach this area or duration. ARR's needs a region."
    draft.table("table_areal", "[] gives the areal factors, and the method that each result takes.", note=note)
    if draft.has("out_design_depths"):
        draft.heading("Design depths")
        says = "[] gives the depths over the catchment, with their fixed-interval and areal factors."
        draft.table("table_catchment_depths", says, caption="Design depths over the catchment ({unit})", in_order=True)
        if draft.has("out_design_lowers"):
            draft.text("[adopted] has the limits of the {in_return_period}-year depths. {doc_design_limits}")
    draft.heading("Statistical PMP")
    says = "[] gives the estimates at a point."
    draft.table("table_point_pmps", says, caption="Statistical PMP at a point, with the interval factor ({unit})")
    says = "[] brings them to the catchment."
    draft.table("table_catchment_pmps", says, caption="Statistical PMP over the catchment ({unit})")
    _storms(draft)
    draft.heading("The estimates compared, and the adopted PMP")
    says, caption = "[] sets all the estimates on one basis.", "The estimates side by side ({unit})"
    note = draft.said("doc_comparison")
    note = note if draft.has("out_published_depths") else tidying.without_sentences(note, "published")
    draft.table("table_comparison", says, caption=caption, note=note)
    draft.figure("figure_comparison", "[] draws them.")
    says = "[] has the adopted PMP, and its ratios to the largest storm and to the rarest design depth."
    draft.table("table_adoption", says, without=["Estimate"])
    _review(draft, is_brief=False)
    storm.results(draft)


def appendices(draft: Draft) -> None:
    draft.appendix("gauges", "Each gauge")
    says = "[], [table_gauge_fits] and [table_gauge_depths] have the values of each gauge that has a weight."
    draft.table("table_gauge_statistics", says, caption="The annual maxima at each gauge, as read ({unit})")
    draft.table("table_gauge_fits", caption="PMP and fit at each gauge, before any factor ({unit})")
    draft.table("table_gauge_depths", caption="Design depths at each gauge, before any factor ({unit})", in_order=True)
    if _has_many_storms(draft):
        draft.appendix("storms", "The observed storms")
        draft.table("table_storm_means", "[] has a row for each storm and duration.")
    draft.appendix("curves", "Depth-area curves")
    for kind, words in (("gauged", "from the gauges"), ("tabled", "from grids and tables")):
        name, caption = f"table_{kind}_curves", f"Depth-area curves {words}, before any factor ({{unit}})"
        draft.table(name, f"[] has the curves {words}.", caption=caption, note=_beyond(draft, name), in_order=True)
    storm.appendix(draft)
