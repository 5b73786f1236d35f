"""How an agency's table is described to the general reader."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pmpxl.records.layouts.values import Marks


class Weather(NamedTuple):
    """A column of weather, with the factor and offset that give degrees Celsius, degrees of direction, or a speed."""

    heading: str
    factor: float = 1
    offset: float = 0


@dataclass(frozen=True)
class Agency:
    """The headings, unit and marks of one agency's table.

    Patterns are regular expressions for a whole cell, in lower case.
    """

    signature: tuple[str, ...]
    rain: str
    units: str | None
    trace: str = "(?!)"
    suspect: str = "(?!)"
    rejected: tuple[str, str] = ("", "")  # a column of flags, and those that make a depth missing
    unchecked: tuple[str, str] = ("", "")  # those that leave it in, with a note
    only: tuple[str, str] = ("", "")  # a column, and what it holds in the rows that count
    accumulated: tuple[str, str] = ("", "")  # the columns of a several-day total, and of its days
    name: str = "(?!)"  # finds the station's name in the preamble
    weather: Mapping[str, Weather] = field(default_factory=dict)
    wind_unit: str = ""

    @property
    def marks(self) -> Marks:
        return Marks(self.trace, self.suspect, is_agency=True)
