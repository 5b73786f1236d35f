"""The data that the functions' examples use."""

from pmpxl.functions.registry import Sample

# 24-hour maxima in mm, 1941 to 1965: the worked example of WMO-No. 1045, table 4.1.
# fmt: off
MAXIMA = Sample.column("maxima", (
    62, 60, 57, 112, 67, 72, 62, 61, 57, 69, 72, 61, 62, 82, 306, 47, 43, 78, 113, 134, 51, 72, 62, 53, 55,
))
# fmt: on

# Constructed: a week of daily depths.
DAILY_DATES = Sample.column("days", [f"2001-01-{day:02}" for day in range(1, 8)])
DAILY_DEPTHS = Sample.column("daily_rain", (0, 30, 25, 0, 0, 40, 2))
