"""The Checks sheet, and what the summary says of it. Warnings are in order of gravity, and each can be accepted."""

from collections.abc import Sequence

from pmpxl.records.record import Foremost, Note
from pmpxl.studies.kit.checks import ALWAYS, Check, Gravity, Step
from pmpxl.studies.kit.formulas import either, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.styles import AMBER, AMBER_FILL, GREEN, GREY
from pmpxl.xlsx.addresses import Area

WIDTHS = (24, 11, 66, 30, 24, 11)
# The subjects of the warnings that reading the files gave: one about the whole record, and any other.
FOREMOST, READING = "Kind of record", "Reading the file"
REASONS = "in_accepted_reasons"
_HEADING_ROW = 3
_SHOWN = 5  # warnings on the summary


def write_steps(workings: Page, checks: Sequence[Check]) -> None:
    """Write the checks' steps, each beside the subject of the first check that uses it."""
    workings.section("Steps of the checks")
    written: set[Step] = set()
    for check in checks:
        for step in check.steps:
            if step not in written:
                workings.field(step.label, F(step.formula), name=step.name, note=check.subject)
                written.add(step)


def _of_note(note: Note, row: int, applies: str) -> Check:
    subject, gravity = (FOREMOST, Gravity.DATA) if isinstance(note, Foremost) else (READING, Gravity.ASSUMPTION)
    return Check(subject, applies, F(f"INDEX(doc_notes,{row})"), gravity=gravity)


