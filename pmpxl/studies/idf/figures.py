"""The IDF study's figures, by the names under which a report places them."""

from pmpxl.studies.kit.charts import DEPTH, Axis, Figure, Series
from pmpxl.studies.sheets.figures import HYETOGRAPH

IDF_CURVES = 6

FIGURES = {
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
            Series("The model", "plot_model_x", "plot_model_y", "line", 0, earlier_x="plot_idf_x"),
        ),
    ),
    "figure_hyetograph": HYETOGRAPH,
}
