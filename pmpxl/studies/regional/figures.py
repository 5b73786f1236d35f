"""The regional study's figures, by the names under which a report places them."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.core.statistical_pmp.hershfield import PMP_RETURN_PERIOD
from pmpxl.studies.kit.charts import DEPTH, RETURN_PERIOD, Axis, Figure, Series, band

LENGTH_CLASSES = 4

_KM = Axis("Km", 0)
_MEAN = Axis("Mean annual maximum", unit="{}")
_VARIATE = Axis("Gumbel reduced variate", number_format="0")
_RESCALED = Axis("Peak / corrected mean", 0)


def _classes(x: str) -> list[Series]:
    numbers = range(1, LENGTH_CLASSES + 1)
    return [Series(f"plot_class_{i}", f"plot_class_{i}_{x}", f"plot_class_{i}_y", colour=i) for i in numbers]


def _unified_peaks(x: str) -> tuple[Series, ...]:
    return (
        Series("plot_region_peaks", f"plot_region_peaks_{x}", "plot_region_peaks_y"),
        Series("Pareto, L-moments", f"plot_region_{x}", "plot_region_lmom", "line", 0),
        Series("Pareto, weighted least squares", f"plot_region_{x}", "plot_region_wls", "line", 1),
        Series("Exponential", f"plot_region_{x}", "plot_region_gumbel", "dashes", 2),
    )


FIGURES = {
    "figure_envelope": Figure(
        "Each station's Km, under the envelope",
        _MEAN,
        _KM,
        (
            Series("plot_stations", "plot_km_x", "plot_km_y"),
            Series("Envelope", "plot_envelope_x", "plot_envelope_y", "line", 1),
        ),
    ),
    "figure_pooled": Figure(
        "Km pooled across record lengths",
        RETURN_PERIOD._replace(high=1e6),
        _KM,
        (
            Series("Pooled records", "plot_pooled_x0", "plot_pooled_y0"),
            Series("GEV", "plot_pooled_x1", "plot_pooled_y1", "line", 0),
            Series("99% confidence", "plot_pooled_x2", "plot_pooled_y2", "dashes", 5),
            Series("", "plot_pooled_x3", "plot_pooled_y3", "dashes", 5),
        ),
    ),
    "figure_km": Figure(
        "The stations' Km on Gumbel paper",
        _VARIATE,
        _KM,
        (
            Series("All the records", "plot_class_all_x", "plot_class_all_y"),
            Series("GEV", "plot_km_gev_x", "plot_km_gev_y", "line", 0),
        ),
    ),
    "figure_km_classes": Figure("The stations' Km by record length", _VARIATE, _KM, tuple(_classes("x"))),
    "figure_km_one_year": Figure(
        "The standardised maximum of one year, by record length",
        _VARIATE,
        _KM,
        (
            *_classes("one"),
            Series("Pooled GEV", "plot_year_x", "plot_year_y", "line", 0),
            *band("plot_class_limits", "year_low", "year_high", 5),
        ),
    ),
    "figure_nomograph": Figure(
        "Each station's own Km, under Hershfield's chart and the GEV that matches it",
        _MEAN._replace(low=0),
        _KM,
        (
            Series("plot_stations", "plot_km_x", "plot_km_y"),
            *(
                Series(label if hours == "own" else "", f"plot_chart_{hours}", f"plot_chart_{hours}_{curve}", *look)
                for label, curve, look in (
                    ("plot_chart", "wmo", ("line", 0)),
                    (f"GEV, {PMP_RETURN_PERIOD:,.0f} years", "gev", ("dashes", 1)),
                )
                for hours in ("own", "day", "hour")
            ),
        ),
    ),
    "figure_largest": Figure(
        "Each station's largest value against its mean",
        _MEAN._replace(log=True),
        Axis("Largest observation", log=True, unit="{}"),
        (
            Series("plot_stations", "plot_km_x", "plot_largest"),
            Series("Power law", "plot_power_x", "plot_power_y", "line", 1),
        ),
    ),
    "figure_ratios_by_mean": Figure(
        "Each station's L-CV and L-skewness against its mean",
        _MEAN,
        Axis("Ratio", number_format="0.0"),
        (
            Series("L-CV", "plot_ratio_means", "plot_cv"),
            Series("L-skewness", "plot_ratio_means", "plot_ratios_x", colour=1),
        ),
    ),
    "figure_scatter": Figure(
        "The distribution of a statistic over the stations, observed and simulated",
        Axis("Value of the statistic"),
        Axis("Share of the stations below", 0, 1, number_format="0.0"),
        (
            Series("plot_scatter", "plot_scatter_x0", "plot_scatter_y", "line"),
            Series("One GEV", "plot_scatter_x1", "plot_scatter_y", "dashes", 1),
            Series("Varying GEVs", "plot_scatter_x2", "plot_scatter_y", "dashes", 2),
        ),
    ),
    "figure_pareto": Figure(
        "The unified peaks on Pareto paper, with the parameters of the annual maxima",
        Axis(f"Pareto reduced variate, for a shape of {USUAL_SHAPE}", 0),
        _RESCALED,
        _unified_peaks("variate"),
    ),
    "figure_pareto_log": Figure(
        "The same on logarithmic axes, where a power law would be straight",
        RETURN_PERIOD._replace(title="Mean years between peaks"),
        _RESCALED._replace(low=0.1, log=True),
        _unified_peaks("period"),
    ),
    "figure_pmp_50": Figure(
        "Each station's modified PMP against its 50-year depth",
        DEPTH._replace(title="50-year depth"),
        DEPTH._replace(title="Modified PMP"),
        (Series("plot_stations", "plot_pmp_x", "plot_pmp_y"),),
    ),
    "figure_unified": Figure(
        "The unified record and two of its fits",
        RETURN_PERIOD,
        Axis("Depth / corrected mean", 0),
        (
            Series("Unified record", "plot_unified_x", "plot_unified_observed"),
            Series("GEV, L-moments", "plot_unified_x", "plot_unified_1", "line", 0),
            Series("GEV, weighted least squares", "plot_unified_x", "plot_unified_4", "line", 1),
        ),
    ),
    "figure_ratios": Figure(
        "The L-moment ratio diagram",
        Axis("L-skewness", number_format="0.0"),
        Axis("L-kurtosis", number_format="0.0"),
        (
            Series("Stations", "plot_ratios_x", "plot_ratios_y"),
            *(Series(name.upper(), "plot_t3", f"plot_t4_{name}", "line", i) for i, name in enumerate(CANDIDATES)),
        ),
    ),
}
