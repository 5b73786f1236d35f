"""The figures of the shared sheets."""

from pmpxl.studies.kit.charts import DEPTH, Axis, Figure, Series

RECORD = Figure(
    "The annual maxima in time",
    Axis("Year, or position in the record", number_format="0"),
    DEPTH,
    (Series("plot_observed", "plot_time_x", "plot_time_y"),),
)
HYETOGRAPH = Figure(
    "The design storm",
    Axis("Time (hours)", 0),
    Axis("Depth in each step", 0, unit="{}"),
    (Series("plot_hyetograph", "plot_hyetograph_x", "plot_hyetograph_y", "line", 0),),
)
