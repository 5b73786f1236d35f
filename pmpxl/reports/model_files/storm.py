"""A study's design storm, as the files for flood models take it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from pmpxl.core.storms.hyetograph import worst_depth
from pmpxl.errors import PmpxlError
from pmpxl.reports.model_files import steps
from pmpxl.reports.study import Study
from pmpxl.studies.sheets.storm.basis import MOST_STEPS

UNIT_NAMES = {"mm": "millimetres", "in": "inches"}
_BURST_MINUTES = (5, 15, 60, 180, 360, 720, 1440, 2880)


@dataclass(frozen=True)
class Storm:
    """One design storm: its start, its time step and the depth in each step.

    Only a storm of a set has a `name`. `room` is the most steps that its workbook holds.
    """

    label: str
    start: datetime
    exact_seconds: float
    depths: list[float]
    unit: str
    name: str = ""
    room: int = MOST_STEPS

    @classmethod
    def of(cls, study: Study, start: datetime, name: str = "") -> "Storm":
        """Read a study's design storm. The depths are rounded so that they still sum to the storm's."""
        total, duration = study.number("out_storm_depth"), 3600 * study.number("calc_storm_h")
        if isinstance(step_h := study.book.value("calc_step_h"), float) and step_h > 0:
            steps.require_room(study, steps.as_meant(3600 * step_h), [steps.as_meant(duration)])
        if abs(study.number("out_storm_sum") - total) > 1e-6 * total:
            raise study.refusal("out_hyetograph", "does not add up to the storm's depth")
        if (datetime.max - start).total_seconds() < 2 * duration:
            raise PmpxlError(f"--start is {start:%Y-%m-%d}, too near the calendar's end. Give an earlier year.")
        depths, written, so_far = [], 0.0, 0.0
        for depth in study.column("out_hyetograph"):
            if isinstance(depth, float):
                so_far += depth
                depths.append(round(so_far, 4) - written)
                written = round(so_far, 4)
        return cls(study.book.label, start, duration / len(depths), depths, study.unit, name, steps.room_in(study))

    @property
    def seconds(self) -> int:
        """Give the time step as it is written to a file, in whole seconds."""
        return max(1, round(steps.as_meant(self.exact_seconds)))

    @property
    def duration(self) -> float:
        """Give the storm's duration in seconds."""
        return steps.as_meant(self.exact_seconds * len(self.depths))

    @property
    def warnings(self) -> list[str]:
        if abs(self.seconds / self.exact_seconds - 1) <= steps.TOLERANCE:
            return []
        return [
            f"The step of {self.exact_seconds:.4g} s is written as {self.seconds} s, which changes the storm's "
            "duration. Set in_storm_step_min to a whole number of seconds."
        ]

    @property
    def interval(self) -> str:
        """Write the time step as SWMM reads it, in which hours run past 24."""
        return f"{self.seconds // 3600}:{self.seconds // 60 % 60:02}:{self.seconds % 60:02}".removesuffix(":00")

    @property
    def worst(self) -> dict[int, float]:
        """Find the greatest depth in each usual duration that is whole steps and shorter than the storm.

        The durations are in seconds.
        """
        counts = {60 * minutes: divmod(60 * minutes, self.seconds) for minutes in _BURST_MINUTES}
        return {
            seconds: worst_depth(np.array(self.depths), count)
            for seconds, (count, rest) in counts.items()
            if not rest and count < len(self.depths)
        }

    def after(self, count: int) -> datetime:
        """The time at the end of that many steps."""
        return self.start + timedelta(seconds=count * self.seconds)


class Delivery(NamedTuple):
    """What one file holds: a storm or a set, with one start, step and unit, and the warnings that go with them."""

    storms: Sequence[Storm]
    warnings: Sequence[str] = ()

    @property
    def is_set(self) -> bool:
        return bool(self.storms[0].name)

    @property
    def longest(self) -> Storm:
        return max(self.storms, key=lambda storm: len(storm.depths))


class Export(NamedTuple):
    """A file's bytes, and what the modeller must know to use it."""

    content: bytes
    advice: list[str]

    @classmethod
    def of_lines(cls, lines: Sequence[str], advice: list[str]) -> "Export":
        return cls(("\n".join(lines) + "\n").encode("utf-8"), advice)
