"""The methods and references that the station study's Checks sheet gives."""

from pmpxl.studies import references
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge import methods

METHODS = [
    (
        "The record",
        "The largest depth of each year for the stated duration. A missing value is left out, never taken as zero.",
    ),
    (
        "The GEV and its shape",
        "Koutsoyiannis (2004) found that the generalised extreme value (GEV) distribution, with a shape of 0.15, suits "
        "169 long daily records in Europe and North America, and that one station's record estimates the shape "
        "poorly. He suggests 0.10 where only short return periods matter. The Gumbel distribution (shape 0) tends "
        "to underestimate rare depths.",
    ),
    (
        "The fits",
        "L-moments, or probability-weighted moments, fit every distribution. Maximum likelihood and moments fit the "
        "GEV, Gumbel and Frechet; weighted least squares the GEV; least squares and order statistics the Gumbel. "
        "GLO is the generalised logistic, GNO the generalised normal, PE3 Pearson III and LP3 log-Pearson III. Fits "
        "that match the record equally well can differ widely at long return periods.",
    ),
    (
        "Confidence limits",
        "The bootstrap draws 1,000 records from the fit, fits each, and reflects their errors about the estimate. "
        "The profile technique takes all depths whose likelihood is close enough to the best. Both show sampling "
        "error alone. Fixing the shape narrows the limits only by assuming that it is known.",
    ),
    (
        "Limits that allow for the shape",
        "A Bayesian GEV, with a normal prior on the shape and flat priors on the location and the logarithm of the "
        "scale. A historical storm enters as a measured depth, between bounds or as an exceedance, and the other "
        "ungauged years as having stayed below a threshold. The posterior is integrated on a grid, with no random "
        "numbers. The limits hold if the true shape is one that the prior finds plausible.",
    ),
    (
        "Peaks over a threshold",
        "As many independent peaks as years should follow a Pareto distribution with the GEV's parameters "
        "(Koutsoyiannis 2004). They are a check on the annual maxima, and no design value uses them.",
    ),
    (
        "Trend",
        "A GEV whose location and scale grow in proportion with the year, or with a covariate, is fitted by maximum "
        "likelihood and tested against the steady one. It needs 20 years. One gauge's limits are too wide to replace "
        "a guideline's rate, and no design value uses it.",
    ),
    (
        "Probability plot",
        "The observations stand at Weibull's positions: the m-th largest of n at (n + 1) / m years. The prediction "
        "limits hold 95% of each ranked value in records simulated from the adopted fit.",
    ),
    (
        "The record's checks",
        "Trend by Mann-Kendall, change point by Pettitt and serial correlation of ranks, each at 5%, so one sound "
        "record in twenty fails each. A flagged value is never removed: the user decides, on the Data sheet.",
    ),
    methods.INTERVAL_FACTOR,
    *methods.STATISTICAL_PMPS,
    (
        "Sampling limits of a PMP",
        "2,000 records of the same length are simulated from a GEV of shape 0.15, and their PMPs are compared with "
        "that of the true mean and SD. Km, the charts and any overridden factor are taken as right, so the true "
        "doubt is wider. The GEV estimate is treated as mean + Km x SD, with the Km that it implies.",
    ),
    (
        "From the fit to a PMP",
        "One GEV, or the parabola of Australian Rainfall and Runoff (ARR), joins the adopted 1,000- and 2,000-year "
        "depths to a PMP of a stated return period. Both are taken second-hand, from Sunwater's program Bryan.",
    ),
    (
        "Maxima of 2 and 3 days",
        "A storm that outlasts the study's duration nests the record's own 48 and 72 h design depths, by the adopted "
        "fit, each with its own years and interval factor. WMO's charts end at 24 h, so a PMP is "
        "carried to them by the ratio of the mean maxima, which is an assumption. That ratio is of the years that "
        "have both durations. A value below its year's shorter maximum is not used.",
    ),
    *storm.METHODS,
    (
        "Limits",
        "The years are taken as independent, and the climate as unchanging. Statistical PMP is a first "
        "estimate for small catchments; at Central Park it is about a quarter below that of NOAA's HMR 51. Check it "
        "against storm maximisation, and against any national guideline.",
    ),
]
REFERENCES = [
    references.BELL,
    references.DHAR,
    references.KOUTSOYIANNIS_1999,
    references.KOUTSOYIANNIS_2004,
    references.MARTINS,
    references.VIVEKANANDAN,
    references.WMO,
]
