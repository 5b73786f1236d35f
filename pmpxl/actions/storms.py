"""The action that hands a study's design storm, or a set of storms, to a flood model. It recalculates the study."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from pmpxl import files
from pmpxl.actions.outcome import Outcome, Progress, unwatched
from pmpxl.actions.outputs import check_output
from pmpxl.errors import PmpxlError

if TYPE_CHECKING:
    from pmpxl.reports.model_files.storm import Storm

STORM_START = datetime(2000, 1, 1)


def _worst_depths(storm: "Storm") -> list[str]:
    from pmpxl.reports.model_files.steps import in_words
    from pmpxl.studies.templates import depth_text

    worst = [f"{depth_text(depth, storm.unit)} in {in_words(seconds)}" for seconds, depth in storm.worst.items()]
    return [f"Its worst depths: {'; '.join(worst)}."] if worst else []


def _headline(storm: "Storm") -> tuple[str, str]:
    from pmpxl.studies.templates import depth_text

    count = len(storm.depths)
    return storm.name, f"{depth_text(sum(storm.depths), storm.unit)}, {count} {'steps' if count > 1 else 'step'}"


def storm_period(workbook: Path) -> str | None:
    """Give the return period of a study's storm as it was saved, or None if it has none, as for a PMP."""
    from pmpxl.reports.model_files.storm_set import has_period
    from pmpxl.xlsx.workbook import Workbook

    if not has_period(book := Workbook.open(workbook)):
        return None
    return f"{period:.9g}" if isinstance(period := book.value("in_return_period"), float) else ""


def storm(
    workbook: Path,
    output: Path,
    file_format: str | None = None,
    start: datetime = STORM_START,
    settings: Iterable[str] = (),
    *,
    force: bool = False,
    durations: str | None = None,
    return_periods: str | None = None,
    progress: Progress = unwatched,
) -> Outcome:
    """Write a study's design storm for a flood model. With no format named, the output's suffix decides.

    Either list, such as "30min,1,6" or "10,100", makes it a set: each duration at each return period, in one file.
    """
    from pmpxl.reports.model_files import set_lists, storm_files, storm_set
    from pmpxl.reports.model_files.storm import Delivery, Storm
    from pmpxl.reports.study import Study

    chosen = storm_files.choose(file_format, output.suffix)
    check_output(output, (chosen.suffix,) if file_format else tuple(storm_files.USUAL), force, reads=[workbook])
    lengths = [] if durations is None else set_lists.durations(durations)
    periods = [] if return_periods is None else set_lists.return_periods(return_periods)
    study = Study(workbook, settings, will_vary=bool(lengths or periods))
    if "out_hyetograph" not in study.book.names():
        raise PmpxlError(f"{workbook} has no design storm. Use a station, physical, IDF or catchment study.")
    if lengths or periods:
        delivery, notes, warnings = storm_set.compute(study, lengths, periods, start, progress)
        headlines = list(map(_headline, delivery.storms))
    else:
        only = Storm.of(study, start)
        delivery, warnings = Delivery([only], [*study.storm_warnings, *only.warnings]), study.warnings + only.warnings
        size = f"{study.text('out_storm_depth')} {study.unit} in {study.text('calc_storm_h')} h."
        headlines, notes = [], [f"{size} {study.text('doc_storm_shape')}"]
    if len(delivery.storms) == 1:
        notes += _worst_depths(delivery.storms[0])
    content, advice = chosen.write(delivery)
    files.write_bytes(output, content)
    return Outcome([output], headlines, [*notes, *advice], warnings)
