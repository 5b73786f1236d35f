"""Faults that a study's own formulas have, and that have been mended in the templates since it was made."""

from collections.abc import Iterator

from pmpxl.core.statistical_pmp.wmo_charts import POINT_AREA_KM2
from pmpxl.saved.entries import has_numbers, persisting_hours
from pmpxl.studies import templates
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
    if not _has_numbers(book, "out_hyetograph"):
        return
    basis = str(book.value("in_storm_basis")).strip().casefold()
    if basis == "pmp physical" and _is_below_a_statistical_pmp(book):
        yield "its design storm is the physical PMP, which is only a lower bound and is below a statistical PMP"
    in_blocks = not _has_numbers(book, "in_pattern")
    if templates.name_of(book) == "idf" and in_blocks:
        yield "its design storm does not match its IDF table at the shorter durations"
    if templates.name_of(book) == "idf" and _has_part_of_a_reading(book):
        yield "its storm's interval factor is for the nearest whole number of readings"
    if not in_blocks and book.value("calc_storm_h") == book.value("in_duration_h"):
        return  # with a pattern, other durations matter only as the storm's own
    if basis.startswith("pmp") and book.value("in_exponent") in (0.5, None) and not _has_numbers(book, "in_ratios"):
        yield "its PMP storm is scaled by an exponent of 0.5, which puts less in the worst hours than WMO's ratios do"
    if basis == "pmp physical" and _has_numbers(book, "out_envelope", first_row=1):
        yield "its design storm ignores the other durations of its depth-area envelope"


def _has_part_of_a_reading(book: Workbook) -> bool:
    hours, step = book.value("calc_storm_h"), book.value("in_step_h")
    if not (isinstance(hours, float) and isinstance(step, float) and hours > step > 0):
        return False
    return abs(hours / step - round(hours / step)) > 0.01


def _is_below_a_statistical_pmp(book: Workbook) -> bool:
    physical, *others = (book.value(f"out_pmp_{each}_factored") for each in ("physical", "wmo", "hershfield", "gev"))
    return isinstance(physical, float) and any(isinstance(other, float) and other > physical for other in others)


def _physical_faults(book: Workbook) -> Iterator[str]:
    if (hours := persisting_hours(book)) not in (None, 12):
        yield f"its Methods text says that values persist for 12 hours, where they were found for {hours:g}"


def _regional_faults(book: Workbook) -> Iterator[str]:
    if _has_numbers(book, "out_growth_factor"):
        yield (
            "its table of stations mixes two models, with the 50-year depth from each station's own statistics and "
            "the design depth from the growth curve"
        )
    if _has_numbers(book, "in_interval_factor"):
        yield "its own interval factor reaches the modified PMP but not the standard one"
    if _has_numbers(book, "out_pooled_shape"):
        yield "its pooled fit takes each station's Km without Hershfield's adjustments"


def _numbers(book: Workbook, name: str) -> list[float]:
    cells = (cell for row in book.read(name) for cell in row) if name in book.names() else ()
    return [cell for cell in cells if isinstance(cell, float)]


def _scaled_durations(book: Workbook) -> tuple[bool, bool]:
    """Whether results are scaled to durations shorter than those recorded, and to longer ones."""
    recorded = _numbers(book, "in_durations_h") or _numbers(book, "out_nested_hours") or _numbers(book, "in_duration_h")
    wanted = [minutes / 60 for minutes in _numbers(book, "in_table_minutes")]
    if _has_numbers(book, "out_hyetograph"):
        wanted += _numbers(book, "calc_storm_h") + ([] if _has_pattern(book) else _numbers(book, "calc_step_h"))
    if not (recorded and wanted):
        return False, False
    return min(wanted) < 0.999 * min(recorded), max(wanted) > 1.001 * max(recorded)


def _has_pattern(book: Workbook) -> bool:
    is_standard = "calc_pattern" in book.names() and bool(book.value("calc_pattern"))
    return is_standard or _has_numbers(book, "in_pattern") or _has_numbers(book, "calc_parts")


def square_root_faults(book: Workbook) -> Iterator[str]:
    """Of a computed study of format 1 or 2, in which durations that are not recorded follow duration^0.5."""
    if "in_hour_ratio" in book.names() or "in_exponent" not in book.names():
        return
    if book.value("in_exponent") not in (0.5, None) or _has_numbers(book, "in_ratios"):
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
    """Of a study of format 1 or 2."""
    if "in_hour_ratio" in book.names() or not _has_numbers(book, "out_hyetograph"):
        return
    area_km2 = max(_numbers(book, "in_area_km2") + _numbers(book, "out_area_km2"), default=0)
    if area_km2 > POINT_AREA_KM2 and not _has_pattern(book):
        yield "its design storm's short bursts take the areal factor of a longer duration, which makes them too deep"
    methods = {"in_areal_method": "out_areal_methods", "in_pmp_areal_method": "out_pmp_areal_methods"}
    automatic = (used for choice, used in methods.items() if choice in book.names() and book.value(choice) != "FEH")
    if any(["FEH"] in book.read(used) for used in automatic):
        yield "its areal factor steps up from WMO's to FEH's where WMO's curves end, so that depth can rise with area"


def warnings(book: Workbook) -> list[str]:
    """Of a computed study: only the faults that touch it, with its inputs as they are."""
    found = [*square_root_faults(book), *area_faults(book)]
    if has_early_storm(book):
        found += [*_storm_faults(book), *_physical_faults(book)]
    if has_early_regional_table(book):
        found += _regional_faults(book)
    return [
        f"This study was made by an earlier pmpxl, and {fault}. That has been mended: run pmpxl upgrade."
        for fault in found
    ]