def _lines(check: Check, notes: Sequence[Note]) -> int:
    """Estimate the lines that a check's finding takes. A formula's may be as long as any."""
    if check.subject in (FOREMOST, READING):
        return 1 + max(len(note.text) for note in notes if note.is_warning) // WIDTHS[2]
    return 3 if isinstance(check.says, F) else min(3, 1 + len(check.says) // (WIDTHS[2] + 12))


def write_table(page: Page, checks: Sequence[Check], notes: Sequence[Note], notes_apply: str) -> Area:
    """Write every check, the gravest first, and return the cells of the results.

    Each of the `notes` that is a warning is a check too, for as long as `notes_apply` holds.
    """
    page.title(
        "Checks", "The gravest come first. To accept a warning, type your reason beside it: the report prints it."
    )
    read = [_of_note(note, row, notes_apply) for row, note in enumerate(notes, start=1) if note.is_warning]
    checks = sorted([*checks, *read], key=lambda check: list(Gravity).index(check.gravity))
    result = F('IF(AND(@verdict="Warning",TRIM(@reason)<>""),"Accepted",@verdict)')
    page.keep_headings(frozen=True)
    columns = [
        Column("Check", [check.subject for check in checks], "wrap"),
        Column("Result", result, "left key", key="result", name="calc_results"),
        Column("Finding", [check.finding for check in checks], "wrap", name="out_findings"),
        Column("Your reason for accepting it", style="entry wrap text", key="reason", name=REASONS, aside=True),
        Column("If it warns", [check.gravity.value for check in checks], "note", aside=True),
        Column("As found", [check.verdict for check in checks], "note", key="verdict", aside=True),
    ]
    cells = page.table(columns, len(checks), name="table_checks")
    top = cells["result"].top
    for row, check in enumerate(checks, start=top):
        page.make_room(row, _lines(check, notes))
    page.highlight(page.book.names["table_checks"], f'$B{top}="Warning"', font_color=AMBER, bg_color=AMBER_FILL)
    page.shade(cells["reason"], f'$F{top}="Warning"')
    page.field("Warnings", F('COUNTIF(calc_results,"Warning")'), "wrap key", "out_warning_count")
    page.field("Accepted", F('COUNTIF(calc_results,"Accepted")'), "wrap", "out_accepted_count")
    made = 'out_warning_count-out_accepted_count-COUNTIF(calc_results,"OK")-COUNTIF(calc_results,"Not needed")'
    page.field("Not checked", when("calc_has_data", f"ROWS(calc_results)-{made}"), "wrap", "out_unchecked_count")
    return cells["result"]


def write_notes(page: Page, notes: Sequence[Note], notes_apply: str) -> None:
    """Write the notes from reading the files, and say so if `notes_apply` no longer holds."""
    page.section("Assumed or dropped in reading the file")
    stale = "The record has since been replaced, and these notes no longer apply."
    current = "" if notes else "Nothing."
    status = sentence(current) if notes_apply == ALWAYS else either(notes_apply, current, stale)
    page.text(status, name="doc_notes_status")
    page.book.define("doc_notes", page.area(page.row, 1, max(1, len(notes))))
    for note in notes:
        page.text(note.text, "wrap ruled")
    page.row += not notes


def _warning(number: int, otherwise: str) -> F:
    """Return the formula for one of the open warnings, with the row of the Checks sheet where it can be accepted."""
    place = f"MATCH({number},calc_warning_numbers,0)"
    said = sentence(f"{{INDEX(out_findings,{place})}} (Checks, row {{({place}+{_HEADING_ROW})}})")
    return F(f"IF(out_warning_count>={number},{said},{otherwise})")


def write_state(summary: Page) -> None:
    """Write how many warnings there are, and the gravest, for the top of the summary."""
    state = summary.text(
        F('IF(calc_can_check,calc_open_in_words&calc_accepted_in_words,"")'), "state", name="calc_state"
    )
    summary.sheet.set_row(state.top - 1, 20)
    gravest = summary.text(_warning(1, "calc_no_warning"), "warning", lines=3)
    summary.highlight(state, "out_warning_count>0", font_color=AMBER, bg_color=AMBER_FILL)
    summary.highlight(state, "out_warning_count=0", font_color=GREEN)
    summary.highlight(gravest, "out_warning_count>0", bg_color=AMBER_FILL)
    summary.highlight(gravest, "out_warning_count=0", font_color=GREY)


def write_other_warnings(summary: Page) -> None:
    """Write the next gravest warnings on the summary, and a line that says how many more there are."""
    summary.section("Other warnings")
    for number in range(2, _SHOWN + 1):
        otherwise = either("calc_can_check", "None.") if number == 2 else '""'
        cell = summary.text(_warning(number, otherwise), "warning", lines=3)
        summary.highlight(cell, "out_warning_count<2", font_color=GREY)
    more = f"And {{(out_warning_count-{_SHOWN})}} more: see the Checks sheet."
    summary.text(either(f"out_warning_count>{_SHOWN}", more), "warning key")


def write_tally(workings: Page, results: Area) -> None:
    """Write the running count of the warnings, and the sentences in which the summary gives their number."""
    workings.section("The warnings so far, down the Checks sheet")
    so_far = [F(f'COUNTIF({results._replace(bottom=row)},"Warning")') for row, _ in results.positions()]
    workings.table([Column("Warnings", so_far, name="calc_warning_numbers")], len(so_far))
    some = either(
        "out_warning_count=1",
        "1 warning.",
        "{out_warning_count} warnings. The gravest is here, and the next are below.",
    )
    none = either("out_accepted_count=0", "No warnings.", "No open warnings.")
    workings.field("Their number", F(f"IF(out_warning_count=0,{none},{some})"), "wrap", "calc_open_in_words")
    accepted = either("out_accepted_count>0", " Accepted on the Checks sheet: {out_accepted_count}.")
    workings.field("Those accepted", accepted, "wrap", "calc_accepted_in_words")
    all_made = either(
        "out_unchecked_count=0",
        "Every check that applies was made. The Checks sheet lists them.",
        "Checks that could not be made: {out_unchecked_count}. The others raised no warning. See the Checks sheet.",
    )
    quiet = F(f'IF(calc_addin_works,{when("calc_has_data", all_made)},"No check was made, for want of the add-in.")')
    workings.field("With no warning", quiet, "wrap", "calc_no_warning")
