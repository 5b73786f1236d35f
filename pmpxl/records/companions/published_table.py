"""A user's own table of published depths: a row for each, or return periods, durations or areas across."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

from pmpxl.core.statistical_pmp.world_records import world_record_mm
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.records import words
from pmpxl.records.companions import across, figures
from pmpxl.records.companions.listing import Listing
from pmpxl.records.companions.roles import PMP
from pmpxl.records.record import listed

_LONGEST_LABEL = 60
_LONGEST_RECORD_H = 360


@dataclass(frozen=True)
class PublishedValue:
    """One published depth.

    `return_period` is None for a PMP, and `area_km2` is 0 for a point.

    `is_partial`: the period is an average recurrence interval, from a partial-duration series.
    """

    source: str
    hours: float
    depth: float
    return_period: float | None = None
    area_km2: float = 0.0
    is_partial: bool = False


def _implied_period(listing: Listing, source: str) -> float:
    """Find the return period of a depth that has none, in its heading, its source or the title. Else it is a PMP."""
    heading, title = listing.heading("depth"), listing.plan.block.table.preamble
    given = [each.heading for each in listing.plan.given.values()]
    for text in (*given, heading, source, title):
        if PMP.search(words.plain(text)):
            return math.inf
        if years := re.search(r"(\d[\d,]*)[ -]?(year|yr)s?\b(?! of)", text, re.I):
            if text is title and years[0].casefold().endswith("s"):
                break  # the length of a record
            listing.note(f'gives no return period beside "{years[0]}", so that was taken as one')
            return float(years[1].replace(",", ""))
        if text is not title and (found := figures.period(across.value_in(text, "return_period"))) and found[1]:
            listing.note(f'gives no return period beside "{text}", so it was taken from that')
            return found[0] if found[1].name == "years" else 100 / found[0]
    listing.note("has depths with no return period, which were taken as PMPs")
    return math.inf


def _warn_of_doubts(listing: Listing, found: list[PublishedValue], units: str) -> None:
    def curve(value: PublishedValue) -> tuple[str, float, float]:
        return value.source, value.return_period or 0, value.area_km2

    table = listing.plan.block.table
    unread = [
        each for index, each in enumerate(table.headings) if each and index not in table.roles | listing.plan.given
    ]
    if unread:
        listing.note(f"has columns that were not read: {listed(unread)}")
    for value in found:
        depth_mm = value.depth * MM_PER_UNIT[units]
        if 1 / 60 <= value.hours <= _LONGEST_RECORD_H and depth_mm > world_record_mm(value.hours):
            listing.note(
                f"has {depth_mm:,.0f} mm in {value.hours:g} h, which is above the world record. Check the units"
            )
    for shorter, longer in pairwise(sorted(found, key=lambda value: (curve(value), value.hours))):
        if curve(shorter) == curve(longer) and longer.depth < shorter.depth:
            listing.note(f"gives less for {longer.hours:g} h than for {shorter.hours:g} h, under {longer.source}")


def values(listing: Listing, units: str) -> list[PublishedValue]:
    """Read each depth, in `units`. Those that name no source take the file's name."""
    found: dict[tuple[object, ...], PublishedValue] = {}
    columns = listing.hours(), listing.depths(units), listing.numbers("return_period"), listing.numbers("area")
    for entry, (source, hours, depth, period, area) in enumerate(zip(listing.texts("source"), *columns, strict=True)):
        if not (hours and depth):
            role = "depth" if hours else "duration"
            raise figures.unreadable(listing.where(entry), role, listing.texts(role)[entry])
        if (period := period or _implied_period(listing, source)) < 1:
            raise figures.unreadable(listing.where(entry), "return_period", listing.texts("return_period")[entry])
        short = source if len(source) <= _LONGEST_LABEL else source[: _LONGEST_LABEL - 1] + "…"
        years = None if math.isinf(period) else round(period, 8)
        value = PublishedValue(short or listing.source.path.stem, hours, depth, years, area or 0.0)
        if found.setdefault((source, hours, years, value.area_km2), value) != value:
            raise PmpxlError(
                f"{listing.where(entry)} gives a second depth for the same source, duration, return period and area. "
                "Keep one, or give each its own source."
            )
    _warn_of_doubts(listing, list(found.values()), units)
    return list(found.values())
