"""The physical study's figures, by the names under which a report places them."""

from pmpxl.studies.kit.charts import DEPTH, Axis, Figure, Series
from pmpxl.studies.sheets.figures import HYETOGRAPH, RECORD

ENVELOPE_CURVES = 4

FIGURES = {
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
    "figure_record": RECORD,
    "figure_hyetograph": HYETOGRAPH,
}
