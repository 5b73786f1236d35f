"""What actions give back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pmpxl.records.record import Note

if TYPE_CHECKING:
    from pmpxl.hosts.recalc import Problem

# Called as each step starts, with what it does, how many steps are done, and how many there are.
Progress = Callable[[str, int, int], None]


def unwatched(doing: str, done: int, steps: int) -> None:
    """Ignore the progress of an action that nobody watches."""


@dataclass
class Outcome:
    """What an action wrote and has to say.

    `headlines` are a study's main results as label and text, and `problems` the cells that ended in an error.
    """

    written: list[Path] = field(default_factory=list)
    headlines: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list["Problem"] = field(default_factory=list)

    def add_problems(self, problems: Sequence["Problem"]) -> None:
        """Record the problems of a recalculation. A link is no fault, so it is a warning, which --strict lets pass."""
        self.warnings += [str(problem) for problem in problems if problem.kind == "link"]
        self.problems += [problem for problem in problems if problem.kind != "link"]


class Listing(NamedTuple):
    """A table that is given back in place of a file."""

    headings: list[str]
    rows: list[Sequence[str | float | None]]
    notes: list[Note]
