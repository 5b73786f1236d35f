"""What is peculiar to each agency's tables. The general reader does the rest.

An agency is known by its headings, so a copy without its preamble reads the same.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pmpxl.records.layouts.values import Marks
from pmpxl.records.sources.grid import Table


class Weather(NamedTuple):
    """A column, and the sum that turns it into degrees Celsius, degrees of direction, or a speed."""

    heading: str
    factor: float = 1
    offset: float = 0


@dataclass(frozen=True)
class Agency:
    """Patterns are regular expressions for a whole cell, in lower case."""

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


_FAHRENHEIT = 1 / 1.8, -32 / 1.8
_BUREAU_RAIN = "Rainfall amount (millimetres)"


def _local_climatological_data(is_metric: bool) -> Agency:
    """NOAA's hourly reports. Special reports between them repeat part of the hour's rain. Version 2 is metric."""
    return Agency(
        ("HourlyPrecipitation", "REPORT_TYPE"),
        "HourlyPrecipitation",
        "mm" if is_metric else "in",
        suspect=r".+s|\*",
        only=("REPORT_TYPE", "fm-15|sao|sy-mt|sy-sa"),
        weather={
            "dew_point": Weather("HourlyDewPointTemperature", *((1, 0) if is_metric else _FAHRENHEIT)),
            "wind": Weather("HourlyWindSpeed"),
            "direction": Weather("HourlyWindDirection"),
        },
        wind_unit="m/s" if is_metric else "mph",
    )


_AGENCIES = (
    # NOAA Climate Data Online, daily: it is ordered in either unit, and does not say which.
    Agency(
        ("STATION", "DATE", "PRCP"),
        "PRCP",
        None,
        rejected=("PRCP_ATTRIBUTES", r"[^,]*,[a-z],.*|p,.*"),
        accumulated=("MDPR", "DAPR"),
    ),
    # Australia's Bureau of Meteorology.
    Agency(
        (_BUREAU_RAIN, "Quality"),
        _BUREAU_RAIN,
        "mm",
        unchecked=("Quality", "n"),
        accumulated=(_BUREAU_RAIN, "Period over which rainfall was measured (days)"),
    ),
    # The European Climate Assessment & Dataset.
    Agency(("RR", "Q_RR"), "RR", "0.1mm", rejected=("Q_RR", "1|9"), name=r"series of station (.+?) \(STAID"),
    # KNMI: its rain gauges, and its weather stations by the hour or the day.
    Agency(("STN", "YYYYMMDD", "RD"), "RD", "0.1mm", trace="-1"),
    Agency(
        ("STN", "YYYYMMDD", "RH"),
        "RH",
        "0.1mm",
        trace="-1",
        weather={"dew_point": Weather("TD", 0.1), "wind": Weather("FH", 0.1), "direction": Weather("DD")},
        wind_unit="m/s",
    ),
)


def recognise(table: Table) -> Agency | None:
    has_decimals = False
    if (temperature := table.named("HourlyDryBulbTemperature")) is not None:
        has_decimals = any(re.search(r"\.[1-9]", text) for text in table.column(temperature)[:200])
    known = (_local_climatological_data(has_decimals), *_AGENCIES)
    return next((each for each in known if all(table.named(name) is not None for name in each.signature)), None)


_ATLAS_STATION = re.compile(r"(\d\d-\d{4})\s*,(.*),\s*[A-Z]{2}\s*,\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*,.*")


def _atlas_14(text: str) -> str:
    """NOAA Atlas 14's annual maxima, in inches: a line for each station, then its dates and depths."""
    title = re.search(r"(?m)^\s*(\d+-[a-z]+), Annual Max", text)
    lines, station = [], ""
    for line in text.split("\n"):
        if found := _ATLAS_STATION.fullmatch(line.strip()):
            station, line = ";".join([found[1], found[2].strip().replace(";", ","), found[3], found[4]]), ""
        elif station and (reading := re.fullmatch(r"\s*(?:(\S+)/)?(\S+)\s+(\S+)\s*", line)):
            day = "{2}-{0}-{1}".format(*reading[1].partition("/")[::2], reading[2]) if reading[1] else ""
            line = ";".join([station, reading[2], day, reading[3]])
        lines.append(
            f"{station};{line};;{line}" if line.strip() and line.count(";") < 6 and station else line * bool(station)
        )
    lines[0] = f"station;name;latitude;longitude;year;date;maximum {title[1] if title else ''} (in)"
    return "\n".join(lines)


def _environment_canada(text: str) -> str:
    """An IDF file's first table, of annual maxima in mm. Tables of fitted values follow it."""
    table = re.split(r"(?m)^\s*(?:-{20,}\s*\n\s*)?# Yrs\.", text)[0]
    name = re.search(r"(?m)^ (\S.*?) {2,}[A-Z]{2} {2,}\w{7}\s*$", table)
    start = re.search(r"(?m)^\s*Year +5 min", table)
    assert start
    return (
        f"Station: {name[1] if name else ''}\nMaxima (mm)"
        + "\n" * max(1, table.count("\n", 0, start.start()) - 1)
        + table[start.start() :]
    )


def as_one_table(text: str) -> str:
    """Rewrites the files that are not one plain table, keeping each reading on its line."""
    start = text[:20_000]
    if any(_ATLAS_STATION.fullmatch(line.strip()) for line in start.split("\n")[:5]):
        return _atlas_14(text)
    if re.search(r"(?m)^\s*Year +5 min +10 min(?s:.*)# Yrs\.", start):
        return _environment_canada(text)
    return text
