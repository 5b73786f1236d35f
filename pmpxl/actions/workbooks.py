"""The actions that make and recalculate workbooks."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from pmpxl import files
from pmpxl.actions.outcome import Outcome
from pmpxl.actions.outputs import check_output
from pmpxl.errors import PmpxlError

if TYPE_CHECKING:
    from pmpxl.xlsx.workbook import Workbook

MOST_EXPLAINED = 50  # problems after these have no reason, which would take another calculation each
_OTHER_TEMPLATES = {
    "self-test": "pmpxl.studies.self_test",
    "report": "pmpxl.reports.word.default_template",
    "firm": "pmpxl.reports.firm.example_workbook",
}


def compute(book: "Workbook", settings: Iterable[str] = (), *, is_new: bool = False) -> Outcome:
    """Set the inputs and recalculate. Only one of pmpxl's own studies has headlines and warnings.

    A workbook that `is_new` has just been laid out, and holds nothing that a user typed but the settings.
    """
    from pmpxl.hosts.recalc import recalculate
    from pmpxl.saved.settings import set_inputs
    from pmpxl.studies import appearance, templates

    set_inputs(book, settings := list(settings))
    outcome = Outcome()
    outcome.add_problems(recalculate(book, explain=MOST_EXPLAINED, watches_text=bool(settings) or not is_new))
    appearance.refresh(book)
    if "doc_template" in book.names() and book.value("calc_has_data") is True:
        outcome.headlines = templates.headlines(book)
        outcome.warnings += templates.warnings(book)
    return outcome


def _out_of_date(book: "Workbook") -> list[str]:
    from pmpxl.saved.portable import first_stale_cell

    if not (cell := first_stale_cell(book)):
        return []
    return [
        f"This is a portable copy, and values and checks that need Python are out of date, the first at {cell}. Make "
        "the same change in the live workbook to have them."
    ]


def save(book: "Workbook", output: Path, outcome: Outcome) -> Outcome:
    files.write_bytes(output, book.to_bytes())
    outcome.written.append(output)
    return outcome


def recalc(
    workbook: Path,
    output: Path,
    settings: Iterable[str] = (),
    *,
    values_only: bool = False,
    portable: bool = False,
    force: bool = False,
) -> Outcome:
    """Compute a workbook and store the values in it. Each setting is NAME=VALUE."""
    from pmpxl.hosts.recalc import freeze
    from pmpxl.saved import edits, faults
    from pmpxl.saved.values_only import seal
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    if values_only and portable:
        raise PmpxlError("A copy with --values-only has no formulas, and one with --portable has. Choose one of them.")
    book = Workbook.open(workbook)
    # A recalculation keeps all that the workbook holds, so it alone may be saved in its place. A copy may not.
    original = workbook if values_only or portable else None
    check_output(output, (".xlsm",) if workbook.suffix.lower() == ".xlsm" else (".xlsx",), force, reads=[original])
    if portable:
        from pmpxl.saved.portable import portable_copy, require_possible

        require_possible(book)
    is_study, settings = templates.is_study(book), list(settings)
    edit_warnings = edits.review(book, must_compute=bool(settings) or portable) if is_study else []
    outcome = compute(book, settings)
    outcome.warnings[:0] = [*edit_warnings, *(faults.warnings(book) if is_study else ())]
    if values_only:
        freeze(book)
        seal(book, edit_warnings)
    elif portable:
        book = portable_copy(book)
    outcome.warnings += _out_of_date(book)
    return save(book, output, outcome)


def upgrade(workbook: Path, output: Path, *, force: bool = False) -> Outcome:
    """Carry a study into today's template. The notes list each result that changed, and the warnings what was left."""
    from pmpxl.saved import changes
    from pmpxl.saved.upgrade import carry
    from pmpxl.xlsx.workbook import Workbook

    old = Workbook.open(workbook)
    check_output(output, (".xlsx",), force, reads=[workbook])
    carried = carry(old)
    outcome = compute(carried.book)
    changed = changes.between(carried.before, changes.results(carried.book))
    outcome.notes = [
        *carried.new_defaults,
        f"Results that changed: {len(changed)}." if changed else "No result changed.",
        *(f"  {name}: {change}" for name, change in changed.items()),
    ]
    outcome.warnings += [f"Not carried. {sentence}" for sentence in carried.not_carried]
    return save(carried.book, output, outcome)


def template_of(workbook: Path) -> str:
    """Return the name of a study's template. Any other workbook is refused."""
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    return templates.of(Workbook.open(workbook)).name


def explain(workbook: Path, cell: str) -> Outcome:
    """Say why a cell, given by its name or as Sheet!A1, shows an error."""
    from pmpxl.hosts import explanation
    from pmpxl.xlsx.workbook import Workbook

    book = Workbook.open(workbook)
    return Outcome(notes=explanation.explain(book, book.locate(cell).row(0).column(0)))


def new(template: str, output: Path, *, force: bool = False) -> Outcome:
    """Write a blank study, a report template or the self-test."""
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    name = template.strip().casefold().replace("_", "-")
    check_output(output, (".docx",) if name == "report" else (".xlsx",), force, reads=[])
    if name in _OTHER_TEMPLATES:
        files.write_bytes(output, import_module(_OTHER_TEMPLATES[name]).build())
        return Outcome([output])
    book = Workbook(templates.template(template).blank())
    return save(book, output, compute(book, is_new=True))
