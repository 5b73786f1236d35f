"""A study's checks. Each has a result on the Checks sheet, and a warning shows on the summary too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pmpxl.records.record import Note
from pmpxl.studies.kit.formulas import either, for_each, numbers, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.styles import AMBER, GREY
from pmpxl.xlsx.addresses import Area

ALWAYS = "TRUE"  # a condition that no input changes, and that is therefore left out of the formula
_WARNING_ROWS, _MOST_NOTES = 5, 60


class Step(NamedTuple):
    """A labelled cell on the Workings sheet, which a check uses by its name. It must never show an error."""

    label: str
    name: str
    formula: str


def first_row(label: str, name: str, value: str, column: str) -> Step:
    """Return the step that finds a column's first row with a value. It is empty if no row has it."""
    return Step(label, name, f'IFERROR(MATCH({value},{column},0),"")')


def in_row(label: str, name: str, column: str, row: Step) -> Step:
    """Return the step that reads a column at the row which `first_row` found."""
    return Step(label, name, for_each(row.name, f"INDEX({column},{row.name})"))


@dataclass(frozen=True)
class Check:
    """A row of the Checks sheet, which warns `if_` a condition holds.

    It is made only when what it `needs` holds, and only where it `applies`. `says` and `otherwise` are sentences, or
    formulas. Its `steps` hold the parts of any of these that would make one formula too long to follow.
    """

    subject: str
    if_: str
    says: str
    needs: str = ""
    applies: str = ""
    otherwise: str = ""
    steps: Sequence[Step] = ()

    @property
    def result(self) -> F:
        """Return the formula of the check's verdict. No check passes unless the add-in answers."""
        verdict = '"Warning"' if self.if_ == ALWAYS else f'IF({self.if_},"Warning","OK")'
        verdict = f'IF({self.needs},{verdict},"Not checked")' if self.needs else verdict
        verdict = f'IF({self.applies},{verdict},"Not needed")' if self.applies else verdict
        return F(f'IF(calc_can_check,IFERROR({verdict},"Not checked"),calc_unchecked)')

    @property
    def finding(self) -> F:
        says, otherwise = (text if isinstance(text, F) else sentence(text) for text in (self.says, self.otherwise))
        otherwise = when('@result="OK"', otherwise) if self.otherwise else otherwise
        return F(f'IF(@result="Warning",{says},{otherwise})')


def only_if(condition: str, checks: Sequence[Check]) -> list[Check]:
    return [replace(each, applies=f"AND({condition},{each.applies})" if each.applies else condition) for each in checks]


def refusal(subject: str, result: str, call: str, applies: str = "") -> Check:
    """Return the check that says why a result, which that call gives, holds no number."""
    function, _, arguments = call.partition("(")
    return Check(subject, f"COUNT({result})=0", F(f'"{subject}: "&PMP_WHY("{function}",{arguments}'), applies=applies)


def stray_entries(page: Page, name: str, *, below: int = 1, sideways: bool = False) -> Check:
    """Return the check for entries that a named range of inputs has missed, as in a row inserted under its headings.

    It watches from the heading row to `below` the range and, `sideways`, from the first column to past the last.
    """
    inputs, around = page.book.names[name], f"calc_around_{name.removeprefix('in_')}"
    watched = inputs._replace(top=inputs.top - 1, bottom=inputs.bottom + below)
    page.book.define(around, watched._replace(left=1, right=inputs.right + 3) if sideways else watched)
    outside = f"COUNTA({around})-COUNTA({name})-COUNTA(INDEX({around},1,0))"
    if sideways:
        outside += f"-COUNTA(INDEX({around},0,1))+1"
    count = Step("Entries outside the table", f"calc_outside_{name.removeprefix('in_')}", outside)
    return Check(
        f"Entries on the {page.name} sheet",
        f"{count.name}>0",
        f"The {page.name} sheet has entries outside its table, which are not used: in an inserted first row or "
        "column, or past its room. Move them into the shaded cells.",
        steps=[count],
    )


def pmp_checks(estimates: str, largest: str) -> list[Check]:
    """Return the checks of some point PMPs against the largest observation, the world record and each other."""
    least, most, any_estimate = f"MIN({estimates})", f"MAX({estimates})", f"COUNT({estimates})>0"
    return [
        Check(
            "PMP against the largest observation",
            f"{least}<={largest}",
            f"A PMP estimate of {{{least}:depth}} does not exceed the largest observation. Do not adopt it.",
            needs=any_estimate,
        ),
        Check(
            "PMP against the world record",
            f"{most}>out_world_record",
            "A PMP estimate exceeds the world record for the duration, {out_world_record:depth}. Check the unit, the "
            "duration and the inputs.",
            needs=f"AND({any_estimate},{numbers('out_world_record')})",
        ),
        Check(
            "Agreement of the PMPs",
            f"{most}>1.5*{least}",
            f"The PMP estimates differ widely, from {{{least}:depth}} to {{{most}:depth}} at a point. Find out why "
            "before adopting a lower one.",
            needs=any_estimate,
        ),
    ]


