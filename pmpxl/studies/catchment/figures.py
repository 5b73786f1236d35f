"""The catchment study's figures, by the names under which a report places them."""

from pmpxl.studies.kit.charts import DEPTH, Axis, Figure, Series
from pmpxl.studies.sheets.figures import HYETOGRAPH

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


def _by_hours(label: str, key: str, look: str, colour: int | None) -> Series:
    return Series(label, f"plot_by_hours_{key}_x", f"plot_by_hours_{key}_y", look, colour)


FIGURES = {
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
    "figure_hyetograph": HYETOGRAPH,
}
