"""The IDF study: depth and intensity for any duration and return period, and the design storm from them."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.record import Record
from pmpxl.records.series import selection
from pmpxl.studies.idf import curves, data, nesting, plots, screening, summary, texts, updating, upgrading
from pmpxl.studies.idf.figures import FIGURES
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.storm import borrowed

_TABS = (
    Tab("Data", Job.TYPING, "A column of annual maxima for each duration"),
    Tab("IDF", Job.RESULTS, "Depths and intensities, and the model behind them"),
    *storm.TABS,
)


def build(
    records: list[Record] | None = None, lent: storm.Borrowed | None = None, entered: Entered | None = None
) -> bytes:
    """Lay out the workbook for each duration's annual maxima, or the blank template."""
    records, lent = records or [], lent or storm.Borrowed()
    book = StudyBook(
        "idf", "Intensity-duration-frequency study", _TABS, has_data="COUNTA(in_duration_maxima)>0", entered=entered
    )
    data.write(book, [*map(lent.credited, records[:1]), *records[1:]])
    hours = [*(each.duration_h or 24 for each in records), *book.entered.numbers("in_durations_h")]
    curves.write(book, longest_h=max(hours, default=24))
    basis = nesting.storm_basis(book.workings)
    storm_checks = storm.write(book, basis, lent)
    nesting.write_other_periods(book.workings, basis)
    record_checks = screening.write(book.workings)
    texts.write_steps(book.workings)
    plots.write(book.workings)
    return book.close(
        summary.write(book, records[0].title if records else ""),
        checks=[*texts.CHECKS, *record_checks, *storm_checks],
        methods=texts.METHODS,
        references=texts.REFERENCES,
        notes=[*(note for each in records for note in each.notes), *lent.notes],
    )


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    """Read one station's files, and lay out the workbook for all of its durations."""
    durations = selection.one_station(reading.read(borrowed.records_among(paths, options), options), options)
    records = selection.all_durations(durations, options)
    return build(records, borrowed.read(records[0], paths, options))


def _rebuild(saved: SavedStudy) -> bytes:
    return build([saved.provenance()], entered=saved.entered)


TEMPLATE = Template(
    name="idf",
    label="IDF",
    title="IDF study",
    blank=build,
    from_files=from_files,
    headlines=(
        ("Station", "{in_station}"),
        ("Record", "{out_years} years, for {calc_durations} durations"),
        ("Model", "theta {out_idf_theta} h, eta {out_idf_eta}, shape {out_idf_shape}"),
        (
            "Design depth",
            "{out_design_depth:depth} in {in_duration_h} h at {in_return_period} years, before any factor",
        ),
        ("With every factor", "{out_design_depth_factored:depth}"),
    ),
    figures=FIGURES,
    upgrade=Upgrade(rebuild=_rebuild, faults=upgrading.faults),
    update=updating.UPDATE,
    has_storm=True,
    reads_one_duration=False,
)
