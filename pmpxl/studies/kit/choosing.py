"""Formulas for a cell that holds one of some listed words."""

from collections.abc import Iterable, Mapping

from pmpxl.studies.kit.formulas import attempt
from pmpxl.studies.kit.parts import F


def place_among(cell: str, choices: Iterable[str]) -> str:
    """Return a formula for the place of a cell's words among the choices, from 1. Other words give an error."""
    listed = ",".join(f'"{words}"' for words in choices)
    return f"MATCH({cell},{{{listed}}},0)"


def chosen(cell: str, results: Mapping[str, str]) -> F:
    """Return the result that the cell's words choose, or "n/a" if they choose none or it is no number."""
    return attempt(f"CHOOSE({place_among(cell, results)},{','.join(results.values())})+0")
