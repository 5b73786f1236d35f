"""Afzali-Gorouh and others (2018): standard, modified and physical PMP in the Qareh-Su basin."""

from collections.abc import Iterator
from typing import NamedTuple

from pmpxl.studies import references
from workbooks.published.paper import ARITHMETIC, CHART_READING, INDEPENDENT, INFERRED, RECOVERED, Figure, Paper


class _Station(NamedTuple):
    largest: str
    mean: str
    sd: str
    cv: str
    km: str
    standard: str
    standard_ratio: str
    own_km: str
    modified: str
    modified_ratio: str


_TABLE_2 = {
    name: _Station(*row.split())
    for name, row in {
        "Siah Ab": "150.2 53.6 25.6 47.7 17.2 417.6 2.8 5.2 212.6 1.4",
        "Kord Kooy": "104.7 59.9 21.8 36.3 17.0 447.7 4.3 2.2 197.1 1.9",
        "Ziarat": "63.5 36.2 11.9 32.7 18.0 232.4 3.7 2.9 111.4 1.8",
        "Ghaz Mahalleh": "132.0 54.4 23.4 43.0 17.2 419.1 3.2 4.2 200.7 1.5",
        "Shast Kelateh": "92.0 51.3 15.2 29.7 17.3 321.7 3.4 3.1 148.3 1.6",
        "Edareh Gorgan": "139.0 47.3 24.2 51.1 17.5 395.4 2.8 5.3 197.1 1.4",
        "Gorgan": "95.0 50.9 17.2 33.8 17.3 350.0 3.7 2.9 159.7 1.7",
    }.items()
}
_TABLE_5 = {
    "1995-11-12": "72.1 1.98 143.0",
    "1993-10-29": "64.0 2.24 143.1",
    "2006-11-09": "24.8 1.62 40.1",
    "2012-07-17": "91.8 1.32 120.8",
    "2013-01-11": "60.9 2.00 121.7",
    "2008-09-29": "75.7 1.65 124.6",
    "1995-09-27": "57.6 2.02 116.5",
    "1991-10-13": "59.5 2.35 139.9",
}
_TABLE_6 = {"standard": "258.2 69090.5 262.9 241.7 0.8 0.63", "modified": "64.36 4311 65.7 61.2 0.9 0.86"}
_CRITERIA = ("MAE", "MSE", "RMSE", "MAPE", "r", "R2")
_NOT_WMO = (
    "The full WMO procedure gives more. The paper does not print its factors, so the cause is not known. "
    "The next row tries one explanation."
)
_OVERRIDDEN = "An inference, which fits five stations: Km by eq. 12, and record-length and interval factors of 1."
_INTERVAL = "An inference, which fits all seven stations: an interval factor of 1.13, which the paper does not state."
_RELATIVE = "An inference: each error is divided by the observed value, as is usual, though eq. 9 omits it."
_MISPRINTS = {
    ("Ziarat", "own Km"): "The station's own mean, SD and largest value give this. The envelope is unaffected.",
    ("Shast Kelateh", "standard PMP / largest"): "The ratio seems to have been cut short, not rounded.",
}


def _station(name: str, row: _Station) -> Iterator[Figure]:
    def figure(evidence: str, subject: str, printed: str, formula: str, note: str = "") -> Figure:
        slip = _MISPRINTS.get((name, subject))
        allowance = CHART_READING * ("PMP_WMO" in formula)
        return Figure(evidence, "Table 2", f"{name}: {subject}", printed, formula, slip or note, bool(slip), allowance)

    statistics = f"33,~{row.mean},~{row.sd},{row.largest}"
    km = f'HERSHFIELD_KM_CHART(~{row.mean},24,"polynomial")'
    yield figure(ARITHMETIC, "CV, %", row.cv, f"100*~{row.sd}/~{row.mean}")
    yield figure(INDEPENDENT, "standard Km", row.km, km)
    yield figure(
        INDEPENDENT, "standard PMP, full procedure", row.standard, f"PMP_WMO_FROM_STATS({statistics},24,1)", _NOT_WMO
    )
    overridden = f'PMP_WMO_FROM_STATS({statistics},24,1,0,"mm","",1,"",1,{km},1)'
    yield figure(INFERRED, "standard PMP, overridden", row.standard, overridden, _OVERRIDDEN)
    yield figure(ARITHMETIC, "standard PMP / largest", row.standard_ratio, f"~{row.standard}/{row.largest}")
    yield figure(INDEPENDENT, "own Km", row.own_km, f"HERSHFIELD_KM_FROM_STATS({statistics})")
    modified = f"FIXED_INTERVAL_FACTOR(1)*(~{row.mean}+~5.3*~{row.sd})"
    yield figure(INFERRED, "modified PMP, with 1.13", row.modified, modified, _INTERVAL)
    yield figure(ARITHMETIC, "modified PMP / largest", row.modified_ratio, f"~{row.modified}/{row.largest}")


