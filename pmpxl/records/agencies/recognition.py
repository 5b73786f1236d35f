"""Telling which agency a file is from. An agency is known by its headings, so a copy with no preamble reads alike."""

from pmpxl.records.agencies import bom, ecad, environment_canada, knmi, noaa
from pmpxl.records.agencies.agency import Agency
from pmpxl.records.sources.grid import Table


def recognise(table: Table) -> Agency | None:
    known = noaa.hourly(table), noaa.DAILY, bom.DAILY, ecad.DAILY, knmi.RAIN_GAUGE, knmi.WEATHER_STATION
    return next((each for each in known if all(table.named(name) is not None for name in each.signature)), None)


def as_one_table(text: str) -> str:
    """Rewrite a file that is not one plain table, keeping each reading on its line."""
    start = text[:20_000]
    if noaa.is_atlas_14(start):
        return noaa.atlas_14_as_table(text)
    if environment_canada.is_idf_file(start):
        return environment_canada.as_table(text)
    return text
