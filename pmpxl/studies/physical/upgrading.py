"""What a saved physical study says of how it was made, and the faults of its earlier formats."""

import re
from collections.abc import Iterator

from pmpxl.studies.kit.saved_values import SavedStudy, has_numbers
from pmpxl.studies.physical.inputs import Evidence
from pmpxl.studies.sheets.gauge.data import saved_record
from pmpxl.studies.sheets.storm import earlier
from pmpxl.xlsx.workbook import Workbook


def _persisting_hours(book: Workbook) -> float | None:
    """Return how long a value had to persist, which is known only where pmpxl found the values itself."""
    extraction = str(book.value("doc_extraction")) if "doc_extraction" in book.names() else ""
    found = re.search(r"Values persist for ([0-9]+(?:\.[0-9]+)?) h", extraction)
    return float(found[1]) if found else None


def _storm_hours(book: Workbook) -> float | None:
    """Return the duration over which the storms were chosen. Format 1 does not say, and has only the study's own."""
    said = re.search(r"their duration of ([0-9.]+) h", str(book.read(book.locate("doc_extraction").row(1))[0][0]))
    hours = float(said[1]) if said else book.value("in_duration_h")
    return hours if isinstance(hours, float) else None


def provenance(saved: SavedStudy) -> Evidence:
    """Return what a saved study says of its data that is not among its inputs."""
    record = saved_record(saved)
    record.duration_h = _storm_hours(saved.book)
    headings = " ".join(map(str, saved.book.read("table_storms_headings")[0]))
    if unit := re.search(r"Persisting wind \((.+?)\)", headings):
        record.wind_unit = unit[1]
    return Evidence(record, extraction=saved.text("doc_extraction"), persisting_h=_persisting_hours(saved.book))


def old_defaults(book: Workbook) -> dict[str, float | str]:
    return {"in_storm_basis": "pmp physical"} if earlier.has_early_storm(book) else {}


def _is_below_a_statistical_pmp(book: Workbook) -> bool:
    physical, *others = (book.value(f"out_pmp_{each}_factored") for each in ("physical", "wmo", "hershfield", "gev"))
    return isinstance(physical, float) and any(isinstance(other, float) and other > physical for other in others)


def faults(book: Workbook) -> Iterator[str]:
    if earlier.uses_early_storm(book) and earlier.basis_of(book) == "pmp physical":
        if _is_below_a_statistical_pmp(book):
            yield "its design storm is the physical PMP, which is only a lower bound and is below a statistical PMP"
        if earlier.shape_matters(book) and has_numbers(book.read("out_envelope")[1:]):
            yield "its design storm ignores the other durations of its depth-area envelope"
    if earlier.has_early_storm(book) and (hours := _persisting_hours(book)) not in (None, 12):
        yield f"its Methods text says that values persist for 12 hours, where they were found for {hours:g}"
