"""The report of a station study."""

from math import log

from pmpxl import evaluate
from pmpxl.core.distributions.gev import gumbel_variate
from pmpxl.core.fitting.bayes import Prior
from pmpxl.core.numerics import floats, root, stretch
from pmpxl.core.statistical_pmp import curve_to_pmp
from pmpxl.core.statistical_pmp.curve_to_pmp import FIRST_YEARS, SECOND_YEARS
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts import common, frequency, quantiles, statistical, storm
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted


def _fit(draft: Draft) -> Fitted:
    """Read the adopted fit. A study of format 1 does not show its parameters, so its record is fitted again."""
    draft.study.number("out_design_depth")
    distribution, method, is_held = frequency.chosen(draft)
    if draft.is_named("out_location"):
        found = [draft.study.number(f"out_{name}") for name in ("location", "scale", "shape")]
    else:
        shape = draft.numbers("calc_shape")
        found = evaluate("DISTRIBUTION_FIT", draft.numbers("calc_record"), distribution, method, *shape)
    return Fitted(distribution, method, is_held, *found)


def _assumed(draft: Draft) -> str:
    return "the shape is known" if draft.has("calc_shape") else "it is the right distribution"


def summary(draft: Draft) -> None:
    by_wmo = "The PMP by the WMO procedure is {out_pmp_wmo:depth}."
    if draft.value("out_pmp_wmo") == "n/a":  # such as beyond 24 h, or with under 10 years
        by_wmo = "The WMO procedure gives no PMP here, and [warnings] says why."
    draft.text(
        "This report gives the design rainfall and the probable maximum precipitation (PMP) for {in_duration_h} h, "
        "from {out_years} annual maxima. The {in_return_period}-year design depth is {out_design_depth:depth}, by the "
        f"{{fit}}. {by_wmo} [adopted] has the values and their limits.",
        fit=_fit(draft).words,
    )
    by_prior = draft.has("out_bayes_lower")
    design = [
        draft.fill("{in_return_period}-year design depth"),
        draft.fields.text("out_design_depth"),
        common.limits(draft, "out_bayes" if by_prior else "out_design"),
        "At the gauge, before any factor",
    ]
    factored = "The same, with the interval factor", "{out_design_depth_factored}", "", "Factor {out_interval_factor}"
    largest = "Largest observation", "{out_largest}", "", "At the gauge, before any factor"
    rows = [design, [*map(draft.fill, factored)], *statistical.summary_rows(draft), *storm.summary_rows(draft)]
    headings = "Quantity", "Depth ({unit})", f"{common.confidence(draft)} limits ({{unit}})", "Basis"
    draft.own_table("adopted", "Adopted values", headings, [*rows, [*map(draft.fill, largest)]])
    assumed = "allow for the doubt about the shape" if by_prior else f"assume that {_assumed(draft)}"
    on_limits = f"The design depth's limits {assumed}. " if design[2] else ""
    draft.text(
        on_limits + "Each PMP includes a fixed-interval factor of {out_interval_factor} and an areal factor of "
        "{out_area_factor}. {cautions}",
        cautions=statistical.cautions(draft),
    )
    common.end_summary(draft, "figure_probability")


def record(draft: Draft) -> None:
    """Describe the record of annual maxima. The physical study has such a record too."""
    years = draft.numbers("calc_years") or draft.numbers("in_years")
    span = f", from {min(years):.0f} to {max(years):.0f}" if years else ""
    draft.text(
        "The record has {out_years} annual maxima of {in_duration_h} h rainfall{span}. Their mean is "
        "{out_mean:depth}, their standard deviation {out_sd:depth}, and the largest is {out_largest:depth}. "
        "A missing value is left out, and never taken as zero. [maxima] lists them.",
        span=span,
    )


def data(draft: Draft) -> None:
    draft.heading("The record")
    common.source(draft)
    record(draft)
    draft.figure("figure_record", "[] shows them in time.")
    if draft.has("in_history_lower"):
        draft.table("table_history", "The limits that allow for the shape also use the storms of [].")
    if draft.has("in_history_threshold"):
        years = f"{draft.number('in_history_years', 0):,.0f}"
        draft.text(
            "In {years} ungauged years, no storm is taken to have passed {in_history_threshold:depth}.", years=years
        )
    common.checks(draft)
    draft.text("{why}", why=draft.said("doc_no_trend"))


