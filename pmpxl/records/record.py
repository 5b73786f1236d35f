"""What reading a file gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from pmpxl.core.maxima import Series


class Note(NamedTuple):
    """Something assumed or dropped. A warning could change a design value, and goes on the summary."""

    text: str
    is_warning: bool = False


class Maximum(NamedTuple):
    year: int | None
    depth: float
    ends: datetime | None = None
    completeness: float | None = None


@dataclass
class Record:
    """One station's rainfall: a series, or annual maxima for one duration. None is "the file does not say"."""

    station: str
    units: str | None
    series: Series | None = None
    maxima: list[Maximum] = field(default_factory=list)
    duration_h: float | None = None
    observation_units: int | None = None
    notes: list[Note] = field(default_factory=list)
    source: str = ""
    checksum: str = ""


def listed(items: Iterable[object], most: int = 12) -> str:
    """A list for a note, cut short if it is long."""
    words = [str(item) for item in items]
    return ", ".join(words[:most]) + (f" and {len(words) - most:,} more" if len(words) > most else "")
