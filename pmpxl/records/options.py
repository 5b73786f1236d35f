"""What a user can say about a file that the file does not say itself. Each is a flag of the commands."""

import re
from dataclasses import dataclass, field

from pmpxl.core.physical_pmp import persisting_values
from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.errors import PmpxlError
from pmpxl.records import words

# Name: the unit that depths are given back in, and the factor to it.
UNITS = {"mm": ("mm", 1.0), "in": ("in", 1.0), "cm": ("mm", 10.0), "0.1mm": ("mm", 0.1), "0.01in": ("in", 0.01)}
CHOICES = {
    "units": tuple(UNITS),
    "dates": ("day-first", "month-first"),
    "dash": ("dry", "missing"),
    "blank": ("dry", "missing"),
    "monthly": ("maxima", "totals"),
    "duplicates": ("first", "last", "larger", "missing"),
}
_SYNONYMS = {"inch": "in", "inches": "in", "tenths": "0.1mm", "dmy": "day-first", "mdy": "month-first"}


def hours(text: str) -> float:
    """A duration as a user types it."""
    found = float(text) if re.fullmatch(r"[0-9]*\.?[0-9]+", text.strip()) else words.hours_in(text)
    if not found or text.strip().startswith("-"):
        raise PmpxlError(f'The duration "{text}" cannot be read. Give hours, or such as 30min or 2d.')
    return found


@dataclass
class Options:
    units: str | None = None
    duration_h: float | None = None
    station: str | None = None
    column: str | None = None
    sheet: str | None = None
    year: int | None = None
    encoding: str | None = None
    dates: str | None = None
    dash: str | None = None
    blank: str | None = None
    monthly: str | None = None
    duplicates: str | None = None
    missing: tuple[str, ...] = ()
    rule: YearRule = field(default_factory=YearRule)
    storms: int = 8
    persisting_h: float = persisting_values.HOURS
    sector: tuple[float, float] | None = None
    many_stations: bool = False  # unnamed columns of depths are stations, not a doubt over which is rain
    weather: bool = False  # read dew point and wind too

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (given := getattr(self, name)) is not None:
                word = _SYNONYMS.get(given.strip().casefold(), given.strip().casefold())
                if word not in choices:
                    raise PmpxlError(f'--{name} is "{given}". Use one of: {", ".join(choices)}.')
                setattr(self, name, word)
