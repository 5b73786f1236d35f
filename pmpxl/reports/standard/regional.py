"""The report of a regional study. Its equations take the numbers of the station that sets each result."""

import numpy as np

from pmpxl import evaluate
from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.core.numerics import floats
from pmpxl.core.sample import CORRECTED_MEAN, LMoments, Summary
from pmpxl.core.statistical_pmp.hershfield import WORLD_KM
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts import common, frequency, quantiles, statistical, tidying
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted
from pmpxl.reports.standard.parts.rows import Row

_MOST_IN_RESULTS = 12  # stations. The appendix has them all


def _record(at: Row) -> Summary:
    return Summary(int(at["out_record_years"]), at["out_means"], at["out_sds"], at["out_largests"])


def _highest(draft: Draft, column: str) -> tuple[Row, str]:
    """Find the station with the highest value in that column, and return its row and its name."""
    return (at := Row.highest(draft.study, column)), at.text("out_stations")


def _envelope(draft: Draft) -> str:
    if draft.has("in_own_km"):
        return draft.fill("a Km of {in_own_km}, set by the user in place of the stations' envelope")
    return "the region's own envelope of Km"


def _by_growth(draft: Draft) -> bool:
    return draft.has("out_growth_factor") and draft.value("calc_by_growth") is not False


def summary(draft: Draft) -> None:
    draft.text(
        "This report gives the probable maximum precipitation (PMP) for {in_duration_h} h at {out_station_count} "
        "stations. The modified PMP uses {envelope}, Hershfield's frequency factor. It is highest at {station}, with "
        "{out_pmp_modified_highest:depth}. The standard PMP uses the WMO procedure. [adopted] has the values.",
        envelope=_envelope(draft),
        station=_highest(draft, "out_pmps_modified")[1],
    )
    unit, rows = draft.study.unit, []
    for kind in ("modified", "standard"):
        if draft.has(column := f"out_pmps_{kind}"):
            at, name = _highest(draft, column)
            rows.append(
                [
                    f"Highest {kind} PMP ({unit})",
                    at.text(column),
                    at.between(f"out_lowers_{kind}", f"out_uppers_{kind}"),
                    f"At {name}",
                ]
            )
    at, name = _highest(draft, "out_largests")
    rows.append([f"Largest observation ({unit})", at.text("out_largests"), "", f"At {name}"])
    rows.append(
        [
            "Km of the stations' envelope",
            *map(draft.fill, ("{out_envelope_km}", "", "Set by {out_controlling_station}")),
        ]
    )
    if draft.has("out_growth_factor"):
        basis = f"By the {_growth_curve(draft).title} growth curve"
        rows.append([*map(draft.fill, ("{in_return_period}-year growth factor", "{out_growth_factor}", "", basis))])
    draft.own_table("adopted", "Adopted values", ["Quantity", "Value", "95% limits", "Basis"], rows)
    draft.text(
        "Both PMPs are at a point, with a fixed-interval factor of {out_interval_factor}. {cautions}",
        cautions=draft.said("doc_pmp_limits", "doc_pmp_caution"),
    )
    common.end_summary(draft, "figure_map" if draft.can_draw("figure_map") else "figure_envelope")


def data(draft: Draft) -> None:
    draft.heading("The stations")
    common.source(draft)
    years, means = draft.numbers("out_record_years"), draft.numbers("out_means")
    draft.text(
        "The records hold {total} station-years of annual maxima of {in_duration_h} h rainfall, and are {shortest} to "
        "{longest} years long. The stations' means run from {low} to {high:depth}. [stations] lists the stations.",
        total=f"{sum(years):,.0f}",
        shortest=f"{min(years):.0f}",
        longest=f"{max(years):.0f}",
        low=draft.depth_text(min(means)),
        high=draft.depth_text(max(means)),
    )
    common.checks(draft)


def _modified(draft: Draft) -> None:
    draft.heading("Modified PMP")
    draft.method("Modified PMP")
    at, name = _highest(draft, "out_station_kms")
    mean, sd = _record(at).without_largest()
    draft.equation(
        "own_km",
        "A station's own Km is (Dhar and Kamte 1969, eq. 5):",
        "K_m = (x_max - xbar_o)/s_o",
        K_m=Symbol(f"the station's own Km, here at {name}, which has the highest", at["out_station_kms"], 2),
        x_max=draft.depth("its largest value", at["out_largests"]),
        xbar_o=draft.depth("the mean of its other values", mean),
        s_o=draft.depth("their standard deviation", sd),
    )
    (at, name), lines = _highest(draft, "out_pmps_modified"), ["PMP = f_I*(xbar + K_e*s)"]
    symbols = {
        "K_e": Symbol("the user's Km" if draft.has("in_own_km") else "the envelope's Km", at["out_envelope_kms"], 2)
    }
    if draft.number("out_envelope_b", 0) and not draft.has("in_own_km"):
        lines.insert(0, "K_e = a*exp(-(b*xbar))")
        symbols["a"] = draft.factor("the level of the envelope", "out_envelope_a")
        symbols["b"] = draft.factor("the rate at which it falls", "out_envelope_b", 5)
    draft.equation(
        "modified",
        "The modified PMP is (Afzali-Gorouh and others 2018, eq. 1):",
        *lines,
        PMP=draft.depth(f"the modified PMP, here at {name}", at["out_pmps_modified"]),
        f_I=draft.factor(statistical.INTERVAL, "out_interval_factor"),
        xbar=draft.depth("the station's mean", at["out_means"]),
        s=draft.depth("its standard deviation", at["out_sds"]),
        **symbols,
    )


