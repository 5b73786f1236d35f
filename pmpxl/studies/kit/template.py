"""The description of a kind of study. Other code asks this, and never compares a study's name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pmpxl.records.options import Options
from pmpxl.studies.kit.charts import Figure
from pmpxl.studies.kit.keyed import Update
from pmpxl.studies.kit.saved_values import Rows, SavedStudy
from pmpxl.xlsx.workbook import Workbook

MapKind = Literal["stations", "storm", "catchment"]


def _nothing(*_: object) -> list[str]:
    return []


@dataclass(frozen=True, kw_only=True)
class Upgrade:
    """How a saved study is carried into today's template.

    Attributes:
        rebuild: Lays out the template with a saved study's provenance and tables large enough for its entries.
        rearrange: Changes the entries in place, where formats arrange them differently, and says what it left.
        faults: Names the faults of an earlier format that touch a computed study's results.
        old_defaults: Gives the defaults of a saved study's format that have since changed, by input name.
        remarks: Says what else the user should know of the entries that were carried.
    """

    rebuild: Callable[[SavedStudy], bytes]
    rearrange: Callable[[Workbook, dict[str, Rows]], Iterable[str]] = _nothing
    faults: Callable[[Workbook], Iterable[str]] = _nothing
    old_defaults: Callable[[Workbook], Mapping[str, float | str]] = lambda _: {}
    remarks: Callable[[Workbook, dict[str, Rows]], Iterable[str]] = _nothing


@dataclass(frozen=True, kw_only=True)
class Template:
    """A kind of study. The workbooks that it makes are not yet computed.

    Attributes:
        name: The word for `--template`, the name of its folder and of its report's module, and `doc_template`.
        label: Its name in a menu.
        title: The title of its report.
        blank: Lays out the empty workbook.
        from_files: Reads the user's files, and lays out the workbook with their data.
        headlines: The lines that a command prints, each a label and a pattern. See `templates.headlines`.
        figures: Its charts, by the names under which a report places them.
        upgrade: How a saved study of this kind is carried into today's template.
        update: How newer files go into a saved study of this kind.
        place: The input that names the site.
        map: What its map shows, if it has one.
        has_storm: Whether it has a design storm, and so takes nearby gauges.
        takes_outline: Whether it reads a catchment's outline.
        reads_one_duration: Whether `in_duration_h` chooses which maxima are read, and is no ordinary input.
    """

    name: str
    label: str
    title: str
    blank: Callable[[], bytes]
    from_files: Callable[[Sequence[Path], Options], bytes]
    headlines: Sequence[tuple[str, str]]
    upgrade: Upgrade
    update: Update
    figures: Mapping[str, Figure] = field(default_factory=dict)
    place: str = "in_station"
    map: MapKind | None = None
    has_storm: bool = False
    takes_outline: bool = False
    reads_one_duration: bool = True