def _frequency(draft: Draft) -> None:
    fit = _fit(draft)
    draft.heading("Frequency analysis")
    draft.omit("The record")
    draft.method("The GEV and its shape")
    draft.text("The adopted fit is the {fit}.", fit=fit.words)
    frequency.estimator(draft, fit, draft.numbers("calc_record"))
    depth = draft.depth("the design depth", "out_design_depth")
    frequency.quantile(draft, "quantile", "The design depth is its quantile ({}):", fit, "x_T", depth)
    draft.method("Fixed-interval factor")
    draft.equation(
        "interval",
        "With that factor (World Meteorological Organization 2009, chapter 4), the design depth becomes:",
        "x_I = f_I*x_T",
        x_I=draft.depth("the depth over any period of that length", "out_design_depth_factored"),
        f_I=draft.factor(statistical.INTERVAL, "out_interval_factor"),
        x_T=depth,
    )
    if draft.has("out_risk"):
        draft.equation(
            "risk",
            "If the years are independent, the chance that it is exceeded in a design life is:",
            "R = 1 - (1 - 1/T)**N",
            R=draft.factor("that chance", "out_risk"),
            T=frequency.period(draft),
            N=draft.factor("the design life in years", "in_design_life", 0),
        )
    draft.method("The fits", "Probability plot", without=["^(Methods|Distributions): "])  # format 1 lists the codes


def _uncertainty(draft: Draft) -> None:
    draft.heading("Limits of the design depth")
    draft.method("Confidence limits")
    if draft.has("out_bayes_lower"):
        draft.method("Limits that allow for the shape")
        draft.equation(
            "prior",
            "The prior density of the shape is normal (after Martins and Stedinger 2000):",
            "p = 1/(sigma*sqrt(2*pi))*exp(-((kappa - m)**2/(2*sigma**2)))",
            p=Symbol("that density"),
            kappa=Symbol("the shape"),
            m=Symbol("the prior mean", draft.number("in_prior_mean", Prior.shape_mean), 6),
            sigma=Symbol("the prior standard deviation", draft.number("in_prior_sd", Prior.shape_sd), 6),
        )
    draft.omit("Limits that allow for the shape")


def _tests(draft: Draft) -> None:
    draft.heading("Tests of the record")
    draft.method("The record's checks")
    if draft.has("out_trend_change"):
        draft.method("Trend")
        by_year = draft.value("calc_covariate") == "the year"
        draft.equation(
            "trend",
            "Every depth then changes by the same share:",
            "C = 100*(exp(beta*t) - 1)",
            C=Symbol("the change", 100 * draft.study.number("out_trend_change"), 1, "%"),
            beta=Symbol("the fitted trend", draft.numbers("table_trend")[0], 5),
            t=draft.factor("a century, in years" if by_year else "a step of the covariate", "calc_trend_step", 0),
        )
    if draft.has("out_peak_depths"):
        draft.method("Peaks over a threshold")
        _peaks(draft)
    draft.omit("Trend", "Peaks over a threshold")


def _peaks(draft: Draft) -> None:
    fitted = [cell for cell in draft.study.book.read("table_pareto")[0][2:7] if isinstance(cell, float)]
    if len(fitted) == 5:
        threshold, scale, shape, gev_location, gev_scale = fitted
        draft.equation(
            "peaks",
            "The Pareto distribution of the peaks implies a GEV of the same shape (Koutsoyiannis 2004, eq. 4 and 5):",
            "lam = sigma*n**kappa",
            "mu = u + sigma*ln(n)" if quantiles.is_zero(shape) else "mu = u + sigma/kappa*(n**kappa - 1)",
            lam=draft.depth("the GEV's scale", gev_scale),
            mu=draft.depth("the GEV's location", gev_location),
            sigma=draft.depth("the Pareto's scale", scale),
            n=draft.factor("the number of peaks in a year", "calc_peak_rate", 2),
            kappa=Symbol("the shape", shape),
            u=draft.depth("the threshold", threshold),
        )


def _joining_shape(anchors: curve_to_pmp.Anchors) -> float:
    """Solve for the shape of the GEV that joins the fit to the PMP, which the workbook does not show."""
    first, second, last = gumbel_variate(1 / floats([FIRST_YEARS, SECOND_YEARS, anchors.pmp_return_period]))
    steps = (anchors.pmp - anchors.depth_1000) / (anchors.depth_2000 - anchors.depth_1000)
    return root(lambda shape: log(stretch(last - first, shape) / stretch(second - first, shape) / steps), -5, 5, 1e-12)


