"""Setting a study's inputs from NAME=VALUE, where a value may carry a unit: 3 days, 200 sq mi, 8 in or 40.02 N."""

import re
from collections.abc import Iterable
from math import isclose

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.functions.machinery.cells import as_number
from pmpxl.hosts import recalc
from pmpxl.records import units
from pmpxl.studies import templates
from pmpxl.studies.sheets.gauge.data import RESTATED
from pmpxl.xlsx.workbook import Workbook

# What an input holds, told by the end of its name, and how to write a value of it.
_QUANTITIES = {
    "depth": (
        r"_(depths|maxima|maxima_\d+h|network|peaks|totals|mean|sd|largest|lower|upper|threshold|join_pmp)$",
        "210 mm or 8.3 in",
    ),
    "hours": (r"_(h|hours|steps)$", "30 min, 6 h or 3 days"),
    "minutes": (r"_(min|minutes)$", "5 min or 1 h"),
    "area": (r"_(km2|areas)$", "500 km2, 200 sq mi, 80 ha or 300 acres"),
    "height": (r"_(m|heights)$", "1600 m or 5280 ft"),
    "dew point": (r"_dew_points?$", "24 C or 75 F"),
    "latitude": (r"_latitudes$", "40.02 N"),
    "longitude": (r"_longitudes$", "105.27 W"),
    "percentage": (r"_percent$", "7%"),
}
_NO_DEPTHS = re.compile(r"prior_|shape_")  # the mean and SD of a shape


def _in_own_unit(quantity: str, figure: float, unit: str, depth_unit: str) -> float | None:
    """Convert a figure from its `unit` to the one that the study keeps that quantity in, if the unit is of its kind."""
    kind = units.quantity(unit)
    if quantity == "depth" and kind == "depth" and (rain := units.rain_unit(unit)):
        own, factor = units.DEPTHS[rain[0]]
        return figure * factor * MM_PER_UNIT[own] / MM_PER_UNIT[depth_unit]
    if quantity in ("hours", "minutes") and kind == "duration" and (hours := units.hours_per_unit(unit)):
        return figure * hours * (60 if quantity == "minutes" else 1)
    if quantity == "area" and kind == "area" and (km2 := units.km2_per_unit(unit)):
        return figure * km2
    if quantity == "height" and (metres := units.metres_per_unit(unit)):
        return figure * metres
    if quantity == "dew point" and kind == "temperature":
        return units.celsius(figure, unit)
    return figure if quantity == "percentage" and units.is_percent(unit) else None


def _converted(name: str, quantity: str, text: str, depth_unit: str) -> str:
    """Rewrite one value as a bare number. A bare number, an empty value, a word and 'text are left as they are."""
    if as_number(text) is not None or text.strip().startswith("'") or not re.search(r"\d", text):
        return text
    number = None
    if quantity in ("latitude", "longitude"):
        number = units.degrees(text, quantity)
    elif (parts := units.figure_and_unit(text)) and (figure := as_number(parts[0])) is not None:
        number = _in_own_unit(quantity, figure, parts[1], depth_unit)
    if number is None:
        raise PmpxlError(
            f'--set {name} has "{text.strip()}", which is not a number with a unit that fits it. Write a bare number, '
            f"or such as {_QUANTITIES[quantity][1]}."
        )
    return f"{number:.15g}"


def _without_units(book: Workbook, setting: str, depth_unit: str) -> str:
    name, text = recalc.split_setting(setting)
    key = name.casefold()
    quantity = next((each for each, (ending, _) in _QUANTITIES.items() if re.search(ending, key)), None)
    if not (quantity and key.startswith("in_") and key in book.names()) or _NO_DEPTHS.search(key):
        return setting
    return (
        f"{name}={','.join(_converted(name, quantity, each, depth_unit) for each in recalc.pieces(book, name, text))}"
    )


def _is_restated(book: Workbook, name: str) -> bool:
    """Whether a name is only a second one for a column of the record, as it is where both share one table."""
    return name in RESTATED and name in book.names() and book.names()[name] == book.names().get(RESTATED[name])


def _restate(book: Workbook, name: str, text: str) -> None:
    """Check a setting that repeats a column of the record. It may give years that are lacking, but changes no depth."""
    area, same = book.locate(name), RESTATED[name.casefold()]
    sheet = book.sheets[area.sheet]
    for row, (position, piece) in enumerate(zip(area.positions(), text.split(","), strict=False), start=1):
        given, held = recalc.typed(piece), sheet.value(position)
        if given is None or given == held:
            continue
        if held is None and same == "in_years":
            sheet.put(position, given)
        elif not (isinstance(given, float) and isinstance(held, float) and isclose(given, held, abs_tol=1e-6)):
            raise PmpxlError(
                f"--set {name} has {piece.strip()} in row {row}, where the Data sheet has {held or 'nothing'}. The "
                f"longer maxima share the rows of the Data sheet: give them in its order, or set {same} too."
            )


def set_inputs(book: Workbook, settings: Iterable[str]) -> None:
    """Put settings into a workbook's cells. In a study, a value with a unit is converted to its input's own unit."""
    settings = list(settings)
    if settings and templates.is_study(book) and "in_units" in book.names():
        typed = {name.casefold(): text for name, text in map(recalc.split_setting, settings)}
        is_inches = str(typed.get("in_units", book.value("in_units"))).strip().casefold() == "in"
        settings = [_without_units(book, each, "in" if is_inches else "mm") for each in settings]
    restating = [each for each in settings if _is_restated(book, recalc.split_setting(each)[0].casefold())]
    recalc.apply_settings(book, [each for each in settings if each not in restating])
    for setting in restating:
        _restate(book, *recalc.split_setting(setting))