def _criteria() -> Iterator[Figure]:
    for method, values in _TABLE_6.items():
        for row, (criterion, printed) in enumerate(zip(_CRITERIA, values.split(), strict=True), start=1):
            note = _RELATIVE * (criterion == "MAPE")
            evidence = INFERRED if criterion == "MAPE" else INDEPENDENT
            formula = f"INDEX(PMP_CRITERIA(qs_largest,qs_{method}),{row},2)"
            yield Figure(evidence, "Table 6", f"{method.capitalize()}: {criterion}", printed, formula, note)
    miss = "(MAX(qs_largest)-143.1)"
    yield Figure(
        ARITHMETIC,
        "Table 6",
        "Physical: MAE and RMSE",
        "7.1",
        miss,
        "The basin's PMP is below one gauge's observation.",
    )
    yield Figure(ARITHMETIC, "Table 6", "Physical: MSE", "50.4", f"{miss}^2")
    yield Figure(ARITHMETIC, "Table 6", "Physical: MAPE", "4.7", f"100*{miss}/MAX(qs_largest)")


def _storm(date: str, rainfall: str, factor: str, pmp: str) -> Figure:
    return Figure(ARITHMETIC, "Table 5", f"Storm of {date}: PMP", pmp, f"~{rainfall}*~{factor}")


PAPER = Paper(
    "Afzali-Gorouh 2018",
    references.AFZALI,
    [
        *(figure for name, row in _TABLE_2.items() for figure in _station(name, row)),
        Figure(
            ARITHMETIC,
            "Eq. 1",
            "Siah Ab: modified PMP, as the paper states it",
            "212.6",
            "~53.6+~5.3*~25.6",
            "Eq. 1 gives less. An interval factor of 1.13 would explain it, but the paper does not state one.",
        ),
        Figure(
            RECOVERED,
            "Section 3.1",
            "Envelope of Km",
            "5.3",
            'HERSHFIELD_ENVELOPE(qs_mean,qs_own_km,"constant",50)',
            "The envelope is the largest printed Km, so the answer is among the inputs.",
        ),
        Figure(ARITHMETIC, "Section 3.1", "Standard PMP: range", "215.3", "MAX(qs_standard)-MIN(qs_standard)"),
        Figure(ARITHMETIC, "Section 3.1", "Standard PMP: mean", "369.1", "AVERAGE(qs_standard)"),
        Figure(ARITHMETIC, "Section 3.1", "Standard PMP: SD", "74.2", "_xlfn.STDEV.S(qs_standard)"),
        Figure(
            ARITHMETIC,
            "Section 3.1",
            "Modified PMP: largest",
            "200.7",
            "MAX(qs_modified)",
            "The text names the second largest of table 2.",
            misprint=True,
        ),
        *(_storm(date, *row.split()) for date, row in _TABLE_5.items()),
        *_criteria(),
    ],
    [
        "The records, the 50-year depths behind eq. 13 and 14 and the mapped storms are not printed. Table 4 was not "
        "legible in the copy used, so the factors of table 5 are taken as printed.",
        "The criteria of table 6 measure closeness to the largest observation, not safety: the best score goes to the "
        "lowest PMP.",
    ],
    {
        f"qs_{column}": [float(getattr(row, column)) for row in _TABLE_2.values()]
        for column in ("largest", "mean", "own_km", "standard", "modified")
    },
)
