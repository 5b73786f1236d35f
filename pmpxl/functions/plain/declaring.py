"""How a plain form is declared.

A form is written in spreadsheet formulas, in which an argument or an earlier step goes by its name. They may call
another function that has a form, a `part` or a `shorthand`. `NAME.step(...)` is one step of that call, and
`NAME(...)` its result. An omitted argument is "", and an error in any step refuses the call.

A range is a list, with "" in its gaps. In an `Each`, a list's name is its cell in the same row, `position` counts
the rows, and ALL(list), ABOVE(list) and PREVIOUS(list) reach the other rows. FILLED(list) counts the cells of an
argument that are not blank.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

NO_VALUE = "no value"  # what a step shows in place of an error


class Step(NamedTuple):
    """A step of a plain form that computes one number."""

    name: str
    label: str
    formula: str


class Each(NamedTuple):
    """A step of a plain form that computes a list: a value for each row of the form's lists."""

    name: str
    label: str
    formula: str


def require(label: str, condition: str) -> Step:
    """Return a step that is 1, or else refuses."""
    return Step("", label, f"IF({condition},1,#NUM!)")


@dataclass(frozen=True)
class Form:
    """A function or a part as ordinary formulas: either `steps`, or one `formula` that stands in the calling cell.

    `result` has a row of step names for each row that the function returns, with its labels in quotation marks. The
    form holds for `only` those words of an argument, and only with the `omitted` arguments left out. A block that is
    `split` has so many columns, which are the lists name_1, name_2 and so on. Where a table stands in for an integral,
    `tolerance` is the relative error. A part has its own `title` and `parameters`.
    """

    steps: tuple[Step | Each, ...] = ()
    formula: str = ""
    result: Sequence[Sequence[str]] = ()
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    omitted: tuple[str, ...] = ()
    split: Mapping[str, int] = field(default_factory=dict)
    tolerance: float = 0
    title: str = ""
    parameters: tuple[str, ...] = ()


class Readings(NamedTuple):
    """A table's values, with a row of `y` for each `x`, and a column for each of `across`.

    A form reads NAME.x, NAME.across and NAME.y.
    """

    x: Sequence[float | str]
    across: Sequence[float | str]
    y: Sequence[Sequence[float]]


class Table(NamedTuple):
    title: str
    x_label: str
    read: Callable[[], Readings]


PLAIN_FORMS: dict[str, Form] = {}
PARTS: dict[str, Form] = {}
TABLES: dict[str, Table] = {}


def plain(*steps: Step | Each, **details: Any) -> Callable[[F], F]:
    """Give a function its plain form. The `details` are fields of `Form`; the result is the last named step."""

    def register(compute: F) -> F:
        PLAIN_FORMS[compute.__name__.upper()] = Form(steps, **details)
        return compute

    return register


def _add_part(signature: str, **fields: Any) -> None:
    name, _, parameters = signature.removesuffix(")").partition("(")
    PARTS[name] = Form(parameters=tuple(parameters.split(",")), **fields)


def part(signature: str, title: str, *steps: Step | Each) -> None:
    """Declare steps that several forms share. They have a row of their own, and trust their arguments."""
    _add_part(signature, title=title, steps=steps)


def shorthand(signature: str, formula: str) -> None:
    """Declare a formula that is written out wherever it is used."""
    _add_part(signature, formula=formula)


def curve(name: str, title: str, x_label: str, x: Sequence[float], y_label: str, y: Sequence[float]) -> None:
    TABLES[name] = Table(title, x_label, lambda: Readings(x, [y_label], [[value] for value in y]))
