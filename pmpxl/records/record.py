"""What reading a file gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats
from pmpxl.core.series.annual_maxima import Peaks, Series, Times
from pmpxl.errors import ByHand

Dated = list[tuple[np.datetime64, float]]

# An empty cell that --blank dry makes dry. It counts as 0, and its sign tells it from a 0 that somebody wrote.
BLANK = -0.0
# The word that stands beside a year that was dropped as incomplete, in a study's "Leave out?" column.
INCOMPLETE = "incomplete"


class Note(NamedTuple):
    """A note of something assumed or dropped. A warning could change a design value, and goes on the summary."""

    text: str
    is_warning: bool = False


class Mistyped(Note):
    """A note of a cell that cannot be read. They are gathered, so that one question lists them all."""


class Foremost(Note):
    """A warning about the whole record, which a study's summary puts before any other."""


class Gaps(Note):
    """A note of the years for which a table gives no maximum.

    A network's study leaves this out: there, gaps are the rule.
    """


class Maximum(NamedTuple):
    year: int | None
    depth: float
    ends: datetime | None = None
    completeness: float | None = None


@dataclass
class Readings:
    """One station's depths as one table gives them: in any order and any unit, perhaps with repeats.

    `period` is "Y" for annual maxima, "M" for monthly values, and "D" for a series of days or less.
    `accumulations` (totals over several days) and `doubtful` values are already missing in `depths`.
    """

    place: str
    times: Times
    depths: Floats
    period: str
    units: str | None
    lines: NDArray[np.int64]
    station: str = ""
    name: str = ""
    title: str = ""
    position: tuple[float, float] | None = None
    duration_h: float | None = None
    first_month: int = 1
    ends: Times | None = None
    accumulations: Dated = field(default_factory=list)
    doubtful: Dated = field(default_factory=list)
    weather: dict[str, Floats] = field(default_factory=dict)
    wind_unit: str = ""
    column: str = ""
    per_hours: float | None = None  # the depths are still intensities, over this many hours
    as_written: float = 1  # the factor by which the depths differ from the file's numbers
    is_agency: bool = False
    is_gridded: bool = False
    span_h: float | None = None  # the time that the file says each value covers
    usual_span_h: float | None = None  # the time that such values cover as they are published

    def subset(self, rows: NDArray[np.int64]) -> "Readings":
        times = self.times[rows]
        return replace(
            self,
            times=times,
            depths=self.depths[rows],
            lines=self.lines[rows],
            ends=None if self.ends is None else self.ends[rows],
            accumulations=[each for each in self.accumulations if each[0] in times],
            weather={name: column[rows] for name, column in self.weather.items()},
        )


@dataclass
class Record:
    """One station's rainfall in mm or inches: a series, or annual maxima for one duration.

    `station` is its identifier, or its name if it has none. `position` is latitude and longitude.
    `incomplete` has the years that were dropped from `maxima`, each with the greatest depth that it recorded.
    """

    station: str
    units: str
    series: Series | None = None
    maxima: list[Maximum] = field(default_factory=list)
    duration_h: float | None = None
    observation_units: int | None = None
    notes: list[Note] = field(default_factory=list)
    source: str = ""
    checksum: str = ""
    name: str = ""
    position: tuple[float, float] | None = None
    accumulations: Dated = field(default_factory=list)
    doubtful: Dated = field(default_factory=list)
    weather: dict[str, Series] = field(default_factory=dict)
    wind_unit: str = ""
    peaks: Peaks | None = None
    incomplete: list[Maximum] = field(default_factory=list)
    by_hand: ByHand | None = field(default=None, compare=False, repr=False)  # how to set roles, among several stations

    @property
    def depths_by_year(self) -> dict[int, float]:
        """Map each year to its maximum. Maxima that have no year are numbered from 1."""
        return {each.year or number: each.depth for number, each in enumerate(self.maxima, start=1)}

    @property
    def every_year(self) -> list[Maximum]:
        """List the maxima with the incomplete years among them, as a study's table of maxima has them."""
        if not self.incomplete:
            return self.maxima
        return sorted([*self.maxima, *self.incomplete], key=lambda each: each.year or 0)

    @property
    def title(self) -> str:
        return f"{self.name} ({self.station})" if self.name and self.name != self.station else self.station


def is_blank(depths: Floats) -> NDArray[np.bool_]:
    """Mark the depths that are BLANK."""
    return np.asarray((depths == 0) & np.signbit(depths))


def listed(items: Iterable[object], most: int = 12) -> str:
    """Join items with commas for a note, and cut the list short if it is long."""
    words = [str(item) for item in items]
    return ", ".join(words[:most]) + (f" and {len(words) - most:,} more" if len(words) > most else "")