def _standard(draft: Draft) -> None:
    draft.heading("Standard PMP, and the limits of both")
    draft.method("Standard PMP")
    if draft.has("out_pmps_standard"):
        at, name = _highest(draft, "out_pmps_standard")
        pmp = draft.depth(f"the standard PMP, here at {name}", at["out_pmps_standard"])
        interval = draft.factor(statistical.INTERVAL, "out_interval_factor")
        statistical.wmo_from(draft, _record(at), draft.study.number("in_duration_h"), pmp, f_I=interval)
    draft.method("Sampling limits of a PMP")


def _growth_curve(draft: Draft) -> Fitted:
    """Fit the growth curve to the stations' ratios, since the workbook shows its factors but not its parameters."""
    distribution, method, is_held = frequency.chosen(draft)
    rows = [row[1:4] for row in draft.study.book.read("table_ratios") if isinstance(row[3], float)]
    years, *ratios = np.array(rows, dtype=float).T
    moments = LMoments(*floats([1, *(floats(ratios) @ years / years.sum()), 0]))
    found = (
        gev.from_lmoments(moments, draft.study.number("calc_shape"))
        if is_held
        else FROM_LMOMENTS[distribution](moments)
    )
    return Fitted(distribution, method, is_held, *map(float, found))


def _design_depths(draft: Draft) -> None:
    draft.heading("Design depths")
    draft.omit("Design depths")
    if draft.has("out_growth_factor"):
        draft.method("Growth curve")
        fit, factor = _growth_curve(draft), draft.factor("the growth factor", "out_growth_factor")
        frequency.quantile(
            draft, "growth", f"The growth curve is the {fit.words}. Its quantile is ({{}}):", fit, "q_T", factor
        )
    draft.omit("Growth curve")
    if not draft.has("out_design_depths"):
        return
    at, name = _highest(draft, "out_design_depths")
    symbols = {
        "x_T": draft.depth(f"the design depth, here at {name}", at["out_design_depths"]),
        "xbar": draft.depth("the station's mean", at["out_means"]),
    }
    if _by_growth(draft):
        says = "A station's design depth, before any factor, is (Hosking and Wallis 1997):"
        draft.equation(
            "depth", says, "x_T = q_T*xbar", q_T=draft.factor("the growth factor", "out_growth_factor"), **symbols
        )
    else:
        shape = draft.number("calc_own_shape", draft.number("in_shape", gev.USUAL_SHAPE))
        factor = evaluate("FREQUENCY_FACTOR", draft.study.number("in_return_period"), shape)
        draft.equation(
            "depth",
            "A station's design depth, before any factor, comes from its own statistics (Koutsoyiannis 1999, eq. 9):",
            "x_T = xbar + K_T*s",
            K_T=Symbol(f"the frequency factor of a GEV of shape {shape:g}", factor),
            s=draft.depth("the station's standard deviation", at["out_sds"]),
            **symbols,
        )


def _comparisons(draft: Draft) -> None:
    draft.heading("The region's records pooled")
    if draft.has("out_pooled_shape") or draft.has("out_simulated_kms"):
        draft.method("Pooled Km")
    if len(pooled := draft.numbers("table_pooled")) == 4 and pooled[3] < 1e9 and not quantiles.is_zero(pooled[2]):
        draft.equation(
            "pooled",
            "That distribution gives the return period of any Km (Koutsoyiannis 1999, eq. 4):",
            "T = 1/(1 - exp(-(1 + kappa*((K_m - mu)/lam))**(-1/kappa)))",
            T=Symbol("the return period", pooled[3], 0, "years"),
            kappa=Symbol("the shape", pooled[2]),
            K_m=Symbol("Hershfield's world envelope", WORLD_KM, 0),
            mu=Symbol("the location", pooled[0]),
            lam=Symbol("the scale", pooled[1]),
        )
    if draft.has("out_unified_shapes"):
        draft.method("The unified record")
        at, name = _highest(draft, "out_largests")
        draft.equation(
            "corrected",
            "The corrected mean is swayed less by the largest value (Koutsoyiannis 2004, eq. 7):",
            "xbar_c = (1 + {}/n**{})*xbar - x_max/n**{}".format(*CORRECTED_MEAN),
            xbar_c=draft.depth(f"the corrected mean, here at {name}"),
            n=Symbol("the years of record", at["out_record_years"], 0),
            xbar=draft.depth("their mean", at["out_means"]),
            x_max=draft.depth("their largest value", at["out_largests"]),
        )
    draft.omit("Pooled Km", "The unified record")


