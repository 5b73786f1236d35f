"""The data that the functions' examples use."""

from pmpxl.functions.machinery.registry import Sample

# 24-hour maxima in mm, 1941 to 1965: the worked example of WMO-No. 1045, table 4.1.
# fmt: off
MAXIMA = Sample.column("maxima", (
    62, 60, 57, 112, 67, 72, 62, 61, 57, 69, 72, 61, 62, 82, 306, 47, 43, 78, 113, 134, 51, 72, 62, 53, 55,
))
# fmt: on
YEARS = Sample.column("years", range(1941, 1966))

# Constructed: a week of daily depths.
DAILY_DATES = Sample.column("days", [f"2001-01-{day:02}" for day in range(1, 8)])
DAILY_DEPTHS = Sample.column("daily_rain", (0, 30, 25, 0, 0, 40, 2))

# Constructed: twelve years at six stations.
# fmt: off
NETWORK = Sample("network", (
    ("A", "B", "C", "D", "E", "F"),
    (44, 61, 38, 72, 50, 33), (58, 47, 52, 66, 41, 45), (39, 83, 35, 95, 63, 29), (91, 55, 47, 58, 48, 52),
    (47, 70, 74, 81, 112, 37), (52, 49, 41, 139, 55, 31), (66, 104, 33, 63, 44, 68), (41, 58, 56, 77, 71, 40),
    (49, 66, 44, 54, 46, 35), (73, 52, 39, 88, 58, 43), (36, 75, 61, 69, 39, 27), (55, 63, 49, 102, 52, 48),
))
# fmt: on

# Afzali-Gorouh and others (2018), tables 1 and 2: the seven stations of the Qareh-Su basin.
MEANS = Sample.column("means", (53.6, 59.9, 36.2, 54.4, 51.3, 47.3, 50.9))
KMS = Sample.column("kms", (5.2, 2.2, 2.9, 4.2, 3.1, 5.3, 2.9))
LARGEST = Sample.column("largest", (150.2, 104.7, 63.5, 132.0, 92.0, 139.0, 95.0))
PMPS = Sample.column("pmps", (212.6, 197.1, 111.4, 200.7, 148.3, 197.1, 159.7))
LATITUDES = Sample.column("latitudes", (36.75, 36.75, 36.7, 36.783, 36.733, 36.85, 36.9))
LONGITUDES = Sample.column("longitudes", (54.5, 54.117, 54.5, 54.2, 54.333, 54.417, 54.417))

# Dhar and Kamte, tables 1 and 2: 230 records of about 70 years, each Km put in the middle of its class.
_KM_COUNTS = (31, 103, 58, 25, 8, 1, 1, 1, 1, 1)
UTTAR_PRADESH = Sample.column("up_kms", [2.5 + step for step, count in enumerate(_KM_COUNTS) for _ in range(count)])
LENGTHS = Sample.column("up_years", (70,) * 230)

# Constructed.
ISOHYETS = Sample.column("isohyets", (200, 150, 100))
AREAS = Sample.column("areas", (0, 100, 500))
READINGS = Sample.column("readings", (18, 21, 22, 23, 20, 24, None, 25, 25, 25))
MONTHLY = Sample("monthly", tuple(tuple(10 + month + rise for month in range(12)) for rise in (0, 1, 2)))
DURATIONS = Sample.column("durations", (1, 4, 16))
STEPS = Sample.column("steps", (10, 20, 40))
NESTED = Sample("nested", tuple((depth, 2 * depth, 4 * depth) for depth in (12, 20, 15, 31, 17)))
