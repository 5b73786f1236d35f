"""A study's checks. Each has a result on the Checks sheet, and a warning shows on the summary too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

from pmpxl.studies.kit.formulas import for_each, numbers, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F

ALWAYS = "TRUE"  # a condition that no input changes, and that is therefore left out of the formula


class Gravity(Enum):
    """What a warning can do to the results, the gravest first. The Checks sheet and the summary keep this order."""

    DATA = "Every result may be wrong"
    RESULT = "A result may be wrong or missing"
    ASSUMPTION = "A result rests on an assumption"
    ADVICE = "It is worth a look"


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
    gravity: Gravity = Gravity.RESULT

    @property
    def verdict(self) -> F:
        """Return the formula of the check's verdict. No check passes unless the add-in answers."""
        verdict = '"Warning"' if self.if_ == ALWAYS else f'IF({self.if_},"Warning","OK")'
        verdict = f'IF({self.needs},{verdict},"Not checked")' if self.needs else verdict
        verdict = f'IF({self.applies},{verdict},"Not needed")' if self.applies else verdict
        return F(f'IF(calc_can_check,IFERROR({verdict},"Not checked"),calc_unchecked)')

    @property
    def finding(self) -> F:
        says, otherwise = (text if isinstance(text, F) else sentence(text) for text in (self.says, self.otherwise))
        otherwise = when('@verdict="OK"', otherwise) if self.otherwise else otherwise
        return F(f'IF(@verdict="Warning",{says},{otherwise})')


def gravity_of(subject: str) -> Gravity:
    """Return the gravity of one of RECORD_CHECK's subjects. A sound record can fail its statistical tests."""
    grave = {"Units": Gravity.DATA, "Missing-value codes": Gravity.DATA, "Record length": Gravity.ASSUMPTION}
    return grave.get(subject, Gravity.ADVICE)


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
        outside += f"-COUNTA(INDEX({around},0,1))+COUNTA(INDEX({around},1,1))"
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
            gravity=Gravity.DATA,
        ),
        Check(
            "Agreement of the PMPs",
            f"{most}>1.5*{least}",
            f"The PMP estimates differ widely, from {{{least}:depth}} to {{{most}:depth}} at a point. Find out why "
            "before adopting a lower one.",
            needs=any_estimate,
            gravity=Gravity.ASSUMPTION,
        ),
    ]
