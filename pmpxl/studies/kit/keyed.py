"""How a study's tables of inputs are keyed, so that newer files can be merged into them by year and by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pmpxl.records.options import Options
from pmpxl.studies.kit.saved_values import SavedStudy

# "record" is the table of annual maxima. "peaks" and "storms" were chosen from a whole series, so they cannot be
# added to, and are renewed only by a whole series.
Role = Literal["record", "peaks", "storms", "other"]


@dataclass(frozen=True, kw_only=True)
class Keyed:
    """Ranges of inputs that share their rows, each row being known by its keys and never by its place.

    Attributes:
        what: What the rows are, in the plural, for a message.
        keys: The inputs that name a row. A table with none, such as an outline, is replaced as a whole.
        data: The inputs that files give, each with its words in a message. The first is the main one.
        details: The inputs that describe the main one, and are replaced with it.
        own: The inputs that only the user fills, which stay with their row.
        depths: Those of the keys and the data that are in the study's unit.
        leave_out: The input in which the user leaves a row out, or pmpxl marks a year as incomplete.
        share: The detail that is the share of the year recorded.
        step: The input of the user's own that has the hours between a gauge's readings.
        columns: The table that heads the columns of the main input, if that is a block.
        hours: For a key of durations as people type them, the name of the cells that give them in hours.
        across: Whether its rows run across the sheet.
        by_year: Whether its key is a year.
        is_sorted: Whether its rows must be in the order of their keys.
        has_whole_rows: Whether a row has meaning only as a whole, and is never merged cell by cell.
        role: What it is to the study.
    """

    what: str
    keys: tuple[str, ...] = ()
    data: Mapping[str, str] = field(default_factory=dict)
    details: tuple[str, ...] = ()
    own: tuple[str, ...] = ()
    depths: tuple[str, ...] = ()
    leave_out: str = ""
    share: str = ""
    step: str = ""
    columns: "Keyed | None" = None
    hours: Mapping[str, str] = field(default_factory=dict)
    across: bool = False
    by_year: bool = False
    is_sorted: bool = False
    has_whole_rows: bool = False
    role: Role = "other"

    @property
    def main(self) -> str:
        return next(iter(self.data), "")

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.keys, *self.data, *self.details, *self.own, *filter(None, [self.leave_out]))


@dataclass(frozen=True, kw_only=True)
class Update:
    """How newer files go into a saved study.

    Attributes:
        tables: The tables that files fill. Every other input is the user's, and is carried as it is.
        from_files: Lays out the newer files with what the saved study knows, where they may be too few for a study.
        prepare: Changes the entries of the saved study and of the files in place, so that their keys agree.
        step: The input that says how often the gauge is read.
        is_of_one_gauge: Whether the files must be of the gauge that the study names.
    """

    tables: Sequence[Keyed] = ()
    from_files: Callable[[SavedStudy, Sequence[Path], Options], bytes] | None = None
    prepare: Callable[[SavedStudy, SavedStudy], None] = lambda saved, newer: None
    step: str = ""
    is_of_one_gauge: bool = False
