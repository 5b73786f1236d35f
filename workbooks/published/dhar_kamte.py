"""Dhar and Kamte (1969): a regional envelope of Km."""

from pmpxl.studies import references
from workbooks.published.paper import ARITHMETIC, INDEPENDENT, RECOVERED, Figure, Paper

# Eq. 2 is -1.100 - 1.795 z, where z is 0 at the first of these return periods and -1 at the second.
_AT_0, _AT_MINUS_1 = "FREQUENCY_FACTOR(10/9)", "FREQUENCY_FACTOR(1/(1-10^(-0.1)))"

PAPER = Paper(
    "Dhar and Kamte",
    references.DHAR,
    [
        Figure(INDEPENDENT, "Eq. 2", "Chow's constant", "-1.100", _AT_0),
        Figure(INDEPENDENT, "Eq. 2", "Chow's slope", "1.795", f"{_AT_MINUS_1}-{_AT_0}"),
        Figure(ARITHMETIC, "Table 1", "Stations", "230", "SUM(up_stations)"),
        Figure(ARITHMETIC, "Table 2", "Stations", "230", "SUM(up_counts)"),
        Figure(
            RECOVERED,
            "Table 2",
            "Envelope, from the top of each class",
            "12.0",
            'HERSHFIELD_ENVELOPE(up_km,up_km,"constant",1)',
            "The stations' own Km are not printed, and the top of the last class is the answer.",
        ),
        Figure(
            INDEPENDENT,
            "Section 3",
            "Km = 12: return period, as a power of ten",
            "6",
            "LOG10(FREQUENCY_FACTOR_RETURN_PERIOD(12))",
            "The authors' own result for a 70-year record (conclusion 6), with no working shown. Eq. 2 takes no "
            "account of record length, and gives 8.6 million years.",
        ),
        Figure(
            INDEPENDENT,
            "Section 3",
            "Km = 15: return period, as a power of ten",
            "7",
            "LOG10(FREQUENCY_FACTOR_RETURN_PERIOD(15))",
            "The paper cites Hershfield (1961) for it. Eq. 2 gives 400 million years.",
        ),
        Figure(ARITHMETIC, "Conclusion 4", "Largest PMP of table 3, in", "38.7", "MAX(up_pmp)"),
    ],
    [
        "No station's mean or SD is printed, so the PMPs of table 3, their ratios to the largest observation and the "
        "chart cannot be recomputed. The regional study makes the same tables for your own network.",
        "The largest of those ratios is 3.4 in section 3 and 3.5 in conclusion 3.",
    ],
    {
        "up_stations": (202, 9, 3, 3, 2, 1, 2, 1, 7),
        "up_km": range(3, 13),
        "up_counts": (31, 103, 58, 25, 8, 1, 1, 1, 1, 1),
        "up_pmp": (36.14, 38.43, 38.66, 37.06, 37.68, 37.42, 36.00),
    },
)
