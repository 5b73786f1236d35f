"""Koutsoyiannis (1999): Hershfield's PMP as a GEV quantile."""

from collections.abc import Iterator

from pmpxl.studies import references
from workbooks.published.paper import ARITHMETIC, CHART_READING, INDEPENDENT, INFERRED, Figure, Paper, standard_gev

_YEARS = "SUMPRODUCT(class_years,class_records)"
_FITTED = "15,~0.6*~0.73,~0.6,~0.13"
_LOCATION, _SCALE = standard_gev("~0.13")
_ATHENS = "INDEX(GEV_FROM_MOMENTS(~47.9,~21.7,GEV_SHAPE_FROM_MEAN(~47.9)),1,{})"
_K_LOCATION, _K_SCALE = standard_gev("GEV_SHAPE_FROM_MEAN(~47.9)")

# Table 2: the shape's mean, SD and skewness; Km by methods A, B and C; the return period of 15 by A and B.
_SIMULATIONS = (
    ("0.13", "17.6 18.8 7.1", "6.63E4 4.29E4"),
    ("0.13,0.036,1.35", "19.1 21.4 7.2", "4.49E4 2.85E4"),
    ("0.12,0.039,1.24", "18.2 19.7 7.1", "5.28E4 3.80E4"),
    ("0.11,0.042,1.15", "17.5 19.9 7.0", "8.26E4 4.75E4"),
    ("0.10,0.045,1.08", "17.0 19.0 7.1", "9.34E4 5.33E4"),
)
_NOTES = {"B": "The paper does not give the depths that its adjustments need: a CV of 0.38 is assumed."}


def _table_2() -> Iterator[Figure]:
    """Both sides are means of 60 runs, so their difference has twice the variance of one."""
    for case, (shape, kms, periods) in enumerate(_SIMULATIONS):
        for row, method in enumerate("ABC"):
            km, sd, years = (f"INDEX(HERSHFIELD_SIMULATION({shape}),{row + 2},{column})" for column in (2, 3, 4))
            subject, note = f"Case {case}, method {method}", _NOTES.get(method, "")
            evidence = INFERRED if method == "B" else INDEPENDENT
            yield Figure(
                evidence, "Table 2", f"{subject}: Km", kms.split()[row], km, note, allowance=f"2*SQRT(2/60)*{sd}"
            )
            if method != "C":
                poisson = f"2*@printed*SQRT(2*@printed/(60*{_YEARS}))"
                yield Figure(
                    evidence,
                    "Table 2",
                    f"{subject}: years for k = 15",
                    periods.split()[row],
                    years,
                    note,
                    False,
                    poisson,
                )


