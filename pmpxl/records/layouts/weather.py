"""Dew point and wind beside the rain."""

import numpy as np

from pmpxl.core.physical_pmp.moisture import WARMEST_DEW_POINT
from pmpxl.errors import PmpxlError
from pmpxl.records import units, words
from pmpxl.records.agencies.agency import Agency, Weather
from pmpxl.records.layouts import contents, values
from pmpxl.records.record import Readings
from pmpxl.records.sources.grid import Table

_NO_VALUE = r"vrb|var|.+s|-9{2,}(\.9+)?|9{3,}(\.9+)?|990"
_QUANTITIES = {"dew_point": "temperature", "direction": "angle", "wind": "speed"}
_MOST_DEGREES = 360


def celsius(heading: str) -> Weather:
    """Describe a column of temperatures by what turns them into degrees Celsius."""
    return Weather(heading, 1 / 1.8, -32 / 1.8) if units.is_fahrenheit(heading) else Weather(heading)


def speed_unit(heading: str) -> str:
    """Give the unit of a column of wind speeds, or an empty text if it names none."""
    return units.speed_unit(heading) or ""


def _bears_out(table: Table, index: int, role: str) -> bool:
    """Whether a column's unit and cells fit the role that its heading proposes."""
    heading = table.headings[index]
    if words.means("flag", heading) or contents.other_quantity(heading) not in (None, _QUANTITIES[role]):
        return False
    if not values.is_numeric(table.column(index)):
        return False
    sample = values.sample(table.column(index))
    return role == "dew_point" or bool(((sample < 0) | (sample > _MOST_DEGREES)).mean() < 0.25)


def _by_headings(table: Table) -> dict[str, tuple[int, Weather]]:
    found: dict[str, tuple[int, Weather]] = {}
    for index, heading in enumerate(table.headings):
        role = next((role for role in ("dew_point", "direction", "gust", "wind") if words.means(role, heading)), "gust")
        role = "direction" if role == "wind" and contents.other_quantity(heading) == "angle" else role
        if role not in ("gust", *found) and table.roles.get(index, role) == role and _bears_out(table, index, role):
            found[role] = index, celsius(heading) if role == "dew_point" else Weather(heading)
    return found


def _of_agency(table: Table, agency: Agency) -> dict[str, tuple[int, Weather]]:
    return {
        role: (index, column)
        for role, column in agency.weather.items()
        if (index := table.named(column.heading)) is not None and table.roles.get(index) != "ignored"
    }


def add(table: Table, readings: Readings, agency: Agency | None, where: values.Where) -> dict[int, str]:
    """Add the table's dew point and wind to the readings, and return the unit of each such column, for the plan."""
    columns = _of_agency(table, agency) if agency and agency.weather else _by_headings(table)
    for role, (index, column) in columns.items():
        table.roles[index] = role
        numbers = values.read_numbers(table.column(index), where, _NO_VALUE)
        readings.weather[role] = np.round(numbers * column.factor + column.offset, 2)
    if "wind" in columns:
        readings.wind_unit = (agency.wind_unit if agency else "") or speed_unit(columns["wind"][1].heading)
    too_warm = readings.weather.get("dew_point", np.zeros(1)) > WARMEST_DEW_POINT
    if too_warm.any():
        raise PmpxlError(
            f"{where(int(too_warm.argmax()))}: no air has a dew point of "
            f"{readings.weather['dew_point'][too_warm][0]:g} C. "
            "Mend it or, if the column is in Fahrenheit, put (F) in its heading."
        )
    said = {"direction": "degrees", "wind": f"speeds in {readings.wind_unit or 'an unstated unit'}"}
    return {
        index: said.get(role, "degrees F" if column.offset else "degrees C")
        for role, (index, column) in columns.items()
    }
