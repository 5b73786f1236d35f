"""Every study's figures, by the names under which a report places them."""

from collections.abc import Collection

from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.kit.charts import DEPTH, RETURN_PERIOD, Axis, Figure, Series

ENVELOPE_CURVES = 4
IDF_CURVES = 6

_OBSERVED = Series("plot_observed", "plot_observed_x", "plot_observed_y")
_ADOPTED = Series("plot_adopted", "plot_adopted_x", "plot_adopted_y", "line", 0)
_KM = Axis("Km", 0)

FIGURES = {
    "figure_probability": Figure(
        "Observed annual maxima and the adopted fit",
        RETURN_PERIOD,
        DEPTH,
        (
            _OBSERVED,
            _ADOPTED,
            Series("plot_band", "plot_low_x", "plot_low_y", "dashes", 0),
            Series("", "plot_high_x", "plot_high_y", "dashes", 0),
            Series("plot_design", "plot_design_x", "plot_design_y", "marks", 1),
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
        Axis("Mean annual maximum", unit="{}"),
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
        tuple(
            Series(f"plot_area_{i}", f"plot_area_x{i}", f"plot_area_y{i}", "line", i - 1)
            for i in range(1, ENVELOPE_CURVES + 1)
        ),
    ),
    "figure_idf": Figure(
        "Intensity against duration",
        Axis("Duration (minutes)", 1, log=True, number_format="#,##0"),
        Axis("Intensity", log=True, unit="{}/h"),
        tuple(Series(f"plot_idf_{i}", "plot_idf_x", f"plot_idf_y{i}", "line", i) for i in range(IDF_CURVES)),
    ),
    "figure_idf_fits": Figure(
        "The model beside each duration's own fit, at the design return period",
        Axis("Duration (minutes)", 1, log=True, number_format="#,##0"),
        DEPTH,
        (
            Series("plot_own", "plot_own_x", "plot_own_y", "marks", 1),
            Series("The model", "plot_idf_x", "plot_model_y", "line", 0),
        ),
    ),
}


def figures_of(names: Collection[str]) -> dict[str, Figure]:
    """Those that a workbook with these names can draw.

    Format 1 has no confidence limits along its curve, and has prediction limits at every observation.
    """
    found = {}
    for name, figure in FIGURES.items():
        series = [each for each in figure.series if each.x in names or each.x not in ("plot_low_x", "plot_high_x")]
        if "plot_limits_x" not in names:
            series = [each._replace(x="plot_observed_x") if each.x == "plot_limits_x" else each for each in series]
        if all(each.x in names and each.y in names for each in series):
            found[name] = figure._replace(series=tuple(series))
    return found
