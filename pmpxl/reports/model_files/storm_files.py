"""The design storm, for a flood model."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.reports.study import Study

_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"
_STATION = "PMPXL"
_STEP_TOLERANCE = 0.005  # 5 minutes gets typed as 0.083 h
_UNIT_NAMES = {"mm": "millimetres", "in": "inches"}
_PROJECTS = {"mm": "an SI project (flow units CMS, LPS or MLD)", "in": "a US project (flow units CFS, GPM or MGD)"}


@dataclass(frozen=True)
class Storm:
    label: str
    start: datetime
    exact_seconds: float
    depths: list[float]
    unit: str

    @classmethod
    def of(cls, study: Study, start: datetime) -> "Storm":
        """The depths are rounded so that they still sum to the storm's."""
        total = study.number("out_storm_depth")
        if abs(study.number("out_storm_sum") - total) > 1e-6 * total:
            raise study.refusal("out_hyetograph", "is cut short")
        depths, written, so_far = [], 0.0, 0.0
        for depth in study.column("out_hyetograph"):
            if isinstance(depth, float):
                so_far += depth
                depths.append(round(so_far, 4) - written)
                written = round(so_far, 4)
        return cls(study.book.label, start, study.number("calc_storm_h") * 3600 / len(depths), depths, study.unit)

    @property
    def seconds(self) -> int:
        """The step as it is written. One that misses whole minutes only by how it was typed is taken to mean them."""
        in_minutes = 60 * round(self.exact_seconds / 60)
        is_near = abs(in_minutes - self.exact_seconds) < min(2, _STEP_TOLERANCE * self.exact_seconds)
        return in_minutes if is_near else max(1, round(self.exact_seconds))

    @property
    def warnings(self) -> list[str]:
        if abs(self.seconds / self.exact_seconds - 1) <= _STEP_TOLERANCE:
            return []
        return [
            f"The step of {self.exact_seconds:.4g} s is written as {self.seconds} s, which changes the storm's "
            "duration. Set in_storm_step_min to a whole number of seconds."
        ]

    @property
    def interval(self) -> str:
        """The step as SWMM reads it, in which hours run past 24."""
        return f"{self.seconds // 3600}:{self.seconds // 60 % 60:02}:{self.seconds % 60:02}".removesuffix(":00")

    def after(self, steps: int) -> datetime:
        return self.start + timedelta(seconds=steps * self.seconds)


class Export(NamedTuple):
    """A file's text, and what the modeller must know to use it."""

    content: str
    advice: list[str]


def hec_hms(storm: Storm) -> Export:
    """Incremental depths, each at the end of its step, as a precipitation gage's table has them."""
    lines = [f"time,depth_{storm.unit}"]
    for number, depth in enumerate(storm.depths, start=1):
        end = storm.after(number)
        clock = f"{end:%H:%M:%S}" if storm.seconds % 60 else f"{end:%H:%M}"
        lines.append(f"{end:%d}{_MONTHS[3 * end.month - 3 : 3 * end.month]}{end:%Y} {clock},{depth:.4f}")
    return Export("\n".join(lines) + "\n", [f"In HEC-HMS, give the gage incremental {_UNIT_NAMES[storm.unit]}."])


def swmm_series(storm: Storm) -> Export:
    """A time-series file of volumes, each at the start of its step. SWMM takes them in the project's own unit."""
    other = "in" if storm.unit == "mm" else "mm"
    advice = [
        f"The depths are in {_UNIT_NAMES[storm.unit]}, and a SWMM time series has no unit: use it only in "
        f"{_PROJECTS[storm.unit]}.",
        f"Any other project would read them as {_UNIT_NAMES[other]}, without a warning. For that, use pmpxl storm "
        "--format swmm-gage.",
        f"In SWMM, set the rain gage's Data Source TIMESERIES, Rain Format VOLUME, Time Interval {storm.interval}.",
    ]
    lines = [f";Design storm from pmpxl, in {storm.unit}. {' '.join(advice)}"]
    lines += [f"{storm.after(number):%m/%d/%Y %H:%M:%S} {depth:.4f}" for number, depth in enumerate([*storm.depths, 0])]
    return Export("\n".join(lines) + "\n", advice)


def swmm_gage(storm: Storm) -> Export:
    """A rain gage file of volumes, each at the start of its step. SWMM converts the gage's unit to the project's."""
    if storm.seconds % 60:
        raise PmpxlError(
            f"{storm.label}: the storm's step is {storm.exact_seconds / 60:.5g} minutes, and a SWMM rain gage file "
            "holds whole minutes only. Give --set in_storm_step_min= a whole number that divides the storm's "
            "duration, or use --format swmm."
        )
    advice = [
        f"The depths are in {_UNIT_NAMES[storm.unit]}. SWMM converts them for a US or an SI project.",
        f"In SWMM, set the rain gage's Data Source FILE, Station ID {_STATION}, Rain Units {storm.unit.upper()}, "
        f"Rain Format VOLUME, Time Interval {storm.interval}.",
    ]
    lines = [f";Design storm from pmpxl, in {storm.unit}. {' '.join(advice)}"]
    lines += [
        f"{_STATION} {storm.after(number):%Y %m %d %H %M} {depth:.4f}" for number, depth in enumerate(storm.depths)
    ]
    return Export("\n".join(lines) + "\n", advice)


class Format(NamedTuple):
    suffix: str
    write: Callable[[Storm], Export]


FORMATS = {
    "hec-hms": Format(".csv", hec_hms),
    "swmm": Format(".dat", swmm_series),
    "swmm-gage": Format(".dat", swmm_gage),
}


def choose(name: str | None, suffix: str) -> Format:
    """The format named, or else the usual one for the file's suffix."""
    if name is None:
        return FORMATS["hec-hms" if suffix.lower() == ".csv" else "swmm"]
    if (word := name.strip().casefold()) not in FORMATS:
        raise PmpxlError(f'--format is "{name}". Use one of: {", ".join(FORMATS)}.')
    return FORMATS[word]
