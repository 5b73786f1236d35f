"""Every study's figures, by the names under which a report places them."""

from collections.abc import Collection

from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.kit.charts import DEPTH, RETURN_PERIOD, Axis, Figure, Series

ENVELOPE_CURVES = 4
IDF_CURVES = 6
LENGTH_CLASSES = 4
CATCHMENT_CURVES = 3
# What a catchment study draws against duration, and the column that each comes from.
CATCHMENT_SERIES = {
    "adopted": "out_pmps_adopted",
    "wmo": "out_pmps_wmo",
    "hershfield": "out_pmps_hershfield",
    "gev": "out_pmps_gev",
    "physical": "out_pmps_physical",
    "published": "out_pmps_published",
    "storm": "out_largest_storms",
    "design": "out_design_depths",
    "lower": "out_design_lowers",
    "upper": "out_design_uppers",
}

_OBSERVED = Series("plot_observed", "plot_observed_x", "plot_observed_y")
_ADOPTED = Series("plot_adopted", "plot_adopted_x", "plot_adopted_y", "line", 0)
_KM = Axis("Km", 0)
_MEAN = Axis("Mean annual maximum", unit="{}")
_VARIATE = Axis("Gumbel reduced variate", number_format="0")
_RESCALED = Axis("Peak / corrected mean", 0)


def _band(label: str, lower: str, upper: str, colour: int) -> tuple[Series, Series]:
    return (
        Series(label, f"plot_{lower}_x", f"plot_{lower}_y", "dashes", colour, optional=True),
        Series("", f"plot_{upper}_x", f"plot_{upper}_y", "dashes", colour, optional=True),
    )


def _by_hours(label: str, key: str, look: str, colour: int | None) -> Series:
    return Series(label, f"plot_by_hours_{key}_x", f"plot_by_hours_{key}_y", look, colour)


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
    "figure_probability": Figure(
        "Observed annual maxima and the adopted fit",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED,
            _ADOPTED,
            *_band("plot_bayes_band", "bayes_low", "bayes_high", 4),
            *_band("plot_band", "low", "high", 5),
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
            *_band("plot_bayes_band", "far_low", "far_high", 4),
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
            Series("95% prediction limits", "plot_limits_x", "plot_lower", "dashes", 5),
            Series("", "plot_limits_x", "plot_upper", "dashes", 5),
        ),
    ),
    "figure_record": Figure(
        "The annual maxima in time",
        Axis("Year, or position in the record", number_format="0"),
        DEPTH,
        (Series("plot_observed", "plot_time_x", "plot_time_y"),),
    ),
    "figure_hyetograph": Figure(
        "The design storm",
        Axis("Time (hours)", 0),
        Axis("Depth in each step", 0, unit="{}"),
        (Series("plot_hyetograph", "plot_hyetograph_x", "plot_hyetograph_y", "line", 0),),
    ),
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
            *_band("plot_class_limits", "year_low", "year_high", 5),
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
                    ("GEV, 60,000 years", "gev", ("dashes", 1)),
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
        Axis("Pareto reduced variate, for a shape of 0.15", 0),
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
    "figure_storms": Figure(
        "Each storm as observed, and maximised",
        Axis("Storm, in the order of the table", 0, number_format="0"),
        DEPTH,
        (
            Series("plot_observed", "plot_storm_x", "plot_storm_observed", "marks"),
            Series("Maximised", "plot_storm_x", "plot_storm_maximised", "marks", 1),
        ),
    ),
    "figure_depth_area": Figure(
        "The envelope of the maximised depth-area curves",
        Axis("Area (km2)", 1, log=True, number_format="#,##0"),
        DEPTH,
        (
            *(
                Series(f"plot_area_{i}", f"plot_area_x{i}", f"plot_area_y{i}", "line", i - 1)
                for i in range(1, ENVELOPE_CURVES + 1)
            ),
            Series("plot_reduced", "plot_reduced_x", "plot_reduced_y", "dashes", optional=True),
        ),
    ),
    "figure_comparison": Figure(
        "The estimates over the catchment, by duration",
        Axis("Duration (hours)", 0),
        DEPTH,
        (
            _by_hours("plot_adopted_pmp", "adopted", "line", None),
            _by_hours("WMO", "wmo", "points", 0),
            _by_hours("Hershfield", "hershfield", "points", 1),
            _by_hours("GEV", "gev", "points", 2),
            _by_hours("Physical", "physical", "marks", 3),
            _by_hours("Published", "published", "marks", 7),
            _by_hours("Largest storm", "storm", "marks", 4),
            _by_hours("plot_catchment_design", "design", "line", 5),
            _by_hours("Its limits", "lower", "dashes", 5),
            _by_hours("", "upper", "dashes", 5),
        ),
    ),
    "figure_gauges": Figure(
        "The catchment's outline and its gauges, not to scale",
        Axis("Longitude (degrees)"),
        Axis("Latitude (degrees)"),
        (
            Series("Outline", "in_outline_longitudes", "in_outline_latitudes", "line"),
            Series("Gauges in use", "plot_near_x", "plot_near_y", "points", 5),
            Series("Gauges with a weight", "plot_weighted_x", "plot_weighted_y", "marks", 1),
        ),
    ),
    "figure_storm_curves": Figure(
        "The envelope of the observed depth-area curves",
        Axis("Area (km2)", 1, log=True, number_format="#,##0"),
        DEPTH,
        tuple(
            Series(f"plot_storms_{i}", f"plot_storms_x{i}", f"plot_storms_y{i}", "line", i - 1)
            for i in range(1, CATCHMENT_CURVES + 1)
        ),
    ),
    "figure_idf": Figure(
        "Intensity against duration, dashed where it is assumed",
        Axis("Duration (minutes)", 1, log=True, number_format="#,##0"),
        Axis("Intensity", log=True, unit="{}/h"),
        (
            *(Series(f"plot_idf_{i}", "plot_idf_x", f"plot_idf_y{i}", "line", i) for i in range(IDF_CURVES)),
            *(
                Series("", "plot_idf_all_x", f"plot_idf_all_y{i}", "dashes", i, optional=True)
                for i in range(IDF_CURVES)
            ),
        ),
    ),
    "figure_idf_fits": Figure(
        "The model beside each duration's own fit, at the design return period",
        Axis("Duration (minutes)", 1, log=True, number_format="#,##0"),
        DEPTH,
        (
            Series("plot_own", "plot_own_x", "plot_own_y", "marks", 1),
            Series("The model", "plot_model_x", "plot_model_y", "line", 0),
        ),
    ),
}


# Where an earlier format lacks a series' x, the name that it has in its place.
_EARLIER_X = {"plot_limits_x": "plot_observed_x", "plot_model_x": "plot_idf_x"}


def figures_of(names: Collection[str]) -> dict[str, Figure]:
    """Those that a workbook with these names can draw."""
    found = {}
    for name, figure in FIGURES.items():
        series = [
            each if each.x in names else each._replace(x=_EARLIER_X.get(each.x, each.x))
            for each in figure.series
            if each.x in names or not each.optional
        ]
        if all(each.x in names and each.y in names for each in series):
            found[name] = figure._replace(series=tuple(series))
    return found
