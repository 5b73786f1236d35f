"""Vivekanandan and Roy: five Gumbel estimators and Hershfield's PMP at Bhavnagar."""

from collections.abc import Iterator
from typing import NamedTuple

from pmpxl.studies import references
from workbooks.published.paper import ARITHMETIC, INDEPENDENT, RECOVERED, Figure, Paper

_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)


class _Series(NamedTuple):
    """For each method: its depths, their standard errors, and its percentage in table 7."""

    name: str
    table: str
    years: int
    moments: str
    methods: dict[str, tuple[str, str, str]]


_SERIES = (
    _Series(
        "Daily",
        "Table 4",
        37,
        "~114.1,~79.8",
        {
            "MOM": (
                "101.0 171.5 218.2 263.0 321.0 364.4 407.7 464.8 508.0",
                "12.0 20.3 27.4 34.6 44.2 51.5 58.8 68.5 75.8",
                "9.7",
            ),
            "MLM": (
                "100.2 151.3 185.2 217.7 259.8 291.3 322.8 364.2 395.5",
                "8.7 13.4 17.2 21.0 26.1 30.0 33.9 39.1 43.1",
                "17.6",
            ),
            "MLS": (
                "100.7 177.2 227.9 276.5 339.4 386.6 433.6 495.5 542.4",
                "13.0 22.0 29.7 37.5 48.0 55.9 63.8 74.3 82.3",
                "17.4",
            ),
            "OSA": (
                "100.6 159.0 197.7 234.8 282.9 318.9 354.8 402.1 437.9",
                "10.0 16.0 21.2 26.4 33.4 38.8 44.1 51.2 56.6",
                "7.1",
            ),
            "PWM": (
                "102.4 165.3 206.9 246.8 298.5 337.2 375.8 426.7 465.2",
                "10.7 17.3 22.7 28.2 35.5 41.0 46.6 54.0 59.8",
                "1.4",
            ),
        },
    ),
    _Series(
        "24 h",
        "Table 5",
        31,
        "~124.3,~94.8",
        {
            "MOM": (
                "108.7 192.5 247.9 301.1 369.9 421.5 472.9 540.7 591.9",
                "15.6 26.3 35.5 44.9 57.3 66.8 76.3 88.8 98.4",
                "29.8",
            ),
            "MLM": (
                "107.4 164.7 202.7 239.2 286.4 321.7 357.0 403.4 438.5",
                "10.7 16.4 21.0 25.7 32.0 36.8 41.6 47.9 52.8",
                "7.7",
            ),
            "MLS": (
                "108.1 201.5 263.3 322.6 399.3 456.8 514.1 589.8 646.9",
                "17.4 29.3 39.6 50.0 63.9 74.4 85.0 99.1 109.7",
                "42.2",
            ),
            "OSA": (
                "108.4 173.7 216.9 258.4 312.1 352.3 392.4 445.2 485.2",
                "12.2 19.4 25.6 31.8 40.2 46.5 52.9 61.4 67.8",
                "4.0",
            ),
            "PWM": (
                "110.7 184.1 232.6 279.3 339.6 384.8 429.9 489.3 534.2",
                "13.7 22.1 29.0 36.0 45.3 52.3 59.4 68.8 76.0",
                "14.7",
            ),
        },
    ),
)
_SE_SLIP = "Eq. 11 gives this, and fits the column's other eight values. The design value of 525 mm is unaffected."
# Table 1: Lieblein's weights for the location and the scale, by size of group.
_WEIGHTS = {
    2: ("0.9164 0.0836", "-0.7214 0.7214"),
    3: ("0.6563 0.2557 0.0880", "-0.6305 0.2558 0.3747"),
    4: ("0.5109 0.2639 0.1537 0.0714", "-0.5586 0.0859 0.2239 0.2488"),
    5: ("0.4189 0.2463 0.1676 0.1088 0.0584", "-0.5031 0.0065 0.1305 0.1817 0.1845"),
    6: ("0.3555 0.2255 0.1656 0.1211 0.0835 0.0489", "-0.4593 -0.0359 0.0732 0.1267 0.1495 0.1458"),
}
_WEIGHT_SLIPS = {("Location", 4, 1), ("Scale", 2, 1), ("Scale", 2, 2), ("Scale", 6, 2)}


def _weight(column: int, size: int, rank: int) -> str:
    """The fit's response to 1 more in one value. Two values are too few, so they are the remainder of seven."""
    record = [10 * (place + 1) for place in range(size if size > 2 else 7)]
    raised = [depth + (place == len(record) - size + rank) for place, depth in enumerate(record, start=1)]
    after, before = (f'INDEX(GUMBEL_FIT({{{",".join(map(str, each))}}},"osa"),1,{column})' for each in (raised, record))
    return f"{after}-{before}" if size > 2 else f"({after}-{before})*7/2"


