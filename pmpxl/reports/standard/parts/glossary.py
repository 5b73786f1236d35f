"""The appendix of abbreviations and terms. It has those that the report uses."""

from pmpxl.reports.pieces import Captioned, Paragraph
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.study import Table

_TERMS = {
    "Areal factor": "The mean depth over an area, as a share of the depth at a point",
    "ARR": "Australian Rainfall and Runoff",
    "FEH": "The United Kingdom's Flood Estimation Handbook",
    "Fixed-interval factor": "The rise from the maxima of a gauge read at fixed times to those of any period",
    "GEV": "The generalised extreme value distribution",
    "HMR": "A Hydrometeorological Report of NOAA",
    "IDF": "Intensity, duration and frequency",
    "Km": "Hershfield's frequency factor: the number of standard deviations above the mean",
    "L-CV": "The coefficient of variation by L-moments",
    "NOAA": "The United States' National Oceanic and Atmospheric Administration",
    "NRCS": "The United States' Natural Resources Conservation Service",
    "PMP": "Probable maximum precipitation",
    "Return period": "The reciprocal of the chance that a depth is exceeded in any one year",
    "SD": "Standard deviation",
    "TP-29": "The US Weather Bureau's Technical Paper 29",
    "WMO": "The World Meteorological Organization",
}


def write(draft: Draft) -> None:
    texts: list[str] = []
    for piece in (piece for pieces in draft.sections.values() for piece in pieces):
        if isinstance(piece, Paragraph):
            texts += [part for part in piece.parts if isinstance(part, str)]
        elif isinstance(piece, Captioned) and isinstance(piece.content, Table):
            texts += piece.content.headings
    text = " ".join(texts)
    used = [[term, meaning] for term, meaning in _TERMS.items() if (term.lower() if " " in term else term) in text]
    draft.appendix("abbreviations", "Abbreviations and terms")
    draft.own_table(
        "glossary", "Abbreviations and terms", ["Term", "Meaning"], used, "[] has those that this report uses."
    )
