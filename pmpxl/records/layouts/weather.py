"""Dew point and wind beside the rain."""

import re

import numpy as np

from pmpxl.core.physical_pmp.moisture import WARMEST_DEW_POINT
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.agencies.agency import Agency, Weather
from pmpxl.records.layouts import values
from pmpxl.records.record import Readings
from pmpxl.records.sources.grid import Table

_NO_VALUE = r"vrb|var|.+s|-9{2,}(\.9+)?|9{3,}(\.9+)?|990"
_SPEEDS = {"mph": "mph", "km ?h|kph": "km/h", "m s|ms|mps": "m/s", "kts?|kn|knots?": "knots"}


def celsius(heading: str) -> Weather:
    in_fahrenheit = re.search(r"\b(f|degf|fahrenheit)\b", words.plain(heading))
    return Weather(heading, 1 / 1.8, -32 / 1.8) if in_fahrenheit else Weather(heading)


def speed_unit(heading: str) -> str:
    return next((unit for pattern, unit in _SPEEDS.items() if re.search(rf"\b({pattern})\b", words.plain(heading))), "")


def _by_headings(table: Table) -> dict[str, Weather]:
    found: dict[str, Weather] = {}
    for heading in table.headings:
        role = next((role for role in ("dew_point", "direction", "gust", "wind") if words.means(role, heading)), "gust")
        if role != "gust":
            found.setdefault(role, celsius(heading) if role == "dew_point" else Weather(heading))
    return found


def add(table: Table, readings: Readings, agency: Agency | None, where: values.Where) -> None:
    columns = agency.weather if agency and agency.weather else _by_headings(table)
    for role, column in columns.items():
        if (index := table.named(column.heading)) is not None:
            table.roles[index] = role
            numbers = values.read_numbers(table.column(index), where, _NO_VALUE)
            readings.weather[role] = np.round(numbers * column.factor + column.offset, 2)
    if "wind" in columns:
        readings.wind_unit = (agency.wind_unit if agency else "") or speed_unit(columns["wind"].heading)
    too_warm = readings.weather.get("dew_point", np.zeros(1)) > WARMEST_DEW_POINT
    if too_warm.any():
        raise PmpxlError(
            f"{where(int(too_warm.argmax()))}: no air has a dew point of "
            f"{readings.weather['dew_point'][too_warm][0]:g} C. "
            "Mend it or, if the column is in Fahrenheit, put (F) in its heading."
        )
