"""The worked example of WMO-No. 1045, table 4.1."""

from pmpxl.functions.machinery.example_data import MAXIMA
from pmpxl.studies import references
from workbooks.published.paper import CHART_READING, INDEPENDENT, Figure, Paper

# The row of PMP_WMO_STEPS for each result.
_STEPS = {"point PMP": 16, "after the interval factor": 18, "over 500 km2": 20}
_RESULTS = {6: ("381", "389", "331"), 24: ("500", "505", "455")}

PAPER = Paper(
    "WMO example",
    references.WMO,
    [
        Figure(
            INDEPENDENT,
            "Table 4.1",
            f"{hours} h: {subject}, mm",
            printed,
            f"INDEX(PMP_WMO_STEPS(wmo_{hours}h,{hours},{hours},500),{row},2)",
            allowance=CHART_READING,
        )
        for hours, results in _RESULTS.items()
        for (subject, row), printed in zip(_STEPS.items(), results, strict=True)
    ],
    [
        "The example is as transcribed in the R package climatePrep. Its 1-hour column is inconsistent there, and is "
        "left out.",
    ],
    {
        "wmo_6h": (
            62,
            38,
            39,
            108,
            49,
            39,
            50,
            30,
            39,
            38,
            58,
            41,
            47,
            68,
            124,
            43,
            39,
            48,
            80,
            89,
            33,
            72,
            47,
            34,
            40,
        ),
        "wmo_24h": [depth for (depth,) in MAXIMA.rows],
    },
)