def _shortened(notes: Sequence[Note]) -> list[Note]:
    kept = sorted(dict.fromkeys(notes), key=lambda note: not note.is_warning)
    if len(kept) <= _MOST_NOTES:
        return kept
    return [*kept[:_MOST_NOTES], Note(f"And {len(kept) - _MOST_NOTES:,} more, which pmpxl maxima prints in full.")]


def write_steps(workings: Page, checks: Sequence[Check]) -> None:
    """Write the checks' steps, each beside the subject of the first check that uses it."""
    workings.section("Steps of the checks")
    written: set[Step] = set()
    for check in checks:
        for step in check.steps:
            if step not in written:
                workings.field(step.label, F(step.formula), name=step.name, note=check.subject)
                written.add(step)


def write_sheet(page: Page, checks: Sequence[Check], notes: Sequence[Note], notes_apply: str) -> Area:
    """Write every check, then the notes from reading the file, and return the cells of the results.

    The notes stand only while `notes_apply` holds.
    """
    page.title("Checks", "Each warning here also shows on the summary.")
    notes = _shortened(notes)
    warned = [index for index, note in enumerate(notes) if note.is_warning]
    notes_top = page.row + len(checks) + len(warned) + 5
    checks = [*checks, *(Check("Reading the file", notes_apply, F(f"A{notes_top + index}")) for index in warned)]
    page.keep_headings()
    columns = [
        Column("Check", [check.subject for check in checks], "wrap"),
        Column("Result", [check.result for check in checks], "left key", key="result", name="calc_results"),
        Column("Finding", [check.finding for check in checks], "wrap", name="out_findings"),
    ]
    results = page.table(columns, len(checks), name="table_checks", lines=2)["result"]
    page.highlight(page.book.names["table_checks"], f'$B{results.top}="Warning"', font_color=AMBER)
    page.field("Warnings", F('COUNTIF(calc_results,"Warning")'), "wrap key", "out_warning_count")
    made = 'out_warning_count-COUNTIF(calc_results,"OK")-COUNTIF(calc_results,"Not needed")'
    page.field("Not checked", when("calc_has_data", f"ROWS(calc_results)-{made}"), "wrap", "out_unchecked_count")
    page.section("Assumed or dropped in reading the file")
    stale = "The record has since been replaced, and these notes no longer apply."
    current = "" if notes else "Nothing."
    status = sentence(current) if notes_apply == ALWAYS else either(notes_apply, current, stale)
    page.text(status, name="doc_notes_status")
    assert page.row == notes_top
    for note in notes:
        page.text(note.text, "wrap ruled")
    page.book.define("doc_notes", page.area(notes_top, 1, max(1, len(notes))))
    return results


def write_warnings(summary: Page, workings: Page, results: Area) -> None:
    """Write the first warnings on the summary in words, and a line that says how many more there are."""
    workings.section("The warnings so far, down the Checks sheet")
    so_far = [F(f'COUNTIF({results._replace(bottom=row)},"Warning")') for row, _ in results.positions()]
    workings.table([Column("Warnings", so_far, name="calc_warning_numbers")], len(so_far))
    all_made = either(
        "out_unchecked_count=0",
        "None of the checks raised a warning.",
        "Checks that could not be made: {out_unchecked_count}. The others raised no warning. See the Checks sheet.",
    )
    none = F(f'IF(calc_addin_works,{when("calc_has_data", all_made)},"No check was made, for want of the add-in.")')
    workings.field("With no warning", none, "wrap", "calc_no_warning")
    summary.section("Warnings")
    for number in range(1, _WARNING_ROWS + 1):
        found = f"INDEX(out_findings,MATCH({number},calc_warning_numbers,0))"
        otherwise = "calc_no_warning" if number == 1 else '""'
        cell = summary.text(F(f"IF(out_warning_count>={number},{found},{otherwise})"), "warning", lines=2)
        summary.highlight(cell, "out_warning_count=0", font_color=GREY)
    more = f"And {{(out_warning_count-{_WARNING_ROWS})}} more: see the Checks sheet."
    summary.text(either(f"out_warning_count>{_WARNING_ROWS}", more), "warning key")
