"""What a catchment study holds, before it is laid out."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pmpxl.records.record import Note
from pmpxl.studies.kit.entries import Row
from pmpxl.studies.sheets.storm.borrowed import Borrowed

USUAL_HOURS = (1.0, 3.0, 6.0, 12.0, 24.0, 48.0, 72.0)
TABLE_AREAS = (0.0, 10.0, 25.0, 100.0, 250.0, 500.0, 1000.0, 2500.0, 5000.0, 10_000.0, 25_000.0)


@dataclass
class Gauge:
    """A rain gauge of the study. `weight` is the user's own.

    `maxima` are by duration in hours, and then by year. So are the depths of the years dropped as `incomplete`.
    """

    name: str
    title: str = ""
    position: tuple[float, float] | None = None
    step_h: float | None = None
    weight: float | None = None
    is_left_out: bool = False
    maxima: dict[float, dict[int, float]] = field(default_factory=dict)
    incomplete: dict[float, dict[int, float]] = field(default_factory=dict)


class Storm(NamedTuple):
    name: str
    month: int | None = None
    dew_point: float | None = None


class Totals(NamedTuple):
    """A storm's depth at each gauge, by name, over the same `hours`."""

    storm: str
    hours: float
    step_h: float | None
    ends: str
    depths: dict[str, float]


@dataclass
class Basin:
    """All that was read for a catchment study.

    Each kind of `Row` is in the order of its sheet's columns. In the `outline`, an empty row ends a ring.
    """

    name: str = ""
    units: str = "mm"
    outline: list[Row] = field(default_factory=list)
    gauges: list[Gauge] = field(default_factory=list)
    storms: list[Storm] = field(default_factory=list)
    totals: list[Totals] = field(default_factory=list)
    table_areas: tuple[float, ...] = TABLE_AREAS
    tables: list[Row] = field(default_factory=list)
    monthly_dew_points: dict[int, list[float]] = field(default_factory=dict)
    published: list[Row] = field(default_factory=list)
    patterns: list[Row] = field(default_factory=list)
    lent: Borrowed = field(default_factory=Borrowed)
    extraction: str = "The storms were typed, or given as tables."
    notes: list[Note] = field(default_factory=list)
    source: str = ""
    checksum: str = ""

    @property
    def hours(self) -> list[float]:
        return sorted({hours for gauge in self.gauges for hours in gauge.maxima})
