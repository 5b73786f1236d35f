"""The station study's figures, by the names under which a report places them."""

from pmpxl.studies.kit.charts import DEPTH, RETURN_PERIOD, Figure, Series, band
from pmpxl.studies.sheets.figures import HYETOGRAPH, RECORD

_OBSERVED = Series("plot_observed", "plot_observed_x", "plot_observed_y")
_ADOPTED = Series("plot_adopted", "plot_adopted_x", "plot_adopted_y", "line", 0)

FIGURES = {
    "figure_probability": Figure(
        "Observed annual maxima and the adopted fit",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED,
            _ADOPTED,
            *band("plot_bayes_band", "bayes_low", "bayes_high", 4),
            *band("plot_band", "low", "high", 5),
            Series("plot_design", "plot_design_x", "plot_design_y", "marks", 1),
        ),
    ),
    "figure_to_pmp": Figure(
        "From the 2-year depth to the PMPs, at the gauge and before any factor",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED,
            Series("plot_adopted", "plot_far_x", "plot_far_y", "line", 0),
            *band("plot_bayes_band", "far_low", "far_high", 4),
            Series("Joined to the PMP", "plot_joined_x", "plot_joined_y", "line", 2),
            Series("PMP, WMO", "plot_pmp_wmo_x", "plot_pmp_wmo_y", "marks", 1),
            Series("PMP, Hershfield", "plot_pmp_hershfield_x", "plot_pmp_hershfield_y", "marks", 3),
            Series("PMP, GEV", "plot_pmp_gev_x", "plot_pmp_gev_y", "marks", 6),
            Series("Sampling limits of the PMP joined", "plot_pmp_limits_x", "plot_pmp_limits_y", "dashes", 5),
        ),
    ),
    "figure_peaks": Figure(
        "The peaks over a threshold beside the annual maxima, both by the return period of a year's maximum",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED._replace(label="Annual maxima"),
            _ADOPTED,
            Series("plot_peaks", "plot_peaks_x", "plot_peaks_y", "marks", 1),
            Series("Pareto", "plot_pareto_x", "plot_pareto_y", "dashes", 1),
        ),
    ),
    "figure_fits": Figure(
        "Three fits, and the prediction limits of the adopted one",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED,
            _ADOPTED,
            Series("GEV, shape estimated", "plot_free_x", "plot_free_y", "dashes", 1),
            Series("Gumbel", "plot_gumbel_x", "plot_gumbel_y", "dashes", 2),
            Series("95% prediction limits", "plot_limits_x", "plot_lower", "dashes", 5, earlier_x="plot_observed_x"),
            Series("", "plot_limits_x", "plot_upper", "dashes", 5, earlier_x="plot_observed_x"),
        ),
    ),
    "figure_record": RECORD,
    "figure_hyetograph": HYETOGRAPH,
}