def _table_1() -> Iterator[Figure]:
    """The allowance is for pmpxl's own weights, which have six decimals."""
    for column, parameter in enumerate(("Location", "Scale"), start=1):
        for size, weights in _WEIGHTS.items():
            for rank, printed in enumerate(weights[column - 1].split(), start=1):
                slip = (parameter, size, rank) in _WEIGHT_SLIPS
                note = "A slip in the last digit. pmpxl's weights are derived from Gumbel order statistics." * slip
                subject = f"{parameter} weight {rank} of {size}"
                yield Figure(
                    INDEPENDENT, "Table 1", subject, printed, _weight(column, size, rank), note, slip, allowance="1E-6"
                )


def _method(series: _Series, method: str) -> Iterator[Figure]:
    """Moments are fitted afresh. The other methods need the record, so their line is drawn through two depths."""
    depths, errors, percentage = series.methods[method]
    evidence = INDEPENDENT if method == "MOM" else RECOVERED
    if method == "MOM":
        location, scale = (f"INDEX(GEV_FROM_MOMENTS({series.moments},0),1,{column})" for column in (1, 2))
    else:
        first, *_, last = depths.split()
        scale = f"(~{last}-~{first})/(REDUCED_VARIATE(1000)-REDUCED_VARIATE(2))"
        location = f"~{first}-{scale}*REDUCED_VARIATE(2)"
    for years, printed_depth, printed_error in zip(_PERIODS, depths.split(), errors.split(), strict=True):
        subject = f"{series.name}, {method}, {years:,} years"
        depth = f"GUMBEL_QUANTILE({years},{location},{scale})"
        error = f'GUMBEL_SE({years},{scale},{series.years},"{method}")'
        if method == "MOM" or 2 < years < 1000:
            yield Figure(evidence, series.table, f"{subject}: depth", printed_depth, depth)
        slip = (series.name, method, years) == ("Daily", "PWM", 1000)
        yield Figure(evidence, series.table, f"{subject}: SE", printed_error, error, _SE_SLIP * slip, slip)
    yield Figure(
        evidence, "Table 7", f"{subject}: depth + SE against PMP, %", percentage, f"100*ABS(({depth}+{error})/532-1)"
    )
    if design := {("Daily", "PWM"): "525", ("24 h", "OSA"): "553"}.get((series.name, method)):
        yield Figure(evidence, "Conclusions", f"{subject}: depth + SE", design, f"{depth}+{error}")


_KM = "HERSHFIELD_KM_FROM_STATS(37,~114.1,~79.8,424.8)"
_OTHERS_MEAN = "(37*~114.1-424.8)/36"

PAPER = Paper(
    "Vivekanandan and Roy",
    references.VIVEKANANDAN,
    [
        Figure(ARITHMETIC, "Eq. 16", "Mean without the largest value, mm", "105.5", _OTHERS_MEAN),
        Figure(INDEPENDENT, "Eq. 16", "SD without the largest value, mm", "61.0", f"(424.8-{_OTHERS_MEAN})/{_KM}"),
        Figure(INDEPENDENT, "Eq. 16", "K", "5.234", _KM),
        Figure(ARITHMETIC, "Eq. 15", "PMP with the printed K, mm", "531.8", "114.1+79.8*5.234"),
        Figure(INDEPENDENT, "Eq. 15", "PMP, mm", "532", f"~114.1+~79.8*{_KM}"),
        Figure(INDEPENDENT, "Section IV", "PMP below the regional 560 mm, %", "5", f"100*(1-(114.1+79.8*{_KM})/560)"),
        Figure(ARITHMETIC, "Section IV", "525 mm below the regional 560 mm, %", "6", "100*(1-525/560)"),
        Figure(ARITHMETIC, "Section IV", "KS critical value, 37 years", "0.224", "1.36/SQRT(37)"),
        Figure(
            ARITHMETIC,
            "Section IV",
            "KS critical value, 31 years",
            "0.240",
            "1.36/SQRT(31)",
            "The paper gives no formula. This one fits its other value; 0.24 is the tabled value for 30 years.",
        ),
        *(figure for series in _SERIES for method in series.methods for figure in _method(series, method)),
        *_table_1(),
    ],
    [
        "The records are not printed. The moments columns are recomputed from table 3. For the other methods, the "
        "printed 2- and 1,000-year depths fix the location and scale, so their depths, standard errors and "
        "percentages count as recovered: they do not test pmpxl's fits. Tables 3 and 6 cannot be recomputed. The "
        "coefficients of table 2 are used as printed, and tested by the standard errors.",
        "Eq. 5 has lost a sign, and eq. 13 an absolute value. The critical values assume known parameters, and are "
        "lenient for fitted ones: FIT_QUALITY also gives a p-value that allows for the fitting.",
    ],
)