PAPER = Paper(
    "Koutsoyiannis 1999",
    references.KOUTSOYIANNIS_1999,
    [
        Figure(ARITHMETIC, "Table 1", "Records", "2645", "SUM(class_records)"),
        Figure(ARITHMETIC, "Section 2", "Station-years", "94523", _YEARS),
        Figure(
            ARITHMETIC, "Section 2", "Station-years in class 3", "2024", "INDEX(class_years,3)*INDEX(class_records,3)"
        ),
        Figure(ARITHMETIC, "Section 3", "Mean record length", "36", f"{_YEARS}/SUM(class_records)"),
        Figure(INDEPENDENT, "Section 3", "Mean of the fitted k", "0.87", f"~0.6*(~0.73-{_LOCATION}/{_SCALE})"),
        Figure(INDEPENDENT, "Section 3", "SD of the fitted k", "0.94", f"~0.6/{_SCALE}"),
        Figure(INDEPENDENT, "Section 3", "Lambda for mean 0 and SD 1", "0.64", _SCALE),
        Figure(
            INDEPENDENT,
            "Section 3",
            "Psi for mean 0 and SD 1",
            "-0.69",
            f"{_LOCATION}/{_SCALE}",
            "With the printed shape and lambda, a mean of 0 needs this value.",
        ),
        Figure(INDEPENDENT, "Eq. 4", "F(15) with the fitted parameters", "0.999982", f"GEV_CDF({_FITTED})"),
        Figure(
            INDEPENDENT,
            "Eq. 4",
            "Its return period",
            "5.57E4",
            f"GEV_RETURN_PERIOD({_FITTED})",
            "The parameters are printed to one or two digits, and the period is sensitive to them.",
        ),
        Figure(
            INDEPENDENT, "Eq. 10", "F(15) for shape 0.13", "0.999983", "1-1/FREQUENCY_FACTOR_RETURN_PERIOD(15,0.13)"
        ),
        Figure(INDEPENDENT, "Eq. 10", "Its return period", "5.86E4", "FREQUENCY_FACTOR_RETURN_PERIOD(15,0.13)"),
        Figure(
            INDEPENDENT,
            "Section 3",
            "Chance that 95,000 years stay below 15",
            "0.20",
            "1-DESIGN_RISK(60000,95000)",
            "The paper's figure is approximate: this rounds to 0.21.",
        ),
        Figure(
            INFERRED,
            "Table 2",
            "Case 0: theoretical Km",
            "16.2",
            f"FREQUENCY_FACTOR({_YEARS},0.13)",
            "The paper gives no formula. This is the depth exceeded once in all the station-years.",
        ),
        *_table_2(),
        Figure(
            INDEPENDENT, "Eq. 11", "Mean at which the shape is 0, mm", "373.5", "100+GEV_SHAPE_FROM_MEAN(100)/0.00049"
        ),
        Figure(
            ARITHMETIC,
            "Section 4",
            "Athens: observed km",
            "4.74",
            "(150.8-47.9)/21.7",
            "It keeps the largest value in the mean and SD. HERSHFIELD_KM leaves it out.",
        ),
        Figure(
            INDEPENDENT,
            "Section 4",
            "Athens: Km from the chart",
            "17.2",
            "HERSHFIELD_KM_CHART(~47.9)",
            "Two readings of a printed chart. The paper's own PMP implies 17.34.",
            allowance=CHART_READING,
        ),
        Figure(
            ARITHMETIC,
            "Eq. 1",
            "Athens: PMP with Km 17.2, mm",
            "424.1",
            "~47.9+~17.2*~21.7",
            "It needs a Km of 17.34, or an adjustment that the paper does not state.",
        ),
        Figure(INDEPENDENT, "Eq. 11", "Athens: shape", "0.160", "GEV_SHAPE_FROM_MEAN(~47.9)"),
        Figure(INDEPENDENT, "Section 4", "Athens: lambda, mm", "12.95", _ATHENS.format(2)),
        Figure(INDEPENDENT, "Section 4", "Athens: psi", "2.93", f"{_ATHENS.format(1)}/{_ATHENS.format(2)}"),
        Figure(INDEPENDENT, "Section 4", "Athens: lambda of k", "0.60", _K_SCALE),
        Figure(
            INDEPENDENT,
            "Section 4",
            "Athens: psi of k",
            "0.77",
            f"{_K_LOCATION}/{_K_SCALE}",
            "The minus sign is lost: k has mean 0. The last digit differs too.",
            misprint=True,
        ),
        Figure(
            INDEPENDENT,
            "Section 4",
            "Athens: return period of 424.1 mm",
            "6E4",
            "FREQUENCY_FACTOR_RETURN_PERIOD((424.1-47.9)/21.7,GEV_SHAPE_FROM_MEAN(47.9))",
        ),
        Figure(
            INDEPENDENT,
            "Section 4",
            "Athens: the 60,000-year depth, mm",
            "424.1",
            "~47.9+~21.7*FREQUENCY_FACTOR(60000,GEV_SHAPE_FROM_MEAN(~47.9))",
            "The paper rounds the return period, 57,400 years, to 60,000.",
        ),
    ],
    [
        "Hershfield's table of counts is not printed, so the fits of figures 1 and 4 cannot be repeated. "
        "HERSHFIELD_POOLED_FIT applies the same equations to your own network.",
        "The Athens record is not printed, so its fits by maximum likelihood and L-moments cannot be repeated.",
        "The return periods of table 2 are all lower here than in the paper, though each is within its sampling error. "
        "In case 0 by method A the exact value is known, 58,600 years, and the paper's figure is further from it.",
        'Table 2 gives no number for the return periods by method C. "T = 1 / 60 000" means 60,000 years.',
    ],
    {
        "class_years": (*range(12, 68, 5), 85),
        "class_records": (208, 851, 92, 108, 97, 85, 108, 149, 260, 352, 279, 45, 11),
    },
)
