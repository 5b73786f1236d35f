"""How to tell the design storms of earlier formats apart."""

from pmpxl.studies.kit.saved_values import numbers_in
from pmpxl.xlsx.workbook import Workbook


def has_early_storm(book: Workbook) -> bool:
    """Return whether a study's design storm is from before storms nested the study's own depths."""
    return "out_hyetograph" in book.names() and "out_nested_hours" not in book.names()


def uses_early_storm(book: Workbook) -> bool:
    """Return whether a computed study has an early storm, and the storm has depths."""
    return has_early_storm(book) and bool(numbers_in(book, "out_hyetograph"))


def shape_matters(book: Workbook) -> bool:
    """Return whether other durations than the study's own reach an early storm.

    With a pattern, they do only if the storm is not of the study's own duration.
    """
    return not numbers_in(book, "in_pattern") or book.value("calc_storm_h") != book.value("in_duration_h")


def basis_of(book: Workbook) -> str:
    """Return the words that choose a saved storm's depth, in lower case."""
    return str(book.value("in_storm_basis")).strip().casefold()
