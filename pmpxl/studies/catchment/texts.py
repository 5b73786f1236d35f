"""The catchment study's methods, in words."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.studies import references
from pmpxl.studies.sheets import storm

METHODS = [
    (
        "Area and weights",
        "The area is that inside the outline, on the WGS84 ellipsoid. A gauge's Thiessen weight is the share of it "
        "that is nearest to that gauge, on an equal-area projection. The weights take no account of height, so in "
        "mountains consider your own.",
    ),
    (
        "Durations",
        "Each gauge has its own annual maxima for each duration, and its own fixed-interval factor from WMO's chart, "
        "read second-hand: 1.13 for one reading, and less for more. The catchment's value at a point is the weighted "
        "mean of the gauges' values. Where only some gauges have a duration, their mean is scaled by the ratio of "
        "the whole catchment's mean maximum in 24 h to theirs.",
    ),
    (
        "Areal factors",
        "WMO's curves (western United States, read second-hand) reach 24 h and 1,000 km2, and TP-29's equation "
        "(Leclerc and Schaake) the same. FEH's equations (Keers and Wescott, United Kingdom) reach 8 days and 10,000 "
        "km2. ARR's (Australia) reach 7 days, 30,000 km2 and 2,000 years, and are not for a PMP. The last three are "
        "second-hand. Each is refused outside its range. By default WMO's curves are continued in proportion to FEH's.",
    ),
    (
        "Design depths",
        "A GEV or Gumbel distribution is fitted to each gauge and duration. Koutsoyiannis (2004) advises a GEV shape "
        f"of {USUAL_SHAPE}. The weighted depth, times the areal factor, is the catchment's.",
    ),
    (
        "Statistical PMP",
        "Each estimate is mean + Km x SD. Hershfield's plain form takes one Km for all. The WMO procedure adjusts "
        "each gauge's mean and SD, and reads Km from a chart. The GEV estimate is a quantile, with the shape from "
        "the mean (Koutsoyiannis 1999). Those two end at 24 h. Beyond it each keeps its Km of 24 h, since Km does "
        "not depend on duration where the maxima scale alike (the same paper, eq. 12 to 14). The paper applies "
        "that below 24 h, and its use above is an assumption.",
    ),
    (
        "Storms",
        "Each gauge is totalled over the same hours, those that are wettest over the catchment. The weights are "
        "redrawn among the gauges that reported all of them. A depth-area curve is the mean over the wettest cells, "
        "touching or not: of an inverse-distance surface through the gauges, or of a grid. A grid's curve is the "
        "greatest of any run of hours, with every cell totalled over the same run.",
    ),
    (
        "Physical PMP",
        "Each storm is multiplied by the ratio of the precipitable water at the highest dew point to that at its own "
        "(Afzali-Gorouh and others 2018, eq. 3). Like ratios move it to the catchment and over a barrier. The "
        "greatest depth over the catchment's area is the estimate. Wind is not maximised, and the storm's shape is "
        "taken to fit the catchment.",
    ),
    (
        "Adoption",
        "All estimates are set on one basis: the catchment's area and true durations. A published depth at a point "
        "takes the study's areal factor. The engineer adopts an estimate and gives the reason. Until then the "
        "highest statistical estimate stands, and is marked as not yet reviewed.",
    ),
    *storm.METHODS,
    (
        "Limits",
        "The years are taken as independent, and the climate as unchanging. A statistical PMP depends much on the "
        "largest storm in a short record, and has no sampling limits here. The areal factors come from other "
        "climates. Gauges that are read at different hours blur a storm's catchment mean.",
    ),
]
REFERENCES = [
    references.AFZALI,
    references.ARR,
    references.BELL,
    references.KEERS,
    references.KOUTSOYIANNIS_1999,
    references.KOUTSOYIANNIS_2004,
    references.LECLERC,
    references.WMO,
]