def methods(draft: Draft) -> None:
    draft.study.number("out_pmp_modified_highest")
    _modified(draft)
    _standard(draft)
    _design_depths(draft)
    _comparisons(draft)


def _pmps(draft: Draft) -> None:
    draft.heading("PMP at each station")
    names = "stations largests pmps_modified lowers_modified uppers_modified pmps_standard design_depths"
    headings = (
        "Station",
        "Largest observation",
        "Modified PMP",
        "Its lower limit",
        "Its upper limit",
        "Standard PMP",
        "{in_return_period}-year depth",
    )
    shown = dict(zip(headings, (f"out_{name}" for name in names.split()), strict=True))
    pmps = sorted(Row.having(draft.study, "out_pmps_modified"), key=lambda at: -at["out_pmps_modified"])
    rows = [[*map(at.text, shown.values())] for at in pmps[:_MOST_IN_RESULTS]]
    which = "the stations" if len(rows) == len(pmps) else f"the {len(rows)} stations with the highest modified PMP"
    says = (
        f"[] has {which}, and [stations] all their values. Both PMPs include the fixed-interval factor, and the other "
        "depths do not."
    )
    draft.own_table(
        "highest", f"PMP and design depth at {which} ({{unit}})", [*shown], rows, says, draft.said("doc_depth_model")
    )
    draft.figure(
        "figure_map", "[] maps the modified PMP. It interpolates between the stations, and takes no account of terrain."
    )
    draft.heading("The envelope of Km")
    draft.figure("figure_envelope", "[] shows each station's Km. {out_controlling_station} sets the envelope.")
    draft.figure("figure_nomograph", "[] sets them under Hershfield's chart. [km] has more on Km and the two PMPs.")


def results(draft: Draft) -> None:
    _pmps(draft)
    if draft.has("out_growth_factor"):
        fit = _growth_curve(draft)
        draft.heading("The growth curve")
        labels = [each.label.lower() for each in fit.entry.parameters]
        values = tidying.joined([f"a {label} of {value:.3f}" for label, value in zip(labels, fit[3:], strict=True)])
        says = (
            f"The adopted {fit.title} growth curve has {values}. [] has the factors of four distributions, with their "
            "shapes estimated."
        )
        note = "GLO: generalised logistic. GEV: generalised extreme value. GNO: generalised normal. PE3: Pearson III."
        draft.table("table_growth", says, note=note)
        note = (
            "H1 below 1 is acceptably homogeneous, and 2 or more is heterogeneous. V is the scatter that each H "
            "measures. A distribution fits if its Z is within 1.64 of 0."
        )
        draft.table("table_heterogeneity", "[] tests the region, and the fit of each distribution.", note=note)
        draft.figure("figure_ratios", "[] shows the stations against those distributions. [pooled_records] has more.")


def appendices(draft: Draft) -> None:
    draft.appendix("stations", "The stations")
    ratios = ["Modified / ", "Standard / "]
    says = "[] has each station's statistics and results. The design depth is for {in_return_period} years."
    draft.table("table_pmp", says, without=ratios, caption="Statistics, PMP and design depth at each station ({unit})")
    note = "D is the discordancy of Hosking and Wallis. A discordant station is not left out on that account."
    draft.table("table_ratios", "[] has their L-moment ratios.", note=note)

    draft.appendix("km", "Km and the two PMPs")
    draft.table("table_km_counts", "[] counts the stations by their own Km.")
    note = (
        "MAE, MSE and RMSE are the mean absolute, mean square and root mean square errors, MAPE the mean absolute "
        "percentage error, and r the correlation. They measure closeness to the largest observation, not safety: the "
        "best score goes to the lowest PMP."
    )
    draft.table("table_criteria", "[] scores both PMPs as Afzali-Gorouh and others (2018) do.", note=note)
    draft.figure("figure_pmp_50", "[] sets the modified PMP against the 50-year depth.")
    if draft.has("out_pooled_shape"):
        draft.table("table_pooled", "[] has the distribution of the pooled Km, and [figure_pooled] draws it.")
        draft.figure("figure_pooled")
        draft.table("table_pooled_error", "[] shows how far such a fit can err.")
    if draft.has("out_simulated_kms"):
        note = "A takes the true mean and SD, B the sample's with Hershfield's adjustments, and C the sample's alone."
        draft.table("table_simulation", "[] gives the largest Km of simulated networks like this one.", note=note)

    if draft.has("out_growth_factor"):
        draft.appendix("pooled_records", "The unified record")
        draft.table("table_unified", "[] has the fits of all the records as one.", without=["Code"])
        draft.figure("figure_unified", "[] draws two of them.")
        draft.table("table_shape_test", "[] tests whether one shape serves every station.")
        draft.table("table_methods_compared", "[] compares three ways of fitting each station.")
        if draft.has("out_peak_shapes"):
            draft.figure("figure_pareto", "[] shows the unified peaks over a threshold.")