def _joining(draft: Draft) -> None:
    """Write the equation of the curve to the PMP, at the first return period that it reaches."""
    pairs = zip(draft.study.column("in_join_periods"), draft.study.column("out_joined_depths"), strict=True)
    years, depth = next((at, depth) for at, depth in pairs if isinstance(at, float) and isinstance(depth, float))
    names = "calc_depth_1000", "calc_depth_2000", "calc_join_pmp", "calc_join_period"
    anchors = curve_to_pmp.Anchors(*map(draft.study.number, names))
    symbols = {
        "x_T": draft.depth(f"the depth on the curve at {years:,.0f} years", depth),
        "x_1": draft.depth(f"the adopted {FIRST_YEARS:,}-year depth", anchors.depth_1000),
        "x_2": draft.depth(f"the adopted {SECOND_YEARS:,}-year depth", anchors.depth_2000),
    }
    if draft.said("in_join_method").casefold() == "parabola":
        says = "The parabola is on logarithmic axes:"
        bend = f" + (b - a)*z**2/ln(T_P/{SECOND_YEARS})" if years > SECOND_YEARS else ""
        lines = [
            f"a = ln(x_2/x_1)/ln({SECOND_YEARS / FIRST_YEARS:g})",
            f"b = ln(PMP/x_2)/ln(T_P/{SECOND_YEARS})",
            f"z = ln(T/{SECOND_YEARS})",
            f"x_T = x_2*exp(a*z{bend})",
        ]
        symbols |= {
            "a": Symbol("the slope of the adopted fit"),
            "b": Symbol("the mean slope from there to the PMP"),
            "z": Symbol(f"the distance from {SECOND_YEARS:,} years"),
            "PMP": draft.depth("the PMP at the gauge", anchors.pmp),
            "T_P": Symbol("its return period", anchors.pmp_return_period, 0),
            "T": frequency.period(draft, years),
        }
    else:
        says = "The GEV through the three points is:"
        lines = ["r = (exp(kappa*(y_T - y_1)) - 1)/(exp(kappa*(y_2 - y_1)) - 1)", "x_T = x_1 + r*(x_2 - x_1)"]
        symbols["r"] = Symbol(f"the rise from {FIRST_YEARS:,} years, in steps of the rise to {SECOND_YEARS:,}")
        symbols["kappa"] = Symbol("the shape that takes the curve through the PMP", _joining_shape(anchors))
        for name, each in (("y_T", years), ("y_1", FIRST_YEARS), ("y_2", SECOND_YEARS)):
            meaning = f"{'the Gumbel reduced variate' if name == 'y_T' else 'that'} of {each:,.0f} years"
            symbols[name] = Symbol(meaning, float(gumbel_variate(1 / each)))
    draft.equation("joining", says, *lines, **symbols)


def methods(draft: Draft) -> None:
    _frequency(draft)
    _uncertainty(draft)
    _tests(draft)
    statistical.methods(draft)
    if draft.has("out_joined_depths"):
        draft.method("From the fit to a PMP")
        _joining(draft)
    draft.omit("From the fit to a PMP")
    storm.methods(draft)
    draft.omit("Maxima of 2 and 3 days")


def _adopted_fit(draft: Draft) -> None:
    fit, unit = _fit(draft), draft.study.unit
    draft.heading("The adopted fit")
    location, scale, _ = frequency.parameters(fit, "" if fit.entry.of_logarithms else unit).values()
    labels = [each.label for each in fit.entry.parameters]
    of = " of the logarithms" if fit.entry.of_logarithms else f" ({unit})"
    shape = "Estimated from the record" if fit.is_shape_estimated else "Held fixed"
    rows = [
        [labels[0] + of, f"{fit.location:.{location.decimals}f}", "Estimated from the record"],
        [labels[1] + of, f"{fit.scale:.{scale.decimals}f}", "Estimated from the record"],
        [labels[2], f"{fit.shape:.3f}", shape],
    ]
    tested = ""
    if draft.has("calc_adopted_p"):
        tested = " The Kolmogorov-Smirnov test of the fit gives p = {calc_adopted_p}; below 0.05 would reject it."
    says = f"[] has the parameters of the {fit.words}.{tested} [fits] compares it with other fits."
    draft.own_table("parameters", "The parameters of the adopted fit", ["Parameter", "Value", "Basis"], rows, says)
    draft.figure("figure_probability", "[] shows the fit with the observations and the limits.")


