"""Faults of a saved study's formulas that today's templates no longer have. Each study adds those of its own."""

from collections.abc import Iterator

from pmpxl.core.statistical_pmp.wmo_charts import POINT_AREA_KM2
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import numbers_in
from pmpxl.studies.sheets.storm import earlier
from pmpxl.xlsx.workbook import Workbook


def _early_storm_faults(book: Workbook) -> Iterator[str]:
    if not (
        earlier.uses_early_storm(book) and earlier.shape_matters(book) and earlier.basis_of(book).startswith("pmp")
    ):
        return
    if book.value("in_exponent") in (0.5, None) and not numbers_in(book, "in_ratios"):
        yield "its PMP storm is scaled by an exponent of 0.5, which puts less in the worst hours than WMO's ratios do"


def _scaled_durations(book: Workbook) -> tuple[bool, bool]:
    """Whether results are scaled to durations shorter than those recorded, and to longer ones."""
    recorded = (
        numbers_in(book, "in_durations_h") or numbers_in(book, "out_nested_hours") or numbers_in(book, "in_duration_h")
    )
    wanted = [minutes / 60 for minutes in numbers_in(book, "in_table_minutes")]
    if numbers_in(book, "out_hyetograph"):
        wanted += numbers_in(book, "calc_storm_h") + ([] if _has_pattern(book) else numbers_in(book, "calc_step_h"))
    if not (recorded and wanted):
        return False, False
    return min(wanted) < 0.999 * min(recorded), max(wanted) > 1.001 * max(recorded)


def _has_pattern(book: Workbook) -> bool:
    is_standard = "calc_pattern" in book.names() and bool(book.value("calc_pattern"))
    return is_standard or bool(numbers_in(book, "in_pattern") or numbers_in(book, "calc_parts"))


def square_root_faults(book: Workbook) -> Iterator[str]:
    """Name the faults of a computed study of format 1 or 2 whose unrecorded durations follow duration^0.5."""
    if "in_hour_ratio" in book.names() or "in_exponent" not in book.names():
        return
    if book.value("in_exponent") not in (0.5, None) or numbers_in(book, "in_ratios"):
        return
    shorter, longer = _scaled_durations(book)
    basis = book.value("calc_storm_basis" if "calc_storm_basis" in book.names() else "in_storm_basis")
    if shorter and not str(basis).strip().casefold().startswith("pmp"):
        yield (
            "its short durations are scaled by an exponent of 0.5, which errs low: that makes the hour 0.20 of the "
            "day, where 8 in 10 real gauges have 0.25 to 0.58"
        )
    if longer:
        yield (
            "its long durations are scaled by an exponent of 0.5, which errs high: that makes 72 h 1.73 times the day, "
            "where real gauges have about 1.2 to 1.4"
        )


def area_faults(book: Workbook) -> Iterator[str]:
    """Name the faults in the areal factors of a computed study of format 1 or 2."""
    if "in_hour_ratio" in book.names() or not numbers_in(book, "out_hyetograph"):
        return
    area_km2 = max(numbers_in(book, "in_area_km2") + numbers_in(book, "out_area_km2"), default=0)
    if area_km2 > POINT_AREA_KM2 and not _has_pattern(book):
        yield "its design storm's short bursts take the areal factor of a longer duration, which makes them too deep"
    methods = {"in_areal_method": "out_areal_methods", "in_pmp_areal_method": "out_pmp_areal_methods"}
    automatic = (used for choice, used in methods.items() if choice in book.names() and book.value(choice) != "FEH")
    if any(["FEH"] in book.read(used) for used in automatic):
        yield "its areal factor steps up from WMO's to FEH's where WMO's curves end, so that depth can rise with area"


def warnings(book: Workbook) -> list[str]:
    """Warn of the faults that touch a computed study, with its inputs as they are."""
    own = templates.of(book).upgrade.faults(book)
    found = [*square_root_faults(book), *area_faults(book), *_early_storm_faults(book), *own]
    return [
        f"This study was made by an earlier pmpxl, and {fault}. That has been mended: run pmpxl upgrade."
        for fault in found
    ]
