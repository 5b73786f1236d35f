"""What a user can say about a file that the file does not say itself. Each is a flag of the commands."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pmpxl.core.physical_pmp import persisting_values
from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.errors import PmpxlError
from pmpxl.records.units import DEPTHS, hours_in

CHOICES = {
    "units": tuple(DEPTHS),
    "dates": ("day-first", "month-first"),
    "dash": ("dry", "missing"),
    "blank": ("dry", "missing"),
    "monthly": ("maxima", "totals"),
    "duplicates": ("first", "last", "larger", "missing", "sum"),
    "values": ("depths", "intensities", "running-total"),
    "across": ("stations", "months", "days", "hours"),
    "decimal": ("point", "comma"),
    "footnoted": ("keep", "drop"),
    "mistyped": ("skip",),
    "uneven": ("total", "drop"),
    "calendar": ("standard", "360-day", "no-leap"),
    "blocks": ("join", "stations", "first"),
    "keep": ("study", "files"),
}
_SYNONYMS = {
    "inch": "in",
    "inches": "in",
    "metres": "m",
    "meters": "m",
    "tenths": "0.1mm",
    "dmy": "day-first",
    "mdy": "month-first",
}


def hours(text: str) -> float:
    """Read a duration as a user types it, in hours."""
    found = float(text) if re.fullmatch(r"[0-9]*\.?[0-9]+", text.strip()) else hours_in(text)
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
    dry: tuple[str, ...] = ()
    decimal: str | None = None
    footnoted: str | None = None
    mistyped: str | None = None
    heading_row: int | None = None
    date_column: str | None = None
    year_column: str | None = None
    month_column: str | None = None
    day_column: str | None = None
    day_number_column: str | None = None
    time_column: str | None = None
    station_column: str | None = None
    duration_column: str | None = None
    zone_column: str | None = None
    flag_column: str | None = None
    blocks: str | None = None
    calendar: str | None = None
    span: str | None = None
    at: str | None = None
    role: tuple[str, ...] = ()  # each as FILE:COLUMN=ROLE, for a table that goes with a study
    ignore: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    across: str | None = None
    durations: str | None = None
    values: str | None = None
    start: str | None = None
    step: str | None = None
    tip: float | None = None
    uneven: str | None = None
    rule: YearRule = field(default_factory=YearRule)
    storms: int = 8
    persisting_h: float = persisting_values.HOURS
    sector: tuple[float, float] | None = None
    basin: Path | None = None  # a catchment's outline
    nearby: tuple[Path, ...] = ()  # other gauges, which lend their ratios by duration
    weights: tuple[float, ...] = ()  # of its gauges, where it has no outline
    many_stations: bool = False  # unnamed columns of depths are stations, not a doubt over which is rain
    keep: str | None = None  # in an update, whose value stands where the study and the files disagree
    weather: bool = False  # read dew point and wind too

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (given := getattr(self, name)) is not None:
                word = _SYNONYMS.get(given.strip().casefold(), given.strip().casefold())
                if word not in choices:
                    raise PmpxlError(f'--{name} is "{given}". Use one of: {", ".join(choices)}.')
                setattr(self, name, word)

    def answered(self, flags: Sequence[str]) -> "Options":
        """Return these options with the flags of an answer to a question applied."""
        options = self
        for flag, text in zip(flags[::2], flags[1::2], strict=True):
            name = flag.removeprefix("--").replace("-", "_")
            change: dict[str, Any]
            if hasattr(options.rule, name):
                change = {"rule": replace(options.rule, **{name: int(text)})}
            elif name == "duration":
                change = {"duration_h": hours(text)}
            elif isinstance(earlier := getattr(options, name), tuple):
                change = {name: (*earlier, text)}
            else:
                change = {name: {"heading_row": int, "year": int, "tip": float}.get(name, str)(text)}
            options = replace(options, **change)
        return options
