"""The works that the studies' methods cite."""

AFZALI = (
    "Afzali-Gorouh, Z., Bakhtiari, B. and Qaderi, K. (2018). Probable maximum precipitation estimation in a "
    "humid climate. Natural Hazards and Earth System Sciences 18."
)
BELL = (
    "Bell, F. C. (1969). Generalized rainfall-duration-frequency relationships. Journal of the Hydraulics Division "
    "95. Its ratios are used second-hand."
)
LANGBEIN = (
    "Langbein, W. B. (1949). Annual floods and the partial-duration flood series. Transactions of the American "
    "Geophysical Union 30. Its relation is used second-hand."
)
DHAR = (
    "Dhar, O. N. and Kamte, P. P. (1969). A pilot study for the estimation of probable maximum precipitation "
    "using Hershfield technique. Indian Journal of Meteorology and Geophysics 20."
)
KOUTSOYIANNIS_1999 = (
    "Koutsoyiannis, D. (1999). A probabilistic view of Hershfield's method for estimating probable maximum "
    "precipitation. Water Resources Research 35."
)
KOUTSOYIANNIS_2004 = (
    "Koutsoyiannis, D. (2004). Statistics of extremes and estimation of extreme rainfall: II. Empirical "
    "investigation of long rainfall records. Hydrological Sciences Journal 49."
)
MARTINS = (
    "Martins, E. S. and Stedinger, J. R. (2000). Generalized maximum-likelihood generalized extreme-value quantile "
    "estimators for hydrologic data. Water Resources Research 36. Its prior is used second-hand."
)
VIVEKANANDAN = (
    "Vivekanandan, N. and Roy, S. K. Assessment of probable maximum precipitation using Gumbel distribution "
    "and Hershfield method. Central Water and Power Research Station, Pune."
)
WMO = (
    "World Meteorological Organization (2009). Manual on Estimation of Probable Maximum Precipitation (PMP). "
    "WMO-No. 1045. Its charts are used as digitised by V. Munoz for CSHShydRology; the manual was not consulted."
)
HOSKING = (
    "Hosking, J. R. M. and Wallis, J. R. (1997). Regional Frequency Analysis: An Approach Based on L-Moments. "
    "Cambridge University Press."
)
ARR = (
    "Ball, J. and others, editors (2019). Australian Rainfall and Runoff: A Guide to Flood Estimation. Geoscience "
    "Australia. Its areal factors are used second-hand, as the R package ARRtools has them."
)
KEERS = (
    "Keers, J. F. and Wescott, P. (1977). A computer-based model for design rainfall in the United Kingdom. "
    "Meteorological Office Scientific Paper 36. It is used second-hand, as the R package UKFE has it."
)
LECLERC = (
    "Leclerc, G. and Schaake, J. C. (1972). Derivation of Hydrologic Frequency Curves. Massachusetts Institute of "
    "Technology. Its fit to the curves of the US Weather Bureau's Technical Paper 29 is used second-hand."
)