def _design_depths(draft: Draft) -> None:
    draft.heading("Design depths")
    says = f"[] gives the depths of the adopted fit, with their {common.confidence(draft)} limits."
    if draft.has("out_design_lower"):
        says += (
            " For {in_return_period} years they are {out_design_lower} and {out_design_upper:depth}, which assumes "
            f"that {_assumed(draft)}."
        )
    caption = "Design depths and their confidence limits by the adopted fit ({unit})"
    spare = () if draft.has("calc_shape") else ("Lower, shape", "Upper, shape")
    draft.table("table_design", says, note=draft.said("doc_fixed_shape"), caption=caption, without=spare)
    draft.text("{why}", why=draft.said("doc_no_limits", "doc_no_bayes"))
    if draft.has("out_bayes_lower"):
        says = (
            "Allowing for the shape, the limits of the design depth are {out_bayes_lower} and "
            "{out_bayes_upper:depth} ([]). {doc_prior} {doc_history}"
        )
        draft.table("table_bayes", says, note=draft.said("doc_predictive"))
    if draft.has("out_longer_hours"):
        draft.table("table_longer", "[] gives the {in_return_period}-year depths from the record's own longer maxima.")
    if draft.has("out_risk_depth") and draft.has("out_risk"):
        draft.text(
            "Over {in_design_life} years, the chance that the design depth is exceeded is {out_risk} ([risk]). A risk "
            "of {in_risk} needs a return period of {out_risk_return_period} years, and a depth of "
            "{out_risk_depth:depth} before any factor."
        )
    if draft.has("out_peak_depths"):
        draft.text("As a check, [peak_depths] sets the depths from the peaks over a threshold beside these.")


def results(draft: Draft) -> None:
    _adopted_fit(draft)
    _design_depths(draft)
    draft.heading("Probable maximum precipitation")
    statistical.results(draft)
    draft.figure("figure_to_pmp", "[] places the estimates on the frequency curve.")
    if draft.has("out_joined_depths"):
        pmp = draft.said("in_join_pmp")
        draft.text("{said}", said=draft.said("doc_joined").replace(f"the {pmp}", storm.in_words(pmp)))
        draft.table("table_joined", "[] has its depths.")
    draft.text("{why}", why=draft.said("doc_not_joined"))
    storm.results(draft)


def maxima(draft: Draft) -> None:
    draft.appendix("maxima", "The annual maxima")
    says = "[] has the record as it was entered."
    if draft.has("out_longer_hours") and draft.is_named("table_maxima"):
        whole = draft.study.table("table_maxima")
        names = [heading.replace(", optional", "") for heading in whole.headings]
        draft.own_table("table_record", "The annual maxima", names, whole.rows, says)
        return
    if draft.read("table_record"):
        draft.table("table_record", says)
    else:  # depths alone, with no years
        rows = [
            [str(place), draft.depth_text(depth)] for place, depth in enumerate(draft.numbers("in_maxima"), start=1)
        ]
        draft.own_table("table_record", "The annual maxima", ["Position", "Maximum ({unit})"], rows, says)
    if draft.has("out_longer_hours"):
        draft.table("table_longer_maxima", "[] has the longer maxima of the same years.")


def appendices(draft: Draft) -> None:
    maxima(draft)
    draft.appendix("fits", "Other fits")
    note = (
        "KS is the Kolmogorov-Smirnov distance, and a p below 0.05 rejects the fit. AD is the Anderson-Darling "
        "distance, RMSE the root mean square error and AIC Akaike's criterion; smaller is better for each. PE3 and LP3 "
        "show the mean, standard deviation and skewness (LP3: of the logarithms)."
    )
    draft.table("table_fits", "[] compares the fits at {in_return_period} years.", without=["KS at"], note=note)
    draft.figure("figure_fits", "[] draws three of them.")
    says = "[] gives the return period of each PMP by each fit, before the fixed-interval and areal factors."
    note = "A PMP that is beyond a fit's upper bound, or rarer than once in 10¹⁵ years, has no return period here."
    draft.table("table_pmp_periods", says, caption="The return period of each PMP, in years", note=note)
    says = "[] fits the Gumbel distribution by the five methods of Vivekanandan and Roy."
    draft.table("table_gumbel", says, without=["Code", "In the paper"])
    draft.table("table_gumbel_depths", "[] has their depths by return period, and [table_gumbel_errors] the errors.")
    draft.table("table_gumbel_errors")
    if draft.has("out_peak_depths"):
        draft.appendix("peak_depths", "Peaks over a threshold")
        draft.table("table_peak_depths", "[] and [figure_peaks] compare the two kinds of record.")
        draft.figure("figure_peaks")
    statistical.appendix(draft)
    storm.appendix(draft)
