"""What a study's methods say of one gauge's interval factor and statistical PMPs."""

INTERVAL_FACTOR = (
    "Fixed-interval factor",
    "A gauge read at fixed times splits storms between readings. The factor (1.13 for one reading in the "
    "duration, 1.01 for 24 or more) turns such maxima into true ones. It is shown as a step of its own.",
)
STATISTICAL_PMPS = [
    (
        "PMP: WMO procedure",
        "The mean and standard deviation (SD) are adjusted for the largest value and for the record's length; "
        "Km is read at the adjusted mean; the point PMP is mean + Km x SD, then multiplied by the interval and "
        "areal factors. It needs 10 years, and 20 are advised. The factors are second-hand readings of the "
        "manual's charts, so each can be overridden. Km is charted for 1, 6 and 24 h, interpolated between "
        "them, and scaled from the 1 h curve below 1 h. The areal curves come from the western United States.",
    ),
    (
        "PMP: Hershfield, plain form",
        "Mean + Km x SD of the unadjusted record. Km = 15 is Hershfield's world envelope; Dhar and Kamte (1969) "
        "use a regional one. A station's own Km only describes its past, and is not a design value.",
    ),
    (
        "PMP: GEV",
        "Koutsoyiannis (1999) showed that Hershfield's PMP is close to the 60,000-year depth of a GEV whose "
        "shape follows from the mean (eq. 11), fitted by moments. A PMP is therefore rare, not impossible.",
    ),
]
