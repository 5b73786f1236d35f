"""Faults that a study's own formulas have, and that have been mended in the templates since it was made."""

from collections.abc import Iterator

from pmpxl.studies import templates
from pmpxl.studies.saved.entries import has_numbers
from pmpxl.xlsx.workbook import Workbook


def has_early_storm(book: Workbook) -> bool:
    """Whether its design storm is from before storms nested the study's own depths."""
    return "out_hyetograph" in book.names() and "out_nested_hours" not in book.names()


def has_early_regional_table(book: Workbook) -> bool:
    """Whether its table is from before one model gave all of its depths."""
    return "in_network" in book.names() and "in_depth_model" not in book.names()


def _has_numbers(book: Workbook, name: str, first_row: int = 0) -> bool:
    return name in book.names() and has_numbers(book.read(name)[first_row:])


def _storm_faults(book: Workbook) -> Iterator[str]:
    if _has_numbers(book, "in_pattern") or not _has_numbers(book, "out_hyetograph"):
        return
    basis = str(book.value("in_storm_basis")).strip().casefold()
    if templates.name_of(book) == "idf":
        yield "its design storm does not match its IDF table at the shorter durations"
    if basis.startswith("pmp") and book.value("in_exponent") in (0.5, None) and not _has_numbers(book, "in_ratios"):
        yield "its PMP storm is shaped by an exponent of 0.5, which puts less in the worst hours than WMO's ratios do"
    if basis == "pmp physical" and _has_numbers(book, "out_envelope", first_row=1):
        yield "its design storm ignores the other durations of its depth-area envelope"


def _regional_faults(book: Workbook) -> Iterator[str]:
    if _has_numbers(book, "out_growth_factor"):
        yield (
            "its table of stations mixes two models, with the 50-year depth from each station's own statistics and "
            "the design depth from the growth curve"
        )
    if _has_numbers(book, "in_interval_factor"):
        yield "its own interval factor reaches the modified PMP but not the standard one"


def warnings(book: Workbook) -> list[str]:
    """Of a computed study: only the faults that touch it, with its inputs as they are."""
    if has_early_storm(book):
        found = list(_storm_faults(book))
    else:
        found = list(_regional_faults(book)) if has_early_regional_table(book) else []
    return [
        f"This study was made by an earlier pmpxl, and {fault}. That has been mended: run pmpxl upgrade."
        for fault in found
    ]
