"""NOAA's tables: daily and hourly orders from Climate Data Online, and Atlas 14's annual maxima."""

import re

from pmpxl.records.agencies.agency import Agency, Weather
from pmpxl.records.sources.grid import Table

_FAHRENHEIT = 1 / 1.8, -32 / 1.8
_ATLAS_STATION = re.compile(r"(\d\d-\d{4})\s*,(.*),\s*[A-Z]{2}\s*,\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*,.*")

# It is ordered in either unit, and does not say which.
DAILY = Agency(
    ("STATION", "DATE", "PRCP"),
    "PRCP",
    None,
    rejected=("PRCP_ATTRIBUTES", r"[^,]*,[a-z],.*|p,.*"),
    accumulated=("MDPR", "DAPR"),
)


def hourly(table: Table) -> Agency:
    """Describe a table of Local Climatological Data.

    Special reports between the hourly ones repeat part of the hour's rain.

    Version 2 is metric, and is known by the decimals in its temperatures.
    """
    is_metric = False
    if (temperature := table.named("HourlyDryBulbTemperature")) is not None:
        is_metric = any(re.search(r"\.[1-9]", text) for text in table.column(temperature)[:200])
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


def is_atlas_14(start: str) -> bool:
    return any(_ATLAS_STATION.fullmatch(line.strip()) for line in start.split("\n")[:5])


def atlas_14_as_table(text: str) -> str:
    """Rewrite Atlas 14's annual maxima, in inches, as one table.

    The file has a line for each station, and then its dates and depths.
    """
    title = re.search(r"(?m)^\s*(\d+-[a-z]+), Annual Max", text)
    lines, station = [], ""
    for line in text.split("\n"):
        if found := _ATLAS_STATION.fullmatch(line.strip()):
            station, line = ";".join([found[1], found[2].strip().replace(";", ","), found[3], found[4]]), ""
        elif station and (reading := re.fullmatch(r"\s*(?:(\S+)/)?(\S+)\s+(\S+)\s*", line)):
            day = "{2}-{0}-{1}".format(*reading[1].partition("/")[::2], reading[2]) if reading[1] else ""
            line = ";".join([station, reading[2], day, reading[3]])
        if not station:
            line = ""
        elif line.strip() and line.count(";") < 6:
            line = f"{station};{line};;{line}"
        lines.append(line)
    lines[0] = f"station;name;latitude;longitude;year;date;maximum {title[1] if title else ''} (in)"
    return "\n".join(lines)
